//! `:debug`.

use super::command::{Command, Subject};
use super::stepper::Stepper;
use super::words::Argument;
use super::workspace::Workspace;
use crate::diagnostic::Error;

pub const DEBUG: Command = Command {
    name: "debug",
    usage: "[ENTRY|FILE]",
    summary: "step forward and back",
    details: "Of ENTRY, of FILE [X], or of the last entry. The session is not changed. Inside, `help` lists the commands.",
    subject: Subject::Entry,
    run: debug,
    ..Command::PLAIN
};

fn debug(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let Some(replay) = workspace.run_to_follow(argument.text, ":debug")? else { return Ok(()) };
    let is_entry = replay.job.program.listing.source.file.is_none();
    let outside = if is_entry { workspace.session.variables_not_in(&replay.job) } else { Vec::new() };
    workspace.stepper = Some(Stepper::start(replay, outside, &mut workspace.console)?);
    Ok(())
}
