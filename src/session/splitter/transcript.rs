//! Text that was copied from a session, with its prompts.

use crate::syntax::Lang;

/// `line` without the prompt before it, such as `cmm> ` or `cmm[my.rules, call name]> `. With a variable `xy`, though,
/// `xy> 1` is a comparison.
pub fn after_prompt<'l>(line: &'l str, has_variable: &dyn Fn(&str) -> bool) -> Option<&'l str> {
    let mut names = Lang::ALL.into_iter().map(Lang::name).chain(["debug"]);
    let (name, rest) = names.find_map(|name| Some((name, line.strip_prefix(name)?)))?;
    let typed = match rest.strip_prefix('[') {
        Some(settings) => settings.split_once("]> ").map(|(_, typed)| typed).or(settings.ends_with("]>").then_some("")),
        None => rest.strip_prefix("> ").or((rest == ">").then_some("")),
    };
    typed.filter(|_| !has_variable(name))
}

/// What was typed in a transcript, without the answers. Other text stays as it is.
pub fn typed_lines<'l>(lines: Vec<&'l str>, has_variable: &dyn Fn(&str) -> bool) -> Vec<&'l str> {
    let has_prompt = |line: &&&str| after_prompt(line, has_variable).is_some();
    let starts_with_prompt = lines.iter().find(|line| !line.trim().is_empty()).is_some_and(|line| has_prompt(&line));
    if !starts_with_prompt || lines.iter().filter(has_prompt).count() < 2 {
        return lines;
    }
    let (mut typed, mut in_entry) = (Vec::new(), false);
    for line in lines {
        let entry = after_prompt(line, has_variable);
        in_entry = entry.is_some() || (in_entry && (line.is_empty() || line.starts_with([' ', '\t', '}', ')'])));
        if in_entry {
            typed.push(entry.unwrap_or(line));
        }
    }
    typed
}
