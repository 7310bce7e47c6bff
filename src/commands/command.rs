//! What a command is.

use super::words::{Argument, Flag};
use super::workspace::Workspace;
use crate::diagnostic::Error;

pub struct Command {
    pub name: &'static str,
    /// What follows its name. A first word without `[ ]` is required.
    pub usage: &'static str,
    /// Short enough for half a line of `:help`.
    pub summary: &'static str,
    pub details: &'static str,
    pub subject: Subject,
    pub flags: &'static [Flag],
    pub run: fn(&mut Workspace, &Argument) -> Result<(), Error>,
}

/// Commands that `:help` lists together.
pub struct Group {
    pub title: &'static str,
    pub commands: &'static [&'static Command],
}

/// What follows a command's options.
#[derive(PartialEq)]
pub enum Subject {
    Nothing,
    Entry,
    Path,
    Words,
}

impl Command {
    /// For the fields that a command leaves out.
    pub const PLAIN: Command = Command {
        name: "",
        usage: "",
        summary: "",
        details: "",
        subject: Subject::Nothing,
        flags: &[],
        run: |_, _| Ok(()),
    };

    /// `:load FILE [X]`.
    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().into()
    }
}
