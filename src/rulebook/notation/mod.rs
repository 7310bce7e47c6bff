//! Reads a file of rules. It is cut into [`paragraphs`], and each line is made [`plain`]. [`labels`] and [`dots`] are
//! written out, and the [`reader`] then has `rules.pest` parse the lines. Their terms are [`written`] down, and given
//! their [`sorts`]; their [`code`] is read by the language's own grammar; and the steps of a rule are put in [`order`].

mod code;
mod colours;
mod dots;
mod formula;
mod habits;
mod heading;
mod judgements;
mod labels;
mod order;
mod paragraphs;
mod plain;
mod reader;
mod slips;
mod sorts;
mod stand_in;
mod types;
mod words;
mod written;

use std::sync::Arc;

pub use colours::colours;
pub use paragraphs::{Caption, captions, start_of_rules};

use super::heading::Heading;
use super::pattern::Pattern;
use super::rule::{Relation, Rule};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::{RULE_ROW, RULES_BYTES, RULES_WRITTEN_OUT};
use crate::source::Source;
use crate::text::thousands;
use dots::Rows;
use labels::Label;
use paragraphs::{Paragraph, cut};
use plain::Plain;
use reader::Reader;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "rulebook/notation/rules.pest"]
    pub struct Grammar;
}

use grammar::{Grammar, Rule as Syntax};

type Pair<'i> = pest::iterators::Pair<'i, Syntax>;
type Read<T> = Result<T, Diagnostic>;

#[derive(Default)]
pub struct File {
    pub heading: Option<Heading>,
    pub rules: Vec<Rule>,
    pub notes: Vec<Note>,
    pub slips: Vec<Slip>,
}

/// Of a rule that is passed over, since what it says needs no rule.
pub struct Note {
    pub line: usize,
    pub relation: Relation,
    pub why: &'static str,
}

/// The first in a rule, or in the heading.
pub struct Slip {
    pub error: Diagnostic,
    /// What the rule is about, if that much can be read.
    pub subject: Option<(Relation, Pattern)>,
}

/// With a `question`, the heading is that file's, and the one in `source` is ignored.
pub fn read(source: &Arc<Source>, question: Option<&Arc<Source>>) -> File {
    let mut file = File::default();
    let refusal = |message| Slip { error: Diagnostic::new(ErrorKind::Rule, message), subject: None };
    if source.text.len() > RULES_BYTES {
        file.slips.push(refusal(format!(
            "{} is longer than the limit of {} bytes for rules",
            source.name,
            thousands(RULES_BYTES)
        )));
        return file;
    }
    let (with_heading, mut labels) = (question.unwrap_or(source), Vec::new());
    let entries = cut(with_heading).0;
    if !entries.is_empty() {
        match Reader::new(with_heading).heading(&entries) {
            Ok((heading, own)) => (file.heading, labels) = (Some(heading), own),
            // Without their question, the rules would be marked against the wrong thing.
            Err(error) => return File { slips: vec![Slip { error, subject: None }], ..file },
        }
    }
    let mut reader = Reader::new(source);
    reader.has_heading = file.heading.is_some();
    for paragraph in cut(source).1 {
        if file.rules.len() > RULES_WRITTEN_OUT {
            file.slips.push(refusal(format!(
                "{} has more than the limit of {} rules",
                source.name,
                thousands(RULES_WRITTEN_OUT)
            )));
            break;
        }
        let rules = reader.rules(&paragraph, &labels);
        match (reader.why_needless(&paragraph, rules.as_deref().ok()), rules) {
            (Some(note), _) => file.notes.push(note),
            (None, Ok(rules)) => file.rules.extend(rules),
            (None, Err(error)) => {
                let (error, subject) =
                    (reader.habit(&paragraph.lines, &labels).unwrap_or(error), reader.subject_of(&paragraph, &labels));
                file.slips.push(Slip { error, subject });
            }
        }
    }
    tell_apart(&mut file.rules);
    file
}

/// Rules that have one name get their lines after it.
fn tell_apart(rules: &mut [Rule]) {
    let mut named: Vec<(String, usize)> = rules.iter().map(|rule| (rule.name.clone(), rule.line)).collect();
    named.sort();
    named.dedup();
    let shared: Vec<&String> = named.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| &pair[0].0).collect();
    for rule in rules {
        rule.shares_its_name = shared.binary_search(&&rule.name).is_ok();
    }
}

impl Reader<'_> {
    /// The lines of `paragraph` with its labels written out, and its rows if it has dots.
    fn prepared(&self, paragraph: &Paragraph, labels: &[Label]) -> Read<(Vec<Plain>, Option<Rows>)> {
        self.check_lengths(&paragraph.lines)?;
        let has_rows = paragraph.lines.iter().any(|line| line.text.contains("..") || line.text.contains(". . ."));
        if !has_rows && labels.is_empty() {
            return Ok((paragraph.lines.clone(), None));
        }
        let all = dots::with_dots(words::words(&paragraph.lines, has_rows));
        let all = labels::without_labels(&all, labels).map_err(|(span, message)| {
            self.error(span, message).help("they are the metavariables of its form in the heading, in order")
        })?;
        if !all.iter().any(|word| word.is("...")) {
            return Ok((words::lines(&all, paragraph.last_line()), None));
        }
        let rows = Rows::of(&all).map_err(|span| {
            let help =
                "they stand between a first and a last item that differ only in their indices, as in `e₁, …, eₙ`";
            self.error(span, "these dots are in no row").help(help)
        })?;
        Ok((words::lines(&rows.written_out(None), paragraph.last_line()), Some(rows)))
    }

    /// The rule that `paragraph` is, or the rules that its dots stand for.
    fn rules(&mut self, paragraph: &Paragraph, labels: &[Label]) -> Read<Vec<Rule>> {
        let (lines, rows) = self.prepared(paragraph, labels)?;
        let shown = std::rc::Rc::new(self.shown(&lines, &paragraph.text)?);
        let Some(rows) = rows else { return Ok(vec![self.rule(&lines, shown)?]) };
        let with_length =
            |n| self.rule(&words::lines(&rows.written_out(Some(n)), paragraph.last_line()), shown.clone());
        // A slip is plainest in a rule that has some items.
        let mut rules: Vec<Rule> = (1..=RULE_ROW).chain([0]).map(with_length).collect::<Read<_>>()?;
        rules.rotate_right(1);
        Ok(rules)
    }

    /// What a rule with a slip is about.
    fn subject_of(&mut self, paragraph: &Paragraph, labels: &[Label]) -> Option<(Relation, Pattern)> {
        let mut conclusion = words::words(std::slice::from_ref(paragraph.last_line()), true);
        conclusion = labels::without_labels(&dots::with_dots(conclusion), labels).ok()?;
        let start = conclusion.iter().position(|word| word.is("|-"))?;
        let is_typing = conclusion.iter().any(|word| word.is(":") || word.text.starts_with(['G', 'D']));
        let relation = if is_typing { Relation::Typing } else { Relation::Evaluation };
        // Whatever stands against the turnstile is its index.
        let skipped = conclusion[start + 1..].iter().take_while(|word| is_typing && word.gap.is_empty()).count();
        let rest = &conclusion[start + 1 + skipped..];
        let ends =
            |at: &usize| rest[*at].is(":") || (rest[*at].is("=") && rest.get(at + 1).is_some_and(|next| next.is(">")));
        let subject = &rest[..(0..rest.len()).find(ends).unwrap_or(rest.len())];
        Some((relation, self.pattern_of(subject, paragraph.last_line(), relation, false).ok()?))
    }
}
