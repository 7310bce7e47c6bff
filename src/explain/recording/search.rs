//! Quick looks through a long run, which record nothing.

use super::super::trace::depth_of;
use super::super::{Budget, Replay};
use super::{LONGEST_RUN, WORK_OF_A_RUN};
use crate::check::tree::{Node, Stmt};
use crate::engine::rules::{Conclusion, Environment, Observer, Step};
use crate::runtime::{Host, Reason, Run};
use crate::source::Span;

/// A kind of step.
pub enum Sought<'s> {
    /// One with no more calls in progress than this.
    Depth(usize),
    /// One on this line of the text with this name.
    Line(&'s str, usize),
}

/// The first step after `from` that is of the kind `sought`. Failing that, the end; or for a line its first step.
pub fn search(replay: &mut Replay, host: &mut dyn Host, from: usize, sought: Sought) -> usize {
    let mut searcher = Searcher { sought, from, steps: 0, found: None, budget: Budget(WORK_OF_A_RUN) };
    let _ = replay.observe(host, &mut searcher);
    match searcher.sought {
        Sought::Depth(_) => searcher.steps,
        Sought::Line(..) => searcher.found.unwrap_or(from),
    }
}

/// Goes through all that can be viewed of the run, so that `host` is asked for its input now.
pub fn take_input(replay: &mut Replay, host: &mut dyn Host) {
    search(replay, host, LONGEST_RUN, Sought::Depth(0));
}

struct Searcher<'s> {
    sought: Sought<'s>,
    from: usize,
    steps: usize,
    found: Option<usize>,
    budget: Budget,
}

impl Observer for Searcher<'_> {
    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        self.budget.spend(conclusion);
    }

    fn step(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        self.budget.check(span)?;
        self.steps += 1;
        let source = &env.listing().source;
        let fits = match self.sought {
            Sought::Depth(depth) => depth_of(step, env) <= depth,
            Sought::Line(name, line) => source.line(span) == line && source.name == name,
        };
        let is_answer = fits && self.steps > self.from;
        if is_answer || (fits && self.found.is_none()) {
            self.found = Some(self.steps);
        }
        if is_answer || self.steps == LONGEST_RUN { Err(Reason::Paused.at(span)) } else { Ok(()) }
    }
}

/// The judgements that are open just after step `last`, outermost first, numbered in the order in which a run opens
/// them. Of a loop, they are its first round and its latest.
pub fn open_judgements(replay: &mut Replay, host: &mut dyn Host, last: usize) -> Vec<u64> {
    let mut counter = Counter { steps_left: last, opened: 0, open: Vec::new(), seen: Vec::new() };
    if last > 0 {
        let _ = replay.observe(host, &mut counter);
    }
    counter.seen.dedup();
    counter.seen
}

struct Counter {
    steps_left: usize,
    opened: u64,
    open: Vec<[u64; 2]>,
    seen: Vec<u64>,
}

impl Observer for Counter {
    fn enter(&mut self, _: Node, _: &Environment) {
        self.opened += 1;
        self.open.push([self.opened; 2]);
    }

    fn again(&mut self, _: &Stmt, _: &Environment) {
        self.opened += 1;
        if let Some([_, latest]) = self.open.last_mut() {
            *latest = self.opened;
        }
    }

    fn conclude(&mut self, _: Conclusion, _: &Environment) {
        self.open.pop();
    }

    fn step(&mut self, _: Step, span: Span, _: &Environment) -> Run<()> {
        self.steps_left -= 1;
        if self.steps_left > 0 {
            return Ok(());
        }
        self.seen = self.open.concat();
        Err(Reason::Paused.at(span))
    }
}
