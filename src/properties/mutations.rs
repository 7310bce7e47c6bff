//! Broken programs get errors, never panics or hangs, and cost the session nothing.

use std::collections::VecDeque;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{INPUT, Tally, holds, programs};
use crate::session::splitter::{Context, Splitter};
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

#[test]
fn mutated_programs_never_panic_or_change_the_session_when_they_fail() {
    let refused = Tally::default();
    holds(3_000, (programs(), edits(1..4), any::<bool>()), |(program, edits, course)| {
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
            let name = format!("p.{}", program.lang.about().extensions[0]);
            if let Err(error) =
                if as_file { session.load(&name, &text, None, host) } else { session.enter(&text, host) }
            {
                let report = error.to_string();
                assert!(report.contains(" ERROR: ") && error.position().is_some(), "{report}");
                assert!(!report.contains(['\u{1b}', '\u{202e}']) && !report.contains("missing_"), "{report}");
                assert_eq!(state(&session), before, "{text}");
                refused.add();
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
    refused.is_at_least(4_000, "files and entries failed");
}
