//! What the closures run on: the functions, and whatever does not fit in a word.

use std::rc::Rc;

use super::word::*;
use crate::check::tree::Function;
use crate::engine::failure;
use crate::runtime::{Cell, Fault, Meter, Reason, Run, Runtime};
use crate::source::Span;
use crate::value::{BinaryOp, Int, Type, Value};

/// A compiled statement or expression, of any shape.
pub trait Part: 'static {
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word;

    /// Where a statement keeps the one after it, if it can go on to that by itself, with a jump.
    fn next(&mut self) -> Option<&mut Option<Box<dyn Part>>> {
        None
    }
}

impl<F: Fn(&mut Frame, &mut Machine) -> Word + 'static> Part for F {
    #[inline(always)]
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        self(frame, m)
    }
}

/// A function, compiled.
pub struct Routine {
    pub function: Rc<Function>,
    pub body: Box<dyn Part>,
    /// The slots that its frame needs.
    pub room: usize,
}

/// Slots added to the stack at a time.
const CHUNK: usize = 16 * 1024;

pub struct Machine<'r, 'h> {
    pub runtime: &'r mut Runtime<'h>,
    /// The runtime's, kept here until the run ends: following a pointer to it would slow every call.
    pub meter: Meter,
    pub routines: &'r [Routine],
    big: Int,
    /// What does not fit its slot, by position in the stack.
    aside: Vec<Cell>,
    fault: Option<Fault>,
    /// The position at which the current chunk of the stack ends. Every frame reaches to that end.
    end: usize,
    spare_chunk: Vec<Word>,
    /// The globals that exist, in order of creation.
    pub order: Vec<usize>,
}

impl<'r, 'h> Machine<'r, 'h> {
    pub fn new(runtime: &'r mut Runtime<'h>, routines: &'r [Routine], order: Vec<usize>) -> Self {
        Machine {
            meter: runtime.meter.clone(),
            runtime,
            routines,
            big: 0.into(),
            aside: Vec::new(),
            fault: None,
            end: 0,
            spare_chunk: Vec::new(),
            order,
        }
    }

    /// Gives the `frame` of the top level this much `room`, and some for calls.
    pub fn make_room(&mut self, frame: &mut Vec<Word>, room: usize) {
        self.end = room + if self.routines.is_empty() { 0 } else { CHUNK / 16 };
        frame.resize(self.end, 0);
    }

    #[cold]
    pub fn fail(&mut self, fault: Fault) -> Word {
        self.fault = Some(fault);
        FAILED
    }

    pub fn take_fault(&mut self) -> Fault {
        self.fault.take().expect("`FAILED` comes only from `fail`")
    }

    /// For a fault that is leaving a call of `function`, whose slots are in `frame`.
    #[cold]
    pub fn add_variables_to_fault(&mut self, function: &Function, frame: &Frame) {
        let (fault, layout) = (self.take_fault(), Layout::of_function(function));
        let fault = failure::in_function(fault, function, |slot, ty| self.cell(frame, layout.index(slot), ty));
        self.fault = Some(fault.within(&function.listing().source));
    }

    /// The value of a result other than `FAILED`.
    #[inline]
    pub fn value(&mut self, word: Word, ty: Type) -> Value {
        match ty {
            Type::Int if word == BIG => Value::Int(std::mem::replace(&mut self.big, 0.into())),
            Type::Int => Value::int(word),
            Type::Double => Value::Double(to_double(word)),
            Type::Bool => Value::Bool(word != 0),
            Type::Void => Value::Void,
        }
    }

    /// The result that stands for a value or a fault.
    pub fn word(&mut self, result: Run<Value>) -> Word {
        match (result.as_ref().ok().and_then(plain), result) {
            (Some(word), _) => word,
            (_, Ok(Value::Int(big))) => {
                self.big = big;
                BIG
            }
            (_, Ok(_)) => unreachable!("only an integer can lack a plain word"),
            (_, Err(fault)) => self.fail(fault),
        }
    }

    fn aside(&mut self, frame: &Frame, slot: usize) -> &mut Cell {
        let position = self.end - frame.len() + slot;
        if position >= self.aside.len() {
            self.aside.resize(position + 1, Cell::Unset);
        }
        &mut self.aside[position]
    }

    /// The result of reading the variable in `slot`, written at `name`.
    #[inline(always)]
    pub fn load(&mut self, frame: &Frame, slot: usize, name: Span) -> Word {
        if is_plain(frame[slot]) { frame[slot] } else { self.load_reserved(frame, slot, name) }
    }

    #[cold]
    fn load_reserved(&mut self, frame: &Frame, slot: usize, name: Span) -> Word {
        match self.cell(frame, slot, Type::Int) {
            Cell::Value(value) => self.word(Ok(value)),
            Cell::Failed(error) => self.fail(Reason::Stored(error).at(name)),
            _ => self.fail(Reason::Uninitialized.at(name)),
        }
    }

    /// Puts a result in `slot`, and goes on with `NEXT` unless it was `FAILED`.
    #[inline(always)]
    pub fn store(&mut self, frame: &mut Frame, slot: usize, word: Word) -> Word {
        if is_plain(word) && is_plain(frame[slot]) {
            frame[slot] = word;
            return NEXT;
        }
        self.store_reserved(frame, slot, word)
    }

    #[cold]
    fn store_reserved(&mut self, frame: &mut Frame, slot: usize, word: Word) -> Word {
        if word == FAILED {
            return FAILED;
        }
        if frame[slot] == ABSENT {
            self.order.push(slot);
        }
        if word == BIG || frame[slot] == BIG {
            *self.aside(frame, slot) = if word == BIG { Cell::Value(self.value(BIG, Type::Int)) } else { Cell::Unset };
        }
        frame[slot] = word;
        NEXT
    }

    /// Moves the integer out of a slot that is about to be overwritten, so that its digits can be reused.
    pub fn take(&mut self, frame: &Frame, slot: usize) -> Value {
        if frame[slot] == BIG
            && let Cell::Value(big) = std::mem::replace(self.aside(frame, slot), Cell::Unset)
        {
            return big;
        }
        Value::int(frame[slot])
    }

    pub fn cell(&mut self, frame: &Frame, slot: usize, ty: Type) -> Cell {
        match frame[slot] {
            UNSET => Cell::Unset,
            ABSENT => Cell::Absent,
            BIG | BOTTOM => self.aside(frame, slot).clone(),
            word => Cell::Value(self.value(word, ty)),
        }
    }

    pub fn put_cell(&mut self, frame: &mut Frame, slot: usize, cell: &Cell) {
        let word = match cell {
            Cell::Value(value) => self.word(Ok(value.clone())),
            Cell::Absent => ABSENT,
            Cell::Failed(_) => BOTTOM,
            Cell::Unset | Cell::Delayed => UNSET,
        };
        self.store(frame, slot, word);
        if word == BOTTOM {
            *self.aside(frame, slot) = cell.clone();
        }
    }

    /// `left op right` for integers of any size, where `right` is a result that may be `FAILED`.
    #[cold]
    pub fn apply(&mut self, op: BinaryOp, left: Value, right: Word, span: Span) -> Word {
        if right == FAILED {
            return FAILED;
        }
        let right = self.value(right, Type::Int);
        let result = self.runtime.apply(op, left, &right, span);
        self.word(result)
    }

    /// Runs `routine`. If `frame` is too short, that is on a new chunk of stack which starts with its `arguments`.
    pub fn with_slots_for(&mut self, routine: &Routine, frame: &mut Frame, arguments: usize) -> Word {
        if routine.room <= frame.len() {
            return routine.body.run(frame, self);
        }
        let mut chunk = std::mem::take(&mut self.spare_chunk);
        chunk.resize(chunk.len().max(routine.room + CHUNK), 0);
        chunk[..arguments].copy_from_slice(&frame[..arguments]);
        // The arguments keep their positions, so those that are big are found where they were put.
        let end = self.end;
        self.end = end - frame.len() + chunk.len();
        let word = routine.body.run(&mut chunk, self);
        if word == FAILED {
            self.add_variables_to_fault(&routine.function, &chunk);
        }
        self.end = end;
        self.spare_chunk = chunk;
        word
    }
}
