//! Each operator, written once. The checker has made sure that the operands suit it.

use super::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    DivisionByZero,
    TooLarge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOp::Negate => "-",
            UnaryOp::Not => "!",
        }
    }

    pub fn apply(self, operand: Value) -> Value {
        match (self, operand) {
            (UnaryOp::Negate, Value::Int(n)) => Value::Int(n.negate()),
            (UnaryOp::Negate, Value::Double(x)) => Value::Double(-x),
            (UnaryOp::Not, Value::Bool(b)) => Value::Bool(!b),
            _ => unreachable!("the operand was checked"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// On integers, rounds toward zero.
    Div,
    /// The remainder of `Div`: it has the sign of the left side.
    Rem,
    /// Rounds toward minus infinity.
    FloorDiv,
    /// The remainder of `FloorDiv`: it has the sign of the right side.
    FloorMod,
    Less,
    LessEq,
    Greater,
    GreaterEq,
    Eq,
    NotEq,
}

use BinaryOp::*;

impl BinaryOp {
    /// The operator that C writes as `symbol`.
    pub fn named(symbol: &str) -> Option<BinaryOp> {
        [Add, Sub, Mul, Div, Rem, Less, LessEq, Greater, GreaterEq, Eq, NotEq]
            .into_iter()
            .find(|op| op.symbol() == symbol)
    }

    /// The same operator, but rounding down if it divides.
    pub fn flooring(self) -> BinaryOp {
        match self {
            Div => FloorDiv,
            Rem => FloorMod,
            other => other,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Add => "+",
            Sub => "-",
            Mul => "*",
            Div => "/",
            Rem => "%",
            FloorDiv => "div",
            FloorMod => "mod",
            Less => "<",
            LessEq => "<=",
            Greater => ">",
            GreaterEq => ">=",
            Eq => "==",
            NotEq => "!=",
        }
    }

    #[inline(always)]
    pub fn compares(self) -> bool {
        matches!(self, Less | LessEq | Greater | GreaterEq | Eq | NotEq)
    }

    #[inline(always)]
    pub fn divides(self) -> bool {
        matches!(self, Div | Rem | FloorDiv | FloorMod)
    }

    pub fn apply(self, left: Value, right: &Value) -> Result<Value, ArithmeticError> {
        if let Some(value) = self.on_words(&left, right) {
            return Ok(value);
        }
        match (left, right) {
            (Value::Int(a), Value::Int(b)) if self.compares() => Ok(Value::Bool(self.compare(&a, b))),
            (Value::Int(a), Value::Int(b)) => a.arithmetic(self, b).map(Value::Int),
            _ => unreachable!("the operands were checked"),
        }
    }

    /// The common case: operands and result each fit a machine word, and nothing goes wrong.
    #[inline(always)]
    pub fn on_words(self, left: &Value, right: &Value) -> Option<Value> {
        Some(match (left, right) {
            (Value::Int(a), Value::Int(b)) => {
                let (a, b) = (a.to_i64()?, b.to_i64()?);
                if self.compares() { Value::Bool(self.compare(a, b)) } else { Value::int(self.on_small(a, b)?) }
            }
            (Value::Double(a), Value::Double(b)) if self.compares() => Value::Bool(self.compare(a, b)),
            (Value::Double(a), Value::Double(b)) => Value::Double(self.on_doubles(*a, *b)),
            (Value::Bool(a), Value::Bool(b)) => Value::Bool(self.compare(a, b)),
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn compare<T: PartialOrd>(self, a: T, b: T) -> bool {
        match self {
            Less => a < b,
            LessEq => a <= b,
            Greater => a > b,
            GreaterEq => a >= b,
            Eq => a == b,
            _ => a != b,
        }
    }

    /// Arithmetic on small integers. There is no result if it overflows or divides by zero.
    #[inline(always)]
    pub fn on_small(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Add => a.checked_add(b),
            Sub => a.checked_sub(b),
            Mul => a.checked_mul(b),
            // With no sign in play the roundings agree, and 32-bit division is much the quicker.
            Div | FloorDiv if (a | b) >> 32 == 0 => (a as u32).checked_div(b as u32).map(i64::from),
            Rem | FloorMod if (a | b) >> 32 == 0 => (a as u32).checked_rem(b as u32).map(i64::from),
            Div => a.checked_div(b),
            Rem => a.checked_rem(b),
            FloorDiv | FloorMod => {
                let (quotient, rest) = (a.checked_div(b)?, a.checked_rem(b)?);
                let overshot = i64::from(rest != 0 && (rest < 0) != (b < 0));
                Some(if self == FloorDiv { quotient - overshot } else { rest + overshot * b })
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn on_doubles(self, a: f64, b: f64) -> f64 {
        match self {
            Add => a + b,
            Sub => a - b,
            Mul => a * b,
            _ => a / b,
        }
    }
}
