//! Values that fit a register.

use super::{BinaryOp, Value};

/// A small integer, or a double.
pub trait Plain: Copy + PartialOrd {
    fn of(value: &Value) -> Option<Self>;

    fn value(self) -> Value;

    /// `a op b` for an operator that does not compare, unless it overflows or divides by zero.
    fn arithmetic(op: BinaryOp, a: Self, b: Self) -> Option<Self>;

    /// `a op b`, unless it overflows or divides by zero.
    #[inline(always)]
    fn apply(op: BinaryOp, a: Self, b: Self) -> Option<Value> {
        if op.compares() { Some(Value::Bool(op.compare(a, b))) } else { Self::arithmetic(op, a, b).map(Self::value) }
    }
}

impl Plain for i64 {
    #[inline(always)]
    fn of(value: &Value) -> Option<i64> {
        if let Value::Int(n) = value { n.to_i64() } else { None }
    }

    #[inline(always)]
    fn value(self) -> Value {
        Value::int(self)
    }

    #[inline(always)]
    fn arithmetic(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
        op.on_small(a, b)
    }
}

impl Plain for f64 {
    #[inline(always)]
    fn of(value: &Value) -> Option<f64> {
        if let Value::Double(x) = value { Some(*x) } else { None }
    }

    #[inline(always)]
    fn value(self) -> Value {
        Value::Double(self)
    }

    #[inline(always)]
    fn arithmetic(op: BinaryOp, a: f64, b: f64) -> Option<f64> {
        Some(op.on_doubles(a, b))
    }
}
