//! `:compare`: the variations side by side.

use owo_colors::Style;

use super::command::{Command, Subject};
use super::table::Table;
use super::trace_table::output_cell;
use super::words::Argument;
use super::workspace::Workspace;
use crate::diagnostic::Error;
use crate::explain::variations::{self, Effects};
use crate::text::{clip, escape, join};

pub const COMPARE: Command = Command {
    name: "compare",
    usage: "[ENTRY|FILE]",
    summary: "run under each variation",
    details: "ENTRY, FILE [X] or the last entry, with call by name and by need, no short cuts, right to left, and lazy \
              assignment. It also counts the reductions of each way of calling. The session is not changed.",
    subject: Subject::Entry,
    run: compare,
    ..Command::PLAIN
};

fn compare(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let Some(mut replay) = workspace.run_to_follow(argument.text, ":compare")? else { return Ok(()) };
    let console = &mut workspace.console;
    let (options, usual, variations) = console.busy(|console| variations::compare(&mut replay, console.frontend))?;
    let reductions = console.busy(|console| variations::reductions(&mut replay, console.frontend))?;
    let (different, same): (Vec<_>, Vec<_>) = variations.into_iter().partition(|(.., effects)| *effects != usual);

    let row = |label: String, effects: &Effects| {
        [label, escape(&effects.result).into(), output_cell(&effects.output), clip(&effects.changes, 400).into()]
    };
    let varied = options.list().into_iter().filter(|(name, _)| different.iter().any(|variation| variation.0 == *name));
    let label = join(varied.map(|(name, value)| format!("{name} {value}")), ", ");
    let mut rows = vec![["rules", "value", "output", "changes"].map(String::from)];
    rows.push(row(if label.is_empty() { "all".into() } else { label }, &usual));
    rows.extend(different.iter().map(|(name, value, effects)| row(format!("{name} {value}"), effects)));

    let table = Table::fitting(&rows, 0, console);
    console.show(&console.paint(&table.row(&rows[0]), Style::new().bold()))?;
    rows[1..].iter().try_for_each(|row| console.show(&table.row(row)))?;
    if !reductions.is_empty() {
        console.show(&Table::line(&format!("reductions: {}", reductions.join("; ")), console))?;
    }
    if same.is_empty() {
        return Ok(());
    }
    let same = join(same.iter().map(|(name, value, _)| format!("{name} {value}")), ", ");
    console.show(&Table::line(&format!("no difference: {same}"), console))
}
