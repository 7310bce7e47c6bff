//! Past a limit there is an error that names it, and the session lives on. Just under it, everything works.

use crate::support::{self, Folder, run};

#[track_caller]
fn survives(entries: &str, message: &str) {
    let ran = run(&[], format!("int kept = 42\n{entries}\nprintInt(kept)"));
    assert!(
        ran.err.contains(message) && ran.out.ends_with("42\n") && ran.status == 1,
        "{:.600}\n{:.600}",
        ran.out,
        ran.err
    );
    assert!(ran.err.len() < 5_000);
}

#[test]
fn the_depth_of_the_tree() {
    for (start, piece, end) in [
        ("", "(", ""),
        ("", "{", ""),
        ("", "{\n", ""),
        ("1", "+1", ""),
        ("", "kept=", "1"),
        ("", "!", "true"),
        ("", "(+ 1 ", ""),
        ("", "if (false) {} else ", "{}"),
    ] {
        survives(&format!("{start}{}{end}", piece.repeat(100_000)), "limit of 10,000 levels");
    }
}

#[test]
fn the_depth_of_calls() {
    for option in ["engine closures", "engine rules", "call name"] {
        survives(&format!(":set {option}\nint f(int n) {{ return f(n + 1); }}\nf(kept = 0)"), "limit of 200,000");
    }
    survives(":set max-depth 3\nint f(int n) { if (n > 0) f(n - 1); return 0; }\nf(2)\nf(3)", "limit of 3");
}

#[test]
fn calls_that_sit_deep_in_their_function_stop_at_the_same_call_on_both_engines() {
    let program =
        format!("int f(int n) {{ return {}f(n + 1){}; }} int main() {{ f(0); }}", "1 + (".repeat(500), ")".repeat(500));
    let [fast, definition] = ["closures", "rules"].map(|engine| run(&["-", "--engine", engine], &program));
    fast.fails(1, "depth of calls");
    assert_eq!(fast, definition);
}

#[test]
fn the_size_of_integers() {
    survives("x := 2; while (1) x := x * x;", "2^25 bits");
    survives("int f(int n, int product) { return f(n + 1, product * n); }\nf(1, 1)", "MiB in all");
    let largest = "x := 2; for (i <- 1 .. 24) x := x * x; x := (x - 1) * (x + 1); write x % 1000;";
    run(&["-"], largest).prints("295\n");
    run(&["-"], format!("{largest} x := x + 1;")).fails(1, "2^25 bits");
}

#[test]
fn the_size_of_a_text() {
    let comment = |bytes: usize| format!("//{}", "x".repeat(bytes - 2));
    survives(&comment((8 << 20) + 1), "8 MiB");
    run(&["--lang", "xy", "-"], comment(8 << 20)).prints("");
    run(&["--lang", "xy", "-"], comment((8 << 20) + 1)).fails(1, "8 MiB");
}

#[test]
fn steps() {
    survives(":set max-steps 100\nwhile (true) kept++;", "limit of 100 steps");
    run(&["-", "--max-steps", "2"], "write 1; write 2;").prints("1\n2\n");
    let ran = run(&["-", "--max-steps", "1"], "write 1; write 2;");
    assert_eq!((&*ran.out, ran.status), ("1\n", 1));
}

#[test]
fn only_the_last_output_is_kept() {
    let ran = run(&[], "for (int i = 0; i < 400000; i++) printInt(1000000 + i);\n:output");
    assert!(ran.err.contains("last 1 MiB") && ran.out.ends_with("1399999\n"));
    assert_eq!(ran.out.len(), 400_000 * 8 + (1 << 20));
}

#[test]
fn unclosed_nesting_is_refused_without_retrying() {
    for piece in ["f(", "if (true) { ", "if (f(", "(seq ", "#;(", "#| "] {
        run(&["-e", &piece.repeat(200)], "").fails(1, "SYNTAX ERROR");
    }
}

#[test]
fn just_under_the_limits_every_command_works() {
    let chain: Vec<String> = (0..5_000).map(|i| format!("if (x == {i}) printInt({i});")).collect();
    let chain = format!("int x = 4999;\n{}", chain.join("\nelse "));
    run(&[], &chain).prints("x = 4999\n4999\n");
    let folder = Folder::with(&[
        ("chain.cc", &format!("int main() {{ {chain} }}")),
        ("deep.cc", "int f(int n) { if (n == 0) return 0; return f(n - 1) + 1; } int main() { printInt(f(150000)); }"),
        ("sum.xy", &format!("write {}1{};", "(1 + ".repeat(9_990), ")".repeat(9_990))),
    ]);
    for (file, output) in [("chain.cc", "4999\n"), ("deep.cc", "150000\n"), ("sum.xy", "9991\n")] {
        folder.run(&[file], "").prints(output);
        folder.run(&[file, "--engine", "rules"], "").prints(output);
        for command in [&["trace"][..], &["debug"], &["derive"], &["derive", "--types", "--format", "latex"]] {
            let ran = folder.run(&[command, &[file]].concat(), "continue\nback");
            assert!(
                ran.status == 0 && !ran.err.contains("ERROR") && !ran.out.is_empty(),
                "{command:?} {file}: {}",
                ran.err
            );
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_little_memory_small_programs_run_and_large_ones_meet_a_limit() {
    let capped = |kilobytes: u32, args: &[&str], input: &str| {
        let mut shell = support::isolated("sh");
        // A stack without a limit is not reserved, which is the harder case.
        let script = format!("ulimit -s unlimited 2>/dev/null; ulimit -v {kilobytes} && exec \"$@\"");
        shell.args(["-c", &script, "sh", support::BIGSTEP]).args(args);
        support::finish(shell, input)
    };
    let nested = |depth: usize| format!("{}1{}", "(1 + ".repeat(depth), ")".repeat(depth));
    // glibc briefly takes 64 MB for a new thread if it can, so a limit that leaves just over that much is avoided.
    for kilobytes in [88_000, 150_000, 500_000] {
        capped(kilobytes, &["-e", "1+1"], "").prints("2\n");
        capped(kilobytes, &["-e", &nested(400)], "").prints("401\n");
        assert_eq!(capped(kilobytes, &["test", "examples"], "").status, 0);
        for entries in [
            nested(9_000),
            ":set max-depth 9000000\nint f(int n) { return f(n + 1); }\nf(0)".into(),
            ":set call name\n:set max-depth 9000000\nint f(int n) { return 1 + f(n + 1); }\nf(0)".into(),
            "int f(int n, int product) { return f(n + 1, product * n); }\nf(1, 1)".into(),
            "1;".repeat(3_000_000),
        ] {
            let ran = capped(kilobytes, &[], &format!("{entries}\nprintInt(42)"));
            assert!(
                ran.err.contains("limit") && ran.out.ends_with("42\n"),
                "{kilobytes} {entries:.60}: {:.300}",
                ran.err
            );
        }
    }
}
