//! What the prompt needs of the world. A terminal is one such front end, and a browser another.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::Error;
use crate::explain::Replay;
use crate::runtime::Host;
use crate::source::{FileError, Replace};

/// As a [`Host`], it takes programs' output and gives their input.
pub trait Frontend: Host {
    /// Shows results, which may hold our own colours but no raw text of the user's.
    fn show(&mut self, text: &str) -> io::Result<()>;

    /// Shows an error, a warning or a note, on lines of its own. If that fails there is nobody left to tell.
    fn tell(&mut self, text: &str);

    /// Ends a line that a program left open, so that nothing is drawn over it or joined to it.
    fn end_line(&mut self) -> io::Result<()>;

    fn screen(&self) -> Screen;

    /// Says whether something is running that may take a while. Returns what was said before.
    fn set_busy(&mut self, _: bool) -> bool {
        false
    }

    /// Whether there is a file, and not a folder or nothing, at this path.
    fn has_file(&self, path: &Path) -> bool;

    /// Whether a write to this path would take the place of a file.
    fn would_overwrite(&self, _: &Path) -> bool {
        false
    }

    /// The first `most` bytes of a file.
    fn read_file(&mut self, path: &Path, most: usize) -> Result<Vec<u8>, FileError>;

    fn write_file(&mut self, path: &Path, text: &str, replace: Replace) -> Result<(), FileError>;

    /// Shows a page in a browser. False if none started.
    fn open_page(&mut self, _: &Path) -> bool {
        false
    }

    /// Puts an HTML page where a browser could read it.
    fn keep_page(&mut self, _html: &str) -> Result<PathBuf, Error> {
        Err(Error::usage("there is no browser here; `:view --out PAGE` writes the page"))
    }

    /// Whether it has a viewer of its own, to which `:view` hands the run instead of making a page.
    fn has_viewer(&self) -> bool {
        false
    }

    fn view_run(&mut self, _: Replay) {}

    /// Takes what marking has just found in a file of rules, so that its viewer can open each counterexample.
    fn offer_counterexamples(&mut self, _: serde_json::Value) {}

    /// Lets the user change `text`, which a file with this `extension` could hold.
    fn edit_text(&mut self, _text: &str, _extension: &str) -> Result<String, Error> {
        Err(Error::usage("`:edit` has no meaning here"))
    }

    fn edit_file(&mut self, _: &Path) -> Result<(), Error> {
        Err(Error::usage("`:edit` has no meaning here"))
    }
}

/// What is known of where the text goes.
#[derive(Clone, Copy)]
pub struct Screen {
    /// The width that tables and trees should fit.
    pub columns: usize,
    /// The height, if it is a terminal's.
    pub rows: Option<usize>,
    /// The width at which messages are wrapped, if they go to a terminal.
    pub message_columns: Option<usize>,
    /// Whether results may have colours, and whether messages may.
    pub color: bool,
    pub color_messages: bool,
    /// Whether a person is typing the entries.
    pub is_interactive: bool,
}
