//! The real binary on a pseudo-terminal.

use crate::support::{self, Folder};
use rexpect::session::PtySession;

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const RIGHT: &str = "\x1b[C";
const CTRL_C: &str = "\x03";
/// The line editor turns bracketed paste on each time that it starts to listen.
const LISTENING: &str = "\x1b[?2004h";

struct Prompt(PtySession);

impl Prompt {
    fn start(home: &std::path::Path, color: &str) -> Prompt {
        let mut prompt = Prompt::in_shell(home, &format!("exec \"$0\" --color {color}"));
        prompt.sees(LISTENING);
        prompt
    }

    /// Runs a shell's `script`, in which `$0` is bigstep, on a terminal of 80 by 24.
    fn in_shell(home: &std::path::Path, script: &str) -> Prompt {
        let mut command = support::isolated("sh");
        command.args(["-c", &format!("stty cols 80 rows 24; {script}"), support::BIGSTEP]);
        command.env("LC_ALL", "C.UTF-8").env("HOME", home);
        Prompt(rexpect::session::spawn_command(command, Some(30_000)).unwrap())
    }

    fn types(&mut self, keys: &str) -> &mut Prompt {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    fn sends(&mut self, bytes: &[u8]) -> &mut Prompt {
        std::io::Write::write_all(&mut self.0.process().get_file_handle().unwrap(), bytes).unwrap();
        self
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types `keys`, and gives what is printed between the end of editing and the next prompt.
    #[track_caller]
    fn reply(&mut self, keys: &str) -> String {
        self.types(keys).sees("\x1b[?2004l");
        self.sees(LISTENING).replace('\r', "").trim_start_matches('\n').to_owned()
    }

    fn leaves(mut self) {
        self.types("\x04").0.exp_eof().unwrap();
        assert!(matches!(self.0.process_mut().wait(), Ok(rexpect::process::WaitStatus::Exited(_, 0))));
    }
}

fn plain() -> (Prompt, Folder) {
    let home = Folder::with(&[]);
    (Prompt::start(home.path(), "never"), home)
}

#[test]
fn entries_are_edited_and_recalled_whole() {
    let (mut prompt, _home) = plain();
    assert_eq!(prompt.reply(&format!("int x = 1{LEFT}4\r")), "x = 41\n");
    assert_eq!(prompt.reply("int f(int a) {\r\treturn a + 1;\r}\r"), "defined int f(int a)\n");
    assert_eq!(prompt.reply(&format!("{UP}{}0\r", LEFT.repeat(8))), "defined int f(int a)\n");
    assert_eq!(prompt.reply("f(x)\r"), "51\n");
    assert!(prompt.reply("while (true) { 1 +* \r}\r").starts_with("SYNTAX ERROR"));
    assert_eq!(prompt.reply("(print x)\r"), "note: that is simp; switched\n41\n");
    prompt.sees("simp> ");
    prompt.leaves();
}

#[test]
fn only_an_if_of_several_lines_waits_for_else() {
    let (mut prompt, _home) = plain();
    assert_eq!(prompt.reply("if (true) printInt(1);\r"), "1\n");
    assert_eq!(prompt.reply("if (false)\rprintInt(1);\relse printInt(2);\r"), "2\n");
    assert_eq!(prompt.reply("if (true) {\rprintInt(3); }\r\r"), "3\n");
}

#[test]
fn a_paste_works_as_a_file_would() {
    let (mut prompt, _home) = plain();
    let program = "// even\r\rint f(int n) {\r\treturn g(n);\r}\r\rint g(int n) { return n; }\rif (f(0) > 0) printInt(1);\r\r// odd\relse printInt(2);\r:type f(1)\r";
    assert_eq!(
        prompt.reply(&format!("\x1b[200~{program}\x1b[201~\r")),
        "defined int f(int n)\ndefined int g(int n)\n2\nf(1) : int\n"
    );
    // Without the brackets, a paste is fast typing, and none of it may be lost.
    prompt.types("int a = 1\rint b = 2\ra + b + 100\r").sees("103\r\n");
}

#[test]
fn ctrl_c_clears_the_line_or_stops_the_run_and_loses_nothing() {
    let (mut prompt, _home) = plain();
    prompt.reply("int x = 1\r");
    assert_eq!(prompt.reply(&format!("x = 2{CTRL_C}")), "");
    prompt.types("while (true) x++;\r").sees("Ctrl-C stops it");
    prompt.types(CTRL_C).sees("interrupted");
    prompt.sees(LISTENING);
    prompt.types("x = 3; printInt(77); x = readInt();\r").sees("77\r\n");
    prompt.sees("input> ");
    prompt.types(CTRL_C).sees("interrupted");
    prompt.sees(LISTENING);
    let trace = prompt.reply(":trace\r");
    assert!(trace.contains("printInt(77);") && trace.contains("stopped"), "{trace}");
    assert_eq!(prompt.reply("x\r"), "1\n");
    prompt.types("x = readInt()\r").sees("input> ");
    assert_eq!(prompt.reply("9\r"), "x = 9\n");
    prompt.leaves();
}

#[test]
fn the_trace_of_an_interrupted_entry_ends_where_it_stopped() {
    let (mut prompt, _home) = plain();
    prompt.types("int n = 0; while (true) printInt(n++);\r").sees("\n500\r\n");
    prompt.types(CTRL_C).sees("interrupted");
    prompt.sees(LISTENING);
    let trace = prompt.reply(":trace\r");
    let last_row = trace.lines().rfind(|line| line.contains("printInt")).unwrap();
    let last_traced: u64 = last_row.split_whitespace().last().unwrap().parse().unwrap();
    // The screen is no guide: Ctrl-C drops the output that is on its way, which can join two numbers.
    let output = prompt.reply(":output\r");
    assert_eq!(output.lines().last(), Some(&*last_traced.to_string()));
    assert!(trace.contains("left out") && trace.contains("stopped at line 1"), "{trace}");
}

#[test]
fn tab_completes() {
    let (mut prompt, _home) = plain();
    prompt.reply("int counter = 5; int triple(int n) { return 3 * n; }\r");
    assert_eq!(prompt.reply("printI\t(trip\t(cou\t))\r"), "15\n");
    assert_eq!(prompt.reply(":se\t sho\t of\t\r:set shortcut\r"), "");
    prompt.sees("shortcut off\r\n");
    prompt.sees(LISTENING);
    let loaded = prompt.reply(":loa\t examples/scop\t\r");
    assert!(loaded.contains("in force for examples/scopes.cc") && loaded.contains("\n0.5\n1\n"), "{loaded}");
}

#[test]
fn code_is_coloured_brackets_are_matched_and_history_is_hinted() {
    let home = Folder::with(&[]);
    let mut prompt = Prompt::start(home.path(), "always");
    prompt.types("while").sees("\x1b[35;1mwhile");
    prompt.types(" (false)").sees("\x1b[94;1;4m(");
    prompt.reply(CTRL_C);
    prompt.reply("1000 + 234\r");
    assert_eq!(prompt.reply(&format!("10{RIGHT}\r")), "1234\n");
}

#[test]
fn a_programs_control_characters_do_not_reach_the_terminal() {
    let (mut prompt, home) = plain();
    home.write("p.xy", "print \"\x1b[2J\";");
    assert_eq!(prompt.reply(":load ~/p.xy\r"), "\\u{1b}[2J\n");
}

#[test]
fn two_prompts_keep_both_histories() {
    let (mut first, home) = plain();
    let mut second = Prompt::start(home.path(), "never");
    first.reply("111\r");
    second.reply("222\r");
    first.reply("333\r");
    first.leaves();
    second.leaves();
    let mut third = Prompt::start(home.path(), "never");
    assert_eq!(third.reply(&format!("{}\r", UP.repeat(3))), "111\n");
    assert_eq!(third.reply(&format!("{}\r", UP.repeat(3))), "222\n");
}

#[test]
fn an_unwritable_home_only_loses_history() {
    let folder = Folder::with(&[("file", "")]);
    let mut prompt = Prompt::start(&folder.path().join("file"), "never");
    assert_eq!(prompt.reply("6 * 7\r"), "42\n");
    prompt.leaves();
}

#[test]
fn tab_closes_the_quote_of_a_path() {
    let (mut prompt, home) = plain();
    home.write("my file.xy", "y := x;");
    assert_eq!(prompt.reply(":load \"~/my f\t 4\r"), "x = 4\ny = 4\n");
}

#[test]
fn no_part_of_a_refused_paste_runs() {
    let (mut prompt, _home) = plain();
    prompt.reply("int x = 0\r");
    assert!(prompt.reply("\x1b[200~int f() {\rint a = 1 +;\rx = 5;\rreturn 1;\r}\x1b[201~\r").starts_with("SYNTAX"));
    for lines in [1, 2_000] {
        prompt.sends(&[b"\x1b[200~// caf\xe9 \r", "x = 5;\r".repeat(lines).as_bytes(), b"\x1b[201~"].concat());
        prompt.sees("not UTF-8");
        prompt.sees(LISTENING);
    }
    assert_eq!(prompt.reply("x\r"), "0\n");
}

/// Sound entries that would change `t`, each with mistakes that can stand in any of its lines.
const BLOCKS: [(&str, &str, &[&str]); 6] = [
    ("cmm", "if (t < 0) {\nt = 1;\nwhile (t < 5) {\nt++;\n}\n} else {\nt = 2;\n}", CURLY_MISTAKES),
    ("cmm", "if (t < 0)\n{\nt = 1;\n}\nelse\n{\nt = 2;\n}", &["@ "]),
    ("cmm", "int f(int a)\n{\nint t = a;\nt = 1;\nreturn t;\n}", &["$ "]),
    ("cmm", ":trace while (t > 0) {\nt = 1;\nt = 0;\n}", CURLY_MISTAKES),
    ("xy", "for (i <- 1 .. 2) {\nt := 1;\nif (t) {\nt := 2;\n}\nt := 3;\n}", CURLY_MISTAKES),
    ("simp", "(while (> t 0)\n(set t 1)\n(seq\n(set t 2)\n)\n(set t 0))", &["(set t [1)) ", "(sett t) "]),
];
const CURLY_MISTAKES: &[&str] = &["1 +* 2; ", "t = (1; ", "t = (1}; ", "1]; ", "\"open "];

/// Each language's blocks with a mistake at each line in turn.
fn wrong_blocks() -> Vec<(&'static str, String)> {
    let mut wrong = Vec::new();
    for (lang, block, mistakes) in BLOCKS {
        let lines: Vec<&str> = block.lines().collect();
        for (index, line) in lines.iter().enumerate() {
            // The mistake goes into the first line's brackets, after an `else`, and before anything else.
            let at = match line.find('(') {
                Some(bracket) if index == 0 && lang == "simp" => bracket + "(while ".len(),
                Some(bracket) if index == 0 => bracket + 1,
                _ if *line == "else" || *line == "{" => line.len(),
                _ => 0,
            };
            for mistake in mistakes {
                let mut changed: Vec<String> = lines.iter().map(|line| line.to_string()).collect();
                changed[index].insert_str(at, mistake);
                wrong.push((lang, changed.join("\n")));
            }
        }
    }
    assert!(wrong.len() > 100);
    wrong
}

#[test]
fn a_block_typed_with_a_mistake_in_any_line_changes_nothing() {
    let (mut prompt, _home) = plain();
    prompt.reply("int t = 100\r");
    for (lang, block) in wrong_blocks() {
        prompt.reply(&format!(":lang {lang}\r"));
        // An entry that ends in an `if` waits for an `else`, so the last Enter may or may not get a reply of its own.
        prompt.types(&format!("{}\r\r:env\r", block.replace('\n', "\r")));
        let shown = prompt.sees("t : int = ");
        assert_eq!(shown.matches("SYNTAX ERROR").count(), 1, "{block}\n{shown}");
        assert_eq!(prompt.sees(LISTENING), "100\r\n", "{block}");
    }
    assert!(!prompt.reply(":funs\r").contains("int f"));
}

#[test]
fn a_block_with_a_mistake_is_refused_whole_from_a_pipe_too() {
    for (lang, block) in wrong_blocks() {
        let ran = support::run(&[], format!("int t = 100\n:lang {lang}\n{block}\n:env\n:funs\n"));
        assert!(ran.out == "t = 100\nt : int = 100\n" && ran.err.matches("ERROR").count() == 1, "{block}: {ran:#?}");
    }
}

#[test]
fn a_dumb_terminal_waits_for_the_end_of_a_refused_block() {
    let home = Folder::with(&[]);
    let mut prompt = Prompt::in_shell(home.path(), "TERM=dumb exec \"$0\"");
    prompt.sees("cmm> ");
    prompt.types("int t = 100\n").sees("cmm> ");
    for line in ["while (t < 0) {", "t = 1 +;", "t = 0;"] {
        assert!(!prompt.types(&format!("{line}\n")).sees("     ").contains("ERROR"));
    }
    prompt.types("}\n").sees("skipped 2 more lines of the refused entry\r\ncmm> ");
    prompt.types("t + 1\n").sees("101\r\n");
}

#[test]
fn a_mistake_that_opens_nothing_is_told_at_once_and_any_other_entry_can_be_ended() {
    let (mut prompt, _home) = plain();
    prompt.reply("int t = 100\r");
    let at_once =
        ["t = 1 +;", "1 +*", "t = 5 $", "}", "printInt(1;", "printInt(\"a);", "if (t +* 1) t = 0", "{ 1 +; }"];
    let ended = ["if t > 0\r", "int f(int a b)\r", "f(1 +* 2\r", "t = = 1 +\r", "{ 1 +;\r:funs", "t = +; /*\r*/"];
    for keys in at_once.into_iter().chain(ended) {
        assert!(prompt.reply(&format!("{keys}\r")).starts_with("SYNTAX ERROR"), "{keys}");
    }
    assert_eq!(prompt.reply(&format!("{{\rt = 1 +;\rt = 0;\r{CTRL_C}")), "");
    assert!(prompt.reply("while (t +* 1)\r// the body\rt = 0;\r").contains("skipped 1 more line"));
    prompt.reply("(print t)\r");
    assert!(prompt.reply("{ t--; }\r").starts_with("SYNTAX ERROR"));
    assert_eq!(prompt.reply(":env\r"), "t : int = 100\n");
}

#[test]
fn up_and_edit_bring_back_all_of_a_refused_entry() {
    let home = Folder::with(&[]);
    let mut prompt = Prompt::in_shell(home.path(), "EDITOR='sed -i s/oops//' exec \"$0\" --color never");
    prompt.sees(LISTENING);
    let block = "{\rprintInt(1 oops);\rprintInt(2);\r}";
    for keys in [format!("{block}\r"), format!("\x1b[200~{block}\x1b[201~\r"), format!(":trace {block}\r")] {
        let refusal = prompt.reply(&keys);
        assert!(refusal.contains("skipped 2 more lines"), "{refusal}");
        assert!(prompt.reply(&format!("{UP}\r")).contains("skipped 2 more lines"));
        assert_eq!(prompt.reply(":edit\r"), "1\n2\n");
    }
}

#[test]
fn a_pasted_transcript_may_show_an_error_in_a_block() {
    let (mut prompt, _home) = plain();
    let transcript = "cmm[a.rules]> { 1 +;\r              }\rSYNTAX ERROR\r1 | { 1 +;\rcmm[a.rules]> 6 * 7\r42";
    assert!(prompt.reply(&format!("\x1b[200~{transcript}\x1b[201~\r")).ends_with("\n42\n"));
}

#[test]
fn a_byte_that_is_not_utf_8_does_not_end_the_stepper() {
    let (mut prompt, _home) = plain();
    prompt.reply(":debug int x = 1; x++;\r");
    prompt.sends(b"\xff\r").sees("not UTF-8");
    prompt.sees(LISTENING);
    assert!(prompt.reply("step\r").starts_with("step 1"));
}

#[test]
fn a_damaged_history_is_kept_and_added_to() {
    let (home, file) = (Folder::with(&[]), ".local/share/bigstep/history");
    home.write(file, b"#V2\n1 // caf\xe9\n22\n");
    let mut prompt = Prompt::start(home.path(), "never");
    assert_eq!(prompt.reply(&format!("{UP}0\r")), "220\n");
    home.write(file, [home.read(file).as_bytes(), b"\xff\n"].concat());
    prompt.reply("333\r");
    assert_eq!(home.read(file), "#V2\n1 // café\n22\n220\nÿ\n333\n");
}

#[test]
fn messages_and_help_fit_the_terminal() {
    let (mut prompt, _home) = plain();
    let long_line = format!("int a = {} + true + {};", ["1"; 18].join(" + "), ["2"; 10].join(" + "));
    let labelled = format!("int {0} = 1; {0} = 0.5;", "long".repeat(12));
    for entry in [":help", ":help cmm", ":help trace", ":help set", "else 1", "printf(\"\")", &long_line, &labelled] {
        let reply = prompt.reply(&format!("{entry}\r"));
        assert!(reply.lines().count() > 1 && reply.lines().all(|line| line.chars().count() <= 80), "{reply}");
    }
    let reply = prompt.reply(&format!("{}\r", long_line.replace("true", "wrong")));
    let column = |text: &str| reply.lines().filter(|line| line.contains(" | ")).find_map(|line| line.find(text));
    assert_eq!(column("wrong").unwrap(), column("^^^^^").unwrap(), "{reply}");
}

#[test]
fn a_terminal_without_utf_8_gets_ascii() {
    let home = Folder::with(&[]);
    Prompt::in_shell(home.path(), "LC_ALL=C \"$0\" -e ':derive 1'").sees("() |- 1 => <1; ()>");
}

#[test]
fn lines_are_indented_by_their_nesting_and_can_be_added() {
    let (mut prompt, home) = plain();
    prompt.reply("int f(int a) {\rif (a > 0) {\ra++;\r}\rreturn a;\r}\r");
    assert_eq!(prompt.reply(&format!("{UP}{}\x1b\rprintInt(9);\r", LEFT.repeat(24))), "defined int f(int a)\n");
    assert_eq!(prompt.reply("f(1)\r"), "9\n2\n");
    prompt.reply(":sav\t~/s\r");
    let function = "| int f(int a) {\n|   if (a > 0) {\n|     a++;\n|   }\n|   printInt(9);\n|   return a;\n| }\n";
    assert!(home.read("s").contains(function), "{}", home.read("s"));
}

#[test]
fn a_transcript_and_tabs_can_be_pasted() {
    let (mut prompt, _home) = plain();
    let transcript =
        "cmm> int x = 6\rx = 6\rcmm> int f(int a) {\r       return a;\r     }\rdefined int f(int a)\rcmm> f(x)\r7";
    assert_eq!(prompt.reply(&format!("\x1b[200~{transcript}\x1b[201~\r")), "x = 6\ndefined int f(int a)\n6\n");
    assert_eq!(prompt.reply("cmm> x + 1\r"), "7\n");
    assert_eq!(prompt.reply("\tint\txy = 2;\t// two\r"), "xy = 2\n");
    assert_eq!(prompt.reply("xy> 1\r"), "true\n");
}

#[test]
fn on_a_dumb_terminal_ctrl_c_clears_an_entry_and_stops_a_read() {
    let home = Folder::with(&[]);
    let mut prompt = Prompt::in_shell(home.path(), "TERM=dumb exec \"$0\"");
    prompt.sees("cmm> ");
    prompt.types("int x = 1 +\n").sees("     ");
    prompt.types(CTRL_C).sees("cmm> ");
    prompt.types("int x = readInt()\n").sees("input> ");
    assert!(!prompt.types(CTRL_C).sees("interrupted").contains('\x1b'));
    prompt.sees("cmm> ");
    prompt.types("6 *\n").sees("     ");
    prompt.types("7\n").sees("42\r\ncmm> ");
    prompt.leaves();
}

#[test]
fn a_dumb_terminal_has_colour_only_if_it_is_demanded() {
    let home = Folder::with(&[]);
    let has_colour = |settings: &str, args: &str| {
        let shown = Prompt::in_shell(home.path(), &format!("{settings} exec \"$0\" {args}")).0.exp_eof().unwrap();
        assert!(shown.to_lowercase().contains("error"), "{shown}");
        shown.contains('\x1b')
    };
    for args in ["-e '1 +* 2'", "--no-such-flag"] {
        assert!(has_colour("TERM=xterm", args));
        assert!(has_colour("TERM=dumb CLICOLOR_FORCE=1", args));
        for settings in ["TERM=dumb", "TERM=emacs", "TERM=dumb CLICOLOR=1", "TERM=dumb CI=true"] {
            assert!(!has_colour(settings, args), "{settings} bigstep {args}");
        }
    }
    assert!(has_colour("TERM=dumb", "--color always -e '1 +* 2'"));
}

#[test]
fn with_output_in_a_file_the_prompt_stays_on_the_terminal() {
    let home = Folder::with(&[]);
    let mut prompt = Prompt::in_shell(home.path(), "exec \"$0\" > ~/log");
    prompt.sees("cmm> ");
    prompt.reply("6 * 7\r");
    prompt.leaves();
    assert_eq!(home.read("log"), "42\n");
}

#[test]
fn an_entry_a_function_and_a_file_go_through_the_editor() {
    let home = Folder::with(&[("p.xy", "y := x + 1;")]);
    let mut prompt = Prompt::in_shell(home.path(), "EDITOR='sed -i -e s/1/2/ -e s/oops//' exec \"$0\" --color never");
    prompt.sees(LISTENING);
    assert!(prompt.reply("int f() { return 1 oops; }\r").starts_with("SYNTAX ERROR"));
    assert_eq!(prompt.reply(":edit\r"), "defined int f()\n");
    prompt.reply("int g() { return 10 + f(); }\r");
    prompt.reply("g()\r");
    prompt.reply(":edit g\r");
    assert_eq!(prompt.reply("g()\r"), "22\n");
    assert_eq!(prompt.reply(":edit ~/p.xy 5\r"), "x = 5\ny = 7\n");
    assert_eq!(prompt.reply(":e\r"), "x : int = 5\ny : int = 7\n");
}

#[test]
fn the_stepper_fits_the_screen_however_deep_the_calls() {
    let (mut prompt, _home) = plain();
    prompt.reply("int f(int n) {\rint a = n;\r{\rint b = a;\rif (n > 0) f(n - 1);\r}\rreturn 0;\r}\r");
    prompt.reply(":debug f(20)\r");
    let screen = prompt.reply("goto 60\r");
    assert!(screen.lines().count() <= 22 && screen.contains("=> ") && screen.contains("`where` shows"), "{screen}");
    assert_eq!(prompt.reply("where\r").matches("called at").count(), 15);
}

#[test]
fn a_do_loop_typed_over_several_lines_is_refused_once() {
    let (mut prompt, _home) = plain();
    let reply = prompt.reply("do {\rprintInt(1);\r} while (true);\r");
    assert_eq!(reply.matches("SYNTAX ERROR").count(), 1, "{reply}");
    assert_eq!(prompt.reply("1 + 1\r"), "2\n");
}
