//! The programs that an interpreter, or a file of rules, is given.

use super::course::{Course, Homework};
use super::course_of;
use crate::diagnostic::Error;
use crate::engine::Job;
use crate::engine::rules::{self, Observer};
use crate::options::{Edition, Options};
use crate::runtime::{Buffer, Input, Interrupt, Runtime};
use crate::session::Entry;
use crate::source::Source;
use crate::syntax::term::Term;
use crate::syntax::{Form, Lang, Listing, laid_out};
use crate::value::{BinaryOp, Value};

const MOST_CALLS: usize = 30;

/// For a program that does not say what it is to read.
pub const USUAL_INPUT: &str = "3 -4 0 7 1 12 -1 2 5 9 -6 8 3 1 4 1 5 9 2 6 -5 3 5 8 0 7 9 -3 2 3";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub homework: &'static Homework,
    pub text: String,
    /// Numbers to be read, one a line; or X, if the homework takes that.
    pub input: String,
}

#[derive(Clone)]
pub struct Answer {
    pub output: String,
    pub error: Option<Error>,
    /// How many numbers it reads.
    pub read: usize,
}

impl Answer {
    pub fn is_same(&self, other: &Answer) -> bool {
        self.output == other.output && self.error.as_ref().map(Error::kind) == other.error.as_ref().map(Error::kind)
    }
}

pub fn course_options(edition: Edition, most_steps: u64) -> Options {
    Options { course: true, edition, max_steps: Some(most_steps), max_depth: MOST_CALLS, ..Options::default() }
}

impl Program {
    pub fn new(homework: &'static Homework, text: &str, input: &str) -> Program {
        Program::as_it_is(homework, laid_out(text, homework.lang), input)
    }

    /// The same, without the time that it takes to lay the text out.
    pub fn as_it_is(homework: &'static Homework, text: String, input: &str) -> Program {
        let input = if homework.takes_x {
            input.split_whitespace().next().unwrap_or("0").into()
        } else {
            input.split_whitespace().map(|number| format!("{number}\n")).collect()
        };
        Program { homework, text, input }
    }

    pub fn parse(&self, options: Options) -> Option<Entry> {
        let source = Source::new("program", &*self.text);
        Entry::file(&source, Some(self.lang()), Form::Program, options.variant(), self.x()).ok()
    }

    pub fn tree(&self, options: Options) -> Option<Term> {
        Some(self.parse(options)?.unit.term(None))
    }

    /// Another program in the same form, and with the same input.
    pub fn with_tree(&self, tree: &Term) -> Program {
        Program { homework: self.homework, text: self.printer().page(tree), input: self.input.clone() }
    }

    /// For printing trees as the course reads them.
    pub fn printer(&self) -> Listing {
        let mut listing = Listing::blank(self.lang());
        listing.variant.course = true;
        listing
    }

    /// The answer of its `job`, unless the run passes a limit or runs out of input.
    pub fn run(&self, job: &Job, observer: &mut impl Observer) -> Option<Answer> {
        let (mut host, mut input) = (Buffer::new(self.stdin()), Input::default());
        input.record();
        let mut runtime = Runtime::new(&mut host, &mut input, &Interrupt::default(), MOST_CALLS);
        let error = match rules::run(job, &mut runtime, observer) {
            Ok(finish) => job.print_ending(&finish, &mut runtime).err(),
            Err(fault) if !fault.can_be_stored() || fault.is_bad_input() => return None,
            Err(fault) => Some(job.report(fault)),
        };
        Some(Answer { output: host.output().into(), error, read: input.take_record().len() })
    }

    /// What it gives under any `options`, if it is well typed and ends.
    pub fn answer(&self, options: Options) -> Option<Answer> {
        let job = self.parse(options)?.job(options).ok()?;
        self.run(&job, &mut rules::Unobserved)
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
    pub fn literal(&self, value: &Value) -> Term {
        let text = match value {
            Value::Bool(truth) if self.lang().about().truth_is_number => u8::from(*truth).to_string(),
            _ => value.to_string(),
        };
        match text.strip_prefix('-').filter(|_| !self.course().spellings.has_negative_literals) {
            Some(digits) => self.operation(Term::literal("0"), BinaryOp::Sub, Term::literal(digits)),
            None => Term::Literal(text),
        }
    }

    /// `left op right`, which leans on no precedence wherever it stands.
    pub fn operation(&self, left: Term, op: BinaryOp, right: Term) -> Term {
        let operation = Term::Binary(op, Box::new([left, right]));
        if self.lang().about().has_lists() { operation } else { operation.bracketed() }
    }

    /// The first so many numbers of its input.
    pub fn input_up_to(&self, count: usize) -> String {
        self.input.split_inclusive('\n').take(count).collect()
    }

    /// What it is given on standard input.
    pub fn stdin(&self) -> &str {
        if self.x().is_some() { "" } else { &self.input }
    }
}
