//! Marks a user's rules: the examiner's programs are run by them, and one that goes wrong is shrunk and traced to a rule.

mod culprit;

use std::ptr;

pub use culprit::Kind;
use culprit::{Culprit, culprit, rivals};

use super::course_of;
use super::examiner::{Question, parse, smaller_texts, well_typed};
use crate::diagnostic::Error;
use crate::engine::prover::Prover;
use crate::engine::prover::proof::{Derived, Request, Stop, World};
use crate::explain::derivation::Tree;
use crate::options::Options;
use crate::rulebook::rule::Rule;
use crate::rulebook::{Rulebook, language};
use crate::runtime::{Buffer, Input, Interrupt, Runtime};

const RANDOM_PROGRAMS: usize = 400;
/// A program that the standard rules need more than a tenth of this for is passed over.
const MOST_JUDGEMENTS: u64 = 10_000;

pub struct Marks<'r> {
    pub faults: Vec<Fault<'r>>,
    /// The programs on which the rules agreed.
    pub agreed: usize,
    /// The rules that none of the programs made use of.
    pub unused: Vec<&'r Rule>,
}

pub struct Fault<'r> {
    pub rule: &'r Rule,
    pub kind: Kind<'r>,
    pub program: String,
    pub input: String,
    pub expected: Behaviour,
    pub actual: Behaviour,
    /// The judgement at fault, with its premises.
    pub derivation: Tree,
    /// What is to be said of that judgement.
    pub remarks: Vec<String>,
}

/// What can be seen of a run.
pub struct Behaviour {
    pub output: String,
    pub error: Option<String>,
}

struct Marker<'r> {
    rules: &'r Rulebook,
    interrupt: &'r Interrupt,
    /// The rules found at fault. The standard rules take over their forms, so that one mistake is one report.
    set_aside: Vec<&'r Rule>,
    used: Vec<&'r Rule>,
    /// Whether the last program tried gave the right result. One that is passed over has no fault, but did not.
    has_agreed: bool,
}

pub fn mark<'r>(rules: &'r Rulebook, interrupt: &'r Interrupt) -> Result<Marks<'r>, Error> {
    let mut marker = Marker { rules, interrupt, set_aside: Vec::new(), used: Vec::new(), has_agreed: false };
    let (mut faults, mut agreed) = (Vec::new(), 0);
    for question in well_typed(course_of(language()).homeworks[0], RANDOM_PROGRAMS) {
        let faults_before = faults.len();
        while let Some(fault) = marker.try_on(&question) {
            let fault = marker.shrink(&question, fault);
            marker.set_aside.push(fault.rule);
            faults.push(fault);
        }
        agreed += usize::from(marker.has_agreed && faults.len() == faults_before);
        if interrupt.is_raised() {
            return Err(Error::interrupted());
        }
    }
    faults.sort_by_key(|fault| fault.rule.line);
    let unused = rules.own.iter().filter(|rule| !marker.used.iter().any(|used| ptr::eq(*used, *rule))).collect();
    Ok(Marks { faults, agreed, unused })
}

impl<'r> Marker<'r> {
    /// The fault that `question` shows, if it shows one.
    fn try_on(&mut self, question: &Question) -> Option<Fault<'r>> {
        // The question's own limit is in statements, and not in judgements.
        let options = Options { max_steps: None, ..question.options };
        let job = parse(&question.program, options)?.job(options).ok()?;
        let (mut host, mut input) = (Buffer::new(question.program.stdin()), Input::default());
        let mut runtime = Runtime::new(&mut host, &mut input, self.interrupt, job.semantics.options.max_depth);
        let mut prover = Prover::new(self.rules, &job, &mut runtime);
        let most_steps = Some(MOST_JUDGEMENTS);
        let request = Request { set_aside: &self.set_aside, keeps_judgements: true, most_steps, ..Request::default() };
        let goal = prover.first_goal().ok()?;
        let Derived { answer, mut judgements, .. } = prover.prove(&goal, request);
        for rule in judgements
            .iter()
            .filter(|judgement| judgement.answer.outcome.is_ok())
            .filter_map(|judgement| judgement.rule)
        {
            if !self.used.iter().any(|used| ptr::eq(*used, rule)) {
                self.used.push(rule);
            }
        }

        let output = prover.prints().text_between(World::default(), answer.world);
        let right = &question.answer;
        let agrees = match (&answer.outcome, &right.error) {
            (Ok(_), None) => output == right.output,
            // How much was printed before an error depends on the rule that is tried first.
            (Err(Stop::Error(_) | Stop::Stuck(_)), Some(_)) => right.output.starts_with(&output),
            _ => false,
        };
        self.has_agreed = agrees;
        let Culprit { index, rule, kind, remarks } = if agrees {
            if self.rules.own.len() < 2 {
                return None;
            }
            let again = prover.prove(&goal, Request { seeks_rivals: true, ..request });
            judgements = again.judgements;
            rivals(&judgements, again.answer.index)?
        } else {
            culprit(&judgements, answer.index, &self.rules.own, &mut prover)?
        };
        let error = answer.outcome.err().filter(|_| !self.interrupt.is_raised()).map(|stop| match stop {
            Stop::Stuck(_) => "stuck".into(),
            Stop::Limit(_) => "no end".into(),
            Stop::Error(error) => error.message.clone(),
        });
        let mut derivation = Tree::of_judgement(&judgements, index, 1);
        if matches!(kind, Kind::Endless) {
            derivation.leave_open();
        }
        (!self.interrupt.is_raised()).then(|| Fault {
            rule,
            kind,
            program: question.program.text.clone(),
            input: question.program.input.clone(),
            expected: Behaviour {
                output: right.output.clone(),
                error: right.error.as_ref().map(|error| error.message().into()),
            },
            actual: Behaviour { output, error },
            derivation,
            remarks,
        })
    }

    /// The same fault, on the smallest program found.
    fn shrink(&mut self, question: &Question, mut fault: Fault<'r>) -> Fault<'r> {
        let mut best = question.clone();
        'smaller: loop {
            for text in smaller_texts(&best) {
                let Some(smaller) =
                    best.with_text(&text).filter(|new| new.answer.error.is_none() || best.answer.error.is_some())
                else {
                    continue;
                };
                if let Some(found) = self.try_on(&smaller).filter(|found| found.is_like(&fault)) {
                    (best, fault) = (smaller, found);
                    continue 'smaller;
                }
            }
            return fault;
        }
    }
}

impl Fault<'_> {
    fn is_like(&self, other: &Fault) -> bool {
        // Two outputs are easier to compare than one and nothing.
        let shows_both = |fault: &Fault| !fault.expected.output.is_empty() && !fault.actual.output.is_empty();
        ptr::eq(self.rule, other.rule)
            && self.kind.name() == other.kind.name()
            && self.actual.error.is_some() == other.actual.error.is_some()
            && (shows_both(self) || !shows_both(other) || self.actual.error.is_some())
    }
}
