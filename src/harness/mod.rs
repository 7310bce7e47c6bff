//! Judging an interpreter: against a folder of tests, or against bigstep on generated programs.

mod child;
pub mod examiner;
pub mod generate;
mod process;
pub mod suite;

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub use process::Interpreter;

use crate::diagnostic::Error;
use crate::memory::{can_reserve, roomy_thread};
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
    let cores = std::thread::available_parallelism().map_or(1, usize::from).clamp(2, 8);
    (2..=cores).rev().find(|workers| can_reserve(BYTES_A_WORKER.saturating_mul(*workers))).unwrap_or(1)
}

/// Does `work` for each number below `count` on every core, and gives what it found, in order. With
/// `first_only`, later numbers are not started after a find, so the first of the results is always the same.
fn in_parallel<T: Send>(
    count: usize,
    first_only: bool,
    work: impl Fn(usize) -> Result<Option<T>, Error> + Sync,
) -> Result<Vec<(usize, T)>, Error> {
    let (next, stop, found) = (AtomicUsize::new(0), AtomicBool::new(false), Mutex::new(Vec::new()));
    let worker = || {
        while !stop.load(Ordering::SeqCst)
            && let index = next.fetch_add(1, Ordering::SeqCst)
            && index < count
        {
            let Some(result) = work(index).transpose() else { continue };
            stop.fetch_or(first_only || result.is_err(), Ordering::SeqCst);
            found.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push((index, result));
        }
    };
    std::thread::scope(|scope| {
        // This thread works too, so a helper that cannot be started is not missed.
        for _ in 1..workers() {
            let _ = roomy_thread().spawn_scoped(scope, worker);
        }
        worker();
    });
    let mut found = found.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
    found.sort_by_key(|(index, _)| *index);
    found.into_iter().map(|(index, result)| Ok((index, result?))).collect()
}
