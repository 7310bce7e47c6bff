//! "What if the rule were different?": one entry, run under each variation.

use super::reduction::{NoLines, Request};
use super::{Budget, Replay};
use crate::check::tree::{Expr, ExprKind, Node};
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::Finish;
use crate::engine::rules::{Conclusion, Environment, Observer, Step};
use crate::options::{Assignment, Options};
use crate::runtime::{Host, Reason, Run};
use crate::source::Span;
use crate::text::{join, thousands};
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
pub fn compare(replay: &mut Replay, host: &mut dyn Host) -> Result<(Options, Effects, Vec<Variation>), Error> {
    let mut usual = replay.job.semantics.options;
    usual.assign.get_or_insert(Assignment::Eager);
    let effects = try_with(usual, replay, host)?;
    let mut variations = Vec::new();
    for name in ["call", "shortcut", "order", "assign"] {
        for word in Options::choices(name) {
            let mut options = usual;
            options.set(name, word)?;
            if options != usual && options.assign.is_some() {
                variations.push((name, word.into(), try_with(options, replay, host)?));
            }
        }
    }
    replay.job.semantics.options = usual;
    Ok((usual, effects, variations))
}

/// How many reductions the run takes with each way of calling. Nothing, if the program has no call.
pub fn reductions(replay: &mut Replay, host: &mut dyn Host) -> Result<Vec<String>, Error> {
    let mut counts = Vec::new();
    if !has_call(replay.job.program.root()) {
        return Ok(counts);
    }
    let request = Request { work: WORK / 10, ..Request::default() };
    for word in Options::choices("call") {
        replay.job.semantics.options.set("call", word)?;
        let (last, result) = replay.reduce(host, request, &mut NoLines);
        let number = match result {
            Ok(_) => thousands(last.step),
            Err(fault) => match fault.reason() {
                Reason::Paused => format!("over {}", thousands(last.step - 1)),
                Reason::Interrupted => return Err(replay.job.report(fault)),
                _ => format!("stuck after {}", thousands(last.step.saturating_sub(1))),
            },
        };
        counts.push(format!("by {word} {number}"));
    }
    Ok(counts)
}

fn has_call(root: Node) -> bool {
    let mut waiting = vec![root];
    while let Some(node) = waiting.pop() {
        if let Node::Expr(Expr { kind: ExprKind::Call(_), .. }) = node {
            return true;
        }
        waiting.extend(node.children());
    }
    false
}

fn try_with(options: Options, replay: &mut Replay, host: &mut dyn Host) -> Result<Effects, Error> {
    replay.job.semantics.options = options;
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
