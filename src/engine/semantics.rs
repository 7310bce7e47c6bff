//! What a run goes by.

use std::path::Path;
use std::rc::Rc;

use crate::diagnostic::Error;
use crate::options::{Edition, Options};
use crate::rulebook::rule::Relation;
use crate::rulebook::{Rulebook, language};
use crate::syntax::Lang;
use crate::text::{clip, escape, quote};

/// The columns that the name of a file of rules may take in a prompt.
const LONGEST_NAME: usize = 24;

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

/// Rules are the same if they are the same text from the same file.
impl PartialEq for Semantics {
    fn eq(&self, other: &Semantics) -> bool {
        let same_rules = match (&self.rules, &other.rules) {
            (Some(own), Some(other)) => own.source.file == other.source.file && own.source.text == other.source.text,
            (own, other) => own.is_none() && other.is_none(),
        };
        self.options == other.options && same_rules
    }
}

impl Semantics {
    pub fn with_rules(&self, rules: Option<Rc<Rulebook>>) -> Semantics {
        Semantics { options: self.options, rules }
    }

    pub fn with_options(&self, options: Options) -> Semantics {
        Semantics { options, rules: self.rules.clone() }
    }

    /// Makes the setting that [`list`](Self::list) calls `name` as it is in `other`.
    pub fn take_over(&mut self, name: &str, other: &Semantics) {
        match other.options.list().into_iter().find(|(own, _)| *own == name) {
            Some((_, value)) => self.options.set(name, &value).expect("an option takes the value that it lists"),
            None => self.rules.clone_from(&other.rules),
        }
    }

    /// The rules, if they say how code in `lang` is typed.
    pub fn typing_rules(&self, lang: Lang) -> Option<&Rulebook> {
        self.rules.as_deref().filter(|rules| lang == language() && rules.is_about(Relation::Typing))
    }

    /// The file of the rules, as the user named it.
    pub fn rules_name(&self) -> Option<&str> {
        self.rules.as_ref().map(|rules| rules.source.name.as_str())
    }

    /// Fails if the parts do not go together. Rules say for themselves what a variation would change.
    pub fn check(&self) -> Result<(), Error> {
        let (Some(name), Some(variation)) = (self.rules_name(), self.options.variation()) else { return Ok(()) };
        let error = Error::usage(format!("the variation `{variation}` does not go with the rules of {}", quote(name)));
        Err(error.help(Some("use one or the other, or write the variation as a rule")))
    }

    /// Without what is only for other languages than `lang`.
    pub fn for_language(&self, lang: Lang) -> Semantics {
        let mut semantics = self.clone();
        if lang != language() {
            semantics.rules = None;
        }
        if !lang.about().has_editions {
            semantics.options.edition = Edition::default();
        }
        semantics
    }

    /// The name and value of each option, and of the rules.
    pub fn list(&self) -> Vec<(&'static str, String)> {
        let rules = ("rules", escape(self.rules_name().unwrap_or("off")).into_owned());
        self.options.list().into_iter().chain([rules]).collect()
    }

    /// Each thing that can change an answer and is not the default: `my.rules`, `course`, `call name`.
    pub fn unusual(&self) -> Vec<String> {
        self.rules_name().map(short_name).into_iter().chain(self.options.unusual()).collect()
    }

    /// The same, for a sentence.
    pub fn described(&self) -> String {
        let unusual = self.unusual();
        if unusual.is_empty() { "the defaults".into() } else { unusual.join(", ") }
    }
}

/// The last part of `path`, fit for a prompt. It has none of the signs by which a pasted prompt is known.
fn short_name(path: &str) -> String {
    let name = Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy());
    clip(&escape(&name).replace(['[', ']', '>'], "?"), LONGEST_NAME).into_owned()
}
