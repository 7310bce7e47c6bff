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

    pub fn is_equality(self) -> bool {
        matches!(self, Eq | NotEq)
    }

    #[inline(always)]
    pub fn divides(self) -> bool {
        matches!(self, Div | Rem | FloorDiv | FloorMod)
    }

    /// `left op right`, for any operands.
    #[inline]
    pub fn apply(self, left: Value, right: &Value) -> Result<Value, ArithmeticError> {
        match (left, right) {
            (Value::Int(a), Value::Int(b)) if self.compares() => Ok(Value::Bool(self.compare(&a, b))),
            (Value::Int(a), Value::Int(b)) => a.arithmetic(self, b).map(Value::Int),
            (Value::Double(a), Value::Double(b)) if self.compares() => Ok(Value::Bool(self.compare(a, *b))),
            (Value::Double(a), Value::Double(b)) => Ok(Value::Double(self.on_doubles(a, *b))),
            (Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(self.compare(a, *b))),
            _ => unreachable!("the operands were checked"),
        }
    }

    /// A comparison is the set of orderings that satisfy it. Looking that up needs no branch.
    #[inline(always)]
    pub fn compare<T: PartialOrd>(self, a: T, b: T) -> bool {
        // The bits stand for greater, equal, less and, lowest, for the unordered NaN.
        let satisfying: u8 = match self {
            Less => 0b0010,
            LessEq => 0b0110,
            Greater => 0b1000,
            GreaterEq => 0b1100,
            Eq => 0b0100,
            _ => 0b1011,
        };
        let ordering = u8::from(a < b) + 2 * u8::from(a == b) + 3 * u8::from(a > b);
        satisfying >> ordering & 1 == 1
    }

    /// Arithmetic on small integers. There is no result if it overflows or divides by zero.
    #[inline(always)]
    pub fn on_small(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Add => a.checked_add(b),
            Sub => a.checked_sub(b),
            Mul => a.checked_mul(b),
            _ => self.divide_small(a, b),
        }
    }

    /// [`on_small`](Self::on_small) for the four operators that divide.
    #[inline(always)]
    pub fn divide_small(self, a: i64, b: i64) -> Option<i64> {
        // With no sign in play the roundings agree, and 32-bit division is the quicker.
        let (quotient, rest) = if (a | b) >> 32 == 0 {
            ((a as u32).checked_div(b as u32)?.into(), (a as u32 % b as u32).into())
        } else {
            let (quotient, rest) = (a.checked_div(b)?, a.checked_rem(b)?);
            let overshot = i64::from(matches!(self, FloorDiv | FloorMod) && rest != 0 && (rest < 0) != (b < 0));
            (quotient - overshot, rest + overshot * b)
        };
        Some(if self.wants_remainder() { rest } else { quotient })
    }

    #[inline(always)]
    pub fn wants_remainder(self) -> bool {
        matches!(self, Rem | FloorMod)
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
