//! The heading of a file of rules: the part of the language that it is about, and what it must answer.

use super::datum::Datum;
use super::form::{self, Sort};
use super::pattern::Pattern;
use super::rule::Relation;
use super::terms::Term;
use crate::value::Type;

#[derive(Default)]
pub struct Heading {
    pub title: String,
    /// None for all of them.
    pub types: Option<Vec<Type>>,
    /// Of a class for which it lists none, any piece may be used.
    pub forms: Vec<Listed>,
    pub asked: Vec<(Relation, Class)>,
    /// Its lines, as they are written.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Statements,
    Expressions,
}

/// A form that a heading lists.
pub struct Listed {
    /// Without its label.
    pub text: String,
    pub is_given: bool,
    /// For typing and for evaluation. Only to the first is a built-in a function like any other.
    pub patterns: [Pattern; 2],
}

impl Class {
    pub fn of(sort: Sort) -> Class {
        if matches!(sort, Sort::Statement | Sort::Statements) { Class::Statements } else { Class::Expressions }
    }

    pub fn name(self) -> &'static str {
        if self == Class::Statements { "statements" } else { "expressions" }
    }
}

impl Listed {
    pub fn pattern(&self, relation: Relation) -> &Pattern {
        &self.patterns[relation as usize]
    }

    pub fn class(&self) -> Class {
        Class::of(self.patterns[0].sort)
    }
}

impl Heading {
    pub fn has_type(&self, ty: Type) -> bool {
        self.types.as_ref().is_none_or(|types| types.contains(&ty))
    }

    pub fn restricts(&self, class: Class) -> bool {
        self.forms.iter().any(|listed| listed.class() == class)
    }

    /// The narrowest form that fits `piece`.
    pub fn form_of(&self, piece: &Datum, relation: Relation) -> Option<&Listed> {
        let fitting = self.forms.iter().filter(|listed| listed.pattern(relation).fits(piece));
        fitting.rev().max_by_key(|listed| listed.pattern(relation).narrowness())
    }

    pub fn asks_for(&self, listed: &Listed, relation: Relation) -> bool {
        !listed.is_given && self.asked.contains(&(relation, listed.class()))
    }

    /// Whether `piece` is of a form that has to have a rule.
    pub fn asks_about(&self, piece: &Datum, relation: Relation) -> bool {
        self.form_of(piece, relation).is_some_and(|listed| self.asks_for(listed, relation))
    }

    /// Whether `piece` holds nothing but its forms and types.
    pub fn admits(&self, piece: &Datum, relation: Relation) -> bool {
        let node = match piece {
            Datum::Node(node) => node,
            Datum::Name(name) => return Type::named(name).is_none_or(|ty| self.has_type(ty)),
            Datum::Value(value) => return self.has_type(value.ty()),
            _ => return true,
        };
        // A comparison is a `bool` even in a language where no variable can be one.
        let is_operation = [form::OPERATION, form::AND, form::OR, form::LITERAL].contains(&node.form);
        if !is_operation && piece.place().and_then(|place| place.ty).is_some_and(|ty| !self.has_type(ty)) {
            return false;
        }
        let needs_no_listing = node.form.is_list() || node.form == form::CONVERSION;
        if needs_no_listing || !self.restricts(Class::of(node.form.sort())) {
            return node.parts.iter().all(|part| self.admits(part, relation));
        }
        let Some(listed) = self.form_of(piece, relation) else { return false };
        let pattern = listed.pattern(relation);
        pattern.parts_in(piece).iter().all(|(_, part)| self.admits(part, relation))
    }

    /// Whether a rule may be asked about `subject`: it is admitted, or is a block or a rule's own text of what is.
    pub fn covers(&self, subject: &Datum, relation: Relation) -> bool {
        let is_wrapping =
            subject.form().is_some_and(|form| form == form::BLOCK || form.is_list() || subject.place().is_none());
        match subject.form() {
            Some(form) if form.is_list() => subject
                .items()
                .all(|item| self.admits(item, relation) || (item.place().is_none() && self.covers(item, relation))),
            _ => {
                self.admits(subject, relation)
                    || (is_wrapping && subject.parts().iter().all(|part| self.covers(part, relation)))
            }
        }
    }

    /// Whether its programs have scopes within scopes.
    pub fn has_nesting(&self) -> bool {
        let nests =
            |listed: &Listed| matches!(listed.patterns[0].term, Term::Node(form::BLOCK | form::IF | form::WHILE, _));
        !self.restricts(Class::Statements) || self.forms.iter().any(nests)
    }
}
