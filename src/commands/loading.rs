//! Taking in a file: a program, a saved session or rules.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::workspace::{Latest, Load, Manner, Workspace};
use super::{files, rule_files};
use crate::diagnostic::{Error, ErrorKind};
use crate::rulebook::{Rulebook, is_named_as_rules, language};
use crate::session::{Entry, saved};
use crate::source::Source;
use crate::syntax::Lang;

impl Workspace<'_> {
    /// Runs a file as one entry, restores a saved session, or puts rules in force.
    pub fn load(&mut self, request: Load) -> Result<(), Error> {
        let is_rules = self.holds_rules(&request.path);
        if is_rules && request.manner != Manner::Alone {
            return self.load_rules(request.path);
        }
        let earlier = self.loaded.replace(request.clone());
        (self.latest, self.refused_rules) = (Latest::File, None);
        if is_rules {
            let rules = Rulebook::with_slips(&files::read_source(self.console.frontend, &request.path)?, None);
            return rule_files::mark_and_show(&rules, &mut self.console).and_then(|_| rules.check_no_slips());
        }
        let source = files::read_source(self.console.frontend, &request.path)?;
        if saved::is_saved_session(&source.text) {
            return self.restore(&source, &request);
        }
        match request.entry(&source, &self.session) {
            Ok(entry) => self.all_or_nothing(source.name.clone(), |workspace| workspace.run_file(entry, request)),
            Err(error) => {
                // An X that makes no sense is not kept for the next time.
                if error.kind() == ErrorKind::Usage {
                    let x = earlier.filter(|earlier| earlier.path == request.path).and_then(|earlier| earlier.x);
                    self.loaded = Some(Load { x, ..request });
                }
                Err(error)
            }
        }
    }

    /// Whether the name says so, or it names no language and is that of the rules in force.
    fn holds_rules(&self, path: &Path) -> bool {
        let name = path.to_string_lossy();
        let is_in_force = self.session.semantics().rules_name() == Some(&name);
        is_named_as_rules(&name) || (is_in_force && Lang::of_name(&name).is_none())
    }

    fn run_file(&mut self, entry: Entry, request: Load) -> Result<(), Error> {
        let (source, lang, is_empty) = (entry.unit.listing.source.clone(), entry.lang(), entry.unit.is_empty());
        if request.manner == Manner::OnlyFunctions && entry.unit.definitions.is_empty() {
            self.console.note(&format!("{} has no functions", source.name));
        }
        let applied = entry.share_of(self.session.semantics()).unusual();
        if !applied.is_empty() {
            self.console.note(&format!("in force for {}: {}", source.name, applied.join(", ")));
        }
        self.run(entry)?;
        if !is_empty {
            self.session.switch_to(lang);
        }
        self.loads.extend(source.file.clone().map(|file| (file, request)));
        Ok(())
    }

    fn restore(&mut self, source: &Arc<Source>, request: &Load) -> Result<(), Error> {
        if request.manner == Manner::Alone {
            let error = Error::usage(format!("cannot run `{}`: it is a saved session", source.name));
            return Err(error.help(Some("`:load` restores it")));
        }
        let reply = self.session.restore(source, |file| rule_files::read(Path::new(file), &mut self.console))?;
        self.known_sessions.insert(files::fingerprint(&request.path, &source.text));
        self.tell_remarks();
        self.console.show(&reply.to_string())
    }

    /// Marks a file of rules and puts it in force, as one entry.
    pub fn load_rules(&mut self, path: PathBuf) -> Result<(), Error> {
        self.all_or_nothing(format!(":rules {}", path.display()), |workspace| workspace.mark_and_use(path))
    }

    /// The same as a part of an entry.
    pub fn mark_and_use(&mut self, path: PathBuf) -> Result<(), Error> {
        (self.latest, self.refused_rules) = (Latest::Rules(path.clone()), Some(path.clone()));
        let source = files::read_source(self.console.frontend, &path)?;
        let rules = Rc::new(Rulebook::with_slips(&source, None));
        let semantics = self.session.semantics().with_rules(Some(rules.clone()));
        // Marking takes a while, so a refusal comes first.
        semantics.check()?;
        if !rules.slips.is_empty() {
            let kept =
                if self.session.semantics().rules.is_some() { "the rules from before" } else { "the standard rules" };
            let way_on = if self.console.frontend.has_viewer() { "" } else { "; `:edit` opens the file" };
            self.session.add_note(&format!("{kept} stay in force{way_on}"));
        }
        rule_files::mark_and_show(&rules, &mut self.console)?;
        rules.check_no_slips()?;
        self.session.set_semantics(semantics)?;
        self.refused_rules = None;
        if self.console.is_interactive() {
            let title = language().about().title;
            self.console.note(&format!("{title} entries now run by these rules, until `:rules off`"));
        }
        Ok(())
    }
}
