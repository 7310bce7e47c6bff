//! A folder of test programs, laid out as the Chalmers course lays out its own.

mod judge;

use std::io;
use std::path::{Path, PathBuf};

pub use judge::{Failure, Mode};

use super::{Interpreter, parallel};
use crate::diagnostic::{Error, ErrorKind};
use crate::syntax::Lang;
use crate::text::join;

/// What a program must do.
#[derive(Clone, Copy, PartialEq)]
pub enum Must {
    Run,
    Report(ErrorKind),
    /// Fail, in any words: only the Chalmers course says how to tell errors apart.
    Fail,
}

/// The folders that say what their programs must do.
const FOLDERS: [(&str, Must); 5] = [
    ("good", Must::Run),
    ("bad", Must::Report(ErrorKind::Type)),
    ("bad-runtime", Must::Report(ErrorKind::Interpreter)),
    ("bad-syntax", Must::Report(ErrorKind::Syntax)),
    ("bad-any", Must::Fail),
];

impl Must {
    pub fn folder(self) -> &'static str {
        FOLDERS.iter().find(|(_, must)| *must == self).map_or("bad-any", |(name, _)| name)
    }
}

pub struct Case {
    pub path: PathBuf,
    lang: Lang,
    must: Must,
}

/// The programs under `folder`, in order; with `only`, those in that language.
pub fn find(folder: &Path, only: Option<Lang>) -> Result<Vec<Case>, Error> {
    let mut cases = Vec::new();
    let full_path = folder.canonicalize().map_err(|error| Error::file("read", folder, error))?;
    search(folder, meaning(&full_path).unwrap_or(Must::Run), &mut vec![full_path], &mut cases)?;
    cases.retain(|case| only.is_none_or(|lang| lang == case.lang));
    if cases.is_empty() {
        let extensions = join(
            Lang::ALL.iter().flat_map(|lang| lang.about().extensions).map(|extension| format!(".{extension}")),
            " ",
        );
        return Err(Error::usage(format!("there are no tests in `{}`", folder.display()))
            .help(Some(format!("a test is a program named {extensions}"))));
    }
    Ok(cases)
}

fn meaning(folder: &Path) -> Option<Must> {
    FOLDERS.iter().find(|(name, _)| folder.ends_with(name)).map(|(_, must)| *must)
}

/// `above` holds the folders being searched, so that a link back to one is not followed round and round.
fn search(folder: &Path, must: Must, above: &mut Vec<PathBuf>, cases: &mut Vec<Case>) -> Result<(), Error> {
    let list = || folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<PathBuf>>>();
    let mut paths = list().map_err(|error| Error::file("read", folder, error))?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    paths.sort();
    let is_sorted_into_folders = paths.iter().any(|path| path.is_dir() && meaning(path).is_some());
    for path in paths {
        if let Some(full_path) = path.canonicalize().ok().filter(|full| full.is_dir() && !above.contains(full)) {
            above.push(full_path);
            search(&path, meaning(&path).unwrap_or(must), above, cases)?;
            above.pop();
        } else if let Some(lang) = Lang::of_name(&path.to_string_lossy())
            && path.is_file()
            && !is_sorted_into_folders
        {
            cases.push(Case { path, lang, must });
        }
    }
    Ok(())
}

/// How each of the cases fails, if it does.
pub fn run(
    cases: &[Case],
    interpreter: &Interpreter,
    mode: Mode,
    progress: &(dyn Fn() + Sync),
) -> Result<Vec<Option<Failure>>, Error> {
    parallel::each(cases.len(), |index| {
        let failure = cases[index].judge(interpreter, mode)?;
        progress();
        Ok(failure)
    })
}

/// How many of the `failed` cases are of the other edition of C--: bigstep fails them as `this` one, and passes
/// them as the `other`.
pub fn of_other_edition(failed: &[&Case], this: &Interpreter, other: &Interpreter, mode: Mode) -> Result<usize, Error> {
    let is_of_other = parallel::each(failed.len(), |index| {
        let case = failed[index];
        Ok(case.lang.about().has_editions && case.judge(other, mode)?.is_none() && case.judge(this, mode)?.is_some())
    })?;
    Ok(is_of_other.into_iter().filter(|is| *is).count())
}
