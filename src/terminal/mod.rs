//! The front end on the real standard streams and the terminal.

mod browser;
mod editing;
mod editor;
mod highlight;
mod history;
mod keyboard;
mod paste;
mod prompt;
pub mod signals;
mod stdin;
mod streams;
mod ticker;

pub use prompt::{converse, finish_stepping};
pub use streams::{Terminal, lacks_unicode, no_color_if_dumb};

/// An environment variable. An empty one counts as not set.
fn setting(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}
