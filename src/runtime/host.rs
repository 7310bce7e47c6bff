//! The world outside a program. The library never touches a terminal; it is handed these.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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

    pub(crate) fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
