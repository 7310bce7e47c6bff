//! A run, or a stretch of one, as data for the viewer. `data.rs` has the meaning of each field.

mod by_rules;
mod data;
mod judgements;
mod observer;
mod search;
mod storage;
mod tables;
mod typing;

use std::io;

pub use by_rules::record_by_rules;
pub use data::Data;
use data::{Judgements, Reduction, Reductions, Rule, Step, Steps};
use observer::Watcher;
pub use search::{Sought, search, take_input};
use tables::Tables;
pub use tables::{kinds, letters, utf16_offsets};
pub use typing::record_typing;

use super::Replay;
use super::reduction::{Line, Lines, Request};
use super::trace::{Row, Rows, Tracer};
use crate::diagnostic::{Error, Look};
use crate::engine::Finish;
use crate::rulebook::Choice;
use crate::runtime::{Buffer, Host, Reason};

/// These keep a page under 10 MB, whatever its steps are like.
const MOST_JUDGEMENTS: usize = 110_000;
const MOST_BYTES: usize = 2_500_000;

/// How far a viewer that asks for a stretch at a time can go. Each stretch takes a replay of up to this much.
const LONGEST_RUN: usize = 2_000_000;
const WORK_OF_A_RUN: u64 = 30_000_000;
const STRETCH: usize = 1_000;

/// What to record.
#[derive(Clone, Copy)]
struct Extent {
    /// The steps after this one, until there are this many of them, or of their bytes.
    after: usize,
    steps: usize,
    bytes: usize,
    reductions: usize,
    /// The run is followed up to this step, to see how the open judgements end, or until it has taken this much work.
    follow_to: usize,
    work: u64,
}

const PAGE: Extent =
    Extent { after: 0, steps: 20_000, bytes: MOST_BYTES, reductions: 5_000, follow_to: 0, work: 10_000_000 };

pub struct Recording {
    pub data: Data,
    /// How the run ended, if it did so within the page.
    pub result: Option<Result<Finish, Error>>,
}

impl Recording {
    /// Adds what comes after the last step.
    pub fn end_with(&mut self, output: &str, error: Option<&Error>) {
        self.data.last_output += output;
        let look = Look { columns: Some(70), ..Look::default() };
        self.data.error = error.map(|error| error.first.render(look)).unwrap_or_default();
    }

    /// Says instead that the run has not failed, but waits for input.
    pub fn end_waiting(&mut self) {
        self.data.waits_for_input = true;
        self.data.has_more = true;
        self.data.failed_at = None;
    }
}

/// The start of a run, for a page.
pub fn record(replay: &mut Replay, host: &mut dyn Host) -> Result<Recording, Error> {
    match replay.job.semantics.rules.clone() {
        Some(rules) => record_by_rules(&rules, Choice::default(), replay, host),
        None => record_extent(replay, host, PAGE),
    }
}

/// The stretch of a run around `step`, which is at most its last. Reductions take time, so they have to be asked for.
pub fn record_around(
    replay: &mut Replay,
    host: &mut dyn Host,
    step: usize,
    with_reductions: bool,
) -> Result<Recording, Error> {
    let (after, reductions) = (step.saturating_sub(STRETCH / 2), if with_reductions { 20 * STRETCH } else { 0 });
    let wide =
        Extent { after, steps: STRETCH, bytes: MOST_BYTES, reductions, follow_to: LONGEST_RUN, work: WORK_OF_A_RUN };
    let recording = record_extent(replay, host, wide)?;
    let held = recording.data.steps.len;
    if after + held > step + 1 || recording.data.last == after + held - 1 {
        return Ok(recording);
    }
    // Its values are so long that it was full before it got there.
    record_extent(replay, host, Extent { after: step.saturating_sub(1), steps: 2, bytes: usize::MAX, ..wide })
}

struct RowsWithin(Extent, Vec<Row>);

impl Rows for RowsWithin {
    fn wants(&self, step: u64) -> bool {
        step > self.0.after as u64 && self.1.len() < self.0.steps
    }

    fn add(&mut self, row: Row) -> io::Result<()> {
        self.1.add(row)
    }
}

fn record_extent(replay: &mut Replay, host: &mut dyn Host, extent: Extent) -> Result<Recording, Error> {
    let mut rows = RowsWithin(extent, Vec::new());
    let open_at_start = search::open_judgements(replay, host, extent.after);
    let mut watcher = Watcher::new(Tracer::new(&mut rows), extent, open_at_start);
    let result = match replay.observe(host, &mut watcher) {
        Err(fault) if replay.interrupt.is_raised() => return Err(replay.job.report(fault)),
        Err(fault) if matches!(fault.reason(), Reason::Paused) => None,
        result => Some(result.map_err(|fault| replay.job.report(fault))),
    };
    let (last, earlier_output) = (watcher.steps, std::mem::take(&mut watcher.earlier_output));
    let Watcher { tracer: Tracer { output, .. }, derivation, mut tables, moments, links, failed_at, .. } = watcher;
    let mut moments = moments.into_iter();
    let Some(start) = moments.next() else {
        // The run is shorter than was thought.
        return record_extent(replay, host, Extent { after: last.saturating_sub(extent.steps / 2), ..extent });
    };

    let mut steps = Steps::default();
    steps.push(Step { output: earlier_output, ..start });
    for (moment, row) in moments.zip(rows.1) {
        let (text, changes) = (tables.text(&row.text(120)), tables.text(&row.describe_changes()));
        steps.push(Step { line: row.line(), depth: row.depth, text, changes, output: row.output, ..moment });
    }
    let (reductions, has_more_reductions) = reductions(replay, Extent { steps: steps.len - 1, ..extent }, &mut tables);

    let (types, typing_rules) = typing::of_run(replay, &mut tables);
    let mut list = Judgements::default();
    let flat = derivation.root.map(|tree| tree.flatten()).unwrap_or_default();
    for (mut judgement, link) in flat.into_iter().zip(&links) {
        if result.is_none() && judgement.is_stuck {
            (judgement.result, judgement.is_cut) = ("…".into(), true);
        }
        if tables.bytes > MOST_BYTES {
            judgements::shorten(&mut judgement);
        }
        judgements::add(&mut list, &judgement, link, &mut tables);
    }
    let data = Data {
        rules: Rule::all_in(replay.job.program.listing.lang.about().rules),
        typing_rules,
        first: extent.after,
        last,
        steps,
        judgements: list,
        types,
        reductions,
        has_more_reductions,
        has_more: result.is_none(),
        failed_at: failed_at.filter(|_| result.is_some()),
        last_output: output,
        ..tables.into_data()
    };
    Ok(Recording { data, result })
}

struct LinesWithin<'t> {
    extent: Extent,
    tables: &'t mut Tables,
    lines: Reductions,
}

impl Lines for LinesWithin<'_> {
    fn wants(&self, line: &Line) -> bool {
        line.trace_steps >= self.extent.after as u64
    }

    fn add(&mut self, line: Line) -> io::Result<()> {
        let Extent { after, steps, reductions, .. } = self.extent;
        // A line that is refused ends the run.
        if self.lines.len >= reductions || line.trace_steps > (after + steps) as u64 {
            return Err(io::ErrorKind::StorageFull.into());
        }
        let [before, marked, after] = line.text.around_mark(90).map(|part| self.tables.text(&part));
        let rule = self.tables.text(&line.describe());
        self.lines.push(Reduction { number: line.step, step: line.trace_steps, before, marked, after, rule });
        Ok(())
    }
}

/// The reductions that go with the steps recorded, and whether the run has more.
fn reductions(replay: &mut Replay, extent: Extent, tables: &mut Tables) -> (Option<Reductions>, bool) {
    if extent.reductions == 0 {
        return (None, false);
    }
    let mut within = LinesWithin { extent, tables, lines: Reductions::default() };
    let request = Request { work: extent.work, ..Request::default() };
    let (last, result) = replay.reduce(&mut Buffer::default(), request, &mut within);
    let is_cut_off = result.is_err_and(|fault| matches!(fault.reason(), Reason::Paused | Reason::Output(_)));
    let is_whole = !is_cut_off && within.add(last).is_ok();
    (Some(within.lines), !is_whole)
}
