//! The typing rules that a program can break, for those who need more than a message.

use crate::value::{BinaryOp, Type};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    UndeclaredVariable,
    DeclaredTwice,
    VoidVariable,
    UndefinedFunction,
    DefinedTwice,
    ArgumentCount,
    /// A value of the type `found` stands where another is `wanted`.
    Value {
        place: Place,
        wanted: Type,
        found: Type,
    },
    Operands(BinaryOp, Type, Type),
    /// `++`, `--` or prefix `-` on something other than a number.
    NotANumber,
    /// Something other than a variable is given a value.
    NotAVariable,
    /// A `return` is where there is no function, or a function lacks the one that SIMP wants at its end.
    ReturnPlace,
    Main,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Initialiser,
    Assignment,
    Argument,
    Result,
    Condition,
    /// An operand of and, or, or not.
    Logic,
    /// Anywhere in SIMP, which only tells numbers from conditions.
    Form,
}
