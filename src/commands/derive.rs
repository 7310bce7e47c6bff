//! Showing a derivation, for `:derive` and `bigstep derive`.

use std::path::{Path, PathBuf};

use super::command::{Command, Subject};
use super::console::Console;
use super::files::path_of;
use super::words::{Argument, Flag, Takes};
use super::workspace::Workspace;
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::solver::Typable;
use crate::explain::Replay;
use crate::explain::derivation::{self, Derivation, Format, Rendered, Shape};
use crate::rulebook::{Choice, Rulebook};
use crate::source::Replace;
use crate::text::thousands;

pub(super) const DERIVE: Command = Command {
    name: "derive",
    usage: "[ENTRY|FILE]",
    summary: "show the derivation tree",
    details: "Of ENTRY, of FILE [X], or of the last entry. The session is not changed.\n\
              Options go first: --types, --depth N, --format text|latex|json, --out FILE.",
    subject: Subject::Entry,
    flags: &[
        Flag { name: "--types", value: Takes::Nothing },
        Flag { name: "--depth", value: Takes::Number },
        Flag { name: "--format", value: Takes::OneOf(&Format::NAMES) },
        Flag { name: "--out", value: Takes::Path },
    ],
    run: derive,
};

pub struct Request {
    pub format: Format,
    /// The typing derivation, for which nothing is run.
    pub types: bool,
    pub depth: Option<usize>,
    pub out: Option<PathBuf>,
}

fn derive(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let out = argument.value("--out").map(|text| path_of(text, workspace.console.frontend));
    let extension = out.as_deref().and_then(Path::extension).and_then(|extension| extension.to_str());
    let format = Format::named(argument.value("--format").or(extension).unwrap_or(""));
    let depth = argument.value("--depth").and_then(|depth| depth.parse().ok());
    let request = Request { format, types: argument.has("--types"), depth, out };
    let replay =
        if request.types { Some(workspace.replay(argument.text)?) } else { workspace.run_to_explain(argument.text)? };
    let Some(mut replay) = replay else { return Ok(()) };
    let console = &mut workspace.console;
    let Err(error) = show(&request, &mut replay, console) else { return Ok(()) };
    // The last entry's failure was reported when it happened, and Ctrl-C is not being pressed now.
    let is_of_the_run = error.position().is_some() && !matches!(error.kind(), ErrorKind::Output(_));
    if argument.text.is_empty() && is_of_the_run && !request.types && !console.interrupt.is_raised() {
        console.note(&format!("stuck: {}", error.message().trim_start_matches("stuck: ")));
        return Ok(());
    }
    Err(error)
}

/// Shows the tree, or writes it to a file. A failed run gives its tree and then its error.
pub fn show(request: &Request, replay: &mut Replay, console: &mut Console) -> Result<(), Error> {
    let (depth, most, job) = (request.depth, request.format.most_judgements(), &replay.job);
    let (derivation, result) = if request.types
        && let Some(rules) = job.semantics.typing_rules(job.program.listing.lang)
    {
        return show_types(request, rules, &Typable::of_job(job), console);
    } else if request.types {
        (derivation::of_types(job, depth, most), Ok(()))
    } else if let Some(rules) = job.semantics.rules.clone() {
        console.busy(|console| derivation::by_rules(&rules, replay, console.frontend, depth, most))?
    } else {
        let (derivation, result) = console.busy(|console| derivation::of_run(replay, console.frontend, depth, most))?;
        (derivation, result.map(drop))
    };
    deliver(request, &derivation, console).and(result)
}

/// The same for the typing of a `program` by a user's `rules`.
pub fn show_types(request: &Request, rules: &Rulebook, program: &Typable, console: &mut Console) -> Result<(), Error> {
    let (depth, most) = (request.depth, request.format.most_judgements());
    let (derivation, result) = console.busy(|console| {
        derivation::by_typing_rules(rules, Choice::default(), program, &console.interrupt, depth, most)
    })?;
    deliver(request, &derivation, console).and(result)
}

fn deliver(request: &Request, Derivation { tree, folded_at }: &Derivation, console: &mut Console) -> Result<(), Error> {
    let format = request.format;
    let Rendered { text, shape } = tree.render(format, console.columns(), console.ascii);
    match &request.out {
        Some(path) => {
            let written = console.frontend.write_file(path, &format.sealed(&text), Replace::Untouched);
            written.map_err(|error| Error::file("write", path, error))?;
            console.note(&format!("wrote {}", path.display()));
        }
        None => console.write(&text)?,
    }
    if shape == Shape::Outline {
        console.note(&format!(
            "the tree does not fit {} columns, so this is an outline of it; \
             to see the tree, widen the terminal, choose a `--depth`, or use `--format latex`",
            console.columns()
        ));
    }
    if let Some(depth) = folded_at {
        console.note(&format!(
            "the tree has over {} judgements, so it is folded at depth {depth}; \
             derive a smaller case, choose a `--depth`, or see the whole run with `trace`",
            thousands(format.most_judgements())
        ));
    }
    Ok(())
}
