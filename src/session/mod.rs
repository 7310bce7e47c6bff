//! A lasting environment, and entries as transactions on it.

mod borrowing;
mod checkpoint;
mod entry;
mod history;
mod loading;
mod output;
mod replays;
mod reply;
mod running;
pub mod saved;
pub mod splitter;
mod state;

use std::rc::Rc;
use std::sync::Arc;

pub use entry::Entry;
pub use history::Reversal;
pub use reply::{Reply, Variable};

use crate::check::tree::Function;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::{Job, Semantics};
use crate::memory::with_room;
use crate::options::Options;
use crate::runtime::{Host, Input, Interrupt};
use crate::source::Source;
use crate::syntax::ast::Unit;
use crate::syntax::{Dialect, Form, Lang};
use crate::value::Int;
use history::{Deed, History};
use output::Output;
use replays::Last;
use running::Remarks;
use state::{Change, State};

/// Variables and functions that last from one entry to the next, shared by the three languages.
pub struct Session {
    state: State,
    semantics: Semantics,
    lang: Lang,
    pinned: bool,
    pub(crate) input: Input,
    pub(crate) output: Output,
    interrupt: Interrupt,
    entries: usize,
    runs: u64,
    history: History,
    last: Option<Rc<Last>>,
    remarks: Remarks,
}

impl Session {
    /// An empty session, in C-- until an entry shows the mark of another language.
    pub fn new(options: Options) -> Session {
        Session {
            state: State::default(),
            semantics: options.into(),
            lang: Lang::USUAL,
            pinned: false,
            input: Input::default(),
            output: Output::default(),
            interrupt: Interrupt::default(),
            entries: 0,
            runs: 0,
            history: History::default(),
            last: None,
            remarks: Remarks::default(),
        }
    }

    /// Runs `text` as if it were typed at the prompt: statements, definitions or one expression.
    ///
    /// # Errors
    /// After any error, variables and functions are as they were before.
    pub fn enter(&mut self, text: &str, host: &mut dyn Host) -> Result<Reply, Error> {
        with_room(|| {
            let entry = self.read(text);
            self.run_for_caller(entry, host)
        })
    }

    /// Runs the text of a whole file as one entry, like `:load`. `name` appears in errors, and its
    /// extension gives the language, or else the text does. `x` is an xy program's input, or the line of one of
    /// the SIMP programs in Racket code. What an earlier load of the same `name` created is taken away first.
    ///
    /// # Errors
    /// After any error, variables and functions are as they were before.
    pub fn load(&mut self, name: &str, text: &str, x: Option<Int>, host: &mut dyn Host) -> Result<Reply, Error> {
        with_room(|| {
            let entry = self.read_file(
                &Source::of_file(name, Some(name.into()), text),
                None,
                Form::Library,
                x.map(|x| x.to_string()).as_deref(),
            );
            self.run_for_caller(entry, host)
        })
    }

    /// Takes back the last entry that changed anything. False if there is none.
    pub fn undo(&mut self) -> bool {
        with_room(|| self.take_back().is_some())
    }

    /// Brings back the entry that was last taken back. False if there is none, or another has been made since.
    pub fn redo(&mut self) -> bool {
        with_room(|| self.bring_back().is_some())
    }

    /// The variables, in order of creation.
    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.state.variables.iter()
    }

    /// The variable with this name.
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.state.variable(name)
    }

    /// The language in which an entry is first tried.
    pub fn language(&self) -> Lang {
        self.lang
    }

    /// Reads every later entry in `lang`; `None` lets entries switch the language again.
    pub fn pin_language(&mut self, lang: Option<Lang>) {
        (self.lang, self.pinned) = (lang.unwrap_or(self.lang), lang.is_some());
    }

    /// The options for later entries.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.semantics.options
    }

    /// A handle that stops this session's runs.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }
}

/// The finer steps, for the prompt and the command line.
impl Session {
    pub(crate) fn options(&self) -> &Options {
        &self.semantics.options
    }

    /// What later entries go by.
    pub(crate) fn semantics(&self) -> &Semantics {
        &self.semantics
    }

    /// Changes that, unless its parts do not go together. It is for the caller to make this an entry that can be undone.
    pub(crate) fn set_semantics(&mut self, semantics: Semantics) -> Result<(), Error> {
        semantics.check()?;
        self.semantics = semantics;
        Ok(())
    }

    pub(crate) fn dialect(&self) -> Dialect {
        Dialect { lang: self.lang, pinned: self.pinned, variant: self.options().variant() }
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = &Rc<Function>> {
        self.state.functions.iter()
    }

    pub(crate) fn function(&self, name: &str) -> Option<&Rc<Function>> {
        self.state.functions.named(name)
    }

    /// These functions, and all that they call.
    pub(crate) fn with_callees(&self, functions: &[&Rc<Function>]) -> Vec<&Rc<Function>> {
        let all = &self.state.functions;
        all.reached_from(functions.iter().map(|function| function.id)).into_iter().map(|id| all.get(id)).collect()
    }

    pub(crate) fn has_function(&self, name: &str) -> bool {
        self.function(name).is_some()
    }

    pub(crate) fn read(&mut self, text: &str) -> Result<Entry, Error> {
        self.accept(self.dialect().parse_entry(&Source::new(self.next_name(), text)).map_err(|refusal| refusal.error))
    }

    pub(crate) fn next_name(&self) -> String {
        format!("<entry {}>", self.entries + 1)
    }

    /// Counts what was parsed as the next entry.
    pub(crate) fn accept(&mut self, unit: Result<Unit, Diagnostic>) -> Result<Entry, Error> {
        self.entries += usize::from(!unit.as_ref().is_ok_and(|unit| unit.is_empty()));
        Ok(Entry::typed(unit?))
    }

    /// A pinned language decides only for a file whose name does not.
    pub(crate) fn language_for(&self, source: &Source) -> Option<Lang> {
        Lang::of_name(&source.name).or(self.pinned.then_some(self.lang))
    }

    pub(crate) fn read_file(
        &self,
        source: &Arc<Source>,
        lang: Option<Lang>,
        form: Form,
        x: Option<&str>,
    ) -> Result<Entry, Error> {
        Entry::file(source, lang.or(self.language_for(source)), form, self.options().variant(), x)
    }

    /// Moves to the language of `entry`. True if that is a change.
    pub(crate) fn switch_for(&mut self, entry: &Entry) -> bool {
        !entry.unit.is_empty() && self.switch_to(entry.lang())
    }

    pub(crate) fn switch_to(&mut self, lang: Lang) -> bool {
        std::mem::replace(&mut self.lang, lang) != lang
    }

    /// An interrupt stops one run, and is then spent.
    fn run_for_caller(&mut self, entry: Result<Entry, Error>, host: &mut dyn Host) -> Result<Reply, Error> {
        let result = entry.and_then(|entry| {
            self.switch_for(&entry);
            let prepared = self.prepare(entry)?;
            self.run(prepared, host, Job::run)
        });
        if let Err(error) = &result {
            self.drop_rest_of_line();
            if error.kind() == ErrorKind::Interrupted {
                self.interrupt.clear();
            }
        }
        self.take_remarks();
        result
    }

    /// Empties the session and takes out its rules, in a way that can be undone.
    pub(crate) fn reset(&mut self) {
        let mut change = Change::default();
        self.state.replace(State::default(), &mut change);
        let settings = self.semantics.rules.is_some().then(|| self.settings());
        self.remember(Deed { name: ":reset".into(), change, settings, run: None });
        self.semantics.rules = None;
        self.input = Input::default();
        self.output = Output::default();
    }
}

/// Functions are trees, and dropping a deep one takes stack.
impl Drop for Session {
    fn drop(&mut self) {
        with_room(|| drop((std::mem::take(&mut self.state), std::mem::take(&mut self.history), self.last.take())));
    }
}
