//! The programs that rules are marked on: the probes, the enumerated ones and some random ones.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

use super::scope::Traits;
use crate::check::missing_return;
use crate::engine::Job;
use crate::engine::rules::Unobserved;
use crate::engine::solver::Typable;
use crate::harness::course::Homework;
use crate::harness::course_of;
use crate::harness::enumerator::{Enumerator, Shape};
use crate::harness::examiner::probe_programs;
use crate::harness::generate::{Flavour, generate};
use crate::harness::program::{Answer, Program, USUAL_INPUT, course_options};
use crate::options::{Edition, Options};
use crate::rulebook::datum::Datum;
use crate::rulebook::heading::Heading;
use crate::rulebook::rule::Relation;
use crate::rulebook::{Rulebook, language};
use crate::value::Value;

const RANDOM_PROGRAMS: u64 = 200;
/// The steps of the longest program, by the language's own engine.
const MOST_STEPS: u64 = 400;
/// The programs that are made for the rules of one file, besides those for all files.
const MOST_TAILORED: usize = 3_000;
const MOST_NARROW_FORMS: usize = 60;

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
    check: OnceCell<Option<(Typable, Option<String>)>>,
    traits: OnceCell<Traits>,
}

impl Case {
    pub fn new(program: Program) -> Case {
        Case { program, focus: None, run: OnceCell::new(), check: OnceCell::new(), traits: OnceCell::new() }
    }

    pub fn traits(&self) -> &Traits {
        self.traits.get_or_init(|| self.program.tree(options()).map(Traits::of).unwrap_or_default())
    }

    /// What typing rules see of it, and the checker's objection if it has one. None if it fails a check that is given.
    pub fn check(&self) -> Option<&(Typable, Option<String>)> {
        let check = || {
            let entry = self.program.parse(options())?;
            let error = entry.job(options()).err();
            Some((Typable::of_unit(&entry.unit, error.as_ref()).ok()?, error.map(|error| error.message().into())))
        };
        self.check.get_or_init(check).as_ref()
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

/// Programs that are made once, however many files are marked.
pub type Paper = Rc<[Case]>;

pub fn all(rules: &Rulebook, relation: Relation) -> Vec<Paper> {
    thread_local! {
        static PROBES: Paper = probe_programs(homework()).map(Case::new).collect();
        static RANDOM: Paper = (0..RANDOM_PROGRAMS).map(random).collect();
        /// For each relation, with the text of the heading that they were last made for.
        static ENUMERATED: RefCell<[Option<(String, Paper)>; 2]> = RefCell::default();
    }
    let mut maker = Maker::new(relation, rules.heading.as_ref());
    let heading = rules.heading.as_ref().map_or("", |heading| &heading.text);
    let enumerated = ENUMERATED.with_borrow_mut(|both| {
        both[relation as usize].take_if(|(made_for, _)| made_for != heading);
        both[relation as usize].get_or_insert_with(|| (heading.into(), maker.for_each_form())).1.clone()
    });
    maker.seen.extend(enumerated.iter().map(|case| case.program.text.clone()));
    let mut papers = vec![PROBES.with(Rc::clone), enumerated, RANDOM.with(Rc::clone), maker.for_narrow_rules(rules)];
    // The plainest come first, so that the smallest is found from there. No probe is ill typed.
    if relation == Relation::Typing {
        papers.swap(0, 1);
    }
    papers
}

fn random(seed: u64) -> Case {
    let flavour = Flavour::Course { transput: true, functions: true, converts: true };
    Case::new(Program::as_it_is(homework(), generate(language(), flavour, seed).text(), USUAL_INPUT))
}

struct Maker<'h> {
    enumerator: Enumerator,
    relation: Relation,
    heading: Option<&'h Heading>,
    seen: HashSet<String>,
    /// A measure of the time taken.
    tried: usize,
}

impl<'h> Maker<'h> {
    fn new(relation: Relation, heading: Option<&'h Heading>) -> Maker<'h> {
        let enumerator = Enumerator::new(homework(), options(), heading).expect("the language with rules has a kit");
        Maker { enumerator, relation, heading, seen: HashSet::new(), tried: 0 }
    }

    /// Those about `shape` that are new, and within the heading.
    fn about(&mut self, shape: &Shape, values: &[Value]) -> Vec<Case> {
        let is_typing = self.relation == Relation::Typing;
        let sketches = if is_typing { self.enumerator.to_check(shape) } else { self.enumerator.to_run(shape, values) };
        self.tried += 20 + sketches.len();
        let mut cases = Vec::new();
        for sketch in sketches {
            let program = if is_typing { sketch.bare_program(homework()) } else { sketch.program(homework()) };
            let is_within = self.heading.is_none_or(|heading| heading.covers(&sketch.focus, self.relation));
            if is_within && self.seen.insert(program.text.clone()) {
                cases.push(Case { focus: Some(sketch.focus), ..Case::new(program) });
            }
        }
        cases
    }

    fn for_each_form(&mut self) -> Paper {
        let listed = self.heading.iter().flat_map(|heading| &heading.forms).map(|listed| listed.pattern(self.relation));
        let narrow = listed
            .filter(|pattern| !pattern.is_whole_form())
            .flat_map(|pattern| Shape::of(&pattern.term, pattern.sort));
        let shapes: Vec<Shape> = Shape::all().into_iter().chain(narrow.take(MOST_NARROW_FORMS)).collect();
        shapes.iter().flat_map(|shape| self.about(shape, &[])).collect()
    }

    /// More for the rules that are about a narrower shape than a form, or that single out a value.
    fn for_narrow_rules(&mut self, rules: &Rulebook) -> Paper {
        let (mut cases, mut subjects, relation) = (Vec::new(), HashSet::new(), self.relation);
        let forms: Vec<String> = self
            .heading
            .iter()
            .flat_map(|heading| &heading.forms)
            .map(|listed| listed.pattern(relation).text())
            .collect();
        self.tried = 0;
        // The rules that dots stand for are tried by the programs for their whole form.
        for rule in rules.written().filter(|rule| rule.relation == relation) {
            let (pattern, values) = (&rule.pattern, rule.unusual_numbers());
            let is_new = subjects.insert((rule.quote(rule.conclusion.subject_span), format!("{values:?}")));
            let is_usual = (pattern.is_whole_form() || forms.contains(&pattern.text())) && values.is_empty();
            if is_new && !is_usual && self.tried <= MOST_TAILORED {
                cases
                    .extend(Shape::of(&pattern.term, pattern.sort).iter().flat_map(|shape| self.about(shape, &values)));
            }
        }
        cases.into()
    }
}
