//! How well `bigstep compare` finds faults: run `cargo bench --bench examiner`, with a word after `--` to pick cases.
//!
//! This program is also the interpreter that is examined. It is a student's, and has the faults named on its command line.

mod check;
mod parse;
mod run;

use std::process::{Command, ExitCode};
use std::sync::OnceLock;
use std::time::Instant;

use parse::{Expr, Parser};
use run::{Machine, Value};
use serde_json::Value as Json;

const SEEDS: [&str; 3] = ["1", "2", "3"];
const MOST_LINES: usize = 10;

/// A fault to plant, and how it must be told.
struct Planted {
    lang: &'static str,
    name: &'static str,
    topic: &'static str,
    is_note: bool,
    hint: &'static str,
    is_cause: bool,
}

fn all_faults() -> Vec<Planted> {
    let lines = include_str!("faults.txt").lines().filter(|line| !line.is_empty() && !line.starts_with("##"));
    let planted = |line: &'static str| {
        let mut words = line.splitn(4, ' ');
        let [lang, name, topic, hint] = std::array::from_fn(|_| words.next().unwrap_or(""));
        let (is_note, is_cause) = (topic.starts_with('('), hint.starts_with('!'));
        Planted {
            lang,
            name,
            topic: topic.trim_matches(['(', ')']),
            is_note,
            hint: hint.trim_start_matches("! "),
            is_cause,
        }
    };
    lines.map(planted).collect()
}

impl Planted {
    fn is_told_in(&self, report: &Json) -> bool {
        list(report, if self.is_note { "notes" } else { "faults" }).iter().any(|told| {
            let has_words = told["hint"].as_str().is_some_and(|hint| hint.contains(self.hint));
            told["topic"] == self.topic && has_words && told["hint_is_cause"] == self.is_cause
        })
    }
}

fn list<'r>(report: &'r Json, key: &str) -> &'r [Json] {
    report[key].as_array().map_or(&[], Vec::as_slice)
}

const SEVERAL: [(&str, &str); 5] = [
    ("cmm", "other-rounding,no-short-circuit,return-ignored-in-later-rounds,accepts-void-equality"),
    ("cmm", "right-operand-first,block-is-no-scope,no-conversion-of-argument,unset-is-zero"),
    ("cmm", "prints-2-for-2.0,talks-on-standard-error,no-heading,post-decrement-gives-new"),
    ("xy", "other-rounding,other-grouping,no-short-circuit,for-bound-once"),
    ("simp", "rem-for-mod,only-two-operands,last-argument-first,return-ignored-in-later-rounds"),
];

/// Right interpreters, with the freedoms that they take.
const RIGHT: [(&str, &str); 10] = [
    ("cmm", "status-of-main"),
    ("cmm", "division-by-zero-is-zero"),
    ("cmm", "edition-2018"),
    ("xy", "only-with-x"),
    ("xy", "only-without-x"),
    ("xy", "sometimes-slow"),
    ("simp", "only-functions"),
    ("simp", "no-functions"),
    ("simp", "only-a-list"),
    ("simp", "small-machine"),
];

const IN_STATEMENTS: &str = "first middle last then else loop dead-code double-function bool-function void-function";

/// Faults of C-- that the student has in only one place, with the places. Each must be found, under any topic.
const NARROWED: [(&str, &str); 11] = [
    ("accepts-void-variable", IN_STATEMENTS),
    ("accepts-two-declarations", IN_STATEMENTS),
    ("accepts-any-assignment", IN_STATEMENTS),
    ("accepts-any-if", IN_STATEMENTS),
    ("accepts-any-result", IN_STATEMENTS),
    ("accepts-bool-increment", IN_STATEMENTS),
    ("accepts-void-variable", "first-parameter middle-parameter last-parameter"),
    ("accepts-two-declarations", "middle-parameter last-parameter"),
    ("accepts-any-argument", "first-argument middle-argument last-argument"),
    ("no-scope", "then else loop"),
    ("right-first", "+ - * / < <= >= == !="),
];

static FAULTS: OnceLock<Vec<String>> = OnceLock::new();

fn has(fault: &str) -> bool {
    FAULTS.get().is_some_and(|faults| faults.iter().any(|planted| planted == fault))
}

fn fail(heading: &str) -> ! {
    eprintln!("{}", if has("no-heading") { "something is wrong" } else { heading });
    std::process::exit(1)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [mode, faults, file, x @ ..] if mode == "interpret" => {
            FAULTS.get_or_init(|| faults.split(',').map(String::from).collect());
            interpret(file, x.first().and_then(|x| x.parse().ok())).unwrap_or_else(|| fail("INTERPRETER ERROR"))
        }
        // `cargo test --all-targets` builds and runs this too, without the flag.
        _ if !arguments.iter().any(|argument| argument == "--bench") => ExitCode::SUCCESS,
        _ => {
            let only = arguments.iter().find(|argument| !argument.starts_with('-')).map_or("", String::as_str);
            ExitCode::from(u8::from(measure(only) + measure_narrowed(only) > 0))
        }
    }
}

fn interpret(file: &str, x: Option<i128>) -> Option<ExitCode> {
    let text = std::fs::read_to_string(file).ok()?;
    let listed = text.strip_prefix("((").map(|rest| format!("({}", &rest[..rest.trim_end().len() - 1]));
    let (is_list, text) = (listed.is_some(), listed.unwrap_or(text));
    let lang = ["xy", "simp"].into_iter().find(|lang| file.ends_with(lang)).unwrap_or("cmm");
    let has_functions = text.contains("(fun ");
    let refuses = [
        ("only-with-x", x.is_none()),
        ("only-without-x", x.is_some()),
        ("only-functions", !has_functions),
        ("no-functions", has_functions),
        ("only-a-list", !is_list),
        ("small-machine", text.len() > 2000),
        ("no-empty-seq", text.contains("(seq)")),
    ];
    if refuses.iter().any(|(freedom, applies)| has(freedom) && *applies) {
        fail("usage: student FILE");
    }
    if has("sometimes-slow") && std::process::id().is_multiple_of(300) {
        std::thread::sleep(std::time::Duration::from_secs(600));
    }
    if has("talks-on-standard-error") {
        eprintln!("parsed");
    }
    let (mut parser, mut functions) = (Parser::new(&text, lang), Vec::new());
    if lang == "xy" {
        let storage = x.map(|x| ("x".to_owned(), Some(Value::Int(x)))).into_iter().collect();
        let mut machine = Machine { lang, functions: &[], scopes: vec![storage], is_main: true };
        machine.run(&[parser.stmt()])?;
        if x.is_some() {
            println!("{}", run::text(machine.eval(&Expr::Var("y".into()))?));
        }
        return Some(ExitCode::SUCCESS);
    }
    while !parser.peek().is_empty() {
        functions.push(if lang == "cmm" { parser.c_function() } else { parser.simp_function() });
    }
    check::check(&mut functions, lang);
    let main = functions.iter().find(|function| function.name == "main" || function.name.is_empty())?;
    match (Machine { lang, functions: &functions, scopes: vec![Default::default()], is_main: true }).run(&main.body)? {
        Value::Int(status) if has("status-of-main") => Some(ExitCode::from(status as u8)),
        _ => Some(ExitCode::SUCCESS),
    }
}

/// The report of `bigstep compare`.
fn examine(lang: &str, faults: &str, seed: &str, options: &[&str]) -> Json {
    let student = std::env::current_exe().expect("this program");
    let command = format!("{} interpret {faults}", shlex::try_quote(&student.to_string_lossy()).expect("a path"));
    let edition = if faults == "edition-2018" { "2018" } else { "current" };
    let mut compare = Command::new(env!("CARGO_BIN_EXE_bigstep"));
    compare.args(["compare", "--format", "json", "--lang", lang, "--edition", edition]);
    compare.args(["--seed", seed, "--with", &command]).args(options);
    serde_json::from_slice(&compare.output().expect("it starts").stdout).expect("a report")
}

/// Gives the number of misses, as [`measure`] does.
fn measure_narrowed(only: &str) -> usize {
    let all =
        NARROWED.iter().flat_map(|(fault, places)| places.split(' ').map(move |place| format!("{fault}@{place}")));
    let faults: Vec<String> = all.filter(|fault| fault.contains(only)).collect();
    let is_missed = |fault: &&String| list(&examine("cmm", fault, SEEDS[0], &["--first"]), "faults").is_empty();
    let missed: Vec<&String> = faults.iter().filter(is_missed).collect();
    println!("{} of {} narrowed faults missed {missed:?}", missed.len(), faults.len());
    missed.len()
}

fn measure(only: &str) -> usize {
    let all = all_faults();
    let cases = all.iter().map(|fault| (fault.lang, fault.name)).chain(SEVERAL).chain(RIGHT);
    let seeds = std::env::var("SEEDS").unwrap_or(SEEDS.join(" "));
    let (mut missed, mut tried, mut latest, mut longest) = (0, 0, 0, 0);
    for (lang, faults) in cases.filter(|(lang, faults)| format!("{lang} {faults}").contains(only)) {
        let is_planted = |fault: &&Planted| fault.lang == lang && faults.split(',').any(|name| name == fault.name);
        let planted: Vec<&Planted> = all.iter().filter(is_planted).collect();
        for seed in seeds.split(' ') {
            let start = Instant::now();
            let report = examine(lang, faults, seed, if planted.is_empty() { &["--count", "1000"] } else { &[] });
            let found = [list(&report, "faults"), list(&report, "notes")].concat();
            let at = found.iter().filter_map(|fault| fault["found_at"].as_u64()).max().unwrap_or(0);
            let lines =
                found.iter().filter_map(|fault| Some(fault["program"].as_str()?.lines().count())).max().unwrap_or(0);
            let is_told = found.len() == planted.len() && planted.iter().all(|fault| fault.is_told_in(&report));
            let is_met = is_told && lines <= MOST_LINES;
            let topics: Vec<&str> = found.iter().filter_map(|fault| fault["topic"].as_str()).collect();
            let (mark, seconds) = (if is_met { "ok" } else { "MISSED" }, start.elapsed().as_secs_f64());
            println!(
                "{mark:7}{lang:5}{faults:32} seed {seed}, program {at:3}, {lines:2} lines, {seconds:4.1} s: {}",
                topics.join(" ")
            );
            for fault in found.iter().filter(|_| !is_met) {
                println!("{:7}{} {}", "", fault["program"], fault["hint"]);
            }
            (missed, tried, latest, longest) =
                (missed + usize::from(!is_met), tried + 1, latest.max(at), longest.max(lines));
        }
    }
    println!(
        "\n{missed} of {tried} missed; the latest fault was found at program {latest}, and the longest had {longest} lines"
    );
    missed
}
