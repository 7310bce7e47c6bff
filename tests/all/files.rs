//! Files as people save them, and the files that bigstep writes.

use crate::support::{self, Folder, run};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// `text` as various editors would save it. It has only characters that Windows-1252 shares with Latin-1.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let narrow = |text: &str| text.chars().map(|c| c as u8).collect();
    let indented = |with| text.replace("\n ", &format!("\n{with}"));
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        narrow(text),
        narrow(&indented('\u{a0}')),
        indented('\u{a0}').into(),
        indented('\t').into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("{text}\x1a").into(),
    ]
}

#[test]
fn every_saving_gives_the_clean_result_and_the_same_column() {
    let programs = [
        ("p.xy", "// Gödel\nprint \"café\";\n write /* é */ 1 / 0;\n", "café\n", "p.xy:3:16"),
        ("p.simp", "; Gödel\n(vars []\n (print \"café\") (print (div 1 0)))\n", "café", "p.simp:3:24"),
        ("p.cc", "# Gödel\nint main() { printInt(1);\n /* é */ 1 / 0; }\n", "1\n", "p.cc:3:10"),
    ];
    for (name, text, output, place) in programs {
        for bytes in savings(text) {
            let folder = Folder::with(&[]);
            folder.write(name, &bytes);
            let ran = folder.run(&[name], "");
            assert!(ran.out == output && ran.err.contains(&format!("{place}\n")), "{bytes:?}: {ran:#?}");
        }
    }
}

#[test]
fn input_and_piped_entries_are_decoded_too() {
    for bytes in savings("+5\n -7 \n").into_iter().take(10) {
        run(&["-e", "readInt() + readInt()"], &bytes).prints("-2\n");
    }
    for bytes in savings("int a = 1; // é\n a + 1\n").into_iter().take(10) {
        run(&[], bytes).prints("a = 1\n2\n");
    }
}

#[test]
fn the_language_comes_from_the_name_or_the_text() {
    for name in ["PROG.XY", "prog.xy.txt", "prog.xyio", "prog", "my prog.txt"] {
        Folder::with(&[(name, "write -7 / 2;")]).run(&[name], "").prints("-4\n");
    }
}

#[test]
fn what_is_not_a_program_gets_a_clear_message() {
    let folder = Folder::with(&[("folder/p.xy", "")]);
    folder.write("binary.xy", b"\x7fELF\x02\x01\x01\0\0\0\0");
    for (name, message) in [("folder", "is a folder"), ("missing.xy", "no such file"), ("binary.xy", "binary file")] {
        folder.run(&[name], "").fails(2, message);
        let ran = folder.run(&[], format!("int a = 1\n:load {name}\na"));
        assert!(ran.err.contains(message) && ran.out == "a = 1\n1\n");
    }
}

#[test]
fn load_takes_paths_with_spaces_and_a_tilde() {
    let folder = Folder::with(&[("my files/week 2", "y := 2;"), ("my files/p.xy", "y := x;")]);
    let mut command = support::command(folder.path());
    command.env("HOME", folder.path()).env("USERPROFILE", folder.path());
    // A backslash escapes a space, except on Windows, where it is part of the path.
    let with_backslash = if cfg!(windows) { r"my files\p.xy" } else { r"my\ files/p.xy" };
    let entries = format!(
        ":load my files/week 2\n:load \"my files/p.xy\" 3\n:l {with_backslash} -4\n:load ~/my files/p.xy 5\n:r"
    );
    support::finish(command, &entries).prints("y = 2\ny = 3\nx = 3\ny = -4\nx = -4\ny = 5\nx = 5\ny = 5\nx = 5\n");
}

/// Every later release must restore this file.
#[test]
fn format_1_is_restored_whole_and_written_the_same() {
    let saved = include_str!("../sessions/format-1.txt");
    let folder = Folder::with(&[("old", saved)]);
    let ran = folder.run(&[], ":load old\n:save new\n(half -7)\n(twice big)\n(print z)\n:lang cmm\nodd(3) && d != d");
    assert!(ran.out.ends_with("-3\n2000000000000000000000000000000\ntrue\n"), "{ran:#?}");
    assert!(ran.err.contains("INTERPRETER ERROR: division by zero"));
    assert_eq!(folder.read("new"), saved);
}

#[test]
fn a_saved_session_needs_neither_its_files_nor_its_input() {
    let folder =
        Folder::with(&[("p.cc", "int f(int n) { return n * 2; } int main() { int n = readInt(); printInt(n); }")]);
    let long = "7".repeat(2000);
    assert_eq!(folder.run(&[], format!(":load p.cc\n{long}\n:set call need\n:save s\n:save s")).status, 0);
    let elsewhere = Folder::with(&[]);
    elsewhere.write("s", format!("\u{feff}{}", folder.read("s").replace('\n', "\r\n")));
    let ran = elsewhere.run(&["-i", "s"], "printInt(f(n) / 2)\n:set call\n:undo\n:env\n:set call");
    assert!(ran.out.ends_with(&format!("(2,000 digits)\n{long}\ncall need\ncall value\n")), "{ran:#?}");
    assert_eq!(elsewhere.path().read_dir().unwrap().count(), 1);
}

#[test]
fn nothing_of_the_users_is_overwritten() {
    let folder = Folder::with(&[("p.xy", "y := 1;"), ("paper.tex", "\\documentclass{article}\n")]);
    folder.run(&[], ":save p.xy").fails(1, "not a saved session");
    folder.run(&[], ":save nowhere/s").fails(1, "cannot save to `nowhere/s`: there is no folder `nowhere`");
    folder.run(&[], ":derive --out paper.tex 1 + 1").fails(1, "bigstep did not write it");
    assert_eq!([folder.read("p.xy"), folder.read("paper.tex")], ["y := 1;", "\\documentclass{article}\n"]);
    assert_eq!(folder.run(&[], ":derive --out 'a tree.tex' 1\n:derive --out 'a tree.tex' 2 + 2").status, 0);
    assert!(folder.read("a tree.tex").contains(r"\code{2\ +\ 2}"));
}

#[test]
fn a_damaged_session_changes_nothing() {
    for (rest, message) in [
        ("2\nend", "does not know"),
        ("1\nvariable a : int = 2\n", "cut short"),
        ("1\nvariable a : int = 2\n:save evil\nend", "not understood"),
        ("1\nvariable a : int = 2\nfunction cmm\n| printInt(1);\nend", "only a function"),
        ("1\nvariable a : int = 2\nfunction cmm\n| int f() { return g(); }\nend", "undefined function"),
    ] {
        let ran =
            Folder::with(&[("s", &format!("# bigstep session {rest}"))]).run(&[], "int a = 1\n:load s\n:env\n:funs");
        assert!(ran.err.contains(message) && ran.out == "a = 1\na : int = 1\n", "{ran:#?}");
    }
}

#[test]
fn a_saved_session_keeps_its_edition_and_that_of_each_function() {
    let folder = Folder::with(&[]);
    folder.run(&[], "double f() { return 1; }\n:set edition 2018\nbool g() { return 1 < 2 == true; }\n:save s");
    let ran = folder.run(&["-i", "s"], "f()\ng()\ndouble d = 1");
    assert!(ran.out.ends_with("1.0\ntrue\n") && ran.err.contains("2018 edition"), "{ran:#?}");
}

#[test]
fn every_command_picks_a_program_in_racket_code() {
    let several = include_str!("../programs/simp/good/racket/several.rkt");
    let folder = Folder::with(&[("p.rkt", several)]);
    folder.run(&["p.rkt", "6"], "").prints("done");
    folder.run(&["check", "p.rkt"], "").prints("");
    folder.run(&[], ":load p.rkt square").prints("9\nk = 3\n");
    for command in ["run", "trace", "derive", "debug"] {
        folder.run(&[command, "p.rkt"], "").fails(2, "line 5: counting");
        folder.run(&[command, "p.rkt", "cube"], "").fails(2, "no program `cube`");
        assert_eq!(folder.run(&[command, "p.rkt", "square"], "").status, 0);
    }
    folder.write("p.rkt", several.replace("(* k k)", "(* k j)").replace("(print n)", "(print m)"));
    let ran = folder.run(&["check", "p.rkt"], "");
    assert!(ran.status == 1 && ran.err.contains("p.rkt:3:43") && ran.err.contains("p.rkt:5:40"), "{ran:#?}");
    folder.write("p.rkt", "(f '(vars [] (print 1)) '(vars [] (print 2)))");
    folder.run(&["p.rkt"], "").fails(2, "line 1:25");
    folder.run(&["p.rkt", "1:25"], "").prints("2");
}

#[test]
fn a_derivation_replaces_only_what_bigstep_wrote_and_nobody_changed() {
    let program = "// ───── Lab 2 ─────\nint main() {}\n";
    let folder = Folder::with(&[("prog.cc", program)]);
    folder.run(&[], ":derive --out prog.cc 1+1").fails(1, "bigstep did not write it");
    assert_eq!(folder.read("prog.cc"), program);
    for name in ["d.tex", "d.txt", "d.json"] {
        let derive = format!(":derive --out {name} 1+1");
        folder.run(&[], format!("{derive}\n{derive}")).fails(0, "wrote");
        let written = folder.read(name);
        for edited in [written.replacen("Op", "Add", 1), written.clone() + "mine", format!(" {written}")] {
            folder.write(name, &edited);
            folder.run(&[], &derive).fails(1, "changed since");
            assert_eq!(folder.read(name), edited);
        }
    }
    assert_eq!(serde_json::from_str::<serde_json::Value>(&folder.read("d.json")).unwrap()["rule"], "Op");
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);
}

#[test]
fn a_read_only_session_is_left_alone() {
    let folder = Folder::with(&[]);
    folder.run(&[], ":save s").fails(0, "saved");
    let (before, mut permissions) = (folder.read("s"), folder.path().join("s").metadata().unwrap().permissions());
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path().join("s"), permissions).unwrap();
    folder.run(&[], "int a = 1\n:save s").fails(1, "read-only");
    assert_eq!(folder.read("s"), before);
}

#[test]
fn a_path_is_taken_as_it_is_typed() {
    for (typed, name) in [
        ("lab #2", "lab #2"),
        ("Bob's and Al's", "Bob's and Al's"),
        ("\"my lab\"", "my lab"),
        ("\"unclosed lab", "unclosed lab"),
        ("$HOME;x", "$HOME;x"),
        #[cfg(unix)]
        ("my\\ lab #3", "my lab #3"),
    ] {
        let folder = Folder::with(&[]);
        let ran = folder.run(&[], format!("int a = 1\n:save {typed}\n:reset\n:load {typed}"));
        assert!(ran.out == "a = 1\na = 1\n" && folder.path().join(name).is_file(), "{typed}: {ran:#?}");
    }
}

#[cfg(unix)]
#[test]
fn a_write_goes_in_place_where_a_rename_would_do_harm() {
    let folder = Folder::with(&[("log", "before\n")]);
    folder.run(&[], "int a = 1\n:save one");
    std::fs::hard_link(folder.path().join("one"), folder.path().join("two")).unwrap();
    folder.run(&[], ":load one\na = 2;\n:save one");
    assert!(folder.read("two").contains("a : int = 2"));

    let mut command = crate::support::command(folder.path());
    let log = std::fs::File::options().append(true).open(folder.path().join("log")).unwrap();
    assert!(command.args(["-e", "1\n:save /dev/stdout\n2"]).stdout(log).output().unwrap().status.success());
    let log = folder.read("log");
    assert!(log.starts_with("before\n1\n# bigstep session 1\n") && log.ends_with("end\n2\n"), "{log}");
}

#[test]
fn a_session_that_this_one_never_saw_is_kept_when_it_is_saved_over() {
    let folder = Folder::with(&[]);
    let copies = || folder.path().read_dir().unwrap().count() - 1;
    folder.run(&[], "int a = 1\n:save work\nint b = 2\n:save ./work");
    folder.run(&[], ":load work\nint c = 3\n:save work");
    assert_eq!(copies(), 0);
    folder.run(&[], "int d = 4\n:save work\n:save work").fails(0, "kept as work.old\n");
    folder.run(&[], "int e = 5\n:save work").fails(0, "kept as work.old2\n");
    assert!(
        copies() == 2 && folder.read("work.old").contains("c : int") && folder.read("work.old2").contains("d : int")
    );
    folder.run(&[], ":save my.cc").fails(0, "`:list --out FILE`");
}
