//! The loop: cuts lines into entries and commands, and runs them.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::all;
use super::complete::Vocabulary;
use super::console::Console;
use super::frontend::Frontend;
use super::stepper::Stepper;
use super::workspace::{Latest, Load, Manner, Workspace};
use crate::diagnostic::{Error, ErrorKind};
use crate::explain::Replay;
use crate::session::Session;
use crate::session::splitter::{Context, Item, Lines, Splitter, is_command, split_prompt, typed_lines};
use crate::syntax::Lang;
use crate::text::{ascii_if, count, quote, some_of};

pub struct Repl<'f> {
    workspace: Workspace<'f>,
    /// Whether any entry has failed.
    pub failed: bool,
    /// The latest failure, until someone takes it.
    pub last_error: Option<Error>,
}

impl<'f> Repl<'f> {
    pub fn new(session: Session, frontend: &'f mut dyn Frontend) -> Repl<'f> {
        let console = Console::new(frontend, &session);
        Repl { workspace: Workspace::new(session, console), failed: false, last_error: None }
    }

    pub fn console(&mut self) -> &mut Console<'f> {
        &mut self.workspace.console
    }

    pub fn session(&mut self) -> &mut Session {
        &mut self.workspace.session
    }

    /// The run that `:run` would make of a file.
    pub fn replay_alone(&mut self, path: PathBuf, x: Option<String>) -> Result<Replay, Error> {
        self.workspace.replay_file(&Load { manner: Manner::Alone, ..Load::new(path, x) })
    }

    /// Whether `:quit` was typed. This forgets that, for a prompt that cannot be left.
    pub fn take_quit(&mut self) -> bool {
        std::mem::take(&mut self.workspace.quit)
    }

    pub fn has_quit(&self) -> bool {
        self.workspace.quit
    }

    /// Whether the next line goes to the stepper.
    pub fn is_stepping(&self) -> bool {
        self.workspace.stepper.is_some()
    }

    pub fn start_stepper(&mut self, replay: Replay) -> Result<(), Error> {
        self.workspace.stepper = Some(Stepper::start(replay, Vec::new(), &mut self.workspace.console)?);
        Ok(())
    }

    pub fn leave_stepper(&mut self) {
        self.workspace.stepper = None;
    }

    /// As `:load` does. `lang` overrides what the file's name says.
    pub fn load(&mut self, path: PathBuf, x: Option<String>, lang: Option<Lang>) -> Result<(), Error> {
        self.workspace.load(Load { lang, ..Load::new(path, x) })
    }

    /// Runs what was typed or pasted.
    pub fn run_text(&mut self, text: &str) -> Result<(), Error> {
        self.run_lines(&mut self.lines_of(text))
    }

    pub fn lines_of(&self, text: &str) -> VecDeque<String> {
        let text = text.replace("\r\n", "\n");
        let has_variable = |name: &str| self.workspace.session.variable(name).is_some();
        typed_lines(text.split(['\n', '\r']).collect(), &has_variable).into_iter().map(String::from).collect()
    }

    /// Runs `lines` to their end. An error that comes out of here ends the session.
    pub fn run_lines(&mut self, lines: &mut dyn Lines) -> Result<(), Error> {
        let mut splitter = Splitter::default();
        while !self.workspace.quit && self.run_next(lines, &mut splitter)? {}
        Ok(())
    }

    /// Runs one entry or command. False if there was none, or it was interrupted.
    pub fn run_next(&mut self, lines: &mut dyn Lines, splitter: &mut Splitter) -> Result<bool, Error> {
        let result = if self.is_stepping() { self.next_step(lines) } else { self.next_entry(lines, splitter) };
        self.workspace.console.ascii = self.workspace.session.options().ascii;
        let Some(result) = result else { return Ok(false) };
        let was_interrupted = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted);
        self.settle(result)?;
        Ok(!was_interrupted)
    }

    /// Gives the stepper its next command. None at the end of the lines.
    pub fn next_step(&mut self, lines: &mut dyn Lines) -> Option<Result<(), Error>> {
        let Workspace { stepper, console, .. } = &mut self.workspace;
        let line = lines.next_line();
        if console.interrupt.is_raised() {
            return Some(Err(Error::interrupted()));
        }
        Some(stepper.as_mut()?.obey(&line?, console).map(|goes_on| {
            if !goes_on {
                *stepper = None;
            }
        }))
    }

    fn next_entry(&mut self, lines: &mut dyn Lines, splitter: &mut Splitter) -> Option<Result<(), Error>> {
        if let Some(line) = lines.next_line() {
            self.heed_prompt(&line);
            lines.unread(line);
        }
        let workspace = &mut self.workspace;
        let session = &workspace.session;
        let context = Context {
            name: session.next_name(),
            dialect: session.dialect(),
            has_function: &|name| session.has_function(name),
            has_variable: &|name| session.variable(name).is_some(),
            entry_in_command: all::entry_start,
        };
        let item = splitter.next(lines, &context);
        // An interrupt also ends a wait for piped lines, which must not pass for the end of the input.
        if workspace.console.interrupt.is_raised() && (item.is_some() || !workspace.console.is_interactive()) {
            return Some(Err(Error::interrupted()));
        }
        let item = item?;
        let skipped = item.skipped;
        let result =
            if is_command(&item.text) { self.run_command(&item.text) } else { self.run_entry(item, lines, splitter) };
        if result.is_err() && skipped > 0 {
            self.workspace.session.add_note(&format!("skipped {} of the refused entry", count(skipped, "more line")));
        }
        Some(result)
    }

    /// A line that was pasted with its prompt is in that prompt's language. Its options are not taken over.
    fn heed_prompt(&mut self, line: &str) {
        let session = &mut self.workspace.session;
        let Some((pasted, _)) = split_prompt(line, &|name| session.variable(name).is_some()) else { return };
        let Some(lang) = pasted.split(['[', '>']).next().and_then(Lang::named) else { return };
        if !session.dialect().pinned {
            session.switch_to(lang);
        }
        let own = self.vocabulary().prompt();
        if pasted != own.trim_end() {
            self.console().note(&format!("this was typed at {}, but runs at {}", quote(pasted), quote(own.trim_end())));
        }
    }

    fn run_command(&mut self, line: &str) -> Result<(), Error> {
        let result = all::run(&mut self.workspace, line);
        // `:edit` opens a refused entry, even one that was given to a command.
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Syntax)
            && let Some(start) = all::entry_start(line)
            && !self.workspace.console.frontend.has_file(line[start..].trim().as_ref())
        {
            self.workspace.latest = Latest::Entry(line[start..].into());
        }
        result
    }

    fn run_entry(&mut self, item: Item, lines: &mut dyn Lines, splitter: &mut Splitter) -> Result<(), Error> {
        let (workspace, Item { text, parsed, .. }) = (&mut self.workspace, item);
        all::check_not_a_command(&text, &workspace.session)?;
        let entry = match parsed {
            Some(unit) => workspace.session.accept(unit),
            None => workspace.session.read(&text),
        };
        if !entry.as_ref().is_ok_and(|entry| entry.unit.is_empty()) {
            workspace.latest = Latest::Entry(text);
        }
        let result = entry.and_then(|entry| workspace.enter(entry));
        if let Err(error) = &result {
            workspace.session.drop_rest_of_line();
            let lost: Vec<String> = splitter.sort_out(error, lines).iter().map(|name| quote(name)).collect();
            if !lost.is_empty() {
                workspace
                    .session
                    .add_note(&format!("also not defined, for want of what was refused: {}", some_of(&lost)));
            }
        }
        result
    }

    /// Reports a failed entry and goes on, unless it is a failure that ends the session.
    pub fn settle(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        let Err(error) = result else { return Ok(()) };
        let console = &mut self.workspace.console;
        match error.kind() {
            ErrorKind::Output(_) => return Err(error),
            ErrorKind::Interrupted if !console.is_interactive() => return Err(error),
            ErrorKind::Interrupted => {
                console.report(&error.help(Some("the session is as it was before this entry")));
                console.interrupt.clear();
            }
            _ => {
                console.report(&error);
                self.last_error = Some(error);
            }
        }
        self.workspace.tell_remarks();
        self.failed = true;
        Ok(())
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let session = &self.workspace.session;
        let variables = session.variables().map(|variable| variable.name.clone());
        let names = variables.chain(session.functions().map(|function| function.name.clone())).collect();
        let in_force = ascii_if(session.options().ascii, &session.semantics().unusual().join(", ")).into_owned();
        Vocabulary { dialect: session.dialect(), names, in_force }
    }
}
