//! What an examination finds.

use super::question::Question;
use crate::harness::excerpt;
use crate::harness::process::{End, Ran};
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

pub enum Hint {
    Seen(String),
    /// It has foretold the result of a further program.
    Cause(String),
}

impl Fault {
    pub fn program(&self) -> String {
        self.question.program.written()
    }

    /// X for a program that takes it, and otherwise what it reads.
    pub fn input(&self) -> &str {
        &self.question.program.input
    }

    pub fn takes_x(&self) -> bool {
        self.question.program.x().is_some()
    }

    pub fn expected(&self) -> String {
        let answer = &self.question.answer;
        match &answer.error {
            None => excerpt(&answer.output),
            Some(error) if answer.output.is_empty() => error.first.headline(),
            Some(error) => format!("{}\n{}", excerpt(&answer.output), error.first.headline()),
        }
    }

    pub fn actual(&self) -> String {
        let (ran, mut lines) = (&self.ran, Vec::new());
        if !ran.stdout.trim().is_empty() || ran.end == End::Exited(0) {
            lines.push(excerpt(&ran.stdout));
        }
        for line in ran.stderr.lines().filter(|line| !line.trim().is_empty()).take(2) {
            lines.push(format!("on standard error: {}", excerpt(line)));
        }
        if ran.end != End::Exited(0) {
            lines.push(ran.end.to_string());
        }
        lines.join("\n")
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
