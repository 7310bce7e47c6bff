//! C-- with metavariables in it, as it stands between `⊢` and `⇓`. The language's own grammar reads its
//! [stand-in](super::stand_in), and the metavariables are then put back into the tree.

use super::plain::Plain;
use super::stand_in::{StandIn, sort_of_word};
use super::written::Written;
use super::{Pair, Read, Reader};
use crate::diagnostic::Diagnostic;
use crate::options::{Edition, Variant};
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Form, Sort};
use crate::rulebook::language;
use crate::rulebook::parsed::Parsed;
use crate::rulebook::rule::Term;
use crate::source::{Source, Span};
use crate::syntax::ast::{Body, Expr, ExprKind, Stmt, StmtKind, Unit};
use crate::syntax::{self, parse};
use crate::value::Value;

/// The older edition's grammar takes all that the current one's does, and brackets around a variable too.
fn parse_code(text: &str) -> Read<Unit> {
    let variant = Variant { course: false, edition: Edition::Of2018 };
    let unit =
        parse(&Source::new("", text), language(), syntax::Form::Entry, variant).map_err(|refusal| refusal.error)?;
    match unit.findings.breaches.first() {
        Some(breach) => Err(breach.clone()),
        None => Ok(unit),
    }
}

/// The value of a numeral, as the language reads it.
pub fn number(text: &str) -> Option<Value> {
    match &parse_code(text).ok()?.body {
        Body::Expression(Expr { kind: ExprKind::Lit(value), .. }) => Some(value.clone()),
        _ => None,
    }
}

fn sort_of(written: &Written) -> Option<Sort> {
    sort_of_word(written.word()?)
}

impl Reader<'_> {
    /// The code that is `pair`, and its sort.
    pub fn subject(&mut self, pair: &Pair, line: &Plain) -> Read<(Term, Sort)> {
        let stand_in = StandIn::of(pair, line);
        let read = self.read_code(&stand_in);
        // A habit from elsewhere says more than what the grammar makes of it.
        read.map_err(|error| self.habit(line).unwrap_or(error))
    }

    fn read_code(&mut self, stand_in: &StandIn) -> Read<(Term, Sort)> {
        let text = &stand_in.code.text;
        let unit = parse_code(text).map_err(|error| self.not_code(&error, stand_in))?;
        let statements = match &unit.body {
            Body::Statements(all) if let [Stmt { kind: StmtKind::Block(statements), .. }] = &all[..] => &statements[..],
            _ => &[],
        };
        let mut items = match statements {
            [] => return Err(self.error(stand_in.code.span(0, text.len()), "expected an expression or statements")),
            [Stmt { kind: StmtKind::Expr(expr), .. }] if !stand_in.has_last_semicolon => {
                vec![Parsed(&unit.listing).expression(expr)]
            }
            _ => Parsed(&unit.listing).statements(statements),
        };
        let lone_sort = lone_word(&items[0], stand_in).and_then(sort_of);
        let (code, sort) = match (items.len(), items[0].sort(), lone_sort) {
            (1, Some(Sort::Expression), Some(Sort::Expressions)) => {
                (Datum::list(Sort::Expressions, items.into_iter()), Sort::Expressions)
            }
            (1, Some(sort), _) if lone_sort != Some(Sort::Statements) => (items.remove(0), sort),
            _ => (Datum::list(Sort::Statements, items.into_iter()), Sort::Statements),
        };
        Ok((self.pattern(&code, stand_in)?, sort))
    }

    /// The language's own error, at its place in the file of rules.
    fn not_code(&self, error: &Diagnostic, stand_in: &StandIn) -> Diagnostic {
        let place = error.labels.first().map_or(0..stand_in.code.text.len(), |label| label.span.range());
        let title = language().about().title;
        // The last brace is the stand-in's own.
        let is_at_end = place.end == stand_in.code.text.len();
        let message = if is_at_end { error.message.replace(", found `}`", "") } else { error.message.clone() };
        let help = format!(
            "after `⊢` stands {title} with metavariables in it, such as `e₁ + e₂`, `while (e) s` or `t x = e;`"
        );
        self.error(stand_in.code.span(place.start, place.end), format!("this is not {title}: {message}")).help(help)
    }

    /// `code`, with each stand-in replaced by what it stands for.
    fn pattern(&mut self, code: &Datum, stand_in: &StandIn) -> Read<Term> {
        let form = code.form().expect("it is a piece of program");
        if form.is_list() {
            return self.list_pattern(code, form.sort(), stand_in);
        }
        let span = code.place().map_or(Span::default(), |place| place.span);
        let is_conversion = stand_in.word_opening(span).and_then(Written::word) == Some("(double)");
        match (form, lone_word(code, stand_in)) {
            (form::VARIABLE, Some(word)) => return self.expression(word),
            (form::DO, Some(word)) if matches!(sort_of(word), Some(Sort::Statement | Sort::Statements)) => {
                return self.term(word, Sort::Statement);
            }
            (form::NOT, _) if is_conversion => return self.conversion(&code.parts()[0], stand_in),
            (form::CALL, _) if is_conversion && code.parts()[1].items().count() == 1 => {
                return self.conversion(&code.parts()[1].parts()[0], stand_in);
            }
            _ => {}
        }
        let mut parts = Vec::new();
        for (part, sort) in code.parts().iter().zip(form.parts()) {
            let word = match (part, sort) {
                (Datum::Node(_), _) => {
                    parts.push(self.pattern(part, stand_in)?);
                    continue;
                }
                (_, Sort::Type) => stand_in.word_opening(span),
                (_, Sort::Operator) => stand_in.words_in(between_operands(code)).next(),
                (Datum::Name(name), _) => stand_in.word_named(name, span),
                _ => None,
            };
            parts.push(match (word, part) {
                (Some(word), _) => self.term(word, sort)?,
                (None, Datum::Name(_)) if sort != Sort::Type && form != form::BUILT_IN => {
                    let error = self.error(
                        stand_in.code.span(span.range().start, span.range().end),
                        "a name here has to be a metavariable",
                    );
                    return Err(error.help("`x` and `y` are variables, and `f` is a function"));
                }
                (None, _) => Term::Exactly(part.clone()),
            });
        }
        Ok(Term::Node(form, parts))
    }

    fn conversion(&mut self, operand: &Datum, stand_in: &StandIn) -> Read<Term> {
        Ok(Term::Node(form::CONVERSION, vec![self.pattern(operand, stand_in)?]))
    }

    /// A metavariable where an expression belongs: `e` is any, `x` is a variable, and `v` is a literal.
    pub fn expression(&mut self, word: &Written) -> Read<Term> {
        let mut only = |form: Form, sort| Ok(Term::Node(form, vec![self.term(word, sort)?]));
        match sort_of(word) {
            Some(Sort::Value) => only(form::LITERAL, Sort::Value),
            Some(Sort::Variable) => only(form::VARIABLE, Sort::Variable),
            Some(Sort::Expression) => self.term(word, Sort::Expression),
            _ => self.wrong_sort(word, Sort::Expression.name()),
        }
    }

    /// The last item of a list may stand for all the rest.
    fn list_pattern(&mut self, list: &Datum, sort: Sort, stand_in: &StandIn) -> Read<Term> {
        let (more, none) = form::of_list(sort);
        let [first, rest] = list.parts() else { return Ok(Term::Node(none, Vec::new())) };
        match lone_word(first, stand_in) {
            Some(word) if rest.form() == Some(none) && sort_of(word) == Some(sort) => self.term(word, sort),
            _ => Ok(Term::Node(more, vec![self.pattern(first, stand_in)?, self.list_pattern(rest, sort, stand_in)?])),
        }
    }

    /// The `xs` or the `x₁, x₂` of a function's definition.
    pub fn parameters(&mut self, names: &[Written]) -> Read<Term> {
        match names {
            [] => Ok(Term::Node(form::NO_ITEMS, Vec::new())),
            [rest] if sort_of(rest) == Some(Sort::Variables) => self.term(rest, Sort::Variables),
            [first, rest @ ..] => {
                Ok(Term::Node(form::ITEMS, vec![self.term(first, Sort::Variable)?, self.parameters(rest)?]))
            }
        }
    }
}

/// The word that is all of an expression, or all of a statement but its `;`.
fn lone_word<'s>(code: &Datum, stand_in: &'s StandIn) -> Option<&'s Written> {
    match (code.form()?, code.parts()) {
        (form::DO, [expression]) => lone_word(expression, stand_in),
        (form::VARIABLE, [Datum::Name(name)]) => stand_in.word_named(name, code.place()?.span),
        _ => None,
    }
}

fn between_operands(operation: &Datum) -> Span {
    let span = |index: usize| operation.parts()[index].place().map_or(Span::default(), |place| place.span);
    Span { start: span(0).end, end: span(2).start }
}
