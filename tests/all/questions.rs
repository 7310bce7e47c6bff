//! Headings, the exercises, and marking a class. `tests/answers` has a model answer to each exercise.

use serde_json::Value;

use crate::support::{self, Folder};

const LOOPS: &str = include_str!("../answers/loops.rules");
const EFFECTS: &str = include_str!("../answers/effects.rules");

fn report(answer: &str, question: &str) -> (i32, Value) {
    let ran = Folder::with(&[("my.rules", answer)])
        .run(&["rules", "my.rules", "--question", question, "--format", "json"], "");
    (ran.status, serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:#?}")))
}

/// Those that are not right.
fn verdicts(report: &Value) -> Vec<String> {
    let forms = report["forms"].as_array().unwrap().iter().filter(|form| form["verdict"] != "right");
    forms.map(|form| ["verdict", "judgement", "form"].map(|key| form[key].as_str().unwrap()).join(" ")).collect()
}

#[test]
fn each_exercise_has_an_answer_that_is_right_and_prints_none() {
    let listed = support::run(&["rules", "--exercise"], "").out;
    assert!(listed.lines().count() >= 6);
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()) {
        let question = support::run(&["rules", "--exercise", name], "").out;
        assert!(question.lines().all(|line| line.starts_with('#') || !line.contains('⊢')), "{question}");
        let answer = question + &std::fs::read_to_string(format!("tests/answers/{name}.rules")).unwrap();
        let ran = Folder::with(&[("my.rules", &answer)]).run(&["rules", "my.rules", "--format", "json"], "");
        let report: Value = serde_json::from_str(&ran.out).unwrap();
        assert!(
            ran.status == 0 && verdicts(&report).is_empty() && report["unused"] == Value::Array(vec![]),
            "{name}: {report}"
        );
    }
}

#[test]
fn what_is_asked_must_be_answered() {
    let blank = support::run(&["rules", "--exercise", "logic", "--ascii"], "").out;
    let ran = Folder::with(&[("my.rules", &blank)]).run(&["rules", "my.rules", "--format", "json"], "");
    let verdicts = verdicts(&serde_json::from_str(&ran.out).unwrap());
    assert!(
        ran.status == 1 && verdicts.len() == 8 && verdicts.iter().all(|one| one.starts_with("missing")),
        "{verdicts:?}"
    );
}

#[test]
fn a_slip_a_wrong_rule_and_a_missing_one_each_cost_one_form() {
    let answer = LOOPS
        .replace("Γ. ⊢ ss ⇒ Γ′", "Γ ⊢ ss ⇒ Γ′")
        .replace("γ ⊢ x ⇓ ⟨γ(x); γ⟩", "")
        .replace("⟨i₁ + i₂; γ₂⟩", "⟨i₁ + i₂; γ₃⟩");
    let (status, report) = report(&format!("expressions: x\n\n{answer}"), "loops");
    assert_eq!(verdicts(&report), ["wrong typing { ss }", "missing evaluation x", "wrong evaluation e₁ + e₂"]);
    let kinds: Vec<&Value> = report["faults"].as_array().unwrap().iter().map(|fault| &fault["kind"]).collect();
    assert!(status == 1 && kinds == ["slip", "wrong", "missing"], "{report}");
}

#[test]
fn where_the_model_answers_differ_it_is_a_note() {
    let answer = LOOPS.replace("Γ.Δ, x:t ⊢ e : t", "Γ.Δ ⊢ e : t").replace("(γ, x=null) ⊢ e", "γ ⊢ e");
    let (status, report) = report(&answer.replace("γ ⊢ t x = e; ⇓ γ′[x=v]", "γ ⊢ t x = e; ⇓ (γ′, x=v)"), "loops");
    assert!(status == 0 && verdicts(&report).is_empty() && report["notes"].as_array().unwrap().len() == 2, "{report}");
}

#[test]
fn a_rule_is_judged_by_the_headings_forms_and_types_alone() {
    let rules = "g |- e1 => u  g |- e2 => v\n---\ng |- e1 + e2 => u + v\n\nG |- e1 : int  G |- e2 : int\n---\nG |- e1 + e2 : int";
    let status = |heading: &str| {
        Folder::with(&[("my.rules", &format!("{heading}\n\n{rules}"))]).run(&["rules", "my.rules"], "").status
    };
    assert_eq!(status("types: int\nexpressions: i  x  e1 + e2"), 0);
    assert_eq!(status("types: int\nexpressions: i  x  e1 + e2  ++x"), 1);
    assert_eq!(status("types: int double\nexpressions: i  x  e1 + e2"), 1);
    let of_truths = "types: bool\nstatements: return e;\nexpressions: b\nasked: typing of statements\n\nG |- e : bool\n---\nG |- return e;";
    assert!(Folder::with(&[("my.rules", of_truths)]).run(&["rules", "my.rules"], "").out.contains("1 right"));
}

#[test]
fn a_small_question_still_has_each_outcome_of_a_condition_and_each_kind_of_function() {
    let logic = include_str!("../answers/logic.rules").replace("e1 || e2 => <true; g1>", "e1 || e2 => <true; g>");
    assert_eq!(verdicts(&report(&logic, "logic").1), ["wrong evaluation e₁ || e₂"]);
    let functions = include_str!("../answers/functions.rules").replace("γ′. ⊢ s₂", "γ. ⊢ s₂");
    let functions = functions.replace("Γ ⊢ e₁ : t₁    …    Γ ⊢ eₙ : tₙ", "Γ ⊢ e₁ : t    …    Γ ⊢ eₙ : t");
    assert_eq!(
        verdicts(&report(&functions, "functions").1),
        ["wrong typing f(e₁, …, eₙ)", "wrong evaluation if (e) s₁ else s₂"]
    );
    for op in ["<", "<=", ">", ">=", "==", "!="] {
        let only_true = format!(
            "Dana Ek\nstatements: x = e;  if (e) s1 else s2\nexpressions: i  x  e1 {op} e2\nasked: evaluation of statements\ngiven: x = e;\n\n\
             g |- e => <true; g1>  g1 |- {{ s1 }} => r\n--- Then\ng |- if (e) s1 else s2 => r"
        );
        assert_eq!(crate::rules::marks(&only_true), ["missing Then"]);
    }
}

#[test]
fn a_student_with_a_folder_is_never_left_out() {
    let folder = Folder::with(&[]);
    for name in ["a", "b", "c"] {
        std::fs::create_dir(folder.path().join(name)).unwrap();
    }
    for file in ["a/answer.TXT", "b/answer.rules", "b/notes"] {
        std::fs::write(folder.path().join(file), EFFECTS).unwrap();
    }
    let text = folder.run(&["rules", ".", "--question", "effects"], "").out;
    assert!(text.contains("no answer in it") && text.ends_with("3 files marked: 2 with no fault found\n"), "{text}");
}

#[test]
fn a_block_may_be_called_b() {
    let rules = "statements: while (e) b  e;  t x = e;  { ss }\n\nG |- e : bool  G |- b\n---\nG |- while (e) b\n\n\
                 g |- e => <1; g1>  g1 |- b => g2  g2 |- while (e) b => g3\n--- Again\ng |- while (e) b => g3\n\n\
                 g |- e => <0; g1>\n---\ng |- while (e) b => g1";
    assert_eq!(crate::rules::marks(rules), [""; 0]);
    assert_eq!(crate::rules::marks(&rules.replace("g1 |- b", "g |- b")).len(), 1);
}

#[test]
fn a_typed_operator_is_for_its_type_alone() {
    let halves = "g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n--- Half\ng |- e1 /_int e2 => <double(u) / v; g2>\n\n\
                  --- Step\ng |- ++(double)x => <g(x) + 1.0; g[x=g(x) + 1.0]>";
    assert_eq!(crate::rules::marks(halves), ["wrong Half"]);
}

#[test]
fn a_question_that_asks_nothing_or_is_not_there_is_refused() {
    let folder = Folder::with(&[("my.rules", EFFECTS)]);
    folder.run(&["rules", "my.rules", "--question", "loop"], "").fails(2, "`loops`");
    folder.run(&["rules", "my.rules", "--question", "my.rules"], "").fails(2, "asks for nothing");
    folder.run(&["rules", "--question", "loops"], "").fails(2, "needs the files");
}

#[test]
fn in_a_class_one_bad_file_stops_no_other() {
    let (stale, huge) = (EFFECTS.replace("g'[x=v]", "g[x=v]"), "g |- i => i\n\n".repeat(100_000));
    let endless = EFFECTS.replace("g |- i => <i; g>", "g |- i + i => r\n---\ng |- i => r");
    let folder = Folder::with(&[
        ("=1+1.rules", &format!("\u{feff}{}", EFFECTS.replace('\n', "\r\n"))),
        ("a, \"b\".rules".replace('"', if cfg!(windows) { "'" } else { "\"" }).as_str(), &stale),
        ("again.txt", &format!("# Another hand\n\n{}", stale.replace("Assign", "Store"))),
        ("binary.rules", "\0\0\x01\0\0\0\x02"),
        ("empty.rules", ""),
        ("endless.rules", &endless),
        ("huge.rules", &huge),
    ]);
    let run = |format: &str| folder.run(&["rules", ".", "--question", "effects", "--format", format], "");
    let text = run("text");
    assert_eq!((text.status, text.out.matches("evaluation of `x = e` is wrong").count()), (1, 1), "{text:#?}");
    assert!(
        text.out.contains("2 answers: ") && text.out.ends_with("7 files marked: 1 with no fault found\n"),
        "{text:#?}"
    );
    let objects: Vec<Value> = run("json").out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(objects.iter().map(|object| verdicts(object).len()).collect::<Vec<_>>(), [0, 1, 1, 0, 6, 1, 0]);
    assert!(objects[3]["error"].is_string() && objects[6]["error"].is_string());
    let csv = folder.run(&["rules", "=1+1.rules", "empty.rules", "--question", "effects", "--format", "csv"], "").out;
    assert_eq!(csv.lines().nth(1), Some("'=1+1.rules,right,right,right,right,right,right,6,0,0,"));
    assert!(csv.starts_with("file,evaluation: i,") && csv.lines().count() == 3, "{csv}");
}
