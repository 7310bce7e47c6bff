//! What the prover is asked, and what comes of it.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::environment::Environment;
use crate::rulebook::form;
use crate::rulebook::rule::{Rule, Task};
use crate::runtime::Fault;
use crate::text::{join, quote};
use crate::value::Value;

/// `environment ⊢ subject ⇓ ?`.
#[derive(Clone)]
pub struct Goal {
    pub environment: Environment,
    pub subject: Datum,
    /// Where the subject is written; or if a rule has built it, what it was built for.
    pub place: Rc<Place>,
    pub world: World,
}

/// How a goal is to be derived.
#[derive(Clone, Copy, Default)]
pub struct Request<'q, 'r> {
    /// Whether to go by the standard rules alone.
    pub is_standard: bool,
    /// What these rules of the user's are for goes by the standard ones all the same.
    pub set_aside: &'q [&'r Rule],
    pub keeps_judgements: bool,
    /// A limit besides the job's own.
    pub most_steps: Option<u64>,
    /// Whether to go on after a rule of the user's has applied, to see if another does too.
    pub seeks_rivals: bool,
}

/// What came of a request.
pub struct Derived<'r> {
    pub answer: Answer<'r>,
    /// Every judgement that was made, each after its premises, if they were to be kept.
    pub judgements: Vec<Judgement<'r>>,
    pub steps: u64,
}

/// How far input and output have come. Going back to an earlier one undoes them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct World {
    /// The number of tokens read.
    pub read: usize,
    /// The last of the prover's prints that counts.
    pub printed: Option<usize>,
}

/// Each value that any rule printed, with the print before it.
#[derive(Default)]
pub struct Prints(pub Vec<(Option<usize>, Value)>);

impl Prints {
    /// What was printed on the way `from` one world `to` a later one.
    pub fn between(&self, from: World, to: World) -> Vec<Value> {
        let indices = std::iter::successors(to.printed, |&index| self.0[index].0);
        let mut values: Vec<Value> =
            indices.take_while(|&index| Some(index) != from.printed).map(|index| self.0[index].1.clone()).collect();
        values.reverse();
        values
    }

    /// The same, as the program shows it.
    pub fn text_between(&self, from: World, to: World) -> String {
        self.between(from, to).iter().map(|value| format!("{value}\n")).collect()
    }
}

#[derive(Clone)]
pub struct Answer<'r> {
    pub outcome: Result<Datum, Stop<'r>>,
    pub world: World,
    /// Its place among the judgements, if those are kept.
    pub index: usize,
    /// The last environment on the way to it. A `return` has none of its own, and the variables of `main` are here.
    pub last: Environment,
}

/// Why there is no outcome.
#[derive(Clone)]
pub enum Stop<'r> {
    Stuck(Rc<Stuck<'r>>),
    /// The program's own error. Another rule may still apply.
    Error(Diagnostic),
    /// The end of the whole run.
    Limit(Diagnostic),
}

/// No rule applies to this goal, though every premise that was tried had an outcome.
pub struct Stuck<'r> {
    pub goal: Goal,
    pub attempts: Vec<Attempt<'r>>,
}

/// One try of one rule.
pub struct Attempt<'r> {
    pub rule: &'r Rule,
    /// How many of its steps went well.
    pub done: usize,
    pub end: Result<Datum, Miss<'r>>,
    pub world: World,
    pub last: Environment,
    /// These two are kept only if the judgements are.
    pub premises: Vec<usize>,
    pub effects: Vec<String>,
}

/// Why a rule does not apply.
pub enum Miss<'r> {
    /// The conclusion does not fit the environment.
    Conclusion,
    /// A step came to this, which is not what the rule has there.
    Gave(Datum),
    /// A term means nothing, for this reason.
    Undefined(String),
    Stop(Stop<'r>),
}

/// A goal with its answer, and how that came about.
pub struct Judgement<'r> {
    pub goal: Goal,
    pub answer: Answer<'r>,
    /// If no rule applied, the one that got furthest. None for the arguments of a call, which need no rule.
    pub rule: Option<&'r Rule>,
    pub premises: Vec<usize>,
    pub effects: Vec<String>,
    /// A later rule that also applies and disagrees, with what it gives.
    pub rival: Option<(&'r Rule, Datum)>,
}

impl Goal {
    pub fn is_same(&self, other: &Goal) -> bool {
        self.world == other.world
            && self.subject.is_like(&other.subject, Value::same)
            && self.environment.is_like(&other.environment, Value::same)
    }
}

impl<'r> Stop<'r> {
    pub fn of_fault(fault: Fault, place: &Place) -> Stop<'r> {
        let is_the_programs = fault.can_be_stored();
        let error = fault.into_diagnostic(&place.listing.source, false);
        if is_the_programs { Stop::Error(error) } else { Stop::Limit(error) }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        let stuck = match self {
            Stop::Error(error) | Stop::Limit(error) => return error.clone(),
            Stop::Stuck(stuck) => stuck,
        };
        let Goal { environment, subject, place, .. } = &stuck.goal;
        let message = format!("stuck: no rule applies to {} in {}", quote(&subject.text(60)), environment.text());
        let tried = join(stuck.attempts.iter().map(Attempt::describe), "\n");
        let error = Diagnostic::new(ErrorKind::Interpreter, message).at(&place.listing.source, place.span);
        error.maybe_help((!tried.is_empty()).then_some(tried))
    }
}

impl Attempt<'_> {
    /// The rule, the part of it that failed, and what that gave instead.
    pub fn describe(&self) -> String {
        let rule = self.rule;
        let name = if rule.name.is_empty() { "the rule" } else { &rule.name };
        format!("{name} ({}:{}): {}", rule.source.name, rule.line, self.reason())
    }

    /// What a premise did, that this rule is not for.
    pub fn case(&self) -> Option<String> {
        let (Task::Premise(premise), Err(Miss::Gave(outcome))) = (&self.rule.steps.get(self.done)?.task, &self.end)
        else {
            return None;
        };
        let deed = match (outcome.form()?, outcome.parts().first()?) {
            (form::GIVES, value) => format!("gives {}", value.text(40)),
            (form::RETURNS, _) => "returns".into(),
            (form::FINISHES, _) => "finishes".into(),
            _ => format!("ends in `{}`", outcome.text(40)),
        };
        Some(format!("`{}` {deed}", self.rule.quote(premise.subject_span)))
    }

    pub fn reason(&self) -> String {
        let (rule, step) = (self.rule, self.rule.steps.get(self.done));
        let part = rule.quote(step.map_or(rule.conclusion.span, |step| step.span));
        match (&self.end, step.map(|step| &step.task)) {
            (Err(Miss::Conclusion), _) => {
                format!("`{}` does not fit this environment", rule.quote(rule.conclusion.span))
            }
            (Err(Miss::Gave(_)), Some(Task::Test(_))) => format!("`{part}` is false"),
            (Err(Miss::Gave(datum)), _) => format!("`{part}` gave `{}`", datum.text(100)),
            (Err(Miss::Undefined(why)), _) => format!("in `{part}`, {why}"),
            _ => format!("`{part}` has no outcome"),
        }
    }
}
