//! What an examination finds.

use super::question::Question;
use crate::harness::excerpt;
use crate::harness::process::{End, Ran};
use crate::harness::topics::{Topic, Topics};

pub struct Fault {
    pub topic: Topic,
    pub(super) question: Question,
    pub(super) ran: Ran,
    pub hint: Option<String>,
    /// Which of the programs tried showed it, counting from 1.
    pub number: u64,
}

impl Fault {
    pub fn program(&self) -> &str {
        &self.question.program.text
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
    /// With the faults that kept some of its programs from being tried.
    Right(Topics),
    NotTried,
    /// By these faults.
    Hidden(Topics),
    Wrong,
}

#[derive(Default)]
pub struct Report {
    pub programs: u64,
    pub faults: Vec<Fault>,
    pub standings: Vec<(Topic, Standing)>,
}
