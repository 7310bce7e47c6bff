//! `bigstep test` and `bigstep compare`.

use crate::support::{self, BIGSTEP, Folder, run};

fn bigstep_with(flags: &str) -> String {
    format!("{} {flags}", shlex::try_quote(BIGSTEP).unwrap())
}

#[test]
fn the_layout_of_the_chalmers_suite() {
    let folder = Folder::with(&[
        ("prelude.cc", "not a test"),
        ("good/echo.cc", "int main() { printInt(readInt()); }"),
        ("good/echo.cc.input", "5\r\n"),
        ("good/echo.cc.output", "\r\n5\r\n\r\n"),
        ("good/more/silent.cc", "int main() {}"),
        ("good/square.xy", "y := x * x;"),
        ("good/square.xy.args", "-3\n"),
        ("good/square.xy.output", "9"),
        ("bad/types.cc", "int main() { true + 1; }"),
        ("bad-runtime/unset.cc", "int main() { int x; x++; }"),
    ]);
    folder.run(&["test", "."], "").prints("5 passed, 0 failed\n");
    folder.run(&["test", "bad", "--with", &bigstep_with("")], "").prints("1 passed, 0 failed\n");

    folder.write("good/square.xy.output", "8");
    folder.write("bad/fine.cc", "int main() {}");
    folder.write("bad-runtime/unset.cc.error", "other words");
    let ran = folder.run(&["test", "."], "");
    assert!(ran.status == 1 && ran.out.ends_with("3 passed, 3 failed\n"));
    assert!(
        ran.out.contains("- 8\n    + 9\n")
            && ran.out.contains("fine.cc: expected TYPE ERROR")
            && ran.out.contains("other words"),
        "{}",
        ran.out
    );

    folder.run(&["test", "good", "--bless"], "").prints("3 passed, 0 failed\n");
    assert_eq!(folder.read("good/square.xy.output"), "9\n");
}

#[test]
fn no_tests_and_no_interpreter_are_usage_errors() {
    Folder::with(&[("notes.txt", "")]).run(&["test", "."], "").fails(2, "no tests");
    run(&["test", "examples", "--with", "./no-such-program"], "").fails(2, "cannot start");
    run(&["compare", "--lang", "xy", "--with", "'unclosed"], "").fails(2, "not a command");
    run(&["compare", "--with", "true"], "").fails(2, "--lang");
}

#[test]
#[cfg(unix)]
fn an_interpreter_that_misbehaves_is_a_reported_failure() {
    let folder = Folder::with(&[("$(touch evil); a.xy", "")]);
    for (script, timeout, report) in
        [("sleep 600", "0.2", "timed out"), ("kill -SEGV $$", "60", "crashed"), ("yes", "60", "flooded")]
    {
        let ran = folder.run(&["test", ".", "--timeout", timeout, "--with", &format!("sh -c '{script}'")], "");
        assert!(
            ran.out.contains(report) && ran.out.ends_with("0 passed, 1 failed\n") && ran.out.len() < 1_000,
            "{ran:#?}"
        );
    }
    folder.run(&["test", ".", "--with", "cat"], "").prints("1 passed, 0 failed\n");
    assert!(!folder.path().join("evil").exists());
}

/// The child holds a named pipe open, so reading that to its end waits until the child is gone.
#[test]
#[cfg(unix)]
fn the_children_of_an_interpreter_are_stopped_with_it() {
    let folder = Folder::with(&[("p.xy", "")]);
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let (sender, closed) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::fs::read(pipe).unwrap()));
    folder.run(&["test", ".", "--with", "sh -c 'exec 3>pipe; sleep 600 &'"], "").prints("1 passed, 0 failed\n");
    assert_eq!(closed.recv_timeout(support::PATIENCE), Ok(Vec::new()));
}

#[test]
#[cfg(unix)]
fn cmm_gets_the_verdicts_of_the_courses_runner() {
    let folder = Folder::with(&[("good/p.cc", ""), ("good/p.cc.output", "1\n"), ("bad/p.cc", "")]);
    for (tests, script, status) in [
        ("good", "echo 1; exit 3", 0),
        ("good", "printf '\\357\\273\\2771'", 1),
        ("good", "echo 1; echo hello >&2", 1),
        ("bad", "echo TYPE ERROR; kill -ABRT $$", 0),
        ("bad", "exit 1", 1),
    ] {
        folder.write("lab2", script);
        assert_eq!(folder.run(&["test", tests, "--with", "sh lab2"], "").status, status, "{script}");
    }
}

#[test]
fn check_judges_the_type_checker_alone() {
    let folder = Folder::with(&[
        ("good/endless.cc", "int main() { while (true) printInt(1); }"),
        ("good/p.xy", "y := x;"),
        ("good/p.xy.args", "5 --call name"),
        ("bad/p.cc", "int main() { true + 1; }"),
        ("bad-runtime/p.cc", "int main() { int x; x++; }"),
    ]);
    folder.run(&["test", ".", "--check"], "").prints("4 passed, 0 failed\n");
    folder.write("good/endless.cc", "int main() { 1 && 2; }");
    folder.write("bad/p.cc", "int main() {}");
    let ran = folder.run(&["test", ".", "--check", "--lang", "cmm", "--with", &bigstep_with("check")], "");
    assert!(
        ran.out.contains("reported TYPE ERROR for a well-typed") && ran.out.ends_with("1 passed, 2 failed\n"),
        "{ran:#?}"
    );
}

#[test]
fn a_json_report_has_every_case_and_says_when_the_output_file_is_missing() {
    let folder = Folder::with(&[("a.xy", ""), ("b.xy", "write 1;")]);
    let ran = folder.run(&["test", ".", "--format", "json"], "");
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((ran.status, &report["passed"], &report["failed"]), (1, &1.into(), &1.into()));
    let [a, b] = &report["cases"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(a["passed"] == true && b["passed"] == false && b["path"].as_str().unwrap().ends_with("b.xy"));
    assert!(b["reason"].as_str().unwrap().contains("b.xy.output, so none was expected"));
}

#[test]
fn failures_that_the_other_edition_would_not_have_are_pointed_out() {
    let folder = Folder::with(&[("bad/convert.cc", "int main() { double d = 1; }"), ("good/wrong.cc", "int main() {")]);
    folder.run(&["test", "."], "").fails(1, "1 failed test would be right in the 2018 edition");
    let ran = folder.run(&["test", ".", "--edition", "2018"], "");
    assert!(ran.out.ends_with("1 passed, 1 failed\n") && ran.err.is_empty(), "{ran:#?}");
    folder.write("good/wrong.cc", "int main() { double d = 1; }");
    folder.run(&["test", "good", "--edition", "2018"], "").fails(1, "`--edition current`");
}

#[test]
fn a_verdict_outlives_a_closed_pipe() {
    let folder = Folder::with(&[("p.cc", "int main() {")]);
    let never_started = bigstep_with("--no-such-flag");
    for args in [
        &["test", "."][..],
        &["compare", "--lang", "xy", "--with", &never_started],
        &["-e", "1 / 0", "-e", "while (true) printInt(1);"],
        &["-e", "1 / 0", "-e", "1"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = support::command(folder.path()).args(args).stdout(writer).output().unwrap();
        assert_eq!(ended.status.code(), Some(1), "{args:?}");
    }
}

/// The interpreter holds a named pipe open, so reading that to its end waits until it is gone.
#[test]
#[cfg(unix)]
fn a_signal_leaves_no_interpreter_and_no_folder_behind() {
    use rustix::process::{Pid, Signal, kill_process};
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;

    for (args, signal) in [(["test", ".", "--lang=xy"], Signal::HUP), (["compare", "--lang", "xy"], Signal::TERM)] {
        let (folder, scratch) = (Folder::with(&[("p.xy", "")]), Folder::with(&[]));
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let mut command = support::command(folder.path());
        command.args(args).args(["--timeout", "600", "--with", "sh -c 'sleep 600 >pipe'"]);
        let mut child = command.env("TMPDIR", scratch.path()).spawn().unwrap();
        let mut held = std::fs::File::open(pipe).unwrap();
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        let (sender, closed) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(held.read_to_end(&mut Vec::new()).unwrap()));
        assert_eq!(closed.recv_timeout(support::PATIENCE), Ok(0));
        assert_eq!(scratch.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
#[cfg(unix)]
fn a_test_that_times_out_shows_what_it_had_printed_on_both_streams() {
    let folder = Folder::with(&[("a.cc", "int main() { printInt(41 + 1); while (true) {} }")]);
    // On a busy machine, the time may be up before it has begun.
    let shows = |with: &[&str], text: &str| {
        let has_text =
            |timeout: &&str| folder.run(&[&["test", ".", "--timeout", timeout], with].concat(), "").out.contains(text);
        ["0.5", "5", "20"].iter().any(has_text)
    };
    assert!(shows(&[], "stopped\n    42\n"));
    assert!(shows(&["--with", "sh -c 'echo 42; echo oops >&2; sleep 600'"], "42\n    on standard error:\n    oops"));
}
