//! The text that remains of a run. It is never built as a tree: the judgements that are open, with the values of
//! their finished premises, already say what it is.

use crate::check::tree::{Call, Expr, ExprKind, Function, Node, Slot, Stmt, StmtKind};
use crate::engine::Job;
use crate::runtime::Cell;
use crate::syntax::{Lang, Listing};
use crate::value::{UnaryOp, Value};

pub struct Remainder<'j> {
    pub job: &'j Job,
    /// From the whole program down to the part being worked on. An index here is called a level.
    pub open: Vec<Open<'j>>,
    pub calls: Vec<Callee<'j>>,
}

pub struct Open<'j> {
    pub node: Node<'j>,
    /// The call in whose body the node is written, as an index in `calls`.
    pub scope: Option<usize>,
    /// The operands that have become values.
    pub values: Vec<(&'j Expr, Cell)>,
    /// How many of its statements or declarations are gone.
    pub finished: usize,
    pub stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    AsWritten,
    /// A loop has become an `if`.
    Unrolled,
    /// An `if`, `&&` or `||` has become one of its parts, or a loop has started a round.
    Chosen,
    /// A SIMP loop has become `(skip)`.
    Skipped,
    /// A call has become its body; this is its index in `calls`.
    Entered(usize),
}

pub struct Callee<'j> {
    pub function: &'j Function,
    pub call: &'j Call,
    pub caller: Option<usize>,
    pub level: usize,
    /// Whether the arguments are put in for the parameters. If not, the call has a storage.
    pub substitutes: bool,
    pub arguments: Vec<Argument>,
    pub result: Option<Value>,
}

#[derive(Clone)]
pub enum Argument {
    Delayed,
    /// It is being evaluated, for the variable at this level.
    Needed(usize),
    Known(Value),
}

impl<'j> Remainder<'j> {
    pub fn listing(&self, scope: Option<usize>) -> &'j Listing {
        match scope {
            Some(index) => self.calls[index].function.listing(),
            None => &self.job.program.listing,
        }
    }

    /// The call, if it is one whose arguments are put in.
    pub fn substituting(&self, scope: Option<usize>) -> Option<&Callee<'j>> {
        scope.map(|index| &self.calls[index]).filter(|callee| callee.substitutes)
    }

    /// The job's own `node`, which is the next premise, and its scope. An observer is only lent the node.
    pub fn premise(&self, node: Node) -> (Node<'j>, Option<usize>) {
        let Some(parent) = self.open.last() else { return (self.job.program.root(), None) };
        if let Stage::Entered(index) = parent.stage
            && let Some(body) = &self.calls[index].function.body
        {
            return (Node::Stmt(body), Some(index));
        }
        if let (Some(parameter), Some(index)) = (local_read_by(parent.node), parent.scope) {
            let callee = &self.calls[index];
            return (Node::Expr(&callee.call.arguments[parameter]), callee.caller);
        }
        if let Node::Stmt(Stmt { kind: StmtKind::Seq(body) | StmtKind::Block(body), .. }) = parent.node {
            return (Node::Stmt(&body[parent.finished]), parent.scope);
        }
        let child = parent.node.children().into_iter().find(|&child| is_same(child, node));
        (child.expect("any other premise is about a part of its conclusion"), parent.scope)
    }

    /// Whether there is nothing to rewrite in `expr`.
    pub fn is_value(&self, expr: &Expr, scope: Option<usize>) -> bool {
        match &expr.kind {
            ExprKind::Lit(_) => true,
            ExprKind::Unary(UnaryOp::Negate, operand) => matches!(operand.kind, ExprKind::Lit(_)),
            ExprKind::Coerce(operand) => self.listing(scope).lang == Lang::Xy && self.is_value(operand, scope),
            _ => false,
        }
    }
}

pub fn is_same(a: Node, b: Node) -> bool {
    match (a, b) {
        (Node::Expr(a), Node::Expr(b)) => std::ptr::eq(a, b),
        (Node::Stmt(a), Node::Stmt(b)) => std::ptr::eq(a, b),
        _ => false,
    }
}

/// The local variable that `node` reads, if it is `x` or `x++`. Parameters are the first locals.
pub fn local_read_by(node: Node) -> Option<usize> {
    let slot = match node {
        Node::Expr(Expr { kind: ExprKind::Var(slot), .. }) => *slot,
        Node::Expr(Expr { kind: ExprKind::Incr { target, .. }, .. }) => target.slot,
        _ => return None,
    };
    if let Slot::Local(index) = slot { Some(index as usize) } else { None }
}

/// `e`, if the function is one `return e;` and leaves its parameters alone.
pub fn only_expression(function: &Function) -> Option<&Expr> {
    let mut body = function.body.as_ref()?;
    if let StmtKind::Seq(statements) = &body.kind
        && let [only] = statements.as_slice()
    {
        body = only;
    }
    match &body.kind {
        StmtKind::Return(Some(value)) if !function.assigns_parameters => Some(value),
        _ => None,
    }
}
