//! The stages together. Programs that the compiler gets right go through all that the student has. Where one then goes
//! wrong, the code that the compiler gave is a new input for the later stages alone.

use super::compiling::{evidence, output_of};
use super::runner::by_their_stages;
use super::{Evidence, Stages};
use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::examiner::probe_programs;
use crate::harness::parallel;
use crate::harness::process::{End, Stage};
use crate::harness::program::Program;
use crate::harness::racket::primp::Data;

/// For each form of program.
const MOST_PROGRAMS: usize = 80;

impl Stages<'_> {
    pub fn examine_chain(&mut self, forms: &[&'static Homework]) -> Result<(), Error> {
        let later: Vec<Stage> =
            [Stage::Assemble, Stage::Run].into_iter().filter(|&stage| self.racket.has(stage)).collect();
        if later.is_empty() || self.has_own_instructions || !(self.wants)("chain") {
            return Ok(());
        }
        let mut programs: Vec<Program> = Vec::new();
        for &form in forms {
            let all: Vec<Program> = probe_programs(form).filter(|program| output_of(program).is_some()).collect();
            programs.extend(all.iter().step_by(all.len().div_ceil(MOST_PROGRAMS).max(1)).cloned());
        }
        let (compiler, racket, timeout) = (self.compiler(), &**self.racket, self.timeout);
        let found = parallel::first(programs.len(), |index| {
            let (program, text) = (&programs[index], programs[index].written());
            if compiler.mistake(program, timeout / 10)?.is_some() {
                return Ok(None);
            }
            let (alone, together) = (compiler.run_text(&text, timeout)?.0, by_their_stages(racket, &text, timeout)?.0);
            Ok((together.end != End::Exited(0) || together.stdout != alone.stdout).then_some(together))
        })?;
        self.programs += found.as_ref().map_or(programs.len(), |(index, _)| index + 1) as u64;
        match found {
            None => self.stands("chain", "right"),
            Some((index, ran)) => {
                let whole = evidence(&programs[index], &ran);
                match self.first_wrong_stage(&programs[index], &later)? {
                    Some(Evidence { stage: Some(stage), .. }) if self.has_fault_at(stage) => {
                        self.stands("chain", &format!("hidden by the faults of the stage {}", stage.name()));
                    }
                    found => self.report("chain", found.unwrap_or(whole)),
                }
            }
        }
        Ok(())
    }

    fn first_wrong_stage(&self, program: &Program, stages: &[Stage]) -> Result<Option<Evidence>, Error> {
        let code = Data::read(&self.racket.put_through(&[Stage::Compile], &program.written(), self.timeout)?.result);
        let items = code.first().and_then(Data::items).unwrap_or_default();
        for &stage in stages {
            if let Some(evidence) = self.smallest(stage, items.to_vec())? {
                let whose =
                    if evidence.is_note { "; the assignment may not ask for it, so mend either stage" } else { "" };
                let seen = Some(format!("this is part of what your compiler gives{whose}"));
                return Ok(Some(Evidence { seen, is_note: false, ..evidence }));
            }
        }
        Ok(None)
    }
}
