//! A derivation as text: premises over a bar if that fits, else the same in named parts, else an outline.

use std::collections::VecDeque;

use super::legend::{Legend, Name};
use super::{Piece, Rendered, Shape, Tree};
use crate::explain::outline::indent;
use crate::text::{ascii_if, pad, width, wrap};

const GAP: usize = 3;
/// More parts than this are harder to follow than an outline.
const MOST_PARTS: usize = 40;
/// The room that is kept for a premise that may have to be named instead.
const REFERENCE: usize = 3 + GAP;

/// Lines, from top to bottom.
type Block = Vec<String>;

pub fn render(tree: &Tree, columns: usize, ascii: bool) -> Rendered {
    let new = || Writer { legend: Legend::default(), columns, ascii, is_split: false };
    let mut whole = new();
    if let Some(lines) = whole.stacked(tree, columns) {
        return Rendered { text: whole.finish(lines), shape: Shape::Whole };
    }
    for legend in [Legend::default(), Legend::tight()] {
        let mut split = Writer { legend, is_split: true, ..new() };
        if let Some(lines) = split.in_parts(tree) {
            return Rendered { text: split.finish(lines), shape: Shape::Parts };
        }
    }
    let (mut writer, mut lines) = (new(), Vec::new());
    writer.outline(tree, 0, &mut lines);
    Rendered { text: writer.finish(lines), shape: Shape::Outline }
}

#[derive(Clone)]
struct Writer<'t> {
    legend: Legend<'t>,
    columns: usize,
    ascii: bool,
    /// In parts, a side condition goes over the bar if there is no room beside it.
    is_split: bool,
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| width(line)).max().unwrap_or(0)
}

/// Where the next premise starts.
fn next_column(above: &Block) -> usize {
    if above.is_empty() { 0 } else { widest(above) + GAP }
}

/// Premises stand on the same line, however tall they are.
fn add_beside(above: &mut Block, block: Block) {
    let left = next_column(above);
    above.splice(..0, vec![String::new(); block.len().saturating_sub(above.len())]);
    let first = above.len() - block.len();
    for (line, part) in above[first..].iter_mut().zip(block) {
        *line = pad(line, left) + &part;
    }
}

impl<'t> Writer<'t> {
    fn plain(&self, text: &str) -> String {
        ascii_if(self.ascii, text).into()
    }

    fn subscripted(&self, (letter, number): Name) -> String {
        let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        self.plain(&letter.chars().chain(number.to_string().chars().filter_map(subscript)).collect::<String>())
    }

    fn judgement(&mut self, tree: &'t Tree) -> String {
        let mut judgement = String::new();
        for piece in tree.pieces() {
            judgement += &match piece {
                Piece::Named(letter, text) if let Some(name) = self.legend.name(letter, text) => self.subscripted(name),
                Piece::Named(_, text) | Piece::Code(text) | Piece::Symbol(text, _) => self.plain(text),
            };
        }
        judgement
    }

    /// The text, with what the short names stand for.
    fn finish(&mut self, mut lines: Block) -> String {
        if !self.legend.entries.is_empty() {
            lines.extend(["".into(), "where".into()]);
        }
        self.legend.entries.sort_by_key(|entry| entry.0);
        for (name, text) in &self.legend.entries {
            self.hang(&format!("  {} = ", self.subscripted(*name)), text, &mut lines);
        }
        lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
    }

    /// The whole tree, unless it is wider than `room`.
    fn stacked(&mut self, tree: &'t Tree, room: usize) -> Option<Block> {
        let (conclusion, mut above) = (self.judgement(tree), Block::new());
        for premise in &tree.premises {
            let block = self.stacked(premise, room.checked_sub(next_column(&above))?)?;
            add_beside(&mut above, block);
        }
        self.over_bar(above, tree, &conclusion, room)
    }

    fn over_bar(&self, mut above: Block, tree: &Tree, conclusion: &str, room: usize) -> Option<Block> {
        if tree.folded {
            add_beside(&mut above, vec![self.plain("⋮")]);
        }
        let bar_under = |above: &Block| above.last().map_or(0, |line| width(line)).max(width(conclusion));
        let mut label = tree.rule.clone();
        if let Some(side) = tree.side_condition.as_deref().map(|side| self.plain(side)) {
            if self.is_split && bar_under(&above) + label.len() + width(&side) + GAP > room {
                add_beside(&mut above, vec![side]);
            } else {
                label += &format!("  {side}");
            }
        }
        let bar = bar_under(&above);
        let shift = " ".repeat(bar.saturating_sub(widest(&above)) / 2);
        let mut lines: Block = above.into_iter().map(|line| format!("{shift}{line}")).collect();
        lines.push(format!("{} {label}", self.plain("─").repeat(bar)));
        lines.push(format!("{}{conclusion}", " ".repeat((bar - width(conclusion)) / 2)));
        (widest(&lines) <= room).then_some(lines)
    }

    /// The tree as parts D₁, D₂ and so on. A premise that does not fit is named, and becomes a part of its own.
    fn in_parts(&mut self, tree: &'t Tree) -> Option<Block> {
        let (mut waiting, mut named, mut lines) = (VecDeque::from([(1, tree)]), 1, Block::new());
        while let Some((number, part)) = waiting.pop_front() {
            let (conclusion, mut above) = (self.judgement(part), Block::new());
            let label =
                part.rule.len() + 1 + part.side_condition.as_deref().map_or(0, |side| width(&self.plain(side)) + GAP);
            for (index, premise) in part.premises.iter().enumerate() {
                let taken = next_column(&above) + label + REFERENCE * (part.premises.len() - index - 1);
                // A try that fails must leave no names in the legend.
                let mut trial = self.clone();
                if let Some(block) = trial.stacked(premise, self.columns.saturating_sub(taken)) {
                    *self = trial;
                    add_beside(&mut above, block);
                } else if named < MOST_PARTS {
                    named += 1;
                    waiting.push_back((named, premise));
                    add_beside(&mut above, vec![self.subscripted(("D", named))]);
                } else {
                    return None;
                }
            }
            if number > 1 {
                lines.push(String::new());
            }
            lines.push(format!("{}:", self.subscripted(("D", number))));
            lines.extend(self.over_bar(above, part, &conclusion, self.columns)?);
        }
        Some(lines)
    }

    /// Each judgement, then its premises indented. A loop's next round stays level, or a long loop would drift off the page.
    fn outline(&mut self, tree: &'t Tree, depth: usize, lines: &mut Block) {
        let again = if tree.again { "again: " } else { "" };
        let side = tree.side_condition.as_ref().map_or(String::new(), |side| format!("   [{side}]"));
        let folded = if tree.folded { "   ⋮" } else { "" };
        let text = format!("{again}{}  {}{side}{folded}", tree.rule, self.judgement(tree));
        self.hang(&indent(depth, (self.columns / 6).min(24)), &text, lines);
        for premise in &tree.premises {
            self.outline(premise, depth + usize::from(!premise.again), lines);
        }
    }

    /// Adds `text` after `prefix`, wrapped with a hanging indent.
    fn hang(&self, prefix: &str, text: &str, lines: &mut Block) {
        const HANG: usize = 4;
        let text = self.plain(text);
        if width(prefix) + width(&text) <= self.columns {
            return lines.push(format!("{prefix}{text}"));
        }
        for (index, part) in
            wrap(&text, self.columns.saturating_sub(width(prefix) + HANG).max(16)).into_iter().enumerate()
        {
            lines.push(if index == 0 { format!("{prefix}{part}") } else { " ".repeat(width(prefix) + HANG) + part });
        }
    }
}
