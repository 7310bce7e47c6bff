//! The marks of a file of rules, as JSON. `docs/rules-reference.md` has the keys.

use serde_json::{Value, json};

use super::marks::DISPUTED;
use crate::harness::marking::{Behaviour, Fault, FormMark, Marks};
use crate::rulebook::rule::Relation;
use crate::rulebook::{Note, Rulebook, Slip};
use crate::text::join;

pub fn object(rules: &Rulebook, marks: &Marks) -> Value {
    let faults = rules.slips.iter().map(slip).chain(marks.faults.iter().map(|own| fault(own, rules, None)));
    let disputed = marks.notes.iter().map(|own| fault(own, rules, Some(DISPUTED)));
    json!({
        "file": rules.source.name,
        "faults": faults.collect::<Value>(),
        "notes": disputed.chain(rules.notes.iter().map(needless)).collect::<Value>(),
        "forms": marks.forms.iter().map(form).collect::<Value>(),
        "agreed": marks.agreed,
        "passed_over": marks.unconcerned + marks.too_long,
        "not_tried": marks.not_reached,
        "unused": marks.unused.iter().map(|rule| rule.line).collect::<Value>(),
    })
}

fn form(FormMark { form, verdict, .. }: &FormMark) -> Value {
    json!({ "form": form.text, "judgement": form.relation.name(), "verdict": verdict.name() })
}

fn fault(fault: &Fault, rules: &Rulebook, last_remark: Option<&str>) -> Value {
    let result = |Behaviour { output, error }: &Behaviour| match (fault.relation, error) {
        (Relation::Typing, None) => "well typed".into(),
        (Relation::Typing, Some(error)) => format!("TYPE ERROR: {error}"),
        (Relation::Evaluation, _) => {
            let error = error.as_ref().map(|error| format!("INTERPRETER ERROR: {error}"));
            join(output.lines().chain(error.as_deref()), "\n")
        }
    };
    json!({
        "rule": fault.rule.map_or("", |rule| &rule.name),
        "line": fault.line(),
        "kind": fault.kind.name(),
        "judgement": fault.relation.name(),
        "form": fault.form(rules).text,
        "program": fault.program,
        "input": fault.input,
        "expected": result(&fault.expected),
        "actual": result(&fault.actual),
        "remark": join(fault.remarks.iter().map(String::as_str).chain(last_remark), "\n"),
    })
}

/// What has no program still has every key.
fn without_program(line: usize, kind: &str, relation: Relation, actual: &str, remark: &str) -> Value {
    json!({
        "rule": "", "line": line, "kind": kind, "judgement": relation.name(), "form": "",
        "program": "", "input": "", "expected": "", "actual": actual, "remark": remark,
    })
}

fn slip(Slip { error, subject }: &Slip) -> Value {
    let line = error.labels.first().map_or(0, |label| label.source.line(label.span));
    let relation = subject.as_ref().map_or(Relation::Evaluation, |(relation, _)| *relation);
    without_program(line, "slip", relation, &error.headline(), error.help.as_deref().unwrap_or(""))
}

fn needless(note: &Note) -> Value {
    without_program(note.line, "needless", note.relation, "", note.why)
}
