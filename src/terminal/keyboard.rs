//! Reading what a person types: with a line editor and history, or plainly on a terminal that can do no better.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use owo_colors::OwoColorize;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor, Event, EventHandler};

use super::editing::{Helper, margin, without_margin};
use super::stdin::Stdin;
use super::{history, paste};
use crate::commands::Vocabulary;
use crate::runtime::Interrupt;

const HISTORY_ENTRIES: usize = 10_000;

pub struct Keyboard {
    editor: Editor<Helper, DefaultHistory>,
    helper: Helper,
    history: Option<PathBuf>,
    /// Set if lines are not to be edited here. The line editor's own way to do that cannot be interrupted.
    plain: Option<Stdin>,
}

/// Whether the terminal cannot move its cursor, as in Emacs.
pub fn is_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|name| ["dumb", "emacs", "cons25"].contains(&&*name.to_lowercase()))
}

impl Keyboard {
    pub fn new(color: bool, interrupt: &Interrupt) -> io::Result<Keyboard> {
        // With output going to a file, editing goes to the terminal itself.
        let is_redirected = !io::stdout().is_terminal();
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .map_err(io::Error::other)?
            .completion_type(CompletionType::List)
            .behavior(if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio })
            .color_mode(if color { ColorMode::Forced } else { ColorMode::Disabled });
        let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
        let helper = Helper::new(color);
        editor.set_helper(Some(helper.clone()));
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(helper.clone())));
        let cannot_edit = is_dumb() || (is_redirected && cfg!(unix) && std::fs::File::open("/dev/tty").is_err());
        Ok(Keyboard { editor, helper, history: None, plain: cannot_edit.then(|| Stdin::new(interrupt.clone())) })
    }

    /// Reads the history of earlier prompts, and adds to it from now on.
    pub fn keep_history(&mut self) {
        self.history = history::create();
        if let Some(path) = &self.history {
            let _ = history::repair(path);
            let _ = self.editor.load_history(path);
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if entry.trim().is_empty() {
            return;
        }
        let _ = self.editor.add_history_entry(entry.trim_end());
        if let Some(path) = &self.history
            && self.editor.append_history(path).is_err()
            && history::repair(path).is_ok()
        {
            let _ = self.editor.append_history(path);
        }
    }

    /// One or more entries. None at the end of the input; Ctrl-C is an `Interrupted` error.
    pub fn entry(&mut self, vocabulary: Vocabulary) -> io::Result<Option<String>> {
        let (prompt, margin) = (vocabulary.prompt(), margin(&vocabulary));
        let text = if let Some(stdin) = &mut self.plain {
            plain_entry(stdin, &vocabulary)?
        } else {
            *self.helper.vocabulary() = Some(vocabulary);
            let styled = if self.helper.color { prompt.green().bold().to_string() } else { prompt.clone() };
            translate(self.editor.readline(&(&prompt, styled)))?
        };
        let Some(text) = text else { return Ok(None) };
        self.remember(&text);
        Ok(Some(without_margin(&text, &margin)))
    }

    /// A line that is not code.
    pub fn plain_line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        if let Some(stdin) = &mut self.plain {
            return ask(stdin, prompt);
        }
        *self.helper.vocabulary() = None;
        translate(self.editor.readline(prompt))
    }
}

fn ask(stdin: &mut Stdin, prompt: &str) -> io::Result<Option<String>> {
    write!(io::stderr(), "{prompt}")?;
    let line = stdin.typed_line();
    if !matches!(line, Ok(Some(_))) {
        writeln!(io::stderr())?;
    }
    line
}

/// Lines until they make whole entries. Those that come at once are a paste.
fn plain_entry(stdin: &mut Stdin, vocabulary: &Vocabulary) -> io::Result<Option<String>> {
    let Some(mut text) = ask(stdin, &vocabulary.prompt())? else { return Ok(None) };
    loop {
        let line = match stdin.arrived_line() {
            None if vocabulary.continues(&text) => ask(stdin, &margin(vocabulary)[1..])?,
            arrived => arrived,
        };
        let Some(line) = line else { return Ok(Some(text)) };
        text = text + "\n" + &line;
    }
}

fn translate(line: Result<String, ReadlineError>) -> io::Result<Option<String>> {
    match line {
        Ok(line) => Ok(Some(line)),
        Err(ReadlineError::Eof) => Ok(None),
        Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Err(io::ErrorKind::Interrupted.into()),
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            paste::drop_the_rest();
            Err(io::Error::new(error.kind(), "the terminal sent text that is not UTF-8, so all of it was ignored"))
        }
        Err(ReadlineError::Io(error)) => Err(error),
        Err(other) => Err(io::Error::other(other)),
    }
}
