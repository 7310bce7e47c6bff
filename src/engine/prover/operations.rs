//! What the operations in a rule come to when a program runs.

use std::rc::Rc;

use super::proof::{Miss, Stop};
use super::surroundings::Surroundings;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::environment::Held;
use crate::rulebook::form;
use crate::rulebook::terms::{Meaning, Operation};
use crate::rulebook::values::{is_equal, stands_for, text_of};
use crate::value::{BinaryOp, Type, UnaryOp, Value};

pub struct Operations<'o, 'r, 'p, 'h> {
    pub around: &'o mut Surroundings<'r, 'p, 'h>,
    /// Where the program's own errors are said to be.
    pub place: &'o Place,
}

impl<'r> Meaning for Operations<'_, 'r, '_, '_> {
    type Failure = Miss<'r>;

    fn truth(&mut self, datum: &Datum) -> Result<bool, Miss<'r>> {
        let Datum::Value(value) = datum else { unreachable!("the sorts were checked") };
        let found = [true, false].into_iter().find(|&truth| stands_for(value, &Value::Bool(truth)));
        found.ok_or_else(|| Miss::Undefined(format!("`{}` is neither true nor false", text_of(value))))
    }

    fn operate(&mut self, operation: Operation, operands: &[Datum]) -> Result<Datum, Miss<'r>> {
        use Datum::{Block, Environment, Name, Operator};
        let lacks =
            |environment: &Datum, name| Miss::Undefined(format!("there is no `{name}` in {}", environment.text(60)));
        Ok(match (operation, operands) {
            (Operation::LookUp, [whole @ Environment(environment), Name(name)]) => {
                match environment.get(name).map(Held::value) {
                    Some(Value::Void) => return Err(self.error(format!("uninitialized variable {name}"))),
                    Some(value) => Datum::Value(value.clone()),
                    None => return Err(lacks(whole, name)),
                }
            }
            (Operation::Update, [whole @ Environment(environment), Name(name), Datum::Value(value)]) => {
                Environment(environment.update(name, &Held::Value(value.clone())).ok_or_else(|| lacks(whole, name))?)
            }
            (Operation::Extend, [Environment(environment), Name(name), Datum::Value(value)]) => {
                let no_block = || Miss::Undefined(format!("there is no block to put `{name}` in"));
                Environment(environment.extend(name, &Held::Value(value.clone())).ok_or_else(no_block)?)
            }
            (Operation::Extend, [Block(block), Name(name), Datum::Value(value)]) => {
                Block(block.with(name, &Held::Value(value.clone())))
            }
            (Operation::Parameters, [names, values]) if names.items().count() != values.items().count() => {
                return Err(Miss::Undefined(format!(
                    "({}) and ({}) differ in length",
                    names.text(40),
                    values.text(40)
                )));
            }
            (Operation::Parameters, [names, values]) => {
                let binding = |pair: (&Datum, &Datum)| match pair {
                    (Name(name), Datum::Value(value)) => Some((Rc::clone(name), Held::Value(value.clone()))),
                    _ => None,
                };
                Block(names.items().zip(values.items()).filter_map(binding).collect())
            }
            (Operation::Definition, [Name(name)]) => {
                self.around.definition(name).ok_or_else(|| self.error(format!("`{name}` has no definition")))?
            }
            (Operation::Ending, [result, _]) if result.form() == Some(form::RETURNS) => result.clone(),
            (Operation::Ending, [_, environment]) => Datum::node(form::FINISHES, vec![environment.clone()]),
            (Operation::Same, [a, b]) => Datum::Value(Value::Bool(a.is_like(b, is_equal))),
            (Operation::Unary(UnaryOp::Not), [operand]) => Datum::Value(Value::Bool(!self.truth(operand)?)),
            (Operation::Unary(op), [Datum::Value(value)]) => Datum::Value(op.apply(number(value)?)),
            (Operation::Double, [Datum::Value(value)]) => Datum::Value(number(value)?.convert(Type::Double)),
            (Operation::Binary, [Datum::Value(a), Operator(op), Datum::Value(b)]) => {
                Datum::Value(self.arithmetic(*op, a, b)?)
            }
            _ => unreachable!("the sorts were checked"),
        })
    }
}

impl<'r> Operations<'_, 'r, '_, '_> {
    fn error(&self, message: String) -> Miss<'r> {
        let Place { listing, span, .. } = self.place;
        Miss::Stop(Stop::Error(Diagnostic::new(ErrorKind::Interpreter, message).at(&listing.source, *span)))
    }

    /// C--'s operators. A rule's own arithmetic, as in `γ(x) + 1`, has no checker to put its conversions in.
    fn arithmetic(&mut self, op: BinaryOp, a: &Value, b: &Value) -> Result<Value, Miss<'r>> {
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
        // Arithmetic on long numbers is most of the work of a rule that makes them grow.
        self.around.work += (a.bits() + b.bits()) as u64 / 32;
        let result = self.around.runtime.apply(op, a, &b, self.place.span);
        result.map_err(|fault| Miss::Stop(Stop::of_fault(fault, self.place)))
    }
}

fn number<'r>(value: &Value) -> Result<Value, Miss<'r>> {
    match value {
        Value::Void => Err(Miss::Undefined("`null` is no number".into())),
        Value::Bool(_) => Ok(value.clone().convert(Type::Int)),
        _ => Ok(value.clone()),
    }
}
