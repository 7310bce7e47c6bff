//! The ways to run a checked program. [`rules`] is the definition, [`closures`] is the fast one, and [`prover`] follows a
//! user's rules. [`solver`] checks a program by those.

mod advice;
pub mod closures;
mod ending;
mod failure;
pub mod prover;
pub mod rules;
mod semantics;
pub mod solver;

use std::rc::Rc;

pub use ending::Ending;
pub use semantics::Semantics;

use crate::check::Functions;
use crate::check::tree::{Function, Program};
use crate::options::{Assignment, CallBy, Engine, Options, Order};
use crate::runtime::{Cell, Run, Runtime};
use crate::syntax::Listing;
use crate::value::Value;

/// Everything but the input that determines a run.
pub struct Job {
    pub program: Program,
    pub functions: Rc<Functions>,
    /// Those of them that the program's own text defines.
    pub defined: Vec<Rc<Function>>,
    /// What each of the program's globals starts as.
    pub start: Vec<Cell>,
    /// The globals that exist before the run, in order of creation.
    pub existing: Vec<usize>,
    pub ending: Ending,
    pub semantics: Semantics,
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
    /// Runs on the evaluator that its semantics call for. This is the only place where one is chosen.
    pub fn run(&self, runtime: &mut Runtime) -> Run<Finish> {
        if let Some(rules) = &self.semantics.rules {
            return prover::run(rules, self, runtime);
        }
        let Options { engine, call, shortcut, order, max_steps, .. } = self.semantics.options;
        let usual_rules = call == CallBy::Value && shortcut && order == Order::Left;
        if engine == Engine::Closures && usual_rules && max_steps.is_none() && self.stop_after.is_none() {
            closures::run(self, runtime)
        } else {
            rules::run(self, runtime, &mut rules::Unobserved)
        }
    }

    /// The functions written in the program's own text, but for a `main` that is the program.
    pub fn own_functions(&self) -> impl Iterator<Item = &Function> {
        let is_program = |function: &Function| self.program.is_main && &*function.name == "main";
        self.defined.iter().map(|function| &**function).filter(move |function| !is_program(function))
    }

    /// Whether it is in a language without rules, and yet calls a function in the one that has them.
    pub fn passes_rules_by(&self) -> bool {
        let reached = self.functions.reached_from(self.program.calls.iter().copied());
        let has_rules = |listing: &Listing| listing.lang.about().runs_by_rules;
        !has_rules(&self.program.listing) && reached.into_iter().any(|id| has_rules(self.functions.get(id).listing()))
    }

    /// The index of the global with this name.
    pub fn global(&self, name: &str) -> Option<usize> {
        self.program.globals.iter().position(|global| &*global.variable.name == name)
    }

    fn is_lazy(&self) -> bool {
        self.semantics.options.assign == Some(Assignment::Lazy)
    }

    fn has_lazy_storage(&self) -> bool {
        self.storage_can_be_lazy && self.is_lazy()
    }
}
