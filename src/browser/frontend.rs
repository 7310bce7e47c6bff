//! The trait `Frontend`, for a page: output goes out in batches, and files are those of the editor.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::Value;

use super::{number, text};
use crate::commands::{Frontend, Screen};
use crate::diagnostic::Error;
use crate::explain::Replay;
use crate::runtime::Host;
use crate::source::{FileError, Replace};
use crate::text::escape_lines;

/// An entry's first pieces of text go out at once. Later ones wait for this many milliseconds to pass.
const EAGER_PIECES: usize = 200;
const PAUSE: f64 = 100.0;
/// A look at the clock takes longer than printing a number, so a flood is given one only this often.
const LONGEST_STRIDE: usize = 256;
/// The page keeps no more of a batch than its end.
const BATCH_BYTES: usize = 400_000;

/// What only the page can do.
pub trait Page {
    /// Shows text, which may hold our own colours.
    fn show(&self, text: &str);
    /// Offers a file to be saved.
    fn download(&self, name: &str, text: &str);
    /// The time in milliseconds.
    fn now(&self) -> f64;
}

pub struct Shared {
    page: Box<dyn Page>,
    files: HashMap<PathBuf, String>,
    columns: usize,
    /// The lines that were typed for this entry's reads. `None` is the end of the input.
    answers: VecDeque<Option<String>>,
    /// The bytes of text that this request has made, and how many of them an earlier try has shown.
    made: usize,
    shown_before: usize,
    /// Set to `made` when a read finds no answer. The page asks for one and tries again, so nothing after this counts.
    pub waits_after: Option<usize>,
    pub viewed: Option<Replay>,
    /// What marking has just found.
    pub marks: Option<Value>,
    is_line_open: bool,
    batch: String,
    pieces: usize,
    stride: usize,
    looked_at: f64,
    sent_at: f64,
}

impl Shared {
    pub fn new(page: Box<dyn Page>) -> Shared {
        Shared {
            page,
            files: HashMap::new(),
            columns: 80,
            answers: VecDeque::new(),
            made: 0,
            shown_before: 0,
            waits_after: None,
            viewed: None,
            marks: None,
            is_line_open: false,
            batch: String::new(),
            pieces: 0,
            stride: 1,
            looked_at: 0.0,
            sent_at: 0.0,
        }
    }

    /// Takes what a request says of the page.
    pub fn begin(&mut self, request: &Value) {
        if let Some(files) = request["files"].as_object() {
            self.files = files.iter().map(|(name, content)| (name.into(), text(content).into())).collect();
            self.columns = number(&request["columns"]).max(30);
        }
        let answers = request["answers"].as_array().into_iter().flatten();
        self.answers = answers.map(|answer| answer.as_str().map(String::from)).collect();
        (self.made, self.shown_before, self.pieces, self.stride) = (0, number(&request["shown"]), 0, 1);
    }

    fn put(&mut self, text: &str) {
        if self.waits_after.is_some() || text.is_empty() {
            return;
        }
        self.is_line_open = !text.ends_with('\n');
        self.made = self.made.saturating_add(text.len());
        if self.made <= self.shown_before {
            return;
        }
        self.batch.push_str(text);
        self.pieces = self.pieces.wrapping_add(1);
        // The stride is a power of two.
        if self.pieces & (self.stride - 1) == 0 || self.batch.len() > 4 * BATCH_BYTES {
            if self.batch.len() > 4 * BATCH_BYTES {
                self.batch.drain(..self.batch.ceil_char_boundary(self.batch.len() - BATCH_BYTES));
            }
            let now = self.page.now();
            let is_flood = self.pieces > EAGER_PIECES && now - self.looked_at < PAUSE;
            self.stride = if is_flood { LONGEST_STRIDE.min(2 * self.stride) } else { 1 };
            self.looked_at = now;
            if self.pieces <= EAGER_PIECES || now - self.sent_at >= PAUSE {
                self.sent_at = now;
                self.flush();
            }
        }
    }

    pub fn flush(&mut self) {
        if !self.batch.is_empty() {
            self.page.show(&self.batch[self.batch.ceil_char_boundary(self.batch.len().saturating_sub(BATCH_BYTES))..]);
            self.batch.clear();
        }
    }
}

pub struct PageFrontend(pub Rc<RefCell<Shared>>);

impl Host for PageFrontend {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.show(&escape_lines(text))
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut shared = self.0.borrow_mut();
        if shared.answers.front() == Some(&None) {
            return Ok(None);
        }
        shared.answers.pop_front().ok_or_else(|| {
            shared.waits_after = shared.waits_after.or(Some(shared.made));
            io::ErrorKind::WouldBlock.into()
        })
    }
}

impl Frontend for PageFrontend {
    fn show(&mut self, text: &str) -> io::Result<()> {
        self.0.borrow_mut().put(text);
        Ok(())
    }

    fn tell(&mut self, text: &str) {
        let _ = self.end_line();
        let _ = self.show(&format!("{text}\n"));
    }

    fn end_line(&mut self) -> io::Result<()> {
        let is_line_open = self.0.borrow().is_line_open;
        self.show(if is_line_open { "\n" } else { "" })
    }

    fn screen(&self) -> Screen {
        let columns = self.0.borrow().columns;
        Screen {
            columns,
            rows: None,
            message_columns: Some(columns),
            color: true,
            color_messages: true,
            is_interactive: true,
        }
    }

    fn has_file(&self, path: &Path) -> bool {
        self.0.borrow().files.contains_key(path)
    }

    fn read_file(&mut self, path: &Path, most: usize) -> Result<Vec<u8>, FileError> {
        let shared = self.0.borrow();
        Ok(shared.files.get(path).ok_or(FileError::Missing)?.bytes().take(most).collect())
    }

    fn write_file(&mut self, path: &Path, text: &str, _: Replace) -> Result<(), FileError> {
        let shared = self.0.borrow();
        if shared.waits_after.is_none() {
            shared.page.download(&path.file_name().ok_or(FileError::Folder)?.to_string_lossy(), text);
        }
        Ok(())
    }

    fn has_viewer(&self) -> bool {
        true
    }

    fn view_run(&mut self, replay: Replay) {
        self.0.borrow_mut().viewed = Some(replay);
    }

    fn offer_counterexamples(&mut self, marks: Value) {
        self.0.borrow_mut().marks = Some(marks);
    }

    fn edit_text(&mut self, _: &str, _: &str) -> Result<String, Error> {
        Err(Error::usage("`:edit` has no meaning here").help(Some("use the editor, or ↑ to bring an entry back")))
    }

    fn edit_file(&mut self, _: &Path) -> Result<(), Error> {
        self.edit_text("", "").map(drop)
    }
}
