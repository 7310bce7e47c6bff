//! What a line editor asks about the text that is being typed.

use std::collections::VecDeque;
use std::sync::Arc;

use super::all;
use super::command::Subject;
use super::words::Takes;
use crate::options::Options;
use crate::session::splitter::{Context, Splitter, is_command, typed_lines};
use crate::syntax::{Dialect, Lang};

/// What the line editor knows of the session.
#[derive(Clone)]
pub struct Vocabulary {
    pub dialect: Dialect,
    /// Of variables and functions.
    pub names: Vec<Arc<str>>,
    /// The rules, and the options that are not the default, as in `my.rules, course`.
    pub in_force: String,
}

/// What can come next in a command's line.
enum Offer {
    Words(Vec<&'static str>),
    /// Code, or one of these options.
    Code(Vec<&'static str>),
    Path,
}

impl Vocabulary {
    pub fn prompt(&self) -> String {
        let (lang, in_force) = (self.dialect.lang, &self.in_force);
        if in_force.is_empty() { format!("{lang}> ") } else { format!("{lang}[{in_force}]> ") }
    }

    /// Where the code in `line` starts: after any command and its options.
    pub fn code_start(&self, line: &str) -> usize {
        if is_command(line) { all::entry_start(line).unwrap_or(line.len()) } else { 0 }
    }

    /// Whether Enter at the end of `text` should start another line.
    pub fn continues(&self, text: &str) -> bool {
        let is_known = |name: &str| self.names.iter().any(|known| &**known == name);
        let typed = typed_lines(text.split('\n').collect(), &is_known);
        let mut lines: VecDeque<String> = typed.into_iter().map(String::from).collect();
        let mut context = Context {
            name: String::new(),
            dialect: self.dialect,
            has_function: &is_known,
            has_variable: &is_known,
            entry_in_command: all::entry_start,
        };
        let (mut splitter, mut waits) = (Splitter::default(), false);
        while let Some(item) = splitter.next(&mut lines, &context) {
            // An empty line ends the wait for a body or an `else`, but a comment does not.
            let is_comment =
                item.unit().is_some_and(|unit| unit.is_empty()) && item.text.trim().starts_with(['/', '#']);
            if !is_comment {
                waits = item.unfinished || (item.open_if && item.text.contains('\n'));
            }
            if let Some(unit) = item.unit().filter(|unit| !unit.is_empty()) {
                context.dialect.lang = unit.listing.lang;
            }
        }
        waits
    }

    /// Where the word that ends `line` starts, and what it could become. None if it is a path.
    pub fn complete(&self, line: &str) -> Option<(usize, Vec<String>)> {
        if !is_command(line) {
            return Some(self.in_code(line));
        }
        let last_word = line.rfind(char::is_whitespace).map_or(0, |at| line.ceil_char_boundary(at + 1));
        let before: Vec<&str> = line[..last_word].split_whitespace().collect();
        let start = last_word + usize::from(before.is_empty());
        match offer(&before) {
            Offer::Path => None,
            Offer::Code(_) if !line[last_word..].starts_with("--") => {
                // A word that is the start of no name may be that of a file.
                let (start, names) = self.in_code(line);
                let is_path = names.is_empty() || line[last_word..].contains(['/', '.', '~']) && !line.contains('(');
                if is_path { None } else { Some((start, names)) }
            }
            Offer::Words(words) | Offer::Code(words) => {
                let mut found = matching(line.get(start..).unwrap_or(""), words.into_iter());
                // The one word that it can be is finished, and the next may follow.
                if let [only] = found.as_mut_slice() {
                    only.push(' ');
                }
                Some((start, found))
            }
        }
    }

    fn in_code(&self, line: &str) -> (usize, Vec<String>) {
        let lang = self.dialect.likely(line);
        let in_name = |c: char| c.is_alphanumeric() || lang.about().signs_in_names.contains(c);
        let start = line.trim_end_matches(in_name).len();
        let words = lang.about().keywords.iter().chain(lang.about().builtins).copied();
        (start, matching(&line[start..], self.names.iter().map(|name| &**name).chain(words)))
    }
}

/// What can follow these `words` of a command. With no words, the commands.
fn offer(words: &[&str]) -> Offer {
    let names = all::commands().map(|command| command.name);
    let languages = Lang::ALL.into_iter().map(Lang::name);
    let Some((first, rest)) = words.split_first() else { return Offer::Words(names.collect()) };
    let Ok(command) = all::find(&first[1..]) else { return Offer::Words(Vec::new()) };
    let flag = command.flags.iter().find(|flag| Some(&flag.name) == rest.last());
    match (flag.map(|flag| &flag.value), &command.subject) {
        (Some(Takes::Path), _) | (_, Subject::Path) => return Offer::Path,
        (Some(Takes::OneOf(choices)), _) => return Offer::Words(choices.to_vec()),
        (_, Subject::Entry) => return Offer::Code(command.flags.iter().map(|flag| flag.name).collect()),
        _ => {}
    }
    match (command.name, rest) {
        ("env", _) => Offer::Code(Vec::new()),
        ("lang", []) => Offer::Words(languages.chain(["auto"]).collect()),
        ("help", []) => Offer::Words(names.chain(languages).collect()),
        ("set", []) => Offer::Words(Options::names().into()),
        ("set", [option]) => Offer::Words(Options::choices(option)),
        _ => Offer::Words(Vec::new()),
    }
}

fn matching<'w>(start: &str, words: impl Iterator<Item = &'w str>) -> Vec<String> {
    let mut found: Vec<String> = words.filter(|word| word.starts_with(start)).map(String::from).collect();
    found.sort();
    found.dedup();
    found
}
