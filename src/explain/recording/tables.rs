//! The texts and places of a recording. Each is stored once, and referred to by its number.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::{Value, json};

use crate::source::Span;
use crate::syntax::tokens::{Kind, tokens};
use crate::syntax::{Lang, Listing};

#[derive(Default)]
pub struct Tables {
    numbers: HashMap<String, usize>,
    pub texts: Vec<String>,
    /// Roughly what the page holds so far.
    pub bytes: usize,
    listings: Vec<Rc<Listing>>,
    place_numbers: HashMap<(usize, Span), usize>,
    places: Vec<(usize, Span)>,
}

impl Tables {
    pub fn text(&mut self, text: &str) -> usize {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.bytes += text.len() + 3;
        self.numbers.insert(text.into(), self.texts.len());
        self.texts.push(text.into());
        self.texts.len() - 1
    }

    pub fn place(&mut self, listing: &Rc<Listing>, span: Span) -> usize {
        let source = self.listings.iter().position(|known| Rc::ptr_eq(known, listing)).unwrap_or_else(|| {
            self.listings.push(listing.clone());
            self.listings.len() - 1
        });
        *self.place_numbers.entry((source, span)).or_insert_with(|| {
            self.places.push((source, span));
            self.places.len() - 1
        })
    }

    pub fn sources(&self) -> Vec<Value> {
        let source = |listing: &Rc<Listing>| json!({ "name": listing.source.name, "text": listing.source.text, "kinds": kinds(&listing.source.text, listing.lang) });
        self.listings.iter().map(source).collect()
    }

    /// `[source, start, end]`, counted in UTF-16 units as JavaScript counts.
    pub fn places(&self) -> Vec<[usize; 3]> {
        let offsets: Vec<Vec<usize>> =
            self.listings.iter().map(|listing| utf16_offsets(&listing.source.text)).collect();
        let place = |&(source, span): &(usize, Span)| {
            [source, offsets[source][span.range().start], offsets[source][span.range().end]]
        };
        self.places.iter().map(place).collect()
    }
}

/// For each byte of `text`, and for its end, the number of UTF-16 units before it.
pub fn utf16_offsets(text: &str) -> Vec<usize> {
    let (mut offsets, mut units) = (Vec::new(), 0);
    for c in text.chars() {
        offsets.resize(offsets.len() + c.len_utf8(), units);
        units += c.len_utf16();
    }
    offsets.push(units);
    offsets
}

/// A letter for each UTF-16 unit of the text: `k`eyword, `n`umber, `s`tring, `c`omment, or a space.
pub fn kinds(text: &str, lang: Lang) -> String {
    let coloured = tokens(text, lang).filter_map(|token| {
        let letter = match token.kind {
            Kind::Word if lang.about().keywords.contains(&token.text) => "k",
            Kind::Number => "n",
            Kind::String => "s",
            Kind::Comment => "c",
            _ => return None,
        };
        Some((Span::new(token.start, token.end()), letter))
    });
    letters(text, coloured)
}

/// The same, for `coloured` parts of the text that come in order.
pub fn letters(text: &str, coloured: impl IntoIterator<Item = (Span, &'static str)>) -> String {
    let offsets = utf16_offsets(text);
    let mut kinds = String::new();
    for (span, letter) in coloured {
        kinds += &" ".repeat(offsets[span.range().start].saturating_sub(kinds.len()));
        kinds += &letter.repeat(offsets[span.range().end].saturating_sub(kinds.len()));
    }
    kinds
}
