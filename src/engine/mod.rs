//! The two ways to run a checked program. [`rules`] is the definition; [`closures`] is the fast one.

pub mod closures;
pub mod rules;

use std::rc::Rc;

use crate::check::Functions;
use crate::check::tree::{Function, Program};
use crate::diagnostic::Error;
use crate::options::{Assignment, CallBy, Engine, Options};
use crate::runtime::{Cell, Fault, Reason, Run, Runtime};
use crate::text::did_you_mean;
use crate::value::Value;

/// Everything but the input that determines a run.
pub struct Job {
    pub program: Program,
    pub functions: Rc<Functions>,
    /// What each of the program's globals starts as.
    pub start: Vec<Cell>,
    pub options: Options,
    /// For the replay of an interrupted run: the ticks that it got through.
    pub stop_after: Option<u64>,
}

/// What a run that finished leaves behind.
pub struct Finish {
    /// The value of a lone expression.
    pub value: Option<Value>,
    pub globals: Vec<Cell>,
    /// The globals that exist, in order of creation.
    pub order: Vec<usize>,
}

impl Job {
    /// Runs on the engine that the options choose, if it can do what they ask.
    pub fn run(&self, runtime: &mut Runtime) -> Run<Finish> {
        let Options { engine, call, shortcut, max_steps, .. } = self.options;
        let usual_rules = call == CallBy::Value && shortcut && !self.is_lazy();
        let has_bottom = self.start.iter().any(|cell| matches!(cell, Cell::Failed(_)));
        if engine == Engine::Closures && usual_rules && !has_bottom && max_steps.is_none() && self.stop_after.is_none()
        {
            closures::run(self, runtime)
        } else {
            rules::run(self, runtime, &mut rules::Unobserved)
        }
    }

    /// The error to show for a fault of this job's run.
    pub fn report(&self, fault: Fault) -> Error {
        let is_unset = matches!(fault.reason(), Reason::Uninitialized);
        let error = fault.into_diagnostic(&self.program.listing.source, self.program.is_main);
        // Where names need no declaration, a misspelt one shows only now.
        let name = error.labels.first().filter(|_| is_unset).map(|label| label.source.slice(label.span));
        let given_values =
            |wanted| self.program.globals.iter().filter(move |global| (global.assigned || global.imported) == wanted);
        let never_set = name.filter(|name| given_values(false).any(|global| &*global.variable.name == *name));
        let help =
            never_set.and_then(|name| did_you_mean(name, given_values(true).map(|global| &*global.variable.name)));
        error.maybe_help(help).into()
    }

    /// The functions written in the program's own text, but for a `main` that is the program.
    pub fn own_functions(&self) -> impl Iterator<Item = &Function> {
        let program = &self.program;
        let is_own = |function: &&Function| {
            Rc::ptr_eq(function.listing(), &program.listing) && !(program.is_main && &*function.name == "main")
        };
        self.functions.all().iter().map(|function| &**function).filter(is_own)
    }

    fn is_lazy(&self) -> bool {
        self.options.assign == Some(Assignment::Lazy)
    }

    /// The globals that exist before the run.
    fn existing(&self) -> Vec<usize> {
        (0..self.start.len()).filter(|&index| !matches!(self.start[index], Cell::Absent)).collect()
    }
}
