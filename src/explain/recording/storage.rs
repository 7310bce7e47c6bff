//! The environment as a list of rows, one for each call, block and variable, and each step as changes to that list.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::tables::Tables;
use crate::engine::rules::Environment;
use crate::runtime::Cell;

const DIGITS: usize = 60;

/// The numbers of three texts: the kind, the name and the value.
type Row = [usize; 3];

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

    /// `[length, current frame, just changed, edits]`, where an edit is a position and the row now there.
    pub fn changes(&mut self, env: &Environment, tables: &mut Tables) -> Value {
        self.touch(env);
        let start = self.frames.get(self.lowest).copied().unwrap_or(0);
        let old = self.rows.split_off(start);
        self.frames.truncate(self.lowest);
        let mut just_changed = Vec::new();
        for frame in self.lowest..env.frame_count() {
            self.frames.push(self.rows.len());
            self.add_frame(frame, env, tables, &mut just_changed);
        }
        let mut edits = Vec::new();
        for (position, row) in self.rows.iter().enumerate().skip(start) {
            if old.get(position - start) != Some(row) {
                edits.push([position, row[0], row[1], row[2]]);
            }
        }
        tables.bytes += 16 * edits.len();
        self.lowest = env.current();
        self.changed.clear();
        json!([self.rows.len(), env.current(), just_changed, edits])
    }

    fn add_frame(&mut self, frame: usize, env: &Environment, tables: &mut Tables, just_changed: &mut Vec<usize>) {
        let mut add = |rows: &mut Vec<Row>, texts: [&str; 3]| rows.push(texts.map(|text| tables.text(text)));
        add(&mut self.rows, ["call", &env.describe_call(frame), ""]);
        let blocks = env.blocks_of(frame);
        let name = |index: usize| &*env.binding(index).variable.name;
        for (depth, block) in blocks.iter().enumerate() {
            add(&mut self.rows, ["block", "", ""]);
            let inner: HashSet<&str> = blocks[depth + 1..].iter().flatten().map(|&index| name(index)).collect();
            for &index in block {
                let kind = match env.binding(index).cell {
                    Cell::Unset | Cell::Absent => "unset",
                    Cell::Delayed => "delayed",
                    Cell::Value(_) | Cell::Failed(_) => "value",
                };
                let kind = if inner.contains(name(index)) { format!("{kind} shadowed") } else { kind.into() };
                if self.changed.contains(&index) {
                    just_changed.push(self.rows.len());
                }
                add(&mut self.rows, [&kind, name(index), &env.describe(frame, index, DIGITS)]);
            }
        }
    }
}
