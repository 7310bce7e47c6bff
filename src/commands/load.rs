//! `:load`, `:reload` and `:run`.

use std::path::PathBuf;

use super::command::{Command, Subject};
use super::files::{path_and_x, read_source};
use super::words::{Argument, Flag, Takes};
use super::workspace::{Load, Manner, Workspace};
use crate::diagnostic::Error;

pub const LOAD: Command = Command {
    name: "load",
    usage: "FILE [X]",
    summary: "run a file in this session",
    details: "Its functions stay, with its top-level variables or those of main. X is xy's input, or picks one of the \
              SIMP programs in Racket code. A file written by :save is restored.\n\
              `:load --no-run FILE` takes only its functions, so that they can be tried.",
    subject: Subject::Path,
    flags: &[Flag { name: NO_RUN, value: Takes::Nothing }],
    run: load,
};

const NO_RUN: &str = "--no-run";

pub const RUN: Command = Command {
    name: "run",
    usage: "FILE [X]",
    summary: "run a file by itself",
    details: "It runs as on the command line: it sees no variable or function of the session, and needs its `main`. \
              Afterwards the session keeps what :load would.",
    subject: Subject::Path,
    run,
    ..Command::PLAIN
};

pub const RELOAD: Command = Command {
    name: "reload",
    usage: "[X]",
    summary: "take the last file again",
    details: "With the same X unless you give another. What its last load created is taken away first. If you have \
              since typed a function that the file also has, the file's replaces it, and :undo brings yours back.",
    subject: Subject::Words,
    run: reload,
    ..Command::PLAIN
};

fn load(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let before_flag = argument.text.strip_suffix(NO_RUN).filter(|start| start.ends_with(' '));
    let manner = if argument.has(NO_RUN) || before_flag.is_some() { Manner::OnlyFunctions } else { Manner::InSession };
    let (path, x) = path_and_x(before_flag.map_or(argument.text, str::trim_end), workspace.console.frontend);
    workspace.load(Load { manner, ..Load::new(path, x) })
}

fn run(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let (path, x) = path_and_x(argument.text, workspace.console.frontend);
    workspace.load(Load { manner: Manner::Alone, ..Load::new(path, x) })
}

fn reload(workspace: &mut Workspace, new_x: &Argument) -> Result<(), Error> {
    let (rules, program) = (rules_to_read_again(workspace), workspace.loaded.clone());
    if rules.is_none() && program.is_none() {
        return Err(Error::usage("no file has been loaded yet"));
    }
    workspace.all_or_nothing(":reload".into(), |workspace| {
        if let Some(path) = rules {
            workspace.mark_and_use(path)?;
        }
        let Some(mut request) = program else { return Ok(()) };
        if !new_x.text.is_empty() {
            request.x = Some(new_x.text.into());
        }
        workspace.load(request)
    })
}

/// The file that was just refused, or else that of the rules in force, if it has changed or is the only file.
fn rules_to_read_again(workspace: &mut Workspace) -> Option<PathBuf> {
    if workspace.refused_rules.is_some() {
        return workspace.refused_rules.clone();
    }
    let in_force = &workspace.session.semantics().rules.as_ref()?.source;
    let path = PathBuf::from(&in_force.name);
    let is_unchanged = read_source(workspace.console.frontend, &path).is_ok_and(|now| now.text == in_force.text);
    if is_unchanged && workspace.loaded.is_some() { None } else { Some(path) }
}
