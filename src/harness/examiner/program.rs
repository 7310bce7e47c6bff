//! The programs that an interpreter is given, and the forms that homework comes in.

use crate::syntax::Lang;
use crate::syntax::laid_out;

/// A part of a language that an assignment asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Homework {
    /// xy from X to `y`, without `read`, `write`, `print` and `for`.
    XyValue,
    /// xy with those four, and no X.
    XyIo,
    /// SIMP as one `vars`.
    SimpVars,
    /// SIMP as a list of functions.
    SimpFunctions,
    Cmm,
}

impl Homework {
    pub fn of(lang: Lang) -> &'static [Homework] {
        match lang {
            Lang::Xy => &[Homework::XyValue, Homework::XyIo],
            Lang::Simp => &[Homework::SimpVars, Homework::SimpFunctions],
            Lang::Cmm => &[Homework::Cmm],
        }
    }

    pub fn lang(self) -> Lang {
        match self {
            Homework::XyValue | Homework::XyIo => Lang::Xy,
            Homework::SimpVars | Homework::SimpFunctions => Lang::Simp,
            Homework::Cmm => Lang::Cmm,
        }
    }

    /// As `--form` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Homework::XyValue => "x",
            Homework::XyIo => "io",
            Homework::SimpVars => "vars",
            Homework::SimpFunctions => "functions",
            Homework::Cmm => "program",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Homework::XyValue => "with X and `y`",
            Homework::XyIo => "with `read`, `write`, `print` and `for`, and no X",
            Homework::SimpVars => "with no functions",
            Homework::SimpFunctions => "with only functions",
            Homework::Cmm => "with `int main()`",
        }
    }

    /// What any interpreter that takes this form can run.
    pub fn simplest(self) -> Program {
        let text = match self {
            Homework::XyValue => "y := 7;",
            Homework::XyIo => "write 7;",
            Homework::SimpVars => "(vars [(a 0)] (print 7))",
            Homework::SimpFunctions => "(fun (main) (vars [(a 0)] (print 7) (return 0)))",
            Homework::Cmm => "int main() { printInt(7); return 0; }",
        };
        Program::new(self, text, "")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub homework: Homework,
    pub text: String,
    /// Numbers to be read, one a line; or, for xy from X to `y`, X.
    pub input: String,
}

impl Program {
    pub fn new(homework: Homework, text: &str, input: &str) -> Program {
        let input = match homework {
            Homework::XyValue => input.split_whitespace().next().unwrap_or("0").into(),
            _ => input.split_whitespace().map(|number| format!("{number}\n")).collect(),
        };
        Program { homework, text: laid_out(text, homework.lang()), input }
    }

    pub fn with_text(&self, text: &str) -> Program {
        Program::new(self.homework, text, &self.input)
    }

    pub fn lang(&self) -> Lang {
        self.homework.lang()
    }

    pub fn x(&self) -> Option<&str> {
        (self.homework == Homework::XyValue).then_some(&self.input)
    }

    /// What it is given on standard input.
    pub fn stdin(&self) -> &str {
        if self.x().is_some() { "" } else { &self.input }
    }
}
