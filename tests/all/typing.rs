//! Typing rules: checking by them, their derivations, and marking them.

use serde_json::Value;

use crate::rules::marks;
use crate::support::{self, Folder, Ran};

fn by(rules: &str, command: &str, program: &str) -> Ran {
    let words: Vec<&str> = command.split(' ').chain(["--rules", "my.rules", "p.cc"]).collect();
    Folder::with(&[("my.rules", rules), ("p.cc", program)]).run(&words, "")
}

#[test]
fn the_standard_rules_give_every_test_program_its_verdict_in_both_spellings() {
    let folder = Folder::with(&[]);
    for flags in [&["rules", "--types"][..], &["rules", "--types", "--ascii"]] {
        let (printed, rules) = (folder.run(flags, "").out, folder.path().join("all.rules"));
        assert_eq!(printed.is_ascii(), flags.len() == 3);
        std::fs::write(&rules, &printed).unwrap();
        let mut command = support::command(".".as_ref());
        command
            .args(["test", "tests/programs", "--check", "--timeout", "120", "--format", "json", "--rules"])
            .arg(rules);
        let report: Value = serde_json::from_str(&support::finish(command, "").out).unwrap();
        assert!(report["passed"].as_u64().unwrap() > 100);
        for case in report["cases"].as_array().unwrap() {
            assert!(case["passed"] == true || case["path"].as_str().unwrap().contains("variations"), "{case}");
        }
    }
    assert_eq!(marks(&folder.read("all.rules")), [""; 0]);
}

#[test]
fn a_check_goes_by_the_rules_and_a_run_does_not() {
    let (lax, program) = ("G |- e : t\n---\nG |- while (e) s", "int main() { while (0) {} }");
    by(lax, "check", program).prints("");
    by(lax, "run", program).fails(1, "TYPE ERROR");
    by(lax, "check", "int f(int a, int a) {} int main() {}").fails(1, "TYPE ERROR");
    let strict = "G |- e1 : int  G |- e2 : int\n--- Plus\nG |- e1 + e2 : int";
    let refused = by(strict, "check", "int main() {\n  { 1 + 0.5; }\n}");
    refused.fails(1, "p.cc:2:5");
    refused.fails(1, "Plus (my.rules:2): `G |- e2 : int` fails, since `0.5` has the type double");
}

#[test]
fn rules_may_overlap_and_be_their_own_premises() {
    let rules = "G |- e1 == e2 : int\n---\nG |- e1 == e2 : bool\n\nG |- e2 == e1 : t\n---\nG |- e1 == e2 : t\n\nG |- x == e : int";
    by(rules, "check", "int main() { int a; bool b = 1 == a; }").prints("");
    by(rules, "check", "int main() { bool b = 1 == 2; }").fails(1, "has no type");
    let nested = format!("int main() {{ double d = {}1{}; }}", "(".repeat(60), " + 1)".repeat(60));
    let twice = "G |- e1 : t  G |- e2 : t\n---\nG |- e1 + e2 : t\n\nG |- e2 : t1  G |- e1 : t2\n---\nG |- e1 + e2 : max(t1, t2)";
    by(twice, "check", &nested).prints("");
    by("G. |- e; => G'\n---\nG |- e; => G", "check", "int main() { 1; }").fails(1, "passed its limit");
}

#[test]
fn a_derivation_has_the_courses_judgement_and_the_users_names() {
    let program = "int main() { int a = 1; }";
    let standard = by("", "derive --types --format json", program).out;
    assert!(standard.contains("() ⊢_int int a = 1; ⇒ (a:int)"), "{standard}");
    let own = by("--- Mine\nG |- i : bool", "derive --types", program);
    assert!(own.status == 1 && own.out.contains("Mine") && own.out.contains("int a = 1; fails"), "{own:#?}");
    let folder = Folder::with(&[("my.rules", "--- Mine\nG |- x : G(x)")]);
    let typed = folder.run(&["--rules", "my.rules"], "int a = 1;\n:derive --types a + 0.5").out;
    assert!(typed.contains("Mine") && typed.contains("(a:int) ⊢ a + 0.5 : double"), "{typed}");
}

#[test]
fn a_rule_that_accepts_too_much_or_too_little_gets_its_smallest_program() {
    for (rules, program, expected) in [
        ("G. |- ss => G1\n--- Bad\nG |- { ss } => G1", "int main() { { int gone; } gone; }", "TYPE ERROR"),
        (
            "G |- e : bool  G |- s\n--- Bad\nG |- while (e) s",
            "int main() { int a; while (true) bool a; }",
            "well typed",
        ),
        ("--- Bad\nG |- x++ : G(x)", "int main() { bool c; c++; }", "TYPE ERROR"),
        ("G |- e : t'\n--- Bad\nG |-t return e;", "", "TYPE ERROR"),
    ] {
        let ran = Folder::with(&[("my.rules", rules)]).run(&["rules", "my.rules", "--format", "json"], "");
        let report: Value = serde_json::from_str(&ran.out).unwrap();
        let [fault] = &report["faults"].as_array().unwrap()[..] else { panic!("{report}") };
        assert!(fault["rule"] == "Bad" && fault["judgement"] == "typing" && ran.status == 1, "{fault}");
        let words = fault["program"].as_str().unwrap().split_whitespace().count();
        assert!(words <= program.split(' ').count().max(12), "{fault}");
        assert!(fault["expected"].as_str().unwrap().starts_with(expected), "{fault}");
    }
}

#[test]
fn a_wrong_context_is_laid_at_the_rule_that_left_it() {
    let sequence = "G |- s => G1  G1 |- ss => G2\n--- Then\nG |- s ss => G2\n\n";
    assert_eq!(marks(&format!("{sequence}--- Forgets x notin D  t != void\nG.D |- t x; => G.D")), ["wrong Forgets"]);
    assert_eq!(marks("G |- { s } while (e) s\n--- Again\nG |- while (e) s").len(), 1);
}

#[test]
fn each_of_two_wrong_rules_for_operators_is_reported() {
    let standard = support::run(&["rules", "--types"], "").out;
    let spoilt = standard
        .replace("{+, -, *, /}  t ∈ {int, double}", "{+, -, *, /}  t = int")
        .replace("{==, !=}  t ≠ void", "{==, !=}");
    assert_eq!(marks(&spoilt), ["wrong Op-Arithmetic", "wrong Op-Equality"]);
}

#[test]
fn a_rule_for_what_is_given_is_passed_over() {
    let rules = "G |- e : int\n---\nG |- e : double\n\nx1:t1, ..., xn:tn |- ss\n---\n|- t f(t1 x1, ..., tn xn) { ss }\n\nG |- i : int";
    let ran = Folder::with(&[("my.rules", rules)]).run(&["rules", "my.rules"], "");
    assert!(ran.status == 0 && ran.out.matches("passed over, since").count() == 2, "{ran:#?}");
}
