//! Rules that are wrong only for one shape of a part, one type, one operator or one outcome. Each stands beside all the
//! standard rules, so every other program is right.

use crate::{STANDARD, Spoilt, name_of, of_course, rules_in};

const OPERATORS: &[&str] = &["+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!="];
const TYPES: &[&str] = &["int", "double", "bool"];
/// Each can be of any type, and can change a variable.
const EXPRESSIONS: &[&str] = &["(y = e₉)", "f₉(es₉)"];
const STATEMENTS: &[&str] = &["{ ss₉ }", "while (e₉) s₉", "if (e₉) s₈ else s₉"];

type Spoil = fn(&str) -> String;

/// The start of the names of some rules, the metavariables of which the first that a rule has is narrowed, what that
/// is narrowed to, and how the rule is then made wrong.
const WAYS: &[(&str, &[&str], &[&str], Spoil)] = &[
    ("Op", &["op"], OPERATORS, losing_effects),
    ("Decl-Init", &["t"], TYPES, |rule| rule.replace("γ′[x=v]", "(γ, x=v)")),
    ("Decl", &["t"], TYPES, |rule| rule.replace("x=null", "x=0")),
    ("Call", &["t"], TYPES, losing_effects),
    ("", &["e", "e₁"], EXPRESSIONS, losing_effects),
    ("", &["s₁", "s"], &["t₉ y = e₉;", "t₉ y;"], without_scope),
    ("If-False", &["s₂"], &["t₉ y = e₉;", "t₉ y;"], without_scope),
    ("", &["s₂", "s"], STATEMENTS, noisy),
    ("", &["r"], &["return v₉", "γ₉"], noisy),
    ("Return", &["v"], &["0", "0.1", "true"], noisy),
    ("Assign", &["v"], &["0", "0.1", "true"], noisy),
    ("Var", &["v"], &["0", "0.1", "true"], noisy),
    ("While-True-Return", &["v"], &["0", "0.5", "true"], noisy),
];

/// What the first premise has changed is forgotten.
fn losing_effects(rule: &str) -> String {
    rule.split_once("γ′").map_or(rule.into(), |(before, after)| format!("{before}γ′{}", after.replace("γ′", "γ")))
}

fn without_scope(rule: &str) -> String {
    if rule.contains(".δ") { rule.replace(". ⊢", " ⊢").replace(".δ", "") } else { rule.into() }
}

fn noisy(rule: &str) -> String {
    rule.replacen("Narrow", "Narrow  print 1  ", 1)
}

pub fn words(rule: &str) -> impl Iterator<Item = &str> {
    let is_letter = |c: char| c.is_alphanumeric() || "′″".contains(c);
    let mut rest = rule;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let word;
        (word, rest) = rest.split_at(rest.find(|c| is_letter(c) != is_letter(first)).unwrap_or(rest.len()));
        Some(word)
    })
}

pub fn all() -> Vec<Spoilt> {
    let (standard, mut files) = (of_course(STANDARD), Vec::new());
    for &(names, metavariables, shapes, spoil) in WAYS {
        for rule in rules_in(standard).filter(|rule| name_of(rule).starts_with(names)) {
            let Some(narrowed) = metavariables.iter().find(|name| words(rule).any(|word| word == **name)) else {
                continue;
            };
            let named = rule.replacen(name_of(rule), "Narrow", 1);
            for shape in shapes.iter().filter(|_| spoil(&named) != named) {
                let rule: String =
                    words(&spoil(&named)).map(|word| if word == *narrowed { shape } else { word }).collect();
                // After the right rule, it shows only as an overlap.
                let text = if files.len() % 2 == 0 {
                    format!("{rule}\n\n{standard}")
                } else {
                    format!("{standard}\n\n{rule}")
                };
                files.push(Spoilt { text, rule, suspects: vec!["Narrow".into()], means_the_same: false });
            }
        }
    }
    files
}
