//! The stepper's commands, for `:debug` and `bigstep debug`.

mod view;

use super::console::Console;
use super::words::first_word;
use crate::check::tree::Node;
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Job;
use crate::explain::Replay;
use crate::explain::timeline::{Goal, Timeline};
use crate::runtime::{Buffer, Cell};
use crate::session::{Session, Variable};
use crate::syntax::Listing;
use crate::text::{did_you_mean, join, quote};

/// A prefix means the first command that it begins.
const COMMANDS: [(&str, &str, &str); 15] = [
    ("step", "[N]", "do one step, or N"),
    ("next", "", "finish this statement, with any calls in it"),
    ("finish", "", "finish this call"),
    ("continue", "", "run to a breakpoint, a watched change or the end"),
    ("back", "[N]", "undo one step, or N"),
    ("reverse", "", "continue backward"),
    ("goto", "N", "go to the moment after step N"),
    ("break", "LINE", "stop at this line"),
    ("delete", "[LINE|NAME]", "remove a breakpoint or a watch, or all"),
    ("print", "EXPR", "evaluate here, changing nothing"),
    ("env", "", "show the variables, block by block"),
    ("where", "", "show the source and the calls in progress"),
    ("watch", "NAME", "stop when this variable is set"),
    ("input", "TOKEN...", "queue input for the program; a line of numbers does too"),
    ("quit", "", "leave the stepper"),
];

pub struct Stepper {
    timeline: Timeline,
    /// What an empty line repeats.
    previous: String,
}

impl Stepper {
    pub fn start(replay: Replay, console: &mut Console) -> Result<Stepper, Error> {
        let stepper = Stepper { timeline: Timeline::new(replay, console.frontend), previous: "step".into() };
        stepper.show(console)?;
        if console.is_interactive() {
            console.note("Enter steps, `back` goes back, `help` lists the commands, `quit` leaves");
        }
        Ok(stepper)
    }

    /// False for `quit`. A mistake is reported here, and is no failure of the session's.
    pub fn obey(&mut self, line: &str, console: &mut Console) -> Result<bool, Error> {
        if line.trim_start().trim_start_matches(['-', '+']).starts_with(|c: char| c.is_ascii_digit()) {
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
        if console.is_interactive() {
            console.interrupt.clear();
        }
        if console.interrupt.is_raised() { Err(Error::interrupted()) } else { Ok(goes_on) }
    }

    fn command(&mut self, line: &str, console: &mut Console) -> Result<bool, Error> {
        let (word, argument) = first_word(line.trim_start_matches(':'));
        let mut names = COMMANDS.iter().map(|command| command.0).chain(["help"]);
        let name = names.clone().find(|name| name.starts_with(word) && !word.is_empty()).ok_or_else(|| {
            let help = did_you_mean(word, &mut names)
                .unwrap_or("`help` lists the commands, and `print` evaluates an expression".into());
            Error::usage(format!("the stepper has no command {}", quote(word))).help(Some(help))
        })?;
        let number =
            || argument.replace(',', "").parse::<u64>().map_err(|_| Error::usage(format!("`{name}` takes a number")));
        let times = || if argument.is_empty() { Ok(1) } else { number() };
        let now = self.timeline.now.position;
        match name {
            "step" => self.go(Goal::Position(now.saturating_add(times()?)), console)?,
            // `b 12` is a breakpoint in every other debugger.
            "back" if word == "b" && !argument.is_empty() => self.add_breakpoint(number()? as usize, console)?,
            "back" => self.go(Goal::Position(now.saturating_sub(times()?)), console)?,
            "goto" => self.go(Goal::Position(number()?), console)?,
            "next" => self.go(Goal::Next, console)?,
            "finish" => self.go(Goal::Finish, console)?,
            "continue" => self.go(Goal::Continue, console)?,
            "reverse" => self.go(Goal::Reverse, console)?,
            "break" if !argument.is_empty() => self.add_breakpoint(number()? as usize, console)?,
            "watch" if !argument.is_empty() => self.add_watch(argument, console)?,
            "break" | "watch" => self.list_stops(console)?,
            "delete" => {
                self.timeline.lines.retain(|line| !argument.is_empty() && line.to_string() != argument);
                self.timeline.watched.retain(|watched| !argument.is_empty() && watched != argument);
                self.list_stops(console)?;
            }
            "input" => self.timeline.replay.input.queue(argument),
            "print" => self.print(argument, console)?,
            "env" => console.show(&view::calls(&self.timeline, console, usize::MAX))?,
            "where" => self.show(console)?,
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

    /// Whether `wanted` holds of any node of the program.
    fn any_node(&self, wanted: impl Fn(Node, &Listing) -> bool) -> bool {
        let Job { program, functions, .. } = &self.timeline.replay.job;
        let bodies = functions.iter().filter_map(|f| Some((Node::Stmt(f.body.as_ref()?), &**f.listing())));
        let mut pending: Vec<(Node, &Listing)> = bodies.chain([(program.root(), &*program.listing)]).collect();
        while let Some((node, listing)) = pending.pop() {
            if wanted(node, listing) {
                return true;
            }
            pending.extend(node.children().into_iter().map(|child| (child, listing)));
        }
        false
    }

    fn add_breakpoint(&mut self, line: usize, console: &mut Console) -> Result<(), Error> {
        let functions = &self.timeline.replay.job.functions;
        let starts_function = functions.iter().any(|f| f.listing().source.line(f.definition.function.name) == line);
        let is_step = |node: Node| !["Block", "Seq"].contains(&node.rule());
        if !starts_function && !self.any_node(|node, listing| is_step(node) && listing.source.line(node.span()) == line)
        {
            return Err(Error::usage(format!("no statement starts on line {line}")));
        }
        self.timeline.lines.insert(line);
        self.list_stops(console)
    }

    fn add_watch(&mut self, name: &str, console: &mut Console) -> Result<(), Error> {
        let Job { program, functions, .. } = &self.timeline.replay.job;
        let listings = functions.iter().map(|function| function.listing()).chain([&program.listing]);
        let mut listings: Vec<&Listing> = listings.map(|listing| &**listing).collect();
        listings.dedup_by_key(|listing| *listing as *const Listing);
        let words = || listings.iter().flat_map(|listing| listing.words());
        if !words().any(|word| word == name) {
            let help = did_you_mean(name, words());
            return Err(Error::usage(format!("the program has no variable {}", quote(name))).help(help));
        }
        self.timeline.watched.insert(name.into());
        self.list_stops(console)
    }

    fn list_stops(&mut self, console: &mut Console) -> Result<(), Error> {
        let lines = self.timeline.lines.iter().map(|line| format!("breakpoint at line {line}"));
        let stops = join(lines.chain(self.timeline.watched.iter().map(|name| format!("watching {name}"))), ", ");
        console.show(&format!("{}\n", if stops.is_empty() { "no breakpoints or watches" } else { &stops }))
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
        let copies = visible().map(|variable| {
            let cell = if let Cell::Delayed = variable.cell { Cell::Unset } else { variable.cell.clone() };
            Variable { name: variable.name.clone(), ty: variable.ty, cell, file: None }
        });
        let lang = now.mark.as_ref().map_or(&job.program.listing, |mark| &mark.0).lang;
        let mut session = Session::scratch(job, copies, lang, &console.interrupt);
        let entry = session.read(text)?;
        let reply = console.busy(|_| session.run(entry, &mut Buffer::default(), Job::run))?;
        let value = reply.value().ok_or_else(|| Error::usage("`print` takes an expression that has a value"))?;
        console.show(&format!("{}\n", value.brief(1000)))
    }
}
