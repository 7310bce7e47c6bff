//! What the prover is asked, and what comes of it.

use std::rc::Rc;

use super::prints::Printed;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::rulebook::Choice;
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
    /// The number of tokens read before it.
    pub read: usize,
}

/// How a goal is to be derived.
#[derive(Clone, Copy, Default)]
pub struct Request<'q> {
    pub choice: Choice<'q>,
    pub keeps_judgements: bool,
    /// Limits besides the job's own: on the judgements and levels of this request, and on the work of all the prover's requests.
    pub most_steps: Option<u64>,
    pub most_levels: Option<usize>,
    pub most_work: Option<u64>,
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

#[derive(Clone)]
pub struct Answer<'r> {
    pub outcome: Result<Datum, Stop<'r>>,
    /// The number of tokens read by its end.
    pub read: usize,
    pub printed: Printed,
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
    pub read: usize,
    pub printed: Printed,
    pub last: Environment,
    /// It is kept only if the judgements are.
    pub log: Option<Box<Log>>,
}

#[derive(Clone, Default)]
pub struct Log {
    pub premises: Vec<usize>,
    pub effects: Vec<Effect>,
}

/// A read or a print that a rule does itself.
#[derive(Clone)]
pub struct Effect {
    /// The number of premises before it.
    pub after: usize,
    pub is_print: bool,
    pub value: Value,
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
    pub effects: Vec<Effect>,
    /// A later rule that also applies and disagrees, with what it gives.
    pub rival: Option<Box<(&'r Rule, Answer<'r>)>>,
}

impl Goal {
    pub fn is_same(&self, other: &Goal) -> bool {
        self.read == other.read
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

impl Stuck<'_> {
    /// Whether the rules got different outcomes for one part. Then one of them has derived it from the wrong place.
    pub fn has_contradiction(&self) -> bool {
        let cases: Vec<(String, String)> = self.attempts.iter().filter_map(Attempt::case).collect();
        cases.iter().any(|(part, deed)| cases.iter().any(|(other, its_deed)| part == other && deed != its_deed))
    }
}

impl<'r> Attempt<'r> {
    /// Adds one to the `attempts` at `goal`.
    #[inline(never)]
    pub fn begin<'a>(rule: &'r Rule, goal: &Goal, attempts: &'a mut Vec<Attempt<'r>>) -> &'a mut Attempt<'r> {
        let (last, end) = (goal.environment.clone(), Err(Miss::Conclusion));
        attempts.reserve_exact(1);
        attempts.push_mut(Attempt { rule, done: 0, end, read: goal.read, printed: None, last, log: None })
    }

    /// That of a rule which has applied, or has met with something that stops it.
    pub fn answer(&self) -> Answer<'r> {
        self.with_outcome(match &self.end {
            Ok(outcome) => Ok(outcome.clone()),
            Err(Miss::Stop(stop)) => Err(stop.clone()),
            Err(_) => unreachable!("such a rule does not apply"),
        })
    }

    pub fn with_outcome(&self, outcome: Result<Datum, Stop<'r>>) -> Answer<'r> {
        let last = outcome.as_ref().ok().and_then(Datum::environment).unwrap_or(&self.last).clone();
        Answer { outcome, read: self.read, printed: self.printed, index: 0, last }
    }

    pub fn log_effect(&mut self, is_print: bool, value: &Value) {
        if let Some(log) = &mut self.log {
            log.effects.push(Effect { after: log.premises.len(), is_print, value: value.clone() });
        }
    }

    pub fn means_nothing(&self) -> bool {
        matches!(self.end, Err(Miss::Undefined(_)))
    }

    /// The rule, the part of it that failed, and what that gave instead.
    pub fn describe(&self) -> String {
        format!("{}: {}", self.rule.citation(), self.reason())
    }

    /// The subject of a premise and what it did, which this rule is not for.
    pub fn case(&self) -> Option<(String, String)> {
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
        Some((self.rule.quote(premise.subject_span), deed))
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
