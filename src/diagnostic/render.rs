//! A diagnostic as text: the heading, the place, the marked lines, the calls and the help.

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use unicode_width::UnicodeWidthChar;

use super::{Diagnostic, Label};
use crate::source::Span;
use crate::text::{ascii_if, clip, escape, escape_lines, fill, is_control, join, width};

/// What stands for the rest of a line that is cut.
const CUT: &str = "...";

/// Where there is no width to fit, a longer line is shown only around its mark.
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
        let gutter = self.labels.iter().map(|label| label.source.line(label.span).to_string().len()).max().unwrap_or(0);
        let room = look.columns.map_or(LONG_LINE, |columns| columns.saturating_sub(gutter + " | ".len()));
        for labels in self.labels.chunk_by(|a, b| share_an_excerpt(a, b, room)) {
            group = excerpt(group, labels, kind, room);
            kind = AnnotationKind::Context;
        }
        if !self.calls.is_empty() {
            let calls = join(self.calls.iter().map(|call| escape(call)), "\n");
            group =
                group.element(Level::NOTE.with_name("calls").message(look.words(&calls, gutter + " = calls: ".len())));
        }
        if !self.variables.is_empty() {
            let variables = look.words(&escape(&self.variables), gutter + " = variables: ".len());
            group = group.element(Level::NOTE.with_name("variables").message(variables));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(look.words(&escape_lines(help), gutter + " = help: ".len())));
        }
        let renderer = if look.color { Renderer::styled() } else { Renderer::plain() };
        without_empty_places(&renderer.term_width(2 * room.max(LONG_LINE)).render(&[group]))
    }
}

/// The place of a cut line is given apart from its excerpt, to which the renderer then adds a `:::` with no place.
fn without_empty_places(rendered: &str) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for line in rendered.split('\n') {
        let is_empty_place = line.trim_end_matches("\x1b[0m").ends_with("::: ") && !line.contains('|');
        if !is_empty_place {
            kept.push(line);
        }
    }
    kept.join("\n")
}

fn line_of(label: &Label) -> Span {
    label.source.line_span(label.source.line(label.span))
}

fn columns_of(c: char) -> usize {
    if c == '\t' { 4 } else { c.width().unwrap_or(1) }
}

/// Whether the line, or the label beside its mark, would not fit in `room`.
fn is_long(label: &Label, room: usize) -> bool {
    let line = line_of(label);
    let columns = |span: Span| label.source.slice(span).chars().take(room + 1).map(columns_of).sum::<usize>();
    let marked = Span { end: label.span.end.min(line.end), ..line };
    columns(line) > room || (!label.text.is_empty() && columns(marked) + 2 + width(&label.text) > room)
}

fn share_an_excerpt(a: &Label, b: &Label, room: usize) -> bool {
    Arc::ptr_eq(&a.source, &b.source)
        && !is_long(a, room)
        && !is_long(b, room)
        && a.source.line(a.span).abs_diff(b.source.line(b.span)) <= NEAR
}

/// Adds the lines that `labels` mark, which are all in one source.
fn excerpt<'a>(mut group: Group<'a>, labels: &'a [Label], mut kind: AnnotationKind, room: usize) -> Group<'a> {
    let first = &labels[0];
    let (source, is_cut) = (&first.source, is_long(first, room));
    let path = escape(&source.name);
    let shown = if is_cut {
        let origin = Origin::path(path.clone()).line(source.line(first.span));
        group = group.element(origin.char_column(source.column(first.span)));
        around_mark(first, room.saturating_sub(width(&first.text).min(room / 2) + 2 * CUT.len() + 2).max(8))
    } else {
        let cover = |all: Range<usize>, line: Range<usize>| all.start.min(line.start)..all.end.max(line.end);
        labels.iter().map(|label| line_of(label).range()).fold(line_of(first).range(), cover)
    };
    let before = if shown.start > line_of(first).range().start { CUT } else { "" };
    let after = if shown.end < line_of(first).range().end { CUT } else { "" };
    let text = format!("{before}{}{after}", visible(&source.text[shown.clone()]));
    let mut snippet = Snippet::source(text).line_start(source.line(Span::new(shown.start, shown.end)));
    if !is_cut {
        snippet = snippet.path(path);
    }
    for label in labels {
        // Only the first line of a mark is drawn: the start of a construct identifies it.
        let end = (label.span.end.min(line_of(label).end) as usize).min(shown.end);
        let offset = |at: usize| before.len() + visible(&source.text[shown.start..at]).len();
        let mark = kind.span(offset(label.span.start as usize)..offset(end));
        let text = clip(&escape(&label.text), if is_cut { room / 2 } else { room }).into_owned();
        snippet = snippet.annotation(mark.label((!text.is_empty()).then_some(text)));
        kind = AnnotationKind::Context;
    }
    group.element(snippet)
}

/// The part of the line that fits in `room`, with the start of the mark well inside it.
fn around_mark(label: &Label, room: usize) -> Range<usize> {
    let (line, at, text) = (line_of(label).range(), label.span.start as usize, &label.source.text);
    let bytes_within = |chars: &mut dyn Iterator<Item = char>, room: usize| {
        let mut used = 0;
        let fits = |c: &char| {
            used += columns_of(*c).max(1);
            used <= room
        };
        chars.take_while(fits).map(char::len_utf8).sum::<usize>()
    };
    let start = at - bytes_within(&mut text[line.start..at].chars().rev(), room * 2 / 5);
    start..start + bytes_within(&mut text[start..line.end].chars(), room)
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
