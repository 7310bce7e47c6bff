//! An entry is refused at its first mistake, and the rest of it must not then run as entries of its own.

use super::lines::{Ahead, Lines, Look};
use crate::limits::SOURCE_BYTES;
use crate::memory::tree_depth;
use crate::syntax::scanner::{Last, Scanner};
use crate::text::is_space;

/// The lines searched for the end of a short entry, when it is not clear that it has one.
const MOST_SEARCHED: usize = 2_000;

pub struct Refused {
    pub scanner: Scanner,
    /// Whether it had come a long way over several lines.
    pub long: bool,
}

impl Refused {
    /// Drops the lines that belong to the entry, and counts those that have any code.
    pub fn skip_rest(mut self, lines: &mut dyn Lines) -> usize {
        let mut skipped = 0;
        while let Some(part) = self.next_part(lines) {
            skipped += part.iter().filter_map(|line| self.scanner.feed(line)).count();
        }
        skipped
    }

    fn next_part(&self, lines: &mut dyn Lines) -> Option<Vec<String>> {
        let scanner = self.scanner;
        if scanner.is_closed() {
            let mut ahead = Ahead::new(lines, scanner, if scanner.dos > 0 { Look::Waiting } else { Look::Now });
            let token = ahead.first_token()?;
            let belongs = match scanner.last {
                Last::Header | Last::Keyword | Last::Operator => true,
                _ if token == "else" => scanner.open_if(),
                _ if token == "while" && scanner.dos > 0 => true,
                Last::End => false,
                // The body of a function, or a line that goes on with a statement.
                _ => token == "{" || ahead.seen().last().is_some_and(|line| scanner.is_indented(line)),
            };
            return belongs.then(|| ahead.take());
        }
        // So many braces are themselves the mistake, and there is no use in waiting for their partners.
        let in_block = scanner.block_spans_lines && scanner.braces <= tree_depth() as usize;
        let mut ahead = Ahead::new(lines, scanner, Look::Waiting);
        if self.looks_inside(ahead.line()?) || in_block || ["/*", "#|"].contains(&scanner.unclosed) {
            return Some(ahead.take());
        }
        drop(ahead);
        self.up_to_closing(lines)
    }

    /// The mistake may have been to leave a bracket open, so these lines count only if it is closed after all.
    fn up_to_closing(&self, lines: &mut dyn Lines) -> Option<Vec<String>> {
        let look = if self.long { Look::Waiting } else { Look::Now };
        let (mut ahead, mut bytes) = (Ahead::new(lines, self.scanner, look), 0);
        ahead.scanner.lost_bracket = false;
        while !ahead.scanner.is_closed() {
            if bytes > 4 * SOURCE_BYTES || (!self.long && ahead.seen().len() > MOST_SEARCHED) {
                return None;
            }
            bytes += ahead.line()?.len() + 1;
        }
        (!ahead.scanner.lost_bracket).then(|| ahead.take())
    }

    fn looks_inside(&self, line: &str) -> bool {
        let code = line.trim_start_matches(is_space);
        self.scanner.is_indented(line) || code.starts_with(['}', ')', ']']) || code.trim_matches(['{', '(']).is_empty()
    }
}
