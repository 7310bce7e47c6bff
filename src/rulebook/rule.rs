//! A rule, as the prover or the solver follows it.

use std::rc::Rc;
use std::sync::Arc;

use super::datum::Datum;
use super::form::Sort;
use super::pattern::Pattern;
use super::shown::Shown;
use super::terms::{Operation, Term};
use crate::source::{Source, Span};
use crate::text::join;
use crate::value::Value;

/// What a rule is a rule of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Typing,
    Evaluation,
}

impl Relation {
    pub const BOTH: [Relation; 2] = [Relation::Typing, Relation::Evaluation];

    pub fn name(self) -> &'static str {
        if self == Relation::Typing { "typing" } else { "evaluation" }
    }
}

pub struct Rule {
    /// It may be empty.
    pub name: String,
    pub shares_its_name: bool,
    pub source: Arc<Source>,
    /// The line of its bar, or else of its conclusion.
    pub line: usize,
    pub relation: Relation,
    /// The subject of its conclusion.
    pub pattern: Pattern,
    /// Each metavariable is known by its number below this.
    pub metavariables: usize,
    pub conclusion: Judgement,
    /// The premises and the side conditions, in the order in which they are done.
    pub steps: Vec<Step>,
    pub shown: Rc<Shown>,
}

/// `environment ⊢ subject ⇓ outcome`. In typing, the environment is a context, and the outcome a type or a context.
pub struct Judgement {
    pub environment: Term,
    /// In typing, the type of the function's result.
    pub result: Term,
    pub subject: Term,
    pub about: Sort,
    pub outcome: Term,
    pub span: Span,
    pub subject_span: Span,
}

pub struct Step {
    pub task: Task,
    pub span: Span,
}

pub enum Task {
    Premise(Judgement),
    /// `known` is worked out and has to match `pattern`, which may have new metavariables.
    Match {
        known: Term,
        pattern: Term,
    },
    Test(Term),
    Read(Term),
    Print(Term),
    /// This metavariable is each of the four types in turn, since only a test speaks of it.
    AnyType(usize),
}

/// The numbers of the metavariables for the conclusion's whole environment, and in typing for its result type.
pub const WHOLE_ENVIRONMENT: usize = 0;
pub const RESULT_TYPE: usize = 1;

impl Rule {
    /// Its name, or else where it is.
    pub fn title(&self) -> String {
        match (&*self.name, self.shares_its_name) {
            ("", _) => format!("line {}", self.line),
            (name, true) => format!("{name} (line {})", self.line),
            (name, false) => name.into(),
        }
    }

    /// Its name and its place.
    pub fn citation(&self) -> String {
        format!("{} ({}:{})", if self.name.is_empty() { "the rule" } else { &self.name }, self.source.name, self.line)
    }

    /// All its lines, as they are written.
    pub fn text(&self) -> String {
        self.shown.text.clone()
    }

    /// Whether the two are one rule as it is written. With dots, that is several.
    pub fn is(&self, other: &Rule) -> bool {
        Rc::ptr_eq(&self.shown, &other.shown)
    }

    pub fn is_among(&self, rules: &[Rule]) -> bool {
        rules.as_ptr_range().contains(&std::ptr::from_ref(self))
    }

    pub fn looks_up_a_function(&self) -> bool {
        let looks_up =
            |step: &Step| matches!(step.task, Task::Match { known: Term::Apply(Operation::Definition, _), .. });
        self.steps.iter().any(looks_up)
    }

    /// The first few numbers that it names, other than 0 and 1.
    pub fn unusual_numbers(&self) -> Vec<Value> {
        let mut waiting = vec![&self.conclusion.outcome];
        for step in &self.steps {
            match &step.task {
                Task::Premise(premise) => waiting.push(&premise.outcome),
                Task::Match { known, pattern } => waiting.extend([known, pattern]),
                Task::Test(term) | Task::Read(term) | Task::Print(term) => waiting.push(term),
                Task::AnyType(_) => {}
            }
        }
        let mut numbers = Vec::new();
        while let Some(term) = waiting.pop() {
            waiting.extend(term.parts());
            if let Term::Value(Datum::Value(value)) = term
                && value.ty().is_number()
                && ![Value::int(0), Value::int(1)].iter().chain(&numbers).any(|known| known == value)
            {
                numbers.push(value.clone());
            }
        }
        numbers.truncate(3);
        numbers
    }

    /// A part of it as it is written.
    pub fn quote(&self, span: Span) -> String {
        join(self.source.slice(span).split_whitespace(), " ")
    }
}
