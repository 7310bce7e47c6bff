//! A rough split of any text, however broken, into tokens. It serves highlighting, counting brackets and
//! describing mistakes. What is a program is decided by the grammar alone.

use super::Lang;
use crate::source::Span;
use crate::text::is_space;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    String,
    Comment,
    Open,
    Close,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    /// False for a string or a comment that never ends.
    pub closed: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        Span::new(self.start, self.end())
    }
}

pub fn tokens(text: &str, lang: Lang) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        let first = rest.chars().next()?;
        let (kind, length) = match first {
            '(' | '[' | '{' => (Kind::Open, Some(1)),
            ')' | ']' | '}' => (Kind::Close, Some(1)),
            _ if lang == Lang::Simp => racket_token(rest, first),
            _ => c_token(rest, first, lang),
        };
        let start = text.len() - rest.len();
        let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
        rest = after;
        Some(Token { kind, text, start, closed: length.is_some() })
    })
}

/// The tokens without the comments.
pub fn code_tokens(text: &str, lang: Lang) -> impl Iterator<Item = Token<'_>> {
    tokens(text, lang).filter(|token| token.kind != Kind::Comment)
}

/// Each opening bracket with the one that closes it, in the order in which they close; then, outermost
/// first, those still open.
pub fn brackets(text: &str, lang: Lang) -> (Vec<(Token<'_>, Token<'_>)>, Vec<Token<'_>>) {
    let (mut pairs, mut open) = (Vec::new(), Vec::new());
    for token in tokens(text, lang) {
        match token.kind {
            Kind::Open => open.push(token),
            Kind::Close => pairs.extend(open.pop().map(|opener| (opener, token))),
            _ => {}
        }
    }
    (pairs, open)
}

fn length_until(text: &str, stop: impl Fn(char) -> bool) -> Option<usize> {
    Some(text.find(stop).unwrap_or(text.len()))
}

/// The length of the letters, digits and `_`s that start `text`, and of any `.`s among them if `with_dots`.
fn word_length(text: &str, with_dots: bool) -> usize {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || (with_dots && *byte == b'.');
    text.bytes().take_while(is_part).count()
}

/// Whether `text` starts with a symbol of two characters: one that ends in `=`, such as `<=`, or a doubled one.
fn starts_with_pair(text: &str) -> bool {
    match *text.as_bytes() {
        [first, b'=', ..] => b":=!<>+-*/%".contains(&first),
        [first, second, ..] => first == second && b"&|+-.<>:".contains(&first),
        _ => false,
    }
}

fn c_token(text: &str, first: char, lang: Lang) -> (Kind, Option<usize>) {
    match first {
        'a'..='z' | 'A'..='Z' | '_' => (Kind::Word, Some(word_length(text, false))),
        '0'..='9' => (Kind::Number, Some(word_length(text, lang != Lang::Xy))),
        '#' if lang == Lang::Cmm => (Kind::Comment, length_until(text, |c| c == '\n')),
        '/' if text.starts_with("//") => (Kind::Comment, length_until(text, |c| c == '\n')),
        '/' if text.starts_with("/*") => (Kind::Comment, text[2..].find("*/").map(|at| at + 4)),
        '"' => (
            Kind::String,
            length_until(&text[1..], |c| c == '"' || c == '\n')
                .map(|at| at + 1 + usize::from(text[at + 1..].starts_with('"'))),
        ),
        _ if starts_with_pair(text) => (Kind::Symbol, Some(2)),
        _ => (Kind::Symbol, Some(first.len_utf8())),
    }
}

fn racket_token(text: &str, first: char) -> (Kind, Option<usize>) {
    // The first test is only for speed: it spares most characters the others.
    let ends_atom =
        |c: char| !c.is_ascii_alphanumeric() && (is_space(c) || c.is_control() || "()[]{}\"'`,;|\\".contains(c));
    match first {
        ';' => (Kind::Comment, length_until(text, |c| c == '\n')),
        '#' if text.starts_with("#lang") || text.starts_with("#!") => {
            (Kind::Comment, length_until(text, |c| c == '\n'))
        }
        // A character, which may be a bracket or a quote.
        '#' if let Some(c) = text.strip_prefix("#\\").and_then(|rest| rest.chars().next()) => {
            (Kind::Symbol, Some(2 + c.len_utf8()))
        }
        '#' if text.starts_with("#|") => (Kind::Comment, nested_comment(text.as_bytes())),
        '#' if text.starts_with("#;") => (Kind::Symbol, Some(2)),
        '"' => {
            let mut escaped = false;
            let end = text.bytes().skip(1).position(|byte| {
                let ends = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                ends
            });
            (Kind::String, end.map(|at| at + 2))
        }
        _ if ends_atom(first) => (Kind::Symbol, Some(first.len_utf8())),
        _ => {
            let numeric = text.trim_start_matches(['-', '+']).starts_with(|c: char| c.is_ascii_digit());
            (if numeric { Kind::Number } else { Kind::Word }, length_until(text, ends_atom))
        }
    }
}

fn nested_comment(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match bytes.get(at..at + 2)? {
            b"#|" => (depth + 1, at + 2),
            b"|#" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str, lang: Lang) -> String {
        tokens(text, lang).map(|token| token.text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn only_some_symbols_come_in_pairs() {
        let pairs = ":= == != <= >= && || ++ -- += -= *= /= %= .. << >> ::";
        assert_eq!(split(pairs, Lang::Cmm), pairs);
        assert_eq!(split("x<-1;;**&=é=", Lang::Cmm), "x < - 1 ; ; * * & = é =");
    }

    #[test]
    fn a_dot_ends_a_number_only_in_xy() {
        assert_eq!(split("1..n_2é", Lang::Xy), "1 .. n_2 é");
        assert_eq!(split("1.5e3+a.b", Lang::Cmm), "1.5e3 + a . b");
    }
}
