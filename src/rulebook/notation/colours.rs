//! The parts of a file of rules that an editor colours, each with its letter as in a program's source.

use super::plain::Plain;
use crate::rulebook::form::Sort;
use crate::rulebook::language;
use crate::source::Span;
use crate::syntax::tokens::{Kind, tokens};

pub fn colours(text: &str) -> Vec<(Span, &'static str)> {
    let (mut coloured, mut start) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        coloured.extend(of_line(&Plain::of(line, start)));
        coloured.extend(line.find('#').map(|at| (Span::new(start + at, start + line.len()), "c")));
        start += line.len();
    }
    coloured
}

fn of_line(line: &Plain) -> Vec<(Span, &'static str)> {
    // A prime would start a string.
    let text = line.text.replace(['\'', '"'], "0");
    let mut parts = Vec::new();
    let is_bar = text.trim_start().starts_with("---");
    if is_bar {
        parts.push((0, text.len() - text.trim_start_matches([' ', '-']).len(), "c"));
    }
    parts.extend(["|-", "=>"].iter().flat_map(|sign| text.match_indices(sign)).map(|(at, _)| (at, at + 2, "k")));
    for token in tokens(&text, language()) {
        let letter = match token.kind {
            Kind::Word if language().about().keywords.contains(&token.text) => "k",
            Kind::Word
                if is_bar
                    && token.text.starts_with(|c: char| c.is_ascii_uppercase())
                    && Sort::of(token.text).is_none() =>
            {
                "r"
            }
            Kind::Word if matches!(Sort::of(token.text), Some(Sort::Environment | Sort::Block)) => "s",
            Kind::Number => "n",
            _ => continue,
        };
        parts.push((token.start, token.end(), letter));
    }
    parts.sort_unstable();
    parts.into_iter().map(|(start, end, letter)| (line.span(start, end), letter)).collect()
}
