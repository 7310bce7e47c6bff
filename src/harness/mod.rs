//! Judging an interpreter: against a folder of tests, or against bigstep on generated programs.

mod child;
pub mod examiner;
pub mod generate;
mod process;
pub mod suite;

pub use process::Interpreter;

use crate::diagnostic::Error;
use crate::memory::can_reserve;
use crate::parallel;
use crate::text::clip;

const LINES_SHOWN: usize = 10;

/// The start of `text`.
fn excerpt(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(LINES_SHOWN + 1).map(|line| clip(line, 200)).collect();
    if lines.len() > LINES_SHOWN {
        lines[LINES_SHOWN] = "…".into();
    }
    if text.trim().is_empty() { "(nothing)".into() } else { lines.join("\n") }
}

/// The address space that a worker may reserve, with its stack and the threads that read its interpreter's output.
const BYTES_A_WORKER: usize = 512 << 20;

fn workers() -> usize {
    let cores = parallel::cores().clamp(2, 8);
    (2..=cores).rev().find(|workers| can_reserve(BYTES_A_WORKER.saturating_mul(*workers))).unwrap_or(1)
}

/// Runs an interpreter `count` times on every core. See [`parallel::each`].
fn in_parallel<T: Send>(
    count: usize,
    first_only: bool,
    work: impl Fn(usize) -> Result<Option<T>, Error> + Sync,
) -> Result<Vec<(usize, T)>, Error> {
    parallel::each(workers(), count, first_only, work)
}
