//! Quick conditions.

use super::divisor::Divisor;
use super::{Boxed, InBox, Quick, Quicken, User, literal, operands, with_shape};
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

/// Hands its user the test of whether an integer is in the interval.
struct Within<U>(Interval, U);

impl<U: User<Option<bool>>> User<Option<i64>> for Within<U> {
    type Built = U::Built;

    fn build(self, quick: impl Quick<Option<i64>>) -> U::Built {
        let Within(Interval { low, more }, user) = self;
        user.build(move |frame| Some(quick(frame)?.wrapping_sub(low) as u64 <= more))
    }
}

impl Quicken {
    pub(super) fn boxed_test(self, expr: &Expr) -> Boxed<Option<bool>> {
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
            ExprKind::Binary(op, left, right) => match literal(right) {
                Some(n) => self.compared_int(left, Within(Interval::new(*op, n), user)),
                None => self.difference(left, right, Within(Interval::new(*op, 0), user)),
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
            // What is left is an integer, or a `bool` that is a leaf, which is to differ from 0.
            kind => {
                let nonzero = Interval::new(BinaryOp::NotEq, 0);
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
        with_shape!(a = [self.int_variable(expr)] else self.boxed_int(expr) => user.build(a))
    }

    /// `a < b` is `a - b < 0`, and so on, which serves all six comparisons.
    fn difference<U: User<Option<i64>>>(self, left: &Expr, right: &Expr, user: U) -> U::Built {
        with_shape!(a = [self.int_variable(left), self.linear(left)] else self.boxed_int(left) => {
            with_shape!(b = [self.int_variable(right), self.linear(right)] else self.boxed_int(right) => {
                user.build(move |frame| a(frame)?.checked_sub(b(frame)?))
            })
        })
    }

    fn compare_doubles<U: User<Option<bool>>>(self, op: BinaryOp, left: &Expr, right: &Expr, user: U) -> U::Built {
        with_shape!(a = [self.double_leaf(left)] else self.boxed_double(left) => {
            with_shape!(b = [self.double_leaf(right)] else self.boxed_double(right) => {
                user.build(move |frame| {
                    let (a, b) = (a(frame), b(frame));
                    (!a.is_nan() && !b.is_nan()).then(|| op.compare(a, b))
                })
            })
        })
    }
}
