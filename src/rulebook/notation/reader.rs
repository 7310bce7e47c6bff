//! Reads one rule, from lines that have no labels or dots.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use pest::Parser;

use super::formula::formula;
use super::plain::Plain;
use super::{Grammar, Pair, Read, Syntax};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::RULE_LINE;
use crate::rulebook::form::Sort;
use crate::rulebook::pattern::Pattern;
use crate::rulebook::rule::{Relation, Rule, Step};
use crate::rulebook::shown::Shown;
use crate::rulebook::terms::Term;
use crate::source::{Source, Span};
use crate::text::{quote, thousands};

pub struct Reader<'s> {
    pub source: &'s Arc<Source>,
    pub has_heading: bool,
    /// The rest is of the rule at hand.
    pub relation: Relation,
    pub metavariables: Vec<Metavariable>,
    /// For each `r`, what it is the outcome of.
    pub outcomes: HashMap<String, &'static str>,
    /// Each `b` that is a block, and each `d` that is a literal.
    pub blocks: HashSet<String>,
    pub doubles: HashSet<String>,
}

pub struct Metavariable {
    name: String,
    pub sort: Sort,
    /// Where it is first written.
    pub span: Span,
}

/// A part of a rule, and the line that it is on.
type Item<'l> = (Pair<'l>, &'l Plain);

/// The items of a rule, with the places among them of its bar, its name and its conclusion.
struct Layout<'l> {
    items: Vec<Item<'l>>,
    bar: Option<usize>,
    name: Option<usize>,
    conclusion: usize,
}

impl<'l> Layout<'l> {
    /// The premises and the conditions, each with whether it stands above the bar.
    fn steps(&self) -> impl Iterator<Item = (&Item<'l>, bool)> {
        let is_step = |index: &usize| ![self.bar, self.name, Some(self.conclusion)].contains(&Some(*index));
        (0..self.items.len()).filter(is_step).map(|index| (&self.items[index], self.bar.is_some_and(|bar| index < bar)))
    }
}

pub fn is_judgement(pair: &Pair) -> bool {
    matches!(pair.as_rule(), Syntax::evaluation | Syntax::typing | Syntax::bare_typing)
}

impl<'s> Reader<'s> {
    pub fn new(source: &'s Arc<Source>) -> Reader<'s> {
        let (metavariables, outcomes, blocks, doubles) = Default::default();
        Reader { source, has_heading: false, relation: Relation::Evaluation, metavariables, outcomes, blocks, doubles }
    }

    /// Forgets the last rule. The first metavariables of each are those that it has without writing them.
    pub fn begin(&mut self, relation: Relation) {
        let unwritten = |sort| Metavariable { name: String::new(), sort, span: Span::default() };
        self.metavariables = vec![unwritten(Sort::Environment)];
        self.metavariables.extend((relation == Relation::Typing).then(|| unwritten(Sort::Type)));
        self.relation = relation;
        (self.outcomes, self.blocks, self.doubles) = Default::default();
    }

    pub fn is_typing(&self) -> bool {
        self.relation == Relation::Typing
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Rule, message).at(self.source, span)
    }

    pub fn quote(&self, span: Span) -> String {
        quote(self.source.slice(span))
    }

    pub fn metavariable(&mut self, word: &str, sort: Sort, span: Span) -> Term {
        let known = self.metavariables.iter().position(|known| known.name == word);
        if known.is_none() {
            self.metavariables.push(Metavariable { name: word.into(), sort, span });
        }
        Term::Meta(known.unwrap_or(self.metavariables.len() - 1), span)
    }

    pub fn check_lengths(&self, lines: &[Plain]) -> Read<()> {
        let Some(line) = lines.iter().find(|line| line.text.trim_start_matches(['-', ' ']).len() > RULE_LINE) else {
            return Ok(());
        };
        let message = format!("this line is longer than the limit of {} characters", thousands(RULE_LINE));
        Err(self.error(line.span(0, 1), message).help("premises may stand on several lines"))
    }

    fn layout<'l>(&self, lines: &'l [Plain]) -> Read<Layout<'l>> {
        let mut items: Vec<Item> = Vec::new();
        for line in lines {
            let pairs = Grammar::parse(Syntax::line, &line.text).map_err(|error| self.unparsed(line, &error))?;
            items.extend(pairs.filter(|pair| pair.as_rule() != Syntax::end).map(|pair| (pair, line)));
        }
        let span = |index: usize| items[index].1.span_of(&items[index].0);
        let all = |is_wanted: fn(&Pair) -> bool, from: usize| -> Vec<usize> {
            (from..items.len()).filter(|&index| is_wanted(&items[index].0)).collect()
        };
        let (bars, names) =
            (all(|pair| pair.as_rule() == Syntax::bar, 0), all(|pair| pair.as_rule() == Syntax::name, 0));
        let (bar, apart) = (bars.first().copied(), "put a blank line between two rules");
        let (place, message, help) = match (&bars[..], &all(is_judgement, bar.unwrap_or(0))[..], &names[..]) {
            ([_, second, ..], ..) => (*second, "this is the bar of a second rule", apart),
            (_, [first, second, ..], _) if std::ptr::eq(items[*first].1, items[*second].1) => {
                (*second, "these rules are side by side", "put one under the other, with a blank line between them")
            }
            ([], [_, second, ..], _) => {
                let help = "premises need a bar `---` under them, and two rules need a blank line between them";
                (*second, "this is a second conclusion, or the bar is missing", help)
            }
            (_, [_, second, ..], _) => (*second, "this is a second conclusion", apart),
            (_, [], _) => {
                let help = "under the bar comes a judgement, such as `γ ⊢ e ⇓ ⟨v; γ′⟩`, with no blank line before it";
                (bar.unwrap_or(0), "this rule has no conclusion", help)
            }
            (.., [_, second, ..]) => (*second, "this rule has a second name", "a name has no spaces: `If-True`"),
            (_, [conclusion], _) => {
                return Ok(Layout { bar, name: names.first().copied(), conclusion: *conclusion, items });
            }
        };
        Err(self.error(if items.is_empty() { Span::default() } else { span(place) }, message).help(help))
    }

    /// The rule as it is to be typeset. It is written as `text`, and may still have its dots.
    pub fn shown(&self, lines: &[Plain], text: &str) -> Read<Shown> {
        let layout = self.layout(lines)?;
        let mut shown =
            Shown { conclusion: formula(&layout.items[layout.conclusion].0), text: text.into(), ..Shown::default() };
        for ((pair, _), is_above_bar) in layout.steps() {
            if is_above_bar { &mut shown.premises } else { &mut shown.conditions }.push(formula(pair));
        }
        Ok(shown)
    }

    pub fn rule(&mut self, lines: &[Plain], shown: Rc<Shown>) -> Read<Rule> {
        let layout = self.layout(lines)?;
        let (pair, line) = &layout.items[layout.conclusion];
        self.begin(self.relation_of(pair, line));
        layout.items.iter().for_each(|(pair, _)| self.find_blocks_in(pair));
        let conclusion = self.judgement(pair, line, true)?;
        if conclusion.about == Sort::Expressions {
            let error =
                self.error(conclusion.span, "the judgement for a list of expressions is given, and has no rules");
            return Err(error.help("use it as a premise; it takes them from first to last"));
        }
        let mut steps = Vec::new();
        for ((pair, line), _) in layout.steps() {
            steps.extend(self.task(pair, line)?.map(|task| Step { task, span: line.span_of(pair) }));
        }
        let (head, head_line) = &layout.items[layout.bar.unwrap_or(layout.conclusion)];
        Ok(Rule {
            name: layout
                .name
                .map_or("", |index| layout.items[index].0.as_str().trim_matches(['(', ')', '[', ']']))
                .into(),
            shares_its_name: false,
            source: self.source.clone(),
            line: self.source.line(head_line.span_of(head)),
            relation: self.relation,
            pattern: Pattern::new(conclusion.subject.clone(), conclusion.about),
            steps: self.in_order(&conclusion, steps)?,
            metavariables: self.metavariables.len(),
            conclusion,
            shown,
        })
    }
}
