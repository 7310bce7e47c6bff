//! The interpreter that is being examined, and how long it is given.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::question::Question;
use crate::diagnostic::Error;
use crate::harness::Interpreter;
use crate::harness::process::Ran;
use crate::harness::topics::Topic;

/// How long to wait for an answer. A hang costs all of that, so it is scaled from the interpreter's usual time.
#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    /// For the many tries of shrinking, whose result is confirmed afterwards.
    Brief,
    Usual,
    /// The whole `--timeout`, without which nothing is called a hang.
    Full,
}

pub struct Candidate {
    interpreter: Interpreter,
    folder: TempDir,
    files: AtomicU64,
    /// The longest that an ordinary run has taken, in milliseconds.
    slowest: AtomicU64,
}

impl Candidate {
    pub fn new(interpreter: Interpreter) -> Result<Candidate, Error> {
        let folder = tempfile::Builder::new().prefix("bigstep-").tempdir();
        let folder = folder.map_err(|error| Error::file("write in", &std::env::temp_dir(), error))?;
        Ok(Candidate { interpreter, folder, files: AtomicU64::new(0), slowest: AtomicU64::new(0) })
    }

    pub fn is_interrupted(&self) -> bool {
        self.interpreter.interrupt.is_raised()
    }

    pub fn run(&self, question: &Question, patience: Patience) -> Result<Ran, Error> {
        let (program, is_long) = (&question.program, question.topics.has(Topic::LongLoop));
        let (slowest, full) = (Duration::from_millis(self.slowest.load(Ordering::Relaxed)), self.interpreter.timeout);
        let mut interpreter = self.interpreter.clone();
        interpreter.timeout = match patience {
            _ if is_long => 2 * full,
            Patience::Brief => full.min(2 * slowest + Duration::from_millis(150)),
            Patience::Usual => full.min(5 * slowest + Duration::from_millis(500)),
            Patience::Full => full,
        };

        let name = format!("program.{}", program.lang().about().extensions[0]);
        let path = self.folder.path().join(format!("{}-{name}", self.files.fetch_add(1, Ordering::Relaxed)));
        std::fs::write(&path, &program.text).map_err(|error| Error::file("write", &path, error))?;
        let (arguments, start): (Vec<String>, _) =
            (program.x().into_iter().map(String::from).collect(), Instant::now());
        let ran = interpreter.run(&path, &arguments, program.stdin().into(), 0);
        let _ = std::fs::remove_file(&path);

        let mut ran = ran?;
        if !ran.end.was_stopped() && !is_long {
            self.slowest.fetch_max(start.elapsed().as_millis() as u64, Ordering::Relaxed);
        }
        // The temporary name would make every report different.
        for stream in [&mut ran.stdout, &mut ran.stderr] {
            *stream = stream.replace(&*path.to_string_lossy(), &name);
        }
        Ok(ran)
    }
}
