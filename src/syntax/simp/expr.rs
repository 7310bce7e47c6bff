//! The reader for the expressions of SIMP.

use super::atoms::{is_name, name, truth_value};
use super::list::List;
use crate::syntax::Rule;
use crate::syntax::ast::{Binding, Call, Expr, ExprKind, Name};
use crate::syntax::reader::{Pair, Read, Reader, span_of};
use crate::syntax::term::Term;
use crate::text::quote;
use crate::value::{BinaryOp, Int, Type, UnaryOp, Value};

/// An expression that must be a number, or a condition. Where that is not evident, the checker is asked.
pub fn typed(r: &Reader, pair: &Pair, ty: Type) -> Read<Expr> {
    let expr = expr(r, pair)?;
    let evident = match &expr.kind {
        ExprKind::Lit(value) => Some(value.ty()),
        ExprKind::Var(_) => Some(Type::Int),
        ExprKind::Binary(op, ..) => Some(if op.compares() { Type::Bool } else { Type::Int }),
        _ => None,
    };
    if evident == Some(ty) { Ok(expr) } else { r.expr(ExprKind::Expect(ty, Box::new(expr)), span_of(pair)) }
}

pub fn expr(r: &Reader, pair: &Pair) -> Read<Expr> {
    let (span, text) = (span_of(pair), pair.as_str());
    let kind = match (pair.as_rule(), List::of(pair)) {
        (Rule::simp_atom, _) if Int::is_numeral(text) => return r.integer(span),
        (Rule::simp_atom, _) => match truth_value(text) {
            Some(truth) => ExprKind::Lit(Value::Bool(truth)),
            None => ExprKind::Var(Name { span: name(r, pair)?, binding: Binding::Integer }),
        },
        (_, Some(list)) if list.head == "and" || list.head == "or" => return connective(r, &list),
        (_, Some(list)) if is_name(list.head) => r.nested(span, || application(r, &list))?,
        (rule, _) => {
            let help = match rule {
                Rule::simp_string => "a string can only be printed",
                _ => "an operator or a function comes first in its brackets: `(+ 1 2)`",
            };
            return Err(r.error(span, format!("expected a number or a condition, found {}", quote(text))).help(help));
        }
    };
    r.expr(kind, span)
}

fn application(r: &Reader, list: &List) -> Read<ExprKind> {
    let number = |pair| typed(r, pair, Type::Int);
    if let Some(op) = operator(r, list.head) {
        let [left, right] = list.exactly(r, " a b")?;
        return Ok(ExprKind::Binary(op, Box::new(number(left)?), Box::new(number(right)?)));
    }
    if list.head == "not" {
        let [operand] = list.exactly(r, " condition")?;
        return Ok(ExprKind::Unary(UnaryOp::Not, Box::new(typed(r, operand, Type::Bool)?)));
    }
    r.findings.borrow_mut().calls.push(list.head_span);
    let arguments = list.rest.iter().map(number).collect::<Read<_>>()?;
    Ok(ExprKind::Call(Box::new(Call { name: list.head_span, arguments })))
}

/// `(and a b c)` is `(and a (and b c))`.
fn connective(r: &Reader, list: &List) -> Read<Expr> {
    let is_and = list.head == "and";
    let operands = r.nested(list.span, || list.rest.iter().map(|pair| typed(r, pair, Type::Bool)).collect());
    let mut operands: Vec<Expr> = operands?;
    let Some(mut rest) = operands.pop() else { return r.expr(ExprKind::Lit(Value::Bool(is_and)), list.span) };
    while let Some(first) = operands.pop() {
        let tail = first.span.to(rest.span);
        let written = Term::Call(list.head.into(), vec![Term::Quote(tail)]);
        let span = if operands.is_empty() { list.span } else { r.spell(tail, written) };
        let join = if is_and { ExprKind::And } else { ExprKind::Or };
        rest = r.expr(join(Box::new(first), Box::new(rest)), span)?;
    }
    Ok(rest)
}

pub fn operator(r: &Reader, word: &str) -> Option<BinaryOp> {
    match word {
        "div" if r.variant.course => Some(BinaryOp::Div),
        "div" => Some(BinaryOp::FloorDiv),
        "mod" => Some(BinaryOp::FloorMod),
        "=" => Some(BinaryOp::Eq),
        "+" | "-" | "*" | "<" | ">" | "<=" | ">=" => BinaryOp::named(word),
        _ => None,
    }
}
