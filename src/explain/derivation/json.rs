//! A derivation as JSON. It is written directly, because a loop's tree is too deep for a general serialiser.

use serde_json::Value;

use super::Tree;

pub fn render(tree: &Tree) -> String {
    let mut json = String::new();
    write(tree, &mut json);
    json + "\n"
}

fn write(tree: &Tree, json: &mut String) {
    *json += &format!(r#"{{"rule":{},"judgement":{}"#, Value::from(&*tree.rule), Value::from(tree.judgement()));
    if let Some(side) = &tree.side_condition {
        *json += &format!(r#","side":{}"#, Value::from(&**side));
    }
    if tree.folded {
        *json += r#","folded":true"#;
    }
    *json += r#","premises":["#;
    for (index, premise) in tree.premises.iter().enumerate() {
        *json += if index > 0 { "," } else { "" };
        write(premise, json);
    }
    *json += "]}";
}
