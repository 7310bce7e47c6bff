//! The typing rules for statements.

use super::expr::Wanted;
use super::tree::{Declaration, Expr, ExprKind, Loop, Slot, Stmt, StmtKind};
use super::{Check, Checker, a};
use crate::diagnostic::{Breach, Place};
use crate::source::Span;
use crate::syntax::ast;
use crate::text::quote;
use crate::value::Type;

/// A sequence of one statement is that statement.
pub fn unwrap_single(stmt: Stmt) -> Stmt {
    match stmt.kind {
        StmtKind::Seq(mut body) if body.len() == 1 => body.remove(0),
        _ => stmt,
    }
}

impl<'a> Checker<'a> {
    pub(super) fn top_level(&mut self, statements: &'a [ast::Stmt]) -> Stmt {
        let body = self.statements(statements);
        for stmt in &body {
            let slots = match &stmt.kind {
                StmtKind::Declare(list) => list.iter().map(|declaration| declaration.slot).collect(),
                StmtKind::Assign(target, _) | StmtKind::Read(target) => vec![target.slot],
                StmtKind::Expr(Expr { kind: ExprKind::Assign(target, _), .. }) => vec![target.slot],
                _ => Vec::new(),
            };
            for slot in slots {
                if let Slot::Global(index) = slot {
                    self.scopes.globals[index as usize].assigned_at_top = true;
                }
            }
        }
        let ends = statements.first().zip(statements.last());
        let span = ends.map_or(Span::default(), |(first, last)| first.span.to(last.span));
        unwrap_single(Stmt { kind: StmtKind::Seq(body), span })
    }

    fn statements(&mut self, statements: &'a [ast::Stmt]) -> Vec<Stmt> {
        statements.iter().map(|stmt| self.stmt(stmt)).collect()
    }

    /// A statement with an error becomes `Skip`, so that checking goes on with the next.
    pub(super) fn stmt(&mut self, stmt: &'a ast::Stmt) -> Stmt {
        let kind = self.deeper(|checker| checker.stmt_kind(stmt));
        Stmt { kind: kind.unwrap_or(StmtKind::Skip), span: stmt.span }
    }

    fn stmt_kind(&mut self, stmt: &'a ast::Stmt) -> Check<StmtKind> {
        Ok(match &stmt.kind {
            ast::StmtKind::Skip => StmtKind::Skip,
            ast::StmtKind::Expr(expr) => StmtKind::Expr(self.expr(expr)?),
            ast::StmtKind::Assign(name, value) => {
                // The value first: `(set x (+ x 1))` does not declare the `x` that it reads.
                let value = self.expr(value);
                StmtKind::Assign(self.target(*name)?.0, value?)
            }
            ast::StmtKind::Declare(ty, declarators) => {
                self.statement_start = stmt.span.start;
                let list = declarators.iter().map(|(name, value)| self.declaration(*ty, *name, value.as_ref()));
                StmtKind::Declare(list.collect())
            }
            ast::StmtKind::Read(name) => StmtKind::Read(self.target(*name)?.0),
            ast::StmtKind::Print { value, ending } => StmtKind::Print { value: self.expr(value)?, ending },
            ast::StmtKind::PrintText(text) => StmtKind::PrintText(text.clone()),
            ast::StmtKind::If { test, then, otherwise } => {
                let (test, then) = (self.condition(test, Place::Condition, "a condition"), Box::new(self.stmt(then)));
                let otherwise = otherwise.as_ref().map(|branch| Box::new(self.stmt(branch)));
                StmtKind::If { test: test?, then, otherwise }
            }
            ast::StmtKind::While { test, body, step } => {
                let test = self.condition(test, Place::Condition, "a condition");
                self.loops += 1;
                let (body, step) = (self.stmt(body), step.as_ref().map(|step| self.stmt(step)));
                self.loops -= 1;
                StmtKind::While(Box::new(Loop { test: test?, body, step }))
            }
            ast::StmtKind::Block(body) => {
                self.scopes.push();
                let body = self.statements(body);
                self.scopes.pop();
                StmtKind::Block(body)
            }
            ast::StmtKind::Seq(body) => StmtKind::Seq(self.statements(body)),
            ast::StmtKind::Return(value) => StmtKind::Return(self.returned(value.as_ref(), stmt.span)?),
            ast::StmtKind::Break => self.inside_loop("break", stmt.span, StmtKind::Break)?,
            ast::StmtKind::Continue => self.inside_loop("continue", stmt.span, StmtKind::Continue)?,
        })
    }

    /// The variable is in scope in its own initialiser.
    fn declaration(&mut self, ty: Type, name: Span, value: Option<&'a ast::Expr>) -> Declaration {
        let (slot, variable) = self.declare_variable(name, ty);
        self.note_assignment(slot);
        let value = value.filter(|_| ty != Type::Void);
        let value =
            value.and_then(|value| self.converted(value, ty, Wanted::Variable(&variable, Place::Initialiser)).ok());
        Declaration { slot, variable, value }
    }

    fn returned(&mut self, value: Option<&'a ast::Expr>, span: Span) -> Check<Option<Expr>> {
        let Some(function) = self.function else {
            return Err(self.report(self.error(span, "`return` outside a function").breaking(Breach::ReturnPlace)));
        };
        match value {
            Some(value) => self.converted(value, function.result, Wanted::Result(function)).map(Some),
            None if function.result == Type::Void => Ok(None),
            None => {
                let message = format!("{} must return {}", quote(self.text(function.name)), a(function.result));
                let error = self.error(span, message).label(&self.listing.source, function.name, "declared here");
                Err(self.report(error))
            }
        }
    }

    fn inside_loop(&mut self, keyword: &str, span: Span, kind: StmtKind) -> Check<StmtKind> {
        if self.loops == 0 {
            return Err(self.report(self.error(span, format!("`{keyword}` outside a loop"))));
        }
        Ok(kind)
    }
}
