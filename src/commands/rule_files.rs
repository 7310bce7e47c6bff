//! Reading and marking a file of rules, for the prompt and the command line.

use std::path::Path;

use super::console::Console;
use super::files::read_source;
use super::marks;
use crate::diagnostic::Error;
use crate::harness::marking::mark;
use crate::rulebook::Rulebook;

pub fn read(path: &Path, console: &mut Console) -> Result<Rulebook, Error> {
    Rulebook::read(&read_source(console.frontend, path)?)
}

/// Shows the marks of the rules that can be read, and says whether all is clear. The caller shows any slips.
pub fn mark_and_show(rules: &Rulebook, console: &mut Console) -> Result<bool, Error> {
    if rules.own.is_empty() && !rules.slips.is_empty() {
        return Ok(false);
    }
    let interrupt = console.interrupt.clone();
    let marks = console.busy(|_| mark(rules, &interrupt))?;
    marks::show(rules, &marks, console).map(|()| marks.is_clear(rules))
}

/// The error of a `command` that follows only the language's own rules.
pub fn cannot_follow(command: &str, way_out: &str) -> Error {
    let help = format!("`derive` and `view` show a run by your rules; {way_out}");
    Error::usage(format!("`{command}` cannot follow a file of rules")).help(Some(help))
}
