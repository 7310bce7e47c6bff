//! The commands that take a program: `run`, `check`, `trace`, `derive` and `debug`.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{Format, Program, Settings};
use super::{Status, report, use_keyboard};
use crate::check::missing_return;
use crate::diagnostic::Error;
use crate::engine::{Job, rules};
use crate::explain::Replay;
use crate::explain::trace::{Row, Rows, Tracer};
use crate::repl::load::read_source;
use crate::repl::trace::Printer;
use crate::repl::{derive, stepper};
use crate::runtime::{Buffer, Host, Input, Runtime};
use crate::session::{Entry, saved};
use crate::source::Source;
use crate::syntax::{self, Form, Lang, language_of_file};
use crate::terminal::Console;
use crate::text::escape;

fn read_program(file: &Path, console: &Console) -> Result<Arc<Source>, Error> {
    // Until there is a run to stop, Ctrl-C can simply end the process, even while it waits for a pipe.
    let source = console.dying_on_interrupt(|| read_source(file))?;
    if saved::is_saved_session(&source.text) {
        return Err(Error::usage(format!("cannot run `{}`: it is a saved session", file.display()))
            .help(Some(format!("`bigstep -i {}` restores it", file.display()))));
    }
    Ok(source)
}

/// Parses and checks a program, and shows its warnings.
fn prepare(
    source: &Arc<Source>,
    x: Option<&str>,
    settings: &Settings,
    console: &mut Console,
) -> Result<(Entry, Job), Error> {
    let options = settings.options()?;
    let entry = Entry::file(source, settings.lang, Form::Program, options.variant(), x)?;
    let job = entry.job(options)?;
    console.warn(&entry.unit.findings.warnings);
    if entry.lacks_main() {
        console.note("there is no function `main`, so nothing is run");
    }
    Ok((entry, job))
}

impl Program {
    fn prepare(&self, settings: &Settings, console: &mut Console) -> Result<(Entry, Job), Error> {
        prepare(&read_program(&self.file, console)?, self.x.as_deref(), settings, console)
    }
}

pub fn run(program: &Program, settings: &Settings, with_storage: bool, console: &mut Console) -> Result<(), Error> {
    let (entry, job) = program.prepare(settings, console)?;
    let (interrupt, mut input) = (console.interrupt.clone(), Input::default());
    let result = console.busy(|console| {
        let finish = job.run(&mut Runtime::new(console, &mut input, &interrupt, job.options.max_depth));
        let finish = finish.map_err(|fault| entry.advise(job.report(fault)))?;
        if with_storage {
            console.end_line()?;
        }
        entry.conclude(&job, &finish, &mut Runtime::new(console, &mut input, &interrupt, 0), with_storage)
    });
    // The process is about to end, which frees a large tree much faster than dropping it would.
    std::mem::forget((entry, job));
    result
}

pub fn check(files: &[PathBuf], settings: &Settings, console: &mut Console) -> Result<Status, Error> {
    let mut status = Status::Fine;
    for file in files {
        let of_file = match read_program(file, console) {
            Ok(source) => check_programs(&source, settings, console),
            Err(error) => report(&error, console),
        };
        if of_file == Status::Fine && console.on_terminal {
            console.show(&format!("{}: ok\n", escape(&file.display().to_string())))?;
        }
        status = status.max(of_file);
    }
    Ok(status)
}

/// Checks the program in `source`, or each of them if it is Racket code.
fn check_programs(source: &Arc<Source>, settings: &Settings, console: &mut Console) -> Status {
    let is_simp = settings.lang.unwrap_or_else(|| language_of_file(source)) == Lang::Simp;
    let choices = if is_simp { syntax::choices(source) } else { Vec::new() };
    let mut status = Status::Fine;
    // Any other file is one program, which needs no word to pick it.
    for index in 0..choices.len().max(1) {
        match prepare(source, choices.get(index).map(String::as_str), settings, console) {
            Ok((_, job)) => console.warn(&job.own_functions().filter_map(missing_return).collect::<Vec<_>>()),
            Err(error) => status = status.max(report(&error, console)),
        }
    }
    status
}

/// During a trace the console is in two hands: rows go out through it, and the program reads from it.
struct Shared<'a, 'c>(&'a RefCell<Printer<'c>>);

impl Rows for Shared<'_, '_> {
    fn add(&mut self, row: Row) -> io::Result<()> {
        self.0.borrow_mut().add(row)
    }
}

impl Host for Shared<'_, '_> {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        self.0.borrow_mut().console.read_line()
    }
}

pub fn trace(program: &Program, settings: &Settings, format: Format, console: &mut Console) -> Result<(), Error> {
    let (entry, job) = program.prepare(settings, console)?;
    let (interrupt, mut input) = (console.interrupt.clone(), Input::default());
    let printer = RefCell::new(match format {
        Format::Text => Printer::text(console)?,
        Format::Json => Printer::json(console),
    });
    let (mut rows, mut ending) = (Shared(&printer), Buffer::default());
    let mut tracer = Tracer::new(&mut rows);
    let finish = rules::run(
        &job,
        &mut Runtime::new(&mut Shared(&printer), &mut input, &interrupt, job.options.max_depth),
        &mut tracer,
    );
    let result = finish.map_err(|fault| entry.advise(job.report(fault))).and_then(|finish| {
        entry.conclude(&job, &finish, &mut Runtime::new(&mut ending, &mut input, &interrupt, 0), false)
    });
    let Tracer { steps, output, failed_at, .. } = tracer;
    let (line, depth) = failed_at.unwrap_or((job.program.listing.source.line_count(), 0));
    let failure = result.as_ref().err().map(|error| (error, line, depth));
    let written = printer.into_inner().finish(steps, &(output + ending.output()), failure);
    result.and(written.map_err(Console::failure))
}

pub fn derive(
    program: &Program,
    settings: &Settings,
    request: &derive::Request,
    console: &mut Console,
) -> Result<(), Error> {
    let (entry, job) = program.prepare(settings, console)?;
    let mut replay = Replay::new(job, Input::default(), &console.interrupt);
    derive::show(request, &mut replay, console, None).map_err(|error| entry.advise(error))
}

pub fn debug(program: &Program, settings: &Settings, console: &mut Console) -> Result<(), Error> {
    let (_, job) = program.prepare(settings, console)?;
    use_keyboard(console)?;
    stepper::run(Replay::new(job, Input::default(), &console.interrupt), console, &mut Default::default())
}
