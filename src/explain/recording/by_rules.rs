//! The recording of a run by a user's rules. Rules know no statements or calls, so each judgement is a step.

use super::data::{Data, Judgements, Rule, Step, Steps};
use super::judgements::{self, Link};
use super::storage::{Shown, Storage};
use super::tables::Tables;
use super::{MOST_BYTES, PAGE, Recording, typing};
use crate::diagnostic::Error;
use crate::engine::prover::proof::{Judgement, Stop};
use crate::explain::derivation::Tree;
use crate::explain::{Proof, Replay};
use crate::rulebook::environment::Environment;
use crate::rulebook::form::Sort;
use crate::rulebook::rule::Relation;
use crate::rulebook::values::text_of;
use crate::rulebook::{Choice, Rulebook};
use crate::runtime::Host;
use crate::source::Span;
use crate::value::Value;

pub fn record_by_rules(
    rules: &Rulebook,
    choice: Choice,
    replay: &mut Replay,
    host: &mut dyn Host,
) -> Result<Recording, Error> {
    let proof = replay.prove(rules, choice, host, PAGE.steps as u64)?;
    let mut walk = Walk::new(&proof);
    let start = walk.tables.place(&replay.job.program.listing, Span::default());
    let environment = &proof.judgements[proof.root].goal.environment;
    let step = walk.picture(environment, environment);
    walk.steps.push(Step { place: start, ..step });
    walk.visit_all(replay)?;

    let Walk { mut tables, steps, mut nodes, failed_at, .. } = walk;
    let is_whole = proof.result.is_some() && nodes.len() <= PAGE.steps;
    let mut list = Judgements::default();
    for Node { index, parent, link } in &mut nodes {
        replay.check_interrupt()?;
        let mut tree = Tree::of_judgement(&proof.judgements, *index, 0);
        if has_met_limit(&proof.judgements[*index]) {
            tree.leave_open();
        }
        let mut judgement = tree.flatten().remove(0);
        (judgement.parent, judgement.is_cut) = (*parent, false);
        if tables.bytes > MOST_BYTES {
            judgements::shorten(&mut judgement);
        }
        link.step = link.step.min(steps.len - 1);
        judgements::add(&mut list, &judgement, link, &mut tables);
    }
    let (types, typing_rules) = typing::of_run(replay, &mut tables);
    let data = Data {
        by_rules: Some(rules.source.name.to_string()),
        rules: Rule::in_force(rules, Relation::Evaluation),
        typing_rules,
        last: steps.len - 1,
        steps,
        judgements: list,
        types,
        has_more: !is_whole,
        failed_at,
        ..tables.into_data()
    };
    Ok(Recording { data, result: proof.result })
}

/// A judgement in the tree. One that the prover derived once may stand there twice.
struct Node {
    /// Among the prover's judgements, and among the nodes.
    index: usize,
    parent: usize,
    link: Link,
}

struct Walk<'p, 'r> {
    proof: &'p Proof<'r>,
    tables: Tables,
    storage: Storage,
    /// In the order in which they were opened.
    nodes: Vec<Node>,
    steps: Steps,
    /// What has been printed since the last step.
    output: String,
    failed_at: Option<usize>,
}

impl<'p, 'r> Walk<'p, 'r> {
    fn new(proof: &'p Proof<'r>) -> Self {
        let (tables, storage, output) = (Tables::default(), Storage::default(), String::new());
        Walk { proof, tables, storage, nodes: Vec::new(), steps: Steps::default(), output, failed_at: None }
    }

    /// It does not recurse, since a long loop is a deep tree.
    fn visit_all(&mut self, replay: &Replay) -> Result<(), Error> {
        // Each open node, and how many of its premises are done.
        let mut open = vec![(self.open(self.proof.root, 0), 0)];
        while let Some((id, done)) = open.pop().filter(|_| self.nodes.len() <= PAGE.steps) {
            replay.check_interrupt()?;
            let Judgement { premises, effects, .. } = &self.proof.judgements[self.nodes[id].index];
            let prints = effects.iter().filter(|effect| effect.is_print && effect.after == done);
            self.output.extend(prints.map(|effect| format!("{}\n", effect.value)));
            match premises.get(done) {
                Some(&premise) => open.extend([(id, done + 1), (self.open(premise, id), 0)]),
                None => self.conclude(id, open.len()),
            }
        }
        Ok(())
    }

    fn open(&mut self, index: usize, parent: usize) -> usize {
        let place = &self.proof.judgements[index].goal.place;
        let below = self.nodes.get(parent).filter(|below| is_next_round(&self.proof.judgements, below.index, index));
        let earlier_rounds = below.map_or(0, |below| below.link.earlier_rounds + 1);
        let place = self.tables.place(&place.listing, place.span);
        self.nodes.push(Node {
            index,
            parent,
            link: Link { place, earlier_rounds, step: usize::MAX, ..Link::default() },
        });
        self.nodes.len() - 1
    }

    /// Makes a step of it. Of those that fail, only the innermost is one.
    fn conclude(&mut self, id: usize, depth: usize) {
        let judgement @ Judgement { goal, answer, rule, .. } = &self.proof.judgements[self.nodes[id].index];
        if self.failed_at.is_some() || has_met_limit(judgement) {
            return;
        }
        let link = &mut self.nodes[id].link;
        link.step = self.steps.len;
        let place = link.place;
        self.failed_at = answer.outcome.is_err().then_some(place);
        let left = answer.outcome.as_ref().ok().and_then(|outcome| outcome.environment()).unwrap_or(&answer.last);
        let step = self.picture(&goal.environment, left);
        let output = std::mem::take(&mut self.output);
        let line = goal.place.listing.source.line(goal.place.span);
        let text = self.tables.text(&rule.map_or("Args".into(), |rule| rule.title()));
        self.steps.push(Step { place, judgement: id, line, depth, text, output, ..step });
    }

    /// A step that shows the environment `after` a judgement, with what differs from `before` marked.
    fn picture(&mut self, before: &Environment, after: &Environment) -> Step {
        let mut blocks = Vec::new();
        for (depth, block) in after.blocks().iter().enumerate() {
            let mut variables = Vec::new();
            for (name, value) in block.bindings() {
                let (old, value) = (before.blocks().get(depth).and_then(|block| block.get(name)), value.value());
                let kind = if *value == Value::Void { "unset" } else { "value" };
                let is_changed = !old.is_some_and(|old| old.value().same(value));
                variables.push(Shown { kind, name, value: text_of(value), is_changed });
            }
            blocks.push(variables);
        }
        self.storage.step_to_blocks("γ", &blocks, &mut self.tables)
    }
}

fn has_met_limit(judgement: &Judgement) -> bool {
    matches!(judgement.answer.outcome, Err(Stop::Limit(_)))
}

/// Whether `premise` is the last of `below`, and is about the same statement again.
fn is_next_round(judgements: &[Judgement], below: usize, premise: usize) -> bool {
    let (subject, other) = (&judgements[below].goal.subject, &judgements[premise].goal.subject);
    judgements[below].premises.last() == Some(&premise)
        && subject.sort() == Some(Sort::Statement)
        && subject.is_like(other, Value::same)
}
