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
use crate::harness::examiner::{self, Fault, Hint, Listener, Report, Standing, Told};
use crate::harness::racket::{OTHER_WAY, Racket};
use crate::harness::topics::{Topic, Topics};
use crate::harness::{Stage, course_of};
use crate::syntax::Lang;
use crate::text::{clip, count, escape, join, thousands, wrap};

const WRONG_COMMAND: &str = "the command is probably wrong: it cannot run the simplest program";

pub struct Teller<'t, 'c> {
    args: &'t Compare,
    lang: Lang,
    seed: u64,
    context: &'t mut Context<'c>,
    bar: ProgressBar,
    told: Vec<Told>,
    /// What has been examined besides the interpreter itself: how many programs, and how each topic stands.
    pub other_programs: u64,
    pub other_standings: Vec<(&'static str, String)>,
    /// Whose each stage is, for homework in stages.
    stages: Value,
}

impl Listener for Teller<'_, '_> {
    fn progress(&mut self, programs: u64, doing: &'static str) {
        self.bar.set_position(programs);
        self.bar.set_message(doing);
    }

    fn fault(&mut self, fault: &Fault) -> Result<(), Error> {
        self.tell_of(fault.told())?;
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
        Teller {
            args,
            lang,
            seed,
            context,
            bar,
            told: Vec::new(),
            other_programs: 0,
            other_standings: Vec::new(),
            stages: Value::Null,
        }
    }

    pub fn faults(&self) -> usize {
        self.told.iter().filter(|told| !told.is_note).count()
    }

    pub fn tell_of(&mut self, told: Told) -> Result<(), Error> {
        let (name, console) = (told.topic, &self.context.console);
        let heading = if told.is_note {
            console.paint(&format!("note: {name}, which the course does not ask for"), Style::new().bold())
        } else {
            console.paint(&format!("fault {}: {name}", self.faults() + 1), Style::new().red().bold())
        };
        let stage = match told.stage {
            _ if self.stages.is_null() => String::new(),
            Some(stage) => format!("  stage: {}\n", stage.name()),
            None => "  stage: not known, since it shows only in the whole chain\n".into(),
        };
        let hint = match &told.hint {
            Some(Hint::Cause(cause)) => self.remark(&format!("  likely cause: {cause}")),
            Some(Hint::Seen(seen)) => self.remark(&format!("  seen: {seen}")),
            None => String::new(),
        };
        let rule = self.remark(&format!("  rule: {}", told.rule));
        self.say(&format!("{heading}\n{stage}{rule}{}{hint}\n", self.evidence(&told)))?;
        self.told.push(told);
        Ok(())
    }

    /// Shows `text`, unless only JSON is wanted.
    fn say(&mut self, text: &str) -> Result<(), Error> {
        if self.args.format == Format::Json { Ok(()) } else { self.bar.suspend(|| tell(self.context, text)) }
    }

    fn give(&mut self, report: &Value) -> Result<(), Error> {
        self.bar.finish_and_clear();
        tell(self.context, &format!("{report}\n"))
    }

    /// A line, which on a terminal may go on over several.
    fn remark(&self, text: &str) -> String {
        let room = if self.context.terminal.on_terminal { self.context.console.columns() - 4 } else { usize::MAX };
        let words = text.trim_start();
        format!("{}{}\n", &text[..text.len() - words.len()], wrap(&escape(words), room).join("\n    "))
    }

    /// The program, and both results.
    fn evidence(&self, told: &Told) -> String {
        let input = match join(told.input.split_whitespace(), " ") {
            x if told.takes_x => format!(", run with X = {x}"),
            numbers if numbers.is_empty() => numbers,
            numbers => format!(", with the input {numbers}"),
        };
        let [program, expected, actual] = [&told.program, &told.expected, &told.actual].map(|text| indented(text));
        let own_stage = told
            .stage
            .map_or("your files", |stage| ["your compiler", "your assembler", "your machine"][stage as usize]);
        let theirs = escape(self.args.with.as_deref().unwrap_or(own_stage));
        format!("  program{input}:\n{program}  expected:\n{expected}  {theirs}:\n{actual}")
    }

    /// The faults, or the notes.
    fn objects(&self, are_notes: bool) -> Value {
        let object = |told: &Told| {
            json!({
                "topic": told.topic,
                "rule": told.rule,
                "stage": told.stage.map(|stage| stage.name()),
                "program": told.program,
                "input": told.input,
                "expected": told.expected,
                "actual": told.actual,
                "hint": told.hint.as_ref().map_or("", |(Hint::Cause(text) | Hint::Seen(text))| text),
                "hint_is_cause": matches!(told.hint, Some(Hint::Cause(_))),
                "found_at": told.number,
            })
        };
        self.told.iter().filter(|told| told.is_note == are_notes).map(object).collect()
    }

    /// Which Racket function is used for each stage, and which stages are ours.
    pub fn found(&mut self, racket: &Racket, has_own_instructions: bool) -> Result<(), Error> {
        let mut text = String::new();
        for (name, file) in
            racket.steps.iter().filter(|step| racket.has(step.stage)).filter_map(|step| step.found.as_ref())
        {
            text += &format!("found `{}` in {}\n", escape(name), escape(file));
        }
        let whose = |stage| match racket.has(stage) {
            true => "yours",
            false if stage != Stage::Compile && racket.has(Stage::Compile) => "ours",
            false => "none",
        };
        self.stages = Stage::ALL.map(|stage| (stage.name(), whose(stage))).into_iter().collect();
        for (_, what) in [(Stage::Assemble, "assembler"), (Stage::Run, "machine")]
            .iter()
            .filter(|(stage, _)| whose(*stage) == "ours")
        {
            text += &format!("the {what} is ours\n");
        }
        if let Some((file, lack)) = racket.unused_file() {
            let way = "each function is taken from the first file that has it, and `--names` picks others";
            text += &self.remark(&format!("nothing in {file} is used, and {}; {way}", lack.message()));
        }
        if !racket.passed_over.is_empty() {
            text += &self.remark(&format!("not run, at the top level: {}", clip(&racket.passed_over.join(", "), 400)));
        }
        if has_own_instructions {
            text += "these stages have an instruction set of their own, so they are examined only as a whole\n";
        }
        self.say(&format!("{text}\n"))
    }

    pub fn wrong_command(&mut self, refusals: &[(&Homework, Fault)]) -> Result<(), Error> {
        for (homework, refusal) in refusals {
            self.say(&format!("{} {}:\n{}\n", self.lang, homework.description, self.evidence(&refusal.told())))?;
        }
        if self.args.format == Format::Json {
            self.told.push(Told { hint: Some(Hint::Seen(WRONG_COMMAND.into())), ..refusals[0].1.told() });
            let (programs, faults) = (self.other_programs + refusals.len() as u64, self.objects(false));
            return self.give(&json!({"seed": self.seed, "programs": programs, "forms": [], "faults": faults}));
        }
        if self.args.with.is_none() {
            return self.say(&self.remark(&format!("these functions cannot run the simplest program. {OTHER_WAY}.")));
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
        let (programs, faults) = (report.programs + self.other_programs, self.faults());
        if self.args.format == Format::Json {
            let standings = report.standings.iter().map(|(topic, standing)| (topic.name(), describe(*standing)));
            let reasons = report.standings.iter().filter_map(|(topic, standing)| match standing {
                Standing::NotTried(why) => Some((topic.name(), why.reason())),
                _ => None,
            });
            let report = json!({
                "seed": self.seed,
                "programs": programs,
                "stages": self.stages,
                "forms": homeworks.iter().map(|homework| homework.name).collect::<Value>(),
                "faults": self.objects(false),
                "notes": self.objects(true),
                "topics": standings.chain(self.other_standings.clone()).collect::<Value>(),
                "left_out": left_out(report).map(|(topic, number)| (topic.name(), number)).collect::<Value>(),
                "not_tried": reasons.collect::<Value>(),
                "size_limit": report.size_limit,
                "interrupted": report.was_interrupted,
            });
            return self.give(&report);
        }
        if !self.args.first || faults == 0 {
            self.say(&self.standings(report))?;
        }
        let mut found = if faults == 0 { "no difference".into() } else { count(faults, "fault") };
        if self.told.len() > faults {
            found = format!("{} and {}", found.replace("difference", "fault"), count(self.told.len() - faults, "note"));
        }
        self.say(&format!("{found} in {} (seed {})\n", count(programs, "program"), self.seed))
    }

    /// What needs attention comes last, where it stays on the screen.
    fn standings(&self, report: &Report) -> String {
        let with = |wanted: &dyn Fn(Standing) -> bool| -> Topics {
            report.standings.iter().filter(|(_, standing)| wanted(*standing)).map(|(topic, _)| *topic).collect()
        };
        let mut text = String::new();
        let others = |wanted: &'static str| {
            self.other_standings.iter().filter(move |(_, own)| own == wanted).map(|(topic, _)| *topic)
        };
        let with_others = |standing: Standing, word| -> Vec<&str> {
            with(&|own| own == standing).iter().map(Topic::name).chain(others(word)).collect()
        };
        let right = with_others(Standing::Right, "right");
        if self.args.all {
            text += &join(right.iter().map(|topic| format!("{topic:24}right\n")), "");
        } else if !right.is_empty() {
            text += &format!("right in {}; `--all` lists them\n", count(right.len(), "topic"));
        }
        for (topic, standing) in
            self.other_standings.iter().filter(|(_, own)| !["right", "noted", "wrong"].contains(&&**own))
        {
            text += &format!("{standing}: {topic}\n");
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
        let noted = with_others(Standing::Noted, "noted");
        if !noted.is_empty() {
            text += &self.remark(&format!("noted, and faults only with `--strict`: {}", noted.join(", ")));
        }
        for topic in with_others(Standing::Wrong, "wrong") {
            text += &format!("{topic:24}{}\n", self.context.console.paint("wrong", Style::new().red().bold()));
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
