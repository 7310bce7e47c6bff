//! Inference rules that run. `docs/rules-reference.md` describes what users write.
//!
//! - [`form`] is the table of what rules speak of. A metavariable stands for a [`datum`] of those forms, which comes
//!   from a [`parsed`] or a [`checked`] program, and whose [`showing`] is left to the language's printer.
//! - [`notation`] reads a file into a [`heading`] and [`rule`]s, whose [`terms`] are matched and built by whoever follows
//!   them.

pub mod checked;
pub mod datum;
pub mod environment;
pub mod exercises;
pub mod form;
pub mod heading;
mod notation;
pub mod parsed;
pub mod pattern;
pub mod rule;
mod showing;
pub mod shown;
mod sort;
pub mod terms;
pub mod values;

use std::rc::Rc;
use std::sync::Arc;

pub use notation::{Caption, Note, Slip, captions, colours};

use crate::diagnostic::Error;
use crate::source::Source;
use crate::syntax::Lang;
use datum::Datum;
use heading::Heading;
use pattern::Pattern;
use rule::{Relation, Rule};

pub const EXTENSION: &str = "rules";
/// A file with more is something other than rules.
const MOST_SLIPS: usize = 100;

/// A user's rules, and the standard ones for whatever those say nothing about.
pub struct Rulebook {
    pub source: Arc<Source>,
    pub heading: Option<Heading>,
    /// A rule with dots is here once for each length of its rows.
    pub own: Vec<Rule>,
    /// Of the rules that are passed over, and of those that could not be read.
    pub notes: Vec<Note>,
    pub slips: Vec<Slip>,
    standard: [Rc<[Rule]>; 2],
}

/// Which rules are to be used. Marking changes that, as it finds faults.
#[derive(Clone, Copy, Default)]
pub struct Choice<'c> {
    /// Whether to go by the standard rules alone.
    pub is_standard: bool,
    /// Whether a piece that holds anything outside the heading goes by them.
    pub keeps_to_heading: bool,
    /// What these fit goes by them too.
    pub set_aside: &'c [Pattern],
    /// For what these fit, they are tried after the user's.
    pub incomplete: &'c [Pattern],
    /// For what these fit, they step in even though the heading asks for a rule.
    pub unanswered: &'c [Pattern],
}

impl Choice<'_> {
    pub const STANDARD: Choice<'static> =
        Choice { is_standard: true, keeps_to_heading: false, set_aside: &[], incomplete: &[], unanswered: &[] };
}

/// The language that rules can be written for.
pub fn language() -> Lang {
    Lang::ALL.into_iter().find(|lang| lang.about().runs_by_rules).expect("one language has rules that run")
}

pub fn is_named_as_rules(name: &str) -> bool {
    let name = name.to_lowercase();
    name.strip_suffix(".txt").unwrap_or(&name).rsplit_once('.').is_some_and(|(_, extension)| extension == EXTENSION)
}

pub fn standard_text(relation: Relation) -> &'static str {
    if relation == Relation::Typing { language().about().typing_rules } else { language().about().rules }
}

/// The rules of that language itself.
pub fn standard(relation: Relation) -> Rc<[Rule]> {
    thread_local! {
        static STANDARD: [Rc<[Rule]>; 2] = Relation::BOTH.map(|relation| {
            let file = notation::read(&Source::new("the standard rules", standard_text(relation)), None);
            assert!(file.slips.is_empty(), "{}", Error::from(file.slips[0].error.clone()));
            file.rules.into()
        });
    }
    STANDARD.with(|both| both[relation as usize].clone())
}

impl Rulebook {
    /// Fails if the file has a slip.
    pub fn read(source: &Arc<Source>) -> Result<Rulebook, Error> {
        let rules = Rulebook::with_slips(source, None);
        rules.check_no_slips().map(|()| rules)
    }

    /// All that can be read of `source`. With a `question`, the heading is that file's.
    pub fn with_slips(source: &Arc<Source>, question: Option<&Arc<Source>>) -> Rulebook {
        let notation::File { heading, rules, notes, slips } = notation::read(source, question);
        Rulebook { source: source.clone(), heading, own: rules, notes, slips, standard: Relation::BOTH.map(standard) }
    }

    pub fn check_no_slips(&self) -> Result<(), Error> {
        let mut errors = self.slips.iter().take(MOST_SLIPS).map(|slip| slip.error.clone());
        errors.next().map_or(Ok(()), |first| Err(Error { first, others: errors.collect() }))
    }

    /// The user's rules as they are written: one with dots counts once.
    pub fn written(&self) -> impl Iterator<Item = &Rule> {
        self.own.chunk_by(Rule::is).map(|family| &family[0])
    }

    pub fn standard(&self, relation: Relation) -> &[Rule] {
        &self.standard[relation as usize]
    }

    /// The user's rules, if any of them is for `subject` or the heading asks for one, and otherwise the standard ones.
    pub fn rules_for(&self, subject: &Datum, relation: Relation, choice: &Choice) -> Vec<&Rule> {
        let fits_one = |patterns: &[Pattern]| patterns.iter().any(|pattern| pattern.fits(subject));
        let is_for_it = |rule: &&Rule| rule.relation == relation && rule.pattern.fits(subject);
        let mut found = Vec::new();
        let mut is_settled = false;
        if !choice.is_standard && !fits_one(choice.set_aside) {
            found.extend(self.own.iter().filter(is_for_it));
            is_settled =
                !found.is_empty() || (self.needs_a_rule_for(subject, relation) && !fits_one(choice.unanswered));
            if is_settled && !self.is_in_scope(subject, relation, choice) {
                (found, is_settled) = (Vec::new(), false);
            }
        }
        if !is_settled || fits_one(choice.incomplete) {
            found.extend(self.standard(relation).iter().filter(is_for_it));
        }
        found.shrink_to_fit();
        found
    }

    fn needs_a_rule_for(&self, subject: &Datum, relation: Relation) -> bool {
        let is_asked = self.heading.as_ref().is_some_and(|heading| heading.asks_about(subject, relation));
        // Rules that go by the first statement of a list leave out that statement's form, and not that of lists.
        let looks_into_lists =
            || self.own.iter().any(|rule| rule.relation == relation && rule.pattern.looks_into_a_list());
        let is_left_to_its_first = subject.form() == Some(form::STATEMENTS) && looks_into_lists();
        is_asked && !is_left_to_its_first && !self.takes_as_a_list(subject, relation)
    }

    /// Whether `subject` is a statement of which the user's rules speak only as the first of a list.
    pub fn takes_as_a_list(&self, subject: &Datum, relation: Relation) -> bool {
        let mut patterns = self.own.iter().filter(|rule| rule.relation == relation).map(|rule| &rule.pattern);
        patterns.clone().any(|pattern| pattern.starts_with(subject)) && !patterns.any(|pattern| pattern.fits(subject))
    }

    /// Whether the file has a rule of this `relation`, or is asked for one.
    pub fn is_about(&self, relation: Relation) -> bool {
        let is_asked = self.heading.iter().flat_map(|heading| &heading.asked).any(|(asked, _)| *asked == relation);
        is_asked || self.own.iter().any(|rule| rule.relation == relation)
    }

    fn is_in_scope(&self, subject: &Datum, relation: Relation, choice: &Choice) -> bool {
        self.heading
            .as_ref()
            .filter(|_| choice.keeps_to_heading)
            .is_none_or(|heading| heading.covers(subject, relation))
    }
}
