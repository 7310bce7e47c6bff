//! Reads a file of rules. Each line is made [`plain`] and parsed by `rules.pest`; its terms are [`written`] down, and
//! given their [`sorts`]; its [`code`] is read by the language's own grammar; and the steps of each rule are put in [`order`].

mod code;
mod colours;
mod formula;
mod order;
mod paragraphs;
mod plain;
mod slips;
mod sorts;
mod stand_in;
mod written;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use colours::colours;
pub use paragraphs::{Caption, captions};
use pest::Parser;

use super::form::{self, Sort};
use super::rule::{Judgement, Operation, Rule, Step, Task, Term, WHOLE_ENVIRONMENT};
use super::shown::Shown;
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::limits::{RULE_LINE, RULES_BYTES};
use crate::source::{Source, Span};
use crate::text::{quote, thousands};
use formula::formula;
use paragraphs::{Paragraph, paragraphs};
use plain::Plain;
use sorts::sort_of;
use written::{Shape, Written, parts};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "rulebook/notation/rules.pest"]
    pub struct Grammar;
}

use grammar::{Grammar, Rule as Syntax};

type Pair<'i> = pest::iterators::Pair<'i, Syntax>;
type Read<T> = Result<T, Diagnostic>;

const MOST_SLIPS: usize = 10;

/// The rules of `source`, or the first slip of each that has one.
pub fn read(source: &Arc<Source>) -> Result<Vec<Rule>, Error> {
    if source.text.len() > RULES_BYTES {
        let message = format!("{} is longer than the limit of {} bytes for rules", source.name, thousands(RULES_BYTES));
        return Err(Diagnostic::new(ErrorKind::Rule, message).into());
    }
    let (mut rules, mut slips) = (Vec::new(), Vec::new());
    for paragraph in paragraphs(source) {
        let whole = Metavariable { name: String::new(), sort: Sort::Environment, span: Span::default() };
        match (Reader { source, metavariables: vec![whole], outcomes: HashMap::new() }).rule(&paragraph) {
            Ok(rule) => rules.push(rule),
            Err(slip) => slips.push(slip),
        }
    }
    let mut slips = slips.into_iter().take(MOST_SLIPS);
    slips.next().map_or(Ok(rules), |first| Err(Error { first, others: slips.collect() }))
}

/// Reads one rule.
struct Reader<'s> {
    source: &'s Arc<Source>,
    metavariables: Vec<Metavariable>,
    /// For each `r`, whether it is the outcome of a statement.
    outcomes: HashMap<String, bool>,
}

struct Metavariable {
    name: String,
    sort: Sort,
    /// Where it is first written.
    span: Span,
}

/// A part of a rule, and the line that it is on.
type Item<'l> = (Pair<'l>, &'l Plain);

impl Reader<'_> {
    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Rule, message).at(self.source, span)
    }

    fn quote(&self, span: Span) -> String {
        quote(self.source.slice(span))
    }

    fn metavariable(&mut self, word: &str, span: Span) -> Term {
        let index = self.metavariables.iter().position(|known| known.name == word).unwrap_or(self.metavariables.len());
        if let (true, Some(sort)) = (index == self.metavariables.len(), Sort::of(word)) {
            self.metavariables.push(Metavariable { name: word.into(), sort, span });
        }
        Term::Meta(index, span)
    }

    fn items_of<'l>(&self, lines: &'l [Plain]) -> Read<Vec<Item<'l>>> {
        let mut items = Vec::new();
        // A line of bars shows best that rules are side by side, so those are read first.
        for line in lines.iter().filter(|line| line.text.contains("---")).chain(lines) {
            if line.text.trim_start_matches(['-', ' ']).len() > RULE_LINE {
                let message = format!("this line is longer than the limit of {} characters", thousands(RULE_LINE));
                return Err(self.error(line.span(0, 1), message).help("premises may stand on several lines"));
            }
            Grammar::parse(Syntax::line, &line.text).map_err(|error| self.unparsed(line, &error))?;
        }
        for line in lines {
            let pairs = Grammar::parse(Syntax::line, &line.text).into_iter().flatten();
            items.extend(pairs.filter(|pair| pair.as_rule() != Syntax::end).map(|pair| (pair, line)));
        }
        Ok(items)
    }

    fn rule(&mut self, paragraph: &Paragraph) -> Read<Rule> {
        let items = self.items_of(&paragraph.lines)?;
        let span = |(pair, line): &Item| line.span_of(pair);
        let all = |rule, from: usize| {
            (from..items.len()).filter(|&index| items[index].0.as_rule() == rule).collect::<Vec<_>>()
        };
        let (bars, names) = (all(Syntax::bar, 0), all(Syntax::name, 0));
        let apart = "a blank line separates rules, and a line of `---` separates the premises from the conclusion";
        if let [_, second, ..] = bars[..] {
            return Err(self.error(span(&items[second]), "this rule has a second bar").help(apart));
        }
        let conclusion = match all(Syntax::judgement, bars.first().copied().unwrap_or(0))[..] {
            [only] => only,
            [first, second, ..] if std::ptr::eq(items[first].1, items[second].1) => {
                let error = self.error(span(&items[second]), "these rules are side by side");
                return Err(error.help("put one under the other, with a blank line between them"));
            }
            [_, second, ..] => {
                return Err(self.error(span(&items[second]), "this rule has a second conclusion").help(apart));
            }
            [] => {
                let help = "under the bar comes a judgement, such as `γ ⊢ e ⇓ ⟨v; γ′⟩`, with no blank line before it";
                return Err(self
                    .error(span(&items[bars.first().copied().unwrap_or(0)]), "this rule has no conclusion")
                    .help(help));
            }
        };
        if let [_, second, ..] = names[..] {
            return Err(self
                .error(span(&items[second]), "this rule has a second name")
                .help("a name has no spaces: `If-True`"));
        }

        let (pair, line) = items[conclusion].clone();
        let judgement = self.judgement(pair, line, Term::Meta(WHOLE_ENVIRONMENT, Span::default()))?;
        if judgement.about == Sort::Expressions {
            let error =
                self.error(judgement.span, "the judgement for a list of expressions is given, and has no rules");
            return Err(error.help("use it as a premise; it evaluates them from first to last"));
        }
        let mut steps = Vec::new();
        let mut shown =
            Shown { conclusion: formula(&items[conclusion].0), text: paragraph.text.clone(), ..Shown::default() };
        for (index, (pair, line)) in items.iter().enumerate() {
            if index != conclusion && !bars.contains(&index) && !names.contains(&index) {
                steps.push(Step { task: self.task(pair.clone(), line)?, span: line.span_of(pair) });
                let is_above_bar = bars.first().is_some_and(|&bar| index < bar);
                if is_above_bar { &mut shown.premises } else { &mut shown.conditions }.push(formula(pair));
            }
        }
        let has_brackets = self.source.slice(judgement.subject_span).starts_with('(');
        let is_of_brackets = has_brackets && matches!(judgement.subject, Term::Meta(..));
        let parts = judgement.subject.metavariables();
        Ok(Rule {
            repeats_a_part: parts.iter().collect::<HashSet<_>>().len() < parts.len(),
            needless: is_of_brackets
                .then_some("brackets need no rule: they only group, and are gone once a program is parsed"),
            name: names.first().map_or("", |&index| items[index].0.as_str().trim_matches(['(', ')', '[', ']'])).into(),
            source: self.source.clone(),
            line: self.source.line(span(&items[bars.first().copied().unwrap_or(conclusion)])),
            steps: self.in_order(&judgement, steps)?,
            metavariables: self.metavariables.len(),
            conclusion: judgement,
            shown,
        })
    }

    /// `unsaid` is the environment that an expression leaves, if the judgement does not say.
    fn judgement(&mut self, pair: Pair, line: &Plain, unsaid: Term) -> Read<Judgement> {
        let span = line.span_of(&pair);
        let [context, subject, outcome] = &parts(pair).collect::<Vec<_>>()[..] else {
            unreachable!("the grammar has three parts")
        };
        let environment = self.term(&line.written(context.clone()), Sort::Environment)?;
        let subject_span = line.span_of(subject);
        let (subject, about) = self.subject(subject, line)?;
        let mut outcome: Vec<Pair> = parts(outcome.clone()).collect();
        let written = line.written(outcome.pop().expect("an outcome has a term"));
        let outcome = self.outcome(outcome.first().map(Pair::as_str), &written, about, unsaid)?;
        Ok(Judgement { environment, subject, about, outcome, span, subject_span })
    }

    fn task(&mut self, pair: Pair, line: &Plain) -> Read<Task> {
        let inner: Vec<Pair> = parts(pair.clone()).collect();
        let written = |pair: &Pair| line.written(pair.clone());
        match (pair.as_rule(), inner.as_slice()) {
            (Syntax::judgement, _) => self.judgement(pair, line, Term::Anything).map(Task::Premise),
            (Syntax::transput, [verb, value]) => {
                let value = self.term(&written(value), Sort::Value)?;
                Ok(if verb.as_str().starts_with("read") { Task::Read(value) } else { Task::Print(value) })
            }
            (Syntax::definition, [function, result, name, parameters, body]) => {
                let names: Vec<Written> = parts(parameters.clone())
                    .filter(|part| part.as_rule() == Syntax::word)
                    .map(|name| written(&name))
                    .collect();
                let pattern = vec![
                    self.term(&written(result), Sort::Type)?,
                    self.term(&written(name), Sort::Function)?,
                    self.parameters(&names)?,
                    self.subject(body, line)?.0.parts()[0].clone(),
                ];
                let known = Term::Apply(Operation::Definition, vec![self.term(&written(function), Sort::Function)?]);
                Ok(Task::Match { known, pattern: Term::Node(form::DEFINITION, pattern) })
            }
            _ => self.condition(&written(&pair)),
        }
    }

    fn condition(&mut self, condition: &Written) -> Read<Task> {
        let Some((left, right)) = condition.sides() else {
            if condition.word().is_some() && sort_of(condition) != Some(Sort::Value) {
                let error = self
                    .error(condition.span, format!("{} is no premise and no condition", self.quote(condition.span)));
                return Err(error.help("a rule's name starts with a capital letter, and a comment with `#`"));
            }
            return self.term(condition, Sort::Value).map(Task::Test);
        };
        // A side that is a metavariable says best what sort both are.
        let is_metavariable =
            |side: &&Written| matches!(&side.bare().shape, Shape::Word(word) if Sort::of(word).is_some());
        let sort = sort_of([left, right].into_iter().find(is_metavariable).unwrap_or(left)).unwrap_or(Sort::Value);
        if sort == Sort::Outcome {
            let error = self.error(condition.span, "outcomes cannot be compared");
            return Err(error.help("write the outcome in the premise itself: `⇓ γ′` or `⇓ return v`"));
        }
        Ok(Task::Match { pattern: self.term(left, sort)?, known: self.term(right, sort)? })
    }
}
