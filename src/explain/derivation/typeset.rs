//! Rules as a LaTeX document, set from what the reader made of them.

use super::latex::{END, PREAMBLE, code, sign};
use crate::rulebook::rule::Rule;
use crate::rulebook::shown::{Formula, Piece};
use crate::text::join;

const RULES_A_PAGE: usize = 14;

pub fn document(rules: &[Rule]) -> String {
    let pages = rules.chunks(RULES_A_PAGE).map(|page| format!("\\page{{%\n{}}}\n", join(page.iter().map(rule), "")));
    format!("{PREAMBLE}{}{END}", join(pages, ""))
}

fn rule(rule: &Rule) -> String {
    let side_by_side =
        |formulas: &[Formula]| join(formulas.iter().map(|one| format!("${}$", formula(one))), "\\qquad%\n");
    let (premises, conditions) = (side_by_side(&rule.shown.premises), side_by_side(&rule.shown.conditions));
    // The grammar lets a name have nothing else that LaTeX would obey.
    let (name, conclusion) = (rule.name.replace('_', r"\_"), formula(&rule.shown.conclusion));
    format!("\\by{{{premises}}}%\n{{{conclusion}}}{{\\textsc{{{name}}}\\ {conditions}}}\\kern18pt\n")
}

fn formula(pieces: &Formula) -> String {
    pieces.iter().map(piece).collect()
}

fn piece(piece: &Piece) -> String {
    match piece {
        Piece::Metavariable { letters, primes, index } => {
            let letters = match letters.chars().next().and_then(sign) {
                Some(greek) => format!("{{{greek}}}"),
                None if letters.len() > 1 => format!(r"\mathit{{{letters}}}"),
                None => letters.clone(),
            };
            let index = if index.is_empty() { String::new() } else { format!("_{{{index}}}") };
            format!("{letters}{}{index}", "'".repeat(*primes))
        }
        Piece::Code(text) => code(text),
        Piece::Signs(text) => text.chars().map(mathematical).collect(),
        Piece::Words(text) => code(text).replacen(r"\code", r"\textrm", 1),
    }
}

fn mathematical(c: char) -> String {
    match sign(c) {
        Some(sign) => format!("{sign} "),
        None if c == '*' => r"\cdot ".into(),
        None if "()[]<>=+-/.,;:".contains(c) => c.into(),
        None => code(&c.to_string()),
    }
}
