//! Writing a file without losing anybody's work.

use std::fs::{File, Metadata};
use std::hash::Hasher;
use std::io::{self, Write};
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

/// Writes `text` to `path`. Where that does no harm, a new file is renamed into place, so that a failure leaves what
/// was there.
pub fn write_file(path: &Path, text: &str, replace: Replace) -> Result<(), FileError> {
    let old = path.metadata().ok();
    match &old {
        Some(old) if old.is_dir() => return Err(FileError::Folder),
        // A device or a pipe holds nothing to lose, and a file that is open as a stream is only added to.
        Some(old) if !old.is_file() || is_stream(path) => {
            return Ok(File::options().append(true).open(path)?.write_all(text.as_bytes())?);
        }
        Some(old) if old.permissions().readonly() => return Err(FileError::ReadOnly),
        Some(old) if old.len() > 0 => may_replace(path, replace)?,
        _ => {}
    }
    // It is the file behind a link that is replaced, and not the link.
    let target = links_from(path).last().unwrap_or(path.into());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(FileError::NoFolder(folder.into()));
    }
    let new = tempfile::Builder::new().make_in(folder, |name| File::create_new(name));
    let mut new = match (new, old) {
        (new, None) => new?,
        (Ok(new), Some(old)) if can_stand_for(&new.as_file().metadata()?, &old) => {
            new.as_file().set_permissions(old.permissions())?;
            new
        }
        (Err(error), _) if error.kind() == io::ErrorKind::StorageFull => return Err(error.into()),
        _ => return write_in_place(&target, text),
    };
    new.write_all(text.as_bytes())?;
    new.as_file().sync_all()?;
    match new.persist(&target) {
        // A file that is mounted on its own cannot be renamed over.
        Err(failure) if failure.error.kind() == io::ErrorKind::ResourceBusy => write_in_place(&target, text),
        result => Ok(result.map(drop).map_err(|failure| failure.error)?),
    }
}

fn write_in_place(path: &Path, text: &str) -> Result<(), FileError> {
    let mut file = File::options().write(true).open(path)?;
    file.write_all(text.as_bytes())?;
    file.set_len(text.len() as u64)?;
    Ok(file.sync_all()?)
}

/// A new file would not have the old one's other names, or its owner.
#[cfg(unix)]
fn can_stand_for(new: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() == 1 && (new.uid(), new.gid()) == (old.uid(), old.gid())
}

#[cfg(not(unix))]
fn can_stand_for(_: &Metadata, _: &Metadata) -> bool {
    true
}

/// Whether `path` is a name, such as `/dev/stdout`, for something that a process has open.
pub fn is_stream(path: &Path) -> bool {
    links_from(path).any(|path| path.starts_with("/dev/fd") || path.starts_with("/proc"))
}

/// `path`, and each that it leads to by a link. The bound ends a circle of links.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(path.parent().unwrap_or(Path::new("")).join(path.read_link().ok()?));
    std::iter::successors(Some(path.to_path_buf()), next).take(40)
}

fn may_replace(path: &Path, replace: Replace) -> Result<(), FileError> {
    match replace {
        Replace::Anything => Ok(()),
        Replace::Untouched => is_untouched(path),
        Replace::StartingWith(header) if decode(&read_bytes(path, 100)?).starts_with(header) => Ok(()),
        Replace::StartingWith(_) => Err(FileError::NotASession),
    }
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
