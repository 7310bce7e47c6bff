//! Specialisation: [simple](Expr::is_simple) expressions, on small values.
//!
//! A quick expression needs only to look at the frame, and gives up on anything unusual: a big or missing
//! value, overflow, division by zero. Having changed nothing, it can then be done again by the combinators.
//!
//! Indirect calls are the cost to beat. So each shape of expression is a type, and a [`User`] is handed that
//! type rather than a box: `n % 2 == 0` becomes straight code inside the `if` that tests it.

use super::code::Tiny;
use super::compile::Layout;
use super::machine::{Frame, Word, is_plain, plain, to_double};
use crate::check::tree::{Expr, ExprKind};
use crate::value::{BinaryOp, Type, UnaryOp};

/// Gives an `Option<i64>` or an `Option<bool>`, or an `f64` for which NaN is giving up.
pub trait Quick<T>: Fn(&Frame) -> T + 'static {}

impl<T, F: Fn(&Frame) -> T + 'static> Quick<T> for F {}

/// Builds something out of a quick expression of whatever shape.
pub trait User<T> {
    type Built;
    fn build(self, quick: impl Quick<T>) -> Self::Built;
}

type Boxed<T> = Box<dyn Fn(&Frame) -> T>;

struct InBox;

impl<T> User<T> for InBox {
    type Built = Boxed<T>;

    fn build(self, quick: impl Quick<T>) -> Boxed<T> {
        Box::new(quick)
    }
}

/// Evaluates `$body` with `$op` fixed, once for each operator listed.
macro_rules! with_operator {
    ($op:ident in [$($name:ident)*] => $body:expr, else $other:expr) => {
        match $op {
            $(BinaryOp::$name => {
                let $op = || BinaryOp::$name;
                $body
            })*
            _ => $other,
        }
    };
}
pub(super) use with_operator;

/// Evaluates `$body` with `$name` as the first of the listed shapes that matches, or else as `$other`.
macro_rules! with_shape {
    ($name:ident = [$($shape:expr),*] else $other:expr => $body:expr) => {
        $(if let Some($name) = $shape { $body } else)* {
            let $name = $other;
            $body
        }
    };
}

/// Compiles quick expressions for one frame.
#[derive(Clone, Copy)]
pub struct Quicken(pub Layout);

fn literal(expr: &Expr) -> Option<Word> {
    match &expr.kind {
        ExprKind::Lit(value) => plain(value),
        ExprKind::Coerce(inner) if let ExprKind::Lit(value) = &inner.kind => plain(&value.clone().convert(expr.ty)),
        _ => None,
    }
}

fn operands(expr: &Expr) -> Option<(BinaryOp, &Expr, &Expr)> {
    if let ExprKind::Binary(op, left, right) = &expr.kind { Some((*op, left, right)) } else { None }
}

fn int_constant(expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
    literal(expr).map(|n| move |_: &Frame| Some(n))
}

fn double_constant(expr: &Expr) -> Option<impl Quick<f64> + use<>> {
    literal(expr).map(to_double).map(|x| move |_: &Frame| x)
}

/// Integers.
impl Quicken {
    fn slot(self, expr: &Expr) -> Option<usize> {
        if let ExprKind::Var(slot) = expr.kind { Some(self.0.index(slot)) } else { None }
    }

    fn int_variable(self, expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
        self.slot(expr).map(|slot| move |frame: &Frame| frame.get(slot).copied().filter(|&word| is_plain(word)))
    }

    /// `expr`, or its assignment to the slot `into`, if it is that small.
    pub fn tiny(self, expr: &Expr, into: Option<usize>) -> Option<Tiny> {
        let (variable, plus) = match operands(expr).filter(|_| expr.ty == Type::Int) {
            Some((BinaryOp::Add, left, right)) => (Some(self.slot(left)?), literal(right)?),
            Some((BinaryOp::Sub, left, right)) => (Some(self.slot(left)?), -literal(right)?),
            _ => (self.slot(expr), self.slot(expr).map(|_| 0).or(literal(expr))?),
        };
        Some(Tiny { variable, plus, into })
    }

    /// `a * b`.
    fn int_product(self, expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
        let (_, left, right) = operands(expr).filter(|parts| parts.0 == BinaryOp::Mul)?;
        let (a, b) = self.int_variable(left).zip(self.int_variable(right))?;
        Some(move |frame: &Frame| a(frame)?.checked_mul(b(frame)?))
    }

    /// `3 * n` or `n * 3`.
    fn multiple(self, expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
        let (_, left, right) = operands(expr).filter(|parts| parts.0 == BinaryOp::Mul)?;
        let (variable, factor) =
            self.int_variable(left).zip(literal(right)).or(self.int_variable(right).zip(literal(left)))?;
        Some(move |frame: &Frame| variable(frame)?.checked_mul(factor))
    }

    fn boxed_int(self, expr: &Expr) -> Boxed<Option<i64>> {
        self.int(expr, InBox)
    }

    pub fn int<U: User<Option<i64>>>(self, expr: &Expr, user: U) -> U::Built {
        match &expr.kind {
            ExprKind::Binary(op, left, right) if let Some(divisor) = Divisor::new(*op, right) => {
                with_shape!(a = [self.int_variable(left)] else self.boxed_int(left) => divisor.divide(a, user))
            }
            &ExprKind::Binary(op, ref left, ref right) => with_operator!(op in [Add Sub Mul] => {
                with_shape!(a = [self.int_variable(left), int_constant(left), self.multiple(left), self.int_product(left)] else self.boxed_int(left) => {
                    with_shape!(b = [self.int_variable(right), int_constant(right), self.int_product(right)] else self.boxed_int(right) => {
                        user.build(move |frame| op().on_small(a(frame)?, b(frame)?))
                    })
                })
            }, else with_shape!(a = [self.int_variable(left)] else self.boxed_int(left) => {
                with_shape!(b = [self.int_variable(right)] else self.boxed_int(right) => {
                    user.build(move |frame| op.divide_small(a(frame)?, b(frame)?))
                })
            })),
            ExprKind::Unary(_, operand) => {
                let operand = self.boxed_int(operand);
                user.build(move |frame| operand(frame)?.checked_neg())
            }
            // What is left is a leaf, or a `bool` as 0 or 1.
            _ => with_shape!(a = [self.int_variable(expr), int_constant(expr)] else self.bit(expr) => user.build(a)),
        }
    }

    fn bit(self, expr: &Expr) -> impl Quick<Option<i64>> + use<> {
        let test = self.boxed_test(if let ExprKind::Coerce(test) = &expr.kind { test } else { expr });
        move |frame: &Frame| test(frame).map(i64::from)
    }
}

/// Division by a constant of 2 or more, done by shifting or multiplying, which is several times as fast.
#[derive(Clone, Copy)]
struct Divisor {
    op: BinaryOp,
    by: i64,
    /// For `0 <= a < 2^63`, `a / by` is `a * reciprocal >> (64 + shift)` (Granlund and Montgomery, 1994).
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    fn new(op: BinaryOp, right: &Expr) -> Option<Divisor> {
        let by = literal(right).filter(|&by| op.divides() && by >= 2)?;
        let shift = (by - 1).ilog2();
        Some(Divisor { op, by, reciprocal: ((1u128 << (64 + shift)) / by as u128 + 1) as u64, shift })
    }

    fn is_power_of_two(self) -> bool {
        self.by.count_ones() == 1
    }

    #[inline(always)]
    fn quotient(self, a: i64) -> i64 {
        (((a as u64 as u128 * self.reciprocal as u128) >> 64) as u64 >> self.shift) as i64
    }

    /// `fast` where the roundings agree, which is for a dividend that is not negative.
    fn with(self, dividend: impl Quick<Option<i64>>, fast: impl Fn(i64) -> i64 + 'static) -> impl Quick<Option<i64>> {
        move |frame: &Frame| match dividend(frame)? {
            a @ 0.. => Some(fast(a)),
            a => self.op.divide_small(a, self.by),
        }
    }

    fn divide<U: User<Option<i64>>>(self, dividend: impl Quick<Option<i64>>, user: U) -> U::Built {
        match (self.op.wants_remainder(), self.is_power_of_two()) {
            (true, true) => user.build(self.with(dividend, move |a| a & (self.by - 1))),
            (true, false) => user.build(self.with(dividend, move |a| a - self.quotient(a) * self.by)),
            (false, true) => user.build(self.with(dividend, move |a| a >> (self.shift + 1))),
            (false, false) => user.build(self.with(dividend, move |a| self.quotient(a))),
        }
    }
}

/// Doubles. They need no checks on the way: a variable without a value is a NaN, which spreads.
impl Quicken {
    fn double_variable(self, expr: &Expr) -> Option<impl Quick<f64> + use<>> {
        self.slot(expr).map(|slot| move |frame: &Frame| frame.get(slot).map_or(f64::NAN, |&word| to_double(word)))
    }

    /// `x * y`.
    fn product(self, expr: &Expr) -> Option<impl Quick<f64> + use<>> {
        let (_, left, right) = operands(expr).filter(|parts| parts.0 == BinaryOp::Mul)?;
        let (a, b) = self.double_variable(left).zip(self.double_variable(right))?;
        Some(move |frame: &Frame| a(frame) * b(frame))
    }

    /// `2.0 * x`.
    fn scaled(self, expr: &Expr) -> Option<impl Quick<f64> + use<>> {
        let (_, left, right) = operands(expr).filter(|parts| parts.0 == BinaryOp::Mul)?;
        let (a, b) = double_constant(left).zip(self.double_variable(right))?;
        Some(move |frame: &Frame| a(frame) * b(frame))
    }

    /// An `int` variable, converted.
    fn converted(self, expr: &Expr) -> Option<impl Quick<f64> + use<>> {
        let ExprKind::Coerce(int) = &expr.kind else { return None };
        self.int_variable(int).map(|a| move |frame: &Frame| a(frame).map_or(f64::NAN, |n| n as f64))
    }

    fn boxed_double(self, expr: &Expr) -> Boxed<f64> {
        self.double(expr, InBox)
    }

    pub fn double<U: User<f64>>(self, expr: &Expr, user: U) -> U::Built {
        match &expr.kind {
            &ExprKind::Binary(op, ref left, ref right) => with_operator!(op in [Add Sub Mul Div] => {
                with_shape!(a = [self.double_variable(left), double_constant(left), self.product(left), self.scaled(left), self.converted(left)] else self.boxed_double(left) => {
                    with_shape!(b = [self.double_variable(right), double_constant(right), self.product(right), self.converted(right)] else self.boxed_double(right) => {
                        user.build(move |frame| op().on_doubles(a(frame), b(frame)))
                    })
                })
            }, else unreachable!("doubles have four operators")),
            ExprKind::Unary(_, operand) => {
                let operand = self.boxed_double(operand);
                user.build(move |frame| -operand(frame))
            }
            ExprKind::Coerce(int) => {
                let int = self.boxed_int(int);
                user.build(move |frame| int(frame).map_or(f64::NAN, |n| n as f64))
            }
            _ => {
                with_shape!(a = [self.double_variable(expr)] else double_constant(expr).expect("a leaf") => user.build(a))
            }
        }
    }
}

/// The integers that compare with a constant in some way: those from `low`, for `more` more, wrapping round.
#[derive(Clone, Copy)]
struct Interval {
    low: i64,
    more: u64,
}

impl Interval {
    fn new(op: BinaryOp, n: i64) -> Option<Interval> {
        let (low, high) = match op {
            BinaryOp::Less => (i64::MIN, n.checked_sub(1)?),
            BinaryOp::LessEq => (i64::MIN, n),
            BinaryOp::Greater => (n.checked_add(1)?, i64::MAX),
            BinaryOp::GreaterEq => (n, i64::MAX),
            BinaryOp::Eq => (n, n),
            _ => (n.wrapping_add(1), n.wrapping_sub(1)),
        };
        Some(Interval { low, more: high.wrapping_sub(low) as u64 })
    }
}

/// Hands its user the test of whether an integer is in the interval.
struct Within<U>(Interval, U);

impl<U: User<Option<bool>>> User<Option<i64>> for Within<U> {
    type Built = U::Built;

    fn build(self, quick: impl Quick<Option<i64>>) -> U::Built {
        let Within(Interval { low, more }, user) = self;
        user.build(move |frame| Some(quick(frame)?.wrapping_sub(low) as u64 <= more))
    }
}

/// Conditions.
impl Quicken {
    fn boxed_test(self, expr: &Expr) -> Boxed<Option<bool>> {
        self.test(expr, InBox)
    }

    pub fn test<U: User<Option<bool>>>(self, expr: &Expr, user: U) -> U::Built {
        match &expr.kind {
            ExprKind::Binary(op, left, right) if left.ty == Type::Double => {
                self.compare_doubles(*op, left, right, user)
            }
            ExprKind::Binary(op, left, right) if left.ty == Type::Bool => {
                let (op, a, b) = (*op, self.boxed_test(left), self.boxed_test(right));
                user.build(move |frame| Some(op.compare(a(frame)?, b(frame)?)))
            }
            ExprKind::Binary(op, left, right) => match literal(right).and_then(|n| Interval::new(*op, n)) {
                Some(interval) => self.compared_int(left, Within(interval, user)),
                None => self.compare_ints(*op, left, right, user),
            },
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let (decisive, a, b) =
                    (matches!(expr.kind, ExprKind::Or(..)), self.boxed_test(left), self.boxed_test(right));
                user.build(move |frame| if a(frame)? == decisive { Some(decisive) } else { b(frame) })
            }
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let operand = self.boxed_test(operand);
                user.build(move |frame| Some(!operand(frame)?))
            }
            // What is left is an integer or a `bool` that is to differ from 0.
            kind => {
                let nonzero = Interval { low: 1, more: u64::MAX - 1 };
                self.compared_int(if let ExprKind::Coerce(int) = kind { int } else { expr }, Within(nonzero, user))
            }
        }
    }

    /// Like [`int`](Self::int), with only the shapes that are often compared with a constant.
    fn compared_int<U: User<Option<i64>>>(self, expr: &Expr, user: U) -> U::Built {
        if let Some((op, left, right)) = operands(expr).filter(|parts| parts.0.divides())
            && let Some(a) = self.int_variable(left)
        {
            if let Some(divisor) = Divisor::new(op, right) {
                return divisor.divide(a, user);
            }
            if let Some(b) = self.int_variable(right) {
                return user.build(move |frame| op.divide_small(a(frame)?, b(frame)?));
            }
        }
        with_shape!(a = [self.int_variable(expr), int_constant(expr)] else self.boxed_int(expr) => user.build(a))
    }

    fn compare_ints<U: User<Option<bool>>>(self, op: BinaryOp, left: &Expr, right: &Expr, user: U) -> U::Built {
        with_shape!(a = [self.int_variable(left), self.int_product(left)] else self.boxed_int(left) => {
            with_shape!(b = [self.int_variable(right), self.int_product(right)] else self.boxed_int(right) => {
                user.build(move |frame| Some(op.compare(a(frame)?, b(frame)?)))
            })
        })
    }

    fn compare_doubles<U: User<Option<bool>>>(self, op: BinaryOp, left: &Expr, right: &Expr, user: U) -> U::Built {
        with_shape!(a = [self.double_variable(left)] else self.boxed_double(left) => {
            with_shape!(b = [self.double_variable(right), double_constant(right)] else self.boxed_double(right) => {
                user.build(move |frame| {
                    let (a, b) = (a(frame), b(frame));
                    (!a.is_nan() && !b.is_nan()).then(|| op.compare(a, b))
                })
            })
        })
    }
}
