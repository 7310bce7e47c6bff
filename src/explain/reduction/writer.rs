//! Writes the text that remains. [`expressions`](super::expressions) and [`statements`](super::statements) know the
//! notations; this knows which parts are values by now, which is marked, and when enough has been written.

use std::ops::Range;

use super::remainder::{Open, Remainder, Stage, is_same};
use crate::check::tree::Node;
use crate::memory::with_room_for_call;
use crate::source::Span;
use crate::syntax::Lang;
use crate::text::{clip, width};
use crate::value::Value;

/// A text for the eye starts this many levels above the marked part, and has parts nested twice as deep.
const LEVELS_SHOWN: usize = 100;
/// It goes on for this many bytes after the start of the mark.
const BYTES_SHOWN: usize = 1_000;
/// Even a whole text stops here: by name, a text can double with every call.
const BYTES_AT_MOST: usize = 1 << 24;

#[derive(Clone, Default)]
pub struct Text {
    pub text: String,
    /// The part about to be rewritten.
    pub mark: Range<usize>,
}

impl Text {
    /// What is before the mark, in it, and after it, shortened at the two ends to fit `columns`.
    pub fn around_mark(&self, columns: usize) -> [String; 3] {
        let (before, after) = (&self.text[..self.mark.start], &self.text[self.mark.end..]);
        let marked = &self.text[self.mark.clone()];
        let room_before = columns.saturating_sub(width(marked) + width(after).min(columns / 3)).max(columns / 5);
        let backward: String = before.chars().rev().collect();
        let before: String = clip(&backward, room_before).chars().rev().collect();
        let room = columns.saturating_sub(width(&before));
        if width(marked) + width(after).min(1) > room {
            return [before, clip(&format!("{marked}{after}"), room).into(), String::new()];
        }
        [before, marked.into(), clip(after, room - width(marked)).into()]
    }
}

/// Where a node is.
#[derive(Clone, Copy)]
pub struct At {
    pub scope: Option<usize>,
    /// The level of its judgement, if that is open.
    pub level: Option<usize>,
}

/// What the surroundings of a part ask of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// An expression needs brackets if it binds less tightly than this.
    Operand(u8),
    /// Anywhere that one statement or any expression can stand.
    Alone,
    /// Where several statements can stand without braces.
    List,
}

pub struct Writer<'r, 'j> {
    pub rest: &'r Remainder<'j>,
    pub first_level: usize,
    is_whole: bool,
    text: String,
    mark: Option<Range<usize>>,
    nesting: usize,
}

pub fn write(rest: &Remainder, is_whole: bool) -> Text {
    let first_level = if is_whole { 0 } else { rest.open.len().saturating_sub(LEVELS_SHOWN) };
    let mut writer = Writer { rest, first_level, is_whole, text: String::new(), mark: None, nesting: 0 };
    let (start, end) = if first_level > 0 { ("… ", " …") } else { ("", "") };
    let Open { node, scope, .. } = rest.open[first_level];
    writer.put(start);
    writer.node(node, At { scope, level: Some(first_level) }, Place::List);
    writer.put(end);
    Text { text: writer.text, mark: writer.mark.unwrap_or(0..0) }
}

pub fn written_value(value: &Value, lang: Lang, is_whole: bool) -> String {
    match value {
        Value::Bool(truth) if lang == Lang::Xy => u8::from(*truth).to_string(),
        Value::Void => "void".into(),
        _ => value.brief(if is_whole { usize::MAX } else { 30 }),
    }
}

impl<'r, 'j> Writer<'r, 'j> {
    pub fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn lang(&self, at: At) -> Lang {
        self.rest.listing(at.scope).lang
    }

    pub fn open(&self, at: At) -> Option<&'r Open<'j>> {
        at.level.map(|level| &self.rest.open[level])
    }

    pub fn stage(&self, at: At) -> Stage {
        self.open(at).map_or(Stage::AsWritten, |open| open.stage)
    }

    /// The judgement of the premise being derived.
    pub fn premise(&self, at: At) -> Option<&'r Open<'j>> {
        self.rest.open.get(at.level? + 1)
    }

    pub fn name(&mut self, span: Span, at: At) {
        let written = self.rest.listing(at.scope).phrase(span, usize::MAX);
        self.put(written.trim_matches(['(', ')', ' ']));
    }

    pub fn value(&mut self, value: &Value, at: At, place: Place) {
        let text = written_value(value, self.lang(at), self.is_whole);
        self.bracketed(place == Place::Operand(u8::MAX), |this| this.put(&text));
    }

    pub fn bracketed(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.put(if needed { "(" } else { "" });
        write(self);
        self.put(if needed { ")" } else { "" });
    }

    /// Marks what `write` writes, if `at` is the innermost open judgement and nothing is marked yet.
    pub fn marking(&mut self, at: At, write: impl FnOnce(&mut Self)) {
        if self.mark.is_some() || at.level != Some(self.rest.open.len() - 1) {
            return write(self);
        }
        let start = self.text.len();
        self.mark = Some(start..start);
        write(self);
        self.mark = Some(start..self.text.len());
    }

    pub fn is_full(&self) -> bool {
        match &self.mark {
            _ if self.is_whole => self.text.len() > BYTES_AT_MOST,
            Some(mark) => self.text.len() > mark.start + BYTES_SHOWN,
            None => self.text.len() > 20 * BYTES_SHOWN,
        }
    }

    /// Writes a part of the node at `parent`, as it is by now.
    pub fn part(&mut self, part: Node<'j>, parent: At, place: Place) {
        let values = self.open(parent).map_or(&[][..], |open| &open.values);
        if let Some((_, cell)) = values.iter().find(|(expr, _)| is_same(Node::Expr(expr), part)) {
            return match cell.value() {
                Some(value) => self.value(value, parent, place),
                None => self.put("⊥"),
            };
        }
        let is_open = self.premise(parent).is_some_and(|open| is_same(open.node, part));
        let level = parent.level.filter(|_| is_open).map(|level| level + 1);
        let is_too_deep = !self.is_whole && self.nesting > 2 * LEVELS_SHOWN;
        if !is_open && (self.is_full() || is_too_deep) {
            return self.put("…");
        }
        self.nesting += 1;
        if with_room_for_call(|| self.node(part, At { level, ..parent }, place)).is_none() {
            self.put("…");
        }
        self.nesting -= 1;
    }

    fn node(&mut self, node: Node<'j>, at: At, place: Place) {
        self.marking(at, |this| match node {
            Node::Expr(expr) => this.expression(expr, at, place),
            Node::Stmt(stmt) => this.statement(stmt, at, place),
        });
    }
}
