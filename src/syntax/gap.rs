//! Where the grammar found something missing, and what stands around that place.

use std::sync::Arc;

use super::tokens::{Token, code_tokens, tokens};
use super::{Lang, Rule};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::{Source, Span};

pub struct Gap<'s> {
    pub source: &'s Arc<Source>,
    pub lang: Lang,
    pub rule: Rule,
    pub at: usize,
    /// The tokens of the statement so far.
    pub before: Vec<Token<'s>>,
    pub previous: Option<Token<'s>>,
    /// What stood there instead; nothing at the end of the text.
    pub found: Option<Token<'s>>,
}

impl<'s> Gap<'s> {
    pub fn new(source: &'s Arc<Source>, lang: Lang, rule: Rule, at: usize) -> Gap<'s> {
        let (mut before, mut previous) = (Vec::new(), None);
        for token in code_tokens(&source.text[..at], lang) {
            before.push(token);
            previous = Some(token);
            if [";", "{", "}"].contains(&token.text) {
                before.clear();
            }
        }
        let found = tokens(&source.text[at..], lang).next().map(|token| Token { start: at, ..token });
        Gap { source, lang, rule, at, before, previous, found }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).at(self.source, span)
    }

    /// Whether `found` is on the line of the token before it.
    pub fn is_on_same_line(&self, found: &Token) -> bool {
        self.previous.is_none_or(|previous| !self.source.text[previous.end()..found.start].contains('\n'))
    }
}
