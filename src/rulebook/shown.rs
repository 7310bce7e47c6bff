//! A rule as the reader understood it, for typesetting.

#[derive(Default)]
pub struct Shown {
    /// What stands above the bar, and beside it after the name.
    pub premises: Vec<Formula>,
    pub conditions: Vec<Formula>,
    pub conclusion: Formula,
    /// Its lines, as they are written.
    pub text: String,
}

pub type Formula = Vec<Piece>;

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    /// `γ′₁` has the letters `γ`, one prime and the index `1`.
    Metavariable { letters: String, primes: usize, index: String },
    /// Keywords, literals and signs of the language.
    Code(String),
    /// Signs of the notation.
    Signs(String),
    /// What is set below the sign before it, as in `⊢ₜ`.
    Below(Formula),
    /// Prose.
    Words(String),
}
