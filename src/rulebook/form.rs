//! The sorts of things that rules speak of, and the forms that they are built of.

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
    Operator,
    Value,
    Values,
    Outcome,
}

/// Each sort, with the letters of its metavariables in ASCII, and its name.
const SORTS: [(Sort, &[&str], &str); 14] = [
    (Sort::Environment, &["g"], "an environment"),
    (Sort::Block, &["d"], "a block"),
    (Sort::Expression, &["e"], "an expression"),
    (Sort::Expressions, &["es"], "a list of expressions"),
    (Sort::Statement, &["s"], "a statement"),
    (Sort::Statements, &["ss"], "a list of statements"),
    (Sort::Variable, &["x", "y"], "a variable"),
    (Sort::Variables, &["xs"], "a list of variables"),
    (Sort::Function, &["f"], "a function"),
    (Sort::Type, &["t"], "a type"),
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

/// A way to build something, which can also be taken apart again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Form {
    id: u8,
    pub sort: Sort,
    /// How it is written, with `@` for each part.
    pub text: &'static str,
}

macro_rules! forms {
    ($($name:ident $sort:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Id { $($name),* }
        $(pub const $name: Form = Form { id: Id::$name as u8, sort: Sort::$sort, text: $text };)*
    };
}

forms! {
    LITERAL Expression "@"
    VARIABLE Expression "@"
    NOT Expression "!@"
    MINUS Expression "-@"
    OPERATION Expression "@ @ @"
    AND Expression "@ && @"
    OR Expression "@ || @"
    CONVERSION Expression "(double) @"
    ASSIGNMENT Expression "@ = @"
    PRE_INCREMENT Expression "++@"
    PRE_DECREMENT Expression "--@"
    POST_INCREMENT Expression "@++"
    POST_DECREMENT Expression "@--"
    CALL Expression "@(@)"
    BUILT_IN Expression "@(@)"

    SKIP Statement ";"
    DO Statement "@;"
    DECLARATION Statement "@ @;"
    INITIALISATION Statement "@ @ = @;"
    RETURN Statement "return @;"
    RETURN_NOTHING Statement "return;"
    BLOCK Statement "{ @ }"
    IF Statement "if (@) @ else @"
    WHILE Statement "while (@) @"
    FOR Statement "for (; @; @) @"
    BREAK Statement "break;"
    CONTINUE Statement "continue;"

    STATEMENTS Statements "@ @"
    NO_STATEMENTS Statements "ε"
    ITEMS Expressions "@, @"
    NO_ITEMS Expressions ""
    DEFINITION Function "@ @(@) { @ }"

    GIVES Outcome "⟨@; @⟩"
    FINISHES Outcome "@"
    RETURNS Outcome "return @"
    BREAKS Outcome "break @"
    CONTINUES Outcome "continue @"
}

/// The forms of a list with and without a first item. Lists of expressions, variables and values are built alike.
pub fn of_list(sort: Sort) -> (Form, Form) {
    if sort == Sort::Statements { (STATEMENTS, NO_STATEMENTS) } else { (ITEMS, NO_ITEMS) }
}
