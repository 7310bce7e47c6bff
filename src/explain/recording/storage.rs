//! The environment as a list of rows, one for each call, block and variable, and each step as changes to that list.

use std::collections::HashSet;

use super::data::{Edit, Step, TextNumber};
use super::tables::Tables;
use crate::engine::rules::Environment;
use crate::runtime::Cell;
use crate::value::Value;

const DIGITS: usize = 60;

#[derive(Clone, Copy, PartialEq)]
struct Row {
    kind: TextNumber,
    name: TextNumber,
    value: TextNumber,
}

impl Row {
    fn new(kind: &str, name: &str, value: &str, tables: &mut Tables) -> Row {
        Row { kind: tables.text(kind), name: tables.text(name), value: tables.text(value) }
    }
}

/// A variable.
pub struct Shown<'n> {
    pub kind: &'static str,
    pub name: &'n str,
    pub value: String,
    pub is_changed: bool,
}

#[derive(Default)]
pub struct Storage {
    rows: Vec<Row>,
    /// Where each frame starts in `rows`.
    frames: Vec<usize>,
    /// The lowest frame that has been running since the last step. Those below it cannot have changed.
    lowest: usize,
    /// The bindings given a value since then.
    changed: HashSet<usize>,
}

impl Storage {
    pub fn touch(&mut self, env: &Environment) {
        self.lowest = self.lowest.min(env.current());
    }

    pub fn change(&mut self, index: usize, env: &Environment) {
        self.touch(env);
        self.changed.insert(index);
    }

    /// A step that shows `env`, and says nothing else yet. A call that has just `returned` is gone from `env`, but keeps
    /// its rows for this one step.
    pub fn step_to(&mut self, env: &Environment, returned: Option<&Value>, tables: &mut Tables) -> Step {
        self.touch(env);
        let leaving = self.frames.get(env.frame_count()).filter(|_| returned.is_some()).map(|&start| {
            let end = self.frames.get(env.frame_count() + 1).copied().unwrap_or(self.rows.len());
            self.rows[start..end].to_vec()
        });
        let start = self.frames.get(self.lowest).copied().unwrap_or(0);
        let old = self.rows.split_off(start);
        self.frames.truncate(self.lowest);
        let mut just_changed = Vec::new();
        for frame in self.lowest..env.frame_count() {
            let blocks = env.blocks_of(frame);
            let shown = |block: &Vec<usize>| block.iter().map(|&index| self.shown(frame, index, env)).collect();
            let blocks: Vec<Vec<Shown>> = blocks.iter().map(shown).collect();
            let heading = [env.describe_call(frame), env.call_site(frame).unwrap_or_default()];
            just_changed.extend(self.add_frame(&heading, &blocks, tables));
        }
        if let (Some(rows), Some(value)) = (leaving, returned) {
            self.frames.push(self.rows.len());
            self.rows.extend(rows);
            let value = if *value == Value::Void { String::new() } else { value.brief(DIGITS) };
            self.rows.push(Row::new("returns", "", &value, tables));
        }
        self.lowest = env.current();
        self.changed.clear();
        self.add_edits(start, &old, tables);
        self.step(env.current(), just_changed, tables)
    }

    /// The same for a storage that has no calls, but only these `blocks`.
    pub fn step_to_blocks(&mut self, heading: &str, blocks: &[Vec<Shown>], tables: &mut Tables) -> Step {
        let old = std::mem::take(self).rows;
        let just_changed = self.add_frame(&[heading.into(), String::new()], blocks, tables);
        self.add_edits(0, &old, tables);
        self.step(0, just_changed, tables)
    }

    fn step(&self, running: usize, changed: Vec<usize>, tables: &mut Tables) -> Step {
        let (rows, edits, nothing) = (self.rows.len(), tables.edits.len, tables.text(""));
        Step { edits, rows, running, changed, text: nothing, changes: nothing, ..Step::default() }
    }

    fn shown<'e>(&self, frame: usize, index: usize, env: &'e Environment) -> Shown<'e> {
        let binding = env.binding(index);
        let kind = match binding.cell {
            Cell::Unset | Cell::Absent => "unset",
            Cell::Delayed => "delayed",
            Cell::Value(_) | Cell::Failed(_) => "value",
        };
        let value = env.describe(frame, index, DIGITS);
        Shown { kind, name: &binding.variable.name, value, is_changed: self.changed.contains(&index) }
    }

    /// Gives the positions of the variables that have just changed.
    fn add_frame(&mut self, [call, site]: &[String; 2], blocks: &[Vec<Shown>], tables: &mut Tables) -> Vec<usize> {
        let mut just_changed = Vec::new();
        self.frames.push(self.rows.len());
        self.rows.push(Row::new("call", call, site, tables));
        for (depth, block) in blocks.iter().enumerate() {
            self.rows.push(Row::new("block", "", "", tables));
            let inner: HashSet<&str> = blocks[depth + 1..].iter().flatten().map(|shown| shown.name).collect();
            for Shown { kind, name, value, is_changed } in block {
                let kind = if inner.contains(name) { format!("{kind} shadowed") } else { kind.to_string() };
                if *is_changed {
                    just_changed.push(self.rows.len());
                }
                self.rows.push(Row::new(&kind, name, value, tables));
            }
        }
        just_changed
    }

    /// Makes an edit of each row from `start` on that differs from the `old` one there.
    fn add_edits(&self, start: usize, old: &[Row], tables: &mut Tables) {
        for (position, row) in self.rows.iter().enumerate().skip(start) {
            if old.get(position - start) != Some(row) {
                tables.edits.push(Edit { position, kind: row.kind, name: row.name, value: row.value });
                tables.bytes += 16;
            }
        }
    }
}
