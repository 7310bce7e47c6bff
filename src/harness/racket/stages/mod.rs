//! Each stage of the homework, judged alone, and then the whole chain.
//!
//! An assembler and a machine each get a [`drill`]. A compiler is examined as any interpreter is, through the
//! [`runner`], and then gets the questions that only [`compiling`] raises.

mod assembling;
mod chain;
mod compiling;
mod drill;
mod runner;
mod running;
mod topics;

use std::sync::Arc;
use std::time::Duration;

pub use runner::Compiler;
pub use topics::TOPICS;

use super::Racket;
use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::examiner::{Hint, Told};
use crate::harness::process::Stage;

/// A part of the examination.
#[derive(Clone, Copy)]
pub enum Part {
    Alone(Stage),
    /// The questions that only a compiler raises.
    Compiling,
    Chain,
}

impl Part {
    /// The later stages come first, since a compiler may leave checks to them.
    pub const ALL: [Part; 5] = [
        Part::Alone(Stage::Assemble),
        Part::Alone(Stage::Run),
        Part::Alone(Stage::Compile),
        Part::Compiling,
        Part::Chain,
    ];

    /// The one that it cannot do without.
    pub fn stage(self) -> Stage {
        if let Part::Alone(stage) = self { stage } else { Stage::Compile }
    }

    pub fn name(self) -> &'static str {
        if let Part::Chain = self { "the whole chain" } else { self.stage().name() }
    }
}

pub struct Stages<'s> {
    racket: &'s Arc<Racket>,
    timeout: Duration,
    wants: &'s dyn Fn(&str) -> bool,
    /// If so, what would be a note is a fault.
    pub is_strict: bool,
    /// If so, the stages cannot be taken apart.
    pub has_own_instructions: bool,
    pub programs: u64,
    /// Each topic that has been examined, and how it stands.
    pub standings: Vec<(&'static str, String)>,
    found: Vec<Told>,
    /// How many of those have been handed on.
    taken: usize,
}

impl<'s> Stages<'s> {
    /// `wants` says whether a topic is to be examined.
    pub fn new(
        racket: &'s Arc<Racket>,
        forms: &[&'static Homework],
        timeout: Duration,
        wants: &'s dyn Fn(&str) -> bool,
    ) -> Result<Self, Error> {
        let has_own_instructions = runner::has_own_instructions(racket, forms, timeout)?;
        Ok(Stages {
            racket,
            timeout,
            wants,
            is_strict: false,
            has_own_instructions,
            programs: 0,
            standings: Vec::new(),
            found: Vec::new(),
            taken: 0,
        })
    }

    /// An assembler or a machine, if it is the student's.
    pub fn examine_alone(&mut self, stage: Stage) -> Result<(), Error> {
        if self.has_own_instructions || !self.racket.has(stage) {
            return Ok(());
        }
        self.drill(stage, if stage == Stage::Assemble { assembling::inputs() } else { running::inputs() })
    }

    /// For examining the compiler as an interpreter.
    pub fn compiler(&self) -> Compiler {
        let lacking = self.found.iter().filter(|told| told.stage == Some(Stage::Assemble)).map(|told| told.topic);
        Compiler::new(self.racket, self.has_own_instructions, lacking.collect())
    }

    /// What has been found since this was last asked.
    pub fn take_found(&mut self) -> Vec<Told> {
        self.found[std::mem::replace(&mut self.taken, self.found.len())..].to_vec()
    }

    fn has_fault_at(&self, stage: Stage) -> bool {
        self.found.iter().any(|told| told.stage == Some(stage) && !told.is_note)
    }

    fn stands(&mut self, topic: &'static str, standing: &str) {
        self.standings.retain(|(earlier, _)| *earlier != topic);
        self.standings.push((topic, standing.into()));
    }

    fn report(&mut self, topic: &'static str, Evidence { stage, program, expected, actual, seen, is_note }: Evidence) {
        let is_note = is_note && !self.is_strict;
        self.stands(topic, if is_note { "noted" } else { "wrong" });
        let (rule, hint, number) = (topics::named(topic).rule, seen.map(Hint::Seen), self.programs);
        let input = String::new();
        self.found.push(Told {
            topic,
            rule,
            stage,
            program,
            input,
            takes_x: false,
            expected,
            actual,
            hint,
            is_note,
            number,
        });
    }
}

struct Evidence {
    stage: Option<Stage>,
    program: String,
    expected: String,
    actual: String,
    seen: Option<String>,
    is_note: bool,
}
