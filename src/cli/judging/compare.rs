//! `bigstep compare`.

use std::hash::{BuildHasher, RandomState};

use indicatif::ProgressBar;
use owo_colors::Style;
use serde_json::{Value, json};

use super::{indented, progress_bar, tell};
use crate::cli::args::{Compare, Format};
use crate::cli::context::{Context, Status};
use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::examiner::{self, Candidate, Examination, Fault, Listener, Plan, Report, Standing};
use crate::harness::topics::{Topic, Topics};
use crate::harness::{Interpreter, course_of};
use crate::options::Edition;
use crate::syntax::Lang;
use crate::text::{count, did_you_mean, escape, join, quote, wrap};

const WRONG_COMMAND: &str = "the command is probably wrong: it cannot run the simplest program";

pub fn compare(args: &Compare, context: &mut Context) -> Result<Status, Error> {
    let settings = context.settings;
    let edition = settings.options()?.edition;
    let (Some(command), false) = (&args.with, args.topics) else {
        return list_topics(settings.lang, edition, args.format, context);
    };
    let flags = Lang::listed(|lang| format!("`--lang {lang}`"), "or");
    let lang = settings.lang.ok_or_else(|| Error::usage(format!("`compare` needs {flags}")))?;
    let (only, skip) = (topics_named(&args.only, lang, edition)?, topics_named(&args.skip, lang, edition)?);
    let forms = forms_named(&args.form, lang)?;
    let candidate = Candidate::new(Interpreter::other(command, args.timeout, &context.console.interrupt)?)?;
    let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000);
    let mut teller = Teller { args, command, lang, seed, context, bar: ProgressBar::hidden(), told: 0 };

    let (mut homeworks, mut refusals) = (Vec::new(), Vec::new());
    for homework in forms {
        match examiner::try_simplest(homework, &candidate)? {
            Some(refusal) => refusals.push((homework, refusal)),
            None => homeworks.push(homework),
        }
    }
    if homeworks.is_empty() {
        return teller.wrong_command(&refusals).map(|()| Status::Failed);
    }
    // A form that was asked for is examined whatever its simplest program did.
    if !args.form.is_empty() {
        homeworks.extend(refusals.drain(..).map(|(homework, _)| homework));
    }
    teller.forms(&homeworks, &refusals)?;

    let plan = Plan { homeworks, edition, seed, count: args.count, first_only: args.first, only, skip };
    teller.bar = progress_bar(args.count);
    let report = Examination::new(&plan, &candidate).run(&mut teller);
    teller.bar.finish_and_clear();
    let report = report?;
    teller.conclude(&report, &plan.homeworks)?;
    Ok(if report.faults.is_empty() { Status::Fine } else { Status::Failed })
}

fn list_topics(lang: Option<Lang>, edition: Edition, format: Format, context: &mut Context) -> Result<Status, Error> {
    let mut objects = Vec::new();
    for each in Lang::ALL.into_iter().filter(|&each| lang.is_none_or(|lang| lang == each)) {
        let mut text = if lang.is_none() { format!("{each}:\n") } else { String::new() };
        for topic in examiner::topics_of(each, edition).iter() {
            objects.push(json!({"lang": each.name(), "topic": topic.name(), "rule": course_of(each).rule(topic)}));
            let room = if context.terminal.on_terminal {
                context.console.columns().saturating_sub(24).max(20)
            } else {
                usize::MAX
            };
            text += &format!(
                "{:24}{}\n",
                topic.name(),
                wrap(course_of(each).rule(topic), room).join(&format!("\n{:24}", ""))
            );
        }
        if format == Format::Text {
            tell(context, &text)?;
        }
    }
    if format == Format::Json {
        tell(context, &format!("{}\n", json!({"topics": objects})))?;
    }
    Ok(Status::Fine)
}

fn topics_named(names: &[String], lang: Lang, edition: Edition) -> Result<Topics, Error> {
    if names.is_empty() {
        return Ok(Topics::default());
    }
    let all = examiner::topics_of(lang, edition);
    let find = |name: &String| {
        Topic::named(name).filter(|&topic| all.has(topic)).ok_or_else(|| {
            let help = did_you_mean(name, all.iter().map(Topic::name)).unwrap_or("`--topics` lists them".into());
            Error::usage(format!("{lang} has no topic {}", quote(name))).help(Some(help))
        })
    };
    names.iter().map(find).collect()
}

fn forms_named(names: &[String], lang: Lang) -> Result<Vec<&'static Homework>, Error> {
    let all = course_of(lang).homeworks;
    if let Some(unknown) = names.iter().find(|name| !all.iter().any(|homework| homework.name == *name)) {
        let forms = join(all.iter().map(|homework| format!("`{}`, {}", homework.name, homework.description)), "; ");
        return Err(
            Error::usage(format!("{lang} has no form {}", quote(unknown))).help(Some(format!("its forms are {forms}")))
        );
    }
    Ok(all
        .iter()
        .copied()
        .filter(|homework| names.is_empty() || names.iter().any(|name| name == homework.name))
        .collect())
}

/// Tells of the examination, as text while it goes or as JSON at its end.
struct Teller<'t, 'c> {
    args: &'t Compare,
    command: &'t str,
    lang: Lang,
    seed: u64,
    context: &'t mut Context<'c>,
    bar: ProgressBar,
    told: usize,
}

impl Listener for Teller<'_, '_> {
    fn progress(&mut self, programs: u64) {
        self.bar.set_position(programs);
    }

    fn fault(&mut self, fault: &Fault) -> Result<(), Error> {
        self.told += 1;
        let heading = self
            .context
            .console
            .paint(&format!("fault {}: {}", self.told, fault.topic.name()), Style::new().red().bold());
        let mut text = format!(
            "{heading}\n{}{}",
            self.remark("rule", course_of(self.lang).rule(fault.topic)),
            self.evidence(fault)
        );
        if let Some(hint) = &fault.hint {
            text += &self.remark("likely cause", hint);
        }
        self.say(&(text + "\n"))?;
        if let Some(folder) = &self.args.save {
            let path = examiner::save(fault, folder)?;
            self.say(&format!("saved as {}\n\n", escape(&path.display().to_string())))?;
        }
        Ok(())
    }
}

impl Teller<'_, '_> {
    /// Shows `text`, unless only JSON is wanted.
    fn say(&mut self, text: &str) -> Result<(), Error> {
        if self.args.format == Format::Json { Ok(()) } else { self.bar.suspend(|| tell(self.context, text)) }
    }

    fn remark(&self, label: &str, text: &str) -> String {
        let room = if self.context.terminal.on_terminal { self.context.console.columns() - 4 } else { usize::MAX };
        format!("  {}\n", wrap(&format!("{label}: {}", escape(text)), room).join("\n    "))
    }

    /// The program, and both results.
    fn evidence(&self, fault: &Fault) -> String {
        let input = match join(fault.input().split_whitespace(), " ") {
            x if fault.takes_x() => format!(", run with X = {x}"),
            numbers if numbers.is_empty() => numbers,
            numbers => format!(", with the input {numbers}"),
        };
        let (program, expected, actual) =
            (indented(fault.program()), indented(&fault.expected()), indented(&fault.actual()));
        format!("  program{input}:\n{program}  expected:\n{expected}  {}:\n{actual}", escape(self.command))
    }

    fn object(&self, fault: &Fault) -> Value {
        json!({
            "topic": fault.topic.name(),
            "rule": course_of(self.lang).rule(fault.topic),
            "program": fault.program(),
            "input": fault.input(),
            "expected": fault.expected(),
            "actual": fault.actual(),
            "hint": fault.hint.as_deref().unwrap_or(""),
            "found_at": fault.number,
        })
    }

    fn wrong_command(&mut self, refusals: &[(&Homework, Fault)]) -> Result<(), Error> {
        for (homework, refusal) in refusals {
            self.say(&format!("{} {}:\n{}\n", self.lang, homework.description, self.evidence(refusal)))?;
        }
        if self.args.format == Format::Json {
            let mut fault = self.object(&refusals[0].1);
            fault["hint"] = WRONG_COMMAND.into();
            let report = json!({"seed": self.seed, "programs": refusals.len(), "forms": [], "faults": [fault]});
            return tell(self.context, &format!("{report}\n"));
        }
        self.say(&format!(
            "{WRONG_COMMAND}.\nIt is given a file's name, and should print only what the program prints.\n"
        ))
    }

    fn forms(&mut self, used: &[&'static Homework], refusals: &[(&Homework, Fault)]) -> Result<(), Error> {
        if course_of(self.lang).homeworks.len() == 1 {
            return Ok(());
        }
        for homework in used {
            self.say(&format!("using the form `{}`: {} {}\n", homework.name, self.lang, homework.description))?;
        }
        for (homework, _) in refusals {
            self.say(&format!(
                "leaving out `{0}`, which the command does not take; `--form {0}` shows why\n",
                homework.name
            ))?;
        }
        self.say("\n")
    }

    fn conclude(&mut self, report: &Report, homeworks: &[&'static Homework]) -> Result<(), Error> {
        let names = |topics: Topics| join(topics.iter().map(Topic::name), ", ");
        let describe = |standing: Standing| match standing {
            Standing::Right(by) if by.is_empty() => (0, "right".to_owned()),
            Standing::Right(_) => (1, "right, in the programs that avoid the faults".into()),
            Standing::NotTried => (2, "not tried".into()),
            Standing::Hidden(by) => (3, format!("hidden by {}", names(by))),
            Standing::Wrong => (4, "wrong".into()),
        };
        let mut rows: Vec<_> =
            report.standings.iter().map(|(topic, standing)| (topic.name(), describe(*standing))).collect();
        if self.args.format == Format::Json {
            let report = json!({
                "seed": self.seed,
                "programs": report.programs,
                "forms": homeworks.iter().map(|homework| homework.name).collect::<Vec<_>>(),
                "faults": report.faults.iter().map(|fault| self.object(fault)).collect::<Vec<_>>(),
                "topics": rows.into_iter().map(|(name, (_, standing))| (name, standing)).collect::<Value>(),
            });
            return tell(self.context, &format!("{report}\n"));
        }
        // What needs attention comes last, where it stays on the screen.
        rows.sort_by_key(|(_, (rank, _))| *rank);
        let stopped_early = self.args.first && !report.faults.is_empty();
        for (name, (_, standing)) in rows.into_iter().filter(|_| !stopped_early) {
            let style = if standing == "wrong" { Style::new().red().bold() } else { Style::new() };
            self.say(&format!("{name:24}{}\n", self.context.console.paint(&standing, style)))?;
        }
        let found = if report.faults.is_empty() { "no difference".into() } else { count(report.faults.len(), "fault") };
        self.say(&format!("{found} in {} (seed {})\n", count(report.programs, "program"), self.seed))
    }
}
