//! What earlier entries left behind must not change what a file does.

use std::path::Path;

use crate::support::{Folder, Ran, run, run_in};

fn in_cases(typed: &str) -> Ran {
    run_in(Path::new("tests/cases"), &[], typed)
}

#[test]
fn what_a_file_collides_with_gives_way_until_that_is_undone() {
    let ran = in_cases(":load first.cc\n:load second.cc\n:load sometimes.xy 6\n:undo\n:undo\n:lang cmm\ng() + y");
    assert!(ran.out.contains("\n3\n") && ran.out.ends_with("y = 6\nx = 6\n2.5\n") && ran.status == 0, "{ran:#?}");
    for note in ["replaces the session's `f`", "`g` is gone", "replaces the session's `double`"] {
        assert!(ran.err.contains(note), "{ran:#?}");
    }
}

#[test]
fn a_file_that_needs_the_caller_that_it_breaks_is_refused() {
    let folder = Folder::with(&[("p.cc", "int f(int a, int b) { return a; } int main() { g(); }")]);
    let ran = folder.run(&[], "int f(int a) { return a; } int g() { return f(4); }\n:load p.cc\ng()");
    ran.fails(1, "would break its caller `g`");
    assert!(ran.out.ends_with("\n4\n"));
}

#[test]
fn a_final_y_from_the_session_gets_a_warning() {
    in_cases("y := 99;\n:load sometimes.xy 3").fails(0, "depends on the session's variable `y`");
    assert!(!in_cases("y := 99;\n:load sometimes.xy 6").err.contains("warning"));
    let ran = run(&["--course"], ":load examples/gcd.simp\n:load examples/lazy-storage.xy 1");
    assert!(!ran.err.contains("warning") && ran.out.contains("x = "), "{ran:#?}");
}

#[test]
fn a_file_that_borrows_prints_and_reads_once() {
    let folder = Folder::with(&[("p.xy", "read n; write n; write a; read m; write m + b;")]);
    let ran = folder.run(&["--lang", "xy"], "a := 10; b := 20;\n:load p.xy\n1\n2\n:output\n:trace");
    assert!(ran.out.starts_with("a = 10\nb = 20\n1\n10\n22\nn = 1\nm = 2\n1\n10\n22\nstep"), "{ran:#?}");
    assert_eq!(ran.err.matches("warning").count(), 2);
}

#[test]
fn an_explanation_shows_only_the_variables_that_its_program_names() {
    for command in [":derive", ":derive examples/factorial.xy 2"] {
        let alone = run(&[], format!(":load examples/factorial.xy 2\n{command}")).out;
        let used = run(&[], format!("int sum = 1\n:load examples/factorial.xy 2\n{command}")).out;
        assert_eq!(used, format!("sum = 1\n{alone}"));
    }
}

#[test]
fn input_that_was_typed_for_one_run_does_not_feed_another() {
    let ran = in_cases(":load add.cc\n1, 2\n:reload\n10 20 5\n:reload\n1 1");
    assert!(ran.out.starts_with("30\n") && ran.out.contains("\n2\n"), "{ran:#?}");
    assert_eq!(ran.err.matches("is dropped").count(), 2);
    assert_eq!(in_cases("readInt()\n1 2\n1 +* 1\nreadInt()\n3").out, "1\n3\n");
    assert_eq!(in_cases(":input 1 2 3\n:load add.cc\nreadInt()").out.lines().last(), Some("3"));
}

#[test]
fn an_entry_that_is_brought_back_can_be_traced() {
    let expected = run(&[], "int a = 1\n:trace").out.replace("a = 1\ns", "a = 1\nb = 2\ns");
    assert_eq!(run(&[], "int a = 1\nint b = 2\n:undo\n:undo\n:redo\n:trace").out, expected);
}

#[test]
fn run_is_the_command_line_and_then_keeps_what_load_would() {
    let ran = in_cases("y := 99;\n:run sometimes.xy 3\ny\n:run sometimes.xy 7\ny + 1\n:reload 8\n:run first.cc\ng()");
    assert_eq!(ran.out, "y = 99\n99\n7\n8\n8\n1\n");
    ran.fails(1, "uninitialized variable y");
    let folder = Folder::with(&[("a.cc", "int Main() { return 0; }"), ("b.cc", "int main() { return f(); }")]);
    folder.run(&[], "int main() { return 0; }\n:run a.cc").fails(1, "there is no function `main`");
    folder.run(&[], "int f() { return 0; }\n:run b.cc").fails(1, "undefined function `f`");
}

#[test]
fn a_file_whose_run_fails_can_have_its_functions_tried() {
    let folder = Folder::with(&[("p.cc", "int half(int n) { return n / 2; } int main() { printInt(1 / 0); }")]);
    for load in [":load --no-run p.cc", ":load p.cc --no-run"] {
        folder.run(&[], format!("{load}\nhalf(8)")).prints("defined int half(int n)\ndefined int main()\n4\n");
    }
}

#[test]
fn functions_are_listed_and_written_as_a_file_that_loads() {
    let (f, g, h) =
        ("int f(int a) {\n  return a + 1;\n}", "int g() { return f(1); }", "(fun (h) (vars [] (return 7)))");
    let folder = Folder::with(&[("mine.cc", "// my work")]);
    let after = |commands: &str| folder.run(&[], format!("{f}\n{g}\n{h}\n{commands}"));
    assert!(after(":list").out.ends_with(&format!("{f}\n\n{g}\n\n{h}\n")));
    after(":list g --out g.cc\n:list --out g.cc g\n:list h --out h.simp").fails(0, "wrote 2 functions to g.cc");
    assert!(folder.run(&[], ":load g.cc\n:load h.simp\n(+ (g) (h))").out.ends_with("\n9\n"));
    after(":list --out all.cc").fails(1, "a file has one language");
    after(":list h --out h.cc").fails(1, "end the name with `.simp`");
    after(":list g --out mine.cc").fails(1, "bigstep did not write it");
    after(":list k").fails(1, "there is no function `k`");
}

#[test]
fn a_failed_run_shows_the_variables_in_scope_and_what_to_try() {
    let text = "int f(int n) { int a = 1; { int gone = 2; } n--; { double a = 2.5; int b = 4, c = b / n; } return 0; }
                int main() { int outer = 5; f(1); }";
    let folder = Folder::with(&[("p.cc", text)]);
    for engine in ["closures", "rules"] {
        let ran = folder.run(&["--engine", engine], ":load p.cc");
        ran.fails(1, "= variables: n = 0, a = 2.5, b = 4\n");
        ran.fails(1, "nothing was kept. `:debug` steps through this run, and `:load --no-run p.cc`");
        let big = "int big = 10000000000000000000000; int z = 0; big = big / z;";
        run(&["--engine", engine], big).fails(1, "big = 10000000000000000000000, z = 0\n");
    }
    let ran = folder.run(&["p.cc"], "");
    assert!(ran.err.starts_with("INTERPRETER ERROR: division by zero\n") && !ran.err.contains(":debug"), "{ran:#?}");
}

#[test]
fn the_stepper_shows_a_variable_that_is_named_like_a_command() {
    let ran = run(&[], "int other = 9\n:debug int n = 1; n++; n++; n++;\nstep\nn\nother + n");
    assert!(ran.out.contains("step 2: n++") && ran.out.contains("\nn = 2   (`n` is the command `next`"), "{ran:#?}");
    assert!(ran.out.ends_with("\n11\n") && ran.out.matches("other").count() == 1, "{ran:#?}");
}
