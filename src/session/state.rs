//! A session's variables and functions. An entry runs on copies of just the variables that it names, and
//! every change keeps what it replaced, so the cost of an entry does not grow with the session.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::{Entry, Reply, Variable};
use crate::check::tree::{Function, FunctionId};
use crate::check::{Checked, Context, Functions, Listed, Outside, check, fail_on};
use crate::diagnostic::Error;
use crate::engine::{Finish, Job, Semantics};
use crate::options::Options;
use crate::runtime::Cell;
use crate::syntax::Form;
use crate::text::quote;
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
    /// What gave way without being asked to, in words.
    pub notes: Vec<String>,
}

/// The content of one place. `None` is the nothing that was there before something was added.
#[derive(Clone)]
enum Part {
    Variable(usize, Option<Variable>),
    Function(Option<Listed>),
    Everything(Box<State>),
}

/// What comes after the text that is checked.
#[derive(PartialEq)]
pub enum Future {
    /// They may call its `main`, or define what its prototypes promise.
    MoreEntries,
    Nothing,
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

    fn define(&mut self, function: &Rc<Function>, change: &mut Change) {
        let listed = Listed { function: function.clone(), is_retired: false };
        change.replaced.push(self.swap(Part::Function(Some(listed))));
    }

    pub fn retire(&mut self, id: FunctionId, change: &mut Change) {
        let listed = Listed { function: self.functions.get(id).clone(), is_retired: true };
        change.replaced.push(self.swap(Part::Function(Some(listed))));
    }

    pub fn replace(&mut self, new: State, change: &mut Change) {
        change.replaced.push(self.swap(Part::Everything(Box::new(new))));
    }

    /// Takes `change` back, and gives the change that this makes.
    pub fn revert(&mut self, change: Change) -> Change {
        let replaced = change.replaced.into_iter().rev().map(|part| self.swap(part)).collect();
        Change { replaced, notes: Vec::new() }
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
            Part::Function(Some(new)) => Part::Function(Rc::make_mut(&mut self.functions).install(new)),
            Part::Function(None) => Part::Function(Rc::make_mut(&mut self.functions).remove_newest()),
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

    /// Checks `entry` and installs its functions. The job of a file starts with none of the session's values.
    pub fn prepare(&mut self, entry: &Entry, semantics: &Semantics, change: &mut Change) -> Result<Job, Error> {
        let semantics = entry.share_of(semantics);
        // In a page, rules stay in force while they are being edited.
        semantics.rules.iter().try_for_each(|rules| rules.check_no_slips())?;
        // A whole program is run as if there were no session, which only keeps what it leaves.
        let alone = if entry.form == Form::Program { Some(entry.job(semantics.clone())?) } else { None };
        if entry.is_file() {
            self.unload(entry, change);
        }
        let checked = self.check(entry, semantics.options, Future::MoreEntries)?;
        self.install(&checked, entry.is_file().then_some(&entry.unit.listing.source.name), change)?;
        Ok(alone.unwrap_or_else(|| self.job(entry, checked, semantics)))
    }

    pub fn check(&self, entry: &Entry, options: Options, future: Future) -> Result<Checked, Error> {
        let context = Context {
            variables: self,
            functions: &self.functions,
            lasting: future == Future::MoreEntries,
            is_file: entry.is_file(),
            given: entry.x.is_some().then_some("x"),
            implied: entry.only_gives_y(options).then_some("y"),
        };
        check(&entry.unit, &context)
    }

    /// Adds the functions that were checked. The callers that they break give way to a `file`; an entry is refused.
    pub fn install(&mut self, checked: &Checked, file: Option<&str>, change: &mut Change) -> Result<(), Error> {
        if let Some(file) = file {
            self.note_replacements(file, &checked.defined, change);
        }
        for function in checked.defined.iter().chain(&checked.rechecked) {
            self.define(function, change);
        }
        match file {
            Some(file) => self.give_way(file, checked, change),
            None => fail_on(checked.broken.iter().map(|(_, error)| error.clone())),
        }
    }

    pub fn job(&self, entry: &Entry, checked: Checked, semantics: Semantics) -> Job {
        let mut job = Job {
            start: vec![Cell::Absent; checked.program.globals.len()],
            existing: Vec::new(),
            program: checked.program,
            functions: self.functions.clone(),
            defined: checked.defined,
            ending: entry.ending(),
            storage_can_be_lazy: entry.only_gives_y(semantics.options),
            semantics: entry.settle(semantics),
            stop_after: None,
        };
        let imported: Vec<usize> = (0..job.start.len()).filter(|&index| job.program.globals[index].imported).collect();
        self.lend(&imported, &mut job);
        if let Some(x) = &entry.x {
            job.start[0] = Cell::Value(Value::Int(x.clone()));
            job.existing.push(0);
        }
        job
    }

    /// Makes these globals of `job` start as the session's variables of their names.
    pub fn lend(&self, globals: &[usize], job: &mut Job) {
        let name = |index: usize| &*job.program.globals[index].variable.name;
        for &index in globals {
            job.start[index] = self.variable(name(index)).map_or(Cell::Absent, |variable| variable.cell.clone());
            job.existing.push(index);
        }
        job.existing.sort_by_key(|&index| self.places.get(name(index)));
    }

    /// Keeps what the run of `job` left. A variable counts as changed if it differs, or was plainly assigned.
    pub fn commit(&mut self, entry: &Entry, job: &Job, finish: Finish, change: &mut Change) -> Reply {
        for index in finish.order {
            let (global, cell) = (&job.program.globals[index], &finish.globals[index]);
            if cell.same(&job.start[index]) && !global.assigned_at_top && !(global.assigned && entry.is_file()) {
                continue;
            }
            let (name, ty) = (global.variable.name.clone(), global.final_type);
            let old = self.variable(&name);
            // A variable belongs to the file that created it, which a declaration or a new type does.
            let file = match old {
                Some(old) if !global.declared && old.ty == ty => old.file.clone(),
                _ => entry.file_identity(),
            };
            if let Some(old) = old.filter(|old| old.ty != ty && entry.is_file()) {
                let source = &entry.unit.listing.source.name;
                change.notes.push(format!(
                    "the `{ty}` {} of {source} replaces the session's `{}`",
                    quote(&name),
                    old.ty
                ));
            }
            self.set(Variable { name, ty, cell: cell.clone(), file }, change);
        }
        self.reply(finish.value, &job.defined, change)
    }

    pub fn reply(&self, value: Option<Value>, defined: &[Rc<Function>], change: &Change) -> Reply {
        let place_of = |part: &Part| if let Part::Variable(place, _) = part { Some(*place) } else { None };
        let mut places: Vec<usize> = change.replaced.iter().filter_map(place_of).collect();
        places.sort_unstable();
        places.dedup();
        Reply {
            value: value.filter(|value| *value != Value::Void),
            defined: defined.iter().map(|function| (function.signature(), function.body.is_some())).collect(),
            changed: places.into_iter().map(|place| self.variables[place].clone()).collect(),
        }
    }
}
