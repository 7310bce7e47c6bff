//! The programs that an interpreter is given.

use crate::harness::course::{Course, Homework};
use crate::harness::course_of;
use crate::syntax::{Lang, laid_out};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub homework: &'static Homework,
    pub text: String,
    /// Numbers to be read, one a line; or X, if the homework takes that.
    pub input: String,
}

impl Program {
    pub fn new(homework: &'static Homework, text: &str, input: &str) -> Program {
        let input = if homework.takes_x {
            input.split_whitespace().next().unwrap_or("0").into()
        } else {
            input.split_whitespace().map(|number| format!("{number}\n")).collect()
        };
        Program { homework, text: laid_out(text, homework.lang), input }
    }

    pub fn with_text(&self, text: &str) -> Program {
        Program::new(self.homework, text, &self.input)
    }

    pub fn lang(&self) -> Lang {
        self.homework.lang
    }

    pub fn course(&self) -> &'static Course {
        course_of(self.lang())
    }

    pub fn x(&self) -> Option<&str> {
        self.homework.takes_x.then_some(&self.input)
    }

    /// What it is given on standard input.
    pub fn stdin(&self) -> &str {
        if self.x().is_some() { "" } else { &self.input }
    }
}
