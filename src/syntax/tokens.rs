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

/// Given a text and its first character, which is no bracket: the kind of its first token, and its length if it ends.
pub(super) type Lexer = fn(&str, char) -> (Kind, Option<usize>);

pub fn tokens(text: &str, lang: Lang) -> impl Iterator<Item = Token<'_>> {
    tokens_by(text, lang.about().token)
}

pub(super) fn tokens_by(text: &str, lexer: Lexer) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        let first = rest.chars().next()?;
        let (kind, length) = match first {
            '(' | '[' | '{' => (Kind::Open, Some(1)),
            ')' | ']' | '}' => (Kind::Close, Some(1)),
            _ => lexer(rest, first),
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

pub(super) fn length_until(text: &str, stop: impl Fn(char) -> bool) -> Option<usize> {
    Some(text.find(stop).unwrap_or(text.len()))
}

/// Whether `text` has one of `words`, outside its comments and strings.
pub fn has_word(text: &str, lang: Lang, words: &[&str]) -> bool {
    code_tokens(text, lang).any(|token| words.contains(&token.text))
}
