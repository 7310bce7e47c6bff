//! Quick conditions.

use super::divisor::Divisor;
use super::{Boxed, Consumer, IntoBox, QuickCompiler, QuickExpr, literal, operands, with_shape};
use crate::check::tree::{Expr, ExprKind};
use crate::value::{BinaryOp, Type, UnaryOp};

/// The integers that compare with a constant in some way: those from `low`, for `more` more, wrapping round.
#[derive(Clone, Copy)]
struct Interval {
    low: i64,
    more: u64,
}

impl Interval {
    /// A simple expression has no literal at the very edge of a word, so `n` has both its neighbours.
    fn new(op: BinaryOp, n: i64) -> Interval {
        let (low, high) = match op {
            BinaryOp::Less => (i64::MIN, n - 1),
            BinaryOp::LessEq => (i64::MIN, n),
            BinaryOp::Greater => (n + 1, i64::MAX),
            BinaryOp::GreaterEq => (n, i64::MAX),
            BinaryOp::Eq => (n, n),
            _ => (n + 1, n - 1),
        };
        Interval { low, more: high.wrapping_sub(low) as u64 }
    }
}

/// Hands its consumer the test of whether an integer is in the interval.
struct InInterval<U> {
    interval: Interval,
    consumer: U,
}

/// The test `… op n`, for `consumer`.
fn compared<U>(op: BinaryOp, n: i64, consumer: U) -> InInterval<U> {
    InInterval { interval: Interval::new(op, n), consumer }
}

impl<U: Consumer<Option<bool>>> Consumer<Option<i64>> for InInterval<U> {
    type Built = U::Built;

    fn build(self, quick: impl QuickExpr<Option<i64>>) -> U::Built {
        let InInterval { interval: Interval { low, more }, consumer } = self;
        consumer.build(move |frame| Some(quick(frame)?.wrapping_sub(low) as u64 <= more))
    }
}

impl QuickCompiler {
    pub(super) fn boxed_test(self, expr: &Expr) -> Boxed<Option<bool>> {
        self.test(expr, IntoBox)
    }

    pub fn test<U: Consumer<Option<bool>>>(self, expr: &Expr, consumer: U) -> U::Built {
        match &expr.kind {
            ExprKind::Binary(op, left, right) if left.ty == Type::Double => {
                self.compare_doubles(*op, left, right, consumer)
            }
            ExprKind::Binary(op, left, right) if left.ty == Type::Bool => {
                let (op, a, b) = (*op, self.boxed_test(left), self.boxed_test(right));
                consumer.build(move |frame| Some(op.compare(a(frame)?, b(frame)?)))
            }
            ExprKind::Binary(op, left, right) => match literal(right) {
                Some(n) => self.compared_int(left, compared(*op, n, consumer)),
                None => self.difference(left, right, compared(*op, 0, consumer)),
            },
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let (decisive, a, b) =
                    (matches!(expr.kind, ExprKind::Or(..)), self.boxed_test(left), self.boxed_test(right));
                consumer.build(move |frame| if a(frame)? == decisive { Some(decisive) } else { b(frame) })
            }
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let operand = self.boxed_test(operand);
                consumer.build(move |frame| Some(!operand(frame)?))
            }
            // What is left is an integer, or a `bool` that is a leaf, which is to differ from 0.
            kind => {
                let int = if let ExprKind::Coerce(int) = kind { int } else { expr };
                self.compared_int(int, compared(BinaryOp::NotEq, 0, consumer))
            }
        }
    }

    /// Like [`int`](Self::int), with only the shapes that are often compared with a constant.
    fn compared_int<U: Consumer<Option<i64>>>(self, expr: &Expr, consumer: U) -> U::Built {
        if let Some((op, left, right)) = operands(expr).filter(|parts| parts.0.divides())
            && let Some(a) = self.int_variable(left)
        {
            if let Some(divisor) = Divisor::new(op, right) {
                return divisor.divide(a, consumer);
            }
            if let Some(b) = self.int_variable(right) {
                return consumer.build(move |frame| op.divide_small(a(frame)?, b(frame)?));
            }
        }
        with_shape!(a = [self.int_variable(expr)] else self.boxed_int(expr) => consumer.build(a))
    }

    /// `a < b` is `a - b < 0`, and so on, which serves all six comparisons.
    fn difference<U: Consumer<Option<i64>>>(self, left: &Expr, right: &Expr, consumer: U) -> U::Built {
        with_shape!(a = [self.int_variable(left), self.linear(left)] else self.boxed_int(left) => {
            with_shape!(b = [self.int_variable(right), self.linear(right)] else self.boxed_int(right) => {
                consumer.build(move |frame| a(frame)?.checked_sub(b(frame)?))
            })
        })
    }

    fn compare_doubles<U: Consumer<Option<bool>>>(
        self,
        op: BinaryOp,
        left: &Expr,
        right: &Expr,
        consumer: U,
    ) -> U::Built {
        with_shape!(a = [self.double_leaf(left)] else self.boxed_double(left) => {
            with_shape!(b = [self.double_leaf(right)] else self.boxed_double(right) => {
                consumer.build(move |frame| {
                    let (a, b) = (a(frame), b(frame));
                    (!a.is_nan() && !b.is_nan()).then(|| op.compare(a, b))
                })
            })
        })
    }
}
