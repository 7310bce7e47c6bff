//! γ: a stack of blocks for each call in progress, all kept in one list of bindings.

use std::rc::Rc;

use crate::check::tree::{Call, Expr, Function, Slot, Variable};
use crate::engine::{Finish, Job, failure};
use crate::options::Options;
use crate::runtime::{Cell, Fault, Run};
use crate::syntax::Listing;
use crate::text::join;
use crate::value::Value;

pub struct Binding<'j> {
    pub variable: &'j Variable,
    pub cell: Cell,
}

/// The top level, or one call. The numbers say where its part of each list starts.
struct Frame<'j> {
    call: Option<(&'j Function, &'j Call)>,
    caller: usize,
    bindings: usize,
    blocks: usize,
    arguments: usize,
}

pub struct Environment<'j> {
    job: &'j Job,
    /// The globals, then each frame's locals.
    bindings: Vec<Binding<'j>>,
    /// Where each open block starts in `bindings`.
    blocks: Vec<usize>,
    /// The arguments of the functions that change their parameters, to be shown as they were passed.
    arguments: Vec<Cell>,
    frames: Vec<Frame<'j>>,
    /// The frame whose code is running: the last, except while a delayed argument is evaluated.
    current: usize,
    /// Where its locals start.
    base: usize,
    /// The globals that exist, in order of creation.
    order: Vec<usize>,
}

/// A state of the stacks to come back to.
pub(super) struct Mark([usize; 5]);

/// What the rules do to it.
impl<'j> Environment<'j> {
    pub(super) fn new(job: &'j Job) -> Environment<'j> {
        let globals = job.program.globals.iter().zip(&job.start);
        let bindings: Vec<Binding> =
            globals.map(|(global, cell)| Binding { variable: &global.variable, cell: cell.clone() }).collect();
        let base = bindings.len();
        let frames = vec![Frame { call: None, caller: 0, bindings: base, blocks: 0, arguments: 0 }];
        Environment {
            job,
            bindings,
            blocks: Vec::new(),
            arguments: Vec::new(),
            frames,
            current: 0,
            base,
            order: job.existing.clone(),
        }
    }

    pub(super) fn finish(self, value: Run<Option<Value>>) -> Run<Finish> {
        let cell = |slot, _| self.cell(slot).clone();
        let value = value.map_err(|fault| failure::at_top(fault, &self.job.program, &self.order, cell))?;
        let globals = self.bindings.into_iter().take(self.job.start.len()).map(|binding| binding.cell).collect();
        Ok(Finish { value, globals, order: self.order })
    }

    pub fn index(&self, slot: Slot) -> usize {
        match slot {
            Slot::Global(index) => index as usize,
            Slot::Local(index) => self.base + index as usize,
        }
    }

    pub fn cell(&self, slot: Slot) -> &Cell {
        &self.bindings[self.index(slot)].cell
    }

    /// Returns the index of the binding.
    pub(super) fn store(&mut self, slot: Slot, cell: Cell) -> usize {
        let index = self.index(slot);
        if let Cell::Absent = self.bindings[index].cell {
            self.order.push(index);
        }
        self.bindings[index].cell = cell;
        index
    }

    pub(super) fn declare(&mut self, slot: Slot, variable: &'j Variable) {
        match slot {
            Slot::Local(_) => self.bindings.push(Binding { variable, cell: Cell::Unset }),
            Slot::Global(_) => {
                let index = self.store(slot, Cell::Unset);
                self.bindings[index].variable = variable;
            }
        }
    }

    pub(super) fn push_block(&mut self) {
        self.blocks.push(self.bindings.len());
    }

    pub(super) fn pop_block(&mut self) {
        if let Some(start) = self.blocks.pop() {
            self.bindings.truncate(start);
        }
    }

    /// Binds the parameters of a call that is being prepared, to arguments that have yet to be evaluated.
    /// Nothing sees them until the frame is pushed. Returns the index of the first.
    pub(super) fn push_parameters(&mut self, function: &'j Function) -> usize {
        let first = self.bindings.len();
        self.bindings.extend(function.parameters.iter().map(|variable| Binding { variable, cell: Cell::Delayed }));
        first
    }

    pub(super) fn pass(&mut self, index: usize, argument: Value) {
        self.bindings[index].cell = Cell::Value(argument);
    }

    /// Starts a call whose arguments were the last pushed. Returns the new frame's number.
    pub(super) fn push_frame(&mut self, function: &'j Function, call: &'j Call) -> usize {
        let bindings = self.bindings.len() - function.parameters.len();
        let (caller, blocks, arguments) = (self.current, self.blocks.len(), self.arguments.len());
        (self.current, self.base) = (self.frames.len(), bindings);
        self.frames.push(Frame { call: Some((function, call)), caller, bindings, blocks, arguments });
        if function.assigns_parameters {
            self.arguments.extend(self.bindings[bindings..].iter().map(|binding| binding.cell.clone()));
        }
        self.current
    }

    pub(super) fn pop_frame(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.bindings.truncate(frame.bindings);
            self.arguments.truncate(frame.arguments);
            self.make_current(frame.caller);
        }
    }

    pub(super) fn make_current(&mut self, frame: usize) {
        (self.current, self.base) = (frame, self.frames[frame].bindings);
    }

    /// Makes the caller's frame the current one, and returns the one that was.
    pub(super) fn visit_caller(&mut self) -> usize {
        let callee = self.current;
        self.make_current(self.frames[callee].caller);
        callee
    }

    /// The call that made the current frame, and its argument for `parameter`.
    pub(super) fn argument(&self, parameter: Slot) -> (&'j Call, &'j Expr) {
        let (_, call) = self.frames[self.current].call.expect("only a call has delayed parameters");
        (call, &call.arguments[self.index(parameter) - self.base])
    }

    /// Adds the call of `frame` to the stack that `fault` reports.
    pub(super) fn leave_with(&self, fault: Fault, frame: usize) -> Fault {
        let Frame { call: Some((function, call)), caller, .. } = self.frames[frame] else { return fault };
        let fault = failure::in_function(fault, function, |slot, _| self.cell(slot).clone());
        let site = (&self.listing_of(caller).source, call.span);
        fault.through(function, site, frame - 1, |index| self.describe_argument(frame, index))
    }

    pub(super) fn mark(&self) -> Mark {
        Mark([self.bindings.len(), self.blocks.len(), self.arguments.len(), self.frames.len(), self.current])
    }

    /// Drops what a fault left on the stacks since `mark`.
    pub(super) fn unwind(&mut self, Mark([bindings, blocks, arguments, frames, current]): Mark) {
        self.bindings.truncate(bindings);
        self.blocks.truncate(blocks);
        self.arguments.truncate(arguments);
        self.frames.truncate(frames);
        self.make_current(current);
    }
}

/// What an observer can see of it. Frames are numbered from 0, the top level.
impl<'j> Environment<'j> {
    pub fn current(&self) -> usize {
        self.current
    }

    pub fn options(&self) -> &Options {
        &self.job.semantics.options
    }

    pub fn frame_count(&self) -> usize {
        self.frames.len()
    }

    pub fn binding(&self, index: usize) -> &Binding<'j> {
        &self.bindings[index]
    }

    /// The text of the code that is running.
    pub fn listing(&self) -> &'j Rc<Listing> {
        self.listing_of(self.current)
    }

    fn listing_of(&self, frame: usize) -> &'j Rc<Listing> {
        self.frames[frame].call.map_or(&self.job.program.listing, |(function, _)| function.listing())
    }

    /// `FILE:LINE:COLUMN` of the call that made `frame`.
    pub fn call_site(&self, frame: usize) -> Option<String> {
        let Frame { call, caller, .. } = self.frames[frame];
        call.map(|(_, call)| self.listing_of(caller).source.locate(call.span))
    }

    /// The call that made `frame`, with its arguments: `gcd(12, 18)`.
    pub fn describe_call(&self, frame: usize) -> String {
        self.frames[frame].call.map_or(String::new(), |(function, call)| {
            format!(
                "{}({})",
                function.name,
                join((0..call.arguments.len()).map(|index| self.describe_argument(frame, index)), ", ")
            )
        })
    }

    /// An argument of the call that made `frame`: its value, or if it is delayed its text.
    fn describe_argument(&self, frame: usize, index: usize) -> String {
        let frame = &self.frames[frame];
        let kept = frame.call.is_some_and(|(function, _)| function.assigns_parameters);
        let cell =
            if kept { &self.arguments[frame.arguments + index] } else { &self.bindings[frame.bindings + index].cell };
        match (cell, frame.call) {
            (Cell::Delayed, Some((_, call))) => {
                format!("«{}»", self.listing_of(frame.caller).phrase(call.arguments[index].span, 30))
            }
            (cell, _) => cell.brief(40),
        }
    }

    /// The blocks of `frame`, outermost first, each as the indices of its bindings.
    pub fn blocks_of(&self, frame: usize) -> Vec<Vec<usize>> {
        let (this, next) = (&self.frames[frame], self.frames.get(frame + 1));
        let inner = &self.blocks[this.blocks..next.map_or(self.blocks.len(), |next| next.blocks)];
        let end = next.map_or(self.bindings.len(), |next| next.bindings);
        // After the frame's own variables may come arguments for a call that it has not yet made.
        let own = this.bindings + this.call.map_or(0, |(function, _)| function.parameters.len());
        let end = (own..end).find(|&index| self.bindings[index].variable.is_parameter).unwrap_or(end);
        let starts = [this.bindings].into_iter().chain(inner.iter().copied());
        let ends = inner.iter().copied().chain([end]);
        let mut blocks: Vec<Vec<usize>> = starts.zip(ends).map(|(start, end)| (start..end).collect()).collect();
        if frame == 0 {
            blocks[0].clone_from(&self.order);
        }
        blocks
    }

    /// What the binding with this index holds in `frame`, as text of at most `digits` digits.
    pub fn describe(&self, frame: usize, index: usize, digits: usize) -> String {
        match &self.bindings[index].cell {
            Cell::Delayed => self.describe_argument(frame, index - self.frames[frame].bindings),
            cell => cell.brief(digits),
        }
    }
}
