//! What the viewer is given. It is written as JSON, which `web/viewer/run.js` reads by the same names, in camel case.

use serde::Serialize;

use crate::rulebook::Rulebook;
use crate::rulebook::rule::Relation;

/// The number of an entry of `Data::texts`.
pub type TextNumber = usize;
/// The number of a row of `Data::places`.
pub type PlaceNumber = usize;

/// Declares a row, and a table of such rows that is stored by columns: `{"line": [1, 2], "depth": [0, 0]}`.
/// So a page has each name once, however many rows it holds.
macro_rules! table {
    ($(#[$about:meta])* $table:ident of $row:ident { $($(#[$meaning:meta])* $field:ident: $kind:ty,)* }) => {
        $(#[$about])*
        pub struct $row {
            $($(#[$meaning])* pub $field: $kind,)*
        }

        #[derive(Default, Serialize)]
        #[serde(rename_all = "camelCase")]
        pub struct $table {
            #[serde(rename = "length")]
            pub len: usize,
            $($field: Vec<$kind>,)*
        }

        impl $table {
            pub fn push(&mut self, row: $row) {
                self.len += 1;
                $(self.$field.push(row.$field);)*
            }
        }
    };
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Data {
    pub sources: Vec<Source>,
    pub places: Places,
    pub texts: Vec<String>,
    /// The name of the user's file of rules, if the run goes by one.
    pub by_rules: Option<String>,
    pub rules: Vec<Rule>,
    pub typing_rules: Vec<Rule>,
    /// The number of the first of `steps`, and that of the last step of the run, as far as it was followed.
    pub first: usize,
    pub last: usize,
    pub steps: Steps,
    pub edits: Edits,
    /// The derivation of the run, and that of its types, each in the order in which its judgements were opened.
    pub judgements: Judgements,
    pub types: Judgements,
    /// There are none if they were not asked for.
    pub reductions: Option<Reductions>,
    pub has_more_reductions: bool,
    /// Whether the run goes on after step `last`.
    pub has_more: bool,
    pub waits_for_input: bool,
    pub failed_at: Option<PlaceNumber>,
    /// What comes after the last step.
    pub last_output: String,
    pub error: String,
}

#[derive(Serialize)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// A letter for the colour of each character.
    pub kinds: String,
}

/// A rule in general form.
#[derive(Serialize)]
pub struct Rule {
    pub name: String,
    pub text: String,
}

impl Rule {
    pub fn all_in(file: &str) -> Vec<Rule> {
        crate::rulebook::captions(file).into_iter().map(|rule| Rule { name: rule.name, text: rule.text }).collect()
    }

    /// The user's rules of this `relation`, and then the standard ones.
    pub fn in_force(rules: &Rulebook, relation: Relation) -> Vec<Rule> {
        let all = rules.written().filter(|rule| rule.relation == relation).chain(rules.standard(relation));
        let mut shown: Vec<Rule> = Vec::new();
        for rule in all {
            if shown.iter().all(|earlier| earlier.name != rule.title()) {
                shown.push(Rule { name: rule.title(), text: rule.text() });
            }
        }
        shown
    }
}

table! {
    /// A part of a source, counted in UTF-16 units as JavaScript counts.
    Places of Place {
        source: usize,
        start: usize,
        end: usize,
    }
}

table! {
    /// A row of the trace, and the environment after it.
    #[derive(Default)]
    Steps of Step {
        place: PlaceNumber,
        judgement: usize,
        line: usize,
        depth: usize,
        text: TextNumber,
        changes: TextNumber,
        output: String,
        /// The environment is what the first `edits` edits make of an empty list, cut off after this many `rows`.
        edits: usize,
        rows: usize,
        /// The number of the call that is running.
        running: usize,
        /// The positions of the rows that have just changed.
        changed: Vec<usize>,
    }
}

table! {
    /// Puts a call, a block or a variable at a position among the rows of the environment.
    Edits of Edit {
        position: usize,
        kind: TextNumber,
        name: TextNumber,
        value: TextNumber,
    }
}

table! {
    Judgements of Judgement {
        /// How far back in the table the judgement is that this is a premise of. It is 0 for the root.
        to_parent: usize,
        /// These three are those of its `Link`.
        earlier_rounds: usize,
        skipped: usize,
        step: usize,
        place: PlaceNumber,
        /// The step of the first of its premises that is left out, or 0 if it has them all.
        cut_at: usize,
        rule: TextNumber,
        context: TextNumber,
        subject: TextNumber,
        letter: TextNumber,
        result: TextNumber,
        environment: TextNumber,
        side_condition: TextNumber,
    }
}

table! {
    Reductions of Reduction {
        number: u64,
        /// How many steps are done before this text is rewritten.
        step: u64,
        /// The text, around the part that is rewritten.
        before: TextNumber,
        marked: TextNumber,
        after: TextNumber,
        rule: TextNumber,
    }
}
