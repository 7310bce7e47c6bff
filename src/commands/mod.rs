//! The prompt, for any [`Frontend`]: entries, every `:command`, and the stepper.
//!
//! A file here uses only those above it in this list.

mod frontend;

mod console;
pub mod table;
mod words;

pub mod files;

mod page;
pub mod sequence;
mod stepper;
pub mod trace_table;

mod workspace;

mod command;

mod compare;
mod debug;
pub mod derive;
mod edit;
mod help;
mod inspect;
mod list;
mod load;
pub mod marks;
mod reduce;
pub mod rules;
mod save;
mod settings;
mod trace;
mod undo;
pub mod view;

mod all;

mod complete;

mod repl;

#[cfg(test)]
pub mod in_memory;
#[cfg(test)]
mod tests;

pub use all::help_on;
pub use complete::Vocabulary;
pub use console::Console;
pub use frontend::{Frontend, Screen};
pub use repl::Repl;
