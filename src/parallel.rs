//! Sharing work among the cores. Each thread takes the next job when it is free, so a slow core holds nothing up.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::memory::roomy_thread;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Does `work` for each number below `count` on several threads, and gives what it found, in order. With
/// `first_only`, later numbers are not started after a find, so the first of the results is always the same.
pub fn each<T: Send, E: Send>(
    threads: usize,
    count: usize,
    first_only: bool,
    work: impl Fn(usize) -> Result<Option<T>, E> + Sync,
) -> Result<Vec<(usize, T)>, E> {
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
        for _ in 1..threads.min(count) {
            let _ = roomy_thread().spawn_scoped(scope, worker);
        }
        worker();
    });
    let mut found = found.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
    found.sort_by_key(|(index, _)| *index);
    found.into_iter().map(|(index, result)| Ok((index, result?))).collect()
}
