//! What a statement or an expression compiles to: a function of the storage.

use super::machine::{Machine, Part};
use super::word::{Frame, NEXT, Word, is_plain};

/// A part whose shape is hidden, so that any can stand anywhere. Running one is an indirect call,
/// unless it is so small that whoever runs it can do it on the spot.
pub struct Code {
    pub closure: Box<dyn Part>,
    pub inlined: Option<Inlined>,
}

/// `x`, `3`, `x + 3`, or an assignment of one of those. Either slot may be [`NOWHERE`](super::word::NOWHERE).
pub struct Inlined {
    pub from: usize,
    pub plus: Word,
    pub into: usize,
}

impl Code {
    pub fn new(closure: impl Fn(&mut Frame, &mut Machine) -> Word + 'static) -> Code {
        Code::of(closure)
    }

    pub fn of(part: impl Part) -> Code {
        Code { closure: Box::new(part), inlined: None }
    }

    /// Says that this code does what `inlined` describes.
    pub fn known_as(self, inlined: Option<Inlined>) -> Code {
        Code { inlined, ..self }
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
        let Some(inlined) = &self.inlined else { return self.closure.run(frame, m) };
        let start = match frame.get(inlined.from) {
            Some(&word) => word,
            None => {
                std::hint::cold_path();
                0
            }
        };
        match (start.checked_add(inlined.plus), frame.get_mut(inlined.into)) {
            (Some(word), None) if is_plain(start) && is_plain(word) => word,
            (Some(word), Some(old)) if is_plain(start) && is_plain(word) && is_plain(*old) => {
                *old = word;
                NEXT
            }
            _ => self.run_seldom(frame, m),
        }
    }
}
