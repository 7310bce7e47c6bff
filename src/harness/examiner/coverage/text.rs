//! The topics that a well-typed program has in its text. A parser or a checker can get these wrong even in code that
//! never runs.

use std::collections::HashSet;
use std::sync::Arc;

use crate::check::tree::{Call, Declaration, Expr, ExprKind, Node, Slot, Stmt, StmtKind};
use crate::engine::Job;
use crate::harness::course_of;
use crate::harness::topics::{Topic, Topics};
use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, tokens};
use crate::value::{BinaryOp, Type};

pub fn of_text(job: &Job) -> Topics {
    let listing = &job.program.listing;
    let mut survey = Survey {
        job,
        lang: listing.lang,
        topics: Topics::from_iter([Topic::Printing]),
        here: HashSet::new(),
        elsewhere: HashSet::new(),
        assigned: Vec::new(),
        is_in_main: false,
    };
    for function in job.own_functions() {
        function.parameters.iter().for_each(|parameter| survey.declare(&parameter.name));
        survey.topics.add_if(function.assigns_parameters, Topic::ParameterCopy);
        survey.body(function.body.as_ref().map(Node::Stmt));
    }
    survey.is_in_main = true;
    let ends_with_return = survey.body(Some(job.program.root()));
    survey.topics.add_if(job.program.is_main && !ends_with_return, Topic::MainEnd);
    for token in tokens(&listing.source.text, listing.lang) {
        survey.topics.add_if(token.kind == Kind::Comment, Topic::Comments);
        survey.topics.add_if(token.text == "for", Topic::For);
    }
    survey.topics
}

struct Survey<'j> {
    job: &'j Job,
    lang: Lang,
    topics: Topics,
    /// The names declared in this function, and in those before it.
    here: HashSet<Arc<str>>,
    elsewhere: HashSet<Arc<str>>,
    assigned: Vec<Slot>,
    is_in_main: bool,
}

/// What a node stands inside.
#[derive(Clone, Copy, Default)]
struct Inside {
    a_loop: bool,
    /// A block, a branch, a loop, a condition or and/or.
    anything: bool,
    /// A block that declares a name again.
    shadowing: bool,
    an_initialiser: bool,
}

impl Survey<'_> {
    /// Returns whether the body ends with `return`.
    fn body(&mut self, body: Option<Node>) -> bool {
        let statements = match body {
            Some(whole @ Node::Stmt(Stmt { kind: StmtKind::Seq(list), .. })) if !list.is_empty() => whole.children(),
            _ => body.into_iter().collect(),
        };
        let mut returned = false;
        for statement in statements {
            self.topics.add_if(returned, Topic::EarlyReturn);
            returned = matches!(statement, Node::Stmt(Stmt { kind: StmtKind::Return(_), .. }));
            self.node(statement, None, Inside::default());
        }
        self.elsewhere.extend(self.here.drain());
        returned
    }

    fn node(&mut self, node: Node, parent: Option<Node>, mut inside: Inside) {
        if let Some(topic) = (course_of(self.lang).own_topic)(&self.job.program.listing, node, parent) {
            self.topics.add(topic);
        }
        match node {
            Node::Stmt(stmt) => self.stmt(stmt, inside),
            Node::Expr(expr) => self.expr(expr, parent, inside),
        }
        inside.a_loop |= node.rule() == "While";
        inside.an_initialiser |= node.rule() == "Decl";
        inside.anything |= ["Block", "Seq", "If", "While", "And", "Or"].contains(&node.rule());
        for child in node.children() {
            if let Node::Stmt(Stmt { kind: StmtKind::Declare(list), .. }) = child {
                inside.shadowing |= list.iter().any(|declaration| self.here.contains(&declaration.variable.name));
            }
            self.node(child, Some(node), inside);
        }
    }

    fn declare(&mut self, name: &Arc<str>) {
        self.topics.add_if(!self.here.insert(name.clone()), Topic::Shadowing);
        self.topics.add_if(self.elsewhere.contains(name), Topic::FunctionScope);
        self.topics.add_if(self.job.functions.named(name).is_some(), Topic::NameSpaces);
        let is_unusual =
            name.contains('_') || self.lang.about().keywords.iter().any(|keyword| name.starts_with(keyword));
        self.topics.add_if(is_unusual, Topic::Names);
    }

    fn stmt(&mut self, stmt: &Stmt, inside: Inside) {
        let topics = &mut self.topics;
        match &stmt.kind {
            StmtKind::Assign(target, _) => {
                let has_value = matches!(target.slot, Slot::Local(_)) || self.assigned.contains(&target.slot);
                topics.add_if(has_value, Topic::Assignment);
                self.assigned.push(target.slot);
            }
            StmtKind::Declare(list) => {
                topics.add_if(inside.a_loop, Topic::LoopScope);
                for Declaration { slot, variable, value } in list {
                    self.topics.add_if(value.iter().any(|value| value.mentions(*slot)), Topic::OwnInitialiser);
                    self.declare(&variable.name);
                    self.assigned.push(*slot);
                }
            }
            StmtKind::Read(_) => topics.add(Topic::Input),
            StmtKind::PrintText(_) => topics.add(Topic::Strings),
            StmtKind::If { then, otherwise, .. } => {
                topics.add(Topic::If);
                topics.add_if(inside.shadowing, Topic::BranchScope);
                let is_dangling = otherwise.is_none() && matches!(then.kind, StmtKind::If { otherwise: Some(_), .. });
                topics.add_if(is_dangling, Topic::DanglingElse);
            }
            StmtKind::While(_) => {
                topics.add(Topic::While);
                topics.add_if(inside.shadowing, Topic::LoopScope);
            }
            // A scope without braces is a block with the same text as its one declaration.
            StmtKind::Block(body) if body.first().is_some_and(|only| only.span == stmt.span) => {
                topics.add(Topic::BranchScope)
            }
            StmtKind::Block(_) | StmtKind::Seq(_) => topics.add(Topic::Blocks),
            StmtKind::Return(value) => {
                topics.add_if(inside.anything, Topic::EarlyReturn);
                topics.add_if(inside.a_loop, Topic::ReturnInLoop);
                let has_work = value.iter().any(|value| !matches!(value.kind, ExprKind::Lit(_)));
                topics.add_if(self.is_in_main && has_work, Topic::MainResult);
                topics.add_if(value.iter().any(|value| value.ty == Type::Void), Topic::VoidReturn);
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &Expr, parent: Option<Node>, inside: Inside) {
        let is_used = !matches!(parent, Some(Node::Stmt(Stmt { kind: StmtKind::Expr(_), .. })));
        self.topics.add_if(expr.ty == Type::Double, Topic::Doubles);
        let assigns = matches!(expr.kind, ExprKind::Assign(..) | ExprKind::Incr { .. });
        self.topics.add_if(assigns && inside.an_initialiser, Topic::InitialiserEffects);
        match &expr.kind {
            ExprKind::Lit(_) => self.topics.add_if(expr.ty == Type::Bool, Topic::BoolLiterals),
            ExprKind::Print(_) => {}
            ExprKind::Var(_) => self.topics.add(Topic::Variables),
            ExprKind::Unary(..) => self.topics.add(Topic::Not),
            ExprKind::Binary(op, left, right) => {
                self.operator(*op, left.ty);
                self.operands(expr, [left, right]);
            }
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                self.topics.add(Topic::Logic);
                self.operands(expr, [left, right]);
            }
            ExprKind::Coerce(_) if expr.ty == Type::Double => {
                self.topics.add(conversion(parent));
                self.topics.add_if(inside.anything, Topic::ConvertInside);
            }
            ExprKind::Coerce(_) => self.topics.add_if(expr.ty == Type::Int, Topic::TruthAsNumber),
            ExprKind::Assign(_, value) => {
                self.topics.add(Topic::Assignment);
                self.topics.add_if(is_used, Topic::AssignmentValue);
                self.topics.add_if(is_used && matches!(value.kind, ExprKind::Coerce(_)), Topic::ConvertedValue);
            }
            ExprKind::Incr { .. } => {
                self.topics.add(Topic::Increment);
                self.topics.add_if(expr.ty == Type::Double, Topic::DoubleIncrement);
                self.topics.add_if(is_used, Topic::IncrementValue);
            }
            ExprKind::Call(call) => {
                self.call(call);
                self.topics.add_if(inside.shadowing, Topic::FunctionScope);
            }
            ExprKind::Read => self.topics.add(Topic::Input),
        }
    }

    fn call(&mut self, call: &Call) {
        let function = self.job.functions.get(call.function);
        self.topics.add(Topic::Calls);
        self.topics.add_if(function.result == Type::Void, Topic::VoidFunctions);
        self.topics.add_if(!call.arguments.is_empty(), Topic::Arguments);
        self.topics.add_if(function.definition.function.span.start > call.span.start, Topic::FunctionOrder);
    }

    fn operator(&mut self, op: BinaryOp, operands: Type) {
        self.topics.add(match op {
            BinaryOp::Add => Topic::Addition,
            BinaryOp::Sub => Topic::Subtraction,
            BinaryOp::Mul => Topic::Multiplication,
            BinaryOp::Div | BinaryOp::FloorDiv => Topic::Division,
            BinaryOp::Rem | BinaryOp::FloorMod => Topic::Remainder,
            BinaryOp::Eq | BinaryOp::NotEq => Topic::Equality,
            _ => Topic::Ordering,
        });
        self.topics.add_if(operands == Type::Bool, Topic::BoolEquality);
        self.topics.add_if(
            operands == Type::Double,
            if op.compares() { Topic::DoubleComparison } else { Topic::DoubleArithmetic },
        );
    }

    /// An operator in an operand without brackets leans on precedence or on grouping.
    fn operands(&mut self, whole: &Expr, operands: [&Expr; 2]) {
        for operand in operands.into_iter().filter(|_| !self.lang.about().has_lists()) {
            let mut inner = operand;
            while let ExprKind::Coerce(converted) = &inner.kind {
                inner = converted;
            }
            let parts = Node::Expr(inner).children();
            let (Some(inner_level), Some(last)) = (level(inner), parts.last()) else { continue };
            let is_bracketed = operand.span.start < parts[0].span().start && last.span().end < operand.span.end;
            self.topics.add_if(
                !is_bracketed,
                if Some(inner_level) == level(whole) { Topic::Grouping } else { Topic::Precedence },
            );
        }
    }
}

fn level(expr: &Expr) -> Option<u8> {
    Some(match expr.kind {
        ExprKind::Or(..) => 0,
        ExprKind::And(..) => 1,
        ExprKind::Binary(op, ..) if op.is_equality() => 2,
        ExprKind::Binary(op, ..) if op.compares() => 3,
        ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub, ..) => 4,
        ExprKind::Binary(..) => 5,
        ExprKind::Unary(..) => 6,
        _ => return None,
    })
}

/// The topic of converting an `int` that stands directly in `parent`.
fn conversion(parent: Option<Node>) -> Topic {
    match parent.map_or("", Node::rule) {
        "Decl" => Topic::ConvertInitialiser,
        "Assign" => Topic::ConvertAssignment,
        "Call" => Topic::ConvertArgument,
        "Print" => Topic::ConvertPrint,
        "Return" => Topic::ConvertResult,
        _ => Topic::ConvertOperand,
    }
}
