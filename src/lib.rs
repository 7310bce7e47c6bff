//! A reference interpreter for three teaching languages: xy, SIMP and C--.
//!
//! A [`Session`] holds variables and functions, and runs entries against them as the `bigstep` prompt does.
//! It never prints or reads by itself: a [`Host`] takes the output and supplies the input.
//!
//! ```
//! use bigstep::{Buffer, ErrorKind, Options, Session, Value};
//!
//! let mut session = Session::new(Options::default());
//! let mut host = Buffer::new("6");
//!
//! session.enter("int twice(int a) { return a + a; }", &mut host)?;
//! session.enter("int x = readInt();", &mut host)?;
//! let reply = session.enter("twice(x++) / 5.0", &mut host)?;
//! assert_eq!(reply.value(), Some(&Value::Double(2.4)));
//! assert_eq!(reply.to_string(), "2.4\nx = 7\n");
//!
//! // The three languages share the session.
//! session.enter("(print (* x x))", &mut host)?;
//! assert_eq!(host.output(), "49");
//!
//! // An entry is all or nothing.
//! let error = session.enter("{ x := 0; x := 1 / x; }", &mut host).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Interpreter);
//! assert_eq!(session.variable("x").unwrap().to_string(), "x : int = 7");
//! # Ok::<(), bigstep::Error>(())
//! ```

// Each front end has no use for some of what the other needs. The lints are run with both.
#![cfg_attr(not(all(feature = "terminal", feature = "browser")), allow(dead_code, unused_imports))]

// In the order in which data flows: a module uses only those before it.
mod limits;
mod memory;
mod text;

mod source;

mod value;

mod diagnostic;

mod command_words;
mod options;

mod syntax;

mod check;

mod runtime;

mod rulebook;

mod engine;

mod explain;

mod session;

mod harness;

mod commands;

#[cfg(feature = "browser")]
#[doc(hidden)]
pub mod browser;

#[cfg(feature = "terminal")]
mod terminal;

#[cfg(feature = "terminal")]
mod cli;

#[cfg(test)]
mod properties;

pub use diagnostic::{Error, ErrorKind};
pub use options::{Assignment, CallBy, Edition, Engine, Options, Order};
pub use runtime::{Buffer, Host, Interrupt};
pub use session::{Reply, Session, Variable};
pub use syntax::Lang;
pub use value::{Int, Type, Value};

/// The `bigstep` command. It is public only so that the binary can call it.
#[cfg(feature = "terminal")]
#[doc(hidden)]
pub use cli::main as command_line;
