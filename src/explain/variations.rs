//! "What if the rule were different?": one entry, run under each variation.

use super::{Budget, Replay};
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Finish;
use crate::engine::rules::{Conclusion, Environment, Observer, Step};
use crate::options::{Assignment, Options};
use crate::runtime::{Host, Reason, Run};
use crate::source::Span;
use crate::text::join;
use crate::value::Value;

/// Judgements that one variation may take: a fraction of a second.
const WORK: u64 = 20_000_000;
const OUTPUT_KEPT: usize = 1 << 16;

/// What a run came to, as text.
#[derive(PartialEq)]
pub struct Effects {
    /// The value, the error, or that it was cut off.
    pub result: String,
    pub output: String,
    pub changes: String,
}

/// An option, its value, and the effects with it.
pub type Variation = (&'static str, String, Effects);

struct Watcher {
    budget: Budget,
    output: String,
}

impl Observer for Watcher {
    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        self.budget.spend(conclusion);
    }

    fn step(&mut self, _: Step, span: Span, _: &Environment) -> Run<()> {
        self.budget.check(span)
    }

    fn printed(&mut self, text: &str) {
        if self.output.len() < OUTPUT_KEPT {
            self.output.push_str(text);
        }
    }
}

/// The options that the replay has, with their effects; then each single change to those options.
pub fn compare(mut replay: Replay, host: &mut dyn Host) -> Result<(Options, Effects, Vec<Variation>), Error> {
    let mut usual = replay.job.options;
    usual.assign.get_or_insert(Assignment::Eager);
    let effects = try_with(usual, &mut replay, host)?;
    let mut variations = Vec::new();
    for name in ["call", "shortcut", "order", "assign"] {
        for word in Options::choices(name) {
            let mut options = usual;
            options.set(name, word)?;
            if options != usual && options.assign.is_some() {
                variations.push((name, word.into(), try_with(options, &mut replay, host)?));
            }
        }
    }
    Ok((usual, effects, variations))
}

fn try_with(options: Options, replay: &mut Replay, host: &mut dyn Host) -> Result<Effects, Error> {
    replay.job.options = options;
    let mut watcher = Watcher { budget: Budget(WORK), output: String::new() };
    let (result, changes) = match replay.observe(host, &mut watcher) {
        Ok(finish) => {
            let value = finish.value.as_ref().filter(|value| **value != Value::Void);
            (value.map_or("finishes".into(), |value| value.brief(100)), changes(replay, &finish))
        }
        Err(fault) if matches!(fault.reason(), Reason::Paused) => ("does not end (cut off)".into(), String::new()),
        Err(fault) => match replay.job.report(fault) {
            error if error.kind() == ErrorKind::Interrupted => return Err(error),
            error => (format!("error: {}", error.message()), String::new()),
        },
    };
    Ok(Effects { result, output: watcher.output, changes })
}

fn changes(replay: &Replay, finish: &Finish) -> String {
    let changed = finish.order.iter().filter(|&&index| !finish.globals[index].same(&replay.job.start[index]));
    let describe = |&index: &usize| {
        format!("{} = {}", replay.job.program.globals[index].variable.name, finish.globals[index].brief(100))
    };
    join(changed.map(describe), ", ")
}
