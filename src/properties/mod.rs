//! Seeded property tests over generated programs. They need the library's insides, so they are not in `tests/`.

mod engines;
mod explanations;
mod lets;
mod mutations;
mod primp;
mod reductions;
mod rules;
mod sessions;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::diagnostic::Error;
use crate::engine::{Finish, Job};
use crate::explain::Replay;
use crate::harness::generate::{Flavour, generate};
use crate::memory::with_room;
use crate::options::Variant;
use crate::runtime::{Input, Runtime};
use crate::session::Entry;
use crate::source::Source;
use crate::syntax::Form;
use crate::{Buffer, Interrupt, Lang, Options};

const INPUT: &str = "3 -4 9223372036854775807 0 -9223372036854775809 7 1 2 2.5";

/// Checks `property` on `cases` values, the same ones every time. `PROPERTY_SCALE=100` tries a hundred times as many.
fn holds<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let scale: u32 = std::env::var("PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let config = Config { cases: cases * scale, failure_persistence: None, max_shrink_iters: 0, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    with_room(|| {
        runner.run(&strategy, |value| {
            property(value);
            Ok(())
        })
    })
    .unwrap();
}

/// Counts the cases that a property has really checked, so that it cannot hold by passing them all over.
#[derive(Default)]
struct Tally(std::cell::Cell<usize>);

impl Tally {
    fn add(&self) {
        self.0.update(|count| count + 1);
    }

    #[track_caller]
    fn is_at_least(&self, least: usize, what: &str) {
        assert!(self.0.get() >= least, "only {} {what}, and {least} are wanted", self.0.get());
    }
}

#[derive(Clone, Debug)]
struct Program {
    lang: Lang,
    text: String,
    x: Option<i64>,
}

fn programs() -> impl Strategy<Value = Program> {
    (proptest::sample::select(&Lang::ALL[..]), any::<u64>()).prop_map(|(lang, seed)| {
        let sample = generate(lang, Flavour::Wide, seed);
        Program { lang, text: sample.text(), x: sample.x }
    })
}

/// The usual rules, or one variation.
fn variations() -> impl Strategy<Value = Options> {
    let changes = &[
        ("call", "value"),
        ("call", "value"),
        ("call", "name"),
        ("call", "need"),
        ("shortcut", "off"),
        ("order", "right"),
        ("assign", "lazy"),
    ];
    proptest::sample::select(&changes[..]).prop_map(|(name, value)| {
        let mut options = Options { max_steps: Some(3_000), ..Options::default() };
        options.set(name, value).unwrap();
        options
    })
}

/// Everything that can be seen of a run.
#[derive(Debug, PartialEq)]
struct Seen {
    output: String,
    /// The final storage, or the whole report of the error.
    end: Result<Vec<String>, String>,
    ticks: u64,
}

impl Program {
    fn job(&self, options: Options) -> Job {
        self.checked(Variant::default(), options).unwrap_or_else(|error| panic!("{error}\n{}", self.text))
    }

    fn checked(&self, variant: Variant, options: Options) -> Result<Job, Error> {
        let entry = Entry::file(
            &Source::new("p", &*self.text),
            Some(self.lang),
            Form::Program,
            variant,
            self.x.map(|x| x.to_string()).as_deref(),
        );
        entry.and_then(|entry| entry.job(options))
    }

    fn replay(&self, options: Options) -> Replay {
        let mut input = Input::default();
        input.queue(INPUT);
        Replay::new(self.job(options), input, &Interrupt::default())
    }

    fn run(&self, options: Options) -> Seen {
        self.run_on(INPUT, options)
    }

    fn run_on(&self, input: &str, options: Options) -> Seen {
        Seen::of(self.job(options), input, options)
    }
}

impl Seen {
    fn of(job: Job, input: &str, options: Options) -> Seen {
        let (mut host, mut input) = (Buffer::new(input), Input::default());
        let mut runtime = Runtime::new(&mut host, &mut input, &Interrupt::default(), options.max_depth);
        let end =
            job.run(&mut runtime).map(|finish| storage(&job, &finish)).map_err(|fault| job.report(fault).to_string());
        let ticks = runtime.meter.ticks;
        Seen { output: host.output().into(), end, ticks }
    }
}

fn storage(job: &Job, finish: &Finish) -> Vec<String> {
    let describe = |&index: &usize| {
        format!("{}={}", job.program.globals[index].variable.name, finish.globals[index].brief(usize::MAX))
    };
    finish.order.iter().map(describe).collect()
}
