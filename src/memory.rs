//! Stack for deep trees and calls, in a process that may be allowed little memory, as on a marking server.
//! Where memory is short the limits shrink with it, so that passing one is still an error and not a crash.

use std::cell::Cell;
use std::sync::OnceLock;

use crate::limits::{IN_BROWSER, INTEGER_MEMORY, TREE_DEPTH};

/// The most stack that any walk takes for one level of a tree.
const BYTES_A_LEVEL: usize = 16 << 10;
const FULL_STACK: usize = 160 << 20;

/// A browser does not say how much stack is left, so it is asked for a new one after this many calls.
const CALLS_A_STACK: usize = 64;

thread_local! {
    /// A browser's way to do something on a new stack.
    pub static ON_NEW_STACK: Cell<fn(&mut dyn FnMut())> = Cell::new(|work| work());
    static CALLS_WITH_ROOM: Cell<usize> = const { Cell::new(0) };
}

/// Whether the process may have `bytes` more. Nothing is touched, so asking is quick.
pub fn can_reserve(bytes: usize) -> bool {
    // The allocator is not asked, since it might answer from memory that a stack cannot use.
    // Windows would commit the memory, and neither it nor a browser has a `ulimit` to look for.
    cfg!(windows) || IN_BROWSER || memmap2::MmapMut::map_anon(bytes).is_ok()
}

/// `wanted`, halved until `times` as much can be had.
fn affordable(wanted: usize, times: usize) -> usize {
    let mut bytes = wanted;
    while bytes > 1 << 20 && !can_reserve(bytes.saturating_mul(times)) {
        bytes /= 2;
    }
    bytes
}

/// The stack that work on a tree starts with.
fn stack() -> usize {
    static STACK: OnceLock<usize> = OnceLock::new();
    *STACK.get_or_init(|| affordable(FULL_STACK, 3))
}

/// The limit on the depth of a tree.
pub fn tree_depth() -> u32 {
    TREE_DEPTH.min((stack() / BYTES_A_LEVEL) as u32)
}

/// As much of a `limit` as the memory at hand allows.
pub fn affordable_share(limit: usize) -> usize {
    static BYTES: OnceLock<usize> = OnceLock::new();
    const WANTED: usize = 1 << 30;
    limit / (WANTED / *BYTES.get_or_init(|| affordable(WANTED, 2)))
}

/// The limit on the bytes of integers in one run.
pub fn integer_bytes() -> usize {
    static BYTES: OnceLock<usize> = OnceLock::new();
    *BYTES.get_or_init(|| affordable(INTEGER_MEMORY, 2))
}

/// The levels that calls can hold without a look at how much stack is left.
pub fn shallow_levels() -> usize {
    if IN_BROWSER {
        return 2_000;
    }
    // Unoptimised frames are several times as large.
    stack() / if cfg!(debug_assertions) { 8_000 } else { 800 }
}

/// Runs `work` with enough stack to recurse over any tree within [`tree_depth`].
/// The stack is only reserved: pages that are not reached cost nothing.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    // A stack that claims more, as under `ulimit -s unlimited`, has not been reserved and may not be there when needed.
    let is_enough = |left: usize| (stack() / 5 * 4..=stack()).contains(&left);
    if IN_BROWSER || stacker::remaining_stack().is_some_and(is_enough) { work() } else { stacker::grow(stack(), work) }
}

/// A thread that starts with the stack that [`with_room`] would give it.
pub fn roomy_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(stack())
}

/// Like [`with_room`]. On Windows a grown stack is committed all at once, while a thread's is only reserved.
pub fn with_reserved_room<T: Send>(work: impl Fn() -> T + Sync) -> T {
    if cfg!(windows)
        && let Some(result) =
            std::thread::scope(|scope| roomy_thread().spawn_scoped(scope, &work).ok().map(|thread| thread.join()))
    {
        return result.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    with_room(work)
}

/// Runs `work` with enough stack for the body of one more call, unless there is no memory for that.
pub fn with_room_for_call<T>(work: impl FnOnce() -> T) -> Option<T> {
    if IN_BROWSER {
        return with_room_in_browser(work);
    }
    let (needed, more) = (stack() / 10, stack() / 2);
    if stacker::remaining_stack().is_some_and(|left| left >= needed) {
        return Some(work());
    }
    // As much again is left for the heap, and for reporting the error.
    can_reserve(2 * more).then(|| stacker::grow(more, work))
}

fn with_room_in_browser<T>(work: impl FnOnce() -> T) -> Option<T> {
    let calls = CALLS_WITH_ROOM.get() + 1;
    CALLS_WITH_ROOM.set(calls);
    let mut result = None;
    if calls.is_multiple_of(CALLS_A_STACK) {
        let mut work = Some(work);
        ON_NEW_STACK.get()(&mut || result = work.take().map(|work| work()));
    } else {
        result = Some(work());
    }
    CALLS_WITH_ROOM.set(calls - 1);
    result
}
