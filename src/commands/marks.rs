//! The marks of a file of rules, as text and as JSON.

use owo_colors::Style;
use serde_json::{Value, json};

use super::console::Console;
use crate::diagnostic::Error;
use crate::explain::derivation::{Format, Shape};
use crate::harness::marking::{Behaviour, Fault, Kind, Marks};
use crate::rulebook::rule::Rule;
use crate::rulebook::{Rulebook, language};
use crate::text::{clip, count, escape, escape_lines, join, thousands, width};

pub fn show(rules: &Rulebook, marks: &Marks, console: &mut Console) -> Result<(), Error> {
    let (name, title) = (escape(&rules.source.name), language().about().title);
    for fault in &marks.faults {
        console.show(&escaped_report(fault, &name, console))?;
    }
    for rule in &rules.needless {
        let why = rule.needless.unwrap_or_default();
        console.show_filled(&format!("{name}:{}  note: this rule is passed over, since {why}\n", rule.line))?;
    }
    let summary = summary(rules, marks);
    console.show_filled(&format!("{name}: {summary}\n"))?;
    if marks.faults.is_empty() && !marks.unused.is_empty() {
        let unused = clip(&join(marks.unused.iter().map(|rule| rule.title()), ", "), 400).into_owned();
        console.show_filled(&format!("not marked, since no program in the course's {title} used them: {unused}\n"))?;
    }
    if !marks.set_aside.is_empty() {
        let others = clip(&join(marks.set_aside.iter().map(|rule| rule.title()), ", "), 400).into_owned();
        console.show_filled(&format!("to be marked once the wrong rule for their form is mended: {others}\n"))?;
    }
    if console.frontend.has_viewer() {
        let faults: Value = marks.faults.iter().map(counterexample).collect();
        console
            .frontend
            .offer_counterexamples(json!({ "file": rules.source.name, "summary": summary, "faults": faults }));
    }
    Ok(())
}

/// It claims only what was tried.
fn summary(rules: &Rulebook, marks: &Marks) -> String {
    let (title, used) = (language().about().title, rules.own.len() - marks.unused.len());
    let programs = |number: usize| count(number, "program");
    let mut parts = vec![if !marks.faults.is_empty() {
        format!("{} in {}", count(marks.faults.len(), "fault"), count(rules.own.len(), "rule"))
    } else if marks.not_reached > 0 {
        "no verdict".into()
    } else if rules.own.is_empty() {
        "there are no rules to mark".into()
    } else if used == 0 {
        format!("nothing was marked: none of {} used these rules", programs(marks.unconcerned + marks.too_long))
    } else {
        format!("no fault found: {} agreed with {title} on {}", count(used, "rule"), programs(marks.agreed))
    }];
    if marks.faults.is_empty() && used > 0 && marks.unconcerned > 0 {
        parts.push(format!("passed over {} that used no rule of yours", thousands(marks.unconcerned)));
    }
    if marks.too_long > 0 {
        parts.push(format!("passed over {} that took too long", programs(marks.too_long)));
    }
    if marks.not_reached > 0 {
        parts.push(format!("marking ran out of its budget, with {} not tried", programs(marks.not_reached)));
    }
    parts.join("; ")
}

/// `web/app/engine.js` has the meaning of each field.
fn counterexample(fault: &Fault) -> Value {
    let told = [format!("{} this program.", heading(fault))].into_iter().chain(results(fault));
    json!({
        "rule": fault.rule.title(),
        "line": fault.rule.line,
        "program": fault.program,
        "input": fault.input,
        "kind": fault.kind.name(),
        "judgement": fault.derivation.judgement(),
        "verdict": join(told, " "),
        "remarks": fault.remarks,
    })
}

/// What is wrong, up to where the program is to follow.
fn heading(fault: &Fault) -> String {
    let name = if fault.rule.name.is_empty() { "this rule" } else { &fault.rule.name };
    match fault.kind {
        Kind::Wrong => format!("{name} is wrong for"),
        Kind::Missing { .. } => format!("a case is missing beside {name}, for"),
        Kind::Endless => format!("{name} never comes to an end for"),
        Kind::Overlap(other) => format!("{name} applies where {} does, and is wrong for", other.title()),
    }
}

/// What the program does in the language and by the rules, unless that is the same.
fn results(fault: &Fault) -> Option<String> {
    let (title, expected, actual) = (language().about().title, deeds(&fault.expected, "s"), deeds(&fault.actual, ""));
    (!matches!(fault.kind, Kind::Overlap(_))).then(|| format!("{title} {expected}; your rules {actual}."))
}

fn escaped_report(fault: &Fault, file: &str, console: &Console) -> String {
    let room = console.columns().saturating_sub(4).max(20);
    let one_line = join(fault.program.split_whitespace(), " ");
    let program =
        if width(&one_line) <= room && !fault.program.contains(['/', '#']) { &one_line } else { &fault.program };
    let mut lines: Vec<String> = program.lines().map(|line| format!("  {line}")).collect();
    if !fault.input.is_empty() {
        lines.push(format!("The input is {}.", join(fault.input.split_whitespace(), " ")));
    }
    lines.extend(results(fault));
    let tree = fault.derivation.render(Format::Text, room, console.ascii);
    lines.extend(tree.text.lines().map(String::from));
    // The remarks are about the root, which is then not the line above them.
    match tree.shape {
        Shape::Whole => {}
        Shape::Parts => lines.extend(["", "As for the conclusion of D₁:"].map(String::from)),
        Shape::Outline => lines.push("As for the first of these judgements:".into()),
    }
    lines.extend(fault.remarks.iter().cloned());
    let body = join(lines.iter().map(|line| format!("  {line}").trim_end().to_owned()), "\n");
    let place = console.paint(&format!("{file}:{}", fault.rule.line), Style::new().bold());
    format!("{place}  {}\n{}\n\n", console.paint(&heading(fault), Style::new().red().bold()), escape_lines(&body))
}

/// `print 1 and get stuck`, with this `ending` on each verb.
fn deeds(Behaviour { output, error }: &Behaviour, ending: &str) -> String {
    let printed =
        if output.is_empty() { "nothing".into() } else { clip(&join(output.split_whitespace(), " "), 60).into_owned() };
    let end = match error.as_deref() {
        None => return format!("print{ending} {printed}"),
        Some("stuck") => "get stuck".into(),
        Some("no end") => "do not finish".into(),
        Some(error) => format!("stop{ending} with `{error}`"),
    };
    if output.is_empty() { end } else { format!("print{ending} {printed} and {end}") }
}

pub fn object(rules: &Rulebook, marks: &Marks) -> Value {
    let result = |Behaviour { output, error }: &Behaviour| {
        let error = error.as_ref().map(|error| format!("INTERPRETER ERROR: {error}"));
        join(output.lines().chain(error.as_deref()), "\n")
    };
    let fault = |fault: &Fault| {
        json!({
            "rule": fault.rule.name,
            "line": fault.rule.line,
            "kind": fault.kind.name(),
            "program": fault.program,
            "input": fault.input,
            "expected": result(&fault.expected),
            "actual": result(&fault.actual),
            "remark": fault.remarks.join("\n"),
        })
    };
    let unused: Value = marks.unused.iter().map(|rule| rule.line).collect();
    let note =
        |rule: &Rule| json!({ "rule": rule.name, "line": rule.line, "kind": "needless", "remark": rule.needless });
    json!({
        "faults": marks.faults.iter().map(fault).collect::<Value>(),
        "notes": rules.needless.iter().map(note).collect::<Value>(),
        "agreed": marks.agreed,
        "passed_over": marks.unconcerned + marks.too_long,
        "not_tried": marks.not_reached,
        "unused": unused,
    })
}

/// The same for a file that is refused: each slip is a fault with no program.
pub fn object_of_slips(slips: &Error) -> Value {
    let fault = |slip: &crate::diagnostic::Diagnostic| {
        let line = slip.labels.first().map_or(0, |label| label.source.line(label.span));
        json!({"rule": "", "line": line, "kind": "slip", "program": "", "input": "", "expected": "", "actual": slip.headline()})
    };
    json!({ "faults": slips.all().map(fault).collect::<Value>(), "agreed": 0, "unused": [] })
}
