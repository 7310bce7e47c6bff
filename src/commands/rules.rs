//! `:rules`, and the file of rules that is in force.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::command::{Command, Subject};
use super::console::Console;
use super::files::{path_of, read_source};
use super::marks;
use super::words::Argument;
use super::workspace::{Latest, Workspace};
use crate::diagnostic::Error;
use crate::harness::marking::mark;
use crate::rulebook::{Rulebook, language};
use crate::syntax::Lang;
use crate::text::{escape, escape_lines};

pub const RULES: Command = Command {
    name: "rules",
    usage: "[FILE|off]",
    summary: "mark inference rules, and run by them",
    details: DETAILS,
    subject: Subject::Path,
    run: rules,
    ..Command::PLAIN
};

const DETAILS: &str = "\
It marks FILE, and then uses it for C-- entries, :derive and :view, until `:rules off`. Alone, it shows the rules in \
force. The standard rules cover what yours say nothing about.

A rule is premises, a bar with a name and side conditions, and a conclusion. Blank lines separate rules.
  γ ⊢ e ⇓ ⟨v; γ₁⟩
  ──────────────────────── Return
  γ ⊢ return e; ⇓ return v
In ASCII that premise is: g |- e => <v; g1>
Metavariables, told apart by digits and primes:
  γ environment   δ block        e expression   s statement
  x y variable    f function     t type         op operator
  v u i b value   r any outcome  es ss xs vs lists
Judgements:
  γ ⊢ e ⇓ ⟨v; γ′⟩   γ ⊢ s ⇓ γ′   γ ⊢ s ⇓ return v
Environments:
  γ.  with a new block        γ.δ  with δ as its innermost block
  γ(x)  the value of x        γ[x=v]  with x changed
  (γ, x=v)  with x declared   (xs=vs)  parameters
Side conditions:
  v = v₁ op v₂   v ≠ 0   read v   print v   σ(f) = t f(xs) { ss }";

/// The remark by which a saved session names its rules. To an earlier release it is only a remark.
const IN_SESSION: &str = "# rules in force: ";

#[derive(Default)]
pub struct Rules {
    /// The file that was last asked for, even if it was refused.
    pub path: Option<PathBuf>,
    pub in_force: Option<Rc<Rulebook>>,
}

fn rules(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    match (argument.text, &workspace.rules.in_force) {
        ("", None) => workspace.console.show(language().about().rules),
        ("", Some(rules)) => {
            workspace.console.show(&format!("{}\n", escape_lines(rules.source.text.trim_end())))?;
            workspace.console.note(&format!("that is {}; the standard rules cover the rest", rules.source.name));
            Ok(())
        }
        ("off", _) => {
            workspace.rules = Rules::default();
            Ok(())
        }
        (text, _) => workspace.mark_and_use(path_of(text, workspace.console.frontend)),
    }
}

pub fn read(path: &Path, console: &mut Console) -> Result<Rulebook, Error> {
    Rulebook::read(&read_source(console.frontend, path)?)
}

pub fn mark_and_show(rules: &Rulebook, console: &mut Console) -> Result<usize, Error> {
    let interrupt = console.interrupt.clone();
    let marks = console.busy(|_| mark(rules, &interrupt))?;
    marks::show(rules, &marks, console).map(|()| marks.faults.len())
}

/// The error of a `command` that follows only the language's own rules.
pub fn cannot_follow(command: &str, way_out: &str) -> Error {
    let help = format!("`derive` and `view` show a run by your rules; {way_out}");
    Error::usage(format!("`{command}` cannot follow a file of rules")).help(Some(help))
}

impl Workspace<'_> {
    pub fn mark_and_use(&mut self, path: PathBuf) -> Result<(), Error> {
        let source = read_source(self.console.frontend, &path)?;
        (self.rules.path, self.latest) = (Some(path), Latest::Rules);
        let rules = Rulebook::read(&source).inspect_err(|_| {
            let kept = self.rules.in_force.as_ref().map_or("the standard rules", |_| "the rules from before");
            let way_on = if self.console.frontend.has_viewer() { "" } else { "; `:edit` opens the file" };
            self.session.add_note(&format!("{kept} stay in force{way_on}"));
        })?;
        mark_and_show(&rules, &mut self.console)?;
        self.rules.in_force = Some(Rc::new(rules));
        if self.console.is_interactive() {
            self.console
                .note(&format!("{} entries now run by these rules, until `:rules off`", language().about().title));
        }
        Ok(())
    }

    /// Puts the file in force without marking it.
    pub fn use_rules(&mut self, path: PathBuf) -> Result<(), Error> {
        self.rules = Rules { in_force: Some(Rc::new(read(&path, &mut self.console)?)), path: Some(path) };
        Ok(())
    }

    /// Goes by the file as it now is, without marking it. This is for a page, whose editor changes files between entries.
    pub fn follow_rules_file(&mut self) -> Result<(), Error> {
        let Some(path) = &self.rules.path else { return Ok(()) };
        let source = read_source(self.console.frontend, path)?;
        if self.rules.in_force.as_ref().is_none_or(|rules| rules.source.text != source.text) {
            self.rules.in_force = Some(Rc::new(Rulebook::read(&source)?));
        }
        Ok(())
    }

    /// Reads and marks the file again, if it has changed.
    pub fn refresh_rules(&mut self) -> Result<(), Error> {
        let Some(path) = self.rules.path.clone() else { return Ok(()) };
        let text = &read_source(self.console.frontend, &path)?.text;
        let is_fresh = self.rules.in_force.as_ref().is_some_and(|rules| rules.source.text == *text);
        if is_fresh && self.loaded.is_some() { Ok(()) } else { self.mark_and_use(path) }
    }

    /// The user's rules, if code in `lang` is to run by them.
    pub fn rules_for(&self, lang: Lang) -> Option<Rc<Rulebook>> {
        self.rules.in_force.clone().filter(|_| lang == language())
    }

    pub fn check_no_rules(&self, lang: Lang, command: &str) -> Result<(), Error> {
        self.rules_for(lang)
            .map_or(Ok(()), |_| Err(cannot_follow(command, "`:rules off` goes back to the standard ones")))
    }

    /// A `saved` session, with a remark that names the rules in force.
    pub fn with_rules_named(&self, saved: String) -> String {
        let file = self.rules.in_force.as_ref().and_then(|rules| rules.source.file.as_ref());
        match (file, saved.strip_suffix("end\n")) {
            (Some(file), Some(start)) => format!("{start}{IN_SESSION}{}\nend\n", escape(file)),
            _ => saved,
        }
    }

    /// Puts in force the rules that a `saved` session names, if they can still be read.
    pub fn restore_rules(&mut self, saved: &str) {
        let Some(file) = saved.lines().find_map(|line| line.strip_prefix(IN_SESSION)) else { return };
        match self.use_rules(file.into()) {
            Ok(()) => self.console.note(&format!("the rules of {file} are in force again")),
            Err(error) => self.console.note(&format!("the session's rules are not in force: {}", error.message())),
        }
    }
}
