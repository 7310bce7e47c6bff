//! A job, run by rules: the goal that it starts with, and what it leaves.

use std::rc::Rc;

use super::Prover;
use super::proof::{Answer, Goal, Request};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::engine::{Finish, Job};
use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::environment::{Block, Environment, Held};
use crate::rulebook::rule::Relation;
use crate::rulebook::values::{stands_for, text_of};
use crate::rulebook::{Rulebook, checked, language};
use crate::runtime::{Cell, Fault, Reason, Run, Runtime};
use crate::value::{Type, Value};

const FLOOD: usize = 100_000;

pub fn run(rules: &Rulebook, job: &Job, runtime: &mut Runtime) -> Run<Finish> {
    let mut prover = Prover::new(rules, job, runtime);
    let derived = prover.prove(&prover.first_goal()?, Request::default());
    prover.finish(&derived.answer)
}

/// Why rules cannot run `job`, if they cannot.
fn obstacle(job: &Job) -> Option<String> {
    let title = language().about().title;
    let lang = job.program.listing.lang;
    if lang != language() {
        return Some(format!("rules are for {title}, and this is {}", lang.about().title));
    }
    let reached = job.functions.reached_from(job.program.calls.iter().copied());
    let foreign =
        reached.into_iter().map(|id| job.functions.get(id)).find(|function| function.listing().lang != lang)?;
    Some(format!("rules are for {title}, and `{}` is {}", foreign.name, foreign.listing().lang.about().title))
}

fn reported(error: Diagnostic) -> Fault {
    Reason::Reported(error).at(Default::default())
}

impl<'r> Prover<'r, '_, '_> {
    /// The job's body, in one block that has the variables that it starts with.
    pub fn first_goal(&self) -> Run<Goal> {
        let job = self.around.job;
        if let Some(why) = obstacle(job) {
            return Err(reported(Diagnostic::new(ErrorKind::Usage, why)));
        }
        let binding = |&index: &usize| {
            (
                Rc::from(&*job.program.globals[index].variable.name),
                Held::Value(job.start[index].value().cloned().unwrap_or(Value::Void)),
            )
        };
        let environment = Environment::default().push(job.existing.iter().map(binding).collect());
        let subject = checked::body(&job.program, &job.functions, Relation::Evaluation);
        let whole =
            Place { listing: job.program.listing.clone(), span: job.program.root().span(), ty: None, is_exact: false };
        let place = subject.place().cloned().unwrap_or(Rc::new(whole));
        Ok(Goal { environment, subject, place, read: 0 })
    }

    /// Prints the output, which has waited, and gives what the run leaves.
    pub fn finish(&mut self, answer: &Answer<'r>) -> Run<Finish> {
        let job = self.around.job;
        let (span, mut shown) = (job.program.root().span(), 0);
        for value in self.around.prints.values(answer.printed) {
            self.around.runtime.print(value, "\n", span)?;
            // After Ctrl-C, what had been printed is still shown, unless it is a flood.
            shown += 1;
            if shown > FLOOD && !self.around.runtime.meter.tick() {
                return Err(Reason::Interrupted.at(span));
            }
        }
        let outcome = answer.outcome.as_ref().map_err(|stop| reported(stop.diagnostic()))?;
        self.around.runtime.unread(self.around.input[answer.read..].iter().filter(|token| token.is_ok()).count());
        let value = match (job.program.root(), outcome.parts().first()) {
            (crate::check::tree::Node::Expr(expr), Some(Datum::Value(value))) => {
                Some(as_type(value, expr.ty).unwrap_or(value.clone()))
            }
            _ => None,
        };
        let (mut globals, mut order) = (job.start.clone(), job.existing.clone());
        for (name, value) in answer.last.blocks().first().map_or(&[][..], Block::bindings) {
            let (Some(index), value) = (job.global(name), value.value()) else { continue };
            let global = &job.program.globals[index];
            order.extend(matches!(globals[index], Cell::Absent).then_some(index));
            // A session's variable has to hold what its type says, whatever the rules have put there.
            globals[index] = match as_type(value, global.final_type) {
                Some(value) => Cell::Value(value),
                None if *value == Value::Void || job.program.is_main => Cell::Unset,
                None => {
                    let message = format!(
                        "the rules leave `{}` in `{name}`, whose type is `{}`",
                        text_of(value),
                        global.final_type
                    );
                    return Err(reported(Diagnostic::new(ErrorKind::Interpreter, message)));
                }
            };
        }
        Ok(Finish { value, globals, order })
    }
}

fn as_type(value: &Value, ty: Type) -> Option<Value> {
    let converted = value.clone().convert(ty);
    let keeps_meaning = ty == Type::Double || stands_for(value, &converted);
    (ty == Type::Void).then_some(Value::Void).or((converted.ty() == ty && keeps_meaning).then_some(converted))
}
