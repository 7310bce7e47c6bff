//! The stepper's view of a run. A position is a number of steps done, and going to one, forward or
//! backward, is replaying that many. So no state is kept but the input, however long the run.

mod seeker;

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::Replay;
use super::trace::Row;
use crate::diagnostic::{Error, ErrorKind};
use crate::runtime::{Cell, Host};
use crate::source::Span;
use crate::syntax::Listing;
use crate::value::{Type, Value};
use seeker::Seeker;

/// Where to go. Breakpoints and watches end all but `Position` early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Position(u64),
    /// The end of the current statement, past any calls in it.
    Next,
    /// The end of the current call.
    Finish,
    Continue,
    Reverse,
}

/// The state at one position.
#[derive(Default)]
pub struct Moment {
    /// Steps done. A failure counts as one more, so that one can go back to just before it.
    pub position: u64,
    /// The step just done.
    pub done: Option<Row>,
    /// What runs next, or what failed. It is always in the code of the first of the `frames`.
    pub mark: Option<(Rc<Listing>, Span)>,
    /// Innermost first. Their depths skip where a deep stack is folded.
    pub frames: Vec<FrameView>,
    pub output: String,
    /// The breakpoint or watch that stopped the run here.
    pub cause: Option<String>,
    /// Set at the end of the run, with the value of a lone expression.
    pub end: Option<Result<Option<Value>, Error>>,
}

pub struct FrameView {
    pub depth: usize,
    /// `f(n = 3)`, and where it was called from.
    pub call: Option<(String, String)>,
    /// Outermost first.
    pub blocks: Vec<Vec<VariableView>>,
}

pub struct VariableView {
    pub name: Arc<str>,
    pub ty: Type,
    pub cell: Cell,
    pub text: String,
}

#[derive(Clone)]
pub enum Breakpoint {
    /// A session has many texts, and each has a line 1.
    Line(Rc<Listing>, usize),
    Function(Arc<str>),
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Breakpoint::Line(_, line) => write!(f, "breakpoint at line {line}"),
            Breakpoint::Function(name) => write!(f, "breakpoint in {name}"),
        }
    }
}

pub struct Timeline {
    pub replay: Replay,
    pub breakpoints: Vec<Breakpoint>,
    pub watched: BTreeSet<String>,
    pub now: Moment,
}

impl Timeline {
    pub fn new(replay: Replay, host: &mut dyn Host) -> Timeline {
        let mut timeline =
            Timeline { replay, breakpoints: Vec::new(), watched: BTreeSet::new(), now: Moment::default() };
        timeline.go(Goal::Position(0), host);
        timeline
    }

    /// Every call in progress now, of which a moment usually has only the ends.
    pub fn all_frames(&mut self, host: &mut dyn Host) -> Vec<FrameView> {
        let mut seeker = Seeker::new(Goal::Position(self.now.position), &self.now, &self.breakpoints, &self.watched);
        seeker.frames_shown = usize::MAX;
        let _ = self.replay.observe(host, &mut seeker);
        seeker.moment.map_or(Vec::new(), |moment| moment.frames)
    }

    pub fn go(&mut self, goal: Goal, host: &mut dyn Host) {
        let mut seeker = Seeker::new(goal, &self.now, &self.breakpoints, &self.watched);
        let result = self.replay.observe(host, &mut seeker);
        let Seeker { moment, hit, steps, .. } = seeker;
        let mut moment = moment.unwrap_or_default();
        match result {
            Ok(finish) => moment.end = Some(Ok(finish.value)),
            Err(fault) if moment.position > steps => {
                let error = self.replay.job.report(fault);
                // Ctrl-C during a command is not the end of the run.
                if error.kind() == ErrorKind::Interrupted && self.replay.interrupt.is_raised() {
                    (moment.position, moment.cause) = (steps, Some("interrupted".into()));
                } else {
                    moment.end = Some(Err(error));
                }
            }
            Err(_) => {}
        }
        if goal == Goal::Reverse && moment.cause.is_none() {
            self.go(Goal::Position(hit.as_ref().map_or(0, |hit| hit.0)), host);
        } else {
            self.now = moment;
        }
        self.now.cause = self.now.cause.take().or(hit.map(|hit| hit.1));
    }
}
