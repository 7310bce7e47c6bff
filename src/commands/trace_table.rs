//! Traces as tables and as JSON Lines.

use std::io;

use owo_colors::Style;
use serde_json::{Map, Value, json};

use super::console::Console;
use super::table::Table;
use crate::diagnostic::Error;
use crate::explain::outline::indent;
use crate::explain::trace::{Ends, Row, Rows};
use crate::text::{clip, count, escape};

const HEADINGS: [&str; 5] = ["step", "line", "statement", "changes", "output"];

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

pub(super) fn show_ends(console: &mut Console, ends: &Ends) -> Result<(), Error> {
    if ends.first.is_empty() {
        return Ok(());
    }
    let rows: Vec<[String; 5]> =
        [HEADINGS.map(String::from)].into_iter().chain(ends.first.iter().chain(&ends.last).map(cells)).collect();
    let table = Table::fitting(&rows, 2, console);
    console.show(&console.paint(&table.row(&rows[0]), Style::new().bold()))?;
    for (index, row) in rows[1..].iter().enumerate() {
        if index == ends.first.len() && ends.left_out() > 0 {
            let gap = format!("… {} left out; `:trace --all` shows them …", count(ends.left_out(), "step"));
            console.show(&Table::line(&gap, console))?;
        }
        console.show(&table.row(row))?;
    }
    Ok(())
}

/// Prints each row as it comes, keeping none but the last.
pub struct Printer<'c, 'f> {
    pub console: &'c mut Console<'f>,
    /// None for JSON.
    table: Option<Table>,
    /// JSON holds one row back, because what an xy program prints at its end joins its last step.
    held: Option<Map<String, Value>>,
}

impl<'c, 'f> Printer<'c, 'f> {
    pub fn text(console: &'c mut Console<'f>) -> Result<Printer<'c, 'f>, Error> {
        let step = if console.columns() < 80 { 5 } else { 8 };
        let room = console.columns().saturating_sub(step + 12);
        let (statement, changes) = ((room / 2).clamp(4, 70), (room * 3 / 10).clamp(3, 40));
        let table =
            Table::new(vec![step, 4, statement, changes, room.saturating_sub(statement + changes).max(3)], 2, console);
        console.show(&console.paint(&table.row(&HEADINGS.map(String::from)), Style::new().bold()))?;
        Ok(Printer { console, table: Some(table), held: None })
    }

    pub fn json(console: &'c mut Console<'f>) -> Printer<'c, 'f> {
        Printer { console, table: None, held: None }
    }

    fn hold(&mut self, object: Option<Map<String, Value>>) -> io::Result<()> {
        match std::mem::replace(&mut self.held, object) {
            // JSON leaves some control characters as they are, and a terminal would obey them.
            Some(object) => self.console.frontend.write(&format!("{}\n", Value::Object(object))),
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

impl Rows for Printer<'_, '_> {
    fn add(&mut self, row: Row) -> io::Result<()> {
        if let Some(table) = &self.table {
            return self.console.put(&table.row(&cells(&row)));
        }
        let changes =
            row.changes.iter().map(|change| (change.name.to_string(), change.cell.brief(usize::MAX).into())).collect();
        self.hold(Some(object(row.step, row.line(), row.depth, &row.text(1000), changes, &row.output)))
    }
}
