//! C's notation, with only the brackets that it needs.

use crate::syntax::printer::{Place, Printer, Tightness};
use crate::syntax::term::Term;
use crate::value::{BinaryOp, UnaryOp};

/// Which way a chain such as `a - b - c` is read.
#[derive(Clone, Copy)]
pub enum Grouping {
    Left,
    Right,
}

pub fn term<'t>(p: &mut Printer<'t>, term: &'t Term, place: Place, grouping: Grouping) {
    match term {
        Term::Unary(op, operand) => p.bracketed(Tightness::Prefix, place, |p| {
            p.put(op.symbol());
            p.term(operand, Place::Operand(if *op == UnaryOp::Not { Tightness::Prefix } else { Tightness::Name }));
        }),
        Term::Binary(op, operands) => infix(p, symbol(*op), tightness(*op), operands, place, grouping),
        Term::And(operands) => infix(p, "&&", Tightness::And, operands, place, grouping),
        Term::Or(operands) => infix(p, "||", Tightness::Or, operands, place, grouping),
        Term::If { test, then, otherwise } => {
            p.between("if (", test, ") ");
            if otherwise.is_some() && takes_else(then) {
                block(p, std::slice::from_ref(then));
            } else {
                p.term(then, Place::Alone);
            }
            if let Some(otherwise) = otherwise {
                p.between(" else ", otherwise, "");
            }
        }
        Term::While { test, body, .. } => {
            p.between("while (", test, ") ");
            p.term(body, Place::Alone);
        }
        Term::Block(body) => block(p, body),
        Term::List(body) | Term::Program(body) => list(p, body),
        _ => unreachable!("a term has only the forms of its own language"),
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::FloorDiv => "/",
        BinaryOp::FloorMod => "%",
        _ => op.symbol(),
    }
}

fn tightness(op: BinaryOp) -> Tightness {
    match op {
        BinaryOp::Add | BinaryOp::Sub => Tightness::Sum,
        _ if op.compares() => Tightness::Comparison,
        _ => Tightness::Product,
    }
}

fn infix<'t>(
    p: &mut Printer<'t>,
    symbol: &str,
    own: Tightness,
    operands: &'t [Term; 2],
    place: Place,
    grouping: Grouping,
) {
    let tighter = match own {
        Tightness::Or => Tightness::And,
        Tightness::And => Tightness::Comparison,
        Tightness::Comparison => Tightness::Sum,
        Tightness::Sum => Tightness::Product,
        _ => Tightness::Prefix,
    };
    let (on_left, on_right) = match (own, grouping) {
        (Tightness::Comparison, _) => (tighter, tighter),
        (_, Grouping::Left) => (own, tighter),
        (_, Grouping::Right) => (tighter, own),
    };
    p.bracketed(own, place, |p| {
        p.term(&operands[0], Place::Operand(on_left));
        p.put(" ");
        p.put(symbol);
        p.put(" ");
        p.term(&operands[1], Place::Operand(on_right));
    });
}

/// Whether an `else` after `statement` would be read as its own.
fn takes_else(statement: &Term) -> bool {
    match statement {
        Term::If { otherwise, .. } => otherwise.as_deref().is_none_or(takes_else),
        Term::While { body, .. } | Term::For { body, .. } => takes_else(body),
        _ => false,
    }
}

pub fn block<'t>(p: &mut Printer<'t>, body: &'t [Term]) {
    if body.is_empty() {
        return p.put("{}");
    }
    p.group(|p| {
        p.put("{");
        p.indented(|p| {
            p.space();
            list(p, body);
        });
        p.space();
        p.put("}");
    });
}

fn list<'t>(p: &mut Printer<'t>, body: &'t [Term]) {
    for (index, statement) in body.iter().enumerate() {
        if index > 0 {
            p.space();
        }
        p.term(statement, Place::Alone);
    }
}
