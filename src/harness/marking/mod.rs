//! Marks a user's rules: [programs](cases) are checked or run by them, and one that goes wrong is shrunk and traced to a
//! rule. [`typing`] and [`evaluation`] try one program. All else is the same for both.

mod cases;
mod culprit;
mod evaluation;
mod marks;
mod recording;
mod scope;
mod typing;

use std::cell::Cell;

pub use marks::{Behaviour, Fault, FormMark, FormName, Kind, Marks, Verdict};

use super::shrink::shrink;
use crate::diagnostic::Error;
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Sort};
use crate::rulebook::pattern::Pattern;
use crate::rulebook::rule::{Relation, Rule};
use crate::rulebook::{Choice, Rulebook};
use crate::runtime::Interrupt;
use cases::Case;
use evaluation::Sought;
use marks::StandIns;
use scope::Standing;

/// The work that a whole file may take: several times that of the standard rules, and some seconds.
const BUDGET: u64 = 12_000_000;

/// What came of one program.
enum Tried<'r> {
    /// It is no program to mark rules on.
    Unfit,
    /// With each use of one of the user's rules.
    Agreed {
        used: Vec<(&'r Rule, Datum)>,
    },
    TooLong,
    Faulty(Box<Fault<'r>>),
}

/// Marks the rules of one relation.
struct Marker<'r> {
    rules: &'r Rulebook,
    relation: Relation,
    interrupt: &'r Interrupt,
    stand_ins: StandIns,
    /// The rule that was found wrong for each pattern that is set aside.
    wrong: Vec<&'r Rule>,
    work: Cell<u64>,
}

pub fn mark<'r>(rules: &'r Rulebook, interrupt: &'r Interrupt) -> Result<Marks<'r>, Error> {
    let (mut marks, mut work) = (Marks { unused: rules.written().collect(), ..Marks::default() }, 0);
    for relation in Relation::BOTH {
        let (stand_ins, wrong) = Default::default();
        let mut marker = Marker { rules, relation, interrupt, stand_ins, wrong, work: work.into() };
        marker.mark_all(&mut marks);
        work = marker.work.get();
    }
    for mark in marks.forms.iter_mut().filter(|mark| marks.not_reached > 0 && mark.verdict == Verdict::Right) {
        mark.verdict = Verdict::Untried;
    }
    marks.faults.sort_by_key(|fault| (fault.rule.is_none(), fault.line()));
    if interrupt.is_raised() { Err(Error::interrupted()) } else { Ok(marks) }
}

impl<'r> Marker<'r> {
    fn choice(&self) -> Choice<'_> {
        self.stand_ins.choice()
    }

    fn spend(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    fn must_stop(&self) -> bool {
        self.work.get() > BUDGET || self.interrupt.is_raised()
    }

    fn standing(&self, case: &Case) -> Standing {
        self.rules.heading.as_ref().map_or(Standing::Asked, |heading| case.traits().standing(heading, self.relation))
    }

    fn try_on(&self, case: &Case) -> Tried<'r> {
        if self.relation == Relation::Typing { self.check(case) } else { self.run(case, Sought::AnyFault) }
    }

    fn mark_all(&mut self, marks: &mut Marks<'r>) {
        let (rules, relation) = (self.rules, self.relation);
        let papers = if rules.is_about(relation) { cases::all(rules, relation) } else { Vec::new() };
        let cases: Vec<&Case> = papers.iter().flat_map(|paper| paper.iter()).collect();
        self.list_forms(&cases, marks);
        // A note sets its rule aside too, so those programs come last.
        for standing in [Standing::Asked, Standing::Disputed] {
            for case in &cases {
                if self.standing(case) != standing {
                    continue;
                } else if self.must_stop() {
                    marks.not_reached += 1;
                } else {
                    self.mark_on(case, marks);
                }
            }
            if standing == Standing::Asked {
                self.look_beside_wrong_rules(&cases, marks);
            }
        }
    }

    /// The forms that are asked for, and those whose rule has a slip.
    fn list_forms(&mut self, cases: &[&Case], marks: &mut Marks<'r>) {
        let relation = self.relation;
        let subjects = self.rules.slips.iter().filter_map(|slip| slip.subject.as_ref());
        self.stand_ins.incomplete =
            subjects.filter(|(own, _)| *own == relation).map(|(_, pattern)| pattern.clone()).collect();
        let mut unlisted = self.stand_ins.incomplete.clone();
        if let Some(heading) = &self.rules.heading {
            for listed in heading.forms.iter().filter(|listed| heading.asks_for(listed, relation)) {
                let is_of_it =
                    |piece: &&Datum| heading.form_of(piece, relation).is_some_and(|own| own.text == listed.text);
                let samples: Vec<&Datum> =
                    cases.iter().filter_map(|case| case.focus.as_ref()).filter(is_of_it).collect();
                let is_for_it = |slip: &Pattern| {
                    // A rule for many forms may not have been meant for one that has a rule of its own.
                    let has_rule = |sample: &Datum| {
                        self.rules.own.iter().any(|rule| rule.relation == relation && rule.pattern.fits(sample))
                    };
                    let fits = |sample: &&Datum| (slip.fits(sample) || slip.starts_with(sample)) && !has_rule(sample);
                    slip.text() == listed.pattern(relation).text() || samples.iter().any(fits)
                };
                let verdict =
                    if self.stand_ins.incomplete.iter().any(is_for_it) { Verdict::Wrong } else { Verdict::Untried };
                let form = FormName { relation, class: listed.class(), text: listed.text.clone() };
                marks.forms.push(FormMark { form, verdict, is_asked: true });
                unlisted.retain(|slip| !is_for_it(slip));
                self.stand_ins.unanswered.extend((verdict == Verdict::Wrong).then(|| listed.pattern(relation).clone()));
            }
        }
        unlisted.iter().for_each(|slip| marks.judge(FormName::of_pattern(slip, relation), Verdict::Wrong));
    }

    fn mark_on(&mut self, case: &Case, marks: &mut Marks<'r>) {
        loop {
            match self.try_on(case) {
                Tried::Faulty(fault) => {
                    self.take_note_of(*fault, case, marks);
                    continue;
                }
                Tried::Agreed { used } if used.is_empty() => marks.unconcerned += 1,
                Tried::Agreed { used } => {
                    marks.agreed += 1;
                    self.credit(&used, marks);
                }
                Tried::TooLong if self.must_stop() => marks.not_reached += 1,
                Tried::TooLong => marks.too_long += 1,
                Tried::Unfit => {}
            }
            return;
        }
    }

    fn credit(&self, used: &[(&'r Rule, Datum)], marks: &mut Marks<'r>) {
        let has_untried =
            marks.forms.iter().any(|mark| mark.verdict == Verdict::Untried && mark.form.relation == self.relation);
        for (rule, subject) in used {
            let unused = marks.unused.iter().position(|other| other.is(rule));
            if unused.map(|index| marks.unused.remove(index)).is_some() || has_untried {
                marks.judge(FormName::of(subject, Some(rule), self.relation, self.rules), Verdict::Right);
                // Rules that go by the first statement answer for the list too.
                if self.rules.heading.as_ref().is_some_and(|heading| heading.asks_about(subject, self.relation)) {
                    marks.judge(FormName::of(subject, None, self.relation, self.rules), Verdict::Right);
                }
            }
        }
    }

    /// Reports a `fault`, unless its rule has been reported, and lets the standard rules take over where it shows.
    fn take_note_of(&mut self, mut fault: Fault<'r>, case: &Case, marks: &mut Marks<'r>) {
        let is_disputed = self.standing(case) == Standing::Disputed;
        // One slip of the pen can make a typing rule accept one program and refuse another.
        let is_same = |told: &Fault| {
            let is_same_kind = told.is_missing() == fault.is_missing() || is_disputed;
            fault.rule.is_some_and(|rule| told.is_of(rule)) && is_same_kind
        };
        let is_told = marks.faults.iter().chain(&marks.notes).any(is_same);
        if !is_told {
            fault = self.smallest(case, fault);
        }
        if !is_disputed {
            marks.judge(fault.form(self.rules), if fault.is_missing() { Verdict::Missing } else { Verdict::Wrong });
        }
        self.step_in(&fault);
        marks.unused.retain(|rule| !fault.is_of(rule));
        if !is_told {
            if is_disputed { &mut marks.notes } else { &mut marks.faults }.push(fault);
        }
    }

    fn step_in(&mut self, Fault { rule, kind, subject, .. }: &Fault<'r>) {
        let listed = self.rules.heading.as_ref().and_then(|heading| heading.form_of(subject, self.relation));
        let listed = listed.map(|listed| listed.pattern(self.relation).clone());
        let Some(rule) = *rule else { return self.stand_ins.unanswered.extend(listed) };
        // The rule is still marked for its other operators and forms.
        let own = rule.pattern.narrowed_to(subject);
        let pattern = listed.filter(|listed| listed.narrowness() > own.narrowness()).unwrap_or(own);
        let is_supplied = self.stand_ins.incomplete.iter().any(|earlier| earlier.fits(subject));
        if matches!(kind, Kind::Missing { .. }) && !is_supplied {
            self.stand_ins.incomplete.push(pattern);
        } else {
            self.stand_ins.set_aside.push(pattern);
            self.wrong.push(rule);
        }
    }

    /// Once a rule is set aside, nothing shows what else is the matter with its form.
    fn look_beside_wrong_rules(&mut self, cases: &[&Case], marks: &mut Marks<'r>) {
        let is_beside =
            |rule: &Rule, pattern: &Pattern| rule.relation == self.relation && rule.pattern.text() == pattern.text();
        let is_hidden = |rule: &Rule| self.stand_ins.set_aside.iter().any(|pattern| is_beside(rule, pattern));
        let follows_from_it = |fault: &Fault| {
            matches!(fault.kind, Kind::Missing { is_doubtful: true }) && fault.rule.is_some_and(is_hidden)
        };
        marks.faults.retain(|fault| !follows_from_it(fault));
        let is_faulty = |rule: &Rule| marks.faults.iter().any(|fault| fault.is_of(rule));
        marks.set_aside.extend(self.rules.written().filter(|rule| is_hidden(rule) && !is_faulty(rule)));
        for index in
            (0..self.stand_ins.set_aside.len()).filter(|_| self.relation == Relation::Evaluation).collect::<Vec<_>>()
        {
            let pattern = self.stand_ins.set_aside.remove(index);
            if !marks.faults.iter().any(|fault| fault.is_missing() && fault.is_of(self.wrong[index])) {
                marks.faults.extend(self.missing_case(&pattern, cases));
            }
            self.stand_ins.set_aside.insert(index, pattern);
        }
    }

    fn missing_case(&mut self, pattern: &Pattern, cases: &[&Case]) -> Option<Fault<'r>> {
        let is_about = |focus: &Datum| {
            pattern.fits(focus) || (pattern.sort == Sort::Statements && focus.form() == Some(form::BLOCK))
        };
        for case in cases.iter().filter(|case| case.focus.as_ref().is_some_and(is_about)) {
            if self.must_stop() {
                break;
            } else if self.standing(case) == Standing::Asked
                && let Tried::Faulty(fault) = self.run(case, Sought::MissingCase)
                && matches!(fault.kind, Kind::Missing { is_doubtful: false })
            {
                let fault = self.smallest(case, *fault);
                self.stand_ins.incomplete.push(pattern.clone());
                return Some(fault);
            }
        }
        None
    }

    /// The same fault, on the smallest program found.
    fn smallest(&self, case: &Case, mut fault: Fault<'r>) -> Fault<'r> {
        let _ = shrink(&case.program, cases::options(), |programs| {
            for smaller in programs.map(Case::new) {
                if self.must_stop() {
                    return Err(());
                } else if let Tried::Faulty(found) = self.try_on(&smaller)
                    && self.is_like(&found, &fault)
                    && self.standing(&smaller) == self.standing(case)
                {
                    fault = *found;
                    return Ok(Some(smaller.program));
                }
            }
            Ok(None)
        });
        fault
    }

    fn is_like(&self, found: &Fault, fault: &Fault) -> bool {
        // Two outputs are easier to compare than one and nothing.
        let shows_both = |fault: &Fault| !fault.expected.output.is_empty() && !fault.actual.output.is_empty();
        let fails_anew = found.expected.error.is_some() && fault.expected.error.is_none();
        found.line() == fault.line()
            && found.form(self.rules) == fault.form(self.rules)
            && found.kind.name() == fault.kind.name()
            && found.actual.error.is_some() == fault.actual.error.is_some()
            && (shows_both(found) || !shows_both(fault) || found.actual.error.is_some())
            && !fails_anew
    }
}
