//! A rule with dots stands for one rule for each length of its rows. This writes those out.

use super::words::{Index, Word, after_gap};
use crate::source::Span;

/// The words in an item of a row.
const LONGEST_ITEM: usize = 40;

/// `words`, with `e₁..ₙ` and `P for i = 1..n` written with dots.
pub fn with_dots(mut words: Vec<Word>) -> Vec<Word> {
    let is_range = |words: &[Word]| matches!(words, [_, dots, ..] if dots.is("..") || dots.is("..."));
    while let Some(at) = words.windows(4).position(|four| four[0].is("for") && four[1].is("i") && four[3].is("1")) {
        let Some(length) = words[at..].iter().position(|word| word.is("n")).filter(|&length| length < 9) else { break };
        let start = start_of_premise(&words[..at]);
        let numbered = |index| -> Vec<Word> {
            let with_index = |word: &Word| Word {
                index: if word.index == Index::Each { index } else { word.index },
                ..word.clone()
            };
            words[start..at].iter().map(with_index).collect()
        };
        let row = [
            numbered(Index::Number(1)),
            vec![words[at].beside("    ", "...")],
            after_gap(numbered(Index::Last(0)), "    "),
        ];
        words.splice(start..=at + length, row.concat());
    }
    while let Some(at) = (0..words.len())
        .find(|&at| words[at].index == Index::Number(1) && is_range(&words[at..]) && length_of_n(&words[at + 2..]) > 0)
    {
        let first = words[at].clone();
        let last = Word { index: Index::Last(0), gap: " ".into(), ..first.clone() };
        let mut row = vec![first.clone(), first.beside("", ","), first.beside(" ", "..."), first.beside("", ","), last];
        // After a label and a function, the row is one argument.
        if at > 0 && words[at - 1].is_metavariable() {
            row = [vec![first.beside("", "(")], after_gap(row, ""), vec![first.beside("", ")")]].concat();
        }
        words.splice(at..at + 2 + length_of_n(&words[at + 2..]), row);
    }
    words
}

/// The words of an `n` or an `_n` at the start, if there is one.
fn length_of_n(words: &[Word]) -> usize {
    match words {
        [n, ..] if n.is("n") => 1,
        [low, n, ..] if low.is("_") && n.is("n") => 2,
        _ => 0,
    }
}

/// Where the last premise of `words` starts: at the white space before its context, or else at wider white space.
fn start_of_premise(words: &[Word]) -> usize {
    let wide = words.iter().rposition(|word| word.gap.len() > 1 || word.gap.contains('\n')).unwrap_or(0);
    let turnstile = words.iter().rposition(|word| word.is("|-")).filter(|&at| at > wide);
    turnstile.and_then(|at| words[..at].iter().rposition(|word| !word.gap.is_empty())).unwrap_or(wide)
}

/// A rule's words, cut at its rows.
pub struct Rows(Vec<Stretch>);

enum Stretch {
    Plain(Vec<Word>),
    Row { first: Vec<Vec<Word>>, last: Vec<Word>, has_commas: bool },
}

impl Rows {
    /// Fails with the place of dots that stand in no row.
    pub fn of(words: &[Word]) -> Result<Rows, Span> {
        let (mut stretches, mut rest) = (Vec::new(), words);
        while let Some(dots) = rest.iter().position(|word| word.is("...")) {
            let (before, after) = (without_comma(&rest[..dots]), &rest[dots + 1..]);
            let after = if after.first().is_some_and(|word| word.is(",")) { &after[1..] } else { after };
            let has_commas = before.len() + after.len() + 1 < rest.len();
            // The first and the last item are alike but for their indices, and that shows how long an item is.
            let is_length = |&length: &usize| {
                let has_n = after[..length].iter().any(|word| matches!(word.index, Index::Last(_)));
                has_n && are_alike(&before[before.len() - length..], &after[..length])
            };
            let length =
                (1..=LONGEST_ITEM.min(before.len()).min(after.len())).rfind(is_length).ok_or(rest[dots].span)?;
            let (last, mut first, mut start) = (&after[..length], Vec::new(), before.len());
            // The item before the dots has the number of those that are written out.
            for _ in 0..highest_number(&before[start - length..]) {
                let earlier = if first.is_empty() { before } else { without_comma(&before[..start]) };
                let Some(item) = earlier.len().checked_sub(length).filter(|&at| are_alike(&earlier[at..], last)) else {
                    break;
                };
                first.insert(0, earlier[item..].to_vec());
                start = item;
            }
            stretches.extend([
                Stretch::Plain(before[..start].to_vec()),
                Stretch::Row { first, last: last.to_vec(), has_commas },
            ]);
            rest = &after[length..];
        }
        stretches.push(Stretch::Plain(rest.to_vec()));
        Ok(Rows(stretches))
    }

    /// The rule for rows of `n` items; or for None, the rule with its dots.
    pub fn written_out(&self, n: Option<usize>) -> Vec<Word> {
        let (mut words, mut lost_gap) = (Vec::<Word>::new(), None::<String>);
        for stretch in &self.0 {
            let (first, last, has_commas) = match stretch {
                Stretch::Row { first, last, has_commas } => (first, last, *has_commas),
                Stretch::Plain(plain) => {
                    let plain = numbered(plain, n);
                    let next = match lost_gap.take() {
                        Some(gap) => after_empty_row(&mut words, plain, gap),
                        None => plain,
                    };
                    words.extend(next);
                    continue;
                }
            };
            let mut items: Vec<Vec<Word>> =
                first.iter().take(n.unwrap_or(usize::MAX)).map(|item| numbered(item, n)).collect();
            match n {
                Some(n) => items.extend((first.len() + 1..=n).map(|number| numbered(last, Some(number)))),
                None => items.extend([vec![last[0].beside("", "...")], last.clone()]),
            }
            lost_gap = items.is_empty().then(|| first[0][0].gap.clone());
            for (place, item) in items.into_iter().enumerate() {
                words.extend((place > 0 && has_commas).then(|| last[0].beside("", ",")));
                words.extend(if place == 0 { item } else { after_gap(item, if has_commas { " " } else { "    " }) });
            }
        }
        words
    }
}

fn without_comma(words: &[Word]) -> &[Word] {
    if words.last().is_some_and(|word| word.is(",")) { &words[..words.len() - 1] } else { words }
}

fn are_alike(a: &[Word], b: &[Word]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.text.trim_end_matches('\'') == b.text.trim_end_matches('\''))
}

fn highest_number(item: &[Word]) -> usize {
    item.iter().map(|word| if let Index::Number(number) = word.index { number } else { 1 }).fold(1, usize::max)
}

/// With a number for `n`. The environment with the number 0 is the one without any.
fn numbered(words: &[Word], n: Option<usize>) -> Vec<Word> {
    let Some(n) = n else { return words.to_vec() };
    let with_number = |word: &Word| {
        let index = if let Index::Last(less) = word.index { Index::Number(n.saturating_sub(less)) } else { word.index };
        let is_first_environment = index == Index::Number(0) && word.text.eq_ignore_ascii_case("g");
        Word { index: if is_first_environment { Index::None } else { index }, ..word.clone() }
    };
    words.iter().map(with_number).collect()
}

/// What is to follow a row of no items, which stood after `before` and this `gap`.
fn after_empty_row(before: &mut Vec<Word>, mut after: Vec<Word>, gap: String) -> Vec<Word> {
    let Some(next) = after.first().cloned() else { return after };
    if before.last().is_some_and(|word| word.is(",")) {
        before.pop();
    } else if next.is(",") {
        after.remove(0);
        return after_gap(after, &gap);
    } else if next.is("|-") {
        // No bindings are still one block.
        before.extend([next.beside(&gap, "("), next.beside("", ")")]);
    } else if gap.contains('\n') {
        return after_gap(after, &gap);
    }
    after
}
