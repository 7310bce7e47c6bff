//! The requests of a page that has a file of rules.

use serde_json::{Value, json};

use super::{Browser, Page};

const SUBTRACTING: &str = "g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n---\ng |- e1 + e2 => <u - v; g2>";

struct Blank;

impl Page for Blank {
    fn show(&self, _: &str) {}

    fn download(&self, _: &str, _: &str) {}

    fn now(&self) -> f64 {
        0.0
    }
}

fn ask(browser: &mut Browser, request: Value) -> Value {
    serde_json::from_str(&browser.ask(&request.to_string())).unwrap()
}

/// Types `text` while the editor has these `rules`, and gives the state.
fn typed(browser: &mut Browser, text: &str, rules: &str) -> Value {
    ask(browser, json!({"do": "queue", "text": text, "files": {"my.rules": rules}}));
    ask(browser, json!({"do": "next"}))
}

fn has(state: &Value, variable: &str) -> bool {
    state["saved"].as_str().unwrap().contains(&format!("variable {variable}\n"))
}

/// What a menu does.
fn chosen(browser: &mut Browser, options: Value, rules: Option<&str>) -> Value {
    ask(browser, json!({"do": "follow", "options": options, "rules": rules}))
}

#[test]
fn rules_follow_their_file_and_nothing_runs_while_it_has_a_slip() {
    let browser = &mut Browser::new(Box::new(Blank), |work| work());
    assert_eq!(chosen(browser, json!({}), Some("my.rules"))["prompt"], "cmm[my.rules]> ");
    assert!(has(&typed(browser, "int a = 5 + 2", SUBTRACTING), "a : int = 3"));
    let multiplying = SUBTRACTING.replace("u - v", "u * v");
    assert!(has(&typed(browser, "a = 5 + 2", &multiplying), "a : int = 10"));
    for entry in ["a = 1", ":derive a = 1", ":view a"] {
        let state = typed(browser, entry, "a slip");
        assert!(has(&state, "a : int = 10") && state["failedAt"]["file"] == "my.rules", "{state}");
    }
    assert!(has(&typed(browser, ":undo", "a slip"), "a : int = 3"));
    assert!(has(&typed(browser, "b := 5 + 2", "a slip"), "b : int = 7"));

    chosen(browser, json!({}), Some("gone.rules"));
    assert_eq!(typed(browser, "int c = 1", "")["hasFailed"], true);
    assert_eq!(chosen(browser, json!({"order": "right"}), Some("my.rules"))["rules"], "gone.rules");
}

#[test]
fn undo_takes_back_entries_and_leaves_what_a_menu_chose() {
    let browser = &mut Browser::new(Box::new(Blank), |work| work());
    for entry in [":set order right", "int a = 1", ":set call name"] {
        typed(browser, entry, "");
    }
    chosen(browser, json!({"course": "on", "call": "need"}), None);
    assert_eq!(typed(browser, ":undo", "")["prompt"], "cmm[course, order right]> ");
    assert!(!has(&typed(browser, ":undo", ""), "a : int = 1"));
    assert_eq!(typed(browser, ":undo", "")["prompt"], "cmm[course]> ");
    chosen(browser, json!({"edition": "2018"}), None);
    assert_eq!(typed(browser, ":redo", "")["prompt"], "cmm[course, edition 2018, order right]> ");

    // Rules and a variation are never brought together.
    chosen(browser, json!({"order": "left"}), Some("my.rules"));
    typed(browser, ":rules off", "");
    chosen(browser, json!({"shortcut": "off"}), None);
    assert_eq!(typed(browser, ":undo", "")["prompt"], "cmm[my.rules, course, edition 2018]> ");
}

#[test]
fn every_counterexample_has_a_derivation_with_its_judgement() {
    let browser = &mut Browser::new(Box::new(Blank), |work| work());
    let wrong = "G |- ss => G'\n--- Block\nG |- { ss } => G'\n\n--- Var\ng |- x => <0; g>\n\na slip";
    let answer = crate::rulebook::exercises::to_answer_in("loops").unwrap() + wrong;
    let marks = &typed(browser, ":run my.rules", &answer)["marks"];
    let faults = marks["faults"].as_array().unwrap();
    assert!(faults.len() > 10 && marks["forms"].as_array().unwrap().len() == 17, "{}", marks["forms"]);
    for fault in faults {
        let recording = &fault["recording"];
        let list = &recording[if fault["isOfTyping"] == true { "types" } else { "judgements" }];
        let text = |column: &str, row: usize| super::text(&recording["texts"][super::number(&list[column][row])]);
        let judgement = super::text(&fault["judgement"]);
        let is_it = |row: usize| {
            judgement.starts_with(text("context", row)) && judgement.contains(&format!(" {} ", text("subject", row)))
        };
        assert!((0..super::number(&list["length"])).any(is_it), "{judgement}");
    }
}

#[test]
fn a_question_is_what_stands_before_the_first_rule() {
    let question = |text: &str| super::about_text(&json!({"do": "question", "text": text}).to_string());
    let heading = "expressions: x\nasked: typing of expressions\n\n# Be brief.";
    for answer in ["", "\n\n# The model answer\nG |- x : G(x)\n"] {
        assert_eq!(question(&format!("{heading}{answer}")), json!(heading).to_string());
    }
    assert_eq!(question("expressions: x\n\nG |- x : G(x)"), "null");
}

#[test]
fn a_kept_session_opens_with_its_rules_unless_it_has_a_variation() {
    let browser = &mut Browser::new(Box::new(Blank), |work| work());
    assert_eq!(ask(browser, json!({"do": "resume", "rules": "my.rules"}))["prompt"], "cmm[my.rules]> ");
    let state = typed(browser, "int a = 5 + 2", SUBTRACTING);
    assert!(has(&state, "a : int = 3"));
    let state = ask(
        &mut Browser::new(Box::new(Blank), |work| work()),
        json!({"do": "resume", "saved": state["saved"], "rules": "my.rules", "options": {"call": "name"}}),
    );
    assert!(state["prompt"] == "cmm[call name]> " && has(&state, "a : int = 3"), "{state}");
}
