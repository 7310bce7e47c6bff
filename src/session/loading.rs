//! A loaded file should work as it would alone, and not by what the session happens to hold.

use std::collections::HashSet;
use std::rc::Rc;

use super::state::{Change, State};
use super::{Entry, Variable};
use crate::check::tree::Function;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::Job;
use crate::explain::inherited;
use crate::source::Span;
use crate::text::quote;

impl State {
    /// Takes away the variables and functions that came from the last load of `file`.
    pub(super) fn unload(&mut self, file: &str, change: &mut Change) {
        let is_its_variable = |variable: &Variable| variable.file.as_deref() == Some(file);
        let is_its_function = |function: &&Rc<Function>| function.listing().source.file.as_deref() == Some(file);
        let functions: Vec<_> = self.functions.iter().filter(is_its_function).map(|function| function.id).collect();
        if functions.is_empty() && !self.variables.iter().any(is_its_variable) {
            return;
        }
        let mut rest = State::default();
        rest.functions = self.functions.clone();
        for id in functions {
            Rc::make_mut(&mut rest.functions).retire(id);
        }
        for variable in self.variables.iter().filter(|variable| !is_its_variable(variable)) {
            rest.set(variable.clone(), &mut Change::default());
        }
        self.replace(rest, change);
    }

    /// Fails if the file `name` has lost a function that something else in the session calls.
    pub(super) fn check_callers(&self, name: &str) -> Result<(), Error> {
        let Some((caller, callee)) = self.functions.stranded_caller() else { return Ok(()) };
        let (caller_name, callee) = (quote(&caller.name), quote(&callee.name));
        let error =
            Diagnostic::new(ErrorKind::Type, format!("{name} no longer has {callee}, which {caller_name} calls"))
                .at(&caller.listing().source, caller.definition.function.name)
                .help(format!(
                    "define {caller_name} without it or {callee} at the prompt, or start afresh with `:reset`"
                ));
        Err(error.into())
    }
}

/// A warning for each function or variable of the session without which the file's run would have failed.
pub(super) fn borrowings(entry: &Entry, job: &Job, input: &[String]) -> Vec<Diagnostic> {
    let source = &entry.unit.listing.source;
    let warning = |kind: &str, name: &str, place: Option<Span>| {
        let warning =
            Diagnostic::warning(format!("{} works only because of the session's {kind} {}", source.name, quote(name)))
                .help("run on its own, the file would fail");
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

    let (globals, mut suspects) = (&job.program.globals, HashSet::new());
    for (index, global) in globals.iter().enumerate() {
        let is_input = entry.x.is_some() && &*global.variable.name == "x";
        if !global.imported || is_input {
            continue;
        }
        if global.undeclared_use.is_some() {
            warnings.push(warning("variable", &global.variable.name, global.undeclared_use));
        } else if !global.declared {
            suspects.insert(index);
        }
    }
    // Where names need no declaration, only the run can tell whether a value was needed.
    if !suspects.is_empty() {
        for (index, place) in inherited::values_used(job, input.to_vec(), suspects) {
            warnings.push(warning("variable", &globals[index].variable.name, place));
        }
    }
    warnings
}
