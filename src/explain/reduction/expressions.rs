//! Expressions in each language's notation, with only the brackets that they need.

use super::remainder::{Argument, Callee, Stage, local_read_by, only_expression};
use super::writer::{At, Place, Writer};
use crate::check::tree::{Expr, ExprKind, Node};
use crate::options::CallBy;
use crate::source::Span;
use crate::syntax::Lang;
use crate::value::{BinaryOp, Type, UnaryOp};

/// How tightly each kind of operator binds.
const ASSIGNMENT: u8 = 0;
const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const PREFIX: u8 = 6;

fn tightness(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Add | BinaryOp::Sub => SUM,
        _ if op.compares() => COMPARISON,
        _ => PRODUCT,
    }
}

fn symbol(op: BinaryOp, lang: Lang) -> &'static str {
    match (op, lang) {
        (BinaryOp::Eq, Lang::Simp) => "=",
        (BinaryOp::FloorDiv, Lang::Xy | Lang::Cmm) => "/",
        (BinaryOp::FloorMod, Lang::Xy | Lang::Cmm) => "%",
        _ => op.symbol(),
    }
}

fn needs_brackets(tightness: u8, place: Place) -> bool {
    matches!(place, Place::Operand(least) if tightness < least)
}

impl<'j> Writer<'_, 'j> {
    pub fn expression(&mut self, expr: &'j Expr, at: At, place: Place) {
        let lang = self.lang(at);
        let is_simp = lang == Lang::Simp;
        match &expr.kind {
            ExprKind::Lit(value) => self.value(value, at, Place::Alone),
            ExprKind::Var(_) => self.variable(expr, expr.span, at, place),
            ExprKind::Coerce(operand) => self.part(Node::Expr(operand), at, place),
            ExprKind::Unary(UnaryOp::Not, operand) if is_simp => self.application("not", [&**operand], at),
            ExprKind::Unary(op, operand) if is_simp => self.application(op.symbol(), [&**operand], at),
            ExprKind::Unary(op, operand) => self.bracketed(needs_brackets(PREFIX, place), |this| {
                // `-(3)` has a step to go, and `-3` has none.
                let is_minus = *op == UnaryOp::Negate && !this.rest.is_value(expr, at.scope);
                this.put(op.symbol());
                this.part(Node::Expr(operand), at, Place::Operand(if is_minus { u8::MAX } else { PREFIX }));
            }),
            ExprKind::And(_, right) | ExprKind::Or(_, right) if self.stage(at) == Stage::Chosen => {
                self.part(Node::Expr(right), at, place)
            }
            ExprKind::Binary(op, a, b) => self.operation(symbol(*op, lang), tightness(*op), [a, b], at, place),
            ExprKind::And(a, b) => self.operation(if is_simp { "and" } else { "&&" }, AND, [a, b], at, place),
            ExprKind::Or(a, b) => self.operation(if is_simp { "or" } else { "||" }, OR, [a, b], at, place),
            ExprKind::Assign(target, value) => self.bracketed(needs_brackets(ASSIGNMENT, place), |this| {
                this.name(target.name, at);
                this.put(" = ");
                this.part(Node::Expr(value), at, Place::Alone);
            }),
            ExprKind::Incr { target, op, postfix } => self.bracketed(needs_brackets(PREFIX, place), |this| {
                let sign = op.symbol().repeat(2);
                this.put(if *postfix { "" } else { &sign });
                this.variable(expr, target.name, at, place);
                this.put(if *postfix { &sign } else { "" });
            }),
            ExprKind::Call(call) => match self.stage(at) {
                Stage::Entered(index) => self.body(index, at, place),
                _ => self.application(&self.rest.job.functions.get(call.function).name, &call.arguments, at),
            },
            ExprKind::Print(operand) if operand.ty == Type::Double => self.application("printDouble", [&**operand], at),
            ExprKind::Print(operand) => self.application("printInt", [&**operand], at),
            ExprKind::Read => self.put(if expr.ty == Type::Double { "readDouble()" } else { "readInt()" }),
        }
    }

    fn operation(&mut self, symbol: &str, tightness: u8, [left, right]: [&'j Expr; 2], at: At, place: Place) {
        let listing = self.rest.listing(at.scope);
        if listing.lang == Lang::Simp {
            return self.application(symbol, [left, right], at);
        }
        let groups_right = listing.lang == Lang::Xy && listing.variant.course;
        let (on_left, on_right) = match tightness {
            COMPARISON => (tightness + 1, tightness + 1),
            _ if groups_right => (tightness + 1, tightness),
            _ => (tightness, tightness + 1),
        };
        self.bracketed(needs_brackets(tightness, place), |this| {
            this.part(Node::Expr(left), at, Place::Operand(on_left));
            this.put(&format!(" {symbol} "));
            this.part(Node::Expr(right), at, Place::Operand(on_right));
        });
    }

    /// `f(a, b)`, or in SIMP `(f a b)`.
    pub fn application(&mut self, name: &str, arguments: impl IntoIterator<Item = &'j Expr>, at: At) {
        let is_simp = self.lang(at) == Lang::Simp;
        self.put(&if is_simp { format!("({name}") } else { format!("{name}(") });
        for (index, argument) in arguments.into_iter().enumerate() {
            if is_simp || index > 0 {
                self.put(if is_simp { " " } else { ", " });
            }
            self.part(Node::Expr(argument), at, Place::Alone);
        }
        self.put(")");
    }

    /// The variable that `expr` reads, or what has been put in for it.
    fn variable(&mut self, expr: &'j Expr, name: Span, at: At, place: Place) {
        let (Some(parameter), Some(scope)) = (local_read_by(Node::Expr(expr)), at.scope) else {
            return self.name(name, at);
        };
        let callee = &self.rest.calls[scope];
        let Some(argument) = callee.arguments.get(parameter) else { return self.name(name, at) };
        let (written, in_caller) = (Node::Expr(&callee.call.arguments[parameter]), At { scope: callee.caller, ..at });
        let is_needed_here = matches!(argument, Argument::Needed(level) if at.level == Some(*level));
        let by_name = self.rest.job.options.call == CallBy::Name;
        match argument {
            Argument::Known(value) if callee.substitutes => self.value(value, at, place),
            // An argument keeps its brackets under any operator, so that it can be recognised.
            _ if callee.substitutes && by_name && needs_brackets(ASSIGNMENT, place) => {
                self.part(written, in_caller, Place::Operand(PREFIX))
            }
            _ if callee.substitutes && by_name => self.part(written, in_caller, place),
            // Its names are those of the caller's storage.
            _ if is_needed_here && (!callee.substitutes || callee.level < self.first_level) => {
                self.put("«");
                self.part(written, in_caller, Place::Alone);
                self.put("»");
            }
            _ => self.name(name, at),
        }
    }

    /// What a call has become.
    fn body(&mut self, index: usize, at: At, place: Place) {
        let callee = &self.rest.calls[index];
        let inside = At { scope: Some(index), ..at };
        let statements = callee.function.body.as_ref().filter(|_| self.premise(at).is_some());
        if only_expression(callee.function).is_none() {
            self.put(&format!("[{}: ", callee.function.name));
            if let Some(body) = statements {
                self.part(Node::Stmt(body), inside, Place::List);
            }
            return self.put("]");
        }
        let by_need = self.rest.job.options.call == CallBy::Need;
        let has_let = by_need && callee.arguments.iter().any(|argument| !matches!(argument, Argument::Known(_)));
        self.bracketed(has_let && needs_brackets(ASSIGNMENT, place), |this| {
            if has_let {
                this.bindings(callee);
            }
            let place = if has_let { Place::Alone } else { place };
            match (statements, &callee.result) {
                (Some(body), _) => this.part(Node::Stmt(body), inside, place),
                (None, Some(value)) => this.value(value, at, place),
                (None, None) => this.put("…"),
            }
        });
    }

    /// `let a = 1 + 2, b = 4 in `, for the arguments that have yet to be put in.
    fn bindings(&mut self, callee: &Callee<'j>) {
        let mut start = "let ";
        for (index, argument) in callee.arguments.iter().enumerate() {
            let level = match argument {
                Argument::Known(_) => continue,
                Argument::Delayed => None,
                Argument::Needed(level) => Some(*level),
            };
            let at = At { scope: callee.caller, level };
            self.put(start);
            self.marking(at, |this| {
                this.put(&format!("{} = ", callee.function.parameters[index].name));
                this.part(Node::Expr(&callee.call.arguments[index]), at, Place::Operand(OR));
            });
            start = ", ";
        }
        self.put(" in ");
    }
}
