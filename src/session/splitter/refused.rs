//! An entry is refused at its first mistake, and the rest of it must not then run as entries of its own.

use super::lines::{Ahead, Lines};
use super::scanner::{Last, Scanner};
use crate::limits::SOURCE_BYTES;
use crate::memory::tree_depth;
use crate::text::is_space;

/// The lines searched for the end of a short entry, when it is not clear that it has one.
const MOST_SEARCHED: usize = 2_000;

pub struct Refused {
    pub scanner: Scanner,
    /// Whether it had come a long way over several lines.
    pub long: bool,
}

impl Refused {
    /// Drops the lines that belong to the entry, and counts those that might have passed for new ones.
    pub fn skip_rest(mut self, lines: &mut dyn Lines) -> usize {
        let mut surprising = 0;
        while let Some(part) = self.next_part(lines) {
            for line in part {
                self.scanner.feed(&line);
                surprising += usize::from(!looks_inside(&line));
            }
        }
        surprising
    }

    fn next_part(&self, lines: &mut dyn Lines) -> Option<Vec<String>> {
        let scanner = &self.scanner;
        if scanner.is_closed() {
            let mut ahead = Ahead::new(lines, false);
            let token = ahead.first_token(scanner.lang)?;
            let belongs = match scanner.last {
                Last::Header | Last::Keyword | Last::Operator => true,
                _ if token == "else" => scanner.open_if(),
                Last::End => false,
                // The body of a function, or a line that goes on with a statement.
                _ => token == "{" || ahead.seen().last().is_some_and(|line| line.starts_with(is_space)),
            };
            return belongs.then(|| ahead.take());
        }
        // So many braces are themselves the mistake, and there is no use in waiting for their partners.
        let in_block = scanner.block_spans_lines && scanner.braces <= tree_depth() as usize;
        let mut ahead = Ahead::new(lines, true);
        if looks_inside(ahead.line()?) || in_block || ["/*", "#|"].contains(&scanner.unclosed) {
            return Some(ahead.take());
        }
        drop(ahead);
        self.up_to_closing(lines)
    }

    /// The mistake may have been to leave a bracket open, so these lines count only if it is closed after all.
    fn up_to_closing(&self, lines: &mut dyn Lines) -> Option<Vec<String>> {
        let (mut scanner, mut bytes) = (self.scanner, 0);
        scanner.lost_bracket = false;
        let mut ahead = Ahead::new(lines, self.long);
        while !scanner.is_closed() {
            if bytes > 4 * SOURCE_BYTES || (!self.long && ahead.seen().len() > MOST_SEARCHED) {
                return None;
            }
            let line = ahead.line()?;
            scanner.feed(line);
            bytes += line.len() + 1;
        }
        (!scanner.lost_bracket).then(|| ahead.take())
    }
}

fn looks_inside(line: &str) -> bool {
    line.starts_with(|c| is_space(c) || "})]".contains(c)) || line.trim_matches(['{', '(']).is_empty()
}
