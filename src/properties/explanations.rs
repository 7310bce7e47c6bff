//! Traces, derivations and the stepper tell the truth about the run.

use proptest::prelude::*;

use super::{Tally, holds, programs, storage, variations};
use crate::explain::derivation::{self, Format, Verdict};
use crate::explain::timeline::{Breakpoint, Goal, Moment, Timeline};
use crate::explain::trace::{Ends, Row, Tracer};
use crate::runtime::Cell;
use crate::{Buffer, Options};

#[test]
fn a_trace_adds_up_to_the_output_and_replays_to_the_final_storage() {
    let replayed = Tally::default();
    holds(1_000, (programs(), variations()), |(program, options)| {
        let (seen, mut replay, mut rows) = (program.run(options), program.replay(options), Vec::<Row>::new());
        let mut tracer = Tracer::new(&mut rows);
        let result = replay.observe(&mut Buffer::default(), &mut tracer);
        let unfinished = tracer.output;
        assert_eq!(
            rows.iter().map(|row| &*row.output).collect::<String>() + &unfinished,
            seen.output,
            "{}",
            program.text
        );
        assert!(rows.iter().map(|row| row.step).eq(1..=rows.len() as u64));

        let Ok(mut finish) = result else { return assert!(seen.end.is_err()) };
        finish.globals.clone_from(&replay.job.start);
        for change in rows.iter().filter(|row| row.depth == 0).flat_map(|row| &row.changes) {
            finish.globals.get_mut(change.index).into_iter().for_each(|cell| *cell = change.cell.clone());
        }
        assert_eq!(Ok(storage(&replay.job, &finish)), seen.end, "{}", program.text);
        replayed.add();
    });
    replayed.is_at_least(500, "traces came to a final storage");
}

#[test]
fn skipping_the_middle_of_a_trace_leaves_its_ends_alone() {
    let text = "int f(int n) { return n; } int main() { int s = 0; while (s++ < 300) printInt(f(s)); }".into();
    let program = super::Program { lang: crate::Lang::Cmm, text, x: None };
    let [whole, skipped] = [0, program.run(Options::default()).ticks].map(|ticks| {
        let mut ends = Ends::default();
        program
            .replay(Options::default())
            .observe(&mut Buffer::default(), &mut Tracer::new(&mut ends).skipping_middle(ticks))
            .unwrap();
        let rows = ends.first.iter().chain(&ends.last);
        rows.map(|row| (row.step, row.text(80), row.describe_changes(), row.output.clone())).collect::<Vec<_>>()
    });
    assert_eq!((whole.len(), whole[49].0), (50, 1_502));
    assert_eq!(whole, skipped);
}

#[test]
fn a_derivation_concludes_the_result_of_the_run() {
    let (environments, read_back) = (Tally::default(), Tally::default());
    holds(500, (programs(), variations()), |(program, options)| {
        let (seen, mut replay) = (program.run(options), program.replay(options));
        let (derivation, result) = derivation::of_run(&mut replay, &mut Buffer::default(), None, 500).unwrap();
        let brief = |cell: &Cell| if let Cell::Unset = cell { "null".into() } else { cell.brief(40) };
        match (&derivation.tree.verdict, &result) {
            (Verdict::Environment(env), Ok(finish)) => {
                let bindings = finish
                    .order
                    .iter()
                    .map(|&i| format!("{}={}", replay.job.program.globals[i].variable.name, brief(&finish.globals[i])));
                assert_eq!(**env, format!("({})", crate::text::join(bindings, ", ")), "{}", program.text);
                environments.add();
            }
            (Verdict::Abrupt(how), Ok(_)) => assert!(how.starts_with("return ")),
            (verdict, result) => assert!(*verdict == Verdict::Stuck && result.is_err(), "{}", program.text),
        }
        assert_eq!(result.map(|finish| storage(&replay.job, &finish)).map_err(|error| error.to_string()), seen.end);

        let json = derivation.tree.render(Format::Json, 100, false).text;
        match serde_json::from_str::<serde_json::Value>(&json) {
            Ok(tree) => {
                assert_eq!(tree["judgement"], derivation.tree.judgement());
                read_back.add();
            }
            // The reader refuses a tree that is very deep.
            Err(error) => assert!(error.to_string().contains("recursion"), "{error}"),
        }
        let ascii = program.text.len() % 2 == 0;
        let text = derivation.tree.render(Format::Text, 100, ascii).text;
        assert!(text.lines().all(|line| crate::text::width(line) <= 100) && text.is_ascii() == ascii, "{text}");
    });
    environments.is_at_least(100, "derivations concluded an environment");
    read_back.is_at_least(400, "derivations were read back from JSON");
}

fn picture(moment: &Moment) -> String {
    let frames = moment.frames.iter().map(|frame| {
        let blocks: Vec<Vec<_>> =
            frame.blocks.iter().map(|block| block.iter().map(|v| (&v.name, &v.text)).collect()).collect();
        format!("{:?} {blocks:?}", frame.call)
    });
    let mark = moment.mark.as_ref().map(|mark| mark.1);
    format!(
        "{} {mark:?} {:?} {:?} {}",
        moment.position,
        frames.collect::<Vec<_>>(),
        moment.output,
        moment.end.is_some()
    )
}

#[test]
fn forward_then_back_gives_the_same_state() {
    let goals =
        prop_oneof![Just(Goal::Next), Just(Goal::Finish), Just(Goal::Continue), (0..80u64).prop_map(Goal::Position)];
    let marks = Tally::default();
    holds(500, (programs(), variations(), 0..40u64, goals, 1..12usize), |(program, options, start, goal, line)| {
        let host = &mut Buffer::default();
        let mut timeline = Timeline::new(program.replay(options), host);
        timeline.breakpoints.push(Breakpoint::Line(timeline.replay.job.program.listing.clone(), line));
        let mut visit = |goal| {
            timeline.go(goal, host);
            if let (Some((_, mark)), Some(frame)) = (&timeline.now.mark, timeline.now.frames.first()) {
                let around = timeline.replay.job.own_functions().find(|f| f.definition.function.span.contains(*mark));
                let shown = frame.call.as_ref().and_then(|(call, _)| call.split('(').next());
                assert_eq!(around.map(|function| &*function.name), shown, "{}", program.text);
                marks.add();
            }
            (timeline.now.position, picture(&timeline.now))
        };
        let before = visit(Goal::Position(start));
        let after = visit(goal);
        assert_eq!(visit(Goal::Position(before.0)), before, "{}", program.text);
        assert_eq!(visit(Goal::Position(after.0)), after, "{}", program.text);
        assert!(visit(Goal::Reverse).0 < after.0.max(1));
    });
    marks.is_at_least(1_000, "moments had a mark to compare with their call");
}
