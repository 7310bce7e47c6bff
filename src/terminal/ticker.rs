//! The line that says a silent run is still going.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

#[derive(Default)]
pub struct Ticker {
    state: Arc<Mutex<State>>,
    thread: OnceLock<Thread>,
}

#[derive(Default)]
pub struct State {
    /// While something runs: when it last showed a sign of life.
    silent_since: Option<Instant>,
    shown: bool,
    mid_line: bool,
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl State {
    fn erase(&mut self) {
        if std::mem::take(&mut self.shown) {
            let _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }

    fn show_if_due(&mut self) {
        if !self.shown && self.silent_since.is_some_and(|since| since.elapsed() >= Duration::from_secs(1)) {
            let new_line = if std::mem::take(&mut self.mid_line) { "\n" } else { "" };
            let _ = write!(io::stderr(), "{new_line}running... Ctrl-C stops it");
            self.shown = true;
        }
    }
}

impl Ticker {
    /// Returns whether something was running before.
    pub fn set_running(&self, running: bool) -> bool {
        let mut state = lock(&self.state);
        state.erase();
        if running {
            self.thread.get_or_init(|| watch(self.state.clone())).unpark();
        }
        std::mem::replace(&mut state.silent_since, running.then(Instant::now)).is_some()
    }

    /// Clears the line for output that will leave the cursor `mid_line` or not. It stays clear while the guard lives.
    pub fn make_way(&self, mid_line: bool) -> MutexGuard<'_, State> {
        let mut state = lock(&self.state);
        state.erase();
        state.silent_since = state.silent_since.map(|_| Instant::now());
        state.mid_line = mid_line;
        state
    }
}

fn watch(state: Arc<Mutex<State>>) -> Thread {
    let watcher = thread::spawn(move || {
        loop {
            thread::sleep(Duration::from_millis(50));
            lock(&state).show_if_due();
            if lock(&state).silent_since.is_none() {
                thread::park();
            }
        }
    });
    watcher.thread().clone()
}
