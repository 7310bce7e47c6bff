//! Files at the prompt: `:load`, `:reload` and `:save`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Repl;
use crate::diagnostic::{Error, ErrorKind};
use crate::limits::SOURCE_BYTES;
use crate::session::saved;
use crate::source::{self, FileError, Source};
use crate::syntax::Lang;
use crate::text::count;
use crate::value::Int;

/// The text of a program or of a saved session.
pub fn read_source(path: &Path) -> Result<Arc<Source>, Error> {
    let failed = |error| Error::file("read", path, error);
    // UTF-16 with CRLF takes four bytes for what becomes one. A text cut here is still refused as too long.
    let most = 4 * SOURCE_BYTES + 16;
    let mut bytes = source::read_bytes(path, most).map_err(failed)?;
    let text = if saved::starts_saved_session(&bytes) {
        if bytes.len() == most {
            bytes = source::read_bytes(path, saved::MOST_BYTES).map_err(failed)?;
        }
        source::decode(&bytes)
    } else if bytes.starts_with(b"#reader(lib\"read.ss\"\"wxme\")") {
        return Err(failed(FileError::DrRacket));
    } else {
        source::decode_program(&bytes).ok_or(FileError::Binary).map_err(failed)?
    };
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
    let file = path.canonicalize().unwrap_or(path.into()).display().to_string();
    Ok(Source::of_file(name, Some(file.into()), text))
}

/// A path as people type it: bare with spaces, quoted, or escaped as Tab leaves it; with `~` for home.
pub fn path_of(text: &str) -> PathBuf {
    let literal = expanded(text);
    if literal.exists() { literal } else { expanded(&unquoted(text)) }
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

pub(super) fn load(repl: &mut Repl, argument: &str) -> Result<(), Error> {
    let whole = path_of(argument);
    match argument.rsplit_once(char::is_whitespace).map(|(file, x)| (path_of(file.trim_end()), x)) {
        Some((file, x)) if !whole.exists() && (Int::is_numeral(x) || file.is_file()) => {
            repl.load(file, Some(x.into()), None)
        }
        _ => repl.load(whole, None, None),
    }
}

/// What was asked to be loaded.
#[derive(Clone)]
pub(super) struct Request {
    path: PathBuf,
    x: Option<String>,
    lang: Option<Lang>,
}

pub(super) fn reload(repl: &mut Repl, new_x: &str) -> Result<(), Error> {
    let Request { path, x, lang } = repl.loaded.clone().ok_or_else(|| Error::usage("no file has been loaded yet"))?;
    repl.load(path, if new_x.is_empty() { x } else { Some(new_x.into()) }, lang)
}

pub(super) fn save(repl: &mut Repl, argument: &str) -> Result<(), Error> {
    let (path, session) = (path_of(argument), &repl.session);
    repl.console.busy(|_| session.save(&path))?;
    let contents = format!(
        "{} and {}",
        count(session.variables().count(), "variable"),
        count(session.functions().count(), "function")
    );
    repl.console.note(&format!("saved {contents} to {}", path.display()));
    Ok(())
}

impl Repl<'_> {
    /// Runs a file as one entry, or restores a saved session. `lang` overrides what the file's name says.
    pub fn load(&mut self, path: PathBuf, x: Option<String>, lang: Option<Lang>) -> Result<(), Error> {
        let source = read_source(&path)?;
        let earlier_x = self.loaded.take().filter(|earlier| earlier.path == path).and_then(|earlier| earlier.x);
        let loaded = self.loaded.insert(Request { path, x: x.clone(), lang });
        if saved::is_saved_session(&source.text) {
            let reply = self.session.restore(&source)?;
            return self.console.show(&reply.to_string());
        }
        let entry = self.session.read_file(&source, lang, x.as_deref());
        // An X that makes no sense is not kept for the next time.
        if entry.as_ref().is_err_and(|error| error.kind() == ErrorKind::Usage) {
            loaded.x = earlier_x;
        }
        let entry = entry?;
        self.session.switch_for(&entry);
        self.run_entry(entry, self.tracing)
    }
}
