//! Showing why: traces, derivations, reductions, the stepper and "what if". Each observes [`engine::rules`](crate::engine::rules);
//! none evaluates anything itself.

pub mod derivation;
pub mod outline;
pub mod recording;
pub mod reduction;
pub mod timeline;
pub mod trace;
pub mod variations;

use crate::diagnostic::Error;
use crate::engine::prover::Prover;
use crate::engine::prover::proof::{Derived, Judgement, Request};
use crate::engine::rules::{self, Conclusion, Observer};
use crate::engine::{Finish, Job};
use crate::rulebook::{Choice, Rulebook};
use crate::runtime::{Host, Input, Interrupt, Muted, Reason, Run, Runtime};
use crate::source::Span;

/// A run that can be made any number of times. It is determined by its job and its input, so keeping the
/// input is all it takes: the host is asked for each token only once.
pub struct Replay {
    pub job: Job,
    pub input: Input,
    interrupt: Interrupt,
}

impl Replay {
    pub fn new(job: Job, mut input: Input, interrupt: &Interrupt) -> Replay {
        input.record();
        Replay { job, input, interrupt: interrupt.clone() }
    }

    /// Runs from the start. The program's output reaches the observer, not the host.
    pub fn observe(&mut self, host: &mut dyn Host, observer: &mut impl Observer) -> Run<Finish> {
        self.input.rewind();
        let mut host = Muted(host);
        rules::run(
            &self.job,
            &mut Runtime::new(&mut host, &mut self.input, &self.interrupt, self.job.semantics.options.max_depth),
            observer,
        )
    }

    /// For long work on what a run has left.
    pub fn check_interrupt(&self) -> Result<(), Error> {
        if self.interrupt.is_raised() { Err(Error::interrupted()) } else { Ok(()) }
    }

    /// Runs from the start by a user's `rules`, up to `most` judgements, and keeps them all.
    pub fn prove<'r>(
        &mut self,
        rules: &'r Rulebook,
        choice: Choice,
        host: &mut dyn Host,
        most: u64,
    ) -> Result<Proof<'r>, Error> {
        let Replay { job, input, interrupt } = self;
        input.rewind();
        let mut host = Muted(host);
        let mut runtime = Runtime::new(&mut host, input, interrupt, job.semantics.options.max_depth);
        let mut prover = Prover::new(rules, job, &mut runtime);
        let goal = prover.first_goal().map_err(|fault| job.report(fault))?;
        let request = Request { choice, keeps_judgements: true, most_steps: Some(most), ..Request::default() };
        let Derived { answer, judgements, steps } = prover.prove(&goal, request);
        let result = prover.finish(&answer).map_err(|fault| job.report(fault));
        if let (true, Err(error)) = (interrupt.is_raised(), &result) {
            return Err(error.clone());
        }
        let result = (steps <= most).then_some(result);
        Ok(Proof { judgements, root: answer.index, result })
    }
}

/// A run by a user's rules.
pub struct Proof<'r> {
    pub judgements: Vec<Judgement<'r>>,
    pub root: usize,
    /// How the run ended, unless it was cut off.
    pub result: Option<Result<Finish, Error>>,
}

/// Cuts off a run that may never end. It counts work rather than time, so that the cut always falls in the same place.
struct Budget(u64);

impl Budget {
    /// Each judgement costs one, and a big value costs more, as the arithmetic on it does.
    fn spend(&mut self, conclusion: Conclusion) {
        let bits = if let Conclusion::Value(value) = conclusion { value.bits() } else { 0 };
        self.0 = self.0.saturating_sub(1 + bits as u64 / 256);
    }

    fn check(&self, span: Span) -> Run<()> {
        if self.0 == 0 { Err(Reason::Paused.at(span)) } else { Ok(()) }
    }
}
