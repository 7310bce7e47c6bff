//! Small helpers for putting users' text into messages and tables.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Whether a terminal would obey `c` rather than show it.
pub fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Printable ASCII, which needs no escape and takes one column. Most text is only that, and is quickly seen to be.
fn is_printable(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte)
}

/// White space, as the grammar has it: word processors' spaces count too.
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r' | '\u{a0}' | '\u{2000}'..='\u{200b}' | '\u{202f}' | '\u{3000}' | '\u{feff}')
}

/// `text` on one line, with control characters written as escapes.
pub fn escape(text: &str) -> Cow<'_, str> {
    escape_where(text, is_control)
}

/// Like [`escape`], but line breaks and tabs keep their meaning.
pub fn escape_lines(text: &str) -> Cow<'_, str> {
    escape_where(text, |c| is_control(c) && c != '\n' && c != '\t')
}

fn escape_where(text: &str, hidden: impl Fn(char) -> bool) -> Cow<'_, str> {
    let is_plain = |byte: u8| is_printable(byte) || (byte == b'\n' && !hidden('\n'));
    if text.bytes().all(is_plain) || !text.contains(&hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for c in text.chars() {
        if hidden(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// `text` with the signs of the notation spelled in ASCII, if that is `wanted`.
pub fn ascii_if(wanted: bool, text: &str) -> Cow<'_, str> {
    if !wanted || text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let mut plain = String::new();
    for c in text.chars() {
        match c {
            '⊢' => plain += "|-",
            '⇓' => plain += "=>",
            '→' => plain += "->",
            '⊥' => plain += "_|_",
            '…' => plain += "...",
            '«' => plain += "<<",
            '»' => plain += ">>",
            '⟨' => plain.push('<'),
            '⟩' => plain.push('>'),
            'γ' => plain.push('g'),
            'δ' => plain.push('d'),
            'σ' => plain += "sig",
            'ε' => plain += "eps",
            '′' => plain += "'",
            '″' => plain += "''",
            '‴' => plain += "'''",
            '∧' => plain += "&&",
            '∨' => plain += "||",
            '¬' => plain.push('!'),
            '≤' => plain += "<=",
            '≥' => plain += ">=",
            '≠' => plain += "!=",
            'Γ' => plain.push('G'),
            'Δ' => plain.push('D'),
            'Σ' => plain += "Sig",
            '⇒' => plain += "=>",
            '∈' => plain += "in",
            '∉' => plain += "notin",
            'ₜ' => plain += "_t",
            '⋮' => plain.push(':'),
            '─' => plain.push('-'),
            '₀'..='₉' => plain.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
            _ => plain.push(c),
        }
    }
    Cow::Owned(plain)
}

/// The columns that `text` takes on a terminal.
pub fn width(text: &str) -> usize {
    if text.bytes().all(is_printable) { text.len() } else { text.width() }
}

/// `text`, cut with `…` if it is wider than `columns`.
pub fn clip(text: &str, columns: usize) -> Cow<'_, str> {
    let (mut used, mut keep) = (0, 0);
    for (at, c) in text.char_indices() {
        used += c.width().unwrap_or(1).max(1);
        if used > columns {
            return Cow::Owned(format!("{}…", &text[..keep]));
        }
        if used < columns {
            keep = at + c.len_utf8();
        }
    }
    Cow::Borrowed(text)
}

/// `text` in lines of at most `columns`, broken at spaces where there are any.
pub fn wrap(text: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut rest = text;
    loop {
        let mut used = 0;
        let overflow = rest.char_indices().find(|&(at, c)| {
            used += c.width().unwrap_or(1);
            used > columns && at > 0
        });
        let Some((at, c)) = overflow else {
            lines.push(rest);
            return lines;
        };
        let space = rest[..at + c.len_utf8()].rfind(' ');
        let end = space.filter(|&space| space > 0).unwrap_or(at);
        lines.push(&rest[..end]);
        rest = rest[end..].strip_prefix(' ').unwrap_or(&rest[end..]);
    }
}

/// `text` with each line [wrapped](wrap). What is carried over goes under the line's last run of spaces, so that a
/// list of terms keeps its columns.
pub fn fill(text: &str, columns: usize) -> String {
    let mut lines = Vec::new();
    for line in text.split('\n') {
        let gap = line.rfind("  ").filter(|at| at + 2 <= columns / 2 && width(line) > columns);
        let (start, rest) = line.split_at(gap.map_or(0, |at| at + 2));
        let parts = wrap(rest, columns - width(start));
        lines.push(format!("{start}{}", parts.join(&format!("\n{}", " ".repeat(width(start))))));
    }
    lines.join("\n")
}

/// `text` with spaces after it, up to `columns`.
pub fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// A piece of a program or its input, as messages quote it.
pub fn quote(text: &str) -> String {
    format!("`{}`", escape(&clip(text, 60)))
}

/// `1234567` as `1,234,567`.
pub fn thousands(number: impl Display) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// `1 step`, `2 steps`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = thousands(number);
    let ending = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

/// The items with `separator` between them.
pub fn join(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// The first few `items`, as in "a, b and 3 more".
pub fn some_of(items: &[String]) -> String {
    const MOST: usize = 6;
    match items {
        _ if items.len() > MOST => format!("{} and {} more", items[..MOST].join(", "), thousands(items.len() - MOST)),
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > 100 {
        return None;
    }
    let allowed = (word.len() + 1) / 4 + usize::from(word.len() == 2);
    let lower = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The help for a misspelt `word`, if one of the candidates is close.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(word, candidates).map(|found| format!("did you mean {}?", quote(found)))
}

/// The last forty of `items`, after `…` if there are more.
pub fn some_last<T>(items: &[T], show: impl Fn(&T) -> String, separator: &str) -> String {
    let hidden = items.len().saturating_sub(40);
    join((hidden > 0).then(|| "…".into()).into_iter().chain(items[hidden..].iter().map(show)), separator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_digits() {
        let shown = [0, 999, 1000, 123456, 1234567].map(thousands);
        assert_eq!(shown, ["0", "999", "1,000", "123,456", "1,234,567"]);
    }

    #[test]
    fn clips_and_wraps_by_columns() {
        assert_eq!(clip("abcd", 4), "abcd");
        assert_eq!(clip("abcde", 4), "abc…");
        assert_eq!(clip("日本語", 5), "日本…");
        assert_eq!(wrap("ab cd efghijk", 5), ["ab cd", "efghi", "jk"]);
    }

    #[test]
    fn suggests_only_near_words() {
        assert_eq!(closest("cuont", ["count", "total"]), Some("count"));
        assert_eq!(closest("x", ["y", "X"]), Some("X"));
        assert_eq!(closest("x", ["y"]), None);
    }
}
