//! Text to tree, by `grammar.pest` and a reader, and tree to text, by a printer. Each language has a folder here.

pub mod ast;
mod cmm;
mod copy;
mod curly;
mod depth;
mod detect;
mod gap;
mod lang;
pub mod language;
mod layout;
mod listing;
mod mistakes;
mod printer;
mod reader;
pub mod scanner;
mod simp;
pub mod term;
pub mod tokens;
pub mod walk;
mod xy;

use std::sync::Arc;

use pest::Parser;

pub use detect::{Dialect, language_of_file};
pub use lang::Lang;
pub use layout::laid_out;
pub use listing::Listing;
pub use mistakes::Refusal;
pub use reader::extra_refused;

use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::SOURCE_BYTES;
use crate::memory;
use crate::options::Variant;
use crate::source::Source;
use language::Argument;
use reader::{Pairs, Reader};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar.pest"]
    pub struct Grammar;
}

use grammar::{Grammar, Rule};

/// The bytes that the trees of a dense text take for each byte of it, and a length at which that cannot matter.
const MEMORY_A_BYTE: usize = 100;
const SHORT_TEXT: usize = 1 << 16;

/// What a text is meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Typed at the prompt: statements, definitions or one expression.
    Entry,
    /// A whole program.
    Program,
    /// A program that need not have a `main`.
    Library,
}

/// Reads `source`.
pub fn parse(source: &Arc<Source>, lang: Lang, form: Form, variant: Variant) -> Result<ast::Unit, Refusal> {
    parse_choice(source, lang, form, variant, None)
}

/// The same, with the word that picks one of several programs in it.
pub fn parse_choice(
    source: &Arc<Source>,
    lang: Lang,
    form: Form,
    variant: Variant,
    choice: Option<&str>,
) -> Result<ast::Unit, Refusal> {
    check_length(source)?;
    let mut reader = Reader::new(source, lang, form, variant);
    reader.choice = choice;
    Ok((lang.about().read)(&reader, pairs(source, lang, form)?)?)
}

/// A word for each of the programs in a file that has several, to give to [`parse_choice`].
pub fn choices(source: &Arc<Source>, lang: Lang) -> Vec<String> {
    let Argument::Choice(choices) = lang.about().argument else { return Vec::new() };
    let pairs = check_length(source).and_then(|()| pairs(source, lang, Form::Program));
    pairs.map_or(Vec::new(), |pairs| choices(source, pairs))
}

fn check_length(source: &Source) -> Result<(), Refusal> {
    if source.text.len() > SOURCE_BYTES {
        return Err(too_long(&source.name).into());
    }
    if source.text.len() > SHORT_TEXT && !memory::can_reserve(MEMORY_A_BYTE * source.text.len()) {
        let message = format!("{} is longer than the limit that the memory at hand sets", source.name);
        return Err(Diagnostic::new(ErrorKind::Syntax, message).into());
    }
    Ok(())
}

/// What the grammar makes of `source`, or what is missing from it.
fn pairs(source: &Arc<Source>, lang: Lang, form: Form) -> Result<Pairs<'_>, Refusal> {
    depth::check_bracket_depth(source, lang)?;
    let rule = if form == Form::Entry { lang.about().entry_rule } else { lang.about().file_rule };
    // The grammar matches every text, so the parser fails only by running out of stack.
    let pairs = Grammar::parse(rule, &source.text).map_err(|_| depth::too_deep(source, Default::default()))?;
    mistakes::check_complete(source, lang, form, &pairs)?;
    Ok(pairs)
}

pub fn too_long(name: &str) -> Diagnostic {
    let message = format!("{name} is longer than the limit of {} MiB", SOURCE_BYTES >> 20);
    Diagnostic::new(ErrorKind::Syntax, message)
}
