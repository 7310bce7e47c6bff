//! The stepper's commands, for `:debug` and `bigstep debug`.

mod stops;
mod view;

use super::console::Console;
use super::words::first_word;
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Job;
use crate::explain::Replay;
use crate::explain::timeline::{Goal, Timeline};
use crate::runtime::{Buffer, Cell};
use crate::session::{Session, Variable};
use crate::text::{did_you_mean, quote};

/// A prefix means the first command that it begins.
const COMMANDS: [(&str, &str, &str); 15] = [
    ("step", "[N]", "do one step, or N"),
    ("next", "", "finish this statement, with any calls in it"),
    ("finish", "", "finish this call"),
    ("continue", "", "run to a breakpoint, a watched change or the end"),
    ("back", "[N]", "undo one step, or N"),
    ("reverse", "", "continue backward"),
    ("goto", "N", "go to the moment after step N"),
    ("break", "LINE|NAME", "stop at this line, or in this function"),
    ("delete", "[LINE|NAME]", "remove a breakpoint or a watch, or all"),
    ("print", "EXPR", "evaluate here, changing nothing; `print` can be left out"),
    ("env", "", "show the variables, block by block"),
    ("where", "", "show the source and all the calls in progress"),
    ("watch", "NAME", "stop when this variable is set"),
    ("input", "TOKEN...", "queue input for the program; a line of numbers does too"),
    ("quit", "", "leave the stepper"),
];

fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|command| command.0).chain(["help"])
}

fn command_named(word: &str) -> Option<&'static str> {
    names().find(|name| name.starts_with(word) && !word.is_empty())
}

pub struct Stepper {
    timeline: Timeline,
    /// What an empty line repeats.
    previous: String,
    /// The session's variables, for an entry. Its run holds only those that it names, but any can be printed.
    outside: Vec<Variable>,
}

impl Stepper {
    pub fn start(replay: Replay, outside: Vec<Variable>, console: &mut Console) -> Result<Stepper, Error> {
        let stepper = Stepper { timeline: Timeline::new(replay, console.frontend), previous: "step".into(), outside };
        stepper.show(console)?;
        if console.is_interactive() {
            console.note("Enter steps, `back` goes back, `help` lists the commands, `quit` leaves");
        }
        Ok(stepper)
    }

    /// False for `quit`. A mistake is reported here, and is no failure of the session's.
    pub fn obey(&mut self, line: &str, console: &mut Console) -> Result<bool, Error> {
        let is_number = |word: &str| word.contains(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok();
        if !line.trim().is_empty() && line.split_whitespace().all(is_number) {
            self.timeline.replay.input.queue(line);
            return Ok(true);
        }
        if !line.trim().is_empty() {
            self.previous = line.trim().into();
        }
        let goes_on = match self.command(&self.previous.clone(), console) {
            Err(error) if !matches!(error.kind(), ErrorKind::Output(_)) => {
                console.report(&error);
                true
            }
            result => result?,
        };
        if goes_on {
            self.show_namesake(line.trim(), console)?;
        }
        if console.is_interactive() {
            console.interrupt.clear();
        }
        if console.interrupt.is_raised() { Err(Error::interrupted()) } else { Ok(goes_on) }
    }

    fn command(&mut self, line: &str, console: &mut Console) -> Result<bool, Error> {
        let (word, argument) = first_word(line.trim_start_matches(':'));
        let name = command_named(word);
        if self.is_expression(word, argument, name) {
            return self.print(line, console).map(|()| true);
        }
        let name = name.ok_or_else(|| {
            let help = did_you_mean(word, names()).unwrap_or("`help` lists the commands".into());
            Error::usage(format!("the stepper has no command {}, and no such variable is in scope", quote(word)))
                .help(Some(help))
        })?;
        let number =
            || argument.replace(',', "").parse::<u64>().map_err(|_| Error::usage(format!("`{name}` takes a number")));
        let times = || if argument.is_empty() { Ok(1) } else { number() };
        let now = self.timeline.now.position;
        match name {
            "step" => self.go(Goal::Position(now.saturating_add(times()?)), console)?,
            // `b 12` is a breakpoint in every other debugger.
            "back" if word == "b" && !argument.is_empty() => {
                return self.command(&format!("break {argument}"), console);
            }
            "back" => self.go(Goal::Position(now.saturating_sub(times()?)), console)?,
            "goto" => self.go(Goal::Position(number()?), console)?,
            "next" => self.go(Goal::Next, console)?,
            "finish" => self.go(Goal::Finish, console)?,
            "continue" => self.go(Goal::Continue, console)?,
            "reverse" => self.go(Goal::Reverse, console)?,
            "break" | "watch" | "delete" => {
                match name {
                    "delete" => stops::delete(&mut self.timeline, argument),
                    _ if argument.is_empty() => {}
                    "break" => stops::add_breakpoint(&mut self.timeline, argument)?,
                    _ => stops::add_watch(&mut self.timeline, argument)?,
                }
                console.show(&stops::list(&self.timeline))?;
            }
            "input" => self.timeline.replay.input.queue(argument),
            "print" => self.print(argument, console)?,
            "env" | "where" => {
                let frames = console.busy(|console| self.timeline.all_frames(console.frontend));
                let source = if name == "where" { view::place(&self.timeline.now, console) } else { String::new() };
                console.show(&(source + &view::all_calls(&frames, &self.timeline, console)))?;
            }
            "help" => {
                let line =
                    |(name, usage, what): (&str, &str, &str)| format!("  {:20}{what}\n", format!("{name} {usage}"));
                console.show(
                    &(COMMANDS.map(line).concat() + "Enter repeats the last command. The start of a name is enough.\n"),
                )?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `n`, `s`, `b` and `i` are short for commands, but whoever types one may have meant the variable.
    fn show_namesake(&self, word: &str, console: &mut Console) -> Result<(), Error> {
        let Some(command) = command_named(word) else { return Ok(()) };
        let Some(variable) = self.in_scope().rfind(|variable| variable.name() == word) else { return Ok(()) };
        let (equation, word) = (variable.equation(60), quote(word));
        console.show(&format!("{equation}   ({word} is the command `{command}`; `print` only shows a value)\n"))
    }

    /// Copies of the variables that can be seen here, innermost last.
    fn in_scope(&self) -> impl DoubleEndedIterator<Item = Variable> {
        let frame = self.timeline.now.frames.first();
        let is_top_level = frame.is_none_or(|frame| frame.call.is_none());
        let outside = self.outside.iter().filter(move |_| is_top_level).cloned();
        outside.chain(frame.into_iter().flat_map(|frame| frame.blocks.iter().flatten()).map(|variable| Variable {
            name: variable.name.clone(),
            ty: variable.ty,
            cell: variable.cell.clone(),
            file: None,
        }))
    }

    /// Whether a line is an expression, although its first `word` may be short for a `command`: `n + 1` is not `next`.
    fn is_expression(&self, word: &str, rest: &str, command: Option<&str>) -> bool {
        let is_variable = self.in_scope().any(|variable| variable.name() == word);
        let goes_on = rest.starts_with(['+', '-', '*', '/', '%', '<', '>', '=', '&', '|']) || rest.starts_with("!=");
        match command {
            // `p -1` prints -1, but with a variable `p`, `p - 1` is a subtraction.
            Some("print" | "input") => {
                is_variable && goes_on && first_word(rest).0.chars().all(|c| c.is_ascii_punctuation())
            }
            Some(_) => goes_on,
            None => {
                is_variable || goes_on || !word.chars().all(char::is_alphabetic) || ["true", "false"].contains(&word)
            }
        }
    }

    fn go(&mut self, goal: Goal, console: &mut Console) -> Result<(), Error> {
        console.busy(|console| self.timeline.go(goal, console.frontend));
        self.show(console)
    }

    fn show(&self, console: &mut Console) -> Result<(), Error> {
        console.show(&view::screen(&self.timeline, console))?;
        if let Some(Err(error)) = &self.timeline.now.end {
            console
                .report(&error.clone().help(error.first.help.is_none().then_some("`back` goes to just before this")));
        }
        Ok(())
    }

    /// Evaluates `text` in a scratch session that holds copies of the variables in scope.
    fn print(&mut self, text: &str, console: &mut Console) -> Result<(), Error> {
        let Timeline { replay: Replay { job, .. }, now, .. } = &self.timeline;
        let visible = || now.frames.iter().take(1).flat_map(|frame| frame.blocks.iter().flatten());
        if let Some(variable) =
            visible().rfind(|variable| &*variable.name == text).filter(|variable| variable.cell.value().is_none())
        {
            return console.show(&format!("{}\n", variable.text));
        }
        let copies = self.in_scope().map(|variable| match variable.cell {
            Cell::Delayed => Variable { cell: Cell::Unset, ..variable },
            _ => variable,
        });
        let lang = now.mark.as_ref().map_or(&job.program.listing, |mark| &mark.0).lang;
        let mut session = Session::scratch(job, copies, lang, &console.interrupt);
        let entry = session.read(text)?;
        let prepared = session.prepare(entry)?;
        let reply = console.busy(|_| session.run(prepared, &mut Buffer::default(), Job::run))?;
        let value = reply.value().ok_or_else(|| Error::usage("`print` takes an expression that has a value"))?;
        console.show(&format!("{}\n", value.brief(1000)))
    }
}
