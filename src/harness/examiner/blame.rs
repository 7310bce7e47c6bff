//! Which topic a fault is about, by experiment.
//!
//! The topics of the program are suspects, the most advanced first. A variant of the program does without the suspect.
//! If the fault is still there, that one is cleared. If it is gone, that one is to blame.

use std::cmp::Reverse;

use super::candidate::Patience;
use super::inquiry::{Finding, Inquiry};
use super::question::Question;
use super::respell::respellings;
use crate::diagnostic::Error;
use crate::harness::shrink::smaller;
use crate::harness::topics::{Category, Topic, Topics};
use crate::syntax::term::Term;

/// The variants that are run for one suspect.
const TRIES: usize = 3;

pub struct Blame {
    pub finding: Finding,
    /// The most advanced topic that no experiment has cleared.
    pub suspect: Topic,
    pub is_shown: bool,
}

impl Inquiry<'_> {
    /// `proven` are the topics that have passed all their own probes, so that it takes more to blame one of them.
    pub fn blame(&self, mut finding: Finding, proven: Topics) -> Result<Blame, Error> {
        let mut cleared = Topics::default();
        'suspects: loop {
            let question = &finding.question;
            let is_left = |topic: &Topic| !cleared.has(*topic) && self.ledger.examines(*topic);
            let suspect = question.topics.iter().rfind(is_left).unwrap_or(Topic::Printing);
            // A program that must fail has one thing wrong with it, and that is what it was made to ask.
            if question.answer.error.is_some() || suspect == Topic::Printing {
                return Ok(Blame { finding, suspect, is_shown: true });
            }
            let variants = self.variants(question);
            let mut is_shown = false;
            for variant in variants.iter().filter(|variant| takes_out(suspect, question, variant)).take(TRIES) {
                match self.ask(variant, Patience::Usual)? {
                    None => is_shown |= !proven.has(suspect) || variant.answer.is_same(&question.answer),
                    Some(found) if found.is_like(&finding) && variant.topics < question.topics => {
                        finding = self.shrink(&found)?.unwrap_or(found);
                        continue 'suspects;
                    }
                    Some(found) if found.is_like(&finding) => {
                        cleared.add(suspect);
                        continue 'suspects;
                    }
                    Some(_) => {}
                }
            }
            let is_shown = is_shown && !(proven.has(suspect) && self.needs_another(suspect, question, &variants)?);
            return Ok(Blame { finding, suspect, is_shown });
        }
    }

    /// The programs that differ from `question` in one thing, the closest first.
    fn variants(&self, question: &Question) -> Vec<Question> {
        let programs = respellings(question).into_iter().chain(smaller(&question.program, question.options));
        let is_usable = |variant: &Question| variant.answer.error.is_none() && self.ledger.allows(variant);
        let mut variants: Vec<Question> =
            programs.filter_map(|program| question.instead(program)).filter(is_usable).collect();
        variants.sort_by_key(|variant| {
            let kept = variant.topics.shared_with(question.topics).len();
            Reverse((variant.answer.is_same(&question.answer), !variant.answer.output.is_empty(), kept))
        });
        variants.dedup_by(|a, b| a.program == b.program);
        variants
    }

    /// Whether the fault also goes when something else is respelled and the `suspect` stays.
    fn needs_another(&self, suspect: Topic, question: &Question, variants: &[Question]) -> Result<bool, Error> {
        // Shrinking has tried the program without it.
        if question.program.tree(question.options).is_some_and(|tree| has_uncalled_function(&tree)) {
            return Ok(true);
        }
        let lacks_only_another = |variant: &&Question| {
            let lost = question.topics.len() - variant.topics.shared_with(question.topics).len();
            variant.topics.has(suspect) && lost == 1 && variant.answer.is_same(&question.answer)
        };
        for variant in variants.iter().filter(lacks_only_another).take(TRIES) {
            if self.ask(variant, Patience::Usual)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn has_uncalled_function(tree: &Term) -> bool {
    let names = tree.names();
    let is_named_once = |name: &String| name != "main" && names.iter().filter(|other| *other == name).count() == 1;
    tree.parts().iter().any(|part| matches!(part, Term::Function { name, .. } if is_named_once(name)))
}

/// Whether `variant` does without `suspect`. To drop a loop with an operator in it says nothing about the operator.
fn takes_out(suspect: Topic, question: &Question, variant: &Question) -> bool {
    let keeps = |topic| variant.topics.has(topic) == question.topics.has(topic);
    let keeps_statements = variant.rounds == question.rounds && keeps(Topic::Shadowing) && keeps(Topic::While);
    !variant.topics.has(suspect)
        && (keeps_statements || !matches!(suspect.category(), Category::Expression | Category::Conversion))
}
