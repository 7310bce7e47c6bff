//! A line of rules in ASCII, whichever signs it was typed or pasted with.

use crate::source::Span;
use crate::text::{ascii_if, is_space};

/// Signs that lecture notes and PDFs have, after the one that each stands for.
const LOOK_ALIKES: [(&str, &str); 22] = [
    ("Δ", "∆𝛥△"),
    ("Σ", "∑𝛴"),
    ("…", "⋯⋮"),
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

/// Letters that are set low or high, and what each stands for.
const SMALL_LETTERS: (&str, &str) = ("ₜₙᵢᵗⁱⁿ", "tnitin");

#[derive(Clone)]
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
        let mut is_after_small = false;
        for (at, c) in line.char_indices() {
            let small = SMALL_LETTERS.0.chars().zip(SMALL_LETTERS.1.chars()).find(|(small, _)| *small == c);
            let spelled = match small {
                Some((_, letter)) => format!("{}{letter}", if is_after_small { "" } else { "_" }),
                None => plain.spell(c),
            };
            // A PDF puts a space before a prime or an index.
            let is_mark = small.is_some() || ('₀'..='₉').contains(&c) || spelled.starts_with('\'');
            if is_mark
                && plain.text.ends_with(' ')
                && plain.text.trim_end().ends_with(|c: char| c.is_alphanumeric() || c == '\'')
                && !plain.text.ends_with("  ")
            {
                plain.pop();
            }
            is_after_small = small.is_some();
            plain.push(&spelled, Span::new(start + at, start + at + c.len_utf8()));
        }
        // Bars are also drawn with these.
        if plain.text.trim_start().starts_with("___") || plain.text.trim_start().starts_with("===") {
            let length = plain.text.len() - plain.text.trim_start().trim_start_matches(['_', '=']).len();
            plain.text.replace_range(..length, &"-".repeat(length));
        }
        plain
    }

    /// What `c` is in ASCII, after the text so far.
    fn spell(&mut self, c: char) -> String {
        // A PDF has the stroke of `∉` as a sign of its own, before or after `∈`.
        const STROKE: char = '\u{338}';
        let is_stroked = c == '∈' && self.text.trim_end().ends_with([STROKE, '/']);
        let is_stroke = c == STROKE && self.text.ends_with(" in ");
        while is_stroked && self.text.ends_with([STROKE, '/', ' ']) {
            self.pop();
        }
        (0..if is_stroke { "in ".len() } else { 0 }).for_each(|_| self.pop());
        match LOOK_ALIKES.iter().find(|(_, others)| others.contains(c)) {
            _ if is_stroked || is_stroke || c == '∉' => self.as_word("notin"),
            _ if c == '∈' => self.as_word("in"),
            Some((meant, _)) => ascii_if(true, meant).into_owned(),
            None if ('𝑎'..='𝑧').contains(&c) => char::from(b'a' + (c as u32 - '𝑎' as u32) as u8).into(),
            None if let Some(digit) = "⁰¹²³".chars().position(|high| high == c) => digit.to_string(),
            None if c == '₋' => "-".into(),
            None if is_space(c) => " ".into(),
            None => ascii_if(true, &c.to_string()).into_owned(),
        }
    }

    /// With the spaces that a word needs, where a sign needed none.
    fn as_word(&self, word: &str) -> String {
        format!("{}{word} ", if self.text.ends_with(' ') { "" } else { " " })
    }

    fn pop(&mut self) {
        self.text.pop();
        self.origins.truncate(self.text.len());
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
