//! Inference rules that run. `docs/rules.md` describes what users write.
//!
//! - [`form`] is the table of what rules speak of. A metavariable stands for a [`datum`] of those forms, which comes
//!   from a [`parsed`] or a [`checked`] program, and whose [`showing`] is left to the language's printer.
//! - [`notation`] reads a file into [`rule`]s, whose [`terms`] are matched and built by whoever follows them.

pub mod checked;
pub mod datum;
pub mod environment;
pub mod form;
mod notation;
pub mod parsed;
pub mod rule;
mod showing;
pub mod shown;
mod sort;
pub mod terms;
pub mod values;

use std::rc::Rc;
use std::sync::Arc;

pub use notation::{Caption, captions, colours};

use crate::diagnostic::Error;
use crate::source::Source;
use crate::syntax::Lang;
use rule::Rule;

pub const EXTENSION: &str = "rules";

/// A user's rules, and the standard ones for whatever those say nothing about.
pub struct Rulebook {
    pub source: Arc<Source>,
    pub own: Vec<Rule>,
    /// The user's rules that are passed over.
    pub needless: Vec<Rule>,
    pub standard: Rc<[Rule]>,
}

/// The language that rules can be written for.
pub fn language() -> Lang {
    Lang::ALL.into_iter().find(|lang| lang.about().runs_by_rules).expect("one language has rules that run")
}

pub fn is_named_as_rules(name: &str) -> bool {
    let name = name.to_lowercase();
    name.strip_suffix(".txt").unwrap_or(&name).rsplit_once('.').is_some_and(|(_, extension)| extension == EXTENSION)
}

/// The rules of that language itself.
pub fn standard() -> Rc<[Rule]> {
    thread_local! {
        static STANDARD: Rc<[Rule]> = notation::read(&Source::new("the standard rules", language().about().rules))
            .expect("the standard rules have no slip")
            .into();
    }
    STANDARD.with(Rc::clone)
}

impl Rulebook {
    pub fn read(source: &Arc<Source>) -> Result<Rulebook, Error> {
        let (own, needless) = notation::read(source)?.into_iter().partition(|rule| rule.needless.is_none());
        Ok(Rulebook { source: source.clone(), own, needless, standard: standard() })
    }
}
