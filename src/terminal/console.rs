//! Standard output, error and input, kept in order with each other.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::{AutoStream, ColorChoice};
use owo_colors::{OwoColorize, Style};
use signal_hook::consts::SIGINT;

use super::Keyboard;
use super::stdin::Stdin;
use super::ticker::Ticker;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::runtime::{Host, Interrupt};
use crate::session::splitter::Lines;
use crate::text::{count, escape_lines};

/// Warnings shown for one text.
const MOST_WARNINGS: usize = 20;

pub struct Console {
    out: BufWriter<Stdout>,
    pub on_terminal: bool,
    /// Whether the last output did not end its line.
    mid_line: bool,
    pub color: bool,
    color_errors: bool,
    stdin: Stdin,
    /// Set where a person is typing entries or commands.
    pub keyboard: Option<Keyboard>,
    ticker: Option<Ticker>,
    pub interrupt: Interrupt,
    /// Whether Ctrl-C ends the process rather than raising `interrupt`.
    fatal: Arc<AtomicBool>,
}

impl Console {
    pub fn new(color: ColorChoice, interrupt: Interrupt) -> Console {
        let fatal = Arc::new(AtomicBool::new(false));
        // If these fail, Ctrl-C ends the process as it would any other.
        let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, 130, fatal.clone());
        let _ = signal_hook::flag::register(SIGINT, interrupt.0.clone());
        let on_terminal = io::stdout().is_terminal();
        let wanted =
            |detected: ColorChoice| (if color == ColorChoice::Auto { detected } else { color }) != ColorChoice::Never;
        Console {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            on_terminal,
            mid_line: false,
            color: wanted(AutoStream::choice(&io::stdout())),
            color_errors: wanted(AutoStream::choice(&io::stderr())),
            stdin: Stdin::new(interrupt.clone()),
            keyboard: None,
            ticker: (on_terminal && io::stderr().is_terminal()).then(Ticker::default),
            interrupt,
            fatal,
        }
    }

    /// The width that tables and trees should fit.
    pub fn columns(&self) -> usize {
        let measured = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(100).clamp(20, 10_000)
    }

    pub fn paint(&self, text: &str, style: Style) -> String {
        if self.color { text.style(style).to_string() } else { text.into() }
    }

    /// Writes results, which may hold our own colours but no raw text of the user's.
    pub fn show(&mut self, text: &str) -> Result<(), Error> {
        self.put(text).map_err(Console::failure)
    }

    pub fn failure(error: io::Error) -> Error {
        Diagnostic::new(ErrorKind::Output(error.kind()), format!("cannot write the output: {error}")).into()
    }

    #[inline]
    pub fn put(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.mid_line = !text.ends_with('\n');
        if !self.on_terminal {
            return self.out.write_all(text.as_bytes());
        }
        let _quiet = self.ticker.as_ref().map(|ticker| ticker.make_way(self.mid_line));
        self.out.write_all(text.as_bytes())?;
        self.out.flush()
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        self.out.flush().map_err(Console::failure)
    }

    /// Ends a line that a program left open, so that nothing is drawn over it or joined to it.
    pub fn end_line(&mut self) -> Result<(), Error> {
        self.show(if self.mid_line { "\n" } else { "" })
    }

    /// The same, but only on a terminal: in a file or a pipe, a program's output is exactly what it printed.
    pub fn end_line_on_terminal(&mut self) -> Result<(), Error> {
        if self.on_terminal { self.end_line() } else { Ok(()) }
    }

    /// Writes to standard error, after all earlier output. If that fails there is nobody left to tell.
    fn tell(&mut self, text: &str) {
        let _ = (self.end_line_on_terminal(), self.flush());
        let _quiet = self.ticker.as_ref().map(|ticker| ticker.make_way(false));
        let choice = if self.color_errors { ColorChoice::Always } else { ColorChoice::Never };
        let _ = writeln!(AutoStream::new(io::stderr(), choice), "{text}");
    }

    pub fn report(&mut self, error: &Error) {
        // The terminal has echoed `^C`.
        self.mid_line |= self.on_terminal && error.kind() == ErrorKind::Interrupted;
        self.tell(&error.render(self.color_errors));
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        for warning in warnings.iter().take(MOST_WARNINGS) {
            self.tell(&warning.render(self.color_errors));
        }
        if warnings.len() > MOST_WARNINGS {
            self.note(&format!("{} not shown", count(warnings.len() - MOST_WARNINGS, "more warning")));
        }
    }

    pub fn note(&mut self, text: &str) {
        self.tell(&format!("{}: {}", "note".green().bold(), escape_lines(text)));
    }

    /// Does `work`. If it is silent for a second, a line says that it is running and how to stop it.
    pub fn busy<T>(&mut self, work: impl FnOnce(&mut Console) -> T) -> T {
        self.with_ticker(true, work)
    }

    /// Does `work` that cannot look at the interrupt flag, at a time when there is nothing to lose.
    pub fn dying_on_interrupt<T>(&self, work: impl FnOnce() -> T) -> T {
        self.fatal.store(true, Ordering::SeqCst);
        let result = work();
        self.fatal.store(false, Ordering::SeqCst);
        result
    }

    fn with_ticker<T>(&mut self, running: bool, work: impl FnOnce(&mut Console) -> T) -> T {
        let before = self.ticker.as_ref().is_some_and(|ticker| ticker.set_running(running));
        let result = work(self);
        self.ticker.as_ref().map(|ticker| ticker.set_running(before));
        result
    }

    /// Waits for the user, with all output shown first.
    pub fn waiting<T>(&mut self, wait: impl FnOnce(&mut Keyboard) -> T) -> Option<T> {
        self.keyboard.as_ref()?;
        let _ = (self.end_line(), self.flush());
        self.with_ticker(false, |console| console.keyboard.as_mut().map(wait))
    }

    fn read_stdin(&mut self, whole_line: bool) -> io::Result<Option<String>> {
        if self.stdin.has_line() {
            return self.stdin.read(whole_line);
        }
        // If this fails, so will the next write or the last flush, where it is reported.
        let _ = self.out.flush();
        self.with_ticker(false, |console| console.stdin.read(whole_line))
    }
}

impl Host for Console {
    #[inline]
    fn write(&mut self, text: &str) -> io::Result<()> {
        if self.on_terminal { self.put(&escape_lines(text)) } else { self.put(text) }
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        match self.waiting(|keyboard| keyboard.plain_line("input> ")) {
            Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {
                self.interrupt.raise();
                Err(error)
            }
            Some(line) => line,
            None => self.read_stdin(false),
        }
    }
}

impl Lines for Console {
    fn next_line(&mut self) -> Option<String> {
        self.read_stdin(true).ok().flatten()
    }

    fn arrived_line(&mut self) -> Option<String> {
        self.stdin.arrived_line()
    }

    fn unread(&mut self, line: String) {
        self.stdin.unread(line);
    }
}
