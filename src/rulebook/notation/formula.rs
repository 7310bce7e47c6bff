//! What the grammar has read of a premise, a condition or a conclusion, as pieces for typesetting.

use super::written::spelling;
use super::{Pair, Syntax};
use crate::rulebook::form::Sort;
use crate::rulebook::shown::{Formula, Piece};

pub fn formula(pair: &Pair) -> Formula {
    let mut pieces = Vec::new();
    add(pair, false, &mut pieces);
    pieces
}

fn add(pair: &Pair, is_code: bool, pieces: &mut Formula) {
    let text = pair.as_str();
    let signs = |signs: &str| Piece::Signs(signs.into());
    let piece = match pair.as_rule() {
        Syntax::word | Syntax::any_operator => word(&spelling(text)),
        Syntax::r#type => return pieces.extend([word(&spelling(text)), Piece::Code(" ".into())]),
        Syntax::number => Piece::Code(text.into()),
        Syntax::jump => Piece::Code(format!("{text} ")),
        Syntax::verb => Piece::Words(format!("{text} ")),
        Syntax::remark => Piece::Words(text.into()),
        Syntax::signature => signs("σ"),
        Syntax::turnstile => signs("⊢"),
        Syntax::arrow => signs("⇓"),
        Syntax::close_angle => signs("⟩"),
        Syntax::and => signs("∧"),
        Syntax::or => signs("∨"),
        Syntax::comparison => signs(&text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠")),
        Syntax::prefix if text == "!" => signs("¬"),
        Syntax::prefix if text != "-" => Piece::Code("(double) ".into()),
        _ => return add_parts(pair, is_code || matches!(pair.as_rule(), Syntax::subject | Syntax::body), pieces),
    };
    pieces.push(piece);
}

/// The parts of `pair`, and the punctuation between them.
fn add_parts(pair: &Pair, is_code: bool, pieces: &mut Formula) {
    let (line, mut done) = (pair.get_input(), pair.as_span().start());
    let punctuation = |text: &str| match pair.as_rule() {
        _ if is_code => Piece::Code(text.into()),
        Syntax::pair => Piece::Signs(text.replace('<', "⟨").replace(' ', "")),
        // Only spaces tell a definition's type from its name.
        Syntax::definition if text.trim().is_empty() && !text.is_empty() => Piece::Code(" ".into()),
        _ => Piece::Signs(text.replace(' ', "")),
    };
    for part in pair.clone().into_inner() {
        pieces.push(punctuation(&line[done..part.as_span().start()]));
        add(&part, is_code, pieces);
        done = part.as_span().end();
    }
    pieces.push(punctuation(&line[done..pair.as_span().end()]));
    pieces.retain(|piece| !matches!(piece, Piece::Code(text) | Piece::Signs(text) if text.is_empty()));
}

fn word(word: &str) -> Piece {
    let letters = match (Sort::of(word), word.trim_end_matches(|c: char| !c.is_alphabetic())) {
        (Some(Sort::Environment), _) => "γ",
        (Some(Sort::Block), _) => "δ",
        (Some(_), letters) => letters,
        (None, "eps") => return Piece::Signs("ε".into()),
        (None, _) => return Piece::Code(word.into()),
    };
    let (primes, index) = (word.matches('\'').count(), word.chars().filter(char::is_ascii_digit).collect());
    Piece::Metavariable { letters: letters.into(), primes, index }
}
