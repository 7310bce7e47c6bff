//! Chalmers's course, whose homework is a type checker and an interpreter of C--.

mod generate;
mod kit;

use super::course::{Course, Homework, Sections, Spellings, WrongRounding};
use super::topics::Topic;
use crate::check::tree::{Node, Stmt, StmtKind};
use crate::syntax::term::Term;
use crate::syntax::{Lang, Listing};
use crate::text::join;
use crate::value::BinaryOp;

pub static COURSE: Course = Course {
    homeworks: &[&PROGRAM],
    generate: generate::program,
    probes: include_str!("probes.txt"),
    seeds: include_str!("seeds.txt"),
    kit: Some(&kit::KIT),
    fixed_names: &[],

    rules: &[],
    own_topic,
    wrong_roundings: &[WrongRounding {
        right: BinaryOp::Div,
        wrong: BinaryOp::FloorDiv,
        hint: "your `/` rounds down; C-- rounds toward zero, which is Haskell's `quot`",
    }],

    has_runner: true,
    integer_bits: 31,
    division_by_zero_is_error: false,
    operands_have_effects: true,
    unasked: &[],
    racket: None,

    spellings: Spellings {
        empty_statement: || Term::Block(Vec::new()),
        simplest_values: &["0", "1", "2", "0.5", "1.0", "true", "false"],
        has_expression_statements: true,
        has_negative_literals: false,
        values: || {
            let nothing = Term::Call("printInt".into(), vec![Term::literal("1")]);
            vec![Term::literal("1"), Term::literal("0.5"), Term::literal("true"), nothing]
        },
        operators: &["+", "-", "*", "/", "<", "<=", ">", ">=", "==", "!=", "&&", "||"],
        witness: Some("printInt"),
    },
};

pub static PROGRAM: Homework = Homework {
    lang: Lang::Cmm,
    name: "program",
    description: "with `int main()`",
    simplest: "int main() { printInt(7); return 0; }",
    lacks: &[],
    needs: &[],
    takes_x: false,
    reads: true,
    has_functions: true,
    assemble,
    written: str::to_owned,
    twin: None,
    checks: None,
    call_of_main: Some("main();"),
    most_probes: 50,
};

fn assemble(probes: &[Sections]) -> String {
    let functions = join(probes.iter().map(|probe| probe.functions), "\n");
    let body = join(probes.iter().map(|probe| probe.statements), "\n");
    format!("{functions} int main() {{ {body}\n return 0; }}")
}

fn own_topic(_: &Listing, node: Node, _: Option<Node>) -> Option<Topic> {
    let has_several = matches!(node, Node::Stmt(Stmt { kind: StmtKind::Declare(list), .. }) if list.len() > 1);
    has_several.then_some(Topic::SeveralNames)
}
