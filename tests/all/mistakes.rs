//! What people are told about their mistakes, word for word.

use crate::support::Folder;

/// Checks each program, or else runs it, as a file.
fn reports(extension: &str, programs: &[&str]) -> String {
    let name = format!("p.{extension}");
    let report = |program: &&str| {
        let folder = Folder::with(&[(&name, program)]);
        let checked = folder.run(&["check", &name], "");
        let ran = if checked.err.is_empty() { folder.run(&[&name], "3,14") } else { checked };
        assert_ne!(ran.err, "", "{program} has no mistake");
        ran.err
    };
    programs.iter().map(report).collect::<Vec<_>>().join("\n")
}

#[test]
fn cmm_syntax() {
    let text = reports(
        "cc",
        &[
            "int main() {\n  int x = 1\n\n  // next\n  return x;\n}\n",
            "int main() {\n  while (true) {\n    printInt(1);\n  return 0;\n}\n",
            "int f() {\n  return 1;\n\nint main() { return 0; }\n",
            "int main() { return 0; } }\n",
            "int main() { printInt(1 + 2; }",
            "int main() { printInt(1]; }",
            "int main() { int x = 1 +; }",
            "int main() {\n  int x = 1 +\n}",
            "int main() { int x; x := 1; }",
            "int main() { printf(\"%d\", 1); }",
            "int main() { cout << 1; }",
            "using namespace std;\nint main() {}",
            "int main() { float x = 1; }",
            "int main() { whlie (true) {} }",
            "int main() { retrun 0; }",
            "int main() {\n  foo(1)\n  return 0;\n}",
            "int main() { if x > 0 {} }",
            "int main() { if (true) {}; else {} }",
            "int main() { int x = 2 \u{2212} 1; }",
            "int main() { /* never\n  closed }",
            "int main() { bool b = 1 < 2 < 3; }",
            "int main() { bool b = true & false; }",
            "int main() { int a[3]; }",
            "main() { return 0; }",
            "int f(a, b) { return a; }",
            "printInt(1);",
            "int main() {\n\tint \u{1b}[2Jx;\n}",
        ],
    );
    insta::assert_snapshot!(text);
}

#[test]
fn cmm_types() {
    let text = reports(
        "cc",
        &[
            "int main() {\n  int count = 0;\n  cuont++;\n}",
            "int twice(int a) { return a + a; }\nint main() { twcie(1); }",
            "int main() { printint(1); }",
            "int main() { printf(1); }",
            "int main() { int n = 3; while (n) n--; }",
            "int main() { int n = 3; if (n = 1) {} }",
            "int total;\nint main() {}",
            "int main() {\n  int x;\n  x = 0.5;\n}",
            "int main() {\n  int x;\n  bool x;\n}",
            "int f(int a, bool b) { return a; }\nint main() {\n  f(1, 2);\n  f(1);\n  return true;\n}",
            "int main() { 1 + true; }",
            "void f() {}\nint main() { int x = f(); }",
            "int sign(int n) {\n  if (n < 0) return -1;\n  if (n > 0) return 1;\n}\nint main() {}",
        ],
    );
    insta::assert_snapshot!(text);
}

#[test]
fn cmm_running() {
    let text = reports(
        "cc",
        &[
            "int main() {\n  int x;\n  printInt(x + 1);\n}",
            "int share(int n, int parts) {\n  parts--;\n  return n / parts;\n}\nint f(double d) { return share(6, 1); }\nint main() { f(2); }",
            "int down(int n) { return down(n - 1); }\nint main() { down(5); }",
            "int main() { readDouble(); }",
        ],
    );
    insta::assert_snapshot!(text);
}

#[test]
fn xy() {
    let text = reports(
        "xy",
        &[
            "{ y = 1; }",
            "if (x = 1) y := 2;",
            "{\n  y := 1\n  x := 2;\n}",
            "print \u{201c}hello\u{201d};",
            "print \"hello;\ny := 1;",
            "print x;",
            "write \"hello\";",
            "x++;",
            "y := 1.5;",
            "while (x) { x := 0; };",
            "for (i = 1 .. 3) write i;",
            "y := x * 2;",
            "total := 1;\nwrite totl;",
            "y := a - b + c;",
        ],
    );
    insta::assert_snapshot!(text);
}

#[test]
fn simp() {
    let text = reports(
        "simp",
        &[
            "(vars [(x 1)]\n  (if (> x 0) (print 1) (print 2)))",
            "(vars [(x 1)] (set! x 2))",
            "(vars [(x 1)] (pirnt x))",
            "(vars [(x 1)]\n  (print x)",
            "(vars [(x 1)) (print x))",
            "(vars [(x 1)] (print x)))",
            "(vars [(x 1)] (iif (> x 0) (print x)))",
            "(vars [(x 1)] (print (- x)))",
            "(vars [(x 1)] (print (1 + x)))",
            "(vars [(x 1)] (print (/ x 2)))",
            "(vars [(x 1)] (while x (skip)))",
            "(vars [x 1])",
            "(vars [] (print \"hello))",
            "#| never closed\n(vars [])",
            "(fun (f n) (return n))",
        ],
    );
    insta::assert_snapshot!(text);
}

#[test]
fn habits_are_named() {
    let folder = Folder::with(&[
        ("p.cc", ""),
        ("lazy.xy", "a := 1 / 0; write 1;"),
        ("old.rkt", "#lang racket\n(define (f x) x)\n; (f '(vars [] (print 1)))\n"),
        ("skipped.rkt", "(define (f x) x)\n#;(f '(vars [] (print 1)))\n"),
    ]);
    for (typed, said) in [
        ("boolean b = true;", "C-- spells it `bool`"),
        ("int f(boolean b) { return 1; }", "C-- spells it `bool`"),
        ("System.out.println(1);", "C-- has no `System.out`"),
        ("int a = (int) 2.5;", "C-- has no casts"),
        ("double d = double(1) / 2;", "C-- has no casts"),
        ("2 ** 3", "C-- has no operator `**`"),
        ("x := 2 ** 3;", "xy has no operator `**`"),
        ("do { printInt(1); } while (false);", "C-- has no `do` loop"),
        ("do { x := 1; } while (0);", "xy has no `do` loop"),
        ("def f(a):", "C-- has no `def`"),
        ("if (true) {} elif (false) {}", "write `else if"),
        ("if (1) x := 1; elif (0) x := 2;", "write `else if"),
        ("load p.cc", "the command is `:load`"),
        ("env", "the command is `:env`"),
        (":load p", "did you mean `p.cc`?"),
        ("(vars [(a (make-array 3 0))] (skip))", "arrays, which bigstep does not have"),
        ("(vars [(a 0)] (array-set a 0 1))", "arrays, which bigstep does not have"),
        ("(vars [(a 0)] (print (array-ref a 0)))", "arrays, which bigstep does not have"),
        (":load lazy.xy", "`--course`"),
        (":load old.rkt", "only SIMP programs are in comments"),
        (":load skipped.rkt", "only SIMP programs are in comments"),
    ] {
        folder.run(&[], typed).fails(1, said);
    }
    folder.run(&[], "int do = 1, def = 2, list = 3, boolean = 4\ndo * def + list").fails(0, "");
    assert!(!folder.run(&[], "write 1 / 0;").err.contains("--course"));
    crate::support::run(&["tests/cases/lambda-among-code.rkt"], "").prints("3");
}
