//! What is asked, in which order: the probes, the enumerated programs, each way to break each typing rule, and then
//! random programs.

use std::collections::{HashSet, VecDeque};

use super::mistakes;
use super::probes::{Probe, probes, program_of};
use super::question::{Question, USUAL_STEPS};
use crate::diagnostic::ErrorKind;
use crate::harness::course::Homework;
use crate::harness::enumerator::{Enumerator, Shape};
use crate::harness::generate::{Flavour, generate};
use crate::harness::program::{Program, USUAL_INPUT, course_options};
use crate::harness::topics::{Topic, Topics};
use crate::harness::{course_of, parallel};
use crate::options::Edition;
use crate::syntax::Lang;
use crate::syntax::tokens::has_word;

/// Enough for a probe's loop of 100,000 rounds.
const PROBE_STEPS: u64 = 500_000;
/// An enumerated program that takes more has no end.
pub const SKETCH_STEPS: u64 = 300;
/// The share of random programs, in percent, that are given a type error.
const MISTAKES: u32 = 15;

#[derive(Clone)]
pub struct Item {
    pub question: Question,
    /// Set if it can share a program with others.
    pub probe: Option<Probe>,
    pub is_random: bool,
    /// For a program with a mistake, the topics that it would have without. A fault in those may hide the mistake.
    pub background: Topics,
}

impl Item {
    pub fn alone(question: Question) -> Item {
        let (program, mut background) = (&question.program, Topics::default());
        for (topic, words) in [(Topic::BoolLiterals, ["true", "false"]), (Topic::Input, ["readInt", "readDouble"])] {
            background.add_if(has_word(&program.text, program.lang(), &words), topic);
        }
        Item { question, probe: None, is_random: false, background }
    }

    /// The topics that are right only if this is. A random program is no part of that.
    pub fn aims(&self) -> Topics {
        let (topic, mut aims) = (self.question.topic(), Topics::default());
        aims.add_if(!self.is_random, topic);
        // No `if` can do without a condition, and the simplest is a literal.
        aims.add_if(aims.has(Topic::BoolLiterals) && self.question.topics.has(Topic::If), Topic::If);
        aims
    }
}

/// Everything but the random programs.
pub fn systematic(homeworks: &[&'static Homework], edition: Edition) -> VecDeque<Item> {
    let stages = [probing(homeworks, edition), enumerated(homeworks, edition), ill_typed(homeworks, edition)];
    let mut seen = HashSet::new();
    stages.into_iter().flatten().filter(|item| seen.insert(item.question.program.clone())).collect()
}

fn in_order(mut items: Vec<Item>) -> Vec<Item> {
    items.sort_by_key(|Item { question, probe, .. }| {
        (mistakes::is_far_fetched(question), question.topic(), question.is_unasked(), probe.is_none())
    });
    items
}

fn probing(homeworks: &[&'static Homework], edition: Edition) -> Vec<Item> {
    let all = homeworks.iter().flat_map(|homework| probes(homework));
    let items = all.filter_map(|probe| item_of(probe, edition, PROBE_STEPS));
    // An older edition refuses some, for mistakes that are asked about later.
    in_order(items.filter(|item| item.question.error_kind() != Some(ErrorKind::Type)).collect())
}

/// Only those that can share a run, since they are thousands.
fn enumerated(homeworks: &[&'static Homework], edition: Edition) -> Vec<Item> {
    let mut all = Vec::new();
    for &homework in homeworks {
        let Some(enumerator) = Enumerator::new(homework, course_options(edition, SKETCH_STEPS), None) else { continue };
        let sketches = Shape::all().into_iter().flat_map(|shape| enumerator.to_run(&shape, &[]));
        all.extend(sketches.map(|sketch| Probe::of_sketch(&sketch, homework)));
    }
    let items = parallel::each(all.len(), |index| Ok(item_of(all[index].clone(), edition, SKETCH_STEPS)));
    in_order(items.into_iter().flatten().flatten().filter(|item| item.probe.is_some()).collect())
}

fn ill_typed(homeworks: &[&'static Homework], edition: Edition) -> Vec<Item> {
    let options = course_options(edition, USUAL_STEPS);
    in_order(homeworks.iter().flat_map(|homework| mistakes::systematic(homework, options)).map(Item::alone).collect())
}

fn item_of(probe: Probe, edition: Edition, most_steps: u64) -> Option<Item> {
    let mut question = Question::new(program_of(&[&probe]), course_options(edition, most_steps))?;
    let is_long = question.topics.has(Topic::LongLoop);
    if !is_long {
        question.options = course_options(edition, USUAL_STEPS);
    }
    let shares = probe.can_share() && question.answer.error.is_none() && !is_long;
    let probe = if question.program.x().is_some() { probe } else { probe.reading(&question.program.input) };
    Some(Item { probe: shares.then_some(probe), ..Item::alone(question) })
}

/// The topics that a language has programs for. The enumerated ones that run are about no other.
pub fn topics_of_language(lang: Lang, edition: Edition) -> Topics {
    let homeworks = course_of(lang).homeworks;
    topics_of(&[probing(homeworks, edition), ill_typed(homeworks, edition)].concat().into(), lang)
}

/// The topics that can be examined.
pub fn topics_of(items: &VecDeque<Item>, lang: Lang) -> Topics {
    let conduct: &[Topic] = if course_of(lang).has_runner {
        &[Topic::StandardError, Topic::OutputLayout, Topic::DoubleFormat, Topic::ErrorHeading]
    } else {
        &[Topic::OutputLayout]
    };
    items
        .iter()
        .flat_map(|item| item.aims().iter())
        .chain(conduct.iter().copied())
        .chain([Topic::Unexplained])
        .collect()
}

/// A random program, if it comes out as a fair question.
pub fn random(homework: &'static Homework, edition: Edition, dice: &mut fastrand::Rng) -> Option<Item> {
    let flavour = Flavour::Course {
        transput: homework.reads,
        functions: homework.has_functions,
        converts: edition == Edition::Current,
    };
    let sample = generate(homework.lang, flavour, dice.u64(..));
    let input = sample.x.map_or(USUAL_INPUT.into(), |x| x.to_string());
    let options = course_options(edition, USUAL_STEPS);
    let mut question = Question::new(Program::new(homework, &sample.text(), &input), options)?;
    let background = question.topics;
    if !course_of(homework.lang).seeds.is_empty() && dice.u32(..100) < MISTAKES {
        question = mistakes::random(&question.program, options, dice)?;
    }
    let call = homework.call_of_main.filter(|_| question.answer.error.is_none());
    let probe = call.map(|call| Probe::of_program(&question.program, call));
    Some(Item { question, probe, is_random: true, background })
}

/// One question that has all of `items` in it, if that is fair.
pub fn combined(items: &[Item]) -> Option<Question> {
    if let [only] = items {
        return Some(only.question.clone());
    }
    let probes: Vec<&Probe> = items.iter().map(|item| item.probe.as_ref()).collect::<Option<_>>()?;
    Question::new(program_of(&probes), items[0].question.options).filter(|question| question.answer.error.is_none())
}
