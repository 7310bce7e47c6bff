//! Watches a run for the trace, the derivation and the storage at once, and ties each step to its judgement.

use super::data;
use super::judgements::Link;
use super::storage::Storage;
use super::tables::Tables;
use super::{Extent, MOST_JUDGEMENTS};
use crate::check::tree::{Node, Stmt};
use crate::engine::rules::{Conclusion, Environment, Observer, Step};
use crate::explain::Budget;
use crate::explain::derivation::Recorder;
use crate::explain::trace::Tracer;
use crate::runtime::{Fault, Reason, Run};
use crate::source::Span;

/// The bytes that are kept of what was printed before the steps recorded.
const EARLIER_OUTPUT: usize = 100_000;

/// A judgement's place in `links`. One that is not kept is stood for by the nearest below it that is.
#[derive(Clone, Copy, Default)]
struct Number {
    link: usize,
    is_kept: bool,
    /// Of a loop, the rounds that it has finished, whether they are kept or not.
    rounds: usize,
}

pub struct Watcher<'r> {
    pub tracer: Tracer<'r>,
    pub derivation: Recorder,
    pub tables: Tables,
    /// The start, and the moment after each step. What the trace says of them is still to be filled in.
    pub moments: Vec<data::Step>,
    /// One for each judgement that is kept.
    pub links: Vec<Link>,
    /// Where the run failed.
    pub failed_at: Option<usize>,
    pub steps: usize,
    pub earlier_output: String,
    extent: Extent,
    /// The judgements that are open when recording starts, last first, and how many have been opened so far.
    still_to_open: Vec<u64>,
    opened: u64,
    storage: Storage,
    budget: Budget,
    /// The open judgements; of a loop, its latest round that is kept.
    open: Vec<Number>,
    last_concluded: Number,
}

impl<'r> Watcher<'r> {
    pub fn new(tracer: Tracer<'r>, extent: Extent, open_at_start: Vec<u64>) -> Watcher<'r> {
        Watcher {
            tracer,
            derivation: Recorder::new(usize::MAX),
            tables: Tables::default(),
            moments: Vec::new(),
            links: Vec::new(),
            failed_at: None,
            steps: 0,
            earlier_output: String::new(),
            extent,
            still_to_open: open_at_start.into_iter().rev().collect(),
            opened: 0,
            storage: Storage::default(),
            budget: Budget(extent.work),
            open: Vec::new(),
            last_concluded: Number::default(),
        }
    }

    fn is_early(&self) -> bool {
        self.steps < self.extent.after
    }

    fn is_full(&self) -> bool {
        self.moments.len() > self.extent.steps || self.tables.bytes > self.extent.bytes
    }

    fn is_recording(&self) -> bool {
        !self.is_early() && !self.is_full()
    }

    /// Takes the first picture, if it is time.
    fn start(&mut self, env: &Environment) {
        if self.moments.is_empty() && !self.is_early() {
            self.add_moment(Span::default(), 0, None, env);
        }
    }

    fn add_moment(&mut self, span: Span, judgement: usize, returned: Option<&crate::value::Value>, env: &Environment) {
        let place = self.tables.place(env.listing(), span);
        let step = self.storage.step_to(env, returned, &mut self.tables);
        self.moments.push(data::Step { place, judgement, ..step });
    }

    /// Numbers a judgement that is being opened, and tells the derivation whether to keep it.
    fn number(&mut self, span: Span, rounds: usize, env: &Environment) -> Number {
        self.opened += 1;
        let leads_to_start = self.still_to_open.pop_if(|number| *number == self.opened).is_some();
        let is_kept = leads_to_start || (self.is_recording() && self.links.len() < MOST_JUDGEMENTS);
        self.derivation.limit = if is_kept { usize::MAX } else { 0 };
        let step = self.steps + 1;
        if is_kept {
            let (place, link) = (self.tables.place(env.listing(), span), self.links.len());
            let skipped = self.opened as usize - 1 - link;
            self.links.push(Link { place, step, cut_at: None, earlier_rounds: rounds, skipped });
            return Number { link, is_kept, rounds };
        }
        let link = self.open.last().map_or(0, |below| below.link);
        self.links[link].cut_at.get_or_insert(step);
        Number { link, is_kept, rounds }
    }
}

impl Observer for Watcher<'_> {
    fn enter(&mut self, node: Node, env: &Environment) {
        self.start(env);
        self.storage.touch(env);
        let number = self.number(node.span(), 0, env);
        self.open.push(number);
        self.derivation.enter(node, env);
    }

    fn again(&mut self, stmt: &Stmt, env: &Environment) {
        let Some(open) = self.open.last_mut() else { return };
        open.rounds += 1;
        let rounds = open.rounds;
        let number = self.number(stmt.span, rounds, env);
        if number.is_kept {
            self.open.pop();
            self.open.push(number);
            self.derivation.again(stmt, env);
        }
    }

    fn conclude(&mut self, conclusion: Conclusion, env: &Environment) {
        self.budget.spend(conclusion);
        self.last_concluded = self.open.pop().unwrap_or_default();
        self.derivation.conclude(conclusion, env);
    }

    fn begin(&mut self, span: Span, _: &Environment) -> Run<()> {
        let has_seen_enough = self.steps >= self.extent.follow_to && !self.is_recording();
        if has_seen_enough { Err(Reason::Paused.at(span)) } else { self.budget.check(span) }
    }

    fn step(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        self.begin(span, env)?;
        let is_recorded = self.is_recording();
        self.steps += 1;
        self.tracer.step(step, span, env)?;
        let judgement = match step {
            Step::Statement | Step::Enter | Step::Leave(..) => self.open.last().copied().unwrap_or_default(),
            Step::Test(_) | Step::Expression(_) | Step::Argument(_) => self.last_concluded,
        };
        if judgement.is_kept && !matches!(step, Step::Enter) {
            self.links[judgement.link].step = self.steps;
        }
        if !is_recorded {
            self.start(env);
            return Ok(());
        }
        if let Step::Enter = step {
            for parameter in env.blocks_of(env.current()).concat() {
                self.storage.change(parameter, env);
            }
        }
        let returned = if let Step::Leave(_, value) = step { Some(value) } else { None };
        self.add_moment(span, judgement.link, returned, env);
        Ok(())
    }

    fn changed(&mut self, index: usize, env: &Environment) {
        if self.is_recording() {
            self.storage.change(index, env);
        }
        self.tracer.changed(index, env);
        self.derivation.changed(index, env);
    }

    fn printed(&mut self, text: &str) {
        if self.is_early() {
            let output = &mut self.earlier_output;
            output.push_str(text);
            if output.len() > 2 * EARLIER_OUTPUT {
                output.replace_range(..output.ceil_char_boundary(output.len() - EARLIER_OUTPUT), "…");
            }
        } else {
            self.tables.bytes += text.len();
        }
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
