//! The verdict on one test. For another interpreter of C--, it is the one that the course's runner would give.

use std::path::PathBuf;

use similar::TextDiff;

use super::{Case, Must};
use crate::diagnostic::{Error, ErrorKind};
use crate::harness::process::{End, Ran};
use crate::harness::{Interpreter, LINES_SHOWN, course_of, excerpt};
use crate::source::{self, FileError};
use crate::text::{clip, join};

const LARGEST_FILE: usize = 256 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Run,
    /// Only the type checker is judged.
    Check,
    /// The output of a good program that runs is written down as the right one.
    Bless,
}

pub struct Failure {
    pub summary: String,
    pub details: String,
}

/// A failure, with what the interpreter had to say.
fn failure(summary: impl ToString, ran: &Ran) -> Option<Failure> {
    let details = excerpt(if ran.stderr.trim().is_empty() { &ran.stdout } else { &ran.stderr });
    Some(Failure { summary: summary.to_string(), details })
}

/// How far a run had come when it was stopped.
fn both_streams(ran: &Ran) -> String {
    if ran.stderr.trim().is_empty() {
        return excerpt(&ran.stdout);
    }
    format!("{}\non standard error:\n{}", excerpt(&ran.stdout), excerpt(&ran.stderr))
}

impl Case {
    fn beside(&self, ending: &str) -> PathBuf {
        self.path.with_added_extension(ending)
    }

    /// The text of `NAME.ending`; a missing file is empty.
    fn read(&self, ending: &str) -> Result<String, Error> {
        match source::read_bytes(&self.beside(ending), LARGEST_FILE) {
            Ok(bytes) => Ok(source::decode(&bytes)),
            Err(FileError::Missing) => Ok(String::new()),
            Err(error) => Err(Error::file("read", &self.beside(ending), error)),
        }
    }

    fn arguments(&self, interpreter: &Interpreter, mode: Mode) -> Result<Vec<String>, Error> {
        let own_options = if interpreter.is_own { self.read("options")? } else { String::new() };
        let words: Vec<String> =
            format!("{} {own_options}", self.read("args")?).split_whitespace().map(String::from).collect();
        Ok(if interpreter.is_own && mode == Mode::Check { options_among(words) } else { words })
    }

    pub(super) fn judge(&self, interpreter: &Interpreter, mode: Mode) -> Result<Option<Failure>, Error> {
        let (arguments, expected) = (self.arguments(interpreter, mode)?, self.read("output")?);
        let ran = interpreter.run(&self.path, &arguments, self.read("input")?.into_bytes(), expected.len())?;
        // The course's runner never looks at how an interpreter ended.
        let status_counts = interpreter.is_own || !course_of(self.lang).has_runner;
        let crashed = matches!(ran.end, End::Crashed(_));
        let verdict = match (self.must, mode) {
            _ if ran.end.was_stopped() => Some(Failure { summary: ran.end.to_string(), details: both_streams(&ran) }),
            _ if crashed && status_counts && self.must != Must::Fail => failure(&ran.end, &ran),
            (Must::Fail, Mode::Check) => return Ok(None),
            (Must::Run | Must::Report(ErrorKind::Interpreter), Mode::Check) => {
                return Ok(self.judge_acceptance(&ran, status_counts));
            }
            (Must::Fail, _) if !ran.complains() => failure("expected an error", &ran),
            (Must::Report(kind), _) if !ran.reports(kind, interpreter.edition) => {
                failure(format!("expected {}", kind.heading()), &ran)
            }
            (Must::Fail | Must::Report(_), _) => None,
            (Must::Run, _) if status_counts && ran.end != End::Exited(0) => failure(&ran.end, &ran),
            (Must::Run, Mode::Bless) => return self.bless(&ran, &expected).map(|()| None),
            (Must::Run, _) => self.judge_output(&ran, &expected),
        };
        if verdict.is_some() || !interpreter.has_own_wording() {
            return Ok(verdict);
        }
        // Wording is bigstep's own business, so only bigstep is held to it.
        let wording = self.read("error")?;
        let missing = wording.lines().map(str::trim).find(|line| !ran.stderr.contains(line));
        Ok(missing.and_then(|line| failure(format!("expected the message to have `{line}`"), &ran)))
    }

    /// A type checker must let a well-typed program through.
    fn judge_acceptance(&self, ran: &Ran, status_counts: bool) -> Option<Failure> {
        match ran.heading() {
            // It went on to run the program, and was right.
            Some(ErrorKind::Interpreter) if self.must != Must::Run => None,
            Some(kind) => failure(format!("reported {} for a well-typed program", kind.heading()), ran),
            None if ran.end != End::Exited(0) && (status_counts || !ran.stderr.trim().is_empty()) => {
                failure(&ran.end, ran)
            }
            None => None,
        }
    }

    fn judge_output(&self, ran: &Ran, expected: &str) -> Option<Failure> {
        if ran.stdout.trim() != expected.trim() {
            let mut summary = String::from("wrong output");
            if !self.beside("output").exists() {
                summary += &format!(": there is no {}, so none was expected", self.beside("output").display());
            }
            let mut details = diff(expected, &ran.stdout);
            if !ran.stderr.trim().is_empty() {
                details += &format!("\non standard error:\n{}", excerpt(&ran.stderr));
            }
            if ran.end != End::Exited(0) {
                details += &format!("\n{}", ran.end);
            }
            return Some(Failure { summary, details });
        }
        let has_runner = course_of(self.lang).has_runner;
        if has_runner && ran.marked {
            return failure("the output starts with a byte-order mark, which the course's runner counts as wrong", ran);
        }
        if has_runner && !ran.stderr.trim().is_empty() {
            return failure("wrote to standard error, which the course's runner counts as failing", ran);
        }
        None
    }

    fn bless(&self, ran: &Ran, old: &str) -> Result<(), Error> {
        let path = self.beside("output");
        if ran.stdout == old && path.exists() {
            return Ok(());
        }
        source::write_file(&path, &ran.stdout, source::Replace::Anything)
            .map_err(|error| Error::file("write", &path, error))
    }
}

/// What `bigstep check` can take of a test's arguments: the options with their values, but not X.
fn options_among(words: Vec<String>) -> Vec<String> {
    let (mut options, mut wants_value) = (Vec::new(), false);
    for word in words.into_iter().filter(|word| word != "--env") {
        let is_option = word.starts_with("--");
        let is_kept = is_option || wants_value;
        wants_value = is_option && word != "--course" && !word.contains('=');
        if is_kept {
            options.push(word);
        }
    }
    options
}

/// The first difference, with `-` for what was expected and `+` for what came.
fn diff(expected: &str, actual: &str) -> String {
    let (expected, actual) = (expected.trim().lines(), actual.trim().lines());
    let alike = expected.clone().zip(actual.clone()).take_while(|(a, b)| a == b).count();
    let from = alike.saturating_sub(2);
    let [expected, actual] =
        [expected, actual].map(|lines| lines.skip(from).take(LINES_SHOWN / 2 + 2).collect::<Vec<_>>());
    let diff = TextDiff::from_slices(&expected, &actual);
    let lines = diff.iter_all_changes().map(|change| format!("{} {}", change.tag(), clip(change.value(), 200)));
    format!("from line {} (- expected, + actual):\n{}", from + 1, join(lines, "\n"))
}
