//! Whether an interpreter's run answers a question. Only what the course lays down is compared.

use super::mistakes::WITNESS;
use super::question::Question;
use crate::diagnostic::ErrorKind;
use crate::harness::course::Course;
use crate::harness::process::{End, Ran};
use crate::harness::program::Answer;
use crate::harness::topics::{Category, Topic, Topics};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Right,
    /// The result is right, but the course's runner would not take it.
    Misconduct(Topic),
    /// It finished, and printed something else.
    WrongOutput,
    /// It reported an error that is not there.
    Failed,
    /// It let an error pass.
    Unnoticed,
    Hung,
}

/// `excused` is the misconduct that is no longer to be pointed out.
pub fn judge(question: &Question, answer: &Answer, ran: &Ran, excused: Topics) -> Verdict {
    let course = question.program.course();
    let mut misconduct = Topics::default();
    let verdict = match answer.error.as_ref().map(|error| error.kind()) {
        None if ran.end.was_stopped() => Verdict::Hung,
        None => of_good_run(course, &answer.output, ran, &mut misconduct),
        Some(kind) => of_error(question, kind, &answer.output, ran, &mut misconduct),
    };
    match misconduct.iter().find(|&topic| !excused.has(topic)) {
        _ if verdict != Verdict::Right => verdict,
        // A plain `double` is tried before any conversion, so here it is the conversion that is missing.
        Some(Topic::DoubleFormat) if question.topics.iter().any(|topic| topic.category() == Category::Conversion) => {
            Verdict::WrongOutput
        }
        Some(topic) => Verdict::Misconduct(topic),
        None => Verdict::Right,
    }
}

fn of_good_run(course: &Course, output: &str, ran: &Ran, misconduct: &mut Topics) -> Verdict {
    let (wanted, got) = (words(output), words(&ran.stdout));
    let same_words = wanted.len() == got.len() && wanted.iter().zip(&got).all(|(wanted, got)| same_number(wanted, got));
    if !same_words && wanted.concat() != got.concat() {
        return if ran.heading().is_some() || ran.end != End::Exited(0) {
            Verdict::Failed
        } else {
            Verdict::WrongOutput
        };
    }
    // The Chalmers runner never looks at the exit status, which may well be the result of `main`.
    if ran.heading().is_some() || (!course.has_runner && ran.end != End::Exited(0)) {
        return Verdict::Failed;
    }
    let shape = |text: &str| text.trim().lines().map(|line| words(line).len()).collect::<Vec<_>>();
    misconduct.add_if(!same_words || shape(output) != shape(&ran.stdout), Topic::OutputLayout);
    if course.has_runner {
        let is_padded = ran.stdout.trim().lines().any(|line| line != line.trim());
        misconduct.add_if(ran.marked || is_padded, Topic::OutputLayout);
        misconduct.add_if(!ran.stderr.trim().is_empty(), Topic::StandardError);
        let is_misspelt = |(wanted, got): (&&str, &&str)| wanted != got && has_one_spelling(wanted);
        misconduct.add_if(same_words && wanted.iter().zip(&got).any(is_misspelt), Topic::DoubleFormat);
    }
    Verdict::Right
}

fn of_error(question: &Question, kind: ErrorKind, output: &str, ran: &Ran, misconduct: &mut Topics) -> Verdict {
    let course = question.program.course();
    let (wanted, got) = (words(output), words(&ran.stdout));
    let printed: Vec<&str> = got.iter().copied().take_while(|word| word.parse::<f64>().is_ok()).collect();
    let has_message = got.len() > wanted.len().max(printed.len());
    if ran.end.was_stopped() || !(ran.complains() || has_message) {
        return Verdict::Unnoticed;
    }
    // Only the Chalmers course says how to tell errors apart, and that types are checked before the run.
    let is_named = !course.has_runner || ran.reports(kind, question.options.edition);
    if kind == ErrorKind::Type && !is_named && !printed.is_empty() {
        return Verdict::Unnoticed;
    }
    if kind == ErrorKind::Interpreter {
        // Output may be lost with the error, but none may be wrong, and none may come after it.
        if printed.len() > wanted.len() {
            return Verdict::Unnoticed;
        } else if !wanted.iter().zip(&printed).all(|(wanted, got)| same_number(wanted, got)) {
            return Verdict::WrongOutput;
        }
    }
    // Text on standard error may be mere noise, so it alone does not show that the error was seen.
    if !is_named && ran.end == End::Exited(0) && !has_message && ran.heading().is_none() && !says_error(&ran.stderr) {
        return Verdict::Unnoticed;
    }
    misconduct.add_if(!is_named, Topic::ErrorHeading);
    let was_run = course.spellings.witness.is_some() && ran.stdout.lines().next().map(str::trim) == Some(WITNESS);
    misconduct.add_if(kind == ErrorKind::Type && was_run, Topic::CheckedEverywhere);
    Verdict::Right
}

fn says_error(text: &str) -> bool {
    let text = text.to_lowercase();
    ["error", "exception", "uninit", "fail"].iter().any(|word| text.contains(word))
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// Integers must be equal. A long double may be rounded to the six digits that C and C++ print.
fn same_number(wanted: &str, got: &str) -> bool {
    match (wanted.contains(['.', 'e']), wanted.parse::<f64>(), got.parse::<f64>()) {
        (true, Ok(exact), Ok(got)) if wanted.len() <= 7 => exact == got,
        (true, Ok(wanted), Ok(got)) => (wanted - got).abs() <= (wanted.abs() * 5.1e-6).max(5.1e-7),
        _ => wanted == got,
    }
}

/// Whether the courses' languages all print this double alike. Haskell has `5.0e-2`, and C++ rounds a long one.
fn has_one_spelling(double: &str) -> bool {
    let magnitude = double.trim_start_matches('-');
    magnitude.len() <= 7 && (magnitude == "0.0" || !magnitude.starts_with("0.0"))
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;
    use crate::harness::cmm::PROGRAM;
    use crate::harness::program::{Program, course_options};

    fn verdict(statements: &str, stdout: &str, stderr: &str, status: i32) -> Verdict {
        let program = Program::new(&PROGRAM, &format!("int main() {{ {statements} return 0; }}"), "");
        let question = Question::new(program, course_options(Default::default(), 100)).unwrap();
        let ran =
            Ran { stdout: stdout.into(), stderr: stderr.into(), marked: false, end: End::Exited(status), stage: None };
        judge(&question, &question.answer, &ran, Topics::default())
    }

    #[test]
    fn doubles_are_numbers_and_integers_are_exact() {
        assert_eq!(verdict("printDouble(1.0 / 3.0); printDouble(0.05);", "0.333333\n5.0e-2", "", 3), Right);
        assert_eq!(verdict("printDouble(2.0);", "2\n", "", 0), Misconduct(Topic::DoubleFormat));
        assert_eq!(verdict("printDouble(2);", "2\n", "", 0), WrongOutput);
        assert_eq!(verdict("printDouble(0.5);", "0.0\n", "", 0), WrongOutput);
        assert_eq!(verdict("printInt(1000001);", "1000000\n", "", 0), WrongOutput);
        assert_eq!(verdict("printInt(1);", "1\n1\n", "", 0), WrongOutput);
        assert_eq!(verdict("printInt(1); printInt(2);", "12", "", 0), Misconduct(Topic::OutputLayout));
        assert_eq!(verdict("printInt(1);", "1\n", "parsed", 0), Misconduct(Topic::StandardError));
    }

    #[test]
    fn errors_are_compared_by_kind_and_not_by_wording() {
        let unset = "int a; printInt(1); printInt(a);";
        assert_eq!(verdict(unset, "1\nINTERPRETER ERROR\ntheirs\n", "", 0), Right);
        assert_eq!(verdict(unset, "1\n", "Exception", 1), Misconduct(Topic::ErrorHeading));
        assert_eq!(verdict(unset, "1\n", "", 0), Unnoticed);
        assert_eq!(verdict(unset, "1\n0\n", "INTERPRETER ERROR", 1), Unnoticed);
        let ill_typed = "printInt(7); 1 + true;";
        assert_eq!(verdict(ill_typed, "", "INTERPRETER ERROR", 1), Misconduct(Topic::ErrorHeading));
        assert_eq!(verdict(ill_typed, "7\n", "ClassCastException", 1), Unnoticed);
        assert_eq!(verdict(ill_typed, "", "parsed", 0), Unnoticed);
        assert_eq!(verdict(ill_typed, "7\nTYPE ERROR", "", 1), Misconduct(Topic::CheckedEverywhere));
    }
}
