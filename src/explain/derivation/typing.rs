//! The typing derivation. The checked tree already is one; this adds the context Γ to each node.

use std::rc::Rc;

use super::{Census, Derivation, LONGEST_CODE, Tree, Verdict, environment};
use crate::check::tree::{ExprKind, Function, Node, Stmt, StmtKind, Variable};
use crate::engine::Job;
use crate::runtime::Cell;
use crate::syntax::Listing;
use crate::value::Type;

/// The derivation for `job`'s top level and for the functions written beside it.
pub fn of_types(job: &Job, depth: Option<usize>, most: usize) -> Derivation {
    let program = &job.program;
    let mut parts: Vec<(Option<&Function>, Node)> =
        job.own_functions().filter_map(|f| Some((Some(f), Node::Stmt(f.body.as_ref()?)))).collect();
    if parts.is_empty() || !program.is_empty() {
        parts.push((None, program.root()));
    }

    // Several parts stand over one judgement about the whole program.
    let start = usize::from(parts.len() > 1);
    let mut census = Census::new(most);
    (0..start).for_each(|depth| census.count(depth));
    for (function, node) in &parts {
        function.iter().for_each(|_| census.count(start));
        count(*node, start + usize::from(function.is_some()), &mut census);
    }
    let (limit, folded_at) = census.depth(depth);

    // A variable that needs no declaration is in Γ from the start.
    let known = program
        .globals
        .iter()
        .zip(&job.start)
        .filter(|(global, cell)| !global.declared || !matches!(cell, Cell::Absent));
    let globals: Vec<&Variable> = known.map(|(global, _)| &*global.variable).collect();
    let derive = |(function, node): (Option<&Function>, Node)| {
        let Some(function) = function else {
            let result = job.functions.named("main").filter(|_| program.is_main).map(|main| main.result);
            return Typer { listing: &program.listing, blocks: vec![globals.clone()], result, limit }
                .derive(node, start);
        };
        let blocks = vec![function.parameters.iter().map(|p| &**p).collect()];
        let mut typer = Typer { listing: &program.listing, blocks, result: Some(function.result), limit };
        over_function(function.signature(), Vec::from_iter((start < limit).then(|| typer.derive(node, start + 1))))
    };
    let is_folded = start > limit;
    Derivation { tree: over_program(parts.into_iter().filter(|_| !is_folded).map(derive).collect()), folded_at }
}

/// With no `body`, it is folded.
pub(super) fn over_function(head: String, body: Vec<Tree>) -> Tree {
    over("Function", head, body)
}

/// One part is the whole.
pub(super) fn over_program(mut parts: Vec<Tree>) -> Tree {
    if parts.len() == 1 { parts.remove(0) } else { over("Program", "the program".into(), parts) }
}

fn over(rule: &str, subject: String, premises: Vec<Tree>) -> Tree {
    let is_refused = premises.iter().any(|premise| premise.verdict == Verdict::Refused);
    let verdict = if is_refused { Verdict::Refused } else { Verdict::Accepted };
    Tree { folded: premises.is_empty(), premises, ..Tree::new(rule, "()".into(), subject, "s", verdict) }
}

fn count(node: Node, depth: usize, census: &mut Census) {
    census.count(depth);
    node.children().into_iter().for_each(|child| count(child, depth + 1, census));
}

struct Typer<'t> {
    listing: &'t Listing,
    blocks: Vec<Vec<&'t Variable>>,
    /// The type of the function's result, if this is in one.
    result: Option<Type>,
    limit: usize,
}

impl<'t> Typer<'t> {
    fn context(&self) -> Rc<str> {
        environment(&self.blocks, |variable| format!("{}:{}", variable.name, variable.ty))
    }

    fn derive(&mut self, node: Node<'t>, depth: usize) -> Tree {
        let subject = self.listing.phrase(node.span(), LONGEST_CODE);
        let mut tree = Tree::new(node.rule(), self.context(), subject, super::letter_of(node), Verdict::Accepted);
        tree.span = node.span();
        let (outer, children) = (self.blocks.len(), node.children());
        tree.folded = depth >= self.limit && !children.is_empty();
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Block(_), .. }) => self.blocks.push(Vec::new()),
            Node::Stmt(stmt @ Stmt { kind: StmtKind::Declare(_), .. }) => self.declare(stmt),
            Node::Stmt(stmt) if tree.folded => self.declare(stmt),
            Node::Expr(expr) if let ExprKind::Coerce(operand) = &expr.kind => {
                tree.side_condition = Some(format!("{} to {}", operand.ty, expr.ty));
            }
            _ => {}
        }
        if !tree.folded {
            tree.premises = children.into_iter().map(|child| self.derive(child, depth + 1)).collect();
        }
        self.blocks.truncate(outer);
        (tree.verdict, tree.result_type) = match node {
            Node::Expr(expr) => (Verdict::Type(expr.ty.name().into()), None),
            Node::Stmt(_) => (Verdict::Context(self.context()), self.result),
        };
        tree
    }

    /// Adds what `stmt` declares in the block that it stands in.
    fn declare(&mut self, stmt: &'t Stmt) {
        match (&stmt.kind, self.blocks.last_mut()) {
            (StmtKind::Declare(list), Some(block)) => block.extend(list.iter().map(|one| &*one.variable)),
            (StmtKind::Seq(list), _) => list.iter().for_each(|stmt| self.declare(stmt)),
            _ => {}
        }
    }
}
