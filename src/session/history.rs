//! Taking entries back, and bringing them back again.

use std::collections::VecDeque;
use std::rc::Rc;

use super::Session;
use super::replays::Last;
use super::state::Change;
use crate::diagnostic::Error;
use crate::limits::UNDO_ENTRIES;
use crate::options::Options;
use crate::syntax::Lang;
use crate::text::join;

/// Differences that are told one by one.
const MOST_TOLD: usize = 8;

#[derive(Default)]
pub struct History {
    done: VecDeque<Deed>,
    undone: Vec<Deed>,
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

#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub options: Options,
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
    /// The newest change to variables or functions.
    pub fn last_change(&self) -> Option<&Change> {
        self.done.iter().rev().map(|deed| &deed.change).find(|change| !change.is_empty())
    }
}

impl Settings {
    fn describe(&self) -> Vec<String> {
        let language = format!("lang {} ({})", self.lang, if self.pinned { "pinned" } else { "auto" });
        self.options.list().iter().map(|(name, value)| format!("{name} {value}")).chain([language]).collect()
    }
}

impl Session {
    pub(super) fn settings(&self) -> Settings {
        Settings { options: self.options, lang: self.lang, pinned: self.pinned }
    }

    pub(super) fn adopt(&mut self, settings: Settings) {
        (self.options, self.lang, self.pinned) = (settings.options, settings.lang, settings.pinned);
    }

    pub(super) fn remember(&mut self, deed: Deed) {
        if !deed.change.is_empty() {
            self.last = None;
        }
        if self.history.done.len() == UNDO_ENTRIES {
            self.history.done.pop_front();
        }
        self.history.done.push_back(deed);
        self.history.undone.clear();
    }

    /// Changes the options or the language in a way that can be undone. `name` is the command that asks for it.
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
        if let Some(settings) = deed.settings {
            self.adopt(settings);
            let old = settings_before.describe();
            differences.extend(settings.describe().into_iter().filter(|setting| !old.contains(setting)));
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
