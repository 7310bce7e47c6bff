//! Random well-typed programs that end, aimed at what interpreters get wrong. A seed always gives the same program.

mod piece;

pub use piece::{Piece, Sort};

use super::course_of;
use crate::syntax::Lang;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flavour {
    /// The course's form, with small numbers, and with or without these parts of the language.
    Course { transput: bool, functions: bool, converts: bool },
    /// With extras, input, and numbers around the edges of 32, 63 and 64 bits.
    #[cfg_attr(not(test), expect(dead_code, reason = "the property tests use it"))]
    Wide,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub root: Piece,
    /// xy's input.
    pub x: Option<i64>,
}

impl Sample {
    pub fn text(&self) -> String {
        self.root.text() + "\n"
    }
}

pub fn generate(lang: Lang, flavour: Flavour, seed: u64) -> Sample {
    let rng = fastrand::Rng::with_seed(seed);
    let mut dice = match flavour {
        Flavour::Course { transput, functions, converts } => Dice { rng, wide: false, transput, functions, converts },
        Flavour::Wide => Dice { rng, wide: true, transput: true, functions: !seed.is_multiple_of(4), converts: true },
    };
    let x = (lang.about().takes_x() && (dice.wide || !dice.transput)).then(|| dice.below(20) as i64 - 7);
    Sample { root: (course_of(lang).generate)(dice), x }
}

pub struct Dice {
    rng: fastrand::Rng,
    pub wide: bool,
    pub transput: bool,
    pub functions: bool,
    pub converts: bool,
}

impl Dice {
    /// Drawn as 32 bits, so that a seed means the same on every machine.
    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// Like `percent`, for what only the wide flavour has.
    pub fn extra(&mut self, chance: usize) -> bool {
        self.wide && self.percent(chance)
    }

    /// Like `percent`, for input and output.
    pub fn transput(&mut self, chance: usize) -> bool {
        self.transput && self.percent(chance)
    }

    /// Like `percent`, for an `int` in the place of a `double`.
    pub fn conversion(&mut self, chance: usize) -> bool {
        self.converts && self.percent(chance)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// A literal that is not negative.
    pub fn natural(&mut self) -> u128 {
        if self.extra(25) {
            (1 << self.pick(&[31, 32, 62, 63, 63, 64, 100])) + 2 - self.below(11) as u128
        } else {
            self.below(10) as u128
        }
    }

    /// A literal of either sign.
    pub fn integer(&mut self) -> i128 {
        self.natural() as i128 * if self.percent(30) { -1 } else { 1 }
    }

    /// A literal that is safe to divide by.
    pub fn divisor(&mut self) -> i128 {
        Some(self.integer()).filter(|&n| n != 0).unwrap_or(2)
    }
}
