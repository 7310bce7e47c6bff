//! The course of an examination: programs are asked until one goes wrong, and then that one is looked into.

use std::collections::VecDeque;

use super::blame::Blame;
use super::candidate::{Candidate, Patience};
use super::hints;
use super::inquiry::{Finding, Inquiry};
use super::ledger::Ledger;
use super::papers::{Paper, Papers};
use super::plan::Plan;
use super::question::Question;
use super::report::{Fault, Hint, Report, Untried};
use super::syllabus::{self, Item};
use super::verdict::Verdict;
use crate::diagnostic::Error;
use crate::harness::parallel;
use crate::harness::process::End;
use crate::harness::topics::{Category, Topic, Topics};

/// Programs that are made ready at a time. It is fixed, so that a seed gives the same report on any machine.
const WINDOW: u64 = 32;
/// No fault of meaning needs a program of more bytes than this.
const LONGEST_SHRUNK: usize = 800;

/// Is told of an examination as it goes.
pub trait Listener {
    fn progress(&mut self, programs: u64, doing: &'static str);
    fn fault(&mut self, fault: &Fault) -> Result<(), Error>;
}

pub struct Examination<'e> {
    plan: &'e Plan,
    candidate: &'e Candidate,
    papers: Papers<'e>,
    /// The probes, kept for trying causes on.
    probes: Vec<Question>,
    ledger: Ledger<'e>,
    report: Report,
}

impl<'e> Examination<'e> {
    pub fn new(plan: &'e Plan, candidate: &'e Candidate) -> Examination<'e> {
        let queue = syllabus::systematic(&plan.homeworks, plan.edition);
        let ledger = Ledger::new(plan, &queue);
        let probes = queue.iter().map(|item| item.question.clone()).collect();
        Examination { plan, candidate, papers: Papers::new(plan, queue), probes, ledger, report: Report::default() }
    }

    /// An interrupt ends it with the report so far.
    pub fn run(mut self, listener: &mut dyn Listener) -> Result<Report, Error> {
        let result = self.ask_all(listener);
        self.report.was_interrupted = self.candidate.is_interrupted();
        let why = match result {
            _ if self.report.was_interrupted => Untried::Interrupted,
            Err(error) => return Err(error),
            Ok(()) if self.report.programs == self.plan.count => Untried::Count,
            Ok(()) if self.plan.first_only => Untried::First,
            Ok(()) => Untried::NoProgram,
        };
        let reported = self.report.faults.iter().chain(&self.report.notes).map(|fault| fault.topic).collect();
        self.report.standings = self.ledger.standings(reported, why);
        self.report.size_limit = self.ledger.has_size_limit.then_some(self.ledger.longest_right);
        Ok(self.report)
    }

    fn ask_all(&mut self, listener: &mut dyn Listener) -> Result<(), Error> {
        while !self.plan.first_only || self.report.faults.is_empty() {
            listener.progress(self.report.programs, "asking");
            let room = WINDOW.min(self.plan.count - self.report.programs);
            let mut papers: VecDeque<Paper> = (0..room).map_while(|_| self.papers.next(&mut self.ledger)).collect();
            if papers.is_empty() {
                break;
            }
            let inquiry = self.inquiry();
            let first = parallel::first(papers.len(), |index| inquiry.ask(&papers[index].question, Patience::Usual))?;
            for paper in papers.drain(..first.as_ref().map_or(papers.len(), |(index, _)| *index)) {
                self.ledger.longest_right = self.ledger.longest_right.max(paper.question.program.text.len());
                self.credit(&paper.items);
                self.report.programs += 1;
            }
            if let (Some((_, finding)), Some(failed)) = (first, papers.pop_front()) {
                self.report.programs += 1;
                papers.into_iter().rev().for_each(|paper| self.papers.put_back(paper.items));
                listener.progress(self.report.programs, "looking into a difference");
                self.look_into(failed, finding, listener)?;
            }
        }
        Ok(())
    }

    fn inquiry(&self) -> Inquiry<'_> {
        Inquiry { candidate: self.candidate, ledger: &self.ledger }
    }

    fn credit(&mut self, items: &[Item]) {
        items.iter().for_each(|item| self.ledger.credit(item));
    }

    fn look_into(&mut self, mut paper: Paper, finding: Finding, listener: &mut dyn Listener) -> Result<(), Error> {
        // The other programs that were running may have held it up.
        let timed_out = matches!(finding.ran.end, End::TimedOut(_));
        if finding.is_only_slow() {
            return Ok(());
        } else if timed_out && self.inquiry().ask(&paper.question, Patience::Usual)?.is_none() {
            self.credit(&paper.items);
            return Ok(());
        }
        let narrowed = self.inquiry().narrow(&paper.items, finding)?;
        self.ledger.longest_right = self.ledger.longest_right.max(narrowed.longest_right);
        let mut untried = paper.items.split_off(narrowed.suspects.start);
        self.credit(&paper.items);
        if narrowed.suspects.len() > 1 {
            self.papers.put_back(untried.split_off(narrowed.suspects.len()));
            self.credit(&untried);
            match self.inquiry().together(&untried, narrowed.finding)? {
                // A later probe is likely to show more plainly what went wrong between them.
                Some(finding) => self.papers.put_off(Item { is_random: true, ..Item::alone(finding.question) }),
                None => self.ledger.has_size_limit = true,
            }
            return Ok(());
        }
        // The same crash again is the same fault, whatever else is wrong with the program.
        if narrowed.finding.crash().is_some_and(|crash| self.ledger.crashes.contains(&crash)) {
            return Ok(());
        }
        let finding = self.inquiry().rather_than_heading(narrowed.finding, &self.probes)?;
        let finding = self.inquiry().shrink(&finding)?;
        let culprit = untried.remove(0);
        self.papers.put_back(untried);
        match finding {
            None => self.ledger.credit(&culprit),
            Some(finding) if finding.is_only_slow() => {}
            Some(Finding { question, .. })
                if question.program.text.len() > self.ledger.longest_right.max(LONGEST_SHRUNK) =>
            {
                self.ledger.has_size_limit = true;
            }
            Some(finding) => self.tell_of(finding, culprit, listener)?,
        }
        Ok(())
    }

    /// `culprit` is the item that the `finding` was shrunk from.
    fn tell_of(&mut self, finding: Finding, culprit: Item, listener: &mut dyn Listener) -> Result<(), Error> {
        let (inquiry, aim) = (self.inquiry(), (!culprit.is_random).then(|| culprit.question.topic()));
        let Blame { finding, suspect, is_shown } = match finding.verdict {
            Verdict::Misconduct(topic) => {
                let has_heading =
                    topic == Topic::ErrorHeading && inquiry.has_heading_elsewhere(&finding, &self.probes)?;
                Blame { suspect: if has_heading { finding.question.topic() } else { topic }, finding, is_shown: true }
            }
            _ => {
                let proven: Topics =
                    self.ledger.right.iter().filter(|&topic| aim.is_none_or(|aim| topic < aim)).collect();
                inquiry.blame(finding, proven)?
            }
        };
        let cause = inquiry.cause(&finding, suspect, &self.probes)?;
        let topic = match &cause {
            Some(cause) => cause.topic,
            None if is_shown => suspect,
            None => Topic::Unexplained,
        };
        let hint = cause.map(|cause| Hint::Cause(cause.hint)).or_else(|| hints::seen(&finding, topic).map(Hint::Seen));

        self.ledger.crashes.extend(finding.crash().filter(|_| topic != Topic::ErrorHeading));
        let is_conduct = topic.category() == Category::Conduct;
        let is_note = !is_conduct && self.plan.forgives(&finding.question);
        let is_aimed_at = culprit.aims().iter().any(|aim| self.plan.wants(aim));
        let is_wanted = self.plan.wants(topic) || (is_aimed_at && !self.plan.skip.has(topic));
        let is_new = self.ledger.enter(topic, suspect, &finding, is_note);
        let Finding { question, ran, verdict } = finding;
        // After misconduct, the program may still show a fault of its own.
        if is_conduct || verdict == Verdict::Misconduct(topic) || !self.ledger.allows(&culprit.question) {
            self.papers.put_back(vec![culprit]);
        }
        if is_wanted && is_new {
            let fault = Fault { topic, question, ran, hint, is_note, number: self.report.programs };
            listener.fault(&fault)?;
            if is_note { &mut self.report.notes } else { &mut self.report.faults }.push(fault);
        }
        Ok(())
    }
}
