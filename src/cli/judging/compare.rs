//! `bigstep compare`.

use std::hash::{BuildHasher, RandomState};

use serde_json::json;

use super::tell;
use super::teller::Teller;
use crate::cli::args::{Compare, Format};
use crate::cli::context::{Context, Status};
use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::examiner::{self, Candidate, Examination, Listener, Plan, Runner};
use crate::harness::racket::{self, Racket};
use crate::harness::topics::{Topic, Topics};
use crate::harness::{Interpreter, course_of};
use crate::options::Edition;
use crate::syntax::Lang;
use crate::text::{did_you_mean, join, quote, wrap};

pub fn compare(args: &Compare, context: &mut Context) -> Result<Status, Error> {
    let (settings, interrupt) = (context.settings, context.console.interrupt.clone());
    let edition = settings.options()?.edition;
    let lang = if args.racket.is_empty() { settings.lang } else { Some(racket::language(settings.lang)?) };
    if args.topics {
        return list_topics(lang, edition, args.format, context);
    }
    let flags = Lang::listed(|lang| format!("`--lang {lang}`"), "or");
    let lang = lang.ok_or_else(|| Error::usage(format!("`compare` needs {flags}")))?;
    let (only, skip) = (topics_named(&args.only, lang, edition)?, topics_named(&args.skip, lang, edition)?);
    let forms = forms_named(&args.form, lang)?;
    let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000);
    let mut teller = Teller::new(args, lang, seed, context);

    teller.progress(0, "starting");
    let runner: Box<dyn Runner> = match &args.with {
        Some(command) => Box::new(Interpreter::other(command, args.timeout, &interrupt)?),
        None => {
            let racket = Racket::start(&args.racket, &args.names, lang, &interrupt)?;
            teller.found(&racket.found)?;
            Box::new(racket)
        }
    };
    let candidate = Candidate::new(runner, args.timeout, &interrupt)?;
    let homeworks = forms_taken(forms, args, &candidate, &mut teller)?;
    if homeworks.is_empty() {
        return Ok(Status::Failed);
    }

    let (count, first_only, is_strict, is_for_compiler) = (args.count, args.first, args.strict, args.compiler);
    let plan = Plan { homeworks, edition, seed, count, first_only, is_strict, is_for_compiler, only, skip };
    let report = Examination::new(&plan, &candidate).run(&mut teller)?;
    teller.conclude(&report, &plan.homeworks)?;
    if report.was_interrupted {
        return Err(Error::interrupted());
    }
    Ok(if report.faults.is_empty() { Status::Fine } else { Status::Failed })
}

/// Those of `forms` whose simplest program the candidate can run.
fn forms_taken(
    forms: Vec<&'static Homework>,
    args: &Compare,
    candidate: &Candidate,
    teller: &mut Teller,
) -> Result<Vec<&'static Homework>, Error> {
    teller.progress(0, "trying the forms");
    let (mut taken, mut refusals) = (Vec::<&Homework>::new(), Vec::new());
    let has_twin_in = |taken: &[&Homework], form: &Homework| taken.iter().any(|other| Some(other.name) == form.twin);
    for form in forms {
        if args.form.is_empty() && has_twin_in(&taken, form) {
            continue;
        }
        match examiner::try_simplest(form, candidate)? {
            Some(refusal) => refusals.push((form, refusal)),
            None => taken.push(form),
        }
    }
    if taken.is_empty() {
        teller.wrong_command(&refusals)?;
        return Ok(taken);
    }
    // A form that was asked for is examined whatever its simplest program did.
    if !args.form.is_empty() {
        taken.extend(refusals.drain(..).map(|(form, _)| form));
    }
    refusals.retain(|(form, _)| !has_twin_in(&taken, form));
    teller.forms(&taken, &refusals)?;
    Ok(taken)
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
