//! Ill-typed programs: those that the enumerator makes, and well-typed ones with one thing changed.
//!
//! A course's `seeds.txt` lists the latter, as [probes](super::probes). A line `>> change …` names the
//! [changes](Change) to try on the seeds below it. Under `>> written` they have their mistakes already.

use std::collections::HashSet;

use super::changes::{Change, changed};
use super::probes::{from_list, program_of};
use super::question::Question;
use crate::diagnostic::{Breach, Error, ErrorKind};
use crate::harness::course::Homework;
use crate::harness::course_of;
use crate::harness::enumerator::{Enumerator, Shape, Sketch};
use crate::harness::program::Program;
use crate::harness::topics::{Category, Topic, Topics};
use crate::options::Options;
use crate::syntax::term::Term;
use crate::syntax::tokens::code_tokens;
use crate::text::join;
use crate::value::{BinaryOp, Type};

/// What a program prints first, to show that it was run.
pub const WITNESS: &str = "7";

/// A program for each way to break each rule, in each place.
pub fn systematic(homework: &'static Homework, options: Options) -> Vec<Question> {
    let mut questions = from_seeds(homework, options);
    if let Some(enumerator) = Enumerator::new(homework, options, None) {
        questions.extend(enumerated(&enumerator, homework, options));
    }
    questions.into_iter().map(with_witness).collect()
}

fn from_seeds(homework: &'static Homework, options: Options) -> Vec<Question> {
    let (mut questions, mut seen) = (Vec::new(), HashSet::new());
    let groups = course_of(homework.lang).seeds.split("\n>> ").skip(1).filter_map(|group| group.split_once('\n'));
    for (heading, seeds) in groups {
        let is_named = |name: &str| heading.split(' ').any(|word| word == name);
        let seeds: Vec<Program> = from_list(seeds, homework).iter().map(|seed| program_of(&[seed])).collect();
        if is_named("written") {
            questions.extend(seeds.iter().filter_map(|seed| ill_typed(seed.clone(), options)));
        }
        for (_, change) in Change::ALL.into_iter().filter(|(name, _)| is_named(name)) {
            for seed in &seeds {
                for tree in seed.tree(options).map_or(Vec::new(), |tree| changed(&tree, homework.lang, change)) {
                    let Some(question) = ill_typed(seed.with_tree(&tree), options) else { continue };
                    let Some(error) = question.answer.error.as_ref().map(|error| &error.first) else { continue };
                    // With `each`, the same mistake counts again in every place.
                    let places = join(error.labels.iter().map(|label| label.span.start), " ");
                    if seen.insert((question.topics, if is_named("each") { places } else { error.message.clone() })) {
                        questions.push(question);
                    }
                }
            }
        }
    }
    questions
}

fn enumerated(enumerator: &Enumerator, homework: &'static Homework, options: Options) -> Vec<Question> {
    let ask = |sketch: &Sketch| ill_typed(sketch.program(homework), options);
    let rule_of = |question: &Question| question.topics.iter().next();
    let (mut questions, mut seen, mut placed) = (Vec::new(), HashSet::new(), Topics::default());
    for sketch in Shape::all().iter().flat_map(|shape| enumerator.to_check(shape)) {
        let Some(question) = ask(&sketch) else { continue };
        // The first mistake against each rule goes to every place, unless it is one only where it stands.
        if let Some(rule) = rule_of(&question).filter(|rule| !placed.has(*rule) && *rule != Topic::OutOfScope) {
            let places = enumerator.in_each_place(&sketch.focus);
            // A second mistake would have the program refused all the same.
            let has_it_alone = |other: &Question| rule_of(other) == Some(rule) && only_error(other).is_some();
            let elsewhere: Vec<Question> = places.iter().filter_map(ask).filter(has_it_alone).collect();
            if 3 * elsewhere.len() > 2 * places.len() {
                placed.add(rule);
                questions.extend(elsewhere);
            }
        }
        // Each construct checks its own condition.
        let construct = sketch.focus.form().filter(|_| question.topics.has(Topic::ConditionType));
        if character(&question).is_some_and(|character| seen.insert((construct, character))) {
            questions.push(question);
        }
    }
    questions
}

/// Some mistake in `program`, if a few tries make one.
pub fn random(program: &Program, options: Options, dice: &mut fastrand::Rng) -> Option<Question> {
    let tree = program.tree(options)?;
    (0..10).find_map(|_| {
        let (_, change) = Change::ALL[dice.u32(..Change::ALL.len() as u32) as usize];
        let trees = changed(&tree, program.lang(), change);
        let tree = trees.get(dice.u32(..trees.len().max(1) as u32) as usize)?;
        ill_typed(program.with_tree(tree), options).map(with_witness)
    })
}

fn ill_typed(program: Program, options: Options) -> Option<Question> {
    Question::new(program, options).filter(|question| question.error_kind() == Some(ErrorKind::Type))
}

/// The program first prints a number. That tells a checker which let it through from one which refused it in the wrong
/// words, or only while running it.
fn with_witness(question: Question) -> Question {
    let Question { program, options, .. } = &question;
    let (Some(print), Some(mut tree)) = (program.course().spellings.witness, program.tree(*options)) else {
        return question;
    };
    for function in tree.parts_mut() {
        if let Term::Function { name, body, .. } = function
            && name == "main"
        {
            body.insert(0, Term::Do(Term::Call(print.into(), vec![Term::literal(WITNESS)]).boxed()));
        }
    }
    // A tree cannot hold `1 + 1 = 2`, and the witness may be part of the mistake.
    ill_typed(program.with_tree(&tree), *options).filter(|new| new.topics == question.topics).unwrap_or(question)
}

fn only_error(question: &Question) -> Option<&Error> {
    question.answer.error.as_ref().filter(|error| error.others.is_empty())
}

/// What tells one mistake from another: the rule, the types, and the signs beside it. None if it is not worth a run.
fn character(question: &Question) -> Option<String> {
    let error = only_error(question)?;
    let (breach, label) = (error.first.breach?, error.first.labels.first()?);
    let (text, lang) = (&label.source.text, question.program.lang());
    let before = code_tokens(&text[..label.span.start as usize], lang).last().map(|token| token.text);
    let after = code_tokens(&text[label.span.end as usize..], lang).next().map(|token| token.text);
    let is_inferred = question.topic().category() == Category::Inference;
    // A built-in has no definition to point to.
    let is_of_built_in = error.first.labels.len() == 1;
    let (topics, culprit) = (question.topics, label.source.slice(label.span));
    let detail = match breach {
        // The mistakes that are put in each place cover these.
        _ if topics.has(Topic::CheckedEverywhere) && !topics.has(Topic::OutOfScope) => return None,
        Breach::Operands(_, left, right) if is_far_fetched(question) && left != Type::Int && right != Type::Int => {
            return None;
        }
        Breach::Operands(..) => String::new(),
        Breach::ArgumentCount => {
            let numbers: Vec<&str> = error.message().matches(|c: char| c.is_ascii_digit()).collect();
            format!("{} {}", numbers.is_sorted(), numbers.contains(&"0"))
        }
        // To want an `int` is enough to tell the type that an expression is given.
        Breach::Value { wanted, .. } if is_inferred && wanted != Type::Int => return None,
        Breach::Value { found: Type::Bool, .. } if is_inferred => {
            culprit.matches(['<', '>', '=', '!', '&', '|']).collect()
        }
        Breach::Value { .. } if is_inferred => culprit.into(),
        _ => format!("{:?}", [before, after].map(|sign| sign.filter(|sign| !["{", "}", ";"].contains(sign)))),
    };
    Some(format!("{topics:?} {breach:?} {is_of_built_in} {detail}"))
}

/// Whether few checkers would get this wrong and the likelier mistakes right, so that it can wait until after those.
pub fn is_far_fetched(question: &Question) -> bool {
    let Some(Breach::Operands(op, left, right)) = question.answer.error.as_ref().and_then(|error| error.first.breach)
    else {
        return false;
    };
    let has = |ty| left == ty || right == ty;
    let is_typical = [BinaryOp::Add, BinaryOp::Less, BinaryOp::Eq].contains(&op);
    let is_likely = left == right || (has(Type::Int) && has(Type::Bool));
    !is_likely && (!is_typical || (has(Type::Void) && !has(Type::Int)))
}
