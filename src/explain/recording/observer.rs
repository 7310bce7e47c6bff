//! Watches a run for the trace, the derivation and the storage at once, and ties each step to its judgement.

use serde_json::Value;

use super::storage::Storage;
use super::tables::Tables;
use super::{MOST_BYTES, MOST_JUDGEMENTS, MOST_STEPS, WORK};
use crate::check::tree::{Node, Stmt};
use crate::engine::rules::{Conclusion, Environment, Observer, Step};
use crate::explain::Budget;
use crate::explain::derivation::Recorder;
use crate::explain::trace::Tracer;
use crate::runtime::{Fault, Reason, Run};
use crate::source::Span;

/// The start, or the moment after a step.
pub struct Moment {
    pub place: usize,
    pub judgement: usize,
    pub storage: Value,
}

pub struct Link {
    pub place: usize,
    /// The step that it is, or else the first step to end after it was opened.
    pub step: usize,
}

pub struct Watcher<'r> {
    pub tracer: Tracer<'r>,
    pub derivation: Recorder,
    pub tables: Tables,
    pub moments: Vec<Moment>,
    /// One for each judgement that is kept.
    pub links: Vec<Link>,
    /// Where the run failed.
    pub failed_at: Option<usize>,
    storage: Storage,
    budget: Budget,
    /// The open judgements; of a loop, its latest round. One that is not kept is stood for by its conclusion.
    open: Vec<usize>,
    last_concluded: usize,
}

impl<'r> Watcher<'r> {
    pub fn new(tracer: Tracer<'r>) -> Watcher<'r> {
        Watcher {
            tracer,
            derivation: Recorder::new(usize::MAX),
            tables: Tables::default(),
            moments: Vec::new(),
            links: Vec::new(),
            failed_at: None,
            storage: Storage::default(),
            budget: Budget(WORK),
            open: Vec::new(),
            last_concluded: 0,
        }
    }

    fn start(&mut self, env: &Environment) {
        if self.moments.is_empty() {
            self.add_moment(Span::default(), 0, env);
        }
    }

    fn add_moment(&mut self, span: Span, judgement: usize, env: &Environment) {
        let place = self.tables.place(env.listing(), span);
        let storage = self.storage.changes(env, &mut self.tables);
        self.moments.push(Moment { place, judgement, storage });
    }

    /// The number of a judgement that is being opened.
    fn number(&mut self, span: Span, env: &Environment) -> usize {
        if self.links.len() == MOST_JUDGEMENTS {
            self.derivation.limit = 0;
            return self.open.last().copied().unwrap_or(0);
        }
        self.links.push(Link { place: self.tables.place(env.listing(), span), step: self.moments.len() });
        self.links.len() - 1
    }
}

impl Observer for Watcher<'_> {
    fn enter(&mut self, node: Node, env: &Environment) {
        self.start(env);
        self.storage.touch(env);
        let number = self.number(node.span(), env);
        self.open.push(number);
        self.derivation.enter(node, env);
    }

    fn again(&mut self, stmt: &Stmt, env: &Environment) {
        let number = self.number(stmt.span, env);
        self.open.pop();
        self.open.push(number);
        self.derivation.again(stmt, env);
    }

    fn conclude(&mut self, conclusion: Conclusion, env: &Environment) {
        self.budget.spend(conclusion);
        self.last_concluded = self.open.pop().unwrap_or(0);
        self.derivation.conclude(conclusion, env);
    }

    fn begin(&mut self, span: Span, _: &Environment) -> Run<()> {
        let is_full = self.moments.len() > MOST_STEPS || self.tables.bytes > MOST_BYTES;
        if is_full { Err(Reason::Paused.at(span)) } else { self.budget.check(span) }
    }

    fn step(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        self.begin(span, env)?;
        self.tracer.step(step, span, env)?;
        let judgement = match step {
            Step::Statement | Step::Enter | Step::Leave(..) => self.open.last().copied().unwrap_or(0),
            Step::Test(_) | Step::Expression(_) | Step::Argument(_) => self.last_concluded,
        };
        if let Step::Enter = step {
            for parameter in env.blocks_of(env.current()).concat() {
                self.storage.change(parameter, env);
            }
        } else if self.links.len() < MOST_JUDGEMENTS {
            self.links[judgement].step = self.moments.len();
        }
        self.add_moment(span, judgement, env);
        Ok(())
    }

    fn changed(&mut self, index: usize, env: &Environment) {
        self.storage.change(index, env);
        self.tracer.changed(index, env);
        self.derivation.changed(index, env);
    }

    fn printed(&mut self, text: &str) {
        self.tables.bytes += text.len();
        self.tracer.printed(text);
        self.derivation.printed(text);
    }

    fn recovered(&mut self, env: &Environment) {
        self.tracer.recovered(env);
    }

    fn end(&mut self, fault: Option<&Fault>, env: &Environment) {
        self.start(env);
        self.failed_at = fault.map(|fault| self.tables.place(env.listing(), fault.span()));
    }
}
