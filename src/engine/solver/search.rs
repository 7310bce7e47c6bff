//! To solve a goal, each rule for it is followed. A rule's steps are done in turn, and at a premise the rule goes on
//! once for each of that premise's solutions.

use std::collections::HashMap;

use super::operations::{Operations, type_of};
use super::program::Typable;
use super::solved::{Failure, Goal, Limit, Solution, Solved, Use, Why, cause_of};
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::limits::{TYPING_DEPTH, TYPING_WORK};
use crate::memory::{affordable_share, with_room_for_call};
use crate::rulebook::datum::Datum;
use crate::rulebook::form::Sort;
use crate::rulebook::rule::{Judgement, RESULT_TYPE, Relation, Rule, Task, WHOLE_ENVIRONMENT};
use crate::rulebook::terms::Meaning;
use crate::rulebook::{Choice, Rulebook};
use crate::runtime::Interrupt;
use crate::text::{join, quote, thousands};
use crate::value::{Type, Value};

pub struct Solver<'s, 'r> {
    rules: &'r Rulebook,
    choice: Choice<'s>,
    program: &'s Typable,
    interrupt: &'s Interrupt,
    /// Every goal so far, by its number. A goal comes before those that were first needed for it.
    pub solved: Vec<Solved<'r>>,
    /// Their numbers, in the order in which they were finished.
    pub finished: Vec<usize>,
    by_key: HashMap<u64, Vec<usize>, fnv::FnvBuildHasher>,
    /// The first of the unfinished goals that were asked for again while the goal at hand was being solved.
    leans_on: usize,
    /// A measure of the time taken, like the prover's.
    pub work: u64,
    pub most_work: u64,
    pub levels_left: usize,
}

/// A rule, followed some of the way.
#[derive(Clone)]
struct Way<'r> {
    goal: usize,
    rule: &'r Rule,
    done: usize,
    bindings: Vec<Option<Datum>>,
    premises: Vec<Use>,
}

/// Why a way ends before its rule does.
enum End {
    Fails(Why),
    Limit(Limit),
}

impl From<String> for End {
    fn from(why: String) -> End {
        End::Fails(Why::Undefined(why))
    }
}

impl From<Limit> for End {
    fn from(limit: Limit) -> End {
        End::Limit(limit)
    }
}

impl<'s, 'r> Solver<'s, 'r> {
    pub fn new(rules: &'r Rulebook, choice: Choice<'s>, program: &'s Typable, interrupt: &'s Interrupt) -> Self {
        Solver {
            rules,
            choice,
            program,
            interrupt,
            solved: Vec::new(),
            finished: Vec::new(),
            by_key: HashMap::default(),
            leans_on: usize::MAX,
            work: 0,
            most_work: affordable_share(TYPING_WORK) as u64,
            levels_left: affordable_share(TYPING_DEPTH),
        }
    }

    /// The number of the goal of each of the program's bodies.
    pub fn solve_all(&mut self) -> Result<Vec<usize>, Limit> {
        self.program.bodies.iter().map(|body| self.solve(&body.goal)).collect()
    }

    /// The number of `goal` among those that are solved.
    pub fn solve(&mut self, goal: &Goal) -> Result<usize, Limit> {
        let alike = self.by_key.entry(goal.key()).or_default();
        self.work += 2 + (alike.len() + goal.context.size() / 16 + self.rules.own.len() / 64) as u64;
        if let Some(&known) = alike.iter().find(|&&number| self.solved[number].goal.is_same(goal)) {
            if self.solved[known].trying.is_some() {
                self.leans_on = self.leans_on.min(known);
            }
            return Ok(known);
        }
        let number = self.solved.len();
        alike.push(number);
        self.solved.push(Solved { goal: goal.clone(), solutions: Vec::new(), failures: Vec::new(), trying: None });
        self.levels_left = self.levels_left.checked_sub(1).ok_or(Limit::Depth)?;
        let outer = std::mem::replace(&mut self.leans_on, usize::MAX);
        with_room_for_call(|| self.by_all_rules(number)).ok_or(Limit::Depth)??;
        self.levels_left += 1;
        self.finished.push(number);
        if self.leans_on < number {
            // It has gone by a part of another goal's solutions, so it may have more next time.
            self.by_key.entry(goal.key()).or_default().retain(|&other| other != number);
            self.leans_on = self.leans_on.min(outer);
        } else {
            self.leans_on = outer;
        }
        Ok(number)
    }

    /// If the goal is one of its own premises, the rules are followed again until they give nothing new.
    fn by_all_rules(&mut self, goal: usize) -> Result<(), Limit> {
        let rules = self.rules.rules_for(&self.solved[goal].goal.subject, Relation::Typing, &self.choice);
        loop {
            let known = self.solved[goal].solutions.len();
            self.solved[goal].failures.clear();
            for &rule in &rules {
                self.solved[goal].trying = Some(rule);
                let bindings = vec![None; rule.metavariables];
                self.go_on(Way { goal, rule, done: 0, bindings, premises: Vec::new() }, Self::begin)?;
            }
            self.convert(goal);
            if self.leans_on > goal || self.solved[goal].solutions.len() == known {
                self.solved[goal].trying = None;
                return Ok(());
            }
        }
    }

    /// Does `what` is next on a `way`, and keeps how far its rule got if that fails.
    fn go_on(
        &mut self,
        mut way: Way<'r>,
        what: impl FnOnce(&mut Self, &mut Way<'r>) -> Result<(), End>,
    ) -> Result<(), Limit> {
        self.work += 1 + way.rule.shown.text.len() as u64 / 256;
        if self.interrupt.is_raised() {
            return Err(Limit::Interrupted);
        } else if self.work > self.most_work {
            return Err(Limit::Work);
        }
        let failure = match what(self, &mut way) {
            Ok(()) => return Ok(()),
            Err(End::Limit(limit)) => return Err(limit),
            Err(End::Fails(why)) => Failure { rule: way.rule, done: way.done, premises: way.premises, why },
        };
        let failures = &mut self.solved[way.goal].failures;
        match failures.iter_mut().find(|earlier| earlier.rule.is(way.rule)) {
            Some(earlier) if earlier.progress() < failure.progress() => *earlier = failure,
            Some(_) => {}
            None => failures.push(failure),
        }
        Ok(())
    }

    fn terms(&self) -> Operations<'s> {
        Operations(self.program)
    }

    fn begin(&mut self, way: &mut Way<'r>) -> Result<(), End> {
        let (goal, conclusion) = (&self.solved[way.goal].goal, &way.rule.conclusion);
        let (context, result) = (Datum::Environment(goal.context.clone()), Datum::name(goal.result.name()));
        way.bindings[WHOLE_ENVIRONMENT] = Some(context.clone());
        way.bindings[RESULT_TYPE] = Some(result.clone());
        let parts =
            [(&conclusion.subject, &goal.subject), (&conclusion.environment, &context), (&conclusion.result, &result)];
        for (pattern, datum) in parts {
            if !self.terms().matches(pattern, datum, &mut way.bindings)? {
                return Err(End::Fails(Why::Conclusion));
            }
        }
        self.finish(way)
    }

    /// Does the steps that are left, and adds what the rule then gives.
    fn finish(&mut self, way: &mut Way<'r>) -> Result<(), End> {
        while let Some(step) = way.rule.steps.get(way.done) {
            match &step.task {
                Task::Premise(premise) if premise.about == Sort::Expressions => self.arguments(premise, way)?,
                Task::Premise(premise) => return self.for_each_solution(premise, way),
                Task::AnyType(index) => return self.for_each_type(*index, way),
                Task::Match { known, pattern } => {
                    let datum = self.terms().build(known, &way.bindings)?;
                    if !self.terms().matches(pattern, &datum, &mut way.bindings)? {
                        return Err(End::Fails(Why::Gave(datum)));
                    }
                }
                Task::Test(test) if self.terms().holds(test, &way.bindings)? => {}
                Task::Test(_) => return Err(End::Fails(Why::False)),
                Task::Read(_) | Task::Print(_) => unreachable!("it is no condition of typing"),
            }
            way.done += 1;
        }
        let outcome = self.terms().build(&way.rule.conclusion.outcome, &way.bindings)?;
        self.add(way.goal, Solution { outcome, rule: Some(way.rule), premises: way.premises.clone() });
        Ok(())
    }

    fn add(&mut self, goal: usize, solution: Solution<'r>) {
        let solved = &mut self.solved[goal];
        self.work += solved.solutions.len() as u64;
        if !solved.has(&solution.outcome) {
            solved.solutions.push(solution);
        }
    }

    fn for_each_solution(&mut self, premise: &Judgement, way: &Way<'r>) -> Result<(), End> {
        let subject = self.terms().build(&premise.subject, &way.bindings)?;
        let goal = self.solve_premise(premise, subject, way)?;
        let mut has_fitted = false;
        for solution in 0..self.solved[goal].solutions.len() {
            let mut next = Way { done: way.done + 1, ..way.clone() };
            if self.terms().matches(
                &premise.outcome,
                &self.solved[goal].solutions[solution].outcome,
                &mut next.bindings,
            )? {
                has_fitted = true;
                next.premises.push(Use { goal, solution });
                self.go_on(next, Self::finish)?;
            }
        }
        if has_fitted { Ok(()) } else { Err(End::Fails(Why::Premise(goal))) }
    }

    fn for_each_type(&mut self, metavariable: usize, way: &Way<'r>) -> Result<(), End> {
        for ty in Type::ALL {
            let mut next = Way { done: way.done + 1, ..way.clone() };
            next.bindings[metavariable] = Some(Datum::name(ty.name()));
            self.go_on(next, Self::finish)?;
        }
        Ok(())
    }

    /// `Γ ⊢ es : ts`, which is given: each expression has its type.
    fn arguments(&mut self, premise: &Judgement, way: &mut Way<'r>) -> Result<(), End> {
        let arguments = self.terms().build(&premise.subject, &way.bindings)?;
        let types = self.terms().build(&premise.outcome, &way.bindings)?;
        if arguments.items().count() != types.items().count() {
            return Err(format!("({}) and ({}) differ in length", arguments.text(40), types.text(40)).into());
        }
        for (argument, ty) in arguments.items().zip(types.items()) {
            let goal = self.solve_premise(premise, argument.clone(), way)?;
            let solution = self.solved[goal].solutions.iter().position(|own| own.outcome.is_like(ty, Value::same));
            way.premises.push(Use { goal, solution: solution.ok_or(End::Fails(Why::Premise(goal)))? });
        }
        Ok(())
    }

    fn solve_premise(&mut self, premise: &Judgement, mut subject: Datum, way: &Way<'r>) -> Result<usize, End> {
        let Datum::Environment(context) = self.terms().build(&premise.environment, &way.bindings)? else {
            unreachable!("the sorts were checked")
        };
        if way.rule.is_among(&self.rules.own) && self.rules.takes_as_a_list(&subject, Relation::Typing) {
            subject = Datum::list(Sort::Statements, std::iter::once(subject));
        }
        let result = type_of(&self.terms().build(&premise.result, &way.bindings)?);
        self.work += premise.subject.nodes() as u64;
        let place = subject.place_or(&self.solved[way.goal].goal.place);
        Ok(self.solve(&Goal { context, result, subject, place })?)
    }

    /// It is given that an expression also has each type that its own converts to.
    fn convert(&mut self, goal: usize) {
        let known = if self.solved[goal].goal.is_of_expression() { self.solved[goal].solutions.len() } else { 0 };
        for solution in 0..known {
            let from = type_of(&self.solved[goal].solutions[solution].outcome);
            for to in Type::ALL.into_iter().filter(|&to| to != from && self.program.converts(from, to)) {
                let premises = vec![Use { goal, solution }];
                self.add(goal, Solution { outcome: Datum::name(to.name()), rule: None, premises });
            }
        }
    }

    /// Fails unless the rules accept the program.
    pub fn check(&mut self) -> Result<(), Error> {
        let bodies = self.solve_all().map_err(|limit| self.passed(limit))?;
        self.verdict(&bodies)
    }

    /// The same, once its `bodies` are solved.
    pub fn verdict(&self, bodies: &[usize]) -> Result<(), Error> {
        let refused = bodies.iter().filter(|&&body| self.solved[body].solutions.is_empty());
        crate::check::fail_on(refused.map(|&body| self.refusal(body)))
    }

    fn refusal(&self, body: usize) -> Diagnostic {
        let cause = cause_of(&self.solved, body);
        let Goal { context, subject, place, .. } = &cause.goal;
        let message = format!("by the rules, {} {} in {}", quote(&subject.text(60)), cause.deed(), context.text());
        let tried = |failure: &Failure| format!("{}: {}", failure.rule.citation(), failure.reason(&self.solved));
        let help = if cause.failures.is_empty() {
            "no rule is for it".into()
        } else {
            join(cause.failures.iter().map(tried), "\n")
        };
        Diagnostic::new(ErrorKind::Type, message).at(&place.listing.source, place.span).help(help)
    }

    pub fn passed(&self, limit: Limit) -> Error {
        let what = match limit {
            Limit::Interrupted => return Error::interrupted(),
            Limit::Depth => format!("{} levels", thousands(affordable_share(TYPING_DEPTH))),
            Limit::Work => format!("{} steps", thousands(self.most_work)),
        };
        let place = &self.solved[self.solved.len() - 1].goal.place;
        let error = Diagnostic::new(ErrorKind::Rule, format!("the typing derivation passed its limit of {what}"));
        error
            .at(&place.listing.source, place.span)
            .help("does a rule build ever larger text, or ever more blocks?")
            .into()
    }
}
