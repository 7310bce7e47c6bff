//! What an examination finds.

use super::question::Question;
use crate::harness::excerpt;
use crate::harness::process::{Ran, Stage};
use crate::harness::topics::{Topic, Topics};

pub struct Fault {
    pub topic: Topic,
    pub(super) question: Question,
    pub(super) ran: Ran,
    pub hint: Option<Hint>,
    /// Whether the course does not ask for this, so that it does not count.
    pub is_note: bool,
    /// Which of the programs tried showed it, counting from 1.
    pub number: u64,
}

#[derive(Clone)]
pub enum Hint {
    Seen(String),
    /// It has foretold the result of a further program.
    Cause(String),
}

/// A fault as it is told, whichever examination has found it.
#[derive(Clone)]
pub struct Told {
    pub topic: &'static str,
    pub rule: &'static str,
    pub stage: Option<Stage>,
    pub program: String,
    /// X for a program that takes it, and otherwise what it reads.
    pub input: String,
    pub takes_x: bool,
    pub expected: String,
    pub actual: String,
    pub hint: Option<Hint>,
    pub is_note: bool,
    pub number: u64,
}

impl Fault {
    pub fn told(&self) -> Told {
        let Question { program, answer, .. } = &self.question;
        Told {
            topic: self.topic.name(),
            rule: program.course().rule(self.topic),
            stage: self.ran.stage,
            program: program.written(),
            input: program.input.clone(),
            takes_x: program.x().is_some(),
            expected: match &answer.error {
                None => excerpt(&answer.output),
                Some(error) if answer.output.is_empty() => error.first.headline(),
                Some(error) => format!("{}\n{}", excerpt(&answer.output), error.first.headline()),
            },
            actual: self.ran.account(),
            hint: self.hint.clone(),
            is_note: self.is_note,
            number: self.number,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    /// All its programs were run, and passed.
    Right,
    /// Some were, and so many were left out: because of faults, or else for another reason.
    PartlyRight {
        left_out: usize,
        is_for_faults: bool,
    },
    NotTried(Untried),
    /// By these faults.
    Hidden(Topics),
    Noted,
    Wrong,
    /// Most likely by the fault that was told under this other topic.
    WrongLike(Topic),
}

/// Why no program about a topic was tried.
#[derive(Clone, Copy, PartialEq)]
pub enum Untried {
    Count,
    First,
    Interrupted,
    NotCompiled,
    TooLong,
    NoProgram,
}

impl Untried {
    pub fn reason(self) -> &'static str {
        match self {
            Untried::Count => "`--count` ran out",
            Untried::First => "`--first` stops at a fault",
            Untried::Interrupted => "the examination was interrupted",
            Untried::NotCompiled => "`--compiler` leaves their programs out",
            Untried::TooLong => "their programs are longer than it can take",
            Untried::NoProgram => "no program that avoids the faults shows them",
        }
    }
}

#[derive(Default)]
pub struct Report {
    pub programs: u64,
    pub faults: Vec<Fault>,
    pub notes: Vec<Fault>,
    pub standings: Vec<(Topic, Standing)>,
    /// The bytes that programs were kept within, if longer ones failed for their size.
    pub size_limit: Option<usize>,
    pub was_interrupted: bool,
}
