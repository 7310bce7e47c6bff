//! `:save`.

use std::path::{Path, PathBuf};

use super::command::{Command, Subject};
use super::files::{fingerprint, path_of, read_source};
use super::words::Argument;
use super::workspace::Workspace;
use crate::diagnostic::{Diagnostic, Error};
use crate::session::saved;
use crate::source::Replace;
use crate::syntax::Lang;
use crate::text::count;

pub const SAVE: Command = Command {
    name: "save",
    usage: "FILE",
    summary: "write the session to a file",
    details: ":load restores it. Only a saved session is ever overwritten, and one that this session neither loaded nor \
              saved is first copied to a file beside it.",
    subject: Subject::Path,
    run: save,
    ..Command::PLAIN
};

fn save(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let path = path_of(argument.text, workspace.console.frontend);
    let text = workspace.console.busy(|_| workspace.session.saved())?;
    keep_what_is_there(&path, &text, workspace)?;
    let Workspace { session, console, known_sessions, .. } = workspace;
    let written = console.frontend.write_file(&path, &text, Replace::StartingWith(saved::HEADER));
    written.map_err(|error| Error::file("save to", &path, error))?;
    known_sessions.insert(fingerprint(&path, &text));

    let variables = count(session.variables().count(), "variable");
    let functions = count(session.functions().count(), "function");
    console.note(&format!("saved {variables} and {functions} to {}", path.display()));
    if Lang::of_name(&path.to_string_lossy()).is_some() {
        let warning = Diagnostic::warning(format!("{} is a saved session, and no source file", path.display()));
        console.warn(&[warning.help("`:list --out FILE` writes the functions as source")]);
    }
    Ok(())
}

/// If the `new` text is about to replace a session that this one does not know, that is copied first.
fn keep_what_is_there(path: &Path, new: &str, workspace: &mut Workspace) -> Result<(), Error> {
    let frontend = &mut *workspace.console.frontend;
    if !frontend.would_overwrite(path) {
        return Ok(());
    }
    // What cannot be read as a session will not be overwritten either.
    let Ok(old) = read_source(frontend, path) else { return Ok(()) };
    let is_known = old.text == new || workspace.known_sessions.contains(&fingerprint(path, &old.text));
    if is_known || !saved::is_saved_session(&old.text) {
        return Ok(());
    }
    let mut copy = numbered(path, 1);
    for number in 2.. {
        if !frontend.has_file(&copy) {
            break;
        }
        copy = numbered(path, number);
    }
    frontend.write_file(&copy, &old.text, Replace::Untouched).map_err(|error| {
        let help = format!("{} holds another session; `:load` it first, or choose another name", path.display());
        Error::file("keep the old session as", &copy, error).help(Some(help))
    })?;
    workspace.console.note(&format!("{} held another session, which is kept as {}", path.display(), copy.display()));
    Ok(())
}

/// `work.old`, `work.old2`, and so on.
fn numbered(path: &Path, number: usize) -> PathBuf {
    path.with_added_extension(if number == 1 { "old".into() } else { format!("old{number}") })
}
