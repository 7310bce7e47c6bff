//! The derivation of a run by a user's rules, from the judgements that the prover has kept.

use super::{Census, Derivation, LONGEST_CODE, Tree, Verdict};
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::prover::proof::{Effect, Judgement};
use crate::explain::{Proof, Replay};
use crate::rulebook::form::{self, Sort};
use crate::rulebook::values::text_of;
use crate::rulebook::{Choice, Rulebook};
use crate::runtime::Host;
use crate::text::{join, thousands};

/// Judgements that are kept before the run is refused.
const MOST_KEPT: u64 = 500_000;

/// As [`of_run`](super::of_run).
pub fn by_rules(
    rules: &Rulebook,
    replay: &mut Replay,
    host: &mut dyn Host,
    depth: Option<usize>,
    most: usize,
) -> Result<(Derivation, Result<(), Error>), Error> {
    let Proof { judgements, root, result, .. } = replay.prove(rules, Choice::default(), host, MOST_KEPT)?;
    let Some(result) = result else {
        let message = format!("the derivation passed its limit of {} judgements", thousands(MOST_KEPT));
        let help =
            "derive a smaller case, or see how it starts with `--max-steps 20` (at the prompt, `:set max-steps 20`)";
        return Err(Diagnostic::new(ErrorKind::Interpreter, message).help(help).into());
    };
    let (mut census, mut level) = (Census::new(most), vec![root]);
    for depth in 0..=most {
        level.iter().for_each(|_| census.count(depth));
        level = level.iter().flat_map(|&index| &judgements[index].premises).copied().take(most + 1).collect();
    }
    let (depth, folded_at) = census.depth(depth);
    let tree = Tree::grown(&judgements, root, depth, &|| replay.check_interrupt().is_ok());
    replay.check_interrupt()?;
    Ok((Derivation { tree, folded_at }, result.map(drop)))
}

fn told(Effect { is_print, value, .. }: &Effect) -> String {
    format!("{} {}", if *is_print { "prints" } else { "reads" }, text_of(value))
}

impl Tree {
    /// Shows what a limit has cut off as unfinished, and not as stuck.
    pub fn leave_open(&mut self) {
        if self.verdict == Verdict::Stuck {
            self.verdict = Verdict::Abrupt("…".into());
            self.premises.iter_mut().for_each(Tree::leave_open);
        }
    }

    /// The one at `index`, with `depth` levels of its premises.
    pub fn of_judgement(judgements: &[Judgement], index: usize, depth: usize) -> Tree {
        Tree::grown(judgements, index, depth, &|| true)
    }

    /// The same, for as long as it `may_go_on`.
    fn grown(judgements: &[Judgement], index: usize, depth: usize, may_go_on: &dyn Fn() -> bool) -> Tree {
        let Judgement { goal, answer, rule, premises, effects, .. } = &judgements[index];
        let verdict = match answer.outcome.as_ref().map(|outcome| (outcome, outcome.form(), outcome.environment())) {
            Ok((outcome, Some(form::GIVES), Some(left))) => {
                let value = outcome.parts()[0].text(LONGEST_CODE);
                Verdict::Value(if value.is_empty() { "ε".into() } else { value }, Some(left.text().into()))
            }
            Ok((_, Some(form::FINISHES), Some(left))) => Verdict::Environment(left.text().into()),
            Ok((outcome, ..)) => Verdict::Abrupt(outcome.text(LONGEST_CODE)),
            Err(_) => Verdict::Stuck,
        };
        let sort = goal.subject.sort().unwrap_or(Sort::Expression);
        let name = rule.map_or(if sort == Sort::Expressions { "Args" } else { "" }.into(), |rule| rule.title());
        let subject = Some(goal.subject.text(LONGEST_CODE)).filter(|text| !text.is_empty()).unwrap_or("ε".into());
        let letter = if matches!(sort, Sort::Expression | Sort::Expressions) { "e" } else { "s" };
        let mut tree = Tree::new(&name, goal.environment.text().into(), subject, letter, verdict);
        tree.side_condition = (!effects.is_empty()).then(|| join(effects.iter().map(told), ", "));
        tree.folded = depth == 0 && !premises.is_empty();
        for &premise in premises.iter().filter(|_| depth > 0 && may_go_on()) {
            tree.premises.push(Tree::grown(judgements, premise, depth - 1, may_go_on));
        }
        tree
    }
}
