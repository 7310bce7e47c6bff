//! Broken programs get errors, never panics or hangs, and cost the session nothing.

use std::cell::Cell;
use std::collections::VecDeque;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{INPUT, holds, programs};
use crate::check::tree::Node;
use crate::session::Entry;
use crate::session::splitter::{Context, Splitter};
use crate::source::Source;
use crate::syntax::ast::{Findings, Unit};
use crate::syntax::{Form, parse_in_pieces, parse_whole};
use crate::{Buffer, Options, Session};

const SCRAPS: &[&str] = &[
    "", "", "(", ")", "{", "}", "[", "]", ";", ",", "\"", "'", "\\", "/*", "*/", "//", "#|", "|#", "#;", "#", "\n",
    "\r", "\t", "=", ":=", "++", "-", "!", "..", "<-", ".", "1e", "0", "é", "−", "\u{a0}", "\u{1b}", "\u{202e}", "日",
    " if ", " else ", " while ", " for ", " int ", " void ", " return ", " break ", "(fun ", "(vars ", "(and)", "main",
    "true", "printInt", "x",
];

type Edit = (Index, usize, &'static str);

fn edits(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Edit>> {
    proptest::collection::vec((any::<Index>(), 0..12usize, select(SCRAPS)), count)
}

fn edited(mut text: String, edits: Vec<Edit>) -> String {
    for (place, length, scrap) in edits {
        let start = text.floor_char_boundary(place.index(text.len() + 1));
        let end = text.floor_char_boundary(if length == 11 { text.len() } else { start + length / 2 });
        text.replace_range(start..end, scrap);
    }
    text
}

/// Every node with its place, and all that is said of the text.
fn everything_about(unit: Unit) -> String {
    let Findings { warnings, calls, prints, reads, .. } = &unit.findings;
    let mut text = format!(
        "{:?} {calls:?} {prints} {reads}",
        warnings.iter().map(|warning| warning.headline()).collect::<Vec<_>>()
    );
    let job = match Entry::new(unit, Form::Program).job(Options::default()) {
        Ok(job) => job,
        Err(error) => return text + &error.to_string(),
    };
    let mut nodes: Vec<Node> =
        job.own_functions().filter_map(|function| function.body.as_ref()).map(Node::Stmt).collect();
    nodes.push(job.program.root());
    while let Some(node) = nodes.pop() {
        text += &format!("{} {:?} {}\n", node.rule(), node.span(), job.program.listing.phrase(node.span(), 30));
        nodes.extend(node.children());
    }
    text
}

#[test]
fn a_text_reads_the_same_in_pieces() {
    let cut = Cell::new(0);
    holds(1_500, (programs(), edits(0..2)), |(program, edits)| {
        let (source, variant) = (Source::new("p", edited(program.text, edits)), Default::default());
        if let Some(unit) = parse_in_pieces(&source, program.lang, Form::Program, variant) {
            let whole = parse_whole(&source, program.lang, Form::Program, variant, None).ok().map(everything_about);
            assert_eq!(Some(everything_about(unit)), whole, "{}", source.text);
            cut.update(|count| count + 1);
        }
    });
    assert!(cut.get() > 200, "only {cut:?} texts were read in pieces");
}

#[test]
fn mutated_programs_never_panic_or_change_the_session_when_they_fail() {
    holds(2_000, (programs(), edits(1..4), any::<bool>()), |(program, edits, course)| {
        let text = edited(program.text, edits);
        let mut session = Session::new(Options { course, max_steps: Some(300), ..Options::default() });
        let host = &mut Buffer::new(INPUT);
        session.enter("int a = 1; double b = 2; int f() { return 3; }", host).unwrap();
        let state = |session: &Session| {
            let functions = session.functions().map(|function| format!("{:p}", *function));
            session.variables().map(|variable| variable.to_string()).chain(functions).collect::<Vec<_>>()
        };
        for as_file in [true, false] {
            let before = state(&session);
            let name = format!("p.{}", program.lang.extensions()[0]);
            if let Err(error) =
                if as_file { session.load(&name, &text, None, host) } else { session.enter(&text, host) }
            {
                let report = error.to_string();
                assert!(report.contains(" ERROR: ") && error.position().is_some(), "{report}");
                assert!(!report.contains(['\u{1b}', '\u{202e}']) && !report.contains("missing_"), "{report}");
                assert_eq!(state(&session), before, "{text}");
            }
        }

        let context = Context {
            name: String::new(),
            dialect: session.dialect(),
            has_function: &|_| false,
            has_variable: &|_| false,
            entry_in_command: |_| None,
        };
        let (mut lines, mut splitter) = (text.lines().map(String::from).collect::<VecDeque<_>>(), Splitter::default());
        let items = std::iter::from_fn(|| splitter.next(&mut lines, &context)).take(10_000).count();
        assert!(items <= text.lines().count());
    });
}
