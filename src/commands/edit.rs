//! `:edit`.

use super::command::{Command, Subject};
use super::files::path_and_x;
use super::words::Argument;
use super::workspace::{Latest, Load, Workspace};
use crate::diagnostic::Error;
use crate::syntax::Lang;
use crate::text::{did_you_mean, quote};

pub const EDIT: Command = Command {
    name: "edit",
    usage: "[NAME|FILE]",
    summary: "edit the last entry, a function or a file",
    details: "In $VISUAL or $EDITOR. It is run, or loaded, when the editor ends well.",
    subject: Subject::Path,
    run: edit,
    ..Command::PLAIN
};

fn edit(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let lang = workspace.session.language();
    if argument.text.is_empty() {
        return match (&workspace.latest, workspace.loaded.clone()) {
            (Latest::File, Some(request)) => edit_file(workspace, request),
            (Latest::Entry(text), _) => edit_text(workspace, &text.clone(), lang),
            _ => edit_text(workspace, "", lang),
        };
    }
    let function = workspace.session.functions().find(|function| &*function.name == argument.text).cloned();
    if let Some(function) = function {
        let listing = function.listing();
        return edit_text(workspace, listing.source.slice(function.definition.function.span), listing.lang);
    }
    let (path, x) = path_and_x(argument.text, workspace.console.frontend);
    if !workspace.console.frontend.has_file(&path) && Lang::of_name(&path.to_string_lossy()).is_none() {
        let near = did_you_mean(argument.text, workspace.session.functions().map(|function| &*function.name));
        let help = near.unwrap_or("a new file needs an extension, such as `.cc`".into());
        return Err(Error::usage(format!("there is no function or file {}", quote(argument.text))).help(Some(help)));
    }
    let earlier = workspace.loaded.clone().filter(|earlier| earlier.path == path && x.is_none());
    edit_file(workspace, earlier.unwrap_or(Load::new(path, x)))
}

fn edit_text(workspace: &mut Workspace, text: &str, lang: Lang) -> Result<(), Error> {
    let edited = workspace.console.frontend.edit_text(text, lang.extensions()[0])?;
    // Even if it is refused, the next `:edit` has it.
    workspace.latest = Latest::Entry(edited.clone());
    let entry = workspace.session.read(&edited)?;
    workspace.enter(entry, workspace.tracing)
}

fn edit_file(workspace: &mut Workspace, request: Load) -> Result<(), Error> {
    workspace.console.frontend.edit_file(&request.path)?;
    workspace.load(request, workspace.tracing)
}
