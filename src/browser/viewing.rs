//! What the viewer asks about a run. It has an engine of its own, so none of this touches the visitor's session.

use serde_json::{Value, json};

use super::{Browser, editing, number, text};
use crate::commands::rule_files;
use crate::diagnostic::Error;
use crate::explain::Replay;
use crate::explain::recording::{Sought, record, record_around, search};
use crate::runtime::{Buffer, Interrupt};

impl Browser {
    /// The run that `:view` chose, or else that of the program in the request.
    fn take_viewed(&mut self, request: &Value) -> Result<Replay, Error> {
        if let Some(replay) = self.shared.borrow_mut().viewed.take() {
            return Ok(replay);
        }
        let mut semantics = self.repl.session().semantics().with_rules(None);
        editing::set_options(&mut semantics.options, &request["options"])?;
        if let Some(file) = request["rules"].as_str() {
            semantics.rules = Some(rule_files::read(file.as_ref(), self.repl.console())?.into());
        }
        self.repl.session().set_semantics(semantics)?;
        self.repl.session().input.queue(text(&request["input"]));
        let x = Some(text(&request["x"]).trim()).filter(|x| !x.is_empty());
        let replay = self.repl.replay_alone(text(&request["name"]).into(), x.map(String::from))?;
        if replay.job.program.is_empty() {
            return Err(Error::usage("there are no steps to show: that only defines functions, and calls none"));
        }
        Ok(replay)
    }

    pub(super) fn steps(&mut self, request: &Value) -> Result<Value, Error> {
        let (step, with_reductions) = (number(&request["step"]), request["withReductions"] == true);
        let mut replay = self.take_viewed(request)?;
        let mut recording = match replay.job.semantics.rules {
            Some(_) => record(&mut replay, &mut Buffer::default())?,
            None => record_around(&mut replay, &mut Buffer::default(), step, with_reductions)?,
        };
        let is_whole_program = request["name"].is_string();
        let ending = match recording.result.take() {
            Some(Ok(finish)) if is_whole_program => replay.job.ending_of(Ok(finish), &Interrupt::default()),
            Some(Err(error)) => Err(error),
            _ => Ok(String::new()),
        };
        if is_whole_program && replay.input.has_ended() && request["isAllInput"] != true {
            recording.end_waiting();
        } else {
            recording.end_with(ending.as_deref().unwrap_or(""), ending.as_ref().err());
        }
        self.shared.borrow_mut().viewed = Some(replay);
        Ok(json!(recording.data))
    }

    pub(super) fn search(&mut self, request: &Value) -> Result<Value, Error> {
        let sought = match request["source"].as_str() {
            Some(name) => Sought::Line(name, number(&request["line"])),
            None => Sought::Depth(number(&request["depth"])),
        };
        let mut replay = self.take_viewed(request)?;
        let found = search(&mut replay, &mut Buffer::default(), number(&request["from"]), sought);
        self.shared.borrow_mut().viewed = Some(replay);
        Ok(found.into())
    }
}
