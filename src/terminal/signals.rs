//! Cleaning up before the process is ended from outside.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::signal;

use crate::runtime::Interrupt;

#[cfg(unix)]
const ENDING: [c_int; 3] = [signal::SIGTERM, signal::SIGHUP, signal::SIGQUIT];
#[cfg(not(unix))]
const ENDING: [c_int; 2] = [signal::SIGTERM, signal::SIGBREAK];

/// Does `work`, which stops and cleans up when `interrupt` is raised. A signal that would end the process raises
/// it, and has its usual effect afterwards.
pub fn cleaning_up<T>(interrupt: &Interrupt, work: impl FnOnce() -> T) -> T {
    let received = Arc::new(AtomicUsize::new(0));
    for signal in ENDING.into_iter().filter(|&signal| !is_ignored(signal)) {
        // If these fail, the signal ends the process at once.
        let _ = signal_hook::flag::register_usize(signal, received.clone(), signal as usize);
        let _ = signal_hook::flag::register(signal, interrupt.0.clone());
    }
    let result = work();
    if let signal @ 1.. = received.load(Ordering::SeqCst) {
        let _ = signal_hook::low_level::emulate_default_handler(signal as c_int);
    }
    result
}

/// Whether the process was started with `signal` ignored, as by `nohup`. Only Linux tells.
fn is_ignored(signal: c_int) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
