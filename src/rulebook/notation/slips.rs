//! Errors for a line that does not parse: a habit from the lectures or from elsewhere, or else what was expected.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::plain::Plain;
use super::{Reader, Syntax};
use crate::diagnostic::Diagnostic;

impl Reader<'_> {
    pub fn habit(&self, line: &Plain) -> Option<Diagnostic> {
        let (start, length, message, help) = habit(&line.text)?;
        Some(self.error(line.span(start, start + length), message).help(help))
    }

    pub fn unparsed(&self, line: &Plain, error: &Error<Syntax>) -> Diagnostic {
        if let Some(habit) = self.habit(line) {
            return habit;
        }
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return self.error(line.span(0, line.text.len()), "this line is nested too deeply");
        };
        let rest = &line.text[at..];
        let start = at + rest.len() - rest.trim_start().len();
        let length = line.text[start..].find(' ').unwrap_or(line.text.len() - start);
        let span = line.span(start, start + length);
        let found = if length == 0 { "the end of the line".into() } else { self.quote(span) };
        let is_in_subject = line.text[..at].rfind("|-") > line.text[..at].rfind("=>");
        let wanted =
            EXPECTED.iter().find(|(rule, _)| positives.contains(rule) && (*rule != Syntax::arrow || is_in_subject));
        let error = match wanted {
            Some((_, wanted)) => self.error(span, format!("expected {wanted}, found {found}")),
            None => self.error(span, format!("{found} is not understood here")),
        };
        error.help("a judgement is written `γ ⊢ e ⇓ ⟨v; γ′⟩` or `γ ⊢ s ⇓ γ′`, and in ASCII `g |- e => <v; g'>`")
    }
}

/// The likeliest first.
const EXPECTED: [(Syntax, &str); 9] = [
    (Syntax::close_angle, "`⟩`"),
    (Syntax::close_square, "`]`"),
    (Syntax::close, "`)`"),
    (Syntax::close_brace, "`}`"),
    (Syntax::arrow, "`⇓`"),
    (Syntax::semicolon, "`;`"),
    (Syntax::outcome, "an outcome"),
    (Syntax::turnstile, "`⊢`"),
    (Syntax::term, "a term"),
];

/// Where a habit shows in `text` and for how many bytes, what it is, and what to write instead.
fn habit(text: &str) -> Option<(usize, usize, &'static str, &'static str)> {
    let word_at = |at: usize| text[at..].find(|c: char| !c.is_alphanumeric() && c != '\\').unwrap_or(text.len() - at);
    let after_turnstile = text.find("|-").map(|at| at + 2);
    if let Some(at) = text.find('\\') {
        let help =
            "write the signs themselves or in ASCII, as in `g |- e => <v; g'>`, with a line of `---` for the bar";
        return Some((at, word_at(at), "this is LaTeX", help));
    }
    if let Some(at) = text.find("...") {
        let help =
            "a list has a metavariable of its own: `f(es)` with `γ ⊢ es ⇓ ⟨vs; γ′⟩`, `(xs=vs)`, `{ ss }` and `s ss`";
        return Some((at, 3, "dots are not part of the notation", help));
    }
    let is_typing = |at: usize| {
        !text.contains("=>") && (text[at..].contains(':') || text[at..].contains("valid") || text[..at].contains('G'))
    };
    if let Some(at) = after_turnstile.filter(|&at| is_typing(at)) {
        let help = "only rules of evaluation can be run, such as `γ ⊢ e ⇓ ⟨v; γ′⟩`";
        return Some((at - 2, 2, "this is a typing rule", help));
    }
    let after_bar = text.trim_start().trim_start_matches('-');
    if let Some(at) = after_bar.find("---").filter(|_| after_bar.len() < text.trim_start().len()) {
        let help = "put one under the other, with a blank line between them";
        return Some((text.len() - after_bar.len() + at, 3, "these rules are side by side", help));
    }
    let is_constructor = |&(at, _): &(usize, &str)| {
        let starts_word = !text[..at].ends_with(char::is_alphanumeric);
        starts_word
            && text[at + 1..].starts_with(char::is_uppercase)
            && Some(at) >= after_turnstile
            && after_turnstile.is_some()
    };
    let (at, _) = text.match_indices(['E', 'S', 'V']).find(is_constructor)?;
    let help = "write C-- itself, with metavariables in it: `e₁ + e₂`, `while (e) s`, `t x = e;`; a value is `v`, `1` or `true`";
    Some((at, word_at(at), "this is the name of a constructor", help))
}
