//! Values, their types, and the operators on them. Both engines compute with these alone.

mod int;
mod operators;

use std::fmt;

pub use int::Int;
pub use operators::{ArithmeticError, BinaryOp, UnaryOp};

/// The type of a variable, an expression or a function's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// An integer of any size.
    Int,
    /// An IEEE 754 double.
    Double,
    /// `true` or `false`.
    Bool,
    /// The result of a function that gives none.
    Void,
}

impl Type {
    pub(crate) const ALL: [Type; 4] = [Type::Int, Type::Double, Type::Bool, Type::Void];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Type::Int => "int",
            Type::Double => "double",
            Type::Bool => "bool",
            Type::Void => "void",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Type> {
        [Type::Int, Type::Double, Type::Bool, Type::Void].into_iter().find(|ty| ty.name() == name)
    }

    pub(crate) fn is_number(self) -> bool {
        matches!(self, Type::Int | Type::Double)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What an expression evaluates to. It displays as a program would print it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An integer of any size.
    Int(Int),
    /// An IEEE 754 double.
    Double(f64),
    /// `true` or `false`.
    Bool(bool),
    /// The result of a `void` function.
    Void,
}

impl Value {
    /// The type of this value.
    pub fn ty(&self) -> Type {
        match self {
            Value::Int(_) => Type::Int,
            Value::Double(_) => Type::Double,
            Value::Bool(_) => Type::Bool,
            Value::Void => Type::Void,
        }
    }

    #[inline]
    pub(crate) fn int(n: i64) -> Value {
        Value::Int(n.into())
    }

    #[inline]
    pub(crate) fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    /// What `++` adds to a variable of type `ty`.
    #[inline]
    pub(crate) fn one(ty: Type) -> Value {
        if ty == Type::Double { Value::Double(1.0) } else { Value::int(1) }
    }

    /// The conversions: C--'s from `int` to `double`, and xy's between integers and truth.
    #[inline]
    pub(crate) fn convert(self, to: Type) -> Value {
        match (self, to) {
            (Value::Int(n), Type::Double) => Value::Double(n.to_f64()),
            (Value::Int(n), Type::Bool) => Value::Bool(n.to_i64() != Some(0)),
            (Value::Bool(b), Type::Int) => Value::int(b.into()),
            (value, _) => value,
        }
    }

    /// Whether the two would print alike. Unlike `==`, NaN is itself and `-0.0` is not `0.0`.
    pub(crate) fn same(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Double(a), Value::Double(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            _ => self == other,
        }
    }

    /// Whether it is an integer that does not fit a machine word.
    pub(crate) fn is_long(&self) -> bool {
        matches!(self, Value::Int(n) if n.to_i64().is_none())
    }

    /// The size of an integer; other values count as none.
    #[inline]
    pub(crate) fn bits(&self) -> usize {
        if let Value::Int(n) = self { n.bits() } else { 0 }
    }

    /// The value as text, shortened if it is an integer of more than `digits` digits.
    pub(crate) fn brief(&self, digits: usize) -> String {
        match self {
            Value::Int(n) => n.brief(digits),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(n) => write!(f, "{n}"),
            Value::Double(x) => write!(f, "{x:?}"),
            Value::Bool(b) => write!(f, "{b}"),
            Value::Void => f.write_str("void"),
        }
    }
}
