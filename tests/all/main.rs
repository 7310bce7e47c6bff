//! The tests that use bigstep from outside. They are one program, which builds faster and keeps every core busy.

mod architecture;
mod command_line;
mod entries;
mod examining;
mod files;
mod in_force;
mod judging;
mod library;
mod limits;
mod links;
mod marking;
mod mistakes;
mod notation;
mod options;
mod page;
mod programs;
mod questions;
mod racket;
mod racket_stages;
mod reloading;
mod rules;
mod support;
#[cfg(unix)]
mod terminal;
mod transcripts;
mod typing;
mod used_sessions;
#[cfg(windows)]
mod windows;
