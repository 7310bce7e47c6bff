//! Specialisation: [simple](Expr::is_simple) expressions, on small values.
//!
//! A quick expression needs only to look at the frame, and gives up on anything unusual: a big or missing
//! value, overflow, division by zero. Having changed nothing, it can then be done again by the combinators.
//!
//! Indirect calls are the cost to beat. So each shape of expression is a type, and a [`Consumer`] is handed that
//! type rather than a box: `n % 2 == 0` becomes straight code inside the `if` that tests it.

mod conditions;
mod divisor;
mod doubles;
mod ints;

use super::code::Inlined;
use super::word::{Frame, Layout, NOWHERE, Word, is_plain, plain, to_double};
use crate::check::tree::{Expr, ExprKind};
use crate::value::{BinaryOp, Type};

/// Gives an `Option<i64>` or an `Option<bool>`, or an `f64` for which NaN is giving up.
pub trait QuickExpr<T>: Fn(&Frame) -> T + 'static {}

impl<T, F: Fn(&Frame) -> T + 'static> QuickExpr<T> for F {}

/// Builds something out of a quick expression of whatever shape.
pub trait Consumer<T> {
    type Built;
    fn build(self, quick: impl QuickExpr<T>) -> Self::Built;
}

type Boxed<T> = Box<dyn Fn(&Frame) -> T>;

struct IntoBox;

impl<T> Consumer<T> for IntoBox {
    type Built = Boxed<T>;

    fn build(self, quick: impl QuickExpr<T>) -> Boxed<T> {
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
use with_shape;

/// A variable or a constant. As one shape, they halve the shapes of everything that is made of them.
#[derive(Clone, Copy)]
pub struct Leaf {
    slot: usize,
    constant: Word,
}

impl Leaf {
    fn constant(constant: Word) -> Leaf {
        Leaf { slot: NOWHERE, constant }
    }

    #[inline(always)]
    pub fn word(&self, frame: &Frame) -> Word {
        *frame.get(self.slot).unwrap_or(&self.constant)
    }

    #[inline(always)]
    fn int(&self, frame: &Frame) -> Option<i64> {
        Some(self.word(frame)).filter(|&word| is_plain(word))
    }

    #[inline(always)]
    fn double(&self, frame: &Frame) -> f64 {
        to_double(self.word(frame))
    }
}

/// Compiles quick expressions for one frame.
#[derive(Clone, Copy)]
pub struct QuickCompiler {
    pub layout: Layout,
}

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

impl QuickCompiler {
    fn slot(self, expr: &Expr) -> Option<usize> {
        if let ExprKind::Var(slot) = expr.kind { Some(self.layout.index(slot)) } else { None }
    }

    fn leaf(self, expr: &Expr) -> Option<Leaf> {
        self.slot(expr).map(|slot| Leaf { slot, constant: 0 }).or(literal(expr).map(Leaf::constant))
    }

    /// The operands of `expr`, if it is `leaf op leaf`.
    fn leaves(self, op: BinaryOp, expr: &Expr) -> Option<(Leaf, Leaf)> {
        let (_, left, right) = operands(expr).filter(|parts| parts.0 == op)?;
        self.leaf(left).zip(self.leaf(right))
    }

    /// A leaf that `expr` adds the rest to, or with a sign of -1 takes it from; and that rest.
    pub fn split_sum(self, expr: &Expr) -> (Option<(Leaf, i64)>, &Expr) {
        let Some((op, left, right)) = operands(expr) else { return (None, expr) };
        match (op, self.leaf(left), self.leaf(right)) {
            (BinaryOp::Add, Some(leaf), None) => (Some((leaf, 1)), right),
            (BinaryOp::Sub, Some(leaf), None) => (Some((leaf, -1)), right),
            (BinaryOp::Add, None, Some(leaf)) => (Some((leaf, 1)), left),
            _ => (None, expr),
        }
    }

    /// `expr`, or its assignment to the slot `into`, if it is that small.
    pub fn inlined(self, expr: &Expr, into: usize) -> Option<Inlined> {
        let (from, plus) = match operands(expr).filter(|_| expr.ty == Type::Int) {
            Some((BinaryOp::Add, left, right)) => (self.slot(left)?, literal(right)?),
            Some((BinaryOp::Sub, left, right)) => (self.slot(left)?, -literal(right)?),
            _ => self.leaf(expr).map(|leaf| (leaf.slot, leaf.constant))?,
        };
        Some(Inlined { from, plus, into })
    }
}
