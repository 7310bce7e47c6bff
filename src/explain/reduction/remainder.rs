//! What remains of a run. No step rewrites a tree: the judgements that are open, with the values of their finished
//! premises, already say what the text is.

use std::rc::Rc;

use super::Storage;
use crate::check::tree::{Call, Expr, ExprKind, Function, Node, Slot, Stmt, StmtKind, Variable};
use crate::engine::Job;
use crate::explain::trace::Change;
use crate::runtime::Cell;
use crate::syntax::Listing;
use crate::value::{UnaryOp, Value};

pub struct Remainder<'j> {
    pub job: &'j Job,
    /// From the whole program down to the part being worked on. An index here is called a level.
    pub open: Vec<Open<'j>>,
    pub calls: Vec<Callee<'j>>,
    /// What each binding held before the step being made. The rules' own environment is already past that step.
    cells: Vec<Cell>,
}

/// A variable, and the index of its binding.
pub type Bound<'j> = (&'j Variable, usize);

pub struct Open<'j> {
    pub node: Node<'j>,
    /// The call in whose body the node is written, as an index in `calls`.
    pub scope: Option<usize>,
    /// The operands that have become values.
    pub values: Vec<(&'j Expr, Cell)>,
    /// How many of its statements or declarations are gone.
    pub finished: usize,
    pub stage: Stage,
    /// The variables of a block, or the one that a declaration is working on.
    pub declared: Vec<Bound<'j>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    AsWritten,
    /// A loop has become an `if`.
    Unrolled,
    /// An `if`, `&&` or `||` has become one of its parts, or a loop has started a round.
    Chosen,
    /// A loop has become the empty `else` of its `if`.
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
    /// What its `let` calls the parameters. It has one only by need, and if it `substitutes`.
    pub let_names: Vec<String>,
    pub result: Option<Value>,
    /// Its parameters, and the variables that are in none of its blocks.
    pub storage: Vec<Bound<'j>>,
}

#[derive(Clone)]
pub enum Argument {
    Delayed,
    /// It is being evaluated, for the variable at this level.
    Needed(usize),
    Known(Value),
}

impl<'j> Remainder<'j> {
    pub fn new(job: &'j Job) -> Remainder<'j> {
        Remainder { job, open: Vec::new(), calls: Vec::new(), cells: job.start.clone() }
    }

    pub fn store(&mut self, index: usize, cell: Cell) {
        if self.cells.len() <= index {
            self.cells.resize(index + 1, Cell::Absent);
        }
        self.cells[index] = cell;
    }

    /// The innermost open part, a declaration, starts on a variable. It shows once it has been given something.
    pub fn declare(&mut self, bound @ (_, index): Bound<'j>) {
        self.store(index, Cell::Absent);
        let Some((declaration, around)) = self.open.split_last_mut() else { return };
        declaration.declared = vec![bound];
        let mut statements = around.iter_mut().rev().take_while(|open| matches!(open.node, Node::Stmt(_)));
        if let Some(block) =
            statements.find(|open| matches!(open.node, Node::Stmt(Stmt { kind: StmtKind::Block(_), .. })))
        {
            block.declared.push(bound);
        } else if let Some(call) = declaration.scope {
            self.calls[call].storage.push(bound);
        }
    }

    /// Those of `variables` that exist by now, with what they hold.
    pub fn living(&self, variables: &[Bound<'j>]) -> impl Iterator<Item = (&'j Variable, &Cell)> {
        let held = variables.iter().map(|&(variable, index)| (variable, &self.cells[index]));
        held.filter(|(_, cell)| !matches!(cell, Cell::Absent))
    }

    pub fn storage(&self) -> Storage {
        let held = |(variable, index): Bound| {
            let cell = self.cells[index].clone();
            (!matches!(cell, Cell::Absent)).then(|| Change { name: variable.name.clone(), cell, index })
        };
        let globals = self.job.program.globals.iter().map(|global| &*global.variable).zip(0..);
        let mut scope = self.open.last().and_then(|open| open.scope);
        while let Some(callee) = self.substituting(scope) {
            scope = callee.caller;
        }
        let call = scope.map(|index| &self.calls[index]);
        Storage {
            top: globals.filter_map(held).collect(),
            call: call
                .map(|call| (call.function.name.clone(), call.storage.iter().copied().filter_map(held).collect())),
        }
    }

    pub fn listing(&self, scope: Option<usize>) -> &'j Rc<Listing> {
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
            // `-3` is a numeral, but `-(-3)` is not.
            ExprKind::Unary(UnaryOp::Negate, operand) => {
                matches!(&operand.kind, ExprKind::Lit(value) if !value.brief(1).starts_with('-'))
            }
            ExprKind::Coerce(operand) => self.hides_conversions(scope) && self.is_value(operand, scope),
            _ => false,
        }
    }

    /// A language with only numbers cannot show its conversions to and from truth values.
    pub fn hides_conversions(&self, scope: Option<usize>) -> bool {
        self.listing(scope).lang.about().truth_is_number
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

/// Whether the function is one `return e;`, leaves its parameters alone, and is written as its `caller` is.
pub fn can_be_put_in(function: &Function, caller: &Listing) -> bool {
    let Some(mut body) = function.body.as_ref() else { return false };
    if let StmtKind::Seq(statements) = &body.kind
        && let [only] = statements.as_slice()
    {
        body = only;
    }
    let is_written_alike = (function.listing().lang, function.listing().variant) == (caller.lang, caller.variant);
    matches!(body.kind, StmtKind::Return(Some(_))) && !function.assigns_parameters && is_written_alike
}
