//! A front end that is only memory, for tests.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{Frontend, Screen};
use crate::runtime::Host;
use crate::source::{FileError, Replace};

#[derive(Default)]
pub struct Memory {
    /// All that was shown, and the part of it that programs printed.
    pub text: String,
    pub printed: String,
    /// The line that answers every read.
    pub input: String,
    pub files: HashMap<PathBuf, String>,
}

impl Host for Memory {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.printed += text;
        self.show(text)
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        Ok(Some(self.input.clone()))
    }
}

impl Frontend for Memory {
    fn show(&mut self, text: &str) -> io::Result<()> {
        self.text += text;
        Ok(())
    }

    fn tell(&mut self, text: &str) {
        self.text += &format!("{text}\n");
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.show(if self.text.is_empty() || self.text.ends_with('\n') { "" } else { "\n" })
    }

    fn screen(&self) -> Screen {
        Screen {
            columns: 100,
            rows: None,
            message_columns: None,
            color: false,
            color_messages: false,
            is_interactive: false,
        }
    }

    fn has_file(&self, path: &Path) -> bool {
        self.files.contains_key(path)
    }

    fn read_file(&mut self, path: &Path, _: usize) -> Result<Vec<u8>, FileError> {
        self.files.get(path).map(|text| text.clone().into()).ok_or(FileError::Missing)
    }

    fn write_file(&mut self, path: &Path, text: &str, _: Replace) -> Result<(), FileError> {
        self.files.insert(path.into(), text.into());
        Ok(())
    }
}
