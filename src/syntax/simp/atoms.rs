//! SIMP's words and strings.

use crate::source::Span;
use crate::syntax::Rule;
use crate::syntax::reader::{Pair, Read, Reader, span_of};
use crate::text::quote;
use crate::value::Int;

pub fn truth_value(word: &str) -> Option<bool> {
    match word {
        "true" | "#t" | "#true" => Some(true),
        "false" | "#f" | "#false" => Some(false),
        _ => None,
    }
}

/// Racket reads `1.5`, `1e3` and `1/2` as numbers, but `1+` and `2nd` as symbols.
fn is_number(word: &str) -> bool {
    let fraction = word.split_once('/').is_some_and(|(top, bottom)| Int::is_numeral(top) && Int::is_numeral(bottom));
    fraction || (word.contains(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok())
}

pub fn is_name(word: &str) -> bool {
    !is_number(word) && truth_value(word).is_none() && !word.starts_with('#') && word != "."
}

pub fn name(r: &Reader, pair: &Pair) -> Read<Span> {
    let (span, text) = (span_of(pair), pair.as_str());
    if pair.as_rule() == Rule::simp_atom && is_name(text) {
        Ok(span)
    } else if is_number(text) && !Int::is_numeral(text) {
        Err(r.error(span, format!("{} is not an integer, and SIMP has no other numbers", quote(text))))
    } else {
        Err(r.error(span, format!("expected a name, found {}", quote(text))))
    }
}

pub fn string(r: &Reader, pair: &Pair) -> Read<String> {
    let inside = &pair.as_str()[1..pair.as_str().len() - 1];
    let mut chars = inside.chars();
    let mut text = String::new();
    while let Some(c) = chars.next() {
        text.push(match (c == '\\').then(|| chars.next()).flatten() {
            None => c,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some(same @ ('\\' | '"')) => same,
            Some(other) => {
                let message = format!("{} is not an escape", quote(&format!("\\{other}")));
                return Err(r.error(span_of(pair), message).help(r#"the escapes are `\n`, `\t`, `\r`, `\\` and `\"`"#));
            }
        });
    }
    Ok(text)
}
