//! Runs an interpreter on one program, without trusting it to end, to be brief, or to clean up.

use std::fmt;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use super::child::Child;
use super::excerpt;
use crate::command_words;
use crate::diagnostic::{Error, ErrorKind};
use crate::options::Edition;
use crate::runtime::Interrupt;
use crate::source::decode;
use crate::text::quote;

/// Output beyond what is expected that counts as a flood.
const FLOOD: usize = 8 << 20;
/// The same when there is no expectation, because bigstep's own output is being recorded.
const OWN_FLOOD: usize = 128 << 20;

#[derive(Clone)]
pub struct Interpreter {
    words: Vec<String>,
    /// Whether it is bigstep itself.
    pub is_own: bool,
    pub timeout: Duration,
    /// That of the course whose runner is to judge it.
    pub edition: Edition,
    pub interrupt: Interrupt,
}

#[derive(Clone, Debug)]
pub struct Ran {
    pub stdout: String,
    pub stderr: String,
    /// Whether standard output began with a byte-order mark, which decoding has removed.
    pub marked: bool,
    pub end: End,
    /// If it is of homework in stages, the one that answers for it, if that is known.
    pub stage: Option<Stage>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Compile,
    Assemble,
    Run,
}

impl Stage {
    pub const ALL: [Stage; 3] = [Stage::Compile, Stage::Assemble, Stage::Run];

    pub fn name(self) -> &'static str {
        ["compile", "assemble", "run"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum End {
    Exited(i32),
    /// By a signal, as this says.
    Crashed(String),
    TimedOut(Duration),
    Flooded,
}

impl End {
    /// Whether bigstep had to stop it.
    pub fn was_stopped(&self) -> bool {
        matches!(self, End::TimedOut(_) | End::Flooded)
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            End::Exited(status) => write!(f, "exit status {status}"),
            End::Crashed(how) => write!(f, "crashed ({how})"),
            End::TimedOut(time) => write!(f, "timed out after {time:?}, and was stopped"),
            End::Flooded => write!(f, "flooded its output, and was stopped"),
        }
    }
}

impl Ran {
    /// For a `stage`, which has `said` why it failed, if it has.
    pub fn at(stage: Stage, output: &str, said: &str, end: End) -> Ran {
        Ran { stdout: output.into(), stderr: said.into(), marked: false, end, stage: Some(stage) }
    }

    /// What it printed, and how it ended.
    pub fn account(&self) -> String {
        let mut lines = Vec::new();
        if !self.stdout.trim().is_empty() || self.end == End::Exited(0) {
            lines.push(excerpt(&self.stdout));
        }
        // A stage is a function, which has no streams and no status.
        let stream = if self.stage.is_some() { "" } else { "on standard error: " };
        for line in self.stderr.lines().filter(|line| !line.trim().is_empty()).take(2) {
            lines.push(format!("{stream}{}", excerpt(line)));
        }
        if self.end != End::Exited(0) && (self.stage.is_none() || self.stderr.is_empty()) {
            lines.push(self.end.to_string());
        }
        lines.join("\n")
    }

    /// Whether either stream has `heading`.
    pub fn says(&self, heading: &str) -> bool {
        self.stdout.contains(heading) || self.stderr.contains(heading)
    }

    /// Whether the course's runner would take it as an error of this `kind`. That of 2018 does not tell a type error
    /// from a syntax error, since it is up to a student's grammar which of them `1 + 1 = 2` is.
    pub fn reports(&self, kind: ErrorKind, edition: Edition) -> bool {
        let is_either = edition == Edition::Of2018 && kind == ErrorKind::Type;
        self.says(kind.heading()) || (is_either && self.says(ErrorKind::Syntax.heading()))
    }

    /// The kind of error that it names.
    pub fn heading(&self) -> Option<ErrorKind> {
        [ErrorKind::Type, ErrorKind::Syntax, ErrorKind::Interpreter].into_iter().find(|kind| self.says(kind.heading()))
    }

    /// Whether it tells of a failure in any way: by its status, on standard error, or with a heading.
    pub fn complains(&self) -> bool {
        let remark = self.stderr.trim().to_lowercase();
        let is_warning = remark.is_empty() || remark.starts_with("warning");
        self.end != End::Exited(0) || !is_warning || self.heading().is_some()
    }
}

/// A chunk from the stream with this number; empty at its end.
type Chunk = (usize, Vec<u8>);

impl Interpreter {
    pub fn other(command: &str, timeout: Duration, interrupt: &Interrupt) -> Result<Interpreter, Error> {
        Ok(Interpreter {
            words: command_words::split(command)?,
            is_own: false,
            timeout,
            edition: Edition::default(),
            interrupt: interrupt.clone(),
        })
    }

    /// bigstep's own `command`, which is `run` or `check`.
    pub fn own(
        command: &str,
        flags: Vec<String>,
        timeout: Duration,
        interrupt: &Interrupt,
    ) -> Result<Interpreter, Error> {
        let path =
            std::env::current_exe().map_err(|error| Error::usage(format!("cannot find bigstep itself: {error}")))?;
        let words =
            [path.display().to_string(), command.into(), "--color=never".into()].into_iter().chain(flags).collect();
        Ok(Interpreter { words, is_own: true, timeout, edition: Edition::default(), interrupt: interrupt.clone() })
    }

    /// Whether its messages are bigstep's own, and not those of another interpreter or of a user's rules.
    pub fn has_own_wording(&self) -> bool {
        self.is_own && !self.words.iter().any(|word| word.starts_with("--rules="))
    }

    /// Runs it on `file`, with `input` as its standard input. `expected` is the size of the right output.
    pub fn run(&self, file: &Path, arguments: &[String], input: Vec<u8>, expected: usize) -> Result<Ran, Error> {
        let mut command = Command::new(&self.words[0]);
        // A name that starts with `-` would be taken for an option.
        let file =
            if file.as_os_str().as_encoded_bytes().starts_with(b"-") { Path::new(".").join(file) } else { file.into() };
        command
            .args(&self.words[1..])
            .arg(file)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = Child::start(command).map_err(|error| {
            let help = Path::new(&self.words[0])
                .is_file()
                .then_some("a program in this folder is written `./NAME`, and must be executable");
            Error::usage(format!("cannot start {}: {error}", quote(&self.words[0]))).help(help)
        })?;

        let mut streams = [Vec::new(), Vec::new()];
        let most = expected + if self.is_own { OWN_FLOOD } else { FLOOD };
        let end = match connect(&mut child, input) {
            Ok(chunks) => self.wait(&mut child, &chunks, &mut streams, most),
            Err(error) => Err(Error::usage(format!("cannot start a thread to run the interpreter with: {error}"))),
        };
        child.stop();
        let marked = encoding_rs::Encoding::for_bom(&streams[0]).is_some();
        let [stdout, stderr] = streams.map(|bytes| decode(&bytes));
        Ok(Ran { stdout, stderr, marked, end: end?, stage: None })
    }

    fn wait(
        &self,
        child: &mut Child,
        chunks: &Receiver<Chunk>,
        streams: &mut [Vec<u8>; 2],
        most: usize,
    ) -> Result<End, Error> {
        let (mut deadline, mut open, mut end) = (Instant::now() + self.timeout, 2, None);
        let mut pause = Duration::from_micros(50);
        loop {
            if open == 0 {
                std::thread::sleep(pause);
                pause = (pause * 2).min(Duration::from_millis(10));
            } else if let Ok((stream, bytes)) = chunks.recv_timeout(Duration::from_millis(10)) {
                open -= usize::from(bytes.is_empty());
                streams[stream].extend(bytes);
            }
            if end.is_none()
                && let Some(status) = child.ended()
            {
                // Children that it left behind may hold the pipes open.
                child.stop();
                (end, deadline) = (Some(end_of(status)), Instant::now() + Duration::from_secs(1));
            }
            match end {
                _ if self.interrupt.is_raised() => return Err(Error::interrupted()),
                _ if streams[0].len() + streams[1].len() > most => {
                    return Ok(End::Flooded);
                }
                Some(end) if open == 0 || Instant::now() > deadline => return Ok(end),
                // bigstep holds output back when it goes to a pipe, and writes it out if it is interrupted.
                None if Instant::now() > deadline && self.is_own && child.interrupt() => {
                    (end, deadline) = (Some(End::TimedOut(self.timeout)), Instant::now() + Duration::from_secs(5));
                }
                None if Instant::now() > deadline => return Ok(End::TimedOut(self.timeout)),
                _ => {}
            }
        }
    }
}

fn end_of(status: ExitStatus) -> End {
    status.code().map_or_else(|| End::Crashed(status.to_string()), End::Exited)
}

/// Feeds `input` to `child`, and gives its two streams as they come.
fn connect(child: &mut Child, input: Vec<u8>) -> io::Result<Receiver<Chunk>> {
    let (stdin, stdout, stderr) = child.streams();
    if let Some(mut stdin) = stdin.filter(|_| !input.is_empty()) {
        small_thread(move || drop(stdin.write_all(&input)))?;
    }
    let (sender, chunks) = mpsc::sync_channel(4);
    forward(0, stdout, sender.clone())?;
    forward(1, stderr, sender)?;
    Ok(chunks)
}

fn small_thread(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).map(drop)
}

fn forward(number: usize, stream: Option<impl Read + Send + 'static>, sender: SyncSender<Chunk>) -> io::Result<()> {
    let Some(mut stream) = stream else { return Ok(()) };
    small_thread(move || {
        let mut buffer = vec![0; 1 << 16];
        loop {
            let length = stream.read(&mut buffer).unwrap_or(0);
            if sender.send((number, buffer[..length].to_vec())).is_err() || length == 0 {
                return;
            }
        }
    })
}
