//! The reader for the expressions of C--, in both editions.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::diagnostic::Breach;
use crate::options::Edition;
use crate::source::Span;
use crate::syntax::Rule;
use crate::syntax::ast::{Binding, Call, Expr, ExprKind, Name};
use crate::syntax::reader::{Pair, Parts, Read, Reader, bracketed, span_of};
use crate::syntax::term::Term;
use crate::text::quote;
use crate::value::{BinaryOp, Int, Type, UnaryOp, Value};

static CURRENT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| operators(Edition::Current));
static OF_2018: LazyLock<PrattParser<Rule>> = LazyLock::new(|| operators(Edition::Of2018));

/// Loosest first.
fn operators(edition: Edition) -> PrattParser<Rule> {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let logic = PrattParser::new().op(Op::infix(Rule::cmm_assign, Assoc::Right)).op(left(Rule::or)).op(left(Rule::and));
    let comparisons = match edition {
        Edition::Current => logic.op(left(Rule::cmm_equality) | left(Rule::cmm_order)),
        Edition::Of2018 => logic.op(left(Rule::cmm_equality)).op(left(Rule::cmm_order)),
    };
    comparisons
        .op(left(Rule::cmm_sum))
        .op(left(Rule::product))
        .op(Op::prefix(Rule::not) | Op::prefix(Rule::cmm_negate) | Op::prefix(Rule::cmm_before))
        .op(Op::postfix(Rule::cmm_after) | Op::postfix(Rule::cmm_arguments))
}

fn is_2018(r: &Reader) -> bool {
    r.variant.edition == Edition::Of2018
}

pub fn expr(r: &Reader, pair: Pair) -> Read<Expr> {
    let operators = if is_2018(r) { &OF_2018 } else { &CURRENT };
    r.chain(pair, primary, |tokens| {
        operators
            .map_primary(|operand| primary(r, operand))
            .map_prefix(|op, operand| prefix(r, &op, operand?))
            .map_postfix(|operand, op| postfix(r, operand?, op))
            .map_infix(|left, op, right| infix(r, left?, &op, right?))
            .parse(tokens)
    })
}

fn primary(r: &Reader, pair: Pair) -> Read<Expr> {
    let (span, text) = (span_of(&pair), pair.as_str());
    match pair.as_rule() {
        Rule::cmm_name => r.expr(ExprKind::Var(Name { span, binding: Binding::Declared }), span),
        Rule::cmm_boolean => r.expr(ExprKind::Lit(Value::Bool(text == "true")), span),
        Rule::cmm_number if Int::is_numeral(text) => r.integer(span),
        Rule::cmm_number => {
            let (mantissa, exponent) = text.split_once('e').unwrap_or((text, ""));
            let digits_on_both_sides =
                mantissa.split_once('.').is_some_and(|(a, b)| Int::is_numeral(a) && Int::is_numeral(b));
            if !digits_on_both_sides || exponent.starts_with('+') {
                r.extra(span, &format!("writing a double as {}", quote(text)))?;
            }
            let value = text.parse().map_err(|_| r.error(span, "this is not a number"))?;
            r.expr(ExprKind::Lit(Value::Double(value)), span)
        }
        _ => Ok(bracketed(expr(r, Parts::of(pair).part())?, span)),
    }
}

/// The variable that `operand` must be, since it is given a value. Anything else is a syntax error, but in the
/// 2018 edition a type error, and then there is no name to give.
fn variable(r: &Reader, operand: &Expr, message: &str, help: &str) -> Read<Option<Name>> {
    match operand.kind {
        ExprKind::Var(name) if is_2018(r) || !operand.bracketed => Ok(Some(name)),
        _ if is_2018(r) => {
            r.breach(Some(Breach::NotAVariable), operand.span, message, help);
            Ok(None)
        }
        _ => Err(r.error(operand.span, message).help(help)),
    }
}

fn increment(r: &Reader, operand: Expr, op: &Pair, span: Span) -> Read<Expr> {
    let message = "`++` and `--` go only beside a variable's name";
    let Some(name) = variable(r, &operand, message, "they change a variable; to compute, write `+ 1` or `- 1`")? else {
        return Ok(operand);
    };
    let postfix = op.as_rule() == Rule::cmm_after;
    let op = if op.as_str() == "++" { BinaryOp::Add } else { BinaryOp::Sub };
    r.expr(ExprKind::Incr { name, op, postfix }, span)
}

fn prefix(r: &Reader, op: &Pair, operand: Expr) -> Read<Expr> {
    let span = span_of(op).to(operand.span);
    let unary = match op.as_rule() {
        Rule::cmm_before => return increment(r, operand, op, span),
        Rule::not => UnaryOp::Not,
        _ => UnaryOp::Negate,
    };
    r.extra(span_of(op), if unary == UnaryOp::Not { "prefix `!`" } else { "prefix `-`" })?;
    r.expr(ExprKind::Unary(unary, Box::new(operand)), span)
}

fn postfix(r: &Reader, operand: Expr, op: Pair) -> Read<Expr> {
    let span = operand.span.to(span_of(&op));
    if op.as_rule() == Rule::cmm_after {
        return increment(r, operand, &op, span);
    }
    let name = operand.span;
    let arguments = Parts::of(op).map(|argument| expr(r, argument)).collect::<Read<_>>()?;
    let call = Box::new(Call { name, arguments });
    let kind = match r.text(name) {
        "printInt" => ExprKind::Print(Type::Int, call),
        "printDouble" => ExprKind::Print(Type::Double, call),
        "readInt" => ExprKind::Read(Type::Int, call),
        "readDouble" => ExprKind::Read(Type::Double, call),
        _ => {
            r.findings.borrow_mut().calls.push(name);
            ExprKind::Call(call)
        }
    };
    r.expr(kind, span)
}

fn infix(r: &Reader, left: Expr, op: &Pair, right: Expr) -> Read<Expr> {
    let span = left.span.to(right.span);
    let kind = match (op.as_rule(), BinaryOp::named(op.as_str())) {
        (Rule::cmm_assign, _) => return assignment(r, &left, op, right),
        (_, Some(binary)) if is_chain(r, &left, binary) => {
            let error = r.error(span_of(op), "comparisons cannot be chained");
            return Err(error.help("write `a < b && b < c`, or put brackets around the first comparison"));
        }
        (_, Some(binary)) => {
            if binary == BinaryOp::Rem {
                r.extra(span_of(op), "`%`")?;
            }
            ExprKind::Binary(binary, Box::new(left), Box::new(right))
        }
        (Rule::and, _) => ExprKind::And(Box::new(left), Box::new(right)),
        _ => ExprKind::Or(Box::new(left), Box::new(right)),
    };
    r.expr(kind, span)
}

/// Whether `left` and the `next` operator are comparisons of one level, with no brackets between them.
fn is_chain(r: &Reader, left: &Expr, next: BinaryOp) -> bool {
    let ExprKind::Binary(first, ..) = left.kind else { return false };
    let same_level = !is_2018(r) || first.is_equality() == next.is_equality();
    first.compares() && next.compares() && same_level && !left.bracketed
}

/// `x += e` is `x = x + e`.
fn assignment(r: &Reader, left: &Expr, op: &Pair, mut value: Expr) -> Read<Expr> {
    let whole = left.span.to(value.span);
    let Some(name) = variable(r, left, "only a variable can be assigned to", "to compare, write `==`")? else {
        return Ok(value);
    };
    let (at, symbol) = (span_of(op), op.as_str().trim_end_matches('='));
    if let Some(binary) = BinaryOp::named(symbol) {
        r.extra(at, &quote(op.as_str()))?;
        let mut right = Term::Quote(value.span);
        if value.height > 0 && !value.bracketed {
            right = right.bracketed();
        }
        let span = r.spell(at.to(value.span), Term::Binary(binary, Box::new([Term::Quote(name.span), right])));
        let old = r.expr(ExprKind::Var(name), name.span)?;
        value = r.expr(ExprKind::Binary(binary, Box::new(old), Box::new(value)), span)?;
    }
    r.expr(ExprKind::Assign(name, Box::new(value)), whole)
}
