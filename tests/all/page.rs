//! Where `view` puts a page. `web/tests` looks at the page itself.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{self, Folder};

const PROGRAM: (&str, &str) = ("p.xy", "y := 1;");

fn data_of(page: &str) -> Value {
    let json = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    serde_json::from_str(json).unwrap()
}

#[test]
fn only_an_untouched_page_is_replaced() {
    let folder = Folder::with(&[PROGRAM, ("mine.html", "<p>mine</p>")]);
    for _ in 0..2 {
        assert_eq!(folder.run(&["view", "p.xy", "--out", "p.html"], "").err, "note: wrote p.html\n");
    }
    let edited = folder.read("p.html").replace("<h1", "<p>Week 3</p><h1");
    std::fs::write(folder.path().join("p.html"), &edited).unwrap();
    for (name, text) in [("p.html", &*edited), ("mine.html", "<p>mine</p>"), PROGRAM] {
        assert!(folder.run(&["view", "p.xy", "--out", name], "").err.contains("cannot write"));
        assert_eq!(folder.read(name), text);
    }
}

#[test]
fn the_reductions_stop_where_the_steps_do() {
    let folder = Folder::with(&[("p.xy", &format!("while (1) print \"{}\";", "a".repeat(100_000)))]);
    folder.run(&["view", "p.xy", "--out", "p.html"], "");
    let data = data_of(&folder.read("p.html"));
    let last_step = data["steps"]["length"].as_u64().unwrap() - 1;
    assert!(last_step < 100 && data["hasMore"] == true && data["hasMoreReductions"] == true);
    assert_eq!(*data["reductions"]["step"].as_array().unwrap().last().unwrap(), last_step);
}

/// The names that the JSDoc type `name` in the viewer's `run.js` has.
fn names_in_viewer(name: &str) -> BTreeSet<&'static str> {
    let script = include_str!("../../web/viewer/run.js");
    let (before, _) = script.split_once(&format!("}}}} {name}\n")).expect(name);
    let (_, fields) = before.rsplit_once("{{").unwrap();
    fields.split_whitespace().filter_map(|word| word.strip_suffix(':')).collect()
}

#[test]
fn the_viewer_knows_the_data_by_the_names_that_a_page_has() {
    let rules = include_str!("../../examples/rules/block.rules");
    let folder = Folder::with(&[("p.cc", "int main() { int x = 1; printInt(x); }"), ("my.rules", rules)]);
    folder.run(&["view", "p.cc", "--out", "plain.html"], "");
    folder.run(&["view", "p.cc", "--rules", "my.rules", "--out", "rules.html"], "");
    let tables = [
        ("places", "Places"),
        ("steps", "Steps"),
        ("edits", "Edits"),
        ("judgements", "Judgements"),
        ("types", "Judgements"),
    ];
    let check = |object: &Value, name: &str| {
        let names: BTreeSet<&str> = object.as_object().unwrap().keys().map(String::as_str).collect();
        assert_eq!(names, names_in_viewer(name), "{name}");
    };
    let [plain, by_rules] = ["plain.html", "rules.html"].map(|page| data_of(&folder.read(page)));
    check(&plain["reductions"], "Reductions");
    assert_eq!(by_rules["byRules"], "my.rules");
    for data in [plain, by_rules] {
        check(&data, "Recording");
        for (table, name) in tables {
            check(&data[table], name);
            assert_ne!(data[table]["length"], 0, "{table}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_browser_the_path_is_printed_and_the_session_is_unchanged() {
    let folder = Folder::with(&[]);
    let mut command = support::command(folder.path());
    command.env("TMPDIR", folder.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    let ran = support::finish(command, "int x = 1;\n:view x = 41 + 1;\nx");
    let lines: Vec<&str> = ran.out.lines().collect();
    assert_eq!([lines[0], lines[2]], ["x = 1", "1"]);
    assert!(std::fs::read_to_string(lines[1]).unwrap().contains("\"x = 42\""));
}

#[cfg(unix)]
#[test]
fn the_browser_is_the_first_command_of_a_list_that_starts() {
    let folder = crate::support::Folder::with(&[("p.xy", "write 1;")]);
    let view = |browser: &str| {
        let mut command = crate::support::command(folder.path());
        command.args(["view", "p.xy"]).env("BROWSER", browser).env("TMPDIR", folder.path());
        crate::support::finish(command, "")
    };
    view("no-such-browser --new-tab").fails(0, "no browser started");
    assert_eq!(view("no-such-browser:ln -s %s 'the page':false").err, "");
    while !folder.path().join("the page").exists() {
        std::thread::yield_now();
    }
    assert!(folder.read("the page").contains("write 1;"));
}
