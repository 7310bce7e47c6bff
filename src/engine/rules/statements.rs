//! The rules for statements: γ ⊢ s ⇓ γ′, or `return v`, `break` or `continue`.

use std::rc::Rc;

use super::{Conclusion, Evaluator, Observer, Outcome, Step};
use crate::check::tree::{Declaration, Expr, ExprKind, Loop, Node, Stmt, StmtKind};
use crate::runtime::{Cell, Reason, Run};
use crate::value::{Type, Value};

impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// Derives a judgement about `stmt`.
    #[inline(always)]
    pub(super) fn exec(&mut self, stmt: &'j Stmt) -> Run<Outcome> {
        self.observer.enter(Node::Stmt(stmt), &self.env);
        let outcome = match &stmt.kind {
            StmtKind::If { test, then, otherwise } => self.branch(test, then, otherwise.as_deref()),
            StmtKind::While(parts) => self.repeat(stmt, parts),
            StmtKind::Seq(body) => self.sequence(body),
            StmtKind::Block(body) => self.block(body),
            _ => self.simple(stmt),
        };
        self.observer.conclude(Conclusion::of_statement(&outcome), &self.env);
        outcome
    }

    /// If-True, If-False: the condition, then the branch taken, if there is one.
    #[inline(never)]
    fn branch(&mut self, test: &'j Expr, then: &'j Stmt, otherwise: Option<&'j Stmt>) -> Run<Outcome> {
        let taken = if self.test(test)? { Some(then) } else { otherwise };
        taken.map_or(Ok(Outcome::Next), |branch| self.exec(branch))
    }

    /// Block: a sequence, with a new innermost block that is dropped afterwards.
    #[inline(never)]
    fn block(&mut self, body: &'j [Stmt]) -> Run<Outcome> {
        self.env.push_block();
        let outcome = self.sequence(body)?;
        self.env.pop_block();
        Ok(outcome)
    }

    /// A statement with no statements inside it is one step.
    #[inline(never)]
    fn simple(&mut self, stmt: &'j Stmt) -> Run<Outcome> {
        self.begin(stmt.span)?;
        let outcome = self.simple_rule(stmt)?;
        self.step(Step::Statement, stmt.span)?;
        Ok(outcome)
    }

    #[inline(always)]
    fn simple_rule(&mut self, stmt: &'j Stmt) -> Run<Outcome> {
        match &stmt.kind {
            // Expr over Assign is so common that, unless the judgements are watched, they are done as one.
            StmtKind::Expr(Expr { kind: ExprKind::Assign(target, value), .. }) if O::SKIPS_JUDGEMENTS => {
                let value = self.eval(value)?;
                self.store(target.slot, Cell::Value(value));
            }
            // Expr: the value is dropped, and the effects stay.
            StmtKind::Expr(expr) => Cell::Value(self.eval(expr)?).discard(),
            // Assign: γ[x=v].
            StmtKind::Assign(target, value) => {
                let cell =
                    if self.job.is_lazy() { self.value_or_bottom(value)? } else { Cell::Value(self.eval(value)?) };
                self.store(target.slot, cell);
            }
            // Decl.
            StmtKind::Declare(list) => self.declare(list)?,
            // Read: γ[x=v] for the next input v.
            StmtKind::Read(target) => {
                let value = self.runtime.read(Type::Int, stmt.span)?;
                self.store(target.slot, Cell::Value(value));
            }
            // Print.
            StmtKind::Print { value, newline } => {
                let value = self.eval(value)?;
                self.print(&value, *newline, stmt.span)?;
            }
            StmtKind::PrintText(text) => {
                self.runtime.write(text, stmt.span)?;
                self.observer.printed(text);
            }
            // Return, Break, Continue: outcomes that the rules around them pass outward.
            StmtKind::Return(Some(value)) => return Ok(Outcome::Return(self.eval(value)?)),
            StmtKind::Return(None) => return Ok(Outcome::Return(Value::Void)),
            StmtKind::Break => return Ok(Outcome::Break),
            StmtKind::Continue => return Ok(Outcome::Continue),
            // Skip.
            _ => {}
        }
        Ok(Outcome::Next)
    }

    /// Each variable exists, without a value, before its initialiser is evaluated.
    #[inline(never)]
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

    /// Seq: each statement, until one does not end normally.
    #[inline(never)]
    fn sequence(&mut self, body: &'j [Stmt]) -> Run<Outcome> {
        for stmt in body {
            match self.exec(stmt)? {
                Outcome::Next => {}
                abrupt => return Ok(abrupt),
            }
        }
        Ok(Outcome::Next)
    }

    #[inline(always)]
    fn test(&mut self, condition: &'j Expr) -> Run<bool> {
        self.begin(condition.span)?;
        let holds = self.holds(condition)?;
        self.step(Step::Test(holds), condition.span)?;
        Ok(holds)
    }

    /// While-True, While-False. The last premise of While-True is the same loop again. Going round here, rather than recursing,
    /// lets a loop of any length run; the observer is still told of each premise.
    #[inline(never)]
    fn repeat(&mut self, stmt: &'j Stmt, Loop { test, body, step }: &'j Loop) -> Run<Outcome> {
        while self.test(test)? {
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

    /// Lazy assignment: an error in `expr` becomes the value ⊥.
    #[inline(never)]
    fn value_or_bottom(&mut self, expr: &'j Expr) -> Run<Cell> {
        let mark = self.env.mark();
        let fault = match self.eval(expr) {
            Err(fault) if fault.can_be_stored() => fault,
            other => return other.map(Cell::Value),
        };
        self.env.unwind(mark);
        self.observer.recovered(&self.env);
        Ok(Cell::Failed(match fault.reason() {
            Reason::Stored(original) => original.clone(),
            _ => Rc::new(fault.into_diagnostic(&self.env.listing().source, false)),
        }))
    }
}
