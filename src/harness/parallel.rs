//! Sharing runs of an interpreter among the cores. Each thread takes the next when it is free.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use crate::diagnostic::Error;
use crate::memory::{can_reserve, roomy_thread};

/// The address space that a worker may reserve, with its stack and the threads that read its interpreter's output.
const BYTES_A_WORKER: usize = 512 << 20;

fn workers() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from).clamp(2, 8);
    (2..=cores).rev().find(|workers| can_reserve(BYTES_A_WORKER.saturating_mul(*workers))).unwrap_or(1)
}

/// What `work` gives for each number below `count`, in order.
pub fn each<T: Send>(count: usize, work: impl Fn(usize) -> Result<T, Error> + Sync) -> Result<Vec<T>, Error> {
    Ok(until(count, work, |_| false)?.into_iter().map(|(_, result)| result).collect())
}

/// The first number below `count` for which `work` finds something, and what it found.
pub fn first<T: Send>(
    count: usize,
    work: impl Fn(usize) -> Result<Option<T>, Error> + Sync,
) -> Result<Option<(usize, T)>, Error> {
    Ok(until(count, work, Option::is_some)?.into_iter().find_map(|(index, found)| Some((index, found?))))
}

/// No number is started after a result that `is_enough`, but all before it are finished.
fn until<T: Send>(
    count: usize,
    work: impl Fn(usize) -> Result<T, Error> + Sync,
    is_enough: fn(&T) -> bool,
) -> Result<Vec<(usize, T)>, Error> {
    let (next, stop, results) = (AtomicUsize::new(0), AtomicBool::new(false), Mutex::new(Vec::new()));
    let worker = || {
        while !stop.load(Ordering::SeqCst)
            && let index = next.fetch_add(1, Ordering::SeqCst)
            && index < count
        {
            let result = work(index);
            stop.fetch_or(result.as_ref().map_or(true, is_enough), Ordering::SeqCst);
            results.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push((index, result));
        }
    };
    std::thread::scope(|scope| {
        // This thread works too, so a helper that cannot be started is not missed.
        for _ in 1..workers().min(count) {
            let _ = roomy_thread().spawn_scoped(scope, worker);
        }
        worker();
    });
    let mut results = results.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(index, result)| Ok((index, result?))).collect()
}
