//! The options and the rules in force, as a part of the session.

use crate::support::{Folder, Ran};

const MINUS: &str = "g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n---\ng |- e1 + e2 => <u - v; g2>";
const SEVEN: &str = "int main() { printInt(5 + 2); return 0; }";

fn folder() -> Folder {
    Folder::with(&[("minus.rules", MINUS), ("seven.cc", SEVEN), ("fails.xy", "read a; a := a / 0;")])
}

fn typed(lines: &str) -> Ran {
    folder().run(&[], lines)
}

fn by_rules(lines: &str) -> Ran {
    folder().run(&["--rules", "minus.rules"], lines)
}

#[test]
fn undo_redo_and_reset_know_the_rules() {
    let ran = typed("int kept = 1\n:rules minus.rules\n:undo\n:run seven.cc\n:env");
    assert!(ran.out.ends_with("\n7\nkept : int = 1\n") && ran.err.contains("now rules off"), "{ran:#?}");
    assert_eq!(by_rules(":rules off\n5 + 2\n:undo\n5 + 2\n:redo\n5 + 2").out, "7\n3\n7\n");
    assert_eq!(by_rules(":reset\n5 + 2\n:undo\n5 + 2\n:set rules").out, "7\n3\nrules minus.rules\n");
}

#[test]
fn an_explanation_goes_by_what_the_entry_ran_under() {
    let ran = by_rules("int y = 5 + 2\n:rules off\n:trace");
    ran.fails(1, "cannot follow");
    assert!(ran.out == "y = 3\n" && ran.err.contains("in force then: minus.rules"), "{ran:#?}");
    let ran = typed("int y = 5 + 2\n:rules minus.rules\n:trace");
    assert!(ran.status == 0 && ran.out.ends_with("y = 7\n") && ran.err.contains("the defaults"), "{ran:#?}");
}

#[test]
fn tracing_changes_no_answer_and_a_refused_trace_runs_nothing() {
    assert_eq!(by_rules(":trace on\n5 + 2").out, "3\n");
    assert_eq!(by_rules(":trace --all int y = 1;\n:env").out, "");
}

#[test]
fn a_variation_and_rules_are_refused_together_however_they_come() {
    const REFUSAL: &str = "`order right` does not go with the rules";
    let ran = by_rules(":set order right\n5 + 2\n:set order left");
    assert_eq!((&*ran.out, ran.err.matches(REFUSAL).count()), ("3\n", 1));
    let ran = typed(":set order right\n:rules minus.rules\n5 + 2");
    assert_eq!((&*ran.out, ran.err.matches(REFUSAL).count()), ("7\n", 1));
    let folder = folder();
    folder.run(&["--order", "right", "--rules", "minus.rules"], "1").fails(2, REFUSAL);
    folder.write("both", "# bigstep session 1\noption order right\n# rules in force: minus.rules\nend\n");
    let ran = folder.run(&[], ":load both\n5 + 2");
    assert!(ran.out == "7\n" && ran.status == 0 && ran.err.contains(REFUSAL), "{ran:#?}");
}

#[test]
fn a_saved_session_replaces_the_rules_but_not_what_the_command_line_asks_for() {
    let folder = folder();
    folder.run(&[], ":save plain");
    assert_eq!(folder.run(&["--rules", "minus.rules"], ":load plain\n5 + 2\n:undo\n5 + 2").out, "7\n3\n");
    assert_eq!(folder.run(&["--rules", "minus.rules", "-i", "plain"], "5 + 2").out, "3\n");
    assert_eq!(folder.run(&["--call", "name", "-i", "plain"], ":set call").out, "call name\n");
}

#[test]
fn a_note_names_what_applied_to_a_file() {
    let ran = by_rules(":set edition 2018\n:run seven.cc");
    assert_eq!((&*ran.out, &*ran.err), ("3\n", "note: in force for seven.cc: minus.rules, edition 2018\n"));
    assert!(!by_rules(":set edition 2018\n:run fails.xy\n1").err.contains("in force for"));
    typed(":run seven.cc").prints("7\n");
}

#[test]
fn a_command_that_fails_changes_no_later_answer() {
    let ran = typed(":rules seven.cc\n:run seven.cc\n:reload");
    assert_eq!((&*ran.out, ran.err.matches("ERROR").count()), ("7\n7\n", 1));
    assert_eq!(typed(":input 4 5\n:load fails.xy\n:lang\nreadInt()").out, "cmm (auto)\n4\n");
    assert_eq!(typed(":input 4 5\n:input --clear 6\nreadInt()").out, "6\n");
    assert_eq!(typed("readInt()\n4 5\n:type 1 + true\nreadInt()").out, "4\n5\n");
}

#[test]
fn reload_means_the_file_last_asked_for() {
    for gone in [":load gone.cc", ":run gone.cc", ":rules gone.rules", ":run gone.rules"] {
        let ran = typed(&format!(":run seven.cc\n{gone}\n:reload"));
        assert_eq!((&*ran.out, ran.err.matches("cannot read `gone").count()), ("7\n", 2), "{gone}");
    }
}

#[test]
#[cfg(unix)]
fn a_reload_that_reads_new_rules_is_one_entry() {
    use std::io::Write;

    let folder = folder();
    folder.write("y.cc", "int main() { int y = 5 + 2; }");
    let (mut child, mut input, lines) =
        crate::support::converse(crate::support::command(folder.path()).args(["--rules", "minus.rules"]));
    let mut lines = lines.map(Result::unwrap);
    writeln!(input, ":load y.cc").unwrap();
    assert!(lines.any(|line| line == "y = 3"));
    folder.write("minus.rules", MINUS.replace("u - v", "u * v"));
    writeln!(input, ":reload\n:undo\ny + 1\n:redo\ny + 2").unwrap();
    drop(input);
    assert!(lines.collect::<Vec<_>>().ends_with(&["y = 10", "2", "20"].map(String::from)));
    child.wait().unwrap();
}

#[test]
fn a_listing_that_could_be_read_otherwise_gets_a_warning() {
    let (simp, cmm) = ("(fun (m) (vars [] (return (div -7 2))))", "int m() { return 1; }");
    for (lines, warns) in [
        (format!(":set course on\n{simp}"), true),
        (format!("{simp}\n:set course on"), true),
        (format!(":set edition 2018\n{cmm}"), true),
        (format!(":set edition 2018\n{simp}"), false),
        (cmm.into(), false),
    ] {
        let ran = typed(&format!("{lines}\n:list --out listed"));
        assert_eq!((ran.status, ran.err.contains("warning: `m` was read with")), (0, warns), "{lines}");
    }
}

#[test]
fn a_fragment_can_be_explained_but_not_run() {
    let folder = Folder::with(&[
        ("part.cc", "int a = 41; a + 2;"),
        ("declares.cc", "int a = 41;"),
        ("part.simp", "(+ 41 2)"),
        ("stray.cc", "int main() { return 0; } printInt(1);"),
        ("misnamed.cc", "int mian() { return 0; }"),
    ]);
    for command in ["trace", "derive", "reduce", "debug", "view --out page.html"] {
        let on_both = |file: &str| {
            let line = format!("{command} {file}");
            [folder.run(&line.split(' ').collect::<Vec<_>>(), ""), folder.run(&[], format!(":{line}"))]
        };
        for ran in ["part.cc", "declares.cc", "part.simp"].into_iter().flat_map(on_both) {
            assert_eq!(ran.status, 0, "{command}: {ran:#?}");
        }
        on_both("stray.cc").iter().for_each(|ran| ran.fails(1, "outside any"));
        on_both("misnamed.cc")[0].fails(1, "no function `main`");
    }
    assert!(folder.run(&["derive", "part.cc"], "").out.contains("43"));
    for strict in [&["run", "part.cc"][..], &["check", "part.cc"], &["-e", ":run part.cc"], &["-e", ":load part.cc"]] {
        folder.run(strict, "").fails(1, "SYNTAX ERROR");
    }
}

#[test]
fn the_command_line_comes_before_a_saved_session_that_does_not_go_with_it() {
    let folder = folder();
    folder.run(&[], ":set order right\n:save varied\n:set order left\n:rules minus.rules\n:save ruled");
    for (flags, answer) in
        [(["--rules", "minus.rules", "-i", "varied"], "3\n"), (["--order", "right", "-i", "ruled"], "7\n")]
    {
        let ran = folder.run(&flags, "5 + 2");
        assert!(ran.status == 0 && ran.out == answer && ran.err.contains("command line comes first"), "{ran:#?}");
    }
}

#[test]
fn a_call_from_another_language_says_that_it_does_not_go_by_the_rules() {
    let ran = by_rules("int f() { return 5 + 2; }\n(print (f))");
    assert!(ran.out.contains('7') && ran.err.contains("go by the standard ones"), "{ran:#?}");
}

#[test]
#[cfg(unix)]
fn an_entry_that_was_traced_is_the_one_to_edit() {
    let mut command = crate::support::command(".".as_ref());
    command.env("EDITOR", "true").env_remove("VISUAL");
    let ran = crate::support::finish(command, "int x = 1\nx = x * 10\n:trace x = x + 1\n:edit");
    assert!(ran.out.ends_with("x = 12\n"), "{ran:#?}");
}
