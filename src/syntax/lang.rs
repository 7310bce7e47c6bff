//! The languages by name, extension and vocabulary.

use std::fmt;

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

    /// `xy`, `simp` or `cmm`.
    pub fn name(self) -> &'static str {
        match self {
            Lang::Xy => "xy",
            Lang::Simp => "simp",
            Lang::Cmm => "cmm",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Lang> {
        match name.to_lowercase().as_str() {
            "simpl" => Some(Lang::Simp),
            "c--" => Some(Lang::Cmm),
            name => Lang::ALL.into_iter().find(|lang| lang.name() == name),
        }
    }

    /// The one that the course's tools expect comes first.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Lang::Xy => &["xy", "xyio"],
            Lang::Simp => &["simp", "simpl", "rkt"],
            Lang::Cmm => &["cc", "cmm", "c", "cpp"],
        }
    }

    /// The language of a file name. Some editors add `.txt` to whatever they save.
    pub(crate) fn of_name(name: &str) -> Option<Lang> {
        let name = name.to_lowercase();
        let (_, extension) = name.strip_suffix(".txt").unwrap_or(&name).rsplit_once('.')?;
        Lang::ALL.into_iter().find(|lang| lang.extensions().contains(&extension))
    }

    pub(crate) fn keywords(self) -> &'static [&'static str] {
        match self {
            Lang::Xy => &["if", "else", "while", "for", "read", "write", "print"],
            Lang::Simp => &[
                "vars", "fun", "set", "seq", "iif", "while", "skip", "print", "return", "div", "mod", "not", "and",
                "or", "true", "false",
            ],
            Lang::Cmm => &[
                "int", "double", "bool", "void", "if", "else", "while", "for", "return", "break", "continue", "true",
                "false",
            ],
        }
    }

    /// Whether the course's own interpreter puts off the error of an assignment.
    pub(crate) fn course_is_lazy(self) -> bool {
        self == Lang::Xy
    }

    /// What starts a comment that ends with its line.
    pub(crate) fn line_comment(self) -> &'static str {
        if self == Lang::Simp { ";" } else { "//" }
    }

    /// How to call a function that has no parameters.
    pub(crate) fn call(self, function: &str) -> String {
        if self == Lang::Simp { format!("({function})") } else { format!("{function}()") }
    }

    pub(crate) fn builtins(self) -> &'static [&'static str] {
        match self {
            Lang::Cmm => &["printInt", "printDouble", "readInt", "readDouble"],
            _ => &[],
        }
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
