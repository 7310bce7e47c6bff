//! A recorded run and the viewer in `web/viewer`, as one HTML file.

use serde_json::Value;

use crate::source::seal;

const HTML: &str = include_str!("../../web/viewer/page.html");
const STYLES: [&str; 2] = [include_str!("../../web/viewer/layout.css"), include_str!("../../web/viewer/parts.css")];
/// Each comes after those that it imports.
const MODULES: [&str; 12] = [
    include_str!("../../web/viewer/dom.js"),
    include_str!("../../web/viewer/run.js"),
    include_str!("../../web/viewer/rules.js"),
    include_str!("../../web/viewer/source.js"),
    include_str!("../../web/viewer/environment.js"),
    include_str!("../../web/viewer/output.js"),
    include_str!("../../web/viewer/derivation.js"),
    include_str!("../../web/viewer/tables.js"),
    include_str!("../../web/viewer/controls.js"),
    include_str!("../../web/viewer/search.js"),
    include_str!("../../web/viewer/viewer.js"),
    include_str!("../../web/viewer/main.js"),
];

pub fn page(data: &Value) -> String {
    // A page opened from a file may import nothing, so the modules become one. Each import is on one line.
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let script: Vec<&str> = lines.filter(|line| !line.starts_with("import ")).collect();
    // Without `<`, no text of the user's can end the element that holds the data.
    let data = data.to_string().replace('<', "\\u003c");
    let (styles, script) = (STYLES.concat(), script.join("\n"));
    let html = HTML.replace("</head>", &format!("<style>\n{styles}</style>\n</head>"));
    let scripts = format!(
        "<script id=\"run\" type=\"application/json\">{data}</script>\n<script type=\"module\">\n{script}\n</script>\n"
    );
    seal(&(html.replace("</body>", &(scripts + "</body>")) + "<!-- "), " -->\n")
}
