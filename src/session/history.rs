//! Taking entries back, and bringing them back again.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Session;
use super::replays::Last;
use super::state::Change;
use crate::diagnostic::Error;
use crate::engine::Semantics;
use crate::limits::UNDO_ENTRIES;
use crate::syntax::Lang;
use crate::text::join;

/// Differences that are told one by one.
const MOST_TOLD: usize = 8;

#[derive(Default)]
pub struct History {
    done: VecDeque<Deed>,
    undone: Vec<Deed>,
    count: u64,
}

/// Something that was done, with what it replaced.
pub struct Deed {
    /// The entry or the command, as messages quote it.
    pub name: String,
    pub change: Change,
    pub settings: Option<Settings>,
    /// The run that made the change, to be the last entry again if it is brought back.
    pub run: Option<Rc<Last>>,
}

#[derive(Clone, PartialEq)]
pub struct Settings {
    pub semantics: Semantics,
    pub lang: Lang,
    pub pinned: bool,
}

/// What taking back an entry, or bringing it back, has done.
pub struct Reversal {
    pub name: String,
    /// How things now are, where they differ from before.
    pub differences: String,
}

impl History {
    /// How many deeds there have ever been.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Makes the newest deed the one that replaced these `settings`.
    pub fn add_to_newest(&mut self, settings: Settings) {
        if let Some(deed) = self.done.back_mut() {
            deed.settings = Some(settings);
        }
    }

    /// The newest change to variables or functions.
    pub fn last_change(&self) -> Option<&Change> {
        self.done.iter().rev().map(|deed| &deed.change).find(|change| !change.is_empty())
    }
}

impl Settings {
    fn describe(&self) -> Vec<String> {
        let language = format!("lang {} ({})", self.lang, if self.pinned { "pinned" } else { "auto" });
        self.semantics.list().iter().map(|(name, value)| format!("{name} {value}")).chain([language]).collect()
    }

    /// A phrase for each setting that is not as it was in `old`.
    fn differences_from(&self, old: &Settings) -> Vec<String> {
        let (new_rules, old_phrases) = (&self.semantics.rules, old.describe());
        let mut phrases = self.describe();
        phrases.retain(|phrase| !old_phrases.contains(phrase));
        if let (Some(new), Some(old)) = (new_rules, &old.semantics.rules)
            && new.source.name == old.source.name
            && new.source.text != old.source.text
        {
            phrases.push(format!("{} has its other rules", new.source.name));
        }
        phrases
    }
}

/// Makes each change from `old` to `new` in what the `deeds` would put back, up to the deed that made that setting.
fn carry_through<'d>(deeds: impl Iterator<Item = &'d mut Deed>, old: &Semantics, new: &Semantics) {
    let mut replaced = old.list();
    replaced.retain(|setting| !new.list().contains(setting));
    for settings in deeds.filter_map(|deed| deed.settings.as_mut()) {
        replaced.retain(|setting| settings.semantics.list().contains(setting));
        let mut carried = settings.semantics.clone();
        for (name, _) in &replaced {
            carried.take_over(name, new);
        }
        if carried.check().is_ok() {
            settings.semantics = carried;
        }
    }
}

impl Session {
    pub(super) fn settings(&self) -> Settings {
        Settings { semantics: self.semantics.clone(), lang: self.lang, pinned: self.pinned }
    }

    pub(super) fn adopt(&mut self, settings: Settings) {
        (self.semantics, self.lang, self.pinned) = (settings.semantics, settings.lang, settings.pinned);
    }

    pub(super) fn remember(&mut self, deed: Deed) {
        if !deed.change.is_empty() {
            self.last = None;
        }
        if self.history.done.len() == UNDO_ENTRIES {
            self.history.done.pop_front();
            // The last entry is replayed from the state before it, which only its deed could give back.
            if self.history.last_change().is_none() {
                self.last.take_if(|last| last.in_history);
            }
        }
        self.history.count += 1;
        self.history.done.push_back(deed);
        self.history.undone.clear();
    }

    /// Changes the semantics or the language in a way that can be undone. `name` is the command that asks for it.
    pub(crate) fn configure(
        &mut self,
        name: String,
        change: impl FnOnce(&mut Session) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let before = self.settings();
        change(self)?;
        if self.settings() != before {
            self.remember(Deed { name, change: Change::default(), settings: Some(before), run: None });
        }
        Ok(())
    }

    /// Changes the semantics from outside, as a menu does. That is no entry, and taking back an entry that did not touch
    /// the same setting leaves it as it now is.
    pub(crate) fn follow(&mut self, new: Semantics) -> Result<(), Error> {
        let old = self.semantics.clone();
        self.set_semantics(new.clone())?;
        carry_through(self.history.done.iter_mut().rev(), &old, &new);
        carry_through(self.history.undone.iter_mut().rev(), &old, &new);
        Ok(())
    }

    pub(crate) fn take_back(&mut self) -> Option<Reversal> {
        let deed = self.history.done.pop_back()?;
        let (inverse, reversal) = self.reverse(deed);
        self.history.undone.push(inverse);
        Some(reversal)
    }

    pub(crate) fn bring_back(&mut self) -> Option<Reversal> {
        let inverse = self.history.undone.pop()?;
        let (deed, reversal) = self.reverse(inverse);
        if deed.run.is_some() {
            self.last.clone_from(&deed.run);
        }
        self.history.done.push_back(deed);
        Some(reversal)
    }

    /// Puts back what `deed` replaced. That is a deed too, and reversing it in turn is a redo.
    fn reverse(&mut self, deed: Deed) -> (Deed, Reversal) {
        if !deed.change.is_empty() {
            self.last = None;
        }
        let (state_before, settings_before) = (self.state.clone(), self.settings());
        let change = self.state.revert(deed.change);
        let mut differences = self.state.differences_from(&state_before);
        if let Some(settings) = &deed.settings {
            differences.extend(settings.differences_from(&settings_before));
            self.adopt(settings.clone());
        }
        if differences.len() > MOST_TOLD {
            let more = differences.len() - MOST_TOLD;
            differences.truncate(MOST_TOLD);
            differences.push(format!("and {more} more"));
        }
        let settings = deed.settings.map(|_| settings_before);
        let inverse = Deed { name: deed.name.clone(), change, settings, run: deed.run };
        (inverse, Reversal { name: deed.name, differences: join(differences, ", ") })
    }
}
