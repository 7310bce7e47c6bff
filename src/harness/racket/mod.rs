//! Homework that is Racket functions and not a command: a compiler, an assembler and a machine, or any of them.
//!
//! A [`driver`] loads the files once and then takes one request after another, since starting Racket takes a hundred
//! times as long as a program does. [`primp`] stands in for the stages that are not there, and [`stages`] judges those
//! that are.

mod driver;
pub mod primp;
pub mod stages;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::course_of;
use super::process::{End, Ran, Stage};
use crate::diagnostic::Error;
use crate::runtime::Interrupt;
use crate::syntax::Lang;
use crate::text::{clip, join, quote};
use driver::Driver;

const LOADING: Duration = Duration::from_secs(60);
/// The driver stops a program itself. This is how much longer it gets before it is taken to hang too.
const GRACE: Duration = Duration::from_secs(10);
pub const OTHER_WAY: &str =
    "`--names STAGE=NAME` picks other functions, and `--with CMD` examines any command that runs a file";

pub struct Racket {
    /// The driver is here, and runs here, so that nothing is written beside the student's files.
    folder: TempDir,
    files: Vec<PathBuf>,
    /// What the driver is told first: the files, and the names to look for.
    setup: Value,
    idle: Mutex<Vec<Driver>>,
    pub interrupt: Interrupt,
    /// One for each function that the course's homework has.
    pub steps: Vec<Step>,
    /// The forms at the files' top level that are not run, each with why.
    pub passed_over: Vec<String>,
}

pub struct Step {
    pub word: &'static str,
    pub stage: Stage,
    /// Those that its function may have.
    names: Vec<String>,
    /// The function's name and its file.
    pub found: Option<(String, String)>,
}

/// What came of some stages.
pub struct Reply {
    pub ran: Ran,
    /// What the last of them returned, unless that is the machine.
    pub result: String,
    pub time: Duration,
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
        let steps = steps_named(choices, lang)?;
        let mut racket = Racket {
            folder: driver::unpack().map_err(|error| Error::file("write in", &std::env::temp_dir(), error))?,
            files: files.into(),
            setup: json!({ "files": paths, "names": steps.iter().map(|step| &step.names).collect::<Vec<_>>() }),
            idle: Mutex::default(),
            interrupt: interrupt.clone(),
            steps,
            passed_over: Vec::new(),
        };
        let (driver, greeting) = racket.new_driver()?;
        for (index, found) in greeting["found"].as_array().into_iter().flatten().enumerate() {
            racket.steps[index].found = found["name"].as_str().map(|name| (name.into(), racket.file(found)));
        }
        racket.passed_over = greeting["passed_over"].as_array().into_iter().flatten().map(describe_form).collect();
        racket.idle = Mutex::new(vec![driver]);
        racket.check_found(choices).map(|()| racket)
    }

    /// A function that was named has to be there, and so has one whole stage.
    fn check_found(&self, choices: &[String]) -> Result<(), Error> {
        let is_named = |step: &Step| choices.iter().any(|choice| choice.split('=').next() == Some(step.word));
        let has_none = !Stage::ALL.into_iter().any(|stage| self.has(stage));
        let needed: Vec<&Step> =
            self.steps.iter().filter(|step| step.found.is_none() && (has_none || is_named(step))).collect();
        if needed.is_empty() { Ok(()) } else { Err(lack_of(&needed)) }
    }

    /// For a file that has no stage, the error of those that it may have been meant for.
    pub fn unused_file(&self) -> Option<(String, Error)> {
        let is_used =
            |file: &String| self.steps.iter().any(|step| step.found.as_ref().is_some_and(|(_, own)| own == file));
        let missing: Vec<&Step> = self.steps.iter().filter(|step| step.found.is_none()).collect();
        let file = self.files.iter().map(|file| file.display().to_string()).find(|file| !is_used(file))?;
        (!missing.is_empty()).then(|| (file, lack_of(&missing)))
    }

    pub fn has(&self, stage: Stage) -> bool {
        self.steps.iter().all(|step| step.stage != stage || step.found.is_some())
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
            let help = "a file has to be a module that `racket FILE` can load; `--with CMD` examines any command that runs a file";
            return Err(Error::usage(format!("`{}` does not load: {why}", self.file(&last))).help(Some(help)));
        }
    }

    /// Gives the data in `text` to the first of these `stages`, which are the student's, and each result to the next.
    pub fn put_through(&self, stages: &[Stage], text: &str, timeout: Duration) -> Result<Reply, Error> {
        let idle = || self.idle.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let waiting = idle().pop();
        let mut driver = if let Some(driver) = waiting { driver } else { self.new_driver()?.0 };
        let steps: Vec<usize> =
            (0..self.steps.len()).filter(|&index| stages.contains(&self.steps[index].stage)).collect();
        driver.send(&json!({ "steps": steps, "text": text, "seconds": timeout.as_secs_f64() }));
        let reply = match driver.receive(timeout + GRACE, &self.interrupt)? {
            Ok(reply) => reply,
            // This driver is dropped, and the next program gets a new one.
            Err(end) => {
                return Ok(Reply { ran: Ran::at(stages[0], "", "", end), result: String::new(), time: timeout });
            }
        };
        idle().push(driver);
        let text = |key: &str| reply[key].as_str().unwrap_or("");
        let step = &self.steps[reply["step"].as_u64().unwrap_or(0) as usize];
        let name = step.found.as_ref().map_or("", |(name, _)| name);
        let (said, end) = match text("end") {
            "done" => (String::new(), End::Exited(0)),
            "late" => (format!("`{name}` did not finish"), End::TimedOut(timeout)),
            _ => (format!("`{name}` failed: {}", text("error")), End::Exited(1)),
        };
        let time = Duration::from_millis(reply["milliseconds"].as_u64().unwrap_or(0));
        Ok(Reply { ran: Ran::at(step.stage, text("output"), &said, end), result: text("result").into(), time })
    }
}

fn lack_of(steps: &[&Step]) -> Error {
    let names = join(steps.iter().flat_map(|step| &step.names).map(|name| quote(name)), " or ");
    Error::usage(format!("none of the files defines {names}")).help(Some(OTHER_WAY))
}

/// `form` is a file, a line and a reason.
fn describe_form(form: &Value) -> String {
    let file = Path::new(form[0].as_str().unwrap_or("")).file_name().unwrap_or_default().to_string_lossy();
    format!("{file}:{} ({})", form[1], clip(form[2].as_str().and_then(|why| why.lines().next()).unwrap_or(""), 80))
}

fn steps_named(choices: &[String], lang: Lang) -> Result<Vec<Step>, Error> {
    let step = |(&(word, names), stage): (&(&'static str, &[&str]), Stage)| Step {
        word,
        stage,
        names: names.iter().map(|name| name.to_string()).collect(),
        found: None,
    };
    let stages = [Stage::Compile, Stage::Assemble, Stage::Run, Stage::Run];
    let mut steps: Vec<Step> = course_of(lang).racket.iter().flatten().zip(stages).map(step).collect();
    let help =
        format!("write STAGE=NAME, where the stage is one of {}", join(steps.iter().map(|step| step.word), ", "));
    for choice in choices {
        let (word, name) = choice.split_once('=').unwrap_or_default();
        let Some(step) = steps.iter_mut().find(|step| step.word == word && !name.is_empty()) else {
            return Err(Error::usage(format!("{} names no function for a stage", quote(choice))).help(Some(help)));
        };
        step.names = vec![name.into()];
    }
    Ok(steps)
}
