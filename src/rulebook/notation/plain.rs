//! A line of rules in ASCII, whichever signs it was typed or pasted with.

use crate::source::Span;
use crate::text::{ascii_if, is_space};

/// Signs that lecture notes and PDFs have, after the one that each stands for.
const LOOK_ALIKES: [(&str, &str); 19] = [
    ("⊢", "⊦├⊧"),
    ("⇓", "⇩↓⤋⟱⇒⟹"),
    ("⟨", "\u{2329}\u{3008}‹❬❰"),
    ("⟩", "\u{232a}\u{3009}›❭❱"),
    ("′", "’‘´`ʹʼ"),
    ("″", "\"”“ʺ"),
    ("-", "−–—‐‑━―‒⎯‾"),
    ("γ", "𝛾ɣ𝜸𝛄"),
    ("δ", "𝛿ẟ𝜹"),
    ("σ", "𝜎𝝈"),
    ("ε", "ϵɛ𝜀𝜖∊"),
    ("=", "↦→←≔"),
    ("*", "×·∗⋅"),
    ("|", "∣"),
    ("≤", "⩽"),
    ("≥", "⩾"),
    (";", "\u{37e}；"),
    ("()", "∅"),
    ("  ", "\t\u{2003}"),
];

pub struct Plain {
    pub text: String,
    /// For each of its bytes, the character of the file that it comes from.
    origins: Vec<Span>,
    /// Where the line ends in the file.
    end: usize,
}

impl Plain {
    /// `line` starts at `start` in its file. Its comment is left out.
    pub fn of(line: &str, start: usize) -> Plain {
        let line = line.split('#').next().unwrap_or("").trim_end();
        let mut plain = Plain { text: String::new(), origins: Vec::new(), end: start + line.len() };
        for (at, c) in line.char_indices() {
            let spelled = match LOOK_ALIKES.iter().find(|(_, others)| others.contains(c)) {
                Some((meant, _)) => ascii_if(true, meant).into_owned(),
                None if ('𝑎'..='𝑧').contains(&c) => char::from(b'a' + (c as u32 - '𝑎' as u32) as u8).into(),
                None if is_space(c) => " ".into(),
                None => ascii_if(true, &c.to_string()).into_owned(),
            };
            plain.push(&spelled, Span::new(start + at, start + at + c.len_utf8()));
        }
        // Bars are also drawn with these.
        if plain.text.trim_start().starts_with("___") || plain.text.trim_start().starts_with("===") {
            let length = plain.text.len() - plain.text.trim_start().trim_start_matches(['_', '=']).len();
            plain.text.replace_range(..length, &"-".repeat(length));
        }
        plain
    }

    /// Nothing yet, to be made of pieces of `line`.
    pub fn after(line: &Plain) -> Plain {
        Plain { text: String::new(), origins: Vec::new(), end: line.end }
    }

    /// Adds `text`, which stands for what the file has at `origin`.
    pub fn push(&mut self, text: &str, origin: Span) {
        self.text += text;
        self.origins.resize(self.text.len(), origin);
    }

    /// Where these bytes of it are in the file.
    pub fn span(&self, start: usize, end: usize) -> Span {
        match (self.origins.get(start), self.origins.get(end.max(start + 1) - 1)) {
            (Some(first), Some(last)) => first.to(*last),
            _ => Span::new(self.end, self.end),
        }
    }
}
