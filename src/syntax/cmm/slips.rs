//! The slips that beginners make in C--, each with what to write instead.

use super::TYPES;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Rule;
use crate::syntax::curly::slips::{self, habit, word_follows, wrong_start};
use crate::syntax::gap::Gap;
use crate::syntax::tokens::{Kind, Token};

const THE_TYPES: &str = "the types are `int`, `double`, `bool` and `void`";
const THE_BUILTINS: &str = "use `printInt(x)`, `printDouble(x)`, `readInt()` or `readDouble()`";
const PRINTING: &str = "C-- prints with `printInt(x)` and `printDouble(x)`";

pub fn recognise(m: &Gap) -> Option<Diagnostic> {
    let (first, found) = (m.first()?, m.found?);
    let has_streams = m.before.iter().chain([&found]).any(|token| ["cout", "cin", "std"].contains(&token.text));
    Some(match (first.text, found.text) {
        ("boolean", _) if word_follows(m, found) => m.has_no(first.span(), "type `boolean`", "C-- spells it `bool`"),
        (_, "boolean") if m.rule == Rule::missing_type => {
            m.has_no(found.span(), "type `boolean`", "C-- spells it `bool`")
        }
        ("System", ".") => m.has_no(first.span(), "`System.out`", PRINTING),
        ("def", _) if word_follows(m, found) => {
            m.has_no(first.span(), "`def`", "a function starts with its type: `int twice(int a) { … }`")
        }
        _ if let Some(error) = habit(m, found) => error,
        _ if is_cast(m, found) => {
            let help = "an `int` becomes a `double` where one is needed, as in `1.0 * n`; nothing goes back";
            m.has_no(found.span(), "casts", help)
        }
        (_, ":=") => m.error(found.span(), "`:=` is not C--").help("C-- assigns with `=`; `:=` belongs to xy"),
        _ if has_streams => m.has_no(first.span(), "`cout`, `cin` or `std`", THE_BUILTINS),
        _ if let Some(span) = string_type(m) => m.has_no(span, "type `string`", THE_TYPES),
        _ if found.kind == Kind::String => {
            m.has_no(found.span(), "strings", &format!("there is no `printf` or `scanf` either: {THE_BUILTINS}"))
        }
        _ => return wrong_start(m, found),
    })
}

/// `(double) n` or `double(n)`.
fn is_cast(m: &Gap, found: Token) -> bool {
    if TYPES.contains(&found.text) {
        return m.rule == Rule::missing_operand && m.source.text[found.end()..].trim_start().starts_with([')', '(']);
    }
    m.rule == Rule::missing_name && found.text == "(" && m.previous.is_some_and(|token| TYPES.contains(&token.text))
}

/// Where `string` is used as a type. It is no keyword, so it can also be a name.
fn string_type(m: &Gap) -> Option<Span> {
    let found = m.found?;
    match m.before.last() {
        _ if m.rule == Rule::missing_type && found.text == "string" => Some(found.span()),
        Some(last) if last.text == "string" && found.kind == Kind::Word => Some(last.span()),
        _ => None,
    }
}

pub fn advice(m: &Gap) -> Option<&'static str> {
    slips::advice(m, own_advice)
}

fn own_advice(m: &Gap, first: &str, found: &str) -> Option<&'static str> {
    Some(match (m.rule, first, found) {
        (_, "using", _) => "C-- has no namespaces; remove this line",
        (_, "float" | "long" | "short" | "char" | "unsigned" | "const" | "auto" | "var" | "let", _)
        | (Rule::missing_type, ..) => THE_TYPES,
        (_, "switch", _) => "C-- has `if`, `while` and `for`",
        (Rule::missing_semicolon, _, "{") => "a function's definition starts with its type: `int main() { … }`",
        _ if m.before.last().is_some_and(|last| ["++", "--"].contains(&last.text)) => {
            "`++` and `--` go only beside a variable's name"
        }
        (Rule::missing_close, _, _) => "arguments and parameters are separated by `,`",
        _ if found.starts_with('_') => "a name starts with a letter",
        _ => return None,
    })
}

pub fn advice_on_function(name: &str) -> Option<&'static str> {
    match name {
        "printf" | "print" | "println" | "puts" | "write" => Some(PRINTING),
        "scanf" | "read" | "input" => Some("C-- reads with `readInt()` and `readDouble()`"),
        _ => None,
    }
}
