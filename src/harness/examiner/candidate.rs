//! The interpreter that is being examined, and how long it is given.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::question::Question;
use crate::diagnostic::Error;
use crate::harness::process::{Interpreter, Ran};
use crate::harness::topics::Topic;
use crate::runtime::Interrupt;

/// How long to wait for an answer. A hang costs all of that, so it is scaled from the interpreter's usual time.
#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    /// For the many tries of shrinking, whose result is confirmed afterwards.
    Brief,
    Usual,
    /// The whole `--timeout`, without which nothing is called a hang.
    Full,
}

/// A way to run a student's work.
pub trait Runner: Sync {
    /// What it makes of the program in `file` within `timeout`, and how long that took.
    fn run(&self, file: &Path, x: Option<&str>, input: &str, timeout: Duration) -> Result<(Ran, Duration), Error>;
}

impl Runner for Interpreter {
    fn run(&self, file: &Path, x: Option<&str>, input: &str, timeout: Duration) -> Result<(Ran, Duration), Error> {
        let (mut interpreter, start) = (self.clone(), Instant::now());
        interpreter.timeout = timeout;
        let arguments: Vec<String> = x.into_iter().map(String::from).collect();
        Ok((Interpreter::run(&interpreter, file, &arguments, input.into(), 0)?, start.elapsed()))
    }
}

pub struct Candidate {
    runner: Box<dyn Runner>,
    timeout: Duration,
    interrupt: Interrupt,
    folder: TempDir,
    files: AtomicU64,
    /// The longest that an ordinary run has taken, in milliseconds.
    slowest: AtomicU64,
}

impl Candidate {
    pub fn new(runner: Box<dyn Runner>, timeout: Duration, interrupt: &Interrupt) -> Result<Candidate, Error> {
        let folder = tempfile::Builder::new().prefix("bigstep-").tempdir();
        let folder = folder.map_err(|error| Error::file("write in", &std::env::temp_dir(), error))?;
        Ok(Candidate {
            runner,
            timeout,
            interrupt: interrupt.clone(),
            folder,
            files: AtomicU64::new(0),
            slowest: AtomicU64::new(0),
        })
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.is_raised()
    }

    pub fn run(&self, question: &Question, patience: Patience) -> Result<Ran, Error> {
        let (program, is_long) = (&question.program, question.topics.has(Topic::LongLoop));
        let (slowest, full) = (Duration::from_millis(self.slowest.load(Ordering::Relaxed)), self.timeout);
        let timeout = match patience {
            _ if is_long => 2 * full,
            Patience::Brief => full.min(2 * slowest + Duration::from_millis(150)),
            Patience::Usual => full.min(5 * slowest + Duration::from_millis(500)),
            Patience::Full => full,
        };

        // A compiler makes a class of this name, perhaps in the current folder. So it is a legal one, and is used once.
        let name = format!("program{}", self.files.fetch_add(1, Ordering::Relaxed));
        let path = self.folder.path().join(&name).with_extension(program.lang().about().extensions[0]);
        std::fs::write(&path, program.written()).map_err(|error| Error::file("write", &path, error))?;
        let ran = self.runner.run(&path, program.x(), program.stdin(), timeout);
        let _ = std::fs::remove_file(&path);

        let (mut ran, time) = ran?;
        if !ran.end.was_stopped() && !is_long {
            self.slowest.fetch_max(time.as_millis() as u64, Ordering::Relaxed);
        }
        // The temporary name would make every report different.
        for stream in [&mut ran.stdout, &mut ran.stderr] {
            *stream =
                stream.replace(&*self.folder.path().join(&name).to_string_lossy(), &name).replace(&name, "program");
        }
        Ok(ran)
    }
}
