//! One Racket process, which runs `driver.rkt`. It and bigstep send each other one JSON object a line.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::diagnostic::Error;
use crate::harness::child::Child;
use crate::harness::process::End;
use crate::runtime::Interrupt;

const FILES: [(&str, &str); 3] = [
    ("driver.rkt", include_str!("driver.rkt")),
    ("loading.rkt", include_str!("loading.rkt")),
    ("containing.rkt", include_str!("containing.rkt")),
];

/// A folder to start drivers in.
pub fn unpack() -> io::Result<TempDir> {
    let folder = tempfile::Builder::new().prefix("bigstep-").tempdir()?;
    FILES.iter().try_for_each(|(name, text)| std::fs::write(folder.path().join(name), text)).map(|()| folder)
}

pub struct Driver {
    child: Child,
    requests: Option<ChildStdin>,
    replies: Receiver<Value>,
}

impl Driver {
    pub fn start(folder: &Path) -> Result<Driver, Error> {
        let mut command = Command::new("racket");
        command
            .arg("driver.rkt")
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let cannot = |error| {
            Error::usage(format!("cannot start `racket`: {error}")).help(Some("install Racket, and put it on the PATH"))
        };
        let mut child = Child::start(command).map_err(cannot)?;
        let ((requests, stdout, _), (sender, replies)) = (child.streams(), mpsc::channel());
        let forward = move || {
            let lines = stdout.into_iter().flat_map(|stdout| BufReader::new(stdout).lines().map_while(Result::ok));
            lines.filter_map(|line| serde_json::from_str(&line).ok()).try_for_each(|reply| sender.send(reply)).ok()
        };
        let driver = Driver { child, requests, replies };
        std::thread::Builder::new().spawn(forward).map_err(cannot)?;
        Ok(driver)
    }

    /// If it has died, the reply that does not come tells of that.
    pub fn send(&mut self, request: &Value) {
        let _ = self.requests.as_mut().map(|requests| writeln!(requests, "{request}"));
    }

    /// The next reply, or how the process ended without one.
    pub fn receive(&mut self, patience: Duration, interrupt: &Interrupt) -> Result<Result<Value, End>, Error> {
        let deadline = Instant::now() + patience;
        while !interrupt.is_raised() {
            match self.replies.recv_timeout(Duration::from_millis(10)) {
                Ok(reply) => return Ok(Ok(reply)),
                Err(RecvTimeoutError::Disconnected) => return Ok(Err(End::Crashed("it ended with no answer".into()))),
                Err(_) if Instant::now() > deadline => return Ok(Err(End::TimedOut(patience))),
                Err(_) => {}
            }
        }
        Err(Error::interrupted())
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        self.child.stop();
    }
}
