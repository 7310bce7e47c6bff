//! The `bigstep` command: picks what to do, and turns how it went into an exit status.

mod args;
mod class;
mod context;
mod judging;
mod programs;
mod refusals;
mod rules;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use anstream::ColorChoice;
use clap::{CommandFactory, Parser};

use crate::commands::{Console, Repl, derive};
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Semantics;
use crate::explain::derivation::Format;
use crate::explain::reduction::Request;
use crate::memory::with_reserved_room;
use crate::options::Options;
use crate::session::Session;
use crate::syntax::Lang;
use crate::terminal::signals::cleaning_up;
use crate::terminal::{Terminal, converse, finish_stepping, no_color_if_dumb};
use crate::text::did_you_mean;
use args::{Cli, Command, Program, Settings};
use context::{Context, Status};

/// Does what the process's arguments ask.
pub fn main() -> ExitCode {
    no_color_if_dumb();
    let cli = Cli::parse();
    ExitCode::from(with_reserved_room(|| run(&cli)) as u8)
}

fn run(cli: &Cli) -> Status {
    let options = cli.settings.options();
    let session = Session::new(options.clone().unwrap_or_default());
    let reads_piped_entries = cli.command.is_none()
        && cli.eval.is_empty()
        && (cli.file.is_none() || cli.interactive)
        && !io::stdin().is_terminal();
    let color = match cli.settings.color {
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Auto if !reads_piped_entries => ColorChoice::Auto,
        _ => ColorChoice::Never,
    };
    let terminal = &Terminal::new(color, session.interrupt());
    let mut frontend = terminal;
    let mut context = Context { settings: &cli.settings, terminal, console: Console::new(&mut frontend, &session) };
    let result = options.and_then(|_| dispatch(cli, session, &mut context));
    match (result, terminal.flush()) {
        (Ok(status), Ok(())) => status,
        // A verdict outlives a failure to print it.
        (Ok(status), Err(error)) => status.max(context.report(&error)),
        (Err(error), _) => context.report(&error),
    }
}

fn dispatch(cli: &Cli, session: Session, context: &mut Context) -> Result<Status, Error> {
    let wants_prompt = cli.interactive || !cli.eval.is_empty();
    let interrupt = session.interrupt();
    refusals::check(cli)?;
    match (&cli.command, &cli.file) {
        (None, Some(file)) if !wants_prompt => {
            check_not_a_command(file)?;
            programs::run(&Program { file: file.clone(), x: cli.x.clone() }, cli.env, context)?;
        }
        (None, _) => return prompt(cli, session, context),
        (Some(Command::Run { program, env }), _) => programs::run(program, *env || cli.env, context)?,
        (Some(Command::Check { files }), _) => return programs::check(files, context),
        (Some(Command::Trace { program, format }), _) => programs::trace(program, *format, context)?,
        (Some(Command::Derive { program, format, types, depth }), _) => {
            let format = Format::named(format);
            let request = derive::Request { format, types: *types, depth: *depth, out: None };
            programs::derive(program, &request, context)?;
        }
        (Some(Command::Reduce { program, format, statements, storage }), _) => {
            let (format, work) = (Format::named(format), u64::MAX);
            let request =
                Request { statements: *statements, storage: *storage, whole_text: format == Format::Json, work };
            programs::reduce(program, format, request, context)?;
        }
        (Some(Command::Rules(request)), _) => return rules::rules(request, context),
        (Some(Command::View { program, out }), _) => programs::view(program, out.as_deref(), context)?,
        (Some(Command::Debug(program)), _) => programs::debug(program, session, context)?,
        (Some(Command::Test(test)), _) => return cleaning_up(&interrupt, || judging::test(test, context)),
        (Some(Command::Compare(compare)), _) => return cleaning_up(&interrupt, || judging::compare(compare, context)),
        (Some(Command::Completions { shell }), _) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "bigstep", &mut script);
            context.console.show(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(Status::Fine)
}

/// A first word that is no command is taken for a file, so a misspelt command ends up here.
fn check_not_a_command(file: &Path) -> Result<(), Error> {
    if file.exists() {
        return Ok(());
    }
    let word = file.to_string_lossy();
    match did_you_mean(&word, Cli::command().get_subcommands().map(|command| command.get_name())) {
        None => Ok(()),
        help => Err(Error::usage(format!("there is no such file or command as `{word}`")).help(help)),
    }
}

fn prompt(cli: &Cli, mut session: Session, context: &mut Context) -> Result<Status, Error> {
    session.set_semantics(context.semantics()?)?;
    session.pin_language(cli.settings.lang);
    let terminal = context.terminal;
    let mut frontend = terminal;
    let mut repl = Repl::new(session, &mut frontend);
    match feed(cli, &mut repl, terminal) {
        Err(error) if !error.is_closed_pipe() => Err(error),
        _ => Ok(if repl.failed { Status::Failed } else { Status::Fine }),
    }
}

/// A saved session brings options and rules of its own, but those on the command line come first.
fn insist_on(settings: &Settings, asked_for: Semantics, repl: &mut Repl) -> Result<(), Error> {
    let saved = repl.session().semantics().clone();
    let rules = asked_for.rules.clone().or(saved.rules.clone());
    let mut semantics = Semantics { options: settings.over(saved.options)?, rules };
    // Rules and a variation do not go together, and the saved one gives way.
    if semantics.check().is_err() {
        let Options { call, shortcut, order, assign, .. } = asked_for.options;
        semantics = Semantics { options: Options { call, shortcut, order, assign, ..semantics.options }, ..asked_for };
    }
    if settings.lang.is_some() {
        repl.session().pin_language(settings.lang);
    }
    if semantics.unusual() != saved.unusual() {
        repl.console().note(&format!("the command line comes first, so now in force: {}", semantics.described()));
    }
    repl.session().set_semantics(semantics)
}

/// Loads any file, runs any `-e`, and then, unless that was all that was asked for, reads entries.
fn feed(cli: &Cli, repl: &mut Repl, terminal: &Terminal) -> Result<(), Error> {
    let reads_entries = cli.interactive || cli.eval.is_empty();
    if reads_entries && terminal.use_keyboard()? {
        let version = env!("CARGO_PKG_VERSION");
        let titles = Lang::listed(|lang| lang.about().title.into(), "and");
        repl.console().frontend.tell(&format!("bigstep {version}: {titles}. :help explains, Ctrl-D leaves."));
    }
    if let Some(file) = &cli.file {
        let asked_for = repl.session().semantics().clone();
        match repl.load(file.clone(), cli.x.clone(), cli.settings.lang) {
            Err(error) if error.kind() == ErrorKind::Usage => return Err(error),
            result => repl.settle(result)?,
        }
        insist_on(&cli.settings, asked_for, repl)?;
    }
    for text in &cli.eval {
        repl.run_text(text)?;
        finish_stepping(repl, terminal)?;
    }
    if reads_entries {
        converse(repl, terminal)?;
        repl.leave_stepper();
    }
    if cli.env { repl.run_text(":env") } else { Ok(()) }
}
