//! Lines to be cut into entries, and looking ahead in them.

use std::collections::VecDeque;

use super::scanner::Scanner;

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
    waits: bool,
    seen: Vec<String>,
    /// It has followed what came before, and each line that was seen.
    pub scanner: Scanner,
    /// The first token of the last line, outside comments.
    pub token: Option<String>,
}

impl<'l> Ahead<'l> {
    /// With `waits`, it also looks at lines that have not arrived yet.
    pub fn new(lines: &'l mut dyn Lines, scanner: Scanner, waits: bool) -> Ahead<'l> {
        Ahead { lines, waits, seen: Vec::new(), scanner, token: None }
    }

    pub fn line(&mut self) -> Option<&str> {
        let line = if self.waits { self.lines.next_line() } else { self.lines.arrived_line() }?;
        if self.scanner.is_cut_off_by(&line) {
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
