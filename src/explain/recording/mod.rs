//! A run as data for a page. `web/viewer/run.js` reads it, and has the meaning of each field.

mod observer;
mod storage;
mod tables;

use std::io;

use observer::{Link, Watcher};
use serde_json::{Value, json};
use tables::Tables;

use super::Replay;
use super::derivation::{self, Judgement};
use super::reduction::{Line, Lines, Request};
use super::trace::{Row, Tracer};
use crate::diagnostic::{Error, Look};
use crate::engine::Finish;
use crate::runtime::{Buffer, Host, Reason};

/// What a page holds. The last three keep it under 10 MB, and the wait for it short, whatever the steps are like.
const MOST_STEPS: usize = 20_000;
const MOST_REDUCTIONS: u64 = 5_000;
const MOST_JUDGEMENTS: usize = 110_000;
const MOST_BYTES: usize = 2_500_000;
const WORK: u64 = 10_000_000;

pub struct Recording {
    pub data: Value,
    /// How the run ended, if it did so within the page.
    pub result: Option<Result<Finish, Error>>,
}

impl Recording {
    /// Adds what comes after the last step.
    pub fn end_with(&mut self, output: &str, error: Option<&Error>) {
        self.data["lastOutput"] = (self.data["lastOutput"].as_str().unwrap_or("").to_owned() + output).into();
        let look = Look { columns: Some(70), ..Look::default() };
        self.data["error"] = error.map(|error| error.first.render(look)).unwrap_or_default().into();
    }
}

pub fn record(replay: &mut Replay, host: &mut dyn Host) -> Result<Recording, Error> {
    let mut rows = Vec::<Row>::new();
    let mut watcher = Watcher::new(Tracer::new(&mut rows));
    let result = match replay.observe(host, &mut watcher) {
        Err(fault) if replay.interrupt.is_raised() => return Err(replay.job.report(fault)),
        Err(fault) if matches!(fault.reason(), Reason::Paused) => None,
        result => Some(result.map_err(|fault| replay.job.report(fault))),
    };
    let Watcher { tracer: Tracer { output, .. }, derivation, mut tables, moments, links, failed_at, .. } = watcher;

    let mut steps = vec![json!([moments[0].place, 0, moments[0].storage, 0, 0, tables.text(""), tables.text(""), ""])];
    for (moment, row) in moments[1..].iter().zip(&rows) {
        let (text, changes) = (tables.text(&row.text(120)), tables.text(&row.describe_changes()));
        steps.push(json!([
            moment.place,
            moment.judgement,
            moment.storage,
            row.line(),
            row.depth,
            text,
            changes,
            row.output
        ]));
    }
    let reductions = reductions(replay, rows.len() as u64, &mut tables);

    let mut types = Vec::new();
    for (index, judgement) in derivation::of_types(&replay.job, None, 5_000).tree.flatten().iter().enumerate() {
        let link = Link { place: tables.place(&replay.job.program.listing, judgement.span), step: 0 };
        types.push(numbers(index, judgement, &link, &mut tables));
    }
    let mut judgements = Vec::new();
    let flat = derivation.root.map(|tree| tree.flatten()).unwrap_or_default();
    for (index, (mut judgement, link)) in flat.into_iter().zip(&links).enumerate() {
        if result.is_none() && judgement.is_stuck {
            (judgement.result, judgement.is_cut) = ("…".into(), true);
        }
        // Beyond this, the environments are not spelled out.
        if tables.bytes > MOST_BYTES {
            let environment = if judgement.environment.is_empty() { "" } else { "γ′" };
            (judgement.context, judgement.environment) = ("γ".into(), environment.into());
            judgement.side_condition.clear();
        }
        judgements.push(numbers(index, &judgement, link, &mut tables));
    }
    let data = json!({
        "sources": tables.sources(), "places": tables.places(), "texts": tables.texts,
        "steps": steps, "judgements": judgements, "types": types, "reductions": reductions,
        "hasMore": result.is_none(), "failedAt": failed_at.filter(|_| result.is_some()), "lastOutput": output, "error": "",
    });
    Ok(Recording { data, result })
}

fn numbers(index: usize, judgement: &Judgement, link: &Link, tables: &mut Tables) -> Vec<usize> {
    let Judgement { rule, context, subject, result, environment, side_condition, .. } = judgement;
    let texts = [&**rule, context, subject, result, environment, side_condition].map(|text| tables.text(text));
    let mut numbers = vec![index - judgement.parent, link.place, link.step, usize::from(judgement.is_cut)];
    numbers.extend(texts);
    numbers
}

struct FirstLines<'t> {
    tables: &'t mut Tables,
    lines: Vec<Value>,
    /// The steps that the page holds.
    steps: u64,
}

impl Lines for FirstLines<'_> {
    fn add(&mut self, line: Line) -> io::Result<()> {
        // A line that is refused ends the run.
        if line.step >= MOST_REDUCTIONS || line.trace_steps > self.steps {
            return Err(io::ErrorKind::StorageFull.into());
        }
        let [before, marked, after] = line.text.around_mark(90).map(|part| self.tables.text(&part));
        self.lines.push(json!([line.trace_steps, before, marked, after, self.tables.text(&line.describe())]));
        Ok(())
    }
}

/// The start of the reduction sequence, which goes no further than the `steps` recorded.
fn reductions(replay: &mut Replay, steps: u64, tables: &mut Tables) -> Value {
    let mut first = FirstLines { tables, lines: Vec::new(), steps };
    let request = Request { statements: false, whole_text: false, work: WORK };
    let (last, result) = replay.reduce(&mut Buffer::default(), request, &mut first);
    let is_cut_off = result.is_err_and(|fault| matches!(fault.reason(), Reason::Paused | Reason::Output(_)));
    let is_whole = !is_cut_off && first.add(last).is_ok();
    json!({ "lines": first.lines, "hasMore": !is_whole })
}
