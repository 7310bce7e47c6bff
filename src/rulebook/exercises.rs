//! Questions: the exercises that are built in, and a teacher's own.

use std::sync::Arc;

use super::{language, notation};
use crate::diagnostic::Error;
use crate::source::Source;
use crate::text::{did_you_mean, join, quote};

const HOW_TO_ANSWER: &str = "\
#
# Write your rules below, with a blank line between them. A rule is its premises, a bar `---` with any name and
# conditions after it, and its conclusion. `bigstep rules FILE` marks them, and `:help rules` has the notation.
# In ASCII, Γ is `G`, Δ is `D`, γ is `g`, δ is `d`, ⊢ is `|-`, ⇓ and ⇒ are `=>`, and ⟨v; γ′⟩ is `<v; g'>`.

";

/// The name and the title of each.
pub fn titles() -> impl Iterator<Item = (&'static str, &'static str)> {
    let title = |text: &'static str| text.lines().next().unwrap_or("").trim_start_matches("title: ");
    language().about().exercises.iter().map(move |(name, text)| (*name, title(text)))
}

pub fn named(name: &str) -> Result<Arc<Source>, Error> {
    let (all, names) = (language().about().exercises, || titles().map(|(name, _)| name));
    let Some((name, text)) = all.iter().find(|(own, _)| *own == name) else {
        let help = did_you_mean(name, names()).unwrap_or(format!("the exercises are {}", join(names(), ", ")));
        return Err(Error::usage(format!("there is no exercise {}", quote(name))).help(Some(help)));
    };
    Ok(Source::new(*name, *text))
}

pub fn to_answer_in(name: &str) -> Result<String, Error> {
    Ok(format!("{}{HOW_TO_ANSWER}", named(name)?.text))
}

/// What a file has before its first rule, if that asks for something.
pub fn question_in(source: &Arc<Source>) -> Option<&str> {
    check_question(source).ok()?;
    Some(source.text[..notation::start_of_rules(source)].trim_end())
}

/// Fails unless it has a heading that can be read, and that asks for something.
pub fn check_question(question: &Arc<Source>) -> Result<(), Error> {
    let file = notation::read(&Source::new("", ""), Some(question));
    if let Some(slip) = file.slips.into_iter().next() {
        return Err(slip.error.into());
    } else if file.heading.is_none_or(|heading| heading.asked.is_empty()) {
        let error = Error::usage(format!("the question {} asks for nothing", quote(&question.name)));
        return Err(
            error.help(Some("it needs a heading with a line `asked:`; `bigstep rules --exercise loops` shows one"))
        );
    }
    Ok(())
}
