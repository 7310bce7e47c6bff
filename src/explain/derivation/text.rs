//! A derivation as text: premises over a bar when that fits, and otherwise an outline.

use super::legend::{Legend, Name};
use super::{Piece, Tree};
use crate::explain::outline::indent;
use crate::text::{pad, width, wrap};

const GAP: usize = 3;

pub fn render(tree: &Tree, columns: usize) -> String {
    let mut legend = Legend::default();
    let mut lines = stacked(tree, columns, &mut legend).unwrap_or_else(|| {
        let mut lines = Vec::new();
        legend = Legend::default();
        outline(tree, 0, columns, &mut legend, &mut lines);
        lines
    });
    if !legend.entries.is_empty() {
        lines.extend(["".into(), "where".into()]);
    }
    legend.entries.sort_by_key(|entry| entry.0);
    for (name, text) in legend.entries {
        hang(&format!("  {} = ", subscripted(name)), text, columns, &mut lines);
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

fn subscripted((letter, number): Name) -> String {
    let digits = number.to_string();
    letter
        .chars()
        .chain(digits.bytes().filter_map(|digit| char::from_u32('₀' as u32 + u32::from(digit - b'0'))))
        .collect()
}

fn judgement<'t>(tree: &'t Tree, legend: &mut Legend<'t>) -> String {
    let show = |piece| match piece {
        Piece::Named(letter, text) => legend.name(letter, text).map_or(text.into(), subscripted),
        Piece::Code(text) | Piece::Symbol(text, _) => text.to_owned(),
    };
    tree.pieces().into_iter().map(show).collect()
}

fn label(tree: &Tree) -> String {
    tree.side_condition.as_ref().map_or(tree.rule.clone(), |side| format!("{}  {side}", tree.rule))
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| width(line)).max().unwrap_or(0)
}

/// The tree's lines from top to bottom, unless it is wider than `columns`.
fn stacked<'t>(tree: &'t Tree, columns: usize, legend: &mut Legend<'t>) -> Option<Vec<String>> {
    let conclusion = judgement(tree, legend);
    let mut above: Vec<String> = tree.folded.then(|| "⋮".into()).into_iter().collect();
    for premise in &tree.premises {
        let left = if above.is_empty() { 0 } else { widest(&above) + GAP };
        let block = stacked(premise, columns.checked_sub(left)?, legend)?;
        // Premises stand on the same line, however tall they are.
        above.splice(..0, vec![String::new(); block.len().saturating_sub(above.len())]);
        let first = above.len() - block.len();
        above[first..].iter_mut().zip(block).for_each(|(line, part)| *line = pad(line, left) + &part);
    }
    let bar = above.last().map_or(0, |line| width(line)).max(width(&conclusion));
    let shift = " ".repeat(bar.saturating_sub(widest(&above)) / 2);
    let mut lines: Vec<String> = above.into_iter().map(|line| format!("{shift}{line}")).collect();
    lines.push(format!("{} {}", "─".repeat(bar), label(tree)));
    lines.push(format!("{}{conclusion}", " ".repeat((bar - width(&conclusion)) / 2)));
    (widest(&lines) <= columns).then_some(lines)
}

/// Each judgement, then its premises indented. A loop's next round stays level, or a long loop would drift off the page.
fn outline<'t>(tree: &'t Tree, depth: usize, columns: usize, legend: &mut Legend<'t>, lines: &mut Vec<String>) {
    let again = if tree.again { "again: " } else { "" };
    let side = tree.side_condition.as_ref().map_or(String::new(), |side| format!("   [{side}]"));
    let folded = if tree.folded { "   ⋮" } else { "" };
    let text = format!("{again}{}  {}{side}{folded}", tree.rule, judgement(tree, legend));
    hang(&indent(depth, (columns / 6).min(24)), &text, columns, lines);
    for premise in &tree.premises {
        outline(premise, depth + usize::from(!premise.again), columns, legend, lines);
    }
}

/// Adds `text` after `prefix`, wrapped with a hanging indent.
fn hang(prefix: &str, text: &str, columns: usize, lines: &mut Vec<String>) {
    const HANG: usize = 4;
    if width(prefix) + width(text) <= columns {
        return lines.push(format!("{prefix}{text}"));
    }
    for (index, part) in wrap(text, columns.saturating_sub(width(prefix) + HANG).max(16)).into_iter().enumerate() {
        lines.push(if index == 0 { format!("{prefix}{part}") } else { " ".repeat(width(prefix) + HANG) + part });
    }
}
