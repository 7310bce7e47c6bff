//! A loaded file may use what the session has, but only where it would fail on its own. So it is first run on its
//! own. If that fails for want of a value that the session has, it is lent that one and run again.

use std::collections::HashSet;
use std::rc::Rc;

use super::Entry;
use super::state::State;
use crate::diagnostic::{Diagnostic, Error};
use crate::engine::{Ending, Finish, Job};
use crate::runtime::Cell;
use crate::source::Span;
use crate::syntax::Form;
use crate::text::quote;
use crate::value::Type;

/// A file that has needed this many variables is lent all the rest, so that it is not run again without end.
const ONE_BY_ONE: usize = 20;

/// A global that was lent, and where it was needed.
#[derive(Clone, Copy)]
pub struct Loan {
    pub global: usize,
    place: Option<Span>,
}

impl State {
    /// The globals of a loaded file that need no declaration, and that the session has a value for.
    pub(super) fn lendable(&self, entry: &Entry, job: &Job) -> Vec<usize> {
        let can_be_lent = |&index: &usize| {
            let global = &job.program.globals[index];
            let has_it = self
                .variable(&global.variable.name)
                .is_some_and(|variable| variable.ty == Type::Int && !matches!(variable.cell, Cell::Unset));
            has_it && !global.declared && matches!(job.start[index], Cell::Absent)
        };
        if entry.form == Form::Library { (0..job.start.len()).filter(can_be_lent).collect() } else { Vec::new() }
    }

    /// Makes an `attempt` at `job`, and another after each loan. Gives the last, and the loans.
    pub(super) fn run_lending(
        &self,
        entry: &Entry,
        job: &mut Job,
        mut attempt: impl FnMut(&Job) -> Result<Finish, Error>,
    ) -> (Result<Finish, Error>, Vec<Loan>) {
        let mut loans: Vec<Loan> = Vec::new();
        loop {
            let result = attempt(job);
            let mut lendable = self.lendable(entry, job);
            let Some(loan) = wanted(job, &result).filter(|loan| lendable.contains(&loan.global)) else {
                return (result, loans);
            };
            lendable.retain(|&global| global == loan.global || loans.len() >= ONE_BY_ONE);
            self.lend(&lendable, job);
            let place_of = |global: usize| loan.place.filter(|_| global == loan.global);
            loans.extend(lendable.into_iter().map(|global| Loan { global, place: place_of(global) }));
        }
    }
}

/// The global for want of which the run failed, or would have failed to give its final `y`.
fn wanted(job: &Job, result: &Result<Finish, Error>) -> Option<Loan> {
    let error = match result {
        Err(error) => error.clone(),
        Ok(finish) if job.ending == Ending::Y => job.final_y(finish).err()?,
        Ok(_) => return None,
    };
    let (name, label) = (error.uninitialized()?, error.first.labels.first()?);
    let is_in_file = std::sync::Arc::ptr_eq(&label.source, &job.program.listing.source);
    let place = (label.source.slice(label.span) == name).then_some(label.span);
    is_in_file.then_some(Loan { global: job.global(name)?, place })
}

/// A warning for each function or variable of the session without which the file would have failed.
pub(super) fn warnings(entry: &Entry, job: &Job, loans: &[Loan]) -> Vec<Diagnostic> {
    if !entry.is_file() {
        return Vec::new();
    }
    let source = &entry.unit.listing.source;
    let warning = |kind: &str, name: &str, place: Option<Span>| {
        let warning = Diagnostic::warning(format!("{} depends on the session's {kind} {}", source.name, quote(name)));
        let warning = warning.help("on its own, the file would fail");
        match place {
            Some(span) => warning.at(source, span),
            None => warning,
        }
    };
    let (mut warnings, mut told) = (Vec::new(), HashSet::new());
    for &call in &entry.unit.findings.calls {
        let name = source.slice(call);
        let is_borrowed = job.functions.named(name).is_some_and(|f| !Rc::ptr_eq(f.listing(), &entry.unit.listing));
        if is_borrowed && told.insert(name) {
            warnings.push(warning("function", name, Some(call)));
        }
    }
    // These are refused on their own before they run, for a name that is not declared.
    for global in job.program.globals.iter().filter(|global| global.imported) {
        warnings.push(warning("variable", &global.variable.name, global.first_use));
    }
    for loan in loans {
        warnings.push(warning("variable", &job.program.globals[loan.global].variable.name, loan.place));
    }
    warnings
}
