//! The world outside a program. The library never touches a terminal; it is handed these.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// Where a program's output goes, and where its input comes from.
pub trait Host {
    /// Takes text that the program printed.
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Gives more input, as whole tokens with white space between them, or `None` at its end.
    fn read_line(&mut self) -> io::Result<Option<String>>;
}

/// A host that keeps everything in memory.
#[derive(Debug, Default)]
pub struct Buffer {
    input: VecDeque<String>,
    output: String,
}

impl Buffer {
    /// A host whose input is `input`.
    pub fn new(input: &str) -> Buffer {
        Buffer { input: input.lines().map(String::from).collect(), output: String::new() }
    }

    /// Everything printed so far.
    pub fn output(&self) -> &str {
        &self.output
    }
}

impl Host for Buffer {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        Ok(self.input.pop_front())
    }
}

/// Passes reads on and drops output, for runs whose observer shows the output in its own way.
pub struct Muted<'h>(pub &'h mut dyn Host);

impl Host for Muted<'_> {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        self.0.read_line()
    }
}

/// Stops a running program, from another thread or a signal handler. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(pub(crate) Arc<AtomicBool>);

impl Interrupt {
    /// Makes the run in progress, or else the next one, stop.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline(always)]
    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Waits for a message, but not past an interrupt.
    pub(crate) fn receive<T>(&self, receiver: &Receiver<T>) -> Option<T> {
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Err(RecvTimeoutError::Timeout) if !self.is_raised() => {}
                received => return received.ok(),
            }
        }
    }

    /// One operation on huge integers can take seconds and cannot be stopped. This does it on another
    /// thread, which an interrupt leaves to finish alone.
    pub(crate) fn unless_raised<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + Clone + 'static,
    ) -> Option<T> {
        let (sender, receiver) = mpsc::channel();
        let spare = work.clone();
        match std::thread::Builder::new().spawn(move || sender.send(work()).ok()) {
            Ok(_) => self.receive(&receiver),
            Err(_) => Some(spare()),
        }
    }

    pub(crate) fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
