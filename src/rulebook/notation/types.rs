//! The judgements, types and conditions that only a typing rule has.

use super::plain::Plain;
use super::reader::Reader;
use super::sorts::sort_of;
use super::written::{Shape, Written, parts};
use super::{Pair, Read, Syntax};
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Sort};
use crate::rulebook::rule::{Judgement, RESULT_TYPE, Task, WHOLE_ENVIRONMENT};
use crate::rulebook::terms::{Operation, Term};
use crate::source::Span;
use crate::value::{UnaryOp, Value};

fn not(test: Term) -> Term {
    Term::Apply(Operation::Unary(UnaryOp::Not), vec![test])
}

impl Reader<'_> {
    /// `unsaid` is the context that a statement leaves, if the judgement does not say.
    pub fn typing(&mut self, pair: &Pair, line: &Plain, unsaid: Term) -> Read<Judgement> {
        let part = |kinds: &[Syntax]| pair.clone().into_inner().find(|part| kinds.contains(&part.as_rule()));
        let mut read = |kind, sort| part(&[kind]).map(|part| self.term(&line.written(part), sort)).transpose();
        let environment =
            read(Syntax::context, Sort::Environment)?.unwrap_or(Term::Meta(WHOLE_ENVIRONMENT, Span::default()));
        let code = part(&[Syntax::subject, Syntax::brief]).expect("the grammar has a subject");
        let (span, subject_span) = (line.span_of(pair), line.span_of(&code));
        let (subject, about) = self.subject(&code, line)?;
        let is_statement = matches!(about, Sort::Statement | Sort::Statements);
        let result = match part(&[Syntax::result]).filter(|_| is_statement) {
            Some(result) => self.term(&line.written(result), Sort::Type)?,
            None => Term::Meta(RESULT_TYPE, Span::default()),
        };
        let outcome = match (part(&[Syntax::second]), part(&[Syntax::extended])) {
            (Some(ty), _) if about == Sort::Expression => self.term(&line.written(ty), Sort::Type)?,
            (Some(types), _) if about == Sort::Expressions => self.types_of(&line.written(types))?,
            (None, Some(context)) if is_statement => self.term(&line.written(context), Sort::Environment)?,
            (None, None) if is_statement => unsaid,
            _ if is_statement => {
                let error = self.error(span, format!("{} has no type; an expression has", about.name()));
                return Err(error.help("write `Γ ⊢ₜ s ⇒ Γ′`, or `Γ ⊢ s` if it declares nothing"));
            }
            _ => {
                let error = self.error(span, format!("{} has a type, and this does not give it one", about.name()));
                return Err(error.help("write `Γ ⊢ e : t`. With `;` after it, an expression is a statement"));
            }
        };
        Ok(Judgement { environment, result, subject, about, outcome, span, subject_span })
    }

    /// `Γ(x)` or `max(t₁, t₂)`.
    pub fn worked_out_type(&mut self, written: &Written) -> Read<Term> {
        let Shape::Apply(function, operands) = &written.bare().shape else {
            return self.wrong_sort(written, Sort::Type.name());
        };
        match (function.word(), &operands[..]) {
            (Some("max"), [a, b]) => {
                Ok(Term::Apply(Operation::Greater, vec![self.term(a, Sort::Type)?, self.term(b, Sort::Type)?]))
            }
            (_, [name]) => self.about_name(Operation::LookUp, function, name),
            _ => self.wrong_sort(written, Sort::Type.name()),
        }
    }

    fn about_name(&mut self, operation: Operation, context: &Written, name: &Written) -> Read<Term> {
        Ok(Term::Apply(operation, vec![self.term(context, Sort::Environment)?, self.term(name, Sort::Variable)?]))
    }

    /// `ts`, `(t₁, t₂)` or `t`.
    fn types_of(&mut self, written: &Written) -> Read<Term> {
        let items = if let Shape::Group(items) = &written.shape { &items[..] } else { std::slice::from_ref(written) };
        self.list(items, Sort::Type, Sort::Types)
    }

    /// `Σ(f) = (t₁, t₂) → t`, or `Σ(f) = t(t₁, t₂)`.
    pub fn arrow_type(&mut self, inner: &[Pair], line: &Plain) -> Read<Task> {
        let ([_, function, parameters, _, result] | [_, function, result, parameters]) = inner else {
            unreachable!("the grammar has these parts")
        };
        let [function, parameters, result] = [function, parameters, result].map(|part| line.written(part.clone()));
        let pattern = Term::Node(form::SIGNATURE, vec![self.types_of(&parameters)?, self.term(&result, Sort::Type)?]);
        Ok(Task::Match {
            known: Term::Apply(Operation::Definition, vec![self.term(&function, Sort::Function)?]),
            pattern,
        })
    }

    /// `x:t ∈ Γ`, `x ∉ Δ` or `t ∈ {int, double}`. None for `i ∈ Integer`, which says nothing.
    pub fn membership(&mut self, inner: &[Pair], line: &Plain) -> Read<Option<Task>> {
        let [name @ .., member, sign, set] = inner else { unreachable!("the grammar has these parts") };
        let (member, is_denied) = (line.written(member.clone()), sign.as_str() != "in");
        // `(x:t) ∈ Γ` has its name within the member.
        let name = name.first().map(|name| line.written(name.clone()));
        let binding = name.as_ref().map(|name| (name, &member)).or(member.sides());
        let test = match (set.as_rule(), binding) {
            (Syntax::number_set, _) => return Ok(None),
            (Syntax::set, _) => {
                let sort = sort_of(&member).filter(|&sort| sort == Sort::Operator).unwrap_or(Sort::Type);
                let mut test = Term::Value(Datum::Value(Value::Bool(false)));
                for item in parts(set.clone()) {
                    let same = vec![self.term(&member, sort)?, self.term(&line.written(item), sort)?];
                    test = Term::Apply(Operation::Or, vec![test, Term::Apply(Operation::Same, same)]);
                }
                test
            }
            (_, None) => self.about_name(Operation::Has, &line.written(set.clone()), &member)?,
            (_, Some((name, ty))) => {
                let (context, pattern) = (line.written(set.clone()), self.term(ty, Sort::Type)?);
                let known = self.about_name(Operation::LookUp, &context, name)?;
                if !is_denied {
                    return Ok(Some(Task::Match { known, pattern }));
                }
                let has_it = self.about_name(Operation::Has, &context, name)?;
                Term::Apply(Operation::And, vec![has_it, Term::Apply(Operation::Same, vec![known, pattern])])
            }
        };
        Ok(Some(Task::Test(if is_denied { not(test) } else { test })))
    }

    /// `A ≠ B` and `t₁ ≤ t₂`, and what `∧`, `∨` and `¬` make of such.
    pub fn test_of_types(&mut self, written: &Written) -> Read<Term> {
        let [left, sign, right] = match &written.bare().shape {
            Shape::Prefix(sign, operand) if sign == "!" => return self.test_of_types(operand).map(not),
            Shape::Infix(parts) => &**parts,
            _ => return self.wrong_sort(written, "a condition"),
        };
        let (sign, sort) = (sign.word().unwrap_or(""), self.sort_of_sides(left, right));
        let (operation, sides) = match sign {
            "&&" | "||" => {
                let sides = vec![self.test_of_types(left)?, self.test_of_types(right)?];
                (if sign == "&&" { Operation::And } else { Operation::Or }, sides)
            }
            "=" | "==" | "!=" => (Operation::Same, vec![self.term(left, sort)?, self.term(right, sort)?]),
            "<=" => (Operation::Converts, vec![self.term(left, Sort::Type)?, self.term(right, Sort::Type)?]),
            ">=" => (Operation::Converts, vec![self.term(right, Sort::Type)?, self.term(left, Sort::Type)?]),
            _ => return self.wrong_sort(written, "a condition"),
        };
        let test = Term::Apply(operation, sides);
        Ok(if sign == "!=" { not(test) } else { test })
    }
}
