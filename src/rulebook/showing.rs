//! A datum as text. Any piece of program in it goes through the language's printer.

use super::datum::Datum;
use super::form::{self, Sort};
use super::language;
use super::values::text_of;
use crate::syntax::Listing;
use crate::syntax::term::Term;
use crate::text::{clip, join};

impl Datum {
    /// As the notation writes it, cut at `columns`.
    pub fn text(&self, columns: usize) -> String {
        let text = match self {
            Datum::Value(value) => text_of(value),
            Datum::Name(name) => name.to_string(),
            Datum::Operator(op) => op.symbol().into(),
            Datum::Block(block) => block.text(),
            Datum::Environment(environment) => environment.text(),
            Datum::Node(node) if node.form.is_code() || node.form == form::STATEMENTS => {
                let term = Excerpt { columns, parts_left: 2 * columns }.term(self, None);
                Listing::blank(language()).print(&term).0
            }
            Datum::Node(node) if node.form == form::ITEMS => {
                join(self.items().take(columns).map(|item| item.text(columns)), ", ")
            }
            Datum::Node(node) => node.form.filled(node.parts.iter().map(|part| part.text(columns))),
        };
        clip(&text, columns).into_owned()
    }

    /// All of a piece of program, as a tree that quotes no text.
    pub fn term(&self) -> Term {
        match self.form() {
            Some(form) if form.is_list() => Term::List(self.items().map(Datum::term).collect()),
            Some(form) => form.term(self.parts().iter().map(Datum::term).collect()),
            None => Term::Word(self.text(usize::MAX)),
        }
    }
}

/// The start of a piece of program. What rules build shares its parts, so the whole may be far too long to write.
struct Excerpt {
    columns: usize,
    parts_left: usize,
}

impl Excerpt {
    /// `around` is the sort of what `datum` is a part of.
    fn term(&mut self, datum: &Datum, around: Option<Sort>) -> Term {
        let Datum::Node(node) = datum else { return Term::Word(datum.text(self.columns)) };
        let sort = node.form.sort();
        if node.form.is_list() {
            let mut items = Vec::new();
            for item in datum.items() {
                let is_last = self.parts_left == 0;
                items.push(self.term(item, Some(sort)));
                if is_last {
                    break;
                }
            }
            return Term::List(items);
        }
        if self.parts_left == 0 {
            return Term::word("…");
        }
        self.parts_left -= 1;
        // An operand or a branch could run together with what is around it, unless the printer sees its shape.
        if let Some(place) = node.place.as_ref().filter(|place| place.is_exact && around != Some(sort)) {
            let text = place.listing.phrase(place.span, self.columns);
            self.parts_left = self.parts_left.saturating_sub(text.len());
            return Term::Word(text);
        }
        let is_unwritten_else = node.form == form::IF && node.place.is_some() && is_made_up_and_empty(&node.parts[2]);
        let written = &node.parts[..node.parts.len() - usize::from(is_unwritten_else)];
        node.form.term(written.iter().map(|part| self.term(part, Some(sort))).collect())
    }
}

fn is_made_up_and_empty(branch: &Datum) -> bool {
    branch.place().is_none() && branch.parts().first().and_then(Datum::form) == Some(form::NO_STATEMENTS)
}
