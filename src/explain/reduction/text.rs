//! The text of one line.

use std::ops::Range;

use crate::text::{clip, width};

#[derive(Clone, Default)]
pub struct Text {
    pub text: String,
    /// The part about to be rewritten.
    pub mark: Range<usize>,
}

impl Text {
    /// What is before the mark, in it, and after it, shortened at the two ends to fit `columns`.
    pub fn around_mark(&self, columns: usize) -> [String; 3] {
        let (before, after) = (&self.text[..self.mark.start], &self.text[self.mark.end..]);
        let marked = &self.text[self.mark.clone()];
        let room_before = columns.saturating_sub(width(marked) + width(after).min(columns / 3)).max(columns / 5);
        let backward: String = before.chars().rev().collect();
        let before: String = clip(&backward, room_before).chars().rev().collect();
        let room = columns.saturating_sub(width(&before));
        if width(marked) + width(after).min(1) > room {
            return [before, clip(&format!("{marked}{after}"), room).into(), String::new()];
        }
        [before, marked.into(), clip(after, room - width(marked)).into()]
    }
}
