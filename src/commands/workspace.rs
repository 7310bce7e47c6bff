//! What the commands work on, and the running of entries, which several of them do.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::console::Console;
use super::rules::{Rules, mark_and_show};
use super::stepper::Stepper;
use super::words::first_word;
use super::{files, trace_table};
use crate::check::tree::Function;
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::rules;
use crate::explain::Replay;
use crate::explain::trace::{Ends, Tracer};
use crate::rulebook::is_named_as_rules;
use crate::session::{Entry, Session, saved};
use crate::source::Source;
use crate::syntax::term::Term;
use crate::syntax::{Form, Lang};
use crate::text::some_of;

pub struct Workspace<'f> {
    pub session: Session,
    pub console: Console<'f>,
    /// What `:reload` loads.
    pub loaded: Option<Load>,
    /// How each file was last loaded, by the name that its functions know it by.
    pub loads: HashMap<Arc<str>, Load>,
    /// What `:edit` edits, unless there is a draft.
    pub latest: Latest,
    pub drafts: Vec<Draft>,
    /// The [fingerprint](files::fingerprint) of each saved session that was loaded or saved.
    pub known_sessions: HashSet<u64>,
    pub rules: Rules,
    /// `:trace on`.
    pub tracing: bool,
    /// While there is one, lines are its commands.
    pub stepper: Option<Stepper>,
    pub quit: bool,
}

pub enum Latest {
    Nothing,
    Entry(String),
    /// The one that is `loaded`.
    File,
    Rules,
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
    /// `:run`: as on the command line.
    Alone,
    /// `:load --no-run`.
    OnlyFunctions,
}

impl Load {
    pub fn new(path: PathBuf, x: Option<String>) -> Load {
        Load { path, x, lang: None, manner: Manner::InSession }
    }

    fn entry(&self, source: &Arc<Source>, session: &Session) -> Result<Entry, Error> {
        let form = if self.manner == Manner::Alone { Form::Program } else { Form::Library };
        let entry = session.read_file(source, self.lang, form, self.x.as_deref())?;
        Ok(if self.manner == Manner::OnlyFunctions { entry.without_run() } else { entry })
    }
}

impl<'f> Workspace<'f> {
    pub fn new(session: Session, console: Console<'f>) -> Workspace<'f> {
        Workspace {
            session,
            console,
            loaded: None,
            loads: HashMap::new(),
            latest: Latest::Nothing,
            drafts: Vec::new(),
            known_sessions: HashSet::new(),
            rules: Rules::default(),
            tracing: false,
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

    /// Runs a file as one entry, or restores a saved session.
    pub fn load(&mut self, request: Load) -> Result<(), Error> {
        if is_named_as_rules(&request.path.to_string_lossy()) || self.rules.path.as_ref() == Some(&request.path) {
            return match request.manner {
                Manner::Alone => {
                    mark_and_show(&super::rules::read(&request.path, &mut self.console)?, &mut self.console).map(drop)
                }
                _ => self.mark_and_use(request.path),
            };
        }
        let source = files::read_source(self.console.frontend, &request.path)?;
        if request.manner == Manner::Alone && saved::is_saved_session(&source.text) {
            let error = Error::usage(format!("cannot run `{}`: it is a saved session", source.name));
            return Err(error.help(Some("`:load` restores it")));
        }
        let earlier = self.loaded.replace(request.clone());
        self.latest = Latest::File;
        if saved::is_saved_session(&source.text) {
            let reply = self.session.restore(&source)?;
            self.known_sessions.insert(files::fingerprint(&request.path, &source.text));
            self.restore_rules(&source.text);
            self.tell_remarks();
            return self.console.show(&reply.to_string());
        }
        match request.entry(&source, &self.session) {
            Ok(entry) => {
                if request.manner == Manner::OnlyFunctions && entry.unit.definitions.is_empty() {
                    self.console.note(&format!("{} has no functions", source.name));
                }
                self.loads.extend(source.file.clone().map(|file| (file, request)));
                self.session.switch_for(&entry);
                self.run(entry)
            }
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

    fn run(&mut self, entry: Entry) -> Result<(), Error> {
        self.console.warn(&entry.unit.findings.warnings);
        let (is_alone, lacks_main) = (entry.form == Form::Program, entry.lacks_main());
        let own_rules = self.rules_for(entry.lang()).filter(|_| !entry.unit.only_defines());
        if self.tracing && own_rules.is_some() {
            self.check_no_rules(entry.lang(), ":trace")?;
        }
        let mut prepared = self.session.prepare(entry)?;
        prepared.job.semantics.rules = own_rules;
        if !is_alone {
            self.console.warn(&prepared.job.doubts());
        }
        if lacks_main {
            self.console.note("there is no function `main`, so nothing is run");
        }
        let (traced, mut ends) = (self.tracing, Ends::default());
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

    /// Says what the session has to say of the last entry.
    pub fn tell_remarks(&mut self) {
        let remarks = self.session.take_remarks();
        self.console.warn(&remarks.warnings);
        remarks.notes.iter().for_each(|note| self.console.note(note));
    }

    /// The file that `text` names, with any X, unless it is better taken for an entry.
    pub fn file_named(&self, text: &str) -> Option<Load> {
        let (path, x) = files::path_and_x(text, self.console.frontend);
        let is_variable = self.session.variable(first_word(text).0).is_some();
        let is_file = files::has_extension(text) || (self.console.frontend.has_file(&path) && !is_variable);
        is_file.then_some(Load::new(path, x))
    }

    /// The run of `text`, an entry or a file, on a copy of the session; or with no text the run of the last entry.
    pub fn replay(&mut self, text: &str) -> Result<Replay, Error> {
        if text.is_empty() {
            return self.session.replay_last().map(|(replay, ..)| replay);
        }
        match self.file_named(text) {
            Some(request) => self.replay_file(&request),
            None => self.session.read(text).and_then(|entry| self.rehearse(&entry)),
        }
    }

    pub fn replay_file(&mut self, request: &Load) -> Result<Replay, Error> {
        let source = files::read_source(self.console.frontend, &request.path)?;
        self.rehearse(&request.entry(&source, &self.session)?)
    }

    fn rehearse(&mut self, entry: &Entry) -> Result<Replay, Error> {
        self.console.warn(&entry.unit.findings.warnings);
        self.session.rehearse(entry)
    }

    /// The same, unless there is nothing to run, and then a note says so.
    pub fn run_to_explain(&mut self, text: &str) -> Result<Option<Replay>, Error> {
        let mut replay = self.replay(text)?;
        replay.job.semantics.rules = self.rules_for(replay.job.program.listing.lang);
        if replay.job.program.is_empty() {
            self.note_no_run();
            return Ok(None);
        }
        Ok(Some(replay))
    }

    /// The same, for a `command` that follows only the language's own rules.
    pub fn run_to_follow(&mut self, text: &str, command: &str) -> Result<Option<Replay>, Error> {
        let Some(replay) = self.run_to_explain(text)? else { return Ok(None) };
        self.check_no_rules(replay.job.program.listing.lang, command).map(|()| Some(replay))
    }

    pub fn note_no_run(&mut self) {
        self.console.note("there was no run: that entry only defines. Give a call after the command");
    }
}
