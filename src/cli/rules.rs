//! `bigstep rules`.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::args::Rules;
use super::class;
use super::context::{Context, Status};
use crate::commands::files::read_source;
use crate::commands::{Console, marks_json, rule_files};
use crate::diagnostic::Error;
use crate::explain::derivation::typeset;
use crate::harness::marking::mark;
use crate::rulebook::rule::Relation;
use crate::rulebook::{Caption, Rulebook, captions, exercises, language, standard};
use crate::source::Source;
use crate::text::pad;

pub fn rules(request: &Rules, context: &mut Context) -> Result<Status, Error> {
    if let Some(name) = &request.exercise {
        return exercise(name.as_deref(), &request.format, &mut context.console).map(|()| Status::Fine);
    }
    let files = if request.files.is_empty() { context.settings.rules.as_slice() } else { &request.files };
    let question = request.question.as_ref().map(|name| question(name, context)).transpose()?;
    match files {
        [] => print_standard(request, context).map(|()| Status::Fine),
        [file] if !file.is_dir() && request.format != "csv" => {
            let source = context.terminal.dying_on_interrupt(|| read_source(context.console.frontend, file))?;
            let is_clear =
                one_file(&Rulebook::with_slips(&source, question.as_ref()), &request.format, &mut context.console)?;
            Ok(if is_clear { Status::Fine } else { Status::Failed })
        }
        _ if request.format == "latex" => Err(Error::usage("`--format latex` typesets one file")),
        _ => class::mark_all(files, question.as_ref(), &request.format, context),
    }
}

fn one_file(rules: &Rulebook, format: &str, console: &mut Console) -> Result<bool, Error> {
    match format {
        "latex" => {
            rules.check_no_slips()?;
            console.write(&typeset::document(rules.heading.as_ref(), rules.written())).map(|()| true)
        }
        "json" => {
            let interrupt = console.interrupt.clone();
            let marks = mark(rules, &interrupt)?;
            console.write(&format!("{}\n", marks_json::object(rules, &marks)))?;
            rules.check_no_slips().map(|()| marks.is_clear(rules))
        }
        _ => {
            if let Err(slips) = rules.check_no_slips() {
                console.report(&slips);
                console.frontend.tell("");
            }
            rule_files::mark_and_show(rules, console)
        }
    }
}

fn print_standard(request: &Rules, context: &mut Context) -> Result<(), Error> {
    let about = context.settings.lang.unwrap_or(language()).about();
    let (relation, text) =
        if request.types { (Relation::Typing, about.typing_rules) } else { (Relation::Evaluation, about.rules) };
    let object = |rule: &Caption| json!({ "rule": rule.name, "text": rule.text });
    match &*request.format {
        "latex" => context.console.write(&typeset::document(None, standard(relation).iter())),
        "json" => context
            .console
            .write(&format!("{}\n", json!({ "rules": captions(text).iter().map(object).collect::<Value>() }))),
        _ => context.console.show(text),
    }
}

fn exercise(name: Option<&str>, format: &str, console: &mut Console) -> Result<(), Error> {
    match (name, format) {
        (Some(name), "text") => console.show(&exercises::to_answer_in(name)?),
        (None, "text") => {
            exercises::titles().try_for_each(|(name, title)| console.show(&format!("{}{title}\n", pad(name, 14))))?;
            console.note("`bigstep rules --exercise NAME > answer.rules` gives one to answer in");
            Ok(())
        }
        (_, "json") => {
            name.map(exercises::named).transpose()?;
            let mut all = Vec::new();
            for (own, title) in exercises::titles().filter(|(own, _)| name.is_none_or(|name| name == *own)) {
                all.push(json!({ "name": own, "title": title, "text": exercises::to_answer_in(own)? }));
            }
            console.write(&format!("{}\n", json!({ "exercises": all })))
        }
        _ => Err(Error::usage(format!("`--exercise` does not go with `--format {format}`"))),
    }
}

/// The file with this `name`, or else the exercise.
fn question(name: &Path, context: &mut Context) -> Result<Arc<Source>, Error> {
    let is_file = (name.exists() && !name.is_dir()) || name.extension().is_some();
    let source = match is_file {
        true => context.terminal.dying_on_interrupt(|| read_source(context.console.frontend, name))?,
        false => exercises::named(&name.to_string_lossy())?,
    };
    exercises::check_question(&source).map(|()| source)
}
