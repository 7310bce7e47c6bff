//! The slips that beginners make, and habits from other languages, each with what to write instead.

use std::sync::Arc;

use super::gap::Gap;
use super::tokens::{Kind, Token};
use super::{Lang, Rule};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::{Source, Span};
use crate::text::{closest, did_you_mean, quote};
use crate::value::Type;

/// An error for a slip that is better named than described by what the grammar expected.
pub fn recognise(m: &Gap) -> Option<Diagnostic> {
    let found = m.found?;
    let first = m.before.first().copied().unwrap_or(found);
    let character = found.text.chars().next()?;
    if !character.is_ascii_graphic() {
        return Some(strange_character(m.source, character, found.start));
    }
    if let Some(error) = foreign_habit(m, first, found).filter(|_| m.lang != Lang::Simp) {
        return Some(error);
    }
    let (span, message, help) = match (m.lang, found.text) {
        (Lang::Xy, "=") if m.rule == Rule::missing_becomes => {
            (found.span(), "expected `:=`, found `=`", format!("xy assigns with `:=`, as in `{} := …;`", first.text))
        }
        (Lang::Xy, "=") if m.rule != Rule::missing_arrow => {
            (found.span(), "`=` is not an operator in xy", "compare with `==`, and assign with `:=`".into())
        }
        (Lang::Cmm, ":=") => (found.span(), "`:=` is not C--", "C-- assigns with `=`; `:=` belongs to xy".into()),
        (Lang::Cmm, _) if m.before.iter().chain([&found]).any(|token| ["cout", "cin", "std"].contains(&token.text)) => {
            (
                first.span(),
                "C-- has no `cout`, `cin` or `std`",
                "use `printInt(x)`, `printDouble(x)`, `readInt()` or `readDouble()`".into(),
            )
        }
        (Lang::Cmm, _) if let Some(span) = string_type(m) => {
            (span, "C-- has no type `string`", "the types are `int`, `double`, `bool` and `void`".into())
        }
        (Lang::Cmm, _) if found.kind == Kind::String => {
            let help = "there is no `printf` or `scanf` either: \
                        use `printInt(x)`, `printDouble(x)`, `readInt()` or `readDouble()`";
            (found.span(), "C-- has no strings", help.into())
        }
        (Lang::Xy | Lang::Cmm, "else") if m.before.is_empty() => {
            let help = "a branch of several statements needs `{ }`, and no `;` follows the `}`. \
                        At the keyboard, put `else` on the line of its `if`";
            (found.span(), "this `else` has no `if`", help.into())
        }
        (Lang::Xy | Lang::Cmm, _) => return misspelt_keyword(m),
        _ => return None,
    };
    Some(m.error(span, message).help(help))
}

/// What Java, C or Python would have taken. The statement starts with `first`, and went wrong at `found`.
fn foreign_habit(m: &Gap, first: Token, found: Token) -> Option<Diagnostic> {
    let is_cmm = m.lang == Lang::Cmm;
    let language = if is_cmm { "C--" } else { "xy" };
    let previous = m.previous.map_or("", |token| token.text);
    // Each of these words could be a name, but not with another word or a block straight after it.
    let word_follows = m.before.len() == 1 && (found.kind == Kind::Word || found.text == "{");
    let is_type = Type::named(found.text).is_some();
    let is_cast = is_type && m.rule == Rule::missing_operand
        || (Type::named(previous).is_some() && found.text == "(" && m.rule == Rule::missing_name);
    let next = m.source.text[found.end()..].trim_start();
    let (span, what, help) = match (first.text, found.text) {
        ("boolean", _) if is_cmm && word_follows => (first.span(), "type `boolean`", "C-- spells it `bool`"),
        (_, "boolean") if is_cmm && m.rule == Rule::missing_type => {
            (found.span(), "type `boolean`", "C-- spells it `bool`")
        }
        ("System", ".") if is_cmm => {
            (first.span(), "`System.out`", "C-- prints with `printInt(x)` and `printDouble(x)`")
        }
        ("System", ".") => (first.span(), "`System.out`", "`write` prints an integer, and `print` a string"),
        ("do", _) if word_follows => (first.span(), "`do` loop", "put the test first: `while (condition) { … }`"),
        ("def", _) if word_follows && is_cmm => {
            (first.span(), "`def`", "a function starts with its type: `int twice(int a) { … }`")
        }
        ("def", _) if word_follows => (first.span(), "`def`", "xy has no functions; SIMP and C-- do"),
        ("elif" | "elsif" | "elseif", _) if word_follows || found.text == "(" || previous == ")" => {
            (first.span(), "`elif`", "write `else if (condition)`")
        }
        (_, "*") if previous == "*" => (found.span(), "operator `**`", "for a power, multiply in a loop"),
        _ if is_cmm && is_cast && (!is_type || next.starts_with([')', '('])) => (
            found.span(),
            "casts",
            "an `int` becomes a `double` where one is needed, as in `1.0 * n`; nothing goes back",
        ),
        _ => return None,
    };
    Some(m.error(span, format!("{language} has no {what}")).help(help))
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

pub fn strange_character(source: &Arc<Source>, character: char, at: usize) -> Diagnostic {
    let plain = match character {
        '“' | '”' | '„' | '″' => Some(("a curly quote", "\"")),
        '‘' | '’' => Some(("a curly quote", "'")),
        '−' | '–' | '—' | '‐' | '‑' => Some(("a Unicode minus or dash", "-")),
        '×' | '∗' | '·' => Some(("a multiplication sign", "*")),
        '≤' => Some(("a mathematical sign", "<=")),
        '≥' => Some(("a mathematical sign", ">=")),
        '≠' => Some(("a mathematical sign", "!=")),
        '←' => Some(("an arrow", "<-")),
        '…' => Some(("an ellipsis", "..")),
        _ => None,
    };
    let help = match plain {
        Some((what, plain)) => format!("this is {what}, perhaps pasted from slides; type `{plain}` instead"),
        None => "outside strings and comments, a program is plain ASCII".into(),
    };
    let message = format!("unexpected character {} (U+{:04X})", quote(&character.to_string()), character as u32);
    Diagnostic::new(ErrorKind::Syntax, message).at(source, Span::new(at, at + character.len_utf8())).help(help)
}

/// A statement that went wrong after starting with something close to a keyword.
fn misspelt_keyword(m: &Gap) -> Option<Diagnostic> {
    let first = m.before.first().filter(|first| first.kind == Kind::Word && first.text.len() > 2)?;
    let keywords = m.lang.keywords();
    // `foo(1)` without its `;` is no misspelt `for`: more must follow on the line, as it would after a keyword.
    let goes_on = m
        .found
        .is_some_and(|found| found.kind != Kind::Symbol && found.kind != Kind::Close && m.is_on_same_line(&found));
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

/// Advice to go with a plain "expected …".
pub fn help(m: &Gap) -> Option<&'static str> {
    let found = m.found.map_or("", |token| token.text);
    let first = m.before.first().map_or("", |token| token.text);
    Some(match (m.lang, m.rule, first, found) {
        (Lang::Simp, ..) => return None,
        (_, _, _, "&" | "|" | "and" | "or") => "and is `&&`; or is `||`",
        (_, _, _, "^") => "there is no operator for powers; multiply in a loop",
        (_, _, _, "[") => "there are no arrays",
        (_, _, _, "?") => "there is no `?:`; use `if` and `else`",
        (_, Rule::missing_open, "if" | "while", _) => "the condition goes in brackets: `(x > 0)`",
        (Lang::Xy, _, "int" | "double" | "bool", _) => "xy has no declarations: just assign, as in `x := 0;`",
        (Lang::Xy, _, _, "++" | "--" | "+=" | "-=") => "xy spells it out: `x := x + 1;`",
        (Lang::Xy, _, _, ".") => "xy has only integers",
        (Lang::Xy, Rule::missing_string, ..) => "`print` takes a string; `write` prints an integer",
        (Lang::Xy, Rule::missing_operand, "write", _) if found.starts_with('"') => {
            "`write` takes an integer; `print` prints a string"
        }
        (Lang::Xy, _, "for", _) => "the form is `for (i <- 1 .. 10) …`",
        (Lang::Xy, Rule::missing_statement | Rule::missing_brace, "", ";") => {
            "xy has no empty statement, so no `;` follows a `}`"
        }
        (Lang::Cmm, _, "using", _) => "C-- has no namespaces; remove this line",
        (Lang::Cmm, _, "float" | "long" | "short" | "char" | "unsigned" | "const" | "auto" | "var" | "let", _)
        | (Lang::Cmm, Rule::missing_type, ..) => "the types are `int`, `double`, `bool` and `void`",
        (Lang::Cmm, _, "switch", _) => "C-- has `if`, `while` and `for`",
        (Lang::Cmm, Rule::missing_semicolon, _, "{") => {
            "a function's definition starts with its type: `int main() { … }`"
        }
        (Lang::Cmm, ..) if m.before.last().is_some_and(|last| ["++", "--"].contains(&last.text)) => {
            "`++` and `--` go only beside a variable's name"
        }
        (Lang::Cmm, Rule::missing_close, _, _) => "arguments and parameters are separated by `,`",
        (_, Rule::missing_name, ..) if m.lang.keywords().contains(&found) => "a keyword cannot be a name",
        (Lang::Cmm, _, _, _) if found.starts_with('_') => "a name starts with a letter",
        _ => return None,
    })
}

/// What SIMP writes for one of Racket's forms.
pub fn racket_form(head: &str) -> Option<&'static str> {
    Some(match head {
        "if" | "cond" | "when" => "SIMP spells it `iif`: `(iif condition statement statement)`",
        "set!" => "SIMP spells it `set`, without the `!`",
        "begin" => "SIMP spells it `seq`",
        "define" | "let" => "SIMP declares variables with `vars`, and functions with `fun`",
        "display" | "displayln" | "printf" => "SIMP spells it `print`",
        _ => return None,
    })
}

/// Some years' SIMP has arrays.
pub fn array_form(head: &str) -> Option<&'static str> {
    let is_array_form = ["array", "make-array", "array-ref", "array-set"].contains(&head);
    is_array_form.then_some("this is one of SIMP's forms for arrays, which bigstep does not have")
}

pub fn is_misspelt_vars(head: &str) -> bool {
    closest(head, ["vars"]).is_some()
}

/// Advice for a SIMP list that starts with `head` where a statement belongs.
pub fn simp_statement(head: &str, statements: &[&str]) -> String {
    let fixed = match head {
        "vars" => Some("`vars` comes once, at the start of a program or a function"),
        "fun" => Some("functions are defined only at the top; is a `)` missing before this?"),
        _ if is_misspelt_vars(head) => Some("did you mean `vars`?"),
        _ => racket_form(head).or(array_form(head)),
    };
    fixed.map(String::from).or_else(|| did_you_mean(head, statements.iter().copied())).unwrap_or_else(|| {
        format!("a statement starts with one of {}; `set` or `print` can use a value", statements.join(", "))
    })
}

/// Advice for a SIMP form with the wrong number of `parts` after its `head`.
pub fn simp_shape(head: &str, parts: usize) -> Option<&'static str> {
    Some(match (head, parts) {
        ("iif", 2) => "for a branch that does nothing, write `(skip)`",
        ("iif", 4..) => "several statements become one with `(seq …)`",
        ("-", 1) => "to negate, write `(- 0 x)`",
        ("+" | "-" | "*", 3..) => "an operator takes two operands: `(+ a (+ b c))`",
        ("set" | "print" | "return", 2..) => "is a `)` missing after the value?",
        _ => return None,
    })
}

/// Advice for a call of a function that another language would have.
pub fn help_for_unknown_function(name: &str, lang: Lang) -> Option<&'static str> {
    Some(match (lang, name) {
        (Lang::Cmm, "printf" | "print" | "println" | "puts" | "write") => {
            "C-- prints with `printInt(x)` and `printDouble(x)`"
        }
        (Lang::Cmm, "scanf" | "read" | "input") => "C-- reads with `readInt()` and `readDouble()`",
        (Lang::Simp, "if" | "iif") => {
            "SIMP chooses between statements, not values: `(iif condition statement statement)`"
        }
        (Lang::Simp, "/" | "quotient") => "SIMP divides with `div`",
        (Lang::Simp, "%" | "modulo" | "remainder") => "SIMP's remainder is `mod`",
        (Lang::Simp, "==" | "equal?") => "SIMP compares with `=`",
        (Lang::Simp, "!=") => "SIMP writes `(not (= a b))`",
        (Lang::Simp, "set" | "seq" | "while" | "skip" | "print" | "return") => "this is a statement, and has no value",
        (Lang::Simp, _) => return racket_form(name).or(array_form(name)),
        _ => return None,
    })
}
