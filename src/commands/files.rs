//! Files as people name them, and as they save them.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fnv::FnvBuildHasher;

use super::frontend::Frontend;
use crate::diagnostic::Error;
use crate::limits::SOURCE_BYTES;
use crate::session::saved;
use crate::source::{self, FileError, Source};
use crate::syntax::Lang;
use crate::value::Int;

/// The text of a program or of a saved session.
pub fn read_source(frontend: &mut dyn Frontend, path: &Path) -> Result<Arc<Source>, Error> {
    let failed = |error| Error::file("read", path, error);
    // UTF-16 with CRLF takes four bytes for what becomes one. A text cut here is still refused as too long.
    let most = 4 * SOURCE_BYTES + 16;
    let mut bytes =
        frontend.read_file(path, most).map_err(|error| failed(error).help(with_extension(path, frontend)))?;
    if bytes.len() == most && saved::starts_saved_session(&bytes) {
        bytes = frontend.read_file(path, saved::MOST_BYTES).map_err(failed)?;
    }
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
    Ok(Source::of_file(name, Some(identity(path).into()), text_of(&bytes).map_err(failed)?))
}

/// Help for a `path` that is the name of a program without its extension.
fn with_extension(path: &Path, frontend: &dyn Frontend) -> Option<String> {
    let names =
        Lang::ALL.iter().flat_map(|lang| lang.about().extensions).map(|extension| path.with_added_extension(extension));
    let found: Vec<String> =
        names.filter(|name| frontend.has_file(name)).map(|name| format!("`{}`", name.display())).collect();
    (!found.is_empty()).then(|| format!("did you mean {}?", found.join(" or ")))
}

/// The same for every way of naming one file.
fn identity(path: &Path) -> String {
    path.canonicalize().unwrap_or(path.into()).display().to_string()
}

/// A number by which to know this file with this `text` again.
pub fn fingerprint(path: &Path, text: &str) -> u64 {
    FnvBuildHasher::default().hash_one((identity(path), text))
}

pub fn text_of(bytes: &[u8]) -> Result<String, FileError> {
    if saved::starts_saved_session(bytes) {
        Ok(source::decode(bytes))
    } else if bytes.starts_with(b"#reader(lib\"read.ss\"\"wxme\")") {
        Err(FileError::DrRacket)
    } else {
        source::decode_program(bytes).ok_or(FileError::Binary)
    }
}

/// Whether `text` is plainly `FILE [X]`, going by the extension. No entry ends like that.
pub fn has_extension(text: &str) -> bool {
    let without_x = text.rsplit_once(char::is_whitespace).map_or(text, |(start, _)| start.trim_end());
    let is_named = |name: &str| Lang::of_name(name.trim_end_matches(['"', '\''])).is_some();
    !text.contains([';', '\n'])
        && !text.contains("//")
        && !text.starts_with('(')
        && (is_named(text) || is_named(without_x))
}

/// `FILE [X]`, where the file's name may have spaces.
pub fn path_and_x(text: &str, frontend: &dyn Frontend) -> (PathBuf, Option<String>) {
    let whole = path_of(text, frontend);
    if let Some((start, last_word)) = text.rsplit_once(char::is_whitespace)
        && !frontend.has_file(&whole)
    {
        let file = path_of(start.trim_end(), frontend);
        if Int::is_numeral(last_word) || frontend.has_file(&file) {
            return (file, Some(last_word.into()));
        }
    }
    (whole, None)
}

/// A path as people type it: bare with spaces, quoted, or escaped as Tab leaves it; with `~` for home.
pub fn path_of(text: &str, frontend: &dyn Frontend) -> PathBuf {
    let literal = expanded(text);
    if frontend.has_file(&literal) { literal } else { expanded(&unquoted(text)) }
}

fn expanded(text: &str) -> PathBuf {
    let in_home = text.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with(std::path::is_separator));
    match (in_home, std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest.trim_start_matches(std::path::is_separator)),
        // Here standard input holds the entries, so `-` is an ordinary name.
        _ if text == "-" => Path::new(".").join(text),
        _ => PathBuf::from(text),
    }
}

/// This is not a shell: `#` and `$` mean nothing, and a quote counts only at the start of a name.
fn unquoted(text: &str) -> String {
    let (mut path, mut open_quote) = (String::new(), None);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let escapes =
            cfg!(unix) && open_quote != Some('\'') && chars.peek().is_some_and(|next| !next.is_alphanumeric());
        let starts_name = path.is_empty() || path.ends_with(std::path::is_separator);
        match c {
            '\\' if escapes => path.extend(chars.next()),
            _ if open_quote == Some(c) => open_quote = None,
            '"' | '\'' if open_quote.is_none() && starts_name => open_quote = Some(c),
            _ => path.push(c),
        }
    }
    path
}
