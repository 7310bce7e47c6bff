//! What Tab offers.

use std::sync::Arc;

use crate::session::splitter::is_command;
use crate::syntax::{Dialect, Lang};

/// What the line editor knows of the prompt and the session.
#[derive(Clone)]
pub struct Vocabulary {
    pub dialect: Dialect,
    /// Of variables and functions.
    pub names: Vec<Arc<str>>,
    /// What can follow these words of a command. With no words, the commands.
    pub arguments: fn(&[&str]) -> Offer,
    /// Where in a command's line an entry starts, if the command takes one.
    pub entry_in_command: fn(&str) -> Option<usize>,
}

#[derive(Default)]
pub struct Offer {
    pub words: Vec<&'static str>,
    pub code: bool,
    pub paths: bool,
}

impl Vocabulary {
    /// Where the word that ends `line` starts, and what it could become. None if it is a path.
    pub fn complete(&self, line: &str) -> Option<(usize, Vec<String>)> {
        let last_word = line.rfind(char::is_whitespace).map_or(0, |at| line.ceil_char_boundary(at + 1));
        if !is_command(line) {
            return Some(self.in_code(line));
        }
        let before: Vec<&str> = line[..last_word].split_whitespace().collect();
        let offer = (self.arguments)(&before);
        let start = last_word + usize::from(before.is_empty());
        let words = matching(line.get(start..).unwrap_or(""), offer.words.into_iter());
        match words {
            _ if offer.paths => None,
            _ if offer.code && !line[last_word..].starts_with("--") => Some(self.in_code(line)),
            words => Some((start, words)),
        }
    }

    fn in_code(&self, line: &str) -> (usize, Vec<String>) {
        let lang = self.dialect.likely(line);
        let in_name = |c: char| c.is_alphanumeric() || c == '_' || (lang == Lang::Simp && "-?!*<>=/+".contains(c));
        let start = line.trim_end_matches(in_name).len();
        let words = lang.keywords().iter().chain(lang.builtins()).copied();
        (start, matching(&line[start..], self.names.iter().map(|name| &**name).chain(words)))
    }
}

fn matching<'w>(start: &str, words: impl Iterator<Item = &'w str>) -> Vec<String> {
    let mut found: Vec<String> = words.filter(|word| word.starts_with(start)).map(String::from).collect();
    found.sort();
    found.dedup();
    found
}
