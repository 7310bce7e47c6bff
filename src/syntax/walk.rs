//! Walking the syntax tree, for tools that work on programs which may not be well typed.

use super::ast::{Body, Expr, ExprKind, Stmt, StmtKind, Unit};
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum Part<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl Unit {
    /// The body of each function, and the statements outside any.
    pub fn roots(&self) -> Vec<Part<'_>> {
        let bodies = self.definitions.iter().filter_map(|definition| definition.function.body.as_ref());
        let outside = if let Body::Statements(statements) = &self.body { statements.as_slice() } else { &[] };
        bodies.chain(outside).map(Part::Stmt).collect()
    }

    /// Every part, each after the one that it is in and together with that one.
    pub fn parts(&self) -> Vec<(Part<'_>, Option<Part<'_>>)> {
        let mut parts: Vec<_> = self.roots().into_iter().map(|root| (root, None)).collect();
        let mut done = 0;
        while let Some(&(part, _)) = parts.get(done) {
            parts.extend(part.children().into_iter().map(|child| (child, Some(part))));
            done += 1;
        }
        parts
    }
}

impl<'t> Part<'t> {
    pub fn span(self) -> Span {
        match self {
            Part::Stmt(stmt) => stmt.span,
            Part::Expr(expr) => expr.span,
        }
    }

    /// The parts directly below, in the order in which they are written.
    pub fn children(self) -> Vec<Part<'t>> {
        match self {
            Part::Expr(expr) => operands(expr).into_iter().map(Part::Expr).collect(),
            Part::Stmt(stmt) => match &stmt.kind {
                StmtKind::Expr(e)
                | StmtKind::Assign(_, e)
                | StmtKind::Print { value: e, .. }
                | StmtKind::Return(Some(e)) => {
                    vec![Part::Expr(e)]
                }
                StmtKind::Declare(_, list) => {
                    list.iter().filter_map(|(_, value)| value.as_ref()).map(Part::Expr).collect()
                }
                StmtKind::If { test, then: first, otherwise: second }
                | StmtKind::While { test, body: first, step: second } => {
                    [Part::Expr(test), Part::Stmt(first)].into_iter().chain(second.as_deref().map(Part::Stmt)).collect()
                }
                StmtKind::Block(body) | StmtKind::Seq(body) => body.iter().map(Part::Stmt).collect(),
                _ => Vec::new(),
            },
        }
    }
}

fn operands(expr: &Expr) -> Vec<&Expr> {
    use ExprKind::*;
    match &expr.kind {
        Lit(_) | Var(_) | Incr { .. } => Vec::new(),
        Unary(_, e) | Convert(_, e) | Expect(_, e) | Assign(_, e) => vec![e],
        Binary(_, a, b) | And(a, b) | Or(a, b) => vec![a, b],
        Call(call) | Print(_, call) | Read(_, call) => call.arguments.iter().collect(),
    }
}
