//! The user's own editor.

use std::path::Path;
use std::process::Command;

use crate::command_words;
use crate::commands::files::text_of;
use crate::diagnostic::Error;
use crate::text::quote;

pub fn edit_file(path: &Path) -> Result<(), Error> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()));
    let usual = if cfg!(windows) {
        "notepad"
    } else if Path::new("/usr/bin/nano").exists() {
        "nano"
    } else {
        "vi"
    };
    let words = command_words::split(chosen.as_deref().unwrap_or(usual))?;
    // Made absolute, a name cannot be taken for an option.
    let path = std::path::absolute(path).map_err(|error| Error::file("edit", path, error))?;
    match Command::new(&words[0]).args(&words[1..]).arg(path).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Error::usage(format!("{} failed ({status}), so nothing was run", quote(&words[0])))),
        Err(error) => Err(Error::usage(format!("cannot start the editor {}: {error}", quote(&words[0])))
            .help(Some("the variable EDITOR says which to use"))),
    }
}

/// The `extension` tells the editor the language.
pub fn edit_text(text: &str, extension: &str) -> Result<String, Error> {
    let folder = tempfile::tempdir().map_err(|error| Error::file("write in", &std::env::temp_dir(), error))?;
    let path = folder.path().join(format!("entry.{extension}"));
    std::fs::write(&path, format!("{}\n", text.trim_end())).map_err(|error| Error::file("write", &path, error))?;
    edit_file(&path)?;
    let bytes = std::fs::read(&path).map_err(|error| Error::file("read", &path, error))?;
    text_of(&bytes).map_err(|error| Error::file("read", &path, error))
}
