//! C-- with metavariables in it, as it stands between `⊢` and `⇓`. The language's own grammar reads its
//! [stand-in](super::stand_in), and the metavariables are then put back into the tree.

use pest::Parser;

use super::plain::Plain;
use super::reader::Reader;
use super::stand_in::StandIn;
use super::words::{Word, after_gap, lines};
use super::written::Written;
use super::{Grammar, Pair, Read, Syntax};
use crate::diagnostic::Diagnostic;
use crate::options::{Edition, Variant};
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Form, Sort};
use crate::rulebook::language;
use crate::rulebook::parsed::Parsed;
use crate::rulebook::pattern::Pattern;
use crate::rulebook::rule::Relation;
use crate::rulebook::terms::Term;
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

impl Reader<'_> {
    fn sort_of(&self, written: &Written) -> Option<Sort> {
        self.sort_of_word(written.word()?)
    }

    /// The code that is `pair`, and its sort.
    pub fn subject(&mut self, pair: &Pair, line: &Plain) -> Read<(Term, Sort)> {
        self.read_code(&StandIn::of(pair, line, self))
    }

    /// Code that stands alone, as these `words` of a `line`.
    pub fn pattern_of(
        &mut self,
        words: &[Word],
        line: &Plain,
        relation: Relation,
        is_statement: bool,
    ) -> Read<Pattern> {
        let mut words = after_gap(words.to_vec(), "");
        // `f(e₁, …, eₙ)` is `f(es)`.
        if let Some(dots) = words.iter().position(|word| word.is("...")).filter(|&at| at > 2 && at + 2 < words.len()) {
            let list = words[dots].beside("", "es");
            words.splice(dots - 2..=dots + 2, [list]);
        }
        let line = lines(&words, line).into_iter().next().unwrap_or_else(|| Plain::after(line));
        let Some(pair) = Grammar::parse(Syntax::form, &line.text).ok().and_then(|mut pairs| pairs.next()) else {
            let error = self.error(line.span(0, line.text.len()), "this is no form");
            return Err(error.help("two spaces separate forms, as in `x  e₁ + e₂  f(es)`"));
        };
        self.begin(relation);
        self.find_blocks(&pair, is_statement);
        self.subject(&pair, &line).map(|(term, sort)| Pattern::new(term, sort))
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
                vec![Parsed(&unit.listing, self.relation).expression(expr)]
            }
            _ => Parsed(&unit.listing, self.relation).statements(statements),
        };
        let lone_sort = lone_word(&items[0], stand_in).and_then(|word| self.sort_of(word));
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
            (form::DO, Some(word)) if matches!(self.sort_of(word), Some(Sort::Statement | Sort::Statements)) => {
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
                (None, Datum::Name(name)) if sort != Sort::Type && !language().about().builtins.contains(&&**name) => {
                    let error = self.error(
                        stand_in.code.span(span.range().start, span.range().end),
                        "a name here has to be a metavariable",
                    );
                    return Err(error.help("`x` and `y` are variables, and `f` is a function"));
                }
                (None, _) => Term::Exactly(part.clone()),
            });
        }
        self.with_type(form, parts, code, stand_in)
    }

    /// The mark on an operator is the type of its first operand, or else of its variable.
    fn with_type(&mut self, form: Form, mut parts: Vec<Term>, code: &Datum, stand_in: &StandIn) -> Read<Term> {
        let has_operands = [form::OPERATION, form::AND, form::OR].contains(&form);
        let span_of = |part: &Datum| part.place().map(|place| place.span);
        let (whole, last) = (span_of(code).unwrap_or_default(), code.parts().last().and_then(span_of));
        let operator = if has_operands {
            between_operands(code)
        } else {
            Span { end: last.map_or(whole.end, |last| last.start), ..whole }
        };
        let has_operator =
            has_operands || (form.sort() == Sort::Expression && form.parts().next() == Some(Sort::Variable));
        let Some(mark) = stand_in.mark_in(operator).filter(|_| has_operator && !self.is_typing()) else {
            return Ok(Term::Node(form, parts));
        };
        let ty = self.term(mark, Sort::Type)?;
        if !has_operands {
            return Ok(Term::Typed(Box::new([ty, Term::Node(form, parts)])));
        }
        parts[0] = Term::Typed(Box::new([ty, parts[0].clone()]));
        Ok(Term::Node(form, parts))
    }

    fn conversion(&mut self, operand: &Datum, stand_in: &StandIn) -> Read<Term> {
        Ok(Term::Node(form::CONVERSION, vec![self.pattern(operand, stand_in)?]))
    }

    /// A metavariable where an expression belongs: `e` is any, `x` is a variable, and `v` is a literal.
    pub fn expression(&mut self, word: &Written) -> Read<Term> {
        match self.sort_of(word) {
            Some(Sort::Value) => {
                let literal = Term::Node(form::LITERAL, vec![self.term(word, Sort::Value)?]);
                // There, the letter of a literal is that of its type.
                let names = language().about().types.iter().filter(|_| self.is_typing() || self.has_heading);
                let ty =
                    names.filter(|ty| **ty != "void").find(|ty| word.word().is_some_and(|word| word[..1] == ty[..1]));
                Ok(ty.map_or(literal.clone(), |ty| Term::Typed(Box::new([Term::Exactly(Datum::name(ty)), literal]))))
            }
            Some(Sort::Variable) => Ok(Term::Node(form::VARIABLE, vec![self.term(word, Sort::Variable)?])),
            Some(Sort::Expression) => self.term(word, Sort::Expression),
            _ => self.wrong_sort(word, Sort::Expression.name()),
        }
    }

    /// The last item of a list may stand for all the rest.
    fn list_pattern(&mut self, list: &Datum, sort: Sort, stand_in: &StandIn) -> Read<Term> {
        let (more, none) = form::of_list(sort);
        let [first, rest] = list.parts() else { return Ok(Term::Node(none, Vec::new())) };
        match lone_word(first, stand_in) {
            Some(word) if rest.form() == Some(none) && self.sort_of(word) == Some(sort) => self.term(word, sort),
            _ => Ok(Term::Node(more, vec![self.pattern(first, stand_in)?, self.list_pattern(rest, sort, stand_in)?])),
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
    Span { start: span(0).end, end: span(operation.parts().len() - 1).start }
}
