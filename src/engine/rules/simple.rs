//! Lit, Var, Op, And and Or again, for when nobody watches the judgements and every value fits a register.
//! This changes only the speed: on anything else it gives up, having done nothing, and the rules take over.

use super::{Environment, Observer};
use crate::check::tree::{Expr, ExprKind};
use crate::value::{Plain, Type, Value};

/// The value of arithmetic.
#[inline(always)]
pub fn value<O: Observer>(env: &Environment, expr: &Expr) -> Option<Value> {
    match expr.ty {
        _ if !O::SKIPS_JUDGEMENTS || !expr.is_simple() => None,
        Type::Int => arithmetic(env, expr).map(Value::int),
        Type::Double => arithmetic(env, expr).map(Value::Double),
        _ => None,
    }
}

/// The value of a comparison, or of several joined by and/or.
#[inline(always)]
pub fn truth<O: Observer>(env: &Environment, expr: &Expr, short_cuts: bool) -> Option<bool> {
    match &expr.kind {
        _ if !O::SKIPS_JUDGEMENTS || !expr.is_simple() => None,
        ExprKind::And(left, right) | ExprKind::Or(left, right) if short_cuts => connective::<O>(env, expr, left, right),
        _ => comparison(env, expr),
    }
}

#[inline(never)]
fn connective<O: Observer>(env: &Environment, expr: &Expr, left: &Expr, right: &Expr) -> Option<bool> {
    let decisive = matches!(expr.kind, ExprKind::Or(..));
    if truth::<O>(env, left, true)? == decisive { Some(decisive) } else { truth::<O>(env, right, true) }
}

#[inline(always)]
fn comparison(env: &Environment, expr: &Expr) -> Option<bool> {
    let ExprKind::Binary(op, left, right) = &expr.kind else { return None };
    match left.ty {
        Type::Int => Some(op.compare::<i64>(operand(env, left)?, operand(env, right)?)),
        Type::Double => Some(op.compare::<f64>(operand(env, left)?, operand(env, right)?)),
        _ => None,
    }
}

#[inline(always)]
fn operand<T: Plain>(env: &Environment, expr: &Expr) -> Option<T> {
    if let ExprKind::Var(slot) = expr.kind {
        T::of(env.cell(slot).value()?)
    } else if let ExprKind::Lit(value) = &expr.kind {
        T::of(value)
    } else {
        arithmetic(env, expr)
    }
}

fn arithmetic<T: Plain>(env: &Environment, expr: &Expr) -> Option<T> {
    let ExprKind::Binary(op, left, right) = &expr.kind else { return None };
    T::arithmetic(*op, operand(env, left)?, operand(env, right)?)
}
