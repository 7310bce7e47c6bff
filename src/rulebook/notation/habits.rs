//! Habits from paper and from elsewhere. One of them explains a slip better than what the grammar expected.

use super::labels::Label;
use super::plain::Plain;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::text::did_you_mean;

/// Where it shows in a line, what it is, and what to write instead.
type Habit = (fn(&str) -> Option<usize>, &'static str, &'static str);

const CONSTRUCTOR: &str = "this is the name of a constructor that no heading has";

const HABITS: [Habit; 15] = [
    (
        |text| text.find('\\').filter(|&at| text[at + 1..].starts_with(char::is_alphabetic)),
        "this is LaTeX",
        "write the signs themselves or in ASCII, as in `g |- e => <v; g'>`, with a line of `---` for the bar",
    ),
    (comment, "this is no comment here", "a comment starts with `#`, and goes to the end of its line"),
    (
        |text| bar_within(text).filter(|_| text.trim_start().starts_with("---") && !text.contains("|-")),
        "these rules are side by side",
        "put one under the other, with a blank line between them",
    ),
    (
        bar_within,
        "this bar is not at the start of a line",
        "the line breaks may have been lost in pasting: the premises, the bar and the conclusion each need a line",
    ),
    (
        |text| word_among(text, &["function", "definition", "defined"]),
        "a function's definition cannot be given in words",
        "write `σ(f) = t f(t₁ x₁, …, tₙ xₙ) { ss }` beside the bar, or for its type `Σ(f) = (t₁, …, tₙ) → t`",
    ),
    (
        |text| word_among(text, &["otherwise"]).or_else(|| cases(text)),
        "a value cannot be given by cases",
        "write a rule for each case, with its test beside the bar. A comparison such as `i₁ < i₂` is a value too",
    ),
    (
        constructor,
        CONSTRUCTOR,
        "write C-- itself, as in `e₁ + e₂`; or give the form that label in a heading: `expressions: EAdd. e₁ + e₂`",
    ),
    (
        |text| text.find(" or ").map(|at| at + 1),
        "`or` is not a sign of the notation",
        "write `∨` or `||`; for types, `t ∈ {int, double}`",
    ),
    (|text| text.find("/="), "this is Haskell's sign", "write `≠` or `!=`"),
    (
        |text| word_among(text, &["dom", "lookup", "lookupVar"]),
        "the notation has no such function",
        "write `x ∉ Δ`, `x:t ∈ Γ`, `Γ(x)` or `γ(x)`",
    ),
    (
        |text| text.find("::"),
        "this is Haskell's sign",
        "a type follows one colon, `e : t`, and a list of statements is `s ss` or `ε`",
    ),
    (
        |text| text.find("--").filter(|_| text.split_whitespace().next() == Some("--")),
        "this bar is too short",
        "a bar has three or more `-`",
    ),
    (
        |text| text.find(" | ").map(|at| at + 1).filter(|_| !text.contains("|-")),
        "this is half of a turnstile",
        "write `⊢` or `|-`",
    ),
    (
        |text| word_among(text, &["valid", "ok"]),
        "a judgement needs no such word",
        "`Γ ⊢ s` says that `s` is well typed",
    ),
    (
        |text| {
            text.find(':')
                .filter(|&at| text[..at].trim().len() > 3 && text[..at].trim().chars().all(char::is_alphabetic))
        },
        "this is no line of a heading",
        "a heading stands before the first rule, and has `title:`, `types:`, `statements:`, `expressions:`, `asked:` and `given:`",
    ),
];

impl Reader<'_> {
    /// A better error for the rule with these `lines`, if it shows one. A label that the heading has is no slip.
    pub fn habit(&self, lines: &[Plain], labels: &[Label]) -> Option<Diagnostic> {
        for (find, message, help) in HABITS {
            for (line, at) in lines.iter().filter_map(|line| Some((line, find(&line.text)?))) {
                let word = line.text[at..].split([' ', '(', ')']).next().unwrap_or("");
                if labels.iter().all(|label| label.name != word) {
                    let label =
                        did_you_mean(word, labels.iter().map(|label| &*label.name)).filter(|_| message == CONSTRUCTOR);
                    let error = self.error(line.span(at, at + word.len().clamp(1, 20)), message);
                    return Some(error.help(label.unwrap_or(help.into())));
                }
            }
        }
        None
    }
}

/// Where each word of `text` starts, with the word.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '-').filter(|word| !word.is_empty());
    words.map(|word| (word.as_ptr() as usize - text.as_ptr() as usize, word))
}

fn word_among(text: &str, wanted: &[&str]) -> Option<usize> {
    words(text).find(|(_, word)| wanted.contains(word)).map(|(at, _)| at)
}

/// `//` or `/*`; or `--` or `%` before prose, which has words that are too long for metavariables.
fn comment(text: &str) -> Option<usize> {
    let starts_prose = |(at, sign): &(usize, &str)| {
        let (before, after) = (&text[..*at], &text[at + sign.len()..]);
        let is_prose = after.trim_start().starts_with(char::is_alphabetic)
            && words(after).any(|(_, word)| word.len() > 2)
            && !after.contains("=>");
        (before.is_empty() || before.ends_with(' ')) && is_prose
    };
    let signed = text.match_indices("--").chain(text.match_indices('%')).find(starts_prose).map(|(at, _)| at);
    text.find("//").or(text.find("/*")).or(signed)
}

fn bar_within(text: &str) -> Option<usize> {
    let rest = text.trim_start().trim_start_matches('-');
    rest.find("---").filter(|&at| !rest[..at].ends_with('|')).map(|at| text.len() - rest.len() + at)
}

/// A brace or an `if` within an outcome.
fn cases(text: &str) -> Option<usize> {
    let at = text.rfind("=>")? + 2;
    let outcome = &text[at..];
    let is_open =
        |place: &usize| outcome[..*place].trim_start().starts_with('<') && !outcome[..*place].contains([';', ',']);
    outcome
        .find(['{', '⎧', '⎨'])
        .filter(|_| !outcome.contains("sig") && !outcome.contains("|-"))
        .or(outcome.find("if ").filter(is_open))
        .map(|place| at + place)
}

fn constructor(text: &str) -> Option<usize> {
    let start = text.trim_start().strip_prefix("---").map_or(0, |_| text.len());
    let is_constructor =
        |word: &str| word.starts_with(['E', 'S', 'V', 'T']) && word[1..].starts_with(char::is_uppercase);
    words(text).find(|(at, word)| *at >= start && is_constructor(word)).map(|(at, _)| at)
}
