//! The reader for xy. Its values are all integers, so truth is converted to and from explicitly.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::grouping;
use crate::source::Span;
use crate::syntax::ast::{Binding, Body, Expr, ExprKind, Name, Stmt, StmtKind, Unit};
use crate::syntax::reader::{Pair, Pairs, Parts, Read, Reader, bracketed, span_of, while_loop};
use crate::syntax::term::Term;
use crate::syntax::tokens::{Kind, tokens};
use crate::syntax::{Form, Rule};
use crate::value::{BinaryOp, Type, UnaryOp, Value};

static GROUP_LEFT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| operators(Assoc::Left));
static GROUP_RIGHT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| operators(Assoc::Right));

fn operators(grouping: Assoc) -> PrattParser<Rule> {
    let infix =
        grouping::LEVELS.into_iter().fold(PrattParser::new(), |parser, level| parser.op(Op::infix(level, grouping)));
    infix.op(Op::prefix(Rule::not) | Op::prefix(Rule::xy_negate))
}

pub fn unit(r: &Reader, pairs: Pairs) -> Read<Unit> {
    if r.variant.course
        && let Some(comment) = tokens(&r.source.text, r.lang).find(|token| token.kind == Kind::Comment)
    {
        r.extra(comment.span(), "a comment")?;
    }
    let mut parts = Parts::from(pairs);
    if let Some(lone) = parts.next_if(Rule::xy_expr) {
        let body = Body::Expression(expr(r, lone)?);
        return Ok(r.finish(Vec::new(), body));
    }
    let statements = statements(r, parts)?;
    match statements.as_slice() {
        _ if r.form == Form::Entry => {}
        [] => r.extra(Span::default(), "a program with no statement")?,
        [_] => {}
        [_, second, ..] => r
            .extra(second.span, "having several statements at the top")
            .map_err(|error| error.help("put `{` and `}` around the whole program"))?,
    }
    Ok(r.finish(Vec::new(), Body::Statements(statements)))
}

fn statements(r: &Reader, parts: Parts) -> Read<Vec<Stmt>> {
    parts.map(|pair| stmt(r, pair)).collect()
}

fn stmt(r: &Reader, pair: Pair) -> Read<Stmt> {
    let (rule, span) = (pair.as_rule(), span_of(&pair));
    let mut parts = Parts::of(pair);
    r.findings.borrow_mut().prints |= matches!(rule, Rule::xy_write | Rule::xy_print);
    r.findings.borrow_mut().reads |= rule == Rule::xy_read;
    let kind = r.nested(span, || {
        Ok(match rule {
            Rule::xy_assign => StmtKind::Assign(name(r, &parts.part())?, expr(r, parts.part())?),
            Rule::xy_block => StmtKind::Seq(statements(r, parts)?),
            Rule::xy_if => StmtKind::If {
                test: truth(r, expr(r, parts.part())?)?,
                then: Box::new(stmt(r, parts.part())?),
                otherwise: parts.next().map(|part| stmt(r, part).map(Box::new)).transpose()?,
            },
            Rule::xy_while => while_loop(truth(r, expr(r, parts.part())?)?, stmt(r, parts.part())?),
            Rule::xy_read => StmtKind::Read(name(r, &parts.part())?),
            Rule::xy_write => StmtKind::Print { value: expr(r, parts.part())?, ending: "\n" },
            Rule::xy_print => StmtKind::PrintText(format!("{}\n", parts.part().as_str().trim_matches('"'))),
            _ => for_loop(r, span, parts)?,
        })
    })?;
    Ok(Stmt { kind, span })
}

/// `for (i <- a .. b) s` is `i := a; while (i <= b) { s  i := i + 1; }`.
fn for_loop(r: &Reader, whole: Span, mut parts: Parts) -> Read<StmtKind> {
    let range = parts.part();
    let head = span_of(&range);
    let mut range = Parts::of(range);
    let (counter, first, last) = (name(r, &range.part())?, expr(r, range.part())?, expr(r, range.part())?);
    let body = stmt(r, parts.part())?;

    // Each made-up node borrows a different stretch of the `for` as its place.
    let (i, a, b, s) = (counter.span, first.span, last.span, body.span);
    let keyword = Span { end: whole.start + 3, ..whole };
    let one = || Term::Literal("1".into());
    let sum = || Term::Binary(BinaryOp::Add, Box::new([Term::Name(i), one()]));
    let test = || Term::Binary(BinaryOp::LessEq, Box::new([Term::Name(i), Term::Quote(b)]));
    let step = || Term::Set(Term::Name(i).boxed(), sum().boxed());
    let block = || Term::Block(vec![Term::Quote(s), step()]);
    let start_at = r.spell(i.to(a), Term::Set(Term::Name(i).boxed(), Term::Quote(a).boxed()));
    let test_at = r.spell(i.to(b), test());
    let one_at = r.spell(keyword, one());
    let next_at = r.spell(head, sum());
    let step_at = r.spell(keyword.to(head), step());
    let round_at = r.spell(b.to(s), block());
    let loop_at = r.spell(head.to(s), Term::While { test: test().boxed(), body: block().boxed(), step: None });

    let counter_and =
        |op, right, at| r.expr(ExprKind::Binary(op, Box::new(r.expr(ExprKind::Var(counter), i)?), Box::new(right)), at);
    let assign = |value, span| Stmt { kind: StmtKind::Assign(counter, value), span };
    let next = counter_and(BinaryOp::Add, r.expr(ExprKind::Lit(Value::int(1)), one_at)?, next_at)?;
    let round = Stmt { kind: StmtKind::Seq(vec![body, assign(next, step_at)]), span: round_at };
    let repeat = while_loop(counter_and(BinaryOp::LessEq, last, test_at)?, round);
    Ok(StmtKind::Seq(vec![assign(first, start_at), Stmt { kind: repeat, span: loop_at }]))
}

fn name(r: &Reader, pair: &Pair) -> Read<Name> {
    let (span, text) = (span_of(pair), pair.as_str());
    if text.contains('_') {
        r.extra(span, "`_` in a name")?;
    } else if text.starts_with(|c: char| c.is_ascii_uppercase()) {
        r.extra(span, "a name that starts with an upper-case letter")?;
    }
    Ok(Name { span, binding: Binding::Implicit })
}

fn expr(r: &Reader, pair: Pair) -> Read<Expr> {
    let operators = if r.variant.course { &GROUP_RIGHT } else { &GROUP_LEFT };
    r.chain(pair, primary, |tokens| {
        grouping::warn_of_chains(r, &tokens);
        operators
            .map_primary(|operand| primary(r, operand))
            .map_prefix(|op, operand| prefix(r, &op, operand?))
            .map_infix(|left, op, right| infix(r, left?, &op, right?))
            .parse(tokens)
    })
}

fn primary(r: &Reader, pair: Pair) -> Read<Expr> {
    let span = span_of(&pair);
    match pair.as_rule() {
        Rule::xy_name => r.expr(ExprKind::Var(name(r, &pair)?), span),
        Rule::xy_integer => r.integer(span),
        _ => Ok(bracketed(expr(r, Parts::of(pair).part())?, span)),
    }
}

fn prefix(r: &Reader, op: &Pair, operand: Expr) -> Read<Expr> {
    let span = span_of(op).to(operand.span);
    if op.as_rule() == Rule::not {
        return number(r, ExprKind::Unary(UnaryOp::Not, Box::new(truth(r, operand)?)), span);
    }
    r.extra(span_of(op), "prefix `-` on anything but digits")?;
    r.expr(ExprKind::Unary(UnaryOp::Negate, Box::new(operand)), span)
}

fn infix(r: &Reader, left: Expr, op: &Pair, right: Expr) -> Read<Expr> {
    let span = left.span.to(right.span);
    let Some(binary) = BinaryOp::named(op.as_str()) else {
        let logical = if op.as_rule() == Rule::and { ExprKind::And } else { ExprKind::Or };
        return number(r, logical(Box::new(truth(r, left)?), Box::new(truth(r, right)?)), span);
    };
    if binary == BinaryOp::NotEq {
        r.extra(span_of(op), "`!=`")?;
    }
    let kind = ExprKind::Binary(binary.flooring(), Box::new(left), Box::new(right));
    if binary.compares() { number(r, kind, span) } else { r.expr(kind, span) }
}

/// A truth value as 1 or 0.
fn number(r: &Reader, truth: ExprKind, span: Span) -> Read<Expr> {
    r.expr(ExprKind::Convert(Type::Int, Box::new(r.expr(truth, span)?)), span)
}

/// Whether an integer is other than 0. A truth value that was just made an integer is taken as it was.
fn truth(r: &Reader, number: Expr) -> Read<Expr> {
    let span = number.span;
    match number.kind {
        ExprKind::Convert(Type::Int, truth) => Ok(Expr { span, bracketed: number.bracketed, ..*truth }),
        _ => r.expr(ExprKind::Convert(Type::Bool, Box::new(number)), span),
    }
}
