//! A tree on its way to becoming text. Unlike a syntax tree it can be put together from anything: pieces of source,
//! values, and marks for what no language can say.

use std::rc::Rc;

use super::Listing;
use crate::memory::with_room_for_call;
use crate::source::Span;
use crate::value::{BinaryOp, Type, UnaryOp};

#[derive(Clone)]
pub enum Term {
    /// A piece of the source, as it was written but on one line.
    Quote(Span),
    /// The same, without the brackets that may stand around a name.
    Name(Span),
    Word(String),
    Literal(String),

    Unary(UnaryOp, Box<Term>),
    Binary(BinaryOp, Box<[Term; 2]>),
    And(Box<[Term; 2]>),
    Or(Box<[Term; 2]>),
    /// The assignment that is an expression.
    Assign(Box<Term>, Box<Term>),
    /// A conversion that checking has put in, written as a cast.
    Convert(Type, Box<Term>),
    Incr {
        name: Box<Term>,
        op: BinaryOp,
        postfix: bool,
    },
    Call(String, Vec<Term>),
    /// The built-in that prints a value of this type.
    Output(Type, Box<Term>),
    /// The built-in that reads one.
    Input(Type),

    Skip,
    Do(Box<Term>),
    /// The assignment that is a statement.
    Set(Box<Term>, Box<Term>),
    Declare(Type, Vec<(String, Option<Term>)>),
    Read(Box<Term>),
    Print(Box<Term>),
    PrintText(String),
    If {
        test: Box<Term>,
        then: Box<Term>,
        otherwise: Option<Box<Term>>,
    },
    While {
        test: Box<Term>,
        body: Box<Term>,
        step: Option<Box<Term>>,
    },
    /// The loop that counts from `first` to `last`.
    For {
        counter: Box<Term>,
        first: Box<Term>,
        last: Box<Term>,
        body: Box<Term>,
    },
    Block(Vec<Term>),
    /// Statements with nothing around them.
    List(Vec<Term>),
    Return(Option<Box<Term>>),
    Break,
    Continue,
    Function {
        result: Type,
        name: String,
        parameters: Vec<(Type, String)>,
        body: Vec<Term>,
    },
    /// The statements of a program that has no `main`.
    Program(Vec<Term>),

    /// The part that is about to be rewritten.
    Marked(Box<Term>),
    /// A part between two texts, such as `[fact: ` and `]`.
    Enclosed(String, Box<Term>, &'static str),
    /// `let a = 1 + 2, b = 4 in a + b`, with each binding enclosed.
    Let(Vec<Term>, Box<Term>),
    /// An expression that keeps its brackets under any operator, so that it can be recognised.
    Whole(Box<Term>),
    /// A part of another text. Only these nest without limit, as calls do.
    Within(Rc<Listing>, Box<Term>),
}

impl Term {
    pub fn boxed(self) -> Box<Term> {
        Box::new(self)
    }

    pub fn word(text: &str) -> Term {
        Term::Word(text.into())
    }

    pub fn literal(text: &str) -> Term {
        Term::Literal(text.into())
    }

    pub fn bracketed(self) -> Term {
        Term::Enclosed("(".into(), self.boxed(), ")")
    }

    /// `[label: …]`, for what the language cannot say.
    pub fn labelled(self, label: &str) -> Term {
        Term::Enclosed(format!("[{label}: "), self.boxed(), "]")
    }

    pub fn unmarked(&self) -> &Term {
        if let Term::Marked(inner) = self { inner } else { self }
    }

    /// Whether it has a `break` or a `continue` for a loop around it.
    pub fn has_jump(&self) -> bool {
        match self.unmarked() {
            Term::Break | Term::Continue => true,
            Term::If { then, otherwise, .. } => then.has_jump() || otherwise.as_deref().is_some_and(Term::has_jump),
            Term::Block(body) | Term::List(body) => body.iter().any(Term::has_jump),
            _ => false,
        }
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        if let Term::Within(_, inner) = self {
            with_room_for_call(|| **inner = Term::Skip);
        }
    }
}
