//! `:reduce`.

use super::command::{Command, Subject};
use super::console::Console;
use super::sequence::Printer;
use super::table::Table;
use super::words::{Argument, Flag, Takes};
use super::workspace::Workspace;
use crate::diagnostic::{Error, ErrorKind};
use crate::explain::Replay;
use crate::explain::derivation::Format;
use crate::explain::reduction::{NoLines, Request};
use crate::explain::trace::Ends;
use crate::runtime::{Buffer, Reason};
use crate::text::thousands;

pub const REDUCE: Command = Command {
    name: "reduce",
    usage: "[ENTRY|FILE]",
    summary: "rewrite code in small steps",
    details: "Of ENTRY, of FILE [X], or of the last entry. The session is not changed. A long sequence shows its start \
              and end.\nOptions go first: --statements makes each expression one step, --storage shows the \
              storage with each line, --all shows every step, --end waits for the end of a very long run, --format text|latex|json.",
    subject: Subject::Entry,
    flags: &[
        Flag { name: "--statements", value: Takes::Nothing },
        Flag { name: "--storage", value: Takes::Nothing },
        Flag { name: "--all", value: Takes::Nothing },
        Flag { name: "--end", value: Takes::Nothing },
        Flag { name: "--format", value: Takes::OneOf(&Format::NAMES) },
    ],
    run: reduce,
};

/// Judgements that a run may take unless the user asks to wait: about a second.
const WORK: u64 = 5_000_000;

fn reduce(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let Some(mut replay) = workspace.run_to_follow(argument.text, ":reduce")? else { return Ok(()) };
    let console = &mut workspace.console;
    let Err(error) = console.busy(|console| show(&mut replay, argument, console)) else { return Ok(()) };
    // The last entry's failure was reported when it happened.
    if argument.text.is_empty() && !matches!(error.kind(), ErrorKind::Output(_)) && !console.interrupt.is_raised() {
        console.note(&format!("stuck: {}", error.message()));
        return Ok(());
    }
    Err(error)
}

fn show(replay: &mut Replay, argument: &Argument, console: &mut Console) -> Result<(), Error> {
    let format = Format::named(argument.value("--format").unwrap_or(""));
    let shows_all = argument.has("--all") || format != Format::Text;
    let work = if argument.has("--end") { u64::MAX } else { WORK };
    let (statements, storage) = (argument.has("--statements"), argument.has("--storage"));
    let mut request = Request { statements, storage, whole_text: format == Format::Json, work };

    // A first run asks for the input, and counts the steps.
    let (last, result) = replay.reduce(console.frontend, request, &mut NoLines);
    let is_cut_off = result.as_ref().is_err_and(|fault| matches!(fault.reason(), Reason::Paused));
    if let (true, Err(fault)) = (console.interrupt.is_raised(), result) {
        return Err(replay.job.report(fault));
    }
    let shows_start_only = is_cut_off && !shows_all;
    if shows_all {
        request.work = u64::MAX;
    }
    let mut printer = Printer::new(console, format)?;
    let ends = Ends::ROWS as u64;
    if shows_start_only {
        printer.leave_out(ends..u64::MAX);
    } else if !shows_all && last.step >= Ends::WHOLE as u64 {
        printer.leave_out(ends..last.step + 1 - ends);
    }
    let (last, result) = replay.reduce(&mut Buffer::default(), request, &mut printer);
    let error = result.err().map(|fault| replay.job.report(fault));
    printer.finish(last.clone(), error.as_ref()).map_err(Error::output)?;
    if shows_start_only && !console.interrupt.is_raised() {
        let advice = "`:reduce --end` waits for the end, and `:reduce --all` shows every step";
        let line = format!("… no end within {} steps; {advice} …", thousands(last.step));
        return console.show(&Table::line(&line, console));
    }
    error.map_or(Ok(()), Err)
}
