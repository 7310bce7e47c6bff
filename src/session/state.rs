//! A session's variables and functions. An entry runs on copies of just the variables that it names, and
//! every change keeps what it replaced, so the cost of an entry does not grow with the session.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::{Entry, Reply, Variable};
use crate::check::tree::Function;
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

/// What an entry replaced, in order. `None` is something that it added.
#[derive(Default)]
pub struct Change {
    variables: Vec<(usize, Option<Variable>)>,
    functions: Vec<Option<Rc<Function>>>,
    defined: Vec<Rc<Function>>,
}

impl Change {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.functions.is_empty()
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
        let place = *self.places.entry(variable.name.clone()).or_insert(self.variables.len());
        let old = match self.variables.get_mut(place) {
            Some(old) => Some(std::mem::replace(old, variable)),
            None => {
                self.variables.push(variable);
                None
            }
        };
        change.variables.push((place, old));
    }

    pub fn revert(&mut self, change: &Change) {
        for (place, old) in change.variables.iter().rev() {
            if let Some(old) = old {
                self.variables[*place] = old.clone();
            } else if let Some(added) = self.variables.pop() {
                self.places.remove(&added.name);
            }
        }
        for replaced in change.functions.iter().rev() {
            Rc::make_mut(&mut self.functions).uninstall(replaced.clone());
        }
    }

    /// Checks `entry` and installs its functions and its X. With `import_all`, the job holds every variable.
    pub fn prepare(
        &mut self,
        entry: &Entry,
        options: Options,
        import_all: bool,
        change: &mut Change,
    ) -> Result<Job, Error> {
        if let Some(x) = &entry.x {
            self.set(Variable { name: "x".into(), ty: Type::Int, cell: Cell::Value(Value::Int(x.clone())) }, change);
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
            change.functions.push(Rc::make_mut(&mut self.functions).install(function.clone()));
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
                self.set(
                    Variable { name: global.variable.name.clone(), ty: global.final_type, cell: cell.clone() },
                    change,
                );
            }
        }
        self.reply(finish.value, change)
    }

    pub fn reply(&self, value: Option<Value>, change: &mut Change) -> Reply {
        let mut places: Vec<usize> = change.variables.iter().map(|(place, _)| *place).collect();
        places.sort_unstable();
        places.dedup();
        Reply {
            value: value.filter(|value| *value != Value::Void),
            defined: change.defined.drain(..).map(|function| (function.signature(), function.body.is_some())).collect(),
            changed: places.into_iter().map(|place| self.variables[place].clone()).collect(),
        }
    }
}
