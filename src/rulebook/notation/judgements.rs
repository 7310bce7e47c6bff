//! The judgements and the conditions of a rule. [`types`](super::types) has those that only typing has.

use super::plain::Plain;
use super::reader::{Reader, is_judgement};
use super::sorts::sort_of;
use super::written::{Shape, Written, parts, spelling};
use super::{Pair, Read, Syntax};
use crate::rulebook::form::{self, Sort};
use crate::rulebook::rule::{Judgement, Relation, Task, WHOLE_ENVIRONMENT};
use crate::rulebook::terms::{Operation, Term};
use crate::source::Span;

impl Reader<'_> {
    /// A judgement is about evaluation if it starts with a `γ` or has `⇓`, and otherwise about types.
    pub fn relation_of(&self, judgement: &Pair, line: &Plain) -> Relation {
        let starts_with_environment =
            judgement.as_str().trim_start_matches('(').starts_with(['g', 'd']) && judgement.as_rule() == Syntax::typing;
        let has_down_arrow = self.source.slice(line.span_of(judgement)).contains(['⇓', '↓']);
        let is_evaluation = judgement.as_rule() == Syntax::evaluation || starts_with_environment || has_down_arrow;
        if is_evaluation { Relation::Evaluation } else { Relation::Typing }
    }

    /// Finds each `b` that stands where only a statement can, and each `d`, in the subjects of an `item`.
    pub fn find_blocks_in(&mut self, item: &Pair) {
        let inner: Vec<Pair> = item.clone().into_inner().collect();
        let outcome = inner.iter().find(|part| part.as_rule() == Syntax::outcome).map(Pair::as_str);
        let is_of_statement = match item.as_rule() {
            Syntax::typing => inner.iter().all(|part| part.as_rule() != Syntax::colon),
            Syntax::evaluation => {
                outcome.is_some_and(|text| text.trim_start_matches('(').starts_with('g') || text.starts_with("return"))
            }
            kind => kind == Syntax::definition,
        };
        for code in inner.iter().filter(|part| matches!(part.as_rule(), Syntax::subject | Syntax::brief | Syntax::body))
        {
            self.find_blocks(code, is_of_statement);
        }
    }

    pub fn find_blocks(&mut self, code: &Pair, is_statement: bool) {
        let with_letter = |letter: &'static str| {
            let has_it = move |word: &Pair| word.as_str().trim_end_matches(|c: char| !c.is_alphabetic()) == letter;
            code.clone().into_inner().flatten().filter(|word| word.as_rule() == Syntax::word).filter(has_it)
        };
        if self.is_typing() || self.has_heading {
            self.doubles.extend(with_letter("d").map(|word| spelling(word.as_str())));
        }
        for word in with_letter("b") {
            let before = code.get_input()[code.as_span().start()..word.as_span().start()].trim_end();
            let after = code.get_input()[word.as_span().end()..code.as_span().end()].trim_start();
            let is_body = before.ends_with("else") || (before.ends_with(')') && !before.ends_with("double)"));
            let is_item = (before.is_empty() || before.ends_with(['{', ';', '}']))
                && (after.is_empty() || after.starts_with(['s', '}']));
            if is_body || (is_statement && is_item) {
                self.blocks.insert(spelling(word.as_str()));
            }
        }
    }

    pub fn judgement(&mut self, pair: &Pair, line: &Plain, is_conclusion: bool) -> Read<Judgement> {
        let span = line.span_of(pair);
        if self.relation_of(pair, line) != self.relation {
            let error =
                self.error(span, format!("this is a rule of {}, but this judgement is not", self.relation.name()));
            return Err(error
                .help("typing has `Γ`, with `:` or `⇒`, and evaluation has `γ`, with `⇓`. A rule has one kind only"));
        }
        // What is not said to change stays as it is in a conclusion, and is thrown away in a premise.
        let unsaid = if is_conclusion { Term::Meta(WHOLE_ENVIRONMENT, Span::default()) } else { Term::Anything };
        if self.is_typing() {
            return self.typing(pair, line, unsaid);
        }
        let (Syntax::evaluation, [context, subject, outcome]) =
            (pair.as_rule(), &parts(pair.clone()).collect::<Vec<_>>()[..])
        else {
            return Err(self.not_evaluation(pair, line));
        };
        let environment = self.term(&line.written(context.clone()), Sort::Environment)?;
        let subject_span = line.span_of(subject);
        let (subject, about) = self.subject(subject, line)?;
        let mut outcome: Vec<Pair> = parts(outcome.clone()).collect();
        let written = line.written(outcome.pop().expect("an outcome has a term"));
        let outcome = self.outcome(outcome.first().map(Pair::as_str), &written, about, unsaid)?;
        Ok(Judgement { environment, result: Term::Anything, subject, about, outcome, span, subject_span })
    }

    /// None for a condition that says nothing.
    pub fn task(&mut self, pair: &Pair, line: &Plain) -> Read<Option<Task>> {
        let inner: Vec<Pair> = parts(pair.clone()).collect();
        let written = |pair: &Pair| line.written(pair.clone());
        let is_of_typing = matches!(pair.as_rule(), Syntax::membership | Syntax::arrow_type);
        let is_of_evaluation = matches!(pair.as_rule(), Syntax::transput | Syntax::definition);
        if if self.is_typing() { is_of_evaluation } else { is_of_typing } {
            let message = format!("this condition has no place in a rule of {}", self.relation.name());
            let help = "typing has `x ∉ Δ`, `t ∈ {int, double}` and `Σ(f) = (t₁, …, tₙ) → t`; evaluation has `σ(f) = t f(xs) { ss }`";
            return Err(self.error(line.span_of(pair), message).help(help));
        }
        Ok(Some(match (pair.as_rule(), inner.as_slice()) {
            _ if is_judgement(pair) => Task::Premise(self.judgement(pair, line, false)?),
            (Syntax::membership, _) => return self.membership(&inner, line),
            (Syntax::arrow_type, _) => self.arrow_type(&inner, line)?,
            (Syntax::transput, [verb, value]) => {
                let value = self.term(&written(value), Sort::Value)?;
                if verb.as_str().starts_with("read") { Task::Read(value) } else { Task::Print(value) }
            }
            (Syntax::definition, [function, result, name, parameters, body]) => {
                let names = parts(parameters.clone()).filter(|part| part.as_rule() == Syntax::word);
                let names: Vec<Written> = names.map(|name| written(&name)).collect();
                let pattern = vec![
                    self.term(&written(result), Sort::Type)?,
                    self.term(&written(name), Sort::Function)?,
                    self.list(&names, Sort::Variable, Sort::Variables)?,
                    self.subject(body, line)?.0.parts().first().cloned().unwrap_or(Term::Anything),
                ];
                let known = Term::Apply(Operation::Definition, vec![self.term(&written(function), Sort::Function)?]);
                Task::Match { known, pattern: Term::Node(form::DEFINITION, pattern) }
            }
            _ => self.condition(&written(pair))?,
        }))
    }

    fn condition(&mut self, condition: &Written) -> Read<Task> {
        let Some((left, right)) = condition.sides() else {
            if condition.word().is_some() && (self.is_typing() || sort_of(condition) != Some(Sort::Value)) {
                let error = self
                    .error(condition.span, format!("{} is no premise and no condition", self.quote(condition.span)));
                return Err(error.help(if condition.word().and_then(Sort::of).is_some() {
                    "a comma or a space ends a condition, so write each one in full; a pair needs its brackets, `⟨v; γ′⟩`"
                } else {
                    "a rule's name starts with a capital letter, and a comment with `#`"
                }));
            }
            return if self.is_typing() { self.test_of_types(condition) } else { self.term(condition, Sort::Value) }
                .map(Task::Test);
        };
        let sort = self.sort_of_sides(left, right);
        if sort == Sort::Outcome {
            let error = self.error(condition.span, "outcomes cannot be compared");
            return Err(error.help("write the outcome in the premise itself: `⇓ γ′` or `⇓ return v`"));
        }
        Ok(Task::Match { pattern: self.term(left, sort)?, known: self.term(right, sort)? })
    }

    /// A side that is a metavariable says best what sort both are.
    pub fn sort_of_sides(&self, left: &Written, right: &Written) -> Sort {
        let is_metavariable =
            |side: &&Written| matches!(&side.bare().shape, Shape::Word(word) if Sort::of(word).is_some());
        let telling = [left, right].into_iter().find(is_metavariable);
        match sort_of(telling.unwrap_or(left)) {
            Some(Sort::Value) | None if self.is_typing() && telling.is_none() => Sort::Type,
            sort => sort.unwrap_or(Sort::Value),
        }
    }
}
