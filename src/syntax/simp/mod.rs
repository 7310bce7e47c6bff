//! SIMP, from Waterloo.

mod atoms;
mod data;
mod expr;
mod list;
mod print;
mod racket;
mod read;
mod slips;
mod tokens;

use super::Rule;
use super::language::{Argument, Language, Shape};

pub static LANGUAGE: Language = Language {
    name: "simp",
    title: "SIMP",
    aliases: &["simpl"],
    extensions: &["simp", "simpl", "rkt"],
    summary: SUMMARY,

    keywords: KEYWORDS,
    keywords_like_calls: KEYWORDS,
    types: &[],
    builtins: &[],
    type_of_builtin: |_| None,
    signs_in_names: "_-?!*<>=/+",
    line_comment: ";",
    shape: Shape::Lists,
    token: tokens::token,
    mark: |text| tokens::starts_as_simp(text).then_some(0),
    starts_function: |words| matches!(words, ["(", "fun", ..]),

    file_rule: Rule::simp_file,
    entry_rule: Rule::simp_file,
    read: read::unit,
    print: print::term,
    slip: |_| None,
    advice: |_| None,
    advice_on_function: slips::advice_on_function,

    rules: include_str!("standard.rules"),
    typing_rules: "",
    exercises: &[],
    runs_by_rules: false,

    argument: Argument::Choice(read::choices),
    course_is_lazy: false,
    has_editions: false,
    expressions_have_effects: false,
    truth_is_number: false,
    if_needs_else: true,
};

const KEYWORDS: &[&str] = &[
    "vars", "fun", "set", "seq", "iif", "while", "skip", "print", "return", "div", "mod", "not", "and", "or", "true",
    "false",
];

const SUMMARY: &str = "\
SIMP: S-expressions, with integers and separate conditions.
  (vars [(x 10) (y 1)]
    (while (> x 0) (set y (* y x)) (set x (- x 1)))
    (iif (= (mod y 2) 0) (print \"even\\n\") (skip)))
  (fun (twice n) (vars [] (return (+ n n))))
Statements: set seq iif while skip print return
Numbers: + - * div mod      Conditions: = < > <= >= not and or true false
print adds no newline. div rounds down; with `:set course on`, toward zero.
";
