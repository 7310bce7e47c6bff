//! From a program that went wrong to the smallest that shows the same fault.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::candidate::{Candidate, Patience};
use super::ledger::Ledger;
use super::question::Question;
use super::syllabus::{Item, combined};
use super::verdict::{Verdict, judge};
use crate::diagnostic::Error;
use crate::harness::parallel;
use crate::harness::process::{End, Ran};
use crate::harness::shrink::shrink;
use crate::harness::topics::Topic;
use crate::text::join;

/// The longest that shrinking goes on.
const MOST_TIME: Duration = Duration::from_secs(90);
/// Smaller programs that are tried side by side.
const AT_ONCE: usize = 8;
/// The bytes of a heading and a few words.
const SHORT_MESSAGE: usize = 40;

/// A question, and the wrong way in which it was answered.
#[derive(Clone)]
pub struct Finding {
    pub question: Question,
    pub ran: Ran,
    pub verdict: Verdict,
}

pub struct Inquiry<'c> {
    pub candidate: &'c Candidate,
    pub ledger: &'c Ledger<'c>,
}

/// Where among some items a fault is.
pub struct Narrowed {
    pub finding: Finding,
    /// Several, if they go wrong only together.
    pub suspects: Range<usize>,
    /// The length of the longest program that was right on the way.
    pub longest_right: usize,
}

impl Inquiry<'_> {
    pub fn ask(&self, question: &Question, patience: Patience) -> Result<Option<Finding>, Error> {
        let ran = self.candidate.run(question, patience)?;
        let verdict = judge(question, &question.answer, &ran, self.ledger.excused(question));
        Ok((verdict != Verdict::Right).then(|| Finding { question: question.clone(), ran, verdict }))
    }

    /// Halves `items`, which together gave `finding`, down to the first that goes wrong alone.
    pub fn narrow(&self, items: &[Item], mut finding: Finding) -> Result<Narrowed, Error> {
        let mut longest_right = 0;
        let mut ask = |items: &[Item]| -> Result<Option<Finding>, Error> {
            let Some(question) = combined(items) else { return Ok(None) };
            let found = self.ask(&question, Patience::Brief)?;
            if found.is_none() {
                longest_right = longest_right.max(question.program.text.len());
            }
            Ok(found)
        };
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
        Ok(Narrowed { finding, suspects: right..right + suspects.len(), longest_right })
    }

    /// The fewest of `items` that go wrong together, given that all do and neither half does. Any two that disturb each
    /// other are in some quarter of the one half and some quarter of the other. If no such are, the size is to blame.
    pub fn together(&self, items: &[Item], finding: Finding) -> Result<Option<Finding>, Error> {
        if items.len() < 4 {
            return Ok(Some(finding));
        }
        let (first, second) = items.split_at(items.len() / 2);
        for early in first.chunks(first.len().div_ceil(2)) {
            for late in second.chunks(second.len().div_ceil(2)) {
                let some = [early, late].concat();
                let Some(question) = combined(&some) else { continue };
                if let Some(found) = self.ask(&question, Patience::Brief)? {
                    return self.together(&some, found);
                }
            }
        }
        Ok((finding.question.program.text.len() <= self.ledger.longest_right).then_some(finding))
    }

    /// An interpreter that lacks a check may still crash on some programs, which looks like an error without its
    /// heading. One of the other `probes` of the topic then shows that the error is not noticed at all.
    pub fn rather_than_heading(&self, finding: Finding, probes: &[Question]) -> Result<Finding, Error> {
        if finding.verdict != Verdict::Misconduct(Topic::ErrorHeading) {
            return Ok(finding);
        }
        let is_alike = |probe: &&Question| probe.topic() == finding.question.topic() && self.ledger.allows(probe);
        for probe in probes.iter().filter(is_alike).take(AT_ONCE) {
            if let Some(found) = self.ask(probe, Patience::Usual)?.filter(|found| found.verdict == Verdict::Unnoticed) {
                return Ok(found);
            }
        }
        Ok(finding)
    }

    /// Whether the heading that `finding` lacks is there for another error of its kind.
    pub fn has_heading_elsewhere(&self, finding: &Finding, probes: &[Question]) -> Result<bool, Error> {
        let kind = finding.question.error_kind();
        if self.ledger.headed.iter().any(|headed| Some(*headed) == kind) {
            return Ok(true);
        }
        let mut others: Vec<&Question> =
            probes.iter().filter(|probe| probe.error_kind() == kind && self.ledger.allows(probe)).collect();
        others.dedup_by_key(|probe| probe.topic());
        for probe in others.into_iter().take(4) {
            if self.ask(probe, Patience::Usual)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The smallest program found that goes wrong in the same way, confirmed by running it alone. None if the fault
    /// does not show again, as when a busy machine made a run look like a hang.
    pub fn shrink(&self, original: &Finding) -> Result<Option<Finding>, Error> {
        let (mut best, start) = (original.question.clone(), Instant::now());
        let same = |found: &Finding| {
            // The error that a program ends with may have nothing to do with what went wrong before it.
            let needs_no_error = found.verdict == Verdict::WrongOutput
                && found.question.answer.error.is_none()
                && original.question.answer.error.is_some();
            needs_no_error || (found.is_like(original) && (found.shows_both() || !original.shows_both()))
        };
        shrink(&original.question.program, best.options, |programs| {
            let current = best.clone();
            let questions = programs.filter_map(|program| current.instead(program));
            let mut questions = questions.filter(|new| is_alike(new, &current) && self.ledger.allows(new));
            while start.elapsed() < MOST_TIME
                && let batch @ [_, ..] = &questions.by_ref().take(AT_ONCE).collect::<Vec<Question>>()[..]
            {
                let ask = |index: usize| Ok(self.ask(&batch[index], Patience::Brief)?.filter(same));
                if let Some((index, _)) = parallel::first(batch.len(), ask)? {
                    best = batch[index].clone();
                    return Ok::<_, Error>(Some(best.program.clone()));
                }
            }
            Ok(None)
        })?;
        match self.ask(&best, Patience::Full)? {
            None if best.program != original.question.program => self.ask(&original.question, Patience::Full),
            confirmed => Ok(confirmed),
        }
    }
}

/// Whether a `new` question can take the place of an `old` one. A new topic could show another fault instead.
fn is_alike(new: &Question, old: &Question) -> bool {
    let breach = |question: &Question| question.answer.error.as_ref().map(|error| error.first.breach);
    let fails_alike = breach(new) == breach(old) || new.answer.error.is_none() && breach(old) == Some(None);
    fails_alike && new.topics.is_within(old.topics)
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

    /// What it said, if it stopped at an error without the heading.
    pub fn crash(&self) -> Option<String> {
        (self.verdict == Verdict::Misconduct(Topic::ErrorHeading))
            .then(|| format!("{}{}", self.ran.stdout, self.ran.stderr))
    }

    /// What it said, if it failed on a right program in words of its own. A short message could be any fault's.
    pub fn complaint(&self) -> Option<String> {
        let said = if self.ran.stderr.trim().is_empty() { &self.ran.stdout } else { &self.ran.stderr };
        let words = join(said.split_whitespace().skip_while(|word| word.parse::<f64>().is_ok()), " ");
        (self.verdict == Verdict::Failed && words.len() > SHORT_MESSAGE).then_some(words)
    }

    /// Whether the two went wrong in the same way.
    pub fn is_like(&self, other: &Finding) -> bool {
        self.verdict == other.verdict && self.ran.heading() == other.ran.heading()
    }
}
