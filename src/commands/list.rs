//! `:list`: the source of functions.

use std::path::Path;
use std::rc::Rc;

use super::command::{Command, Subject};
use super::files::path_of;
use super::words::{Argument, Flag, Takes};
use super::workspace::Workspace;
use crate::check::tree::Function;
use crate::diagnostic::{Diagnostic, Error};
use crate::options::{Options, Variant};
use crate::session::Session;
use crate::source::{Replace, seal};
use crate::syntax::Lang;
use crate::text::{count, did_you_mean, join, quote};

const FLAGS: &[Flag] = &[Flag { name: "--out", value: Takes::Path }];

pub const LIST: Command = Command {
    name: "list",
    usage: "[NAME...]",
    summary: "show the source of functions",
    details: "Of those named, or of all. `:list [NAME...] --out FILE` writes them, with those that they call, to a \
              file that :load reads.",
    subject: Subject::Words,
    flags: FLAGS,
    run: list,
};

fn list(Workspace { session, console, .. }: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    // The option may also come after the names.
    let (first_names, rest) = argument.text.split_at(argument.text.find(" --out").unwrap_or(argument.text.len()));
    let later = Argument::split(rest, FLAGS);
    later.check()?;
    let names = first_names.split_whitespace().chain(later.text.split_whitespace());
    let mut functions = names.map(|name| named(name, session)).collect::<Result<Vec<_>, _>>()?;
    if functions.is_empty() {
        functions = session.functions().collect();
    }
    if functions.is_empty() {
        console.note("there are no functions yet");
        return Ok(());
    }
    let Some(out) = later.value("--out").or(argument.value("--out")) else {
        return console.write(&text_of(&functions));
    };
    let (path, functions) = (path_of(out, console.frontend), session.with_callees(&functions));
    let lang = common_language(&functions, &path)?;
    let text = seal(&format!("{}\n{} ", text_of(&functions), lang.about().line_comment), "\n");
    let written = console.frontend.write_file(&path, &text, Replace::Untouched);
    written.map_err(|error| Error::file("write", &path, error))?;
    console.note(&format!("wrote {} to {}", count(functions.len(), "function"), path.display()));
    console.warn(warning_of_variant(&functions, session.options().variant()).as_slice());
    Ok(())
}

/// A source file does not say how it is to be read. That is worth a warning unless the functions were read in the
/// default way, and a load would read them so `now`.
fn warning_of_variant(functions: &[&Rc<Function>], now: Variant) -> Option<Diagnostic> {
    let has_editions = functions[0].listing().lang.about().has_editions;
    let spelled = |Variant { course, edition }: Variant| {
        let all = Options { course, edition, ..Options::default() }.list();
        let that_matter = all.iter().filter(|(name, _)| *name == "course" || (*name == "edition" && has_editions));
        join(that_matter.map(|(name, value)| format!("`{name} {value}`")), " and ")
    };
    let (usual, now) = (spelled(Variant::default()), spelled(now));
    let function = functions.iter().find(|function| {
        let own = spelled(function.listing().variant);
        own != usual || own != now
    })?;
    let (name, own) = (quote(&function.name), spelled(function.listing().variant));
    let warning = Diagnostic::warning(format!("{name} was read with {own}, which the file does not say"));
    Some(warning.help("loaded with other options it may mean something else; `:save` keeps how each function was read"))
}

fn named<'s>(name: &str, session: &'s Session) -> Result<&'s Rc<Function>, Error> {
    session.function(name).ok_or_else(|| {
        let help = did_you_mean(name, session.functions().map(|function| &*function.name));
        Error::usage(format!("there is no function {}", quote(name))).help(help)
    })
}

fn text_of(functions: &[&Rc<Function>]) -> String {
    join(functions.iter().map(|function| format!("{}\n", function.text())), "\n")
}

/// The language of all of `functions`, if `:load` would read the file at `path` in it.
fn common_language(functions: &[&Rc<Function>], path: &Path) -> Result<Lang, Error> {
    let (first, lang) = (functions[0], functions[0].listing().lang);
    if let Some(other) = functions.iter().find(|other| other.listing().lang != lang) {
        let (first, name, other) = (quote(&first.name), quote(&other.name), other.listing().lang);
        let error = Error::usage(format!("a file has one language, but {first} is {lang} and {name} is {other}"));
        return Err(error.help(Some("name the functions of one language, or keep them all with `:save`")));
    }
    match Lang::of_name(&path.to_string_lossy()) {
        Some(other) if other != lang => {
            let error = Error::usage(format!("`{}` would be read as {other}, and this is {lang}", path.display()));
            Err(error.help(Some(format!("end the name with `.{}`", lang.about().extensions[0]))))
        }
        _ => Ok(lang),
    }
}
