//! The variables that the report of a failure shows. Which are in scope at the place is read off the tree, so an engine
//! has only to say what each holds.

use crate::check::tree::{Declaration, Function, Node, Program, Slot, Stmt, StmtKind, Variable};
use crate::runtime::{Cell, Fault};
use crate::source::Span;
use crate::text::join;
use crate::value::Type;

const MOST_SHOWN: usize = 12;

type Scope<'t> = Vec<(Slot, &'t Variable)>;

/// Adds the variables of `function` to a fault that is leaving it, if it arose there.
pub fn in_function(fault: Fault, function: &Function, cell: impl FnMut(Slot, Type) -> Cell) -> Fault {
    let Some(body) = function.body.as_ref().filter(|_| fault.lacks_variables()) else { return fault };
    let mut scope = Scope::new();
    // The list of calls shows the parameters as they were passed.
    if function.assigns_parameters {
        scope.extend((0..).map(Slot::Local).zip(function.parameters.iter().map(|parameter| &**parameter)));
    }
    enter(body, fault.span(), &mut scope);
    fault.with_variables(describe(&scope, cell))
}

/// The same for the top level, where the globals in `order` exist.
pub fn at_top(fault: Fault, program: &Program, order: &[usize], cell: impl FnMut(Slot, Type) -> Cell) -> Fault {
    if !fault.lacks_variables() {
        return fault;
    }
    let mut scope: Scope = order.iter().map(|&at| (Slot::Global(at as u32), &*program.globals[at].variable)).collect();
    if let Node::Stmt(body) = program.root() {
        enter(body, fault.span(), &mut scope);
    }
    fault.with_variables(describe(&scope, cell))
}

/// Adds the variables that have been declared on the way from the start of `stmt` to `place`.
fn enter<'t>(stmt: &'t Stmt, place: Span, scope: &mut Scope<'t>) {
    let has_place = |stmt: &Stmt| stmt.span.covers(place);
    match &stmt.kind {
        // A limit on steps stops a statement before it starts.
        _ if stmt.span == place => {}
        // A limit on steps stops a declaration before it starts.
        StmtKind::Declare(_) if stmt.span == place => {}
        StmtKind::Declare(list) => {
            for declaration in list {
                if declaration.value.as_ref().is_some_and(|value| value.span.end >= place.end) {
                    // It is being declared, so whatever it held is gone.
                    return scope.retain(|(_, other)| other.name != declaration.variable.name);
                }
                declare(declaration, scope);
            }
        }
        StmtKind::Block(body) | StmtKind::Seq(body) => {
            let Some(index) = body.iter().position(has_place) else { return };
            body[..index].iter().for_each(|earlier| pass(earlier, scope));
            enter(&body[index], place, scope);
        }
        _ => {
            let parts = Node::Stmt(stmt).children().into_iter();
            let mut parts = parts.filter_map(|part| if let Node::Stmt(part) = part { Some(part) } else { None });
            if let Some(part) = parts.find(|part| has_place(part)) {
                enter(part, place, scope);
            }
        }
    }
}

/// Adds the variables that are still there after `stmt`.
fn pass<'t>(stmt: &'t Stmt, scope: &mut Scope<'t>) {
    match &stmt.kind {
        StmtKind::Declare(list) => list.iter().for_each(|declaration| declare(declaration, scope)),
        StmtKind::Seq(body) => body.iter().for_each(|stmt| pass(stmt, scope)),
        _ => {}
    }
}

fn declare<'t>(declaration: &'t Declaration, scope: &mut Scope<'t>) {
    scope.push((declaration.slot, &declaration.variable));
}

/// The newest of those that have a value, and are not hidden by a later one of their name.
fn describe(scope: &Scope, mut cell: impl FnMut(Slot, Type) -> Cell) -> String {
    let (mut seen, mut shown) = (std::collections::HashSet::new(), Vec::new());
    for &(slot, variable) in scope.iter().rev().filter(|(_, variable)| seen.insert(&variable.name)) {
        let cell @ (Cell::Value(_) | Cell::Failed(_)) = cell(slot, variable.ty) else { continue };
        if shown.len() == MOST_SHOWN {
            shown.push("…".into());
            break;
        }
        shown.push(format!("{} = {}", variable.name, cell.brief(40)));
    }
    join(shown.iter().rev(), ", ")
}
