//! Judgements as lists of numbers, each tied to its place in the source and to its step.

use super::tables::Tables;
use crate::engine::Job;
use crate::explain::derivation::{self, Judgement};

const MOST_TYPING_JUDGEMENTS: usize = 5_000;

#[derive(Default)]
pub struct Link {
    pub place: usize,
    /// The step that it is, or else the first step to end after it was opened.
    pub step: usize,
    /// The step at which the first of its premises that is left out would be found.
    pub cut_at: Option<usize>,
    /// How many rounds of its loop came before it. It is 0 for all but a loop's judgement of the same loop again.
    pub earlier_rounds: usize,
    /// How many of the judgements that the run opened before it are left out.
    pub skipped: usize,
}

/// The one that is at `index` in its list.
pub fn numbers(index: usize, judgement: &Judgement, link: &Link, tables: &mut Tables) -> Vec<usize> {
    let Judgement { rule, context, subject, letter, result, environment, side_condition, .. } = judgement;
    let cut_at = if judgement.is_cut { link.cut_at.unwrap_or(link.step).max(1) } else { 0 };
    let mut numbers = vec![index - judgement.parent, link.earlier_rounds, link.skipped, link.place, link.step, cut_at];
    numbers
        .extend([&**rule, context, subject, letter, result, environment, side_condition].map(|text| tables.text(text)));
    numbers
}

/// Leaves the environments unspelled, once the page has no more room for them.
pub fn shorten(judgement: &mut Judgement) {
    let environment = if judgement.environment.is_empty() { "" } else { "γ′" };
    (judgement.context, judgement.environment) = ("γ".into(), environment.into());
    judgement.side_condition.clear();
}

pub fn of_types(job: &Job, tables: &mut Tables) -> Vec<Vec<usize>> {
    let mut list = Vec::new();
    for (index, judgement) in derivation::of_types(job, None, MOST_TYPING_JUDGEMENTS).tree.flatten().iter().enumerate()
    {
        let link = Link { place: tables.place(&job.program.listing, judgement.span), ..Link::default() };
        list.push(numbers(index, judgement, &link, tables));
    }
    list
}
