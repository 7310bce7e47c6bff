//! Reading users' files, with a plain reason when that fails.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder, not a file")]
    Folder,
    #[error("it is a binary file, not text")]
    Binary,
    #[error(
        "DrRacket saved it in its own format, for a comment box or an image; use Save Other > Save Definitions As Text"
    )]
    DrRacket,
    #[error("there is no folder `{}`", .0.display())]
    NoFolder(PathBuf),
    #[error("it is read-only")]
    ReadOnly,
    #[error("it exists, and bigstep did not write it; choose another name")]
    NotOurs,
    #[error("it has been changed since bigstep wrote it; choose another name")]
    Edited,
    #[error("it exists and is not a saved session; choose another name")]
    NotASession,
    #[error("{}", plain_words(.0))]
    Other(#[from] io::Error),
}

/// The system's words for `error`, without its number or the name of a temporary file.
fn plain_words(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound {
        return "there is no such file or folder".into();
    }
    let text = error.to_string().to_lowercase();
    text.split(" (os error").next().unwrap_or_default().into()
}

/// The first `most` bytes of a file, or of standard input for `-`. The bound keeps a device or a
/// huge file from filling memory.
pub fn read_bytes(path: &Path, most: usize) -> Result<Vec<u8>, FileError> {
    let reader: Box<dyn Read> = match File::open(path) {
        _ if path == Path::new("-") => Box::new(io::stdin()),
        _ if path.is_dir() => return Err(FileError::Folder),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(FileError::Missing),
        file => Box::new(file?),
    };
    let mut bytes = Vec::new();
    reader.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
