//! The rules for statements: γ ⊢ s ⇓ γ′, or `return v`, `break` or `continue`.

use super::{Conclusion, Evaluator, Observer, Outcome};
use crate::check::tree::{Declaration, Expr, Loop, Node, Slot, Stmt, StmtKind};
use crate::runtime::{Cell, Run};
use crate::source::Span;
use crate::value::{Type, Value};

impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// Derives a judgement about `stmt`.
    pub(super) fn exec(&mut self, stmt: &'j Stmt) -> Run<Outcome> {
        self.observer.enter(Node::Stmt(stmt), &self.env);
        let outcome = match &stmt.kind {
            StmtKind::Skip => self.simple(stmt, |_| Ok(())),
            // The value is dropped, and the effects stay.
            StmtKind::Expr(expr) => self.simple(stmt, |this| this.eval(expr).map(drop)),
            StmtKind::Assign(target, value) => self.simple(stmt, |this| this.assign(target.slot, value)),
            StmtKind::Declare(list) => self.simple(stmt, |this| this.declare(list)),
            StmtKind::Read(target) => self.simple(stmt, |this| this.read_into(target.slot, stmt.span)),
            StmtKind::Print { value, ending } => self.simple(stmt, |this| this.print(value, ending, stmt.span)),
            StmtKind::PrintText(text) => self.simple(stmt, |this| this.print_text(text, stmt.span)),
            StmtKind::If { test, then, otherwise } => self.branch(test, then, otherwise.as_deref()),
            StmtKind::While(parts) => self.repeat(stmt, parts),
            StmtKind::Seq(body) => self.sequence(body),
            StmtKind::Block(body) => self.block(body),
            // These end in an outcome that the rules around them pass outward.
            StmtKind::Return(Some(value)) => self.one_step(stmt, |this| this.eval(value).map(Outcome::Return)),
            StmtKind::Return(None) => self.one_step(stmt, |_| Ok(Outcome::Return(Value::Void))),
            StmtKind::Break => self.one_step(stmt, |_| Ok(Outcome::Break)),
            StmtKind::Continue => self.one_step(stmt, |_| Ok(Outcome::Continue)),
        };
        self.observer.conclude(Conclusion::of_statement(&outcome), &self.env);
        outcome
    }

    /// Assign: γ[x=v].
    fn assign(&mut self, slot: Slot, value: &'j Expr) -> Run<()> {
        let cell = if self.job.is_lazy() { self.value_or_bottom(value)? } else { Cell::Value(self.eval(value)?) };
        self.store(slot, cell);
        Ok(())
    }

    /// Decl: each variable exists, without a value, before its initialiser is evaluated.
    fn declare(&mut self, list: &'j [Declaration]) -> Run<()> {
        for Declaration { slot, variable, value } in list {
            self.env.declare(*slot, variable);
            let cell = match value {
                Some(value) => Cell::Value(self.eval(value)?),
                None => Cell::Unset,
            };
            self.store(*slot, cell);
        }
        Ok(())
    }

    /// Read: γ[x=v] for the next input v.
    fn read_into(&mut self, slot: Slot, span: Span) -> Run<()> {
        let value = self.runtime.read(Type::Int, span)?;
        self.store(slot, Cell::Value(value));
        Ok(())
    }

    /// Print: the operand, and then its value is output.
    pub(super) fn print(&mut self, operand: &'j Expr, ending: &'static str, span: Span) -> Run<()> {
        let value = self.eval(operand)?;
        self.observer.printed(self.runtime.print(&value, ending, span)?);
        Ok(())
    }

    fn print_text(&mut self, text: &str, span: Span) -> Run<()> {
        self.runtime.write(text, span).map(|()| self.observer.printed(text))
    }

    /// If-True, If-False: the condition, then the branch taken, if there is one.
    fn branch(&mut self, test: &'j Expr, then: &'j Stmt, otherwise: Option<&'j Stmt>) -> Run<Outcome> {
        match (self.test(test)?, otherwise) {
            (Some(true), _) => self.exec(then),
            (Some(false), Some(otherwise)) => self.exec(otherwise),
            _ => Ok(Outcome::Next),
        }
    }

    /// While-True, While-False. The last premise of While-True is the same loop again. Going round here,
    /// rather than recursing, lets a loop of any length run; the observer is still told of each premise.
    fn repeat(&mut self, stmt: &'j Stmt, Loop { test, body, step }: &'j Loop) -> Run<Outcome> {
        while self.test(test)? == Some(true) {
            match self.exec(body)? {
                Outcome::Next | Outcome::Continue => {}
                Outcome::Break => break,
                returned @ Outcome::Return(_) => return Ok(returned),
            }
            if let Some(step) = step {
                self.exec(step)?;
            }
            self.tick(test.span)?;
            self.observer.again(stmt, &self.env);
        }
        Ok(Outcome::Next)
    }

    /// Seq: each statement, until one does not end normally.
    fn sequence(&mut self, body: &'j [Stmt]) -> Run<Outcome> {
        for stmt in body {
            match self.exec(stmt)? {
                Outcome::Next => {}
                abrupt => return Ok(abrupt),
            }
        }
        Ok(Outcome::Next)
    }

    /// Block: a sequence, with a new innermost block that is dropped afterwards.
    fn block(&mut self, body: &'j [Stmt]) -> Run<Outcome> {
        self.env.push_block();
        let outcome = self.sequence(body)?;
        self.env.pop_block();
        Ok(outcome)
    }
}
