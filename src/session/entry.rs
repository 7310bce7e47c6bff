//! Something to run: a typed entry or a file, parsed.

use std::sync::Arc;

use super::state::{Change, Future, State};
use crate::diagnostic::Error;
use crate::engine::solver::Typable;
use crate::engine::{Ending, Job, Semantics};
use crate::options::{Assignment, Options, Variant};
use crate::source::{Source, Span};
use crate::syntax::ast::{Body, Unit};
use crate::syntax::language::Argument;
use crate::syntax::{Form, Lang, language_of_file, parse, parse_choice};
use crate::text::quote;
use crate::value::Int;

pub struct Entry {
    pub unit: Unit,
    pub form: Form,
    /// xy's input.
    pub x: Option<Int>,
    /// Whether this is a file of which only the functions are wanted.
    pub(super) only_functions: bool,
}

impl Entry {
    pub fn typed(unit: Unit) -> Entry {
        Entry::new(unit, Form::Entry)
    }

    fn new(unit: Unit, form: Form) -> Entry {
        Entry { unit, form, x: None, only_functions: false }
    }

    /// Parses a file, in `lang` or else in the language that its name or text shows. The `argument` is xy's input X,
    /// or the word that picks one of the SIMP programs in Racket code.
    pub fn file(
        source: &Arc<Source>,
        lang: Option<Lang>,
        form: Form,
        variant: Variant,
        argument: Option<&str>,
    ) -> Result<Entry, Error> {
        let lang = lang.unwrap_or_else(|| language_of_file(source));
        let x = match (lang.about().argument, argument) {
            (Argument::X, Some(text)) => Some(
                Int::parse(text).ok_or_else(|| Error::usage(format!("X must be an integer, not {}", quote(text))))?,
            ),
            (Argument::None, Some(_)) => {
                return Err(Error::usage(format!("only an xy program takes an argument, and this is {lang}")));
            }
            _ => None,
        };
        let unit = parse_choice(source, lang, form, variant, argument).map_err(|refusal| refusal.error)?;
        Ok(Entry { x, ..Entry::new(unit, form) })
    }

    /// The same for a file that is to be explained, which may also be a fragment such as `int a = 1; a + 2;`.
    /// That is read as if it were typed. A text with a `main`, or with an argument, is meant as a program.
    pub fn file_or_fragment(
        source: &Arc<Source>,
        lang: Option<Lang>,
        form: Form,
        variant: Variant,
        argument: Option<&str>,
    ) -> Result<Entry, Error> {
        let lang = lang.unwrap_or_else(|| language_of_file(source));
        let program = Entry::file(source, Some(lang), form, variant, argument);
        let is_sound = program.as_ref().is_ok_and(|program| program.unit.findings.breaches.is_empty());
        if is_sound || argument.is_some() {
            return program;
        }
        let Ok(unit) = parse(source, lang, Form::Entry, variant) else { return program };
        let has_main = unit.definitions.iter().any(|definition| definition.name() == "main");
        if has_main || unit.only_defines() || unit.is_empty() { program } else { Ok(Entry::typed(unit)) }
    }

    /// This file with nothing to run. Its `main` is then a function like any other.
    pub fn without_run(mut self) -> Entry {
        self.unit.body = Body::Statements(Vec::new());
        Entry { x: None, only_functions: true, ..self }
    }

    pub fn lang(&self) -> Lang {
        self.unit.listing.lang
    }

    pub fn is_file(&self) -> bool {
        self.form != Form::Entry
    }

    pub(super) fn file_identity(&self) -> Option<Arc<str>> {
        self.unit.listing.source.file.clone()
    }

    /// What to call it when it is undone.
    pub(super) fn name(&self) -> String {
        let listing = &self.unit.listing;
        match self.form {
            Form::Entry => listing.phrase(Span::new(0, listing.source.text.len()), 50),
            _ => format!("{} {}", self.command(), listing.source.name),
        }
    }

    /// Whether this is the course's kind of xy program from X to `y`, without input or output.
    pub(super) fn only_gives_y(&self, options: Options) -> bool {
        options.course && self.x.is_some() && !self.unit.findings.prints && !self.unit.findings.reads
    }

    /// The part of a session's `semantics` that applies to this. Rules have nothing to say of a definition.
    pub fn share_of(&self, semantics: &Semantics) -> Semantics {
        let semantics = semantics.for_language(self.lang());
        if self.unit.only_defines() { semantics.with_rules(None) } else { semantics }
    }

    /// `semantics` with the choice of assignment made.
    pub(super) fn settle(&self, mut semantics: Semantics) -> Semantics {
        if semantics.options.course && self.lang().about().course_is_lazy {
            semantics.options.assign.get_or_insert(Assignment::Lazy);
        }
        semantics
    }

    pub(super) fn ending(&self) -> Ending {
        if self.x.is_some() {
            Ending::Y
        } else if self.is_file() && self.lang().about().takes_x() && !self.unit.findings.prints {
            Ending::Storage
        } else {
            Ending::Nothing
        }
    }

    /// Checks this as a program on its own, outside any session.
    pub fn job(&self, semantics: impl Into<Semantics>) -> Result<Job, Error> {
        let (mut nothing, semantics) = (State::default(), semantics.into());
        let future = if self.form == Form::Program { Future::Nothing } else { Future::MoreEntries };
        let checked = nothing.check(self, semantics.options, future)?;
        nothing.install(&checked, None, &mut Change::default())?;
        Ok(nothing.job(self, checked, semantics))
    }

    /// This as typing rules see it. It fails only by the checks that are given.
    pub fn typable(&self, options: Options) -> Result<Typable, Error> {
        Typable::of_unit(&self.unit, self.job(options).err().as_ref())
    }

    /// Whether this is a whole program that has nothing to run.
    pub fn lacks_main(&self) -> bool {
        // A program that takes X has a result even if it is empty.
        self.form == Form::Program && !self.lang().about().takes_x() && self.unit.only_defines()
    }

    /// Adds the help that only the way of running can give. The `command` is what was typed before the file's name.
    pub fn advise(&self, error: Error, command: &str) -> Error {
        let forgot_x = self.is_file() && self.lang().about().takes_x() && error.uninitialized() == Some("x");
        let name = &self.unit.listing.source.name;
        error.help(forgot_x.then(|| format!("`x` is the program's input X, which was not given: `{command} {name} 5`")))
    }

    pub(super) fn command(&self) -> &'static str {
        if self.form == Form::Program { ":run" } else { ":load" }
    }
}
