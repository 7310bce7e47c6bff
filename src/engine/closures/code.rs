//! What a statement or an expression compiles to: a function of the storage.

use super::machine::{Frame, Machine, NEXT, Word, is_plain};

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

/// A part whose shape is hidden, so that any can stand anywhere. Running one is an indirect call,
/// unless it is so small that whoever runs it can do it on the spot.
pub struct Code {
    pub closure: Box<dyn Part>,
    pub tiny: Option<Tiny>,
}

/// A slot that no frame has. The check that a slot exists, which is made anyway, then also tells two cases apart.
pub const NOWHERE: usize = usize::MAX;

/// `x`, `3`, `x + 3`, or an assignment of one of those. Either slot may be [`NOWHERE`].
pub struct Tiny {
    pub from: usize,
    pub plus: Word,
    pub into: usize,
}

impl Code {
    pub fn new(closure: impl Fn(&mut Frame, &mut Machine) -> Word + 'static) -> Code {
        Code::of(closure)
    }

    pub fn of(part: impl Part) -> Code {
        Code { closure: Box::new(part), tiny: None }
    }

    /// Says that this code does what `tiny` describes.
    pub fn known_as(self, tiny: Option<Tiny>) -> Code {
        Code { tiny, ..self }
    }

    /// [`Part::run`], out of the way of the code that is quick.
    #[cold]
    #[inline(never)]
    pub fn run_seldom(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        self.closure.run(frame, m)
    }
}

impl Part for Code {
    #[inline(always)]
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        let Some(tiny) = &self.tiny else { return self.closure.run(frame, m) };
        let start = match frame.get(tiny.from) {
            Some(&word) => word,
            None => {
                std::hint::cold_path();
                0
            }
        };
        match (start.checked_add(tiny.plus), frame.get_mut(tiny.into)) {
            (Some(word), None) if is_plain(start) && is_plain(word) => word,
            (Some(word), Some(old)) if is_plain(start) && is_plain(word) && is_plain(*old) => {
                *old = word;
                NEXT
            }
            _ => self.run_seldom(frame, m),
        }
    }
}
