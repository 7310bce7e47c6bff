//! Taking a command's line apart.

use crate::diagnostic::Error;
use crate::text::{is_space, quote};

/// The first word of `text`, and the rest.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_space);
    let (word, rest) = text.split_at(text.find(is_space).unwrap_or(text.len()));
    (word, rest.trim_start_matches(is_space))
}

/// The same, but a word in quotes may have spaces.
fn first_value(text: &str) -> (&str, &str) {
    for quote in ['"', '\''] {
        if let Some(length) = text.strip_prefix(quote).and_then(|inside| inside.find(quote)) {
            let (value, rest) = text.split_at(length + 2);
            return (value, rest.trim_start_matches(is_space));
        }
    }
    first_word(text)
}

/// An option that goes between a command and its entry.
pub struct Flag {
    pub name: &'static str,
    pub value: Takes,
}

pub enum Takes {
    Nothing,
    OneOf(&'static [&'static str]),
    Number,
    Path,
}

/// A command's argument.
pub struct Argument<'t> {
    given: Vec<(&'static Flag, &'t str)>,
    /// What follows the options.
    pub text: &'t str,
}

impl<'t> Argument<'t> {
    /// Takes the known `flags` from the start of `text`. Any other `--x` is an entry.
    pub fn split(mut text: &'t str, flags: &'static [Flag]) -> Argument<'t> {
        let mut given = Vec::new();
        loop {
            let (word, rest) = first_word(text);
            let name = word.split('=').next().unwrap_or(word);
            let Some(flag) = flags.iter().find(|flag| flag.name == name) else { return Argument { given, text } };
            let (value, rest) = match flag.value {
                _ if word != name => first_value(&text.trim_start_matches(is_space)[name.len() + 1..]),
                Takes::Nothing => ("", rest),
                _ => first_value(rest),
            };
            given.push((flag, value));
            text = rest;
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        for (flag, value) in &self.given {
            let wanted = match flag.value {
                Takes::Nothing if !value.is_empty() => "no value".into(),
                Takes::OneOf(choices) if !choices.contains(value) => choices.join(" or "),
                Takes::Number if value.parse::<usize>().is_err() => "a whole number".into(),
                Takes::Path if value.is_empty() => "a file's name".into(),
                _ => continue,
            };
            let instead = if value.is_empty() { String::new() } else { format!(", not {}", quote(value)) };
            return Err(Error::usage(format!("`{}` takes {wanted}{instead}", flag.name)));
        }
        Ok(())
    }

    pub fn value(&self, flag: &str) -> Option<&'t str> {
        self.given.iter().rfind(|(given, _)| given.name == flag).map(|(_, value)| *value)
    }

    pub fn has(&self, flag: &str) -> bool {
        self.value(flag).is_some()
    }
}
