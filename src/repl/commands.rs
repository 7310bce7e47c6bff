//! The table of commands, and the small ones that change the session.

use super::{Repl, derive, help, inspect, load, stepper, trace, what_if};
use crate::diagnostic::Error;
use crate::explain::Replay;
use crate::options::Options;
use crate::session::Reversal;
use crate::syntax::Lang;
use crate::terminal::Offer;
use crate::text::{closest, count, is_space, join, quote};

pub struct Command {
    pub name: &'static str,
    pub usage: &'static str,
    pub summary: &'static str,
    pub details: &'static str,
    takes: Takes,
    run: fn(&mut Repl, &str) -> Result<(), Error>,
}

#[derive(PartialEq)]
enum Takes {
    Nothing,
    Entry,
    Path,
    Words,
}

macro_rules! commands {
    ($($name:literal $usage:literal $takes:ident $run:path, $summary:literal, $details:literal;)*) => {
        &[$(Command {
            name: $name, usage: $usage, summary: $summary, details: $details, takes: Takes::$takes, run: $run
        }),*]
    };
}

pub const COMMANDS: &[Command] = commands! {
    "env" "[NAME...]" Words inspect::env, "show variables",
        "In order of creation. A number of over 1,000 digits is shortened unless you name its variable.";
    "funs" "" Nothing inspect::funs, "show function signatures", "Define a function again to replace it.";
    "output" "" Nothing inspect::output, "show what programs have printed", "The last 1 MiB is kept.";
    "load" "FILE [X]" Path load::load, "run a file in this session",
        "Its functions stay, with its top-level variables or those of main. X is xy's input.\n\
         A file written by :save is restored.";
    "reload" "[X]" Words load::reload, "load the last file again",
        "With the same X unless you give another. What its last load created is taken away first.";
    "type" "EXPR" Entry inspect::type_of, "show the type of an expression", "Nothing is run.";
    "ast" "ENTRY" Entry inspect::ast, "show the syntax tree",
        "With the conversions that checking put in. Nothing is run.";
    "trace" "[ENTRY]" Entry trace::command, "show a run step by step",
        "Alone, it shows the last entry, even a failed one. A long trace shows its start and end;\n\
         `:trace --all` shows every step, and `:trace --end` waits for the end of a very long run.\n\
         `:trace on` traces every entry until `:trace off`.";
    "derive" "[OPTIONS] [ENTRY]" Entry derive::command, "show the derivation tree",
        "Of ENTRY, or of the last entry. The session is not changed.\n\
         Options: --types, --depth N, --format text|latex|json, --out FILE.";
    "debug" "[ENTRY]" Entry stepper::command, "step through a run, forward and back",
        "Of ENTRY, or of the last entry. The session is not changed. Inside, `help` lists the commands.";
    "compare" "ENTRY" Entry what_if::command, "run under each variation of the rules",
        "Call by name and by need, no short cuts, right to left, lazy assignment. The session is not changed.";
    "lang" "[xy|simp|cmm|auto]" Words lang, "show or pin the language",
        "Unless it is pinned, an entry that is plainly in another language switches to it.";
    "set" "[OPTION VALUE]" Words set, "show or change options",
        "course on|off, edition current|2018, call value|name|need, shortcut on|off,\n\
         order left|right, assign auto|eager|lazy, engine closures|rules,\n\
         max-steps N|none, max-depth N.";
    "input" "[TOKEN...]" Words input, "queue input for reads", "Alone, it shows what is queued.";
    "undo" "" Nothing undo, "take back the last entry",
        "The last that changed anything, that is. It also takes back :load, :set, :lang and :reset.";
    "redo" "" Nothing redo, "bring back what :undo took", "Until something else is changed.";
    "reset" "" Nothing reset, "empty the session",
        "Options and the language stay. :undo brings the variables and functions back.";
    "save" "FILE" Path load::save, "write the session to a file",
        ":load restores it. Only a saved session is ever overwritten.";
    "help" "[TOPIC]" Words help::command, "explain a command or a language",
        "The topics are the commands, xy, simp and cmm.";
    "quit" "" Nothing quit, "leave", "So does Ctrl-D.";
};

/// The command that `word` names or begins.
pub fn find(word: &str) -> Result<&'static Command, Error> {
    let word = [("l", "load"), ("r", "reload"), ("t", "type"), ("?", "help")]
        .iter()
        .find(|short| short.0 == word)
        .map_or(word, |short| short.1);
    let candidates: Vec<&Command> = COMMANDS.iter().filter(|command| command.name.starts_with(word)).collect();
    match candidates.as_slice() {
        [only] => Ok(only),
        [_, _, ..] if !word.is_empty() => {
            let names = join(candidates.iter().map(|command| format!(":{}", command.name)), " or ");
            Err(Error::usage(format!("`:{word}` could be {names}")))
        }
        _ => {
            let near =
                if word == "exit" { Some("quit") } else { closest(word, COMMANDS.iter().map(|command| command.name)) };
            let help = near.map_or("`:help` lists the commands".into(), |name| format!("did you mean `:{name}`?"));
            Err(Error::usage(format!("there is no command {}", quote(&format!(":{word}")))).help(Some(help)))
        }
    }
}

/// The first word of `text`, and the rest.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_space);
    let (word, rest) = text.split_at(text.find(is_space).unwrap_or(text.len()));
    (word, rest.trim_start_matches(is_space))
}

pub fn run(repl: &mut Repl, line: &str) -> Result<(), Error> {
    let (word, argument) = first_word(line);
    let (command, argument) = (find(&word[1..])?, argument.trim_end_matches(is_space));
    let needs_argument = command.usage.starts_with(char::is_alphabetic);
    if (argument.is_empty() && needs_argument) || (!argument.is_empty() && command.takes == Takes::Nothing) {
        return Err(Error::usage(format!(
            "the command is written `{}`",
            format!(":{} {}", command.name, command.usage).trim_end()
        )));
    }
    (command.run)(repl, argument)
}

/// Where the entry starts in a command's line, which may go on over more lines.
pub fn entry_start(line: &str) -> Option<usize> {
    let (word, rest) = first_word(line);
    let command = find(&word[1..]).ok().filter(|command| command.takes == Takes::Entry)?;
    let rest = match command.name {
        "derive" => derive::split_options(rest).1,
        "trace" => trace::split_options(rest).1,
        _ => rest,
    };
    (!rest.is_empty()).then_some(line.len() - rest.len())
}

/// What can follow `words`, for Tab.
pub fn offer(words: &[&str]) -> Offer {
    let names = COMMANDS.iter().map(|command| command.name);
    let languages = Lang::ALL.into_iter().map(Lang::name);
    let only = |words: Vec<&'static str>| Offer { words, ..Offer::default() };
    let Some((first, rest)) = words.split_first() else { return only(names.collect()) };
    match (find(&first[1..]).map(|command| (command.name, &command.takes)), rest) {
        (Ok((_, Takes::Path)), _) | (Ok(("derive", _)), [.., "--out"]) => Offer { paths: true, ..Offer::default() },
        (Ok(("derive", _)), [.., "--format"]) => only(derive::FORMATS.into()),
        (Ok(("derive", _)), _) => Offer { code: true, ..only(derive::OPTIONS.into()) },
        (Ok(("trace", _)), []) => Offer { code: true, ..only(trace::OPTIONS.into()) },
        (Ok((_, Takes::Entry) | ("env", _)), _) => Offer { code: true, ..Offer::default() },
        (Ok(("lang", _)), []) => only(languages.chain(["auto"]).collect()),
        (Ok(("help", _)), []) => only(names.chain(languages).collect()),
        (Ok(("set", _)), []) => only(Options::names().into()),
        (Ok(("set", _)), [option]) => only(Options::choices(option)),
        _ => Offer::default(),
    }
}

/// The run of `text` on a copy of the session, or with no text the run of the last entry.
pub fn replay(repl: &mut Repl, text: &str) -> Result<Replay, Error> {
    if text.is_empty() {
        return repl.session.replay_last().map(|(replay, ..)| replay);
    }
    let entry = repl.session.read(text)?;
    repl.console.warn(&entry.unit.findings.warnings);
    repl.session.rehearse(&entry)
}

fn lang(repl: &mut Repl, name: &str) -> Result<(), Error> {
    let lang = match name {
        "" => {
            let dialect = repl.session.dialect();
            return repl.console.show(&format!(
                "{} ({})\n",
                dialect.lang,
                if dialect.pinned { "pinned" } else { "auto" }
            ));
        }
        "auto" => None,
        _ => Some(Lang::named(name).ok_or_else(|| {
            Error::usage(format!("there is no language {}", quote(name))).help(Some("choose xy, simp, cmm or auto"))
        })?),
    };
    repl.session.configure(format!(":lang {name}"), |session| {
        session.pin_language(lang);
        Ok(())
    })
}

fn set(repl: &mut Repl, argument: &str) -> Result<(), Error> {
    let (name, value) = first_word(argument.trim_start_matches('-'));
    let options = repl.session.options_mut();
    let listed: Vec<_> = options.list().into_iter().filter(|option| name.is_empty() || option.0 == name).collect();
    if !value.is_empty() || listed.is_empty() {
        return repl
            .session
            .configure(format!(":set {name} {value}"), |session| session.options_mut().set(name, value));
    }
    listed.into_iter().try_for_each(|(name, value)| repl.console.show(&format!("{name} {value}\n")))
}

fn input(repl: &mut Repl, tokens: &str) -> Result<(), Error> {
    repl.session.input.queue(tokens);
    if !tokens.is_empty() {
        return Ok(());
    }
    let waiting: Vec<String> = repl.session.input.waiting().map(|token| quote(token)).collect();
    repl.console
        .show(&format!("{}\n", format!("{} queued {}", count(waiting.len(), "token"), waiting.join(" ")).trim_end()))
}

fn undo(repl: &mut Repl, _: &str) -> Result<(), Error> {
    let message = repl.session.take_back().map(|reversal| describe("undone", reversal));
    repl.console.note(message.as_deref().unwrap_or("there is nothing to undo"));
    Ok(())
}

fn redo(repl: &mut Repl, _: &str) -> Result<(), Error> {
    let message = repl.session.bring_back().map(|reversal| describe("redone", reversal));
    repl.console.note(message.as_deref().unwrap_or("there is nothing to redo"));
    Ok(())
}

fn describe(done: &str, Reversal { name, differences }: Reversal) -> String {
    if differences.is_empty() {
        format!("{done} `{name}`, which had changed no value")
    } else {
        format!("{done} `{name}`; now {differences}")
    }
}

fn reset(repl: &mut Repl, _: &str) -> Result<(), Error> {
    repl.session.reset();
    Ok(())
}

fn quit(repl: &mut Repl, _: &str) -> Result<(), Error> {
    repl.quit = true;
    Ok(())
}
