//! The limit on the depth of a syntax tree.

use std::sync::Arc;

use super::Lang;
use super::tokens::{Kind, tokens};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::TREE_DEPTH;
use crate::memory::tree_depth;
use crate::source::{Source, Span};
use crate::text::thousands;

pub fn too_deep(source: &Arc<Source>, span: Span) -> Diagnostic {
    let why = if tree_depth() < TREE_DEPTH { ", which is all that there is memory for" } else { "" };
    let message = format!("this is nested deeper than the limit of {} levels{why}", thousands(tree_depth()));
    Diagnostic::new(ErrorKind::Syntax, message)
        .at(source, span)
        .help("brackets, blocks, `else if` and operator chains all add to the depth of the syntax tree")
}

/// Refuses deep brackets before the parser spends any stack on them.
pub fn check_bracket_depth(source: &Arc<Source>, lang: Lang) -> Result<(), Diagnostic> {
    let limit = tree_depth();
    if source.text.len() <= limit as usize {
        return Ok(());
    }
    let mut depth: u32 = 0;
    for token in tokens(&source.text, lang) {
        match token.kind {
            Kind::Open if depth == limit => return Err(too_deep(source, token.span())),
            Kind::Open => depth += 1,
            Kind::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
