//! Whole transcripts, driven through a front end that is only memory.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{Frontend, Repl, Screen};
use crate::memory::with_room;
use crate::runtime::Host;
use crate::source::{FileError, Replace};
use crate::{Options, Session};

#[derive(Default)]
struct Memory {
    text: String,
    files: HashMap<PathBuf, String>,
}

impl Host for Memory {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.show(text)
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        Ok(Some("21".into()))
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

fn shown(typed: &str) -> String {
    let mut memory = Memory::default();
    memory.files.insert("examples/factorial.xy".into(), include_str!("../../examples/factorial.xy").into());
    with_room(|| Repl::new(Session::new(Options::default()), &mut memory).run_text(typed)).unwrap();
    memory.text
}

#[test]
fn the_first_minute_of_the_readme_needs_no_terminal() {
    let transcript = include_str!("../../README.md").split("```console\n").nth(1).unwrap().split("```").next().unwrap();
    let (mut typed, mut expected) = (String::new(), String::new());
    for line in transcript.lines() {
        match line.split_once("> ") {
            Some((_, entry)) => typed += &format!("{entry}\n"),
            None if line.starts_with(' ') => typed += &format!("{line}\n"),
            None => expected += &format!("{line}\n"),
        }
    }
    assert_eq!(shown(&typed), expected);
}

#[test]
fn so_do_reads_files_and_the_stepper() {
    let text = shown("int n = readInt()\n:save s\n:reset\n:load s\n:debug n = 2 * n;\nstep\nprint n + 100\nquit\nn");
    assert!(text.starts_with("n = 21\nnote: saved 1 variable and 0 functions to s\nn = 21\nstep 0"), "{text}");
    assert!(text.ends_with("\n142\n21\n"), "{text}");
}
