//! Feeds the prompt from the keyboard, or from piped lines.

use std::io;

use super::keyboard::Keyboard;
use super::streams::Terminal;
use crate::commands::Repl;
use crate::diagnostic::Error;

/// Reads entries to the end of the input.
pub fn converse(repl: &mut Repl, mut terminal: &Terminal) -> Result<(), Error> {
    if !terminal.has_keyboard() {
        return repl.run_lines(&mut terminal);
    }
    terminal.waiting(Keyboard::keep_history);
    while !repl.has_quit() {
        finish_stepping(repl, terminal)?;
        let vocabulary = repl.vocabulary();
        if !take_typed(repl, terminal, |keyboard| keyboard.entry(vocabulary))? {
            break;
        }
    }
    // A person has seen each failure, and needs no status to tell of it.
    repl.failed = false;
    Ok(())
}

/// Reads the stepper's commands, if it has been started, until `quit` or their end.
pub fn finish_stepping(repl: &mut Repl, mut terminal: &Terminal) -> Result<(), Error> {
    while repl.is_stepping() {
        let goes_on = if terminal.has_keyboard() {
            take_typed(repl, terminal, |keyboard| keyboard.plain_line("debug> "))?
        } else {
            repl.next_step(&mut terminal).transpose()?.is_some()
        };
        if !goes_on {
            repl.leave_stepper();
        }
    }
    Ok(())
}

/// Runs what `ask` gets from the keyboard. False at the end of the input.
fn take_typed(
    repl: &mut Repl,
    terminal: &Terminal,
    ask: impl FnOnce(&mut Keyboard) -> io::Result<Option<String>>,
) -> Result<bool, Error> {
    let typed = terminal.waiting(ask);
    terminal.interrupt.clear();
    match typed {
        Some(Ok(Some(text))) => repl.run_text(&text)?,
        Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
        Some(Err(error)) if error.kind() == io::ErrorKind::InvalidData => {
            repl.console().report(&Error::usage(error.to_string()))
        }
        _ => return Ok(false),
    }
    Ok(true)
}
