//! A front end, with the ways in which commands say things through it.

use std::io;

use owo_colors::{OwoColorize, Style};

use super::frontend::Frontend;
use crate::diagnostic::{Diagnostic, Error, Look};
use crate::runtime::Interrupt;
use crate::session::Session;
use crate::text::{ascii_if, count, escape_lines, fill};

/// Warnings shown for one text.
const MOST_WARNINGS: usize = 20;

pub struct Console<'f> {
    pub frontend: &'f mut dyn Frontend,
    pub interrupt: Interrupt,
    pub ascii: bool,
}

impl<'f> Console<'f> {
    pub fn new(frontend: &'f mut dyn Frontend, session: &Session) -> Console<'f> {
        Console { frontend, interrupt: session.interrupt(), ascii: session.options().ascii }
    }

    pub fn columns(&self) -> usize {
        self.frontend.screen().columns
    }

    pub fn is_interactive(&self) -> bool {
        self.frontend.screen().is_interactive
    }

    pub fn paint(&self, text: &str, style: Style) -> String {
        if self.frontend.screen().color { text.style(style).to_string() } else { text.into() }
    }

    /// Shows results.
    pub fn show(&mut self, text: &str) -> Result<(), Error> {
        self.put(text).map_err(Error::output)
    }

    /// Shows prose, broken at words to fit.
    pub fn show_filled(&mut self, text: &str) -> Result<(), Error> {
        self.show(&fill(&ascii_if(self.ascii, text), self.columns()))
    }

    /// Shows results in the middle of a run.
    pub fn put(&mut self, text: &str) -> io::Result<()> {
        self.frontend.show(&ascii_if(self.ascii, text))
    }

    /// Shows text that is to be exact, or may be the user's, as a program's output is shown.
    pub fn write(&mut self, text: &str) -> Result<(), Error> {
        self.frontend.write(text).map_err(Error::output)
    }

    pub fn end_line(&mut self) -> Result<(), Error> {
        self.frontend.end_line().map_err(Error::output)
    }

    pub fn report(&mut self, error: &Error) {
        let screen = self.frontend.screen();
        let text =
            error.render(Look { color: screen.color_messages, columns: screen.message_columns, ascii: self.ascii });
        self.frontend.tell(&text);
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        for warning in warnings.iter().take(MOST_WARNINGS) {
            self.report(&warning.clone().into());
        }
        if warnings.len() > MOST_WARNINGS {
            self.note(&format!("{} not shown", count(warnings.len() - MOST_WARNINGS, "more warning")));
        }
    }

    pub fn note(&mut self, text: &str) {
        let screen = self.frontend.screen();
        let heading = if screen.color_messages { "note".green().bold().to_string() } else { "note".into() };
        let text = &ascii_if(self.ascii, text);
        let text = match screen.message_columns {
            Some(columns) => fill(&escape_lines(text), columns - "note: ".len()).replace('\n', "\n      "),
            None => escape_lines(text).into(),
        };
        self.frontend.tell(&format!("{heading}: {text}"));
    }

    /// Does `work`, which may take long enough that the user should be told.
    pub fn busy<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.frontend.set_busy(true);
        let result = work(self);
        self.frontend.set_busy(before);
        result
    }
}
