//! What the grammar has read of a premise, a condition or a conclusion, as pieces for typesetting.

use super::written::spelling;
use super::{Pair, Syntax};
use crate::rulebook::form::Sort;
use crate::rulebook::shown::{Formula, Piece};

pub fn formula(pair: &Pair) -> Formula {
    let mut pieces = Vec::new();
    add(pair, false, pair.as_rule() != Syntax::evaluation && pair.as_str().contains(['G', ':', '|']), &mut pieces);
    // A `d` that is a literal in the subject is one in the outcome too.
    let has_literal = pieces.iter().any(|piece| matches!(piece, Piece::Metavariable { letters, .. } if letters == "d"));
    for piece in pieces.iter_mut().filter(|_| has_literal) {
        if let Piece::Metavariable { letters, .. } = piece {
            *letters = letters.replace('δ', "d");
        }
    }
    pieces
}

fn add(pair: &Pair, is_code: bool, is_typing: bool, pieces: &mut Formula) {
    let text = pair.as_str();
    let signs = |signs: &str| Piece::Signs(signs.into());
    let piece = match pair.as_rule() {
        Syntax::word if is_code && pair.get_input()[..pair.as_span().start()].ends_with('_') => {
            Piece::Below(vec![word(&spelling(text), is_code)])
        }
        Syntax::word | Syntax::any_operator => word(&spelling(text), is_code),
        Syntax::r#type => return pieces.extend([word(&spelling(text), is_code), Piece::Code(" ".into())]),
        Syntax::number => Piece::Code(text.into()),
        Syntax::jump => Piece::Code(format!("{text} ")),
        Syntax::verb => Piece::Words(format!("{text} ")),
        Syntax::remark => Piece::Words(text.into()),
        Syntax::signature => signs("σ"),
        Syntax::turnstile => signs("⊢"),
        Syntax::arrow => signs(if is_typing { "⇒" } else { "⇓" }),
        Syntax::result => Piece::Below(vec![word(&spelling(text), is_code)]),
        Syntax::signature_of_types
            if pair.get_input()[..pair.as_span().start()].trim_end_matches(['_', '^', '{']).ends_with("|-") =>
        {
            Piece::Below(vec![signs("Σ")])
        }
        Syntax::signature_of_types => signs("Σ"),
        Syntax::element => signs(if text == "in" { "∈" } else { "∉" }),
        Syntax::maps_to => signs("→"),
        Syntax::dots => signs("…"),
        Syntax::symbol | Syntax::number_set => Piece::Code(text.into()),
        Syntax::close_angle => signs("⟩"),
        Syntax::and => signs("∧"),
        Syntax::or => signs("∨"),
        Syntax::comparison => signs(&text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠")),
        Syntax::prefix if text == "!" => signs("¬"),
        Syntax::prefix if text != "-" => Piece::Code("(double) ".into()),
        _ => {
            return add_parts(
                pair,
                is_code || matches!(pair.as_rule(), Syntax::subject | Syntax::brief | Syntax::body),
                is_typing,
                pieces,
            );
        }
    };
    pieces.push(piece);
}

/// The parts of `pair`, and the punctuation between them.
fn add_parts(pair: &Pair, is_code: bool, is_typing: bool, pieces: &mut Formula) {
    let (line, mut done) = (pair.get_input(), pair.as_span().start());
    let punctuation = |text: &str| match pair.as_rule() {
        _ if is_code => Piece::Code(text.trim_end_matches('_').into()),
        // These only bring in what is set below the turnstile.
        Syntax::typing => Piece::Signs(text.replace([' ', '_', '^', '{', '}'], "")),
        Syntax::pair => Piece::Signs(text.replace('<', "⟨").replace(' ', "")),
        // Only spaces tell a definition's type from its name.
        Syntax::definition if text.trim().is_empty() && !text.is_empty() => Piece::Code(" ".into()),
        _ => Piece::Signs(text.replace(' ', "")),
    };
    for part in pair.clone().into_inner() {
        pieces.push(punctuation(&line[done..part.as_span().start()]));
        add(&part, is_code, is_typing, pieces);
        done = part.as_span().end();
    }
    pieces.push(punctuation(&line[done..pair.as_span().end()]));
    pieces.retain(|piece| !matches!(piece, Piece::Code(text) | Piece::Signs(text) if text.is_empty()));
}

fn word(word: &str, is_code: bool) -> Piece {
    // The index of the last item of a row has a letter.
    let (stem, last) = match word.strip_suffix("n-1") {
        Some(stem) => (stem, "n-1"),
        None => word.strip_suffix('n').filter(|stem| Sort::of(stem).is_some()).map_or((word, ""), |stem| (stem, "n")),
    };
    let letters = match (Sort::of(stem), stem.trim_end_matches(|c: char| !c.is_alphabetic())) {
        (_, "g") => "γ",
        (_, "G") => "Γ",
        (_, "d") if !is_code => "δ",
        (_, "D") => "Δ",
        (Some(_), letters) => letters,
        (None, "eps") => return Piece::Signs("ε".into()),
        (None, _) => return Piece::Code(word.into()),
    };
    let index = stem.chars().filter(char::is_ascii_digit).collect::<String>() + last;
    Piece::Metavariable { letters: letters.into(), primes: word.matches('\'').count(), index }
}
