//! What the solver is asked, and what comes of it.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::environment::Environment;
use crate::rulebook::form::Sort;
use crate::rulebook::rule::Rule;
use crate::text::quote;
use crate::value::{Type, Value};

/// `context ⊢ subject : ?`, or for a statement `context ⊢ subject ⇒ ?` in a function with this `result`.
#[derive(Clone)]
pub struct Goal {
    pub context: Environment,
    pub result: Type,
    pub subject: Datum,
    /// Where the subject is written; or if a rule has built it, what it was built for.
    pub place: Rc<Place>,
}

pub struct Solved<'r> {
    pub goal: Goal,
    /// One for each type of an expression, or for each context that a statement leaves.
    pub solutions: Vec<Solution<'r>>,
    /// How far each rule got that gave nothing.
    pub failures: Vec<Failure<'r>>,
    /// The rule that is being followed, until the goal is solved.
    pub trying: Option<&'r Rule>,
}

pub struct Solution<'r> {
    pub outcome: Datum,
    /// None for a conversion, which is given.
    pub rule: Option<&'r Rule>,
    pub premises: Vec<Use>,
}

/// A solution of a goal, both by their numbers.
#[derive(Clone, Copy, PartialEq)]
pub struct Use {
    pub goal: usize,
    pub solution: usize,
}

pub struct Failure<'r> {
    pub rule: &'r Rule,
    /// How many of its steps went well, and the premises among those.
    pub done: usize,
    pub premises: Vec<Use>,
    pub why: Why,
}

pub enum Why {
    /// The conclusion does not fit the context, or the function's result.
    Conclusion,
    /// No solution of the goal with this number is what the premise has.
    Premise(usize),
    False,
    /// A condition came to this, which is not what the rule has there.
    Gave(Datum),
    /// A term means nothing, for this reason.
    Undefined(String),
}

/// Why the solver gave up.
#[derive(Clone, Copy, PartialEq)]
pub enum Limit {
    Depth,
    Work,
    Interrupted,
}

impl Goal {
    pub fn is_of_expression(&self) -> bool {
        self.subject.sort() == Some(Sort::Expression)
    }

    pub fn is_same(&self, other: &Goal) -> bool {
        self.result == other.result
            && self.subject.is_like(&other.subject, Value::same)
            && self.context.is_like(&other.context, Value::same)
    }

    /// Goals that are the same have the same key. Few others do.
    pub fn key(&self) -> u64 {
        let (mut hasher, span) = (fnv::FnvHasher::default(), self.place.span);
        (span.start, span.end, self.subject.form(), self.context.size()).hash(&mut hasher);
        hasher.finish()
    }
}

impl<'r> Solved<'r> {
    pub fn has(&self, outcome: &Datum) -> bool {
        self.solutions.iter().any(|solution| solution.outcome.is_like(outcome, Value::same))
    }

    /// The failure that came nearest to a solution, and of several the first.
    pub fn furthest(&self) -> Option<&Failure<'r>> {
        self.failures.iter().rev().max_by_key(|failure| failure.progress())
    }

    /// The rule of its first solution, or else the one that came nearest.
    pub fn rule(&self) -> Option<&'r Rule> {
        self.solutions.iter().find_map(|solution| solution.rule).or(self.furthest().map(|failure| failure.rule))
    }

    /// `has the type int`, `leaves (a:int)` or `is refused`.
    pub fn deed(&self) -> String {
        let outcomes: Vec<String> = self.solutions.iter().map(|solution| solution.outcome.text(100)).collect();
        match (self.goal.is_of_expression(), &outcomes[..]) {
            (true, []) => "has no type".into(),
            (true, [only]) => format!("has the type {only}"),
            (true, _) => format!("has the types {}", outcomes.join(" and ")),
            (false, []) => "is refused".into(),
            (false, _) => format!("leaves {}", outcomes.join(" or ")),
        }
    }
}

impl Failure<'_> {
    pub fn progress(&self) -> (usize, bool) {
        (self.done, matches!(self.why, Why::Premise(_)))
    }

    /// The part of the rule that failed, and how. Its premises are among `all`.
    pub fn reason(&self, all: &[Solved]) -> String {
        let rule = self.rule;
        let part = rule.quote(rule.steps.get(self.done).map_or(rule.conclusion.span, |step| step.span));
        match &self.why {
            Why::Conclusion => format!("`{}` does not fit here", rule.quote(rule.conclusion.span)),
            Why::Premise(goal) => {
                format!("`{part}` fails, since {} {}", quote(&all[*goal].goal.subject.text(40)), all[*goal].deed())
            }
            Why::False => format!("`{part}` is false"),
            Why::Gave(datum) => format!("`{part}` fails, since that is {}", datum.text(100)),
            Why::Undefined(why) => format!("in `{part}`, {why}"),
        }
    }
}

/// The goal at which the rules fail, under this one that has no solution.
pub fn cause_of<'a, 'r>(all: &'a [Solved<'r>], mut goal: usize) -> &'a Solved<'r> {
    while let Some(&Failure { why: Why::Premise(premise), .. }) = all[goal].furthest()
        && premise > goal
        && all[premise].solutions.is_empty()
    {
        goal = premise;
    }
    &all[goal]
}
