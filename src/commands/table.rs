//! Columns of text that fit a width.

use super::console::Console;
use crate::text::{ascii_if, pad, width, wrap};

const GAP: &str = "  ";

pub struct Table {
    widths: Vec<usize>,
    /// How many of the first columns are numbers, which go to the right and never wrap.
    numeric: usize,
    ascii: bool,
}

impl Table {
    /// Columns as wide as `wanted` where there is room. Where there is not, the widest give way.
    pub fn new(mut wanted: Vec<usize>, numeric: usize, console: &Console) -> Table {
        let fixed: usize = wanted[..numeric].iter().sum();
        let room = console.columns().saturating_sub(fixed + GAP.len() * (wanted.len() - 1));
        let flexible = &mut wanted[numeric..];
        let fits = |cap: &usize| flexible.iter().map(|width| width.min(cap)).sum::<usize>() <= room;
        let cap = (1..=room).take_while(fits).last().unwrap_or(1);
        flexible.iter_mut().for_each(|width| *width = cap.min(*width));
        Table { widths: wanted, numeric, ascii: console.ascii }
    }

    /// A table just wide enough for `rows`.
    pub fn fitting<const N: usize>(rows: &[[String; N]], numeric: usize, console: &Console) -> Table {
        let widest =
            |column: usize| rows.iter().map(|row| width(&ascii_if(console.ascii, &row[column]))).max().unwrap_or(0);
        Table::new((0..N).map(widest).collect(), numeric, console)
    }

    /// A remark across the whole width.
    pub fn line(text: &str, console: &Console) -> String {
        Table::new(vec![console.columns()], 0, console).row(&[text.into()])
    }

    /// One row, on as many lines as its cells need. A cell that is indented stays so.
    pub fn row(&self, cells: &[String]) -> String {
        let wrapped: Vec<Vec<String>> = cells
            .iter()
            .zip(&self.widths)
            .enumerate()
            .map(|(column, (cell, &room))| {
                if column < self.numeric {
                    return vec![format!("{cell:>room$}")];
                }
                let cell = ascii_if(self.ascii, cell);
                let text = cell.trim_start_matches(' ');
                let indent = (cell.len() - text.len()).min(room.saturating_sub(8));
                wrap(text, room - indent).into_iter().map(|line| " ".repeat(indent) + line).collect()
            })
            .collect();
        let mut text = String::new();
        for line in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let cells: Vec<String> = wrapped
                .iter()
                .zip(&self.widths)
                .map(|(cell, &room)| pad(cell.get(line).map_or("", |part| part), room))
                .collect();
            text = text + cells.join(GAP).trim_end() + "\n";
        }
        text
    }
}
