//! The figures for rules in `docs/performance.md`: run `cargo bench --bench rules`. It times marking and running, and
//! breaks each standard rule in each mechanical way to see that marking notices.

use std::path::Path;
use std::process::{Command, ExitCode, Output};
use std::time::Instant;

use serde_json::Value;

const BIGSTEP: &str = env!("CARGO_BIN_EXE_bigstep");
const STANDARD: &str = include_str!("../src/syntax/cmm/standard.rules");
const ENVIRONMENTS: [&str; 3] = ["γ″", "γ′", "γ"];

/// Broken rules that mean the same: the rule, what is in its text once it is broken, and why.
const HARMLESS: &[(&str, &str, &str)] = &[
    ("Block-Return", "γ ⊢ ss ⇓", GONE),
    ("If-True-Return", "γ′ ⊢ s₁ ⇓", GONE),
    ("If-False-Return", "γ′ ⊢ s₂ ⇓", GONE),
    ("While-True-Return", "γ′ ⊢ s ⇓", GONE),
];
const GONE: &str =
    "without its own block, a body overwrites what it would shadow; but after a return nothing reads that";

fn bigstep(folder: &Path, arguments: &[&str]) -> (Output, f64) {
    let start = Instant::now();
    let output = Command::new(BIGSTEP).args(arguments).current_dir(folder).output().expect("it starts");
    (output, start.elapsed().as_secs_f64())
}

fn main() -> ExitCode {
    // `cargo test --all-targets` builds and runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let folder = tempfile::tempdir().expect("a scratch folder");
    let misses = speed(folder.path()) + breaking(folder.path());
    println!("\n{misses} missed");
    ExitCode::from(u8::from(misses > 0))
}

fn speed(folder: &Path) -> usize {
    let write = |name: &str, text: &str| std::fs::write(folder.join(name), text).expect("a scratch file");
    let nested = |depth: usize| {
        format!("int main() {{ {} return 0; {} }}", "if (false) {} else {".repeat(depth), "}".repeat(depth))
    };
    write("all.rules", STANDARD);
    write("and.rules", include_str!("../examples/rules/and.rules"));
    write(
        "loop.cc",
        "int main() { int i = 0; int s = 0; while (i < 100000) { s = s + i; i++; } printInt(s); return 0; }",
    );
    write("nested.cc", &nested(40));
    let mut misses = 0;
    let mut target = |what: &str, figure: f64, most: f64| {
        misses += usize::from(figure > most);
        println!("{what:44}{figure:8.2}   at most {most:<5} {}", if figure > most { "MISSED" } else { "ok" });
    };
    target("marking one wrong rule, seconds", bigstep(folder, &["rules", "and.rules"]).1, 3.0);
    target("marking all the standard rules, seconds", bigstep(folder, &["rules", "all.rules"]).1, 3.0);
    for (what, program, most) in [("a loop of 100,000 rounds", "loop.cc", 3.0), ("40 nested ifs", "nested.cc", 0.1)] {
        let (output, seconds) = bigstep(folder, &["--rules", "all.rules", program]);
        assert!(output.status.success(), "{program} failed");
        target(&format!("{what}, seconds"), seconds, most);
    }
    let timed = Command::new("/usr/bin/time")
        .args(["-f", "%M", BIGSTEP, "--rules", "all.rules", "loop.cc"])
        .current_dir(folder)
        .output();
    match timed.ok().and_then(|output| String::from_utf8_lossy(&output.stderr).trim().parse::<f64>().ok()) {
        Some(kilobytes) => target("that loop, MB", kilobytes * 1024.0 / 1e6, 500.0),
        None => println!("time is missing, so memory is left out: `apt-get install time`"),
    }
    misses
}

/// Each way to break `rule`. The empty text is the rule left out.
fn broken(rule: &str) -> Vec<String> {
    let mut texts = vec![String::new()];
    let with = |at: usize, old: &str, new: &str| format!("{}{new}{}", &rule[..at], &rule[at + old.len()..]);
    for (at, _) in rule.match_indices('γ') {
        let old = ENVIRONMENTS.into_iter().find(|name| rule[at..].starts_with(name)).unwrap_or("γ");
        texts.extend(
            ENVIRONMENTS.into_iter().filter(|new| *new != old && rule.contains(new)).map(|new| with(at, old, new)),
        );
    }
    for (old, new) in [(". ⊢", " ⊢"), (".δ", ""), ("  print v", ""), ("true", "false"), ("false", "true")] {
        texts.extend(rule.match_indices(old).map(|(at, _)| with(at, old, new)));
    }
    let (top, rest) = rule.split_once('\n').filter(|(top, _)| top.contains('⊢')).unwrap_or(("", rule));
    let premises: Vec<&str> = top.split("    ").filter(|premise| !premise.is_empty()).collect();
    for index in 0..premises.len() {
        let (mut dropped, mut swapped) = (premises.clone(), premises.clone());
        dropped.remove(index);
        texts.push(format!("{}\n{rest}", dropped.join("    ")));
        if index > 0 {
            swapped.swap(index - 1, index);
            texts.push(format!("{}\n{rest}", swapped.join("    ")));
        }
    }
    texts
}

/// Only the rules for the course's C-- are broken, since marking uses no other programs.
fn breaking(folder: &Path) -> usize {
    let of_course = STANDARD.split("# What the course's").next().unwrap_or("");
    let rules: Vec<&str> = of_course.split("\n\n").filter(|rule| rule.contains('─')).collect();
    let name_of =
        |rule: &str| rule.rsplit('─').next().and_then(|rest| rest.split_whitespace().next()).unwrap_or("").to_owned();
    let subject_of =
        |rule: &str| rule.lines().last().and_then(|line| line.split(['⊢', '⇓']).nth(1)).unwrap_or("").to_owned();
    let (mut refused, mut marked, mut harmless, mut misses) = (0, 0, 0, 0);
    for rule in &rules {
        let name = name_of(rule);
        let fellows: Vec<String> =
            rules.iter().filter(|other| subject_of(other) == subject_of(rule)).map(|other| name_of(other)).collect();
        for text in broken(rule) {
            std::fs::write(folder.join("broken.rules"), of_course.replace(rule, &text)).expect("a scratch file");
            let report: Value =
                serde_json::from_slice(&bigstep(folder, &["rules", "broken.rules", "--format", "json"]).0.stdout)
                    .expect("a report");
            let is_told = |fault: &Value| match fault["kind"].as_str() {
                // A missing case is told beside one of the rules that are left, and an overlap at the first of the two.
                Some("missing" | "overlap") => fellows.iter().any(|fellow| fault["rule"] == **fellow),
                _ => fault["rule"] == *name,
            };
            // With its only rule left out, a form goes by the standard one.
            let is_harmless = (text.is_empty() && fellows.len() == 1)
                || HARMLESS.iter().any(|(of, part, _)| *of == name && text.contains(part));
            match report["faults"].as_array().map_or(&[][..], Vec::as_slice) {
                [fault] if fault["kind"] == "slip" => refused += 1,
                [fault] if is_told(fault) => marked += 1,
                [] if is_harmless => harmless += 1,
                faults => {
                    misses += 1;
                    println!("MISSED {name}:\n{text}\n{}", Value::from(faults));
                }
            }
        }
    }
    println!("broken rules: {refused} refused, {marked} marked at that rule, {harmless} that mean the same");
    misses
}
