//! xy, from Birmingham.

mod grouping;
mod print;
mod read;
mod slips;

use super::language::{Argument, Language, Shape};
use super::tokens::Kind;
use super::{Rule, curly};

pub static LANGUAGE: Language = Language {
    name: "xy",
    title: "xy",
    aliases: &[],
    extensions: &["xy", "xyio"],
    summary: SUMMARY,

    keywords: KEYWORDS,
    keywords_like_calls: KEYWORDS,
    types: &[],
    builtins: &[],
    type_of_builtin: |_| None,
    signs_in_names: "_",
    line_comment: "//",
    shape: Shape::Braces,
    token: curly::token,
    mark,
    starts_function: |_| false,

    file_rule: Rule::xy_file,
    entry_rule: Rule::xy_entry,
    read: read::unit,
    print: print::term,
    slip: slips::recognise,
    advice: slips::advice,
    advice_on_function: |_| None,

    rules: include_str!("standard.rules"),
    typing_rules: "",
    exercises: &[],
    runs_by_rules: false,

    argument: Argument::X,
    course_is_lazy: true,
    has_editions: false,
    expressions_have_effects: false,
    truth_is_number: true,
    if_needs_else: false,
};

const KEYWORDS: &[&str] = &["if", "else", "while", "for", "read", "write", "print"];

const SUMMARY: &str = "\
xy: integers only, and 0 is false. No declarations, no scopes.
  x := 10;  y := 1;
  while (x > 0) { y := y * x; x := x - 1; }
  if (y % 2 == 0) print \"even\"; else write y;
  for (i <- 1 .. 3) write i;
  read x;
Operators, loosest first:
  ||   &&   == !=   < <= > >=   + -   * / %   ! -
/ and % round down. With `:set course on`, equal operators group to the right and assignment is lazy.
";

fn mark(text: &str) -> Option<usize> {
    curly::first_mark(text, |previous, token| match token.kind {
        Kind::Number if token.text.contains("..") => true,
        Kind::Word | Kind::Number | Kind::String => ["read", "write", "print"].contains(&previous),
        _ => [":=", ".."].contains(&token.text),
    })
}
