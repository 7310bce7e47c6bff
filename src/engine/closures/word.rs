//! Whatever the closures pass to each other is one machine word, so it stays in a register.
//!
//! A word is a small integer, the bits of a double, or 0 or 1 for a `bool`; the checker knows which. The
//! highest few words are reserved for everything else. As doubles they are NaNs that no arithmetic produces.

use crate::check::tree::{Function, Program, Slot};
use crate::value::Value;

pub type Word = i64;

/// An integer that does not fit. In a slot, the machine has it in `aside`; as a result, it is in `big`.
pub const BIG: Word = Word::MAX;
/// The run has stopped, and the reason is in `fault`.
pub const FAILED: Word = Word::MAX - 1;
/// In a slot: a variable without a value, one not yet created, and ⊥, whose error is in `aside`.
pub const UNSET: Word = Word::MAX - 2;
pub const ABSENT: Word = Word::MAX - 3;
pub const BOTTOM: Word = Word::MAX - 4;
/// How a statement ends. Any other word from a statement is the value that it returns, or `FAILED`.
pub const BREAK: Word = Word::MAX - 5;
pub const CONTINUE: Word = Word::MAX - 6;
pub const NEXT: Word = Word::MAX - 7;

/// Whether `word` is simply a value.
#[inline(always)]
pub fn is_plain(word: Word) -> bool {
    if word >= NEXT {
        std::hint::cold_path();
        return false;
    }
    true
}

#[inline(always)]
pub fn to_double(word: Word) -> f64 {
    f64::from_bits(word as u64)
}

#[inline(always)]
pub fn from_double(x: f64) -> Word {
    x.to_bits() as Word
}

/// The word for `value`, if it has a plain one.
#[inline]
pub fn plain(value: &Value) -> Option<Word> {
    match value {
        Value::Int(n) => n.to_i64().filter(|&word| is_plain(word)),
        Value::Double(x) => Some(from_double(if x.is_nan() { f64::NAN } else { *x })),
        Value::Bool(b) => Some(Word::from(*b)),
        Value::Void => Some(0),
    }
}

/// The slots of the current call, followed by room for the calls that it makes.
pub type Frame = [Word];

/// Where variables are in a frame: the locals come after the globals, or after the kept arguments.
#[derive(Clone, Copy)]
pub struct Layout {
    pub first_local: usize,
}

impl Layout {
    pub fn of_top_level(program: &Program) -> Layout {
        Layout { first_local: program.globals.len() }
    }

    /// An error shows the arguments as they were passed, so a function that changes its parameters works on copies.
    pub fn of_function(function: &Function) -> Layout {
        Layout { first_local: if function.assigns_parameters { function.parameters.len() } else { 0 } }
    }

    pub fn index(self, slot: Slot) -> usize {
        match slot {
            Slot::Global(index) => index as usize,
            Slot::Local(index) => self.first_local + index as usize,
        }
    }
}

/// A slot that no frame has. The check that a slot exists, which is made anyway, then also tells two cases apart.
pub const NOWHERE: usize = usize::MAX;
