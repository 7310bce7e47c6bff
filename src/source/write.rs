//! Writing a file without losing anybody's work.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{FileError, decode, read_bytes};

/// What comes before the checksum in a sealed text.
const SEAL: &str = "written by bigstep, checksum ";
const DIGITS: usize = 16;
/// No sealed text is larger.
const MOST_BYTES: usize = 1 << 30;

/// What a write may replace, besides an empty file.
#[derive(Clone, Copy)]
pub enum Replace {
    Anything,
    /// A file that bigstep [sealed](seal), and nobody has changed since.
    Untouched,
    /// A saved session, which is a file that starts with this text.
    StartingWith(&'static str),
}

/// Writes `text` to `path`. The new file is renamed into place, so that a failure leaves what was there.
pub fn write_file(path: &Path, text: &str, replace: Replace) -> Result<(), FileError> {
    let old = path.metadata().ok();
    match &old {
        Some(old) if old.is_dir() => return Err(FileError::Folder),
        // A device or a pipe holds nothing to lose.
        Some(old) if !old.is_file() => return Ok(fs::write(path, text)?),
        Some(old) if old.permissions().readonly() => return Err(FileError::ReadOnly),
        Some(old) if old.len() > 0 => may_replace(path, replace)?,
        _ => {}
    }
    let target = through_links(path);
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(FileError::NoFolder(folder.into()));
    }
    let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(&target).map_err(|error| error.error)?;
    Ok(())
}

fn may_replace(path: &Path, replace: Replace) -> Result<(), FileError> {
    match replace {
        Replace::Anything => Ok(()),
        Replace::Untouched => is_untouched(path),
        Replace::StartingWith(header) if decode(&read_bytes(path, 100)?).starts_with(header) => Ok(()),
        Replace::StartingWith(_) => Err(FileError::NotASession),
    }
}

/// It is the file behind a link that is replaced, and not the link.
fn through_links(path: &Path) -> PathBuf {
    let mut path = path.to_path_buf();
    // The bound ends a circle of links.
    for _ in 0..40 {
        let Ok(target) = path.read_link() else { break };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    path
}

/// `before`, a remark with a checksum of the rest, and `after`. They must make the remark a comment in their format.
pub fn seal(before: &str, after: &str) -> String {
    format!("{before}{SEAL}{}{after}", checksum(before.as_bytes(), after.as_bytes()))
}

fn checksum(before: &[u8], after: &[u8]) -> String {
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(before);
    hasher.write(after);
    format!("{:0DIGITS$x}", hasher.finish())
}

fn is_untouched(path: &Path) -> Result<(), FileError> {
    let bytes = read_bytes(path, MOST_BYTES)?;
    let start = bytes.windows(SEAL.len()).rposition(|window| window == SEAL.as_bytes()).ok_or(FileError::NotOurs)?;
    match bytes[start + SEAL.len()..].split_at_checked(DIGITS) {
        Some((digits, after)) if digits == checksum(&bytes[..start], after).as_bytes() => Ok(()),
        _ => Err(FileError::Edited),
    }
}
