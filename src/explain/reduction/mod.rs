//! A run as a sequence of small steps, each of which rewrites one part of the text.

mod expressions;
mod names;
mod reducer;
mod remainder;
mod statements;
mod text;
mod writer;

use std::io;
use std::sync::Arc;

use reducer::Reducer;
pub use text::Text;

use super::Replay;
use super::trace::Change;
use crate::engine::{Finish, Job, rules};
use crate::runtime::{Host, Muted, Reason, Run, Runtime};
use crate::text::{clip, escape, join};

/// A configuration, and the step that led to it. Step 0 is the start.
#[derive(Clone, Default)]
pub struct Line {
    pub step: u64,
    /// How many steps of the trace are done before this text is rewritten.
    pub trace_steps: u64,
    pub rule: &'static str,
    pub text: Text,
    pub changes: Vec<Change>,
    pub output: String,
    /// What the text runs from, if that was asked for.
    pub storage: Option<Storage>,
}

/// The variables that the text does not declare itself.
#[derive(Clone)]
pub struct Storage {
    pub top: Vec<Change>,
    /// The name and the storage of the call that the marked part is in.
    pub call: Option<(Arc<str>, Vec<Change>)>,
}

impl Storage {
    /// `(x=1, y=2)`, and in a call `(x=1) fact(n=3)`.
    pub fn describe(&self) -> String {
        let list = |variables: &[Change]| {
            let binding = |variable: &Change| format!("{}={}", variable.name, variable.cell.brief(30));
            clip(&join(variables.iter().map(binding), ", "), 400).into_owned()
        };
        let call = self.call.as_ref().map(|(name, variables)| format!(" {name}({})", list(variables)));
        format!("({}){}", list(&self.top), call.unwrap_or_default())
    }
}

impl Line {
    /// The rule, and what it did to the storage and the output.
    pub fn describe(&self) -> String {
        let changes = self.changes.iter().map(|change| format!("{} = {}", change.name, change.cell.brief(30)));
        let printed = self.output.strip_suffix('\n').filter(|line| !line.is_empty()).unwrap_or(&self.output);
        let output = (!printed.is_empty()).then(|| format!("prints {}", escape(&clip(printed, 200))));
        let effects = join(changes.chain(output), ", ");
        let separator = if self.rule.is_empty() || effects.is_empty() { "" } else { ": " };
        format!("{}{separator}{}", self.rule, clip(&effects, 400))
    }

    pub fn get_stuck(&mut self) {
        (self.rule, self.text) = ("", Text { text: "stuck".into(), mark: 0..0 });
    }
}

/// Takes the lines as they are made.
pub trait Lines {
    /// Writing a text takes far longer than making a step.
    fn wants(&self, _: &Line) -> bool {
        true
    }

    fn add(&mut self, line: Line) -> io::Result<()>;
}

#[derive(Clone, Copy, Default)]
pub struct Request {
    /// Whether each expression is one step.
    pub statements: bool,
    /// Whether each line has its storage.
    pub storage: bool,
    /// If not, a text has only what is near its mark.
    pub whole_text: bool,
    /// The judgements after which the run is cut off.
    pub work: u64,
}

/// Runs `job`. Its last line is returned, for the caller to complete; `lines` gets the others.
pub fn reduce(job: &Job, runtime: &mut Runtime, request: Request, lines: &mut dyn Lines) -> (Line, Run<Finish>) {
    let mut reducer = Reducer::new(job, request, lines);
    let result = rules::run(job, runtime, &mut reducer);
    match reducer.write_error {
        Some(error) if result.is_ok() => (reducer.line, Err(Reason::Output(error).at(job.program.root().span()))),
        _ => (reducer.line, result),
    }
}

impl Replay {
    /// [`reduce`], from the start.
    pub fn reduce(&mut self, host: &mut dyn Host, request: Request, lines: &mut dyn Lines) -> (Line, Run<Finish>) {
        self.input.rewind();
        let mut host = Muted(host);
        let mut runtime =
            Runtime::new(&mut host, &mut self.input, &self.interrupt, self.job.semantics.options.max_depth);
        reduce(&self.job, &mut runtime, request, lines)
    }
}

/// For a run whose steps are only counted.
pub struct NoLines;

impl Lines for NoLines {
    fn wants(&self, _: &Line) -> bool {
        false
    }

    fn add(&mut self, _: Line) -> io::Result<()> {
        Ok(())
    }
}
