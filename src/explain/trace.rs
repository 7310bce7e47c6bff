//! A run as the table that a student draws by hand: one row a step.

use std::collections::VecDeque;
use std::io;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use crate::check::tree::Stmt;
use crate::engine::rules::{Environment, Observer, Step};
use crate::runtime::{Cell, Fault, Reason, Run};
use crate::source::Span;
use crate::syntax::Listing;
use crate::text::join;
use crate::value::Value;

/// One step. It becomes text only if it is shown.
#[derive(Clone)]
pub struct Row {
    pub step: u64,
    /// Calls in progress.
    pub depth: usize,
    pub changes: Vec<Change>,
    pub output: String,
    listing: Rc<Listing>,
    span: Span,
    event: Event,
}

#[derive(Clone)]
pub struct Change {
    pub name: Arc<str>,
    pub cell: Cell,
    /// Which binding it was, among those that may share the name.
    pub index: usize,
}

#[derive(Clone)]
enum Event {
    Statement,
    Value(Value),
    /// A condition failed in a lazy storage.
    Bottom,
    Enter(String),
    Leave(Arc<str>, Value),
    Argument(Value),
}

impl Row {
    /// The row of the step just done, before its changes and output are added.
    pub(super) fn new(number: u64, step: Step, span: Span, env: &Environment) -> Row {
        let event = match step {
            Step::Statement => Event::Statement,
            Step::Expression(value) => Event::Value(value.clone()),
            Step::Test(Some(holds)) => Event::Value(Value::Bool(holds)),
            Step::Test(None) => Event::Bottom,
            Step::Enter => Event::Enter(env.describe_call(env.current())),
            Step::Leave(function, value) => Event::Leave(function.name.clone(), value.clone()),
            Step::Argument(value) => Event::Argument(value.clone()),
        };
        Row {
            step: number,
            depth: depth_of(step, env),
            changes: Vec::new(),
            output: String::new(),
            listing: env.listing().clone(),
            span,
            event,
        }
    }

    pub fn line(&self) -> usize {
        self.listing.source.line(self.span)
    }

    /// The statement, or the condition with its outcome. Code is cut at `columns`.
    pub fn text(&self, columns: usize) -> String {
        let code = || self.listing.phrase(self.span, columns);
        match &self.event {
            Event::Statement | Event::Value(Value::Void) => code(),
            Event::Value(value) => format!("{} → {}", code(), value.brief(40)),
            Event::Bottom => format!("{} → ⊥", code()),
            Event::Enter(call) => format!("call {call}"),
            Event::Leave(name, Value::Void) => format!("{name} returns"),
            Event::Leave(name, value) => format!("{name} returns {}", value.brief(40)),
            Event::Argument(value) => format!("argument {} → {}", code(), value.brief(40)),
        }
    }

    pub fn describe_changes(&self) -> String {
        join(self.changes.iter().map(|change| format!("{} = {}", change.name, change.cell.brief(60))), ", ")
    }
}

/// A call is entered and left at its own depth, so that the two rows line up with its body.
pub(super) fn depth_of(step: Step, env: &Environment) -> usize {
    if let Step::Leave(..) = step { env.frame_count() } else { env.current() }
}

/// Takes the rows as they are made.
pub trait Rows {
    /// Making a row takes far longer than making a step.
    fn wants(&self, _step: u64) -> bool {
        true
    }
    fn add(&mut self, row: Row) -> io::Result<()>;
}

/// The observer that makes the rows.
pub struct Tracer<'r> {
    rows: &'r mut dyn Rows,
    pub steps: u64,
    /// Loop rounds and calls so far, and the stretch of them whose rows nobody will see.
    ticks: u64,
    unseen: Range<u64>,
    /// Changes wait, with their frame, for the next step in that frame: in `x++ + f(1)`, the change
    /// to `x` belongs to the caller's statement, not to a step of `f`.
    changes: Vec<(usize, Change)>,
    /// Printed since the last step.
    pub output: String,
    /// The line and depth at which the run failed.
    pub failed_at: Option<(usize, usize)>,
}

impl<'r> Tracer<'r> {
    pub fn new(rows: &'r mut dyn Rows) -> Tracer<'r> {
        Tracer { rows, steps: 0, ticks: 0, unseen: 0..0, changes: Vec::new(), output: String::new(), failed_at: None }
    }

    /// For [`Ends`] of a run known to take `ticks`: hurries through the middle without making rows.
    pub fn skipping_middle(self, ticks: u64) -> Tracer<'r> {
        let margin = Ends::WHOLE as u64;
        Tracer { unseen: margin..ticks.saturating_sub(margin), ..self }
    }

    fn is_seen(&self) -> bool {
        !self.unseen.contains(&self.ticks)
    }

    fn note(&mut self, index: usize, env: &Environment) {
        let binding = env.binding(index);
        let change = Change { name: binding.variable.name.clone(), cell: binding.cell.clone(), index };
        // One statement seldom changes a variable twice, and then the two are close together.
        match self.changes.iter_mut().rev().take(16).find(|(_, earlier)| earlier.index == index) {
            Some(earlier) => *earlier = (env.current(), change),
            None => self.changes.push((env.current(), change)),
        }
    }

    /// How many of the changes are not those of a step at this `depth`.
    fn still_waiting(&self, depth: usize) -> usize {
        self.changes.iter().rposition(|(frame, _)| *frame != depth).map_or(0, |at| at + 1)
    }

    fn add_row(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        if !self.rows.wants(self.steps) {
            self.changes.truncate(self.still_waiting(depth_of(step, env)));
            self.output.clear();
            return Ok(());
        }
        let mut row = Row::new(self.steps, step, span, env);
        if let Step::Enter = step {
            let parameters = env.blocks_of(env.current()).concat();
            parameters
                .into_iter()
                .filter(|&index| env.binding(index).cell.value().is_some())
                .for_each(|index| self.note(index, env));
        }
        let waiting = self.still_waiting(row.depth);
        row.changes = self.changes.drain(waiting..).map(|(_, change)| change).collect();
        row.output = std::mem::take(&mut self.output);
        self.rows.add(row).map_err(|error| Reason::Output(error).at(span))
    }
}

impl Observer for Tracer<'_> {
    fn again(&mut self, _: &Stmt, _: &Environment) {
        self.ticks += 1;
    }

    fn step(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        self.steps += 1;
        self.ticks += u64::from(matches!(step, Step::Enter | Step::Argument(_)));
        if self.is_seen() {
            return self.add_row(step, span, env);
        }
        self.changes.clear();
        Ok(())
    }

    fn changed(&mut self, index: usize, env: &Environment) {
        if self.is_seen() {
            self.note(index, env);
        }
    }

    fn printed(&mut self, text: &str) {
        if self.is_seen() {
            self.output.push_str(text);
        }
    }

    fn recovered(&mut self, env: &Environment) {
        self.changes.retain(|(frame, _)| *frame < env.frame_count());
    }

    fn end(&mut self, fault: Option<&Fault>, env: &Environment) {
        self.failed_at = fault.map(|fault| (env.listing().source.line(fault.span()), env.current()));
    }
}

/// Keeps the first and last rows of a trace.
#[derive(Default)]
pub struct Ends {
    pub first: Vec<Row>,
    pub last: VecDeque<Row>,
}

impl Ends {
    /// The rows at each end of a long trace, and the most in one that is shown whole.
    pub const ROWS: usize = 25;
    pub const WHOLE: usize = 120;

    /// The steps between the two ends.
    pub fn left_out(&self) -> u64 {
        self.last.front().map_or(0, |row| row.step - 1 - self.first.len() as u64)
    }
}

impl Rows for Ends {
    fn add(&mut self, row: Row) -> io::Result<()> {
        if self.first.len() < Ends::ROWS {
            self.first.push(row);
        } else {
            if row.step > Ends::WHOLE as u64 {
                self.last.drain(..self.last.len().saturating_sub(Ends::ROWS - 1));
            }
            self.last.push_back(row);
        }
        Ok(())
    }
}

impl Rows for Vec<Row> {
    fn add(&mut self, row: Row) -> io::Result<()> {
        self.push(row);
        Ok(())
    }
}
