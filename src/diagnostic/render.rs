//! A diagnostic as text: the heading, the place, the marked lines, the calls and the help.

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Label};
use crate::source::Span;
use crate::text::{ascii_if, escape, escape_lines, fill, is_control, join};

/// A longer line is shown only around its mark.
const LONG_LINE: usize = 130;
/// Marks this many lines apart or fewer share one excerpt.
const NEAR: usize = 200;

/// What the place where a diagnostic is shown can take.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub color: bool,
    /// The width to fit, if there is one.
    pub columns: Option<usize>,
    pub ascii: bool,
}

impl Look {
    /// `text` in lines that fit when `used` columns are taken before each.
    fn words(self, text: &str, used: usize) -> String {
        let text = ascii_if(self.ascii, text);
        match self.columns {
            Some(columns) => fill(&text, columns.saturating_sub(used).max(12)),
            None => text.into(),
        }
    }
}

impl Diagnostic {
    pub fn render(&self, look: Look) -> String {
        let level = match self.kind {
            Some(kind) => Level::ERROR.with_name(kind.heading()),
            None => Level::WARNING,
        };
        let heading = self.kind.map_or("warning", |kind| kind.heading());
        let mut group = Group::with_title(level.primary_title(look.words(&escape(&self.message), heading.len() + 2)));
        let mut kind = AnnotationKind::Primary;
        for labels in self.labels.chunk_by(share_an_excerpt) {
            group = excerpt(group, labels, kind);
            kind = AnnotationKind::Context;
        }
        let gutter = self.labels.iter().map(|label| label.source.line(label.span).to_string().len()).max().unwrap_or(0);
        if !self.calls.is_empty() {
            let calls = join(self.calls.iter().map(|call| escape(call)), "\n");
            group =
                group.element(Level::NOTE.with_name("calls").message(look.words(&calls, gutter + " = calls: ".len())));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(look.words(&escape_lines(help), gutter + " = help: ".len())));
        }
        let renderer = if look.color { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(look.columns.map_or(2 * LONG_LINE, |columns| columns - 1)).render(&[group])
    }
}

fn line_of(label: &Label) -> Span {
    label.source.line_span(label.source.line(label.span))
}

fn is_long(label: &Label) -> bool {
    line_of(label).range().len() > LONG_LINE
}

fn share_an_excerpt(a: &Label, b: &Label) -> bool {
    Arc::ptr_eq(&a.source, &b.source)
        && !is_long(a)
        && !is_long(b)
        && a.source.line(a.span).abs_diff(b.source.line(b.span)) <= NEAR
}

/// Adds the lines that `labels` mark, which are all in one source.
fn excerpt<'a>(mut group: Group<'a>, labels: &'a [Label], mut kind: AnnotationKind) -> Group<'a> {
    let first = &labels[0];
    let source = &first.source;
    let path = escape(&source.name);
    let shown = if is_long(first) {
        let origin = Origin::path(path.clone()).line(source.line(first.span));
        group = group.element(origin.char_column(source.column(first.span)));
        around_mark(first)
    } else {
        let cover = |all: Range<usize>, line: Range<usize>| all.start.min(line.start)..all.end.max(line.end);
        labels.iter().map(|label| line_of(label).range()).fold(line_of(first).range(), cover)
    };
    let text = &source.text[shown.clone()];
    let line = source.line(Span::new(shown.start, shown.end));
    let mut snippet = Snippet::source(visible(text)).line_start(line);
    if !is_long(first) {
        snippet = snippet.path(path);
    }
    for label in labels {
        // Only the first line of a mark is drawn: the start of a construct identifies it.
        let end = (label.span.end.min(line_of(label).end) as usize).min(shown.end);
        let offset = |at: usize| visible(&source.text[shown.start..at]).len();
        let mark = kind.span(offset(label.span.start as usize)..offset(end));
        snippet = snippet.annotation(mark.label((!label.text.is_empty()).then(|| escape(&label.text))));
        kind = AnnotationKind::Context;
    }
    group.element(snippet)
}

fn around_mark(label: &Label) -> Range<usize> {
    let (line, at, text) = (line_of(label).range(), label.span.start as usize, &label.source.text);
    let start = text.ceil_char_boundary(at.saturating_sub(40).max(line.start));
    start..text.floor_char_boundary((at + 60).min(line.end))
}

/// Replaces each control character by one that shows it, so that columns stay right.
fn visible(text: &str) -> String {
    let picture = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(c),
        _ if is_control(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(picture).collect()
}
