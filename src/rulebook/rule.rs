//! A rule, as the prover follows it.

use std::sync::Arc;

use super::datum::Datum;
use super::form::{Form, Sort};
use super::shown::Shown;
use crate::source::{Source, Span};
use crate::text::join;
use crate::value::{UnaryOp, Value};

pub struct Rule {
    /// It may be empty.
    pub name: String,
    pub source: Arc<Source>,
    /// The line of its bar, or else of its conclusion.
    pub line: usize,
    /// Each metavariable is known by its number below this.
    pub metavariables: usize,
    pub conclusion: Judgement,
    /// The premises and the side conditions, in the order in which they are done.
    pub steps: Vec<Step>,
    pub shown: Shown,
}

/// `environment ⊢ subject ⇓ outcome`. A typing judgement would be another type beside this, and another [`Task`].
pub struct Judgement {
    pub environment: Term,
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
}

#[derive(Clone)]
pub enum Term {
    /// With the place where it is written.
    Meta(usize, Span),
    /// What a premise throws away.
    Anything,
    /// A value in a rule, which `0` or `1` may stand for.
    Value(Datum),
    /// A literal or a name in a piece of program.
    Exactly(Datum),
    Node(Form, Vec<Term>),
    /// `γ.δ`.
    Push(Box<[Term; 2]>),
    /// It can be worked out, but not taken apart.
    Apply(Operation, Vec<Term>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    /// `γ(x)`.
    LookUp,
    /// `γ[x=v]`.
    Update,
    /// `(γ, x=v)` and `δ[x=v]`.
    Extend,
    /// `(xs=vs)`.
    Parameters,
    /// `σ(f)`.
    Definition,
    /// On two values and the operator between them.
    Binary,
    Unary(UnaryOp),
    And,
    Or,
    Double,
    /// `==` on what are not values.
    Same,
}

/// The number of the metavariable that stands for the conclusion's whole environment.
pub const WHOLE_ENVIRONMENT: usize = 0;

impl Rule {
    /// Its name, or else where it is.
    pub fn title(&self) -> String {
        if self.name.is_empty() { format!("line {}", self.line) } else { self.name.clone() }
    }

    /// All its lines, as they are written.
    pub fn text(&self) -> String {
        self.shown.text.clone()
    }

    /// Whether its conclusion is about such a piece of program.
    pub fn is_for(&self, subject: &Datum) -> bool {
        subject.sort() == Some(self.conclusion.about) && self.conclusion.subject.has_the_shape_of(subject)
    }

    pub fn is_among(&self, rules: &[Rule]) -> bool {
        rules.as_ptr_range().contains(&std::ptr::from_ref(self))
    }

    pub fn looks_up_a_function(&self) -> bool {
        let looks_up =
            |step: &Step| matches!(step.task, Task::Match { known: Term::Apply(Operation::Definition, _), .. });
        self.steps.iter().any(looks_up)
    }

    /// A part of it as it is written.
    pub fn quote(&self, span: Span) -> String {
        join(self.source.slice(span).split_whitespace(), " ")
    }
}

impl Term {
    /// Whether a piece of program has this shape, whatever else the metavariables stand for.
    pub fn has_the_shape_of(&self, datum: &Datum) -> bool {
        match self {
            Term::Exactly(wanted) => wanted.is_like(datum, Value::same),
            Term::Node(form, parts) => {
                datum.form() == Some(*form)
                    && parts.iter().zip(datum.parts()).all(|(part, own)| part.has_the_shape_of(own))
            }
            _ => true,
        }
    }

    pub fn parts(&self) -> &[Term] {
        match self {
            Term::Node(_, parts) | Term::Apply(_, parts) => parts,
            Term::Push(parts) => &**parts,
            _ => &[],
        }
    }
}
