//! A recorded run and the viewer in `web/viewer`, as one HTML file.

use serde::Serialize;
use serde_json::{Value, json};

use crate::explain::recording::Data;
use crate::source::seal;

const HTML: &str = include_str!("../../web/viewer/page.html");
const STYLES: [&str; 3] = [
    include_str!("../../web/viewer/layout.css"),
    include_str!("../../web/viewer/parts.css"),
    include_str!("../../web/viewer/derivation.css"),
];

/// Each file's name, and its text.
macro_rules! modules {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../web/viewer/", $name)))),*] };
}

const MODULES: &[(&str, &str)] = modules! {
    "controls.js" "derivation.js" "dom.js" "environment.js" "folds.js" "legend.js" "main.js" "output.js" "panes.js"
    "proofs.js" "rules.js" "run.js" "search.js" "source.js" "tables.js" "viewer.js"
};

pub fn page(data: &Data) -> String {
    // A page opened from a file may import no other file, so it holds the modules as they are. The browser links them.
    let imports: Value = MODULES.iter().map(|(name, text)| (format!("#viewer/{name}"), as_url(text))).collect();
    let scripts = [
        format!("<script id=\"run\" type=\"application/json\">{}</script>", in_element(data)),
        format!("<script type=\"importmap\">{}</script>", in_element(&json!({ "imports": imports }))),
        "<script type=\"module\">import \"#viewer/main.js\";</script>\n</body>".into(),
    ];
    let html = HTML.replace("</head>", &format!("<style>\n{}</style>\n</head>", STYLES.concat()));
    seal(&(html.replace("</body>", &scripts.join("\n")) + "<!-- "), " -->\n")
}

/// Without `<`, no text can end the element that holds it.
fn in_element(data: &impl Serialize) -> String {
    let json = serde_json::to_string(data).expect("it holds only texts, numbers and lists");
    json.replace('<', "\\u003c")
}

fn as_url(script: &str) -> String {
    let escaped = script.replace('%', "%25").replace('#', "%23").replace('?', "%3F").replace('\n', "%0A");
    format!("data:text/javascript;charset=utf-8,{escaped}")
}
