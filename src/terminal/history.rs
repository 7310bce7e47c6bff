//! The history file, which is rustyline's. If it cannot be used, only the history is lost.

use std::fs::OpenOptions;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::source::decode;

/// The file in the user's data folder. With it there from the start, every write is an append under a lock, so two
/// prompts keep both histories.
pub fn create() -> Option<PathBuf> {
    let folder = etcetera::choose_base_strategy().ok()?.data_dir().join("bigstep");
    let path = folder.join("history");
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let _ = std::fs::create_dir_all(&folder).and_then(|()| options.append(true).create(true).open(&path));
    Some(path)
}

/// Makes the file UTF-8 again, keeping every entry. One bad byte would stop all reading of it and adding to it.
pub fn repair(path: &Path) -> io::Result<()> {
    let mut file = OpenOptions::new().read(true).write(true).open(path)?;
    file.lock()?;
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    if str::from_utf8(&bytes).is_ok() {
        return Ok(());
    }
    let text = decode(&bytes);
    file.rewind()?;
    file.write_all(text.as_bytes())?;
    file.set_len(text.len() as u64)
}
