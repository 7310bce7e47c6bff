//! The topics that depend on values and effects, and the values on which two right interpreters may disagree.

use crate::check::tree::{Expr, ExprKind, FunctionId, Node, Slot, Stmt, StmtKind, Target};
use crate::engine::rules::{Conclusion, Environment, Observer, Step};
use crate::harness::course_of;
use crate::harness::topics::{Topic, Topics};
use crate::runtime::{Reason, Run};
use crate::source::Span;
use crate::syntax::Lang;
use crate::value::{BinaryOp, Type, Value};

const LONG_LOOP: u64 = 10_000;
const DIVISIONS_KEPT: usize = 8;

#[derive(Clone)]
pub struct Division {
    pub span: Span,
    pub op: BinaryOp,
    pub left: Value,
    pub right: Value,
}

pub struct Watcher {
    lang: Lang,
    pub topics: Topics,
    pub is_fair: bool,
    pub divisions: Vec<Division>,
    /// Whether the run stopped at a variable in its own initialiser, rather than at one that was left without a value.
    pub read_too_early: bool,
    open: Vec<Judgement>,
    /// Reads and prints so far, and for each call in progress its assignments.
    transput: u64,
    assignments: Vec<u64>,
    calls: Vec<FunctionId>,
    pub rounds: u64,
}

struct Judgement {
    kind: Kind,
    /// The effects that there had been when it was opened.
    effects: u64,
    /// The values of its premises so far, and how many of them had effects.
    operands: Vec<Value>,
    effectful: usize,
}

enum Kind {
    Operator {
        op: BinaryOp,
        span: Span,
        order_can_show: bool,
    },
    Connective {
        skipping_can_show: bool,
    },
    Call {
        order_can_show: bool,
    },
    /// xy's conversion of an integer.
    Truth,
    /// `if` or `while`.
    Test,
    /// With each variable's slot and the place of its initialiser.
    Declaration(Vec<(Slot, Span)>),
    Variable(Slot, Span),
    Other,
}

impl Watcher {
    pub fn new(lang: Lang) -> Watcher {
        Watcher {
            lang,
            topics: Topics::default(),
            is_fair: true,
            divisions: Vec::new(),
            read_too_early: false,
            open: Vec::new(),
            transput: 0,
            assignments: Vec::new(),
            calls: Vec::new(),
            rounds: 0,
        }
    }

    fn effects(&self, env: &Environment) -> u64 {
        self.transput + self.assignments.get(env.current()).unwrap_or(&0)
    }

    fn kind_of(&mut self, expr: &Expr, env: &Environment) -> Kind {
        match &expr.kind {
            ExprKind::Binary(op, left, right) => {
                Kind::Operator { op: *op, span: expr.span, order_can_show: varies(left) && varies(right) }
            }
            ExprKind::And(_, right) | ExprKind::Or(_, right) => {
                Kind::Connective { skipping_can_show: !is_inert(right, env) }
            }
            ExprKind::Call(call) => {
                self.topics.add_if(!call.arguments.iter().all(|argument| is_inert(argument, env)), Topic::CallByValue);
                // Passed by reference, a variable would show what a later argument does to it.
                let is_variable = |argument: &Expr| matches!(argument.kind, ExprKind::Var(_));
                let may_change = |argument: &Expr| !is_inert(argument, env);
                self.topics.add_if(
                    call.arguments.iter().any(is_variable) && call.arguments.iter().any(may_change),
                    Topic::ParameterCopy,
                );
                if self.calls.contains(&call.function) {
                    self.topics.add(Topic::Recursion);
                    self.topics.add(Topic::FunctionScope);
                }
                self.calls.push(call.function);
                Kind::Call { order_can_show: call.arguments.iter().filter(|argument| varies(argument)).count() > 1 }
            }
            ExprKind::Coerce(_) if expr.ty == Type::Bool => Kind::Truth,
            ExprKind::Var(slot) | ExprKind::Incr { target: Target { slot, .. }, .. } => {
                Kind::Variable(*slot, expr.span)
            }
            _ => Kind::Other,
        }
    }

    /// Whether the text at `span` is part of the initialiser of `slot`.
    fn is_initialising(&self, slot: Slot, span: Span) -> bool {
        self.open.iter().any(|judgement| match &judgement.kind {
            Kind::Declaration(list) => list.iter().any(|(declared, value)| *declared == slot && value.contains(span)),
            _ => false,
        })
    }

    fn note_value(&mut self, value: &Value) {
        match value {
            Value::Int(n) => {
                self.is_fair &= value.bits() <= course_of(self.lang).integer_bits;
                self.topics.add_if(value.bits() > 31, Topic::BigIntegers);
                self.topics.add_if(n.to_f64() < 0.0, Topic::Negative);
            }
            // This also rules out dividing a `double` by zero.
            Value::Double(x) => {
                self.is_fair &= *x == 0.0 || (1e-9..1e15).contains(&x.abs());
                self.topics.add_if(*x == 0.0 && x.is_sign_negative(), Topic::NegativeZero);
            }
            _ => {}
        }
    }

    fn note_operation(&mut self, op: BinaryOp, span: Span, left: &Value, right: &Value) {
        let strict = matches!(op, BinaryOp::Less | BinaryOp::Greater);
        let inclusive = matches!(op, BinaryOp::LessEq | BinaryOp::GreaterEq);
        self.topics.add_if(strict && left == right, Topic::StrictBoundary);
        self.topics.add_if(inclusive && left == right, Topic::InclusiveBoundary);
        if !op.divides() {
            return;
        }
        if *right == Value::int(0) {
            self.topics.add(Topic::DivisionByZero);
            self.is_fair &= course_of(self.lang).division_by_zero_is_error;
        } else if let (Value::Int(a), Value::Int(b)) = (left, right) {
            let is_exact = BinaryOp::Rem.apply(left.clone(), right) == Ok(Value::int(0));
            self.topics.add_if(!is_exact && (a.to_f64() < 0.0 || b.to_f64() < 0.0), Topic::Rounding);
        }
        if self.divisions.len() < DIVISIONS_KEPT {
            self.divisions.push(Division { span, op, left: left.clone(), right: right.clone() });
        }
    }

    fn close(&mut self, judgement: &Judgement, is_stuck: bool) {
        let (operands, has_effects) = (judgement.operands.as_slice(), judgement.effectful > 0);
        match judgement.kind {
            Kind::Operator { op, span, order_can_show } => {
                self.topics.add_if(has_effects, Topic::OperandEffects);
                let may_show = has_effects || (is_stuck && course_of(self.lang).operands_have_effects);
                self.topics.add_if(order_can_show && may_show, Topic::OperandOrder);
                if let [left, right] = operands {
                    self.note_operation(op, span, left, right);
                }
            }
            Kind::Connective { skipping_can_show } => {
                self.topics.add_if(has_effects, Topic::OperandEffects);
                self.topics.add_if(skipping_can_show && operands.len() < 2, Topic::ShortCircuit);
            }
            Kind::Call { order_can_show } => {
                self.calls.pop();
                self.topics.add_if(order_can_show && (has_effects || is_stuck), Topic::ArgumentOrder);
            }
            Kind::Truth => self
                .topics
                .add_if(operands.iter().any(|n| *n != Value::int(0) && *n != Value::int(1)), Topic::TruthValues),
            Kind::Test => self.topics.add_if(has_effects, Topic::ConditionEffects),
            Kind::Variable(slot, span) if is_stuck => {
                self.topics.add(Topic::Uninitialized);
                self.read_too_early |= self.is_initialising(slot, span);
            }
            Kind::Variable(..) | Kind::Declaration(_) | Kind::Other => {}
        }
    }
}

fn varies(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Coerce(operand) => varies(operand),
        kind => !matches!(kind, ExprKind::Lit(_)),
    }
}

/// Whether nothing could tell how often `expr` is evaluated: it has no effects, and cannot fail.
fn is_inert(expr: &Expr, env: &Environment) -> bool {
    match &expr.kind {
        ExprKind::Lit(_) => true,
        ExprKind::Var(slot) => env.cell(*slot).value().is_some(),
        ExprKind::Unary(_, operand) | ExprKind::Coerce(operand) => is_inert(operand, env),
        ExprKind::Binary(op, ..) if op.divides() => false,
        ExprKind::Binary(_, a, b) | ExprKind::And(a, b) | ExprKind::Or(a, b) => is_inert(a, env) && is_inert(b, env),
        _ => false,
    }
}

impl Observer for Watcher {
    fn enter(&mut self, node: Node, env: &Environment) {
        let kind = match node {
            Node::Expr(expr) => self.kind_of(expr, env),
            Node::Stmt(Stmt { kind: StmtKind::If { .. } | StmtKind::While(_), .. }) => Kind::Test,
            Node::Stmt(Stmt { kind: StmtKind::Declare(list), .. }) => {
                Kind::Declaration(list.iter().filter_map(|one| Some((one.slot, one.value.as_ref()?.span))).collect())
            }
            Node::Stmt(_) => Kind::Other,
        };
        self.open.push(Judgement { kind, effects: self.effects(env), operands: Vec::new(), effectful: 0 });
        self.transput += u64::from(matches!(node, Node::Expr(Expr { kind: ExprKind::Read, .. })));
    }

    fn again(&mut self, _: &Stmt, _: &Environment) {
        self.rounds += 1;
        self.topics.add_if(self.rounds > LONG_LOOP, Topic::LongLoop);
        if let Some(repeat) = self.open.last_mut() {
            repeat.operands.clear();
        }
    }

    fn conclude(&mut self, conclusion: Conclusion, env: &Environment) {
        let Some(judgement) = self.open.pop() else { return };
        let is_stuck = matches!(conclusion, Conclusion::Stuck);
        self.close(&judgement, is_stuck);
        let had_effects = self.effects(env) != judgement.effects;
        if let Conclusion::Value(value) = conclusion {
            self.note_value(value);
        }
        match (self.open.last_mut(), conclusion) {
            (Some(parent), Conclusion::Value(value)) => {
                parent.operands.push(value.clone());
                parent.effectful += usize::from(had_effects);
            }
            // After a condition that fails, a lazy and a strict storage are both right.
            (Some(Judgement { kind: Kind::Test, operands, .. }), Conclusion::Stuck) if operands.is_empty() => {
                self.is_fair &= !self.lang.about().course_is_lazy;
            }
            _ => {}
        }
    }

    fn step(&mut self, _: Step, span: Span, _: &Environment) -> Run<()> {
        if self.is_fair { Ok(()) } else { Err(Reason::Paused.at(span)) }
    }

    fn changed(&mut self, _: usize, env: &Environment) {
        self.assignments.resize(env.current() + 1, 0);
        self.assignments[env.current()] += 1;
    }

    fn printed(&mut self, _: &str) {
        self.transput += 1;
        // Outside this range, the courses' languages each print a `double` in a way of their own.
        if let Some(Value::Double(x)) = self.open.last().and_then(|print| print.operands.last()) {
            self.is_fair &= x.to_bits() == 0 || (1e-3..1e7).contains(&x.abs());
        }
    }
}
