//! Tells of an examination, as text while it goes or as JSON at its end.

use std::time::Duration;

use indicatif::ProgressBar;
use owo_colors::Style;
use serde_json::{Value, json};

use super::{indented, progress_bar, tell};
use crate::cli::args::{Compare, Format};
use crate::cli::context::Context;
use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::course_of;
use crate::harness::examiner::{self, Fault, Hint, Listener, Report, Standing};
use crate::harness::topics::{Topic, Topics};
use crate::syntax::Lang;
use crate::text::{count, escape, join, thousands, wrap};

const WRONG_COMMAND: &str = "the command is probably wrong: it cannot run the simplest program";

pub struct Teller<'t, 'c> {
    args: &'t Compare,
    lang: Lang,
    seed: u64,
    context: &'t mut Context<'c>,
    bar: ProgressBar,
    faults: usize,
}

impl Listener for Teller<'_, '_> {
    fn progress(&mut self, programs: u64, doing: &'static str) {
        self.bar.set_position(programs);
        self.bar.set_message(doing);
    }

    fn fault(&mut self, fault: &Fault) -> Result<(), Error> {
        let (name, console) = (fault.topic.name(), &self.context.console);
        let heading = if fault.is_note {
            console.paint(&format!("note: {name}, which the course does not ask for"), Style::new().bold())
        } else {
            self.faults += 1;
            console.paint(&format!("fault {}: {name}", self.faults), Style::new().red().bold())
        };
        let hint = match &fault.hint {
            Some(Hint::Cause(cause)) => self.remark(&format!("  likely cause: {cause}")),
            Some(Hint::Seen(seen)) => self.remark(&format!("  seen: {seen}")),
            None => String::new(),
        };
        let rule = self.remark(&format!("  rule: {}", self.rule(fault.topic)));
        self.say(&format!("{heading}\n{rule}{}{hint}\n", self.evidence(fault)))?;
        if let Some(folder) = self.args.save.as_ref().filter(|_| !fault.is_note) {
            // A compiler names a class after the file.
            let path = examiner::save(fault, folder, if self.args.compiler { "_" } else { "-" })?;
            self.say(&format!("saved as {}\n\n", escape(&path.display().to_string())))?;
        }
        Ok(())
    }
}

impl Drop for Teller<'_, '_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl<'t, 'c> Teller<'t, 'c> {
    pub fn new(args: &'t Compare, lang: Lang, seed: u64, context: &'t mut Context<'c>) -> Teller<'t, 'c> {
        let bar = progress_bar(args.count);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(150));
        }
        Teller { args, lang, seed, context, bar, faults: 0 }
    }

    /// Shows `text`, unless only JSON is wanted.
    fn say(&mut self, text: &str) -> Result<(), Error> {
        if self.args.format == Format::Json { Ok(()) } else { self.bar.suspend(|| tell(self.context, text)) }
    }

    fn give(&mut self, report: &Value) -> Result<(), Error> {
        self.bar.finish_and_clear();
        tell(self.context, &format!("{report}\n"))
    }

    fn rule(&self, topic: Topic) -> &'static str {
        course_of(self.lang).rule(topic)
    }

    /// A line, which on a terminal may go on over several.
    fn remark(&self, text: &str) -> String {
        let room = if self.context.terminal.on_terminal { self.context.console.columns() - 4 } else { usize::MAX };
        let words = text.trim_start();
        format!("{}{}\n", &text[..text.len() - words.len()], wrap(&escape(words), room).join("\n    "))
    }

    /// The program, and both results.
    fn evidence(&self, fault: &Fault) -> String {
        let input = match join(fault.input().split_whitespace(), " ") {
            x if fault.takes_x() => format!(", run with X = {x}"),
            numbers if numbers.is_empty() => numbers,
            numbers => format!(", with the input {numbers}"),
        };
        let [program, expected, actual] =
            [fault.program(), fault.expected(), fault.actual()].map(|text| indented(&text));
        let theirs = escape(self.args.with.as_deref().unwrap_or("your files"));
        format!("  program{input}:\n{program}  expected:\n{expected}  {theirs}:\n{actual}")
    }

    fn object(&self, fault: &Fault) -> Value {
        json!({
            "topic": fault.topic.name(),
            "rule": self.rule(fault.topic),
            "program": fault.program(),
            "input": fault.input(),
            "expected": fault.expected(),
            "actual": fault.actual(),
            "hint": fault.hint.as_ref().map_or("", |(Hint::Cause(text) | Hint::Seen(text))| text),
            "hint_is_cause": matches!(fault.hint, Some(Hint::Cause(_))),
            "found_at": fault.number,
        })
    }

    /// Which Racket function is used for each stage, and its file.
    pub fn found(&mut self, functions: &[(String, String)]) -> Result<(), Error> {
        functions
            .iter()
            .try_for_each(|(name, file)| self.say(&format!("found `{}` in {}\n", escape(name), escape(file))))
    }

    pub fn wrong_command(&mut self, refusals: &[(&Homework, Fault)]) -> Result<(), Error> {
        for (homework, refusal) in refusals {
            self.say(&format!("{} {}:\n{}\n", self.lang, homework.description, self.evidence(refusal)))?;
        }
        if self.args.format == Format::Json {
            let mut fault = self.object(&refusals[0].1);
            fault["hint"] = WRONG_COMMAND.into();
            return self.give(&json!({"seed": self.seed, "programs": refusals.len(), "forms": [], "faults": [fault]}));
        }
        if self.args.with.is_none() {
            return self.say("these functions cannot run the simplest program; `--names` picks others.\n");
        }
        self.say(&format!(
            "{WRONG_COMMAND}.\nIt is given a file's name, and should print only what the program prints.\n"
        ))
    }

    pub fn forms(&mut self, used: &[&Homework], refusals: &[(&Homework, Fault)]) -> Result<(), Error> {
        if course_of(self.lang).homeworks.len() == 1 {
            return Ok(());
        }
        for homework in used {
            self.say(&format!("using the form `{}`: {} {}\n", homework.name, self.lang, homework.description))?;
        }
        for (Homework { name, .. }, _) in refusals {
            self.say(&format!("leaving out `{name}`, which it does not take; `--form {name}` shows why\n"))?;
        }
        self.say("\n")
    }

    pub fn conclude(&mut self, report: &Report, homeworks: &[&Homework]) -> Result<(), Error> {
        self.bar.finish_and_clear();
        if self.args.format == Format::Json {
            let objects = |faults: &[Fault]| faults.iter().map(|fault| self.object(fault)).collect::<Value>();
            let reasons = report.standings.iter().filter_map(|(topic, standing)| match standing {
                Standing::NotTried(why) => Some((topic.name(), why.reason())),
                _ => None,
            });
            let report = json!({
                "seed": self.seed,
                "programs": report.programs,
                "forms": homeworks.iter().map(|homework| homework.name).collect::<Value>(),
                "faults": objects(&report.faults),
                "notes": objects(&report.notes),
                "topics": report.standings.iter().map(|(topic, standing)| (topic.name(), describe(*standing))).collect::<Value>(),
                "left_out": left_out(report).map(|(topic, number)| (topic.name(), number)).collect::<Value>(),
                "not_tried": reasons.collect::<Value>(),
                "size_limit": report.size_limit,
                "interrupted": report.was_interrupted,
            });
            return self.give(&report);
        }
        if !self.args.first || report.faults.is_empty() {
            self.say(&self.standings(report))?;
        }
        let mut found =
            if report.faults.is_empty() { "no difference".into() } else { count(report.faults.len(), "fault") };
        if !report.notes.is_empty() {
            found = format!("{} and {}", found.replace("difference", "fault"), count(report.notes.len(), "note"));
        }
        self.say(&format!("{found} in {} (seed {})\n", count(report.programs, "program"), self.seed))
    }

    /// What needs attention comes last, where it stays on the screen.
    fn standings(&self, report: &Report) -> String {
        let with = |wanted: &dyn Fn(Standing) -> bool| -> Topics {
            report.standings.iter().filter(|(_, standing)| wanted(*standing)).map(|(topic, _)| *topic).collect()
        };
        let mut text = String::new();
        let right = with(&|standing| standing == Standing::Right);
        if self.args.all {
            for (topic, standing) in report.standings.iter().filter(|(topic, _)| right.has(*topic)) {
                text += &format!("{:24}{}\n", topic.name(), describe(*standing));
            }
        } else if !right.is_empty() {
            text += &format!("right in {}; `--all` lists them\n", count(right.len(), "topic"));
        }
        let partly = join(left_out(report).map(|(topic, number)| format!("{} ({number})", topic.name())), ", ");
        if !partly.is_empty() {
            text += &self.remark(&format!("right as far as tried, with so many programs left out: {partly}"));
        }
        if let Some(bytes) = report.size_limit {
            let remark = "since longer ones fail for their size alone";
            text += &self.remark(&format!("programs were kept within {} bytes, {remark}", thousands(bytes)));
        }
        let mut grouped = Vec::new();
        for &(_, standing) in &report.standings {
            let label = match standing {
                _ if grouped.contains(&standing) => continue,
                Standing::NotTried(why) => format!("not tried, since {}", why.reason()),
                Standing::Hidden(_) => describe(standing),
                Standing::WrongLike(first) => format!("wrong too, most likely by the fault in {}", first.name()),
                _ => continue,
            };
            grouped.push(standing);
            text += &self.remark(&format!("{label}: {}", names(with(&|other| other == standing))));
        }
        let noted = with(&|standing| standing == Standing::Noted);
        if !noted.is_empty() {
            text += &self.remark(&format!("noted, and faults only with `--strict`: {}", names(noted)));
        }
        for topic in with(&|standing| standing == Standing::Wrong).iter() {
            text += &format!("{:24}{}\n", topic.name(), self.context.console.paint("wrong", Style::new().red().bold()));
        }
        text
    }
}

/// The topics of which only some programs were run, with how many were not.
fn left_out(report: &Report) -> impl Iterator<Item = (Topic, usize)> {
    report.standings.iter().filter_map(|&(topic, standing)| match standing {
        Standing::PartlyRight { left_out, .. } => Some((topic, left_out)),
        _ => None,
    })
}

fn names(topics: Topics) -> String {
    join(topics.iter().map(Topic::name), ", ")
}

fn describe(standing: Standing) -> String {
    match standing {
        Standing::Right => "right".into(),
        Standing::PartlyRight { is_for_faults: true, .. } => "right, in the programs that avoid the faults".into(),
        Standing::PartlyRight { .. } => "right, in the programs that were tried".into(),
        Standing::NotTried(_) => "not tried".into(),
        Standing::Hidden(by) => format!("hidden by {}", names(by)),
        Standing::Noted => "noted".into(),
        Standing::Wrong | Standing::WrongLike(_) => "wrong".into(),
    }
}
