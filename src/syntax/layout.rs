//! Breaks a made-up program into lines. Its expressions stay as they are written, since their brackets may be the point.

use super::ast::{Body, Definition, Expr, Stmt, StmtKind, Unit};
use super::term::Term;
use super::tokens::tokens;
use super::{Form, Lang, Listing, parse, printer};
use crate::options::{Edition, Variant};
use crate::source::{Source, Span};

const COLUMNS: usize = 74;

/// `text` with other white space. It stays as it is if it has what a tree does not keep, such as a comment or a mistake.
pub fn laid_out(text: &str, lang: Lang) -> String {
    let read = |edition| parse(&Source::new("", text), lang, Form::Library, Variant { edition, ..Variant::default() });
    let unit = read(Edition::Current).or_else(|_| read(Edition::Of2018));
    let page = unit.ok().map(|unit| printer::page(&program(&unit), &unit.listing, COLUMNS));
    let has_same_tokens = |page: &String| tokens(page, lang).map(|t| t.text).eq(tokens(text, lang).map(|t| t.text));
    page.filter(has_same_tokens).as_deref().unwrap_or(text).trim().to_owned() + "\n"
}

fn program(unit: &Unit) -> Term {
    let mut parts: Vec<Term> = unit.definitions.iter().map(function).collect();
    if let Body::Statements(body) = &unit.body
        && !body.is_empty()
    {
        parts.push(Term::Program(statements(body, &unit.listing)));
    }
    Term::List(parts)
}

fn function(Definition { listing, function }: &Definition) -> Term {
    let Some(Stmt { kind: StmtKind::Seq(body), .. }) = &function.body else { return Term::Quote(function.span) };
    let parameters = function.parameters.iter().map(|parameter| (parameter.ty, parameter.name)).collect();
    Term::Function { result: function.result, name: function.name, parameters, body: statements(body, listing) }
}

fn statements(body: &[Stmt], listing: &Listing) -> Vec<Term> {
    body.iter().map(|stmt| statement(stmt, listing)).collect()
}

fn statement(stmt: &Stmt, listing: &Listing) -> Term {
    let part = |stmt: &Stmt| statement(stmt, listing).boxed();
    let quote = |expr: &Expr| Term::Quote(expr.span);
    match &stmt.kind {
        StmtKind::Declare(ty, variables) => {
            let variable = |(name, value): &(Span, Option<Expr>)| {
                (listing.source.slice(*name).to_owned(), value.as_ref().map(quote))
            };
            Term::Declare(*ty, variables.iter().map(variable).collect())
        }
        StmtKind::If { test, then, otherwise } => {
            Term::If { test: quote(test).boxed(), then: part(then), otherwise: otherwise.as_deref().map(part) }
        }
        StmtKind::While { test, body, .. } => Term::While { test: quote(test).boxed(), body: part(body), step: None },
        StmtKind::Seq(body) | StmtKind::Block(body) => match body.last() {
            _ if listing.is_made_up(stmt.span) => Term::List(statements(body, listing)),
            Some(only) if only.span == stmt.span => statement(only, listing),
            Some(last) if let Some(round) = body_of_for(last, listing) => {
                let header = listing.phrase(Span { end: round.span.start, ..stmt.span }, usize::MAX);
                Term::Enclosed(header + " ", part(round), "")
            }
            _ => Term::Block(statements(body, listing)),
        },
        _ => Term::Quote(stmt.span),
    }
}

/// The body as it is written, if `stmt` is the loop that a reader has made of a `for`.
fn body_of_for<'t>(stmt: &'t Stmt, listing: &Listing) -> Option<&'t Stmt> {
    let StmtKind::While { body, .. } = &stmt.kind else { return None };
    match &body.kind {
        _ if !listing.is_made_up(stmt.span) => None,
        StmtKind::Seq(round) if listing.is_made_up(body.span) => round.first(),
        _ => Some(body),
    }
}
