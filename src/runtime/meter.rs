//! Counts the loop rounds and the calls of a run, and says when it must stop.

use super::{Fault, Interrupt, Reason};
use crate::limits::{BROWSER_CALL_DEPTH, IN_BROWSER, STACK_LEVELS};
use crate::memory;
use crate::source::Span;

const ONE_CALL: u64 = 1 << 32;

#[derive(Clone)]
pub struct Meter {
    interrupt: Interrupt,
    /// Loop rounds and calls begun. Every engine counts them alike, so they say where a run was interrupted.
    pub ticks: u64,
    /// The calls in progress in the upper half, and the levels of the tree that they hold in the lower.
    /// As one word, both are updated at once.
    load: u64,
    max_depth: usize,
    /// The levels within which no limit on calls can be near.
    shallow_levels: usize,
}

impl Meter {
    pub fn new(interrupt: &Interrupt, max_depth: usize) -> Meter {
        let max_depth = if IN_BROWSER { max_depth.min(BROWSER_CALL_DEPTH) } else { max_depth };
        // Each call holds at least one level.
        let shallow_levels = memory::shallow_levels().min(max_depth);
        Meter { interrupt: interrupt.clone(), ticks: 0, load: 0, max_depth, shallow_levels }
    }

    /// Counts a loop round or a call. False if the run is to stop instead.
    #[inline(always)]
    pub fn tick(&mut self) -> bool {
        let go_on = !self.interrupt.is_raised();
        if go_on {
            self.ticks += 1;
        }
        go_on
    }

    /// Counts a call as begun. False if it is refused.
    #[inline(always)]
    pub fn enter(&mut self, levels: usize) -> bool {
        let allowed = self.depth() < self.max_depth && self.has_room(levels) && self.tick();
        if allowed {
            self.load += ONE_CALL + levels as u64;
        }
        allowed
    }

    /// The same, with fewer checks. It also refuses a call that may not fit the stack that the run began with.
    #[inline(always)]
    pub fn enter_shallow(&mut self, levels: usize) -> bool {
        let allowed = self.levels() + levels <= self.shallow_levels && self.tick();
        if allowed {
            self.load += ONE_CALL + levels as u64;
        }
        allowed
    }

    #[inline(always)]
    pub fn leave(&mut self, levels: usize) {
        self.load -= ONE_CALL + levels as u64;
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        (self.load / ONE_CALL) as usize
    }

    #[inline(always)]
    fn levels(&self) -> usize {
        (self.load % ONE_CALL) as usize
    }

    #[inline(always)]
    pub fn has_room(&self, levels: usize) -> bool {
        self.levels() + levels <= STACK_LEVELS
    }

    /// Counts levels that are held, or no longer held, without a call.
    pub fn hold(&mut self, levels: isize) {
        self.load = self.load.wrapping_add_signed(levels as i64);
    }

    /// Why [`enter`](Self::enter) refused the call at `span`.
    #[cold]
    pub fn refusal(&self, levels: usize, span: Span) -> Fault {
        let reason = if self.depth() >= self.max_depth {
            Reason::TooDeep(self.max_depth)
        } else if !self.has_room(levels) {
            Reason::StackFull
        } else {
            Reason::Interrupted
        };
        reason.at(span)
    }
}
