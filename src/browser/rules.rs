//! The rules in force in a page. Its editor changes their file between entries, so they follow the file.

use std::path::Path;
use std::rc::Rc;

use super::Browser;
use crate::commands::files::read_source;
use crate::diagnostic::Error;
use crate::engine::Semantics;
use crate::rulebook::Rulebook;
use crate::source::Source;

/// `semantics` with the file `name` in force, of which nothing has been read yet. So a file can be chosen while it has
/// a slip, or before the page has sent it.
pub fn with_file(semantics: &Semantics, name: &str) -> Result<Semantics, Error> {
    let unread = Rulebook::read(&Source::of_file(name, Some(name.into()), ""))?;
    Ok(semantics.with_rules(Some(Rc::new(unread))))
}

impl Browser {
    /// Puts a file in force as an entry, without marking it.
    pub(super) fn choose_rules(&mut self, name: &str) -> Result<(), Error> {
        let session = self.repl.session();
        if session.semantics().rules_name() == Some(name) {
            return Ok(());
        }
        let semantics = with_file(session.semantics(), name)?;
        session.configure(format!(":rules {name}"), |session| session.set_semantics(semantics))
    }

    /// Goes by the file as it now is. This is no entry: the editor has its own undo.
    pub(super) fn follow_rules_file(&mut self) -> Result<(), Error> {
        let semantics = self.repl.session().semantics().clone();
        let Some(rules) = &semantics.rules else { return Ok(()) };
        let source = read_source(self.repl.console().frontend, Path::new(&rules.source.name))?;
        if source.text == rules.source.text {
            return Ok(());
        }
        self.repl.session().set_semantics(semantics.with_rules(Some(Rc::new(Rulebook::read(&source)?))))
    }
}
