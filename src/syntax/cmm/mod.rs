//! C--, from Chalmers.

mod expr;
mod print;
mod read;
mod slips;

use super::language::{Argument, Language, Shape, Signature};
use super::tokens::Kind;
use super::{Rule, curly};
use crate::value::Type;

pub static LANGUAGE: Language = Language {
    name: "cmm",
    title: "C--",
    aliases: &["c--"],
    extensions: &["cc", "cmm", "c", "cpp"],
    summary: SUMMARY,

    keywords: &[
        "int", "double", "bool", "void", "if", "else", "while", "for", "return", "break", "continue", "true", "false",
    ],
    keywords_like_calls: &["return", "while"],
    types: TYPES,
    builtins: BUILTINS,
    type_of_builtin,
    signs_in_names: "_",
    line_comment: "//",
    shape: Shape::Braces,
    token: curly::c_token,
    mark,
    starts_function: |words| matches!(words, [ty, _, "("] if TYPES.contains(ty)),

    file_rule: Rule::cmm_file,
    entry_rule: Rule::cmm_file,
    read: read::unit,
    print: print::term,
    slip: slips::recognise,
    advice: slips::advice,
    advice_on_function: slips::advice_on_function,

    rules: include_str!("standard.rules"),
    typing_rules: include_str!("typing.rules"),
    exercises: &[
        ("arithmetic", include_str!("exercises/arithmetic.rules")),
        ("effects", include_str!("exercises/effects.rules")),
        ("logic", include_str!("exercises/logic.rules")),
        ("declarations", include_str!("exercises/declarations.rules")),
        ("loops", include_str!("exercises/loops.rules")),
        ("functions", include_str!("exercises/functions.rules")),
        ("exam", include_str!("exercises/exam.rules")),
    ],
    runs_by_rules: true,

    argument: Argument::None,
    course_is_lazy: false,
    has_editions: true,
    expressions_have_effects: true,
    truth_is_number: false,
    if_needs_else: false,
};

const TYPES: &[&str] = &["int", "double", "bool", "void"];
const BUILTINS: &[&str] = &["printInt", "printDouble", "readInt", "readDouble"];

const SUMMARY: &str = "\
C--: a typed fragment of C, with int, double, bool and void.
  int twice(int a) { return a + a; }
  int x = readInt();
  while (x > 0) { printDouble(twice(x--) / 5.0); }
Built in: printInt printDouble readInt readDouble
Operators, loosest first:
  = += …   ||   &&   < > <= >= == !=   + -   * / %   ! - ++ --
An int converts to a double, and nothing else converts. Conditions are bool.
int / int rounds toward zero. Functions see only their parameters.
";

fn type_of_builtin(name: &str) -> Option<Signature> {
    match name {
        "printInt" => Some((&[Type::Int], Type::Void)),
        "printDouble" => Some((&[Type::Double], Type::Void)),
        "readInt" => Some((&[], Type::Int)),
        "readDouble" => Some((&[], Type::Double)),
        _ => None,
    }
}

fn mark(text: &str) -> Option<usize> {
    curly::first_mark(text, |previous, token| {
        let is_declared = TYPES.contains(&previous) && token.kind == Kind::Word;
        is_declared || (BUILTINS.contains(&previous) && token.text == "(")
    })
}
