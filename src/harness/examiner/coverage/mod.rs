//! The topics that a program depends on. Erring toward too many only hides a program when it need not be; too few
//! would tell one fault twice.

mod compiled;
mod run;
mod text;
mod type_errors;

pub use compiled::can_be_compiled;
pub use run::{Division, Watcher};
pub use text::of_text;
pub use type_errors::{mismatch, of_type_error};
