//! Short names for long environments and statements.

use std::collections::HashMap;

use crate::text::width;

/// A letter and a number, such as γ and 2.
pub type Name = (&'static str, usize);

pub fn is_long(letter: &str, text: &str) -> bool {
    width(text) > if matches!(letter, "γ" | "Γ") { 24 } else { 36 }
}

#[derive(Clone, Default)]
pub struct Legend<'t> {
    /// Where room is short, shorter texts get names too.
    is_tight: bool,
    names: HashMap<&'t str, Name>,
    counts: HashMap<&'static str, usize>,
    /// In order of first use.
    pub entries: Vec<(Name, &'t str)>,
}

impl<'t> Legend<'t> {
    pub fn tight() -> Legend<'t> {
        Legend { is_tight: true, ..Legend::default() }
    }

    /// The name for `text`, if it is long enough to need one.
    pub fn name(&mut self, letter: &'static str, text: &'t str) -> Option<Name> {
        let is_too_wide = self.is_tight && width(text) > if matches!(letter, "γ" | "Γ") { 12 } else { 26 };
        (is_too_wide || is_long(letter, text)).then(|| {
            *self.names.entry(text).or_insert_with(|| {
                let count = self.counts.entry(letter).or_default();
                *count += 1;
                self.entries.push(((letter, *count), text));
                (letter, *count)
            })
        })
    }
}
