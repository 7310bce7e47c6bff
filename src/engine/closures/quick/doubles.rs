//! Quick doubles. They need no checks on the way: a variable without a value is a NaN, which spreads.

use super::{Boxed, Consumer, IntoBox, Leaf, QuickCompiler, QuickExpr, literal, with_operator, with_shape};
use crate::check::tree::{Expr, ExprKind};
use crate::engine::closures::word::{Frame, from_double, to_double};
use crate::value::BinaryOp;

/// The reciprocal of a constant power of two. Multiplying by it is exactly dividing, and several times as fast.
fn exact_reciprocal(expr: &Expr) -> Option<Leaf> {
    let divisor = to_double(literal(expr)?);
    let has_no_fraction = divisor.to_bits() << 12 == 0;
    (has_no_fraction && divisor.is_normal()).then(|| Leaf::constant(from_double(1.0 / divisor)))
}

impl QuickCompiler {
    pub(super) fn double_leaf(self, expr: &Expr) -> Option<impl QuickExpr<f64> + use<>> {
        self.leaf(expr).map(|leaf| move |frame: &Frame| leaf.double(frame))
    }

    fn product(self, expr: &Expr) -> Option<impl QuickExpr<f64> + use<>> {
        self.leaves(BinaryOp::Mul, expr).map(|(a, b)| move |frame: &Frame| a.double(frame) * b.double(frame))
    }

    fn quotient(self, expr: &Expr) -> Option<impl QuickExpr<f64> + use<>> {
        self.leaves(BinaryOp::Div, expr).map(|(a, b)| move |frame: &Frame| a.double(frame) / b.double(frame))
    }

    /// A short expression of type `int`, converted.
    fn converted(self, expr: &Expr) -> Option<impl QuickExpr<f64> + use<>> {
        let ExprKind::Coerce(int) = &expr.kind else { return None };
        self.linear(int).map(|a| move |frame: &Frame| a(frame).map_or(f64::NAN, |n| n as f64))
    }

    pub(super) fn boxed_double(self, expr: &Expr) -> Boxed<f64> {
        self.double(expr, IntoBox)
    }

    pub fn double<U: Consumer<f64>>(self, expr: &Expr, consumer: U) -> U::Built {
        match &expr.kind {
            _ if let Some(leaf) = self.double_leaf(expr) => consumer.build(leaf),
            &ExprKind::Binary(op, ref left, ref right) => {
                let (op, right_leaf) = match exact_reciprocal(right) {
                    Some(reciprocal) if op == BinaryOp::Div => (BinaryOp::Mul, Some(reciprocal)),
                    _ => (op, self.leaf(right)),
                };
                let right_leaf = right_leaf.map(|leaf| move |frame: &Frame| leaf.double(frame));
                with_shape!(a = [self.double_leaf(left), self.product(left), self.converted(left)]
                    else self.boxed_double(left) => {
                    with_shape!(b = [right_leaf, self.product(right), self.quotient(right), self.converted(right)]
                        else self.boxed_double(right) => {
                        with_operator!(op in [Add Sub Mul] => consumer.build(move |frame| op().on_doubles(a(frame), b(frame))),
                            else consumer.build(move |frame| a(frame) / b(frame)))
                    })
                })
            }
            ExprKind::Unary(_, operand) => {
                let operand = self.boxed_double(operand);
                consumer.build(move |frame| -operand(frame))
            }
            ExprKind::Coerce(int) => {
                let int = self.boxed_int(int);
                consumer.build(move |frame| int(frame).map_or(f64::NAN, |n| n as f64))
            }
            _ => unreachable!("nothing else is a simple double"),
        }
    }
}
