//! Ways to change one thing in a program. They know nothing of types: the checker says which results are ill typed.

use crate::harness::course_of;
use crate::syntax::Lang;
use crate::syntax::term::Term;
use crate::value::Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    /// A literal becomes a value of another type.
    Value,
    /// A literal becomes `true`, or a name that nothing declares.
    Slip,
    Operator,
    Type,
    /// A name becomes another.
    Name,
    /// A list of arguments or parameters gets one more, or one fewer.
    Count,
}

impl Change {
    pub const ALL: [(&str, Change); 6] = [
        ("value", Change::Value),
        ("slip", Change::Slip),
        ("operator", Change::Operator),
        ("type", Change::Type),
        ("name", Change::Name),
        ("count", Change::Count),
    ];
}

/// Every tree that `change` can make of `tree`.
pub fn changed(tree: &Term, lang: Lang, change: Change) -> Vec<Term> {
    let (about, spellings) = (lang.about(), &course_of(lang).spellings);
    let mut names = [tree.names(), vec!["nowhere".into()]].concat();
    names.retain(|name| !about.keywords.contains(&name.as_str()));
    names.sort_unstable();
    names.dedup();
    let types: Vec<Type> = about.types.iter().filter_map(|name| Type::named(name)).collect();

    tree.each_edit(&|term| match (change, term) {
        // `false` is left alone, so that it can keep code from running.
        (_, Term::Literal(text)) if text == "false" => Vec::new(),
        (Change::Value, Term::Literal(_)) => (spellings.values)(),
        (Change::Slip, Term::Literal(_)) => vec![Term::literal("true"), Term::word("nowhere")],
        (Change::Operator, Term::Print(value)) => vec![Term::Return(Some(value.clone()))],
        (Change::Operator, Term::Return(Some(value))) if about.has_lists() => vec![Term::Print(value.clone())],
        (Change::Operator, Term::Binary(..) | Term::And(_) | Term::Or(_)) => {
            spellings.operators.iter().filter_map(|symbol| term.with_operator(symbol)).collect()
        }
        (Change::Type, _) => with_each(term, Term::types_mut, &types),
        (Change::Name, _) => with_each(term, Term::names_mut, &names),
        (Change::Count, _) => with_other_counts(term),
        _ => Vec::new(),
    })
}

/// `term` with each of `choices` in each of the `places` that it has itself.
fn with_each<T: Clone + PartialEq>(term: &Term, places: fn(&mut Term) -> Vec<&mut T>, choices: &[T]) -> Vec<Term> {
    let mut terms = Vec::new();
    for (index, old) in places(&mut term.clone()).into_iter().enumerate() {
        for new in choices.iter().filter(|new| *new != old) {
            terms.push(term.after(|copy| *places(copy)[index] = new.clone()));
        }
    }
    terms
}

fn with_other_counts(term: &Term) -> Vec<Term> {
    fn longer_and_shorter<T: Clone>(list: &[T], extra: T) -> impl Iterator<Item = Vec<T>> {
        [[list, &[extra]].concat()].into_iter().chain(list.split_last().map(|(_, rest)| rest.to_vec()))
    }
    match term {
        Term::Call(name, arguments) => {
            longer_and_shorter(arguments, Term::literal("1")).map(|list| Term::Call(name.clone(), list)).collect()
        }
        Term::Function { result, name, parameters, body } => {
            let with =
                |parameters| Term::Function { result: *result, name: name.clone(), parameters, body: body.clone() };
            longer_and_shorter(parameters, (Type::Int, "extra".into())).map(with).collect()
        }
        _ => Vec::new(),
    }
}
