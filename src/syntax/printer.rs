//! The one way from a [`Term`] to text: on one line, or laid out on a page. Each language's `print.rs` has its notation.

use std::mem::replace;
use std::ops::Range;

use pretty::RcDoc;

use super::Listing;
use super::term::Term;
use super::tokens::code_tokens;
use crate::memory::with_room_for_call;
use crate::source::Span;

/// What the surroundings of a part ask of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Anywhere that one statement or any expression can stand.
    Alone,
    /// An expression needs brackets if it binds less tightly than this.
    Operand(Tightness),
    /// A declaration, with statements after it.
    Heading,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Tightness {
    Assignment,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Literal,
    Name,
}

impl Place {
    pub fn needs_brackets(self, tightness: Tightness) -> bool {
        matches!(self, Place::Operand(least) if tightness < least)
    }
}

enum Output {
    Line(String),
    Page(RcDoc<'static>),
}

pub struct Printer<'t> {
    pub listing: &'t Listing,
    output: Output,
    mark: Range<usize>,
    /// A quotation stops once the line has this many bytes.
    enough: usize,
}

/// `term` on one line, and where its marked part is.
pub fn line(term: &Term, listing: &Listing, enough: usize) -> (String, Range<usize>) {
    let mut printer = Printer { listing, output: Output::Line(String::new()), mark: 0..0, enough };
    printer.term(term, Place::Alone);
    (printer.output.into_text(usize::MAX), printer.mark)
}

/// `term` as a person would lay it out: whatever fits in `columns` stays on one line.
pub fn page(term: &Term, listing: &Listing, columns: usize) -> String {
    let mut printer = Printer { listing, output: Output::Page(RcDoc::nil()), mark: 0..0, enough: usize::MAX };
    printer.term(term, Place::Alone);
    printer.output.into_text(columns)
}

impl Output {
    fn into_text(self, columns: usize) -> String {
        match self {
            Output::Line(text) => text,
            Output::Page(doc) => doc.pretty(columns).to_string(),
        }
    }

    fn length(&self) -> usize {
        if let Output::Line(text) = self { text.len() } else { 0 }
    }
}

impl<'t> Printer<'t> {
    /// Prints the forms that look alike in every language, and leaves the others to the language.
    pub fn term(&mut self, term: &'t Term, place: Place) {
        match term {
            Term::Quote(span) => self.quote(*span),
            Term::Name(span) => self.name(*span),
            Term::Word(text) => self.put(text),
            // `-(3)` has a step to go, and `-3` has none.
            Term::Literal(text) => self.bracketed(Tightness::Literal, place, |this| this.put(text)),
            Term::Marked(inner) => {
                let start = self.output.length();
                self.term(inner, place);
                self.mark = start..self.output.length();
            }
            Term::Enclosed(start, inner, end) => self.between(start, inner, end),
            Term::Let(bindings, body) => self.bracketed(Tightness::Assignment, place, |this| {
                this.put("let ");
                this.separated(bindings, ", ");
                this.between(" in ", body, "");
            }),
            Term::Whole(inner) if matches!(place, Place::Operand(least) if least < Tightness::Prefix) => {
                self.term(inner, Place::Operand(Tightness::Prefix))
            }
            Term::Whole(inner) => self.term(inner, place),
            Term::Within(listing, inner) => {
                let outer = replace(&mut self.listing, listing);
                if with_room_for_call(|| self.term(inner, place)).is_none() {
                    self.put("…");
                }
                self.listing = outer;
            }
            _ => (self.listing.lang.about().print)(self, term, place),
        }
    }

    pub fn put(&mut self, text: &str) {
        match &mut self.output {
            Output::Line(line) => line.push_str(text),
            Output::Page(doc) => *doc = doc.clone().append(text.to_owned()),
        }
    }

    /// A space, or a new line if the group around it does not fit.
    pub fn space(&mut self) {
        match &mut self.output {
            Output::Line(line) => line.push(' '),
            Output::Page(doc) => *doc = doc.clone().append(RcDoc::line()),
        }
    }

    pub fn group(&mut self, print: impl FnOnce(&mut Self)) {
        self.shaped(RcDoc::group, print);
    }

    pub fn indented(&mut self, print: impl FnOnce(&mut Self)) {
        self.shaped(|doc| doc.nest(2), print);
    }

    fn shaped(&mut self, shape: fn(RcDoc<'static>) -> RcDoc<'static>, print: impl FnOnce(&mut Self)) {
        let Output::Page(doc) = &mut self.output else { return print(self) };
        let before = replace(doc, RcDoc::nil());
        print(self);
        if let Output::Page(doc) = &mut self.output {
            *doc = before.append(shape(doc.clone()));
        }
    }

    pub fn bracketed(&mut self, tightness: Tightness, place: Place, print: impl FnOnce(&mut Self)) {
        if !place.needs_brackets(tightness) {
            return print(self);
        }
        self.put("(");
        print(self);
        self.put(")");
    }

    pub fn between(&mut self, start: &str, term: &'t Term, end: &str) {
        self.put(start);
        self.term(term, Place::Alone);
        self.put(end);
    }

    pub fn separated(&mut self, terms: &'t [Term], separator: &str) {
        for (index, term) in terms.iter().enumerate() {
            self.between(if index > 0 { separator } else { "" }, term, "");
        }
    }

    fn name(&mut self, span: Span) {
        self.put(self.listing.name(span));
    }

    fn quote(&mut self, span: Span) {
        let mut previous_end = None;
        for token in code_tokens(self.listing.source.slice(span), self.listing.lang) {
            if self.output.length() > self.enough {
                return;
            }
            if previous_end.is_some_and(|end| end < token.start) {
                self.put(" ");
            }
            self.put(&token.text[..token.text.floor_char_boundary(self.enough)]);
            previous_end = Some(token.end());
        }
    }
}
