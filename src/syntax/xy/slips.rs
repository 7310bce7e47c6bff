//! The slips that beginners make in xy, each with what to write instead.

use crate::diagnostic::Diagnostic;
use crate::syntax::Rule;
use crate::syntax::curly::slips::{self, habit, word_follows, wrong_start};
use crate::syntax::gap::Gap;

pub fn recognise(m: &Gap) -> Option<Diagnostic> {
    let (first, found) = (m.first()?, m.found?);
    Some(match (first.text, found.text) {
        ("System", ".") => m.has_no(first.span(), "`System.out`", "`write` prints an integer, and `print` a string"),
        ("def", _) if word_follows(m, found) => m.has_no(first.span(), "`def`", "xy has no functions; SIMP and C-- do"),
        _ if let Some(error) = habit(m, found) => error,
        (name, "=") if m.rule == Rule::missing_becomes => m
            .error(found.span(), "expected `:=`, found `=`")
            .help(format!("xy assigns with `:=`, as in `{name} := …;`")),
        (_, "=") if m.rule != Rule::missing_arrow => {
            m.error(found.span(), "`=` is not an operator in xy").help("compare with `==`, and assign with `:=`")
        }
        _ => return wrong_start(m, found),
    })
}

pub fn advice(m: &Gap) -> Option<&'static str> {
    slips::advice(m, own_advice)
}

fn own_advice(m: &Gap, first: &str, found: &str) -> Option<&'static str> {
    Some(match (m.rule, first, found) {
        (_, "int" | "double" | "bool", _) => "xy has no declarations: just assign, as in `x := 0;`",
        (_, _, "++" | "--" | "+=" | "-=") => "xy spells it out: `x := x + 1;`",
        (_, _, ".") => "xy has only integers",
        (Rule::missing_string, ..) => "`print` takes a string; `write` prints an integer",
        (Rule::missing_operand, "write", _) if found.starts_with('"') => {
            "`write` takes an integer; `print` prints a string"
        }
        (_, "for", _) => "the form is `for (i <- 1 .. 10) …`",
        (Rule::missing_statement | Rule::missing_brace, "", ";") => {
            "xy has no empty statement, so no `;` follows a `}`"
        }
        _ => return None,
    })
}
