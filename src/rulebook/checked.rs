//! A checked program as data that rules can match.

use std::rc::Rc;

use super::datum::{Datum, Place};
use super::form::{self, Sort};
use super::rule::Relation;
use crate::check::Functions;
use crate::check::tree::{self, Declaration, Expr, ExprKind, Function, Program, Stmt, StmtKind};
use crate::source::Span;
use crate::syntax::Listing;
use crate::value::{Type, UnaryOp};

/// The lone expression of `program`, or the list of its statements. For typing, it is as it was parsed.
pub fn body(program: &Program, functions: &Functions, relation: Relation) -> Datum {
    let builder = Builder { functions, listing: &program.listing, relation };
    match program.root() {
        tree::Node::Expr(expr) => builder.expression(expr),
        tree::Node::Stmt(stmt) => builder.statements(std::slice::from_ref(stmt)),
    }
}

/// `t f(xs) { ss }`, unless `function` has no body.
pub fn definition(function: &Function, functions: &Functions) -> Option<Datum> {
    let builder = Builder { functions, listing: function.listing(), relation: Relation::Evaluation };
    let body = builder.statements(std::slice::from_ref(function.body.as_ref()?));
    let parameters =
        Datum::list(Sort::Variables, function.parameters.iter().map(|parameter| Datum::name(&parameter.name)));
    Some(Datum::node(
        form::DEFINITION,
        vec![Datum::name(function.result.name()), Datum::name(&function.name), parameters, body],
    ))
}

struct Builder<'b> {
    functions: &'b Functions,
    listing: &'b Rc<Listing>,
    relation: Relation,
}

impl Builder<'_> {
    fn place(&self, span: Span) -> Place {
        Place::exactly(self.listing, span)
    }

    fn variable(&self, span: Span) -> Datum {
        Datum::name(self.listing.name(span))
    }

    fn expression(&self, expr: &Expr) -> Datum {
        let part = |expr| self.expression(expr);
        let built_in = |verb: &str, ty: Type, arguments: Vec<Datum>| {
            let function = format!("{verb}{}", if ty == Type::Double { "Double" } else { "Int" });
            let form = if self.relation == Relation::Typing { form::CALL } else { form::BUILT_IN };
            (form, vec![Datum::name(&function), Datum::list(Sort::Expressions, arguments.into_iter())])
        };
        let (form, parts) = match &expr.kind {
            ExprKind::Lit(value) => (form::LITERAL, vec![Datum::Value(value.clone())]),
            ExprKind::Var(_) => (form::VARIABLE, vec![self.variable(expr.span)]),
            ExprKind::Unary(UnaryOp::Not, operand) => (form::NOT, vec![part(operand)]),
            ExprKind::Unary(UnaryOp::Negate, operand) => (form::MINUS, vec![part(operand)]),
            ExprKind::Binary(op, a, b) => (form::OPERATION, vec![part(a), Datum::Operator(*op), part(b)]),
            ExprKind::And(a, b) => (form::AND, vec![part(a), part(b)]),
            ExprKind::Or(a, b) => (form::OR, vec![part(a), part(b)]),
            ExprKind::Coerce(operand) if self.relation == Relation::Typing => return part(operand),
            ExprKind::Coerce(operand) => (form::CONVERSION, vec![part(operand)]),
            ExprKind::Assign(target, value) => (form::ASSIGNMENT, vec![self.variable(target.name), part(value)]),
            ExprKind::Incr { target, op, postfix } => (form::of_step(*op, *postfix), vec![self.variable(target.name)]),
            ExprKind::Call(call) => {
                let arguments = Datum::list(Sort::Expressions, call.arguments.iter().map(part));
                (form::CALL, vec![Datum::name(&self.functions.get(call.function).name), arguments])
            }
            ExprKind::Print(operand) => built_in("print", operand.ty, vec![part(operand)]),
            ExprKind::Read => built_in("read", expr.ty, Vec::new()),
        };
        Datum::placed(
            form,
            parts,
            Place { ty: Some(expr.ty), is_exact: form != form::CONVERSION, ..self.place(expr.span) },
        )
    }

    fn statements(&self, list: &[Stmt]) -> Datum {
        let mut items = Vec::new();
        list.iter().for_each(|stmt| self.add(stmt, &mut items));
        Datum::list(Sort::Statements, items.into_iter())
    }

    /// A body as it is written: without the block that gives a lone declaration its scope.
    fn body(&self, stmt: &Stmt) -> Datum {
        let mut items = Vec::new();
        match &stmt.kind {
            StmtKind::Block(inner) if inner.len() == 1 && inner[0].span == stmt.span => self.add(&inner[0], &mut items),
            _ => self.add(stmt, &mut items),
        }
        Datum::body(items)
    }

    fn add(&self, stmt: &Stmt, items: &mut Vec<Datum>) {
        let (form, parts) = match &stmt.kind {
            StmtKind::Seq(list) => return list.iter().for_each(|stmt| self.add(stmt, items)),
            StmtKind::Declare(list) => return items.extend(list.iter().map(|one| self.declaration(one, stmt.span))),
            StmtKind::Skip => (form::SKIP, Vec::new()),
            StmtKind::Expr(expr) => (form::DO, vec![self.expression(expr)]),
            StmtKind::Block(list) => (form::BLOCK, vec![self.statements(list)]),
            StmtKind::If { test, then, otherwise } => {
                let otherwise = otherwise.as_ref().map_or(Datum::block(Vec::new()), |branch| self.body(branch));
                (form::IF, vec![self.expression(test), self.body(then), otherwise])
            }
            StmtKind::While(parts) => match &parts.step {
                Some(Stmt { kind: StmtKind::Expr(step), .. }) => {
                    (form::FOR, vec![self.expression(&parts.test), self.expression(step), self.body(&parts.body)])
                }
                _ => (form::WHILE, vec![self.expression(&parts.test), self.body(&parts.body)]),
            },
            StmtKind::Return(Some(value)) => (form::RETURN, vec![self.expression(value)]),
            StmtKind::Return(None) => (form::RETURN_NOTHING, Vec::new()),
            StmtKind::Break => (form::BREAK, Vec::new()),
            StmtKind::Continue => (form::CONTINUE, Vec::new()),
            StmtKind::Assign(..) | StmtKind::Read(_) | StmtKind::Print { .. } | StmtKind::PrintText(_) => {
                unreachable!("code in another language is refused before it gets here")
            }
        };
        items.push(Datum::placed(form, parts, self.place(stmt.span)));
    }

    fn declaration(&self, Declaration { variable, value, .. }: &Declaration, span: Span) -> Datum {
        let mut parts = vec![Datum::name(variable.ty.name()), Datum::name(&variable.name)];
        parts.extend(value.as_ref().map(|value| self.expression(value)));
        let form = if value.is_some() { form::INITIALISATION } else { form::DECLARATION };
        Datum::placed(form, parts, Place { is_exact: false, ..self.place(span) })
    }
}
