//! The text behind a tree, for printing any node back as the user wrote it.

use std::collections::HashMap;
use std::sync::Arc;

use super::Lang;
use super::tokens::{Kind, tokens};
use crate::options::Variant;
use crate::source::{Source, Span};
use crate::text::{clip, escape};

pub struct Listing {
    pub source: Arc<Source>,
    pub lang: Lang,
    pub variant: Variant,
    /// How to write the nodes that a reader made up, such as the parts of xy's `for`.
    pub(super) spellings: HashMap<Span, Spelling>,
}

/// A text in which each `@` stands for the next of some pieces of the source.
pub(super) type Spelling = (&'static str, Vec<Span>);

impl Listing {
    /// The node at `span` on one line, without comments, cut at `columns`.
    pub fn phrase(&self, span: Span, columns: usize) -> String {
        // No character takes more than four bytes.
        let enough = columns.saturating_mul(4).saturating_add(4);
        let mut text = String::new();
        match self.spellings.get(&span) {
            None => self.squeeze(span, enough, &mut text),
            Some((template, pieces)) => {
                for (index, literal) in template.split('@').enumerate() {
                    text.push_str(literal);
                    if let Some(piece) = pieces.get(index) {
                        self.squeeze(*piece, enough, &mut text);
                    }
                }
            }
        }
        clip(&escape(&text), columns).into_owned()
    }

    /// Whether a reader made up the node at `span`.
    pub fn is_made_up(&self, span: Span) -> bool {
        self.spellings.contains_key(&span)
    }

    /// The names and keywords in the text.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        tokens(&self.source.text, self.lang).filter(|token| token.kind == Kind::Word).map(|token| token.text)
    }

    fn squeeze(&self, span: Span, enough: usize, text: &mut String) {
        let mut previous_end = None;
        for token in tokens(self.source.slice(span), self.lang).filter(|token| token.kind != Kind::Comment) {
            if text.len() > enough {
                return;
            }
            if previous_end.is_some_and(|end| end < token.start) {
                text.push(' ');
            }
            text.push_str(&token.text[..token.text.floor_char_boundary(enough)]);
            previous_end = Some(token.end());
        }
    }
}
