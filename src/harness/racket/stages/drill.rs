//! An assembler or a machine is given many small inputs. One mistake makes many of them fail, so the failures are put
//! down to the traits that they share, and that no input has which passed.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::topics::TOPICS;
use super::{Evidence, Stages};
use crate::diagnostic::Error;
use crate::harness::process::{End, Ran, Stage};
use crate::harness::racket::Racket;
use crate::harness::racket::primp::Data;
use crate::harness::racket::primp::assembler::{Standing, assemble, contents};
use crate::harness::racket::primp::machine::{self, Stop};
use crate::harness::shrink::without_some;
use crate::harness::{excerpt, parallel};
use crate::text::join;

/// An input takes a millisecond. One that takes longer than this is given the whole timeout before it is reported.
const BRIEF: Duration = Duration::from_millis(400);
/// After so many that do not end, the rest of a topic is left out.
const MOST_LATE: usize = 3;
const MOST_STEPS: u64 = 2_000_000;
const MOST_SHRINKING: usize = 400;

/// A program in the assembly language.
pub struct Input {
    topic: &'static str,
    traits: Vec<String>,
    text: String,
}

impl Input {
    pub fn new(topic: &'static str, traits: &str, text: String) -> Input {
        Input { topic, traits: traits.split_whitespace().map(String::from).collect(), text }
    }

    fn has(&self, traits: &[&String]) -> bool {
        traits.iter().all(|wanted| self.traits.contains(wanted))
    }
}

/// What a stage is given for a program, and what it should make of that.
pub struct Task {
    stage: Stage,
    given: String,
    /// A result; or an error, with the word that it has to have.
    right: Result<String, &'static str>,
    pub standing: Standing,
}

impl Task {
    /// None if there is no right answer.
    pub fn new(stage: Stage, program: &[Data]) -> Option<Task> {
        let assembly = assemble(program);
        let cells = assembly.result.map(|cells| contents(&cells));
        if stage == Stage::Assemble {
            let right = cells.map(|cells| listed(&cells)).map_err(|objection| objection.word);
            return Some(Task { stage, given: listed(program), right, standing: assembly.standing });
        }
        let (given, run) = (listed(cells.as_ref().ok()?), machine::run(cells.ok()?, MOST_STEPS));
        let right = match run.stop {
            None => Ok(run.output),
            Some(Stop::Error(..)) => Err(""),
            Some(_) => return None,
        };
        let standing = if given.contains('~') { Standing::Usual } else { Standing::Agreed };
        Some(Task { stage, given, right, standing })
    }

    /// What the student's stage does instead, if it is wrong.
    pub fn mistake(&self, racket: &Racket, timeout: Duration) -> Result<Option<Ran>, Error> {
        let reply = racket.put_through(&[self.stage], &self.given, timeout)?;
        let mut ran = reply.ran;
        if self.stage == Stage::Assemble {
            ran.stdout = match &Data::read(&reply.result)[..] {
                [Data::List(cells)] => listed(cells),
                _ if reply.result.starts_with("#:") => "something that is not a list".into(),
                _ => reply.result,
            };
        }
        let is_right = match (&self.right, &ran.end) {
            (Ok(right), End::Exited(0)) => ran.stdout == *right,
            (Err(word), End::Exited(1)) => ran.stderr.to_lowercase().contains(word),
            _ => false,
        };
        Ok((!is_right).then_some(ran))
    }

    fn evidence(&self, ran: &Ran, is_note: bool) -> Evidence {
        let expected = match &self.right {
            Ok(result) => excerpt(result),
            Err("") => "an error".into(),
            Err(word) => format!("an error with the word `{word}`"),
        };
        Evidence {
            stage: Some(self.stage),
            program: self.given.clone(),
            expected,
            actual: ran.account(),
            seen: None,
            is_note,
        }
    }
}

/// One item a line.
fn listed(items: &[Data]) -> String {
    format!("({})", join(items, "\n "))
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Passed,
    Failed,
    /// It failed, and that is put down to a fault in this topic.
    Explained(&'static str),
    LeftOut,
}

impl Stages<'_> {
    pub(super) fn drill(&mut self, stage: Stage, mut inputs: Vec<Input>) -> Result<(), Error> {
        let task = |input: &Input| Task::new(stage, &Data::read(&input.text));
        inputs.retain_mut(|input| {
            let Some(task) = task(input) else { return false };
            input.traits.push(task.right.map_or_else(|word| format!("refused-{word}"), |_| "accepted".into()));
            (self.wants)(input.topic) && task.standing != Standing::Disputed
        });
        inputs.sort_by_key(|input| TOPICS.iter().position(|topic| topic.name == input.topic));
        let mut marks = Vec::new();
        for of_topic in inputs.chunk_by(|a, b| a.topic == b.topic) {
            let mut own = self.mark(stage, of_topic)?;
            // No year's assignment has both.
            if of_topic[0].topic == "literals" && own.contains(&Mark::Passed) {
                own.fill(Mark::Passed);
            }
            marks.extend(own);
        }
        while let Some(first) = marks.iter().position(|mark| *mark == Mark::Failed) {
            let (input, program) = (&inputs[first], Data::read(&inputs[first].text));
            let is_told = self.found.iter().any(|told| told.topic == input.topic);
            if !is_told {
                let Some(evidence) = self.smallest(stage, program)? else {
                    // A busy machine had held it up.
                    marks[first] = Mark::Passed;
                    continue;
                };
                self.report(input.topic, evidence);
            }
            let traits = explanation(input, &inputs, &marks);
            for (index, mark) in marks.iter_mut().enumerate().filter(|(_, mark)| **mark == Mark::Failed) {
                if index == first || traits.as_ref().is_some_and(|traits| inputs[index].has(traits)) {
                    *mark = Mark::Explained(input.topic);
                }
            }
        }
        self.programs += marks.iter().filter(|mark| matches!(mark, Mark::Explained(_))).count() as u64;
        self.sum_up(&inputs, &marks);
        Ok(())
    }

    fn mark(&mut self, stage: Stage, inputs: &[Input]) -> Result<Vec<Mark>, Error> {
        let (racket, brief, late) = (&**self.racket, BRIEF.min(self.timeout), AtomicUsize::new(0));
        let marks = parallel::each(inputs.len(), |index| {
            let task = Task::new(stage, &Data::read(&inputs[index].text));
            let Some(task) = task.filter(|_| late.load(Ordering::Relaxed) < MOST_LATE) else {
                return Ok(Mark::LeftOut);
            };
            let Some(ran) = task.mistake(racket, brief)? else { return Ok(Mark::Passed) };
            late.fetch_add(ran.end.was_stopped().into(), Ordering::Relaxed);
            Ok(Mark::Failed)
        })?;
        // One that failed counts once it has been reported, so that an interrupted run claims nothing of it.
        self.programs += marks.iter().filter(|mark| **mark == Mark::Passed).count() as u64;
        Ok(marks)
    }

    /// The evidence from the least of `program` that still goes wrong in the same way. None if it does not go wrong.
    pub(super) fn smallest(&self, stage: Stage, mut program: Vec<Data>) -> Result<Option<Evidence>, Error> {
        let Some(mut task) = Task::new(stage, &program) else { return Ok(None) };
        let Some(mut ran) = task.mistake(self.racket, self.timeout)? else { return Ok(None) };
        let mut tries = 0;
        // Whether a smaller one that is late would ever end is not known, so those are not tried.
        'smaller: while !ran.end.was_stopped() {
            for smaller in without_some(&program).filter(|items| !items.is_empty()).collect::<Vec<_>>() {
                let is_alike =
                    |new: &Task| new.right.as_ref().err() == task.right.as_ref().err() && new.standing <= task.standing;
                let Some(new) = Task::new(stage, &smaller).filter(|new| is_alike(new) && tries < MOST_SHRINKING) else {
                    continue;
                };
                tries += 1;
                if let Some(found) = new.mistake(self.racket, BRIEF)?.filter(|found| found.end == ran.end) {
                    (program, task, ran) = (smaller, new, found);
                    continue 'smaller;
                }
            }
            break;
        }
        Ok(Some(task.evidence(&ran, task.standing != Standing::Agreed)))
    }

    /// A topic is right only if all its inputs passed.
    fn sum_up(&mut self, inputs: &[Input], marks: &[Mark]) {
        for topic in TOPICS.iter().map(|topic| topic.name) {
            let own: Vec<Mark> =
                inputs.iter().zip(marks).filter(|(input, _)| input.topic == topic).map(|(_, mark)| *mark).collect();
            let fault = own.iter().find_map(|mark| if let Mark::Explained(by) = mark { Some(*by) } else { None });
            match fault {
                _ if own.is_empty() || self.found.iter().any(|told| told.topic == topic) => {}
                Some(by) => self.stands(topic, &format!("hidden by {by}")),
                None if own.contains(&Mark::LeftOut) => self.stands(topic, "right, in the programs that were tried"),
                None => self.stands(topic, "right"),
            }
        }
    }
}

/// Some traits of `input` that no input has which passed, and of those the ones that most failures have.
fn explanation<'i>(input: &'i Input, inputs: &[Input], marks: &[Mark]) -> Option<Vec<&'i String>> {
    let count = |traits: &[&String], wanted: Mark| {
        inputs.iter().zip(marks).filter(|(other, mark)| **mark == wanted && other.has(traits)).count()
    };
    let some_traits = |bits: u32| {
        input.traits.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, own)| own).collect()
    };
    let choices = (0..1 << input.traits.len()).map(some_traits);
    choices
        .filter(|traits: &Vec<&String>| count(traits, Mark::Passed) == 0)
        .max_by_key(|traits| count(traits, Mark::Failed))
}
