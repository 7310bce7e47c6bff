//! Which rule is at fault in a derivation. Each judgement is derived again by the standard rules, from the same
//! environment. The first to come out differently has right premises, so its own rule is wrong.

use super::evaluation::MOST_JUDGEMENTS;
use super::marks::Kind;
use crate::engine::prover::Prover;
use crate::engine::prover::proof::{Answer, Attempt, Goal, Judgement, Request, Stop};
use crate::rulebook::Choice;
use crate::rulebook::datum::Datum;
use crate::rulebook::form;
use crate::rulebook::rule::Rule;
use crate::rulebook::values::{stands_for, text_of};
use crate::text::{count, join};
use crate::value::Value;

/// How far down an endless derivation is followed.
const LEVELS: usize = 60;

pub struct Culprit<'r> {
    /// Of the judgement.
    pub index: usize,
    /// None if its form has no rule.
    pub rule: Option<&'r Rule>,
    pub kind: Kind<'r>,
    pub remarks: Vec<String>,
}

/// The judgements of the derivation of `root`, each after its premises. Those of rules that failed are left out.
fn in_order(judgements: &[Judgement], root: usize) -> Vec<usize> {
    let mut is_part = vec![false; root + 1];
    is_part[root] = true;
    for index in (0..=root).rev() {
        for &premise in if is_part[index] { &judgements[index].premises[..] } else { &[] } {
            is_part[premise] = true;
        }
    }
    (0..=root).filter(|&index| is_part[index]).collect()
}

/// The `judgements` that `prover` has made by the user's `own` rules, for the program at `root`.
pub struct Inquest<'i, 'r, 'p, 'h> {
    pub judgements: &'i [Judgement<'r>],
    pub root: usize,
    pub own: &'r [Rule],
    pub prover: &'i mut Prover<'r, 'p, 'h>,
}

impl<'r> Inquest<'_, 'r, '_, '_> {
    fn own_rule(&self, index: usize) -> Option<&'r Rule> {
        self.judgements[index].rule.filter(|rule| rule.is_among(self.own))
    }

    /// What the standard rules make of the same goal, unless that takes long.
    fn standard(&mut self, index: usize) -> Option<Answer<'r>> {
        let request =
            Request { choice: Choice::STANDARD, most_steps: Some(MOST_JUDGEMENTS / 10), ..Request::default() };
        Some(self.prover.prove(&self.judgements[index].goal, request).answer).filter(|answer| !has_no_end(answer))
    }

    /// Two rules that both apply and disagree. The one at fault is the one that the standard rules disagree with.
    pub fn overlap(&mut self) -> Option<Culprit<'r>> {
        if self.judgements.iter().all(|judgement| judgement.rival.is_none()) {
            return None;
        }
        for index in in_order(self.judgements, self.root) {
            let Judgement { goal, answer, rule, rival, .. } = &self.judgements[index];
            let (Some(first), Some((later, its_answer))) = (*rule, rival.as_deref()) else { continue };
            let Some(right) = self.standard(index) else { continue };
            for (rule, answer, other) in [(first, answer, *later), (*later, its_answer, first)] {
                if let Some((_, mut remarks)) = difference(goal, answer, &right, self.prover) {
                    remarks.insert(0, format!("{} {} here.", rule.title(), deed(goal, &right, answer, self.prover)));
                    return Some(Culprit { index, rule: Some(rule), kind: Kind::Overlap(other), remarks });
                }
            }
        }
        None
    }

    /// For a program that has gone wrong.
    pub fn culprit(&mut self) -> Option<Culprit<'r>> {
        self.standard(self.root)?;
        let (judgements, derivation) = (self.judgements, in_order(self.judgements, self.root));
        for &index in derivation.iter().filter(|&&index| !has_no_end(&judgements[index].answer)) {
            let rule = self.own_rule(index);
            if (rule.is_some() || has_no_rule(&judgements[index]))
                && let Some(right) = self.standard(index)
                && let Some((kind, remarks)) =
                    difference(&judgements[index].goal, &judgements[index].answer, &right, self.prover)
            {
                return Some(Culprit { index, rule, kind, remarks });
            }
        }
        // If the limit was spent on rules that then failed, the derivation is slow, and may well have an end.
        if derivation.len() <= judgements.len() / 10 { None } else { self.endless() }
    }

    /// All that ended is right. Going down what did not, either a rule asks for something that rightly has no end, or
    /// one comes round again and again.
    fn endless(&mut self) -> Option<Culprit<'r>> {
        let judgements = self.judgements;
        let open = std::iter::successors(Some(self.root), |&index| judgements[index].premises.last().copied());
        let open = open.take_while(|&index| has_no_end(&judgements[index].answer)).take(LEVELS);
        let sound: Vec<usize> = open.take_while(|&index| self.standard(index).is_some()).collect();
        let suspects: Vec<(usize, &Rule)> =
            sound.iter().filter_map(|&index| Some((index, self.own_rule(index)?))).collect();
        let uses = |(_, rule): &&(usize, &Rule)| suspects.iter().filter(|(_, other)| rule.is(other)).count();
        let &(index, rule) =
            if sound.len() < LEVELS { suspects.last()? } else { suspects.iter().rev().max_by_key(uses)? };
        let (Judgement { goal, answer, .. }, right) = (&judgements[index], self.standard(index)?);
        Some(Culprit {
            index,
            rule: Some(rule),
            kind: Kind::Endless,
            remarks: vec![by_the_language(goal, answer, &right, self.prover)],
        })
    }
}

fn has_no_rule(Judgement { goal, answer, .. }: &Judgement) -> bool {
    matches!(&answer.outcome, Err(Stop::Stuck(stuck)) if stuck.attempts.is_empty() && stuck.goal.is_same(goal))
}

fn has_no_end(answer: &Answer) -> bool {
    matches!(answer.outcome, Err(Stop::Limit(_)))
}

/// Nothing can tell what a `void` expression is given as its value.
fn agrees(own: &Datum, right: &Datum) -> bool {
    let is_void = |part: &Datum| matches!(part, Datum::Value(Value::Void));
    own.form() == right.form()
        && own.parts().iter().zip(right.parts()).all(|(own, right)| is_void(right) || own.is_like(right, stands_for))
}

/// How the `answer` to `goal` differs from the `right` one, if it does.
fn difference<'r>(
    goal: &Goal,
    answer: &Answer<'r>,
    right: &Answer,
    prover: &Prover,
) -> Option<(Kind<'r>, Vec<String>)> {
    let prints = prover.prints();
    let has_same_effects = answer.read == right.read && prints.text(answer.printed) == prints.text(right.printed);
    let (mut kind, mut remarks) = (Kind::Wrong, Vec::new());
    let mut missing = None;
    match (&answer.outcome, &right.outcome) {
        (Ok(own), Ok(right)) if agrees(own, right) && has_same_effects => return None,
        (Err(_), Err(_)) => return None,
        (Err(Stop::Stuck(stuck)), _) if stuck.goal.is_same(goal) => {
            let attempts = &stuck.attempts;
            remarks.extend(attempts.iter().map(|attempt| format!("{}: {}.", attempt.rule.title(), attempt.reason())));
            if !attempts.iter().any(Attempt::means_nothing) {
                kind = Kind::Missing { is_doubtful: stuck.has_contradiction() };
                missing = attempts.iter().rev().max_by_key(|attempt| attempt.done).and_then(Attempt::case);
            }
        }
        _ => {}
    }
    remarks.push(by_the_language(goal, answer, right, prover));
    remarks.extend(missing.map(|(part, deed)| format!("Missing is a rule for the case that `{part}` {deed}.")));
    Some((kind, remarks))
}

fn by_the_language(goal: &Goal, answer: &Answer, right: &Answer, prover: &Prover) -> String {
    format!("{} {} here.", crate::rulebook::language().about().title, deed(goal, answer, right, prover))
}

/// The part of an `answer` to `goal` that an `other` one has otherwise.
fn deed(goal: &Goal, other: &Answer, answer: &Answer, prover: &Prover) -> String {
    let outcome = match &answer.outcome {
        Ok(outcome) => outcome,
        Err(stop) => return format!("stops with `{}`", stop.diagnostic().message),
    };
    let Ok(otherwise) = &other.outcome else { return what_it_does(outcome) };
    if !agrees(otherwise, outcome) {
        let has_only_another_environment = otherwise.form() == outcome.form() && has_same_value(otherwise, outcome);
        let left = outcome.environment().filter(|_| has_only_another_environment);
        left.map_or_else(|| what_it_does(outcome), |left| format!("leaves {}", left.text()))
    } else if other.read != answer.read {
        format!("reads {}", count(answer.read - goal.read, "number"))
    } else if answer.printed.is_none() {
        "prints nothing".into()
    } else {
        format!("prints {}", join(prover.prints().values(answer.printed).take(20).map(text_of), " "))
    }
}

fn has_same_value(own: &Datum, right: &Datum) -> bool {
    own.form() != Some(form::GIVES) || own.parts()[0].is_like(&right.parts()[0], stands_for)
}

fn what_it_does(outcome: &Datum) -> String {
    match outcome.form() {
        Some(form::FINISHES) => format!("leaves {}", outcome.text(200)),
        Some(form::RETURNS) => format!("returns {}", outcome.parts()[0].text(200)),
        _ => format!("gives {}", outcome.text(200)),
    }
}
