//! The topics of an ill-typed program: the rule that it breaks, and what makes that hard to see.

use crate::diagnostic::{Breach, Error, ErrorKind, Place};
use crate::harness::topics::{Topic, Topics};
use crate::source::Span;
use crate::syntax::ast::{ExprKind, StmtKind, Unit};
use crate::syntax::walk::Part;
use crate::value::Type;

/// None unless the program breaks exactly one of the course's rules.
pub fn of_type_error(unit: &Unit, error: &Error) -> Option<Topics> {
    let (breach, place) = (error.first.breach?, error.first.labels.first()?.span);
    let rule = topic_of(breach);
    if error.kind() != ErrorKind::Type || error.others.iter().any(|other| other.breach.map(topic_of) != Some(rule)) {
        return None;
    }
    let path = path_to(unit, place);
    let mut topics = Topics::from_iter([rule]);
    topics.add_if(rule == Topic::Undeclared && is_declared_somewhere(unit, place), Topic::OutOfScope);
    topics.add_if(is_out_of_the_way(unit, &path, place), Topic::CheckedEverywhere);
    if let (Breach::Value { place: kind, found, .. }, Some(Part::Expr(culprit))) = (breach, path.last())
        && kind != Place::Form
    {
        match culprit.kind {
            ExprKind::Binary(..) | ExprKind::And(..) | ExprKind::Or(..) => topics.add(Topic::TypeOfOperation),
            ExprKind::Assign(..) | ExprKind::Incr { .. } => topics.add(Topic::TypeOfAssignment),
            // Only a call can be `void`, so that much is part of the rule itself.
            ExprKind::Call(..) | ExprKind::Read(..) => topics.add_if(found != Type::Void, Topic::TypeOfCall),
            _ => {}
        }
    }
    Some(topics)
}

/// The type wanted and the type found, where a checker that confuses them in one place may well do so in all.
pub fn mismatch(error: &Error) -> Option<(Type, Type)> {
    match error.first.breach? {
        Breach::Value { place: Place::Condition | Place::Logic | Place::Form, .. } => None,
        Breach::Value { wanted, found, .. } => Some((wanted, found)),
        Breach::Operands(_, left, right) if left.is_number() && right.is_number() => Some((Type::Double, Type::Int)),
        Breach::Operands(op, Type::Void, Type::Void) if op.compares() => Some((Type::Void, Type::Void)),
        _ => None,
    }
}

fn topic_of(breach: Breach) -> Topic {
    match breach {
        Breach::UndeclaredVariable => Topic::Undeclared,
        Breach::DeclaredTwice => Topic::DeclaredTwice,
        Breach::VoidVariable => Topic::VoidVariable,
        Breach::UndefinedFunction => Topic::UndefinedFunction,
        Breach::DefinedTwice => Topic::DefinedTwice,
        Breach::ArgumentCount => Topic::ArgumentCount,
        Breach::Value { place, .. } => match place {
            Place::Initialiser => Topic::InitialiserType,
            Place::Assignment => Topic::AssignmentType,
            Place::Argument => Topic::ArgumentType,
            Place::Result => Topic::ResultType,
            Place::Condition => Topic::ConditionType,
            Place::Logic => Topic::LogicOperands,
            Place::Form => Topic::Kinds,
        },
        Breach::Operands(op, ..) if op.is_equality() => Topic::EqualityOperands,
        Breach::Operands(op, ..) if op.compares() => Topic::OrderingOperands,
        Breach::Operands(..) => Topic::ArithmeticOperands,
        Breach::NotANumber => Topic::IncrementOperand,
        Breach::NotAVariable => Topic::NotAVariable,
        Breach::ReturnPlace => Topic::ReturnPlace,
        Breach::Main => Topic::Main,
    }
}

/// The parts that contain `place`, outermost first.
fn path_to(unit: &Unit, place: Span) -> Vec<Part<'_>> {
    let (mut path, mut candidates) = (Vec::new(), unit.roots());
    while let Some(part) = candidates.into_iter().find(|part| part.span().contains(place)) {
        path.push(part);
        candidates = part.children();
    }
    path
}

fn is_declared_somewhere(unit: &Unit, name: Span) -> bool {
    let same = |other: &Span| unit.listing.source.slice(*other) == unit.listing.source.slice(name);
    for (part, _) in unit.parts() {
        if let Part::Stmt(stmt) = part
            && let StmtKind::Declare(_, list) = &stmt.kind
            && list.iter().any(|(declared, _)| same(declared))
        {
            return true;
        }
    }
    unit.definitions
        .iter()
        .flat_map(|definition| &definition.function.parameters)
        .any(|parameter| same(&parameter.name))
}

/// Whether `place` is in a nested statement, after a `return`, or in a function that nothing calls.
fn is_out_of_the_way(unit: &Unit, path: &[Part], place: Span) -> bool {
    let function = unit.definitions.iter().find(|definition| definition.function.span.contains(place));
    let Some(function) = function.filter(|_| !path.is_empty()) else {
        return path.iter().filter(|part| matches!(part, Part::Stmt(_))).count() > 1;
    };
    let is_called = unit.findings.calls.iter().any(|&call| unit.listing.source.slice(call) == function.name());
    let is_earlier_return = |part: &Part| matches!(part, Part::Stmt(stmt) if matches!(stmt.kind, StmtKind::Return(_)) && stmt.span.end <= place.start);
    // The path starts with the function's body, and then one of its statements.
    let is_nested = path.iter().filter(|part| matches!(part, Part::Stmt(_))).count() > 2;
    is_nested || path[0].children().iter().any(is_earlier_return) || !(is_called || function.name() == "main")
}
