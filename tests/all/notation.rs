//! The C-- in a rule is read and shown as the language itself reads and shows it.

use crate::support::{self, Folder, Ran};

fn derive(case: &str) -> String {
    let [rules, program] = ["rules", "cc"].map(|extension| format!("tests/cases/{case}.{extension}"));
    support::run(&["derive", "--format", "json", "--rules", &rules, &program], "").out
}

fn run_by(rules: &str, body: &str) -> Ran {
    let program = format!("int main() {{ {body} return 0; }}");
    Folder::with(&[("my.rules", rules), ("p.cc", &program)]).run(&["--rules", "my.rules", "p.cc"], "")
}

#[test]
fn text_that_a_rule_builds_reads_as_what_it_is() {
    assert!(derive("negated").contains("⊢ 5 + -(-x) ⇓"));
    assert!(derive("dangling").contains("⊢ if (false) { if (true) printInt(1); } else return 0; ⇓"));
}

#[test]
fn a_literal_in_a_rule_is_one_of_the_language() {
    for literal in ["1.5e-3", "15E-4", ".0015"] {
        run_by(&format!("g |- {literal} => 2.5e1"), "printDouble(0.0015); printDouble(0.5);").prints("25.0\n0.5\n");
        run_by(&format!("g |- 7.0 => <{literal} * 2.; g>"), "printDouble(7.0);").prints("0.003\n");
    }
    run_by("g |- 7 => 1.2.3", "").fails(1, "`1.2.3`");
}

#[test]
fn a_semicolon_may_be_left_out_where_a_statement_plainly_ends() {
    let once = "g |- if (e) { s return 0 } else return 0 => r\n---\ng |- while (e) s => r";
    run_by(once, "while (true) printInt(1);").prints("1\n");
    run_by("g |- t x; x := e ss => r\n---\ng |- t x = e ss => r", "int a = 4; printInt(a);").prints("4\n");
}

#[test]
fn code_that_is_not_the_languages_gets_the_languages_error_at_its_place() {
    let ran = run_by("γ ⊢ while (e₁ +) s ⇓ γ", "");
    ran.fails(1, "RULE ERROR: this is not C--: expected a value");
    ran.fails(1, "my.rules:1:16");
}

#[test]
fn latex_sets_what_marking_reads() {
    assert!(support::run(&["rules", "--format", "latex"], "").out.contains(r"v_{1}\mathbin{\mathit{op}}v_{2}"));
    let latex = support::run(&["rules", "tests/cases/typeset.rules", "--format", "latex"], "").out;
    let rule = latex.split_once("\\begin{rules}\n").unwrap().1;
    assert!(
        rule.starts_with("\\infer{Store\\_It}\n  {${\\gamma}\\vdash e\\Downarrow \\langle v;{\\gamma}'\\rangle $}\n"),
        "{rule}"
    );
    assert!(rule.contains("{\\gamma}'[x=v]\\rangle }\n"), "{rule}");
    assert!(!rule.contains("first") && !rule.contains("U+"), "{rule}");
}
