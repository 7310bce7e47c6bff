//! What the editor and the prompt ask about text that is being typed. None of it touches a session.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::text;
use crate::commands::{Vocabulary, files, help_on};
use crate::diagnostic::{Diagnostic, Error};
use crate::explain::recording::{kinds, letters, utf16_offsets};
use crate::options::Options;
use crate::rulebook::{self, Rulebook, exercises, is_named_as_rules};
use crate::session::{Entry, saved};
use crate::source::Source;
use crate::syntax::{Dialect, Form, Lang, choices, language_of_file};

/// The text of a file, as the command line reads it, or why it has none.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = files::text_of(bytes).map_err(|error| error.to_string())?;
    Ok(Source::new("", text).text.clone())
}

/// Answers a request that takes no time.
pub fn about_text(request: &str) -> String {
    let request: Value = serde_json::from_str(request).unwrap_or_default();
    let (typed, state) = (text(&request["text"]), &request["state"]);
    let answer = match text(&request["do"]) {
        "language" if is_named_as_rules(text(&request["name"])) => rulebook::EXTENSION.into(),
        "colours" if request["lang"] == rulebook::EXTENSION => letters(typed, rulebook::colours(typed)).into(),
        "help" => help_on(typed).unwrap_or_default().into(),
        "language" => language_of_file(&Source::new(text(&request["name"]), typed)).name().into(),
        "colours" => kinds(typed, language(&request["lang"])).into(),
        "defaults" => listed(&Options::default()),
        "question" => exercises::question_in(&Source::new("", typed)).into(),
        "exercises" => json!(rulebook::language().about().exercises),
        "check" => check(&request),
        "continues" => vocabulary(state).continues(typed).into(),
        "complete" => match vocabulary(state).complete(typed) {
            Some((start, words)) => json!({ "start": utf16_offsets(typed)[start], "words": words }),
            None => Value::Null,
        },
        _ => {
            let choices = Options::names().map(|name| (name.into(), Options::choices(name).into()));
            Map::from_iter(choices).into()
        }
    };
    answer.to_string()
}

fn language(name: &Value) -> Lang {
    Lang::named(text(name)).unwrap_or(Lang::USUAL)
}

pub fn set_options(options: &mut Options, values: &Value) -> Result<(), Error> {
    values.as_object().into_iter().flatten().try_for_each(|(name, value)| options.set(name, text(value)))
}

pub fn listed(options: &Options) -> Value {
    options.list().into_iter().collect()
}

fn options_of(state: &Value) -> Options {
    let mut options = Options::default();
    let _ = set_options(&mut options, &state["options"]);
    options
}

fn vocabulary(state: &Value) -> Vocabulary {
    let dialect = Dialect {
        lang: language(&state["lang"]),
        pinned: state["pinned"] == true,
        variant: options_of(state).variant(),
    };
    let names = state["names"].as_array().into_iter().flatten().map(|name| text(name).into()).collect();
    // The page has its prompt from the session itself.
    Vocabulary { dialect, names, in_force: String::new() }
}

/// The errors and warnings that `bigstep check` has for a file, which need not have a `main`.
pub fn check(request: &Value) -> Value {
    let source = Source::new(text(&request["name"]), text(&request["text"]));
    let found = if is_named_as_rules(&source.name) {
        Rulebook::read(&source).err().iter().flat_map(Error::all).cloned().collect()
    } else if saved::is_saved_session(&source.text) {
        Vec::new()
    } else {
        findings(&source, options_of(&request["state"]))
    };
    let offsets = utf16_offsets(&source.text);
    found.iter().take(100).map(|found| mark(found, &offsets)).collect()
}

fn findings(source: &Arc<Source>, options: Options) -> Vec<Diagnostic> {
    let lang = language_of_file(source);
    let choices = choices(source, lang);
    let mut found = Vec::new();
    for index in 0..choices.len().max(1) {
        let entry =
            Entry::file(source, Some(lang), Form::Library, options.variant(), choices.get(index).map(String::as_str));
        match entry.and_then(|entry| Ok((entry.job(options)?, entry))) {
            Ok((job, entry)) => found.extend(entry.unit.findings.warnings.into_iter().chain(job.doubts())),
            Err(error) => found.extend([error.first].into_iter().chain(error.others)),
        }
    }
    found
}

/// What the editor underlines. The `offsets` are the [`utf16_offsets`] of its text.
pub fn mark(found: &Diagnostic, offsets: &[usize]) -> Value {
    let range = found.labels.first().map_or(0..0, |label| label.span.range());
    let help = found.help.as_ref().map_or(String::new(), |help| format!("\nhelp: {help}"));
    let severity = if found.kind.is_some() { "error" } else { "warning" };
    json!({ "from": offsets[range.start], "to": offsets[range.end], "severity": severity, "message": found.headline() + &help })
}
