//! To derive a goal, each rule for it is tried in turn, and to try a rule each of its steps is done in turn. A step that
//! fails leads on to the next rule, with input and output as they were.

use std::rc::Rc;

use super::operations::Operations;
use super::proof::{Answer, Attempt, Derived, Goal, Judgement, Miss, Request, Stop, Stuck, World};
use super::surroundings::Surroundings;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::RULE_DEPTH;
use crate::memory::{affordable_share, with_room_for_call};
use crate::rulebook::Rulebook;
use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::form::{self, Form, Sort};
use crate::rulebook::rule::{self, Rule, Task, Term, WHOLE_ENVIRONMENT};
use crate::rulebook::terms::{Bindings, Meaning};
use crate::rulebook::values::{stands_for, text_of};
use crate::runtime::Reason;
use crate::text::thousands;

/// The work on one request.
pub struct Search<'s, 'r, 'p, 'h> {
    rules: &'r Rulebook,
    request: Request<'s, 'r>,
    around: &'s mut Surroundings<'r, 'p, 'h>,
    judgements: Option<Vec<Judgement<'r>>>,
    steps: u64,
    most_steps: u64,
    /// The room that is left for open judgements, and the number of those that are calls.
    room: usize,
    calls: usize,
}

/// What the rules for one goal have done so far, so that none of it is done twice.
#[derive(Default)]
struct Shared<'r> {
    premises: Vec<(Goal, Answer<'r>)>,
    prints: Vec<usize>,
}

impl<'s, 'r, 'p, 'h> Search<'s, 'r, 'p, 'h> {
    pub fn new(rules: &'r Rulebook, request: Request<'s, 'r>, around: &'s mut Surroundings<'r, 'p, 'h>) -> Self {
        let limits = [request.most_steps, around.job.semantics.options.max_steps];
        let most_steps = limits.into_iter().flatten().min().unwrap_or(u64::MAX);
        let judgements = request.keeps_judgements.then(Vec::new);
        Search {
            rules,
            request,
            around,
            judgements,
            steps: 0,
            most_steps,
            room: affordable_share(RULE_DEPTH),
            calls: 0,
        }
    }

    pub fn finish(mut self, goal: &Goal) -> Derived<'r> {
        let answer = self.derive(goal);
        Derived { answer, judgements: self.judgements.unwrap_or_default(), steps: self.steps }
    }

    /// For the terms of a rule that is used at `place`.
    fn at<'o>(&'o mut self, place: &'o Place) -> Operations<'o, 'r, 'p, 'h> {
        Operations { around: self.around, place }
    }

    fn derive(&mut self, goal: &Goal) -> Answer<'r> {
        // An open judgement holds on to its environments, so a large one takes more room.
        let weight = 1 + goal.environment.size() / 32;
        if let Err(limit) = self.check_limits(weight, &goal.place) {
            return self.without_rule(goal, Err(limit), goal.world, Vec::new());
        }
        self.room -= weight;
        let is_arguments = goal.subject.sort() == Some(Sort::Expressions);
        let answer = with_room_for_call(|| if is_arguments { self.arguments(goal) } else { self.by_rules(goal) });
        self.room += weight;
        answer.unwrap_or_else(|| {
            let limit = Stop::of_fault(Reason::NoStack.at(goal.place.span), &goal.place);
            self.without_rule(goal, Err(limit), goal.world, Vec::new())
        })
    }

    fn check_limits(&mut self, weight: usize, place: &Place) -> Result<(), Stop<'r>> {
        self.steps += 1;
        let reason = if self.steps > self.most_steps {
            Reason::TooManySteps(self.most_steps)
        } else if self.calls > self.around.job.semantics.options.max_depth {
            Reason::TooDeep(self.around.job.semantics.options.max_depth)
        } else if !self.around.runtime.meter.tick() {
            Reason::Interrupted
        } else if weight > self.room {
            let limit = thousands(affordable_share(RULE_DEPTH));
            let error =
                Diagnostic::new(ErrorKind::Interpreter, format!("the derivation passed its limit of {limit} levels"));
            let help = "does a loop never end, or does a rule have its own conclusion as a premise?";
            Reason::Reported(error.at(&place.listing.source, place.span).help(help))
        } else {
            return Ok(());
        };
        Err(Stop::of_fault(reason.at(place.span), place))
    }

    /// The user's rules, if any of them is for `subject`, and otherwise the standard ones.
    fn rules_for(&self, subject: &Datum) -> &'r [Rule] {
        let is_own = !self.request.is_standard && self.rules.own.iter().any(|rule| rule.is_for(subject));
        let is_set_aside = self.request.set_aside.iter().any(|rule| rule.is_for(subject));
        if is_own && !is_set_aside { &self.rules.own } else { &self.rules.standard }
    }

    fn by_rules(&mut self, goal: &Goal) -> Answer<'r> {
        let (mut shared, mut failed) = (Shared::default(), Vec::new());
        let mut rules = self.rules_for(&goal.subject).iter().filter(|rule| rule.is_for(&goal.subject));
        while let Some(rule) = rules.next() {
            let attempt = self.attempt(rule, goal, &mut shared);
            if let Ok(_) | Err(Miss::Stop(Stop::Limit(_))) = attempt.end {
                let rival = self.rival(&attempt, &mut rules, goal, &mut shared);
                return self.conclude(goal, &attempt, rival);
            }
            failed.push(attempt);
        }
        self.give_up(goal, failed)
    }

    fn attempt(&mut self, rule: &'r Rule, goal: &Goal, shared: &mut Shared<'r>) -> Attempt<'r> {
        let mut attempt = Attempt {
            rule,
            done: 0,
            end: Err(Miss::Conclusion),
            world: goal.world,
            last: goal.environment.clone(),
            premises: Vec::new(),
            effects: Vec::new(),
        };
        attempt.end = self.follow(&mut attempt, goal, shared);
        attempt
    }

    /// The conclusion is matched, each step is done, and the outcome is built.
    fn follow(&mut self, attempt: &mut Attempt<'r>, goal: &Goal, shared: &mut Shared<'r>) -> Result<Datum, Miss<'r>> {
        let (Rule { conclusion, steps, metavariables, .. }, place) = (attempt.rule, &*goal.place);
        let (mut bindings, environment) = (vec![None; *metavariables], Datum::Environment(goal.environment.clone()));
        if !self.at(place).matches(&conclusion.subject, &goal.subject, &mut bindings)?
            || !self.at(place).matches(&conclusion.environment, &environment, &mut bindings)?
        {
            return Err(Miss::Conclusion);
        }
        bindings[WHOLE_ENVIRONMENT] = Some(environment);
        for step in steps {
            match &step.task {
                Task::Premise(premise) => self.premise(premise, attempt, &mut bindings, &goal.place, shared)?,
                condition => self.condition(condition, attempt, &mut bindings, place, shared)?,
            }
            attempt.done += 1;
        }
        self.at(place).build(&conclusion.outcome, &bindings)
    }

    fn premise(
        &mut self,
        premise: &rule::Judgement,
        attempt: &mut Attempt<'r>,
        bindings: &mut Bindings,
        place: &Rc<Place>,
        shared: &mut Shared<'r>,
    ) -> Result<(), Miss<'r>> {
        let Datum::Environment(environment) = self.at(place).build(&premise.environment, bindings)? else {
            unreachable!("the sorts were checked")
        };
        let subject = self.at(place).build(&premise.subject, bindings)?;
        let goal = Goal { place: place_of(&subject, place), environment, subject, world: attempt.world };
        let known = shared.premises.iter().position(|(earlier, _)| earlier.is_same(&goal));
        let index = known.unwrap_or_else(|| {
            let calls = usize::from(premise.about != Sort::Expressions && attempt.rule.looks_up_a_function());
            self.calls += calls;
            let answer = self.derive(&goal);
            self.calls -= calls;
            shared.premises.reserve_exact(1);
            shared.premises.push((goal, answer));
            shared.premises.len() - 1
        });
        let answer = &shared.premises[index].1;
        (attempt.world, attempt.last) = (answer.world, answer.last.clone());
        attempt.premises.extend(self.judgements.as_ref().map(|_| answer.index));
        let outcome = answer.outcome.clone().map_err(Miss::Stop)?;
        self.demand(&premise.outcome, outcome, bindings, place)
    }

    /// Out of line, since a long loop is a deep recursion through its caller.
    #[inline(never)]
    fn condition(
        &mut self,
        condition: &Task,
        attempt: &mut Attempt<'r>,
        bindings: &mut Bindings,
        place: &Place,
        shared: &mut Shared<'r>,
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
                let value = self.around.read(&mut attempt.world, place).map_err(Miss::Stop)?;
                attempt.effects.extend(self.judgements.as_ref().map(|_| format!("reads {}", text_of(&value))));
                self.demand(pattern, Datum::Value(value), bindings, place)
            }
            Task::Print(term) => {
                let Datum::Value(value) = self.at(place).build(term, bindings)? else {
                    unreachable!("the sorts were checked")
                };
                attempt.effects.extend(self.judgements.as_ref().map(|_| format!("prints {}", text_of(&value))));
                self.around.print(value, &mut attempt.world, &mut shared.prints);
                Ok(())
            }
            Task::Premise(_) => unreachable!("a premise is no condition"),
        }
    }

    fn demand(&mut self, pattern: &Term, datum: Datum, bindings: &mut Bindings, place: &Place) -> Result<(), Miss<'r>> {
        if self.at(place).matches(pattern, &datum, bindings)? { Ok(()) } else { Err(Miss::Gave(datum)) }
    }

    /// `γ ⊢ es ⇓ ⟨vs; γ′⟩`: the one judgement that is given. The expressions are derived from first to last.
    #[inline(never)]
    fn arguments(&mut self, goal: &Goal) -> Answer<'r> {
        let (mut next, mut values, mut premises) = (goal.clone(), Vec::new(), Vec::new());
        for subject in goal.subject.items() {
            (next.subject, next.place) = (subject.clone(), place_of(subject, &goal.place));
            let Answer { outcome, world, index, last } = self.derive(&next);
            premises.push(index);
            match outcome {
                Ok(outcome) => values.push(outcome.parts()[0].clone()),
                stop => return self.without_rule(goal, stop, world, premises),
            }
            (next.environment, next.world) = (last, world);
        }
        let parts = vec![Datum::list(Sort::Values, values.into_iter()), Datum::Environment(next.environment)];
        self.without_rule(goal, Ok(Datum::node(form::GIVES, parts)), next.world, premises)
    }

    /// The first of the `later` rules that applies too, and does not agree with the `first`.
    #[inline(never)]
    fn rival(
        &mut self,
        first: &Attempt<'r>,
        later: &mut dyn Iterator<Item = &'r Rule>,
        goal: &Goal,
        shared: &mut Shared<'r>,
    ) -> Option<(&'r Rule, Datum)> {
        let outcome =
            first.end.as_ref().ok().filter(|_| self.request.seeks_rivals && first.rule.is_among(&self.rules.own))?;
        for rule in later {
            let Attempt { end: Ok(other), world, .. } = self.attempt(rule, goal, shared) else { continue };
            let prints_alike =
                self.around.prints.between(goal.world, world) == self.around.prints.between(goal.world, first.world);
            if !other.is_like(outcome, stands_for) || world.read != first.world.read || !prints_alike {
                return Some((rule, other));
            }
        }
        None
    }

    /// No rule applies. If that is because a premise has no outcome, the reason is found there.
    #[inline(never)]
    fn give_up(&mut self, goal: &Goal, attempts: Vec<Attempt<'r>>) -> Answer<'r> {
        let progress =
            |attempt: &&Attempt| (matches!(attempt.end, Err(Miss::Stop(_))), attempt.done, attempt.means_nothing());
        if let Some(furthest @ Attempt { end: Err(Miss::Stop(_)), .. }) = attempts.iter().rev().max_by_key(progress) {
            return self.conclude(goal, furthest, None);
        }
        let stuck = Rc::new(Stuck { goal: goal.clone(), attempts });
        let outcome = Err(Stop::Stuck(stuck.clone()));
        match stuck.attempts.iter().rev().max_by_key(progress) {
            Some(furthest) => self.record(goal, furthest, outcome, None),
            None => self.without_rule(goal, outcome, goal.world, Vec::new()),
        }
    }

    #[inline(never)]
    fn conclude(&mut self, goal: &Goal, attempt: &Attempt<'r>, rival: Option<(&'r Rule, Datum)>) -> Answer<'r> {
        let outcome = match &attempt.end {
            Ok(outcome) => Ok(outcome.clone()),
            Err(Miss::Stop(stop)) => Err(stop.clone()),
            Err(_) => unreachable!("such a rule does not apply"),
        };
        self.record(goal, attempt, outcome, rival)
    }

    fn record(
        &mut self,
        goal: &Goal,
        attempt: &Attempt<'r>,
        outcome: Result<Datum, Stop<'r>>,
        rival: Option<(&'r Rule, Datum)>,
    ) -> Answer<'r> {
        let last = outcome.as_ref().ok().and_then(Datum::environment).unwrap_or(&attempt.last).clone();
        let answer =
            Answer { outcome, world: attempt.world, index: self.judgements.as_ref().map_or(0, Vec::len), last };
        if let Some(judgements) = &mut self.judgements {
            let (rule, premises, effects) = (Some(attempt.rule), attempt.premises.clone(), attempt.effects.clone());
            judgements.push(Judgement { goal: goal.clone(), answer: answer.clone(), rule, premises, effects, rival });
        }
        answer
    }

    #[inline(never)]
    fn without_rule(
        &mut self,
        goal: &Goal,
        outcome: Result<Datum, Stop<'r>>,
        world: World,
        premises: Vec<usize>,
    ) -> Answer<'r> {
        let last = outcome.as_ref().ok().and_then(Datum::environment).unwrap_or(&goal.environment).clone();
        let answer = Answer { outcome, world, index: self.judgements.as_ref().map_or(0, Vec::len), last };
        if let Some(judgements) = &mut self.judgements {
            let (goal, answer) = (goal.clone(), answer.clone());
            judgements.push(Judgement { goal, answer, rule: None, premises, effects: Vec::new(), rival: None });
        }
        answer
    }
}

/// A list is where its first item is. Anything else that a rule has built is where the rule's own subject is.
fn place_of(subject: &Datum, otherwise: &Rc<Place>) -> Rc<Place> {
    let is_list = subject.form().is_some_and(Form::is_list);
    let first_item = subject.parts().first().filter(|_| is_list);
    subject.place().or_else(|| first_item?.place()).unwrap_or(otherwise).clone()
}

impl Attempt<'_> {
    fn means_nothing(&self) -> bool {
        matches!(self.end, Err(Miss::Undefined(_)))
    }
}
