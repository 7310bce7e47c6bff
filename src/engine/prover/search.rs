//! To derive a goal, each rule for it is tried in turn, and to try a rule each of its steps is done in turn. A step that
//! fails leads on to the next rule, with input and output as they were.
//!
//! A long loop is a deep recursion through `derive`, `by_rules` and `follow`. The last two share a frame, and all else is
//! kept out of line, so that a round takes little stack.

use std::rc::Rc;

use super::calls::Calls;
use super::limits::{Limits, Weight};
use super::operations::Operations;
use super::proof::{Answer, Attempt, Derived, Goal, Judgement, Log, Miss, Request, Stop, Stuck};
use super::surroundings::Surroundings;
use crate::memory::with_room_for_call;
use crate::rulebook::Rulebook;
use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::form::{self, Sort};
use crate::rulebook::rule::{self, Relation, Rule, Task, WHOLE_ENVIRONMENT};
use crate::rulebook::terms::{Bindings, Meaning, Term};
use crate::rulebook::values::stands_for;
use crate::runtime::Reason;

/// The work on one request.
pub struct Search<'s, 'r, 'p, 'h> {
    rules: &'r Rulebook,
    request: Request<'s>,
    around: &'s mut Surroundings<'r, 'p, 'h>,
    judgements: Option<Vec<Judgement<'r>>>,
    limits: Limits,
    calls: Calls<'r>,
}

/// The premises that the rules for one goal have derived so far, so that none is derived twice.
type Shared<'r> = Vec<(Goal, Option<Answer<'r>>)>;

impl<'s, 'r, 'p, 'h> Search<'s, 'r, 'p, 'h> {
    pub fn new(rules: &'r Rulebook, request: Request<'s>, around: &'s mut Surroundings<'r, 'p, 'h>) -> Self {
        let limits = Limits::new(&request, around.job.semantics.options.max_steps);
        let judgements = request.keeps_judgements.then(Vec::new);
        Search { rules, request, around, judgements, limits, calls: Calls::default() }
    }

    pub fn finish(mut self, goal: &Goal) -> Derived<'r> {
        let answer = self.derive(goal, 0);
        Derived { answer, judgements: self.judgements.unwrap_or_default(), steps: self.limits.steps }
    }

    /// For the terms of a rule that is used at `place`.
    fn at<'o>(&'o mut self, place: &'o Place) -> Operations<'o, 'r, 'p, 'h> {
        Operations { around: self.around, place }
    }

    /// A rule has `built` so many nodes of the subject.
    fn derive(&mut self, goal: &Goal, built: usize) -> Answer<'r> {
        let weight = Weight::of(goal, built);
        if let Err(limit) = self.limits.open(goal, weight, self.around) {
            return self.cut_off(goal, Some(limit));
        }
        let is_arguments = goal.subject.sort() == Some(Sort::Expressions);
        let answer = with_room_for_call(|| if is_arguments { self.arguments(goal) } else { self.by_rules(goal) });
        self.limits.close(weight);
        answer.unwrap_or_else(|| self.cut_off(goal, None))
    }

    #[inline(never)]
    fn rules_for(&mut self, subject: &Datum) -> Vec<&'r Rule> {
        self.around.work += self.rules.own.len() as u64 / 64;
        self.rules.rules_for(subject, Relation::Evaluation, &self.request.choice)
    }

    fn by_rules(&mut self, goal: &Goal) -> Answer<'r> {
        let (rules, mut shared, mut attempts) = (self.rules_for(&goal.subject), Shared::new(), Vec::new());
        for (index, rule) in rules.iter().enumerate() {
            let attempt = Attempt::begin(rule, goal, &mut attempts);
            self.follow(attempt, goal, &mut shared);
            if let Ok(_) | Err(Miss::Stop(Stop::Limit(_))) = attempt.end {
                return self.conclude(goal, attempt, &rules[index + 1..], &mut shared);
            }
        }
        self.give_up(goal, attempts)
    }

    /// The conclusion is matched, each step is done, and the outcome is built.
    #[inline(always)]
    fn follow(&mut self, attempt: &mut Attempt<'r>, goal: &Goal, shared: &mut Shared<'r>) {
        let mut bindings = vec![None; attempt.rule.metavariables].into_boxed_slice();
        while let Some(premise) = self.go_on(attempt, &mut bindings, goal, shared) {
            let (goal, answer) = shared.last_mut().expect("the premise has been added");
            let (is_body, built) =
                (matches!(premise.about, Sort::Statement | Sort::Statements), premise.subject.nodes());
            let is_call = is_body && attempt.rule.looks_up_a_function();
            *answer = Some(if is_call { self.call(goal, built) } else { self.derive(goal, built) });
        }
    }

    /// Takes the `attempt` to its end, or else to a premise that is new. That is added to the `shared` ones, and returned.
    #[inline(never)]
    fn go_on(
        &mut self,
        attempt: &mut Attempt<'r>,
        bindings: &mut Bindings,
        goal: &Goal,
        shared: &mut Shared<'r>,
    ) -> Option<&'r rule::Judgement> {
        let (rule, place) = (attempt.rule, &goal.place);
        let mut until_new_premise = || {
            // Only a premise that was new can be waiting, and its rule has been bound.
            let mut waiting = bindings[WHOLE_ENVIRONMENT].is_some().then(|| shared.len() - 1);
            if waiting.is_none() {
                attempt.log = self.judgements.as_ref().map(|_| Box::default());
                self.bind(rule, goal, bindings)?;
            }
            while let Some(step) = rule.steps.get(attempt.done) {
                if let Task::Premise(premise) = &step.task {
                    let index = match waiting.take() {
                        Some(index) => index,
                        None => self.find_or_add(premise, bindings, place, attempt.read, shared)?,
                    };
                    let (goal, Some(answer)) = &shared[index] else { return Ok(Some(premise)) };
                    self.take(goal, answer, premise, attempt, bindings, place)?;
                } else {
                    self.condition(&step.task, attempt, bindings, place)?;
                }
                attempt.done += 1;
            }
            attempt.end = Ok(self.at(place).build(&rule.conclusion.outcome, bindings)?);
            Ok(None)
        };
        until_new_premise().unwrap_or_else(|miss| {
            attempt.end = Err(miss);
            None
        })
    }

    fn bind(&mut self, rule: &Rule, goal: &Goal, bindings: &mut Bindings) -> Result<(), Miss<'r>> {
        self.around.work += 1 + rule.shown.text.len() as u64 / 256;
        let environment = Datum::Environment(goal.environment.clone());
        if !self.at(&goal.place).matches(&rule.conclusion.subject, &goal.subject, bindings)?
            || !self.at(&goal.place).matches(&rule.conclusion.environment, &environment, bindings)?
        {
            return Err(Miss::Conclusion);
        }
        bindings[WHOLE_ENVIRONMENT] = Some(environment);
        Ok(())
    }

    /// The place of the goal of `premise` among the `shared` ones.
    fn find_or_add(
        &mut self,
        premise: &rule::Judgement,
        bindings: &Bindings,
        place: &Rc<Place>,
        read: usize,
        shared: &mut Shared<'r>,
    ) -> Result<usize, Miss<'r>> {
        let Datum::Environment(environment) = self.at(place).build(&premise.environment, bindings)? else {
            unreachable!("the sorts were checked")
        };
        let subject = self.at(place).build(&premise.subject, bindings)?;
        let goal = Goal { place: subject.place_or(place), environment, subject, read };
        Ok(shared.iter().position(|(earlier, _)| earlier.is_same(&goal)).unwrap_or_else(|| {
            shared.reserve_exact(1);
            shared.push((goal, None));
            shared.len() - 1
        }))
    }

    /// The `goal` is a function's body.
    #[inline(never)]
    fn call(&mut self, goal: &Goal, built: usize) -> Answer<'r> {
        if let Some(answer) = self.calls.answer_to(goal) {
            return answer;
        }
        self.limits.calls += 1;
        let answer = self.derive(goal, built);
        self.limits.calls -= 1;
        self.calls.keep(goal, &answer);
        answer
    }

    /// The `answer` to a `premise` has to be what the rule has there.
    fn take(
        &mut self,
        goal: &Goal,
        answer: &Answer<'r>,
        premise: &rule::Judgement,
        attempt: &mut Attempt<'r>,
        bindings: &mut Bindings,
        place: &Place,
    ) -> Result<(), Miss<'r>> {
        (attempt.read, attempt.last) = (answer.read, answer.last.clone());
        attempt.printed = self.around.prints.both(attempt.printed, answer.printed);
        if let Some(log) = &mut attempt.log {
            log.premises.push(answer.index);
        }
        let outcome = answer.outcome.clone().map_err(Miss::Stop)?;
        let seen =
            if let Term::Node(form::ENDS, _) = premise.outcome { as_pair(&outcome, goal) } else { outcome.clone() };
        if self.at(place).matches(&premise.outcome, &seen, bindings)? { Ok(()) } else { Err(Miss::Gave(outcome)) }
    }

    fn condition(
        &mut self,
        condition: &Task,
        attempt: &mut Attempt<'r>,
        bindings: &mut Bindings,
        place: &Place,
    ) -> Result<(), Miss<'r>> {
        match condition {
            Task::Match { known, pattern } => {
                let datum = self.at(place).build(known, bindings)?;
                self.demand(pattern, datum, bindings, place)
            }
            Task::Test(test) => {
                let datum = self.at(place).build(test, bindings)?;
                if self.at(place).truth(&datum)? { Ok(()) } else { Err(Miss::Gave(datum)) }
            }
            Task::Read(pattern) => {
                let value = self.around.read(&mut attempt.read, place).map_err(Miss::Stop)?;
                attempt.log_effect(false, &value);
                self.demand(pattern, Datum::Value(value), bindings, place)
            }
            Task::Print(term) => {
                let Datum::Value(value) = self.at(place).build(term, bindings)? else {
                    unreachable!("the sorts were checked")
                };
                attempt.log_effect(true, &value);
                let printed = self.around.prints.one(value);
                attempt.printed = self.around.prints.both(attempt.printed, printed);
                Ok(())
            }
            Task::Premise(_) | Task::AnyType(_) => unreachable!("it is no condition of evaluation"),
        }
    }

    fn demand(&mut self, pattern: &Term, datum: Datum, bindings: &mut Bindings, place: &Place) -> Result<(), Miss<'r>> {
        if self.at(place).matches(pattern, &datum, bindings)? { Ok(()) } else { Err(Miss::Gave(datum)) }
    }

    /// `γ ⊢ es ⇓ ⟨vs; γ′⟩`: the one judgement that is given. The expressions are derived from first to last.
    #[inline(never)]
    fn arguments(&mut self, goal: &Goal) -> Answer<'r> {
        let (mut next, mut values, mut premises, mut printed) = (goal.clone(), Vec::new(), Vec::new(), None);
        for subject in goal.subject.items() {
            (next.subject, next.place) = (subject.clone(), subject.place_or(&goal.place));
            let answer = self.derive(&next, 0);
            premises.push(answer.index);
            printed = self.around.prints.both(printed, answer.printed);
            let Ok(outcome) = &answer.outcome else {
                return self.without_rule(goal, Answer { printed, ..answer }, premises);
            };
            values.push(outcome.parts()[0].clone());
            (next.environment, next.read) = (answer.last, answer.read);
        }
        let parts = vec![Datum::list(Sort::Values, values.into_iter()), Datum::Environment(next.environment.clone())];
        let outcome = Ok(Datum::node(form::GIVES, parts));
        self.without_rule(
            goal,
            Answer { outcome, read: next.read, printed, index: 0, last: next.environment },
            premises,
        )
    }

    /// The `attempt` has settled the `goal`. One of the `later` rules may apply too.
    #[inline(never)]
    fn conclude(
        &mut self,
        goal: &Goal,
        attempt: &Attempt<'r>,
        later: &[&'r Rule],
        shared: &mut Shared<'r>,
    ) -> Answer<'r> {
        let (answer, mut rival) = (attempt.answer(), None);
        let is_own = |rule: &&&Rule| rule.is_among(&self.rules.own);
        let rivals: Vec<&Rule> = later.iter().filter(|_| self.request.seeks_rivals).filter(is_own).copied().collect();
        for rule in rivals.into_iter().filter(|_| answer.outcome.is_ok()) {
            let mut attempts = Vec::new();
            let other = Attempt::begin(rule, goal, &mut attempts);
            self.follow(other, goal, shared);
            if other.end.is_ok() && !self.is_alike(&answer, &other.answer()) {
                rival = Some((rule, other.answer()));
                break;
            }
        }
        self.record(goal, attempt, answer, rival)
    }

    fn is_alike(&self, a: &Answer, b: &Answer) -> bool {
        let prints = &self.around.prints;
        let has_same_effects = a.read == b.read && prints.text(a.printed) == prints.text(b.printed);
        has_same_effects && matches!((&a.outcome, &b.outcome), (Ok(a), Ok(b)) if a.is_like(b, stands_for))
    }

    /// No rule applies. If that is because a premise has no outcome, the reason is found there.
    #[inline(never)]
    fn give_up(&mut self, goal: &Goal, attempts: Vec<Attempt<'r>>) -> Answer<'r> {
        let progress =
            |attempt: &&Attempt| (matches!(attempt.end, Err(Miss::Stop(_))), attempt.done, attempt.means_nothing());
        if let Some(furthest @ Attempt { end: Err(Miss::Stop(_)), .. }) = attempts.iter().rev().max_by_key(progress) {
            return self.record(goal, furthest, furthest.answer(), None);
        }
        let stuck = Rc::new(Stuck { goal: goal.clone(), attempts });
        let stop = Stop::Stuck(stuck.clone());
        match stuck.attempts.iter().rev().max_by_key(progress) {
            Some(furthest) => self.record(goal, furthest, furthest.with_outcome(Err(stop)), None),
            None => self.cut_off(goal, Some(stop)),
        }
    }

    /// Nothing could be done about `goal`, for this reason or else for want of stack.
    #[inline(never)]
    fn cut_off(&mut self, goal: &Goal, stop: Option<Stop<'r>>) -> Answer<'r> {
        let stop = stop.unwrap_or_else(|| Stop::of_fault(Reason::NoStack.at(goal.place.span), &goal.place));
        let answer =
            Answer { outcome: Err(stop), read: goal.read, printed: None, index: 0, last: goal.environment.clone() };
        self.without_rule(goal, answer, Vec::new())
    }

    fn without_rule(&mut self, goal: &Goal, mut answer: Answer<'r>, premises: Vec<usize>) -> Answer<'r> {
        if let Some(judgements) = &mut self.judgements {
            answer.index = judgements.len();
            let (goal, answer) = (goal.clone(), answer.clone());
            judgements.push(Judgement { goal, answer, rule: None, premises, effects: Vec::new(), rival: None });
        }
        answer
    }

    fn record(
        &mut self,
        goal: &Goal,
        attempt: &Attempt<'r>,
        answer: Answer<'r>,
        rival: Option<(&'r Rule, Answer<'r>)>,
    ) -> Answer<'r> {
        let Log { premises, effects } = attempt.log.as_deref().cloned().unwrap_or_default();
        let answer = self.without_rule(goal, answer, premises);
        if let Some(judgement) = self.judgements.as_mut().and_then(|judgements| judgements.last_mut()) {
            (judgement.rule, judgement.effects, judgement.rival) = (Some(attempt.rule), effects, rival.map(Box::new));
        }
        answer
    }
}

/// The outcome of a statement as `⟨ε; γ⟩` or `⟨v; γ⟩`. Nothing can see the environment after a `return`, so that of the
/// `goal` will do.
fn as_pair(outcome: &Datum, goal: &Goal) -> Datum {
    let parts = match outcome.form() {
        Some(form::FINISHES) => vec![Datum::node(form::NO_STATEMENTS, Vec::new()), outcome.parts()[0].clone()],
        Some(form::RETURNS) => vec![outcome.clone(), Datum::Environment(goal.environment.clone())],
        _ => return outcome.clone(),
    };
    Datum::node(form::ENDS, parts)
}
