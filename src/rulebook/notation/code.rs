//! C-- with metavariables in it, as it stands between `⊢` and `⇓`.

use super::plain::Plain;
use super::sorts::literal;
use super::written::{Shape, Written, parts};
use super::{Pair, Read, Reader, Syntax};
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Form, Sort};
use crate::rulebook::language;
use crate::rulebook::rule::Term;
use crate::value::Value;

fn sort_of_word(written: &Written) -> Option<Sort> {
    let word = written.word()?;
    if word == "eps" { Some(Sort::Statements) } else { Sort::of(word) }
}

impl Reader<'_> {
    pub fn subject(&mut self, pair: Pair, line: &Plain) -> Read<(Term, Sort)> {
        if pair.as_rule() == Syntax::term {
            let written = line.written(pair);
            let is_other = |sort: &Sort| matches!(sort, Sort::Statement | Sort::Statements | Sort::Expressions);
            let sort = sort_of_word(&written).filter(is_other).unwrap_or(Sort::Expression);
            return Ok((self.term(&written, sort)?, sort));
        }
        match parts(pair.clone()).collect::<Vec<_>>().as_slice() {
            [only] if list_variable(only, line).is_none() => Ok((self.statement(only.clone(), line)?, Sort::Statement)),
            _ => Ok((self.statements(Some(pair), line)?, Sort::Statements)),
        }
    }

    pub fn expression(&mut self, written: &Written) -> Read<Term> {
        use Sort::{Expression, Variable};
        let (form, parts): (Form, Vec<(&Written, Sort)>) = match (&written.bare().shape, sort_of_word(written)) {
            _ if let Some(value) = literal(written).filter(|value| *value != Value::Void) => {
                return Ok(Term::Node(form::LITERAL, vec![Term::Exactly(Datum::Value(value))]));
            }
            (_, Some(Sort::Value)) => (form::LITERAL, vec![(written, Sort::Value)]),
            (_, Some(Variable)) => (form::VARIABLE, vec![(written, Variable)]),
            (Shape::Prefix(op, operand), _) => match op.as_str() {
                "++" => (form::PRE_INCREMENT, vec![(operand, Variable)]),
                "--" => (form::PRE_DECREMENT, vec![(operand, Variable)]),
                "!" => (form::NOT, vec![(operand, Expression)]),
                "-" => (form::MINUS, vec![(operand, Expression)]),
                _ => (form::CONVERSION, vec![(operand, Expression)]),
            },
            (Shape::Suffix(name, op), _) if op == "++" => (form::POST_INCREMENT, vec![(name, Variable)]),
            (Shape::Suffix(name, _), _) => (form::POST_DECREMENT, vec![(name, Variable)]),
            (Shape::Infix(parts), _) => match (&**parts, parts[1].word()) {
                ([name, _, value], Some("=")) => (form::ASSIGNMENT, vec![(name, Variable), (value, Expression)]),
                ([a, _, b], Some("&&")) => (form::AND, vec![(a, Expression), (b, Expression)]),
                ([a, _, b], Some("||")) => (form::OR, vec![(a, Expression), (b, Expression)]),
                ([a, op, b], _) => (form::OPERATION, vec![(a, Expression), (op, Sort::Operator), (b, Expression)]),
            },
            (Shape::Apply(function, arguments), _) => return self.call(function, arguments),
            _ => return self.wrong_sort(written, Expression.name()),
        };
        Ok(Term::Node(form, parts.into_iter().map(|(part, sort)| self.term(part, sort)).collect::<Read<_>>()?))
    }

    fn call(&mut self, function: &Written, arguments: &[Written]) -> Read<Term> {
        let (form, name) = match (function.word(), arguments) {
            (Some("double"), [operand]) => {
                return Ok(Term::Node(form::CONVERSION, vec![self.term(operand, Sort::Expression)?]));
            }
            (Some(name), _) if language().about().builtins.contains(&name) => {
                (form::BUILT_IN, Term::Exactly(Datum::Name(name.into())))
            }
            _ => (form::CALL, self.term(function, Sort::Function)?),
        };
        Ok(Term::Node(form, vec![name, self.items(arguments, Sort::Expression, Sort::Expressions)?]))
    }

    /// A list of things of `sort`. The last may stand for all the rest.
    pub fn items(&mut self, items: &[Written], sort: Sort, of_list: Sort) -> Read<Term> {
        match items {
            [] => Ok(Term::Node(form::NO_ITEMS, Vec::new())),
            [rest] if sort_of_word(rest) == Some(of_list) => self.term(rest, of_list),
            [first, rest @ ..] => {
                Ok(Term::Node(form::ITEMS, vec![self.term(first, sort)?, self.items(rest, sort, of_list)?]))
            }
        }
    }

    pub fn statements(&mut self, list: Option<Pair>, line: &Plain) -> Read<Term> {
        let mut pairs: Vec<Pair> = list.into_iter().flat_map(parts).collect();
        let rest = pairs.last().and_then(|last| list_variable(last, line));
        pairs.truncate(pairs.len() - usize::from(rest.is_some()));
        let statements = pairs.into_iter().map(|pair| self.statement(pair, line)).collect::<Read<Vec<_>>>()?;
        let rest =
            rest.map_or(Ok(Term::Node(form::NO_STATEMENTS, Vec::new())), |rest| self.term(&rest, Sort::Statements))?;
        Ok(statements.into_iter().rfold(rest, |rest, first| Term::Node(form::STATEMENTS, vec![first, rest])))
    }

    fn statement(&mut self, pair: Pair, line: &Plain) -> Read<Term> {
        let (rule, inner) = (pair.as_rule(), parts(pair.clone()).collect::<Vec<_>>());
        let mut term = |pair: &Pair, sort| self.term(&line.written(pair.clone()), sort);
        let (form, mut parts, bodies) = match (rule, inner.as_slice()) {
            (Syntax::word, _) => return term(&pair, Sort::Statement),
            // `s;` has a `;` too many, and means no harm.
            (Syntax::effect, [only]) if sort_of_word(&line.written(only.clone())) == Some(Sort::Statement) => {
                return term(only, Sort::Statement);
            }
            (Syntax::effect, [expr]) => (form::DO, vec![term(expr, Sort::Expression)?], &[][..]),
            (Syntax::block, _) => {
                return Ok(Term::Node(form::BLOCK, vec![self.statements(inner.first().cloned(), line)?]));
            }
            (Syntax::branch, [test, bodies @ ..]) => (form::IF, vec![term(test, Sort::Expression)?], bodies),
            (Syntax::repeat, [test, body @ ..]) => (form::WHILE, vec![term(test, Sort::Expression)?], body),
            (Syntax::count, [test, step, body @ ..]) => {
                (form::FOR, vec![term(test, Sort::Expression)?, term(step, Sort::Expression)?], body)
            }
            (Syntax::declaration, [ty, name, value @ ..]) => {
                let mut parts = vec![term(ty, Sort::Type)?, term(name, Sort::Variable)?];
                parts.extend(value.first().map(|value| term(value, Sort::Expression)).transpose()?);
                (if value.is_empty() { form::DECLARATION } else { form::INITIALISATION }, parts, &[][..])
            }
            (Syntax::leave, [jump, value @ ..]) => match (jump.as_str(), value) {
                ("return", [value]) => (form::RETURN, vec![term(value, Sort::Expression)?], &[][..]),
                ("return", _) => (form::RETURN_NOTHING, Vec::new(), &[][..]),
                (_, [value]) => return self.wrong_sort(&line.written(value.clone()), "`;`"),
                (word, _) => (if word == "break" { form::BREAK } else { form::CONTINUE }, Vec::new(), &[][..]),
            },
            _ => (form::SKIP, Vec::new(), &[][..]),
        };
        for body in bodies {
            parts.push(self.statement(body.clone(), line)?);
        }
        if form == form::IF && bodies.len() == 1 {
            parts.push(Term::Node(form::BLOCK, vec![self.statements(None, line)?]));
        }
        Ok(Term::Node(form, parts))
    }
}

/// The `ss` or `ε` that `pair` is, with or without a `;`.
fn list_variable(pair: &Pair, line: &Plain) -> Option<Written> {
    let word = match pair.as_rule() {
        Syntax::word => pair.clone(),
        Syntax::effect => parts(pair.clone()).next()?,
        _ => return None,
    };
    Some(line.written(word)).filter(|written| sort_of_word(written) == Some(Sort::Statements))
}
