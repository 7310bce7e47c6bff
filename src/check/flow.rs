//! Warnings about the flow of control: a missing `return`, and a body that a stray `;` has cut off.

use std::sync::Arc;

use super::tree::{ExprKind, Function, Node, Stmt, StmtKind};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::text::quote;
use crate::value::Value;

/// A warning, if some path through `function` may give no result.
pub fn missing_return(function: &Function) -> Option<Diagnostic> {
    let body = function.body.as_ref().filter(|_| function.default_result().is_none())?;
    can_finish(body).then(|| {
        Diagnostic::warning(format!("{} may end without `return`", quote(&function.name)))
            .at(&function.listing().source, function.definition.function.name)
            .help("if it does, the program stops there; end every path with `return`")
    })
}

/// A warning for each `while (e);` and `if (e);` in `root`.
pub fn empty_bodies(root: Node, source: &Arc<Source>) -> Vec<Diagnostic> {
    let (mut warnings, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        let Node::Stmt(stmt) = node else { continue };
        let (keyword, body) = match &stmt.kind {
            StmtKind::While(parts) if parts.step.is_none() => ("while", Some(&parts.body)),
            StmtKind::If { then, otherwise: None, .. } => ("if", Some(&**then)),
            _ => ("", None),
        };
        if let Some(body) = body.filter(|body| source.slice(body.span) == ";") {
            let warning =
                Diagnostic::warning(format!("this `;` is the whole body of the `{keyword}`")).at(source, body.span);
            warnings.push(warning.help("remove it; or, if an empty body is meant, write `{}`"));
        }
        pending.extend(node.children().into_iter().rev());
    }
    warnings
}

fn can_finish(stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::Return(_) | StmtKind::Break | StmtKind::Continue => false,
        StmtKind::Block(body) | StmtKind::Seq(body) => body.iter().all(can_finish),
        StmtKind::If { then, otherwise, .. } => can_finish(then) || otherwise.as_deref().is_none_or(can_finish),
        StmtKind::While(l) => !matches!(l.test.kind, ExprKind::Lit(Value::Bool(true))) || breaks(Node::Stmt(&l.body)),
        _ => true,
    }
}

/// Whether `node` has a `break` that leaves the loop around it.
fn breaks(node: Node) -> bool {
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Break, .. }) => true,
        Node::Stmt(Stmt { kind: StmtKind::While(_), .. }) | Node::Expr(_) => false,
        Node::Stmt(_) => node.children().into_iter().any(breaks),
    }
}
