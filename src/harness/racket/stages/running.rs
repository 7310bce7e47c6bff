//! What a machine is given. It is written in the assembly language, and assembled by us.

use super::drill::Input;

const PAIRS: [&str; 7] = ["7 2", "2 7", "2 2", "-7 2", "7 -2", "-7 -2", "100000000000000000001 3"];

/// Each with its topic, and with what sets it apart from the others.
#[rustfmt::skip]
const WRITTEN: &[(&str, &str, &str)] = &[
    ("machine-output", "", "(print-val 7)"),
    ("machine-output", "several", "(print-val 7) (print-val -8)"),
    ("machine-output", "truth several", "(print-val #t) (print-val #f)"),
    ("machine-output", "string", r#"(print-string "two words\n")"#),
    ("machine-output", "halt", "(print-val 7) (halt) (print-val 8)"),
    ("machine-output", "halt other", "(print-val 7) 5 (print-val 8)"),
    ("machine-operands", "cell", "(print-val A) (halt) (data A 7)"),
    ("machine-operands", "cell far", "(print-val (9999))"),
    ("machine-operands", "cell move", "(move A 8) (print-val A) (halt) (data A 7)"),
    ("machine-operands", "cell indexed", "(print-val (1 P)) (halt) (data P A) (data A 7 8)"),
    ("machine-operands", "cell indexed negative", "(print-val (-1 P)) (halt) (data P B) (data A 7) (data B 8)"),
    ("machine-operands", "cell indexed move", "(move (1 P) 9) (print-val B) (halt) (data P A) (data A 7) (data B 8)"),
    ("machine-jumps", "jump", "(jump L) (print-val 7) (label L) (print-val 8)"),
    ("machine-jumps", "jump cell", "(jump A) (print-val 7) (label L) (print-val 8) (halt) (data A L)"),
    ("machine-jumps", "branch", "(branch #t L) (print-val 7) (halt) (label L) (print-val 8)"),
    ("machine-jumps", "branch false", "(branch #f L) (print-val 7) (halt) (label L) (print-val 8)"),
    ("machine-jumps", "branch cell", "(branch C A) (print-val 7) (label L) (print-val 8) (halt) (data C #t) (data A L)"),
    ("machine-jumps", "jsr cell", "(jsr A L) (print-val 7) (label L) (print-val A) (halt) (data A 0)"),
    ("machine-errors", "div zero", "(div (9) 7 0)"),
    ("machine-errors", "mod zero", "(mod (9) 7 0)"),
    ("machine-tilde", "string tilde", r#"(print-string "a~b ~n ~~")"#),
];

pub fn inputs() -> Vec<Input> {
    let mut inputs: Vec<Input> =
        WRITTEN.iter().map(|(topic, traits, text)| Input::new(topic, traits, text.to_string())).collect();
    let mut add = |topic, names: &[&str], all_operands: &[&str]| {
        for name in names {
            for (case, operands) in all_operands.iter().enumerate() {
                inputs.push(Input::new(
                    topic,
                    &format!("cell {name} case-{case}"),
                    format!("({name} (9) {operands}) (print-val (9))"),
                ));
            }
        }
    };
    add("machine-arithmetic", &["add", "sub", "mul", "div", "mod"], &PAIRS);
    add("machine-logic", &["equal", "not-equal", "gt", "ge", "lt", "le"], &PAIRS[..4]);
    add("machine-logic", &["land", "lor"], &["#t #t", "#t #f", "#f #t", "#f #f"]);
    add("machine-logic", &["lnot"], &["#t", "#f"]);
    inputs
}
