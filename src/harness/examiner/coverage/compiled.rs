//! What a program must be like for a machine that verifies code before running it, as the JVM does.

use crate::check::tree::{Expr, ExprKind, Node, Slot, Stmt, StmtKind};
use crate::engine::Job;
use crate::value::Type;

/// Whether every function with a result ends in `return`, and no variable can be read without a value, even in code
/// that never runs.
pub fn can_be_compiled(job: &Job) -> bool {
    let is_sound = |body: Node, has_result: bool| !reads_unset(body, &mut Vec::new()) && (!has_result || returns(body));
    let mut bodies = job.own_functions().filter_map(|function| Some((function.body.as_ref()?, function.result)));
    is_sound(job.program.root(), job.program.is_main)
        && bodies.all(|(body, result)| is_sound(Node::Stmt(body), result != Type::Void))
}

fn returns(node: Node) -> bool {
    let Node::Stmt(stmt) = node else { return false };
    match &stmt.kind {
        StmtKind::Return(_) => true,
        StmtKind::Block(body) | StmtKind::Seq(body) => body.last().is_some_and(|last| returns(Node::Stmt(last))),
        StmtKind::If { then, otherwise: Some(otherwise), .. } => {
            returns(Node::Stmt(then)) && returns(Node::Stmt(otherwise))
        }
        _ => false,
    }
}

/// `unset` has the variables that may be without a value here.
fn reads_unset(node: Node, unset: &mut Vec<Slot>) -> bool {
    match node {
        Node::Expr(Expr { kind: ExprKind::Var(slot), .. }) => unset.contains(slot),
        Node::Expr(Expr { kind: ExprKind::Incr { target, .. }, .. }) => unset.contains(&target.slot),
        Node::Expr(Expr { kind: ExprKind::Assign(target, value), .. }) => assigning(target.slot, value, unset),
        Node::Stmt(Stmt { kind: StmtKind::Declare(list), .. }) => list.iter().any(|declaration| {
            unset.push(declaration.slot);
            declaration.value.as_ref().is_some_and(|value| assigning(declaration.slot, value, unset))
        }),
        // Only the first part of these is sure to run, so what the others assign does not count afterwards.
        _ if ["If", "While", "And", "Or"].contains(&node.rule()) => {
            let parts = node.children();
            reads_unset(parts[0], unset) || parts[1..].iter().any(|&part| reads_unset(part, &mut unset.clone()))
        }
        _ => node.children().into_iter().any(|part| reads_unset(part, unset)),
    }
}

fn assigning(slot: Slot, value: &Expr, unset: &mut Vec<Slot>) -> bool {
    let reads = reads_unset(Node::Expr(value), unset);
    unset.retain(|other| *other != slot);
    reads
}
