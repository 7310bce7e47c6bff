//! The commands that take a program.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{Format, Program};
use super::context::{Context, Status};
use crate::commands::trace_table::Printer;
use crate::commands::{Repl, derive, files, sequence, view};
use crate::diagnostic::Error;
use crate::engine::solver::Solver;
use crate::engine::{Ending, Job, Semantics, rules};
use crate::explain::trace::Tracer;
use crate::explain::{Replay, derivation, recording, reduction};
use crate::rulebook::{Choice, is_named_as_rules};
use crate::runtime::{Input, Muted, Runtime};
use crate::session::{Entry, Session, saved};
use crate::source::Source;
use crate::syntax::{self, Form, language_of_file};
use crate::terminal::finish_stepping;
use crate::text::escape;

/// Only a whole program can be run, but a fragment can be explained.
enum Purpose {
    Run,
    Explain,
}

impl Context<'_> {
    fn read(&mut self, file: &Path) -> Result<Arc<Source>, Error> {
        // Until there is a run to stop, Ctrl-C can simply end the process, even while it waits for a pipe.
        let source = self.terminal.dying_on_interrupt(|| files::read_source(self.console.frontend, file))?;
        if saved::is_saved_session(&source.text) {
            return Err(Error::usage(format!("cannot run `{}`: it is a saved session", file.display()))
                .help(Some(format!("`bigstep -i {}` restores it", file.display()))));
        }
        if is_named_as_rules(&source.name) {
            return Err(Error::usage(format!("cannot run `{}`: it is a file of rules", file.display())).help(Some(
                format!("`bigstep rules {0}` marks it, and `--rules {0}` runs a program by it", file.display()),
            )));
        }
        Ok(source)
    }

    /// Checks a program, and shows its warnings.
    fn prepare(&mut self, entry: Entry, semantics: &Semantics) -> Result<(Entry, Job), Error> {
        let job = entry.job(semantics.clone())?;
        self.console.warn(&entry.unit.findings.warnings);
        if entry.lacks_main() {
            self.console.note("there is no function `main`, so nothing is run");
        }
        Ok((entry, job))
    }

    fn parse(&mut self, program: &Program, purpose: Purpose) -> Result<(Entry, Semantics), Error> {
        let semantics = self.semantics()?;
        let source = self.read(&program.file)?;
        let (lang, variant, x) = (self.settings.lang, semantics.options.variant(), program.x.as_deref());
        let entry = match purpose {
            Purpose::Run => Entry::file(&source, lang, Form::Program, variant, x)?,
            Purpose::Explain => Entry::file_or_fragment(&source, lang, Form::Program, variant, x)?,
        };
        Ok((entry, semantics))
    }

    fn open(&mut self, program: &Program, purpose: Purpose) -> Result<(Entry, Job), Error> {
        let (entry, semantics) = self.parse(program, purpose)?;
        self.prepare(entry, &semantics)
    }

    fn replay(&mut self, program: &Program) -> Result<(Entry, Replay), Error> {
        let (entry, job) = self.open(program, Purpose::Explain)?;
        Ok((entry, Replay::new(job, Input::default(), &self.terminal.interrupt)))
    }
}

pub fn run(program: &Program, with_storage: bool, context: &mut Context) -> Result<(), Error> {
    let (entry, job) = context.open(program, Purpose::Run)?;
    let (interrupt, mut input) = (&context.terminal.interrupt, Input::default());
    let result = context.console.busy(|console| {
        let runtime = &mut Runtime::new(console.frontend, &mut input, interrupt, job.semantics.options.max_depth);
        let finish = job.run(runtime);
        let finish = finish.map_err(|fault| entry.advise(job.report(fault), "bigstep"))?;
        if with_storage {
            console.end_line()?;
        }
        let mut runtime = Runtime::new(console.frontend, &mut input, interrupt, 0);
        job.print_ending(&finish, &mut runtime)?;
        if with_storage && job.ending != Ending::Storage {
            job.print_storage(&finish, &mut runtime).map_err(|fault| job.report(fault))?;
        }
        Ok(())
    });
    // The process is about to end, which frees a large tree much faster than dropping it would.
    std::mem::forget((entry, job));
    result
}

pub fn check(files: &[PathBuf], context: &mut Context) -> Result<Status, Error> {
    let semantics = context.semantics()?;
    let mut status = Status::Fine;
    for file in files {
        let of_file = match context.read(file) {
            Ok(source) => check_programs(&source, &semantics, context),
            Err(error) => context.report(&error),
        };
        if of_file == Status::Fine && context.terminal.on_terminal {
            context.console.show(&format!("{}: ok\n", escape(&file.display().to_string())))?;
        }
        status = status.max(of_file);
    }
    Ok(status)
}

/// Checks the program in `source`, or each of them if it is Racket code.
fn check_programs(source: &Arc<Source>, semantics: &Semantics, context: &mut Context) -> Status {
    let choices = syntax::choices(source, context.settings.lang.unwrap_or_else(|| language_of_file(source)));
    let mut status = Status::Fine;
    // Any other file is one program, which needs no word to pick it.
    for index in 0..choices.len().max(1) {
        let choice = choices.get(index).map(String::as_str);
        let entry = Entry::file(source, context.settings.lang, Form::Program, semantics.options.variant(), choice);
        if let Err(error) = entry.and_then(|entry| check_entry(entry, semantics, context)) {
            status = status.max(context.report(&error));
        }
    }
    status
}

fn check_entry(entry: Entry, semantics: &Semantics, context: &mut Context) -> Result<(), Error> {
    if let Some(rules) = semantics.typing_rules(entry.lang()) {
        let program = entry.typable(semantics.options)?;
        return Solver::new(rules, Choice::default(), &program, &context.terminal.interrupt).check();
    }
    let (_, job) = context.prepare(entry, semantics)?;
    context.console.warn(&job.doubts());
    Ok(())
}

pub fn trace(program: &Program, format: Format, context: &mut Context) -> Result<(), Error> {
    let (entry, job) = context.open(program, Purpose::Explain)?;
    let (mut terminal, mut input) = (context.terminal, Input::default());
    let interrupt = &context.terminal.interrupt;
    let mut printer = match format {
        Format::Text => Printer::text(&mut context.console)?,
        Format::Json => Printer::json(&mut context.console),
    };
    let mut tracer = Tracer::new(&mut printer);
    let mut host = Muted(&mut terminal);
    let finish = rules::run(
        &job,
        &mut Runtime::new(&mut host, &mut input, interrupt, job.semantics.options.max_depth),
        &mut tracer,
    );
    let result = job.ending_of(finish, interrupt).map_err(|error| entry.advise(error, "bigstep"));
    let Tracer { steps, output, failed_at, .. } = tracer;
    let (line, depth) = failed_at.unwrap_or((job.program.listing.source.line_count(), 0));
    let failure = result.as_ref().err().map(|error| (error, line, depth));
    let written = printer.finish(steps, &(output + result.as_deref().unwrap_or("")), failure);
    result.and(written.map_err(Error::output))
}

pub fn derive(program: &Program, request: &derive::Request, context: &mut Context) -> Result<(), Error> {
    let (entry, semantics) = context.parse(program, Purpose::Explain)?;
    if let Some(rules) = semantics.typing_rules(entry.lang()).filter(|_| request.types) {
        return derive::show_types(request, rules, &entry.typable(semantics.options)?, &mut context.console);
    }
    let (entry, job) = context.prepare(entry, &semantics)?;
    let mut replay = Replay::new(job, Input::default(), &context.terminal.interrupt);
    derive::show(request, &mut replay, &mut context.console).map_err(|error| entry.advise(error, "bigstep"))
}

pub fn reduce(
    program: &Program,
    format: derivation::Format,
    request: reduction::Request,
    context: &mut Context,
) -> Result<(), Error> {
    let (entry, job) = context.open(program, Purpose::Explain)?;
    let (mut terminal, mut input) = (context.terminal, Input::default());
    let interrupt = &context.terminal.interrupt;
    let mut printer = sequence::Printer::new(&mut context.console, format)?;
    let mut host = Muted(&mut terminal);
    let mut runtime = Runtime::new(&mut host, &mut input, interrupt, job.semantics.options.max_depth);
    let (mut last, finish) = reduction::reduce(&job, &mut runtime, request, &mut printer);
    let result = job.ending_of(finish, interrupt).map_err(|error| entry.advise(error, "bigstep"));
    // An xy program prints `y` at its end, which fails if `y` has no value.
    last.output += result.as_deref().unwrap_or("");
    if result.is_err() {
        last.get_stuck();
    }
    let written = printer.finish(last, result.as_ref().err());
    result.and(written.map_err(Error::output))
}

pub fn view(program: &Program, out: Option<&Path>, context: &mut Context) -> Result<(), Error> {
    let (entry, mut replay) = context.replay(program)?;
    let mut recording = recording::record(&mut replay, context.console.frontend)?;
    let result = match recording.result.take() {
        Some(Ok(finish)) => replay.job.ending_of(Ok(finish), &context.terminal.interrupt),
        Some(Err(error)) => Err(entry.advise(error, "bigstep")),
        None => Ok(String::new()),
    };
    recording.end_with(result.as_deref().unwrap_or(""), result.as_ref().err());
    view::deliver(&recording, out, &mut context.console)?;
    result.map(drop)
}

pub fn debug(program: &Program, session: Session, context: &mut Context) -> Result<(), Error> {
    let (_, replay) = context.replay(program)?;
    context.terminal.use_keyboard()?;
    let mut frontend = context.terminal;
    let mut repl = Repl::new(session, &mut frontend);
    repl.start_stepper(replay)?;
    finish_stepping(&mut repl, context.terminal)
}
