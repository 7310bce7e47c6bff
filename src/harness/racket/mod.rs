//! Homework that is Racket functions and not a command. `driver.rkt` loads the files once and then runs one program
//! after another, since starting Racket takes a hundred times as long as a program does.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::child::Child;
use super::course_of;
use super::examiner::Runner;
use super::process::{End, Ran};
use crate::diagnostic::Error;
use crate::runtime::Interrupt;
use crate::syntax::Lang;
use crate::text::{join, quote};

const DRIVER: &str = include_str!("driver.rkt");
const LOADING: Duration = Duration::from_secs(60);
/// The driver stops a program itself. This is how much longer it gets before it is taken to hang too.
const GRACE: Duration = Duration::from_secs(10);

pub struct Racket {
    /// The driver is here, and runs here, so that nothing is written beside the student's files.
    folder: TempDir,
    files: Vec<PathBuf>,
    /// What the driver is told first: the files, and the names to look for.
    setup: Value,
    idle: Mutex<Vec<Driver>>,
    interrupt: Interrupt,
    /// The function for each stage, and its file.
    pub found: Vec<(String, String)>,
}

/// The language whose homework is in Racket. It is an error to have `chosen` another.
pub fn language(chosen: Option<Lang>) -> Result<Lang, Error> {
    let is_meant = |lang: &Lang| course_of(*lang).racket.is_some() && chosen.is_none_or(|chosen| chosen == *lang);
    Lang::ALL.into_iter().find(is_meant).ok_or_else(|| Error::usage("`--racket` does not go with this `--lang`"))
}

impl Racket {
    /// `choices` are words such as `compile=my-compile`.
    pub fn start(files: &[PathBuf], choices: &[String], lang: Lang, interrupt: &Interrupt) -> Result<Racket, Error> {
        let mut paths = Vec::new();
        for file in files {
            std::fs::read(file).map_err(|error| Error::file("read", file, error))?;
            let path = std::path::absolute(file).map_err(|error| Error::file("read", file, error))?;
            paths.push(path.to_string_lossy().into_owned());
        }
        let stages = names_by_stage(choices, lang)?;
        let folder = tempfile::Builder::new().prefix("bigstep-").tempdir();
        let folder =
            folder.and_then(|folder| std::fs::write(folder.path().join("driver.rkt"), DRIVER).map(|()| folder));
        let mut racket = Racket {
            folder: folder.map_err(|error| Error::file("write in", &std::env::temp_dir(), error))?,
            files: files.into(),
            setup: json!({ "files": paths, "names": stages.iter().map(|(_, names)| names).collect::<Vec<_>>() }),
            idle: Mutex::default(),
            interrupt: interrupt.clone(),
            found: Vec::new(),
        };
        let (driver, greeting) = racket.new_driver()?;
        for ((stage, names), found) in stages.iter().zip(greeting["found"].as_array().into_iter().flatten()) {
            let Some(name) = found["name"].as_str() else {
                let names = join(names.iter().map(|name| quote(name)), " or ");
                let help = format!("give the file that has it too, or its name with `--names {stage}=NAME`");
                return Err(Error::usage(format!("none of the files defines {names}")).help(Some(help)));
            };
            racket.found.push((name.into(), racket.file(found)));
        }
        racket.idle = Mutex::new(vec![driver]);
        Ok(racket)
    }

    /// The file that a `message` is about, as the user named it.
    fn file(&self, message: &Value) -> String {
        let index = message["file"].as_u64().unwrap_or(0) as usize;
        self.files.get(index).map_or(String::new(), |file| file.display().to_string())
    }

    /// A driver that has loaded the files, and what it has found in them.
    fn new_driver(&self) -> Result<(Driver, Value), Error> {
        let mut driver = Driver::start(self.folder.path())?;
        driver.send(&self.setup);
        // It names each file before it loads it.
        let mut last = Value::Null;
        loop {
            let why = match driver.receive(LOADING, &self.interrupt)? {
                Ok(message) if message["found"].is_array() => return Ok((driver, message)),
                Ok(message) if message["error"].is_string() => message["error"].as_str().unwrap_or("").to_owned(),
                Ok(message) => {
                    last = message;
                    continue;
                }
                Err(end) => format!("Racket {end}"),
            };
            let why = join(why.lines().take(4).map(str::trim), "; ");
            return Err(Error::usage(format!("`{}` does not load: {why}", self.file(&last))));
        }
    }
}

fn names_by_stage(choices: &[String], lang: Lang) -> Result<Vec<(&'static str, Vec<&str>)>, Error> {
    let mut stages: Vec<_> =
        course_of(lang).racket.iter().flatten().map(|(stage, names)| (*stage, names.to_vec())).collect();
    let help =
        format!("write STAGE=NAME, where the stage is one of {}", join(stages.iter().map(|(stage, _)| stage), ", "));
    for choice in choices {
        let (word, name) = choice.split_once('=').unwrap_or_default();
        let Some((_, names)) = stages.iter_mut().find(|(stage, _)| *stage == word && !name.is_empty()) else {
            return Err(Error::usage(format!("{} names no function for a stage", quote(choice))).help(Some(help)));
        };
        *names = vec![name];
    }
    Ok(stages)
}

impl Runner for Racket {
    fn run(&self, file: &Path, _: Option<&str>, _: &str, timeout: Duration) -> Result<(Ran, Duration), Error> {
        let idle = || self.idle.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let waiting = idle().pop();
        let mut driver = if let Some(driver) = waiting { driver } else { self.new_driver()?.0 };
        driver.send(&json!({ "program": file.to_string_lossy(), "seconds": timeout.as_secs_f64() }));
        let reply = match driver.receive(timeout + GRACE, &self.interrupt)? {
            Ok(reply) => reply,
            // This driver is dropped, and the next program gets a new one.
            Err(end) => return Ok((Ran { stdout: String::new(), stderr: String::new(), marked: false, end }, timeout)),
        };
        idle().push(driver);
        let text = |key: &str| reply[key].as_str().unwrap_or("").to_owned();
        let (stage, end) = (text("stage"), text("end"));
        let (stderr, end) = match end.as_str() {
            "done" => (String::new(), End::Exited(0)),
            "late" => (format!("`{stage}` did not finish"), End::TimedOut(timeout)),
            _ => (format!("`{stage}` failed: {}", text("error")), End::Exited(1)),
        };
        let time = Duration::from_millis(reply["milliseconds"].as_u64().unwrap_or(0));
        Ok((Ran { stdout: text("output"), stderr, marked: false, end }, time))
    }
}

/// One Racket process. It and bigstep send each other one JSON object a line.
struct Driver {
    child: Child,
    requests: Option<ChildStdin>,
    replies: Receiver<Value>,
}

impl Driver {
    fn start(folder: &Path) -> Result<Driver, Error> {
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
    fn send(&mut self, request: &Value) {
        let _ = self.requests.as_mut().map(|requests| writeln!(requests, "{request}"));
    }

    /// The next reply, or how the process ended without one.
    fn receive(&mut self, patience: Duration, interrupt: &Interrupt) -> Result<Result<Value, End>, Error> {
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
