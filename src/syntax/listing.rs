//! The text behind a tree, for printing any node back as the user wrote it.

use std::collections::HashMap;
use std::sync::Arc;

use super::term::Term;
use super::tokens::{Kind, code_tokens, tokens};
use super::{Lang, printer};
use crate::options::Variant;
use crate::source::{Source, Span};
use crate::text::{clip, escape};

pub struct Listing {
    pub source: Arc<Source>,
    pub lang: Lang,
    pub variant: Variant,
    /// How to write the nodes that a reader made up, such as the parts of xy's `for`.
    pub(super) spellings: HashMap<Span, Term>,
}

impl Listing {
    /// For printing terms that quote nothing.
    pub fn blank(lang: Lang) -> Listing {
        Listing { source: Source::new("", ""), lang, variant: Variant::default(), spellings: HashMap::new() }
    }

    /// The name at `span`, without the brackets that may stand around it.
    pub fn name(&self, span: Span) -> &str {
        let written = self.source.slice(span);
        if !written.starts_with('(') {
            return written;
        }
        code_tokens(written, self.lang).find(|token| token.text != "(").map_or(written, |token| token.text)
    }

    /// The node at `span` on one line, without comments, cut at `columns`.
    pub fn phrase(&self, span: Span, columns: usize) -> String {
        // No character takes more than four bytes.
        let enough = columns.saturating_mul(4).saturating_add(4);
        let (text, _) = printer::line(self.spellings.get(&span).unwrap_or(&Term::Quote(span)), self, enough);
        clip(&escape(&text), columns).into_owned()
    }

    /// `term` on one line in this text's language, and where its marked part is.
    pub fn print(&self, term: &Term) -> (String, std::ops::Range<usize>) {
        printer::line(term, self, usize::MAX)
    }

    /// Whether a reader made up the node at `span`.
    pub fn is_made_up(&self, span: Span) -> bool {
        self.spellings.contains_key(&span)
    }

    /// The names and keywords in the text.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        tokens(&self.source.text, self.lang).filter(|token| token.kind == Kind::Word).map(|token| token.text)
    }
}
