//! What an examination knows so far, and so which programs are not worth asking.

use std::collections::HashMap;

use super::coverage::mismatch;
use super::plan::Plan;
use super::question::Question;
use super::report::{Standing, Untried};
use crate::diagnostic::ErrorKind;
use crate::harness::topics::{Topic, Topics};
use crate::value::Type;

/// A fault that has been found.
struct Known {
    topic: Topic,
    /// A program with all of these would run into it.
    pattern: Topics,
    /// Two types that the interpreter confuses, which it is then likely to do elsewhere.
    confused: Option<(Type, Type)>,
    is_note: bool,
}

pub struct Ledger<'p> {
    plan: &'p Plan,
    /// Those that there are programs about.
    topics: Topics,
    pub right: Topics,
    known: Vec<Known>,
    /// The kinds of error that it has reported with their headings.
    pub headed: Vec<ErrorKind>,
    /// What it said for the faults in which it crashed instead of reporting an error.
    pub crashes: Vec<String>,
    /// For each topic, the faults that kept some of its programs from being tried.
    hidden: HashMap<Topic, Topics>,
    untried: HashMap<Topic, Untried>,
    /// The length of the longest program that it got right.
    pub longest_right: usize,
    /// Whether a longer one has failed for its size alone.
    pub has_size_limit: bool,
}

impl<'p> Ledger<'p> {
    pub fn new(plan: &'p Plan, topics: Topics) -> Ledger<'p> {
        Ledger {
            plan,
            topics,
            right: Topics::default(),
            known: Vec::new(),
            headed: Vec::new(),
            crashes: Vec::new(),
            hidden: HashMap::new(),
            untried: HashMap::new(),
            longest_right: 0,
            has_size_limit: false,
        }
    }

    pub fn examines(&self, topic: Topic) -> bool {
        self.topics.has(topic)
    }

    /// Whether `topic` has been told of already: as a fault, or if this `is_note` in either way.
    pub fn has_told(&self, topic: Topic, is_note: bool) -> bool {
        self.known.iter().any(|known| known.topic == topic && (is_note || !known.is_note))
    }

    /// The misconduct that is not to be pointed out, or not again.
    pub fn excused(&self) -> Topics {
        let told: Topics = self.known.iter().map(|known| known.topic).collect();
        let conduct = [Topic::StandardError, Topic::OutputLayout, Topic::DoubleFormat, Topic::ErrorHeading];
        conduct.into_iter().filter(|&topic| told.has(topic) || !self.plan.wants(topic)).collect()
    }

    /// The faults and the skipped topics that `question` would run into, or that could hide its mistake in the `background`.
    pub fn obstacles(&self, question: &Question, background: Topics) -> Topics {
        let confusion = question.answer.error.as_ref().and_then(mismatch);
        // One form may have to make a check that another need not.
        let is_asked_check = question.error_kind() == Some(ErrorKind::Type) && !self.plan.forgives(question);
        let is_in_the_way = |known: &&Known| {
            let is_met = known.pattern.is_within(question.topics) && !(known.is_note && is_asked_check);
            is_met || known.pattern.is_within(background) || (confusion.is_some() && known.confused == confusion)
        };
        let faults: Topics = self.known.iter().filter(is_in_the_way).map(|known| known.topic).collect();
        faults.with(question.topics.shared_with(self.plan.skip))
    }

    /// Why `question` cannot be asked of this interpreter, whatever its faults.
    fn bar(&self, question: &Question) -> Option<Untried> {
        if !self.plan.can_run(question) {
            return Some(Untried::NotCompiled);
        }
        (self.has_size_limit && question.program.text.len() > self.longest_right).then_some(Untried::TooLong)
    }

    pub fn allows(&self, question: &Question) -> bool {
        self.bar(question).is_none() && self.obstacles(question, Topics::default()).is_empty()
    }

    /// Whether `question` can be asked. If not, the reason is kept for the report.
    pub fn admits(&mut self, question: &Question, background: Topics) -> bool {
        let (obstacles, bar) = (self.obstacles(question, background), self.bar(question));
        if !obstacles.is_empty() {
            let by = self.hidden.entry(question.topic()).or_default();
            *by = by.with(obstacles);
        }
        self.untried.extend(bar.map(|why| (question.topic(), why)));
        obstacles.is_empty() && bar.is_none()
    }

    pub fn credit(&mut self, question: &Question) {
        self.right.add(question.topic());
        match question.error_kind() {
            Some(kind) => {
                self.right.add(Topic::ErrorHeading);
                self.headed.extend((!self.headed.contains(&kind)).then_some(kind));
            }
            None => {
                self.right.add(Topic::StandardError);
                self.right.add(Topic::OutputLayout);
                self.right.add_if(question.answer.output.contains('.'), Topic::DoubleFormat);
            }
        }
    }

    /// `question` has shown a fault that is told under `topic`, and that needs the `suspect` to show.
    pub fn enter(&mut self, topic: Topic, suspect: Topic, question: &Question, is_note: bool) {
        let is_of_value = (Topic::InitialiserType..Topic::TypeOfOperation).contains(&topic);
        let confused = question.answer.error.as_ref().and_then(mismatch).filter(|_| is_of_value);
        let pattern = [topic, suspect].into_iter().filter(|&topic| topic != Topic::Unexplained).collect();
        self.known.push(Known { topic, pattern, confused, is_note });
    }

    /// `otherwise` is why a topic was not tried, if nothing was in its way.
    pub fn standings(&self, reported: Topics, otherwise: Untried) -> Vec<(Topic, Standing)> {
        let wanted: Topics =
            self.topics.iter().filter(|&topic| self.plan.wants(topic) && topic != Topic::Unexplained).collect();
        let standing = |topic| {
            let hidden_by = self.hidden.get(&topic).copied().unwrap_or_default();
            let mut told = self.known.iter().filter(|known| known.topic == topic).peekable();
            if told.peek().is_some() {
                if told.all(|known| known.is_note) { Standing::Noted } else { Standing::Wrong }
            } else if self.right.has(topic) {
                Standing::Right(hidden_by)
            } else if !hidden_by.is_empty() {
                Standing::Hidden(hidden_by)
            } else {
                Standing::NotTried(self.untried.get(&topic).copied().unwrap_or(otherwise))
            }
        };
        wanted.with(reported).iter().map(|topic| (topic, standing(topic))).collect()
    }
}
