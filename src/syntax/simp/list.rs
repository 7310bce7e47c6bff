//! A form: a list that starts with a word.

use super::data::items;
use super::slips;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Rule;
use crate::syntax::reader::{Pair, Read, Reader, span_of};

pub struct List<'i> {
    pub head: &'i str,
    pub head_span: Span,
    pub rest: Vec<Pair<'i>>,
    pub span: Span,
}

impl<'i> List<'i> {
    pub fn of(pair: &Pair<'i>) -> Option<List<'i>> {
        let mut items = items(pair)?;
        let head = items.next().filter(|head| head.as_rule() == Rule::simp_atom)?;
        Some(List { head: head.as_str(), head_span: span_of(&head), rest: items.collect(), span: span_of(pair) })
    }

    /// The parts after the head, if there are as many as in `shape`.
    pub fn exactly<const N: usize>(&self, r: &Reader, shape: &str) -> Read<&[Pair<'i>; N]> {
        self.rest.as_slice().try_into().map_err(|_| self.misshapen(r, shape))
    }

    pub fn misshapen(&self, r: &Reader, shape: &str) -> Diagnostic {
        let message = format!("`{0}` is written `({0}{shape})`", self.head);
        r.error(self.span, message).maybe_help(slips::shape(self.head, self.rest.len()))
    }
}
