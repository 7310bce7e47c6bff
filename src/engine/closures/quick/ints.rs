//! Quick integers.

use super::divisor::Divisor;
use super::{Boxed, Consumer, IntoBox, Leaf, QuickCompiler, QuickExpr, with_operator, with_shape};
use crate::check::tree::{Expr, ExprKind};
use crate::engine::closures::word::{Frame, is_plain};
use crate::value::{BinaryOp, Type, UnaryOp};

impl QuickCompiler {
    pub(super) fn int_variable(self, expr: &Expr) -> Option<impl QuickExpr<Option<i64>> + use<>> {
        self.slot(expr).map(|slot| move |frame: &Frame| frame.get(slot).copied().filter(|&word| is_plain(word)))
    }

    pub(super) fn int_leaf(self, expr: &Expr) -> Option<impl QuickExpr<Option<i64>> + use<>> {
        self.leaf(expr).map(|leaf| move |frame: &Frame| leaf.int(frame))
    }

    /// `a * b + 1`, with or without the factor and the constant.
    pub(super) fn linear(self, expr: &Expr) -> Option<impl QuickExpr<Option<i64>> + use<>> {
        let (product, plus) = match super::operands(expr) {
            Some((BinaryOp::Add, left, right)) => (left, super::literal(right)?),
            Some((BinaryOp::Sub, left, right)) => (left, -super::literal(right)?),
            _ => (expr, 0),
        };
        let (a, b) = self.leaves(BinaryOp::Mul, product).or(self.leaf(product).zip(Some(Leaf::constant(1))))?;
        Some(move |frame: &Frame| a.int(frame)?.checked_mul(b.int(frame)?)?.checked_add(plus))
    }

    pub(super) fn boxed_int(self, expr: &Expr) -> Boxed<Option<i64>> {
        self.int(expr, IntoBox)
    }

    /// An integer, or a `bool` as 0 or 1.
    pub fn int<U: Consumer<Option<i64>>>(self, expr: &Expr, consumer: U) -> U::Built {
        match &expr.kind {
            ExprKind::Binary(op, left, right) if let Some(divisor) = Divisor::new(*op, right) => {
                with_shape!(a = [self.int_variable(left), self.linear(left)] else self.boxed_int(left) => {
                    divisor.divide(a, consumer)
                })
            }
            &ExprKind::Binary(op, ref left, ref right) if expr.ty == Type::Int => {
                with_shape!(a = [self.int_leaf(left), self.linear(left)] else self.boxed_int(left) => {
                    with_shape!(b = [self.int_leaf(right), self.linear(right)] else self.boxed_int(right) => {
                        with_operator!(op in [Add Sub Mul] => {
                            consumer.build(move |frame| op().on_small(a(frame)?, b(frame)?))
                        }, else consumer.build(move |frame| op.divide_small(a(frame)?, b(frame)?)))
                    })
                })
            }
            ExprKind::Unary(UnaryOp::Negate, operand) => {
                let operand = self.boxed_int(operand);
                consumer.build(move |frame| operand(frame)?.checked_neg())
            }
            _ => with_shape!(a = [self.int_leaf(expr)] else self.bit(expr) => consumer.build(a)),
        }
    }

    fn bit(self, expr: &Expr) -> impl QuickExpr<Option<i64>> + use<> {
        let test = match &expr.kind {
            ExprKind::Coerce(test) if expr.ty == Type::Int => self.boxed_test(test),
            _ => self.boxed_test(expr),
        };
        move |frame: &Frame| test(frame).map(i64::from)
    }
}
