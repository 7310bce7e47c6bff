//! Input as a tape of tokens. A tape that keeps what was read lets a run be replayed.

use std::collections::VecDeque;
use std::io;

use super::Host;
use crate::text::is_space;

#[derive(Clone, Debug, Default)]
pub struct Input {
    waiting: VecDeque<String>,
    /// How many of the first of those are what is left of a line that the host gave. The others were queued.
    left_of_line: usize,
    /// The tokens taken, if they are being kept.
    taken: Option<Vec<String>>,
    /// How many of those came from the host's lines.
    taken_from_lines: usize,
    /// Whether the host is no longer asked for more.
    ended: bool,
    /// Whether this came with one run, and is dropped after it.
    pub is_for_one_run: bool,
}

impl Input {
    /// A tape of just these tokens.
    pub fn recorded(tokens: Vec<String>) -> Input {
        Input { waiting: tokens.into(), ended: true, ..Input::default() }
    }

    pub fn queue(&mut self, text: &str) {
        self.waiting.extend(text.split(is_space).filter(|token| !token.is_empty()).map(String::from));
    }

    pub fn waiting(&self) -> impl Iterator<Item = &String> {
        self.waiting.iter()
    }

    /// Whether a read has found nothing waiting, and the host had no more.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// What is left of the last line that the host gave.
    pub fn rest_of_line(&self) -> impl ExactSizeIterator<Item = &String> {
        self.waiting.iter().take(self.left_of_line)
    }

    pub fn drop_rest_of_line(&mut self) {
        self.waiting.drain(..std::mem::take(&mut self.left_of_line));
    }

    /// Starts keeping the tokens that are read.
    pub fn record(&mut self) {
        self.taken.get_or_insert_default();
    }

    /// The tokens read since [`record`](Self::record). The host will be asked again, even if it had ended.
    pub fn take_record(&mut self) -> Vec<String> {
        (self.ended, self.taken_from_lines) = (false, 0);
        self.taken.take().unwrap_or_default()
    }

    /// Puts back the tokens read since [`record`](Self::record).
    pub fn rewind(&mut self) {
        self.put_back(usize::MAX);
    }

    /// The same for the last `count` of them.
    pub(super) fn put_back(&mut self, count: usize) {
        for token in self.taken.iter_mut().flat_map(|taken| taken.drain(taken.len().saturating_sub(count)..).rev()) {
            self.waiting.push_front(token);
        }
        let from_lines = count.min(self.taken_from_lines);
        self.taken_from_lines -= from_lines;
        self.left_of_line += from_lines;
    }

    pub(super) fn next(&mut self, host: &mut dyn Host) -> io::Result<Option<String>> {
        while self.waiting.is_empty() && !self.ended {
            match host.read_line()? {
                Some(line) => self.queue(&line),
                None => self.ended = true,
            }
            self.left_of_line = self.waiting.len();
        }
        if self.left_of_line > 0 {
            self.left_of_line -= 1;
            self.taken_from_lines += 1;
        }
        let token = self.waiting.pop_front();
        if let Some(taken) = &mut self.taken {
            taken.extend(token.clone());
        }
        Ok(token)
    }
}
