//! A term of a rule, and the two things that are done with one: it is built from what is known, or matched against
//! what has come.

use super::datum::Datum;
use super::form::Form;
use super::values::is_equal;
use crate::source::Span;
use crate::value::{UnaryOp, Value};

#[derive(Clone)]
pub enum Term {
    /// With the place where it is written.
    Meta(usize, Span),
    /// What a premise throws away.
    Anything,
    /// A value in a rule, which `0` or `1` may stand for.
    Value(Datum),
    /// A literal or a name in a piece of program.
    Exactly(Datum),
    Node(Form, Vec<Term>),
    /// A type, and an expression that has to be of it.
    Typed(Box<[Term; 2]>),
    /// `γ.δ`.
    Push(Box<[Term; 2]>),
    /// It can be worked out, but not taken apart.
    Apply(Operation, Vec<Term>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    /// `γ(x)`.
    LookUp,
    /// `γ[x=v]`.
    Update,
    /// `(γ, x=v)` and `δ[x=v]`.
    Extend,
    /// `(xs=vs)`.
    Parameters,
    /// `σ(f)` or `Σ(f)`.
    Definition,
    /// On two values and the operator between them.
    Binary,
    Unary(UnaryOp),
    And,
    Or,
    Double,
    /// `==` on what are not values.
    Same,
    /// The outcome that `⟨r; γ⟩` stands for.
    Ending,
    /// `x ∈ Γ`.
    Has,
    /// `t₁ ≤ t₂` and `max(t₁, t₂)`.
    Converts,
    Greater,
}

impl Term {
    /// Without what it demands of an expression's type.
    pub fn untyped(&self) -> &Term {
        if let Term::Typed(both) = self { both[1].untyped() } else { self }
    }

    /// Its metavariables, as often as they stand in it.
    pub fn metavariables(&self) -> Vec<usize> {
        if let Term::Meta(index, _) = self {
            vec![*index]
        } else {
            self.parts().iter().flat_map(Term::metavariables).collect()
        }
    }

    /// How many nodes are made when it is built.
    pub fn nodes(&self) -> usize {
        usize::from(matches!(self, Term::Node(..))) + self.parts().iter().map(Term::nodes).sum::<usize>()
    }

    pub fn parts(&self) -> &[Term] {
        match self {
            Term::Node(_, parts) | Term::Apply(_, parts) => parts,
            Term::Push(parts) | Term::Typed(parts) => &**parts,
            _ => &[],
        }
    }
}

/// What the metavariables of one use of a rule stand for.
pub type Bindings = [Option<Datum>];

/// Whoever follows a rule says what its operations come to.
pub trait Meaning {
    /// Why a term has no meaning.
    type Failure;

    fn operate(&mut self, operation: Operation, operands: &[Datum]) -> Result<Datum, Self::Failure>;

    fn truth(&mut self, datum: &Datum) -> Result<bool, Self::Failure>;

    /// Whether `datum` fits `pattern`. The pattern's new metavariables are bound on the way.
    fn matches(&mut self, pattern: &Term, datum: &Datum, bindings: &mut Bindings) -> Result<bool, Self::Failure> {
        match (pattern, datum) {
            (Term::Anything, _) => Ok(true),
            (Term::Meta(index, _), _) if bindings[*index].is_none() => {
                bindings[*index] = Some(datum.clone());
                Ok(true)
            }
            (Term::Exactly(wanted), _) => Ok(wanted.is_like(datum, Value::same)),
            (Term::Node(form, _), _) if datum.form() != Some(*form) => Ok(false),
            (Term::Node(_, parts), _) => {
                for (part, own) in parts.iter().zip(datum.parts()) {
                    if !self.matches(part, own, bindings)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (Term::Typed(both), _) => match datum.type_name() {
                Some(ty) => Ok(self.matches(&both[0], &ty, bindings)? && self.matches(&both[1], datum, bindings)?),
                None => Ok(false),
            },
            (Term::Push(parts), Datum::Environment(environment)) => {
                let Some((outer, block)) = environment.pop() else { return Ok(false) };
                Ok(self.matches(&parts[0], &Datum::Environment(outer), bindings)?
                    && self.matches(&parts[1], &Datum::Block(block), bindings)?)
            }
            _ => Ok(self.build(pattern, bindings)?.is_like(datum, is_equal)),
        }
    }

    /// Reading the file has made sure that each metavariable is known by now, and is of the right sort.
    fn build(&mut self, term: &Term, bindings: &Bindings) -> Result<Datum, Self::Failure> {
        match term {
            Term::Meta(index, _) => Ok(bindings[*index].clone().expect("it was given before")),
            Term::Value(datum) | Term::Exactly(datum) => Ok(datum.clone()),
            Term::Typed(both) => self.build(&both[1], bindings),
            // As in C--, the left side may decide.
            Term::Apply(operation @ (Operation::And | Operation::Or), sides) => {
                let left = self.holds(&sides[0], bindings)?;
                let is_decided = left == (*operation == Operation::Or);
                let result = if is_decided { left } else { self.holds(&sides[1], bindings)? };
                Ok(Datum::Value(Value::Bool(result)))
            }
            _ => {
                let mut parts = Vec::with_capacity(term.parts().len());
                for part in term.parts() {
                    parts.push(self.build(part, bindings)?);
                }
                match (term, parts.as_slice()) {
                    (Term::Node(form, _), _) => Ok(Datum::node(*form, parts)),
                    (Term::Apply(operation, _), _) => self.operate(*operation, &parts),
                    (_, [Datum::Environment(outer), Datum::Block(block)]) => {
                        Ok(Datum::Environment(outer.push(block.clone())))
                    }
                    _ => unreachable!("only a pattern can leave a part open"),
                }
            }
        }
    }

    fn holds(&mut self, test: &Term, bindings: &Bindings) -> Result<bool, Self::Failure> {
        let datum = self.build(test, bindings)?;
        self.truth(&datum)
    }
}
