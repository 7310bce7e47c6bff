//! What every command of the command line has to work with.

use super::args::Settings;
use crate::commands::Console;
use crate::diagnostic::{Error, ErrorKind};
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
