//! The observer that finds a position in a run, and takes a picture there.

use std::collections::BTreeSet;

use std::rc::Rc;

use super::{Breakpoint, FrameView, Goal, Moment, VariableView};
use crate::engine::rules::{Environment, Observer, Step};
use crate::explain::trace::Row;
use crate::runtime::{Fault, Reason, Run};
use crate::source::Span;
use crate::syntax::Listing;

/// The calls shown at each end of a deep stack.
const FRAMES_SHOWN: usize = 5;
/// The bytes of output that a moment keeps.
const OUTPUT_SHOWN: usize = 4096;

pub struct Seeker<'t> {
    goal: Goal,
    /// The position and depth from which the goal is sought.
    from: u64,
    depth: usize,
    breakpoints: &'t [Breakpoint],
    watched: &'t BTreeSet<String>,
    pub frames_shown: usize,
    /// The step that the picture was taken after.
    done_at: Option<(Rc<Listing>, Span)>,
    searching: bool,
    /// The position to stop at, once it is known.
    target: u64,
    pub steps: u64,
    /// The position, frame, line and offset last checked for a breakpoint.
    last_begun: (u64, usize, usize, u32),
    /// The last breakpoint or watch met that counts.
    pub hit: Option<(u64, String)>,
    /// A watched change that the step in progress made.
    watch: Option<String>,
    output: String,
    pub moment: Option<Moment>,
}

impl<'t> Seeker<'t> {
    pub fn new(goal: Goal, now: &Moment, breakpoints: &'t [Breakpoint], watched: &'t BTreeSet<String>) -> Seeker<'t> {
        Seeker {
            goal,
            from: now.position,
            depth: now.frames.first().map_or(0, |frame| frame.depth),
            breakpoints,
            watched,
            frames_shown: FRAMES_SHOWN,
            done_at: None,
            searching: !matches!(goal, Goal::Position(_)),
            target: match goal {
                Goal::Position(position) => position,
                Goal::Reverse => now.position.saturating_sub(1),
                _ => u64::MAX,
            },
            steps: 0,
            last_begun: Default::default(),
            hit: None,
            watch: None,
            output: String::new(),
            moment: None,
        }
    }

    fn found(&mut self, cause: Option<String>) {
        let backward = self.goal == Goal::Reverse;
        if backward || self.steps > self.from {
            self.hit = cause.map(|cause| (self.steps, cause)).or(self.hit.take());
            self.target = if backward { self.target } else { self.steps };
        }
    }

    fn check_line(&mut self, span: Span, env: &Environment) {
        if self.breakpoints.is_empty() {
            return;
        }
        let line = env.listing().source.line(span);
        let here = (self.steps, env.current(), line, span.start);
        let (steps, frame, last_line, start) = std::mem::replace(&mut self.last_begun, here);
        // Moving along a line is not arriving at it.
        let moved_along = (frame, last_line) == (here.1, line) && start < span.start && steps < self.steps;
        if !moved_along {
            self.check(
                |stop| matches!(stop, Breakpoint::Line(text, at) if *at == line && Rc::ptr_eq(text, env.listing())),
            );
        }
    }

    fn check(&mut self, is_here: impl Fn(&Breakpoint) -> bool) {
        if let Some(stop) = self.breakpoints.iter().find(|stop| is_here(stop)) {
            self.found(Some(stop.to_string()));
        }
    }

    fn check_watch(&mut self, index: usize, env: &Environment) {
        let binding = env.binding(index);
        if self.watched.contains(&*binding.variable.name) {
            self.watch = Some(format!("watched {} = {}", binding.variable.name, binding.cell.brief(30)));
        }
    }

    fn search(&mut self, step: Step, span: Span, env: &Environment) {
        if let Some(change) = self.watch.take() {
            self.found(Some(change));
        }
        match (self.goal, step) {
            (_, Step::Enter) => {
                self.check_line(span, env);
                self.check(
                    |stop| matches!(stop, Breakpoint::Function(name) if **name == *env.listing().source.slice(span)),
                );
            }
            (Goal::Next | Goal::Finish, Step::Leave(..)) if env.frame_count() <= self.depth => self.found(None),
            (Goal::Next, Step::Statement | Step::Test(_)) if env.current() <= self.depth => self.found(None),
            _ => {}
        }
    }

    fn capture(&mut self, position: u64, env: &Environment) -> &mut Moment {
        let done = self.moment.take().and_then(|moment| moment.done);
        let innermost = env.current();
        let depths =
            (0..=innermost).rev().filter(|&depth| depth < self.frames_shown || innermost - depth < self.frames_shown);
        let frames = depths.map(|depth| view(depth, env)).collect();
        self.moment.insert(Moment { position, done, frames, output: self.output.clone(), ..Moment::default() })
    }

    fn arrive(&mut self, step: Step, span: Span, env: &Environment) {
        self.capture(self.steps, env).done = Some(Row::new(self.steps, step, span, env));
        self.done_at = Some((env.listing().clone(), span));
    }

    fn stop(&mut self, span: Span, env: &Environment) -> Run<()> {
        if let Some(moment) = &mut self.moment {
            // If what comes next is in another call, as after `return`, the mark stays with the variables.
            let is_same_call = moment.frames.first().is_none_or(|frame| frame.depth == env.current());
            moment.mark = if is_same_call { Some((env.listing().clone(), span)) } else { self.done_at.take() };
        }
        Err(Reason::Paused.at(span))
    }
}

impl Observer for Seeker<'_> {
    /// The best picture of a position is as the next statement begins, when blocks have been entered and left.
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

    fn changed(&mut self, index: usize, env: &Environment) {
        if self.searching && !self.watched.is_empty() {
            self.check_watch(index, env);
        }
    }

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
