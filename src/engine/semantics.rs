//! What a run goes by.

use std::rc::Rc;

use crate::options::Options;
use crate::rulebook::Rulebook;

/// All that decides what a program does, besides its text and its input.
#[derive(Clone, Default)]
pub struct Semantics {
    pub options: Options,
    /// A user's rules, in the place of the language's own.
    pub rules: Option<Rc<Rulebook>>,
}

impl From<Options> for Semantics {
    fn from(options: Options) -> Semantics {
        Semantics { options, rules: None }
    }
}
