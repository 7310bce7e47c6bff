//! What an examination knows so far, and so which programs are not worth asking.

use std::collections::{HashMap, VecDeque};

use super::coverage::mismatch;
use super::inquiry::Finding;
use super::plan::Plan;
use super::question::Question;
use super::report::{Standing, Untried};
use super::syllabus::{self, Item};
use crate::diagnostic::ErrorKind;
use crate::harness::topics::{Category, Topic, Topics};
use crate::value::Type;

/// A fault that has been found.
struct Known {
    topic: Topic,
    /// A program with all of these would run into it.
    pattern: Topics,
    /// Two types that the interpreter confuses, which it is then likely to do elsewhere.
    confused: Option<(Type, Type)>,
    is_note: bool,
    /// That of the program which showed it.
    error_kind: Option<ErrorKind>,
    /// The topic under which the same mistake was told before.
    like: Option<Topic>,
    /// What the interpreter said, if it failed where it should not have.
    complaint: Option<String>,
}

pub struct Ledger<'p> {
    plan: &'p Plan,
    /// Those that there are programs about.
    topics: Topics,
    /// Those of which some program has passed.
    pub right: Topics,
    /// For each topic, how many of its programs have not passed yet.
    owed: HashMap<Topic, usize>,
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

/// The topics that cannot be called right unless `item` passes. Each error needs its heading.
fn at_stake(item: &Item) -> Topics {
    let mut topics = item.aims();
    topics.add_if(!item.is_random && item.question.answer.error.is_some(), Topic::ErrorHeading);
    topics
}

impl<'p> Ledger<'p> {
    pub fn new(plan: &'p Plan, items: &VecDeque<Item>) -> Ledger<'p> {
        let mut owed = HashMap::new();
        for topic in items.iter().flat_map(|item| at_stake(item).iter()) {
            *owed.entry(topic).or_default() += 1;
        }
        Ledger {
            plan,
            topics: syllabus::topics_of(items, plan.homeworks[0].lang),
            owed,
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
    fn has_told(&self, topic: Topic, is_note: bool) -> bool {
        self.known.iter().any(|known| known.topic == topic && (is_note || !known.is_note))
    }

    /// The misconduct that is not to be pointed out for `question`, or not again. One heading may be missing, and not another.
    pub fn excused(&self, question: &Question) -> Topics {
        let applies = |known: &&Known| known.topic != Topic::ErrorHeading || known.error_kind == question.error_kind();
        let told: Topics = self.known.iter().filter(applies).map(|known| known.topic).collect();
        let can_be_misconduct =
            |topic: &Topic| topic.category() == Category::Conduct || *topic == Topic::CheckedEverywhere;
        Topic::all().filter(can_be_misconduct).filter(|&topic| told.has(topic) || !self.plan.wants(topic)).collect()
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

    /// Whether `item` can be asked. If not, the reason is kept for the report.
    pub fn admits(&mut self, item: &Item) -> bool {
        let (obstacles, bar) = (self.obstacles(&item.question, item.background), self.bar(&item.question));
        for topic in at_stake(item).iter() {
            let by = self.hidden.entry(topic).or_default();
            *by = by.with(obstacles);
            self.untried.extend(bar.map(|why| (topic, why)));
        }
        obstacles.is_empty() && bar.is_none()
    }

    pub fn credit(&mut self, item: &Item) {
        for topic in at_stake(item).iter() {
            self.right.add(topic);
            self.owed.entry(topic).and_modify(|owed| *owed -= 1);
        }
        let question = &item.question;
        match question.error_kind() {
            Some(kind) => self.headed.extend((!self.headed.contains(&kind)).then_some(kind)),
            None => {
                self.right.add(Topic::StandardError);
                self.right.add(Topic::OutputLayout);
                self.right.add_if(question.answer.output.contains('.'), Topic::DoubleFormat);
            }
        }
    }

    /// The `finding` is a fault that is told under `topic`, and that needs the `suspect` to show. False if it is not new.
    pub fn enter(&mut self, topic: Topic, suspect: Topic, finding: &Finding, is_note: bool) -> bool {
        let (error, complaint) = (finding.question.answer.error.as_ref(), finding.complaint());
        let confused = error.and_then(mismatch).filter(|_| topic.category() == Category::Mismatch);
        let pattern = [topic, suspect].into_iter().filter(|&topic| topic != Topic::Unexplained).collect();
        // One function usually makes all the conversions, and one line of code gives one message.
        let is_same_mistake = |known: &&Known| {
            let are_conversions = [known.topic, topic].iter().all(|own| own.category() == Category::Conversion);
            let is_told = known.like.is_none() && known.is_note == is_note && self.plan.wants(known.topic);
            is_told
                && known.topic != topic
                && (are_conversions || (complaint.is_some() && known.complaint == complaint))
        };
        let like = self.known.iter().find(is_same_mistake).map(|known| known.topic);
        let is_new = like.is_none() && !self.has_told(topic, is_note);
        self.known.push(Known {
            topic,
            pattern,
            confused,
            is_note,
            error_kind: finding.question.error_kind(),
            like,
            complaint,
        });
        is_new
    }

    /// `otherwise` is why a topic was not tried, if nothing was in its way.
    pub fn standings(&self, reported: Topics, otherwise: Untried) -> Vec<(Topic, Standing)> {
        let wanted: Topics =
            self.topics.iter().filter(|&topic| self.plan.wants(topic) && topic != Topic::Unexplained).collect();
        let standing = |topic| {
            let hidden_by = self.hidden.get(&topic).copied().unwrap_or_default();
            let left_out = self.owed.get(&topic).copied().unwrap_or(0);
            let told: Vec<&Known> = self.known.iter().filter(|known| known.topic == topic).collect();
            if !told.is_empty() && told.iter().all(|known| known.is_note) {
                Standing::Noted
            } else if let Some(first) = told.first() {
                first.like.filter(|_| !reported.has(topic)).map_or(Standing::Wrong, Standing::WrongLike)
            } else if self.right.has(topic) && left_out == 0 {
                Standing::Right
            } else if self.right.has(topic) {
                Standing::PartlyRight { left_out, is_for_faults: !hidden_by.is_empty() }
            } else if !hidden_by.is_empty() {
                Standing::Hidden(hidden_by)
            } else {
                Standing::NotTried(self.untried.get(&topic).copied().unwrap_or(otherwise))
            }
        };
        wanted.with(reported).iter().map(|topic| (topic, standing(topic))).collect()
    }
}
