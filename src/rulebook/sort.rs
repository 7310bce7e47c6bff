//! The sorts of things that rules speak of.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Environment,
    Block,
    Expression,
    Expressions,
    Statement,
    Statements,
    Variable,
    Variables,
    Function,
    Type,
    Types,
    Operator,
    Value,
    Values,
    Outcome,
}

/// A context of typing is an environment of types. Each sort, with the letters of its metavariables in ASCII, and its name.
const SORTS: [(Sort, &[&str], &str); 15] = [
    (Sort::Environment, &["g", "G"], "an environment"),
    (Sort::Block, &["d", "D"], "a block"),
    (Sort::Expression, &["e"], "an expression"),
    (Sort::Expressions, &["es"], "a list of expressions"),
    (Sort::Statement, &["s"], "a statement"),
    (Sort::Statements, &["ss"], "a list of statements"),
    (Sort::Variable, &["x", "y"], "a variable"),
    (Sort::Variables, &["xs"], "a list of variables"),
    (Sort::Function, &["f"], "a function"),
    (Sort::Type, &["t"], "a type"),
    (Sort::Types, &["ts"], "a list of types"),
    (Sort::Operator, &["op"], "an operator"),
    (Sort::Value, &["v", "u", "i", "b"], "a value"),
    (Sort::Values, &["vs"], "a list of values"),
    (Sort::Outcome, &["r"], "an outcome"),
];

impl Sort {
    /// That of the metavariable `word`.
    pub fn of(word: &str) -> Option<Sort> {
        let letters = word.trim_end_matches(|c: char| !c.is_alphabetic());
        SORTS.iter().find(|(_, all, _)| all.contains(&letters)).map(|(sort, ..)| *sort)
    }

    pub fn name(self) -> &'static str {
        SORTS[self as usize].2
    }
}
