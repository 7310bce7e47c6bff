//! What to write instead of Racket's forms, or of a form with the wrong parts.

use crate::text::{closest, did_you_mean};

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
pub fn statement(head: &str, statements: &[&str]) -> String {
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
pub fn shape(head: &str, parts: usize) -> Option<&'static str> {
    Some(match (head, parts) {
        ("iif", 2) => "for a branch that does nothing, write `(skip)`",
        ("iif", 4..) => "several statements become one with `(seq …)`",
        ("-", 1) => "to negate, write `(- 0 x)`",
        ("+" | "-" | "*", 3..) => "an operator takes two operands: `(+ a (+ b c))`",
        ("set" | "print" | "return", 2..) => "is a `)` missing after the value?",
        _ => return None,
    })
}

pub fn advice_on_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "if" | "iif" => "SIMP chooses between statements, not values: `(iif condition statement statement)`",
        "/" | "quotient" => "SIMP divides with `div`",
        "%" | "modulo" | "remainder" => "SIMP's remainder is `mod`",
        "==" | "equal?" => "SIMP compares with `=`",
        "!=" => "SIMP writes `(not (= a b))`",
        "set" | "seq" | "while" | "skip" | "print" | "return" => "this is a statement, and has no value",
        _ => return racket_form(name).or(array_form(name)),
    })
}
