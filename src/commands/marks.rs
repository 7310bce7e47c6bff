//! The marks of a file of rules, as text.

use owo_colors::Style;
use serde_json::{Value, json};

use super::console::Console;
use crate::diagnostic::Error;
use crate::explain::derivation::{Format, Shape};
use crate::harness::marking::{Behaviour, Fault, FormMark, Kind, Marks, Verdict};
use crate::rulebook::heading::Class;
use crate::rulebook::rule::{Relation, Rule};
use crate::rulebook::{Rulebook, language};
use crate::runtime::Interrupt;
use crate::text::{clip, count, escape, escape_lines, fill, join, pad, thousands, width};

pub const DISPUTED: &str = "The course's own answers differ on this point, so it is no fault.";

pub fn show(rules: &Rulebook, marks: &Marks, console: &mut Console) -> Result<(), Error> {
    let (name, title) = (escape(&rules.source.name), language().about().title);
    for fault in marks.faults.iter().filter(|fault| fault.rule.is_some()) {
        console.show(&escaped_report(fault, rules, false, console))?;
    }
    for fault in marks.faults.iter().filter(|fault| fault.rule.is_none()) {
        console.show_filled(&format!("{name}  {}\n", escape(&headline(fault, rules))))?;
    }
    for note in &marks.notes {
        console.show(&escaped_report(note, rules, true, console))?;
    }
    for note in &rules.notes {
        console.show_filled(&format!("{name}:{}  note: this rule is passed over, since {}\n", note.line, note.why))?;
    }
    if rules.heading.is_some() && !marks.forms.is_empty() {
        let gap =
            if marks.faults.iter().any(|fault| fault.rule.is_none()) && marks.notes.is_empty() { "\n" } else { "" };
        console.show(&format!("{gap}{}\n", tally(&marks.forms, console.columns())))?;
    }
    let summary = summary(rules, marks);
    console.show_filled(&format!("{name}: {summary}\n"))?;
    let titles = |rules: &[&Rule]| clip(&join(rules.iter().map(|rule| rule.title()), ", "), 400).into_owned();
    if marks.faults.is_empty() && !marks.unused.is_empty() {
        let within =
            if rules.heading.is_some() { "within the heading".into() } else { format!("in the course's {title}") };
        console
            .show_filled(&format!("not marked, since no program {within} used them: {}\n", titles(&marks.unused)))?;
    }
    if !marks.set_aside.is_empty() {
        let others = titles(&marks.set_aside);
        console.show_filled(&format!("to be marked once the wrong rule for their form is mended: {others}\n"))?;
    }
    if console.frontend.has_viewer() {
        let offered = for_viewer(rules, marks, &console.interrupt);
        console.frontend.offer_counterexamples(offered);
    }
    Ok(())
}

/// A line for each part of the question: `typing of statements  5 right, 1 wrong: { ss }`.
fn tally(forms: &[FormMark], columns: usize) -> String {
    const INDENT: usize = "evaluation of expressions  ".len();
    let mut lines = String::new();
    for relation in Relation::BOTH {
        for class in [Class::Statements, Class::Expressions] {
            let with = |verdict: Verdict| {
                let is_it = |mark: &&FormMark| {
                    (mark.form.relation, mark.form.class) == (relation, class) && mark.verdict == verdict
                };
                let texts: Vec<&str> = forms.iter().filter(is_it).map(|mark| &*mark.form.text).collect();
                let which = if verdict == Verdict::Right { String::new() } else { format!(": {}", texts.join("  ")) };
                (!texts.is_empty()).then(|| format!("{} {}{which}", texts.len(), verdict.name()))
            };
            let parts = join(
                [Verdict::Right, Verdict::Wrong, Verdict::Missing, Verdict::Untried].into_iter().filter_map(with),
                ", ",
            );
            if !parts.is_empty() {
                let parts = fill(&escape(&parts), columns.saturating_sub(INDENT).max(20))
                    .replace('\n', &pad("\n", INDENT + width("\n")));
                lines += &format!("{}{parts}\n", pad(&part(relation, class), INDENT));
            }
        }
    }
    lines
}

fn part(relation: Relation, class: Class) -> String {
    format!("{} of {}", relation.name(), class.name())
}

/// It claims only what was tried.
pub fn summary(rules: &Rulebook, marks: &Marks) -> String {
    let (title, written) = (language().about().title, rules.written().count());
    let (used, programs) = (written - marks.unused.len(), |number: usize| count(number, "program"));
    let mut parts = vec![if !rules.slips.is_empty() {
        format!(
            "{}, and {} in {}",
            count(rules.slips.len(), "slip"),
            count(marks.faults.len(), "fault"),
            count(written, "other rule")
        )
    } else if !marks.faults.is_empty() && written > 0 {
        format!("{} in {}", count(marks.faults.len(), "fault"), count(written, "rule"))
    } else if marks.not_reached > 0 {
        "no verdict".into()
    } else if rules.own.is_empty() {
        "there are no rules to mark".into()
    } else if used == 0 {
        format!("nothing was marked: none of {} used these rules", programs(marks.unconcerned + marks.too_long))
    } else {
        format!("no fault found: {} agreed with {title} on {}", count(used, "rule"), programs(marks.agreed))
    }];
    if marks.is_clear(rules) && used > 0 && marks.unconcerned > 0 {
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
fn for_viewer(rules: &Rulebook, marks: &Marks, interrupt: &Interrupt) -> Value {
    let form = |FormMark { form, verdict, .. }: &FormMark| {
        let fault = marks.faults.iter().position(|fault| fault.form(rules) == *form);
        json!({ "part": part(form.relation, form.class), "text": form.text, "verdict": verdict.name(), "fault": fault })
    };
    json!({
        "file": rules.source.name,
        "text": rules.source.text,
        "summary": summary(rules, marks),
        "forms": marks.forms.iter().map(form).collect::<Value>(),
        "faults": marks.faults.iter().map(|fault| counterexample(fault, rules, interrupt)).collect::<Value>(),
    })
}

fn counterexample(fault: &Fault, rules: &Rulebook, interrupt: &Interrupt) -> Value {
    let start = headline(fault, rules);
    let sentence = if start.ends_with(" for") {
        format!("{start} this program.")
    } else {
        format!("{}.", start.trim_end_matches(':'))
    };
    json!({
        "rule": fault.rule.map_or_else(|| fault.form(rules).text, Rule::title),
        "line": fault.line(),
        "program": fault.program,
        "input": fault.input,
        "recording": fault.recording(rules, interrupt),
        "isOfTyping": fault.relation == Relation::Typing,
        "judgement": fault.derivation.judgement(),
        "verdict": join([sentence].into_iter().chain(results(fault)), " "),
        "remarks": fault.remarks,
    })
}

/// The same for every answer that has this fault, whatever its rule is called.
pub fn in_common_words(fault: &Fault, rules: &Rulebook) -> String {
    let (title, start) =
        (language().about().title, format!("{} of `{}`", fault.relation.name(), fault.form(rules).text));
    let what = match fault.kind {
        _ if fault.rule.is_none() => return format!("{start} has no rule"),
        Kind::Lax => format!("accepts a program that {title} refuses"),
        Kind::Strict => format!("refuses a program that {title} accepts"),
        Kind::Missing { .. } => "lacks a case, for".into(),
        Kind::Endless => "never comes to an end, for".into(),
        Kind::Wrong | Kind::Overlap(_) => "is wrong for".into(),
    };
    let lines = [format!("{start} {what}:"), format!("  {}", join(fault.program.split_whitespace(), " "))];
    join(lines.into_iter().chain(results(fault)), "\n  ").replace("your rules", "these rules")
}

/// What is wrong, up to where the program is to follow.
fn headline(fault: &Fault, rules: &Rulebook) -> String {
    let title = language().about().title;
    let Some(rule) = fault.rule else {
        let (form, piece) = (fault.form(rules).text, fault.subject.text(40));
        let example = if piece == form { String::new() } else { format!(", as in `{piece}`") };
        return format!("there is no rule for the {} of `{form}`{example}", fault.relation.name());
    };
    let name = if rule.name.is_empty() { "this rule".into() } else { rule.title() };
    match fault.kind {
        Kind::Wrong => format!("{name} is wrong for"),
        Kind::Lax => format!("{name} accepts a program that {title} refuses:"),
        Kind::Strict => format!("{name} refuses a program that {title} accepts:"),
        Kind::Missing { .. } => format!("a case is missing beside {name}, for"),
        Kind::Endless => format!("{name} never comes to an end for"),
        Kind::Overlap(other) => format!("{name} applies where {} does, and is wrong for", other.title()),
    }
}

/// What the program does in the language and by the rules, unless that is the same or has been said.
fn results(fault: &Fault) -> Option<String> {
    let (title, expected, actual) = (language().about().title, deeds(&fault.expected, "s"), deeds(&fault.actual, ""));
    match (fault.relation, fault.kind) {
        (Relation::Typing, _) => fault.expected.error.as_ref().map(|error| format!("{title} says: {error}.")),
        (_, Kind::Overlap(_)) => None,
        _ => Some(format!("{title} {expected}; your rules {actual}.")),
    }
}

fn escaped_report(fault: &Fault, rules: &Rulebook, is_note: bool, console: &Console) -> String {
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
    lines.extend(is_note.then(|| DISPUTED.into()));
    let body = join(lines.iter().map(|line| format!("  {line}").trim_end().to_owned()), "\n");
    let place = console.paint(&format!("{}:{}", escape(&rules.source.name), fault.line()), Style::new().bold());
    let headline = escape(&headline(fault, rules)).into_owned();
    let headline =
        if is_note { format!("note: {headline}") } else { console.paint(&headline, Style::new().red().bold()) };
    format!("{place}  {headline}\n{}\n\n", escape_lines(&body))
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
