//! The checked tree, which the engines run: names are slots, every expression has a type, and every
//! conversion is a node.

use std::rc::Rc;
use std::sync::Arc;

use crate::source::Span;
use crate::syntax::Listing;
use crate::syntax::ast::Definition;
use crate::text::join;
use crate::value::{BinaryOp, Type, UnaryOp, Value};

pub struct Program {
    pub listing: Rc<Listing>,
    /// The top-level variables that the program touches.
    pub globals: Vec<Global>,
    pub body: Body,
    /// The functions that the body calls.
    pub calls: Vec<FunctionId>,
    /// Whether the body is that of a file's `main`.
    pub is_main: bool,
}

pub enum Body {
    Statement(Stmt),
    Expression(Expr),
}

pub struct Global {
    /// The variable as the program finds it.
    pub variable: Rc<Variable>,
    /// Its type at the end, which a second declaration may have changed.
    pub final_type: Type,
    /// Whether it comes from the session; if not, it does not exist until the program creates it.
    pub imported: bool,
    /// Where the program first uses the session's variable, if it does.
    pub first_use: Option<Span>,
    /// Whether the program has a declaration of it.
    pub declared: bool,
    /// Whether the program gives it a value anywhere.
    pub assigned: bool,
    /// Whether a statement at the very top does, which is sure to run.
    pub assigned_at_top: bool,
}

pub struct Variable {
    pub name: Arc<str>,
    pub ty: Type,
    /// Where it is declared, unless that is in another text or nowhere.
    pub span: Option<Span>,
    pub is_parameter: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// By its place in [`Program::globals`].
    Global(u32),
    /// By its place among the variables in scope in the current call, outermost first.
    Local(u32),
}

/// A variable that is given a value.
#[derive(Clone, Copy)]
pub struct Target {
    pub slot: Slot,
    pub name: Span,
}

pub type FunctionId = usize;

pub struct Function {
    pub id: FunctionId,
    pub name: Arc<str>,
    pub result: Type,
    pub parameters: Vec<Rc<Variable>>,
    /// None if only a prototype has been seen.
    pub body: Option<Stmt>,
    pub assigns_parameters: bool,
    pub calls: Vec<FunctionId>,
    /// Kept to check it again when a function that it calls changes its signature.
    pub definition: Definition,
}

impl Function {
    pub fn listing(&self) -> &Rc<Listing> {
        &self.definition.listing
    }

    /// The file that it was loaded from.
    pub fn file(&self) -> Option<&str> {
        self.listing().source.file.as_deref()
    }

    /// Its definition, as it was written.
    pub fn text(&self) -> &str {
        self.listing().source.slice(self.definition.function.span)
    }

    /// The result of leaving without `return`, if that is allowed.
    pub fn default_result(&self) -> Option<Value> {
        match self.result {
            Type::Void => Some(Value::Void),
            Type::Int if &*self.name == "main" => Some(Value::int(0)),
            _ => None,
        }
    }

    /// `int twice(int a)`.
    pub fn signature(&self) -> String {
        let parameter = |p: &Rc<Variable>| format!("{} {}", p.ty, p.name).trim_end().to_owned();
        format!("{} {}({})", self.result, self.name, join(self.parameters.iter().map(parameter), ", "))
    }
}

pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

pub enum StmtKind {
    Skip,
    Expr(Expr),
    Assign(Target, Expr),
    Declare(Vec<Declaration>),
    Read(Target),
    Print { value: Expr, ending: &'static str },
    PrintText(String),
    If { test: Expr, then: Box<Stmt>, otherwise: Option<Box<Stmt>> },
    While(Box<Loop>),
    Block(Vec<Stmt>),
    Seq(Vec<Stmt>),
    Return(Option<Expr>),
    Break,
    Continue,
}

pub struct Loop {
    pub test: Expr,
    pub body: Stmt,
    /// The last part of a C-- `for`.
    pub step: Option<Stmt>,
}

pub struct Declaration {
    pub slot: Slot,
    pub variable: Rc<Variable>,
    pub value: Option<Expr>,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// Its height, if it [is simple](Expr::is_simple).
    simple: Option<u8>,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        const TALLEST: u8 = 12;
        let below = match &kind {
            ExprKind::Lit(value) => (value.bits() < 63).then_some(0),
            ExprKind::Var(_) => Some(0),
            ExprKind::Unary(_, e) | ExprKind::Coerce(e) => e.simple,
            ExprKind::Binary(_, a, b) | ExprKind::And(a, b) | ExprKind::Or(a, b) => {
                a.simple.zip(b.simple).map(|(a, b)| a.max(b))
            }
            _ => None,
        };
        Expr { kind, ty, span, simple: below.filter(|&below| below < TALLEST).map(|below| below + 1) }
    }

    /// Whether it reads or changes the variable in `slot`.
    pub fn mentions(&self, slot: Slot) -> bool {
        self.has(&|kind| matches!(kind, ExprKind::Var(used) if *used == slot)) || self.changes(slot)
    }

    pub fn changes(&self, slot: Slot) -> bool {
        self.has(
            &|kind| matches!(kind, ExprKind::Assign(target, _) | ExprKind::Incr { target, .. } if target.slot == slot),
        )
    }

    /// Whether it, or any part of it, `is_sought`.
    fn has(&self, is_sought: &impl Fn(&ExprKind) -> bool) -> bool {
        let in_part = |part| matches!(part, Node::Expr(part) if part.has(is_sought));
        match &self.kind {
            kind if is_sought(kind) => true,
            // The commonest case, without making a list.
            ExprKind::Binary(_, left, right) => left.has(is_sought) || right.has(is_sought),
            _ => Node::Expr(self).children().into_iter().any(in_part),
        }
    }

    /// Whether it is a few operators on variables and small literals. It then has no effects, so an
    /// engine can try a quick way to evaluate it, and lose little if that does not work out.
    pub fn is_simple(&self) -> bool {
        self.simple.is_some()
    }
}

pub enum ExprKind {
    Lit(Value),
    Var(Slot),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// Converts to the type of this expression.
    Coerce(Box<Expr>),
    Assign(Target, Box<Expr>),
    Incr {
        target: Target,
        op: BinaryOp,
        postfix: bool,
    },
    Call(Box<Call>),
    /// Prints the value and a newline.
    Print(Box<Expr>),
    /// Reads a value of the type of this expression.
    Read,
}

pub struct Call {
    pub function: FunctionId,
    pub name: Span,
    pub arguments: Vec<Expr>,
    pub span: Span,
    /// What the caller holds while it waits, toward [`STACK_LEVELS`](crate::limits::STACK_LEVELS).
    pub levels: usize,
}

/// Either kind of node, for walks that treat them alike.
#[derive(Clone, Copy)]
pub enum Node<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl Program {
    /// Whether its text only defines functions.
    pub fn is_empty(&self) -> bool {
        self.root().span() == Span::default()
    }

    pub fn root(&self) -> Node<'_> {
        match &self.body {
            Body::Statement(stmt) => Node::Stmt(stmt),
            Body::Expression(expr) => Node::Expr(expr),
        }
    }
}

impl<'t> Node<'t> {
    pub fn span(self) -> Span {
        match self {
            Node::Stmt(stmt) => stmt.span,
            Node::Expr(expr) => expr.span,
        }
    }

    /// The nodes directly below, in the order in which they are written.
    pub fn children(self) -> Vec<Node<'t>> {
        match self {
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Lit(_) | ExprKind::Var(_) | ExprKind::Incr { .. } | ExprKind::Read => Vec::new(),
                ExprKind::Unary(_, e) | ExprKind::Coerce(e) | ExprKind::Assign(_, e) | ExprKind::Print(e) => {
                    vec![Node::Expr(e)]
                }
                ExprKind::Binary(_, a, b) | ExprKind::And(a, b) | ExprKind::Or(a, b) => {
                    vec![Node::Expr(a), Node::Expr(b)]
                }
                ExprKind::Call(call) => call.arguments.iter().map(Node::Expr).collect(),
            },
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::Skip | StmtKind::Read(_) | StmtKind::PrintText(_) | StmtKind::Break | StmtKind::Continue => {
                    Vec::new()
                }
                StmtKind::Expr(e) | StmtKind::Assign(_, e) | StmtKind::Print { value: e, .. } => vec![Node::Expr(e)],
                StmtKind::Return(value) => value.iter().map(Node::Expr).collect(),
                StmtKind::Declare(list) => list.iter().filter_map(|d| d.value.as_ref()).map(Node::Expr).collect(),
                StmtKind::If { test, then, otherwise } => [Node::Expr(test), Node::Stmt(then)]
                    .into_iter()
                    .chain(otherwise.as_deref().map(Node::Stmt))
                    .collect(),
                StmtKind::While(l) => [Node::Expr(&l.test), Node::Stmt(&l.body)]
                    .into_iter()
                    .chain(l.step.iter().map(Node::Stmt))
                    .collect(),
                StmtKind::Block(body) | StmtKind::Seq(body) => body.iter().map(Node::Stmt).collect(),
            },
        }
    }

    /// The name of the rule for this node, without the `-True` or `-False` that some have.
    pub fn rule(self) -> &'static str {
        match self {
            Node::Expr(expr) => match expr.kind {
                ExprKind::Lit(_) => "Lit",
                ExprKind::Var(_) => "Var",
                ExprKind::Unary(..) | ExprKind::Binary(..) => "Op",
                ExprKind::And(..) => "And",
                ExprKind::Or(..) => "Or",
                ExprKind::Coerce(_) => "Coerce",
                ExprKind::Assign(..) => "Assign",
                ExprKind::Incr { .. } => "Incr",
                ExprKind::Call(_) => "Call",
                ExprKind::Print(_) => "Print",
                ExprKind::Read => "Read",
            },
            Node::Stmt(stmt) => match stmt.kind {
                StmtKind::Skip => "Skip",
                StmtKind::Expr(_) => "Expr",
                StmtKind::Assign(..) => "Assign",
                StmtKind::Declare(_) => "Decl",
                StmtKind::Read(_) => "Read",
                StmtKind::Print { .. } | StmtKind::PrintText(_) => "Print",
                StmtKind::If { .. } => "If",
                StmtKind::While(_) => "While",
                StmtKind::Block(_) => "Block",
                StmtKind::Seq(_) => "Seq",
                StmtKind::Return(_) => "Return",
                StmtKind::Break => "Break",
                StmtKind::Continue => "Continue",
            },
        }
    }
}
