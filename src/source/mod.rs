//! Program text, and places in it.

mod decode;
mod file;
mod write;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use decode::{Decoder, decode, decode_program};
pub use file::{FileError, read_bytes};
pub use write::{Replace, is_stream, seal, write_file};

/// A stretch of a source, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn covers(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The decoded text of a file or an entry. Its lines end in `\n`.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Which file it is, however its name was written. Two versions of a file have the same.
    pub file: Option<Arc<str>>,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        Source::of_file(name, None, text)
    }

    pub fn of_file(name: impl Into<String>, file: Option<Arc<str>>, text: impl Into<String>) -> Arc<Source> {
        let text = decode::unify_line_ends(text.into());
        Arc::new(Source { name: name.into(), text, file, line_starts: OnceLock::new() })
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(later).collect()
        })
    }

    /// The line, from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.line_starts().partition_point(|&start| start <= span.start)
    }

    /// The column, in characters from 1, at which `span` starts.
    pub fn column(&self, span: Span) -> usize {
        let start = self.line_span(self.line(span)).start;
        self.slice(Span { start, end: span.start }).chars().count() + 1
    }

    /// Line `number`, without its line break.
    pub fn line_span(&self, number: usize) -> Span {
        let starts = self.line_starts();
        let end = starts.get(number).map_or(self.text.len() as u32, |next| next - 1);
        Span { start: starts[number - 1], end }
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len() - usize::from(self.text.ends_with('\n'))
    }

    /// `FILE:LINE:COLUMN`.
    pub fn locate(&self, span: Span) -> String {
        format!("{}:{}:{}", self.name, self.line(span), self.column(span))
    }
}
