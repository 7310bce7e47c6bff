//! Makes a term of what remains, for the language's printer. [`expressions`](super::expressions) and
//! [`statements`](super::statements) know what each form has become; this knows which parts are values by now, which is
//! marked, and when there is enough.

use super::Text;
use super::remainder::{Open, Remainder, Stage, is_same};
use crate::check::tree::Node;
use crate::memory::with_room_for_call;
use crate::runtime::Cell;
use crate::syntax::Lang;
use crate::syntax::term::Term;
use crate::value::Value;

/// A text for the eye starts this many levels above the marked part, and has parts nested twice as deep.
const LEVELS_SHOWN: usize = 100;
/// It goes on for this many parts after the start of the mark.
const PARTS_SHOWN: usize = 400;
/// Even a whole text stops here: by name, a text can double with every call.
const PARTS_AT_MOST: usize = 1_000_000;

/// Where a node is.
#[derive(Clone, Copy)]
pub struct At {
    pub scope: Option<usize>,
    /// The level of its judgement, if that is open.
    pub level: Option<usize>,
}

/// How many statements can stand in a place without braces.
#[derive(Clone, Copy, PartialEq)]
pub enum Room {
    One,
    Several,
}

pub struct Writer<'r, 'j> {
    pub rest: &'r Remainder<'j>,
    pub first_level: usize,
    is_whole: bool,
    parts: usize,
    parts_before_mark: Option<usize>,
    nesting: usize,
}

pub fn write(rest: &Remainder, is_whole: bool) -> Text {
    let first_level = if is_whole { 0 } else { rest.open.len().saturating_sub(LEVELS_SHOWN) };
    let mut writer = Writer { rest, first_level, is_whole, parts: 0, parts_before_mark: None, nesting: 0 };
    let Open { node, scope, .. } = rest.open[first_level];
    let mut term = writer.node(node, At { scope, level: Some(first_level) }, Room::Several);
    if first_level > 0 {
        term = Term::Enclosed("… ".into(), term.boxed(), " …");
    }
    let (text, mark) = rest.listing(scope).print(&term);
    Text { text, mark }
}

pub fn written_value(value: &Value, lang: Lang, is_whole: bool) -> String {
    match value {
        Value::Bool(truth) if lang.about().truth_is_number => u8::from(*truth).to_string(),
        // No numeral says these.
        Value::Double(number) if !number.is_finite() => format!("[{value}]"),
        _ => value.brief(if is_whole { usize::MAX } else { 30 }),
    }
}

impl<'r, 'j> Writer<'r, 'j> {
    pub fn lang(&self, at: At) -> Lang {
        self.rest.listing(at.scope).lang
    }

    pub fn open(&self, at: At) -> Option<&'r Open<'j>> {
        at.level.map(|level| &self.rest.open[level])
    }

    pub fn stage(&self, at: At) -> Stage {
        self.open(at).map_or(Stage::AsWritten, |open| open.stage)
    }

    /// How many of the statements or declarations in a node are gone.
    pub fn finished(&self, at: At) -> usize {
        self.open(at).map_or(0, |open| open.finished)
    }

    /// The judgement of the premise being derived.
    pub fn premise(&self, at: At) -> Option<&'r Open<'j>> {
        self.rest.open.get(at.level? + 1)
    }

    pub fn written(&mut self, value: &Value, at: At) -> String {
        let text = written_value(value, self.lang(at), self.is_whole);
        // A long numeral counts as many parts.
        self.parts += text.len() / 16;
        text
    }

    pub fn value(&mut self, value: &Value, at: At) -> Term {
        Term::Literal(self.written(value, at))
    }

    pub fn content(&mut self, cell: &Cell, at: At) -> Term {
        cell.value().map_or(Term::word("⊥"), |value| self.value(value, at))
    }

    /// `term`, as a part of the text that the code at `at` comes from.
    pub fn within(&self, at: At, term: Term) -> Term {
        Term::Within(self.rest.listing(at.scope).clone(), term.boxed())
    }

    /// Marks what `write` makes, if `at` is the innermost open judgement and nothing is marked yet.
    pub fn marking(&mut self, at: At, write: impl FnOnce(&mut Self) -> Term) -> Term {
        if self.parts_before_mark.is_some() || at.level != Some(self.rest.open.len() - 1) {
            return write(self);
        }
        self.parts_before_mark = Some(self.parts);
        Term::Marked(write(self).boxed())
    }

    pub fn is_full(&self) -> bool {
        match self.parts_before_mark {
            _ if self.is_whole => self.parts > PARTS_AT_MOST,
            Some(before) => self.parts > before + PARTS_SHOWN,
            None => self.parts > 20 * PARTS_SHOWN,
        }
    }

    /// A part of the node at `parent`, as it is by now.
    pub fn part(&mut self, part: Node<'j>, parent: At, room: Room) -> Term {
        self.parts += 1;
        let values = self.open(parent).map_or(&[][..], |open| &open.values);
        if let Some((_, cell)) = values.iter().find(|(expr, _)| is_same(Node::Expr(expr), part)) {
            return self.content(cell, parent);
        }
        let is_open = self.premise(parent).is_some_and(|open| is_same(open.node, part));
        let level = parent.level.filter(|_| is_open).map(|level| level + 1);
        let is_too_deep = !self.is_whole && self.nesting > 2 * LEVELS_SHOWN;
        if !is_open && (self.is_full() || is_too_deep) {
            return Term::word("…");
        }
        self.nesting += 1;
        let term = with_room_for_call(|| self.node(part, At { level, ..parent }, room));
        self.nesting -= 1;
        term.unwrap_or_else(|| Term::word("…"))
    }

    fn node(&mut self, node: Node<'j>, at: At, room: Room) -> Term {
        self.marking(at, |this| match node {
            Node::Expr(expr) => this.expression(expr, at),
            Node::Stmt(stmt) => this.statement(stmt, at, room),
        })
    }
}
