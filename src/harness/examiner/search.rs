//! The course of an examination: what to ask next, and what is known so far.

use std::collections::{HashMap, VecDeque};

use super::candidate::{Candidate, Patience};
use super::inquiry::{Finding, Inquiry};
use super::question::Question;
use super::report::{Fault, Report, Standing};
use super::syllabus::{self, Item, combined};
use super::{coverage, hints};
use crate::diagnostic::{Error, ErrorKind};
use crate::harness::course::Homework;
use crate::harness::parallel;
use crate::harness::process::End;
use crate::harness::topics::{Topic, Topics};
use crate::options::Edition;
use crate::value::Type;

/// Programs that are made ready at a time. It is fixed, so that a seed gives the same report on any machine.
const WINDOW: u64 = 32;
/// Tries at a random program that avoids the faults found, before giving up on those.
const MOST_TRIES: usize = 400;

pub struct Plan {
    pub homeworks: Vec<&'static Homework>,
    pub edition: Edition,
    pub seed: u64,
    pub count: u64,
    pub first_only: bool,
    /// Empty for all.
    pub only: Topics,
    pub skip: Topics,
}

/// Is told of an examination as it goes.
pub trait Listener {
    fn progress(&mut self, programs: u64);
    fn fault(&mut self, fault: &Fault) -> Result<(), Error>;
}

/// One program for the interpreter, and the items that it is made of.
struct Paper {
    question: Question,
    items: Vec<Item>,
}

pub struct Examination<'e> {
    plan: &'e Plan,
    candidate: &'e Candidate,
    queue: VecDeque<Item>,
    dice: fastrand::Rng,
    /// Those that are to be in the report.
    topics: Topics,
    right: Topics,
    wrong: Topics,
    /// For each topic, the faults that kept some of its programs from being tried.
    hidden: HashMap<Topic, Topics>,
    /// The types that the interpreter has been seen to confuse, with the topic that this was told under.
    confused: Vec<((Type, Type), Topic)>,
    report: Report,
}

impl<'e> Examination<'e> {
    pub fn new(plan: &'e Plan, candidate: &'e Candidate) -> Examination<'e> {
        let queue = syllabus::systematic(&plan.homeworks, plan.edition);
        let all = syllabus::topics_of(&queue, plan.homeworks[0].lang);
        let topics = all.iter().filter(|&topic| plan.wants(topic)).collect();
        Examination {
            plan,
            candidate,
            queue,
            dice: fastrand::Rng::with_seed(plan.seed),
            topics,
            right: Topics::default(),
            wrong: Topics::default(),
            hidden: HashMap::new(),
            confused: Vec::new(),
            report: Report::default(),
        }
    }

    pub fn run(mut self, listener: &mut dyn Listener) -> Result<Report, Error> {
        while !self.plan.first_only || self.report.faults.is_empty() {
            let room = WINDOW.min(self.plan.count - self.report.programs);
            let mut papers: VecDeque<Paper> = (0..room).map_while(|_| self.next_paper()).collect();
            if papers.is_empty() {
                break;
            }
            let inquiry = self.inquiry();
            let first = parallel::first(papers.len(), |index| inquiry.ask(&papers[index].question, Patience::Usual))?;
            for paper in papers.drain(..first.as_ref().map_or(papers.len(), |(index, _)| *index)) {
                self.credit(&paper.items);
                self.report.programs += 1;
            }
            if let (Some((_, finding)), Some(failed)) = (first, papers.pop_front()) {
                self.report.programs += 1;
                papers.into_iter().rev().for_each(|paper| self.put_back(paper.items));
                self.look_into(failed, finding, listener)?;
            }
            listener.progress(self.report.programs);
        }
        if self.candidate.is_interrupted() {
            return Err(Error::interrupted());
        }
        let reported = self.report.faults.iter().map(|fault| fault.topic).collect();
        self.report.standings = self.topics.with(reported).iter().map(|topic| (topic, self.standing(topic))).collect();
        Ok(self.report)
    }

    fn inquiry(&self) -> Inquiry<'e> {
        let conduct = [Topic::StandardError, Topic::OutputLayout, Topic::DoubleFormat, Topic::ErrorHeading];
        let excused = conduct.into_iter().filter(|&topic| self.wrong.has(topic) || !self.plan.wants(topic)).collect();
        Inquiry { candidate: self.candidate, excused }
    }

    /// The known faults that `question` would run into.
    fn obstacles(&self, question: &Question) -> Topics {
        let mismatch = question.answer.error.as_ref().and_then(coverage::mismatch);
        let confusions = self.confused.iter().filter(|(types, _)| Some(*types) == mismatch).map(|(_, topic)| *topic);
        question.topics.shared_with(self.wrong.with(self.plan.skip)).with(confusions.collect())
    }

    fn next_item(&mut self) -> Option<Item> {
        while let Some(item) = self.queue.pop_front() {
            let obstacles = self.obstacles(&item.question).with(item.background.shared_with(self.wrong));
            if !obstacles.is_empty() && !item.is_random {
                let by = self.hidden.entry(item.question.topic()).or_default();
                *by = by.with(obstacles);
            } else if obstacles.is_empty() && self.plan.is_served_by(&item) {
                return Some(item);
            }
        }
        None
    }

    fn random_item(&mut self) -> Option<Item> {
        let homeworks = &self.plan.homeworks;
        for _ in 0..MOST_TRIES {
            let homework = homeworks[self.dice.u32(..homeworks.len() as u32) as usize];
            self.queue.extend(syllabus::random(homework, self.plan.edition, &mut self.dice));
            if let Some(item) = self.next_item() {
                return Some(item);
            }
        }
        None
    }

    /// The next item, with as many of those after it as can share its program.
    fn next_paper(&mut self) -> Option<Paper> {
        let mut items = vec![self.next_item().or_else(|| self.random_item())?];
        let homework = items[0].question.program.homework;
        let mut others = Vec::new();
        while items[0].probe.is_some()
            && items.len() < homework.most_probes
            && let Some(item) = self.next_item()
        {
            match item.probe {
                Some(_) if item.question.program.homework == homework => items.push(item),
                Some(_) => others.push(item),
                None => {
                    others.push(item);
                    break;
                }
            }
        }
        self.put_back(others);
        // What joins the probes may itself be unfair, or run into a fault.
        loop {
            match combined(&items) {
                Some(question) if self.obstacles(&question).is_empty() => return Some(Paper { question, items }),
                _ => self.put_back(items.split_off(items.len() / 2)),
            }
        }
    }

    /// Returns `items` to the front of the queue, each before any that is about a later topic.
    fn put_back(&mut self, items: Vec<Item>) {
        for item in items.into_iter().rev() {
            let is_earlier = |other: &Item| item.probe.is_some() && other.question.topic() < item.question.topic();
            let place = self.queue.iter().take_while(|other| is_earlier(other)).count();
            self.queue.insert(place, item);
        }
    }

    fn credit(&mut self, items: &[Item]) {
        for Item { question, .. } in items {
            self.right.add(question.topic());
            self.right.add_if(question.error_kind().is_some(), Topic::ErrorHeading);
            if question.error_kind().is_none() {
                self.right.add(Topic::StandardError);
                self.right.add(Topic::OutputLayout);
                self.right.add_if(question.answer.output.contains('.'), Topic::DoubleFormat);
            }
        }
    }

    fn look_into(&mut self, mut paper: Paper, finding: Finding, listener: &mut dyn Listener) -> Result<(), Error> {
        let inquiry = self.inquiry();
        if finding.is_only_slow() {
            return Ok(());
        }
        // The other programs that were running may have held it up.
        let timed_out = matches!(finding.ran.end, End::TimedOut(_));
        if timed_out && inquiry.ask(&paper.question, Patience::Usual)?.is_none() {
            self.credit(&paper.items);
            return Ok(());
        }
        let (finding, suspects) = inquiry.narrow(&paper.items, finding)?;
        let mut untried = paper.items.split_off(suspects.start);
        self.credit(&paper.items);
        if suspects.len() > 1 {
            // It is what joins the probes that went wrong. A later probe is likely to show that more plainly.
            self.put_back(untried.split_off(suspects.len()));
            self.credit(&untried);
            let place = self.queue.iter().take_while(|item| !item.is_random).count();
            self.queue.insert(place, Item::alone(finding.question));
            return Ok(());
        }
        let Some(finding) = inquiry.shrink(&finding)?.filter(|finding| !finding.is_only_slow()) else {
            self.credit(&untried[..1]);
            self.put_back(untried[1..].to_vec());
            return Ok(());
        };
        let (topic, was_aimed_at_choice) =
            (finding.topic(), !untried[0].is_random && self.plan.wants(untried[0].question.topic()));
        self.put_back(untried);
        self.wrong.add(topic);
        let Finding { question, ran, verdict } = finding;
        if question.error_kind() == Some(ErrorKind::Type)
            && (Topic::InitialiserType..Topic::TypeOfOperation).contains(&topic)
        {
            self.confused
                .extend(question.answer.error.as_ref().and_then(coverage::mismatch).map(|types| (types, topic)));
        }
        if self.plan.wants(topic) || was_aimed_at_choice {
            let hint = hints::hint(&question, &ran, verdict);
            let fault = Fault { topic, question, ran, hint, number: self.report.programs };
            listener.fault(&fault)?;
            self.report.faults.push(fault);
        }
        Ok(())
    }

    fn standing(&self, topic: Topic) -> Standing {
        let hidden_by = self.hidden.get(&topic).copied().unwrap_or_default();
        if self.wrong.has(topic) {
            Standing::Wrong
        } else if self.right.has(topic) {
            Standing::Right(hidden_by)
        } else if !hidden_by.is_empty() {
            Standing::Hidden(hidden_by)
        } else {
            Standing::NotTried
        }
    }
}

impl Plan {
    fn wants(&self, topic: Topic) -> bool {
        !self.skip.has(topic) && (self.only.is_empty() || self.only.has(topic))
    }

    fn is_served_by(&self, item: &Item) -> bool {
        let touches_choice = item.is_random && !item.question.topics.shared_with(self.only).is_empty();
        // Any program can show misconduct.
        self.wants(item.question.topic()) || touches_choice || self.only.iter().any(Topic::is_conduct)
    }
}
