//! The type checker for a user's rules. It knows no construct of the language.
//!
//! Typing is a relation: an expression may have several types, and rules may overlap. So for each [`Goal`], the
//! [`Solver`] follows every rule in every way, and keeps the set of all the outcomes. No goal is solved twice.

mod operations;
mod program;
mod search;
mod solved;

pub use program::Typable;
pub use search::Solver;
pub use solved::{Failure, Goal, Limit, Solved, Use, Why, cause_of};
