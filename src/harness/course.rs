//! All that the harness knows of a course. Each language's folder fills in one record.

use std::hash::{Hash, Hasher};

use super::enumerator::Kit;
use super::generate::{Dice, Piece};
use super::topics::Topic;
use crate::check::tree::Node;
use crate::syntax::term::Term;
use crate::syntax::{Lang, Listing};
use crate::value::BinaryOp;

pub struct Course {
    pub homeworks: &'static [&'static Homework],
    pub generate: fn(Dice) -> Piece,
    /// The text of `probes.txt`.
    pub probes: &'static str,
    /// The text of `seeds.txt`, if the language has a checker.
    pub seeds: &'static str,
    /// The parts to enumerate programs from, if the language has a table of forms.
    pub kit: Option<&'static Kit>,
    /// The names that have a meaning of their own, besides the keywords and the built-ins.
    pub fixed_names: &'static [&'static str],

    /// The topics whose rule is not the usual one.
    pub rules: &'static [(Topic, &'static str)],
    /// A topic that only this language has, if this node, under that parent, depends on one.
    pub own_topic: fn(&Listing, Node, Option<Node>) -> Option<Topic>,
    pub wrong_roundings: &'static [WrongRounding],

    /// Whether the course judges by a runner that reads the headings of errors, fails anything on standard error, and
    /// never looks at the exit status.
    pub has_runner: bool,
    /// A program that makes a wider integer is no fair test.
    pub integer_bits: usize,
    /// If not, the course leaves it open.
    pub division_by_zero_is_error: bool,
    /// If not, nothing shows which of two failing operands came first.
    pub operands_have_effects: bool,

    /// The rules that the course's own tools do not keep, so that breaking one is only worth a note.
    pub unasked: &'static [Topic],
    /// The functions that `--racket` looks for, if the homework is that.
    pub racket: Option<RacketNames>,

    pub spellings: Spellings,
}

impl Course {
    /// The rule of `topic`, in a sentence.
    pub fn rule(&self, topic: Topic) -> &'static str {
        self.rules.iter().find(|(own, _)| *own == topic).map_or(topic.usual_rule(), |(_, rule)| rule)
    }
}

/// What shrinking and changing put into programs.
pub struct Spellings {
    pub empty_statement: fn() -> Term,
    pub simplest_values: &'static [&'static str],
    pub has_expression_statements: bool,
    pub has_negative_literals: bool,
    /// One of each type.
    pub values: fn() -> Vec<Term>,
    /// Those that can stand in each other's place.
    pub operators: &'static [&'static str],
    /// The function by which an ill-typed program shows that it was run, if the course wants it checked before.
    pub witness: Option<&'static str>,
}

/// For each stage of running a program, the word for it and the names that its function may have.
pub type RacketNames = [(&'static str, &'static [&'static str]); 4];

/// An operator, the one that is often used in its place, and what to say then.
pub struct WrongRounding {
    pub right: BinaryOp,
    pub wrong: BinaryOp,
    pub hint: &'static str,
}

/// A part of a language that an assignment asks for.
#[derive(Debug)]
pub struct Homework {
    pub lang: Lang,
    /// As `--form` spells it.
    pub name: &'static str,
    pub description: &'static str,
    /// What any interpreter that takes this form can run.
    pub simplest: &'static str,
    /// The words that its programs do not have.
    pub lacks: &'static [&'static str],
    /// A word of which each of them has one, if it lists any.
    pub needs: &'static [&'static str],
    pub takes_x: bool,
    pub reads: bool,
    pub has_functions: bool,
    /// One program that runs some probes, which share no names.
    pub assemble: fn(&[Sections]) -> String,
    /// What a program looks like in its file.
    pub written: fn(&str) -> String,
    /// The form that has the same programs, written otherwise. Only one of the two is used.
    pub twin: Option<&'static str>,
    /// The only checks that the assignment asks for, unless it asks for all.
    pub checks: Option<&'static [Topic]>,
    /// A statement that runs `main`, if whole programs can share one.
    pub call_of_main: Option<&'static str>,
    /// How many probes one program can hold.
    pub most_probes: usize,
}

/// A probe's functions, and its statements.
pub struct Sections<'t> {
    pub functions: &'t str,
    pub statements: &'t str,
}

impl PartialEq for Homework {
    fn eq(&self, other: &Homework) -> bool {
        (self.lang, self.name) == (other.lang, other.name)
    }
}

impl Eq for Homework {}

impl Hash for Homework {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// `‹a¦b›` in a course's text stands for one text with `a` and one with `b`.
pub fn alternatives(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('‹') else { return vec![line.into()] };
    let (choices, after) = rest.split_once('›').unwrap_or((rest, ""));
    let endings = alternatives(after);
    choices
        .split('¦')
        .flat_map(|choice| endings.iter().map(move |ending| format!("{before}{choice}{ending}")))
        .collect()
}
