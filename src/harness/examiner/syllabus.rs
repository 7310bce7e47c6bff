//! What is asked, in which order: the probes, then each way to break each typing rule, then random programs.

use std::collections::{HashSet, VecDeque};

use super::mistakes;
use super::probes::{Probe, probes, program_of};
use super::program::Program;
use super::question::{Question, USUAL_STEPS, course_options};
use crate::harness::course::Homework;
use crate::harness::course_of;
use crate::harness::generate::{Flavour, generate};
use crate::harness::topics::{Topic, Topics};
use crate::options::Edition;
use crate::syntax::Lang;
use crate::syntax::tokens::has_word;

/// Enough for a probe's loop of 100,000 rounds.
const PROBE_STEPS: u64 = 500_000;
const INPUT: &str = "3 -4 0 7 1 12 -1 2 5 9 -6 8 3 1 4 1 5 9 2 6 -5 3 5 8 0 7 9 -3 2 3";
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
}

/// Everything but the random programs.
pub fn systematic(homeworks: &[&'static Homework], edition: Edition) -> VecDeque<Item> {
    let (mut items, mut seen) = (Vec::new(), HashSet::new());
    for &homework in homeworks {
        for probe in probes(homework) {
            let Some(mut question) = Question::new(program_of(&[&probe]), course_options(edition, PROBE_STEPS)) else {
                continue;
            };
            let is_long = question.topics.has(Topic::LongLoop);
            if !is_long {
                question.options = course_options(edition, USUAL_STEPS);
            }
            let shares = probe.can_share() && question.answer.error.is_none() && !is_long;
            items.push(Item { probe: shares.then_some(probe), ..Item::alone(question) });
        }
        let ill_typed = mistakes::systematic(homework, course_options(edition, USUAL_STEPS));
        items.extend(ill_typed.into_iter().map(Item::alone));
    }
    items.retain(|item| seen.insert(item.question.program.clone()));
    items.sort_by_key(|Item { question, probe, .. }| {
        (mistakes::is_far_fetched(question), question.topic(), question.is_unasked(), probe.is_none())
    });
    items.into()
}

/// The topics that can be examined.
pub fn topics_of(items: &VecDeque<Item>, lang: Lang) -> Topics {
    let conduct: &[Topic] = if course_of(lang).has_runner {
        &[Topic::StandardError, Topic::OutputLayout, Topic::DoubleFormat, Topic::ErrorHeading]
    } else {
        &[Topic::OutputLayout]
    };
    items.iter().map(|item| item.question.topic()).chain(conduct.iter().copied()).chain([Topic::Unexplained]).collect()
}

/// A random program, if it comes out as a fair question.
pub fn random(homework: &'static Homework, edition: Edition, dice: &mut fastrand::Rng) -> Option<Item> {
    let flavour = Flavour::Course {
        transput: homework.reads,
        functions: homework.has_functions,
        converts: edition == Edition::Current,
    };
    let sample = generate(homework.lang, flavour, dice.u64(..));
    let input = sample.x.map_or(INPUT.into(), |x| x.to_string());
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
