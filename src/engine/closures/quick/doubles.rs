//! Quick doubles. They need no checks on the way: a variable without a value is a NaN, which spreads.

use super::{Boxed, InBox, Quick, Quicken, User, literal, operands, with_operator, with_shape};
use crate::check::tree::{Expr, ExprKind};
use crate::engine::closures::machine::{Frame, to_double};
use crate::value::BinaryOp;

pub(super) fn double_constant(expr: &Expr) -> Option<impl Quick<f64> + use<>> {
    literal(expr).map(to_double).map(|x| move |_: &Frame| x)
}

impl Quicken {
    pub(super) fn double_variable(self, expr: &Expr) -> Option<impl Quick<f64> + use<>> {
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

    pub(super) fn boxed_double(self, expr: &Expr) -> Boxed<f64> {
        self.double(expr, InBox)
    }

    pub fn double<U: User<f64>>(self, expr: &Expr, user: U) -> U::Built {
        match &expr.kind {
            &ExprKind::Binary(op, ref left, ref right) => with_operator!(op in [Add Sub Mul Div] => {
                with_shape!(a = [
                    self.double_variable(left), double_constant(left), self.product(left), self.scaled(left),
                    self.converted(left)
                ] else self.boxed_double(left) => {
                    with_shape!(b = [
                        self.double_variable(right), double_constant(right), self.product(right), self.converted(right)
                    ] else self.boxed_double(right) => {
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
                with_shape!(a = [self.double_variable(expr)]
                    else double_constant(expr).expect("a leaf") => user.build(a))
            }
        }
    }
}
