//! The functions that exist, and what a unit does to them: adding, replacing, and breaking callers.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::tree::{Function, FunctionId};
use super::{Checker, Context, SUGGESTED};
use crate::diagnostic::{Breach, Diagnostic, ErrorKind};
use crate::syntax::ast::{Definition, Unit};
use crate::text::quote;

/// Calls refer to a function by its id, so replacing one reaches all its callers.
#[derive(Clone, Default)]
pub struct Functions {
    list: Vec<Listed>,
    ids: HashMap<Arc<str>, FunctionId>,
}

#[derive(Clone)]
pub struct Listed {
    pub function: Rc<Function>,
    /// One that was taken away keeps its id, for a new definition of its name to have.
    pub is_retired: bool,
}

impl Listed {
    fn unless_retired(&self) -> Option<&Rc<Function>> {
        (!self.is_retired).then_some(&self.function)
    }
}

impl Functions {
    pub fn get(&self, id: FunctionId) -> &Rc<Function> {
        &self.list[id].function
    }

    /// In order of first definition.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Rc<Function>> {
        self.list.iter().filter_map(Listed::unless_retired)
    }

    pub fn named(&self, name: &str) -> Option<&Rc<Function>> {
        self.list[*self.ids.get(name)?].unless_retired()
    }

    /// The functions in `start`, and all that they call, directly or not.
    pub fn reached_from(&self, start: impl IntoIterator<Item = FunctionId>) -> BTreeSet<FunctionId> {
        reach(start, |id| self.get(id).calls.clone())
    }

    /// The functions in `end`, and all that call them, directly or not.
    pub fn leading_to(&self, end: impl IntoIterator<Item = FunctionId>) -> BTreeSet<FunctionId> {
        let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
        for caller in self.iter() {
            for &callee in &caller.calls {
                callers.entry(callee).or_default().push(caller.id);
            }
        }
        reach(end, |id| callers.remove(&id).unwrap_or_default())
    }

    /// Adds `new`, and gives back what it replaces. New functions must come in order of id.
    pub fn install(&mut self, new: Listed) -> Option<Listed> {
        if let Some(old) = self.list.get_mut(new.function.id) {
            return Some(std::mem::replace(old, new));
        }
        self.ids.insert(new.function.name.clone(), new.function.id);
        self.list.push(new);
        None
    }

    pub fn remove_newest(&mut self) -> Option<Listed> {
        self.list.pop().inspect(|newest| _ = self.ids.remove(&newest.function.name))
    }
}

/// Everything that can be reached from `start` by taking `steps`.
pub fn reach<T: Copy + Ord>(start: impl IntoIterator<Item = T>, mut steps: impl FnMut(T) -> Vec<T>) -> BTreeSet<T> {
    let (mut reached, mut waiting) = (BTreeSet::new(), Vec::from_iter(start));
    while let Some(next) = waiting.pop() {
        if reached.insert(next) {
            waiting.extend(steps(next));
        }
    }
    reached
}

/// The functions as they will be once a unit is accepted.
pub struct Signatures<'a> {
    old: &'a Functions,
    new: Vec<(FunctionId, &'a Definition)>,
    /// Places in `new`.
    by_name: HashMap<&'a str, usize>,
}

fn same_signature(a: &Definition, b: &Definition) -> bool {
    let (a, b) = (&a.function, &b.function);
    a.result == b.result && a.parameters.iter().map(|p| p.ty).eq(b.parameters.iter().map(|p| p.ty))
}

impl<'a> Signatures<'a> {
    pub fn collect(unit: &'a Unit, context: &Context<'a>, errors: &mut Vec<Diagnostic>) -> Signatures<'a> {
        let mut all = Signatures { old: context.functions, new: Vec::new(), by_name: HashMap::new() };
        let mut next_id = all.old.list.len();
        for definition in &unit.definitions {
            let (name, has_body) = (definition.name(), definition.function.body.is_some());
            let Some(&place) = all.by_name.get(name) else {
                let old = all.old.named(name);
                let id = all.old.ids.get(name).copied().unwrap_or(next_id);
                next_id += usize::from(id == next_id);
                // A prototype of what is already there takes nothing away.
                let kept = old.map(|old| &old.definition).filter(|old| !has_body && same_signature(old, definition));
                if kept.is_none() {
                    all.by_name.insert(name, all.new.len());
                    all.new.push((id, definition));
                }
                continue;
            };
            let first = all.new[place].1;
            let problem = if has_body && first.function.body.is_some() {
                "is defined twice"
            } else if !same_signature(first, definition) {
                "is declared with two different signatures"
            } else {
                all.new[place].1 = if has_body { definition } else { first };
                continue;
            };
            let error = Diagnostic::new(ErrorKind::Type, format!("the function {} {problem}", quote(name)));
            let error = error.at(&definition.listing.source, definition.function.name);
            errors.push(
                error.label(&first.listing.source, first.function.name, "first here").breaking(Breach::DefinedTwice),
            );
        }
        all
    }

    pub fn new_definitions(&self) -> impl Iterator<Item = (FunctionId, &'a Definition)> {
        self.new.iter().copied()
    }

    pub fn find(&self, name: &str) -> Option<(FunctionId, &'a Definition)> {
        let new = self.by_name.get(name).map(|&place| self.new[place]);
        new.or_else(|| self.old.named(name).map(|old| (old.id, &old.definition)))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().copied().chain(self.old.iter().rev().take(SUGGESTED).map(|function| &*function.name))
    }

    /// A new signature may need other conversions in its callers, or may not suit them at all.
    pub fn recheck_callers(&self, context: &Context) -> (Vec<Rc<Function>>, Vec<(FunctionId, Diagnostic)>) {
        let differs = |(id, new): &(FunctionId, &Definition)| {
            self.old.list.get(*id).is_some_and(|old| !same_signature(&old.function.definition, new))
        };
        let changed: HashSet<FunctionId> = self.new_definitions().filter(differs).map(|(id, _)| id).collect();
        let (mut rechecked, mut broken) = (Vec::new(), Vec::new());
        if changed.is_empty() {
            return (rechecked, broken);
        }
        for caller in self.old.iter().filter(|old| !self.by_name.contains_key(&*old.name)) {
            let Some(&callee) = caller.calls.iter().find(|id| changed.contains(id)) else { continue };
            let mut errors = Vec::new();
            let function = Checker::new(caller.listing(), context, self, &mut errors).function(
                caller.id,
                &caller.definition,
                true,
            );
            let Some(reason) = errors.first() else {
                rechecked.push(function);
                continue;
            };
            let (name, place) = (&self.old.get(callee).name, &reason.labels[0]);
            let new = self.new[self.by_name[&**name]].1;
            let message =
                format!("the new signature of {} would break its caller {}", quote(name), quote(&caller.name));
            let error = Diagnostic::new(ErrorKind::Type, message)
                .at(&new.listing.source, new.function.name)
                .label(&place.source, place.span, &reason.message)
                .help("redefine both in one entry, choose another name, or start afresh with `:reset`");
            broken.push((caller.id, error));
        }
        (rechecked, broken)
    }
}
