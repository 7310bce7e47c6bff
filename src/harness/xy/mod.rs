//! Birmingham's course, whose homework is an interpreter of xy in Haskell.

mod generate;

use super::course::{Course, Homework, Sections, Spellings, WrongRounding};
use super::topics::Topic;
use crate::check::tree::{Expr, ExprKind, Node};
use crate::syntax::term::Term;
use crate::syntax::tokens::has_word;
use crate::syntax::{Lang, Listing};
use crate::value::BinaryOp;

pub static COURSE: Course = Course {
    homeworks: &[&FROM_X, &WITH_IO],
    generate: generate::program,
    probes: include_str!("probes.txt"),
    seeds: "",
    kit: None,
    fixed_names: &["y"],

    rules: &[
        (Topic::Rounding, "`/` and `%` round down, toward minus infinity."),
        (Topic::Grouping, "Operators of one level group to the right."),
        (
            Topic::Precedence,
            "From loosest to tightest, the operators are `||`, `&&`, `==`, `< <= > >=`, `+ -`, `* / %` and `!`.",
        ),
    ],
    own_topic,
    wrong_roundings: &[
        WrongRounding {
            right: BinaryOp::FloorDiv,
            wrong: BinaryOp::Div,
            hint: "your `/` rounds toward zero; xy rounds down, which is Haskell's `div`",
        },
        WrongRounding {
            right: BinaryOp::FloorMod,
            wrong: BinaryOp::Rem,
            hint: "your `%` has the sign of its left operand; xy's is Haskell's `mod`, not `rem`",
        },
    ],

    has_runner: false,
    integer_bits: 120,
    division_by_zero_is_error: true,
    operands_have_effects: false,
    unasked: &[],
    racket: None,

    spellings: Spellings {
        empty_statement: || Term::Block(Vec::new()),
        simplest_values: &["0", "1", "2"],
        has_expression_statements: false,
        has_negative_literals: true,
        values: Vec::new,
        operators: &[],
        witness: None,
    },
};

pub static FROM_X: Homework = Homework {
    lang: Lang::Xy,
    name: "x",
    description: "with X and `y`",
    simplest: "y := 7;",
    lacks: &["read", "write", "print", "for"],
    needs: &[],
    takes_x: true,
    reads: false,
    has_functions: false,
    assemble: assemble_from_x,
    written: str::to_owned,
    twin: None,
    checks: None,
    call_of_main: None,
    most_probes: 10,
};

pub static WITH_IO: Homework = Homework {
    lang: Lang::Xy,
    name: "io",
    description: "with `read`, `write`, `print` and `for`, and no X",
    simplest: "write 7;",
    lacks: &["x"],
    needs: &["write", "print"],
    takes_x: false,
    reads: true,
    assemble: assemble_with_io,
    most_probes: 50,
    ..FROM_X
};

fn assemble_from_x(probes: &[Sections]) -> String {
    if let [only] = probes {
        return format!("{{ {} }}", only.statements);
    }
    // With only `y` to show, the results are packed into one number.
    let body: String = probes.iter().map(|probe| format!("{}\nall := (all * 1000) + y; ", probe.statements)).collect();
    format!("{{ all := 0; {body} y := all; }}")
}

fn assemble_with_io(probes: &[Sections]) -> String {
    let mut body = String::new();
    for Sections { statements, .. } in probes {
        let ending = if has_word(statements, Lang::Xy, WITH_IO.needs) { "" } else { "write y;" };
        body += &format!(" {statements}\n{ending}");
    }
    format!("{{ {body} }}")
}

fn own_topic(listing: &Listing, node: Node, _: Option<Node>) -> Option<Topic> {
    let is_variable = matches!(node, Node::Expr(Expr { kind: ExprKind::Var(_), .. }));
    (is_variable && listing.source.slice(node.span()) == "x").then_some(Topic::InputX)
}
