//! What xy and C-- have in common: C's tokens, operators, blocks, `if` and `while`.

pub mod print;
pub mod slips;

use super::tokens::{Kind, Token, length_until, tokens_by};

pub fn token(text: &str, first: char) -> (Kind, Option<usize>) {
    match first {
        'a'..='z' | 'A'..='Z' | '_' => (Kind::Word, length_until(text, |c| !is_in_word(c))),
        '0'..='9' => (Kind::Number, length_until(text, |c| !is_in_word(c))),
        '/' if text.starts_with("//") => (Kind::Comment, length_until(text, |c| c == '\n')),
        '/' if text.starts_with("/*") => (Kind::Comment, text[2..].find("*/").map(|at| at + 4)),
        '"' => (
            Kind::String,
            length_until(&text[1..], |c| c == '"' || c == '\n')
                .map(|at| at + 1 + usize::from(text[at + 1..].starts_with('"'))),
        ),
        _ if starts_with_pair(text) => (Kind::Symbol, Some(2)),
        _ => (Kind::Symbol, Some(first.len_utf8())),
    }
}

/// C also has numbers with a `.`, and lines for its preprocessor.
pub fn c_token(text: &str, first: char) -> (Kind, Option<usize>) {
    match first {
        '0'..='9' => (Kind::Number, length_until(text, |c| !is_in_word(c) && c != '.')),
        '#' => (Kind::Comment, length_until(text, |c| c == '\n')),
        _ => token(text, first),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Whether `text` starts with a symbol of two characters: one that ends in `=`, such as `<=`, or a doubled one.
fn starts_with_pair(text: &str) -> bool {
    match *text.as_bytes() {
        [first, b'=', ..] => b":=!<>+-*/%".contains(&first),
        [first, second, ..] => first == second && b"&|+-.<>:".contains(&first),
        _ => false,
    }
}

/// Where the first token is that, with the one before it, `is_mark`. The language is not known yet, so the tokens are C's.
pub fn first_mark(text: &str, is_mark: fn(&str, &Token) -> bool) -> Option<usize> {
    let mut previous = "";
    for token in tokens_by(text, c_token).filter(|token| token.kind != Kind::Comment) {
        if is_mark(previous, &token) {
            return Some(token.start);
        }
        previous = token.text;
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::syntax::Lang;
    use crate::syntax::tokens::tokens;

    fn split(text: &str, lang: Lang) -> String {
        tokens(text, lang).map(|token| token.text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn only_some_symbols_come_in_pairs() {
        let pairs = ":= == != <= >= && || ++ -- += -= *= /= %= .. << >> ::";
        assert_eq!(split(pairs, Lang::Cmm), pairs);
        assert_eq!(split("x<-1;;**&=é=", Lang::Cmm), "x < - 1 ; ; * * & = é =");
    }

    #[test]
    fn a_dot_ends_a_number_only_in_xy() {
        assert_eq!(split("1..n_2é", Lang::Xy), "1 .. n_2 é");
        assert_eq!(split("1.5e3+a.b", Lang::Cmm), "1.5e3 + a . b");
    }
}
