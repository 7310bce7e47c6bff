//! The one syntax tree that every reader builds. A name is the span where it is written.

use std::rc::Rc;

use super::Listing;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::value::{BinaryOp, Type, UnaryOp, Value};

/// A file or an entry.
pub struct Unit {
    pub listing: Rc<Listing>,
    pub definitions: Vec<Definition>,
    pub body: Body,
    pub findings: Findings,
}

/// What a reader noticed on its way.
#[derive(Default)]
pub struct Findings {
    pub warnings: Vec<Diagnostic>,
    /// Type errors against rules that only this language has.
    pub breaches: Vec<Diagnostic>,
    /// The names of the functions called.
    pub calls: Vec<Span>,
    /// Whether any statement prints.
    pub prints: bool,
    /// Whether any xy statement reads.
    pub reads: bool,
}

pub enum Body {
    Statements(Vec<Stmt>),
    /// A lone expression, whose value is shown.
    Expression(Expr),
    /// The function to start in, by its place among the definitions.
    Main(usize),
}

/// A function with the text that it came from, which it keeps for as long as it lives.
#[derive(Clone)]
pub struct Definition {
    pub listing: Rc<Listing>,
    pub function: Rc<Function>,
}

pub struct Function {
    pub name: Span,
    pub result: Type,
    pub parameters: Vec<Parameter>,
    /// None for a prototype.
    pub body: Option<Stmt>,
    pub span: Span,
}

pub struct Parameter {
    pub name: Span,
    pub ty: Type,
}

pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

pub enum StmtKind {
    Skip,
    Expr(Expr),
    /// The assignment of xy and SIMP, which is a statement and can be lazy.
    Assign(Name, Expr),
    Declare(Type, Vec<(Span, Option<Expr>)>),
    Read(Name),
    Print {
        value: Expr,
        ending: &'static str,
    },
    PrintText(String),
    If {
        test: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    /// `step` is the last part of a C-- `for`: unlike the body, it also runs after `continue`.
    While {
        test: Expr,
        body: Box<Stmt>,
        step: Option<Box<Stmt>>,
    },
    /// Statements in a new scope.
    Block(Vec<Stmt>),
    /// Statements in the current scope.
    Seq(Vec<Stmt>),
    Return(Option<Expr>),
    Break,
    Continue,
}

/// A use of a variable, with what its language demands of it.
#[derive(Clone, Copy)]
pub struct Name {
    pub span: Span,
    pub binding: Binding,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    /// It must have been declared, with any type.
    Declared,
    /// It must have been declared as an integer.
    Integer,
    /// It is an integer, and needs no declaration.
    Implicit,
    /// It would be `Implicit`, but that is an extra and extras are off.
    ImplicitRefused,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The levels from here down, kept to enforce the limit on depth while the tree is built.
    pub height: u32,
    pub bracketed: bool,
}

pub enum ExprKind {
    Lit(Value),
    Var(Name),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// xy's conversions between integers and truth values.
    Convert(Type, Box<Expr>),
    /// SIMP's demand for a number or for a condition. It does nothing when run.
    Expect(Type, Box<Expr>),
    Assign(Name, Box<Expr>),
    Incr {
        name: Name,
        op: BinaryOp,
        postfix: bool,
    },
    Call(Box<Call>),
    /// The built-in that prints its argument, of this type.
    Print(Type, Box<Call>),
    /// The built-in that reads a value of this type.
    Read(Type, Box<Call>),
}

pub struct Call {
    pub name: Span,
    pub arguments: Vec<Expr>,
}

impl Unit {
    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty() && self.only_defines()
    }

    pub fn only_defines(&self) -> bool {
        matches!(&self.body, Body::Statements(statements) if statements.is_empty())
    }
}

impl Definition {
    pub fn name(&self) -> &str {
        self.listing.source.slice(self.function.name)
    }
}
