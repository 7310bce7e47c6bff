//! The slips that beginners make among braces, and habits from Java, C and Python.

use crate::diagnostic::Diagnostic;
use crate::syntax::Rule;
use crate::syntax::gap::Gap;
use crate::syntax::tokens::{Kind, Token};
use crate::text::{closest, quote};

/// Whether the statement is one word, with another word or a block straight after it. Then the first is no name.
pub fn word_follows(m: &Gap, found: Token) -> bool {
    m.before.len() == 1 && (found.kind == Kind::Word || found.text == "{")
}

pub fn habit(m: &Gap, found: Token) -> Option<Diagnostic> {
    let first = m.first()?;
    let previous = m.previous.map_or("", |token| token.text);
    Some(match (first.text, found.text) {
        ("do", _) if word_follows(m, found) => {
            m.has_no(first.span(), "`do` loop", "put the test first: `while (condition) { … }`")
        }
        ("elif" | "elsif" | "elseif", _) if word_follows(m, found) || found.text == "(" || previous == ")" => {
            m.has_no(first.span(), "`elif`", "write `else if (condition)`")
        }
        (_, "*") if previous == "*" => m.has_no(found.span(), "operator `**`", "for a power, multiply in a loop"),
        _ => return None,
    })
}

/// A statement that starts with a stray `else`, or with something close to a keyword.
pub fn wrong_start(m: &Gap, found: Token) -> Option<Diagnostic> {
    if found.text == "else" && m.before.is_empty() {
        let help = "a branch of several statements needs `{ }`, and no `;` follows the `}`. \
                    At the keyboard, put `else` on the line of its `if`";
        return Some(m.error(found.span(), "this `else` has no `if`").help(help));
    }
    let first = m.before.first().filter(|first| first.kind == Kind::Word && first.text.len() > 2)?;
    let keywords = m.lang.about().keywords;
    // `foo(1)` without its `;` is no misspelt `for`: more must follow on the line, as it would after a keyword.
    let goes_on = found.kind != Kind::Symbol && found.kind != Kind::Close && m.is_on_same_line(&found);
    let is_header = m.before.len() == 1 || (m.before[1].text == "(" && m.rule == Rule::missing_semicolon);
    if keywords.contains(&first.text) || !goes_on || !is_header {
        return None;
    }
    let meant = closest(first.text, keywords.iter().copied())?;
    Some(
        m.error(first.span(), format!("{} does not start a statement", quote(first.text)))
            .help(format!("did you mean `{meant}`?")),
    )
}

/// Advice for a statement that starts with `first` and went wrong at `found`. The language's `own` is not the most urgent.
pub fn advice(m: &Gap, own: fn(&Gap, &str, &str) -> Option<&'static str>) -> Option<&'static str> {
    let found = m.found.map_or("", |token| token.text);
    let first = m.before.first().map_or("", |token| token.text);
    Some(match (m.rule, first, found) {
        (_, _, "&" | "|" | "and" | "or") => "and is `&&`; or is `||`",
        (_, _, "^") => "there is no operator for powers; multiply in a loop",
        (_, _, "[") => "there are no arrays",
        (_, _, "?") => "there is no `?:`; use `if` and `else`",
        (Rule::missing_open, "if" | "while", _) => "the condition goes in brackets: `(x > 0)`",
        _ if let Some(advice) = own(m, first, found) => advice,
        (Rule::missing_name, ..) if m.lang.about().keywords.contains(&found) => "a keyword cannot be a name",
        _ => return None,
    })
}
