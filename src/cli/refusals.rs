//! The options that a command cannot honour. They are refused, since ignoring them would pass for an answer.
//! An option that merely has no bearing on a command is accepted. `docs/options.md` has the table.

use super::args::{Cli, Command, Rules, Settings};
use crate::commands::rule_files::cannot_follow;
use crate::diagnostic::Error;
use crate::options::Edition;
use crate::rulebook::language;

pub fn check(cli: &Cli) -> Result<(), Error> {
    let (Some(command), settings) = (&cli.command, &cli.settings) else { return Ok(()) };
    if cli.interactive || !cli.eval.is_empty() || cli.file.is_some() {
        return Err(Error::usage("a command comes first, and does not go with `-e` or `-i`"));
    }
    if cli.env && !matches!(command, Command::Run { .. }) {
        return Err(Error::usage("`--env` goes only with `run` and the prompt"));
    }
    match command {
        Command::Trace { .. } => no_rules("trace", settings),
        Command::Reduce { .. } => no_rules("reduce", settings),
        Command::Debug(_) => no_rules("debug", settings),
        Command::Compare(_) => {
            no_rules("compare", settings)?;
            no_variation("compare", "it judges an interpreter by the course's own rules", settings)
        }
        Command::Test(test) if test.with.is_some() => {
            no_rules("test --with", settings)?;
            no_variation("test --with", "an option for the interpreter goes inside its command", settings)
        }
        Command::Test(_) if settings.rules.is_some() => language_has_rules(settings),
        Command::Rules(request) => {
            if settings.rules.as_ref().is_some_and(|file| request.files.iter().any(|other| other != file)) {
                return Err(Error::usage("`rules` has its files after it, and `--rules` names another"));
            }
            no_variation("rules", "it prints the standard rules, or marks a file against them", settings)?;
            let has_file = !request.files.is_empty() || settings.rules.is_some();
            if has_file && (request.types || request.exercise.is_some()) {
                return Err(refusal("rules --types` or `--exercise", "rules", "they print what is built in"));
            }
            if has_file || request.exercise.is_some() { can_mark(settings) } else { can_print_rules(request, settings) }
        }
        _ => Ok(()),
    }
}

fn refusal(command: &str, option: &str, why: &str) -> Error {
    Error::usage(format!("`{command}` does not go with `--{option}`")).help(Some(why))
}

fn no_rules(command: &str, settings: &Settings) -> Result<(), Error> {
    if settings.rules.is_some() { Err(cannot_follow(command, "or leave out `--rules`")) } else { Ok(()) }
}

fn no_variation(command: &str, why: &str, settings: &Settings) -> Result<(), Error> {
    match settings.options()?.variation() {
        Some(variation) => Err(refusal(command, &variation, why)),
        None => Ok(()),
    }
}

fn language_has_rules(settings: &Settings) -> Result<(), Error> {
    match settings.lang {
        Some(lang) if lang != language() => Err(Error::usage(format!(
            "a file of rules is for {}, and not for `--lang {lang}`",
            language().about().title
        ))),
        _ => Ok(()),
    }
}

fn can_mark(settings: &Settings) -> Result<(), Error> {
    let edition = settings.options()?.edition;
    if edition != Edition::default() {
        let option = format!("edition {}", edition.name());
        return Err(refusal("rules FILE", &option, "rules are marked against the current edition"));
    }
    language_has_rules(settings)
}

/// The rules of a language that cannot run by rules are only captions. They are not parsed, so they cannot be typeset,
/// and they do not show the course's form.
fn can_print_rules(request: &Rules, settings: &Settings) -> Result<(), Error> {
    if request.question.is_some() || request.format == "csv" {
        let option = if request.question.is_some() { "--question" } else { "--format csv" };
        return Err(Error::usage(format!("`{option}` needs the files to mark")));
    }
    let Some(lang) = settings.lang.filter(|&lang| lang != language()) else { return Ok(()) };
    let command = format!("rules --lang {lang}");
    if settings.options()?.course {
        return Err(refusal(&command, "course", "only the standard rules can be printed"));
    }
    if request.types {
        return Err(refusal(&command, "types", "only C-- has its typing rules written down"));
    }
    if request.format == "latex" {
        return Err(refusal(&command, "format latex", "only the rules of C-- can be typeset"));
    }
    Ok(())
}
