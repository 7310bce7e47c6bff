//! Where `view` puts a page. `web/tests` looks at the page itself.

use crate::support::{self, Folder};

const PROGRAM: (&str, &str) = ("p.xy", "y := 1;");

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
    let page = folder.read("p.html");
    let data = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    let last_step = data["steps"].as_array().unwrap().len() - 1;
    assert!(last_step < 100 && data["hasMore"] == true && data["reductions"]["hasMore"] == true);
    assert_eq!(data["reductions"]["lines"].as_array().unwrap().last().unwrap()[1], last_step);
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
