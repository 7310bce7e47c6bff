//! What marking comes to.

use crate::explain::derivation::Tree;
use crate::rulebook::datum::Datum;
use crate::rulebook::heading::Class;
use crate::rulebook::pattern::Pattern;
use crate::rulebook::rule::{Relation, Rule};
use crate::rulebook::{Choice, Rulebook};

#[derive(Default)]
pub struct Marks<'r> {
    pub faults: Vec<Fault<'r>>,
    /// Differences from the language on points where the course's own answers differ.
    pub notes: Vec<Fault<'r>>,
    /// Those that are asked for, and then any others that have a rule.
    pub forms: Vec<FormMark>,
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

/// A form as a heading has it, or else as the table of forms would.
#[derive(Clone, PartialEq)]
pub struct FormName {
    pub relation: Relation,
    pub class: Class,
    pub text: String,
}

#[derive(Clone)]
pub struct FormMark {
    pub form: FormName,
    pub verdict: Verdict,
    pub is_asked: bool,
}

/// A later one outweighs an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Untried,
    Right,
    Missing,
    Wrong,
}

pub struct Fault<'r> {
    pub relation: Relation,
    /// None if the form has no rule.
    pub rule: Option<&'r Rule>,
    pub kind: Kind<'r>,
    /// The piece of program that the rule fails at.
    pub subject: Datum,
    pub program: String,
    pub input: String,
    pub expected: Behaviour,
    pub actual: Behaviour,
    /// The judgement at fault, with its premises.
    pub derivation: Tree,
    /// What is to be said of that judgement.
    pub remarks: Vec<String>,
    /// As they were when it was found.
    pub stand_ins: StandIns,
}

/// Where the standard rules have taken over, so that one mistake is one report, and hides no other.
#[derive(Clone, Default)]
pub struct StandIns {
    /// What rules were found wrong for.
    pub set_aside: Vec<Pattern>,
    /// Where a case is missing, or a whole form.
    pub incomplete: Vec<Pattern>,
    pub unanswered: Vec<Pattern>,
}

impl StandIns {
    pub fn choice(&self) -> Choice<'_> {
        let StandIns { set_aside, incomplete, unanswered } = self;
        Choice { is_standard: false, keeps_to_heading: true, set_aside, incomplete, unanswered }
    }
}

#[derive(Clone, Copy)]
pub enum Kind<'r> {
    Wrong,
    /// It accepts an ill-typed program, or refuses a well-typed one.
    Lax,
    Strict,
    /// The rules for its form leave a case out. That may only follow from one of them being wrong.
    Missing {
        is_doubtful: bool,
    },
    Endless,
    /// This other rule applies too, and disagrees.
    Overlap(&'r Rule),
}

/// What can be seen of a run. A check has no output.
pub struct Behaviour {
    pub output: String,
    pub error: Option<String>,
}

impl Marks<'_> {
    /// Whether there was something to mark, and marking came to its end without a fault.
    pub fn is_clear(&self, rules: &Rulebook) -> bool {
        let is_empty = rules.own.is_empty() && rules.notes.is_empty();
        self.faults.is_empty() && rules.slips.is_empty() && self.not_reached == 0 && !is_empty
    }

    pub(super) fn judge(&mut self, form: FormName, verdict: Verdict) {
        match self.forms.iter_mut().find(|mark| mark.form == form) {
            Some(mark) => mark.verdict = mark.verdict.max(verdict),
            None => self.forms.push(FormMark { form, verdict, is_asked: false }),
        }
    }
}

impl Verdict {
    pub fn name(self) -> &'static str {
        ["untried", "right", "missing", "wrong"][self as usize]
    }
}

impl Kind<'_> {
    pub fn name(&self) -> &'static str {
        match self {
            Kind::Wrong | Kind::Lax | Kind::Strict => "wrong",
            Kind::Missing { .. } => "missing",
            Kind::Endless => "endless",
            Kind::Overlap(_) => "overlap",
        }
    }
}

impl Fault<'_> {
    pub fn is_missing(&self) -> bool {
        matches!(self.kind, Kind::Missing { .. })
    }

    pub fn is_of(&self, rule: &Rule) -> bool {
        self.rule.is_some_and(|own| own.is(rule))
    }

    /// 0 if it is of no rule.
    pub fn line(&self) -> usize {
        self.rule.map_or(0, |rule| rule.line)
    }

    pub fn form(&self, rules: &Rulebook) -> FormName {
        FormName::of(&self.subject, self.rule, self.relation, rules)
    }
}

impl FormName {
    /// The form at which a `rule` is marked when it is used for `subject`.
    pub(super) fn of(subject: &Datum, rule: Option<&Rule>, relation: Relation, rules: &Rulebook) -> FormName {
        let looks_into_it = rule.is_some_and(|rule| rule.pattern.looks_into_a_list());
        let piece = if looks_into_it { &subject.parts()[0] } else { subject };
        match (rules.heading.as_ref().and_then(|heading| heading.form_of(piece, relation)), rule) {
            (Some(listed), _) => FormName { relation, class: listed.class(), text: listed.text.clone() },
            (None, Some(rule)) => FormName::of_pattern(&rule.pattern, relation),
            (None, None) => unreachable!("only a heading asks for a rule"),
        }
    }

    pub(super) fn of_pattern(pattern: &Pattern, relation: Relation) -> FormName {
        FormName { relation, class: Class::of(pattern.sort), text: pattern.text() }
    }
}
