//! `:undo`, `:redo` and `:reset`.

use super::command::Command;
use super::console::Console;
use crate::diagnostic::Error;
use crate::session::Reversal;

pub const UNDO: Command = Command {
    name: "undo",
    summary: "take back the last entry",
    details: "The last that changed anything, that is. It also takes back :load, :set, :rules, :lang and :reset.",
    run: |workspace, _| tell(workspace.session.take_back(), "undo", &mut workspace.console),
    ..Command::PLAIN
};

pub const REDO: Command = Command {
    name: "redo",
    summary: "bring back what :undo took",
    details: "Until something else is changed.",
    run: |workspace, _| tell(workspace.session.bring_back(), "redo", &mut workspace.console),
    ..Command::PLAIN
};

pub const RESET: Command = Command {
    name: "reset",
    summary: "empty the session",
    details: "It also takes out the rules in force. Options and the language stay. :undo brings the variables, \
              functions and rules back.",
    run: |workspace, _| {
        workspace.session.reset();
        workspace.refused_rules = None;
        Ok(())
    },
    ..Command::PLAIN
};

fn tell(reversal: Option<Reversal>, verb: &str, console: &mut Console) -> Result<(), Error> {
    console.note(&match reversal {
        None => format!("there is nothing to {verb}"),
        Some(Reversal { name, differences }) if differences.is_empty() => {
            format!("{verb}ne `{name}`, which had changed no value")
        }
        Some(Reversal { name, differences }) => format!("{verb}ne `{name}`; now {differences}"),
    });
    Ok(())
}
