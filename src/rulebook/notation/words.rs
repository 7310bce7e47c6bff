//! A rule as a row of words and signs, for writing out its labels and its dots before it is parsed.

use super::plain::Plain;
use crate::rulebook::form::Sort;
use crate::source::Span;

#[derive(Clone)]
pub struct Word {
    /// The white space before it.
    pub gap: String,
    /// Its letters and primes, or else a numeral or a sign.
    pub text: String,
    pub index: Index,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Index {
    None,
    Number(usize),
    /// `n`, less this.
    Last(usize),
    /// The `i` of `for i = 1..n`.
    Each,
}

impl Word {
    pub fn is(&self, text: &str) -> bool {
        self.text == text && self.index == Index::None
    }

    /// A `text` that the file does not have, for what it has here.
    pub fn beside(&self, gap: &str, text: &str) -> Word {
        Word { gap: gap.into(), text: text.into(), index: Index::None, span: self.span }
    }

    pub fn is_metavariable(&self) -> bool {
        Sort::of(&self.text).is_some()
    }
}

/// A rule that `has_rows` may have indices such as `en` and `gn-1`.
pub fn words(lines: &[Plain], has_rows: bool) -> Vec<Word> {
    let mut words = Vec::new();
    for line in lines {
        let (mut at, mut new_line) = (0, "\n");
        while let Some(spaces) = line.text[at..].find(|c| c != ' ') {
            let start = at + spaces;
            let (text, index, length) = first_word(&line.text[start..], has_rows);
            let gap = format!("{}{}", std::mem::take(&mut new_line), &line.text[at..start]);
            at = start + length;
            words.push(Word { gap, text, index, span: line.span(start, at) });
        }
    }
    words
}

/// Its text, its index and its length.
fn first_word(text: &str, has_rows: bool) -> (String, Index, usize) {
    let run = |text: &str, is_part: fn(char) -> bool| text.find(|c| !is_part(c)).unwrap_or(text.len());
    let letters = run(text, |c| c.is_ascii_alphabetic());
    if letters == 0 {
        let sign = [". . .", "...", "..", "|-"].into_iter().find(|sign| text.starts_with(sign));
        let first = text.chars().next().map_or(0, char::len_utf8);
        let length = sign.map_or(run(text, |c| c.is_ascii_digit()).max(first), str::len);
        return (text[..length].replace(' ', ""), Index::None, length);
    }
    // In `en` and `ei`, the last letter is the index.
    let stem = &text[..letters - 1];
    let is_joined =
        has_rows && text[..letters].ends_with(['n', 'i']) && Sort::of(stem).is_some() && !text.starts_with("in");
    let end = if is_joined { letters - 1 } else { letters + run(&text[letters..], |c| c == '\'') };
    let rest = &text[end..];
    let inside = rest.trim_start_matches(['_', '{']);
    let opening = &rest[..rest.len() - inside.len()];
    let digits = run(inside, |c| c.is_ascii_digit());
    let (index, length) = match &inside[..run(inside, |c| c.is_ascii_alphabetic())] {
        _ if opening.starts_with('{') => (Index::None, 0),
        _ if digits > 0 => (inside[..digits].parse().map_or(Index::None, Index::Number), digits),
        "n" if has_rows && inside.starts_with("n-1") => (Index::Last(1), 3),
        "n" if has_rows => (Index::Last(0), 1),
        "i" if has_rows => (Index::Each, 1),
        _ => (Index::None, 0),
    };
    if index == Index::None {
        return (text[..end].into(), index, end);
    }
    let after = end + opening.len() + length + usize::from(opening.ends_with('{') && inside[length..].starts_with('}'));
    let primes = run(&text[after..], |c| c == '\'');
    (format!("{}{}", &text[..end], "'".repeat(primes)), index, after + primes)
}

/// The `words` as lines again. Those that they came from end as `last` does.
pub fn lines(words: &[Word], last: &Plain) -> Vec<Plain> {
    let mut lines = Vec::new();
    for word in words {
        if word.gap.contains('\n') || lines.is_empty() {
            lines.push(Plain::after(last));
        }
        let index = match word.index {
            Index::None => String::new(),
            Index::Number(number) => number.to_string(),
            Index::Last(0) => "_{n}".into(),
            Index::Last(_) => "_{n-1}".into(),
            Index::Each => "i".into(),
        };
        let line = lines.last_mut().expect("one has been added");
        line.push(&word.gap.replace('\n', ""), word.span);
        line.push(&format!("{}{index}", word.text), word.span);
    }
    lines
}

/// `words`, with this `gap` before the first.
pub fn after_gap(mut words: Vec<Word>, gap: &str) -> Vec<Word> {
    if let Some(first) = words.first_mut() {
        first.gap = gap.into();
    }
    words
}
