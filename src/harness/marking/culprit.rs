//! Which rule is at fault in a derivation. Each judgement is derived again by the standard rules, from the same
//! environment. The first to come out differently has right premises, so its own rule is wrong.

use std::ptr;

use super::MOST_JUDGEMENTS;
use crate::engine::prover::Prover;
use crate::engine::prover::proof::{Answer, Attempt, Judgement, Miss, Request, Stop};
use crate::rulebook::datum::Datum;
use crate::rulebook::form;
use crate::rulebook::rule::Rule;
use crate::rulebook::values::{stands_for, text_of};
use crate::text::{count, join};
use crate::value::Value;

/// How far down an endless derivation is followed.
const LEVELS: usize = 60;

pub enum Kind<'r> {
    Wrong,
    /// The rules for its form leave a case stuck.
    Missing,
    Endless,
    /// This later rule applies too, and disagrees.
    Overlap(&'r Rule),
}

impl Kind<'_> {
    pub fn name(&self) -> &'static str {
        match self {
            Kind::Wrong => "wrong",
            Kind::Missing => "missing",
            Kind::Endless => "endless",
            Kind::Overlap(_) => "overlap",
        }
    }
}

pub struct Culprit<'r> {
    /// Of the judgement.
    pub index: usize,
    pub rule: &'r Rule,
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

pub fn rivals<'r>(judgements: &[Judgement<'r>], root: usize) -> Option<Culprit<'r>> {
    in_order(judgements, root).into_iter().find_map(|index| {
        let (other, outcome) = judgements[index].rival.as_ref()?;
        let is_same = judgements[index].answer.outcome.as_ref().is_ok_and(|first| first.is_like(outcome, stands_for));
        let remark = if is_same { "reads or prints something else".into() } else { what_it_does(outcome) };
        let remarks = vec![format!("{} {remark} here.", other.title())];
        Some(Culprit { index, rule: judgements[index].rule?, kind: Kind::Overlap(other), remarks })
    })
}

/// `prover` has made the `judgements` by the user's `own` rules.
pub fn culprit<'r>(
    judgements: &[Judgement<'r>],
    root: usize,
    own: &[Rule],
    prover: &mut Prover<'r, '_, '_>,
) -> Option<Culprit<'r>> {
    let own_rule = |index: usize| judgements[index].rule.filter(|rule| rule.is_among(own));
    let standard = |prover: &mut Prover<'r, '_, '_>, index: usize| {
        let request = Request { is_standard: true, most_steps: Some(MOST_JUDGEMENTS / 10), ..Request::default() };
        Some(prover.prove(&judgements[index].goal, request).answer).filter(|answer| !has_no_end(answer))
    };
    standard(prover, root)?;
    for index in in_order(judgements, root).into_iter().filter(|&index| !has_no_end(&judgements[index].answer)) {
        if let (Some(rule), Some(right)) = (own_rule(index), own_rule(index).and_then(|_| standard(prover, index)))
            && let Some((kind, remarks)) = difference(&judgements[index], &right, prover)
        {
            return Some(Culprit { index, rule, kind, remarks });
        }
    }
    // If the limit was spent on rules that then failed, the derivation is slow, and may well have an end.
    if in_order(judgements, root).len() as u64 <= MOST_JUDGEMENTS / 10 && judgements.len() as u64 >= MOST_JUDGEMENTS {
        return None;
    }
    // All that ended is right. Going down what did not, either a rule asks for something that rightly has no end, or
    // one comes round again and again.
    let open = std::iter::successors(Some(root), |&index| judgements[index].premises.last().copied());
    let open = open.take_while(|&index| has_no_end(&judgements[index].answer)).take(LEVELS);
    let sound: Vec<usize> = open.take_while(|&index| standard(prover, index).is_some()).collect();
    let suspects: Vec<(usize, &Rule)> = sound.iter().filter_map(|&index| Some((index, own_rule(index)?))).collect();
    let uses = |(_, rule): &&(usize, &Rule)| suspects.iter().filter(|(_, other)| ptr::eq(*rule, *other)).count();
    let &(index, rule) =
        if sound.len() < LEVELS { suspects.last()? } else { suspects.iter().rev().max_by_key(uses)? };
    let right = standard(prover, index)?;
    let remarks = vec![format!("{} here.", by_the_language(&judgements[index], &right, prover))];
    Some(Culprit { index, rule, kind: Kind::Endless, remarks })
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

/// How `judgement` differs from the `right` answer, if it does.
fn difference<'r>(judgement: &Judgement<'r>, right: &Answer, prover: &Prover) -> Option<(Kind<'r>, Vec<String>)> {
    let (Judgement { goal, answer, .. }, by_language) = (judgement, by_the_language(judgement, right, prover));
    let has_same_effects = answer.world.read == right.world.read
        && prover.prints().between(goal.world, answer.world) == prover.prints().between(goal.world, right.world);
    let mut remarks = vec![format!("{by_language} here.")];
    match (&answer.outcome, &right.outcome) {
        (Ok(own), Ok(right)) if agrees(own, right) && has_same_effects => return None,
        (Err(_), Err(_)) => return None,
        (Err(Stop::Stuck(stuck)), _) if stuck.goal.is_same(goal) => {
            let is_meaningless = |attempt: &Attempt| matches!(attempt.end, Err(Miss::Undefined(_)));
            let kind = if stuck.attempts.iter().any(is_meaningless) { Kind::Wrong } else { Kind::Missing };
            remarks.splice(
                ..0,
                stuck.attempts.iter().map(|attempt| format!("{}: {}.", attempt.rule.title(), attempt.reason())),
            );
            if let (Kind::Missing, Some(case)) =
                (&kind, stuck.attempts.iter().rev().max_by_key(|attempt| attempt.done).and_then(Attempt::case))
            {
                remarks.push(format!("Missing is a rule for the case that {case}."));
            }
            return Some((kind, remarks));
        }
        _ => {}
    }
    Some((Kind::Wrong, remarks))
}

/// The part of the `right` answer that `judgement` has otherwise.
fn by_the_language(Judgement { goal, answer, .. }: &Judgement, right: &Answer, prover: &Prover) -> String {
    let title = crate::rulebook::language().about().title;
    let outcome = match &right.outcome {
        Ok(outcome) => outcome,
        Err(stop) => return format!("{title} stops with `{}`", stop.diagnostic().message),
    };
    let printed = prover.prints().between(goal.world, right.world);
    let own = answer.outcome.as_ref().ok();
    let deed = match (own, outcome.environment()) {
        (Some(own), Some(left))
            if !agrees(own, outcome) && own.form() == outcome.form() && has_same_value(own, outcome) =>
        {
            format!("leaves {}", left.text())
        }
        (Some(own), _) if agrees(own, outcome) && answer.world.read != right.world.read => {
            format!("reads {}", count(right.world.read - goal.world.read, "number"))
        }
        (Some(own), _) if agrees(own, outcome) && printed.is_empty() => "prints nothing".into(),
        (Some(own), _) if agrees(own, outcome) => format!("prints {}", join(printed.iter().map(text_of), " ")),
        _ => what_it_does(outcome),
    };
    format!("{title} {deed}")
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
