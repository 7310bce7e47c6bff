//! As in a file, a function may call one that is defined further on. Such definitions are checked as one entry, and if
//! that is refused, those that are not to blame get another turn.

use std::collections::{HashMap, HashSet};

use super::lines::{Lines, unread_text};
use crate::check::reach;
use crate::diagnostic::Error;
use crate::syntax::ast::Unit;

/// What was typed as one entry.
struct Member {
    text: String,
    defines: Vec<String>,
    /// The functions that it calls, and that the session does not have.
    needs: Vec<String>,
}

#[derive(Default)]
pub struct Group {
    members: Vec<Member>,
    /// Each name, and whether it has been given a body.
    defined: HashMap<String, bool>,
    missing: HashSet<String>,
}

impl Group {
    pub fn add(&mut self, text: &str, unit: &Unit, has_function: &dyn Fn(&str) -> bool) {
        for definition in &unit.definitions {
            self.missing.remove(definition.name());
            *self.defined.entry(definition.name().into()).or_default() |= definition.function.body.is_some();
        }
        let called = unit.findings.calls.iter().map(|&name| unit.listing.source.slice(name));
        let needs: Vec<String> = called.filter(|name| !has_function(name)).map(String::from).collect();
        self.missing.extend(needs.iter().filter(|name| !self.defined.contains_key(*name)).cloned());
        let defines = unit.definitions.iter().map(|definition| definition.name().into()).collect();
        self.members.push(Member { text: text.into(), defines, needs });
    }

    pub fn is_complete(&self) -> bool {
        self.missing.is_empty()
    }

    /// Whether `unit` replaces one of the group's functions, which one entry cannot do.
    pub fn is_redefined_by(&self, unit: &Unit) -> bool {
        let mut with_bodies = unit.definitions.iter().filter(|definition| definition.function.body.is_some());
        with_bodies.any(|definition| self.defined.get(definition.name()) == Some(&true))
    }

    /// The text of them all, if there are several.
    pub fn text(&self) -> Option<String> {
        let texts: Vec<&str> = self.members.iter().map(|member| &*member.text).collect();
        (texts.len() > 1).then(|| texts.join("\n"))
    }

    /// Puts back the members that have no part in `error`. Gives the names of those that have none, but need one that has.
    pub fn sort_out(self, error: &Error, lines: &mut dyn Lines) -> Vec<String> {
        let mut callers: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, member) in self.members.iter().enumerate() {
            member.needs.iter().for_each(|name| callers.entry(name).or_default().push(index));
        }
        let blamed = self.blamed(error);
        let refused = reach(blamed.iter().copied(), |index| {
            self.members[index].defines.iter().flat_map(|name| callers.remove(&**name)).flatten().collect()
        });
        for (index, member) in self.members.iter().enumerate().rev() {
            if !refused.contains(&index) {
                unread_text(lines, &member.text);
            }
        }
        let dependent = refused.into_iter().filter(|index| !blamed.contains(index));
        dependent.flat_map(|index| self.members[index].defines.clone()).collect()
    }

    /// The members that `error` points into, or else the first.
    fn blamed(&self, error: &Error) -> Vec<usize> {
        let places: Vec<usize> = error.all().filter_map(|one| Some(one.labels.first()?.span.start as usize)).collect();
        let (mut blamed, mut start) = (Vec::new(), 0);
        for (index, member) in self.members.iter().enumerate() {
            let end = start + member.text.len() + 1;
            if places.iter().any(|place| (start..end).contains(place)) {
                blamed.push(index);
            }
            start = end;
        }
        if blamed.is_empty() { vec![0] } else { blamed }
    }
}
