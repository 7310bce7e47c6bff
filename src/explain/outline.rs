//! A checked tree as an outline, with its types and conversions.

use std::fmt::Write;

use crate::check::tree::{ExprKind, Function, Node, StmtKind};
use crate::syntax::Listing;
use crate::text::join;

/// The start of a line at `depth` in any outline. Past `deepest`, lines are numbered rather than indented,
/// so that a deep tree stays on the screen.
pub fn indent(depth: usize, deepest: usize) -> String {
    let spaces = "  ".repeat(depth.min(deepest));
    if depth > deepest { format!("{spaces}[{depth}] ") } else { spaces }
}

pub fn of_function(function: &Function) -> String {
    let mut text = format!("Function {}\n", function.signature());
    function.body.iter().for_each(|body| add(&mut text, Node::Stmt(body), function.listing(), 1));
    text
}

pub fn of_node(node: Node, listing: &Listing) -> String {
    let mut text = String::new();
    add(&mut text, node, listing, 0);
    text
}

fn add(text: &mut String, node: Node, listing: &Listing, depth: usize) {
    let phrase = |span| listing.phrase(span, 60);
    let detail = match node {
        Node::Expr(expr) => match &expr.kind {
            ExprKind::Lit(_) | ExprKind::Var(_) | ExprKind::Incr { .. } => phrase(expr.span),
            ExprKind::Unary(op, _) => op.symbol().into(),
            ExprKind::Binary(op, ..) => op.symbol().into(),
            ExprKind::Coerce(operand) => format!("from {}", operand.ty),
            ExprKind::Assign(target, _) => phrase(target.name),
            ExprKind::Call(call) => phrase(call.name),
            _ => String::new(),
        },
        Node::Stmt(stmt) => match &stmt.kind {
            StmtKind::Assign(target, _) | StmtKind::Read(target) => phrase(target.name),
            StmtKind::Declare(list) => {
                join(list.iter().map(|d| format!("{} {}", d.variable.ty, d.variable.name)), ", ")
            }
            StmtKind::PrintText(string) => format!("{string:?}"),
            _ => String::new(),
        },
    };
    let ty = if let Node::Expr(expr) = node { format!(" : {}", expr.ty) } else { String::new() };
    let _ = writeln!(text, "{}{}{ty}", indent(depth, 24), format!("{} {detail}", node.rule()).trim_end());
    node.children().into_iter().for_each(|child| add(text, child, listing, depth + 1));
}
