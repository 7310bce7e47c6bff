//! Lines to be cut into entries, and looking ahead in them.

use std::collections::VecDeque;

use crate::syntax::scanner::Scanner;

use crate::text::is_space;

pub fn is_command(line: &str) -> bool {
    line.trim_start_matches(is_space).strip_prefix(':').is_some_and(|rest| !rest.starts_with('='))
}

/// Whether `line` is something new, however unfinished the entry is. Inside a comment or a string nothing is.
pub fn cuts_off(line: &str, entry: &Scanner) -> bool {
    entry.unclosed.is_empty() && (is_command(line) || entry.meets_definition(line))
}

/// Which lines to look at.
#[derive(Clone, Copy)]
pub enum Look {
    /// Only those that have arrived.
    Now,
    /// Also those that must be waited for.
    Waiting,
}

pub trait Lines {
    /// The next line, which may have to be waited for.
    fn next_line(&mut self) -> Option<String>;

    /// The next line, if it has already arrived. Whoever is sending may be waiting for an answer.
    fn arrived_line(&mut self) -> Option<String> {
        self.next_line()
    }

    /// Puts a line back, to be the next.
    fn unread(&mut self, line: String);
}

impl Lines for VecDeque<String> {
    fn next_line(&mut self) -> Option<String> {
        self.pop_front()
    }

    fn unread(&mut self, line: String) {
        self.push_front(line);
    }
}

pub fn unread_text(lines: &mut dyn Lines, text: &str) {
    text.rsplit('\n').for_each(|line| lines.unread(line.into()));
}

/// A look at the lines before the next command. Unless they are taken, they are put back when it is dropped.
pub struct Ahead<'l> {
    lines: &'l mut dyn Lines,
    pub look: Look,
    seen: Vec<String>,
    /// It has followed what came before, and each line that was seen.
    pub scanner: Scanner,
    /// The first token of the last line, outside comments.
    pub token: Option<String>,
}

impl<'l> Ahead<'l> {
    pub fn new(lines: &'l mut dyn Lines, scanner: Scanner, look: Look) -> Ahead<'l> {
        Ahead { lines, look, seen: Vec::new(), scanner, token: None }
    }

    pub fn line(&mut self) -> Option<&str> {
        let line = match self.look {
            Look::Now => self.lines.arrived_line()?,
            Look::Waiting => self.lines.next_line()?,
        };
        if cuts_off(&line, &self.scanner) {
            self.lines.unread(line);
            return None;
        }
        self.token = self.scanner.feed(&line);
        self.seen.push(line);
        self.seen.last().map(String::as_str)
    }

    /// Looks past blank lines and comments, and gives the first token after them.
    pub fn first_token(&mut self) -> Option<String> {
        loop {
            self.line()?;
            if self.token.is_some() {
                return self.token.clone();
            }
        }
    }

    pub fn seen(&self) -> &[String] {
        &self.seen
    }

    pub fn take(mut self) -> Vec<String> {
        std::mem::take(&mut self.seen)
    }
}

impl Drop for Ahead<'_> {
    fn drop(&mut self) {
        while let Some(line) = self.seen.pop() {
            self.lines.unread(line);
        }
    }
}
