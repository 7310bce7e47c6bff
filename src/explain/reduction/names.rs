//! The names that a `let` gives to the arguments of a call by need.
//!
//! With the parameters' own names, `sub(b, a)` would become `let a = b, b = a in a - b`, where the second `a` could be
//! the caller's or the new one. So a name that the arguments use gets a prime: `let a′ = b, b′ = a in a′ - b′`.
//! The body needs no such care, since it can use nothing but its own parameters.

use std::collections::HashSet;

use super::remainder::{Argument, Remainder, local_read_by};
use crate::check::tree::{Call, ExprKind, Function, Node};
use crate::syntax::term::Term;

/// A name for each parameter of `function`, for a `call` that is written in the scope `caller`.
pub fn let_names(function: &Function, call: &Call, caller: Option<usize>, rest: &Remainder) -> Vec<String> {
    let used = names_in_arguments(call, caller, rest);
    let mut names: Vec<String> = function.parameters.iter().map(|parameter| parameter.name.to_string()).collect();
    for index in 0..names.len() {
        if used.contains(&names[index]) {
            let mut fresh = names[index].clone();
            while used.contains(&fresh) || names.contains(&fresh) {
                fresh.push('′');
            }
            names[index] = fresh;
        }
    }
    names
}

/// The variables in the arguments, as a line shows them.
fn names_in_arguments(call: &Call, caller: Option<usize>, rest: &Remainder) -> HashSet<String> {
    let mut names = HashSet::new();
    let mut waiting: Vec<Node> = call.arguments.iter().map(Node::Expr).collect();
    while let Some(node) = waiting.pop() {
        waiting.extend(node.children());
        let Node::Expr(expr) = node else { continue };
        let span = match &expr.kind {
            ExprKind::Var(_) => expr.span,
            ExprKind::Assign(target, _) | ExprKind::Incr { target, .. } => target.name,
            _ => continue,
        };
        if let (Some(outer), Some(parameter)) = (rest.substituting(caller), local_read_by(node)) {
            // It shows as its value, or else as the name that the `let` around this one gave it.
            if !matches!(outer.arguments[parameter], Argument::Known(_)) {
                names.insert(outer.let_names[parameter].clone());
            }
        } else {
            names.insert(rest.listing(caller).print(&Term::Name(span)).0);
        }
    }
    names
}
