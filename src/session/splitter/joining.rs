//! An entry may leave out its last `;`, so a statement that is broken over lines can look finished too early.

use super::Context;
use super::lines::{Ahead, Lines, Look};
use crate::source::Source;
use crate::syntax::scanner::{Last, Scanner};
use crate::syntax::tokens::code_tokens;

/// A search of more lines that finds nothing is not repeated for each of them, which keeps the work linear.
const LONG_SEARCH: usize = 100;

#[derive(Default)]
pub struct Joiner {
    /// Entries to let pass without a search.
    pause: usize,
}

impl Joiner {
    /// The lines that have arrived and that a file would read as the rest of `text`, up to a `;`.
    pub fn rest_of(&mut self, text: &str, scanner: Scanner, lines: &mut dyn Lines, context: &Context) -> Vec<String> {
        if scanner.lang.about().has_lists() || scanner.last == Last::End {
            return Vec::new();
        }
        if self.pause > 0 {
            self.pause -= 1;
            return Vec::new();
        }
        let mut ahead = Ahead::new(lines, scanner, Look::Now);
        if let Some(first) = search(&mut ahead) {
            // No entry starts with an operator like `*`, so then the lines are one even if they are wrong.
            let only_continues = first.starts_with(['*', '/', '%', '<', '>', '=', '&', '|', ':', ',']) || first == "+";
            if only_continues || parses(&format!("{text}\n{}", ahead.seen().join("\n")), context) {
                return ahead.take();
            }
        }
        let lines_with_code = ahead.seen().iter().filter(|line| code_tokens(line, scanner.lang).next().is_some());
        self.pause = lines_with_code.count().saturating_sub(LONG_SEARCH);
        Vec::new()
    }
}

/// Looks through lines that could each go on from the one before, until the statement ends. Gives their first token.
fn search(ahead: &mut Ahead) -> Option<String> {
    let mut first = None;
    loop {
        let before = ahead.scanner;
        // Whoever has sent half a statement is not waiting for an answer, so its other half can be waited for.
        ahead.look = if before.may_end() || ahead.seen().is_empty() { Look::Now } else { Look::Waiting };
        let has_semicolon = code_tokens(ahead.line()?, before.lang).any(|token| token.text == ";");
        let Some(token) = ahead.token.clone() else { continue };
        let starts_afresh = token.starts_with(|c: char| c.is_alphanumeric() || "_\"{".contains(c));
        if starts_afresh && before.may_end() && before.last != Last::Verb {
            return None;
        }
        first.get_or_insert(token);
        if has_semicolon {
            return first;
        }
    }
}

/// Whether `text` is an entry, or the start of one, in a language with braces.
fn parses(text: &str, context: &Context) -> bool {
    match context.dialect.parse_entry(&Source::new(&context.name, text)) {
        Ok(unit) => !unit.listing.lang.about().has_lists(),
        Err(refusal) => refusal.unfinished,
    }
}
