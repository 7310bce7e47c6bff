//! The `bigstep` command: picks what to do, and turns how it went into an exit status.

mod args;
mod judging;
mod programs;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use anstream::ColorChoice;
use clap::{CommandFactory, Parser};

use crate::diagnostic::{Error, ErrorKind};
use crate::memory::with_room;
use crate::repl::Repl;
use crate::session::Session;
use crate::terminal::signals::cleaning_up;
use crate::terminal::{Console, Keyboard};
use crate::text::did_you_mean;
use args::{Cli, Command, Program};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Failed = 1,
    Usage = 2,
    Interrupted = 130,
}

/// Does what the process's arguments ask.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let session = Session::new(Default::default());
    let reads_piped_entries = cli.command.is_none()
        && cli.eval.is_empty()
        && (cli.file.is_none() || cli.interactive)
        && !io::stdin().is_terminal();
    let color = match cli.settings.color {
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Auto if !reads_piped_entries => ColorChoice::Auto,
        _ => ColorChoice::Never,
    };
    let mut console = Console::new(color, session.interrupt());
    let result = with_room(|| dispatch(cli, session, &mut console));
    let flushed = console.end_line_on_terminal().and_then(|()| console.flush());
    let status = match (result, flushed) {
        (Ok(status), Ok(())) => status,
        // A verdict outlives a failure to print it.
        (Ok(status), Err(error)) => status.max(report(&error, &mut console)),
        (Err(error), _) => report(&error, &mut console),
    };
    ExitCode::from(status as u8)
}

fn report(error: &Error, console: &mut Console) -> Status {
    // Whoever was reading has all that they wanted, as with `| head`.
    if error.is_closed_pipe() {
        return Status::Fine;
    }
    console.report(error);
    match error.kind() {
        ErrorKind::Usage => Status::Usage,
        ErrorKind::Interrupted => Status::Interrupted,
        _ => Status::Failed,
    }
}

fn dispatch(mut cli: Cli, session: Session, console: &mut Console) -> Result<Status, Error> {
    let wants_prompt = cli.interactive || !cli.eval.is_empty();
    let command = match cli.command.take() {
        Some(_) if wants_prompt || cli.file.is_some() => {
            return Err(Error::usage("a command comes first, and does not go with `-e` or `-i`"));
        }
        Some(command) => command,
        None => match cli.file.take_if(|_| !wants_prompt) {
            Some(file) if let Some(error) = misspelt_command(&file) => return Err(error),
            Some(file) => Command::Run { program: Program { file, x: cli.x.take() }, env: false },
            None => return prompt(cli, session, console),
        },
    };
    let (settings, interrupt) = (&cli.settings, console.interrupt.clone());
    match command {
        Command::Run { program, env } => programs::run(&program, settings, env || cli.env, console)?,
        Command::Check { files } => return programs::check(&files, settings, console),
        Command::Trace { program, format } => programs::trace(&program, settings, format, console)?,
        Command::Derive { program, request } => programs::derive(&program, settings, &request, console)?,
        Command::Debug(program) => programs::debug(&program, settings, console)?,
        Command::Test(test) => return cleaning_up(&interrupt, || judging::test(&test, settings, console)),
        Command::Compare(compare) => return cleaning_up(&interrupt, || judging::compare(&compare, settings, console)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bigstep", &mut script);
            console.show(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(Status::Fine)
}

/// A first word that is no command is taken for a file, so a misspelt command ends up here.
fn misspelt_command(file: &Path) -> Option<Error> {
    let word = file.to_str().filter(|_| !file.exists())?;
    let help = did_you_mean(word, Cli::command().get_subcommands().map(|command| command.get_name()))?;
    Some(Error::usage(format!("there is no such file or command as `{word}`")).help(Some(help)))
}

/// Loads any file, runs any `-e`, and then, unless that was all that was asked for, reads entries.
fn prompt(cli: Cli, mut session: Session, console: &mut Console) -> Result<Status, Error> {
    *session.options_mut() = cli.settings.options()?;
    session.pin_language(cli.settings.lang);
    let reads_entries = cli.interactive || cli.eval.is_empty();
    if reads_entries && use_keyboard(console)? {
        console.keyboard.iter_mut().for_each(Keyboard::keep_history);
        console.show(concat!(
            "bigstep ",
            env!("CARGO_PKG_VERSION"),
            ": xy, SIMP and C--. :help explains, Ctrl-D leaves.\n"
        ))?;
    }
    let mut repl = Repl::new(session, console);
    match converse(cli, &mut repl, reads_entries) {
        Err(error) if !error.is_closed_pipe() => Err(error),
        _ => Ok(if repl.failed { Status::Failed } else { Status::Fine }),
    }
}

fn converse(cli: Cli, repl: &mut Repl, reads_entries: bool) -> Result<(), Error> {
    if let Some(file) = cli.file {
        match repl.load(file, cli.x, cli.settings.lang) {
            Err(error) if error.kind() == ErrorKind::Usage => return Err(error),
            result => repl.settle(result)?,
        }
    }
    cli.eval.iter().try_for_each(|text| repl.run_text(text))?;
    if reads_entries {
        repl.read_all()?;
    }
    if cli.env {
        repl.run_text(":env")?;
    }
    Ok(())
}

/// Turns line editing on if a person is typing.
fn use_keyboard(console: &mut Console) -> Result<bool, Error> {
    if io::stdin().is_terminal() {
        console.keyboard = Some(
            Keyboard::new(console.color).map_err(|error| Error::usage(format!("cannot use the terminal: {error}")))?,
        );
    }
    Ok(console.keyboard.is_some())
}
