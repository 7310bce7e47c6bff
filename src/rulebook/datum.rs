//! What a metavariable can stand for. Nothing here is ever changed, so everything is shared.

use std::rc::Rc;

use super::environment::{Block, Environment};
use super::form::{self, Form, Sort};
use crate::source::Span;
use crate::syntax::Listing;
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
    pub parts: Box<[Datum]>,
    /// None for what a rule has built.
    pub place: Option<Rc<Place>>,
}

/// Rules can build text that is too deep to be dropped by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let mut waiting = std::mem::take(&mut self.parts).into_vec();
        while let Some(part) = waiting.pop() {
            if let Datum::Node(node) = part
                && let Some(mut node) = Rc::into_inner(node)
            {
                waiting.extend(std::mem::take(&mut node.parts));
            }
        }
    }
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

impl Place {
    pub fn exactly(listing: &Rc<Listing>, span: Span) -> Place {
        Place { listing: listing.clone(), span, ty: None, is_exact: true }
    }
}

impl Datum {
    pub fn node(form: Form, parts: Vec<Datum>) -> Datum {
        Datum::Node(Rc::new(Node { form, parts: parts.into(), place: None }))
    }

    pub fn placed(form: Form, parts: Vec<Datum>, place: Place) -> Datum {
        Datum::Node(Rc::new(Node { form, parts: parts.into(), place: Some(Rc::new(place)) }))
    }

    pub fn name(text: &str) -> Datum {
        Datum::Name(text.into())
    }

    pub fn block(statements: Vec<Datum>) -> Datum {
        Datum::node(form::BLOCK, vec![Datum::list(Sort::Statements, statements.into_iter())])
    }

    /// A branch or a loop's body. It is several statements only if it declares several variables.
    pub fn body(mut statements: Vec<Datum>) -> Datum {
        if statements.len() == 1 { statements.remove(0) } else { Datum::block(statements) }
    }

    pub fn list(sort: Sort, items: impl DoubleEndedIterator<Item = Datum>) -> Datum {
        let (more, none) = form::of_list(sort);
        items.rfold(Datum::node(none, Vec::new()), |rest, item| Datum::node(more, vec![item, rest]))
    }

    pub fn form(&self) -> Option<Form> {
        if let Datum::Node(node) = self { Some(node.form) } else { None }
    }

    /// The sort of what a form has built.
    pub fn sort(&self) -> Option<Sort> {
        self.form().map(Form::sort)
    }

    pub fn parts(&self) -> &[Datum] {
        if let Datum::Node(node) = self { &node.parts } else { &[] }
    }

    pub fn place(&self) -> Option<&Rc<Place>> {
        if let Datum::Node(node) = self { node.place.as_ref() } else { None }
    }

    /// A list is where its first item is. Anything else that a rule has built is at the place given.
    pub fn place_or(&self, otherwise: &Rc<Place>) -> Rc<Place> {
        let first_item = self.parts().first().filter(|_| self.form().is_some_and(Form::is_list));
        self.place().or_else(|| first_item?.place()).unwrap_or(otherwise).clone()
    }

    /// The name of its type, if it is a literal or has been checked.
    pub fn type_name(&self) -> Option<Datum> {
        let ty = match (self.form(), self.parts()) {
            (Some(form::LITERAL), [Datum::Value(value)]) => value.ty(),
            _ => self.place()?.ty?,
        };
        Some(Datum::name(ty.name()))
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
}
