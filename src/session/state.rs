//! A session's variables and functions. An entry runs on copies of just the variables that it names, and
//! every change keeps what it replaced, so the cost of an entry does not grow with the session.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::{Entry, Reply, Variable};
use crate::check::tree::{Function, FunctionId};
use crate::check::{Context, Functions, Outside, check};
use crate::diagnostic::Error;
use crate::engine::{Finish, Job};
use crate::options::Options;
use crate::runtime::Cell;
use crate::syntax::Form;
use crate::value::{Type, Value};

#[derive(Clone, Default)]
pub struct State {
    /// In order of creation.
    pub variables: Vec<Variable>,
    places: HashMap<Arc<str>, usize>,
    pub functions: Rc<Functions>,
}

/// What an entry replaced, in order.
#[derive(Clone, Default)]
pub struct Change {
    replaced: Vec<Part>,
    defined: Vec<Rc<Function>>,
}

/// The content of one place. `None` is the nothing that was there before something was added.
#[derive(Clone)]
enum Part {
    Variable(usize, Option<Variable>),
    Function(FunctionId, Option<Rc<Function>>),
    Everything(Box<State>),
}

impl Change {
    pub fn is_empty(&self) -> bool {
        self.replaced.is_empty()
    }
}

impl Outside for State {
    fn type_of(&self, name: &str) -> Option<Type> {
        self.variable(name).map(|variable| variable.ty)
    }

    fn names(&self, most: usize) -> Vec<&str> {
        self.variables[self.variables.len().saturating_sub(most)..].iter().map(|variable| &*variable.name).collect()
    }
}

impl State {
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.places.get(name).map(|&place| &self.variables[place])
    }

    pub fn set(&mut self, variable: Variable, change: &mut Change) {
        let place = self.places.get(&variable.name).copied().unwrap_or(self.variables.len());
        change.replaced.push(self.swap(Part::Variable(place, Some(variable))));
    }

    pub fn replace(&mut self, new: State, change: &mut Change) {
        change.replaced.push(self.swap(Part::Everything(Box::new(new))));
    }

    /// Takes `change` back, and gives the change that this makes.
    pub fn revert(&mut self, change: Change) -> Change {
        let replaced = change.replaced.into_iter().rev().map(|part| self.swap(part)).collect();
        Change { replaced, defined: Vec::new() }
    }

    /// Puts `part` in its place, and gives what was there.
    fn swap(&mut self, part: Part) -> Part {
        match part {
            Part::Variable(place, Some(new)) if place < self.variables.len() => {
                Part::Variable(place, Some(std::mem::replace(&mut self.variables[place], new)))
            }
            Part::Variable(place, Some(new)) => {
                self.places.insert(new.name.clone(), place);
                self.variables.push(new);
                Part::Variable(place, None)
            }
            Part::Variable(place, None) => {
                let newest = self.variables.pop().inspect(|newest| _ = self.places.remove(&newest.name));
                Part::Variable(place, newest)
            }
            Part::Function(id, Some(new)) => Part::Function(id, Rc::make_mut(&mut self.functions).install(new)),
            Part::Function(id, None) => Part::Function(id, Rc::make_mut(&mut self.functions).remove_newest()),
            Part::Everything(new) => Part::Everything(Box::new(std::mem::replace(self, *new))),
        }
    }

    /// A phrase for each variable and function that is not as it was in `old`.
    pub fn differences_from(&self, old: &State) -> Vec<String> {
        let mut phrases = Vec::new();
        for variable in &self.variables {
            if old.variable(&variable.name).is_none_or(|old| !old.cell.same(&variable.cell)) {
                phrases.push(variable.equation(30));
            }
        }
        for variable in old.variables.iter().filter(|variable| self.variable(&variable.name).is_none()) {
            phrases.push(format!("{} is gone", variable.name));
        }
        for function in self.functions.iter() {
            match old.functions.named(&function.name) {
                None => phrases.push(format!("{} is back", function.signature())),
                Some(old) if Rc::ptr_eq(&old.definition.function, &function.definition.function) => {}
                Some(_) => phrases.push(format!("{} has its other definition", function.signature())),
            }
        }
        for function in old.functions.iter().filter(|function| self.functions.named(&function.name).is_none()) {
            phrases.push(format!("{} is gone", function.signature()));
        }
        phrases
    }

    /// Checks `entry` and installs its functions and its X. With `import_all`, the job holds every variable.
    pub fn prepare(
        &mut self,
        entry: &Entry,
        options: Options,
        import_all: bool,
        change: &mut Change,
    ) -> Result<Job, Error> {
        let source = &entry.unit.listing.source;
        if let Some(file) = &source.file {
            self.unload(file, change);
        }
        if let Some(x) = &entry.x {
            let (cell, file) = (Cell::Value(Value::Int(x.clone())), self.origin("x", entry));
            self.set(Variable { name: "x".into(), ty: Type::Int, cell, file }, change);
        }
        let only_gives_y = options.course && entry.only_gives_y();
        let context = Context {
            variables: self,
            functions: &self.functions,
            lasting: entry.form != Form::Program,
            import_all,
            implied: if only_gives_y { &["x", "y"] } else { &[] },
        };
        let checked = check(&entry.unit, &context)?;
        for function in checked.defined.iter().chain(&checked.rechecked) {
            change.replaced.push(self.swap(Part::Function(function.id, Some(function.clone()))));
        }
        if source.file.is_some() {
            self.check_callers(&source.name)?;
        }
        change.defined = checked.defined;
        let program = checked.program;
        let existing =
            program.globals.iter().map(|global| self.variable(&global.variable.name).filter(|_| global.imported));
        let start = existing.map(|variable| variable.map_or(Cell::Absent, |variable| variable.cell.clone())).collect();
        let (functions, options) = (self.functions.clone(), entry.settle(options));
        Ok(Job { program, functions, start, options, storage_can_be_lazy: only_gives_y, stop_after: None })
    }

    /// Keeps what the run of `job` left. A variable counts as changed if it differs, or was plainly assigned.
    pub fn commit(&mut self, entry: &Entry, job: &Job, finish: Finish, change: &mut Change) -> Reply {
        for index in finish.order {
            let (global, cell) = (&job.program.globals[index], &finish.globals[index]);
            if !cell.same(&job.start[index]) || global.assigned_at_top || (global.assigned && entry.form != Form::Entry)
            {
                let name = global.variable.name.clone();
                let file = if global.declared { entry.file_identity() } else { self.origin(&name, entry) };
                self.set(Variable { name, ty: global.final_type, cell: cell.clone(), file }, change);
            }
        }
        self.reply(finish.value, change)
    }

    /// The file that will have created the variable `name`, once `entry` has given it a value.
    fn origin(&self, name: &str, entry: &Entry) -> Option<Arc<str>> {
        self.variable(name).map_or_else(|| entry.file_identity(), |variable| variable.file.clone())
    }

    pub fn reply(&self, value: Option<Value>, change: &mut Change) -> Reply {
        let place_of = |part: &Part| if let Part::Variable(place, _) = part { Some(*place) } else { None };
        let mut places: Vec<usize> = change.replaced.iter().filter_map(place_of).collect();
        places.sort_unstable();
        places.dedup();
        Reply {
            value: value.filter(|value| *value != Value::Void),
            defined: change.defined.drain(..).map(|function| (function.signature(), function.body.is_some())).collect(),
            changed: places.into_iter().map(|place| self.variables[place].clone()).collect(),
            warnings: Vec::new(),
        }
    }
}
