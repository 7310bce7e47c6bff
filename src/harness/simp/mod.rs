//! Waterloo's course, whose homework is a compiler of SIMP in Racket.

mod generate;

use super::course::{Course, Homework, Sections, Spellings, WrongRounding};
use super::topics::Topic;
use crate::check::tree::{ExprKind, Node};
use crate::source::Span;
use crate::syntax::term::Term;
use crate::syntax::{Lang, Listing};
use crate::text::join;
use crate::value::BinaryOp;

pub static COURSE: Course = Course {
    homeworks: &[&VARS, &FUNCTIONS, &LIST],
    generate: generate::program,
    probes: include_str!("probes.txt"),
    seeds: include_str!("seeds.txt"),
    kit: None,
    fixed_names: &[],

    rules: &[
        (Topic::Rounding, "`div` rounds toward zero, and `mod` has the sign of its right operand."),
        (Topic::Main, "`main` has no parameters."),
        (Topic::DefinedTwice, "No two functions have one name."),
    ],
    own_topic,
    wrong_roundings: &[
        WrongRounding {
            right: BinaryOp::Div,
            wrong: BinaryOp::FloorDiv,
            hint: "your `div` rounds down; SIMP's rounds toward zero, which is Racket's `quotient`",
        },
        WrongRounding {
            right: BinaryOp::FloorMod,
            wrong: BinaryOp::Rem,
            hint: "your `mod` has the sign of its left operand; SIMP's is Racket's `modulo`, not `remainder`",
        },
    ],

    has_runner: false,
    integer_bits: 120,
    division_by_zero_is_error: true,
    operands_have_effects: true,
    // The course's machine has `land` and `lor`, which take two values.
    unasked: &[Topic::ShortCircuit],
    racket: Some([
        ("compile", &["compile-simpl", "compile-simp"]),
        ("assemble", &["primplify", "primpl-assemble", "primp-assemble"]),
        ("load", &["load-primp", "load-primpl"]),
        ("run", &["run-primp", "run-primpl"]),
    ]),

    spellings: Spellings {
        empty_statement: || Term::Skip,
        simplest_values: &["0", "1", "2", "true", "false"],
        has_expression_statements: false,
        has_negative_literals: true,
        values: || {
            let comparison = Term::Binary(BinaryOp::Less, Box::new([Term::literal("1"), Term::literal("2")]));
            vec![Term::literal("1"), Term::literal("true"), comparison]
        },
        operators: &[],
        witness: None,
    },
};

pub static VARS: Homework = Homework {
    lang: Lang::Simp,
    name: "vars",
    description: "with no functions",
    simplest: "(vars [(a 0)] (print 7))",
    lacks: &["fun", "return"],
    needs: &["vars"],
    takes_x: false,
    reads: false,
    has_functions: false,
    assemble: |probes| vars(probes, ""),
    written: str::to_owned,
    twin: None,
    checks: Some(&[]),
    call_of_main: None,
    most_probes: 50,
};

pub static FUNCTIONS: Homework = Homework {
    lang: Lang::Simp,
    name: "functions",
    description: "with only functions",
    simplest: "(fun (main) (vars [(a 0)] (print 7) (return 0)))",
    lacks: &[],
    needs: &["main"],
    takes_x: false,
    reads: false,
    has_functions: true,
    assemble: |probes| {
        let functions = join(probes.iter().map(|probe| probe.functions), "\n");
        format!("{functions} (fun (main) {})", vars(probes, "(return 0)"))
    },
    written: str::to_owned,
    twin: Some("list"),
    checks: Some(&[Topic::DeclaredTwice, Topic::DefinedTwice, Topic::ArgumentCount, Topic::ReturnPlace]),
    call_of_main: None,
    most_probes: 50,
};

/// What `compile-simpl` is given.
static LIST: Homework = Homework {
    name: "list",
    description: "with one list of functions",
    written: |functions| format!("({})\n", functions.trim_end().replace('\n', "\n ")),
    twin: Some("functions"),
    ..FUNCTIONS
};

/// One `vars` with the bindings and the statements of all the probes.
fn vars(probes: &[Sections], last: &str) -> String {
    let (mut bindings, mut body) = (String::new(), String::new());
    let between = if probes.len() > 1 { r#"(print "\n")"# } else { "" };
    for Sections { statements, .. } in probes {
        let with_bindings = statements.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let (own_bindings, statements) = with_bindings.unwrap_or(("", statements));
        bindings += &format!(" {own_bindings}");
        body += &format!(" {statements}\n{between}");
    }
    format!("(vars [{bindings}] {body} {last})")
}

fn own_topic(listing: &Listing, node: Node, parent: Option<Node>) -> Option<Topic> {
    let Node::Expr(expr) = node else {
        return (listing.source.slice(node.span()) == "(seq)").then_some(Topic::EmptySeq);
    };
    // The reader has made an `and` or `or` without two operands into a literal, its one operand, or a chain.
    let heads = ["(and", "(or"];
    let before = Span { start: parent.map_or(0, |parent| parent.span().start + 1), end: expr.span.start };
    let is_alone =
        before.start < before.end && heads.iter().any(|head| listing.source.slice(before).trim_end().ends_with(head));
    let is_made_up = match &expr.kind {
        ExprKind::Lit(_) => heads.iter().any(|head| listing.source.slice(expr.span).starts_with(head)),
        ExprKind::And(first, _) | ExprKind::Or(first, _) => first.span.start == expr.span.start,
        _ => false,
    };
    (is_alone || is_made_up).then_some(Topic::ManyOperands)
}
