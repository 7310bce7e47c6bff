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
const MOST_PROGRAMS: u64 = 300;
const MOST_LINES: usize = 10;

/// A language, and faults to be planted one at a time.
const SINGLE: [(&str, &str); 3] = [
    (
        "cmm",
        "other-rounding other-grouping and-like-or less-includes-equal at-least-is-greater bools-never-differ \
         doubles-compared-as-ints single-precision double-not-incremented post-decrement-gives-new assignment-gives-old \
         no-short-circuit or-does-not-skip right-operand-first greater-as-swapped-less last-argument-first by-reference \
         condition-twice do-while block-is-no-scope branch-is-no-scope return-stops-at-block return-ignored-in-loop \
         return-ignored-in-later-rounds return-hangs-in-loop void-return-goes-on void-return-ignored-in-loop stack-overflow \
         unset-is-zero initialiser-first declaration-keeps-value reads-no-sign no-hash-comments \
         no-conversion-of-initialiser no-conversion-of-assignment no-conversion-of-argument no-conversion-of-result \
         no-conversion-of-print assignment-gives-unconverted conversions-lost-in-and sum-has-type-of-left \
         assignment-has-type-of-value accepts-narrowing accepts-any-initialiser accepts-any-assignment \
         accepts-any-argument accepts-any-result accepts-any-if accepts-any-while accepts-any-logic accepts-void-equality \
         accepts-bool-order accepts-bool-product accepts-bool-increment accepts-void-variable accepts-two-declarations \
         accepts-hiding-a-parameter accepts-two-definitions accepts-extra-arguments accepts-any-main \
         checks-nothing-after-return prints-2-for-2.0 talks-on-standard-error no-heading",
    ),
    (
        "xy",
        "other-rounding rem-for-mod other-grouping and-like-or only-positive-is-true true-is-minus-one not-is-one-minus \
         no-short-circuit 64-bits unset-is-zero division-by-zero-is-zero eager do-while one-more-round-of-output \
         for-bound-once for-stops-early reads-no-sign stack-overflow",
    ),
    (
        "simp",
        "other-rounding rem-for-mod only-two-operands no-short-circuit right-operand-first last-argument-first \
         return-ignored-in-later-rounds print-adds-newline 64-bits at-least-is-greater by-reference \
         accepts-two-declarations accepts-extra-arguments accepts-no-return",
    ),
];

const SEVERAL: [(&str, &str); 5] = [
    ("cmm", "other-rounding,no-short-circuit,return-ignored-in-later-rounds,accepts-void-equality"),
    ("cmm", "right-operand-first,block-is-no-scope,no-conversion-of-argument,unset-is-zero"),
    ("cmm", "prints-2-for-2.0,talks-on-standard-error,no-heading,post-decrement-gives-new"),
    ("xy", "other-rounding,other-grouping,no-short-circuit,for-bound-once"),
    ("simp", "rem-for-mod,only-two-operands,last-argument-first,return-ignored-in-later-rounds"),
];

/// Right interpreters, with the freedoms that they take.
const RIGHT: [(&str, &str); 8] = [
    ("cmm", "status-of-main"),
    ("cmm", "division-by-zero-is-zero"),
    ("cmm", "edition-2018"),
    ("xy", "only-with-x"),
    ("xy", "only-without-x"),
    ("xy", "sometimes-slow"),
    ("simp", "only-functions"),
    ("simp", "no-functions"),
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
        _ => measure(arguments.iter().find(|argument| !argument.starts_with('-')).map_or("", String::as_str)),
    }
}

fn interpret(file: &str, x: Option<i128>) -> Option<ExitCode> {
    let text = std::fs::read_to_string(file).ok()?;
    let lang = ["xy", "simp"].into_iter().find(|lang| file.ends_with(lang)).unwrap_or("cmm");
    let has_functions = text.contains("(fun ");
    let refuses = [
        ("only-with-x", x.is_none()),
        ("only-without-x", x.is_some()),
        ("only-functions", !has_functions),
        ("no-functions", has_functions),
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
        let mut machine = Machine { lang, functions: &[], scopes: vec![storage] };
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
    match (Machine { lang, functions: &functions, scopes: vec![Default::default()] }).run(&main.body)? {
        Value::Int(status) if has("status-of-main") => Some(ExitCode::from(status as u8)),
        _ => Some(ExitCode::SUCCESS),
    }
}

/// The faults that `bigstep compare` reports.
fn examine(lang: &str, faults: &str, seed: &str) -> Vec<Json> {
    let student = std::env::current_exe().expect("this program");
    let command = format!("{} interpret {faults}", shlex::try_quote(&student.to_string_lossy()).expect("a path"));
    let edition = if faults == "edition-2018" { "2018" } else { "current" };
    let mut compare = Command::new(env!("CARGO_BIN_EXE_bigstep"));
    compare.args([
        "compare",
        "--format",
        "json",
        "--lang",
        lang,
        "--edition",
        edition,
        "--seed",
        seed,
        "--with",
        &command,
    ]);
    let report: Json = serde_json::from_slice(&compare.output().expect("it starts").stdout).expect("a report");
    report["faults"].as_array().expect("a list").clone()
}

fn measure(only: &str) -> ExitCode {
    let single = SINGLE.iter().flat_map(|(lang, faults)| faults.split_whitespace().map(move |fault| (*lang, fault, 1)));
    let cases = single
        .chain(SEVERAL.map(|(lang, faults)| (lang, faults, 4)))
        .chain(RIGHT.map(|(lang, freedom)| (lang, freedom, 0)));
    let seeds = std::env::var("SEEDS").unwrap_or(SEEDS.join(" "));
    let (mut missed, mut tried, mut latest, mut longest) = (0, 0, 0, 0);
    for (lang, faults, planted) in cases.filter(|(lang, faults, _)| format!("{lang} {faults}").contains(only)) {
        for seed in seeds.split(' ') {
            let start = Instant::now();
            let found = examine(lang, faults, seed);
            let at = found.iter().filter_map(|fault| fault["found_at"].as_u64()).max().unwrap_or(0);
            let lines =
                found.iter().filter_map(|fault| Some(fault["program"].as_str()?.lines().count())).max().unwrap_or(0);
            let is_met = found.len() == planted && at <= MOST_PROGRAMS && lines <= MOST_LINES;
            let topics: Vec<&str> = found.iter().filter_map(|fault| fault["topic"].as_str()).collect();
            let (mark, seconds) = (if is_met { "ok" } else { "MISSED" }, start.elapsed().as_secs_f64());
            println!(
                "{mark:7}{lang:5}{faults:32} seed {seed}, program {at:3}, {lines:2} lines, {seconds:4.1} s: {}",
                topics.join(" ")
            );
            (missed, tried, latest, longest) =
                (missed + usize::from(!is_met), tried + 1, latest.max(at), longest.max(lines));
        }
    }
    println!(
        "\n{missed} of {tried} missed; the latest fault was found at program {latest}, and the longest had {longest} lines"
    );
    ExitCode::from(u8::from(missed > 0))
}
