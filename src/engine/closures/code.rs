//! What a statement or an expression compiles to: a function of the storage.

use super::machine::{Frame, Machine, NEXT, Word, is_plain};

/// A compiled statement or expression, of any shape.
pub trait Part: 'static {
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word;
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
    closure: Box<dyn Part>,
    tiny: Option<Box<Tiny>>,
}

/// `x`, `3`, `x + 3`, or an assignment of one of those.
pub struct Tiny {
    pub variable: Option<usize>,
    pub plus: Word,
    pub into: Option<usize>,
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
        Code { tiny: tiny.map(Box::new), ..self }
    }
}

impl Part for Code {
    #[inline(always)]
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        match self.tiny.as_ref().and_then(|tiny| tiny.attempt(frame)) {
            Some(word) => word,
            None => self.closure.run(frame, m),
        }
    }
}

impl Tiny {
    /// Gives up, having done nothing, unless every word is plain.
    #[inline(always)]
    fn attempt(&self, frame: &mut Frame) -> Option<Word> {
        let word = match self.variable {
            Some(slot) => frame
                .get(slot)
                .filter(|&&word| is_plain(word))?
                .checked_add(self.plus)
                .filter(|&word| is_plain(word))?,
            None => self.plus,
        };
        let Some(slot) = self.into else { return Some(word) };
        *frame.get_mut(slot).filter(|old| is_plain(**old))? = word;
        Some(NEXT)
    }
}
