//! The programs that an interpreter is given.

use crate::harness::course::{Course, Homework};
use crate::harness::course_of;
use crate::source::Span;
use crate::syntax::tokens::{Token, tokens};
use crate::syntax::{Lang, laid_out};
use crate::value::Value;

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

    /// Its text with `new` in the place of `span`.
    pub fn edited(&self, span: Span, new: &str) -> String {
        format!("{}{new}{}", &self.text[..span.start as usize], &self.text[span.end as usize..])
    }

    /// Its text with something else for each token that `replacement` has something for.
    pub fn with_tokens(&self, replacement: impl Fn(&Token) -> Option<String>) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for token in tokens(&self.text, self.lang()) {
            if let Some(new) = replacement(&token) {
                text = text + &self.text[done..token.start] + &new;
                done = token.end();
            }
        }
        text + &self.text[done..]
    }

    /// As the interpreter gets it.
    pub fn written(&self) -> String {
        (self.homework.written)(&self.text)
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

    /// `value` as an expression of its language.
    pub fn literal(&self, value: &Value) -> String {
        let text = match value {
            Value::Bool(truth) if self.lang().about().truth_is_number => u8::from(*truth).to_string(),
            _ => value.to_string(),
        };
        text.strip_prefix('-').map_or(text.clone(), self.course().spellings.negative)
    }

    /// What it is given on standard input.
    pub fn stdin(&self) -> &str {
        if self.x().is_some() { "" } else { &self.input }
    }
}
