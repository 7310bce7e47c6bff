//! The two ways to run a checked program. [`rules`] is the definition; [`closures`] is the fast one.

pub mod closures;
pub mod rules;

use std::rc::Rc;
use std::sync::Arc;

use crate::check::tree::{Function, Global, Node, Program};
use crate::check::{Functions, empty_bodies, missing_return};
use crate::diagnostic::{Diagnostic, Error};
use crate::options::{Assignment, CallBy, Engine, Options, Order};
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
    /// Whether lazy assignment makes the whole storage lazy, as it does for the course's xy without input or output.
    pub storage_can_be_lazy: bool,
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
        let Options { engine, call, shortcut, order, max_steps, .. } = self.options;
        let usual_rules = call == CallBy::Value && shortcut && order == Order::Left;
        if engine == Engine::Closures && usual_rules && max_steps.is_none() && self.stop_after.is_none() {
            closures::run(self, runtime)
        } else {
            rules::run(self, runtime, &mut rules::Unobserved)
        }
    }

    /// The error to show for a fault of this job's run.
    pub fn report(&self, fault: Fault) -> Error {
        let is_unset = matches!(fault.reason(), Reason::Uninitialized);
        let source = &self.program.listing.source;
        let error = fault.into_diagnostic(source, self.program.is_main);
        let place = error.labels.first().filter(|label| is_unset && Arc::ptr_eq(&label.source, source));
        let help = place.and_then(|label| self.help_for_unset(source.slice(label.span)));
        error.maybe_help(help).into()
    }

    fn help_for_unset(&self, name: &str) -> Option<String> {
        let globals = &self.program.globals;
        let global = globals.iter().find(|global| &*global.variable.name == name)?;
        if let Ok(truth) = name.parse::<bool>() {
            return Some(format!("xy has no `{name}`: write {}", u8::from(truth)));
        }
        if global.imported && global.declared {
            return Some(format!("declaring `{name}` again takes its old value away; to keep it, leave out the type"));
        }
        // Where names need no declaration, a misspelt one shows only now.
        let may_have_value = |global: &&Global| global.assigned || global.imported;
        let others = globals.iter().filter(may_have_value).map(|global| &*global.variable.name);
        did_you_mean(name, others).filter(|_| !may_have_value(&global))
    }

    /// The functions written in the program's own text, but for a `main` that is the program.
    pub fn own_functions(&self) -> impl Iterator<Item = &Function> {
        let program = &self.program;
        let is_own = |function: &&Function| {
            Rc::ptr_eq(function.listing(), &program.listing) && !(program.is_main && &*function.name == "main")
        };
        self.functions.iter().map(|function| &**function).filter(is_own)
    }

    /// Warnings of what is allowed, but is seldom meant.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let bodies = self.own_functions().filter_map(|function| function.body.as_ref()).map(Node::Stmt);
        let source = &self.program.listing.source;
        let strays = bodies.chain([self.program.root()]).flat_map(|body| empty_bodies(body, source));
        self.own_functions().filter_map(missing_return).chain(strays).collect()
    }

    fn is_lazy(&self) -> bool {
        self.options.assign == Some(Assignment::Lazy)
    }

    fn has_lazy_storage(&self) -> bool {
        self.storage_can_be_lazy && self.is_lazy()
    }

    /// The globals that exist before the run.
    fn existing(&self) -> Vec<usize> {
        (0..self.start.len()).filter(|&index| !matches!(self.start[index], Cell::Absent)).collect()
    }
}
