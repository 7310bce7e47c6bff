//! The list of the languages.

use std::fmt;

use super::language::Language;
use super::{cmm, simp, xy};

/// One of the languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lang {
    /// Birmingham's xy.
    Xy,
    /// Waterloo's SIMP.
    Simp,
    /// Chalmers's C--.
    Cmm,
}

impl Lang {
    pub(crate) const ALL: [Lang; 3] = [Lang::Xy, Lang::Simp, Lang::Cmm];

    /// That of a new session, and of a text that could be in any.
    pub(crate) const USUAL: Lang = Lang::Cmm;

    pub(crate) fn about(self) -> &'static Language {
        match self {
            Lang::Xy => &xy::LANGUAGE,
            Lang::Simp => &simp::LANGUAGE,
            Lang::Cmm => &cmm::LANGUAGE,
        }
    }

    /// `xy`, `simp` or `cmm`.
    pub fn name(self) -> &'static str {
        self.about().name
    }

    /// `xy, simp or cmm`, for a message: each by its `spelling`, and with this word before the `last`.
    pub(crate) fn listed(spelling: impl Fn(Lang) -> String, last: &str) -> String {
        let [others @ .., final_one] = Lang::ALL.map(spelling);
        format!("{} {last} {final_one}", others.join(", "))
    }

    pub(crate) fn named(name: &str) -> Option<Lang> {
        let name = name.to_lowercase();
        Lang::ALL.into_iter().find(|lang| lang.name() == name || lang.about().aliases.contains(&&*name))
    }

    /// The language of a file name. Some editors add `.txt` to whatever they save.
    pub(crate) fn of_name(name: &str) -> Option<Lang> {
        let name = name.to_lowercase();
        let (_, extension) = name.strip_suffix(".txt").unwrap_or(&name).rsplit_once('.')?;
        Lang::ALL.into_iter().find(|lang| lang.about().extensions.contains(&extension))
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
