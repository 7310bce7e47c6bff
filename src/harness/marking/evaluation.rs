//! One program, run by a user's rules and held against what the language makes of it.

use super::cases::Case;
use super::culprit::{Culprit, Inquest};
use super::marks::{Behaviour, Fault, Kind, StandIns};
use super::{BUDGET, Marker, Tried};
use crate::engine::prover::Prover;
use crate::engine::prover::proof::{Derived, Judgement, Request, Stop};
use crate::explain::derivation::Tree;
use crate::harness::program::Answer;
use crate::rulebook::datum::Datum;
use crate::rulebook::rule::{Relation, Rule};
use crate::runtime::{Buffer, Input, Runtime};
use crate::syntax::laid_out;

/// A program that the standard rules need more than a tenth of this for is passed over.
pub const MOST_JUDGEMENTS: u64 = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    AnyFault,
    /// Among rules that are known to be wrong, and may have no end.
    MissingCase,
}

impl<'r> Marker<'r> {
    pub(super) fn run(&self, case: &Case, sought: Sought) -> Tried<'r> {
        let is_thorough = sought == Sought::AnyFault;
        let Some((job, right)) = case.run() else { return Tried::Unfit };
        let (mut host, mut input) = (Buffer::new(case.program.stdin()), Input::default());
        let mut runtime = Runtime::new(&mut host, &mut input, self.interrupt, job.semantics.options.max_depth);
        let mut prover = Prover::new(self.rules, job, &mut runtime);
        let Ok(goal) = prover.first_goal() else { return Tried::Unfit };
        let request = Request {
            choice: self.choice(),
            keeps_judgements: true,
            most_steps: Some(if is_thorough { MOST_JUDGEMENTS } else { MOST_JUDGEMENTS / 20 }),
            most_levels: Some(2 * MOST_JUDGEMENTS as usize),
            most_work: Some(BUDGET.saturating_sub(self.work.get())),
            ..Request::default()
        };
        let mut derived = prover.prove(&goal, Request { seeks_rivals: is_thorough, ..request });
        // A rule that is not needed may have taken all the steps.
        if is_thorough && matches!(derived.answer.outcome, Err(Stop::Limit(_))) {
            derived = prover.prove(&goal, request);
        }
        let Derived { answer, judgements, .. } = derived;
        let output = prover.prints().text(answer.printed);
        let agrees = match (&answer.outcome, &right.error) {
            (Ok(_), None) => output == right.output,
            // How much was printed before an error depends on the rule that is tried first.
            (Err(Stop::Error(_) | Stop::Stuck(_)), Some(_)) => right.output.starts_with(&output),
            _ => false,
        };
        let mut inquest =
            Inquest { judgements: &judgements, root: answer.index, own: &self.rules.own, prover: &mut prover };
        let culprit = match agrees {
            true => inquest.overlap(),
            false if is_thorough || matches!(answer.outcome, Err(Stop::Stuck(_))) => inquest.culprit(),
            false => None,
        };
        self.spend(prover.work());
        match culprit {
            // The run was cut off, and says nothing of the rules.
            _ if self.must_stop() => Tried::TooLong,
            Some(culprit) => {
                let actual = Behaviour { output, error: answer.outcome.err().map(ending) };
                Tried::Faulty(Box::new(fault(culprit, &judgements, case, right, actual, self.stand_ins.clone())))
            }
            None if agrees => Tried::Agreed { used: used(&judgements, &self.rules.own) },
            None => Tried::TooLong,
        }
    }
}

fn ending(stop: Stop) -> String {
    match stop {
        Stop::Stuck(_) => "stuck".into(),
        Stop::Limit(_) => "no end".into(),
        Stop::Error(error) => error.message.clone(),
    }
}

fn used<'r>(judgements: &[Judgement<'r>], own: &[Rule]) -> Vec<(&'r Rule, Datum)> {
    let applied = judgements.iter().filter(|judgement| judgement.answer.outcome.is_ok());
    let by_own = |judgement: &Judgement<'r>| {
        Some((judgement.rule.filter(|rule| rule.is_among(own))?, judgement.goal.subject.clone()))
    };
    applied.filter_map(by_own).collect()
}

fn fault<'r>(
    culprit: Culprit<'r>,
    judgements: &[Judgement],
    case: &Case,
    right: &Answer,
    actual: Behaviour,
    stand_ins: StandIns,
) -> Fault<'r> {
    let Culprit { index, rule, kind, remarks } = culprit;
    let mut derivation = Tree::of_judgement(judgements, index, 1);
    if matches!(kind, Kind::Endless) {
        derivation.leave_open();
    }
    let read = judgements.iter().map(|judgement| judgement.answer.read).max().unwrap_or(0).max(right.read);
    Fault {
        relation: Relation::Evaluation,
        rule,
        kind,
        subject: judgements[index].goal.subject.clone(),
        program: laid_out(&case.program.text, case.program.lang()),
        input: case.program.input_up_to(read),
        expected: Behaviour {
            output: right.output.clone(),
            error: right.error.as_ref().map(|error| error.message().into()),
        },
        actual,
        derivation,
        remarks,
        stand_ins,
    }
}
