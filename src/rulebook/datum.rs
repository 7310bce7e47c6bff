//! What a metavariable can stand for. Nothing here is ever changed, so everything is shared.

use std::rc::Rc;

use super::environment::{Block, Environment};
use super::form::{self, Form, Sort};
use crate::source::Span;
use crate::syntax::Listing;
use crate::text::clip;
use crate::value::{BinaryOp, Type, Value};

#[derive(Clone)]
pub enum Datum {
    /// `null` is the value of a `void` function.
    Value(Value),
    /// The name of a variable, a function or a type.
    Name(Rc<str>),
    Operator(BinaryOp),
    Block(Block),
    Environment(Environment),
    Node(Rc<Node>),
}

/// A piece of program, a list or an outcome.
pub struct Node {
    pub form: Form,
    pub parts: Vec<Datum>,
    /// None for what a rule has built.
    pub place: Option<Rc<Place>>,
}

/// Where a piece of program is written.
pub struct Place {
    pub listing: Rc<Listing>,
    pub span: Span,
    /// That of an expression.
    pub ty: Option<Type>,
    /// Whether the text there is that of this piece alone.
    pub is_exact: bool,
}

impl Datum {
    pub fn node(form: Form, parts: Vec<Datum>) -> Datum {
        Datum::Node(Rc::new(Node { form, parts, place: None }))
    }

    pub fn list(sort: Sort, items: impl DoubleEndedIterator<Item = Datum>) -> Datum {
        let (more, none) = form::of_list(sort);
        items.rfold(Datum::node(none, Vec::new()), |rest, item| Datum::node(more, vec![item, rest]))
    }

    pub fn form(&self) -> Option<Form> {
        if let Datum::Node(node) = self { Some(node.form) } else { None }
    }

    pub fn parts(&self) -> &[Datum] {
        if let Datum::Node(node) = self { &node.parts } else { &[] }
    }

    pub fn place(&self) -> Option<&Rc<Place>> {
        if let Datum::Node(node) = self { node.place.as_ref() } else { None }
    }

    /// Those of a list.
    pub fn items(&self) -> impl Iterator<Item = &Datum> {
        std::iter::successors(Some(self), |list| list.parts().get(1)).filter_map(|list| list.parts().first())
    }

    /// The environment that an outcome leaves, if it has one.
    pub fn environment(&self) -> Option<&Environment> {
        if let Some(Datum::Environment(environment)) = self.parts().last() { Some(environment) } else { None }
    }

    /// Whether the two are built alike, of values that are `alike`.
    pub fn is_like(&self, other: &Datum, alike: fn(&Value, &Value) -> bool) -> bool {
        match (self, other) {
            (Datum::Value(a), Datum::Value(b)) => alike(a, b),
            (Datum::Name(a), Datum::Name(b)) => a == b,
            (Datum::Operator(a), Datum::Operator(b)) => a == b,
            (Datum::Block(a), Datum::Block(b)) => a.is_like(b, alike),
            (Datum::Environment(a), Datum::Environment(b)) => a.is_like(b, alike),
            (Datum::Node(a), Datum::Node(b)) if Rc::ptr_eq(a, b) => true,
            (Datum::Node(a), Datum::Node(b)) => {
                a.form == b.form && a.parts.iter().zip(&b.parts).all(|(a, b)| a.is_like(b, alike))
            }
            _ => false,
        }
    }

    /// As the notation writes it, cut at `columns`.
    pub fn text(&self, columns: usize) -> String {
        let mut text = String::new();
        self.write(&mut text, 4 * columns);
        clip(&text, columns).into_owned()
    }

    fn write(&self, text: &mut String, enough: usize) {
        match self {
            _ if text.len() > enough => {}
            Datum::Value(value) => *text += &text_of(value),
            Datum::Name(name) => *text += name,
            Datum::Operator(op) => *text += op.symbol(),
            Datum::Block(block) => *text += &block.text(),
            Datum::Environment(environment) => *text += &environment.text(),
            Datum::Node(node) => match (&node.place, node.parts.as_slice()) {
                (Some(place), _) if place.is_exact => *text += &place.listing.phrase(place.span, enough),
                (_, [only, rest])
                    if [form::NO_STATEMENTS, form::NO_ITEMS].map(Some).contains(&rest.form()) && is_list(node) =>
                {
                    only.write(text, enough)
                }
                (_, [body]) if node.form == form::BLOCK && body.form() == Some(form::NO_STATEMENTS) => *text += "{}",
                _ => {
                    let mut pieces = node.form.text.split('@');
                    *text += pieces.next().unwrap_or("");
                    for (part, after) in node.parts.iter().zip(pieces) {
                        let is_operand = node.form.sort == Sort::Expression && part.has_loose_operator();
                        *text += if is_operand { "(" } else { "" };
                        part.write(text, enough);
                        *text += if is_operand { ")" } else { "" };
                        *text += after;
                    }
                }
            },
        }
    }

    /// Whether it would need brackets as an operand, and does not have them.
    fn has_loose_operator(&self) -> bool {
        let is_bracketed = |place: &Rc<Place>| {
            let text = place.listing.source.slice(place.span);
            text.starts_with('(') && text.ends_with(')') && !text[1..].contains('(')
        };
        [form::OPERATION, form::AND, form::OR, form::ASSIGNMENT].map(Some).contains(&self.form())
            && !self.place().is_some_and(is_bracketed)
    }
}

fn is_list(node: &Node) -> bool {
    node.form == form::STATEMENTS || node.form == form::ITEMS
}

pub fn text_of(value: &Value) -> String {
    if *value == Value::Void { "null".into() } else { value.brief(40) }
}

/// Whether the two are the same value, where `0` and `1` may stand for `false` and `true`.
pub fn stands_for(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Bool(truth), number @ Value::Int(_)) | (number @ Value::Int(_), Value::Bool(truth)) => {
            *number == Value::int((*truth).into())
        }
        _ => a.same(b),
    }
}
