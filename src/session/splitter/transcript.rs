//! Text that was copied from a session, with its prompts.

use super::lines::is_command;
use crate::syntax::Lang;
use crate::syntax::scanner::Scanner;

/// The prompt before `line`, such as `cmm>` or `cmm[my.rules, call name]>`, and what was typed at it.
/// With a variable `xy`, though, `xy> 1` is a comparison.
pub fn split_prompt<'l>(line: &'l str, has_variable: &dyn Fn(&str) -> bool) -> Option<(&'l str, &'l str)> {
    let line = line.trim_start();
    let mut names = Lang::ALL.into_iter().map(Lang::name).chain(["debug"]);
    let (name, rest) = names.find_map(|name| Some((name, line.strip_prefix(name)?)))?;
    let typed = match rest.strip_prefix('[') {
        Some(settings) => settings.split_once("]> ").map(|(_, typed)| typed).or(settings.ends_with("]>").then_some("")),
        None => rest.strip_prefix("> ").or((rest == ">").then_some("")),
    };
    let typed = typed.filter(|_| !has_variable(name))?;
    Some((line[..line.len() - typed.len()].trim_end(), typed))
}

/// What was typed in a transcript, with its prompts but without the answers. Other text stays as it is.
pub fn typed_lines<'l>(lines: Vec<&'l str>, has_variable: &dyn Fn(&str) -> bool) -> Vec<&'l str> {
    let has_prompt = |line: &&&str| split_prompt(line, has_variable).is_some();
    let is_before_session = |line: &&&str| line.trim().is_empty() || line.trim_start().starts_with("$ ");
    let Some(first) = lines.iter().find(|line| !is_before_session(line)).filter(has_prompt) else { return lines };
    let has_shell = lines.iter().take_while(is_before_session).any(|line| !line.trim().is_empty());
    if lines.iter().filter(has_prompt).count() < 2 && !has_shell {
        return lines;
    }
    let margin = &first[..first.len() - first.trim_start().len()];
    let (mut typed, mut may_go_on) = (Vec::new(), false);
    for line in lines.iter().map(|line| line.strip_prefix(margin).unwrap_or(line)) {
        if let Some((_, entry)) = split_prompt(line, has_variable) {
            typed.push(line);
            // What a command answers may be indented too, as a derivation is.
            let scanner = Scanner::of(Lang::USUAL, entry);
            may_go_on = !is_command(entry) || !scanner.may_end() || scanner.open_if();
        } else if may_go_on && (line.is_empty() || line.starts_with([' ', '\t', '}', ')'])) {
            typed.push(line);
        } else {
            may_go_on = false;
        }
    }
    typed
}
