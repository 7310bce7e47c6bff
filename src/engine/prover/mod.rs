//! The evaluator for a user's rules. It knows no construct of the language.
//!
//! A [`Prover`] is given a goal and a [`Request`], and returns what it has [`Derived`]. [`search`] tries the rules, and
//! [`operations`] says what their terms come to.

mod calls;
mod limits;
mod operations;
pub mod prints;
pub mod proof;
mod running;
mod search;
mod surroundings;

use prints::Prints;
use proof::{Derived, Goal, Request};
pub use running::run;
use search::Search;
use surroundings::Surroundings;

use super::Job;
use crate::rulebook::Rulebook;
use crate::runtime::Runtime;

/// The goals of one prover share its input and output, so their answers can be compared.
pub struct Prover<'r, 'p, 'h> {
    rules: &'r Rulebook,
    around: Surroundings<'r, 'p, 'h>,
}

impl<'r, 'p, 'h> Prover<'r, 'p, 'h> {
    pub fn new(rules: &'r Rulebook, job: &'p Job, runtime: &'p mut Runtime<'h>) -> Self {
        Prover { rules, around: Surroundings::new(job, runtime) }
    }

    pub fn prove(&mut self, goal: &Goal, request: Request) -> Derived<'r> {
        Search::new(self.rules, request, &mut self.around).finish(goal)
    }

    pub fn prints(&self) -> &Prints {
        &self.around.prints
    }

    /// A measure of the time that all its requests have taken. A simple judgement is about two.
    pub fn work(&self) -> u64 {
        self.around.work
    }
}
