//! `bigstep compare`.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use serde_json::json;

use super::tell;
use super::teller::Teller;
use crate::cli::args::{Compare, Format};
use crate::cli::context::{Context, Status};
use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::examiner::{self, Candidate, Examination, Listener, Plan, Report, Runner};
use crate::harness::racket::stages::{self, Part, Stages};
use crate::harness::racket::{self, Racket};
use crate::harness::topics::{Topic, Topics};
use crate::harness::{Interpreter, Stage, course_of};
use crate::options::Edition;
use crate::runtime::Interrupt;
use crate::syntax::Lang;
use crate::text::{did_you_mean, join, quote, wrap};

pub fn compare(args: &Compare, context: &mut Context) -> Result<Status, Error> {
    let (settings, interrupt) = (context.settings, context.console.interrupt.clone());
    let edition = settings.options()?.edition;
    let lang = if args.racket.is_empty() { settings.lang } else { Some(racket::language(settings.lang)?) };
    if args.topics {
        return list_topics(lang, edition, args, context);
    }
    let flags = Lang::listed(|lang| format!("`--lang {lang}`"), "or");
    let lang = lang.ok_or_else(|| Error::usage(format!("`compare` needs {flags}")))?;
    let (only, skip) = (topics_named(&args.only, args, lang, edition)?, topics_named(&args.skip, args, lang, edition)?);
    let homeworks = forms_named(&args.form, lang)?;
    let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000);
    let (count, first_only, is_strict, is_for_compiler) = (args.count, args.first, args.strict, args.compiler);
    let mut plan = Plan { homeworks, edition, seed, count, first_only, is_strict, is_for_compiler, only, skip };
    let mut teller = Teller::new(args, lang, seed, context);

    teller.progress(0, "starting");
    let report = match &args.with {
        Some(command) => examine(
            Box::new(Interpreter::other(command, args.timeout, &interrupt)?),
            &mut plan,
            args,
            &interrupt,
            &mut teller,
        )?,
        None => examine_stages(
            &Arc::new(Racket::start(&args.racket, &args.names, lang, &interrupt)?),
            &mut plan,
            args,
            &mut teller,
        )?,
    };
    let Some(report) = report else { return Ok(Status::Failed) };
    teller.conclude(&report, &plan.homeworks)?;
    if report.was_interrupted {
        return Err(Error::interrupted());
    }
    Ok(if teller.faults() == 0 { Status::Fine } else { Status::Failed })
}

/// The `plan` is left with the forms that the `runner` takes. None if it takes none.
fn examine(
    runner: Box<dyn Runner>,
    plan: &mut Plan,
    args: &Compare,
    interrupt: &Interrupt,
    teller: &mut Teller,
) -> Result<Option<Report>, Error> {
    let candidate = Candidate::new(runner, args.timeout, interrupt)?;
    plan.homeworks = forms_taken(plan.homeworks.clone(), args, &candidate, teller)?;
    if plan.homeworks.is_empty() {
        return Ok(None);
    } else if !args.only.is_empty() && plan.only.is_empty() {
        // Only the topics of a stage were asked for.
        return Ok(Some(Report::default()));
    }
    Examination::new(plan, &candidate).run(teller).map(Some)
}

fn examine_stages(
    racket: &Arc<Racket>,
    plan: &mut Plan,
    args: &Compare,
    teller: &mut Teller,
) -> Result<Option<Report>, Error> {
    let is_among = |names: &[String], topic: &str| names.iter().any(|name| name == topic);
    let wants = |topic: &str| !is_among(&args.skip, topic) && (args.only.is_empty() || is_among(&args.only, topic));
    let mut stages = Stages::new(racket, &plan.homeworks, args.timeout, &wants)?;
    stages.is_strict = args.strict;
    if let Some((_, lack)) =
        racket.unused_file().filter(|_| stages.has_own_instructions && !racket.has(Stage::Assemble))
    {
        return Err(lack);
    }
    teller.found(racket, stages.has_own_instructions)?;
    let mut report = Report::default();
    for part in Part::ALL.into_iter().filter(|part| racket.has(part.stage())) {
        teller.progress(report.programs, part.name());
        let result = match part {
            Part::Alone(Stage::Compile) => {
                let Some(found) = examine(Box::new(stages.compiler()), plan, args, &racket.interrupt, teller)? else {
                    return Ok(None);
                };
                report = found;
                Ok(())
            }
            Part::Alone(stage) => stages.examine_alone(stage),
            Part::Compiling => stages.examine_compiler(&plan.homeworks),
            Part::Chain => stages.examine_chain(&plan.homeworks),
        };
        for told in stages.take_found() {
            if !args.first || teller.faults() == 0 {
                teller.tell_of(told)?;
            }
        }
        (teller.other_programs, teller.other_standings) = (stages.programs, stages.standings.clone());
        report.was_interrupted = racket.interrupt.is_raised();
        if report.was_interrupted || (args.first && teller.faults() > 0) {
            break;
        }
        result?;
    }
    plan.homeworks.retain(|_| racket.has(Stage::Compile));
    Ok(Some(report))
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

fn list_topics(lang: Option<Lang>, edition: Edition, args: &Compare, context: &mut Context) -> Result<Status, Error> {
    let (mut objects, format) = (Vec::new(), args.format);
    let of_stages = || stages::TOPICS.iter().filter(|_| !args.racket.is_empty()).map(|topic| (topic.name, topic.rule));
    for each in Lang::ALL.into_iter().filter(|&each| lang.is_none_or(|lang| lang == each)) {
        let mut text = if lang.is_none() { format!("{each}:\n") } else { String::new() };
        let own = examiner::topics_of(each, edition).iter().map(|topic| (topic.name(), course_of(each).rule(topic)));
        for (topic, rule) in own.chain(of_stages()) {
            objects.push(json!({"lang": each.name(), "topic": topic, "rule": rule}));
            let room = if context.terminal.on_terminal {
                context.console.columns().saturating_sub(24).max(20)
            } else {
                usize::MAX
            };
            text += &format!("{:24}{}\n", topic, wrap(rule, room).join(&format!("\n{:24}", "")));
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

/// Those of a stage are left out.
fn topics_named(names: &[String], args: &Compare, lang: Lang, edition: Edition) -> Result<Topics, Error> {
    let is_of_stage = |name: &String| !args.racket.is_empty() && stages::TOPICS.iter().any(|topic| topic.name == name);
    let names: Vec<&String> = names.iter().filter(|name| !is_of_stage(name)).collect();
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
    names.into_iter().map(find).collect()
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
