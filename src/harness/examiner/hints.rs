//! The likely cause of a fault. A guess is made only where some other rule gives exactly the interpreter's result.

use super::coverage::Division;
use super::question::{Question, answer_under};
use super::verdict::{Verdict, judge};
use crate::diagnostic::ErrorKind;
use crate::harness::process::{End, Ran};
use crate::harness::topics::{Topic, Topics};
use crate::options::{Assignment, CallBy, Edition, Options, Order};
use crate::syntax::tokens::code_tokens;
use crate::value::Value;

pub fn hint(question: &Question, ran: &Ran, verdict: Verdict) -> Option<String> {
    let evidence = Evidence { question, ran };
    if let Verdict::Misconduct(topic) = verdict {
        return evidence.of_conduct(topic).map(String::from);
    }
    if let Some(error) = question.answer.error.as_ref().filter(|error| error.kind() == ErrorKind::Type) {
        let current = Options { edition: Edition::Current, ..question.options };
        let edition =
            if evidence.fits(&question.program.text, current) { "; it is right in the current edition" } else { "" };
        return Some(format!("your checker lets this through: {}{edition}", error.message()));
    }
    let of_rules = evidence.other_rules().or_else(|| evidence.other_division()).map(String::from);
    of_rules.or_else(|| evidence.other_operator()).or_else(|| evidence.of_symptom(verdict).map(String::from))
}

struct Evidence<'e> {
    question: &'e Question,
    ran: &'e Ran,
}

impl Evidence<'_> {
    /// Whether the interpreter did what is right for `text` under `options`.
    fn fits(&self, text: &str, options: Options) -> bool {
        answer_under(&self.question.program.with_text(text), options).is_some_and(|answer| {
            let conduct = Topics::from_iter([Topic::DoubleFormat]);
            matches!(judge(self.question, &answer, self.ran, conduct), Verdict::Right | Verdict::Misconduct(_))
        })
    }

    fn fits_with(&self, start: usize, end: usize, replacement: &str) -> bool {
        let text = &self.question.program.text;
        self.fits(&format!("{}{replacement}{}", &text[..start], &text[end..]), self.question.options)
    }

    fn other_rules(&self) -> Option<&'static str> {
        let usual = self.question.options;
        let right_first = Options { order: Order::Right, ..usual };
        let guesses: &[(Options, &str)] = match self.question.topic() {
            Topic::ShortCircuit => {
                &[(Options { shortcut: false, ..usual }, "this is what evaluating both operands gives")]
            }
            Topic::OperandOrder => &[(right_first, "this is what evaluating the right operand first gives")],
            Topic::ArgumentOrder => &[(right_first, "this is what evaluating the last argument first gives")],
            Topic::CallByValue => &[
                (
                    Options { call: CallBy::Need, ..usual },
                    "this is what evaluating an argument only when it is used gives",
                ),
                (Options { call: CallBy::Name, ..usual }, "this is what evaluating an argument at each use gives"),
            ],
            Topic::LazyAssignment => &[(
                Options { assign: Some(Assignment::Eager), ..usual },
                "this is what a strict storage gives, such as Haskell's `Data.Map.Strict`",
            )],
            Topic::Grouping => &[(Options { course: false, ..usual }, "this is what grouping to the left gives")],
            _ => &[],
        };
        guesses.iter().find(|(options, _)| self.fits(&self.question.program.text, *options)).map(|(_, hint)| *hint)
    }

    fn other_division(&self) -> Option<&'static str> {
        self.question.divisions.iter().find_map(|division| {
            let (value, hint) = self.divided_otherwise(division)?;
            let text = value.to_string();
            let text = text.strip_prefix('-').map_or(text.clone(), self.question.program.course().spellings.negative);
            self.fits_with(division.span.start as usize, division.span.end as usize, &text).then_some(hint)
        })
    }

    /// What a wrong interpreter is likely to make of `division`, and why.
    fn divided_otherwise(&self, Division { op, left, right, .. }: &Division) -> Option<(Value, &'static str)> {
        if let (Value::Double(a), Value::Double(b)) = (left, right) {
            let hint = "this is what dividing two `int`s gives, so the value was never converted to a `double`";
            return Some((Value::Double((a / b).trunc()), hint));
        }
        let rounding = self.question.program.course().wrong_roundings.iter().find(|rounding| rounding.right == *op)?;
        Some((rounding.wrong.apply(left.clone(), right).ok()?, rounding.hint))
    }

    fn other_operator(&self) -> Option<String> {
        let confusions: &[(&str, &str)] = match self.question.topic() {
            Topic::StrictBoundary => &[("<", "<="), (">", ">=")],
            Topic::InclusiveBoundary => &[("<=", "<"), (">=", ">")],
            Topic::Ordering => &[("<", ">"), (">", "<"), ("<=", ">="), (">=", "<=")],
            Topic::Equality | Topic::BoolEquality => &[("==", "!="), ("!=", "==")],
            Topic::Logic => &[("&&", "||"), ("||", "&&"), ("and", "or"), ("or", "and")],
            Topic::Increment | Topic::DoubleIncrement => &[("++", "--"), ("--", "++")],
            Topic::IncrementValue => &[("a++", "++a"), ("a--", "--a"), ("++a", "a++"), ("--a", "a--")],
            _ => return None,
        };
        let program = &self.question.program;
        for token in code_tokens(&program.text, program.lang()) {
            for (written, meant) in
                confusions.iter().filter(|(written, _)| program.text[token.start..].starts_with(written))
            {
                if token.text.len() <= written.len() && self.fits_with(token.start, token.start + written.len(), meant)
                {
                    return Some(format!("this is what `{meant}` gives in the place of `{written}`"));
                }
            }
        }
        None
    }

    fn of_symptom(&self, verdict: Verdict) -> Option<&'static str> {
        let (wanted, got) = (self.question.answer.output.trim(), self.ran.stdout.trim());
        let goes_on = got.len() > wanted.len() && got.starts_with(wanted);
        Some(match (self.question.topic(), verdict) {
            (_, Verdict::Failed) if self.ran.heading() == Some(ErrorKind::Type) => {
                "your checker refuses a well-typed program"
            }
            (_, Verdict::Failed) if self.ran.heading() == Some(ErrorKind::Syntax) => {
                "your parser refuses a right program"
            }
            (Topic::LongLoop, Verdict::Failed) => {
                "does your `while` call itself for each round? Then the stack overflows; use a loop"
            }
            (Topic::While | Topic::For, Verdict::WrongOutput) if goes_on => "your loop goes round too often",
            (Topic::ReturnInLoop | Topic::VoidReturn, Verdict::Hung) => "your loop goes on after `return`",
            (Topic::EarlyReturn | Topic::ReturnInLoop | Topic::VoidReturn, _) if goes_on => {
                "your function goes on after `return`"
            }
            (Topic::Uninitialized, Verdict::Unnoticed) => {
                "your variables start with a value; they must start with none"
            }
            (Topic::OwnInitialiser, Verdict::Unnoticed) => {
                "you evaluate the initialiser before you declare the variable"
            }
            (Topic::FreshVariable, Verdict::Unnoticed) => {
                "the new variable has the value of an earlier one of its name"
            }
            (Topic::BigIntegers, _) => "your integers overflow; Haskell's `Integer` does not, but its `Int` does",
            (topic, Verdict::WrongOutput) if topic.is_conversion() && format!("{got}.0") == wanted => {
                "the value is still an `int`"
            }
            _ => return None,
        })
    }

    fn of_conduct(&self, topic: Topic) -> Option<&'static str> {
        Some(match topic {
            Topic::OutputLayout if self.ran.marked => "the output starts with a byte-order mark",
            Topic::OutputLayout => "the numbers are right, but the white space between them is not",
            Topic::StandardError if self.ran.end == End::Exited(0) => {
                "is a debugging message left in? The course's runner fails it"
            }
            Topic::DoubleFormat => "the value is right, but the course's runner compares the text",
            Topic::ErrorHeading => "the course's runner looks for exactly those words",
            _ => return None,
        })
    }
}
