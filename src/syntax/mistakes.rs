//! Turns the first thing that the grammar found missing into an error that a person can act on.

use std::sync::Arc;

use super::gap::Gap;
use super::reader::{Pair, Pairs};
use super::tokens::{Kind, Token, brackets, tokens};
use super::{Form, Lang, Rule};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::{Source, Span};
use crate::text::quote;

/// Why a text was not read.
pub struct Refusal {
    pub error: Diagnostic,
    /// Whether more text could still make it right.
    pub unfinished: bool,
    /// How many bytes were understood.
    pub reached: usize,
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Refusal {
        let reached = error.labels.first().map_or(usize::MAX, |label| label.span.end as usize);
        Refusal { error, unfinished: false, reached }
    }
}

/// What a `missing_` rule stands for.
fn wanted(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::missing_semicolon | Rule::missing_separator => "`;`",
        Rule::missing_operand | Rule::missing_datum => "a value",
        Rule::missing_name => "a name",
        Rule::missing_statement => "a statement",
        Rule::missing_open => "`(`",
        Rule::missing_close => "`)`",
        Rule::missing_brace => "a statement or `}`",
        Rule::missing_end => "nothing more",
        Rule::missing_becomes => "`:=`",
        Rule::missing_arrow => "`<-`",
        Rule::missing_dots => "`..`",
        Rule::missing_string => "a string",
        Rule::missing_type => "a parameter's type",
        Rule::missing_body => "`{` and the function's body",
        _ => return None,
    })
}

/// The first `missing_` rule in the `pairs` of a text of this `length`, with where it is and what it stands for.
/// The last `;` of an entry may be left out.
fn first_missing<'i>(pairs: &Pairs<'i>, length: usize, form: Form) -> Option<(Rule, usize, &'static str)> {
    let optional = |rule, at| form == Form::Entry && rule == Rule::missing_semicolon && at == length;
    // A `missing_` rule takes the rest of the text, so only what reaches to the end has to be searched.
    let at_the_end = |pairs: Pairs<'i>| pairs.rev().take_while(|pair| pair.as_span().end() == length);
    let mut pending: Vec<Pair> = at_the_end(pairs.clone()).collect();
    while let Some(pair) = pending.pop() {
        let (rule, at) = (pair.as_rule(), pair.as_span().start());
        if let Some(wanted) = wanted(rule).filter(|_| !optional(rule, at)) {
            return Some((rule, at, wanted));
        }
        pending.extend(at_the_end(pair.into_inner()));
    }
    None
}

/// Succeeds if nothing is missing from `pairs`.
pub fn check_complete(source: &Arc<Source>, lang: Lang, form: Form, pairs: &Pairs) -> Result<(), Refusal> {
    let Some((rule, at, wanted)) = first_missing(pairs, source.text.len(), form) else { return Ok(()) };
    let mistake = Gap::new(source, lang, rule, at);
    let unfinished = mistake.found.is_none_or(|token| !token.closed);
    Err(Refusal { error: mistake.describe(wanted), unfinished, reached: at })
}

impl Gap<'_> {
    fn describe(&self, wanted: &str) -> Diagnostic {
        let error = self.unended().or_else(|| self.unmatched()).or_else(|| self.strange());
        error.or_else(|| (self.lang.about().slip)(self)).unwrap_or_else(|| self.expected(wanted))
    }

    fn strange(&self) -> Option<Diagnostic> {
        let character = self.found?.text.chars().next()?;
        (!character.is_ascii_graphic()).then(|| strange_character(self.source, character, self.at))
    }

    /// A comment or a string that does not end.
    fn unended(&self) -> Option<Diagnostic> {
        let token = self.found.or_else(|| tokens(&self.source.text, self.lang).last())?;
        let (what, opening) = match token.kind {
            Kind::Comment if !token.closed => ("comment", 2),
            Kind::String if !token.closed || token.text.len() == 1 || !token.text.ends_with('"') => ("string", 1),
            _ => return None,
        };
        Some(self.error(Span::new(token.start, token.start + opening), format!("this {what} is never closed")))
    }

    /// A bracket without its partner.
    fn unmatched(&self) -> Option<Diagnostic> {
        let (closed, open) = brackets(&self.source.text[..self.at], self.lang);
        let never_closed =
            |opener: &Token| self.error(opener.span(), format!("this `{}` is never closed", opener.text));
        let wants_closer = matches!(self.rule, Rule::missing_close | Rule::missing_brace);
        match (open.last(), self.found) {
            (None, Some(found)) if found.kind == Kind::Close => {
                Some(self.error(found.span(), format!("this `{}` closes nothing", found.text)))
            }
            (Some(opener), Some(found)) if found.kind == Kind::Close && wants_closer => {
                let error = self.error(found.span(), format!("this `{}` does not match `{}`", found.text, opener.text));
                Some(error.label(self.source, opener.span(), "opened here"))
            }
            (Some(opener), Some(found))
                if self.rule == Rule::missing_close
                    && [";", "{"].contains(&found.text)
                    && !self.lang.about().has_lists() =>
            {
                Some(never_closed(opener).label(self.source, found.span(), "expected `)` before this"))
            }
            (Some(opener), found) if (found.is_none() && wants_closer) || self.starts_function() => {
                let suspect =
                    closed.iter().find(|(inner, closer)| inner.start > opener.start && self.outdented(inner, closer));
                Some(match suspect {
                    Some((inner, _)) => never_closed(opener).label(
                        self.source,
                        inner.span(),
                        "going by the indentation, this one lacks its `}`",
                    ),
                    None if found.is_some() => never_closed(opener).help("a function cannot be defined inside another"),
                    None => never_closed(opener),
                })
            }
            _ => None,
        }
    }

    fn starts_function(&self) -> bool {
        let words: Vec<&str> = self.before.iter().chain(&self.found).map(|token| token.text).collect();
        self.before.len() == 2 && (self.lang.about().starts_function)(&words)
    }

    /// Whether the brace `closer` is indented less than the line that has its `opener`.
    fn outdented(&self, opener: &Token, closer: &Token) -> bool {
        let indent = |token: &Token| {
            let line = self.source.slice(self.source.line_span(self.source.line(token.span())));
            line.len() - line.trim_start().len()
        };
        opener.text == "{" && indent(closer) < indent(opener)
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let after = self.previous.map_or(Span::default(), |token| Span::new(token.end(), token.end()));
        let starts_statement = matches!(self.rule, Rule::missing_statement | Rule::missing_brace | Rule::missing_end);
        let error = match (self.found.filter(|found| starts_statement || self.is_on_same_line(found)), self.previous) {
            (Some(found), _) if self.rule == Rule::missing_semicolon && found.text != "}" => {
                self.error(found.span(), format!("expected `;` or an operator before {}", quote(found.text)))
            }
            _ if self.rule == Rule::missing_semicolon => self.error(after, "expected `;` after this statement"),
            (Some(found), _) if self.rule == Rule::missing_end => {
                self.error(found.span(), format!("{} does not belong here", quote(found.text)))
            }
            (Some(found), _) => self.error(found.span(), format!("expected {wanted}, found {}", quote(found.text))),
            (None, Some(previous)) => self.error(after, format!("expected {wanted} after {}", quote(previous.text))),
            (None, None) => self.error(after, format!("expected {wanted}")),
        };
        error.maybe_help((self.lang.about().advice)(self))
    }
}

pub fn strange_character(source: &Arc<Source>, character: char, at: usize) -> Diagnostic {
    let plain = match character {
        '“' | '”' | '„' | '″' => Some(("a curly quote", "\"")),
        '‘' | '’' => Some(("a curly quote", "'")),
        '−' | '–' | '—' | '‐' | '‑' => Some(("a Unicode minus or dash", "-")),
        '×' | '∗' | '·' => Some(("a multiplication sign", "*")),
        '≤' => Some(("a mathematical sign", "<=")),
        '≥' => Some(("a mathematical sign", ">=")),
        '≠' => Some(("a mathematical sign", "!=")),
        '←' => Some(("an arrow", "<-")),
        '…' => Some(("an ellipsis", "..")),
        _ => None,
    };
    let help = match plain {
        Some((what, plain)) => format!("this is {what}, perhaps pasted from slides; type `{plain}` instead"),
        None => "outside strings and comments, a program is plain ASCII".into(),
    };
    let message = format!("unexpected character {} (U+{:04X})", quote(&character.to_string()), character as u32);
    Diagnostic::new(ErrorKind::Syntax, message).at(source, Span::new(at, at + character.len_utf8())).help(help)
}
