//! Judging an interpreter: against a folder of tests, or against bigstep on generated programs.

mod child;
mod cmm;
pub mod course;
mod enumerator;
pub mod examiner;
pub mod generate;
pub mod marking;
pub mod parallel;
mod process;
mod program;
pub mod racket;
mod shrink;
mod simp;
pub mod suite;
pub mod topics;
mod trees;
mod xy;

pub use process::{Interpreter, Stage};

use crate::syntax::Lang;
use crate::text::clip;
use course::Course;

pub fn course_of(lang: Lang) -> &'static Course {
    match lang {
        Lang::Xy => &xy::COURSE,
        Lang::Simp => &simp::COURSE,
        Lang::Cmm => &cmm::COURSE,
    }
}

const LINES_SHOWN: usize = 10;

/// The start of `text`.
fn excerpt(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(LINES_SHOWN + 1).map(|line| clip(line, 200)).collect();
    if lines.len() > LINES_SHOWN {
        lines[LINES_SHOWN] = "…".into();
    }
    if text.trim().is_empty() { "(nothing)".into() } else { lines.join("\n") }
}
