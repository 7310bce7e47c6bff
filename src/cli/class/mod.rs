//! Marking a class: several answers at once, of which none can stop another.

mod report;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Value, json};

use super::context::{Context, Status};
use super::judging::{progress_bar, tell};
use crate::commands::files::text_of;
use crate::commands::{marks, marks_json};
use crate::diagnostic::Error;
use crate::harness::marking::{FormMark, Marks, mark};
use crate::harness::parallel;
use crate::limits::RULES_BYTES;
use crate::rulebook::{Rulebook, is_named_as_rules};
use crate::runtime::Interrupt;
use crate::source::{Source, read_bytes};
use crate::text::{count, join};

/// What is kept of one answer.
struct Row {
    file: String,
    forms: Vec<FormMark>,
    mistakes: Vec<Mistake>,
    /// What the table cannot show, such as why the file could not be marked.
    remark: String,
    is_clear: bool,
    object: Value,
}

/// A fault, in words that do not depend on whose it is.
struct Mistake {
    what: String,
    line: usize,
}

pub fn mark_all(
    paths: &[PathBuf],
    question: Option<&Arc<Source>>,
    format: &str,
    context: &mut Context,
) -> Result<Status, Error> {
    let mut files = Vec::new();
    for path in paths {
        files.extend(if path.is_dir() { answers_in(path, 0)? } else { vec![path.clone()] });
    }
    // The question may lie among its answers.
    let is_question = |file: &PathBuf| {
        question.is_some_and(|question| {
            question.file.as_deref() == file.canonicalize().ok().as_deref().and_then(Path::to_str)
        })
    };
    files.retain(|file| paths.contains(file) || !is_question(file));
    if files.is_empty() {
        return Err(Error::usage(format!("there are no answers in `{}`", paths[0].display())));
    }
    let (bar, interrupt) = (progress_bar(files.len() as u64), &context.terminal.interrupt);
    let rows = parallel::each(files.len(), |index| Ok(row(&files[index], question, interrupt).inspect(|_| bar.inc(1))));
    bar.finish_and_clear();
    let rows: Vec<Row> = rows?.into_iter().flatten().collect();
    match format {
        "json" => context.console.write(&join(rows.iter().map(|row| format!("{}\n", row.object)), ""))?,
        "csv" => context.console.write(&report::csv(&rows))?,
        _ => tell(context, &report::text(&rows, context.console.columns()))?,
    }
    if let Some(first) = files.iter().find(|file| rows.iter().all(|row| row.file != file.display().to_string())) {
        let (marked, all) = (rows.len(), count(files.len(), "file"));
        context
            .console
            .note(&format!("stopped with {marked} of {all} marked; the first that was not is {}", first.display()));
        return Ok(Status::Interrupted);
    }
    Ok(if rows.iter().all(|row| row.is_clear) { Status::Fine } else { Status::Failed })
}

/// Each file in `folder`, whatever a student has called it. A folder within is one student's, so if some files there
/// are named as rules the rest are no answers. One with no file at all stands for itself, and gets a row.
fn answers_in(folder: &Path, depth: usize) -> Result<Vec<PathBuf>, Error> {
    let list = || folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<PathBuf>>>();
    let mut paths = list().map_err(|error| Error::file("read", folder, error))?;
    let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    // Editors and archivers leave the first three kinds behind, and the table may be on its way to the last.
    let is_stray = |name: String| {
        name.starts_with(['.', '#']) || name.ends_with('~') || name == "__MACOSX" || name.ends_with(".csv")
    };
    paths.retain(|path| !is_stray(name(path)));
    if depth > 0 && paths.iter().any(|path| is_named_as_rules(&name(path))) {
        paths.retain(|path| path.is_dir() || is_named_as_rules(&name(path)));
    }
    paths.sort();
    let within = |path: PathBuf| {
        let found = (path.is_dir() && depth < 3).then(|| answers_in(&path, depth + 1).ok()).flatten();
        found.filter(|found| !found.is_empty()).unwrap_or(vec![path])
    };
    Ok(paths.into_iter().flat_map(within).collect())
}

/// None after Ctrl-C.
fn row(path: &Path, question: Option<&Arc<Source>>, interrupt: &Interrupt) -> Option<Row> {
    let file = path.display().to_string();
    let text = match read(path) {
        _ if interrupt.is_raised() => return None,
        Ok(text) => text,
        Err(why) => {
            let object = json!({ "file": file, "error": why, "faults": [], "notes": [], "forms": [] });
            return Some(Row { file, forms: Vec::new(), mistakes: Vec::new(), remark: why, is_clear: false, object });
        }
    };
    let rules = Rulebook::with_slips(&Source::new(&*file, text), question);
    let marks = mark(&rules, interrupt).ok()?;
    let (is_clear, object) = (marks.is_clear(&rules), marks_json::object(&rules, &marks));
    let (mistakes, remark, mut forms) = (mistakes(&rules, &marks), remark(&rules, &marks), marks.forms);
    // What one student has added is no column for all.
    forms.retain(|mark| question.is_none() || mark.is_asked);
    Some(Row { file, forms, mistakes, remark, is_clear, object })
}

fn read(path: &Path) -> Result<String, String> {
    // A pipe or a device could keep the whole class waiting.
    if path.exists() && !path.is_file() {
        return Err(
            if path.is_dir() { "it is a folder with no answer in it" } else { "it is not an ordinary file" }.into()
        );
    }
    // UTF-16 with CRLF takes four bytes for what becomes one.
    let text =
        read_bytes(path, 4 * RULES_BYTES + 16).and_then(|bytes| text_of(&bytes)).map_err(|error| error.to_string())?;
    if text.len() > RULES_BYTES { Err("it is too long for a file of rules".into()) } else { Ok(text) }
}

fn remark(rules: &Rulebook, marks: &Marks) -> String {
    if !rules.slips.is_empty() {
        count(rules.slips.len(), "slip")
    } else if rules.own.is_empty() {
        "it has no rules".into()
    } else if marks.not_reached > 0 {
        "marking ran out of its budget".into()
    } else if marks.faults.is_empty() && !marks.unused.is_empty() {
        format!("{} that no program used", count(marks.unused.len(), "rule"))
    } else {
        String::new()
    }
}

fn mistakes(rules: &Rulebook, marks: &Marks) -> Vec<Mistake> {
    let mut all = Vec::new();
    for slip in &rules.slips {
        let line = slip.error.labels.first().map_or(0, |label| label.source.line(label.span));
        all.push(Mistake { what: format!("a slip: {}", slip.error.message), line });
    }
    // That a file has no rules is said once, in its row.
    for fault in marks.faults.iter().filter(|_| !rules.own.is_empty()) {
        all.push(Mistake { what: marks::in_common_words(fault, rules), line: fault.line() });
    }
    all
}
