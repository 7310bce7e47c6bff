//! What a course gives the enumerator. All of it is code in the course's language.

use crate::rulebook::form::Sort;

/// The name in a template where something else is put in.
pub const HOLE: &str = "hole";

pub struct Kit {
    /// Those that parts may call.
    pub functions: &'static str,
    /// Where a program's statements stand: first in `main`, and then in a function of each type.
    pub frames: &'static [&'static str],
    /// A whole program that has nothing but its statements.
    pub bare_program: &'static str,
    /// The places in which a checker has to look for a mistake.
    pub places: &'static [&'static str],
    pub to_run: Trial,
    pub to_check: Trial,
}

/// What is needed for one sort of program.
pub struct Trial {
    /// Each row is a kind of part.
    pub parts: &'static [(Sort, &'static [&'static str])],
    /// For a part that a heading rules out, others that show the same. `‹a¦b›` is each of two.
    pub stand_ins: &'static [(&'static str, &'static [&'static str])],
    /// The statements around the focus. Those about a variable that the focus does not name are left out.
    pub scopes: &'static str,
    /// The variables that stay all the same.
    pub keeps: &'static [&'static str],
    /// The statements in which a focus can be used, the plainest first if it is to be checked.
    pub uses_of_expression: &'static [&'static str],
    pub uses_of_statement: &'static [&'static str],
}
