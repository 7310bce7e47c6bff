//! Quick integers.

use super::divisor::Divisor;
use super::{Boxed, InBox, Quick, Quicken, User, literal, operands, with_operator, with_shape};
use crate::check::tree::{Expr, ExprKind};
use crate::engine::closures::machine::{Frame, is_plain};
use crate::value::BinaryOp;

pub(super) fn int_constant(expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
    literal(expr).map(|n| move |_: &Frame| Some(n))
}

impl Quicken {
    pub(super) fn int_variable(self, expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
        self.slot(expr).map(|slot| move |frame: &Frame| frame.get(slot).copied().filter(|&word| is_plain(word)))
    }

    /// `a * b`.
    pub(super) fn int_product(self, expr: &Expr) -> Option<impl Quick<Option<i64>> + use<>> {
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

    pub(super) fn boxed_int(self, expr: &Expr) -> Boxed<Option<i64>> {
        self.int(expr, InBox)
    }

    pub fn int<U: User<Option<i64>>>(self, expr: &Expr, user: U) -> U::Built {
        match &expr.kind {
            ExprKind::Binary(op, left, right) if let Some(divisor) = Divisor::new(*op, right) => {
                with_shape!(a = [self.int_variable(left)] else self.boxed_int(left) => divisor.divide(a, user))
            }
            &ExprKind::Binary(op, ref left, ref right) => with_operator!(op in [Add Sub Mul] => {
                with_shape!(a = [
                    self.int_variable(left), int_constant(left), self.multiple(left), self.int_product(left)
                ] else self.boxed_int(left) => {
                    with_shape!(b = [self.int_variable(right), int_constant(right), self.int_product(right)]
                        else self.boxed_int(right) => {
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
