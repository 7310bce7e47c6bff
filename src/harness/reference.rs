//! What bigstep, with `--course`, makes of a generated program, if the course leaves no freedom in it.

use crate::check::missing_return;
use crate::diagnostic::{Error, ErrorKind};
use crate::engine::rules::{self, Conclusion, Environment, Observer, Step};
use crate::options::{Edition, Options};
use crate::runtime::{Buffer, Input, Interrupt, Reason, Run, Runtime};
use crate::session::Entry;
use crate::source::{Source, Span};
use crate::syntax::{Form, Lang};
use crate::value::Value;

/// Small enough for any interpreter's speed and stack.
const MOST_STEPS: u64 = 20_000;
const MOST_CALLS: usize = 100;

pub struct Expected {
    pub output: String,
    pub error: Option<Error>,
}

/// Notices values on which two right interpreters may disagree.
struct Bounds {
    lang: Lang,
    passed: bool,
}

impl Observer for Bounds {
    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        self.passed |= match conclusion {
            Conclusion::Value(value @ Value::Int(_)) => value.bits() > if self.lang == Lang::Cmm { 31 } else { 200 },
            Conclusion::Value(Value::Double(x)) => *x != 0.0 && !(1e-3..1e7).contains(&x.abs()),
            _ => false,
        };
    }

    fn step(&mut self, _: Step, span: Span, _: &Environment) -> Run<()> {
        if self.passed { Err(Reason::Paused.at(span)) } else { Ok(()) }
    }
}

/// None for a program that would not be a fair test.
pub fn expected(lang: Lang, edition: Edition, text: &str, x: Option<i64>) -> Option<Expected> {
    let options =
        Options { course: true, edition, max_steps: Some(MOST_STEPS), max_depth: MOST_CALLS, ..Options::default() };
    let entry = Entry::file(
        &Source::new("program", text),
        Some(lang),
        Form::Program,
        options.variant(),
        x.map(|x| x.to_string()).as_deref(),
    )
    .ok()?;
    let job = match entry.job(options) {
        Ok(job) => job,
        Err(error) => return Some(Expected { output: String::new(), error: Some(error) }),
    };
    // Many interpreters do not check for a missing `return`, and the courses do not ask them to.
    if job.own_functions().any(|function| missing_return(function).is_some()) {
        return None;
    }
    let (mut host, mut input, mut bounds) = (Buffer::default(), Input::default(), Bounds { lang, passed: false });
    let mut runtime = Runtime::new(&mut host, &mut input, &Interrupt::default(), MOST_CALLS);
    let error = match rules::run(&job, &mut runtime, &mut bounds) {
        Ok(finish) => entry.conclude(&job, &finish, &mut runtime, false).err(),
        Err(fault) if !fault.can_be_stored() => return None,
        Err(fault) => Some(job.report(fault)),
    };
    let is_fair = !bounds.passed
        && !entry.lacks_main()
        && error.as_ref().is_none_or(|error| error.kind() == ErrorKind::Interpreter);
    is_fair.then(|| Expected { output: host.output().into(), error })
}
