//! The prompt in a web page. It is public only so that `web/rust/engine` can call it, and may change in any release.
//!
//! Requests and answers are JSON, and `web/app/engine.js` has their types. A page can neither interrupt a run nor make it
//! wait. So it copies this program's whole memory between requests, and to stop a run it goes back to the copy.

mod editing;
mod expected;
mod following;
mod frontend;
#[cfg(test)]
mod tests;
mod viewing;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

pub use editing::{about_text, decode};
use expected::Expected;
pub use frontend::Page;
use frontend::{PageFrontend, Shared};
use serde_json::{Value, json};

use crate::commands::Repl;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::explain::Replay;
use crate::explain::recording::utf16_offsets;
use crate::options::Options;
use crate::runtime::Input;
use crate::session::Session;
use crate::session::splitter::Splitter;
use crate::source::Span;

/// The bits of integers past which a session is not written out after every entry: that would take too long.
const MOST_BITS_KEPT: usize = 1 << 21;

/// A session, and the lines that it has yet to run.
pub struct Browser {
    repl: Repl<'static>,
    shared: Rc<RefCell<Shared>>,
    lines: VecDeque<String>,
    splitter: Splitter,
    /// The session's queued input, while lines run that came with input of their own.
    input_set_aside: Option<Input>,
    /// What those lines should print, if the page knows.
    expected: Option<Expected>,
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or("")
}

fn number(value: &Value) -> usize {
    value.as_u64().map_or(0, |number| number.try_into().unwrap_or(usize::MAX))
}

/// The name of the file, or the start of the entry.
fn title(replay: &Replay) -> String {
    let listing = &replay.job.program.listing;
    match listing.source.file {
        Some(_) => listing.source.name.clone(),
        None => listing.phrase(Span::new(0, listing.source.text.len()), 60),
    }
}

/// Where in which text an entry failed, for the editor to mark.
fn failure_mark(error: &Error) -> Option<Value> {
    let source = &error.first.labels.first()?.source;
    let mark = editing::mark(&error.first, &utf16_offsets(&source.text));
    Some(json!({ "file": source.name, "text": source.text, "mark": mark }))
}

impl Browser {
    /// An empty session. Deep calls will be made through `on_new_stack`.
    pub fn new(page: Box<dyn Page>, on_new_stack: fn(&mut dyn FnMut())) -> Browser {
        crate::memory::ON_NEW_STACK.set(on_new_stack);
        let shared = Rc::new(RefCell::new(Shared::new(page)));
        // It lives as long as the page.
        let frontend = Box::leak(Box::new(PageFrontend(shared.clone())));
        let repl = Repl::new(Session::new(Options::default()), frontend);
        Browser {
            repl,
            shared,
            lines: VecDeque::new(),
            splitter: Splitter::default(),
            input_set_aside: None,
            expected: None,
        }
    }

    /// Answers a request.
    pub fn ask(&mut self, request: &str) -> String {
        let request: Value = serde_json::from_str(request).unwrap_or_default();
        self.shared.borrow_mut().begin(&request);
        let answer = match text(&request["do"]) {
            "resume" => self.resume(&request),
            "follow" => Ok(self.follow(&request)),
            "queue" => Ok(self.queue(&request)),
            "next" => self.next(),
            "abandon" => Ok(self.abandon(text(&request["why"]))),
            "check" => Ok(editing::check(&request)),
            "steps" => self.steps(&request),
            "search" => self.search(&request),
            _ => Err(Error::usage("the page asked for something unknown")),
        };
        self.shared.borrow_mut().flush();
        answer.unwrap_or_else(|error| json!({ "failure": error.to_string() })).to_string()
    }

    /// Starts from a kept session, if there is one, and sets some options.
    fn resume(&mut self, request: &Value) -> Result<Value, Error> {
        if let Some(saved) = request["saved"].as_str() {
            *self.repl.session() = Session::resumed(saved)?;
            self.repl.console().interrupt = self.repl.session().interrupt();
        }
        editing::set_options(self.repl.session().options_mut(), &request["options"])?;
        let session = self.repl.session();
        let rules = request["rules"].as_str().map(|name| Rc::new(following::unread(name)));
        // A kept session or a link may have both rules and a variation, and must still open.
        if let Err(error) = session.set_semantics(session.semantics().with_rules(rules)) {
            self.repl.console().note(&format!("the rules are not in force: {}", error.message()));
        }
        Ok(self.state())
    }

    /// Takes what was typed, or what a button stands for, which is never meant for the stepper.
    fn queue(&mut self, request: &Value) -> Value {
        if request["isButton"] == true {
            self.repl.leave_stepper();
        }
        let (kept, dropped) = self.repl.session().output.kept();
        self.expected = request["expected"].as_object().map(|expected| Expected {
            name: text(&expected["name"]).into(),
            text: text(&expected["text"]).into(),
            printed_before: dropped + kept.len() as u64,
        });
        if let Some(tokens) = request["input"].as_str() {
            self.input_set_aside = Some(std::mem::take(&mut self.repl.session().input));
            let input = &mut self.repl.session().input;
            input.is_for_one_run = true;
            input.queue(tokens);
        }
        (self.lines, self.splitter) = (self.repl.lines_of(text(&request["text"])), Splitter::default());
        self.state()
    }

    /// Runs one entry or command.
    fn next(&mut self) -> Result<Value, Error> {
        self.shared.borrow_mut().viewed = None;
        self.follow_rules_file()?;
        self.repl.console().ascii = self.repl.session().options().ascii;
        self.repl.run_next(&mut self.lines, &mut self.splitter)?;
        if let Some(shown) = self.shared.borrow().waits_after {
            return Ok(json!({ "waitsAfter": shown }));
        }
        if self.repl.take_quit() {
            self.repl
                .console()
                .report(&Error::usage("`:quit` has no meaning here: close the tab, and your work is kept"));
        }
        if self.lines.is_empty() {
            self.compare_output();
            self.finish_lines();
        }
        Ok(self.state())
    }

    fn compare_output(&mut self) {
        let Some(expected) = self.expected.take() else { return };
        let verdict = match self.repl.last_error {
            Some(_) => format!("the run failed, so its output is not that of {}", expected.name),
            None => expected.verdict(self.repl.session().output.kept()),
        };
        self.repl.console().note(&verdict);
    }

    fn finish_lines(&mut self) {
        self.lines.clear();
        if let Some(input) = self.input_set_aside.take() {
            self.repl.session().input = input;
        }
    }

    /// Says why the page has come back to the moment before an entry, and drops that entry and those after it.
    fn abandon(&mut self, why: &str) -> Value {
        let (kind, message) = match why {
            "stopped" => (ErrorKind::Interrupted, "the entry was stopped".into()),
            "stack" => (
                ErrorKind::Interpreter,
                "the depth of calls or of syntax passed the limit that this browser's stack sets".into(),
            ),
            trap => (ErrorKind::Interpreter, format!("the browser ended the run, perhaps for lack of memory: {trap}")),
        };
        self.repl
            .console()
            .report(&Diagnostic::new(kind, message).help("the session is as it was before this entry").into());
        self.finish_lines();
        self.shared.borrow_mut().viewed = None;
        self.state()
    }

    /// What the page shows of the session, and keeps of it.
    fn state(&mut self) -> Value {
        let (vocabulary, is_stepping) = (self.repl.vocabulary(), self.repl.is_stepping());
        let error = self.repl.last_error.take();
        let rules = self.repl.session().semantics().rules_name().map(String::from);
        let mut shared = self.shared.borrow_mut();
        let session = self.repl.session();
        let bits: usize = session.variables().filter_map(|variable| variable.value()).map(|value| value.bits()).sum();
        json!({
            "prompt": if is_stepping { "debug> ".into() } else { vocabulary.prompt() },
            "lang": vocabulary.dialect.lang.name(),
            "pinned": vocabulary.dialect.pinned,
            "names": vocabulary.names.iter().map(|name| &**name).collect::<Vec<_>>(),
            "options": editing::listed(session.options()),
            "saved": (bits <= MOST_BITS_KEPT).then(|| session.to_text(crate::session::saved::Origins::Noted)),
            "hasMore": !self.lines.is_empty(),
            "viewed": shared.viewed.as_ref().map(title),
            "rules": rules,
            "marks": shared.marks.take(),
            "hasFailed": error.is_some(),
            "failedAt": error.as_ref().and_then(failure_mark),
        })
    }
}
