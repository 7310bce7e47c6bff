//! Where the grammar found something missing, and what stands around that place.

use std::sync::Arc;

use super::scanner::{Last, Scanner};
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
        let mut scanner = Scanner::of(lang, "");
        for token in code_tokens(&source.text[..at], lang) {
            before.push(token);
            previous = Some(token);
            scanner.follow(&token);
            if matches!(scanner.last, Last::End | Last::OpenBrace) {
                before.clear();
            }
        }
        let found = tokens(&source.text[at..], lang).next().map(|token| Token { start: at, ..token });
        Gap { source, lang, rule, at, before, previous, found }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).at(self.source, span)
    }

    /// The error for something that only other languages have.
    pub fn has_no(&self, span: Span, what: &str, help: &str) -> Diagnostic {
        self.error(span, format!("{} has no {what}", self.lang.about().title)).help(help)
    }

    /// The first token of the statement, which may be the one that went wrong.
    pub fn first(&self) -> Option<Token<'s>> {
        self.before.first().copied().or(self.found)
    }

    /// Whether `found` is on the line of the token before it.
    pub fn is_on_same_line(&self, found: &Token) -> bool {
        self.previous.is_none_or(|previous| !self.source.text[previous.end()..found.start].contains('\n'))
    }
}
