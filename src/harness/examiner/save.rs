//! Writes the programs that show faults as a folder for `bigstep test`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::report::Fault;
use crate::diagnostic::Error;
use crate::harness::suite::Must;
use crate::options::Edition;

/// Adds `fault` to `folder` under a name that nothing there has, with `separator` between its words, and gives that name.
pub fn save(fault: &Fault, folder: &Path, separator: &str) -> Result<PathBuf, Error> {
    let (question, program) = (&fault.question, &fault.question.program);
    let must = match question.error_kind() {
        None => Must::Run,
        Some(kind) if program.course().has_runner => Must::Report(kind),
        Some(_) => Must::Fail,
    };
    let edition = if question.options.edition == Edition::Of2018 { " --edition 2018" } else { "" };
    let companions = [
        ("output", (must == Must::Run).then(|| question.answer.output.clone())),
        ("input", (!program.stdin().is_empty()).then(|| program.stdin().to_owned())),
        ("args", program.x().map(|x| format!("{x}\n"))),
        ("options", Some(format!("--course{edition}\n"))),
        ("error", None),
    ];

    let folder = folder.join(must.folder());
    fs::create_dir_all(&folder).map_err(|error| Error::file("create", &folder, error))?;
    let is_taken = |path: &Path| path.symlink_metadata().is_ok();
    let (name, extension) = (fault.topic.name().replace('-', separator), program.lang().about().extensions[0]);
    let mut path = folder.join(format!("{name}.{extension}"));
    for number in 2.. {
        if !is_taken(&path) && !companions.iter().any(|(ending, _)| is_taken(&path.with_added_extension(ending))) {
            break;
        }
        path = folder.join(format!("{name}{separator}{number}.{extension}"));
    }
    create(&path, &program.written()).map_err(|error| Error::file("write", &path, error))?;
    for (ending, text) in companions {
        if let Some(text) = text {
            create(&path.with_added_extension(ending), &text)
                .map_err(|error| Error::file("write beside", &path, error))?;
        }
    }
    Ok(path)
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    File::create_new(path)?.write_all(text.as_bytes())
}
