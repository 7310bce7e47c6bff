//! One program, checked by a user's rules and held against the checker. If the two differ, the goals are solved again by
//! the standard rules, and the first that comes out differently shows the rule at fault.

use super::cases::Case;
use super::marks::{Behaviour, Fault, Kind};
use super::{BUDGET, Marker, Tried};
use crate::engine::solver::{Failure, Limit, Solved, Solver, Typable, Use, Why, cause_of};
use crate::explain::derivation::Tree;
use crate::rulebook::datum::Datum;
use crate::rulebook::form;
use crate::rulebook::rule::{Relation, Rule};
use crate::rulebook::{Choice, language};
use crate::syntax::laid_out;
use crate::text::quote;

/// Far more than the standard rules need for any of the programs.
const MOST_WORK: u64 = 50_000;
const MOST_LEVELS: usize = 300;

/// A solution that is at fault; or past a goal's last solution, the lack of one.
struct Culprit<'r> {
    at: Use,
    rule: Option<&'r Rule>,
    kind: Kind<'r>,
    remarks: Vec<String>,
}

impl<'r> Marker<'r> {
    fn solver<'s>(&'s self, program: &'s Typable, choice: Choice<'s>) -> Solver<'s, 'r> {
        let mut solver = Solver::new(self.rules, choice, program, self.interrupt);
        (solver.most_work, solver.levels_left) = (MOST_WORK.min(BUDGET.saturating_sub(self.work.get())), MOST_LEVELS);
        solver
    }

    pub(super) fn check(&self, case: &Case) -> Tried<'r> {
        let Some((program, error)) = case.check() else { return Tried::Unfit };
        let mut solver = self.solver(program, self.choice());
        let bodies = solver.solve_all();
        self.spend(solver.work);
        let solved = &solver.solved[..];
        let is_accepted =
            bodies.as_ref().is_ok_and(|bodies| bodies.iter().all(|&body| !solved[body].solutions.is_empty()));
        let mut inquest = Inquest { marker: self, program, solved, standard: self.solver(program, Choice::STANDARD) };
        let (culprit, actual) = match &bodies {
            Ok(_) if is_accepted == error.is_none() => return Tried::Agreed { used: self.used(solved) },
            Ok(bodies) if is_accepted => (inquest.too_much(bodies).or_else(|| inquest.outermost(Kind::Lax)), None),
            Ok(_) => {
                let first = solver.finished.iter().find_map(|&goal| inquest.too_little(goal));
                (first.or_else(|| inquest.outermost(Kind::Strict)), Some("refused".into()))
            }
            Err(Limit::Depth) => (inquest.endless(), Some("no end".into())),
            Err(_) => (None, None),
        };
        self.spend(inquest.standard.work);
        let Some(Culprit { at, rule, kind, remarks }) = culprit.filter(|_| !self.must_stop()) else {
            return Tried::TooLong;
        };
        Tried::Faulty(Box::new(Fault {
            relation: Relation::Typing,
            rule,
            kind,
            subject: solved[at.goal].goal.subject.clone(),
            program: laid_out(&case.program.text, case.program.lang()),
            input: String::new(),
            expected: Behaviour { output: String::new(), error: error.clone() },
            actual: Behaviour { output: String::new(), error: actual },
            derivation: Tree::of_solution(solved, at, 1),
            remarks,
            stand_ins: self.stand_ins.clone(),
        }))
    }

    /// Each of the user's rules that gave a solution, with what it was about.
    fn used(&self, solved: &[Solved<'r>]) -> Vec<(&'r Rule, Datum)> {
        let mut used = Vec::new();
        for Solved { goal, solutions, .. } in solved {
            let own =
                solutions.iter().filter_map(|solution| solution.rule).filter(|rule| rule.is_among(&self.rules.own));
            used.extend(own.map(|rule| (rule, goal.subject.clone())));
        }
        used
    }
}

struct Inquest<'i, 'r> {
    marker: &'i Marker<'r>,
    program: &'i Typable,
    /// By the user's rules.
    solved: &'i [Solved<'r>],
    standard: Solver<'i, 'r>,
}

impl<'r> Inquest<'_, 'r> {
    /// What the standard rules make of the same goal.
    fn right(&mut self, goal: usize) -> Option<&Solved<'r>> {
        let number = self.standard.solve(&self.solved[goal].goal).ok()?;
        Some(&self.standard.solved[number])
    }

    fn own(&self, rule: Option<&'r Rule>) -> Option<&'r Rule> {
        rule.filter(|rule| rule.is_among(&self.marker.rules.own))
    }

    fn by_the_language(&mut self, goal: usize) -> Option<String> {
        let subject = quote(&self.solved[goal].goal.subject.text(40));
        Some(format!("In {}, {subject} {} here.", language().about().title, self.right(goal)?.deed()))
    }

    /// For an ill-typed program whose `bodies` have solutions.
    fn too_much(&mut self, bodies: &[usize]) -> Option<Culprit<'r>> {
        let mut derivation = Vec::new();
        bodies.iter().for_each(|&goal| self.add_in_order(Use { goal, solution: 0 }, &mut derivation));
        for at in derivation {
            let solved = &self.solved[at.goal];
            let (solution, right) = (&solved.solutions[at.solution], self.right(at.goal)?);
            let is_sound =
                if solved.goal.is_of_expression() { right.has(&solution.outcome) } else { !right.solutions.is_empty() };
            if !is_sound {
                if let Some(culprit) = self.wrong_context_under(at.goal, Kind::Lax) {
                    return Some(culprit);
                }
                let mut remarks = vec![self.by_the_language(at.goal)?];
                remarks.extend(self.standard_objection(at.goal));
                return Some(Culprit { at, rule: Some(self.own(solution.rule)?), kind: Kind::Lax, remarks });
            }
        }
        None
    }

    /// Where the standard rules fail, if that is further in than the `goal` itself.
    fn standard_objection(&mut self, goal: usize) -> Option<String> {
        let number = self.standard.solve(&self.solved[goal].goal).ok()?;
        deeper_cause(&self.standard.solved, number)
    }

    /// The derivation of `root`, with each solution after its premises.
    fn add_in_order(&self, root: Use, derivation: &mut Vec<Use>) {
        if !derivation.contains(&root) {
            let premises = &self.solved[root.goal].solutions[root.solution].premises;
            premises.iter().for_each(|&premise| self.add_in_order(premise, derivation));
            derivation.push(root);
        }
    }

    /// For a well-typed program that is refused, if a rule for `goal` is why.
    fn too_little(&mut self, goal: usize) -> Option<Culprit<'r>> {
        let solved = self.solved;
        if !lacks(&solved[goal], self.right(goal)?) {
            return None;
        }
        if let Some(culprit) = self.wrong_context_under(goal, Kind::Strict) {
            return Some(culprit);
        }
        let Solved { goal: asked, solutions, failures, .. } = &solved[goal];
        let rule = solved[goal].rule();
        let is_for_other_operators = |failure: &Failure| failure.done == 0 && matches!(failure.why, Why::False);
        let is_left_out = asked.subject.form() == Some(form::OPERATION) && failures.iter().all(is_for_other_operators);
        let is_missing = rule.is_none() || (solutions.is_empty() && is_left_out);
        let reason = |failure: &Failure| format!("{}: {}.", failure.rule.title(), failure.reason(solved));
        let mut remarks: Vec<String> = failures.iter().filter(|_| solutions.is_empty()).map(reason).collect();
        remarks.extend(deeper_cause(solved, goal));
        remarks.push(self.by_the_language(goal)?);
        let kind = if is_missing { Kind::Missing { is_doubtful: false } } else { Kind::Strict };
        (self.own(rule).is_some() || rule.is_none()).then_some(Culprit {
            at: Use { goal, solution: 0 },
            rule,
            kind,
            remarks,
        })
    }

    /// A statement that leaves the wrong context does its harm later, in `goal`. To leave another context than the
    /// standard rules do is no fault by itself, so the blame needs `goal` to come right without that rule.
    fn wrong_context_under(&mut self, goal: usize, kind: Kind<'r>) -> Option<Culprit<'r>> {
        let mut suspects: Vec<(Use, &Rule)> = Vec::new();
        for (number, solved) in
            self.solved.iter().enumerate().skip(goal + 1).rev().filter(|(_, own)| !own.goal.is_of_expression())
        {
            for (index, solution) in solved.solutions.iter().enumerate() {
                if let Some(rule) = self.own(solution.rule)
                    && suspects.iter().all(|(_, earlier)| !earlier.is(rule))
                    && !self.right(number)?.has(&solution.outcome)
                {
                    suspects.push((Use { goal: number, solution: index }, rule));
                }
            }
        }
        let each_alone = (0..suspects.len()).map(|index| index..index + 1);
        let guilty = each_alone
            .chain(std::iter::once(0..suspects.len()))
            .find(|some| self.comes_right(goal, &suspects[some.clone()]))?;
        let (at, rule) = suspects[guilty.start];
        Some(Culprit { at, rule: Some(rule), kind, remarks: vec![self.by_the_language(at.goal)?] })
    }

    fn comes_right(&mut self, goal: usize, without: &[(Use, &Rule)]) -> bool {
        let (marker, mut set_aside) = (self.marker, self.marker.stand_ins.set_aside.clone());
        set_aside.extend(without.iter().map(|(_, rule)| rule.pattern.clone()));
        let mut solver = marker.solver(self.program, Choice { set_aside: &set_aside, ..marker.choice() });
        let again = solver.solve(&self.solved[goal].goal).ok().filter(|_| !without.is_empty());
        marker.spend(solver.work);
        let (Some(again), Some(right)) = (again, self.right(goal)) else { return false };
        !lacks(&solver.solved[again], right) && !lacks(right, &solver.solved[again])
    }

    /// The first of the user's rules that was needed. A wrong verdict is never passed over for want of a better culprit.
    fn outermost(&self, kind: Kind<'r>) -> Option<Culprit<'r>> {
        let (goal, rule) =
            self.solved.iter().enumerate().find_map(|(goal, solved)| Some((goal, self.own(solved.rule())?)))?;
        let remarks = vec!["The fault is in this rule, or in one above it.".into()];
        Some(Culprit { at: Use { goal, solution: 0 }, rule: Some(rule), kind, remarks })
    }

    /// The rule that comes round again and again, where it is first used.
    fn endless(&mut self) -> Option<Culprit<'r>> {
        let open: Vec<(usize, &Rule)> = self
            .solved
            .iter()
            .enumerate()
            .filter_map(|(goal, solved)| Some((goal, self.own(solved.trying)?)))
            .collect();
        let uses = |(_, rule): &&(usize, &Rule)| open.iter().filter(|(_, other)| other.is(rule)).count();
        let &(goal, rule) = open.iter().rev().max_by_key(uses)?;
        let remarks = vec!["Its premises lead to ever new judgements.".into(), self.by_the_language(goal)?];
        Some(Culprit { at: Use { goal, solution: usize::MAX }, rule: Some(rule), kind: Kind::Endless, remarks })
    }
}

/// Where a `goal` without solutions fails, if that is further in than the goal itself.
fn deeper_cause(all: &[Solved], goal: usize) -> Option<String> {
    let cause = cause_of(all, goal);
    let failure = cause.furthest().filter(|_| all[goal].solutions.is_empty() && !std::ptr::eq(cause, &all[goal]))?;
    let (subject, context) = (quote(&cause.goal.subject.text(40)), cause.goal.context.text());
    Some(format!("It comes down to {subject} in {context}, by {}: {}.", failure.rule.title(), failure.reason(all)))
}

/// Whether `own` lacks a type that `other` has; or for a statement, refuses what that accepts.
fn lacks(own: &Solved, other: &Solved) -> bool {
    if own.goal.is_of_expression() {
        other.solutions.iter().any(|solution| !own.has(&solution.outcome))
    } else {
        own.solutions.is_empty() && !other.solutions.is_empty()
    }
}
