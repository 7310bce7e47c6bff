//! Errors and warnings as data. They become text in one place, [`render`].

mod breach;
mod render;

use std::fmt;
use std::sync::Arc;

pub use breach::{Breach, Place};
pub use render::Look;

use crate::source::{FileError, Source, Span};

/// The stage at which something went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a program of the language.
    Syntax,
    /// The program breaks a rule about names or types.
    Type,
    /// A file of inference rules has a slip.
    Rule,
    /// The program failed while it ran, or passed a limit.
    Interpreter,
    /// The run was stopped through an [`Interrupt`](crate::Interrupt).
    Interrupted,
    /// The host could not take the program's output.
    Output(std::io::ErrorKind),
    /// A request that cannot be met, such as an unreadable file or an unknown option.
    Usage,
}

impl ErrorKind {
    pub(crate) fn heading(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "SYNTAX ERROR",
            ErrorKind::Type => "TYPE ERROR",
            ErrorKind::Rule => "RULE ERROR",
            ErrorKind::Interpreter => "INTERPRETER ERROR",
            ErrorKind::Interrupted => "interrupted",
            ErrorKind::Output(_) | ErrorKind::Usage => "error",
        }
    }
}

/// A marked place in a source.
#[derive(Clone, Debug)]
pub struct Label {
    pub source: Arc<Source>,
    pub span: Span,
    pub text: String,
}

/// One thing to tell the user. It is boxed so that results stay small.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, Default)]
pub struct Details {
    /// None for a warning.
    pub kind: Option<ErrorKind>,
    pub message: String,
    /// The place of the mistake, then other places that matter.
    pub labels: Vec<Label>,
    /// The calls in progress, innermost first.
    pub calls: Vec<String>,
    /// The variables of the innermost, if it has any.
    pub variables: String,
    pub help: Option<String>,
    /// The rule that a type error breaks, if it is one of the courses'.
    pub breach: Option<Breach>,
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Diagnostic {
        let mut error = Diagnostic::warning(message);
        error.0.kind = Some(kind);
        error
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub fn at(self, source: &Arc<Source>, span: Span) -> Diagnostic {
        self.label(source, span, "")
    }

    pub fn label(mut self, source: &Arc<Source>, span: Span, text: impl Into<String>) -> Diagnostic {
        self.0.labels.push(Label { source: source.clone(), span, text: text.into() });
        self
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        self.maybe_help(Some(help))
    }

    pub fn maybe_help(mut self, help: Option<impl Into<String>>) -> Diagnostic {
        self.0.help = help.map(Into::into).or(self.0.help.take());
        self
    }

    pub fn breaking(mut self, rule: Breach) -> Diagnostic {
        self.0.breach = Some(rule);
        self
    }

    pub fn calls(mut self, calls: Vec<String>, variables: String) -> Diagnostic {
        (self.0.calls, self.0.variables) = (calls, variables);
        self
    }

    /// The first line of the report.
    pub fn headline(&self) -> String {
        format!("{}: {}", self.kind.map_or("warning", ErrorKind::heading), self.message)
    }
}

/// Why an entry or a file failed. It displays as the full report, with the source lines marked.
#[derive(Clone, Debug)]
pub struct Error {
    pub(crate) first: Diagnostic,
    /// Further type errors that do not follow from the first.
    pub(crate) others: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn usage(message: impl Into<String>) -> Error {
        Diagnostic::new(ErrorKind::Usage, message).into()
    }

    pub(crate) fn interrupted() -> Error {
        Diagnostic::new(ErrorKind::Interrupted, "stopped by Ctrl-C").into()
    }

    pub(crate) fn output(error: std::io::Error) -> Error {
        Diagnostic::new(ErrorKind::Output(error.kind()), format!("cannot write the output: {error}")).into()
    }

    /// A file that could not be read or written.
    pub(crate) fn file(verb: &str, path: &std::path::Path, reason: impl Into<FileError>) -> Error {
        let reason = reason.into();
        Error::usage(format!("cannot {verb} `{}`: {reason}", path.display()))
    }

    pub(crate) fn help(self, help: Option<impl Into<String>>) -> Error {
        Error { first: self.first.maybe_help(help), ..self }
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.kind() == ErrorKind::Output(std::io::ErrorKind::BrokenPipe)
    }

    /// The variable whose lack of a value is the error, if that is what it is.
    pub(crate) fn uninitialized(&self) -> Option<&str> {
        self.message().strip_prefix("uninitialized variable ")
    }

    /// The stage that failed.
    pub fn kind(&self) -> ErrorKind {
        self.first.kind.unwrap_or(ErrorKind::Usage)
    }

    /// What is wrong, in one line. The wording may improve between releases.
    pub fn message(&self) -> &str {
        &self.first.message
    }

    /// The line and column of the mistake, both from 1, if it has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        let Label { source, span, .. } = self.first.labels.first()?;
        Some((source.line(*span), source.column(*span)))
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(&self.first).chain(&self.others)
    }

    pub(crate) fn render(&self, look: Look) -> String {
        crate::text::join(self.all().map(|diagnostic| diagnostic.render(look)), "\n\n")
    }
}

impl From<Diagnostic> for Error {
    fn from(first: Diagnostic) -> Error {
        Error { first, others: Vec::new() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(Look::default()))
    }
}

impl std::error::Error for Error {}
