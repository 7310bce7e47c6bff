//! Something to run: a typed entry or a file, parsed, with what a whole program prints at its end.

use std::sync::Arc;

use super::state::{Change, State};
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::{Finish, Job};
use crate::options::{Assignment, Options, Variant};
use crate::runtime::{Cell, Reason, Run, Runtime};
use crate::source::{Source, Span};
use crate::syntax::ast::Unit;
use crate::syntax::{Form, Lang, language_of_file, parse_choice};
use crate::text::quote;
use crate::value::Int;

pub struct Entry {
    pub unit: Unit,
    pub form: Form,
    /// xy's input.
    pub x: Option<Int>,
}

impl Entry {
    pub fn typed(unit: Unit) -> Entry {
        Entry { unit, form: Form::Entry, x: None }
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
        let x = match (lang, argument) {
            (Lang::Xy, Some(text)) => Some(
                Int::parse(text).ok_or_else(|| Error::usage(format!("X must be an integer, not {}", quote(text))))?,
            ),
            (Lang::Cmm, Some(_)) => return Err(Error::usage("only an xy program takes an argument, and this is cmm")),
            _ => None,
        };
        let unit = parse_choice(source, lang, form, variant, argument).map_err(|refusal| refusal.error)?;
        Ok(Entry { unit, form, x })
    }

    pub fn lang(&self) -> Lang {
        self.unit.listing.lang
    }

    pub(super) fn file_identity(&self) -> Option<Arc<str>> {
        self.unit.listing.source.file.clone()
    }

    /// What to call it when it is undone.
    pub(super) fn name(&self) -> String {
        let listing = &self.unit.listing;
        match self.form {
            Form::Entry => listing.phrase(Span::new(0, listing.source.text.len()), 50),
            _ => format!(":load {}", listing.source.name),
        }
    }

    /// Whether this is an xy program from X to `y`, without input or output.
    pub(super) fn only_gives_y(&self) -> bool {
        self.x.is_some() && !self.unit.findings.prints && !self.unit.findings.reads
    }

    /// `options` with the choice of assignment made.
    pub(super) fn settle(&self, mut options: Options) -> Options {
        if options.course && self.lang() == Lang::Xy {
            options.assign.get_or_insert(Assignment::Lazy);
        }
        options
    }

    /// Checks this as a program on its own, outside any session.
    pub fn job(&self, options: Options) -> Result<Job, Error> {
        State::default().prepare(self, options, true, &mut Change::default())
    }

    /// Whether this is a whole program that has nothing to run.
    pub fn lacks_main(&self) -> bool {
        self.lang() == Lang::Simp && self.unit.only_defines()
    }

    /// Adds the help that only the way of running can give.
    pub fn advise(&self, error: Error) -> Error {
        let forgot_x = self.form != Form::Entry
            && self.lang() == Lang::Xy
            && self.x.is_none()
            && error.message() == "uninitialized variable x";
        let name = &self.unit.listing.source.name;
        let example = if self.form == Form::Program { format!("bigstep {name} 5") } else { format!(":load {name} 5") };
        error.help(forgot_x.then(|| format!("`x` is the program's input X, which was not given: `{example}`")))
    }

    /// Prints what a whole program leaves: xy's final `y`, and the final storage if that is `asked` for or is
    /// all there is to see.
    pub fn conclude(&self, job: &Job, finish: &Finish, runtime: &mut Runtime, asked: bool) -> Result<(), Error> {
        let source = &self.unit.listing.source;
        let last = source.text.trim_end().len();
        let end = Span::new(source.text.floor_char_boundary(last.saturating_sub(1)), last);
        if self.x.is_some() {
            let y = job.program.globals.iter().position(|global| &*global.variable.name == "y");
            let printed = match y.map(|index| &finish.globals[index]) {
                Some(Cell::Value(value)) => runtime.print(value, true, end).map(|_| ()),
                Some(Cell::Failed(error)) => Err(Reason::Stored(error.clone()).at(end)),
                _ => {
                    let error = Diagnostic::new(ErrorKind::Interpreter, "uninitialized variable y").label(
                        source,
                        end,
                        "the program ends here",
                    );
                    return Err(error.help("run with an argument, a program leaves its result in `y`").into());
                }
            };
            printed.map_err(|fault| job.report(fault))?;
        }
        if asked || (self.lang() == Lang::Xy && self.x.is_none() && !self.unit.findings.prints) {
            print_storage(job, finish, runtime, end).map_err(|fault| job.report(fault))?;
        }
        Ok(())
    }
}

fn print_storage(job: &Job, finish: &Finish, runtime: &mut Runtime, at: Span) -> Run<()> {
    for &index in &finish.order {
        runtime.write(&format!("{} = ", job.program.globals[index].variable.name), at)?;
        match &finish.globals[index] {
            Cell::Value(value) => drop(runtime.print(value, true, at)?),
            other => runtime.write(&format!("{}\n", other.brief(0)), at)?,
        }
    }
    Ok(())
}
