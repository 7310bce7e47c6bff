//! The prompt, for any [`Frontend`]: entries, every `:command`, and the stepper.
//!
//! A file here uses only those above it in this list.

mod frontend;

mod console;
pub mod table;
mod words;

pub mod files;

pub mod marks;
pub mod marks_json;
mod page;
pub mod sequence;
mod stepper;
pub mod trace_table;

pub mod rule_files;

mod workspace;

mod command;
mod loading;
mod replaying;

mod compare;
mod debug;
pub mod derive;
mod edit;
mod help;
mod inspect;
mod list;
mod load;
mod reduce;
mod rules;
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

#[cfg(test)]
pub use all::commands;
pub use all::help_on;
pub use complete::Vocabulary;
pub use console::Console;
pub use frontend::{Frontend, Screen};
pub use repl::Repl;
