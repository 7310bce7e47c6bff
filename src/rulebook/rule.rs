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
    /// Whether a metavariable stands twice in its subject, as in `e - e`.
    pub repeats_a_part: bool,
    pub shown: Shown,
    /// Why it is passed over, if it is about something that needs no rule.
    pub needless: Option<&'static str>,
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
        let pattern = &self.conclusion.subject;
        subject.sort() == Some(self.conclusion.about)
            && pattern.has_the_shape_of(subject)
            && (!self.repeats_a_part || pattern.has_equal_parts(subject, &mut Vec::new()))
    }

    /// Whether the two are about the same pieces of program.
    pub fn has_subject_of(&self, other: &Rule) -> bool {
        self.conclusion.about == other.conclusion.about
            && self.conclusion.subject.is_shaped_like(&other.conclusion.subject)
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

    /// Whether each metavariable has the same part of `datum` wherever it stands. It has that shape.
    fn has_equal_parts<'d>(&self, datum: &'d Datum, seen: &mut Vec<(usize, &'d Datum)>) -> bool {
        if let Term::Meta(index, _) = self {
            seen.push((*index, datum));
            return seen.iter().all(|(other, earlier)| other != index || earlier.is_like(datum, Value::same));
        }
        self.parts().iter().zip(datum.parts()).all(|(part, own)| part.has_equal_parts(own, seen))
    }

    /// Whether the two patterns differ only in the names of their metavariables.
    fn is_shaped_like(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Exactly(a), Term::Exactly(b)) => a.is_like(b, Value::same),
            (Term::Node(form, parts), Term::Node(its_form, its_parts)) => {
                form == its_form && parts.iter().zip(its_parts).all(|(a, b)| a.is_shaped_like(b))
            }
            _ => matches!((self, other), (Term::Meta(..), Term::Meta(..))),
        }
    }

    /// Its metavariables, as often as they stand in it.
    pub fn metavariables(&self) -> Vec<usize> {
        if let Term::Meta(index, _) = self {
            vec![*index]
        } else {
            self.parts().iter().flat_map(Term::metavariables).collect()
        }
    }

    /// Whether it is a form, or one operator or type of a form, with nothing said of the code in it.
    pub fn is_whole_form(&self) -> bool {
        self.parts()
            .iter()
            .all(|part| matches!(part, Term::Meta(..) | Term::Exactly(Datum::Operator(_) | Datum::Name(_))))
    }

    /// How many nodes are made when it is built.
    pub fn nodes(&self) -> usize {
        usize::from(matches!(self, Term::Node(..))) + self.parts().iter().map(Term::nodes).sum::<usize>()
    }

    pub fn parts(&self) -> &[Term] {
        match self {
            Term::Node(_, parts) | Term::Apply(_, parts) => parts,
            Term::Push(parts) => &**parts,
            _ => &[],
        }
    }
}
