//! `:trace`.

use super::command::{Command, Subject};
use super::table::Table;
use super::trace_table::{Printer, show_ends};
use super::words::{Argument, Flag, Takes};
use super::workspace::{Tracing, Workspace};
use crate::diagnostic::{Error, ErrorKind, Label};
use crate::explain::trace::{Ends, Tracer};
use crate::runtime::Buffer;
use crate::text::{escape, quote, thousands};

pub const TRACE: Command = Command {
    name: "trace",
    usage: "[ENTRY|FILE]",
    summary: "show a run step by step",
    details: "It runs ENTRY or FILE [X] in the session. Alone, it shows the last entry, even a failed one. A long trace shows its start and end; \
              `:trace --all` shows every step, and `:trace --end` waits for the end of a very long run. \
              `:trace on` traces every entry until `:trace off`.",
    subject: Subject::Entry,
    flags: &[Flag { name: "--all", value: Takes::Nothing }, Flag { name: "--end", value: Takes::Nothing }],
    run: trace,
};

/// Replaying more loop rounds and calls than this takes seconds, which the user has to ask for.
const QUICK_REPLAY: u64 = 20_000_000;

fn trace(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let all = argument.has("--all");
    match argument.text {
        "" => last_entry(workspace, argument),
        "on" | "off" if !all && !argument.has("--end") => {
            workspace.tracing = if argument.text == "on" { Tracing::On } else { Tracing::Off };
            Ok(())
        }
        text => {
            let runs_before = workspace.session.runs();
            let tracing = if all { Tracing::Afterwards } else { Tracing::ThisEntry };
            let was_tracing = std::mem::replace(&mut workspace.tracing, tracing);
            let result = match workspace.file_named(text) {
                Some(file) => workspace.load(file),
                None => workspace.enter_text(text),
            };
            workspace.tracing = was_tracing;
            let has_run = workspace.session.runs() > runs_before;
            if has_run && (all || workspace.session.last_only_defined()) {
                last_entry(workspace, argument).and(result)
            } else {
                result
            }
        }
    }
}

fn last_entry(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    if workspace.session.last_only_defined() {
        workspace.note_no_run();
        return Ok(());
    }
    let (mut replay, ticks, error) = workspace.session.replay_last()?;
    workspace.note_outdated_semantics();
    workspace.check_no_rules(&replay, ":trace")?;
    let console = &mut workspace.console;
    let start_only = !argument.has("--all") && !argument.has("--end") && ticks > QUICK_REPLAY;
    if start_only {
        replay.job.stop_after = Some(Ends::ROWS as u64);
    }
    // A replay has its input on record, so its host is never asked.
    let mut host = Buffer::default();
    let result = console.busy(|console| {
        if argument.has("--all") {
            let mut rows = Printer::text(console)?;
            return Ok(replay.observe(&mut host, &mut Tracer::new(&mut rows)));
        }
        let mut ends = Ends::default();
        let result = replay.observe(&mut host, &mut Tracer::new(&mut ends).skipping_middle(ticks));
        if start_only {
            ends.last.clear();
        }
        show_ends(console, &ends).map(|()| result)
    })?;
    if let Err(fault) = result
        && (console.interrupt.is_raised() || (error.is_none() && !start_only))
    {
        return Err(replay.job.report(fault));
    }
    if start_only {
        let advice = "`:trace --end` replays them to show the end, and `:trace --all` shows every step";
        let line = format!("… left out: the rest of {} loop rounds and calls; {advice} …", thousands(ticks));
        console.show(&Table::line(&line, console))?;
    }
    match error {
        Some(error) => console.show(&Table::line(&ending(&error), console)),
        None => Ok(()),
    }
}

/// Where and why a run stopped.
fn ending(error: &Error) -> String {
    let place = |Label { source, span, .. }: &Label| {
        format!(" at line {}, in {}", source.line(*span), quote(source.slice(*span)))
    };
    let why = if error.kind() == ErrorKind::Interrupted { "interrupted" } else { error.message() };
    format!("stopped{}: {}", error.first.labels.first().map(place).unwrap_or_default(), escape(why))
}
