//! The stepper's view of a run. A position is a number of steps done, and going to one, forward or
//! backward, is replaying that many. So no state is kept but the input, however long the run.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use super::Replay;
use super::trace::Row;
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::rules::{Environment, Observer, Step};
use crate::runtime::{Cell, Fault, Host, Reason, Run};
use crate::source::Span;
use crate::syntax::Listing;
use crate::value::{Type, Value};

/// The calls shown at each end of a deep stack.
const FRAMES_SHOWN: usize = 5;
/// The bytes of output that a moment keeps.
const OUTPUT_SHOWN: usize = 4096;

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
    /// What runs next, or what failed.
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

pub struct Timeline {
    pub replay: Replay,
    pub lines: BTreeSet<usize>,
    pub watched: BTreeSet<String>,
    pub now: Moment,
}

impl Timeline {
    pub fn new(replay: Replay, host: &mut dyn Host) -> Timeline {
        let mut timeline =
            Timeline { replay, lines: BTreeSet::new(), watched: BTreeSet::new(), now: Moment::default() };
        timeline.go(Goal::Position(0), host);
        timeline
    }

    pub fn go(&mut self, goal: Goal, host: &mut dyn Host) {
        let mut seeker = Seeker {
            goal,
            from: self.now.position,
            depth: self.now.frames.first().map_or(0, |frame| frame.depth),
            lines: &self.lines,
            watched: &self.watched,
            searching: !matches!(goal, Goal::Position(_)),
            target: match goal {
                Goal::Position(position) => position,
                Goal::Reverse => self.now.position.saturating_sub(1),
                _ => u64::MAX,
            },
            steps: 0,
            last_begun: Default::default(),
            hit: None,
            watch: None,
            output: String::new(),
            moment: None,
        };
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

/// The observer that finds a position and takes a picture there.
struct Seeker<'t> {
    goal: Goal,
    /// The position and depth from which the goal is sought.
    from: u64,
    depth: usize,
    lines: &'t BTreeSet<usize>,
    watched: &'t BTreeSet<String>,
    searching: bool,
    /// The position to stop at, once it is known.
    target: u64,
    steps: u64,
    /// The position, frame, line and offset last checked for a breakpoint.
    last_begun: (u64, usize, usize, u32),
    /// The last breakpoint or watch met that counts.
    hit: Option<(u64, String)>,
    /// A watched change that the step in progress made.
    watch: Option<String>,
    output: String,
    moment: Option<Moment>,
}

impl Seeker<'_> {
    fn found(&mut self, cause: Option<String>) {
        let backward = self.goal == Goal::Reverse;
        if backward || self.steps > self.from {
            self.hit = cause.map(|cause| (self.steps, cause)).or(self.hit.take());
            self.target = if backward { self.target } else { self.steps };
        }
    }

    #[inline(never)]
    fn check_line(&mut self, span: Span, env: &Environment) {
        if self.lines.is_empty() {
            return;
        }
        let line = env.listing().source.line(span);
        let here = (self.steps, env.current(), line, span.start);
        let (steps, frame, last_line, start) = std::mem::replace(&mut self.last_begun, here);
        // Moving along a line is not arriving at it.
        let moved_along = (frame, last_line) == (here.1, line) && start < span.start && steps < self.steps;
        if self.lines.contains(&line) && !moved_along {
            self.found(Some(format!("breakpoint at line {line}")));
        }
    }

    #[inline(never)]
    fn check_watch(&mut self, index: usize, env: &Environment) {
        let binding = env.binding(index);
        if self.watched.contains(&*binding.variable.name) {
            self.watch = Some(format!("watched {} = {}", binding.variable.name, binding.cell.brief(30)));
        }
    }

    #[inline(never)]
    fn search(&mut self, step: Step, span: Span, env: &Environment) {
        if let Some(change) = self.watch.take() {
            self.found(Some(change));
        }
        match (self.goal, step) {
            (_, Step::Enter) => self.check_line(span, env),
            (Goal::Next | Goal::Finish, Step::Leave(..)) if env.frame_count() <= self.depth => self.found(None),
            (Goal::Next, Step::Statement | Step::Test(_)) if env.current() <= self.depth => self.found(None),
            _ => {}
        }
    }

    #[cold]
    #[inline(never)]
    fn capture(&mut self, position: u64, env: &Environment) -> &mut Moment {
        let done = self.moment.take().and_then(|moment| moment.done);
        let innermost = env.current();
        let depths = (0..=innermost).rev().filter(|&depth| depth < FRAMES_SHOWN || innermost - depth < FRAMES_SHOWN);
        let frames = depths.map(|depth| view(depth, env)).collect();
        self.moment.insert(Moment { position, done, frames, output: self.output.clone(), ..Moment::default() })
    }

    #[cold]
    #[inline(never)]
    fn arrive(&mut self, step: Step, span: Span, env: &Environment) {
        self.capture(self.steps, env).done = Some(Row::new(self.steps, step, span, env));
    }

    #[cold]
    #[inline(never)]
    fn stop(&mut self, span: Span, env: &Environment) -> Run<()> {
        if let Some(moment) = &mut self.moment {
            moment.mark = Some((env.listing().clone(), span));
        }
        Err(Reason::Paused.at(span))
    }
}

impl Observer for Seeker<'_> {
    const SKIPS_JUDGEMENTS: bool = true;

    /// The best picture of a position is as the next statement begins, when blocks have been entered and left.
    #[inline]
    fn begin(&mut self, span: Span, env: &Environment) -> Run<()> {
        if self.searching {
            self.check_line(span, env);
        }
        if self.steps < self.target {
            return Ok(());
        }
        self.capture(self.steps, env);
        self.stop(span, env)
    }

    /// In the middle of a statement nothing begins, so the picture taken right after the step has to do.
    #[inline]
    fn step(&mut self, step: Step, span: Span, env: &Environment) -> Run<()> {
        if self.steps >= self.target {
            return self.stop(span, env);
        }
        self.steps += 1;
        if self.searching {
            self.search(step, span, env);
        }
        if self.steps == self.target {
            self.arrive(step, span, env);
        }
        Ok(())
    }

    #[inline]
    fn changed(&mut self, index: usize, env: &Environment) {
        if self.searching && !self.watched.is_empty() {
            self.check_watch(index, env);
        }
    }

    #[inline(never)]
    fn printed(&mut self, text: &str) {
        self.output.push_str(text);
        if self.output.len() > 2 * OUTPUT_SHOWN {
            self.output.drain(..self.output.ceil_char_boundary(self.output.len() - OUTPUT_SHOWN));
        }
    }

    fn end(&mut self, fault: Option<&Fault>, env: &Environment) {
        match fault {
            None => drop(self.capture(self.steps, env)),
            Some(fault) if matches!(fault.reason(), Reason::Paused) => {}
            Some(fault) => {
                if self.steps < self.target || self.moment.is_none() {
                    self.capture(self.steps + 1, env);
                }
                let _ = self.stop(fault.span(), env);
            }
        }
    }
}

fn view(depth: usize, env: &Environment) -> FrameView {
    let variable = |index| {
        let binding = env.binding(index);
        let (name, ty) = (binding.variable.name.clone(), binding.variable.ty);
        VariableView { name, ty, cell: binding.cell.clone(), text: env.describe(depth, index, 60) }
    };
    let blocks = env.blocks_of(depth).into_iter().map(|block| block.into_iter().map(variable).collect()).collect();
    let call = env.call_site(depth).map(|site| (env.describe_call(depth), site));
    FrameView { depth, call, blocks }
}
