//! The rules for expressions: γ ⊢ e ⇓ ⟨v; γ′⟩. Premises are derived from left to right, unless the order is varied.

use super::{Conclusion, Evaluator, Observer};
use crate::check::tree::{Expr, ExprKind, Node, Slot, Target};
use crate::options::Order;
use crate::runtime::{Cell, Reason, Run};
use crate::source::Span;
use crate::value::{BinaryOp, Value};

impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// Derives the value of `expr`.
    pub(super) fn eval(&mut self, expr: &'j Expr) -> Run<Value> {
        self.observer.enter(Node::Expr(expr), &self.env);
        let value = match &expr.kind {
            ExprKind::Lit(value) => Ok(value.clone()),
            ExprKind::Var(slot) => self.look_up(*slot, expr.span),
            ExprKind::Unary(op, operand) => self.eval(operand).map(|value| op.apply(value)),
            ExprKind::Binary(op, left, right) => self.operation(*op, left, right, expr.span),
            ExprKind::And(left, right) => self.and(left, right).map(Value::Bool),
            ExprKind::Or(left, right) => self.or(left, right).map(Value::Bool),
            ExprKind::Coerce(operand) => self.eval(operand).map(|value| value.convert(expr.ty)),
            ExprKind::Assign(target, value) => self.assignment(target.slot, value),
            ExprKind::Incr { target, op, postfix } => self.increment(target, *op, *postfix, expr),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Print(operand) => self.print(operand, "\n", expr.span).map(|()| Value::Void),
            ExprKind::Read => self.runtime.read(expr.ty, expr.span),
        };
        self.observer.conclude(Conclusion::of_expression(&value), &self.env);
        value
    }

    /// Var: γ(x).
    fn look_up(&mut self, slot: Slot, name: Span) -> Run<Value> {
        match self.env.cell(slot) {
            Cell::Value(value) => Ok(value.clone()),
            Cell::Failed(error) => Err(Reason::Stored(error.clone()).at(name)),
            Cell::Delayed => self.force(slot, name),
            Cell::Unset | Cell::Absent => Err(Reason::Uninitialized.at(name)),
        }
    }

    /// Op: the operands, then the arithmetic.
    fn operation(&mut self, op: BinaryOp, left: &'j Expr, right: &'j Expr, span: Span) -> Run<Value> {
        let (left, right) = match self.job.semantics.options.order {
            Order::Left => (self.eval(left)?, self.eval(right)?),
            Order::Right => {
                let right = self.eval(right)?;
                (self.eval(left)?, right)
            }
        };
        self.runtime.apply(op, left, &right, span)
    }

    /// And-False: a false left operand is the result. And-True: the right one is.
    fn and(&mut self, left: &'j Expr, right: &'j Expr) -> Run<bool> {
        let left = self.holds(left)?;
        if !left && self.job.semantics.options.shortcut {
            return Ok(false);
        }
        let right = self.holds(right)?;
        Ok(left && right)
    }

    /// Or-True: a true left operand is the result. Or-False: the right one is.
    fn or(&mut self, left: &'j Expr, right: &'j Expr) -> Run<bool> {
        let left = self.holds(left)?;
        if left && self.job.semantics.options.shortcut {
            return Ok(true);
        }
        let right = self.holds(right)?;
        Ok(left || right)
    }

    /// Derives the value of a condition.
    pub(super) fn holds(&mut self, condition: &'j Expr) -> Run<bool> {
        Ok(self.eval(condition)?.is_true())
    }

    /// Assign: the value is v, and leaves γ[x=v].
    fn assignment(&mut self, slot: Slot, value: &'j Expr) -> Run<Value> {
        let value = self.eval(value)?;
        self.store(slot, Cell::Value(value.clone()));
        Ok(value)
    }

    /// Incr: `x++` is the old value and `++x` the new; both leave γ[x=v+1].
    fn increment(&mut self, target: &Target, op: BinaryOp, postfix: bool, whole: &Expr) -> Run<Value> {
        let old = self.look_up(target.slot, target.name)?;
        let new = self.runtime.apply(op, old.clone(), &Value::one(whole.ty), whole.span)?;
        self.store(target.slot, Cell::Value(new.clone()));
        Ok(if postfix { old } else { new })
    }
}
