//! `bigstep rules`.

use std::path::Path;

use serde_json::{Value, json};

use super::context::{Context, Status};
use crate::commands::files::read_source;
use crate::commands::{marks, rule_files};
use crate::diagnostic::Error;
use crate::explain::derivation::{Format, typeset};
use crate::harness::marking::mark;
use crate::rulebook::{Caption, Rulebook, captions, language};

pub fn rules(file: Option<&Path>, format: Format, context: &mut Context) -> Result<Status, Error> {
    let console = &mut context.console;
    let Some(file) = file else {
        let standard = context.settings.lang.unwrap_or(language()).about().rules;
        let object = |rule: &Caption| json!({ "rule": rule.name, "text": rule.text });
        match format {
            Format::Text => console.show(standard)?,
            Format::Latex => console.write(&typeset::document(&crate::rulebook::standard()))?,
            Format::Json => console.write(&format!(
                "{}\n",
                json!({ "rules": captions(standard).iter().map(object).collect::<Value>() })
            ))?,
        }
        return Ok(Status::Fine);
    };
    let source = context.terminal.dying_on_interrupt(|| read_source(console.frontend, file))?;
    let read = Rulebook::read(&source);
    if let (Err(slips), Format::Json) = (&read, format) {
        console.write(&format!("{}\n", marks::object_of_slips(slips)))?;
    }
    let own = read?;
    let is_clear = match format {
        Format::Text => rule_files::mark_and_show(&own, console)?,
        Format::Latex => console.write(&typeset::document(&own.own)).map(|()| true)?,
        Format::Json => {
            let interrupt = console.interrupt.clone();
            let found = mark(&own, &interrupt)?;
            console.write(&format!("{}\n", marks::object(&own, &found))).map(|()| found.is_clear(&own))?
        }
    };
    Ok(if is_clear { Status::Fine } else { Status::Failed })
}
