//! What the operations in a typing rule come to.

use super::program::Typable;
use crate::rulebook::datum::Datum;
use crate::rulebook::environment::Held;
use crate::rulebook::terms::{Meaning, Operation};
use crate::value::{Type, Value};

pub struct Operations<'p>(pub &'p Typable);

pub fn type_of(datum: &Datum) -> Type {
    let Datum::Name(name) = datum else { unreachable!("the sorts were checked") };
    Type::named(name).expect("the sorts were checked")
}

impl Meaning for Operations<'_> {
    /// The reason that a term means nothing.
    type Failure = String;

    fn truth(&mut self, datum: &Datum) -> Result<bool, String> {
        Ok(matches!(datum, Datum::Value(Value::Bool(true))))
    }

    fn operate(&mut self, operation: Operation, operands: &[Datum]) -> Result<Datum, String> {
        use Datum::{Block, Environment, Name};
        let truth = |truth| Datum::Value(Value::Bool(truth));
        let lacks = |context: &Datum, name| format!("there is no `{name}` in {}", context.text(60));
        let converts = |from, to| self.0.converts(type_of(from), type_of(to));
        Ok(match (operation, operands) {
            (Operation::LookUp, [whole @ Environment(context), Name(name)]) => match context.get(name) {
                Some(Held::Type(ty)) => Datum::name(ty.name()),
                _ => return Err(lacks(whole, name)),
            },
            (Operation::Has, [Environment(context), Name(name)]) => truth(context.get(name).is_some()),
            (Operation::Update, [whole @ Environment(context), Name(name), ty]) => {
                Environment(context.update(name, &Held::Type(type_of(ty))).ok_or_else(|| lacks(whole, name))?)
            }
            (Operation::Extend, [Environment(context), Name(name), ty]) => {
                let no_block = || format!("there is no block to put `{name}` in");
                Environment(context.extend(name, &Held::Type(type_of(ty))).ok_or_else(no_block)?)
            }
            (Operation::Extend, [Block(block), Name(name), ty]) => Block(block.with(name, &Held::Type(type_of(ty)))),
            (Operation::Definition, [Name(name)]) => {
                self.0.signature(name).ok_or_else(|| format!("there is no function `{name}`"))?
            }
            (Operation::Same, [a, b]) => truth(a.is_like(b, Value::same)),
            (Operation::Unary(_), [operand]) => truth(!self.truth(operand)?),
            (Operation::Converts, [from, to]) => truth(converts(from, to)),
            (Operation::Greater, [a, b]) if converts(a, b) => b.clone(),
            (Operation::Greater, [a, b]) if converts(b, a) => a.clone(),
            (Operation::Greater, [a, b]) => {
                return Err(format!("neither of {} and {} converts to the other", a.text(10), b.text(10)));
            }
            _ => unreachable!("the sorts were checked"),
        })
    }
}
