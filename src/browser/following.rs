//! The options and the rules of a page. Its menus and its editor change them between entries, and the session follows.

use std::path::Path;
use std::rc::Rc;

use serde_json::Value;

use super::{Browser, editing};
use crate::commands::files::read_source;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::Semantics;
use crate::rulebook::{Rulebook, Slip};
use crate::source::Source;

/// The rules of the file `name`, of which nothing has been read yet.
pub fn unread(name: &str) -> Rulebook {
    Rulebook::with_slips(&Source::of_file(name, Some(name.into()), ""), None)
}

impl Browser {
    /// Goes by what is on screen, or says why that cannot be.
    pub(super) fn follow(&mut self, request: &Value) -> Value {
        self.repl.leave_stepper();
        let mut semantics = self.repl.session().semantics().clone();
        if semantics.rules_name() != request["rules"].as_str() {
            semantics.rules = request["rules"].as_str().map(|name| Rc::new(unread(name)));
        }
        let result = editing::set_options(&mut semantics.options, &request["options"]);
        if let Err(refusal) = result.and_then(|()| self.repl.session().follow(semantics)) {
            self.repl.console().report(&refusal);
        }
        self.state()
    }

    /// Goes by the file of rules as it now is, even with a slip: then no entry runs by it.
    pub(super) fn follow_rules_file(&mut self) -> Result<(), Error> {
        let Semantics { options, rules: Some(old) } = self.repl.session().semantics().clone() else { return Ok(()) };
        let rules = match read_source(self.repl.console().frontend, Path::new(&old.source.name)) {
            Ok(source) if source.text == old.source.text && old.slips.is_empty() => return Ok(()),
            Ok(source) => Rulebook::with_slips(&source, None),
            Err(error) => {
                let mut gone = unread(&old.source.name);
                gone.slips.push(Slip { error: Diagnostic::new(ErrorKind::Rule, error.message()), subject: None });
                gone
            }
        };
        self.repl.session().set_semantics(Semantics { options, rules: Some(Rc::new(rules)) })
    }
}
