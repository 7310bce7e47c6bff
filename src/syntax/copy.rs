//! A syntax tree as a [`Term`], which can be changed and printed again. It keeps the brackets that were written, since
//! they may be the point of a program. It keeps no comments.

use super::Listing;
use super::ast::{Body, Call, Expr, ExprKind, Function, Stmt, StmtKind, Unit};
use super::term::Term;
use crate::source::Span;

impl Unit {
    /// A list of its functions, and then of any statements outside them. The expression at `mark` is marked.
    pub fn term(&self, mark: Option<Span>) -> Term {
        let copier = Copier { listing: &self.listing, mark };
        let mut parts: Vec<Term> = self.definitions.iter().map(|own| copier.function(&own.function)).collect();
        match &self.body {
            Body::Statements(body) if !body.is_empty() => parts.push(Term::Program(copier.statements(body))),
            Body::Expression(expr) => parts.push(Term::Program(vec![Term::Do(copier.part(expr))])),
            _ => {}
        }
        Term::List(parts)
    }
}

#[derive(Clone, Copy)]
struct Copier<'l> {
    listing: &'l Listing,
    mark: Option<Span>,
}

impl Copier<'_> {
    fn name(&self, span: Span) -> String {
        self.listing.name(span).into()
    }

    fn variable(&self, span: Span) -> Box<Term> {
        Term::Word(self.name(span)).boxed()
    }

    fn as_written(&self, span: Span) -> String {
        self.listing.phrase(span, usize::MAX)
    }

    fn function(&self, function: &Function) -> Term {
        let Some(Stmt { kind: StmtKind::Seq(body), .. }) = &function.body else {
            return Term::Word(self.as_written(function.span));
        };
        Term::Function {
            result: function.result,
            name: self.name(function.name),
            parameters: function.parameters.iter().map(|own| (own.ty, self.name(own.name))).collect(),
            body: self.statements(body),
        }
    }

    fn statements(&self, body: &[Stmt]) -> Vec<Term> {
        body.iter().map(|stmt| self.statement(stmt)).collect()
    }

    fn statement(&self, stmt: &Stmt) -> Term {
        let part = |stmt: &Stmt| self.statement(stmt).boxed();
        match &stmt.kind {
            StmtKind::Skip => Term::Skip,
            StmtKind::Expr(expr) => Term::Do(self.part(expr)),
            StmtKind::Assign(name, value) => Term::Set(self.variable(name.span), self.part(value)),
            StmtKind::Declare(ty, variables) => {
                let variable = |(name, value): &(Span, Option<Expr>)| {
                    (self.name(*name), value.as_ref().map(|value| self.expression(value)))
                };
                Term::Declare(*ty, variables.iter().map(variable).collect())
            }
            StmtKind::Read(name) => Term::Read(self.variable(name.span)),
            StmtKind::Print { value, .. } => Term::Print(self.part(value)),
            StmtKind::PrintText(text) => Term::PrintText(text.clone()),
            StmtKind::If { test, then, otherwise } => {
                Term::If { test: self.part(test), then: part(then), otherwise: otherwise.as_deref().map(part) }
            }
            StmtKind::While { test, body, step } => {
                let step = match step.as_deref() {
                    Some(Stmt { kind: StmtKind::Expr(step), .. }) => Some(self.part(step)),
                    _ => None,
                };
                Term::While { test: self.part(test), body: part(body), step }
            }
            StmtKind::Seq(body) | StmtKind::Block(body) => match &body[..] {
                _ if self.listing.is_made_up(stmt.span) => Term::List(self.statements(body)),
                // The scope of a lone declaration.
                [only] if only.span == stmt.span => self.statement(only),
                _ => self.counting_loop(body).unwrap_or_else(|| Term::Block(self.statements(body))),
            },
            StmtKind::Return(value) => Term::Return(value.as_ref().map(|value| self.part(value))),
            StmtKind::Break => Term::Break,
            StmtKind::Continue => Term::Continue,
        }
    }

    /// The `for` that a reader has made into these `parts`, if it has.
    fn counting_loop(&self, parts: &[Stmt]) -> Option<Term> {
        let [start, repeat] = parts else { return None };
        if self.listing.is_made_up(repeat.span)
            && let StmtKind::Assign(counter, first) = &start.kind
            && let StmtKind::While { test, body, .. } = &repeat.kind
            && let (ExprKind::Binary(_, _, last), StmtKind::Seq(round)) = (&test.kind, &body.kind)
        {
            let (counter, body) = (self.variable(counter.span), self.statement(round.first()?).boxed());
            return Some(Term::For { counter, first: self.part(first), last: self.part(last), body });
        }
        None
    }

    fn part(&self, expr: &Expr) -> Box<Term> {
        self.expression(expr).boxed()
    }

    fn expression(&self, expr: &Expr) -> Term {
        if self.mark == Some(expr.span) {
            return Term::Marked(Copier { mark: None, ..*self }.part(expr));
        }
        let pair = |a, b| Box::new([self.expression(a), self.expression(b)]);
        let term = match &expr.kind {
            ExprKind::Lit(_) if expr.bracketed => {
                Term::Literal(self.as_written(expr.span).replace(['(', ')', ' '], ""))
            }
            ExprKind::Lit(_) => Term::Literal(self.as_written(expr.span)),
            ExprKind::Var(name) => Term::Word(self.name(name.span)),
            ExprKind::Unary(op, operand) => Term::Unary(*op, self.part(operand)),
            ExprKind::Binary(op, a, b) => Term::Binary(*op, pair(a, b)),
            ExprKind::And(..) if self.listing.lang.about().has_lists() => Term::Call("and".into(), self.chain(expr)),
            ExprKind::Or(..) if self.listing.lang.about().has_lists() => Term::Call("or".into(), self.chain(expr)),
            ExprKind::And(a, b) => Term::And(pair(a, b)),
            ExprKind::Or(a, b) => Term::Or(pair(a, b)),
            ExprKind::Convert(_, operand) | ExprKind::Expect(_, operand) => self.expression(operand),
            ExprKind::Assign(name, value) => Term::Assign(self.variable(name.span), self.part(value)),
            &ExprKind::Incr { name, op, postfix } => Term::Incr { name: self.variable(name.span), op, postfix },
            ExprKind::Call(call) | ExprKind::Print(_, call) | ExprKind::Read(_, call) => self.call(call),
        };
        if expr.bracketed { term.bracketed() } else { term }
    }

    fn call(&self, call: &Call) -> Term {
        Term::Call(self.name(call.name), call.arguments.iter().map(|argument| self.expression(argument)).collect())
    }

    /// The operands of `(and a b c)`, which the reader has made into `(and a (and b c))`.
    fn chain(&self, expr: &Expr) -> Vec<Term> {
        let (ExprKind::And(first, rest) | ExprKind::Or(first, rest)) = &expr.kind else { return Vec::new() };
        let others = if self.listing.is_made_up(rest.span) { self.chain(rest) } else { vec![self.expression(rest)] };
        [vec![self.expression(first)], others].concat()
    }
}
