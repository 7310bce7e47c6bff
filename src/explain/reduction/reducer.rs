//! The observer that tells which moments of a big-step run are small steps.
//!
//! A line shows the text with its next step marked, so it is written just as that step is made.

use std::io;
use std::mem::take;

use super::names::let_names;
use super::remainder::{Argument, Callee, Open, Remainder, Stage, can_be_put_in, local_read_by};
use super::writer::{write, written_value};
use super::{Line, Lines, Request, Text};
use crate::check::tree::{Declaration, Expr, ExprKind, Node, Slot, Stmt, StmtKind};
use crate::engine::Job;
use crate::engine::rules::{Conclusion, Environment, Observer, Outcome, Step};
use crate::explain::Budget;
use crate::explain::trace::Change;
use crate::options::CallBy;
use crate::runtime::{Cell, Fault, Reason, Run};
use crate::source::Span;
use crate::value::Value;

/// An expression that counts as one step is split after this much output, as it may never end.
const OUTPUT_HELD: usize = 1 << 16;

pub struct Reducer<'j, 'l> {
    rest: Remainder<'j>,
    request: Request,
    budget: Budget,
    lines: &'l mut dyn Lines,
    /// The line of the last step, which has no text yet.
    pub line: Line,
    /// The effects of the step being made.
    changes: Vec<Change>,
    output: String,
    /// Its stores, shown or not, which wait until the line before it is written.
    stores: Vec<(usize, Cell)>,
    /// The level of the expression that counts as one step.
    whole: Option<usize>,
    /// Whether a fault is on its way out.
    is_stuck: bool,
    has_stepped: bool,
    pub write_error: Option<io::Error>,
}

impl<'j, 'l> Reducer<'j, 'l> {
    pub fn new(job: &'j Job, request: Request, lines: &'l mut dyn Lines) -> Reducer<'j, 'l> {
        Reducer {
            rest: Remainder::new(job),
            request,
            budget: Budget(request.work),
            lines,
            line: Line::default(),
            changes: Vec::new(),
            output: String::new(),
            stores: Vec::new(),
            whole: None,
            is_stuck: false,
            has_stepped: false,
            write_error: None,
        }
    }

    /// The innermost open part is rewritten by `rule`.
    fn reduce(&mut self, rule: &'static str) {
        if self.whole.is_none() {
            self.next_line(rule);
        }
        self.make_stores();
    }

    fn make_stores(&mut self) {
        for (index, cell) in self.stores.drain(..) {
            self.rest.store(index, cell);
        }
    }

    fn next_line(&mut self, rule: &'static str) {
        let next = Line { step: self.line.step + 1, trace_steps: self.line.trace_steps, rule, ..Line::default() };
        let mut line = std::mem::replace(&mut self.line, next);
        self.take_effects();
        if self.write_error.is_none() && self.lines.wants(&line) {
            line.text = write(&self.rest, self.request.whole_text);
            line.storage = self.request.storage.then(|| self.rest.storage());
            self.write_error = self.lines.add(line).err();
        }
    }

    fn take_effects(&mut self) {
        self.line.changes.append(&mut self.changes);
        self.line.output += &take(&mut self.output);
    }

    fn top(&mut self) -> &mut Open<'j> {
        self.rest.open.last_mut().expect("the rules report only within a judgement")
    }

    fn unroll(&mut self) {
        self.top().stage = Stage::AsWritten;
        self.reduce("While");
        let top = self.top();
        (top.stage, top.finished) = (Stage::Unrolled, 0);
        top.values.clear();
    }

    /// Makes the step, if there is one, by which the innermost open part gives way to its `premise`.
    fn choose(&mut self, premise: Node) {
        let Some(parent) = self.rest.open.last() else { return };
        let first = parent.values.first().and_then(|(_, cell)| cell.value()).map(is_truthy);
        let kind = match parent.node {
            Node::Expr(expr) => Some(&expr.kind),
            Node::Stmt(_) => None,
        };
        // In xy `1 && 5` is 1, so it must not become `5`.
        let is_number = matches!(premise, Node::Expr(Expr { kind: ExprKind::Coerce(_), .. }));
        let rule = match (kind, first) {
            _ if parent.stage == Stage::Chosen => return,
            (Some(ExprKind::And(..)), Some(true)) if !is_number => "And-True",
            (Some(ExprKind::Or(..)), Some(false)) if !is_number => "Or-False",
            (None, Some(true)) if matches!(premise, Node::Stmt(_)) => "If-True",
            (None, Some(false)) if matches!(premise, Node::Stmt(_)) => "If-False",
            _ => {
                if let (Some(parameter), Some(scope)) = (local_read_by(parent.node), parent.scope) {
                    self.need(scope, parameter);
                }
                return;
            }
        };
        self.reduce(rule);
        self.top().stage = Stage::Chosen;
    }

    /// A delayed argument is about to be evaluated.
    fn need(&mut self, scope: usize, parameter: usize) {
        if !self.rest.calls[scope].substitutes {
            self.reduce("Arg");
        }
        self.rest.calls[scope].arguments[parameter] = Argument::Needed(self.rest.open.len() - 1);
    }

    fn enter_call(&mut self, env: &Environment) {
        let level = self.rest.open.len() - 1;
        let Open { node, scope: caller, ref values, .. } = self.rest.open[level];
        let Node::Expr(Expr { kind: ExprKind::Call(call), .. }) = node else { return };
        let function = &**self.rest.job.functions.get(call.function);
        let argument = |expr: &Expr| match values.iter().find(|(done, _)| std::ptr::eq(*done, expr)) {
            Some((_, Cell::Value(value))) => Argument::Known(value.clone()),
            _ => Argument::Delayed,
        };
        let arguments = call.arguments.iter().map(argument).collect();
        let substitutes = can_be_put_in(function, self.rest.listing(caller));
        let has_let = substitutes && self.rest.job.semantics.options.call == CallBy::Need;
        let let_names = if has_let { let_names(function, call, caller, &self.rest) } else { Vec::new() };
        let parameters = function.parameters.iter().map(|variable| &**variable);
        let storage: Vec<_> = parameters.zip(env.index(Slot::Local(0))..).collect();
        for &(_, index) in &storage {
            let cell = &env.binding(index).cell;
            self.rest.store(index, cell.clone());
            if !substitutes && self.whole.is_none() && cell.value().is_some() {
                self.note(index, env);
            }
        }
        self.reduce("Call");
        self.top().stage = Stage::Entered(self.rest.calls.len());
        self.rest.calls.push(Callee {
            function,
            call,
            caller,
            level,
            substitutes,
            arguments,
            let_names,
            result: None,
            storage,
        });
    }

    /// The variable that the innermost open part is about to declare.
    fn declaration(&self) -> Option<&'j Declaration> {
        match self.rest.open.last()? {
            Open { node: Node::Stmt(Stmt { kind: StmtKind::Declare(list), .. }), finished, .. } => list.get(*finished),
            _ => None,
        }
    }

    fn conclude_expression(&mut self, expr: &'j Expr, value: &Value) {
        let &mut Open { scope, stage, .. } = self.top();
        let was_delayed = !self.top().values.is_empty();
        let by_need = self.rest.job.semantics.options.call == CallBy::Need;
        let substituted = self.rest.substituting(scope).is_some();
        match (&expr.kind, stage) {
            _ if self.rest.is_value(expr, scope) => {}
            (_, Stage::Chosen) => {}
            (ExprKind::Coerce(_), _) if self.rest.hides_conversions(scope) => {}
            (ExprKind::Var(_), _) if was_delayed && by_need => self.reduce("Let"),
            (ExprKind::Var(_), _) if was_delayed || substituted => {}
            (ExprKind::And(..), _) => self.reduce(if value.is_true() { "And-True" } else { "And-False" }),
            (ExprKind::Or(..), _) => self.reduce(if value.is_true() { "Or-True" } else { "Or-False" }),
            (_, Stage::Entered(index)) => {
                let callee = &mut self.rest.calls[index];
                let has_returned = callee.result.replace(value.clone()).is_some();
                let has_let = by_need && callee.arguments.iter().any(|argument| matches!(argument, Argument::Delayed));
                if callee.substitutes && has_let {
                    self.reduce("Let");
                } else if !has_returned {
                    self.reduce("Return");
                }
            }
            _ => self.reduce(Node::Expr(expr).rule()),
        }
        if let (true, Some(parameter), Some(scope)) = (was_delayed, local_read_by(Node::Expr(expr)), scope) {
            let argument = if by_need { Argument::Known(value.clone()) } else { Argument::Delayed };
            self.rest.calls[scope].arguments[parameter] = argument;
        }
    }

    fn conclude_statement(&mut self, stmt: &'j Stmt, outcome: &Outcome) {
        let &mut Open { scope, stage, .. } = self.top();
        let is_bottom = self.top().values.iter().any(|(_, cell)| cell.value().is_none());
        match &stmt.kind {
            _ if self.rest.substituting(scope).is_some() || stage == Stage::Chosen => {}
            StmtKind::If { .. } | StmtKind::While(_) if is_bottom => self.reduce("If-Bottom"),
            StmtKind::While(_) if self.rest.listing(scope).lang.about().if_needs_else => {
                self.reduce("If-False");
                self.top().stage = Stage::Skipped;
                self.reduce("Skip");
            }
            StmtKind::If { .. } | StmtKind::While(_) => self.reduce("If-False"),
            StmtKind::Seq(body) | StmtKind::Block(body) if body.is_empty() && stmt.span != Span::default() => {
                self.reduce("Skip")
            }
            StmtKind::Expr(expr) if self.rest.is_value(expr, scope) => self.reduce("Expr"),
            // What is left of these goes with their last step.
            StmtKind::Seq(_) | StmtKind::Block(_) | StmtKind::Expr(_) | StmtKind::Declare(_) => {}
            _ => self.reduce(Node::Stmt(stmt).rule()),
        }
        if let (Outcome::Return(value), Some(scope)) = (outcome, scope) {
            self.rest.calls[scope].result = Some(value.clone());
        }
    }

    /// Puts what the innermost open part became in its place.
    fn close(&mut self, conclusion: Conclusion) {
        let Some(mut done) = self.rest.open.pop() else { return };
        if let Stage::Entered(index) = done.stage {
            self.rest.calls.truncate(index);
        }
        if self.whole == Some(self.rest.open.len()) {
            self.whole = None;
            self.take_effects();
        }
        let lang = self.rest.listing(done.scope).lang;
        let Some(parent) = self.rest.open.last_mut() else {
            if let Conclusion::Value(value) | Conclusion::Outcome(Outcome::Return(value)) = conclusion {
                let text = written_value(value, lang, self.request.whole_text);
                self.line.text = Text { text: if *value == Value::Void { String::new() } else { text }, mark: 0..0 };
            }
            return;
        };
        match (done.node, conclusion) {
            (Node::Stmt(_), _) => parent.finished += 1,
            (Node::Expr(expr @ Expr { kind: ExprKind::Coerce(_), .. }), _) if lang.about().truth_is_number => {
                parent.values.extend(done.values.pop().map(|(_, cell)| (expr, cell)));
            }
            (Node::Expr(expr), Conclusion::Value(value)) => parent.values.push((expr, Cell::Value(value.clone()))),
            (Node::Expr(expr), _) => parent.values.push((expr, Cell::Unset)),
        }
    }

    fn note(&mut self, index: usize, env: &Environment) {
        let binding = env.binding(index);
        self.changes.retain(|change| change.index != index);
        self.changes.push(Change { name: binding.variable.name.clone(), cell: binding.cell.clone(), index });
    }
}

fn is_truthy(value: &Value) -> bool {
    value.is_true() || (matches!(value, Value::Int(_)) && *value != Value::int(0))
}

impl Observer for Reducer<'_, '_> {
    fn enter(&mut self, node: Node, env: &Environment) {
        let (node, scope) = self.rest.premise(node);
        self.choose(node);
        if let Some(Declaration { slot, variable, .. }) = self.declaration() {
            self.rest.declare((variable, env.index(*slot)));
        }
        let (values, declared) = (Vec::new(), Vec::new());
        self.rest.open.push(Open { node, scope, values, finished: 0, stage: Stage::AsWritten, declared });
        match node {
            Node::Stmt(Stmt { kind: StmtKind::While(_), .. }) => self.unroll(),
            Node::Expr(expr) if self.request.statements && self.whole.is_none() && !self.rest.is_value(expr, scope) => {
                self.reduce("Eval");
                self.whole = Some(self.rest.open.len() - 1);
            }
            _ => {}
        }
    }

    fn again(&mut self, _: &Stmt, _: &Environment) {
        self.unroll();
    }

    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        self.budget.spend(conclusion);
        let was_stuck = std::mem::replace(&mut self.is_stuck, matches!(conclusion, Conclusion::Stuck));
        match (self.top().node, conclusion) {
            (Node::Expr(expr), Conclusion::Value(value)) => self.conclude_expression(expr, value),
            (Node::Stmt(stmt), Conclusion::Outcome(outcome)) => self.conclude_statement(stmt, outcome),
            // If the run goes on after this, a lazy assignment has made the fault a value.
            _ if !was_stuck => self.reduce("Bottom"),
            _ => {}
        }
        self.line.trace_steps += u64::from(take(&mut self.has_stepped));
        self.close(conclusion);
    }

    fn step(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        if let Step::Enter = step {
            self.enter_call(env);
        }
        // The rules report a statement's step just before its conclusion, which is where it is rewritten.
        if let Step::Statement = step {
            self.has_stepped = true;
        } else {
            self.line.trace_steps += 1;
        }
        match self.write_error.take() {
            Some(error) => Err(Reason::Output(error).at(span)),
            None => self.budget.check(span),
        }
    }

    fn changed(&mut self, index: usize, env: &Environment) {
        let scope = self.top().scope;
        let is_hidden = self.rest.substituting(scope).is_some() || (self.whole.is_some() && scope.is_some());
        if !is_hidden {
            self.note(index, env);
        }
        self.stores.push((index, env.binding(index).cell.clone()));
        if let Some(Declaration { variable, value, .. }) = self.declaration() {
            if value.is_none() {
                self.rest.declare((variable, index));
            }
            self.reduce("Decl");
            let top = self.top();
            top.finished += 1;
            top.values.clear();
            top.declared.clear();
        }
    }

    fn printed(&mut self, text: &str) {
        self.output.push_str(text);
        if self.whole.is_some() && self.output.len() > OUTPUT_HELD {
            self.next_line("Eval");
        }
    }

    fn end(&mut self, fault: Option<&Fault>, _: &Environment) {
        self.take_effects();
        self.make_stores();
        self.line.storage = self.request.storage.then(|| self.rest.storage());
        if fault.is_some() {
            self.line.get_stuck();
        }
    }
}
