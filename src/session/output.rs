//! The end of what a session's programs have printed.

use std::io;

use crate::limits::OUTPUT_BYTES;
use crate::runtime::Host;

#[derive(Default)]
pub struct Output {
    /// Up to twice the limit, so that trimming is rare.
    text: String,
    total: u64,
}

impl Output {
    /// What is kept, and the number of bytes before it that are not.
    pub fn kept(&self) -> (&str, u64) {
        let text = &self.text[self.text.ceil_char_boundary(self.text.len().saturating_sub(OUTPUT_BYTES))..];
        (text, self.total - text.len() as u64)
    }

    /// `host`, with a copy of its output kept here.
    pub(super) fn recording<'a>(&'a mut self, host: &'a mut dyn Host) -> Recording<'a> {
        Recording { output: self, host, written: 0, shown: 0 }
    }
}

pub struct Recording<'a> {
    output: &'a mut Output,
    host: &'a mut dyn Host,
    /// The pieces of text that this attempt at a run has written, and the most that any has.
    written: u64,
    shown: u64,
}

impl Recording<'_> {
    /// The same run is made again, and what it has printed is not to be shown twice.
    pub fn start_again(&mut self) {
        self.written = 0;
    }
}

impl Host for Recording<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.written += 1;
        if self.written <= self.shown {
            return Ok(());
        }
        self.shown = self.written;
        let output = &mut *self.output;
        output.text.push_str(text);
        output.total += text.len() as u64;
        if output.text.len() > 2 * OUTPUT_BYTES {
            let surplus = output.text.len() - output.kept().0.len();
            output.text.drain(..surplus);
        }
        self.host.write(text)
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        self.host.read_line()
    }
}
