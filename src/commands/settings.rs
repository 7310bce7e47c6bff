//! The commands that say how entries are read and run.

use super::command::{Command, Subject};
use super::words::{Argument, Flag, Takes, first_word};
use super::workspace::Workspace;
use crate::diagnostic::Error;
use crate::runtime::Input;
use crate::syntax::Lang;
use crate::text::{count, quote};

pub const LANG: Command = Command {
    name: "lang",
    usage: "[LANGUAGE|auto]",
    summary: "show or pin the language",
    details: "Unless it is pinned, an entry that is plainly in another language switches to it.",
    subject: Subject::Words,
    run: lang,
    ..Command::PLAIN
};

pub const SET: Command = Command {
    name: "set",
    usage: "[OPTION VALUE]",
    summary: "show or change options",
    details: "course on|off, edition current|2018, call value|name|need, shortcut on|off, order left|right, \
              assign auto|eager|lazy, engine closures|rules, max-steps N|none, max-depth N, ascii on|off.\n\
              Alone, it lists them and the rules in force. The prompt shows each that can change an answer, unless it \
              is the default.",
    subject: Subject::Words,
    run: set,
    ..Command::PLAIN
};

pub const INPUT: Command = Command {
    name: "input",
    usage: "[TOKEN...]",
    summary: "queue input for reads",
    details: "Alone, it shows what is queued. `:input --clear` drops that.",
    subject: Subject::Words,
    flags: &[Flag { name: "--clear", value: Takes::Nothing }],
    run: input,
};

fn lang(workspace: &mut Workspace, name: &Argument) -> Result<(), Error> {
    let lang = match name.text {
        "" => {
            let dialect = workspace.session.dialect();
            let how = if dialect.pinned { "pinned" } else { "auto" };
            return workspace.console.show(&format!("{} ({how})\n", dialect.lang));
        }
        "auto" => None,
        name => Some(Lang::named(name).ok_or_else(|| {
            let help = format!("choose {} or auto", Lang::ALL.map(Lang::name).join(", "));
            Error::usage(format!("there is no language {}", quote(name))).help(Some(help))
        })?),
    };
    workspace.session.configure(format!(":lang {}", name.text), |session| {
        session.pin_language(lang);
        Ok(())
    })
}

fn set(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let (name, value) = first_word(argument.text.trim_start_matches('-'));
    let semantics = workspace.session.semantics().clone();
    let listed: Vec<_> = semantics.list().into_iter().filter(|option| name.is_empty() || option.0 == name).collect();
    if name == "rules" && !value.is_empty() {
        return Err(
            Error::usage("`:set` only shows the rules").help(Some("`:rules FILE` and `:rules off` change them"))
        );
    }
    if !value.is_empty() || listed.is_empty() {
        let mut options = semantics.options;
        options.set(name, value)?;
        let command = format!(":set {name} {value}");
        return workspace.session.configure(command, |session| session.set_semantics(semantics.with_options(options)));
    }
    listed.into_iter().try_for_each(|(name, value)| workspace.console.show(&format!("{name} {value}\n")))
}

fn input(workspace: &mut Workspace, tokens: &Argument) -> Result<(), Error> {
    if tokens.has("--clear") {
        workspace.session.input = Input::default();
    }
    if !tokens.text.is_empty() {
        workspace.session.input.queue(tokens.text);
        return Ok(());
    }
    let waiting: Vec<String> = workspace.session.input.waiting().map(|token| quote(token)).collect();
    let line = format!("{} queued {}", count(waiting.len(), "token"), waiting.join(" "));
    workspace.console.show(&format!("{}\n", line.trim_end()))
}
