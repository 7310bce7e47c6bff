//! Traces as tables and as JSON Lines.

use std::io;

use owo_colors::Style;
use serde_json::{Map, Value, json};

use super::{Repl, commands};
use crate::diagnostic::{Error, ErrorKind, Label};
use crate::engine::rules;
use crate::explain::outline::indent;
use crate::explain::trace::{Ends, Row, Rows, Tracer};
use crate::runtime::{Buffer, Host};
use crate::session::{Entry, Reply};
use crate::terminal::Console;
use crate::terminal::table::Table;
use crate::text::{clip, count, escape, quote, thousands};

const HEADINGS: [&str; 5] = ["step", "line", "statement", "changes", "output"];

pub(super) const OPTIONS: [&str; 2] = ["--all", "--end"];
/// Replaying more loop rounds and calls than this takes seconds, which the user has to ask for.
const QUICK_REPLAY: u64 = 100_000_000;

/// The option that `text` starts with, if any, and the rest.
pub(super) fn split_options(text: &str) -> (&str, &str) {
    Some(commands::first_word(text)).filter(|(word, _)| OPTIONS.contains(word)).unwrap_or(("", text))
}

pub(super) fn command(repl: &mut Repl, argument: &str) -> Result<(), Error> {
    match split_options(argument) {
        ("", switch @ ("on" | "off")) => repl.tracing = switch == "on",
        (option, "") => return last_entry(repl, option),
        (option, text) => {
            let (entry, all) = (repl.session.read(text)?, option == "--all");
            let result = repl.enter(entry, !all);
            return if all && repl.session.has_just_run() { last_entry(repl, option).and(result) } else { result };
        }
    }
    Ok(())
}

/// Runs `entry` in the session, then shows the ends of its trace.
pub(super) fn run_entry(repl: &mut Repl, entry: Entry) -> Result<Reply, Error> {
    let mut ends = Ends::default();
    let reply = repl.console.busy(|console| {
        repl.session.run(entry, console, |job, runtime| rules::run(job, runtime, &mut Tracer::new(&mut ends)))
    });
    repl.console.end_line()?;
    show_ends(repl.console, &ends)?;
    reply
}

fn last_entry(repl: &mut Repl, option: &str) -> Result<(), Error> {
    let (mut replay, ticks, error) = repl.session.replay_last()?;
    let start_only = option.is_empty() && ticks > QUICK_REPLAY;
    if start_only {
        replay.job.stop_after = Some(Ends::ROWS as u64);
    }
    // A replay has its input on record, so its host is never asked.
    let mut host = Buffer::default();
    let console = &mut *repl.console;
    let result = console.busy(|console| {
        if option == "--all" {
            let mut rows = Printer::text(console)?;
            return Ok(replay.observe(&mut host, &mut Tracer::new(&mut rows)));
        }
        let mut ends = Ends::default();
        let result = replay.observe(&mut host, &mut Tracer::new(&mut ends).skipping_middle(ticks));
        ends.last.retain(|_| !start_only);
        show_ends(console, &ends).map(|()| result)
    })?;
    if let Err(fault) = result
        && (console.interrupt.is_raised() || (error.is_none() && !start_only))
    {
        return Err(replay.job.report(fault));
    }
    let long = start_only.then(|| {
        let advice = "`:trace --end` replays them to show the end, and `:trace --all` shows every step";
        format!("… left out: the rest of {} loop rounds and calls; {advice} …", thousands(ticks))
    });
    long.into_iter()
        .chain(error.as_ref().map(ending))
        .try_for_each(|line| console.show(&Table::line(&line, console.columns())))
}

/// Where and why a run stopped.
fn ending(error: &Error) -> String {
    let place = |Label { source, span, .. }: &Label| {
        format!(" at line {}, in {}", source.line(*span), quote(source.slice(*span)))
    };
    let why = if error.kind() == ErrorKind::Interrupted { "interrupted" } else { error.message() };
    format!("stopped{}: {}", error.first.labels.first().map(place).unwrap_or_default(), escape(why))
}

fn cells(row: &Row) -> [String; 5] {
    let text = indent(row.depth, 8) + &row.text(70);
    [
        row.step.to_string(),
        row.line().to_string(),
        text,
        clip(&row.describe_changes(), 400).into(),
        output_cell(&row.output),
    ]
}

/// A line of output without its newline; any other newline is written `\n`.
pub(super) fn output_cell(output: &str) -> String {
    escape(&clip(output.strip_suffix('\n').filter(|line| !line.is_empty()).unwrap_or(output), 200)).into()
}

fn show_ends(console: &mut Console, ends: &Ends) -> Result<(), Error> {
    if ends.first.is_empty() {
        return Ok(());
    }
    let rows: Vec<[String; 5]> =
        [HEADINGS.map(String::from)].into_iter().chain(ends.first.iter().chain(&ends.last).map(cells)).collect();
    let table = Table::fitting(&rows, 2, console.columns());
    console.show(&console.paint(&table.row(&rows[0]), Style::new().bold()))?;
    for (index, row) in rows[1..].iter().enumerate() {
        if index == ends.first.len() && ends.left_out() > 0 {
            let gap = format!("… {} left out; `:trace --all` shows them …", count(ends.left_out(), "step"));
            console.show(&Table::line(&gap, console.columns()))?;
        }
        console.show(&table.row(row))?;
    }
    Ok(())
}

/// Prints each row as it comes, keeping none but the last.
pub struct Printer<'c> {
    pub console: &'c mut Console,
    /// None for JSON.
    table: Option<Table>,
    /// JSON holds one row back, because what an xy program prints at its end joins its last step.
    held: Option<Map<String, Value>>,
}

impl<'c> Printer<'c> {
    pub fn text(console: &'c mut Console) -> Result<Printer<'c>, Error> {
        let step = if console.columns() < 80 { 5 } else { 8 };
        let room = console.columns().saturating_sub(step + 12);
        let (statement, changes) = ((room / 2).clamp(4, 70), (room * 3 / 10).clamp(3, 40));
        let table = Table::new(
            vec![step, 4, statement, changes, room.saturating_sub(statement + changes).max(3)],
            2,
            console.columns(),
        );
        console.show(&console.paint(&table.row(&HEADINGS.map(String::from)), Style::new().bold()))?;
        Ok(Printer { console, table: Some(table), held: None })
    }

    pub fn json(console: &'c mut Console) -> Printer<'c> {
        Printer { console, table: None, held: None }
    }

    fn hold(&mut self, object: Option<Map<String, Value>>) -> io::Result<()> {
        match std::mem::replace(&mut self.held, object) {
            // JSON leaves some control characters as they are, and a terminal would obey them.
            Some(object) => self.console.write(&format!("{}\n", Value::Object(object))),
            None => Ok(()),
        }
    }

    /// Ends the trace with the `output` that came after the last step, and the error with its line and depth.
    pub fn finish(mut self, steps: u64, output: &str, failure: Option<(&Error, usize, usize)>) -> io::Result<()> {
        if let Some(table) = &self.table {
            let row = |line: &str| table.row(&["", "", "(at the end)", "", &output_cell(line)].map(String::from));
            return output.lines().try_for_each(|line| self.console.put(&row(line)));
        }
        match (failure, &mut self.held) {
            (Some((error, line, depth)), _) => {
                let mut last = object(steps + 1, line, depth, "", Map::new(), output);
                last.insert("error".into(), error.first.headline().into());
                self.hold(Some(last))?;
            }
            (None, Some(last)) => last["output"] = (last["output"].as_str().unwrap_or("").to_owned() + output).into(),
            (None, None) => self.held = (!output.is_empty()).then(|| object(1, 1, 0, "", Map::new(), output)),
        }
        self.hold(None)
    }
}

fn object(
    step: u64,
    line: usize,
    depth: usize,
    text: &str,
    changes: Map<String, Value>,
    output: &str,
) -> Map<String, Value> {
    let fields = [
        ("step", json!(step)),
        ("line", json!(line)),
        ("depth", json!(depth)),
        ("text", json!(text)),
        ("changes", changes.into()),
        ("output", json!(output)),
    ];
    fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

impl Rows for Printer<'_> {
    fn add(&mut self, row: Row) -> io::Result<()> {
        if let Some(table) = &self.table {
            return self.console.put(&table.row(&cells(&row)));
        }
        let changes =
            row.changes.iter().map(|change| (change.name.to_string(), change.cell.brief(usize::MAX).into())).collect();
        self.hold(Some(object(row.step, row.line(), row.depth, &row.text(1000), changes, &row.output)))
    }
}
