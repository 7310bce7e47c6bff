//! Racket's tokens, and the first few by which a text shows that it is SIMP.

use super::KEYWORDS;
use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, Token, code_tokens, length_until};
use crate::text::is_space;

pub fn token(text: &str, first: char) -> (Kind, Option<usize>) {
    // The first test is only for speed: it spares most characters the others.
    let ends_atom =
        |c: char| !c.is_ascii_alphanumeric() && (is_space(c) || c.is_control() || "()[]{}\"'`,;|\\".contains(c));
    match first {
        ';' => (Kind::Comment, length_until(text, |c| c == '\n')),
        '#' if text.starts_with("#lang") || text.starts_with("#!") => {
            (Kind::Comment, length_until(text, |c| c == '\n'))
        }
        // A character, which may be a bracket or a quote.
        '#' if let Some(c) = text.strip_prefix("#\\").and_then(|rest| rest.chars().next()) => {
            (Kind::Symbol, Some(2 + c.len_utf8()))
        }
        '#' if text.starts_with("#|") => (Kind::Comment, nested_comment(text.as_bytes())),
        '#' if text.starts_with("#;") => (Kind::Symbol, Some(2)),
        '"' => {
            let mut escaped = false;
            let end = text.bytes().skip(1).position(|byte| {
                let ends = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                ends
            });
            (Kind::String, end.map(|at| at + 2))
        }
        _ if ends_atom(first) => (Kind::Symbol, Some(first.len_utf8())),
        _ => {
            let numeric = text.trim_start_matches(['-', '+']).starts_with(|c: char| c.is_ascii_digit());
            (if numeric { Kind::Number } else { Kind::Word }, length_until(text, ends_atom))
        }
    }
}

fn nested_comment(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        (depth, at) = match bytes.get(at..at + 2)? {
            b"#|" => (depth + 1, at + 2),
            b"|#" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

pub fn starts_as_simp(text: &str) -> bool {
    let start: Vec<Token> = code_tokens(text, Lang::Simp).take(6).collect();
    let opened = start.iter().take_while(|token| ["'", "`", "(", "["].contains(&token.text)).count();
    let is_name = |token: &Token| {
        token.text.starts_with(|c: char| c.is_alphabetic())
            && !token.text.contains(['+', '*', '/', '=', '<', '>', '%', '&'])
    };
    let is_infix = |token: &Token| token.text.chars().all(|c| "+-*/%<>=!&|".contains(c));
    match &start[opened..] {
        _ if text.trim_start().starts_with("#lang ") => true,
        [first, ..] if ["#;", "#t", "#f", "#reader"].contains(&first.text) => true,
        [brace, head, list, ..] if brace.text == "{" && ["vars", "seq"].contains(&head.text) => {
            ["[", "{"].contains(&list.text)
        }
        [] => ["'", ";", "#|"].iter().any(|mark| text.trim_start().starts_with(mark)),
        _ if opened == 0 => false,
        [_, second, ..] if is_infix(second) => false,
        [head, ..] if ["true", "false"].contains(&head.text) => false,
        [head, ..]
            if KEYWORDS.contains(&head.text)
                || head.text == "if"
                || (head.text == "var" && start.len() > opened + 2)
                || is_infix(head) =>
        {
            true
        }
        // `(f 1)` and `(f x)` are calls in no other language.
        [head, second, ..] => {
            is_name(head) && (is_name(second) || second.text.starts_with(|c: char| c.is_ascii_digit()))
        }
        _ => false,
    }
}
