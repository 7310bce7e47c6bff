//! Quick conditions.

use super::divisor::Divisor;
use super::doubles::double_constant;
use super::ints::int_constant;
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
