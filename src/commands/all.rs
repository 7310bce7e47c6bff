//! The table of commands.

use super::command::{Command, Group, Subject};
use super::words::{Argument, first_word};
use super::workspace::Workspace;
use super::{
    compare, debug, derive, edit, files, help, inspect, list, load, reduce, rules, save, settings, trace, undo, view,
};
use crate::diagnostic::Error;
use crate::session::Session;
use crate::text::{closest, is_space, join, quote};

static GROUPS: &[Group] = &[
    Group {
        title: "Look",
        commands: &[&inspect::ENV, &inspect::FUNS, &list::LIST, &inspect::OUTPUT, &inspect::TYPE, &inspect::AST],
    },
    Group { title: "Work with files", commands: &[&load::LOAD, &load::RELOAD, &load::RUN, &edit::EDIT] },
    Group {
        title: "Explain an entry, a file, or the last entry",
        commands: &[&trace::TRACE, &derive::DERIVE, &reduce::REDUCE, &debug::DEBUG, &view::VIEW, &compare::COMPARE],
    },
    Group {
        title: "Choose how entries run",
        commands: &[&rules::RULES, &settings::LANG, &settings::SET, &settings::INPUT],
    },
    Group { title: "The session", commands: &[&undo::UNDO, &undo::REDO, &undo::RESET, &save::SAVE, &HELP, &QUIT] },
];

pub fn commands() -> impl Iterator<Item = &'static Command> + Clone {
    GROUPS.iter().flat_map(|group| group.commands.iter().copied())
}

/// Starts of names that mean one command though they begin several.
const SHORT: [(&str, &str); 7] =
    [("e", "env"), ("l", "load"), ("r", "reload"), ("red", "redo"), ("ru", "run"), ("t", "type"), ("?", "help")];

const HELP: Command = Command {
    name: "help",
    usage: "[TOPIC]",
    summary: "explain a command or language",
    details: "The topics are the commands and the languages.",
    subject: Subject::Words,
    run: |workspace, topic| workspace.console.show_filled(&help_on(topic.text)?),
    ..Command::PLAIN
};

pub fn help_on(topic: &str) -> Result<String, Error> {
    help::text(topic, GROUPS, find)
}

const QUIT: Command = Command {
    name: "quit",
    summary: "leave",
    details: "So does Ctrl-D.",
    run: |workspace, _| {
        workspace.quit = true;
        Ok(())
    },
    ..Command::PLAIN
};

/// The command that `word` names or begins.
pub fn find(word: &str) -> Result<&'static Command, Error> {
    let word = SHORT.iter().find(|(short, _)| *short == word).map_or(word, |(_, name)| name);
    let candidates: Vec<&Command> = commands().filter(|command| command.name.starts_with(word)).collect();
    match candidates.as_slice() {
        [only] => Ok(only),
        [_, _, ..] if !word.is_empty() => {
            let names = join(candidates.iter().map(|command| format!(":{}", command.name)), " or ");
            Err(Error::usage(format!("`:{word}` could be {names}")))
        }
        _ => {
            let near =
                if word == "exit" { Some("quit") } else { closest(word, commands().map(|command| command.name)) };
            let help = near.map_or("`:help` lists the commands".into(), |name| format!("did you mean `:{name}`?"));
            Err(Error::usage(format!("there is no command {}", quote(&format!(":{word}")))).help(Some(help)))
        }
    }
}

/// Fails for a command without its colon, if the session has no such name and no entry could start like that.
pub fn check_not_a_command(entry: &str, session: &Session) -> Result<(), Error> {
    let (word, rest) = first_word(entry.trim().trim_end_matches(';').trim_matches(['(', ')']));
    let name = if word == "exit" { "quit" } else { word };
    let is_argument =
        rest.starts_with(|c: char| c.is_alphanumeric() || "~./\"'".contains(c)) && entry.trim().starts_with(word);
    let is_command = commands().any(|command| command.name == name) && (rest.is_empty() || is_argument);
    if !is_command || session.variable(word).is_some() || session.has_function(word) {
        return Ok(());
    }
    Err(Error::usage(format!("there is no variable `{word}`; the command is `:{name}`")))
}

/// Runs a `line` that starts with `:`.
pub fn run(workspace: &mut Workspace, line: &str) -> Result<(), Error> {
    let (word, rest) = first_word(line);
    let command = find(&word[1..])?;
    let argument = Argument::split(rest.trim_end_matches(is_space), command.flags);
    let is_missing = argument.text.is_empty() && command.usage.starts_with(char::is_alphabetic);
    let is_unwanted = !argument.text.is_empty() && command.subject == Subject::Nothing;
    if is_missing || is_unwanted {
        return Err(Error::usage(format!("the command is written `{}`", command.synopsis())));
    }
    argument.check().map_err(|error| error.help(Some(format!("`:help {}` lists the options", command.name))))?;
    (command.run)(workspace, &argument)
}

/// Where the entry starts in a command's line, which may go on over more lines.
pub fn entry_start(line: &str) -> Option<usize> {
    let (word, rest) = first_word(line);
    let command = find(&word[1..]).ok()?;
    let entry = Argument::split(rest, command.flags).text;
    let is_entry = command.subject == Subject::Entry && !entry.is_empty() && !files::has_extension(entry);
    if is_entry { Some(line.len() - entry.len()) } else { None }
}
