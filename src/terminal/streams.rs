//! Standard output, error and input, kept in order with each other.

use std::cell::{Cell, RefCell};
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anstream::{AutoStream, ColorChoice};
use signal_hook::consts::SIGINT;
use terminal_size::{Height, Width};

use super::keyboard::{Keyboard, is_dumb};
use super::stdin::{Portion, Stdin};
use super::ticker::Ticker;
use super::{browser, editor, setting};
use crate::commands::{Frontend, Screen};
use crate::diagnostic::Error;
use crate::runtime::{Host, Interrupt};
use crate::session::splitter::Lines;
use crate::source::{self, FileError, Replace};
use crate::text::escape_lines;

/// A shared reference to it is a [`Frontend`], and is also the [`Lines`] of standard input: entries and the
/// programs that they run read from the same place.
pub struct Terminal {
    out: RefCell<BufWriter<Stdout>>,
    pub on_terminal: bool,
    /// Whether the last output did not end its line.
    mid_line: Cell<bool>,
    color: bool,
    color_errors: bool,
    stdin: RefCell<Stdin>,
    /// Set where a person is typing entries or commands.
    keyboard: RefCell<Option<Keyboard>>,
    ticker: Option<Ticker>,
    pub interrupt: Interrupt,
    /// Whether Ctrl-C ends the process rather than raising `interrupt`.
    fatal: Arc<AtomicBool>,
}

/// Whether output goes to a terminal whose locale is not UTF-8. Windows's console takes Unicode whatever its locale.
pub fn lacks_unicode() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(setting).unwrap_or_default();
    cfg!(unix) && io::stdout().is_terminal() && !locale.to_lowercase().replace('-', "").contains("utf8")
}

/// Keeps colour from a terminal that would show its codes as text. Left alone, `anstream`, which colours our output and
/// clap's, takes `CLICOLOR` or `CI` to mean that even such a terminal has colour.
pub fn no_color_if_dumb() {
    if is_dumb() && setting("CLICOLOR_FORCE").is_none() {
        ColorChoice::Never.write_global();
    }
}

impl Terminal {
    pub fn new(color: ColorChoice, interrupt: Interrupt) -> Terminal {
        let fatal = Arc::new(AtomicBool::new(false));
        // If these fail, Ctrl-C ends the process as it would any other.
        let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, 130, fatal.clone());
        let _ = signal_hook::flag::register(SIGINT, interrupt.0.clone());
        let on_terminal = io::stdout().is_terminal();
        let wanted =
            |detected: ColorChoice| (if color == ColorChoice::Auto { detected } else { color }) != ColorChoice::Never;
        Terminal {
            out: BufWriter::with_capacity(1 << 16, io::stdout()).into(),
            on_terminal,
            mid_line: Cell::new(false),
            color: wanted(AutoStream::choice(&io::stdout())),
            color_errors: wanted(AutoStream::choice(&io::stderr())),
            stdin: Stdin::new(interrupt.clone()).into(),
            keyboard: RefCell::new(None),
            ticker: (on_terminal && io::stderr().is_terminal() && !is_dumb()).then(Ticker::default),
            interrupt,
            fatal,
        }
    }

    /// Turns line editing on if a person is typing, and says whether one is.
    pub fn use_keyboard(&self) -> Result<bool, Error> {
        if io::stdin().is_terminal() {
            let keyboard = Keyboard::new(self.color_errors, &self.interrupt)
                .map_err(|error| Error::usage(format!("cannot use the terminal: {error}")))?;
            self.keyboard.replace(Some(keyboard));
        }
        Ok(self.has_keyboard())
    }

    pub fn has_keyboard(&self) -> bool {
        self.keyboard.borrow().is_some()
    }

    #[inline]
    fn put(&self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.mid_line.set(!text.ends_with('\n'));
        let mut out = self.out.borrow_mut();
        if !self.on_terminal {
            return out.write_all(text.as_bytes());
        }
        let _quiet = self.ticker.as_ref().map(|ticker| ticker.make_way(self.mid_line.get()));
        out.write_all(text.as_bytes())?;
        out.flush()
    }

    /// Shows all output so far. Only on a terminal is an open line ended: in a file or a pipe, a program's
    /// output is exactly what it printed.
    pub fn flush(&self) -> Result<(), Error> {
        if self.on_terminal && self.mid_line.get() {
            self.put("\n").map_err(Error::output)?;
        }
        self.out.borrow_mut().flush().map_err(Error::output)
    }

    /// Does `work` that cannot look at the interrupt flag, at a time when there is nothing to lose.
    pub fn dying_on_interrupt<T>(&self, work: impl FnOnce() -> T) -> T {
        self.fatal.store(true, Ordering::SeqCst);
        let result = work();
        self.fatal.store(false, Ordering::SeqCst);
        result
    }

    /// Waits for something outside, during which nothing is running.
    fn idle<T>(mut self: &Self, wait: impl FnOnce() -> T) -> T {
        // If this fails, so will the next write or the last flush, where it is reported.
        let _ = self.out.borrow_mut().flush();
        let before = self.set_busy(false);
        let result = wait();
        self.set_busy(before);
        result
    }

    /// Waits for the user, if there is one, with all output shown first.
    pub(super) fn waiting<T>(mut self: &Self, wait: impl FnOnce(&mut Keyboard) -> T) -> Option<T> {
        let mut keyboard = self.keyboard.borrow_mut();
        let keyboard = keyboard.as_mut()?;
        let _ = self.end_line();
        Some(self.idle(|| wait(keyboard)))
    }

    /// Lets another program have the terminal. A Ctrl-C meanwhile was meant for that program.
    fn lent<T>(&self, run: impl FnOnce() -> T) -> T {
        let result = self.idle(run);
        self.interrupt.clear();
        result
    }

    fn read_stdin(&self, portion: Portion) -> io::Result<Option<String>> {
        let mut stdin = self.stdin.borrow_mut();
        if stdin.has_line() { stdin.read(portion) } else { self.idle(|| stdin.read(portion)) }
    }
}

impl Host for &Terminal {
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
            None => self.read_stdin(Portion::Tokens),
        }
    }
}

impl Frontend for &Terminal {
    fn show(&mut self, text: &str) -> io::Result<()> {
        self.put(text)
    }

    fn tell(&mut self, text: &str) {
        // The terminal has echoed `^C`.
        if self.on_terminal && self.interrupt.is_raised() {
            self.mid_line.set(true);
        }
        let _ = self.flush();
        let _quiet = self.ticker.as_ref().map(|ticker| ticker.make_way(false));
        let choice = if self.color_errors { ColorChoice::Always } else { ColorChoice::Never };
        let _ = writeln!(AutoStream::new(io::stderr(), choice), "{text}");
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.put(if self.mid_line.get() { "\n" } else { "" })
    }

    fn screen(&self) -> Screen {
        let size = terminal_size::terminal_size_of(io::stdout());
        let columns = |size: Option<(Width, Height)>| {
            let measured = size.map(|(width, _)| usize::from(width.0));
            measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok()).unwrap_or(100).clamp(20, 10_000)
        };
        Screen {
            columns: columns(size),
            rows: size.map(|(_, height)| height.0.into()),
            message_columns: io::stderr().is_terminal().then(|| columns(terminal_size::terminal_size_of(io::stderr()))),
            color: self.color,
            color_messages: self.color_errors,
            is_interactive: self.has_keyboard(),
        }
    }

    /// If something runs silently for a second, a line says that it is running and how to stop it.
    fn set_busy(&mut self, running: bool) -> bool {
        self.ticker.as_ref().is_some_and(|ticker| ticker.set_running(running))
    }

    fn has_file(&self, path: &Path) -> bool {
        path.exists() && !path.is_dir()
    }

    fn would_overwrite(&self, path: &Path) -> bool {
        path.metadata().is_ok_and(|file| file.is_file() && !file.permissions().readonly()) && !source::is_stream(path)
    }

    fn read_file(&mut self, path: &Path, most: usize) -> Result<Vec<u8>, FileError> {
        source::read_bytes(path, most)
    }

    fn write_file(&mut self, path: &Path, text: &str, replace: Replace) -> Result<(), FileError> {
        // Opened a second time, standard output would have two places to write at.
        let is_output = path
            .canonicalize()
            .is_ok_and(|file| Path::new("/dev/stdout").canonicalize().is_ok_and(|output| output == file));
        if is_output && source::is_stream(path) {
            return Ok(self.write(text)?);
        }
        self.out.borrow_mut().flush()?;
        source::write_file(path, text, replace)
    }

    fn keep_page(&mut self, html: &str) -> Result<std::path::PathBuf, Error> {
        browser::keep_page(html).map_err(|error| Error::file("write", &std::env::temp_dir(), error))
    }

    fn open_page(&mut self, path: &Path) -> bool {
        browser::open(path)
    }

    fn edit_text(&mut self, text: &str, extension: &str) -> Result<String, Error> {
        let edited = self.lent(|| editor::edit_text(text, extension))?;
        self.waiting(|keyboard| keyboard.remember(&edited));
        Ok(edited)
    }

    fn edit_file(&mut self, path: &Path) -> Result<(), Error> {
        self.lent(|| editor::edit_file(path))
    }
}

impl Lines for &Terminal {
    fn next_line(&mut self) -> Option<String> {
        self.read_stdin(Portion::Line).ok().flatten()
    }

    fn arrived_line(&mut self) -> Option<String> {
        let line = self.stdin.borrow_mut().arrived_line();
        // A line that has begun counts as arrived. Its sender has more to send before it can expect an answer.
        if line.is_none() && self.stdin.borrow().is_mid_line() { self.next_line() } else { line }
    }

    fn unread(&mut self, line: String) {
        self.stdin.borrow_mut().unread(line);
    }
}
