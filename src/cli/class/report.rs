//! The marks of a class, as a table to read and as one for a spreadsheet.

use super::Row;
use crate::harness::marking::{FormName, Verdict};
use crate::text::{count, escape, escape_lines, fill, join, pad, width};

/// Every form that some answer has, in order of first appearance.
fn columns(rows: &[Row]) -> Vec<&FormName> {
    let mut forms: Vec<&FormName> = Vec::new();
    for mark in rows.iter().flat_map(|row| &row.forms) {
        if !forms.contains(&&mark.form) {
            forms.push(&mark.form);
        }
    }
    forms.sort_by_key(|form| (form.relation, form.class));
    forms
}

impl Row {
    fn verdict(&self, form: &FormName) -> Option<Verdict> {
        self.forms.iter().find(|mark| mark.form == *form).map(|mark| mark.verdict)
    }

    fn number_of(&self, verdict: Verdict) -> usize {
        self.forms.iter().filter(|mark| mark.verdict == verdict).count()
    }
}

pub fn text(rows: &[Row], room: usize) -> String {
    let forms = columns(rows);
    let names = rows.iter().map(|row| width(&escape(&row.file))).max().unwrap_or(0);
    let mut lines =
        vec![pad("", names) + &join((1..=forms.len()).map(|number| format!("{number:>3}")), "") + "  right"];
    for row in rows {
        let sign = |form: &&FormName| match row.verdict(form) {
            Some(Verdict::Right) => "  .",
            Some(Verdict::Wrong) => "  W",
            Some(Verdict::Missing) => "  M",
            Some(Verdict::Untried) => "  ?",
            None => "   ",
        };
        let (name, signs) = (pad(&escape(&row.file), names), join(forms.iter().map(sign), ""));
        lines.push(format!("{name}{signs}{:>7}  {}", row.number_of(Verdict::Right), escape(&row.remark)));
    }
    lines.push("\n. right   W wrong   M missing   ? untried".into());
    for (number, form) in (1..).zip(&forms) {
        lines.push(format!("{number:>3}  {} of {}", form.relation.name(), escape(&form.text)));
    }
    for (what, who) in shared_mistakes(rows) {
        let list = fill(
            &escape(&format!("{}: {}", count(who.len(), "answer"), who.join(", "))),
            room.saturating_sub(2).max(20),
        );
        lines.push(format!("\n{}\n  {}", escape_lines(what), list.replace('\n', "\n  ")));
    }
    let clear = rows.iter().filter(|row| row.is_clear).count();
    lines.push(format!("\n{} marked: {clear} with no fault found", count(rows.len(), "file")));
    join(lines.iter().map(|line| format!("{}\n", line.trim_end())), "")
}

/// Each mistake once, with who made it and where. The commonest come first.
fn shared_mistakes(rows: &[Row]) -> Vec<(&str, Vec<String>)> {
    let mut shared: Vec<(&str, Vec<String>)> = Vec::new();
    for row in rows {
        for (index, mistake) in row.mistakes.iter().enumerate() {
            if row.mistakes[..index].iter().any(|earlier| earlier.what == mistake.what) {
                continue;
            }
            let place = if mistake.line == 0 { row.file.clone() } else { format!("{}:{}", row.file, mistake.line) };
            match shared.iter_mut().find(|(what, _)| *what == mistake.what) {
                Some((_, who)) => who.push(place),
                None => shared.push((&mistake.what, vec![place])),
            }
        }
    }
    shared.sort_by_key(|(_, who)| std::cmp::Reverse(who.len()));
    shared
}

pub fn csv(rows: &[Row]) -> String {
    const COUNTED: [Verdict; 3] = [Verdict::Right, Verdict::Wrong, Verdict::Missing];
    let forms = columns(rows);
    let mut head = vec!["file".to_owned()];
    head.extend(forms.iter().map(|form| format!("{}: {}", form.relation.name(), form.text)));
    head.extend(COUNTED.map(|verdict| verdict.name().into()).into_iter().chain(["remark".into()]));
    let mut lines = vec![head];
    for row in rows {
        let mut cells = vec![row.file.clone()];
        cells.extend(forms.iter().map(|form| row.verdict(form).map_or("", Verdict::name).into()));
        cells.extend(COUNTED.map(|verdict| row.number_of(verdict).to_string()).into_iter().chain([row.remark.clone()]));
        lines.push(cells);
    }
    join(lines.iter().map(|cells| join(cells.iter().map(|text| cell(text)), ",") + "\n"), "")
}

/// A spreadsheet would work out a cell that starts like a formula, unless it has a `'` before it.
fn cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = format!("{guard}{}", escape(text));
    if text.contains([',', '"', ';', '\t']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
