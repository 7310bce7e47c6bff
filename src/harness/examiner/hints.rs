//! What to say of a fault. A [cause](super::causes) is claimed only if it gives the interpreter's result, foretells its
//! result for a further program, and is told from each other cause that fits. Otherwise the hint says what was seen.

use super::candidate::Patience;
use super::causes::{Cause, causes};
use super::inquiry::{Finding, Inquiry};
use super::question::Question;
use super::verdict::{Verdict, judge};
use crate::diagnostic::{Error, ErrorKind};
use crate::harness::process::{End, Ran};
use crate::harness::program::Answer;
use crate::harness::topics::{Topic, Topics};
use crate::options::Options;
use crate::syntax::term::Term;
use crate::syntax::tokens::code_tokens;
use crate::text::thousands;

const FURTHER_PROGRAMS: usize = 2;
/// The programs of its topic among which those are sought.
const MOST_ALIKE: usize = 100;

impl Inquiry<'_> {
    /// `others` are more programs that a cause can be tried on.
    pub fn cause(&self, finding: &Finding, suspect: Topic, others: &[Question]) -> Result<Option<Cause>, Error> {
        let question = &finding.question;
        let does_fit =
            |cause: &Cause| (cause.predict)(question).is_some_and(|seen| fits(question, &seen, &finding.ran));
        let mut fitting: Vec<Cause> = causes(suspect, question).into_iter().filter(does_fit).collect();
        if fitting.is_empty() {
            return Ok(None);
        }
        let alike = others.iter().filter(|other| other.topic() == suspect && other.program != question.program);
        let mut further = [with_other_numbers(question), alike.take(MOST_ALIKE).cloned().collect()].concat();
        further.retain(|other| other.topics.has(suspect) && self.ledger.allows(other));
        // An interpreter may have the mistake for one operator alone.
        further.retain(|other| operators(question).all(|operator| operators(other).any(|own| own == operator)));
        for index in (0..fitting.len()).filter(|&index| !fitting[index].hint.is_empty()) {
            let Some(tests) = tests_of(index, &fitting, question, &further) else { continue };
            let mut holds = true;
            for (foretold, other) in tests {
                holds = holds && fits(other, &foretold, &self.candidate.run(other, Patience::Usual)?);
            }
            if holds {
                return Ok(Some(fitting.swap_remove(index)));
            }
        }
        Ok(None)
    }
}

/// The programs to try one of the `fitting` causes on, with what it foretells. None if they could not settle it.
fn tests_of<'q>(
    index: usize,
    fitting: &[Cause],
    question: &Question,
    further: &'q [Question],
) -> Option<Vec<(Answer, &'q Question)>> {
    let (cause, mut tests) = (&fitting[index], Vec::new());
    let mut foretold: Vec<_> = further.iter().filter_map(|other| Some(((cause.predict)(other)?, other))).collect();
    for (_, neighbour) in fitting.iter().enumerate().filter(|(other, _)| *other != index) {
        let differs = |(answer, other): &&(Answer, &Question)| {
            (neighbour.predict)(other).is_some_and(|otherwise| !otherwise.is_same(answer))
        };
        tests.push(foretold.iter().find(differs)?.clone());
    }
    // The best test has a new result, both by the cause and by the rules.
    let seen = (cause.predict)(question)?;
    foretold.retain(|(answer, other)| !answer.is_same(&other.answer));
    foretold.sort_by_key(|(answer, other)| (answer.is_same(&seen), other.answer.is_same(&question.answer)));
    foretold.dedup_by(|(a, _), (b, _)| a.is_same(b));
    foretold.truncate(FURTHER_PROGRAMS);
    (!foretold.is_empty()).then(|| [foretold, tests].concat())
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
    let Some(tree) = question.program.tree(question.options) else { return Vec::new() };
    let mut numerals = Vec::new();
    tree.clone().visit(&mut |part| numerals.extend(other_numerals(part).into_iter().map(|new| (part.clone(), new))));
    let mut trees = tree.each_edit(&other_numerals);
    for (old, new) in numerals {
        let is_old = |part: &Term| matches!((part, &old), (Term::Literal(a), Term::Literal(b)) if a == b);
        trees.push(tree.replacing(|part| is_old(part).then(|| new.clone())));
    }
    let programs = trees.iter().map(|tree| question.program.with_tree(tree));
    programs.filter(|other| *other != question.program).filter_map(|other| question.instead(other)).collect()
}

fn other_numerals(term: &Term) -> Vec<Term> {
    let Term::Literal(text) = term else { return Vec::new() };
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let Ok(whole) = whole.parse::<i128>() else { return Vec::new() };
    [whole + 1, whole + 4, 0].map(|whole| Term::Literal(format!("{whole}{fraction}"))).into()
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
            let is_right_now = question.program.answer(current).is_some();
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
        Topic::CheckedEverywhere => "it finds the error only after it has begun to run the program",
        Topic::ErrorHeading => "the course's runner looks for exactly those words",
        _ => return None,
    })
}
