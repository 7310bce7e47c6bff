//! Every subcommand against every option. None is accepted and then ignored.

use std::collections::BTreeSet;

use crate::support::{self, Folder};

/// Each with a value that is not the default, and a program that shows it.
const OPTIONS: [(&str, &str); 16] = [
    ("--eval 1", "p.cc"),
    ("--interactive", "p.cc"),
    ("--env", "p.cc"),
    ("--lang xy", "p.cc"),
    ("--course", "p.cc"),
    ("--edition 2018", "p.cc"),
    ("--call name", "p.cc"),
    ("--shortcut off", "p.cc"),
    ("--order right", "p.cc"),
    ("--assign lazy", "p.xy"),
    ("--rules minus.rules", "p.cc"),
    ("--engine rules", "p.cc"),
    ("--max-steps 2", "p.cc"),
    ("--max-depth 1", "p.cc"),
    ("--ascii", "p.cc"),
    ("--color always", "p.cc"),
];

/// A letter for each option, in that order: it has an `E`ffect on the results, is `R`efused, or has no bearing (`.`).
/// `@` is the program.
const COMMANDS: [(&str, &str); 16] = [
    ("", "E.E EEE EEEE E .EE .."),
    ("@", "EEE EEE EEEE E .EE .."),
    ("run @", "RRE EEE EEEE E .EE .."),
    ("check @", "RRR EEE .... E ... .."),
    ("trace @", "RRR EEE EEEE R .EE .E"),
    ("derive @", "RRR EEE EEEE E .EE E."),
    ("derive --types @", "RRR EEE .... E ... E."),
    ("reduce @", "RRR EEE EEEE R .EE EE"),
    ("debug @", "RRR EEE EEEE R .EE EE"),
    ("view --out page.html @", "RRR EEE EEEE E .EE .."),
    ("rules", "RRR E.. RRRR E ... E."),
    ("rules other.rules --format latex", "RRR R.R RRRR R ... .."),
    ("test .", "RRR EEE EEEE E .EE .E"),
    ("test . --with BIGSTEP", "RRR E.. RRRR R ... .E"),
    ("compare --topics", "RRR E.E RRRR R ... .."),
    ("completions bash", "RRR ... .... . ... .."),
];

const FILES: [(&str, &str); 6] = [
    (
        "p.cc",
        "int say(int n) { printInt(n); return n; } int twice(int a) { return say(a) + a; }\n\
         int main() { double d = 1;; false && say(1) > 0; printInt(twice(say(2)) - say(3)); return 0; }",
    ),
    ("p.cc.output", "2\n2\n3\n1\n"),
    ("p.xy", "a := 1 / 0; write 1;"),
    ("p.xy.output", "1\n"),
    ("minus.rules", "g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n---\ng |- e1 + e2 => <u - v; g2>\n\nG |- b : int"),
    ("other.rules", ""),
];

/// The exit status and the results, without notes. An option goes first, where every one of them is understood.
fn outcome(option: &str, command: &str, program: &str) -> (i32, String) {
    let folder = Folder::with(&FILES);
    let line = format!("{option} {command}").replace('@', program);
    let own = shlex::try_quote(support::BIGSTEP).unwrap();
    let words: Vec<&str> = line.split_whitespace().map(|word| if word == "BIGSTEP" { &own } else { word }).collect();
    let input = if command.is_empty() { format!(":lang\n:run {program}") } else { "continue".into() };
    let ran = folder.run(&words, if command == "@" { "" } else { &input });
    (ran.status, ran.out + &std::fs::read_to_string(folder.path().join("page.html")).unwrap_or_default())
}

#[test]
fn each_option_has_its_effect_or_is_refused_or_has_no_bearing() {
    let mut wrong = Vec::new();
    for (command, expected) in COMMANDS {
        let [plain_cc, plain_xy] = ["p.cc", "p.xy"].map(|program| outcome("", command, program));
        let letter = |&(option, program): &(&str, &str)| match outcome(option, command, program) {
            (2, _) => 'R',
            with if with == *(if program == "p.cc" { &plain_cc } else { &plain_xy }) => '.',
            _ => 'E',
        };
        let found: String = OPTIONS.iter().map(letter).collect();
        if found != expected.replace(' ', "") {
            wrong.push(format!("`{command}` has {found}, and not {expected}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_table_has_every_subcommand_and_option_of_the_help() {
    let help = support::run(&["--help"], "").out;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap().lines();
    let commands = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let tested = COMMANDS.iter().filter_map(|(command, _)| command.split(' ').next()).filter(|word| word.len() > 1);
    assert_eq!(commands.collect::<BTreeSet<_>>(), tested.chain(["help"]).collect());

    let listed = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    let options = listed.filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--")));
    let tested = OPTIONS.iter().filter_map(|(option, _)| option.split(' ').next());
    assert_eq!(options.collect::<BTreeSet<_>>(), tested.chain(["--help", "--version"]).collect());
}

#[test]
fn a_default_may_be_spelt_out_for_any_command() {
    let defaults = "--edition current --call value --shortcut on --order left --assign auto --engine closures";
    for (command, _) in COMMANDS {
        assert_eq!(outcome(defaults, command, "p.cc"), outcome("", command, "p.cc"), "{command}");
    }
}

#[test]
fn a_file_of_rules_is_read_even_where_nothing_is_run() {
    for command in ["check @", "derive --types @"] {
        assert_eq!(outcome("--rules gone.rules", command, "p.cc").0, 2);
        assert_eq!(outcome("--rules p.xy", command, "p.cc").0, 1);
    }
}

#[test]
fn each_language_has_its_own_standard_rules() {
    for lang in ["xy", "simp", "cmm"] {
        let file = std::fs::read_to_string(format!("src/syntax/{lang}/standard.rules")).unwrap();
        support::run(&["rules", "--lang", lang], "").prints(&file);
        let typeset = support::run(&["rules", "--lang", lang, "--format", "latex"], "");
        assert_eq!(typeset.status, if lang == "cmm" { 0 } else { 2 });
    }
}
