//! Mistakes of an interpreter, each as a change to the program that makes a right interpreter behave in that way.

use crate::harness::course::Spellings;
use crate::syntax::term::Term;
use crate::value::{Type, Value};

/// What stands in the place of a part of a program, if the mistake affects it.
pub type Rewrite = fn(&Place) -> Option<Term>;

/// A part of a program, with what a mistake needs to know of its place.
pub struct Place<'p> {
    term: &'p Term,
    spellings: &'p Spellings,
    /// Whether it is the last statement of its function.
    is_last: bool,
    /// Whether it is a branch or a loop's body.
    is_body: bool,
    /// The variables that were declared before it.
    earlier: &'p [(Type, String)],
}

/// Rewrites the parts of `tree`, in the order in which they are written.
pub fn rewrite_all(tree: &mut Term, rewrite: Rewrite, spellings: &Spellings, earlier: &mut Vec<(Type, String)>) {
    let is_function = matches!(tree, Term::Function { .. });
    let has_bodies = matches!(tree, Term::If { .. } | Term::While { .. });
    if let Term::Function { parameters, .. } = tree {
        earlier.extend(parameters.clone());
    }
    let parts = tree.parts_mut();
    let count = parts.len();
    for (index, term) in parts.into_iter().enumerate() {
        let is_last = is_function && index + 1 == count;
        let new = rewrite(&Place { term, spellings, is_last, is_body: has_bodies, earlier });
        if let Term::Declare(ty, variables) = term {
            earlier.extend(variables.iter().map(|(name, _)| (*ty, name.clone())));
        }
        match new {
            Some(new) => *term = new,
            None => rewrite_all(term, rewrite, spellings, earlier),
        }
    }
}

impl Place<'_> {
    fn returned(&self) -> Option<&Term> {
        if let Term::Return(value) = self.term { value.as_deref() } else { None }
    }

    /// The type, the name and the initialiser, if it declares one variable.
    fn declared(&self) -> Option<(Type, &str, Option<&Term>)> {
        let Term::Declare(ty, variables) = self.term else { return None };
        let [(name, value)] = variables.as_slice() else { return None };
        Some((*ty, name, value.as_ref()))
    }

    /// The same, if the name was declared before.
    fn declared_again(&self) -> Option<(Type, &str, Option<&Term>)> {
        self.declared().filter(|(ty, name, _)| self.earlier.contains(&(*ty, (*name).into())))
    }

    fn nothing(&self) -> Term {
        (self.spellings.empty_statement)()
    }
}

pub fn postfix_as_prefix(place: &Place) -> Option<Term> {
    let Term::Incr { name, op, postfix: true } = place.term else { return None };
    Some(Term::Incr { name: name.clone(), op: *op, postfix: false })
}

pub fn prefix_as_postfix(place: &Place) -> Option<Term> {
    let Term::Incr { name, op, postfix: false } = place.term else { return None };
    Some(Term::Incr { name: name.clone(), op: *op, postfix: true })
}

pub fn return_goes_on(place: &Place) -> Option<Term> {
    let value = place.returned().filter(|_| !place.is_last)?;
    Some(if place.spellings.has_expression_statements { Term::Do(value.clone().boxed()) } else { place.nothing() })
}

pub fn return_makes_no_call(place: &Place) -> Option<Term> {
    matches!(place.returned()?, Term::Call(..)).then(|| place.nothing())
}

pub fn return_is_zero(place: &Place) -> Option<Term> {
    place.returned().map(|_| Term::Return(Some(Term::literal("0").boxed())))
}

pub fn declaration_assigns(place: &Place) -> Option<Term> {
    let (_, name, value) = place.declared_again()?;
    let assign = |value: &Term| Term::Do(Term::Assign(Term::word(name).boxed(), value.clone().boxed()).boxed());
    Some(value.map_or(place.nothing(), assign))
}

pub fn body_assigns(place: &Place) -> Option<Term> {
    declaration_assigns(place).filter(|_| place.is_body)
}

/// Each variable that is declared without a value gets the number `START`.
pub fn starts_as<const START: i64>(place: &Place) -> Option<Term> {
    let Term::Declare(ty, variables) = place.term else { return None };
    let start = Term::Literal(Value::int(START).convert(*ty).to_string());
    let declare = |(name, value): &(String, Option<Term>)| {
        Term::Declare(*ty, vec![(name.clone(), value.clone().or(Some(start.clone())))])
    };
    variables.iter().any(|(_, value)| value.is_none()).then(|| Term::List(variables.iter().map(declare).collect()))
}

/// A variable that is printed, or given to another function, counts as zero there and nowhere else.
pub fn argument_is_zero(place: &Place) -> Option<Term> {
    let Term::Call(name, arguments) = place.term else { return None };
    matches!(arguments[..], [Term::Word(_)]).then(|| Term::Call(name.clone(), vec![Term::literal("0")]))
}

pub fn initialiser_first(place: &Place) -> Option<Term> {
    let (ty, name, value) = place.declared_again()?;
    let (early, declare) =
        (format!("early{name}"), |name: &str, value| Term::Declare(ty, vec![(name.into(), Some(value))]));
    Some(Term::List(vec![declare(&early, value?.clone()), declare(name, Term::word(&early))]))
}

pub fn no_new_variable(place: &Place) -> Option<Term> {
    place.declared_again().filter(|(_, _, value)| value.is_none()).map(|_| place.nothing())
}
