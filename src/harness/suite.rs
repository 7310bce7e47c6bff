//! A folder of test programs, laid out as the Chalmers course lays out its own.

use std::io;
use std::path::{Path, PathBuf};

use similar::TextDiff;

use super::process::{End, Ran};
use super::{Interpreter, in_parallel};
use crate::diagnostic::{Error, ErrorKind};
use crate::source::{self, FileError};
use crate::syntax::Lang;
use crate::text::{clip, join};

/// The folders that say what their programs must do.
const FOLDERS: [(&str, Option<ErrorKind>); 4] = [
    ("good", None),
    ("bad", Some(ErrorKind::Type)),
    ("bad-runtime", Some(ErrorKind::Interpreter)),
    ("bad-syntax", Some(ErrorKind::Syntax)),
];

const LINES_SHOWN: usize = 10;
const LARGEST_FILE: usize = 256 << 20;

pub struct Case {
    pub path: PathBuf,
    lang: Lang,
    /// The error that it must report.
    error: Option<ErrorKind>,
}

pub struct Failure {
    pub summary: String,
    pub details: String,
}

/// The programs under `folder`, in order; with `only`, those in that language.
pub fn find(folder: &Path, only: Option<Lang>) -> Result<Vec<Case>, Error> {
    let mut cases = Vec::new();
    let full_path = folder.canonicalize().map_err(|error| Error::file("read", folder, error))?;
    search(folder, meaning(&full_path).flatten(), &mut vec![full_path], &mut cases)?;
    cases.retain(|case| only.is_none_or(|lang| lang == case.lang));
    if cases.is_empty() {
        let extensions =
            join(Lang::ALL.iter().flat_map(|lang| lang.extensions()).map(|extension| format!(".{extension}")), " ");
        return Err(Error::usage(format!("there are no tests in `{}`", folder.display()))
            .help(Some(format!("a test is a program named {extensions}"))));
    }
    Ok(cases)
}

fn meaning(folder: &Path) -> Option<Option<ErrorKind>> {
    FOLDERS.iter().find(|(name, _)| folder.ends_with(name)).map(|(_, error)| *error)
}

/// `above` holds the folders being searched, so that a link back to one is not followed round and round.
fn search(
    folder: &Path,
    error: Option<ErrorKind>,
    above: &mut Vec<PathBuf>,
    cases: &mut Vec<Case>,
) -> Result<(), Error> {
    let list = || folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<PathBuf>>>();
    let mut paths = list().map_err(|error| Error::file("read", folder, error))?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    let is_sorted_into_folders = paths.iter().any(|path| path.is_dir() && meaning(path).is_some());
    for path in paths {
        if let Some(full_path) = path.canonicalize().ok().filter(|full| full.is_dir() && !above.contains(full)) {
            above.push(full_path);
            search(&path, meaning(&path).unwrap_or(error), above, cases)?;
            above.pop();
        } else if let Some(lang) =
            Lang::of_name(&path.to_string_lossy()).filter(|_| path.is_file() && !is_sorted_into_folders)
        {
            cases.push(Case { path, lang, error });
        }
    }
    Ok(())
}

/// The cases that fail. With `bless`, the output of a good program that runs is written down as the right one.
pub fn run<'c>(
    cases: &'c [Case],
    interpreter: &Interpreter,
    bless: bool,
    progress: &(dyn Fn() + Sync),
) -> Result<Vec<(&'c Case, Failure)>, Error> {
    let failures =
        in_parallel(cases.len(), false, |index| cases[index].judge(interpreter, bless).inspect(|_| progress()))?;
    Ok(failures.into_iter().map(|(index, failure)| (&cases[index], failure)).collect())
}

/// How many of the `failed` cases are of the other edition of C--: bigstep fails them as `this` one, and passes
/// them as the `other`.
pub fn of_other_edition(failed: &[&Case], this: &Interpreter, other: &Interpreter) -> Result<usize, Error> {
    let found = in_parallel(failed.len(), false, |index| {
        let case = failed[index];
        let differs =
            case.lang == Lang::Cmm && case.judge(this, false)?.is_some() && case.judge(other, false)?.is_none();
        Ok(differs.then_some(()))
    })?;
    Ok(found.len())
}

impl Case {
    fn beside(&self, ending: &str) -> PathBuf {
        self.path.with_added_extension(ending)
    }

    /// The text of `NAME.ending`; a missing file is empty.
    fn read(&self, ending: &str) -> Result<String, Error> {
        match source::read_bytes(&self.beside(ending), LARGEST_FILE) {
            Ok(bytes) => Ok(source::decode(&bytes)),
            Err(FileError::Missing) => Ok(String::new()),
            Err(error) => Err(Error::file("read", &self.beside(ending), error)),
        }
    }

    fn judge(&self, interpreter: &Interpreter, bless: bool) -> Result<Option<Failure>, Error> {
        let arguments: Vec<String> = self.read("args")?.split_whitespace().map(String::from).collect();
        let expected = self.read("output")?;
        let ran = interpreter.run(&self.path, &arguments, self.read("input")?.into_bytes(), expected.len())?;
        let fail = |summary: String, details: String| Ok(Some(Failure { summary, details }));
        let said = || excerpt(if ran.stderr.trim().is_empty() { &ran.stdout } else { &ran.stderr });
        match (&ran.end, self.error) {
            (End::Broke(how), _) => return fail(how.clone(), said()),
            (_, Some(kind)) if !ran.says(kind.heading()) => {
                return fail(format!("expected {}", kind.heading()), said());
            }
            (_, Some(_)) => {}
            (End::Exited(0), None) if bless => return self.bless(&ran, &expected).map(|()| None),
            (End::Exited(0), None) if ran.stdout.trim() != expected.trim() => {
                return fail("wrong output".into(), diff(&expected, &ran.stdout));
            }
            (End::Exited(0), None) if self.lang == Lang::Cmm && !ran.stderr.trim().is_empty() => {
                return fail("wrote to standard error, which the course's runner counts as failing".into(), said());
            }
            (End::Exited(0), None) => {}
            (End::Exited(status), None) => return fail(format!("exit status {status}"), said()),
        }
        // Wording is bigstep's own business, so only bigstep is held to it.
        let wording = if interpreter.is_own { self.read("error")? } else { String::new() };
        match wording.lines().find(|line| !ran.stderr.contains(line.trim())) {
            Some(line) => fail(format!("expected the message to have `{}`", line.trim()), excerpt(&ran.stderr)),
            None => Ok(None),
        }
    }

    fn bless(&self, ran: &Ran, old: &str) -> Result<(), Error> {
        let path = self.beside("output");
        if ran.stdout == old && path.exists() {
            return Ok(());
        }
        source::write_file(&path, &ran.stdout, |_| Ok(())).map_err(|error| Error::file("write", &path, error))
    }
}

/// The start of `text`.
pub(super) fn excerpt(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(LINES_SHOWN + 1).map(|line| clip(line, 200)).collect();
    if lines.len() > LINES_SHOWN {
        lines[LINES_SHOWN] = "…".into();
    }
    if text.trim().is_empty() { "(nothing)".into() } else { lines.join("\n") }
}

/// The first difference, with `-` for what was expected and `+` for what came.
fn diff(expected: &str, actual: &str) -> String {
    let (expected, actual) = (expected.trim().lines(), actual.trim().lines());
    let alike = expected.clone().zip(actual.clone()).take_while(|(a, b)| a == b).count();
    let from = alike.saturating_sub(2);
    let [expected, actual] =
        [expected, actual].map(|lines| lines.skip(from).take(LINES_SHOWN / 2 + 2).collect::<Vec<_>>());
    let diff = TextDiff::from_slices(&expected, &actual);
    let lines = diff.iter_all_changes().map(|change| format!("{} {}", change.tag(), clip(change.value(), 200)));
    format!("from line {} (- expected, + actual):\n{}", from + 1, join(lines, "\n"))
}
