//! The commands that judge an interpreter: `test` and `compare`.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use owo_colors::Style;

use super::Status;
use super::args::{Compare, Settings, Test};
use crate::diagnostic::Error;
use crate::harness::{Interpreter, compare, suite};
use crate::terminal::Console;
use crate::text::{count, escape, escape_lines};

/// It is drawn on standard error, and only if that is a terminal.
fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length as u64).with_style(style)
}

/// Shows part of a report. The verdict must be reached even if nobody is reading any more.
fn tell(console: &mut Console, text: &str) -> Result<(), Error> {
    match console.show(text) {
        Err(error) if error.is_closed_pipe() => Ok(()),
        result => result,
    }
}

fn indented(text: &str) -> String {
    escape_lines(text).lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}

fn interpreter(
    with: Option<&str>,
    settings: &Settings,
    timeout: Duration,
    console: &Console,
) -> Result<Interpreter, Error> {
    settings.options()?;
    match with {
        Some(command) => Interpreter::other(command, timeout, &console.interrupt),
        None => Interpreter::own(settings.flags(), timeout, &console.interrupt),
    }
}

pub fn test(test: &Test, settings: &Settings, console: &mut Console) -> Result<Status, Error> {
    let interpreter = interpreter(test.with.as_deref(), settings, test.timeout, console)?;
    let cases = suite::find(&test.dir, settings.lang)?;
    let bar = progress_bar(cases.len());
    let failures = suite::run(&cases, &interpreter, test.bless, &|| bar.inc(1));
    bar.finish_and_clear();
    let failures = failures?;
    for (case, failure) in &failures {
        let name = escape(&case.path.display().to_string()).into_owned();
        let heading = console.paint("FAIL", Style::new().red().bold());
        tell(console, &format!("{heading} {name}: {}\n{}", escape(&failure.summary), indented(&failure.details)))?;
    }
    let failed: Vec<&suite::Case> = failures.iter().map(|(case, _)| *case).collect();
    suggest_edition(&failed, settings, test.timeout, console)?;
    tell(console, &format!("{} passed, {} failed\n", cases.len() - failures.len(), failures.len()))?;
    Ok(if failures.is_empty() { Status::Fine } else { Status::Failed })
}

fn suggest_edition(
    failed: &[&suite::Case],
    settings: &Settings,
    timeout: Duration,
    console: &mut Console,
) -> Result<(), Error> {
    let other = settings.options()?.edition.other().name();
    let other_flags = [settings.flags(), vec![format!("--edition={other}")]].concat();
    let as_set = Interpreter::own(settings.flags(), timeout, &console.interrupt)?;
    let as_other = Interpreter::own(other_flags, timeout, &console.interrupt)?;
    let explained = suite::of_other_edition(failed, &as_set, &as_other)?;
    if explained > 0 {
        let tests = count(explained, "failed test");
        console.note(&format!("{tests} would be right in the {other} edition of C--, which is `--edition {other}`"));
    }
    Ok(())
}

pub fn compare(args: &Compare, settings: &Settings, console: &mut Console) -> Result<Status, Error> {
    let lang =
        settings.lang.ok_or_else(|| Error::usage("`compare` needs `--lang xy`, `--lang simp` or `--lang cmm`"))?;
    let interpreter = interpreter(Some(&args.with), settings, args.timeout, console)?;
    let seed = args.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000);
    let bar = progress_bar(args.count as usize);
    let found = compare::search(lang, settings.options()?.edition, &interpreter, seed, args.count, &|| bar.inc(1));
    bar.finish_and_clear();
    let Some(difference) = found? else {
        tell(console, &format!("no difference in {} (seed {seed})\n", count(args.count, "program")))?;
        return Ok(Status::Fine);
    };
    let heading = |text: &str| console.paint(text, Style::new().bold());
    let input = difference.x.map_or(String::new(), |x| format!(", run with X = {x}"));
    let report = format!(
        "{}\n{}{}\n{}{}\n{}seed {seed}, program {}\n",
        heading(&format!("the interpreters differ on this program{input}:")),
        indented(&difference.program),
        heading("bigstep --course:"),
        indented(&difference.expected),
        heading(&format!("{}:", escape(&args.with))),
        indented(&difference.actual),
        difference.number,
    );
    tell(console, &report)?;
    Ok(Status::Failed)
}
