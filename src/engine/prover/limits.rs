//! What keeps a search from taking all the time, or all the memory.

use super::proof::{Goal, Request, Stop};
use super::surroundings::Surroundings;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::{RULE_DEPTH, RULE_PRINTS};
use crate::memory::affordable_share;
use crate::runtime::Reason;
use crate::text::thousands;

pub struct Limits {
    pub steps: u64,
    most_steps: u64,
    most_work: u64,
    /// The room that is left for open judgements, and the number of those that are calls.
    room: usize,
    pub calls: usize,
    /// If so, the text that a judgement is about stays in memory after it.
    keeps_judgements: bool,
}

/// The levels that an open judgement counts as, by what it holds on to.
#[derive(Clone, Copy)]
pub struct Weight {
    of_environment: usize,
    of_text: usize,
}

impl Weight {
    /// `built` is the number of nodes that a rule has made for the subject of `goal`.
    pub fn of(goal: &Goal, built: usize) -> Weight {
        Weight { of_environment: 1 + goal.environment.size() / 32, of_text: built.saturating_sub(8) / 4 }
    }
}

impl Limits {
    pub fn new(request: &Request, most_steps: Option<u64>) -> Limits {
        Limits {
            steps: 0,
            most_steps: [request.most_steps, most_steps].into_iter().flatten().min().unwrap_or(u64::MAX),
            most_work: request.most_work.unwrap_or(u64::MAX),
            room: request.most_levels.unwrap_or(usize::MAX).min(affordable_share(RULE_DEPTH)),
            calls: 0,
            keeps_judgements: request.keeps_judgements,
        }
    }

    /// Counts `goal` as begun, unless that passes a limit.
    #[inline(never)]
    pub fn open<'r>(&mut self, goal: &Goal, weight: Weight, around: &mut Surroundings) -> Result<(), Stop<'r>> {
        let (levels, place) = (weight.of_environment + weight.of_text, &goal.place);
        let max_depth = around.job.semantics.options.max_depth;
        let passed = |what: String, help: &str| {
            let error = Diagnostic::new(ErrorKind::Interpreter, format!("the derivation passed its limit of {what}"));
            Reason::Reported(error.at(&place.listing.source, place.span).help(help))
        };
        self.steps += 1;
        around.work += levels as u64;
        let reason = if self.steps > self.most_steps || around.work > self.most_work {
            Reason::TooManySteps(self.most_steps)
        } else if self.calls > max_depth {
            Reason::TooDeep(max_depth)
        } else if !around.runtime.meter.tick() {
            Reason::Interrupted
        } else if levels > self.room {
            let help = match weight.of_text {
                0 if weight.of_environment > 8 => {
                    "a large environment counts toward that. Do its blocks pile up in a loop?"
                }
                0 => "does a loop never end, or does a rule have its own conclusion as a premise?",
                _ => "text that a rule builds counts toward that. Does a rule build ever larger text?",
            };
            passed(format!("{} levels", thousands(affordable_share(RULE_DEPTH))), help)
        } else if around.prints.pieces() > 2 * affordable_share(RULE_PRINTS) {
            passed(
                format!("{} prints", thousands(affordable_share(RULE_PRINTS))),
                "output waits for the end of the run",
            )
        } else {
            self.room -= levels;
            return Ok(());
        };
        Err(Stop::of_fault(reason.at(place.span), place))
    }

    pub fn close(&mut self, weight: Weight) {
        self.room += weight.of_environment + if self.keeps_judgements { 0 } else { weight.of_text };
    }
}
