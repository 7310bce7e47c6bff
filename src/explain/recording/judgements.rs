//! Judgements as rows of a table, each tied to its place in the source and to its step.

use super::data::{self, Judgements};
use super::tables::Tables;
use crate::explain::derivation::Judgement;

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

/// Adds it as the next row of `list`.
pub fn add(list: &mut Judgements, judgement: &Judgement, link: &Link, tables: &mut Tables) {
    list.push(data::Judgement {
        to_parent: list.len - judgement.parent,
        earlier_rounds: link.earlier_rounds,
        skipped: link.skipped,
        step: link.step,
        place: link.place,
        cut_at: if judgement.is_cut { link.cut_at.unwrap_or(link.step).max(1) } else { 0 },
        rule: tables.text(&judgement.rule),
        context: tables.text(&judgement.context),
        subject: tables.text(&judgement.subject),
        letter: tables.text(judgement.letter),
        result: tables.text(&judgement.result),
        environment: tables.text(&judgement.environment),
        side_condition: tables.text(&judgement.side_condition),
    });
}

/// Leaves the environments unspelled, once the page has no more room for them.
pub fn shorten(judgement: &mut Judgement) {
    let environment = if judgement.environment.is_empty() { "" } else { "γ′" };
    (judgement.context, judgement.environment) = ("γ".into(), environment.into());
    judgement.side_condition.clear();
}
