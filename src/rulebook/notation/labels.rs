//! Constructors: with the heading's `EAdd. e₁ + e₂`, `EAdd e e′` is written out as `e + e′`.

use super::words::{Word, after_gap};
use crate::rulebook::form::Sort;
use crate::source::Span;
use crate::text::count;

/// Constructors within constructors.
const DEEPEST: usize = 50;

pub struct Label {
    pub name: String,
    pub form: Vec<Word>,
}

/// Where it is, and what is wrong.
type Misuse = (Span, String);

pub fn without_labels(words: &[Word], labels: &[Label]) -> Result<Vec<Word>, Misuse> {
    written_out(words, labels, 0)
}

fn written_out(words: &[Word], labels: &[Label], depth: usize) -> Result<Vec<Word>, Misuse> {
    let (mut plain, mut at) = (Vec::new(), 0);
    while let Some(word) = words.get(at) {
        // Beside the bar, a label is the rule's name.
        let before = words[..at].iter().rev().filter(|word| !word.is("(") && !word.is("["));
        let is_name = before.take(3).filter(|word| word.is("-")).count() == 3 && !word.gap.contains('\n');
        at += 1;
        let Some(label) = labels.iter().find(|label| word.is(&label.name) && !is_name && depth < DEEPEST) else {
            plain.push(word.clone());
            continue;
        };
        let wanted = label.form.iter().filter(|part| part.is_metavariable()).count();
        let (mut arguments, length) = arguments(&words[at..], wanted);
        if arguments.len() != wanted {
            return Err((word.span, format!("`{}` takes {}", label.name, count(wanted, "argument"))));
        }
        let mut form = Vec::new();
        for part in &label.form {
            match Sort::of(&part.text) {
                Some(sort) => form.extend(after_gap(argument(arguments.remove(0), sort, labels, depth)?, &part.gap)),
                None => form.push(Word { span: word.span, ..part.clone() }),
            }
        }
        // The whole of it stands for the whole of what was written.
        if let Some(last) = form.last_mut() {
            last.span.end = words[at + length - 1].span.end;
        }
        if let Some(first) = form.first_mut() {
            first.span.start = word.span.start;
        }
        plain.extend(after_gap(form, &word.gap));
        at += length;
    }
    Ok(plain)
}

/// Up to so many arguments at the start of `words`, and the words that they take. `(a, b)` may be all of them.
fn arguments(words: &[Word], wanted: usize) -> (Vec<&[Word]>, usize) {
    let (mut found, mut at) = (Vec::new(), 0);
    while found.len() < wanted
        && let Some(first) = words.get(at).filter(|word| !word.gap.contains('\n'))
    {
        let length = match closing(&words[at..]) {
            Some(length) => length,
            None if first.text.starts_with(char::is_alphanumeric) => 1,
            None => break,
        };
        found.push(&words[at..at + length]);
        at += length;
    }
    match found.first() {
        Some([open, inside @ .., _]) if open.gap.is_empty() && wanted > 1 => (between_commas(inside), inside.len() + 2),
        _ => (found, at),
    }
}

/// If `words` start with a bracket, how many they are up to its partner.
fn closing(words: &[Word]) -> Option<usize> {
    let mut depth = 0;
    for (at, word) in words.iter().enumerate().filter(|_| words[0].is("(")) {
        depth += i32::from(word.is("(")) - i32::from(word.is(")"));
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

fn between_commas(words: &[Word]) -> Vec<&[Word]> {
    let mut depth = 0;
    let parts = words.split(|word| {
        depth += i32::from(word.is("(")) - i32::from(word.is(")"));
        depth == 0 && word.is(",")
    });
    parts.collect()
}

/// Only an expression keeps its brackets.
fn argument(words: &[Word], sort: Sort, labels: &[Label], depth: usize) -> Result<Vec<Word>, Misuse> {
    let is_bracketed = closing(words) == Some(words.len());
    let inside = if is_bracketed && sort != Sort::Expression { &words[1..words.len() - 1] } else { words };
    written_out(inside, labels, depth + 1)
}
