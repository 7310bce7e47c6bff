//! What each expression has become.

use super::remainder::{Argument, Callee, Stage, local_read_by};
use super::writer::{At, Room, Writer};
use crate::check::tree::{Expr, ExprKind, Node};
use crate::options::CallBy;
use crate::source::Span;
use crate::syntax::term::Term;

impl<'j> Writer<'_, 'j> {
    pub fn expression(&mut self, expr: &'j Expr, at: At) -> Term {
        match &expr.kind {
            ExprKind::Lit(value) => self.value(value, at),
            ExprKind::Var(_) => self.variable(expr, expr.span, at),
            // Whoever reads the text around it finds the same conversion again.
            ExprKind::Coerce(operand) => self.operand(operand, at),
            ExprKind::Unary(op, operand) => match &operand.kind {
                ExprKind::Lit(value) if self.rest.is_value(expr, at.scope) => {
                    Term::Literal(format!("-{}", self.written(value, at)))
                }
                _ => Term::Unary(*op, self.operand(operand, at).boxed()),
            },
            ExprKind::And(_, right) | ExprKind::Or(_, right) if self.stage(at) == Stage::Chosen => {
                self.operand(right, at)
            }
            ExprKind::Binary(op, a, b) => Term::Binary(*op, self.operands(a, b, at)),
            ExprKind::And(a, b) => Term::And(self.operands(a, b, at)),
            ExprKind::Or(a, b) => Term::Or(self.operands(a, b, at)),
            ExprKind::Assign(target, value) => {
                Term::Assign(Term::Name(target.name).boxed(), self.operand(value, at).boxed())
            }
            ExprKind::Incr { target, op, postfix } => {
                Term::Incr { name: self.variable(expr, target.name, at).boxed(), op: *op, postfix: *postfix }
            }
            ExprKind::Call(_) if let Stage::Entered(index) = self.stage(at) => self.body(index, at),
            ExprKind::Call(call) => {
                let name = self.rest.job.functions.get(call.function).name.to_string();
                Term::Call(name, call.arguments.iter().map(|argument| self.operand(argument, at)).collect())
            }
            ExprKind::Print(operand) => Term::Output(operand.ty, self.operand(operand, at).boxed()),
            ExprKind::Read => Term::Input(expr.ty),
        }
    }

    pub fn operand(&mut self, expr: &'j Expr, parent: At) -> Term {
        self.part(Node::Expr(expr), parent, Room::One)
    }

    fn operands(&mut self, left: &'j Expr, right: &'j Expr, parent: At) -> Box<[Term; 2]> {
        Box::new([self.operand(left, parent), self.operand(right, parent)])
    }

    /// A result or an argument that is put in somewhere else, where nothing would show that it is yet to be converted.
    pub fn put_in(&mut self, expr: &'j Expr, parent: At) -> Term {
        let is_done = self.open(parent).is_some_and(|open| open.values.iter().any(|(e, _)| std::ptr::eq(*e, expr)));
        let term = self.operand(expr, parent);
        if matches!(expr.kind, ExprKind::Coerce(_)) && !is_done { term.labelled(expr.ty.name()) } else { term }
    }

    /// The variable that `expr` reads, or what has been put in for it.
    fn variable(&mut self, expr: &'j Expr, name: Span, at: At) -> Term {
        let (Some(parameter), Some(scope)) = (local_read_by(Node::Expr(expr)), at.scope) else {
            return Term::Name(name);
        };
        let callee = &self.rest.calls[scope];
        let Some(argument) = callee.arguments.get(parameter) else { return Term::Name(name) };
        let (written, in_caller) = (&callee.call.arguments[parameter], At { scope: callee.caller, ..at });
        let is_needed_here = matches!(argument, Argument::Needed(level) if at.level == Some(*level));
        let by_name = self.rest.job.semantics.options.call == CallBy::Name;
        let term = match argument {
            Argument::Known(value) if callee.substitutes => return self.value(value, at),
            _ if callee.substitutes && by_name => Term::Whole(self.put_in(written, in_caller).boxed()),
            // Its names are those of the caller's storage.
            _ if is_needed_here && (!callee.substitutes || callee.level < self.first_level) => {
                Term::Enclosed("«".into(), self.put_in(written, in_caller).boxed(), "»")
            }
            _ if callee.substitutes => return Term::word(&callee.let_names[parameter]),
            _ => return Term::Name(name),
        };
        self.within(in_caller, term)
    }

    /// What a call has become.
    fn body(&mut self, index: usize, at: At) -> Term {
        let callee = &self.rest.calls[index];
        let inside = At { scope: Some(index), ..at };
        let bindings = if callee.substitutes { self.bindings(callee) } else { Vec::new() };
        let statements = callee.function.body.as_ref().filter(|_| self.premise(at).is_some());
        let body = match (statements, &callee.result) {
            (Some(body), _) => self.part(Node::Stmt(body), inside, Room::Several),
            _ if !callee.substitutes => Term::word(""),
            (None, Some(value)) => self.value(value, at),
            (None, None) => Term::word("…"),
        };
        let body = self.within(inside, body);
        if !callee.substitutes {
            return body.labelled(&callee.function.name);
        }
        if bindings.is_empty() { body } else { Term::Let(bindings, body.boxed()) }
    }

    /// By need, `a = 1 + 2` for each argument that has yet to be put in.
    fn bindings(&mut self, callee: &Callee<'j>) -> Vec<Term> {
        let mut bindings = Vec::new();
        for (index, argument) in callee.arguments.iter().enumerate() {
            let level = match argument {
                _ if self.rest.job.semantics.options.call != CallBy::Need => continue,
                Argument::Known(_) => continue,
                Argument::Delayed => None,
                Argument::Needed(level) => Some(*level),
            };
            let at = At { scope: callee.caller, level };
            bindings.push(self.marking(at, |this| {
                let value = this.put_in(&callee.call.arguments[index], at);
                Term::Enclosed(format!("{} = ", callee.let_names[index]), value.boxed(), "")
            }));
        }
        bindings
    }
}
