//! A command as one entry. It may change the settings and then run a file, and yet is all or nothing.

use super::Session;
use super::history::{Deed, Settings};
use super::state::Change;
use crate::runtime::Input;
use crate::text::{quote, some_of};

/// How things were before a command. A run looks after variables and functions itself.
pub struct Checkpoint {
    settings: Settings,
    deeds: u64,
    queued: Vec<String>,
}

impl Session {
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { settings: self.settings(), deeds: self.history.count(), queued: self.queued() }
    }

    /// After a command that went well: one `:undo` will take back all that it did.
    pub(crate) fn keep_since(&mut self, before: Checkpoint, name: String) {
        if self.settings() == before.settings {
            return;
        }
        if self.history.count() > before.deeds {
            self.history.add_to_newest(before.settings);
        } else if self.semantics != before.settings.semantics {
            self.remember(Deed { name, change: Change::default(), settings: Some(before.settings), run: None });
        }
    }

    /// After a command that failed.
    pub(crate) fn go_back_to(&mut self, before: Checkpoint) {
        if self.lang != before.settings.lang {
            self.add_note(&format!("the language is {} again", before.settings.lang));
        }
        if self.semantics != before.settings.semantics {
            self.add_note("the rules from before stay in force");
        }
        self.adopt(before.settings);
        if self.queued() != before.queued && !self.input.is_for_one_run {
            self.input = Input::default();
            before.queued.iter().for_each(|token| self.input.queue(token));
            let tokens: Vec<String> = before.queued.iter().map(|token| quote(token)).collect();
            self.add_note(&format!("the queued input is {} again; `:input --clear` drops it", some_of(&tokens)));
        }
    }

    /// What `:input` gave, as opposed to what is left of a typed line.
    fn queued(&self) -> Vec<String> {
        self.input.waiting().skip(self.input.rest_of_line().len()).cloned().collect()
    }
}
