//! The two things that are done with a term: it is built from what is known, or matched against what has come.

use std::rc::Rc;

use super::Prover;
use super::proof::{Miss, Stop};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::rulebook::datum::{Datum, Place, stands_for, text_of};
use crate::rulebook::rule::{Operation, Term};
use crate::value::{BinaryOp, Type, UnaryOp, Value};

/// What the metavariables of one use of a rule stand for.
pub type Bindings = [Option<Datum>];

/// Whether a piece of program has the shape of `pattern`, whatever else its metavariables stand for.
pub fn has_shape(pattern: &Term, datum: &Datum) -> bool {
    match pattern {
        Term::Exactly(wanted) => wanted.is_like(datum, Value::same),
        Term::Node(form, parts) => {
            datum.form() == Some(*form) && parts.iter().zip(datum.parts()).all(|(part, own)| has_shape(part, own))
        }
        _ => true,
    }
}

impl<'r> Prover<'r, '_, '_> {
    /// Whether `datum` fits `pattern`. The pattern's new metavariables are bound on the way.
    pub(super) fn matches(
        &mut self,
        pattern: &Term,
        datum: &Datum,
        bindings: &mut Bindings,
        place: &Place,
    ) -> Result<bool, Miss<'r>> {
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
                    if !self.matches(part, own, bindings, place)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (Term::Push(parts), Datum::Environment(environment)) => {
                let Some((outer, block)) = environment.pop() else { return Ok(false) };
                Ok(self.matches(&parts[0], &Datum::Environment(outer), bindings, place)?
                    && self.matches(&parts[1], &Datum::Block(block), bindings, place)?)
            }
            _ => Ok(self.build(pattern, bindings, place)?.is_like(datum, is_equal)),
        }
    }

    /// Reading the file has made sure that each metavariable is known by now, and is of the right sort.
    pub(super) fn build(&mut self, term: &Term, bindings: &Bindings, place: &Place) -> Result<Datum, Miss<'r>> {
        match term {
            Term::Meta(index, _) => Ok(bindings[*index].clone().expect("it was given before")),
            Term::Value(datum) | Term::Exactly(datum) => Ok(datum.clone()),
            // As in C--, the left side may decide.
            Term::Apply(operation @ (Operation::And | Operation::Or), sides) => {
                let left = truth(&self.build(&sides[0], bindings, place)?)?;
                let is_decided = left == (*operation == Operation::Or);
                let result = if is_decided { left } else { truth(&self.build(&sides[1], bindings, place)?)? };
                Ok(Datum::Value(Value::Bool(result)))
            }
            _ => {
                let mut parts = Vec::with_capacity(term.parts().len());
                for part in term.parts() {
                    parts.push(self.build(part, bindings, place)?);
                }
                match (term, parts.as_slice()) {
                    (Term::Node(form, _), _) => Ok(Datum::node(*form, parts)),
                    (Term::Apply(operation, _), _) => self.operate(*operation, &parts, place),
                    (_, [Datum::Environment(outer), Datum::Block(block)]) => {
                        Ok(Datum::Environment(outer.push(block.clone())))
                    }
                    _ => unreachable!("only a pattern can leave a part open"),
                }
            }
        }
    }

    fn operate(&mut self, operation: Operation, operands: &[Datum], place: &Place) -> Result<Datum, Miss<'r>> {
        use Datum::{Block, Environment, Name, Operator};
        let lacks =
            |environment: &Datum, name| Miss::Undefined(format!("there is no `{name}` in {}", environment.text(60)));
        Ok(match (operation, operands) {
            (Operation::LookUp, [whole @ Environment(environment), Name(name)]) => match environment.get(name) {
                Some(Value::Void) => return Err(error(format!("uninitialized variable {name}"), place)),
                Some(value) => Datum::Value(value.clone()),
                None => return Err(lacks(whole, name)),
            },
            (Operation::Update, [whole @ Environment(environment), Name(name), Datum::Value(value)]) => {
                Environment(environment.update(name, value).ok_or_else(|| lacks(whole, name))?)
            }
            (Operation::Extend, [Environment(environment), Name(name), Datum::Value(value)]) => {
                let no_block = || Miss::Undefined(format!("there is no block to put `{name}` in"));
                Environment(environment.extend(name, value).ok_or_else(no_block)?)
            }
            (Operation::Extend, [Block(block), Name(name), Datum::Value(value)]) => Block(block.with(name, value)),
            (Operation::Parameters, [names, values]) if names.items().count() != values.items().count() => {
                return Err(Miss::Undefined(format!(
                    "({}) and ({}) differ in length",
                    names.text(40),
                    values.text(40)
                )));
            }
            (Operation::Parameters, [names, values]) => {
                let binding = |pair: (&Datum, &Datum)| match pair {
                    (Name(name), Datum::Value(value)) => Some((Rc::clone(name), value.clone())),
                    _ => None,
                };
                Block(names.items().zip(values.items()).filter_map(binding).collect())
            }
            (Operation::Definition, [Name(name)]) => self.definition(name, place)?,
            (Operation::Same, [a, b]) => Datum::Value(Value::Bool(a.is_like(b, is_equal))),
            (Operation::Unary(UnaryOp::Not), [operand]) => Datum::Value(Value::Bool(!truth(operand)?)),
            (Operation::Unary(op), [Datum::Value(value)]) => Datum::Value(op.apply(number(value)?)),
            (Operation::Double, [Datum::Value(value)]) => Datum::Value(number(value)?.convert(Type::Double)),
            (Operation::Binary, [Datum::Value(a), Operator(op), Datum::Value(b)]) => {
                Datum::Value(self.arithmetic(*op, a, b, place)?)
            }
            _ => unreachable!("the sorts were checked"),
        })
    }

    /// C--'s operators. A rule's own arithmetic, as in `γ(x) + 1`, has no checker to put its conversions in.
    fn arithmetic(&mut self, op: BinaryOp, a: &Value, b: &Value, place: &Place) -> Result<Value, Miss<'r>> {
        if op.is_equality() && (*a == Value::Void || *b == Value::Void) {
            return Ok(Value::Bool((a == b) == (op == BinaryOp::Eq)));
        }
        let (mut a, mut b) = (number(a)?, number(b)?);
        if a.ty() != b.ty() {
            (a, b) = (a.convert(Type::Double), b.convert(Type::Double));
        }
        if op == BinaryOp::Rem && a.ty() == Type::Double {
            return Err(Miss::Undefined("`%` takes two `int`s".into()));
        }
        self.runtime.apply(op, a, &b, place.span).map_err(|fault| Miss::Stop(Stop::of_fault(fault, place)))
    }
}

pub(super) fn error<'r>(message: String, place: &Place) -> Miss<'r> {
    Miss::Stop(Stop::Error(Diagnostic::new(ErrorKind::Interpreter, message).at(&place.listing.source, place.span)))
}

/// Whether a value that has come is one that a rule asks for.
fn is_equal(a: &Value, b: &Value) -> bool {
    let is_mixed = a.ty().is_number() && b.ty().is_number() && a.ty() != b.ty();
    stands_for(a, b) || (is_mixed && a.clone().convert(Type::Double) == b.clone().convert(Type::Double))
}

fn number<'r>(value: &Value) -> Result<Value, Miss<'r>> {
    match value {
        Value::Void => Err(Miss::Undefined("`null` is no number".into())),
        Value::Bool(_) => Ok(value.clone().convert(Type::Int)),
        _ => Ok(value.clone()),
    }
}

pub(super) fn truth<'r>(datum: &Datum) -> Result<bool, Miss<'r>> {
    let Datum::Value(value) = datum else { unreachable!("the sorts were checked") };
    let found = [true, false].into_iter().find(|&truth| stands_for(value, &Value::Bool(truth)));
    found.ok_or_else(|| Miss::Undefined(format!("`{}` is neither true nor false", text_of(value))))
}
