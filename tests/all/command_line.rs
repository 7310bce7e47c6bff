//! Arguments, streams and exit statuses.

#[cfg(unix)]
use std::io::Write;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{self, Folder, run};
use serde_json::{Value, json};

const FACTORIAL: &str = "examples/factorial.xy";

#[test]
fn a_program_runs_however_it_is_named() {
    run(&[FACTORIAL, "25"], "").prints("15511210043330985984000000\n");
    run(&["run", FACTORIAL, "-3"], "").prints("1\n");
    run(&["--course", "run", FACTORIAL, "--engine", "rules", "4"], "").prints("24\n");
    run(&["-", "-100000000000000000000"], "y := x;").prints("-100000000000000000000\n");
    run(&["-"], "(vars [] (print 1))").prints("1");
    run(&["-"], "int main() { printInt(2); }").prints("2\n");
    run(&["-i", FACTORIAL, "3"], "y + 1").prints("x = 0\ny = 6\n7\n");
    run(&["-e", "-1 + readInt()"], "43").prints("42\n");
    run(&["--lang", "xy", "-e", "-7 / 2"], "").prints("-4\n");
    run(&["-", "--lang", "simp"], "y := 1;").fails(1, "SYNTAX ERROR");
}

#[test]
fn env_prints_the_final_storage() {
    run(&["run", "--env", FACTORIAL, "3"], "").prints("6\nx = 0\ny = 6\n");
    run(&["-", "--env"], "(vars [(a 1)] (print a))").prints("1\na = 1\n");
    let text = "int main() { double d = 1; int u; { int inner = 2; return 0; } int later = 3; }";
    run(&["-", "--env"], text).prints("d = 1.0\nu = (uninitialized)\n");
}

#[test]
fn wrong_usage_is_status_2() {
    run(&["--frobnicate"], "").fails(2, "--frobnicate");
    run(&["trcae", FACTORIAL], "").fails(2, "did you mean `trace`?");
    run(&[FACTORIAL, "five"], "").fails(2, "X must be an integer");
    run(&["examples/scopes.cc", "1"], "").fails(2, "only an xy program");
    run(&[FACTORIAL, "1", "--call", "reference"], "").fails(2, "value, name, need");
    run(&[FACTORIAL, "1", "--max-steps", "many"], "").fails(2, "whole number");
    run(&["-i", "nowhere.xy"], "").fails(2, "no such file");
}

#[test]
fn nothing_runs_before_the_whole_file_is_checked_and_earlier_output_is_kept() {
    let ran = run(&["-"], "int main() { printInt(1); return true; }");
    assert!(ran.out.is_empty() && ran.err.starts_with("TYPE ERROR") && ran.err.contains("<stdin>:1:34"));
    let ran = run(&["-"], "int main() { printInt(1); return 1 / 0; }");
    assert!(ran.out == "1\n" && ran.err.starts_with("INTERPRETER ERROR: division by zero\n") && ran.status == 1);
}

#[test]
fn check_warns_runs_nothing_and_goes_through_every_file() {
    let may_fall_off = "int f(int n) { if (n > 0) return 1; } int main() { printInt(f(1)); }";
    let folder = Folder::with(&[
        ("a.cc", may_fall_off),
        ("b.xy", "y = 1;"),
        ("c.xy", "write 1 + 2 - 3 + 4 * 5 * 6;"),
        ("d.xy", "write 1 + 2 - 3 * 4 * 5;"),
    ]);
    folder.run(&["a.cc"], "").prints("1\n");
    folder.run(&["check", "d.xy"], "").prints("");
    folder.run(&["check", "a.cc"], "").fails(0, "may end without `return`");
    let ran = folder.run(&["check", "b.xy", "c.xy"], "");
    assert_eq!(
        (ran.err.matches("SYNTAX ERROR").count(), ran.err.matches("warning").count(), ran.status, &*ran.out),
        (1, 1, 1, "")
    );
}

#[test]
fn colour_is_only_for_those_who_ask_or_have_a_terminal() {
    assert!(!run(&["-e", "1 +* 2"], "").err.contains('\x1b'));
    assert!(run(&["--color", "always", "-e", "1 +* 2"], "").err.contains('\x1b'));
}

#[test]
fn help_and_completions() {
    assert!(run(&["--help"], "").out.contains("Examples:\n  bigstep"));
    for shell in ["bash", "zsh", "fish"] {
        let ran = run(&["completions", shell], "");
        assert!(ran.status == 0 && ran.out.contains("derive") && ran.out.contains("max-steps"));
    }
}

fn trace(args: &[&str], program: &str) -> Vec<Value> {
    let ran = run(&[&["trace", "--format", "json", "-"], args].concat(), program);
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_json_trace_has_one_object_a_step() {
    let step = |step, line, depth, text, changes, output| json!({"step": step, "line": line, "depth": depth, "text": text, "changes": changes, "output": output});
    assert_eq!(
        trace(&[], "int f(int a) {\n  return a + 1;\n}\nint main() {\n  int x = 1;\n  if (x > 0) printInt(f(x++));\n}"),
        [
            step(1, 5, 0, "int x = 1;", json!({"x": "1"}), ""),
            step(2, 6, 0, "x > 0 → true", json!({}), ""),
            step(3, 1, 1, "call f(1)", json!({"a": "1"}), ""),
            step(4, 2, 1, "return a + 1;", json!({}), ""),
            step(5, 6, 1, "f returns 2", json!({}), ""),
            step(6, 6, 0, "printInt(f(x++));", json!({"x": "2"}), "2\n"),
        ]
    );
    assert_eq!(trace(&["4"], "y := x;"), [step(1, 1, 0, "y := x;", json!({"y": "4"}), "4\n")]);
    let failed = trace(&[], "print \"\\\u{1b}\";\nwrite 1 / 0;");
    assert_eq!((&failed[0]["output"], &failed[1]["line"], failed.len()), (&json!("\\\u{1b}\n"), &json!(2), 2));
    assert_eq!(failed[1]["error"], "INTERPRETER ERROR: division by zero");
}

#[test]
fn a_json_derivation_has_the_rules_of_the_course() {
    fn shape(tree: &Value) -> String {
        let premises: Vec<String> = tree["premises"].as_array().unwrap().iter().map(shape).collect();
        let rule = tree["rule"].as_str().unwrap();
        if premises.is_empty() { rule.into() } else { format!("{rule}({})", premises.join(" ")) }
    }
    let derive = |args: &[&str], program| {
        shape(&serde_json::from_str(&run(&[&["derive", "--format", "json", "-"], args].concat(), program).out).unwrap())
    };
    let counting = "(vars [(i 0)] (while (< i 1) (set i 1)))";
    assert_eq!(derive(&[], counting), "Seq(Decl(Lit) While-True(Op(Var Lit) Assign(Lit) While-False(Op(Var Lit))))");
    assert_eq!(derive(&["--depth", "1"], counting), "Seq(Decl While-True)");
    assert_eq!(
        derive(&[], "double f(int a) { while (true) return a; } int main() { if (false && true || f(1) > 0.0) { ; } }"),
        "If-True(Or-False(And-False(Lit) Op(Call(Lit While-True(Lit Return(Coerce(Var)))) Lit)) Block(Skip))"
    );
    assert_eq!(derive(&[], "a := 1 / 0; b := 2;"), "Seq(Assign(Op(Lit Lit)))");
    assert_eq!(derive(&["--types"], "int main() { double d = 1; }"), "Decl(Coerce(Lit))");
    run(&["derive", "-"], "while (1) x := 1;").fails(1, "--max-steps");
}

#[test]
fn users_text_stays_text_in_latex() {
    let latex = run(&["derive", "--format", "latex", "-"], r#"print "\input{x} % $a_b^c & #1 ~";"#).out;
    assert!(latex.starts_with("\\documentclass") && latex.ends_with("\\end{document}\n"));
    let escaped = r"\symbol{92}input\symbol{123}x\symbol{125}\ \symbol{37}\ \symbol{36}a\symbol{95}b\symbol{94}c\ \symbol{38}\ \symbol{35}1\ \symbol{126}";
    assert!(latex.contains(escaped) && !latex.contains("\\input"));
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let folder = Folder::with(&[("p.xy", "while (1) write 1;")]);
    for args in [&["p.xy"][..], &["trace", "p.xy"], &["-e", ":load p.xy"]] {
        let mut child =
            support::command(folder.path()).args(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), &*ended.stderr), (Some(0), &b""[..]));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn any_other_failed_write_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let ended = support::command(".".as_ref()).args([FACTORIAL, "5"]).stdout(full).output().unwrap();
    assert!(ended.status.code() == Some(1) && String::from_utf8_lossy(&ended.stderr).contains("cannot write"));
}

#[test]
#[cfg(unix)]
fn output_comes_before_a_read_and_an_interrupt_is_status_130() {
    let folder = Folder::with(&[("p.xy", "print \"ready\"; read a; write a; read b;")]);
    let (mut child, mut input, mut lines) = support::converse(support::command(folder.path()).arg("p.xy"));
    assert_eq!(lines.next().unwrap().unwrap(), "ready");
    writeln!(input, "7").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "7");
    rustix::process::kill_process(rustix::process::Pid::from_child(&child), rustix::process::Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
#[cfg(unix)]
fn a_link_named_lab2_is_the_same_program() {
    let folder = Folder::with(&[("p.cc", "int main() { printInt(readInt()); return 1; }")]);
    std::os::unix::fs::symlink(support::BIGSTEP, folder.path().join("lab2")).unwrap();
    let mut lab2 = support::isolated(folder.path().join("lab2"));
    lab2.arg(folder.path().join("p.cc"));
    support::finish(lab2, "5").prints("5\n");
}

#[test]
fn check_warns_of_a_body_that_a_semicolon_has_cut_off() {
    let program = "int main() { int i = 0; while (i++ < 3); for (; i < 9; i++); while (false) {} }";
    let ran = run(&["check", "-"], program);
    assert!(ran.status == 0 && ran.err.matches("whole body of the `while`").count() == 1, "{ran:#?}");
    run(&["-"], program).prints("");
}
