//! A page of a run, for `:view` and `bigstep view`.

use std::path::Path;

use super::command::{Command, Subject};
use super::console::Console;
use super::files::path_of;
use super::page::page;
use super::words::{Argument, Flag, Takes};
use super::workspace::Workspace;
use crate::diagnostic::Error;
use crate::explain::recording::{Recording, record, take_input};
use crate::source::Replace;
use crate::text::escape;

pub(super) const VIEW: Command = Command {
    name: "view",
    usage: "[ENTRY|FILE]",
    summary: "open a run as a web page",
    details: "Of ENTRY, of FILE [X], or of the last entry. The session is not changed.\n\
              `:view --out PAGE` writes the page there instead.",
    subject: Subject::Entry,
    flags: &[Flag { name: "--out", value: Takes::Path }],
    run: view,
};

fn view(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let out = argument.value("--out").map(|text| path_of(text, workspace.console.frontend));
    let Some(mut replay) = workspace.run_to_explain(argument.text)? else { return Ok(()) };
    let console = &mut workspace.console;
    if out.is_none() && console.frontend.has_viewer() {
        // The viewer cannot ask for input, so it is taken now.
        match replay.job.semantics.rules {
            Some(_) => drop(record(&mut replay, console.frontend)?),
            None => take_input(&mut replay, console.frontend),
        }
        console.frontend.view_run(replay);
        return Ok(());
    }
    let mut recording = console.busy(|console| record(&mut replay, console.frontend))?;
    let error = recording.result.take().and_then(Result::err);
    recording.end_with("", error.as_ref());
    deliver(&recording, out.as_deref(), console)?;
    // The last entry's failure was reported when it happened.
    error.filter(|_| !argument.text.is_empty()).map_or(Ok(()), Err)
}

/// Writes the page to `out`, or else opens it.
pub fn deliver(recording: &Recording, out: Option<&Path>, console: &mut Console) -> Result<(), Error> {
    let page = page(&recording.data);
    match out {
        Some(path) => {
            let written = console.frontend.write_file(path, &page, Replace::Untouched);
            written.map_err(|error| Error::file("write", path, error))?;
            console.note(&format!("wrote {}", path.display()));
        }
        None => {
            let path = console.frontend.keep_page(&page)?;
            console.show(&format!("{}\n", escape(&path.display().to_string())))?;
            if !console.frontend.open_page(&path) {
                console.note("no browser started, so open that file in one; the variable BROWSER says which to start");
            }
        }
    }
    if recording.data.has_more {
        console.note("the run goes on after the steps that the page holds");
    }
    Ok(())
}
