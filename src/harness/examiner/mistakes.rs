//! Ill-typed programs, made by changing one thing in well-typed ones.
//!
//! A course's `seeds.txt` lists those, as [probes](super::probes). A line `>> change …` names the [changes](Change) to
//! try on the seeds below it. Under `>> written` they have their mistakes already.

use std::collections::HashSet;

use super::changes::{Change, changed};
use super::probes::{from_list, program_of};
use super::program::Program;
use super::question::Question;
use crate::diagnostic::{Breach, ErrorKind, Place};
use crate::harness::course::Homework;
use crate::harness::course_of;
use crate::harness::topics::Topic;
use crate::options::Options;
use crate::syntax::tokens::code_tokens;
use crate::value::{BinaryOp, Type};

/// A program for each way to break each rule.
pub fn systematic(homework: &'static Homework, options: Options) -> Vec<Question> {
    let list = course_of(homework.lang).seeds;
    let (mut questions, mut seen) = (Vec::new(), HashSet::new());
    for (heading, seeds) in list.split("\n>> ").skip(1).filter_map(|group| group.split_once('\n')) {
        if heading == "written" {
            questions
                .extend(from_list(seeds, homework).iter().filter_map(|seed| ill_typed(program_of(&[seed]), options)));
        }
        let changes = Change::ALL.into_iter().filter(|(name, _)| heading.split(' ').any(|word| word == *name));
        for (_, change) in changes {
            for seed in from_list(seeds, homework) {
                for text in changed(&seed.text, homework.lang, change) {
                    let Some(question) = ill_typed(program_of(&[&seed.with_text(text)]), options) else { continue };
                    // With `each`, the same mistake counts again in every seed.
                    let seed = if heading.contains("each") { seed.text.clone() } else { String::new() };
                    if seen.insert((seed, character(&question))) {
                        questions.push(question);
                    }
                }
            }
        }
    }
    questions
}

/// Some mistake in `program`, if a few tries make one.
pub fn random(program: &Program, options: Options, dice: &mut fastrand::Rng) -> Option<Question> {
    (0..10).find_map(|_| {
        let (_, change) = Change::ALL[dice.u32(..Change::ALL.len() as u32) as usize];
        let texts = changed(&program.text, program.lang(), change);
        let text = texts.get(dice.u32(..texts.len().max(1) as u32) as usize)?;
        ill_typed(program.with_text(text), options)
    })
}

/// The program may first print a number. That tells a checker that let it through from one that refused it in the
/// wrong words.
fn ill_typed(mut program: Program, options: Options) -> Option<Question> {
    if let Some((start, witness)) = program.course().spellings.witness {
        program = program.with_text(&program.text.replacen(start, &format!("{start} {witness}"), 1));
    }
    Question::new(program, options).filter(|question| question.error_kind() == Some(ErrorKind::Type))
}

/// What tells one mistake from another: its message, and the operators beside it.
fn character(question: &Question) -> String {
    let Some(error) = &question.answer.error else { return String::new() };
    let label = &error.first.labels[0];
    let (text, lang) = (&label.source.text, question.program.lang());
    let before = code_tokens(&text[..label.span.start as usize], lang).last();
    let after = code_tokens(&text[label.span.end as usize..], lang).next();
    let operators = [before, after]
        .map(|token| token.map(|token| token.text).filter(|text| ["=", "++", "--", "&&", "||"].contains(text)));
    let culprit = if question.topics.iter().count() > 1 { label.source.slice(label.span) } else { "" };
    match error.first.breach {
        Some(Breach::Operands(..)) => error.message().into(),
        _ => format!("{:?} {} {operators:?} {culprit} {}", question.topics, error.message(), error.others.len()),
    }
}

/// Whether few checkers would get this wrong and the likelier mistakes right, so that it can wait until after those.
pub fn is_far_fetched(question: &Question) -> bool {
    let is_of_expression = (Topic::TypeOfOperation..=Topic::TypeOfCall).contains(&question.topic());
    match question.answer.error.as_ref().and_then(|error| error.first.breach) {
        Some(Breach::Operands(op, left, right)) => {
            let has = |ty| left == ty || right == ty;
            let is_typical = [BinaryOp::Add, BinaryOp::Less, BinaryOp::Eq].contains(&op);
            let is_likely = left == right || (has(Type::Int) && has(Type::Bool));
            !is_likely && (!is_typical || (has(Type::Void) && !has(Type::Int)))
        }
        Some(Breach::Value { place, wanted, .. }) if is_of_expression => {
            (place, wanted) != (Place::Initialiser, Type::Int)
        }
        _ => false,
    }
}
