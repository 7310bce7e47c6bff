//! What the commands work on, and the running of entries, which several of them do.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::console::Console;
use super::rule_files::cannot_follow;
use super::stepper::Stepper;
use super::trace_table;
use crate::check::tree::Function;
use crate::diagnostic::Error;
use crate::engine::rules;
use crate::explain::trace::{Ends, Tracer};
use crate::rulebook::language;
use crate::session::{Entry, Session};
use crate::source::Source;
use crate::syntax::term::Term;
use crate::syntax::{Form, Lang};
use crate::text::some_of;

pub const RULES_OFF: &str = "`:rules off` goes back to the standard ones";

/// The session has all that decides an answer. The rest is what a command without an argument means.
pub struct Workspace<'f> {
    pub session: Session,
    pub console: Console<'f>,
    /// What `:reload` loads: the file last asked for, even if that failed.
    pub loaded: Option<Load>,
    /// A file of rules that was asked for since, and refused. `:reload` tries it first.
    pub refused_rules: Option<PathBuf>,
    /// How each file was last loaded, by the name that its functions know it by.
    pub loads: HashMap<Arc<str>, Load>,
    /// What `:edit` edits, unless there is a draft.
    pub latest: Latest,
    pub drafts: Vec<Draft>,
    /// The [fingerprint](super::files::fingerprint) of each saved session that was loaded or saved.
    pub known_sessions: HashSet<u64>,
    pub tracing: Tracing,
    /// While there is one, lines are its commands.
    pub stepper: Option<Stepper>,
    pub quit: bool,
}

pub enum Latest {
    Nothing,
    Entry(String),
    /// The one that is `loaded`.
    File,
    Rules(PathBuf),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tracing {
    Off,
    /// `:trace on`: every entry that can be traced.
    On,
    /// `:trace ENTRY`.
    ThisEntry,
    /// `:trace --all ENTRY`, whose trace comes from a replay.
    Afterwards,
}

/// An edit of a function that was refused.
pub struct Draft {
    pub text: String,
    pub of: Rc<Function>,
}

/// A file to load, with its X, and the language if its name is not to decide that.
#[derive(Clone)]
pub struct Load {
    pub path: PathBuf,
    pub x: Option<String>,
    pub lang: Option<Lang>,
    pub manner: Manner,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// `:load`: the file may use what the session has.
    InSession,
    /// The same for a command that explains, which also takes a fragment.
    Explained,
    /// `:run`: as on the command line.
    Alone,
    /// `:load --no-run`.
    OnlyFunctions,
}

impl Load {
    pub fn new(path: PathBuf, x: Option<String>) -> Load {
        Load { path, x, lang: None, manner: Manner::InSession }
    }

    pub fn entry(&self, source: &Arc<Source>, session: &Session) -> Result<Entry, Error> {
        let (lang, x) = (self.lang.or(session.language_for(source)), self.x.as_deref());
        match self.manner {
            Manner::InSession => session.read_file(source, lang, Form::Library, x),
            Manner::Explained => Entry::file_or_fragment(source, lang, Form::Library, session.options().variant(), x),
            Manner::Alone => session.read_file(source, lang, Form::Program, x),
            Manner::OnlyFunctions => session.read_file(source, lang, Form::Library, x).map(Entry::without_run),
        }
    }
}

impl<'f> Workspace<'f> {
    pub fn new(session: Session, console: Console<'f>) -> Workspace<'f> {
        Workspace {
            session,
            console,
            loaded: None,
            refused_rules: None,
            loads: HashMap::new(),
            latest: Latest::Nothing,
            drafts: Vec::new(),
            known_sessions: HashSet::new(),
            tracing: Tracing::Off,
            stepper: None,
            quit: false,
        }
    }

    /// Runs an entry that was typed.
    pub fn enter(&mut self, entry: Entry) -> Result<(), Error> {
        if self.session.switch_for(&entry) {
            self.console.note(&format!("that is {}; switched", entry.lang()));
        }
        let has_main = entry.unit.definitions.iter().any(|main| main.name() == "main" && main.function.body.is_some());
        let (only_defines_main, listing) = (has_main && entry.unit.only_defines(), entry.unit.listing.clone());
        self.run(entry)?;
        if only_defines_main && self.console.is_interactive() {
            let (call, _) = listing.print(&Term::Call("main".into(), Vec::new()));
            self.console.note(&format!("`{call}` runs it"));
        }
        Ok(())
    }

    /// Does the `work` of the command `name` as one entry: if it fails it changes nothing, and one `:undo` takes it back.
    pub fn all_or_nothing(
        &mut self,
        name: String,
        work: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let before = self.session.checkpoint();
        let result = work(self);
        match result {
            Ok(()) => self.session.keep_since(before, name),
            Err(_) => self.session.go_back_to(before),
        }
        result
    }

    /// Runs `text`, which a command was given, as if it were typed.
    pub fn enter_text(&mut self, text: &str) -> Result<(), Error> {
        // Even if it is refused, the next `:edit` has it.
        self.latest = Latest::Entry(text.into());
        let entry = self.session.read(text)?;
        self.all_or_nothing(text.into(), |workspace| workspace.enter(entry))
    }

    pub fn run(&mut self, entry: Entry) -> Result<(), Error> {
        self.console.warn(&entry.unit.findings.warnings);
        let (is_alone, lacks_main) = (entry.form == Form::Program, entry.lacks_main());
        let traced = self.will_trace(&entry)?;
        let prepared = self.session.prepare(entry)?;
        if !is_alone {
            self.console.warn(&prepared.job.doubts());
        }
        if self.session.semantics().rules.is_some() && prepared.job.passes_rules_by() {
            let title = language().about().title;
            self.console
                .note(&format!("the rules in force are for {title} entries, so these calls go by the standard ones"));
        }
        if lacks_main {
            self.console.note("there is no function `main`, so nothing is run");
        }
        let mut ends = Ends::default();
        let reply = self.console.busy(|console| {
            self.session.run(prepared, console.frontend, |job, runtime| {
                ends = Ends::default();
                if traced { rules::run(job, runtime, &mut Tracer::new(&mut ends)) } else { job.run(runtime) }
            })
        });
        self.console.end_line()?;
        if traced {
            trace_table::show_ends(&mut self.console, &ends)?;
        }
        let reply = reply?;
        self.tell_remarks();
        if !is_alone {
            return self.console.show(&reply.to_string());
        }
        // The results are only what the command line would print.
        let kept: Vec<String> = reply.changed().iter().map(|variable| variable.equation(30)).collect();
        if self.console.is_interactive() && !kept.is_empty() {
            self.console.note(&format!("the session keeps {}", some_of(&kept)));
        }
        Ok(())
    }

    /// Whether `entry` is to be traced as it runs. It is an error if its trace was asked for and cannot be had.
    fn will_trace(&mut self, entry: &Entry) -> Result<bool, Error> {
        let goes_by_rules = entry.share_of(self.session.semantics()).rules.is_some();
        match self.tracing {
            Tracing::On if goes_by_rules => {
                self.console.note("there is no trace, since `:trace` cannot follow a file of rules");
                Ok(false)
            }
            Tracing::ThisEntry | Tracing::Afterwards if goes_by_rules => Err(cannot_follow(":trace", RULES_OFF)),
            Tracing::On | Tracing::ThisEntry => Ok(true),
            Tracing::Off | Tracing::Afterwards => Ok(false),
        }
    }

    /// Says what the session has to say of the last entry.
    pub fn tell_remarks(&mut self) {
        let remarks = self.session.take_remarks();
        self.console.warn(&remarks.warnings);
        remarks.notes.iter().for_each(|note| self.console.note(note));
    }
}
