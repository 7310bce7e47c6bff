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

#[test]
fn rules_follow_their_file_and_choosing_them_is_one_entry() {
    let browser = &mut Browser::new(Box::new(Blank), |work| work());
    let choice = json!({"do": "queue", "rules": "my.rules", "isButton": true, "files": {"my.rules": "a slip"}});
    assert_eq!(ask(browser, choice.clone())["prompt"], "cmm[my.rules]> ");
    assert!(has(&typed(browser, "int a = 5 + 2", SUBTRACTING), "a : int = 3"));
    let multiplying = SUBTRACTING.replace("u - v", "u * v");
    assert!(has(&typed(browser, "a = 5 + 2", &multiplying), "a : int = 10"));
    assert!(has(&typed(browser, ":undo", SUBTRACTING), "a : int = 3"));
    assert_eq!(typed(browser, ":undo", &multiplying)["rules"], "my.rules");
    assert_eq!(typed(browser, ":undo", SUBTRACTING)["prompt"], "cmm> ");

    typed(browser, ":set order right", SUBTRACTING);
    assert_eq!(ask(browser, choice)["prompt"], "cmm[order right]> ");
}

#[test]
fn a_kept_session_opens_with_its_rules_unless_it_has_a_variation() {
    let browser = &mut Browser::new(Box::new(Blank), |work| work());
    assert_eq!(ask(browser, json!({"do": "resume", "rules": "my.rules"}))["prompt"], "cmm[my.rules]> ");
    let state = typed(browser, "int a = 5 + 2", SUBTRACTING);
    assert!(has(&state, "a : int = 3"));
    let state = ask(
        browser,
        json!({"do": "resume", "saved": state["saved"], "rules": "my.rules", "options": {"call": "name"}}),
    );
    assert!(state["prompt"] == "cmm[call name]> " && has(&state, "a : int = 3"), "{state}");
}
