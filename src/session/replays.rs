//! Runs that leave the session as it is, for the commands that explain.

use super::state::Change;
use super::{Entry, Session, Variable};
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Job;
use crate::explain::Replay;
use crate::options::Options;
use crate::runtime::{Input, Interrupt};
use crate::syntax::Lang;

/// What it takes to make the last entry's run again.
pub struct Last {
    pub entry: Entry,
    pub options: Options,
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

    /// The run of `entry` on a copy of the session, with every variable in view.
    pub(crate) fn rehearse(&self, entry: &Entry) -> Result<Replay, Error> {
        let job = self.state.clone().prepare(entry, self.options, true, &mut Change::default())?;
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
        let mut job = before.prepare(&last.entry, last.options, true, &mut Change::default())?;
        job.stop_after = last.error.as_ref().filter(|error| error.kind() == ErrorKind::Interrupted).map(|_| last.ticks);
        Ok((Replay::new(job, Input::recorded(last.input.clone()), &self.interrupt), last.ticks, last.error.clone()))
    }

    /// A session with these variables and the functions of `job`, in which to ask about a paused run.
    pub(crate) fn scratch(
        job: &Job,
        variables: impl IntoIterator<Item = Variable>,
        lang: Lang,
        interrupt: &Interrupt,
    ) -> Session {
        let mut session = Session::new(job.options);
        (session.lang, session.interrupt, session.input) = (lang, interrupt.clone(), Input::recorded(Vec::new()));
        session.state.functions = job.functions.clone();
        variables.into_iter().for_each(|variable| session.state.set(variable, &mut Change::default()));
        session
    }
}
