//! What marking finds, and what it claims. `benches/rules` breaks and narrows every standard rule.

use serde_json::Value;

use crate::rules::marks;
use crate::support::{self, Folder, Ran};

fn mark(rules: &str) -> Ran {
    Folder::with(&[("my.rules", rules)]).run(&["rules", "my.rules"], "")
}

#[test]
fn a_rule_that_is_wrong_only_where_two_things_meet_is_found() {
    assert_eq!(marks(include_str!("../cases/unrolled.rules")), ["wrong Unroll"]);
    assert_eq!(marks(include_str!("../cases/zero.rules")), ["wrong "]);
    assert_eq!(marks("g |- ++x => <v; g1>\n--- Post\ng |- x++ => <v - 1; g1>"), ["wrong Post"]);
    assert_eq!(marks("--- Unread\ng |- x; => g"), ["wrong Unread"]);
    let by_difference = "g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n--- Eq\ng |- e1 == e2 => <u - v == 0; g2>";
    assert_eq!(marks(by_difference), ["wrong Eq"]);
}

#[test]
fn a_rule_for_a_narrow_shape_or_one_value_gets_programs_of_its_own() {
    assert_eq!(marks("g |- e => <v; g1>\n--- Twice\ng |- (e * 5) + e => <v * 6; g1>"), ["wrong Twice"]);
    let odd = "g |- e => <v; g1>\n--- Usual v != 77\ng |- x = e => <v; g1[x=v]>\n\n\
               g |- e => <77; g1>\n--- Odd\ng |- x = e => <77; g1>";
    assert_eq!(marks(odd), ["wrong Odd"]);
}

#[test]
fn a_missing_case_and_a_wrong_rule_do_not_hide_each_other() {
    let hidden = include_str!("../cases/hidden.rules");
    assert_eq!(marks(hidden), ["missing Forgetful", "wrong Forgetful"]);
    let hasty = "g |- e1 => <true; g1>\n--- Hasty\ng |- e1 && e2 => <true; g1>";
    assert_eq!(marks(hasty), ["wrong Hasty", "missing Hasty"]);
}

#[test]
fn only_what_was_tried_is_claimed() {
    let unused = mark("γ ⊢ break; ⇓ γ");
    assert!(unused.out.contains("nothing was marked") && !unused.out.contains("agreed"), "{unused:#?}");
    let empty = mark("# nothing yet\n");
    assert!(empty.status == 1 && empty.out.contains("no rules"), "{empty:#?}");
    let brackets = mark(include_str!("../cases/brackets.rules"));
    assert!(brackets.status == 0 && brackets.out.contains("brackets need no rule"), "{brackets:#?}");

    let folder = Folder::with(&[("my.rules", "--- read v\nγ ⊢ readDouble() ⇓ v")]);
    let report: Value = serde_json::from_str(&folder.run(&["rules", "my.rules", "--format", "json"], "").out).unwrap();
    let [agreed, passed_over] = ["agreed", "passed_over"].map(|key| report[key].as_u64().unwrap());
    assert!((1..300).contains(&agreed) && passed_over > 2_000, "{report}");
}

#[test]
fn marking_that_runs_out_of_its_budget_is_no_all_clear() {
    // These are right, but each literal is tried against thousands of them first.
    let detours: String = (0..4_000).map(|n| format!("--- v = v + {n} + 1\ng |- v => v\n\n")).collect();
    let ran = mark(&(detours.replace("v = v", "false && v == v") + "g |- v => v"));
    assert!(ran.status == 1 && ran.out.contains("no verdict") && ran.out.contains("budget"), "{ran:#?}");
}

#[test]
fn a_call_that_a_failed_rule_made_is_not_made_again() {
    let right_first = "g |- e2 => <0; g1>\n---\ng |- e1 * e2 => <0; g1>\n\n\
                       g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n---\ng |- e1 * e2 => <u * v; g2>";
    let program = "int say(int n) { printInt(n); return 1; }\n\
                   int f(int n) { if (n == 0) { return 1; } else { return say(n) * f(n - 1); } }\n\
                   int main() { printInt(f(40)); return 0; }";
    let printed: String = (1..=40).rev().chain([1]).map(|n| format!("{n}\n")).collect();
    for rules in [include_str!("../cases/doubling.rules"), right_first] {
        let folder = Folder::with(&[("my.rules", rules), ("p.cc", program)]);
        folder.run(&["--rules", "my.rules", "--max-steps", "20000", "p.cc"], "").prints(&printed);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_rule_that_builds_ever_larger_text_meets_a_limit() {
    let folder = Folder::with(&[("my.rules", &format!("g |- e1{} => r\n---\ng |- e1 + e2 => r", " + e1".repeat(190)))]);
    let mut shell = support::isolated("sh");
    shell.current_dir(folder.path());
    shell.args(["-c", "ulimit -v 2097152 && exec \"$@\"", "sh", support::BIGSTEP, "--rules", "my.rules"]);
    let entries = "5 + 2\n:derive --depth 1 5 + 2\n:derive --format json 5 + 2\n:view --out page.html 5 + 2\n6 * 7";
    let ran = support::finish(shell, entries);
    assert!(ran.err.matches("passed its limit").count() == 4 && ran.out.ends_with("42\n"), "{:.2000}", ran.err);
}

#[test]
fn right_rules_in_another_style_get_no_alarm() {
    let ran = mark(include_str!("../cases/another-style.rules"));
    assert!(
        ran.status == 0 && ran.out.contains("no fault found: 12 rules") && !ran.out.contains("too long"),
        "{ran:#?}"
    );
}
