//! The typing derivation of a recording, by the standard rules or by a user's.

use std::rc::Rc;

use super::data::{Data, Judgements, Rule, Step, Steps};
use super::judgements::{self, Link};
use super::storage::Storage;
use super::tables::Tables;
use crate::diagnostic::Error;
use crate::engine::solver::Typable;
use crate::explain::Replay;
use crate::explain::derivation::{Tree, by_typing_rules, of_types};
use crate::rulebook::rule::Relation;
use crate::rulebook::{Choice, Rulebook, standard_text};
use crate::runtime::Interrupt;
use crate::source::Span;
use crate::syntax::Listing;

const MOST_JUDGEMENTS: usize = 5_000;

/// That of a run's program, and the rules that it is by. The standard ones step in for a user's that never end.
pub fn of_run(Replay { job, interrupt, .. }: &Replay, tables: &mut Tables) -> (Judgements, Vec<Rule>) {
    let listing = &job.program.listing;
    if let Some(rules) = job.semantics.typing_rules(listing.lang)
        && let Ok(tree) = derive(rules, Choice::default(), &Typable::of_job(job), interrupt)
    {
        return (flat(tree, listing, tables), Rule::in_force(rules, Relation::Typing));
    }
    let tree = of_types(job, None, MOST_JUDGEMENTS).tree;
    (flat(tree, listing, tables), Rule::all_in(standard_text(Relation::Typing)))
}

/// A `program` that need not be well typed, and so is not run: it has no step but the start.
pub fn record_typing(
    rules: &Rulebook,
    choice: Choice,
    program: &Typable,
    listing: &Rc<Listing>,
    interrupt: &Interrupt,
) -> Result<Data, Error> {
    let (mut tables, mut steps) = (Tables::default(), Steps::default());
    let types = flat(derive(rules, choice, program, interrupt)?, listing, &mut tables);
    let start = Storage::default().step_to_blocks("Γ", &[], &mut tables);
    steps.push(Step { place: tables.place(listing, Span::default()), ..start });
    let (by_rules, typing_rules) = (Some(rules.source.name.to_string()), Rule::in_force(rules, Relation::Typing));
    Ok(Data { by_rules, typing_rules, steps, types, ..tables.into_data() })
}

fn derive(rules: &Rulebook, choice: Choice, program: &Typable, interrupt: &Interrupt) -> Result<Tree, Error> {
    Ok(by_typing_rules(rules, choice, program, interrupt, None, MOST_JUDGEMENTS)?.0.tree)
}

fn flat(tree: Tree, listing: &Rc<Listing>, tables: &mut Tables) -> Judgements {
    let mut list = Judgements::default();
    for judgement in tree.flatten() {
        let link = Link { place: tables.place(listing, judgement.span), ..Link::default() };
        judgements::add(&mut list, &judgement, &link, tables);
    }
    list
}
