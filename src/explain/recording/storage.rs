//! The environment as a list of rows, one for each call, block and variable, and each step as changes to that list.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::tables::Tables;
use crate::engine::rules::Environment;
use crate::runtime::Cell;
use crate::value::Value as Returned;

const DIGITS: usize = 60;

/// The numbers of three texts: the kind, the name and the value.
type Row = [usize; 3];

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

    /// `[length, current frame, just changed, edits]`, where an edit is a position and the row now there. A call that
    /// has just `returned` is gone from `env`, but keeps its rows for this one step.
    pub fn changes(&mut self, env: &Environment, returned: Option<&Returned>, tables: &mut Tables) -> Value {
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
            let value = if *value == Returned::Void { String::new() } else { value.brief(DIGITS) };
            self.rows.push(["returns", "", &value].map(|text| tables.text(text)));
        }
        self.lowest = env.current();
        self.changed.clear();
        json!([self.rows.len(), env.current(), just_changed, self.edits(start, &old, tables)])
    }

    /// The same for a storage that has no calls, but only these `blocks`.
    pub fn changes_to(&mut self, heading: &str, blocks: &[Vec<Shown>], tables: &mut Tables) -> Value {
        let old = std::mem::take(self).rows;
        let just_changed = self.add_frame(&[heading.into(), String::new()], blocks, tables);
        json!([self.rows.len(), 0, just_changed, self.edits(0, &old, tables)])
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
        let mut add = |rows: &mut Vec<Row>, texts: [&str; 3]| rows.push(texts.map(|text| tables.text(text)));
        let mut just_changed = Vec::new();
        self.frames.push(self.rows.len());
        add(&mut self.rows, ["call", call, site]);
        for (depth, block) in blocks.iter().enumerate() {
            add(&mut self.rows, ["block", "", ""]);
            let inner: HashSet<&str> = blocks[depth + 1..].iter().flatten().map(|shown| shown.name).collect();
            for Shown { kind, name, value, is_changed } in block {
                let kind = if inner.contains(name) { format!("{kind} shadowed") } else { kind.to_string() };
                if *is_changed {
                    just_changed.push(self.rows.len());
                }
                add(&mut self.rows, [&kind, name, value]);
            }
        }
        just_changed
    }

    /// The rows from `start` on that differ from the `old` ones there.
    fn edits(&self, start: usize, old: &[Row], tables: &mut Tables) -> Vec<[usize; 4]> {
        let mut edits = Vec::new();
        for (position, row) in self.rows.iter().enumerate().skip(start) {
            if old.get(position - start) != Some(row) {
                edits.push([position, row[0], row[1], row[2]]);
            }
        }
        tables.bytes += 16 * edits.len();
        edits
    }
}
