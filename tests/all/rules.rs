//! Files of inference rules: reading, running and marking. `benches/rules` breaks every standard rule.

use serde_json::Value;

use crate::support::{self, Folder, Ran};

const AND: &str = include_str!("../../examples/rules/and.rules");

fn run_by(rules: &str, body: &str, input: &str) -> Ran {
    let program = format!("int f(int n) {{ printInt(n); return n; }} int main() {{ {body} return 0; }}");
    Folder::with(&[("my.rules", rules), ("p.cc", &program)]).run(&["--rules", "my.rules", "p.cc"], input)
}

/// The kind and the rule of each fault.
pub fn marks(rules: &str) -> Vec<String> {
    let ran = Folder::with(&[("my.rules", rules)]).run(&["rules", "my.rules", "--format", "json"], "");
    let report: Value = serde_json::from_str(&ran.out).unwrap();
    let faults = report["faults"].as_array().unwrap();
    assert_eq!(ran.status, i32::from(!faults.is_empty()));
    faults
        .iter()
        .map(|fault| format!("{} {}", fault["kind"].as_str().unwrap(), fault["rule"].as_str().unwrap()))
        .collect()
}

#[test]
fn the_standard_rules_pass_every_test_program_without_a_variation_in_both_spellings() {
    let folder = Folder::with(&[]);
    for flags in [&["rules"][..], &["rules", "--ascii"]] {
        let printed = folder.run(flags, "").out;
        assert_eq!(printed.is_ascii(), flags.len() == 2);
        let rules = folder.path().join("all.rules");
        std::fs::write(&rules, &printed).unwrap();
        let mut command = support::command(".".as_ref());
        command.args(["test", "tests/programs", "--timeout", "120", "--format", "json", "--rules"]).arg(rules);
        let report: Value = serde_json::from_str(&support::finish(command, "").out).unwrap();
        assert!(report["passed"].as_u64().unwrap() > 100);
        for case in report["cases"].as_array().unwrap() {
            assert!(case["passed"] == true || case["path"].as_str().unwrap().contains("variations"), "{case}");
        }
    }
    assert_eq!(marks(&folder.read("all.rules")), [""; 0]);
}

#[test]
fn one_rule_reads_alike_however_it_was_typed_or_pasted() {
    for rules in [
        AND.to_owned(),
        format!("\u{feff}{}", AND.replace('\n', "\r\n").replace("    ", "\t")),
        "g |- e1 => <b1, g_1>\ng_1|-e2=><b2,g''>  b=b1&&b2\n---\ng  |-  (e1 && e2)  =>  <b;  g''>  # strict".into(),
        "𝛾 ⊦ 𝑒₁ ↓ 〈𝑢; 𝛾’〉 𝛾’\u{a0}⊦ 𝑒₂ ↓ 〈𝑣; 𝛾”〉\n———— (And)\n𝛾 ⊦ 𝑒₁ ∧ 𝑒₂ ↓ 〈𝑢 ∗ 𝑣; 𝛾”〉".into(),
    ] {
        run_by(&rules, "if (false && f(7) > 0) printInt(1); else printInt(0);", "").prints("7\n0\n");
    }
}

#[test]
fn each_slip_has_its_place_and_its_help() {
    for (rules, place, words) in [
        ("γ ⊢ e ⇓ ⟨v; γ₁⟩\n---\nγ ⊢ x = e ⇓ ⟨v; γ₂[x=v]⟩", "3:17", "nothing gives `γ₂`"),
        ("γ₁ ⊢ e₂ ⇓ ⟨u; γ₂⟩  γ ⊢ e₁ ⇓ ⟨v; γ₁⟩\n---\nγ ⊢ e₁ + e₂ ⇓ v", "1:1", "before it is given"),
        ("γ ⊢ x = e ⇓ ⟨e; γ⟩", "1:14", "`e` is an expression, but a value belongs here"),
        ("γ ⊢ x ⇓ γ", "1:9", "a statement's outcome"),
        ("γ ⊢ a + e ⇓ 1", "1:5", "`a` is no metavariable"),
        ("γ ⊢ f(e₁, …) ⇓ 1", "1:11", "dots are in no row"),
        ("γ ⊢ EAdd e₁ e₂ ⇓ 1", "1:5", "constructor"),
        ("\\gamma \\vdash e \\Downarrow v", "1:1", "LaTeX"),
        ("Γ ⊢ x : t", "1:9", "nothing gives `t`"),
        ("Γ ⊢ e; : int", "1:1", "a statement has no type"),
        ("γ ⊢ e ⇓ v\n---\nΓ ⊢ x = e : int", "1:1", "a rule of typing"),
        ("γ ⊢ x ⇓ γ(x)  // look it up", "1:15", "starts with `#`"),
        ("-- look it up\nγ ⊢ x ⇓ γ(x)", "1:1", "starts with `#`"),
        ("% look it up\nγ ⊢ x ⇓ γ(x)", "1:1", "starts with `#`"),
        ("γ ⊢ e ⇓ v\n---\nγ ⊢ !e ⇓ v\nγ ⊢ e ⇓ v\n---\nγ ⊢ -e ⇓ v", "5:1", "blank line between two rules"),
        ("γ ⊢ e ⇓ v ------- γ ⊢ !e ⇓ v", "1:11", "lost in pasting"),
        ("γ ⊢ x ⇓ { 1 if γ(x) > 0, 0 otherwise }", "1:28", "by cases"),
        ("γ ⊢ f() ⇓ 1  with function definition t f() b", "1:19", "in words"),
        ("--- op ∈ {&&, ||}\nΓ ⊢ e₁ op e₂ : bool", "1:11", "forms of their own"),
        ("Γ ⊢ i : boll", "1:9", "`bool`"),
        ("--- t = int or t = double\nΓ ⊢ i : t", "1:13", "`∨`"),
        ("γ ⊢ x ⇓ ⟨γ(x); γ⟩⟩", "1:19", "one closing bracket too many"),
        ("expressions: EId. x\n\nγ ⊢ EIdd x ⇓ γ(x)", "3:5", "`EId`"),
        ("expressions: x\nasked: typing of statements", "2:18", "no statements are listed"),
        ("γ ⊢ e ⇓ v    γ ⊢ e ⇓ v\n-----    -----\nγ ⊢ !e ⇓ v    γ ⊢ -e ⇓ v", "2:10", "side by side"),
        ("γ ⊢ v ⇓ v\nγ ⊢ x ⇓ γ(x)", "2:1", "second conclusion"),
        ("γ ⊢ x ⇓ ⟨γ(x); γ", "1:17", "expected `⟩`"),
        ("γ ⊢ e ⇓ v\n---\n\nγ ⊢ !e ⇓ 1", "2:1", "no conclusion"),
    ] {
        let ran = run_by(rules, "printInt(1);", "");
        let is_told = ran.err.starts_with("RULE ERROR") && ran.err.contains(words) && ran.err.contains("help: ");
        assert!(
            is_told && ran.err.contains(&format!("my.rules:{place}\n")) && ran.status == 1 && ran.out.is_empty(),
            "{rules}\n{}",
            ran.err
        );
    }
}

#[test]
fn a_shared_premise_runs_once_and_that_of_a_failed_rule_leaves_no_trace() {
    let shared = "g |- e1 => <0; g'>\n---\ng |- e1 * e2 => <0; g'>\n\n\
                  g |- e1 => <v; g'>  g' |- e2 => <u; g''>\n--- v != 0\ng |- e1 * e2 => <v * u; g''>";
    run_by(shared, "printInt(f(readInt()) * f(3));", "2").prints("2\n3\n6\n");
    run_by(shared, &format!("printInt({}f(1){});", "(".repeat(40), " * 1)".repeat(40)), "").prints("1\n1\n");
    let right_first = "g |- e2 => <0; g'>\n---\ng |- e1 * e2 => <0; g'>\n\ng |- e1 => r\n---\ng |- e1 * e2 => r";
    run_by(right_first, "int a; printInt(readInt() * f(readInt())); printInt(readInt() * a);", "4 5").prints("4\n5\n");
}

#[test]
fn a_run_with_no_rule_or_no_end_is_an_error() {
    let stuck = run_by(include_str!("../../examples/rules/while.rules"), "printInt(1); while (true) return 0;", "");
    assert!(
        stuck.out == "1\n" && stuck.err.contains("While-False (my.rules:4)") && stuck.err.contains("gave `return 0`"),
        "{stuck:#?}"
    );
    run_by("g |- x => r\n---\ng |- x => r", "int a = 1; a;", "").fails(1, "passed its limit");
    run_by(AND, "while (true) {}", "").fails(1, "passed its limit");
}

#[test]
fn each_kind_of_fault_is_one_report() {
    let minus = |name: &str, result: &str| {
        format!("g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n--- {name}\ng |- e1 - e2 => <{result}; g2>\n\n")
    };
    assert_eq!(marks(&(minus("Minus", "v - u") + AND)), ["wrong Minus", "wrong My-And"]);
    assert_eq!(marks(&(minus("First", "u - v") + &minus("Second", "u"))), ["overlap Second"]);
    assert_eq!(marks(&(minus("First", "u") + &minus("Second", "u - v"))), ["wrong First"]);
    assert_eq!(marks("g |- x => r\n--- Again\ng |- x => r"), ["endless Again"]);
    assert_eq!(marks(include_str!("../../examples/rules/while.rules")), ["missing While-True"]);
    let stale = "g |- e => <1; g1>  g1 |- { s } => g2  g |- while (e) s => r\n--- Stale\ng |- while (e) s => r\n\n\
                 g |- e => <0; g1>\n---\ng |- while (e) s => g1\n\n\
                 g |- e => <1; g1>  g1 |- { s } => v\n---\ng |- while (e) s => v";
    assert_eq!(marks(stale), ["endless Stale"]);
    assert_eq!(marks(&stale.replace("g2  g |-", "g2  g2 |-")), [""; 0]);
}

#[test]
fn what_cannot_go_by_rules_says_so() {
    let folder = Folder::with(&[("my.rules", AND), ("p.cc", "int main() {}"), ("p.xy", "y := 1;")]);
    let run = |words: &str| folder.run(&format!("{words} --rules my.rules").split(' ').collect::<Vec<_>>(), "");
    run("p.xy").fails(2, "rules are for C--, and this is xy");
    run("p.cc --order right").fails(2, "variation");
    for command in ["trace", "reduce", "debug"] {
        run(&format!("{command} p.cc")).fails(2, "cannot follow");
        assert!(folder.run(&["--rules", "my.rules"], format!(":{command} 1 + 1")).err.contains("cannot follow"));
    }
}

#[test]
fn a_session_keeps_its_state_and_opens_with_or_without_its_rules() {
    let folder = Folder::with(&[("my.rules", AND)]);
    let typed =
        "int x = 0;\n:rules my.rules\nfalse && x++ > 0\nwhile (true) x++;\nx\n:save s\n:rules off\nfalse && x++ > 0\nx";
    assert!(folder.run(&["--max-steps", "500"], typed).out.ends_with("false\nx = 1\n1\nfalse\n1\n"));
    let again = ":load s\nfalse && x++ > 0\nx";
    assert!(folder.run(&[], again).out.ends_with("\n2\n"));
    std::fs::remove_file(folder.path().join("my.rules")).unwrap();
    let ran = folder.run(&[], again);
    assert!(ran.status == 0 && ran.out.ends_with("\n1\n") && ran.err.contains("not in force"), "{ran:#?}");
}

#[test]
#[cfg(unix)]
fn an_edit_is_marked_and_put_in_force() {
    let folder = Folder::with(&[("my.rules", "g |- 1 => 2")]);
    let mut command = support::command(folder.path());
    command.env("EDITOR", "sed -i s/2/3/").env_remove("VISUAL");
    let ran = support::finish(command, ":rules my.rules\n:edit\n1\n:reload\n1");
    assert_eq!((ran.out.matches("is wrong for").count(), ran.out.matches("\n3\n").count()), (3, 2), "{ran:#?}");
}

#[test]
fn what_a_condition_changed_is_seen_by_a_branch_that_returns() {
    let standard = Folder::with(&[]).run(&["rules"], "").out;
    let ifs: Vec<&str> = standard.split("\n\n").filter(|rule| rule.contains("─ If-")).collect();
    let ifs = ifs.join("\n\n");
    assert_eq!(marks(&ifs.replace("γ′. ⊢ s₁ ⇓ return", "γ. ⊢ s₁ ⇓ return")), ["wrong If-True-Return"]);
    // This one is right, though it shares no premise with If-False.
    assert_eq!(marks(&ifs.replace("γ′. ⊢ s₂ ⇓ return", "γ′ ⊢ s₂ ⇓ return")), [""; 0]);
}

#[test]
fn a_later_round_of_a_loop_is_stuck_at_the_loop() {
    let rules = include_str!("../../examples/rules/while.rules");
    let stuck = run_by(rules, "int i = 0;\nwhile (true) if (i++ == 2) return 0;", "");
    assert!(stuck.err.contains("p.cc:2:1\n"), "{stuck:#?}");
}

#[test]
fn a_remark_says_which_judgement_it_is_about_when_the_tree_is_in_parts() {
    let folder = Folder::with(&[("my.rules", AND)]);
    let report = |columns: &str| {
        let mut command = support::command(folder.path());
        command.args(["rules", "my.rules"]).env("COLUMNS", columns);
        support::finish(command, "").out
    };
    assert!(report("66").contains("As for the conclusion of D₁:\n  C-- leaves (a=false) here."));
    assert!(!report("120").contains("As for"));
}

#[test]
fn a_failure_by_rules_points_to_a_command_that_can_follow_them() {
    let folder = Folder::with(&[("my.rules", AND)]);
    let ran = folder.run(&["--rules", "my.rules"], "int x = 1 / 0;\n:view --out page.html");
    assert!(ran.err.contains("`:view` steps through") && folder.read("page.html").contains("My-And"), "{ran:#?}");
}
