//! The shapes of Racket data that the reader looks for.

use crate::syntax::Rule;
use crate::syntax::reader::{Pair, Parts};

pub const STATEMENTS: [&str; 7] = ["set", "seq", "iif", "while", "skip", "print", "return"];

pub fn items<'i>(pair: &Pair<'i>) -> Option<Parts<'i>> {
    (pair.as_rule() == Rule::simp_list).then(|| Parts::of(pair.clone()))
}

/// The first item of a list, as text. Anything else has the empty head.
pub fn head_of<'i>(pair: &Pair<'i>) -> &'i str {
    items(pair).and_then(|mut items| items.next()).map_or("", |head| head.as_str())
}

/// What `pair` quotes, if it is `'x`, `` `x `` or `(quote x)`.
pub fn quoted<'i>(pair: &Pair<'i>) -> Option<Pair<'i>> {
    match pair.as_rule() {
        Rule::simp_quoted => Parts::of(pair.clone()).next(),
        _ if ["quote", "quasiquote"].contains(&head_of(pair)) => items(pair)?.nth(1),
        _ => None,
    }
}

/// Whether `pair` is `(head (…) …)`.
fn has_shape(pair: &Pair, head: &str) -> bool {
    let second = items(pair).and_then(|mut items| items.nth(1));
    head_of(pair) == head && second.is_some_and(|second| second.as_rule() == Rule::simp_list)
}

/// The forms of the program that `pair` quotes, if it has a program's outer shape: `'(vars …)`, `'(fun …)`,
/// `'((fun …) …)` or `(list '(fun …) …)`.
pub fn quoted_program<'i>(pair: &Pair<'i>) -> Option<Vec<Pair<'i>>> {
    let functions: Vec<Pair> = match quoted(pair) {
        Some(datum) if has_shape(&datum, "vars") || has_shape(&datum, "fun") => return Some(vec![datum]),
        Some(datum) => items(&datum)?.collect(),
        None if head_of(pair) == "list" => items(pair)?.skip(1).map(|item| quoted(&item)).collect::<Option<_>>()?,
        None => return None,
    };
    let is_program = !functions.is_empty() && functions.iter().all(|function| has_shape(function, "fun"));
    is_program.then_some(functions)
}

/// The forms that a datum at the top of a SIMP text stands for: it may be quoted, and may list functions.
pub fn forms_of(pair: Pair) -> Vec<Pair> {
    if let Some(forms) = quoted_program(&pair) {
        return forms;
    }
    let pair = if pair.as_rule() == Rule::simp_quoted { Parts::of(pair).part() } else { pair };
    let lists_functions =
        items(&pair).is_some_and(|mut inner| inner.next().is_none_or(|first| head_of(&first) == "fun"));
    if lists_functions { Parts::of(pair).collect() } else { vec![pair] }
}

/// Whether `pair` is a statement, a function or a `vars`, going by its head.
pub fn is_form(pair: &Pair) -> bool {
    let head = head_of(pair);
    STATEMENTS.contains(&head) || head == "fun" || head == "vars"
}

/// The first datum in `forms`, at any depth but outside comments, that has one of the `rules`.
pub fn first_with<'i>(forms: &[Pair<'i>], rules: &[Rule]) -> Option<Pair<'i>> {
    let mut pending: Vec<Pair> = forms.iter().rev().cloned().collect();
    while let Some(pair) = pending.pop() {
        if rules.contains(&pair.as_rule()) {
            return Some(pair);
        }
        let inside: Vec<Pair> = Parts::of(pair).collect();
        pending.extend(inside.into_iter().rev());
    }
    None
}
