//! A student's compiler as an interpreter: what it gives goes to our assembler and our machine.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crate::diagnostic::Error;
use crate::harness::course::Homework;
use crate::harness::examiner::Runner;
use crate::harness::process::{End, Ran, Stage};
use crate::harness::racket::Racket;
use crate::harness::racket::primp::Data;
use crate::harness::racket::primp::assembler::{assemble, contents};
use crate::harness::racket::primp::machine::{self, CELLS, Stop};
use crate::text::{clip, thousands};

/// Our machine is given steps and not time, so that a busy computer changes nothing.
const STEPS_A_MILLISECOND: u64 = 2_000;
const LEAST_STEPS: u64 = 1_000_000;

pub struct Compiler {
    racket: Arc<Racket>,
    has_own_instructions: bool,
    /// The topics that the student's assembler has been found wrong in. Those of its errors are named by their words.
    lacking: Vec<&'static str>,
}

/// What our stages make of some code.
pub struct Outcome {
    pub ran: Ran,
    /// The word of our assembler's error.
    word: Option<&'static str>,
    has_unknown_instruction: bool,
}

impl Compiler {
    pub(super) fn new(racket: &Arc<Racket>, has_own_instructions: bool, lacking: Vec<&'static str>) -> Compiler {
        Compiler { racket: racket.clone(), has_own_instructions, lacking }
    }

    /// What comes of the program in `text`, and how long the student's part of that took.
    pub(super) fn run_text(&self, text: &str, timeout: Duration) -> Result<(Ran, Duration), Error> {
        if self.has_own_instructions {
            return by_their_stages(&self.racket, text, timeout);
        }
        let reply = self.racket.put_through(&[Stage::Compile], text, timeout)?;
        if reply.ran.end != End::Exited(0) {
            return Ok((reply.ran, reply.time));
        }
        let Outcome { ran, word, has_unknown_instruction } = by_our_stages(&reply.result, timeout);
        // A check counts only if the student's own assembler makes it, unless it has been reported for not making it.
        let needs_their_check =
            self.racket.has(Stage::Assemble) && word.is_some_and(|word| !self.lacking.contains(&word));
        let may_be_their_own =
            has_unknown_instruction && (self.racket.has(Stage::Assemble) || self.racket.has(Stage::Run));
        if needs_their_check || may_be_their_own {
            let (theirs, time) = by_their_stages(&self.racket, text, timeout)?;
            if theirs.end == End::Exited(0) {
                return Ok((Ran { stage: Some(Stage::Compile), ..theirs }, time));
            }
        }
        Ok((ran, reply.time))
    }
}

impl Runner for Compiler {
    fn run(&self, file: &Path, _: Option<&str>, _: &str, timeout: Duration) -> Result<(Ran, Duration), Error> {
        self.run_text(&std::fs::read_to_string(file).map_err(|error| Error::file("read", file, error))?, timeout)
    }
}

/// Each stage that the student has, and ours for any other. A result that is only wrong does not show whose fault it is.
pub fn by_their_stages(racket: &Racket, text: &str, timeout: Duration) -> Result<(Ran, Duration), Error> {
    let in_a_row: Vec<Stage> = Stage::ALL.into_iter().take_while(|&stage| racket.has(stage)).collect();
    let mut reply = racket.put_through(&in_a_row, text, timeout)?;
    if reply.ran.end == End::Exited(0) && !in_a_row.contains(&Stage::Run) {
        let code = Data::read(&reply.result);
        let cells = code.first().and_then(Data::items).map(|items| assemble(items).result);
        reply.ran = match cells {
            Some(Ok(cells)) if racket.has(Stage::Run) => {
                let cells = Data::list(contents(&cells));
                racket.put_through(&[Stage::Run], &cells.to_string(), timeout)?.ran
            }
            _ => Ran { stage: None, ..by_our_stages(&reply.result, timeout).ran },
        };
    }
    let stage = reply.ran.stage.filter(|_| reply.ran.end != End::Exited(0));
    Ok((Ran { stage, ..reply.ran }, reply.time))
}

/// If anything is wrong with `code`, that is its compiler's fault.
pub fn by_our_stages(code: &str, timeout: Duration) -> Outcome {
    let outcome = |output: &str, said: String, end| Outcome {
        ran: Ran::at(Stage::Compile, output, &said, end),
        word: None,
        has_unknown_instruction: false,
    };
    let [Data::List(items)] = &Data::read(code)[..] else {
        let returned = clip(code.trim_start_matches("#:_"), 60);
        return outcome("", format!("it returns {returned}, and not a list of instructions"), End::Exited(1));
    };
    let cells = match assemble(items).result {
        Ok(cells) => cells,
        Err(objection) => {
            let said = format!("our assembler objects to `{}`: {}", items[objection.item], objection.why);
            return Outcome { word: Some(objection.word), ..outcome("", said, End::Exited(1)) };
        }
    };
    let steps = LEAST_STEPS.max(timeout.as_millis() as u64 * STEPS_A_MILLISECOND);
    let run = machine::run(contents(&cells), steps);
    let objection = |at: usize, why: &str| {
        let instruction = cells.get(at).map_or(String::new(), |(_, item)| format!("`{}` in ", items[*item]));
        outcome(&run.output, format!("our machine objects to {instruction}cell {at}: {why}"), End::Exited(1))
    };
    match &run.stop {
        None => outcome(&run.output, String::new(), End::Exited(0)),
        Some(Stop::Error(at, why)) => objection(*at, why),
        Some(Stop::Unknown(at)) => {
            Outcome { has_unknown_instruction: true, ..objection(*at, "it has no such instruction") }
        }
        Some(Stop::NoRoom) => {
            outcome("", format!("the code does not fit the machine's {} cells", thousands(CELLS)), End::Exited(1))
        }
        Some(Stop::NoEnd) => {
            outcome(&run.output, "on our machine, the code does not come to an end".into(), End::TimedOut(timeout))
        }
    }
}

/// Whether the compiler writes for another machine than the course's, which the student has too.
pub fn has_own_instructions(racket: &Racket, forms: &[&'static Homework], timeout: Duration) -> Result<bool, Error> {
    if !racket.has(Stage::Compile) || !(racket.has(Stage::Assemble) || racket.has(Stage::Run)) {
        return Ok(false);
    }
    let prints_seven = |ran: &Ran| ran.stdout.trim() == "7" && ran.end == End::Exited(0);
    let mut is_run_by_theirs = false;
    for form in forms {
        let text = (form.written)(form.simplest);
        if prints_seven(&by_our_stages(&racket.put_through(&[Stage::Compile], &text, timeout)?.result, timeout).ran) {
            return Ok(false);
        }
        is_run_by_theirs |= prints_seven(&by_their_stages(racket, &text, timeout)?.0);
    }
    let has_other_machine =
        racket.has(Stage::Run) && !prints_seven(&racket.put_through(&[Stage::Run], "((print-val 7) 0)", timeout)?.ran);
    Ok(is_run_by_theirs || has_other_machine)
}
