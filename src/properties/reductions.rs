//! A reduction sequence comes to what the run comes to, and so does each of its lines.

use std::io;

use proptest::prelude::*;

use super::lets::{self, with_calls_for_lets};
use super::{INPUT, Program, Tally, holds, programs, storage, variations};
use crate::check::tree::{ExprKind, Node, StmtKind};
use crate::engine::Job;
use crate::explain::reduction::{Line, Lines, Request};
use crate::options::CallBy;
use crate::runtime::Cell;
use crate::source::Source;
use crate::syntax::{Form, parse};
use crate::text::join;
use crate::value::UnaryOp;
use crate::{Buffer, Lang, Options};

impl Lines for Vec<Line> {
    fn add(&mut self, line: Line) -> io::Result<()> {
        self.push(line);
        Ok(())
    }
}

#[test]
fn a_sequence_ends_with_the_output_storage_and_error_of_the_run() {
    holds(500, (programs(), variations(), any::<bool>()), |(program, options, statements)| {
        let (seen, mut replay, mut lines) = (program.run(options), program.replay(options), Vec::<Line>::new());
        let request = Request { statements, work: u64::MAX, ..Request::default() };
        let (last, result) = replay.reduce(&mut Buffer::default(), request, &mut lines);
        for line in &lines {
            assert!(!line.text.mark.is_empty(), "nothing is marked in {}", line.text.text);
            assert!(crate::text::width(&line.text.around_mark(40).concat()) <= 40, "{}", line.text.text);
        }
        assert_eq!(last.text.text == "stuck", seen.end.is_err(), "{}", program.text);
        lines.push(last);
        assert!(lines.iter().map(|line| line.step).eq(0..lines.len() as u64));
        assert_eq!(lines.iter().map(|line| &*line.output).collect::<String>(), seen.output, "{}", program.text);

        let end = result.map_err(|fault| replay.job.report(fault).to_string()).map(|mut finish| {
            finish.globals.clone_from(&replay.job.start);
            for change in lines.iter().flat_map(|line| &line.changes) {
                if let Some(cell) = finish.globals.get_mut(change.index) {
                    *cell = change.cell.clone();
                }
            }
            storage(&replay.job, &finish)
        });
        assert_eq!(end, seen.end, "{}", program.text);
    });
}

fn lines_of(program: &Program, options: Options) -> (Vec<Line>, Line) {
    let (request, mut lines) =
        (Request { statements: false, storage: true, whole_text: true, work: 3_000 }, Vec::new());
    let (last, _) = program.replay(options).reduce(&mut Buffer::default(), request, &mut lines);
    (lines, last)
}

/// `program` with the storage and the text of `line` in place of its statements, unless the line has a mark other than `let`.
fn program_at(line: &Line, program: &Program) -> Option<Program> {
    let (text, storage) = (&line.text.text, &line.storage.as_ref()?.top);
    let is_marked = [": ", "[inf]", "[-inf]", "[NaN]", "⊥"].iter().any(|mark| text.contains(mark));
    if is_marked || storage.iter().any(|variable| matches!(variable.cell, Cell::Failed(_))) {
        return None;
    }
    let unit = parse(&Source::new("p", &*program.text), program.lang, Form::Library, Default::default()).ok()?;
    let others = unit.definitions.iter().filter(|definition| definition.name() != "main");
    let functions = join(others.map(|other| other.listing.source.slice(other.function.span)), "\n");
    let job = program.job(Options::default());
    let variables = storage.iter().map(|variable| {
        let (name, ty) = (&variable.name, job.program.globals[variable.index].variable.ty);
        match (program.lang, variable.cell.value()) {
            (Lang::Xy, Some(value)) => format!("{name} := {value};"),
            (Lang::Simp, Some(value)) => format!("({name} {value})"),
            (Lang::Cmm, Some(value)) => format!("{ty} {name} = {value};"),
            (Lang::Cmm, None) => format!("{ty} {name};"),
            _ => String::new(),
        }
    });
    let variables = join(variables, " ");
    let text = match program.lang {
        _ if ["inf", "NaN"].iter().any(|word| variables.contains(word)) => return None,
        Lang::Xy => format!("{variables} {text}"),
        Lang::Simp => {
            let body = text.strip_prefix("(vars [").map_or(format!("] {text})"), str::to_owned);
            let (start, end) = if job.program.is_main { ("(fun (main) ", ")") } else { ("", "") };
            format!("{functions} {start}(vars [{variables} {body}{end}")
        }
        Lang::Cmm => format!("{functions} int main() {{ {variables} {text} }}"),
    };
    with_calls_for_lets(Program { lang: program.lang, text, x: None })
}

/// Runs some 25 of the lines of `program`, evenly spread, each from its storage.
fn run_lines(program: &Program, options: Options, offset: usize, checked: &Tally, with_let: &Tally) {
    let (seen, (lines, last)) = (program.run(options), lines_of(program, options));
    let is_cut_off =
        seen.end.as_ref().is_err_and(|error| error.contains("step")) || seen.end.is_ok() == (last.text.text == "stuck");
    if is_cut_off {
        return;
    }
    let stride = lines.len() / 25 + 1;
    for (index, line) in lines.iter().enumerate().skip(offset % stride).step_by(stride) {
        let Some(rest) = program_at(line, program) else { continue };
        let reads = lines[..=index].iter().filter(|line| line.rule == "Read").count();
        let seen_from_here = rest.run_on(&join(INPUT.split(' ').skip(reads), " "), options);
        let printed: String = lines[..=index].iter().map(|line| &*line.output).collect();
        let context = format!("{}\nat step {index}, {}:\n{}", program.text, line.text.text, rest.text);
        assert_eq!(printed + &seen_from_here.output, seen.output, "{context}");
        match (seen_from_here.end, &seen.end) {
            (Ok(mut here), Ok(whole)) => {
                let mut whole = whole.clone();
                here.sort();
                whole.sort();
                assert_eq!(here, whole, "{context}");
            }
            (here, whole) => assert_eq!(here.is_ok(), whole.is_ok(), "{here:?} {whole:?} {context}"),
        }
        checked.add();
        if line.text.text.contains("let ") {
            with_let.add();
        }
    }
}

#[test]
fn each_line_run_from_its_storage_does_the_rest_of_the_run() {
    let (checked, with_let) = (Tally::default(), Tally::default());
    holds(300, (programs(), variations(), any::<usize>()), |(program, options, offset)| {
        run_lines(&program, options, offset, &checked, &with_let);
    });
    checked.is_at_least(1_000, "lines were run");
}

#[test]
fn lines_with_a_let_are_true_at_every_type() {
    let text = "double half(double a) { return a / 2.0; }
                bool less(double a, int b) { return a < b; }
                void show(int a) { return printInt(a); }
                int main() { double b = 3.0; int a = 2; printDouble(half(b)); if (less(b, a + a)) show(a++); }";
    let (program, options) =
        (Program { lang: Lang::Cmm, text: text.into(), x: None }, Options { call: CallBy::Need, ..Options::default() });
    let (checked, with_let) = (Tally::default(), Tally::default());
    run_lines(&program, options, 0, &checked, &with_let);
    with_let.is_at_least(5, "lines with a `let` were run");
}

#[test]
fn no_name_is_captured_when_arguments_are_put_in() {
    let (checked, with_let) = (Tally::default(), Tally::default());
    let calls = prop_oneof![3 => Just(CallBy::Need), 1 => Just(CallBy::Name)];
    holds(200, (lets::programs(), calls, any::<usize>()), |(program, call, offset)| {
        run_lines(&program, Options { call, ..Options::default() }, offset, &checked, &with_let);
    });
    checked.is_at_least(2_000, "lines were run");
    with_let.is_at_least(1_000, "lines with a `let` were run");
}

/// A tree without its places, and without the sequences that only group statements.
fn shape(node: Node, job: &Job) -> String {
    let parts = join(node.children().into_iter().map(|part| shape(part, job)), " ");
    let detail = match node {
        Node::Expr(expr) => match &expr.kind {
            ExprKind::Lit(value) => value.to_string(),
            ExprKind::Var(slot) => format!("{slot:?}"),
            // `-(2)` is printed as the numeral that it is.
            ExprKind::Unary(UnaryOp::Negate, operand)
                if let ExprKind::Lit(value) = &operand.kind
                    && !value.to_string().starts_with('-') =>
            {
                return format!("(Lit {} )", UnaryOp::Negate.apply(value.clone()));
            }
            ExprKind::Unary(op, _) => format!("{op:?}"),
            ExprKind::Binary(op, ..) => format!("{op:?}"),
            ExprKind::Assign(target, _) => format!("{:?}", target.slot),
            ExprKind::Incr { target, op, postfix } => format!("{:?} {op:?} {postfix}", target.slot),
            ExprKind::Call(call) => job.functions.get(call.function).name.to_string(),
            _ => expr.ty.to_string(),
        },
        Node::Stmt(stmt) => match &stmt.kind {
            StmtKind::Seq(_) | StmtKind::Block(_) => return parts,
            StmtKind::Assign(target, _) | StmtKind::Read(target) => format!("{:?}", target.slot),
            StmtKind::Declare(list) => join(list.iter().map(|one| format!("{} {:?}", one.variable.ty, one.slot)), " "),
            StmtKind::PrintText(text) => text.clone(),
            _ => String::new(),
        },
    };
    format!("({} {detail} {parts})", node.rule())
}

#[test]
fn printing_a_tree_and_reading_it_again_gives_the_same_tree() {
    let compared = Tally::default();
    holds(1_000, programs(), |program| {
        let options = Options { max_steps: Some(1), ..Options::default() };
        let program = Program { x: None, ..program };
        let Some(first) = lines_of(&program, options).0.into_iter().next() else { return };
        let Some(printed) = program_at(&first, &program) else { return };
        let tree = |program: &Program| {
            let job = program.job(options);
            shape(job.program.root(), &job)
        };
        let (again, first) = (tree(&printed), tree(&program));
        let difference = again.split_whitespace().zip(first.split_whitespace()).find(|(a, b)| a != b);
        assert!(
            again.split_whitespace().eq(first.split_whitespace()),
            "{difference:?} in\n{}\n{}",
            program.text,
            printed.text
        );
        compared.add();
    });
    compared.is_at_least(800, "trees were printed and read again");
}
