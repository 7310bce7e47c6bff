//! `bigstep rules`, and which commands go with `--rules`.

use std::path::Path;
use std::rc::Rc;

use serde_json::{Value, json};

use super::args::Command;
use super::context::{Context, Status};
use crate::commands::files::read_source;
use crate::commands::{marks, rules};
use crate::diagnostic::Error;
use crate::explain::derivation::{Format, typeset};
use crate::harness::marking::mark;
use crate::rulebook::{Caption, Rulebook, captions, language};

pub fn rules(file: Option<&Path>, format: Format, context: &mut Context) -> Result<Status, Error> {
    let console = &mut context.console;
    let Some(file) = file else {
        let standard = language().about().rules;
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
    let faults = match format {
        Format::Text => rules::mark_and_show(&own, console)?,
        Format::Latex => console.write(&typeset::document(&own.own)).map(|()| 0)?,
        Format::Json => {
            let interrupt = console.interrupt.clone();
            let found = mark(&own, &interrupt)?;
            console.write(&format!("{}\n", marks::object(&found))).map(|()| found.faults.len())?
        }
    };
    Ok(if faults == 0 { Status::Fine } else { Status::Failed })
}

/// Fails if `command` cannot go by the file of `--rules`.
pub fn check_can_follow(command: &Command) -> Result<(), Error> {
    let name = match command {
        Command::Trace { .. } => "trace",
        Command::Reduce { .. } => "reduce",
        Command::Debug(_) => "debug",
        Command::Compare(_) => "compare",
        Command::Test(test) if test.with.is_some() => "test --with",
        _ => return Ok(()),
    };
    Err(rules::cannot_follow(name, "or leave out `--rules`"))
}

impl Context<'_> {
    /// Those of `--rules`.
    pub fn rules(&mut self) -> Result<Option<Rc<Rulebook>>, Error> {
        let Some(file) = &self.settings.rules else { return Ok(None) };
        self.terminal.dying_on_interrupt(|| rules::read(file, &mut self.console)).map(Rc::new).map(Some)
    }
}
