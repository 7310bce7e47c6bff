//! The output that a course's file of tests says a program has.

use crate::text::{clip, quote};

pub struct Expected {
    /// The file that it came from.
    pub name: String,
    pub text: String,
    /// The bytes that the session had printed before the run.
    pub printed_before: u64,
}

impl Expected {
    /// Whether the run printed it, in words. The session has `kept` the end of its output, and `dropped` so many bytes.
    pub fn verdict(&self, (kept, dropped): (&str, u64)) -> String {
        let name = &self.name;
        let Some(start) = self.printed_before.checked_sub(dropped) else {
            return format!("the output is too long to be compared with {name}");
        };
        // As in `bigstep test`, only the white space at the two ends is free.
        let (mut wanted, mut printed) = (self.text.trim().lines(), kept[start as usize..].trim().lines());
        let shown = |line: Option<&str>| line.map_or("nothing more".into(), |line| quote(&clip(line, 60)));
        for number in 1.. {
            match (wanted.next(), printed.next()) {
                (None, None) => break,
                (wanted, printed) if wanted == printed => {}
                (wanted, printed) => {
                    let (wanted, printed) = (shown(wanted), shown(printed));
                    return format!(
                        "the output differs from {name} at line {number}: expected {wanted}, but got {printed}"
                    );
                }
            }
        }
        format!("the output matches {name}")
    }
}
