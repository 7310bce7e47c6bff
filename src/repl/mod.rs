//! The prompt: reads entries and commands, and shows what they did.

mod commands;
pub mod derive;
mod help;
mod inspect;
pub mod load;
pub mod stepper;
pub mod trace;
mod what_if;

use std::collections::VecDeque;
use std::io;

use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Job;
use crate::session::splitter::{Context, Item, Lines, Splitter, is_command};
use crate::session::{Entry, Session};
use crate::terminal::{Console, Vocabulary};
use crate::text::count;

pub struct Repl<'c> {
    session: Session,
    console: &'c mut Console,
    /// Lines that were pasted or given with `-e`, and are still to be run.
    script: VecDeque<String>,
    /// What `:reload` loads.
    loaded: Option<load::Request>,
    /// `:trace on`.
    tracing: bool,
    quit: bool,
    /// Whether any entry has failed.
    pub failed: bool,
}

impl<'c> Repl<'c> {
    pub fn new(session: Session, console: &'c mut Console) -> Repl<'c> {
        Repl { session, console, script: VecDeque::new(), loaded: None, tracing: false, quit: false, failed: false }
    }

    /// Reads from the keyboard if there is one, and else from standard input, to the end.
    pub fn read_all(&mut self) -> Result<(), Error> {
        if self.console.keyboard.is_none() {
            return self.run_items(true);
        }
        while !self.quit {
            let vocabulary = self.vocabulary();
            match self.console.waiting(|keyboard| keyboard.entry(vocabulary)) {
                Some(Ok(Some(text))) => {
                    self.console.interrupt.clear();
                    self.run_text(&text)?;
                }
                Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
                Some(Err(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.console.report(&Error::usage(error.to_string()));
                }
                _ => break,
            }
        }
        self.failed = false;
        Ok(())
    }

    pub fn run_text(&mut self, text: &str) -> Result<(), Error> {
        self.script = text.replace("\r\n", "\n").split(['\n', '\r']).map(String::from).collect();
        self.run_items(false)
    }

    fn run_items(&mut self, piped: bool) -> Result<(), Error> {
        let mut splitter = Splitter::default();
        while !self.quit {
            let skipped = splitter.skip_refused(if piped { self.console } else { &mut self.script });
            if skipped > 0 {
                self.console.note(&format!("skipped {} of the refused entry", count(skipped, "more line")));
            }
            let has_function = &|name: &str| self.session.has_function(name);
            let context = Context {
                name: self.session.next_name(),
                dialect: self.session.dialect(),
                has_function,
                entry_in_command: commands::entry_start,
            };
            let lines: &mut dyn Lines = if piped { self.console } else { &mut self.script };
            let item = splitter.next(lines, &context);
            // An interrupt also ends a wait for piped lines, which must not pass for the end of the input.
            let interrupted = self.console.interrupt.is_raised() && (piped || item.is_some());
            let result = match item {
                _ if interrupted => Err(Error::interrupted()),
                None => break,
                Some(Item { text, .. }) if is_command(&text) => commands::run(self, &text),
                Some(Item { parsed: Some(unit), .. }) => {
                    self.session.accept(unit).and_then(|entry| self.enter(entry, self.tracing))
                }
                Some(Item { text, .. }) => self.session.read(&text).and_then(|entry| self.enter(entry, self.tracing)),
            };
            self.settle(result)?;
        }
        Ok(())
    }

    /// Reports a failed entry and goes on, unless it is a failure that ends the session.
    pub fn settle(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        let Err(error) = result else { return Ok(()) };
        match error.kind() {
            ErrorKind::Output(_) => return Err(error),
            ErrorKind::Interrupted if self.console.keyboard.is_none() => return Err(error),
            ErrorKind::Interrupted => {
                self.script.clear();
                self.console.interrupt.clear();
                self.console.report(&error.help(Some("the session is as it was before this entry")));
            }
            _ => self.console.report(&error),
        }
        self.failed = true;
        Ok(())
    }

    fn enter(&mut self, entry: Entry, traced: bool) -> Result<(), Error> {
        if self.session.switch_for(&entry) {
            self.console.note(&format!("that is {}; switched", entry.lang()));
        }
        let main = entry
            .unit
            .definitions
            .iter()
            .find(|definition| definition.name() == "main" && definition.function.body.is_some());
        let hint = main
            .filter(|_| self.console.keyboard.is_some() && entry.unit.only_defines())
            .map(|main| main.listing.lang.call("main"));
        self.run_entry(entry, traced)?;
        hint.iter().for_each(|call| self.console.note(&format!("`{call}` runs it")));
        Ok(())
    }

    fn run_entry(&mut self, entry: Entry, traced: bool) -> Result<(), Error> {
        self.console.warn(&entry.unit.findings.warnings);
        let reply = if traced {
            trace::run_entry(self, entry)
        } else {
            self.console.busy(|console| self.session.run(entry, console, Job::run))
        };
        self.console.end_line()?;
        let reply = reply?;
        self.console.warn(&reply.warnings);
        self.console.show(&reply.to_string())
    }

    fn vocabulary(&self) -> Vocabulary {
        let variables = self.session.variables().map(|variable| variable.name.clone());
        let names = variables.chain(self.session.functions().map(|function| function.name.clone())).collect();
        Vocabulary {
            dialect: self.session.dialect(),
            names,
            arguments: commands::offer,
            entry_in_command: commands::entry_start,
        }
    }
}
