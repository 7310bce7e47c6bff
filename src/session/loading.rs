//! Making room for a file: what its last load left goes, and what it collides with gives way.

use std::collections::HashSet;
use std::rc::Rc;

use super::state::{Change, State};
use super::{Entry, Variable};
use crate::check::tree::{Function, FunctionId};
use crate::check::{Checked, fail_on, reach};
use crate::diagnostic::Error;
use crate::text::{quote, some_of};

impl State {
    /// Takes away what came from the last load of the file that `entry` is.
    pub(super) fn unload(&mut self, entry: &Entry, change: &mut Change) {
        let Some(file) = entry.file_identity() else { return };
        self.unload_functions(&file, entry, change);
        let is_its_variable = |variable: &Variable| variable.file.as_ref() == Some(&file);
        if entry.only_functions || !self.variables.iter().any(is_its_variable) {
            return;
        }
        let mut rest = State::default();
        rest.functions = self.functions.clone();
        for variable in self.variables.iter().filter(|variable| !is_its_variable(variable)) {
            rest.set(variable.clone(), &mut Change::default());
        }
        self.replace(rest, change);
    }

    /// One that the file no longer names stays, for as long as a function from elsewhere needs it.
    fn unload_functions(&mut self, file: &str, entry: &Entry, change: &mut Change) {
        let functions = self.functions.clone();
        let (own, others): (Vec<_>, Vec<_>) = functions.iter().partition(|function| function.file() == Some(file));
        if own.is_empty() {
            return;
        }
        let source = &entry.unit.listing.source;
        let defined = entry.unit.definitions.iter().map(|definition| definition.name());
        let named: HashSet<&str> =
            defined.chain(entry.unit.findings.calls.iter().map(|&at| source.slice(at))).collect();
        let is_dropped = |function: &Function| function.file() == Some(file) && !named.contains(&*function.name);
        let dropped_callees = |id: FunctionId| -> Vec<FunctionId> {
            functions.get(id).calls.iter().copied().filter(|&callee| is_dropped(functions.get(callee))).collect()
        };

        let is_replaced = |function: &Function| entry.unit.definitions.iter().any(|new| new.name() == &*function.name);
        let callers = others.into_iter().filter(|other| !dropped_callees(other.id).is_empty() && !is_replaced(other));
        let callers: Vec<&Rc<Function>> = callers.collect();
        if let Some(caller) = callers.first() {
            let callee = &functions.get(dropped_callees(caller.id)[0]).name;
            let (callee, caller) = (quote(callee), quote(&caller.name));
            change
                .notes
                .push(format!("{} no longer has {callee}, which {caller} calls; the old one stays", source.name));
        }
        let needed = reach(callers.iter().map(|caller| caller.id), dropped_callees);
        for function in own.into_iter().filter(|function| !needed.contains(&function.id)) {
            self.retire(function.id, change);
        }
    }

    /// Every file has a `main`, so that one file's replaces another's goes without saying.
    pub(super) fn note_replacements(&self, by: &str, defined: &[Rc<Function>], change: &mut Change) {
        let is_news = |new: &&Rc<Function>| {
            self.functions.named(&new.name).is_some_and(|old| {
                old.body.is_some() && old.text() != new.text() && (&*old.name != "main" || old.file().is_none())
            })
        };
        let names: Vec<String> = defined.iter().filter(is_news).map(|new| quote(&new.name)).collect();
        if !names.is_empty() {
            change.notes.push(format!("{by} replaces the session's {}", some_of(&names)));
        }
    }

    /// Takes away the functions that the new signatures in `checked` do not suit, and their callers.
    /// It is an error only if what was checked needs one of them itself.
    pub(super) fn give_way(&mut self, to: &str, checked: &Checked, change: &mut Change) -> Result<(), Error> {
        if checked.broken.is_empty() {
            return Ok(());
        }
        let own = checked.defined.iter().map(|function| function.id);
        let needed = self.functions.reached_from(own.chain(checked.program.calls.iter().copied()));
        fail_on(checked.broken.iter().filter(|(id, _)| needed.contains(id)).map(|(_, error)| error.clone()))?;

        let mut names = Vec::new();
        for id in self.functions.leading_to(checked.broken.iter().map(|(id, _)| *id)) {
            names.push(quote(&self.functions.get(id).name));
            self.retire(id, change);
        }
        let verb = if names.len() == 1 { "is" } else { "are" };
        change
            .notes
            .push(format!("{} {verb} gone, since {to} changes a signature that is needed there", some_of(&names)));
        Ok(())
    }
}
