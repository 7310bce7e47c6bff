//! Line editing: entries of several lines, highlighting, completion, hints and history.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use owo_colors::OwoColorize;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Context, Editor, Event, EventContext,
    EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::highlight::highlight;
use super::{history, paste};
use crate::commands::Vocabulary;
use crate::syntax::tokens::{Kind, tokens};
use crate::text::is_control;

const HISTORY_ENTRIES: usize = 10_000;
/// Longer text is not highlighted, to keep typing instant.
const LONGEST_HIGHLIGHTED: usize = 1 << 16;
const INDENT: &str = "  ";

pub struct Keyboard {
    editor: Editor<Helper, DefaultHistory>,
    helper: Helper,
    history: Option<PathBuf>,
}

impl Keyboard {
    pub fn new(color: bool) -> io::Result<Keyboard> {
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .map_err(io::Error::other)?
            .completion_type(CompletionType::List)
            .color_mode(if color { ColorMode::Forced } else { ColorMode::Disabled });
        let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
        let helper = Helper { vocabulary: Arc::default(), color };
        editor.set_helper(Some(helper.clone()));
        for key in
            [KeyEvent(KeyCode::Enter, Modifiers::NONE), KeyEvent(KeyCode::Tab, Modifiers::NONE), KeyEvent::ctrl('J')]
        {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(helper.clone())));
        }
        Ok(Keyboard { editor, helper, history: None })
    }

    /// Reads the history of earlier prompts, and adds to it from now on.
    pub fn keep_history(&mut self) {
        self.history = history::create();
        if let Some(path) = &self.history {
            let _ = history::repair(path);
            let _ = self.editor.load_history(path);
        }
    }

    fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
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
        *self.helper.vocabulary() = Some(vocabulary);
        let styled = if self.helper.color { prompt.green().bold().to_string() } else { prompt.clone() };
        let Some(text) = translate(self.editor.readline(&(&prompt, styled)))? else { return Ok(None) };
        if !text.trim().is_empty() {
            self.remember(text.trim_end());
        }
        // The margin that lined the entry up under the prompt is no part of it.
        let has_margin = text.matches('\n').count() == text.matches(&margin).count();
        Ok(Some(if has_margin { text.replace(&margin, "\n") } else { text }))
    }

    /// A line that is not code.
    pub fn plain_line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        *self.helper.vocabulary() = None;
        translate(self.editor.readline(prompt))
    }
}

/// A line break, and the spaces that reach to the end of the prompt.
fn margin(vocabulary: &Vocabulary) -> String {
    format!("\n{}", " ".repeat(vocabulary.prompt().len()))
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

#[derive(Clone)]
struct Helper {
    /// None while the line is not code.
    vocabulary: Arc<Mutex<Option<Vocabulary>>>,
    color: bool,
}

impl Helper {
    fn vocabulary(&self) -> MutexGuard<'_, Option<Vocabulary>> {
        self.vocabulary.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl rustyline::Helper for Helper {}

/// Enter lines a new line up under the entry's first, and Tab on a blank line indents it.
impl ConditionalEventHandler for Helper {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let vocabulary = self.vocabulary();
        let (vocabulary, text) = (vocabulary.as_ref()?, context.line());
        let before = &text[..context.pos()];
        if event.get(0)?.0 == KeyCode::Tab {
            let is_blank = before.rsplit_once('\n').is_some_and(|(_, line)| line.trim().is_empty());
            return is_blank.then(|| Cmd::Insert(1, INDENT.into()));
        }
        let in_string = tokens(before, vocabulary.dialect.likely(text))
            .last()
            .is_some_and(|token| !token.closed && token.kind == Kind::String);
        (!in_string && vocabulary.continues(text)).then(|| Cmd::Insert(1, margin(vocabulary)))
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let waits = self.vocabulary().as_ref().is_some_and(|vocabulary| vocabulary.continues(context.input()));
        Ok(if waits { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, pos: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        match self.vocabulary().as_ref().map(|vocabulary| vocabulary.complete(&line[..pos])) {
            Some(Some((start, words))) => Ok((start, words.into_iter().map(pair).collect())),
            Some(None) => complete_path(line, pos),
            None => Ok((pos, Vec::new())),
        }
    }
}

/// A file's name that was begun in quotes is ended with one.
fn complete_path(line: &str, pos: usize) -> rustyline::Result<(usize, Vec<Pair>)> {
    let (start, mut candidates) = FilenameCompleter::new().complete_path(line, pos)?;
    let quote = line[..start].chars().next_back().filter(|c| ['"', '\''].contains(c));
    if let (Some(quote), [only]) = (quote, candidates.as_mut_slice())
        && !only.replacement.ends_with(std::path::is_separator)
        && !line[pos..].starts_with(quote)
    {
        only.replacement.push(quote);
    }
    Ok((start, candidates))
}

impl Hinter for Helper {
    type Hint = String;

    /// Without colour, a hint could not be told from what was typed.
    fn hint(&self, line: &str, pos: usize, context: &Context) -> Option<String> {
        let wanted = self.color && self.vocabulary().is_some();
        HistoryHinter::new().hint(line, pos, context).filter(|hint| wanted && !hint.contains(is_control))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, pos: usize) -> Cow<'l, str> {
        let vocabulary = self.vocabulary();
        let Some(vocabulary) = vocabulary.as_ref().filter(|_| line.len() <= LONGEST_HIGHLIGHTED) else {
            return line.into();
        };
        let start = vocabulary.code_start(line);
        let (command, code) = line.split_at(start);
        let command = if command.is_empty() { String::new() } else { command.bold().to_string() };
        (command + &highlight(code, vocabulary.dialect.likely(code), pos.checked_sub(start))).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, _: CmdKind) -> bool {
        self.color && line.len() <= LONGEST_HIGHLIGHTED
    }
}
