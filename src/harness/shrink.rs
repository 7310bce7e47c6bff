//! From a program that shows a fault to the smallest that does. It knows nothing of types: most smaller programs make
//! no sense, and the checker throws those out.

use std::collections::HashSet;

use super::course::Spellings;
use super::program::Program;
use crate::options::Options;
use crate::syntax::term::Term;
use crate::syntax::tokens::code_tokens;

/// Goes on to a smaller program for as long as `first_with_fault` finds one among those that it is given.
pub fn shrink<E>(
    start: &Program,
    options: Options,
    mut first_with_fault: impl FnMut(&mut dyn Iterator<Item = Program>) -> Result<Option<Program>, E>,
) -> Result<(), E> {
    let (mut best, mut tried) = (start.clone(), HashSet::new());
    loop {
        let mut offered = Vec::new();
        let untried = smaller(&best, options).filter(|program| !tried.contains(&program.text));
        let Some(found) = first_with_fault(&mut untried.inspect(|program| offered.push(program.text.clone())))? else {
            return Ok(());
        };
        tried.extend(offered.into_iter().take_while(|text| *text != found.text));
        best = found;
    }
}

/// The programs that one edit can make of `program`, smallest first. Each is smaller, so shrinking ends.
pub fn smaller(program: &Program, options: Options) -> impl Iterator<Item = Program> {
    let mut trees = Vec::new();
    if let Some(tree) = program.tree(options) {
        trees = tree.each_edit(&|part| simpler(part, &program.course().spellings));
        trees.extend(with_another_main(&tree));
        // A tree has no comments.
        trees.push(tree);
    }
    let size =
        |text: &str| (code_tokens(text, program.lang()).count(), text.split_whitespace().map(str::len).sum::<usize>());
    let (limit, printer) = (size(&program.text), program.printer());
    let mut sized = Vec::new();
    for tree in trees {
        let text = printer.print(&tree).0;
        sized.push(((size(&text), text), tree));
    }
    sized.retain(|((size, _), _)| *size < limit);
    sized.sort_by(|(a, _), (b, _)| a.cmp(b));
    sized.dedup_by(|(a, _), (b, _)| a == b);
    sized.into_iter().map(|(_, tree)| program.with_tree(&tree))
}

/// What could stand in the place of `term`.
fn simpler(term: &Term, spellings: &Spellings) -> Vec<Term> {
    let (mut terms, parts) = (with_less(term), term.parts());
    if term.is_expression() {
        terms.extend(spellings.simplest_values.iter().map(|text| Term::literal(text)));
        terms.extend(parts);
    } else if term.is_statement() {
        terms.push((spellings.empty_statement)());
        for part in parts {
            match &part {
                Term::List(items) => terms.push(Term::Block(items.clone())),
                _ if part.is_statement() => terms.push(part),
                _ if spellings.has_expression_statements => terms.push(Term::Do(part.boxed())),
                _ => {}
            }
        }
    }
    terms
}

/// `term` without some of its statements, operands or variables, or without the braces of a block in it.
fn with_less(term: &Term) -> Vec<Term> {
    match term {
        Term::Call(name, operands) => without_some(operands).map(|rest| Term::Call(name.clone(), rest)).collect(),
        Term::Declare(ty, variables) => {
            let fewer = without_some(variables).filter(|rest| !rest.is_empty());
            fewer.map(|rest| Term::Declare(*ty, rest)).collect()
        }
        Term::Block(items) | Term::List(items) | Term::Program(items) | Term::Function { body: items, .. } => {
            let mut lists: Vec<Vec<Term>> = without_some(items).collect();
            for (index, item) in items.iter().enumerate() {
                if let Term::Block(inner) = item {
                    lists.push([&items[..index], inner, &items[index + 1..]].concat());
                }
            }
            let with_items = |list| term.after(|copy| *copy.items_mut().expect("it is a list") = list);
            lists.into_iter().map(with_items).collect()
        }
        _ => Vec::new(),
    }
}

/// Leaves out each of `items`, and halves, quarters and so on of them.
pub fn without_some<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let sizes = std::iter::successors(Some(items.len()), |size| Some(size / 2)).take_while(|&size| size > 0);
    sizes.flat_map(move |size| {
        let starts = (0..items.len()).step_by(size);
        starts.map(move |start| [&items[..start], &items[items.len().min(start + size)..]].concat())
    })
}

/// `tree` without one of its functions, whose body is that of `main` instead.
fn with_another_main(tree: &Term) -> Vec<Term> {
    let functions = tree.parts();
    let mut trees = Vec::new();
    for (index, function) in functions.iter().enumerate() {
        let mut others = [&functions[..index], &functions[index + 1..]].concat();
        let main = others.iter_mut().find(|other| matches!(other, Term::Function { name, .. } if name == "main"));
        if let Some(body) = main.and_then(Term::items_mut) {
            *body = function.parts();
            trees.push(Term::List(others));
        }
    }
    trees
}
