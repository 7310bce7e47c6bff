//! The rules for expressions: γ ⊢ e ⇓ ⟨v; γ′⟩. Premises are derived from left to right.

use super::{Conclusion, Evaluator, Observer, Step, simple};
use crate::check::tree::{Expr, ExprKind, Node, Slot};
use crate::runtime::{Cell, Reason, Run};
use crate::source::Span;
use crate::value::{BinaryOp, Plain, Value};

impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// Derives the value of `expr`. The commonest rules are picked here, which is quicker than in a long `match`.
    #[inline(always)]
    pub(super) fn eval(&mut self, expr: &'j Expr) -> Run<Value> {
        self.observer.enter(Node::Expr(expr), &self.env);
        let value = match &expr.kind {
            // Var: γ(x).
            ExprKind::Var(slot) => self.look_up(*slot, expr.span),
            // Op.
            ExprKind::Binary(..)
                if O::SKIPS_JUDGEMENTS
                    && let Some(value) = simple::value(&self.env, expr) =>
            {
                Ok(value)
            }
            ExprKind::Binary(op, left, right) => self.operation(*op, left, right, expr.span),
            // Call.
            ExprKind::Call(call) => self.call(call),
            _ => self.expression_rule(expr),
        };
        self.observer.conclude(Conclusion::of_expression(&value), &self.env);
        value
    }

    /// Op: the operands, then the arithmetic.
    #[inline(never)]
    fn operation(&mut self, op: BinaryOp, left: &'j Expr, right: &'j Expr, span: Span) -> Run<Value> {
        let left = self.eval(left)?;
        let right = self.eval(right)?;
        self.apply(op, left, &right, span)
    }

    #[inline(always)]
    fn apply(&mut self, op: BinaryOp, left: Value, right: &Value, span: Span) -> Run<Value> {
        match i64::of(&left).zip(i64::of(right)).and_then(|(a, b)| i64::apply(op, a, b)) {
            Some(value) => Ok(value),
            None => self.runtime.apply(op, left, right, span),
        }
    }

    #[inline(never)]
    fn expression_rule(&mut self, expr: &'j Expr) -> Run<Value> {
        match &expr.kind {
            // Lit.
            ExprKind::Lit(value) => Ok(value.copied()),
            // Op, with one operand.
            ExprKind::Unary(op, operand) => Ok(op.apply(self.eval(operand)?)),
            // And-False, And-True.
            ExprKind::And(left, right) => self.connective(false, left, right),
            // Or-True, Or-False.
            ExprKind::Or(left, right) => self.connective(true, left, right),
            // Coerce.
            ExprKind::Coerce(operand) => Ok(self.eval(operand)?.convert(expr.ty)),
            // Assign: the value is v, and leaves γ[x=v].
            ExprKind::Assign(target, value) => {
                let value = self.eval(value)?;
                self.store(target.slot, Cell::Value(value.copied()));
                Ok(value)
            }
            // Incr: `x++` is the old value and `++x` the new; both leave γ[x=v+1].
            ExprKind::Incr { target, op, postfix } => {
                let old = self.look_up(target.slot, target.name)?;
                let new = self.apply(*op, old.copied(), &Value::one(expr.ty), expr.span)?;
                self.store(target.slot, Cell::Value(new.copied()));
                Ok(if *postfix { old } else { new })
            }
            // Print, Read: the built-in functions.
            ExprKind::Print(operand) => {
                let value = self.eval(operand)?;
                self.print(&value, true, expr.span).map(|()| Value::Void)
            }
            ExprKind::Read => self.runtime.read(expr.ty, expr.span),
            ExprKind::Var(_) | ExprKind::Binary(..) | ExprKind::Call(_) => unreachable!("`eval` has these rules"),
        }
    }

    /// Derives the value of a condition.
    #[inline(always)]
    pub(super) fn holds(&mut self, condition: &'j Expr) -> Run<bool> {
        if O::SKIPS_JUDGEMENTS
            && let Some(holds) = simple::truth(&self.env, condition, self.job.options.shortcut)
        {
            return Ok(holds);
        }
        Ok(self.eval(condition)?.is_true())
    }

    /// And/or. A left operand that is `decisive` is the result, and the right one is not needed.
    #[inline(never)]
    fn connective(&mut self, decisive: bool, left: &'j Expr, right: &'j Expr) -> Run<Value> {
        let decided = self.holds(left)? == decisive;
        if decided && self.job.options.shortcut {
            return Ok(Value::Bool(decisive));
        }
        let right = self.holds(right)?;
        Ok(Value::Bool(if decided { decisive } else { right }))
    }

    #[inline(always)]
    fn look_up(&mut self, slot: Slot, name: Span) -> Run<Value> {
        match self.env.cell(slot) {
            Cell::Value(value) => Ok(value.copied()),
            _ => self.without_value(slot, name),
        }
    }

    #[cold]
    fn without_value(&mut self, slot: Slot, name: Span) -> Run<Value> {
        match self.env.cell(slot) {
            Cell::Failed(error) => Err(Reason::Stored(error.clone()).at(name)),
            Cell::Delayed => self.force(slot, name),
            _ => Err(Reason::Uninitialized.at(name)),
        }
    }

    /// An expression typed by itself is one step.
    pub(super) fn lone(&mut self, expr: &'j Expr) -> Run<Value> {
        self.begin(expr.span)?;
        let value = self.eval(expr)?;
        self.step(Step::Expression(&value), expr.span)?;
        Ok(value)
    }
}
