//! From a program that went wrong to the smallest that shows the same fault.

use std::collections::HashSet;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::candidate::{Candidate, Patience};
use super::question::Question;
use super::shrink::smaller_texts;
use super::syllabus::{Item, combined};
use super::verdict::{Verdict, judge};
use crate::diagnostic::Error;
use crate::harness::parallel;
use crate::harness::process::{End, Ran};
use crate::harness::topics::{Topic, Topics};

/// The longest that shrinking goes on.
const MOST_TIME: Duration = Duration::from_secs(90);
/// Smaller programs that are tried side by side.
const AT_ONCE: usize = 8;

/// A question, and the wrong way in which it was answered.
#[derive(Clone)]
pub struct Finding {
    pub question: Question,
    pub ran: Ran,
    pub verdict: Verdict,
}

pub struct Inquiry<'c> {
    pub candidate: &'c Candidate,
    pub excused: Topics,
}

impl Inquiry<'_> {
    pub fn ask(&self, question: &Question, patience: Patience) -> Result<Option<Finding>, Error> {
        let ran = self.candidate.run(question, patience)?;
        let verdict = judge(question, &question.answer, &ran, self.excused);
        Ok((verdict != Verdict::Right).then(|| Finding { question: question.clone(), ran, verdict }))
    }

    /// Halves `items`, which together gave `finding`, down to the first that goes wrong alone. Returns its finding
    /// and its place, which has several items if they go wrong only together.
    pub fn narrow(&self, items: &[Item], mut finding: Finding) -> Result<(Finding, Range<usize>), Error> {
        let ask = |items: &[Item]| combined(items).map_or(Ok(None), |question| self.ask(&question, Patience::Brief));
        let (mut suspects, mut right) = (items, 0);
        while suspects.len() > 1 {
            let (first, second) = suspects.split_at(suspects.len() / 2);
            if let Some(found) = ask(first)? {
                (finding, suspects) = (found, first);
            } else if let Some(found) = ask(second)? {
                (finding, suspects, right) = (found, second, right + first.len());
            } else {
                break;
            }
        }
        Ok((finding, right..right + suspects.len()))
    }

    /// The smallest program found that goes wrong in the same way, confirmed by running it alone. None if the fault
    /// does not show again, as when a busy machine made a run look like a hang.
    pub fn shrink(&self, original: &Finding) -> Result<Option<Finding>, Error> {
        let (mut best, mut tried, start) = (original.question.clone(), HashSet::new(), Instant::now());
        'smaller: while start.elapsed() < MOST_TIME {
            let current = best.clone();
            let mut candidates = smaller_texts(&current).into_iter().filter_map(|text| smaller(&current, &text));
            loop {
                let batch: Vec<Question> =
                    candidates.by_ref().filter(|question| !tried.contains(&question.program)).take(AT_ONCE).collect();
                if batch.is_empty() || start.elapsed() > MOST_TIME {
                    break 'smaller;
                }
                let same = |found: &Finding| {
                    found.verdict == original.verdict && (found.shows_both() || !original.shows_both())
                };
                let found =
                    parallel::first(batch.len(), |index| Ok(self.ask(&batch[index], Patience::Brief)?.filter(same)))?;
                let passed = found.map_or(batch.len(), |(index, _)| index);
                tried.extend(batch[..passed].iter().map(|question| question.program.clone()));
                if let Some(question) = batch.get(passed) {
                    best = question.clone();
                    continue 'smaller;
                }
            }
        }
        match self.ask(&best, Patience::Full)? {
            None if best.program != original.question.program => self.ask(&original.question, Patience::Full),
            confirmed => Ok(confirmed),
        }
    }
}

/// `text` as a question, if it is fair and brings in no new topic, which could show another fault instead.
fn smaller(question: &Question, text: &str) -> Option<Question> {
    let new = Question::new(question.program.with_text(text), question.options)?;
    let breach = |question: &Question| question.answer.error.as_ref().map(|error| error.first.breach);
    let is_alike = breach(&new) == breach(question) || new.answer.error.is_none() && breach(question) == Some(None);
    (is_alike && new.topics.is_within(question.topics)).then_some(new)
}

impl Finding {
    /// Whether it says no more than that the interpreter is slow, which no course forbids.
    pub fn is_only_slow(&self) -> bool {
        self.question.topics.has(Topic::LongLoop) && matches!(self.ran.end, End::TimedOut(_))
    }

    /// Whether it has two outputs to compare. That is easier to read than one that is missing.
    fn shows_both(&self) -> bool {
        self.verdict == Verdict::WrongOutput && !self.ran.stdout.is_empty() && !self.question.answer.output.is_empty()
    }

    pub fn topic(&self) -> Topic {
        if let Verdict::Misconduct(topic) = self.verdict { topic } else { self.question.topic() }
    }
}
