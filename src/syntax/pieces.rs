//! Where a long text can be cut between statements. The parser's notes on a text take forty times the room of the text,
//! so it is given small pieces, and several at once. The cuts are only guesses: if anything is then amiss, the text
//! is read again as a whole.

use std::ops::Range;

use super::Lang;
use super::tokens::{Kind, code_tokens, punctuation};
use crate::memory::tree_depth;

/// The bytes in a piece. Tests cut wherever they can.
const PIECE: usize = if cfg!(test) { 20 } else { 1 << 14 };

/// Statements that follow one another, as the places between their pieces, from the start of the first.
#[derive(Clone)]
pub struct Stretch(Vec<usize>);

impl Stretch {
    pub fn range(&self) -> Range<usize> {
        self.0[0]..self.0[self.0.len() - 1]
    }

    pub fn pieces(&self) -> Vec<Range<usize>> {
        self.0.windows(2).map(|ends| ends[0]..ends[1]).collect()
    }
}

/// The top level, or an open bracket.
#[derive(Default)]
struct Level {
    holds_statements: bool,
    statements: usize,
    cuts: Vec<usize>,
    /// How many stretches had been found when it opened.
    found_before: usize,
}

impl Level {
    fn end_statement(&mut self, at: usize, text: &str, lang: Lang) {
        self.statements += 1;
        // The first item of a SIMP list may be no statement.
        let is_due =
            self.holds_statements && self.statements > 1 && self.cuts.last().is_none_or(|last| at - last >= PIECE);
        if is_due && code_tokens(&text[at..], lang).next().is_none_or(|next| next.text != "else") {
            self.cuts.push(at);
        }
    }

    fn end_stretch(&mut self, found: &mut Vec<Stretch>) {
        let cuts = std::mem::take(&mut self.cuts);
        if cuts.len() > 1 {
            found.push(Stretch(cuts));
        }
    }
}

/// The stretches that are worth cutting out of `text`, in order. Each starts where a statement ends.
pub fn stretches(text: &str, lang: Lang) -> Vec<Stretch> {
    let may_be_racket = lang == Lang::Simp && (text.contains(['\'', '`']) || text.contains("quote"));
    if may_be_racket {
        return Vec::new();
    }
    let (mut found, mut outer) = (Vec::new(), Vec::new());
    let mut level = Level { holds_statements: true, ..Level::default() };
    for token in punctuation(text, lang) {
        if token.kind == Kind::Open {
            let holds_statements = lang == Lang::Simp || token.text == "{";
            let inner = Level { holds_statements, found_before: found.len(), ..Level::default() };
            outer.push(std::mem::replace(&mut level, inner));
            if outer.len() > tree_depth() as usize {
                return Vec::new();
            }
        } else if token.kind == Kind::Close {
            level.end_stretch(&mut found);
            let has_stretches = found.len() > level.found_before;
            level = outer.pop().unwrap_or_default();
            // One stretch cannot hold another.
            if has_stretches {
                level.end_stretch(&mut found);
            }
        }
        let is_end = if lang == Lang::Simp { token.kind == Kind::Close } else { matches!(token.text, ";" | "}") };
        if is_end {
            level.end_statement(token.end(), text, lang);
        }
    }
    level.end_stretch(&mut found);
    found.sort_by_key(|stretch| stretch.range().start);
    found
}

/// A text without some parts of it, and the way back from a place in the one to the place in the other.
#[derive(Default)]
pub struct Omissions {
    /// The bytes left out at the very start.
    start: usize,
    /// Where each of the others was in the shorter text, and the bytes left out up to its end.
    places: Vec<(usize, usize)>,
}

impl Omissions {
    pub fn of_all_before(start: usize) -> Omissions {
        Omissions { start, places: Vec::new() }
    }

    pub fn of(text: &str, stretches: &[Stretch]) -> (String, Omissions) {
        let (mut rest, mut places, mut done) = (String::new(), Vec::new(), 0);
        for Range { start, end } in stretches.iter().map(Stretch::range) {
            rest += &text[done..start];
            places.push((rest.len(), end - rest.len()));
            done = end;
        }
        (rest + &text[done..], Omissions { start: 0, places })
    }

    /// Where the byte `at` this place of the shorter text is in the whole.
    #[inline]
    pub fn in_whole(&self, at: usize) -> usize {
        let before = self.places.partition_point(|&(place, _)| place <= at);
        at + self.places[..before].last().map_or(self.start, |&(_, left_out)| left_out)
    }
}
