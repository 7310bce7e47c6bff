//! The two things that are done with a term: it is built from what is known, or matched against what has come.

use super::datum::Datum;
use super::rule::{Operation, Term};
use super::values::is_equal;
use crate::value::Value;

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
