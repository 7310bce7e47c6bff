//! Running the real binary.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

pub const BIGSTEP: &str = env!("CARGO_BIN_EXE_bigstep");
/// Only a guard against a hang. No test measures time.
pub const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub out: String,
    pub err: String,
    pub status: i32,
}

impl Ran {
    #[track_caller]
    pub fn prints(&self, out: &str) {
        assert_eq!((&*self.out, &*self.err, self.status), (out, "", 0));
    }

    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "expected {status} and {message:?}: {self:#?}");
    }
}

/// A command that does not depend on the settings of whoever runs the tests.
pub fn isolated(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    for setting in ["CI", "CLICOLOR", "CLICOLOR_FORCE", "NO_COLOR", "VISUAL", "EDITOR", "BROWSER", "XDG_DATA_HOME"] {
        command.env_remove(setting);
    }
    command.env("COLUMNS", "100").env("TERM", "xterm");
    command
}

pub fn command(folder: &Path) -> Command {
    let mut command = isolated(BIGSTEP);
    command.current_dir(folder);
    command
}

pub fn finish(command: Command, input: impl AsRef<[u8]>) -> Ran {
    let output = assert_cmd::Command::from_std(command).timeout(PATIENCE).write_stdin(input.as_ref()).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { out, err, status: output.status.code().unwrap_or(-1) }
}

pub fn run_in(folder: &Path, args: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut command = command(folder);
    command.args(args);
    finish(command, input)
}

/// Runs in the project's folder.
pub fn run(args: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), args, input)
}

/// Both streams in the order in which they were written.
pub fn merged(mut command: Command, input: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
    drop(command);
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    child.wait().unwrap();
    text
}

/// Starts `command`, with its input and its lines of output for the test to take turns on.
pub fn converse(command: &mut Command) -> (Child, ChildStdin, Lines<BufReader<ChildStdout>>) {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    (child, input, BufReader::new(output).lines())
}

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn run(&self, args: &[&str], input: impl AsRef<[u8]>) -> Ran {
        run_in(self.path(), args, input)
    }
}
