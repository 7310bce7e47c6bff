//! Which of the values that a run found in the session it really used.

use std::collections::HashSet;

use super::Budget;
use crate::check::tree::{Expr, ExprKind, Node, Slot};
use crate::engine::Job;
use crate::engine::rules::{self, Conclusion, Environment, Observer, Step};
use crate::runtime::{Buffer, Input, Interrupt, Reason, Run, Runtime};
use crate::source::Span;

/// Judgements that the search may take: a fraction of a second.
const WORK: u64 = 10_000_000;

/// Those of the globals in `suspects` that the run reads before it sets them, each with the place if that was found.
pub fn values_used(job: &Job, input: Vec<String>, suspects: HashSet<usize>) -> Vec<(usize, Option<Span>)> {
    let mut watcher = Watcher { suspects, used: Vec::new(), budget: Budget(WORK) };
    let (mut host, mut input) = (Buffer::default(), Input::recorded(input));
    let mut host = crate::runtime::Muted(&mut host);
    let mut runtime = Runtime::new(&mut host, &mut input, &Interrupt::default(), job.options.max_depth);
    if rules::run(job, &mut runtime, &mut watcher).is_err() {
        // The search was cut off. A variable that the program never sets can only be there to be read.
        let never_set = watcher.suspects.into_iter().filter(|&index| !job.program.globals[index].assigned);
        watcher.used.extend(never_set.map(|index| (index, None)));
    }
    watcher.used.sort_by_key(|(index, _)| *index);
    watcher.used
}

struct Watcher {
    /// The globals that have been neither read nor set.
    suspects: HashSet<usize>,
    used: Vec<(usize, Option<Span>)>,
    budget: Budget,
}

impl Observer for Watcher {
    fn enter(&mut self, node: Node, _: &Environment) {
        if let Node::Expr(Expr { kind: ExprKind::Var(Slot::Global(index)), span, .. }) = node
            && self.suspects.remove(&(*index as usize))
        {
            self.used.push((*index as usize, Some(*span)));
        }
    }

    fn changed(&mut self, index: usize, _: &Environment) {
        self.suspects.remove(&index);
    }

    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        self.budget.spend(conclusion);
    }

    fn step(&mut self, _: Step, span: Span, _: &Environment) -> Run<()> {
        if self.suspects.is_empty() { Err(Reason::Paused.at(span)) } else { self.budget.check(span) }
    }
}
