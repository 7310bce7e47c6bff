//! All that bigstep knows of a language. Each folder beside this file fills in one record, and the rest of the program
//! asks the record, never which language it has.

use super::Rule;
use super::ast::Unit;
use super::gap::Gap;
use super::printer::{Place, Printer};
use super::reader::{Pairs, Read, Reader};
use super::term::Term;
use super::tokens::Lexer;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::value::Type;

pub struct Language {
    /// As in `:lang` and the prompt.
    pub name: &'static str,
    /// As in a sentence.
    pub title: &'static str,
    pub aliases: &'static [&'static str],
    /// The one that the course's tools expect comes first.
    pub extensions: &'static [&'static str],
    /// What `:help` says.
    pub summary: &'static str,

    pub keywords: &'static [&'static str],
    /// Those that, misspelt, would be read as the name of a function.
    pub keywords_like_calls: &'static [&'static str],
    pub types: &'static [&'static str],
    pub builtins: &'static [&'static str],
    pub type_of_builtin: fn(&str) -> Option<Signature>,
    /// What a name may have besides letters and digits.
    pub signs_in_names: &'static str,
    pub line_comment: &'static str,
    pub shape: Shape,
    pub(super) token: Lexer,
    /// Where a text first has something that no other language would.
    pub(super) mark: fn(&str) -> Option<usize>,
    /// Whether a function's definition starts with these three tokens.
    pub(super) starts_function: fn(&[&str]) -> bool,

    pub(super) file_rule: Rule,
    pub(super) entry_rule: Rule,
    pub(super) read: fn(&Reader, Pairs) -> Read<Unit>,
    pub(super) print: for<'t> fn(&mut Printer<'t>, &'t Term, Place),
    /// An error for a slip that is better named than described by what the grammar expected.
    pub(super) slip: fn(&Gap) -> Option<Diagnostic>,
    /// Advice to go with a plain "expected …".
    pub(super) advice: fn(&Gap) -> Option<&'static str>,
    /// Advice for a call of a function that another language would have.
    pub advice_on_function: fn(&str) -> Option<&'static str>,

    /// Its inference rules, as a file of rules has them.
    pub rules: &'static str,
    /// Its typing rules, if they are written down.
    pub typing_rules: &'static str,
    /// Questions on its rules: the name of each, and its heading. The easiest come first.
    pub exercises: &'static [(&'static str, &'static str)],
    /// Whether its rules can be run, and a user's in their place. If not, they are only shown.
    pub runs_by_rules: bool,

    pub argument: Argument,
    /// Whether the course's own interpreter puts off the error of an assignment.
    pub course_is_lazy: bool,
    pub has_editions: bool,
    /// If so, the judgement about an expression ends in an environment as well as a value.
    pub expressions_have_effects: bool,
    /// If so, truth is written 1 or 0, and conversions to and from it do not show.
    pub truth_is_number: bool,
    /// If so, an unrolled loop has an empty `else`, which takes a step.
    pub if_needs_else: bool,
}

/// The types of a function's parameters, and of its result.
pub type Signature = (&'static [Type], Type);

/// How statements are told apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// By `;` and braces.
    Braces,
    /// Each is a list, in brackets of any kind.
    Lists,
}

/// What the word after a file's name is.
#[derive(Clone, Copy)]
pub enum Argument {
    None,
    /// The input X. The result is then `y`, and without it the whole storage.
    X,
    /// The one to run of the programs in a file. The function gives a word for each.
    Choice(fn(&Source, Pairs) -> Vec<String>),
}

impl Language {
    pub fn takes_x(&self) -> bool {
        matches!(self.argument, Argument::X)
    }

    pub fn has_lists(&self) -> bool {
        self.shape == Shape::Lists
    }
}
