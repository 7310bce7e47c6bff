//! `:edit`.

use std::path::PathBuf;
use std::rc::Rc;

use super::command::{Command, Subject};
use super::files::path_and_x;
use super::words::Argument;
use super::workspace::{Draft, Latest, Load, Workspace};
use crate::check::tree::Function;
use crate::diagnostic::Error;
use crate::rulebook::is_named_as_rules;
use crate::syntax::Lang;
use crate::text::{did_you_mean, quote};

pub const EDIT: Command = Command {
    name: "edit",
    usage: "[NAME|FILE]",
    summary: "change code in your editor",
    details: "The last entry, a function or a file, in $VISUAL or $EDITOR. \
              It is run, or loaded, when the editor ends well. A function that was loaded is \
              edited in its file. If an edit is refused, the next :edit opens it again.",
    subject: Subject::Path,
    run: edit,
    ..Command::PLAIN
};

fn edit(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    if let Some(Draft { text, of }) = take_draft(workspace, argument.text) {
        return edit_function(workspace, &text, of);
    }
    let lang = workspace.session.language();
    if argument.text.is_empty() {
        return match (&workspace.latest, workspace.loaded.clone()) {
            (Latest::File, Some(request)) => edit_file(workspace, request),
            (Latest::Rules(path), _) => edit_rules(workspace, path.clone()),
            (Latest::Entry(text), _) => edit_text(workspace, &text.clone(), lang),
            _ => edit_text(workspace, "", lang),
        };
    }
    if let Some(function) = workspace.session.function(argument.text).cloned() {
        let origin = function.file().and_then(|file| workspace.loads.get(file));
        return match origin.filter(|origin| workspace.console.frontend.has_file(&origin.path)) {
            Some(origin) => edit_file(workspace, origin.clone()),
            None => edit_function(workspace, function.clone().text(), function),
        };
    }
    let (path, x) = path_and_x(argument.text, workspace.console.frontend);
    let name = path.to_string_lossy();
    if workspace.refused_rules.as_ref() == Some(&path) && Lang::of_name(&name).is_none() {
        return edit_rules(workspace, path);
    }
    if !workspace.console.frontend.has_file(&path) && Lang::of_name(&name).is_none() && !is_named_as_rules(&name) {
        let near = did_you_mean(argument.text, workspace.session.functions().map(|function| &*function.name));
        let help = near.unwrap_or("a new file needs an extension, such as `.cc`".into());
        return Err(Error::usage(format!("there is no function or file {}", quote(argument.text))).help(Some(help)));
    }
    let earlier = workspace.loaded.clone().filter(|earlier| earlier.path == path && x.is_none());
    edit_file(workspace, earlier.unwrap_or(Load::new(path, x)))
}

/// The refused edit of the function `name`, or the newest if there is no name. A later definition outdates it.
fn take_draft(workspace: &mut Workspace, name: &str) -> Option<Draft> {
    let Workspace { drafts, session, .. } = workspace;
    drafts.retain(|Draft { of, .. }| session.function(&of.name).is_some_and(|now| now.text() == of.text()));
    let index = drafts.iter().rposition(|draft| name.is_empty() || &*draft.of.name == name)?;
    Some(drafts.remove(index))
}

fn edit_function(workspace: &mut Workspace, text: &str, of: Rc<Function>) -> Result<(), Error> {
    // If the editor itself fails, what it was given is still the newest text.
    workspace.latest = Latest::Entry(text.into());
    let result = edit_text(workspace, text, of.listing().lang);
    if let (Err(_), Latest::Entry(text)) = (&result, &workspace.latest) {
        workspace.drafts.push(Draft { text: text.clone(), of });
    }
    result
}

fn edit_text(workspace: &mut Workspace, text: &str, lang: Lang) -> Result<(), Error> {
    let edited = workspace.console.frontend.edit_text(text, lang.about().extensions[0])?;
    let result = workspace.enter_text(&edited);
    if result.is_err() {
        workspace.session.add_note("the edit is kept: `:edit` opens it again");
    }
    result
}

fn edit_rules(workspace: &mut Workspace, path: PathBuf) -> Result<(), Error> {
    workspace.console.frontend.edit_file(&path)?;
    workspace.load_rules(path)
}

fn edit_file(workspace: &mut Workspace, request: Load) -> Result<(), Error> {
    workspace.console.frontend.edit_file(&request.path)?;
    workspace.load(request)
}
