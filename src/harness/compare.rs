//! Looks for a program on which an interpreter and bigstep differ, and makes it small.

use std::collections::HashSet;
use std::path::Path;
use std::time::{Duration, Instant};

use super::generate::{Flavour, Sample, generate};
use super::process::{End, Ran};
use super::reference::{Expected, expected};
use super::shrink::shrink;
use super::suite::excerpt;
use super::{Interpreter, in_parallel};
use crate::diagnostic::{Error, ErrorKind};
use crate::options::Edition;
use crate::syntax::Lang;

/// The longest that shrinking goes on. Each try that hangs costs a whole timeout, so those get less.
const PATIENCE: Duration = Duration::from_secs(60);
const PATIENCE_WITH_HANGS: Duration = Duration::from_secs(4);

pub struct Difference {
    /// Which program of the seed's it came from, counting from 1.
    pub number: usize,
    pub program: String,
    pub x: Option<i64>,
    pub expected: String,
    pub actual: String,
}

pub fn search(
    lang: Lang,
    edition: Edition,
    interpreter: &Interpreter,
    seed: u64,
    count: u64,
    progress: &(dyn Fn() + Sync),
) -> Result<Option<Difference>, Error> {
    let folder = tempfile::Builder::new()
        .prefix("bigstep-")
        .tempdir()
        .map_err(|error| Error::file("write in", &std::env::temp_dir(), error))?;
    let trial = Trial { lang, interpreter, folder: folder.path() };
    let found = in_parallel(count as usize, true, |number| {
        let (sample, right) = fair_sample(lang, edition, seed, number as u64);
        let ran = trial.run(&sample, number)?;
        progress();
        Ok((!agrees(lang, &right, &ran)).then_some((sample, right, ran)))
    })?;
    let Some((number, (sample, mut right, mut ran))) = found.into_iter().next() else { return Ok(None) };

    let hangs = matches!(&ran.end, End::Broke(how) if how.starts_with("timed out"));
    let deadline = Instant::now() + if hangs { PATIENCE_WITH_HANGS } else { PATIENCE };
    let (mut tried, refusal) = (HashSet::new(), type_error(&right));
    let sample = shrink(sample, hangs, |smaller| {
        let text = smaller.text();
        // A program must stay well typed, or keep its type error, or the difference would become another.
        let fair = (Instant::now() < deadline && tried.insert((text.clone(), smaller.x)))
            .then(|| expected(lang, edition, &text, smaller.x));
        let Some(new_right) =
            fair.flatten().filter(|new| type_error(new) == refusal && (new.error.is_none() || right.error.is_some()))
        else {
            return Ok(false);
        };
        let new_ran = trial.run(smaller, number)?;
        let differs = !agrees(lang, &new_right, &new_ran) && (new_ran.end == ran.end || new_ran.end == End::Exited(0));
        if differs {
            (right, ran) = (new_right, new_ran);
        }
        Ok(differs)
    })?;
    let actual = describe_run(&ran).replace(&format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR), "");
    Ok(Some(Difference {
        number: number + 1,
        program: sample.text(),
        x: sample.x,
        expected: describe_expected(&right),
        actual,
    }))
}

/// Program `number` of `seed`: the first of its attempts in which the course leaves no freedom.
fn fair_sample(lang: Lang, edition: Edition, seed: u64, number: u64) -> (Sample, Expected) {
    let mut seeds =
        fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..) ^ number.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    loop {
        let sample = generate(lang, Flavour::Course, seeds.u64(..));
        if let Some(right) = expected(lang, edition, &sample.text(), sample.x) {
            return (sample, right);
        }
    }
}

struct Trial<'t> {
    lang: Lang,
    interpreter: &'t Interpreter,
    folder: &'t Path,
}

impl Trial<'_> {
    fn run(&self, sample: &Sample, number: usize) -> Result<Ran, Error> {
        let path = self.folder.join(format!("program{}.{}", number + 1, self.lang.extensions()[0]));
        std::fs::write(&path, sample.text()).map_err(|error| Error::file("write", &path, error))?;
        let arguments: Vec<String> = sample.x.iter().map(i64::to_string).collect();
        let ran = self.interpreter.run(&path, &arguments, Vec::new(), 0);
        let _ = std::fs::remove_file(path);
        ran
    }
}

fn type_error(right: &Expected) -> Option<String> {
    right.error.as_ref().filter(|error| error.kind() == ErrorKind::Type).map(|error| error.message().into())
}

fn agrees(lang: Lang, right: &Expected, ran: &Ran) -> bool {
    let End::Exited(status) = ran.end else { return false };
    let headings =
        [ErrorKind::Syntax, ErrorKind::Type, ErrorKind::Interpreter].map(|kind| (kind, ran.says(kind.heading())));
    let failed = status != 0 || headings.iter().any(|(_, said)| *said);
    let (wanted, got): (Vec<&str>, Vec<&str>) =
        (right.output.split_whitespace().collect(), ran.stdout.split_whitespace().collect());
    let starts_right =
        got.len() >= wanted.len() && wanted.iter().zip(&got).all(|(wanted, got)| same_token(wanted, got));
    let Some(error) = &right.error else { return !failed && starts_right && got.len() == wanted.len() };
    // Only the Chalmers course says how to tell its errors apart.
    // A message may follow the output, but no further number.
    let wrong_kind =
        lang == Lang::Cmm && headings.iter().any(|(_, said)| *said) && !headings.contains(&(error.kind(), true));
    let printed_more = got.get(wanted.len()).is_some_and(|token| token.parse::<f64>().is_ok());
    let complained = failed
        || !ran.stderr.trim().is_empty() && !ran.stderr.trim_start().starts_with("warning")
        || got.len() > wanted.len();
    complained && !wrong_kind && starts_right && !printed_more
}

/// Integers must be equal. A double may be written in any way, rounded to the six digits that C and C++ print.
fn same_token(wanted: &str, got: &str) -> bool {
    match (wanted.contains(['.', 'e']), wanted.parse::<f64>(), got.parse::<f64>()) {
        (true, Ok(wanted), Ok(got)) => (wanted - got).abs() <= (wanted.abs() * 5.1e-6).max(5.1e-7),
        _ => wanted == got,
    }
}

fn describe_expected(right: &Expected) -> String {
    let output = (!right.output.is_empty() || right.error.is_none()).then(|| excerpt(&right.output));
    output.into_iter().chain(right.error.iter().map(|error| error.first.headline())).collect::<Vec<_>>().join("\n")
}

fn describe_run(ran: &Ran) -> String {
    let mut parts = Vec::new();
    parts.extend((!ran.stdout.is_empty() || ran.end == End::Exited(0)).then(|| excerpt(&ran.stdout)));
    parts.extend(
        ran.stderr
            .lines()
            .filter(|line| !line.trim().is_empty())
            .take(1)
            .map(|line| format!("on standard error: {}", excerpt(line))),
    );
    match &ran.end {
        End::Exited(0) => {}
        End::Exited(status) => parts.push(format!("exit status {status}")),
        End::Broke(how) => parts.push(how.clone()),
    }
    parts.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Diagnostic;

    fn judge(output: &str, error: Option<ErrorKind>, stdout: &str, stderr: &str, status: i32) -> bool {
        let right = Expected { output: output.into(), error: error.map(|kind| Diagnostic::new(kind, "ours").into()) };
        agrees(Lang::Cmm, &right, &Ran { stdout: stdout.into(), stderr: stderr.into(), end: End::Exited(status) })
    }

    #[test]
    fn doubles_are_numbers_and_integers_are_exact() {
        assert!(judge("0.3333333333333333\n2.0\n-0.0\n", None, "0.333333\r\n2\r\n0.000000", "", 0));
        assert!(judge("0.05\n", None, "5.0e-2\n", "", 0));
        assert!(!judge("0.5\n", None, "0.0\n", "", 0));
        assert!(!judge("1000001\n", None, "1000000\n", "", 0));
        assert!(!judge("1\n", None, "1\n1\n", "", 0));
    }

    #[test]
    fn errors_are_compared_by_kind_and_not_by_wording() {
        let runtime = Some(ErrorKind::Interpreter);
        assert!(judge("1\n", runtime, "1\nINTERPRETER ERROR\ntheirs\n", "", 0));
        assert!(judge("1\n", runtime, "1\n", "Exception", 1));
        assert!(!judge("1\n", runtime, "1\n", "", 0));
        assert!(!judge("1\n", runtime, "1\n0\n", "INTERPRETER ERROR", 1));
        assert!(!judge("", Some(ErrorKind::Type), "", "INTERPRETER ERROR", 1));
    }
}
