//! What rules have printed. It waits here, since a rule that prints may yet fail.

use crate::value::Value;

/// The output of one judgement: a piece of some [`Prints`], unless it is empty. It does not depend on what came before,
/// so it can be used again wherever the judgement is.
pub type Printed = Option<usize>;

enum Piece {
    One(Value),
    Both(usize, usize),
}

#[derive(Default)]
pub struct Prints(Vec<Piece>);

impl Prints {
    pub fn one(&mut self, value: Value) -> Printed {
        self.add(Piece::One(value))
    }

    pub fn both(&mut self, first: Printed, second: Printed) -> Printed {
        match (first, second) {
            (Some(first), Some(second)) => self.add(Piece::Both(first, second)),
            _ => first.or(second),
        }
    }

    fn add(&mut self, piece: Piece) -> Printed {
        self.0.push(piece);
        Some(self.0.len() - 1)
    }

    pub fn pieces(&self) -> usize {
        self.0.len()
    }

    /// In order. Pieces are shared, so there may be far more values than pieces.
    pub fn values(&self, printed: Printed) -> impl Iterator<Item = &Value> {
        let mut waiting = Vec::from_iter(printed);
        std::iter::from_fn(move || {
            loop {
                match &self.0[waiting.pop()?] {
                    Piece::One(value) => return Some(value),
                    Piece::Both(first, second) => waiting.extend([*second, *first]),
                }
            }
        })
    }

    /// The start of it, as the program shows it: more than any program that rules are marked on prints.
    pub fn text(&self, printed: Printed) -> String {
        self.values(printed).take(2_000).map(|value| value.brief(1_000) + "\n").collect()
    }
}
