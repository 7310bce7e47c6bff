//! Code as it was parsed, as data that rules can match. It has no conversions, and need not be well typed.

use std::rc::Rc;

use super::datum::{Datum, Place};
use super::form::{self, Sort};
use super::rule::Relation;
use crate::source::Span;
use crate::syntax::Listing;
use crate::syntax::ast::{Call, Expr, ExprKind, Stmt, StmtKind};
use crate::value::UnaryOp;

const FOREIGN: &str = "code in another language is refused before it gets here";

/// To typing, a built-in is a function like any other.
pub struct Parsed<'l>(pub &'l Rc<Listing>, pub Relation);

impl Parsed<'_> {
    fn name(&self, span: Span) -> Datum {
        Datum::name(self.0.name(span))
    }

    pub fn expression(&self, expr: &Expr) -> Datum {
        let part = |expr| self.expression(expr);
        let call = |call: &Call| {
            let arguments = call.arguments.iter().map(|argument| self.expression(argument));
            vec![self.name(call.name), Datum::list(Sort::Expressions, arguments)]
        };
        let (form, parts) = match &expr.kind {
            ExprKind::Lit(value) => (form::LITERAL, vec![Datum::Value(value.clone())]),
            ExprKind::Var(name) => (form::VARIABLE, vec![self.name(name.span)]),
            ExprKind::Unary(UnaryOp::Not, operand) => (form::NOT, vec![part(operand)]),
            ExprKind::Unary(UnaryOp::Negate, operand) => (form::MINUS, vec![part(operand)]),
            ExprKind::Binary(op, a, b) => (form::OPERATION, vec![part(a), Datum::Operator(*op), part(b)]),
            ExprKind::And(a, b) => (form::AND, vec![part(a), part(b)]),
            ExprKind::Or(a, b) => (form::OR, vec![part(a), part(b)]),
            ExprKind::Assign(name, value) => (form::ASSIGNMENT, vec![self.name(name.span), part(value)]),
            ExprKind::Incr { name, op, postfix } => (form::of_step(*op, *postfix), vec![self.name(name.span)]),
            ExprKind::Call(own) => (form::CALL, call(own)),
            ExprKind::Print(_, own) | ExprKind::Read(_, own) if self.1 == Relation::Typing => (form::CALL, call(own)),
            ExprKind::Print(_, built_in) | ExprKind::Read(_, built_in) => (form::BUILT_IN, call(built_in)),
            ExprKind::Convert(..) | ExprKind::Expect(..) => unreachable!("{FOREIGN}"),
        };
        Datum::placed(form, parts, Place::exactly(self.0, expr.span))
    }

    pub fn statements(&self, list: &[Stmt]) -> Vec<Datum> {
        let mut items = Vec::new();
        list.iter().for_each(|stmt| self.add(stmt, &mut items));
        items
    }

    fn body(&self, stmt: &Stmt) -> Datum {
        Datum::body(self.statements(std::slice::from_ref(stmt)))
    }

    fn add(&self, stmt: &Stmt, items: &mut Vec<Datum>) {
        // The reader puts a block around a lone declaration that is a body, and around a `for`.
        let is_made_up = |only: &Stmt| only.span == stmt.span || self.0.is_made_up(only.span);
        let (form, parts) = match &stmt.kind {
            StmtKind::Seq(list) => return items.extend(self.statements(list)),
            StmtKind::Block(list) if list.len() == 1 && is_made_up(&list[0]) => return self.add(&list[0], items),
            StmtKind::Declare(ty, list) => {
                for (name, value) in list {
                    let mut parts = vec![Datum::name(ty.name()), self.name(*name)];
                    parts.extend(value.as_ref().map(|value| self.expression(value)));
                    let form = if value.is_some() { form::INITIALISATION } else { form::DECLARATION };
                    items.push(Datum::placed(
                        form,
                        parts,
                        Place { is_exact: false, ..Place::exactly(self.0, stmt.span) },
                    ));
                }
                return;
            }
            StmtKind::Skip => (form::SKIP, Vec::new()),
            StmtKind::Expr(expr) => (form::DO, vec![self.expression(expr)]),
            StmtKind::Block(list) => {
                (form::BLOCK, vec![Datum::list(Sort::Statements, self.statements(list).into_iter())])
            }
            StmtKind::If { test, then, otherwise } => {
                let otherwise = otherwise.as_ref().map_or(Datum::block(Vec::new()), |branch| self.body(branch));
                (form::IF, vec![self.expression(test), self.body(then), otherwise])
            }
            StmtKind::While { test, body, step } => match step.as_deref() {
                Some(Stmt { kind: StmtKind::Expr(step), .. }) => {
                    (form::FOR, vec![self.expression(test), self.expression(step), self.body(body)])
                }
                _ => (form::WHILE, vec![self.expression(test), self.body(body)]),
            },
            StmtKind::Return(Some(value)) => (form::RETURN, vec![self.expression(value)]),
            StmtKind::Return(None) => (form::RETURN_NOTHING, Vec::new()),
            StmtKind::Break => (form::BREAK, Vec::new()),
            StmtKind::Continue => (form::CONTINUE, Vec::new()),
            StmtKind::Assign(..) | StmtKind::Read(_) | StmtKind::Print { .. } | StmtKind::PrintText(_) => {
                unreachable!("{FOREIGN}")
            }
        };
        items.push(Datum::placed(form, parts, Place::exactly(self.0, stmt.span)));
    }
}
