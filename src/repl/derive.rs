//! Showing a derivation, for `:derive` and `bigstep derive`.

use std::path::{Path, PathBuf};

use clap::Parser;

use super::{Repl, commands, load};
use crate::diagnostic::{Error, ErrorKind};
use crate::explain::Replay;
use crate::explain::derivation::{self, Derivation, Format};
use crate::runtime::Host;
use crate::source;
use crate::terminal::Console;
use crate::text::thousands;

pub(super) const FORMATS: [&str; 3] = ["text", "latex", "json"];
pub(super) const OPTIONS: [&str; 4] = ["--types", "--depth", "--format", "--out"];

#[derive(clap::Args)]
pub struct Request {
    /// How to write the tree [default: text]
    #[arg(long, value_parser = FORMATS)]
    format: Option<String>,
    /// Show the typing derivation; nothing is run
    #[arg(long)]
    types: bool,
    /// Show only N levels of premises
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct AtPrompt {
    #[command(flatten)]
    request: Request,
    #[arg(long, value_name = "FILE")]
    out: Option<String>,
}

/// The words of the options at the start of `text`, and the entry after them. `--x` is an entry.
pub(super) fn split_options(mut text: &str) -> (Vec<&str>, &str) {
    let mut words = Vec::new();
    loop {
        let (word, rest) = commands::first_word(text);
        if !OPTIONS.contains(&word.split('=').next().unwrap_or(word)) {
            return (words, text);
        }
        words.push(word);
        text = rest;
        if word != "--types" && !word.contains('=') {
            let closing =
                rest.chars().next().filter(|quote| "\"'".contains(*quote)).and_then(|quote| rest[1..].find(quote));
            let (value, rest) =
                closing.map_or(commands::first_word(rest), |at| (&rest[..at + 2], rest[at + 2..].trim_start()));
            words.extend((!value.is_empty()).then_some(value));
            text = rest;
        }
    }
}

pub(super) fn command(repl: &mut Repl, argument: &str) -> Result<(), Error> {
    let (words, text) = split_options(argument);
    let AtPrompt { request, out } = AtPrompt::try_parse_from(&words).map_err(|error| {
        let first_line = error.to_string().lines().next().unwrap_or("").trim_start_matches("error: ").to_owned();
        Error::usage(first_line).help(Some("`:help derive` lists the options"))
    })?;
    let out = out.as_deref().map(load::path_of);
    let mut replay = commands::replay(repl, text)?;
    match show(&request, &mut replay, repl.console, out) {
        // The last entry's failure was reported when it happened, and Ctrl-C is not being pressed now.
        Err(error)
            if text.is_empty()
                && error.position().is_some()
                && !repl.console.interrupt.is_raised()
                && !matches!(error.kind(), ErrorKind::Output(_)) =>
        {
            repl.console.note(&format!("stuck: {}", error.message()));
            Ok(())
        }
        result => result,
    }
}

/// Shows the tree, or writes it to `out`. A failed run gives its tree and then its error.
pub fn show(request: &Request, replay: &mut Replay, console: &mut Console, out: Option<PathBuf>) -> Result<(), Error> {
    let extension = out.as_deref().and_then(Path::extension).and_then(|extension| extension.to_str());
    let format = match request.format.as_deref().or(extension) {
        Some("latex" | "tex") => Format::Latex,
        Some("json") => Format::Json,
        _ => Format::Text,
    };
    let most = format.most_judgements();
    let (Derivation { tree, folded_at }, result) = if request.types {
        (derivation::of_types(&replay.job, request.depth, most), Ok(()))
    } else {
        let (derivation, result) = console.busy(|console| derivation::of_run(replay, console, request.depth, most))?;
        (derivation, result.map(drop))
    };
    let text = tree.render(format, console.columns());
    match out {
        Some(path) => {
            source::write_file(&path, &format.sealed(&text), source::is_untouched)
                .map_err(|error| Error::file("write", &path, error))?;
            console.note(&format!("wrote {}", path.display()));
        }
        None => console.write(&text).map_err(Console::failure)?,
    }
    if let Some(depth) = folded_at {
        console.note(&format!(
            "the tree has over {} judgements, so it is folded at depth {depth}; \
             derive a smaller case, choose a `--depth`, or see the whole run with `trace`",
            thousands(most)
        ));
    }
    result
}
