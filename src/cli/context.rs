//! What every command of the command line has to work with.

use super::args::Settings;
use crate::commands::{Console, rule_files};
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Semantics;
use crate::terminal::Terminal;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    Failed = 1,
    Usage = 2,
    Interrupted = 130,
}

pub struct Context<'t> {
    pub settings: &'t Settings,
    pub terminal: &'t Terminal,
    /// The commands' way to the same terminal.
    pub console: Console<'t>,
}

impl Context<'_> {
    /// What the options ask for. This reads the file of `--rules`, which may be a pipe, so a command asks once.
    pub fn semantics(&mut self) -> Result<Semantics, Error> {
        let mut semantics = Semantics::from(self.settings.options()?);
        if let Some(file) = &self.settings.rules {
            semantics.rules =
                Some(self.terminal.dying_on_interrupt(|| rule_files::read(file, &mut self.console))?.into());
        }
        semantics.check()?;
        Ok(semantics)
    }

    pub fn report(&mut self, error: &Error) -> Status {
        // Whoever was reading has all that they wanted, as with `| head`.
        if error.is_closed_pipe() {
            return Status::Fine;
        }
        self.console.report(error);
        match error.kind() {
            ErrorKind::Usage => Status::Usage,
            ErrorKind::Interrupted => Status::Interrupted,
            _ => Status::Failed,
        }
    }
}
