//! Where one piped entry ends and the next begins.

use std::io::Write;

use crate::support::{self, run};

#[test]
fn lines_that_a_file_reads_as_one_statement_are_one_entry() {
    for (lang, entries, shown) in [
        ("xy", "y := 10\n   - 3;", "y = 7\n"),
        ("xy", "y := 10\n\n// less\n- 3 *\n2\n+ 1\n;\ny", "y = 5\n5\n"),
        ("xy", "y\n:= 2;\nwrite\ny;", "y = 2\n2\n"),
        ("xy", "if (0) y := 1\n+ 1;\nelse y := 5;", "y = 5\n"),
        ("cmm", "int a\n= 1\n, b = 2;\nprintInt\n(a + b);", "a = 1\nb = 2\n3\n"),
        ("cmm", "int x = 1\n-3", "x = 1\n-3\n"),
        ("cmm", "int x = 1\n-3\nx = 2;", "x = 1\n-3\nx = 2\n"),
        ("cmm", "int x = 1\n++x;\nx\n(x + 1);", "x = 1\nx = 2\n"),
        ("cmm", "int x = 1\n(x + 1);", "x = 1\n2\n"),
        ("cmm", "int x = 1\n:env\n-3;", "x = 1\nx : int = 1\n-3\n"),
    ] {
        assert_eq!(run(&["--lang", lang], entries).out, shown, "{entries}");
        assert_eq!(run(&["--lang", lang, "-e", entries], "").out, shown, "{entries}");
    }
}

#[test]
fn a_statement_is_whole_wherever_a_long_input_is_cut() {
    let ran = run(&["--lang", "xy"], "y := 10\n   - 3;\n".repeat(20_000));
    ran.prints(&"y = 7\n".repeat(20_000));
}

#[test]
fn a_program_on_a_pipe_gets_each_answer_before_it_sends_more() {
    let (mut child, mut input, mut lines) = support::converse(&mut support::command(".".as_ref()));
    for (entry, answer) in [("int x = 1", "x = 1"), ("-3", "-3"), ("x +* 1\nx + 1", "2"), ("f(1 +* 2\nx", "1")] {
        writeln!(input, "{entry}").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

/// The answer to `1` shows that bigstep has read the first piece, and has had to decide without the second.
#[test]
fn a_statement_is_whole_however_late_its_end_comes() {
    for (first, second, answer) in [
        ("y := 10\n- 3;", "", "y = 7"),
        ("y := 10\n-", " 3;\n", "y = 7"),
        ("y := 10\n- 3 *\n", "2;\n", "y = 4"),
        ("y := 10\n- (1\n", "+ 2);\n", "y = 7"),
        ("if (1) { y := +;\n", "y := 1;\n}\ny := 2;\n", "y = 2"),
        ("y := (1 +* 2,\n", "y := 1\n);\ny := 2;\n", "y = 2"),
        ("while (1 +* 2)\n", "y := 1;\ny := 2;\n", "y = 2"),
    ] {
        let (mut child, mut input, mut lines) =
            support::converse(support::command(".".as_ref()).args(["--lang", "xy"]));
        input.write_all(format!("1\n{first}").as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), "1");
        input.write_all(second.as_bytes()).unwrap();
        drop(input);
        assert_eq!(lines.map(Result::unwrap).collect::<Vec<_>>(), [answer], "{first}{second}");
        child.wait().unwrap();
    }
}

#[test]
fn a_transcript_may_have_rules_and_options_in_its_prompts() {
    for prompt in ["cmm[my.rules]>", "xy[course, call name]>", "cmm[my rules.txt, edition 2018]>", "simp[a[1].rules]>"]
    {
        let ran = run(&["-e", &format!("{prompt} int x = 6\nx = 6\n{prompt}\n{prompt} printInt(x)\n6")], "");
        assert!(ran.out == "x = 6\n6\n" && ran.err.contains(&format!("typed at `{prompt}`")), "{ran:#?}");
    }
    assert_eq!(run(&[], "cmm[my.rules]> 1 + 1").out, "2\n");
    for code in ["int xy = 1\nxy[0]> 5", "xyz[0]> 5", "xy[0] > 5", "xy [0]> 5", "xy[0]>5"] {
        let ran = run(&[], code);
        assert!(ran.err.contains("SYNTAX ERROR") && !ran.out.contains('5'), "{code}: {ran:#?}");
    }
}

#[test]
fn a_transcript_is_in_the_language_of_its_prompts_and_no_answer_in_it_runs() {
    run(&["-e", "xy> -7 / 2\n-4\ncmm> -7 / 2\n-3"], "").prints("-4\n-3\n");
    run(&["-e", "$ bigstep --lang simp\nsimp> (div -7 2)\n-4"], "").prints("-4\n");
    run(&["-e", "  cmm> int x = 1\n  x = 4\n  cmm> {\n    x++;\n  }\n  x = 5"], "").prints("x = 1\nx = 2\n");
    run(&["-e", "cmm> :type 1\n   7\ncmm> 2"], "").prints("1 : int\n2\n");
}

#[test]
fn no_part_of_a_refused_entry_runs() {
    for refused in [
        "int f() {\nint a = 1 +;\nx = 5;\nreturn 1;\n}",
        "int f() {\nint a = (1 + 2;\nx = 5;\nif (true) {\nx = 6;\n}\nx = 7;\n}",
        "int f() {\nint a = 1);\nx = 5;\n}",
        "int f() {\nint a = 1 +;\nx = 5;\n:funs",
        "int f() { int a = 1 +;\nx = 5;\n}",
        "int f(int a b)\n{\nx = 5;\n}",
        "int f(int a b,\nint c) {\nx = 5;\n}",
        "while (x +* 1)\nx = 5;",
        "if (x +* 1)\nx = 5;\n\nelse\nx = 6;",
        "for (int i = 0 +; i < 1;\ni++)\nx = 5;",
        "printInt(1 +* 2,\nx = 5);",
        "x = 1 +* 2 +\nx++;",
        "x = 5\n* (2 +);",
        "x = +; /*\nx = 5;\n*/",
        "{\ny := 1 +;\nx := 5;\n}",
        "(seq (set x [1))\n(set x 5)\n)",
        "do {\nx++;\n}\nwhile (x++ < 5);",
        "do\n{\nx++;\n}\nwhile (x++ < 5);",
        "do\nx++;\nwhile (x++ < 5);",
        "x = +; /*\n:reset\n*/",
        "int f() {\nx = 1 +;\n/*\n:reset\n*/\nx = 5;\n}",
        "while (true) { 1 +*\nx = 5;\n}",
        "if x > 0\nx = 5;",
        "if (x > 0))\nx = 5;",
        "if (x == \"a) {\nx = 4;\nx = 5;\n}",
        "if (true) {\nx = (1};\nx = 5;\n}",
        "if (true) {\nprintInt{1);\nx = 5;\n}",
        "if {true) {\nx = 5;\n}",
        "if (true) (\nx = 4;\nx = 5;\n}",
        "if (true) [\nx = 4;\nx = 5;\n]",
        "printInt(1\nx++\nx++\n)",
        "x = 1 +* 2\n- x++;",
        ":trace if (x +* 1) {\nx = 5;\n}\nelse {\nx = 6;\n}",
        "whle (x < 0)\n{\nx = 5;\n}",
        "If (x < 0)\nx = 5;",
        "main()\n{\nx = 5;\n}",
        "if (x < 0) {\nx = 4;\n} esle\n{\nx = 5;\n}",
        "if (x == 0) {\nx = 4;\n}\nelif (x < 0)\nx = 5;",
        "if (x +* 0) {\nx = 4;\n}\nels\nx = 5;",
        "int f(int a) {\nint b(3);\nx = 5;\n}",
        // Here the mistake is all that there is, and what follows is a new entry.
        "printInt(1 + 2;",
        "printInt(1 +* 2",
        "1 +*",
        "foo(1)",
    ] {
        let ran = run(&[], format!("int x = 0\n{refused}\nprintInt(x + 100);"));
        assert!(ran.out == "x = 0\n100\n" && ran.err.matches("ERROR").count() == 1, "{refused}: {ran:#?}");
    }
}

#[test]
fn a_good_definition_after_a_refused_one_is_made() {
    let good = "int area(int w) { return w * w; }";
    for refused in [
        "void show(int n) { print(n); }",
        "int first() { return last(); }\nint last() { return true; }",
        "int first() { return last(); }\nint area(int w) { return 1; }\nint area(int w) { return 2; }\nint last() { return true; }",
        "int f() {\n  return 1;",
        "int f() {\n  int a = 1 +;\n  return a;",
        "(fun (f) (vars [] (return 1))\n(fun (g) (vars [] (return 1)))",
    ] {
        for margin in ["", "   "] {
            let text = format!("int area(int w) {{ return w + w; }}\n{refused}\n{good}\nprintInt(area(5));");
            let ran = run(&[], text.lines().map(|line| format!("{margin}{line}\n")).collect::<String>());
            assert!(ran.out.ends_with("\n25\n") && ran.err.matches("ERROR").count() == 1, "{refused}: {ran:#?}");
        }
    }
    let ran = run(&[], format!("int first() {{ return last(); }}\n{good}\nint last() {{ return true; }}\narea(3)"));
    assert!(ran.out.ends_with("\n9\n") && ran.err.contains("what was refused: `first`"), "{ran:#?}");
}

#[test]
fn a_line_in_a_comment_is_no_command() {
    for start in ["int x = 1", "(set x 1)", "x := 1;"] {
        for comment in ["/*\n:reset\n*/", "#|\n:reset\n|#"] {
            let ran = run(&[], format!("{start}\n{comment}\n:env"));
            assert!(ran.out.ends_with("x : int = 1\n") && ran.status == 0, "{start} {comment}: {ran:#?}");
        }
    }
}

#[test]
fn an_entry_is_held_to_what_a_file_is() {
    run(&[], "int i = 5\nwhile (i < 3);").fails(0, "warning");
    run(&[], "int f(int a) { if (a > 0) return 1; }").fails(0, "warning");
    run(&[], "void main() {}").fails(1, "`main` must return `int`");
    run(&[], "(fun (main a) (vars [] (return a)))").fails(1, "it can have no parameters");
    let saved = "# bigstep session 1\nlanguage cmm\nfunction cmm\n| void main() { printInt(7); }\nend\n";
    support::Folder::with(&[("s", saved)]).run(&[], ":load s\nmain()").prints("defined void main()\n7\n");
}
