//! The real standard streams and the terminal, shared by the prompt and the command line.

mod complete;
mod console;
mod highlight;
mod history;
mod keyboard;
mod paste;
pub mod signals;
mod stdin;
pub mod table;
mod ticker;

pub use complete::{Offer, Vocabulary};
pub use console::Console;
pub use keyboard::Keyboard;
