//! What the keys do while an entry is edited: new lines, indentation, completion, hints and highlighting.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use owo_colors::OwoColorize;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Cmd, ConditionalEventHandler, Context, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::highlight::highlight;
use crate::commands::Vocabulary;
use crate::session::splitter::is_command;
use crate::syntax::tokens::{Kind, brackets, tokens};
use crate::text::{is_control, width};

/// Longer text is not highlighted, to keep typing instant.
const LONGEST_HIGHLIGHTED: usize = 1 << 16;
const INDENT: &str = "  ";
/// Nobody types two keys within this time.
const PASTING: Duration = Duration::from_millis(8);

/// A line break, and the spaces that reach to the end of the prompt.
pub fn margin(vocabulary: &Vocabulary) -> String {
    format!("\n{}", " ".repeat(width(&vocabulary.prompt())))
}

/// The `margin` that lined an entry up under the prompt is no part of it.
pub fn without_margin(text: &str, margin: &str) -> String {
    let has_margin = text.matches('\n').count() == text.matches(margin).count();
    if has_margin { text.replace(margin, "\n") } else { text.into() }
}

/// Whether Enter starts another line. Indentation bears on that, so the text is judged as it will be run.
fn continues(text: &str, vocabulary: &Vocabulary) -> bool {
    vocabulary.continues(&without_margin(text, &margin(vocabulary)))
}

#[derive(Clone)]
pub struct Helper {
    /// None while the line is not code.
    vocabulary: Arc<Mutex<Option<Vocabulary>>>,
    keys: Arc<Mutex<Keys>>,
    pub color: bool,
}

#[derive(Default)]
struct Keys {
    last_at: Option<Instant>,
    /// A `}` was typed on an indented blank line. Only a completion can replace text and move past it, so that does it.
    closing: bool,
}

impl Helper {
    pub fn new(color: bool) -> Helper {
        Helper { vocabulary: Arc::default(), keys: Arc::default(), color }
    }

    pub fn vocabulary(&self) -> MutexGuard<'_, Option<Vocabulary>> {
        self.vocabulary.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keys(&self) -> MutexGuard<'_, Keys> {
        self.keys.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl rustyline::Helper for Helper {}

impl ConditionalEventHandler for Helper {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        // Windows's console does not mark a paste, so there its speed has to tell.
        let is_pasted =
            self.keys().last_at.replace(Instant::now()).is_some_and(|at| cfg!(windows) && at.elapsed() < PASTING);
        let vocabulary = self.vocabulary();
        let (vocabulary, text) = (vocabulary.as_ref()?, context.line());
        let before = &text[..context.pos()];
        match *event.get(0)? {
            KeyEvent(KeyCode::Tab, Modifiers::NONE) => tab(before, vocabulary, is_pasted),
            KeyEvent(KeyCode::Enter, Modifiers::ALT) => new_line(before, vocabulary),
            KeyEvent(KeyCode::Enter, Modifiers::NONE) | KeyEvent(KeyCode::Char('J'), Modifiers::CTRL) => {
                if continues(text, vocabulary) { new_line(before, vocabulary) } else { None }
            }
            KeyEvent(KeyCode::Char('}'), Modifiers::NONE) => {
                let blank = before.len() - before.trim_end_matches(' ').len();
                let is_indented = before[..before.len() - blank].ends_with('\n')
                    && blank >= width(&vocabulary.prompt()) + INDENT.len();
                self.keys().closing = is_indented;
                is_indented.then_some(Cmd::Complete)
            }
            _ => None,
        }
    }
}

/// A line under the entry's first, indented by the brackets that are open. Spaces would change a string.
fn new_line(before: &str, vocabulary: &Vocabulary) -> Option<Cmd> {
    let lang = vocabulary.dialect.likely(before);
    if tokens(before, lang).last().is_some_and(|token| !token.closed && token.kind == Kind::String) {
        return Some(Cmd::Newline);
    }
    let (_, open) = brackets(before, lang);
    let depth = open.iter().filter(|bracket| !lang.about().has_lists() || bracket.text != "[").count();
    Some(Cmd::Insert(1, margin(vocabulary) + &INDENT.repeat(depth.min(20))))
}

/// Tab is white space where there is no word to complete, so that a paste with tabs comes through whole.
fn tab(before: &str, vocabulary: &Vocabulary, is_pasted: bool) -> Option<Cmd> {
    let has_work = match vocabulary.complete(before) {
        _ if is_pasted => false,
        _ if is_command(before) => true,
        Some((start, words)) => {
            start < before.len() && !words.is_empty() && !words.iter().any(|word| *word == before[start..])
        }
        None => true,
    };
    if has_work { None } else { Some(Cmd::Insert(1, INDENT.into())) }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let waits = self.vocabulary().as_ref().is_some_and(|vocabulary| continues(context.input(), vocabulary));
        Ok(if waits { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, pos: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        if std::mem::take(&mut self.keys().closing) {
            return Ok((pos - INDENT.len(), vec![pair("}".into())]));
        }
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
