//! Loading a file again after it has been edited.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{self, Folder};

/// Loads `first` and types `before`; then saves `second` over it, types `after`, and gives all that this shows.
fn edit(name: &str, first: &str, before: &str, second: &str, after: &str) -> String {
    let folder = Folder::with(&[(name, first)]);
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = support::command(folder.path());
    let mut child = command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    drop(command);
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(reader).lines().map(Result::unwrap));
    writeln!(input, ":load {name}\n{before}\n:set max-steps").unwrap();
    assert!(lines.any(|line| line == "max-steps none"));
    folder.write(name, second);
    writeln!(input, "{after}").unwrap();
    drop(input);
    let shown = lines.map(|line| line + "\n").collect();
    child.wait().unwrap();
    shown
}

const CALLS_F: &str = "int f() { return 1; } int main() { int r = f(); }";

#[test]
fn a_broken_file_does_not_run_on_what_it_left_and_changes_nothing() {
    let shown = edit("p.cc", CALLS_F, "", &CALLS_F.replacen("f()", "g()", 1), ":reload\nf() + r");
    assert!(shown.starts_with("TYPE ERROR: undefined function `f`") && shown.ends_with("\n2\n"), "{shown}");
    let shown = edit("p.xy", "y := 0; y := y + 1;", "", "y := y + 1;", ":load ./p.xy\n:env");
    assert!(shown.starts_with("INTERPRETER ERROR: uninitialized variable y") && shown.ends_with("y : int = 1\n"));
}

#[test]
fn what_the_file_no_longer_has_is_gone_until_that_is_undone() {
    let after = ":reload\n:env\n:funs\n:undo\n:env\n:funs\n:redo\n:funs";
    let shown = edit("p.cc", CALLS_F, "int mine = 7", "int g() { return 2; }", after);
    let shown: Vec<&str> = shown.lines().filter(|line| !line.starts_with("note")).collect();
    let undone = ["r : int = 1", "mine : int = 7", "int f()", "int main()"];
    assert_eq!(shown, [&["defined int g()", "mine : int = 7", "int g()"][..], &undone, &["int g()"]].concat());
}

#[test]
fn the_users_own_work_survives() {
    let shown = edit("p.cc", CALLS_F, "int r = 5; int f() { return 9; }", "", ":reload\nf() + r");
    assert_eq!(shown, "14\n");
    let caller = "int mine() { return f() + 10; }";
    assert!(edit("p.cc", CALLS_F, caller, &CALLS_F.replace('1', "2"), ":reload\nmine()").ends_with("\n12\n"));
    let shown = edit("p.cc", CALLS_F, caller, "", ":reload\nmine()");
    assert!(shown.contains("no longer has `f`, which `mine` calls") && shown.ends_with("\n11\n"), "{shown}");
}

#[test]
fn a_file_that_leans_on_the_session_gets_a_warning() {
    for (name, text, borrowed) in [
        ("p.cc", "int main() { if (false) f(); }", Some("function `f`")),
        ("p.cc", "int f(); int main() { f(); }", Some("function `f`")),
        ("p.xy", "if (1) y := k + 1; k := 2;", Some("variable `k`")),
        ("p.simp", "(vars [] (set k 1))", Some("variable `k`")),
        ("p.xy", "if (1) k := 2; y := k;", None),
        ("p.xy", "if (0) y := k;", None),
        ("p.simp", "(vars [(k 1)] (print k))", None),
        ("p.cc", "int f() { return 2; } int main() { int k = f(); }", None),
    ] {
        let ran = Folder::with(&[(name, text)]).run(&[], format!("int k = 1; int f() {{ return 1; }}\n:load {name}"));
        ran.fails(0, borrowed.unwrap_or(""));
        assert_eq!(ran.err.starts_with("warning"), borrowed.is_some(), "{text}: {ran:#?}");
    }
}

#[test]
fn reload_keeps_the_language_and_takes_a_new_x() {
    let folder = Folder::with(&[("p.cc", "y := x + 1;")]);
    let ran = folder.run(&["--lang", "xy", "-i", "p.cc", "1"], ":reload\n:reload 5\n:reload five\n:reload");
    assert_eq!(ran.out, "x = 1\ny = 2\nx = 1\ny = 2\nx = 5\ny = 6\nx = 5\ny = 6\n");
}

#[cfg(unix)]
#[test]
fn a_refused_edit_is_opened_again_and_a_loaded_function_is_edited_in_its_file() {
    // The first edit makes a mistake. The second mends it, and finds nothing to mend if the first was lost.
    let editor = "sed -i -e s/2oops/3/ -e s/1/2oops/ \"$1\"";
    let folder = Folder::with(&[("editor", editor), ("p.cc", "int g() { return 1; }")]);
    let edit = |typed: &str| {
        let mut command = support::command(folder.path());
        command.env("EDITOR", "sh editor");
        support::finish(command, typed)
    };
    for again in [":edit", ":edit f"] {
        let ran = edit(&format!("int f() {{ return 1; }}\n:edit f\nf()\n{again}\nf()"));
        assert!(ran.out.ends_with("1\ndefined int f()\n3\n") && ran.err.contains("the edit is kept"), "{ran:#?}");
    }
    assert!(edit(":load p.cc\nint other\n:edit g\n:edit g\ng()").out.ends_with("\n3\n"));
    assert_eq!(folder.read("p.cc"), "int g() { return 3; }");
}
