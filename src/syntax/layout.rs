//! Breaks a made-up program into lines.

use super::term::Term;
use super::tokens::tokens;
use super::{Form, Lang, Listing, parse, printer};
use crate::options::{Edition, Variant};
use crate::source::Source;

const COLUMNS: usize = 74;

impl Listing {
    /// A whole `program` in this text's language, as a person would lay it out.
    pub fn page(&self, program: &Term) -> String {
        printer::page(program, self, COLUMNS).trim().to_owned() + "\n"
    }
}

/// `text` with other white space. It stays as it is if it has what a tree does not keep, such as a comment or a mistake.
pub fn laid_out(text: &str, lang: Lang) -> String {
    let read = |edition| parse(&Source::new("", text), lang, Form::Library, Variant { edition, ..Variant::default() });
    let unit = read(Edition::Current).or_else(|_| read(Edition::Of2018));
    let page = unit.ok().map(|unit| unit.listing.page(&unit.term(None)));
    let has_same_tokens = |page: &String| tokens(page, lang).map(|t| t.text).eq(tokens(text, lang).map(|t| t.text));
    page.filter(has_same_tokens).unwrap_or_else(|| text.trim().to_owned() + "\n")
}
