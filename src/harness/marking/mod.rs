//! Marks a user's rules: [programs](cases) are run by them, and one that goes wrong is shrunk and traced to a rule.

mod cases;
mod culprit;
mod evaluation;

use std::ptr;

pub use culprit::Kind;

use super::shrink::shrink;
use crate::diagnostic::Error;
use crate::explain::derivation::Tree;
use crate::rulebook::Rulebook;
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Sort};
use crate::rulebook::rule::Rule;
use crate::runtime::Interrupt;
use cases::Case;
use evaluation::Sought;

/// The work that a whole file may take: several times that of the standard rules, and some seconds.
const BUDGET: u64 = 12_000_000;

#[derive(Default)]
pub struct Marks<'r> {
    pub faults: Vec<Fault<'r>>,
    /// The programs that used one of the rules and gave the right result, and those that used none.
    pub agreed: usize,
    pub unconcerned: usize,
    /// The programs that took too long by the rules for anything to be said.
    pub too_long: usize,
    /// The programs that were not come to, since the budget ran out.
    pub not_reached: usize,
    /// The rules that none of the programs made use of.
    pub unused: Vec<&'r Rule>,
    /// The rules that were not marked to the end, since another for the same piece of program is wrong.
    pub set_aside: Vec<&'r Rule>,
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

/// What came of one program.
enum Tried<'r> {
    /// It is no program to mark rules on.
    Unfit,
    Agreed {
        used: Vec<&'r Rule>,
    },
    TooLong,
    Faulty(Box<Fault<'r>>),
}

struct Marker<'r> {
    rules: &'r Rulebook,
    interrupt: &'r Interrupt,
    /// The rules found wrong. The standard rules take over their forms, so that one mistake is one report.
    set_aside: Vec<&'r Rule>,
    /// The rules beside which a case is missing. The standard rules supply it, so that it hides nothing.
    incomplete: Vec<&'r Rule>,
    work: u64,
}

pub fn mark<'r>(rules: &'r Rulebook, interrupt: &'r Interrupt) -> Result<Marks<'r>, Error> {
    let mut marker = Marker { rules, interrupt, set_aside: Vec::new(), incomplete: Vec::new(), work: 0 };
    let mut marks = Marks { unused: rules.own.iter().collect(), ..Marks::default() };
    if rules.own.is_empty() {
        return Ok(marks);
    }
    let (usual, tailored) = (cases::usual(), cases::tailored(&rules.own));
    let all: Vec<&Case> = usual.iter().chain(&tailored).collect();
    for (index, case) in all.iter().enumerate() {
        if marker.must_stop() {
            marks.not_reached += all.len() - index;
            break;
        }
        marker.mark_on(case, &mut marks);
    }
    for rule in marker.set_aside.clone() {
        let follows_from_it = |fault: &Fault| {
            matches!(fault.kind, Kind::Missing { is_doubtful: true }) && fault.rule.has_subject_of(rule)
        };
        marks.faults.retain(|fault| !follows_from_it(fault));
        marks.faults.extend(marker.missing_beside(rule, &all));
    }
    let is_faulty = |rule: &Rule| marks.faults.iter().any(|fault| ptr::eq(fault.rule, rule));
    let is_beside_wrong = |rule: &Rule| marker.set_aside.iter().any(|wrong| wrong.has_subject_of(rule));
    marks.set_aside = rules.own.iter().filter(|rule| is_beside_wrong(rule) && !is_faulty(rule)).collect();
    marks.faults.sort_by_key(|fault| fault.rule.line);
    if interrupt.is_raised() { Err(Error::interrupted()) } else { Ok(marks) }
}

impl Marks<'_> {
    /// Whether there was something to mark, and marking came to its end without a fault.
    pub fn is_clear(&self, rules: &Rulebook) -> bool {
        self.faults.is_empty() && self.not_reached == 0 && !(rules.own.is_empty() && rules.needless.is_empty())
    }
}

impl<'r> Marker<'r> {
    fn must_stop(&self) -> bool {
        self.work > BUDGET || self.interrupt.is_raised()
    }

    fn mark_on(&mut self, case: &Case, marks: &mut Marks<'r>) {
        loop {
            match self.run(case, Sought::AnyFault) {
                Tried::Faulty(fault) => {
                    let fault = self.smallest(case, *fault);
                    let is_told = self.incomplete.iter().any(|rule| ptr::eq(*rule, fault.rule));
                    let is_missing = matches!(fault.kind, Kind::Missing { .. });
                    if is_missing && !is_told { &mut self.incomplete } else { &mut self.set_aside }.push(fault.rule);
                    marks.unused.retain(|rule| !ptr::eq(*rule, fault.rule));
                    marks.faults.push(fault);
                    continue;
                }
                Tried::Agreed { used } if used.is_empty() => marks.unconcerned += 1,
                Tried::Agreed { used } => {
                    marks.agreed += 1;
                    marks.unused.retain(|rule| !used.iter().any(|used| ptr::eq(*used, *rule)));
                }
                Tried::TooLong if self.must_stop() => marks.not_reached += 1,
                Tried::TooLong => marks.too_long += 1,
                Tried::Unfit => {}
            }
            return;
        }
    }

    /// A case that is missing for the form of a `wrong` rule, which nothing could show once that was set aside.
    fn missing_beside(&mut self, wrong: &'r Rule, cases: &[&Case]) -> Option<Fault<'r>> {
        let all_wrong = self.set_aside.clone();
        self.set_aside.retain(|rule| !ptr::eq(*rule, wrong));
        let mut found = None;
        for case in cases.iter().filter(|case| case.focus.as_ref().is_some_and(|focus| is_about(focus, wrong))) {
            if self.must_stop() {
                break;
            } else if let Tried::Faulty(fault) = self.run(case, Sought::MissingCase)
                && matches!(fault.kind, Kind::Missing { is_doubtful: false })
            {
                let fault = self.smallest(case, *fault);
                self.incomplete.push(fault.rule);
                found = Some(fault);
                break;
            }
        }
        self.set_aside = all_wrong;
        found
    }

    /// The same fault, on the smallest program found.
    fn smallest(&mut self, case: &Case, mut fault: Fault<'r>) -> Fault<'r> {
        let _ = shrink(&case.program, cases::options(), |programs| {
            for smaller in programs.map(Case::new) {
                let fails_anew =
                    smaller.run().is_some_and(|(_, right)| right.error.is_some() && fault.expected.error.is_none());
                if self.must_stop() {
                    return Err(());
                } else if !fails_anew
                    && let Tried::Faulty(found) = self.run(&smaller, Sought::AnyFault)
                    && found.is_like(&fault)
                {
                    fault = *found;
                    return Ok(Some(smaller.program));
                }
            }
            Ok(None)
        });
        fault
    }
}

fn is_about(focus: &Datum, rule: &Rule) -> bool {
    rule.is_for(focus) || (rule.conclusion.about == Sort::Statements && focus.form() == Some(form::BLOCK))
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
