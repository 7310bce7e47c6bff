//! Picks, once, the combinator for each node of the checked tree.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::calls::CallSite;
use super::code::Code;
use super::combinators::*;
use super::fused::{self, Operand, QuickIf, QuickWhile};
use super::lazy;
use super::machine::Routine;
use super::quick::QuickCompiler;
use super::word::{BREAK, CONTINUE, Layout, NEXT, NOWHERE, UNSET, Word, plain};
use crate::check::tree::*;
use crate::engine::Job;
use crate::source::Source;
use crate::value::{BinaryOp, Type, Value};

/// The functions that the program can reach, compiled; and the place of each among them.
pub fn routines(job: &Job) -> (Vec<Routine>, HashMap<FunctionId, usize>) {
    let reached = job.functions.reached_from(job.program.calls.iter().copied());
    let numbers = reached.iter().copied().zip(0..).collect();
    (reached.into_iter().map(|id| routine(job, job.functions.get(id), &numbers)).collect(), numbers)
}

fn routine(job: &Job, function: &Rc<Function>, numbers: &HashMap<FunctionId, usize>) -> Routine {
    let layout = Layout::of_function(function);
    let (kept, mut compiler) = (layout.first_local, Compiler::new(job, &function.listing().source, layout, numbers));
    compiler.occupy(kept + function.parameters.len());
    let mut body: Vec<Code> = (0..kept).map(|slot| fused::copy(slot, kept + slot)).collect();
    function.body.iter().for_each(|stmt| compiler.flatten(stmt, &mut body));
    if function.result == Type::Void && function.body.is_some() {
        body.push(ending(0));
    }
    Routine { body: fused::sequence(body).closure, room: compiler.room, function: function.clone() }
}

/// Whether code may run many times.
#[derive(Clone, Copy, PartialEq)]
enum Heat {
    Hot,
    Cold,
}

pub struct Compiler<'c> {
    source: &'c Arc<Source>,
    layout: Layout,
    numbers: &'c HashMap<FunctionId, usize>,
    /// The first slot that is free here, and the most that are ever in use.
    top: usize,
    pub room: usize,
    heat: Heat,
    /// Whether assignment is lazy; and if the storage is too, how many variables it has.
    is_lazy: bool,
    lazy_storage: Option<usize>,
}

impl<'c> Compiler<'c> {
    fn new(
        job: &Job,
        source: &'c Arc<Source>,
        layout: Layout,
        numbers: &'c HashMap<FunctionId, usize>,
    ) -> Compiler<'c> {
        let (top, is_lazy) = (layout.first_local, job.is_lazy());
        Compiler { source, layout, numbers, top, room: top, heat: Heat::Hot, is_lazy, lazy_storage: None }
    }

    /// The top level runs once, so only its loops repay specialising.
    pub fn of_top_level(job: &'c Job, numbers: &'c HashMap<FunctionId, usize>) -> Compiler<'c> {
        let Program { listing, globals, .. } = &job.program;
        let compiler = Compiler::new(job, &listing.source, Layout::of_top_level(&job.program), numbers);
        Compiler { heat: Heat::Cold, lazy_storage: job.has_lazy_storage().then_some(globals.len()), ..compiler }
    }

    /// Marks the slots before `top` as in use.
    fn occupy(&mut self, top: usize) {
        self.top = self.top.max(top);
        self.room = self.room.max(top);
    }

    fn quick_compiler(&self, expr: &Expr) -> Option<QuickCompiler> {
        (self.heat == Heat::Hot && expr.is_simple()).then_some(QuickCompiler { layout: self.layout })
    }

    fn with_heat<T>(&mut self, heat: Heat, compile: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.heat, heat);
        let code = compile(self);
        self.heat = before;
        code
    }

    /// `expr` from the plain combinators alone, to stand behind its quick form.
    fn careful(&mut self, expr: &Expr) -> Code {
        self.with_heat(Heat::Cold, |compiler| compiler.expr(expr))
    }

    pub fn stmt(&mut self, stmt: &Stmt) -> Code {
        fused::sequence(self.statements(stmt))
    }

    fn statements(&mut self, stmt: &Stmt) -> Vec<Code> {
        let mut codes = Vec::new();
        self.flatten(stmt, &mut codes);
        codes
    }

    /// Adds `stmt` to a sequence. Scopes were settled by the checker, so blocks need no code of their own.
    fn flatten(&mut self, stmt: &Stmt, codes: &mut Vec<Code>) {
        let code = match &stmt.kind {
            StmtKind::Skip => return,
            StmtKind::Seq(body) => return self.flatten_all(body, codes),
            StmtKind::Block(body) => {
                let top = self.top;
                self.flatten_all(body, codes);
                self.top = top;
                return;
            }
            StmtKind::Declare(list) => return list.iter().for_each(|declaration| self.declare(declaration, codes)),
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::Assign(target, value) if self.is_lazy => {
                self.assign_lazily(self.layout.index(target.slot), value)
            }
            StmtKind::Assign(target, value) => self.assign(self.layout.index(target.slot), value),
            StmtKind::Read(target) => assign(self.layout.index(target.slot), read(Type::Int, stmt.span)),
            StmtKind::Print { value, ending } => print(self.expr(value), value.ty, ending, stmt.span, NEXT),
            StmtKind::PrintText(text) => print_text(text.clone(), stmt.span),
            StmtKind::If { test, then, otherwise } => self.branch(test, then, otherwise.as_deref(), &[]),
            StmtKind::While(parts) => self.with_heat(Heat::Hot, |compiler| compiler.repeat(parts)),
            StmtKind::Return(Some(value)) => self.expr(value),
            StmtKind::Return(None) => ending(0),
            StmtKind::Break => ending(BREAK),
            StmtKind::Continue => ending(CONTINUE),
        };
        codes.push(code);
    }

    /// What follows `if (…) return …;` is in effect part of its `else`. Compiled so, it is reached by a jump.
    fn flatten_all(&mut self, body: &[Stmt], codes: &mut Vec<Code>) {
        for (index, stmt) in body.iter().enumerate() {
            // The bound keeps a long list of these from nesting deeply.
            if let (StmtKind::If { test, then, otherwise }, rest @ [_, ..]) = (&stmt.kind, &body[index + 1..])
                && matches!(then.kind, StmtKind::Return(_))
                && rest.len() <= 4
            {
                return codes.push(self.branch(test, then, otherwise.as_deref(), rest));
            }
            self.flatten(stmt, codes);
        }
    }

    fn declare(&mut self, Declaration { slot, value, .. }: &Declaration, codes: &mut Vec<Code>) {
        let index = self.layout.index(*slot);
        self.occupy(index + 1);
        if value.as_ref().is_none_or(|value| value.mentions(*slot)) {
            codes.push(assign(index, constant(UNSET)));
        }
        codes.extend(value.as_ref().map(|value| self.assign(index, value)));
    }

    /// `rest` are statements to add to the `else`. They may declare variables, so they are compiled last.
    fn branch(&mut self, test: &Expr, then: &Stmt, otherwise: Option<&Stmt>, rest: &[Stmt]) -> Code {
        let (careful_test, then) = (self.condition(test, NEXT), self.stmt(then));
        let mut otherwise = otherwise.map_or(Vec::new(), |otherwise| self.statements(otherwise));
        self.flatten_all(rest, &mut otherwise);
        let Some(quick) = self.quick_compiler(test) else {
            return if_else(careful_test, then, fused::sequence(otherwise));
        };
        let otherwise = (!otherwise.is_empty()).then(|| fused::sequence(otherwise));
        quick.test(test, QuickIf { careful_test, then, otherwise })
    }

    fn repeat(&mut self, Loop { test, body, step }: &Loop) -> Code {
        let (mut body, step) = (self.statements(body), step.as_ref().map(|step| self.stmt(step)));
        let Some(quick) = self.quick_compiler(test) else {
            return while_loop(self.condition(test, 0), fused::sequence(body), step, test.span);
        };
        // `while (a && b) s` is `while (a) if (b) s else break`, in which each part is compiled into its consumer.
        let mut first = test;
        while let ExprKind::And(left, right) = &first.kind {
            let (careful_test, then) = (self.condition(right, 0), fused::sequence(body));
            body = vec![quick.test(right, QuickIf { careful_test, then, otherwise: Some(ending(BREAK)) })];
            first = left;
        }
        quick.test(first, QuickWhile { careful_test: self.condition(first, 0), body, step, span: test.span })
    }

    /// A condition, or what stands behind its quick form. In a lazy storage, it gives `instead` if it fails.
    fn condition(&mut self, test: &Expr, instead: Word) -> Code {
        let code = if test.is_simple() { self.careful(test) } else { self.expr(test) };
        match self.lazy_storage {
            Some(variables) => lazy::condition(code, variables, instead, self.source.clone()),
            None => code,
        }
    }

    fn assign_lazily(&mut self, slot: usize, value: &Expr) -> Code {
        if let Some(quick) = self.quick_compiler(value) {
            let careful = self.with_heat(Heat::Cold, |compiler| compiler.assign_lazily(slot, value));
            return fused::value(quick, value, slot, careful);
        }
        lazy::assignment(self.assign(slot, value), slot, self.source.clone())
    }

    fn assign(&mut self, slot: usize, value: &Expr) -> Code {
        if let Some(quick) = self.quick_compiler(value) {
            let careful = self.with_heat(Heat::Cold, |compiler| compiler.assign(slot, value));
            return fused::value(quick, value, slot, careful);
        }
        if let ExprKind::Binary(op, left, right) = &value.kind
            && let ExprKind::Var(variable) = left.kind
            && (value.ty, self.layout.index(variable)) == (Type::Int, slot)
            && !right.changes(variable)
        {
            return update(slot, left.span, *op, self.expr(right), value.span);
        }
        match &value.kind {
            ExprKind::Call(call) => assign(slot, self.call(call)),
            _ => assign(slot, self.expr(value)),
        }
    }

    /// An expression as a statement.
    fn effect(&mut self, expr: &Expr) -> Code {
        match &expr.kind {
            ExprKind::Assign(target, value) => self.assign(self.layout.index(target.slot), value),
            ExprKind::Incr { target, op, .. } => self.increment(target, *op, expr),
            ExprKind::Print(value) => print(self.expr(value), value.ty, "\n", expr.span, NEXT),
            _ => discard(self.expr(expr)),
        }
    }

    pub fn expr(&mut self, expr: &Expr) -> Code {
        if let Some(quick) = self.quick_compiler(expr) {
            return fused::value(quick, expr, NOWHERE, self.careful(expr));
        }
        match &expr.kind {
            ExprKind::Lit(value) => literal(value),
            ExprKind::Var(slot) => variable(self.layout.index(*slot), expr.span),
            ExprKind::Unary(op, operand) => unary(*op, self.expr(operand), expr.ty),
            ExprKind::Binary(op, left, right) => {
                fused::operator(*op, left.ty, self.operand(left), self.operand(right), expr.span)
            }
            ExprKind::And(left, right) => if_else(self.expr(left), self.expr(right), constant(0)),
            ExprKind::Or(left, right) => if_else(self.expr(left), constant(1), self.expr(right)),
            ExprKind::Coerce(operand) => convert(self.expr(operand), operand.ty, expr.ty),
            ExprKind::Assign(target, _) | ExprKind::Incr { target, postfix: false, .. } => {
                then_value(self.effect(expr), self.layout.index(target.slot), target.name)
            }
            ExprKind::Incr { target, op, .. } => {
                let slot = self.layout.index(target.slot);
                let code = value_then(slot, target.name, expr.ty, self.effect(expr));
                if expr.ty == Type::Int { fused::postfix(slot, step_of(*op), code) } else { code }
            }
            ExprKind::Call(call) => Code::of(self.call(call)),
            ExprKind::Print(value) => print(self.expr(value), value.ty, "\n", expr.span, 0),
            ExprKind::Read => read(expr.ty, expr.span),
        }
    }

    fn operand(&mut self, expr: &Expr) -> Operand {
        match &expr.kind {
            ExprKind::Call(call) => Operand::Call(self.call(call)),
            _ => Operand::Other(self.expr(expr)),
        }
    }

    fn increment(&self, target: &Target, op: BinaryOp, whole: &Expr) -> Code {
        let (slot, one) = (self.layout.index(target.slot), literal(&Value::one(whole.ty)));
        match whole.ty {
            Type::Double => assign(slot, double_operator(move || op, variable(slot, target.name), one)),
            _ => fused::increment(slot, step_of(op), update(slot, target.name, op, one, whole.span)),
        }
    }

    fn call(&mut self, call: &Call) -> CallSite {
        let (routine, base) = (self.numbers[&call.function], self.top);
        let mut arguments = Vec::new();
        for (slot, argument) in (base..).zip(&call.arguments) {
            arguments.push(self.assign(slot, argument));
            self.occupy(slot + 1);
        }
        self.top = base;
        CallSite { routine, arguments, base, levels: call.levels, span: call.span, source: self.source.clone() }
    }
}

fn literal(value: &Value) -> Code {
    match plain(value) {
        Some(word) => Code::of(constant(word)),
        None => big_constant(value.clone()),
    }
}

fn step_of(increment: BinaryOp) -> i64 {
    if increment == BinaryOp::Add { 1 } else { -1 }
}

/// A statement that does nothing but end in this way.
fn ending(outcome: Word) -> Code {
    Code::of(constant(outcome))
}
