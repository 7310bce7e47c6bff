//! The run that a command is to explain: of an entry, of a file, or of the last entry.

use super::files;
use super::rule_files::cannot_follow;
use super::words::first_word;
use super::workspace::{Load, Manner, RULES_OFF, Workspace};
use crate::diagnostic::Error;
use crate::explain::Replay;
use crate::session::Entry;

impl Workspace<'_> {
    /// The file that `text` names, with any X, unless it is better taken for an entry.
    pub fn file_named(&self, text: &str) -> Option<Load> {
        let (path, x) = files::path_and_x(text, self.console.frontend);
        let is_variable = self.session.variable(first_word(text).0).is_some();
        let is_file = files::has_extension(text) || (self.console.frontend.has_file(&path) && !is_variable);
        is_file.then_some(Load { manner: Manner::Explained, ..Load::new(path, x) })
    }

    /// The run of `text`, an entry or a file, on a copy of the session; or with no text the run of the last entry.
    pub fn replay(&mut self, text: &str) -> Result<Replay, Error> {
        if text.is_empty() {
            return self.session.replay_last().map(|(replay, ..)| replay);
        }
        match self.file_named(text) {
            Some(request) => self.replay_file(&request),
            None => self.session.read(text).and_then(|entry| self.rehearse(&entry)),
        }
    }

    pub fn replay_file(&mut self, request: &Load) -> Result<Replay, Error> {
        let source = files::read_source(self.console.frontend, &request.path)?;
        self.rehearse(&request.entry(&source, &self.session)?)
    }

    fn rehearse(&mut self, entry: &Entry) -> Result<Replay, Error> {
        self.console.warn(&entry.unit.findings.warnings);
        self.session.rehearse(entry)
    }

    /// The same, unless there is nothing to run, and then a note says so.
    pub fn run_to_explain(&mut self, text: &str) -> Result<Option<Replay>, Error> {
        let replay = self.replay(text)?;
        if replay.job.program.is_empty() {
            self.note_no_run();
            return Ok(None);
        }
        if text.is_empty() {
            self.note_outdated_semantics();
        }
        // A run by rules cannot be stopped again at the same place.
        if replay.job.semantics.rules.is_some() && replay.job.stop_after.is_some() {
            let error =
                Error::usage("the last entry ran by a file of rules and was interrupted, so it cannot be shown");
            return Err(error.help(Some("give the entry after the command, to see how its run starts")));
        }
        Ok(Some(replay))
    }

    /// The same, for a `command` that follows only the language's own rules.
    pub fn run_to_follow(&mut self, text: &str, command: &str) -> Result<Option<Replay>, Error> {
        let Some(replay) = self.run_to_explain(text)? else { return Ok(None) };
        self.check_no_rules(&replay, command).map(|()| Some(replay))
    }

    pub fn check_no_rules(&self, replay: &Replay, command: &str) -> Result<(), Error> {
        if replay.job.semantics.rules.is_none() {
            return Ok(());
        }
        let are_in_force = self.session.semantics().rules.is_some();
        let way_out = if are_in_force { RULES_OFF } else { "give an entry after the command to use the standard ones" };
        Err(cannot_follow(command, way_out))
    }

    /// The prompt shows what is in force now, so a note says if the last entry went by something else.
    pub fn note_outdated_semantics(&mut self) {
        let Some(then) = self.session.outdated_semantics() else { return };
        self.console.note(&format!("the last entry ran with what was in force then: {}", then.described()));
    }

    pub fn note_no_run(&mut self) {
        self.console.note("there was no run: that entry only defines. Give a call after the command");
    }
}
