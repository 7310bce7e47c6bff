//! C-- with metavariables in it, made into C-- that the language's own grammar can read. Most metavariables are names
//! already. Each of the others gets a stand-in: `int` for `t`, `+` for `op`, `s;` for `s`, and `!` for `(double)`.

use super::plain::Plain;
use super::reader::Reader;
use super::written::{Shape, Written, spelling};
use super::{Pair, Syntax};
use crate::rulebook::form::Sort;
use crate::rulebook::language;
use crate::source::Span;
use crate::syntax::scanner::{Last, Scanner};
use crate::value::Type;

pub struct StandIn {
    /// It is a block, whatever it stands for.
    pub code: Plain,
    /// Whether the `;` at its end was written.
    pub has_last_semicolon: bool,
    /// Each word that is not the language's, by where its stand-in starts.
    words: Vec<(usize, Written)>,
    /// The type of each typed operator, by where the operator ends.
    marks: Vec<(usize, Written)>,
}

/// A prime cannot be part of a name in the language.
fn as_name(word: &str) -> String {
    word.replace('\'', "_")
}

/// If a type between `before` and `after` is the mark of an operator, as in `/_t` and `++(int)`, the lengths of what
/// opens and closes that mark. After an operator between two operands, `(double)` is a conversion.
fn mark_between(before: &str, word: &str, after: &str) -> Option<(usize, usize)> {
    let is_type = Type::named(word).is_some() || Sort::of(word) == Some(Sort::Type);
    let (opening, closing) = [("_{", "}"), ("_", ""), ("(", ")")]
        .into_iter()
        .find(|(opening, closing)| before.ends_with(opening) && after.starts_with(closing))?;
    let operator = &before[..before.len() - opening.len()];
    let is_step = operator.ends_with("++") || operator.ends_with("--");
    let is_operator =
        operator.ends_with(['+', '-', '*', '/', '%', '<', '>', '=', '&', '|']) || operator.ends_with("op");
    let is_conversion = opening == "(" && word == "double" && !is_step;
    (is_type && is_operator && !is_conversion).then_some((opening.len(), closing.len()))
}

impl StandIn {
    /// For the code that is `pair` of this `line`.
    pub fn of(pair: &Pair, line: &Plain, reader: &Reader) -> StandIn {
        let mut stand_in =
            StandIn { code: Plain::after(line), has_last_semicolon: false, words: Vec::new(), marks: Vec::new() };
        let (mut done, end) = (pair.as_span().start(), pair.as_span().end());
        stand_in.code.push("{ ", line.span(done, done + 1));
        for word in pair.clone().into_inner().flatten().filter(|part| part.as_rule() == Syntax::word) {
            let (start, after) = (word.as_span().start(), word.as_span().end());
            let (before, rest) = (line.text[done..start].trim_end(), line.text[after..end].trim_start());
            let is_cast = word.as_str() == "double" && before.ends_with('(') && rest.starts_with(')');
            if let Some((opening, closing)) = mark_between(&line.text[..start], word.as_str(), &line.text[after..end]) {
                stand_in.copy(line, done, start - opening);
                stand_in.marks.push((stand_in.code.text.len() - 1, line.written(word)));
                done = after + closing;
            } else if is_cast {
                stand_in.copy(line, done, done + before.len() - 1);
                let span = line.span(done + before.len() - 1, end - rest.len() + 1);
                stand_in.add("(double)", "!", span);
                done = end - rest.len() + 1;
            } else {
                stand_in.copy(line, done, start);
                let (name, span) = (spelling(word.as_str()), line.span_of(&word));
                // A block is the list of its statements, in braces.
                let braces = if reader.blocks.contains(&name) { ["{ ", "}"] } else { ["", ""] };
                stand_in.code.push(braces[0], span);
                stand_in.word(&name, reader.sort_of_word(&name), rest, span);
                stand_in.code.push(braces[1], span);
                done = after;
            }
        }
        stand_in.copy(line, done, end);
        stand_in.has_last_semicolon = stand_in.code.text.trim_end().ends_with(';');
        stand_in.end_statement(line.span(end - 1, end));
        stand_in.code.push("}", line.span(end - 1, end));
        stand_in
    }

    fn copy(&mut self, line: &Plain, start: usize, end: usize) {
        for (offset, c) in line.text[start..end].char_indices() {
            let (at, origin) = (start + offset, line.span(start + offset, start + offset + c.len_utf8()));
            if c == '{' || c == '}' {
                self.end_statement(origin);
            }
            // `x := e` is taken for `x = e`.
            if !line.text[at..].starts_with(":=") {
                self.code.push(c.encode_utf8(&mut [0; 4]), origin);
            }
        }
    }

    /// `rest` is what follows the word.
    fn word(&mut self, word: &str, sort: Option<Sort>, rest: &str, span: Span) {
        let about = language().about();
        let is_conversion = word == "double" && rest.starts_with('(');
        let is_keyword = about.keywords.contains(&word) && !is_conversion;
        let is_statement = matches!(sort, Some(Sort::Statement | Sort::Statements));
        if is_statement || sort == Some(Sort::Type) || (is_keyword && word.parse::<bool>().is_err()) {
            self.end_statement(span);
        }
        if self.code.text.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            self.code.push(" ", span);
        }
        match sort {
            _ if is_keyword || about.builtins.contains(&word) => self.code.push(word, span),
            _ if is_conversion => self.add("(double)", "convert", span),
            Some(Sort::Type) => self.add(word, "int", span),
            Some(Sort::Operator) => self.add(word, "+ ", span),
            _ => self.add(word, &as_name(word), span),
        }
        if is_statement && !rest.starts_with(';') {
            self.end_statement(span);
        }
    }

    fn add(&mut self, word: &str, stand_in: &str, span: Span) {
        self.words.push((self.code.text.len(), Written { shape: Shape::Word(word.into()), span }));
        self.code.push(stand_in, span);
    }

    /// On paper a statement's `;` is often left out, as in `if (e) return e₁ else s`.
    fn end_statement(&mut self, origin: Span) {
        let scanner = Scanner::of(language(), &self.code.text);
        if scanner.round == 0 && matches!(scanner.last, Last::Operand | Last::Bracket) {
            self.code.push(";", origin);
        }
    }

    /// The words whose stand-ins start within `span`.
    pub fn words_in(&self, span: Span) -> impl Iterator<Item = &Written> {
        self.words.iter().filter(move |(start, _)| span.range().contains(start)).map(|(_, word)| word)
    }

    /// The type of an operator that ends within `span`, if it is marked with one.
    pub fn mark_in(&self, span: Span) -> Option<&Written> {
        self.marks.iter().find(|(end, _)| span.range().contains(end)).map(|(_, mark)| mark)
    }

    /// The word whose stand-in is at the start of `span`, but for any brackets.
    pub fn word_opening(&self, span: Span) -> Option<&Written> {
        let start = span.range().end - self.code.text[span.range()].trim_start_matches(['(', ' ']).len();
        self.words_in(Span::new(start, start + 1)).next()
    }

    /// The word within `span` that the language has read as this `name`.
    pub fn word_named(&self, name: &str, span: Span) -> Option<&Written> {
        self.words_in(span).find(|written| written.word().is_some_and(|word| as_name(word) == name))
    }
}
