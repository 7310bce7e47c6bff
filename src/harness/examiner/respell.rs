//! Other ways to write a program, each of which does without some feature. As with shrinking, many mean something else
//! or nothing, and running them shows which.

use super::question::Question;
use crate::check::tree::Node;
use crate::engine::rules::{Conclusion, Environment, Observer};
use crate::harness::program::Program;
use crate::source::Span;
use crate::syntax::term::Term;
use crate::value::{BinaryOp, Value};

pub fn respellings(Question { program, options, .. }: &Question) -> Vec<Program> {
    let Some(entry) = program.parse(*options) else { return Vec::new() };
    let mut values = FirstValues::default();
    if let Ok(job) = entry.job(*options) {
        program.run(&job, &mut values);
    }
    // The tree itself does without comments.
    let tree = entry.unit.term(None);
    let functions_reversed = Term::List(tree.parts().into_iter().rev().collect());
    let mut trees = vec![tree.clone(), tree.replacing(|part| as_comparison(part, program)), functions_reversed];
    for (span, value) in &values.found {
        trees.extend(by_value(&entry.unit.term(Some(*span)), program.literal(value), program));
    }
    let names = tree.names();
    let new_name = ["v", "w", "z", "q"].into_iter().find(|new| !names.iter().any(|name| name == new)).unwrap_or("vw");
    trees.extend(tree.each_edit(&|part| [renamed(part, new_name), respelt(part, program)].concat()));
    trees.iter().map(|tree| program.with_tree(tree)).collect()
}

/// Records what each expression comes to, the first time. One that is converted has two values.
#[derive(Default)]
struct FirstValues {
    open: Vec<Span>,
    found: Vec<(Span, Value)>,
}

impl Observer for FirstValues {
    fn enter(&mut self, node: Node, _: &Environment) {
        self.open.push(node.span());
    }

    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        if let (Some(span), Conclusion::Value(value)) = (self.open.pop(), conclusion)
            && *value != Value::Void
            && !self.found.iter().any(|(seen, first)| *seen == span && first.ty() == value.ty())
        {
            self.found.push((span, value.clone()));
        }
    }
}

/// `true` as `(0 == 0)`, and `false` as `(0 == 1)`.
fn as_comparison(term: &Term, program: &Program) -> Option<Term> {
    let Term::Literal(text) = term else { return None };
    let other = if text.parse().ok()? { "0" } else { "1" };
    Some(program.operation(Term::literal("0"), BinaryOp::Eq, Term::literal(other)))
}

/// `term` with `new` in the place of its marked expression, and that expression.
pub fn instead_of_mark(term: &Term, new: &Term) -> Option<(Term, Term)> {
    let mut old = None;
    let changed = term.replacing(|part| {
        let Term::Marked(expression) = part else { return None };
        old = Some((**expression).clone());
        Some(new.clone())
    });
    Some((changed, old?))
}

/// Its `value` in the place of the marked expression; and the same after the expression itself, for its effects.
fn by_value(tree: &Term, value: Term, program: &Program) -> Vec<Term> {
    let after_effects = |statement: &Term| {
        let is_innermost =
            statement.parts().iter().any(|part| part.is_expression() && instead_of_mark(part, &value).is_some());
        match instead_of_mark(statement, &value).filter(|_| statement.is_statement() && is_innermost) {
            Some((rest, expression)) if program.course().spellings.has_expression_statements => {
                let both = vec![Term::Do(expression.boxed()), rest];
                vec![Term::List(both.clone()), Term::Block(both)]
            }
            _ => Vec::new(),
        }
    };
    instead_of_mark(tree, &value).map(|(tree, _)| tree).into_iter().chain(tree.each_edit(&after_effects)).collect()
}

/// `scope` with a `new` name for each variable that it declares, from there to its end.
fn renamed(scope: &Term, new: &str) -> Vec<Term> {
    let rename = |term: &mut Term, old: &str| {
        term.visit(&mut |part| {
            let of_function = usize::from(matches!(part, Term::Call(..) | Term::Function { .. }));
            let variables = part.names_mut().into_iter().rev().skip(of_function);
            variables.filter(|name| *name == old).for_each(|name| *name = new.into());
        })
    };
    let mut scopes = Vec::new();
    if let Term::Function { parameters, .. } = scope {
        scopes.extend(parameters.iter().map(|(_, old)| scope.after(|copy| rename(copy, old))));
    }
    for (index, part) in scope.parts().iter().enumerate() {
        let Term::Declare(_, variables) = part else { continue };
        // A declaration that is a branch is the whole of its scope.
        let reach = if matches!(scope, Term::If { .. } | Term::While { .. }) { 1 } else { usize::MAX };
        for (old, _) in variables {
            let rest = |copy: &mut Term| {
                copy.parts_mut().into_iter().skip(index).take(reach).for_each(|part| rename(part, old))
            };
            scopes.push(scope.after(rest));
        }
    }
    scopes
}

fn respelt(term: &Term, program: &Program) -> Vec<Term> {
    let mut terms = match term {
        Term::Function { .. } => {
            let last = Term::Return(Some(Term::literal("0").boxed()));
            vec![term.after(|copy| copy.items_mut().expect("it has a body").push(last))]
        }
        Term::For { counter, first, last, body } => {
            let next = Term::Binary(BinaryOp::Add, Box::new([(**counter).clone(), Term::literal("1")]));
            let round = Term::Block(vec![(**body).clone(), Term::Set(counter.clone(), next.boxed())]);
            let test = Term::Binary(BinaryOp::LessEq, Box::new([(**counter).clone(), (**last).clone()]));
            vec![Term::Block(vec![Term::Set(counter.clone(), first.clone()), repeat(test, round)])]
        }
        Term::Read(name) => {
            program.input.lines().map(|number| Term::Set(name.clone(), Term::literal(number).boxed())).collect()
        }
        Term::Declare(ty, variables) if variables.len() > 1 && !program.lang().about().has_lists() => {
            vec![Term::List(variables.iter().map(|one| Term::Declare(*ty, vec![one.clone()])).collect())]
        }
        Term::While { test, body, .. } => effects_into_body(test, body),
        _ => Vec::new(),
    };
    if term.is_statement() {
        terms.push((program.course().spellings.empty_statement)());
    }
    // Brackets around an operand, or braces around a body.
    for (index, part) in term.parts().into_iter().enumerate().filter(|_| !program.lang().about().has_lists()) {
        let enclosed = match term {
            Term::If { .. } | Term::While { .. } if part.is_statement() => Term::Block(vec![part]),
            _ if term.is_expression() => part.bracketed(),
            _ => continue,
        };
        terms.push(term.after(|copy| *copy.parts_mut()[index] = enclosed));
    }
    terms
}

fn repeat(test: Term, body: Term) -> Term {
    Term::While { test: test.boxed(), body: body.boxed(), step: None }
}

/// `while (i++ < 2) s` becomes `while (i < 2) { i++; s }`, and the like.
fn effects_into_body(test: &Term, body: &Term) -> Vec<Term> {
    let mut effects = Vec::new();
    let plain = test.replacing(|part| {
        let (Term::Incr { name, .. } | Term::Assign(name, _)) = part else { return None };
        effects.push(Term::Do(part.clone().boxed()));
        Some((**name).clone())
    });
    let (effects, body) = (Term::List(effects), body.clone());
    let before = repeat(plain.clone(), Term::Block(vec![effects.clone(), body.clone()]));
    let after = repeat(plain, Term::Block(vec![body, effects.clone()]));
    let all =
        vec![before.clone(), Term::Block(vec![before, effects.clone()]), Term::Block(vec![effects.clone(), after])];
    if effects.parts().is_empty() { Vec::new() } else { all }
}
