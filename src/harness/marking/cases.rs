//! The programs that rules are marked on: the probes, the enumerated ones and some random ones.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::rc::Rc;

use crate::check::missing_return;
use crate::engine::Job;
use crate::engine::rules::Unobserved;
use crate::harness::course::Homework;
use crate::harness::course_of;
use crate::harness::enumerator::{Enumerator, Shape, Sketch};
use crate::harness::examiner::probe_programs;
use crate::harness::generate::{Flavour, generate};
use crate::harness::program::{Answer, Program, USUAL_INPUT, course_options};
use crate::options::{Edition, Options};
use crate::rulebook::datum::Datum;
use crate::rulebook::language;
use crate::rulebook::rule::Rule;

const RANDOM_PROGRAMS: u64 = 200;
/// The steps of the longest program, by the language's own engine.
const MOST_STEPS: u64 = 400;
/// The programs that are made for the rules of one file, besides those for all files.
const MOST_TAILORED: usize = 3_000;

pub fn options() -> Options {
    course_options(Edition::Current, MOST_STEPS)
}

fn homework() -> &'static Homework {
    course_of(language()).homeworks[0]
}

pub struct Case {
    pub program: Program,
    /// What an enumerated program is about.
    pub focus: Option<Datum>,
    run: OnceCell<Option<(Job, Answer)>>,
}

impl Case {
    pub fn new(program: Program) -> Case {
        Case { program, focus: None, run: OnceCell::new() }
    }

    fn of_sketch(sketch: Sketch) -> Case {
        Case { focus: Some(sketch.focus.clone()), ..Case::new(sketch.program(homework())) }
    }

    /// Its job, and what the language makes of that. None if it is ill typed or long, or if the course leaves it open.
    pub fn run(&self) -> Option<&(Job, Answer)> {
        let run = || {
            let mut job = self.program.parse(options())?.job(options()).ok()?;
            let answer = self.program.run(&job, &mut Unobserved)?;
            let divides_by_zero = answer.error.as_ref().is_some_and(|error| error.message().contains("by zero"));
            let lacks_return = job.own_functions().any(|function| missing_return(function).is_some());
            // That limit counts statements, and rules count judgements.
            job.semantics.options.max_steps = None;
            (!divides_by_zero && !lacks_return).then_some((job, answer))
        };
        self.run.get_or_init(run).as_ref()
    }
}

/// Those for any file. They are made once, however many files are marked.
pub fn usual() -> Rc<[Case]> {
    thread_local! {
        static CASES: Rc<[Case]> = {
            let enumerator = enumerator();
            let sketches = Shape::all().into_iter().flat_map(|shape| enumerator.to_run(&shape, &[]));
            let flavour = Flavour::Course { transput: true, functions: true, converts: true };
            let random = (0..RANDOM_PROGRAMS).map(|seed| generate(language(), flavour, seed).text());
            let random = random.map(|text| Case::new(Program::as_it_is(homework(), text, USUAL_INPUT)));
            probe_programs(homework()).map(Case::new).chain(sketches.map(Case::of_sketch)).chain(random).collect()
        };
    }
    CASES.with(Rc::clone)
}

fn enumerator() -> Enumerator {
    Enumerator::new(homework(), options()).expect("the language with rules has a kit")
}

/// More for the `rules` that are about a narrower shape than a form, or that single out a value.
pub fn tailored(rules: &[Rule]) -> Vec<Case> {
    let (enumerator, usual) = (enumerator(), usual());
    let mut seen: HashSet<String> = usual.iter().map(|case| case.program.text.clone()).collect();
    let (mut cases, mut subjects, mut tried) = (Vec::new(), HashSet::new(), 0);
    for rule in rules {
        let (subject, values) = (&rule.conclusion.subject, rule.unusual_numbers());
        let is_new = subjects.insert((rule.quote(rule.conclusion.subject_span), format!("{values:?}")));
        if !is_new || (subject.is_whole_form() && !rule.repeats_a_part && values.is_empty()) || tried > MOST_TAILORED {
            continue;
        }
        for shape in Shape::of(subject, rule.conclusion.about) {
            let sketches = enumerator.to_run(&shape, &values);
            tried += 20 + sketches.len();
            cases.extend(
                sketches.into_iter().map(Case::of_sketch).filter(|case| seen.insert(case.program.text.clone())),
            );
        }
    }
    cases
}
