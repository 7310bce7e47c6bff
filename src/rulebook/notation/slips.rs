//! Errors for a line that does not parse, and notes for a rule that is not needed.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::paragraphs::Paragraph;
use super::plain::Plain;
use super::reader::Reader;
use super::words::words;
use super::{Note, Pair, Syntax};
use crate::diagnostic::Diagnostic;
use crate::rulebook::datum::Datum;
use crate::rulebook::form::Sort;
use crate::rulebook::rule::{Relation, Rule, Task};
use crate::rulebook::terms::{Operation, Term};
use crate::value::Type;

const EVALUATION: &str = "evaluation is written `γ ⊢ e ⇓ ⟨v; γ′⟩` or `γ ⊢ s ⇓ γ′`, and in ASCII `g |- e => <v; g'>`";
const TYPING: &str = "typing is written `Γ ⊢ e : t` or `Γ ⊢ₜ s ⇒ Γ′`, and in ASCII `G |-t s => G'`";

const BESIDE_BAR: &str =
    "after the bar come a name, and conditions such as `v = v₁ + v₂`, `v ≠ 0` or `t ∈ {int, double}`";

/// What may be expected, the likeliest first, with any help of its own.
const EXPECTED: [(Syntax, &str, Option<&str>); 6] = [
    (Syntax::close_angle, "`⟩`", Some("a pair has a value and an environment, as in `⟨v; γ′⟩`")),
    (Syntax::close_square, "`]`", Some("`γ[x=v]` is γ with `x` changed")),
    (Syntax::close, "`)`", Some("each `(` needs its `)`, and commas separate what stands between them")),
    (Syntax::close_brace, "`}`", Some("each `{` needs its `}`")),
    (Syntax::semicolon, "`;`", Some("a pair has a value and an environment, as in `⟨v; γ′⟩`")),
    (Syntax::outcome, "an outcome", None),
];

impl Reader<'_> {
    pub fn unparsed(&self, line: &Plain, error: &Error<Syntax>) -> Diagnostic {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
            return self.error(line.span(0, line.text.len()), "this line is nested too deeply");
        };
        let rest = &line.text[at..];
        let start = at + rest.len() - rest.trim_start().len();
        let length = line.text[start..].find(' ').unwrap_or(line.text.len() - start);
        let span = line.span(start, start + length);
        let found = if length == 0 { "the end of the line".into() } else { self.quote(span) };
        let usual = match line.text.contains(['G', 'D']) {
            true => TYPING,
            false if line.text.trim_start().starts_with("---") => BESIDE_BAR,
            false => EVALUATION,
        };
        let is_spare = rest.trim_start().starts_with([')', ']', '}'])
            || (rest.trim() == "" && line.text.trim_end().ends_with(">>"));
        match EXPECTED.iter().find(|(rule, ..)| positives.contains(rule)) {
            Some((_, wanted, help)) => {
                self.error(span, format!("expected {wanted}, found {found}")).help(help.unwrap_or(usual))
            }
            None if is_spare => self.error(span, "there is one closing bracket too many here").help("take it out"),
            None if length == 0 => self.error(span, "this line stops in the middle of something").help(usual),
            None => self.error(span, format!("{found} is not understood here")).help(usual),
        }
    }

    /// For a judgement that starts with `γ` or has `⇓`, but is not written as evaluation is.
    pub fn not_evaluation(&self, judgement: &Pair, line: &Plain) -> Diagnostic {
        let span = line.span_of(judgement);
        if judgement.as_str().contains("=>") {
            let error = self.error(span, "`⇓` needs an environment before `⊢`, which is written with a small `γ`");
            return error.help("`Γ` is for typing, where a statement has `⇒` after it");
        } else if judgement.as_str().contains(" : ") {
            return self.error(span, "this is about types, but starts with `γ`").help(TYPING);
        }
        self.error(span, "this judgement has no `⇓`").help(EVALUATION)
    }

    /// If the `rules` of `paragraph`, which may have a slip, say what is given or has no meaning.
    pub fn why_needless(&self, paragraph: &Paragraph, rules: Option<&[Rule]>) -> Option<Note> {
        let Some([rule, ..]) = rules else {
            let bar = paragraph.lines.iter().find(|line| line.text.trim_start().starts_with("---"));
            let line = self.source.line(bar.unwrap_or(paragraph.last_line()).span(0, 1));
            let why = "the checks on functions and their parameters are given";
            return is_about_a_function(paragraph.last_line()).then_some(Note {
                line,
                relation: Relation::Typing,
                why,
            });
        };
        let is_any_expression =
            rule.conclusion.about == Sort::Expression && matches!(rule.conclusion.subject, Term::Meta(..));
        let why = if is_any_expression && self.source.slice(rule.conclusion.subject_span).starts_with('(') {
            "brackets need no rule: they only group, and are gone once a program is parsed"
        } else if is_any_expression && rule.relation == Relation::Typing && is_conversion(rule) {
            "it is given that an `int` expression also has the type `double`"
        } else {
            return None;
        };
        Some(Note { line: rule.line, relation: rule.relation, why })
    }
}

/// Whether this conclusion is a typing of `t f(…`.
fn is_about_a_function(conclusion: &Plain) -> bool {
    let all = words(std::slice::from_ref(conclusion), false);
    let is_type = |word: &str| Type::named(word).is_some() || Sort::of(word) == Some(Sort::Type);
    let starts_definition = |at: usize| {
        let has_name = all[at + 1].text == "main" || Sort::of(&all[at + 1].text) == Some(Sort::Function);
        is_type(&all[at].text) && !all[at].gap.is_empty() && has_name && all[at + 2].is("(")
    };
    let turnstile = all.iter().position(|word| word.is("|-")).filter(|_| !all[0].text.starts_with('g'));
    turnstile.is_some_and(|at| (at + 1..all.len().saturating_sub(2)).any(starts_definition))
}

/// From `e : int` to `e : double`, or from `e : t` to any type that `t` converts to.
fn is_conversion(rule: &Rule) -> bool {
    let is_named = |term: &Term, ty: Type| matches!(term, Term::Exactly(Datum::Name(name)) if **name == *ty.name());
    match (&rule.steps[..], &rule.conclusion.outcome) {
        ([only], outcome) => {
            matches!(&only.task, Task::Premise(premise) if is_named(&premise.outcome, Type::Int) && is_named(outcome, Type::Double))
        }
        ([.., last], Term::Meta(wider, _)) => {
            matches!(&last.task, Task::Test(Term::Apply(Operation::Converts, sides)) if sides[1].metavariables() == [*wider])
        }
        _ => false,
    }
}
