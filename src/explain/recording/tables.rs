//! The texts and places of a recording. Each is stored once, and referred to by its number.

use std::collections::HashMap;
use std::rc::Rc;

use super::data::{Data, Edits, Place, PlaceNumber, Places, Source, TextNumber};
use crate::source::Span;
use crate::syntax::tokens::{Kind, tokens};
use crate::syntax::{Lang, Listing};

#[derive(Default)]
pub struct Tables {
    numbers: HashMap<String, usize>,
    texts: Vec<String>,
    pub edits: Edits,
    /// Roughly what the page holds so far.
    pub bytes: usize,
    listings: Vec<Rc<Listing>>,
    place_numbers: HashMap<(usize, Span), usize>,
    places: Vec<(usize, Span)>,
}

impl Tables {
    pub fn text(&mut self, text: &str) -> TextNumber {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.bytes += text.len() + 3;
        self.numbers.insert(text.into(), self.texts.len());
        self.texts.push(text.into());
        self.texts.len() - 1
    }

    pub fn place(&mut self, listing: &Rc<Listing>, span: Span) -> PlaceNumber {
        let source = self.listings.iter().position(|known| Rc::ptr_eq(known, listing)).unwrap_or_else(|| {
            self.listings.push(listing.clone());
            self.listings.len() - 1
        });
        *self.place_numbers.entry((source, span)).or_insert_with(|| {
            self.places.push((source, span));
            self.places.len() - 1
        })
    }

    /// The data with these tables in it, and nothing else yet.
    pub fn into_data(self) -> Data {
        let (mut sources, mut offsets) = (Vec::new(), Vec::new());
        for listing in &self.listings {
            let (name, text) = (listing.source.name.to_string(), listing.source.text.to_string());
            offsets.push(utf16_offsets(&text));
            sources.push(Source { name, kinds: kinds(&text, listing.lang), text });
        }
        let mut places = Places::default();
        for (source, span) in self.places {
            let (start, end) = (offsets[source][span.range().start], offsets[source][span.range().end]);
            places.push(Place { source, start, end });
        }
        Data { sources, places, texts: self.texts, edits: self.edits, ..Data::default() }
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
