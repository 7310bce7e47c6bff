//! The figures for rules in `docs/performance.md`: run `cargo bench --bench rules`, with `speed`, `broken`, `narrowed` or
//! `typing` after `--` for one part. It fails if marking misses a wrong rule.

mod breaking;
mod narrowing;
mod speed;
mod typing;

use std::process::{Command, ExitCode};
use std::sync::Mutex;

use serde_json::Value;

const BIGSTEP: &str = env!("CARGO_BIN_EXE_bigstep");
const STANDARD: &str = include_str!("../../src/syntax/cmm/standard.rules");

/// A file of rules that has been spoilt.
struct Spoilt {
    text: String,
    /// The rule that was changed, as it now is.
    rule: String,
    /// The names of the rules at which the fault may be told.
    suspects: Vec<String>,
    means_the_same: bool,
}

fn main() -> ExitCode {
    // `cargo test --all-targets` builds and runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let only = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    if "speed".contains(&only) {
        speed::measure();
    }
    let parts = [
        ("broken", breaking::all()),
        ("narrowed", narrowing::all()),
        ("broken typing", typing::broken()),
        ("narrowed typing", typing::narrowed()),
    ];
    let misses: usize =
        parts.into_iter().filter(|(name, _)| name.contains(&only)).map(|(name, files)| mark_all(name, files)).sum();
    ExitCode::from(u8::from(misses > 0))
}

/// Only the rules for the course's C-- are spoilt, since marking uses no other programs.
fn of_course(standard: &str) -> &str {
    standard.split("# What the course's").next().unwrap_or("")
}

fn rules_in(text: &str) -> impl Iterator<Item = &str> {
    text.split("\n\n").filter(|rule| rule.contains('─'))
}

fn name_of(rule: &str) -> &str {
    rule.rsplit('─').next().and_then(|rest| rest.split_whitespace().next()).unwrap_or("")
}

/// Gives the number of misses.
fn mark_all(name: &str, files: Vec<Spoilt>) -> usize {
    let (waiting, verdicts) = (Mutex::new(files), Mutex::new(Vec::new()));
    let next = || waiting.lock().expect("no worker fails").pop();
    let work = || {
        while let Some(file) = next() {
            let verdict = verdict(&file);
            verdicts.lock().expect("no worker fails").push(verdict);
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
    let verdicts = verdicts.into_inner().expect("no worker fails");
    let count = |wanted: &str| verdicts.iter().filter(|verdict| **verdict == wanted).count();
    let counts = ["refused", "found", "mean the same", "missed"].map(|kind| format!("{} {kind}", count(kind)));
    println!("{} {name} files: {}", verdicts.len(), counts.join(", "));
    count("missed")
}

fn verdict(file: &Spoilt) -> &'static str {
    let folder = tempfile::tempdir().expect("a scratch folder");
    std::fs::write(folder.path().join("my.rules"), &file.text).expect("a scratch file");
    let mut command = Command::new(BIGSTEP);
    let output =
        command.args(["rules", "my.rules", "--format", "json"]).current_dir(&folder).output().expect("it starts");
    let report: Value = serde_json::from_slice(&output.stdout).expect("a report");
    let faults = report["faults"].as_array().map_or(&[][..], Vec::as_slice);
    // One change can both make a rule wrong and leave its case without one.
    let is_told_once = faults.iter().filter(|fault| fault["kind"] != "missing").count() <= 1 && faults.len() <= 2;
    match faults {
        [slip, ..] if faults.iter().any(|fault| fault["kind"] == "slip") && slip["line"] != 0 => "refused",
        [] if file.means_the_same => "mean the same",
        [_, ..]
            if is_told_once && faults.iter().all(|fault| file.suspects.iter().any(|name| fault["rule"] == **name)) =>
        {
            "found"
        }
        _ => {
            println!("missed:\n{}\n{}\n", file.rule, report["faults"]);
            "missed"
        }
    }
}
