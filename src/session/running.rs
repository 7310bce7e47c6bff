//! An entry as a transaction: it is checked, run, and kept only if it finishes.

use std::rc::Rc;

use super::history::Deed;
use super::replays::Last;
use super::state::Change;
use super::{Entry, Reply, Session, borrowing};
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::{Finish, Job};
use crate::runtime::{Host, Run, Runtime};
use crate::syntax::Form;
use crate::text::{quote, some_of};

/// An entry that has been checked. Its functions are in the session already, so it has to be run.
#[must_use]
pub struct Prepared {
    entry: Entry,
    pub job: Job,
    change: Change,
}

/// What there is to say after an entry, whether or not it failed.
#[derive(Default)]
pub struct Remarks {
    pub warnings: Vec<Diagnostic>,
    pub notes: Vec<String>,
}

impl Session {
    pub(crate) fn prepare(&mut self, entry: Entry) -> Result<Prepared, Error> {
        let mut change = Change::default();
        match self.state.prepare(&entry, &self.semantics, &mut change) {
            Ok(job) => Ok(Prepared { entry, job, change }),
            Err(error) => {
                self.state.revert(change);
                if error.kind() == ErrorKind::Rule {
                    self.add_note("nothing was run: mend those rules, or choose the standard ones");
                }
                Err(error)
            }
        }
    }

    /// Runs an entry by means of `execute`, which may be asked to start again.
    pub(crate) fn run(
        &mut self,
        Prepared { entry, mut job, mut change }: Prepared,
        host: &mut dyn Host,
        mut execute: impl FnMut(&Job, &mut Runtime) -> Run<Finish>,
    ) -> Result<Reply, Error> {
        if entry.unit.is_empty() && !entry.is_file() {
            return Ok(Reply::default());
        }
        self.input.record();
        let (mut host, mut ticks) = (self.output.recording(host), 0);
        let (finish, loans) = self.state.run_lending(&entry, &mut job, |job| {
            self.input.rewind();
            host.start_again();
            let mut runtime =
                Runtime::new(&mut host, &mut self.input, &self.interrupt, job.semantics.options.max_depth);
            let finish = execute(job, &mut runtime);
            ticks = runtime.meter.ticks;
            let finish = finish.map_err(|fault| entry.advise(job.report(fault), entry.command()))?;
            if entry.form == Form::Program {
                job.print_ending(&finish, &mut runtime)?;
            }
            Ok(finish)
        });
        let input = self.input.take_record();
        self.remarks.warnings = borrowing::warnings(&entry, &job, &loans);
        let result = finish.map(|finish| self.state.commit(&entry, &job, finish, &mut change));
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interpreter) {
            self.remarks.notes.extend(what_to_try(&entry, &job));
        }
        // While the job shares the session's functions, a change to them would copy them all.
        drop(job);

        if entry.is_file() || result.is_err() {
            self.drop_rest_of_line();
        } else if !input.is_empty() {
            self.note_rest_of_line("waits for the next read");
        }
        let (name, error) = (entry.name(), result.as_ref().err().cloned());
        let in_history = result.is_ok() && !change.is_empty();
        let lent = loans.iter().map(|loan| loan.global).collect();
        let last = Rc::new(Last { entry, semantics: self.semantics.clone(), lent, input, ticks, error, in_history });
        if in_history {
            self.note_what_gave_way(&mut change);
            self.remember(Deed { name, change, settings: None, run: Some(last.clone()) });
        } else {
            self.state.revert(change);
        }
        self.runs += 1;
        self.last = Some(last);
        result
    }

    pub(super) fn note_what_gave_way(&mut self, change: &mut Change) {
        if let Some(last) = change.notes.last_mut() {
            last.push_str(". `:undo` goes back to before the load");
        }
        self.remarks.notes.append(&mut change.notes);
    }

    /// Input that was typed for one run must not feed another.
    pub(crate) fn drop_rest_of_line(&mut self) {
        self.note_rest_of_line("was not read, and is dropped");
        self.input.drop_rest_of_line();
    }

    fn note_rest_of_line(&mut self, fate: &str) {
        let tokens: Vec<String> = self.input.rest_of_line().map(|token| quote(token)).collect();
        if !tokens.is_empty() {
            self.remarks.notes.push(format!("the rest of the input line, {}, {fate}", some_of(&tokens)));
        }
    }

    /// For a note that should come after the error, if there is one.
    pub(crate) fn add_note(&mut self, note: &str) {
        self.remarks.notes.push(note.into());
    }

    pub(crate) fn take_remarks(&mut self) -> Remarks {
        std::mem::take(&mut self.remarks)
    }
}

/// A note for a run that failed, unless it had nothing to keep and nothing to step into.
fn what_to_try(entry: &Entry, job: &Job) -> Option<String> {
    let sets_a_variable = job.program.globals.iter().any(|global| global.assigned || global.declared);
    if !entry.is_file() && !sets_a_variable && job.defined.is_empty() && job.program.calls.is_empty() {
        return None;
    }
    let mut note = format!(
        "nothing was kept. `{}` steps through this run",
        if job.semantics.rules.is_some() { ":view" } else { ":debug" }
    );
    if entry.is_file() && job.own_functions().next().is_some() {
        note += &format!(", and `:load --no-run {}` takes the functions, to try them", entry.unit.listing.source.name);
    }
    Some(note)
}
