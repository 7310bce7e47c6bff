//! The definition of the languages: a walk over the checked tree, with one match arm for each big-step rule.
//! [`statements`] and [`expressions`] hold the rules. Everything that explains a run is an [`Observer`] of them.

mod calls;
mod environment;
mod expressions;
mod lazy;
mod observer;
mod statements;

pub use environment::Environment;
pub use observer::{Conclusion, Observer, Step, Unobserved};

use super::{Finish, Job};
use crate::check::tree::{Body, Expr, Slot, Stmt};
use crate::runtime::{Cell, Reason, Run, Runtime};
use crate::source::Span;
use crate::value::Value;

/// How a statement ends.
#[derive(Clone, Debug)]
pub enum Outcome {
    Next,
    Break,
    Continue,
    Return(Value),
}

struct Evaluator<'j, 'r, 'h, O> {
    job: &'j Job,
    /// γ, changed in place as the rules thread it from premise to premise.
    env: Environment<'j>,
    runtime: &'r mut Runtime<'h>,
    observer: &'r mut O,
    steps_left: u64,
}

pub fn run(job: &Job, runtime: &mut Runtime, observer: &mut impl Observer) -> Run<Finish> {
    let steps_left = job.semantics.options.max_steps.unwrap_or(u64::MAX);
    let mut evaluator = Evaluator { job, env: Environment::new(job), runtime, observer, steps_left };
    let value = match &job.program.body {
        Body::Statement(stmt) => evaluator.exec(stmt).map(|_| None),
        Body::Expression(expr) => evaluator.lone(expr).map(Some),
    };
    evaluator.observer.end(value.as_ref().err(), &evaluator.env);
    evaluator.env.finish(value)
}

/// The bookkeeping that the rules share.
impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// A statement with no statements inside it is one step.
    fn one_step(&mut self, stmt: &Stmt, rule: impl FnOnce(&mut Self) -> Run<Outcome>) -> Run<Outcome> {
        self.begin(stmt.span)?;
        let outcome = rule(self)?;
        self.step(Step::Statement, stmt.span)?;
        Ok(outcome)
    }

    /// The same, for one that ends normally.
    fn simple(&mut self, stmt: &Stmt, rule: impl FnOnce(&mut Self) -> Run<()>) -> Run<Outcome> {
        self.one_step(stmt, |this| rule(this).map(|()| Outcome::Next))
    }

    /// So is a condition. It has no value if it fails in a lazy storage, which is then ⊥.
    fn test(&mut self, condition: &'j Expr) -> Run<Option<bool>> {
        self.begin(condition.span)?;
        let holds = match self.holds(condition) {
            Ok(holds) => Some(holds),
            Err(fault) => {
                self.fail_lazily(fault)?;
                None
            }
        };
        self.step(Step::Test(holds), condition.span)?;
        Ok(holds)
    }

    /// So is an expression typed by itself.
    fn lone(&mut self, expr: &'j Expr) -> Run<Value> {
        self.begin(expr.span)?;
        let value = self.eval(expr)?;
        self.step(Step::Expression(&value), expr.span)?;
        Ok(value)
    }

    /// A simple statement or a condition is about to be evaluated.
    fn begin(&mut self, span: Span) -> Run<()> {
        self.check_steps(span)?;
        self.observer.begin(span, &self.env)
    }

    fn step(&mut self, step: Step, span: Span) -> Run<()> {
        self.check_steps(span)?;
        self.steps_left -= 1;
        self.observer.step(step, span, &self.env)
    }

    fn check_steps(&self, span: Span) -> Run<()> {
        match self.steps_left {
            0 => Err(Reason::TooManySteps(self.job.semantics.options.max_steps.unwrap_or(u64::MAX)).at(span)),
            _ => Ok(()),
        }
    }

    /// Whether this replay has come to where its run was interrupted.
    fn replay_ends(&self) -> bool {
        self.job.stop_after == Some(self.runtime.meter.ticks)
    }

    fn tick(&mut self, span: Span) -> Run<()> {
        if !self.replay_ends() && self.runtime.meter.tick() { Ok(()) } else { Err(Reason::Interrupted.at(span)) }
    }

    /// γ[x=v].
    fn store(&mut self, slot: Slot, cell: Cell) {
        let index = self.env.store(slot, cell);
        self.observer.changed(index, &self.env);
    }
}
