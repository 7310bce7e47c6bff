//! Runs that leave the session as it is, for the commands that explain.

use std::collections::HashSet;

use super::state::Change;
use super::{Entry, Session, Variable};
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::{Job, Semantics};
use crate::explain::Replay;
use crate::runtime::{Buffer, Input, Interrupt, Muted, Runtime};
use crate::syntax::Lang;

/// The steps for which a file is tried, before it is explained, to see whether it needs the session's variables.
const TRIAL_STEPS: u64 = 2_000_000;

/// What it takes to make the last entry's run again.
pub struct Last {
    pub entry: Entry,
    /// The session's, at the time.
    pub semantics: Semantics,
    /// The globals that were given the session's values.
    pub lent: Vec<usize>,
    pub input: Vec<String>,
    pub ticks: u64,
    pub error: Option<Error>,
    /// Whether the newest change in the history is this entry's.
    pub in_history: bool,
}

impl Session {
    /// How many entries have got as far as running.
    pub(crate) fn runs(&self) -> u64 {
        self.runs
    }

    pub(crate) fn last_only_defined(&self) -> bool {
        self.last.as_ref().is_some_and(|last| last.entry.unit.only_defines())
    }

    /// What the last entry went by, if it would now go by something else.
    pub(crate) fn outdated_semantics(&self) -> Option<Semantics> {
        let last = self.last.as_ref()?;
        let (then, now) = (last.entry.share_of(&last.semantics), last.entry.share_of(&self.semantics));
        // The engine and the spelling of signs change no run.
        let is_same = then.unusual() == now.unusual() && then == now.with_options(then.options);
        (!is_same).then_some(then)
    }

    /// The run of `entry` on a copy of the session.
    pub(crate) fn rehearse(&self, entry: &Entry) -> Result<Replay, Error> {
        let mut state = self.state.clone();
        let mut job = state.prepare(entry, &self.semantics, &mut Change::default())?;
        if !state.lendable(entry, &job).is_empty() {
            let limit = job.semantics.options.max_steps;
            job.semantics.options.max_steps = Some(limit.unwrap_or(u64::MAX).min(TRIAL_STEPS));
            let _ = state.run_lending(entry, &mut job, |job| {
                let (mut nobody, mut input) = (Buffer::default(), self.input.clone());
                let mut host = Muted(&mut nobody);
                let finish =
                    job.run(&mut Runtime::new(&mut host, &mut input, &self.interrupt, job.semantics.options.max_depth));
                finish.map_err(|fault| job.report(fault))
            });
            job.semantics.options.max_steps = limit;
        }
        Ok(Replay::new(job, self.input.clone(), &self.interrupt))
    }

    /// The run of the last entry again, with its ticks and its error.
    pub(crate) fn replay_last(&self) -> Result<(Replay, u64, Option<Error>), Error> {
        let last = self
            .last
            .as_ref()
            .ok_or_else(|| Error::usage("there is no entry to show").help(Some("give one after the command")))?;
        let mut before = self.state.clone();
        if let Some(change) = self.history.last_change().filter(|_| last.in_history) {
            before.revert(change.clone());
        }
        let mut job = before.prepare(&last.entry, &last.semantics, &mut Change::default())?;
        before.lend(&last.lent, &mut job);
        job.stop_after = last.error.as_ref().filter(|error| error.kind() == ErrorKind::Interrupted).map(|_| last.ticks);
        Ok((Replay::new(job, Input::recorded(last.input.clone()), &self.interrupt), last.ticks, last.error.clone()))
    }

    pub(crate) fn variables_not_in(&self, job: &Job) -> Vec<Variable> {
        let named: HashSet<&str> = job.program.globals.iter().map(|global| &*global.variable.name).collect();
        self.variables().filter(|variable| !named.contains(variable.name())).cloned().collect()
    }

    /// A session with these variables and the functions of `job`, in which to ask about a paused run.
    pub(crate) fn scratch(
        job: &Job,
        variables: impl IntoIterator<Item = Variable>,
        lang: Lang,
        interrupt: &Interrupt,
    ) -> Session {
        let mut session = Session::new(job.semantics.options);
        (session.lang, session.interrupt, session.input) = (lang, interrupt.clone(), Input::recorded(Vec::new()));
        session.state.functions = job.functions.clone();
        variables.into_iter().for_each(|variable| session.state.set(variable, &mut Change::default()));
        session
    }
}
