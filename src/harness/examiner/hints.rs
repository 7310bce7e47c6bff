//! What to say of a fault. A [cause](super::causes) is claimed only if it gives the interpreter's result, and then
//! foretells its result for a further program. Otherwise the hint says what was seen.

use super::candidate::Patience;
use super::causes::{Cause, causes};
use super::inquiry::{Finding, Inquiry};
use super::question::{Answer, Question, answer_under};
use super::verdict::{Verdict, judge};
use crate::diagnostic::{Error, ErrorKind};
use crate::harness::process::{End, Ran};
use crate::harness::topics::{Topic, Topics};
use crate::options::Options;
use crate::syntax::tokens::{Kind, code_tokens};
use crate::text::thousands;

const FURTHER_PROGRAMS: usize = 2;

impl Inquiry<'_> {
    /// `others` are more programs that a cause can be tried on.
    pub fn cause(&self, finding: &Finding, suspect: Topic, others: &[Question]) -> Result<Option<Cause>, Error> {
        let question = &finding.question;
        let fitting =
            causes(suspect, question).into_iter().filter_map(|cause| Some(((cause.predict)(question)?, cause)));
        for (seen, cause) in fitting.filter(|(answer, _)| fits(question, answer, &finding.ran)) {
            let alike = others.iter().filter(|other| other.topic() == suspect && other.program != question.program);
            let further = with_other_numbers(question).into_iter().chain(alike.cloned());
            let mut tests: Vec<(Answer, Question)> = further
                .filter(|other| other.topics.has(suspect) && self.ledger.allows(other))
                // An interpreter may have the mistake for one operator alone.
                .filter(|other| operators(question).all(|operator| operators(other).any(|own| own == operator)))
                .filter_map(|other| Some(((cause.predict)(&other)?, other)))
                .filter(|(foretold, other)| !foretold.is_same(&other.answer))
                .collect();
            // The best test has a new result, both by the cause and by the rules.
            tests.sort_by_key(|(foretold, other)| (foretold.is_same(&seen), other.answer.is_same(&question.answer)));
            tests.dedup_by(|(a, _), (b, _)| a.is_same(b));
            let mut holds = !tests.is_empty();
            for (foretold, other) in tests.iter().take(FURTHER_PROGRAMS) {
                holds = holds && fits(other, foretold, &self.candidate.run(other, Patience::Usual)?);
            }
            if holds {
                return Ok(Some(cause));
            }
        }
        Ok(None)
    }
}

fn operators(Question { program, .. }: &Question) -> impl Iterator<Item = &str> {
    let tokens = code_tokens(&program.text, program.lang()).map(|token| token.text);
    tokens.filter(|text| {
        text.starts_with(['&', '|', '!', '<', '>', '+', '-', '*', '/']) || ["==", "if", "while"].contains(text)
    })
}

/// Whether `ran` would be right if `answer` were.
fn fits(question: &Question, answer: &Answer, ran: &Ran) -> bool {
    let excused = Topics::from_iter([Topic::DoubleFormat]);
    matches!(judge(question, answer, ran, excused), Verdict::Right | Verdict::Misconduct(_))
}

/// The same program with a numeral changed, in one place or wherever it stands.
fn with_other_numbers(question: &Question) -> Vec<Question> {
    let (program, mut texts) = (&question.program, Vec::new());
    for numeral in code_tokens(&program.text, program.lang()).filter(|token| token.kind == Kind::Number) {
        let (whole, fraction) = numeral.text.split_at(numeral.text.find('.').unwrap_or(numeral.text.len()));
        let Ok(whole) = whole.parse::<i128>() else { continue };
        for new in [whole + 1, whole + 4, 0].map(|whole| format!("{whole}{fraction}")) {
            texts.push(program.edited(numeral.span(), &new));
            texts.push(program.with_tokens(|token| (token.text == numeral.text).then(|| new.clone())));
        }
    }
    texts.iter().filter_map(|text| question.with_text(text)).filter(|other| other.program != *program).collect()
}

/// What is worth pointing out in the two results, with no claim about why.
pub fn seen(Finding { question, ran, verdict }: &Finding, topic: Topic) -> Option<String> {
    let (wanted, got) = (question.answer.output.trim(), ran.stdout.trim());
    let everything = format!("{}{}", ran.stdout, ran.stderr).to_lowercase().replace(' ', "");
    Some(match (*verdict, &question.answer.error) {
        (Verdict::Misconduct(Topic::ErrorHeading), Some(error)) if topic != Topic::ErrorHeading => {
            format!("it stops without the words {}, which it does have for other programs", error.kind().heading())
        }
        (Verdict::Misconduct(_), _) => of_conduct(topic, ran)?.into(),
        (Verdict::Unnoticed, Some(error)) if error.kind() == ErrorKind::Type => {
            let current = Options { edition: Default::default(), ..question.options };
            let is_right_now = answer_under(&question.program, current).is_some();
            let edition = if is_right_now { "; it is right in the current edition" } else { "" };
            format!("your checker lets this through: {}{edition}", error.message())
        }
        (Verdict::Unnoticed, Some(error)) => format!("it does not stop at the error: {}", error.message()),
        (Verdict::Failed, _) if topic == Topic::LongLoop => {
            let how = if everything.contains("stackoverflow") { "its stack overflows in" } else { "it fails in" };
            format!("{how} a loop of {} rounds, and a short loop is right", thousands(question.rounds))
        }
        (Verdict::Failed, _) => format!("it prints {} for a right program", ran.heading()?.heading()),
        (Verdict::Hung, _) if question.topics.has(Topic::ReturnInLoop) => {
            "it does not end, where `return` ends the loop".into()
        }
        (Verdict::WrongOutput, _) if format!("{got}.0") == wanted => "the value is printed as an `int`".into(),
        (Verdict::WrongOutput, _)
            if got.len() > wanted.len() && got.lines().take(wanted.lines().count()).eq(wanted.lines()) =>
        {
            "it goes on printing where the program has ended".into()
        }
        (Verdict::WrongOutput, _) if wanted.lines().take(got.lines().count()).eq(got.lines()) => {
            "the end of the output is missing".into()
        }
        _ => return None,
    })
}

fn of_conduct(topic: Topic, ran: &Ran) -> Option<&'static str> {
    Some(match topic {
        Topic::OutputLayout if ran.marked => "the output starts with a byte-order mark",
        Topic::OutputLayout => "the numbers are right, but the white space between them is not",
        Topic::StandardError if ran.end == End::Exited(0) => {
            "the output is right, but the course's runner fails anything on standard error"
        }
        Topic::DoubleFormat => "the value is right, but the course's runner compares the text",
        Topic::ErrorHeading => "the course's runner looks for exactly those words",
        _ => return None,
    })
}
