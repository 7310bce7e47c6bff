//! A rule, as the prover follows it.

use std::sync::Arc;

use super::datum::Datum;
use super::form::{Form, Sort};
use crate::source::{Source, Span};
use crate::text::join;
use crate::value::UnaryOp;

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
        let lines: Vec<&str> = self.source.text.lines().collect();
        let is_blank = |line: &&str| line.trim().is_empty();
        let start = lines[..self.line - 1].iter().rposition(is_blank).map_or(0, |blank| blank + 1);
        let own = lines[start..].iter().take_while(|line| !is_blank(line));
        join(own.filter(|line| !line.trim_start().starts_with('#')), "\n")
    }

    /// A part of it as it is written.
    pub fn quote(&self, span: Span) -> String {
        join(self.source.slice(span).split_whitespace(), " ")
    }
}

impl Term {
    pub fn parts(&self) -> &[Term] {
        match self {
            Term::Node(_, parts) | Term::Apply(_, parts) => parts,
            Term::Push(parts) => &**parts,
            _ => &[],
        }
    }
}
