//! The commands that judge an interpreter: `test` and `compare`.

mod compare;
mod teller;
mod test;

use indicatif::{ProgressBar, ProgressStyle};

pub use compare::compare;
pub use test::test;

use super::context::Context;
use crate::diagnostic::Error;
use crate::text::escape_lines;

/// It is drawn on standard error, and only if that is a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {bar:30} {pos}/{len} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style)
}

/// Shows part of a report at once. The verdict must be reached even if nobody is reading any more.
pub fn tell(context: &mut Context, text: &str) -> Result<(), Error> {
    match context.console.show(text).and_then(|()| context.terminal.flush()) {
        Err(error) if error.is_closed_pipe() => Ok(()),
        result => result,
    }
}

fn indented(text: &str) -> String {
    escape_lines(text).lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}
