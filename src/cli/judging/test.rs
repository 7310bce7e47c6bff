//! `bigstep test`.

use owo_colors::Style;
use serde_json::json;

use super::{indented, progress_bar, tell};
use crate::cli::args::{Format, Test};
use crate::cli::context::{Context, Status};
use crate::diagnostic::Error;
use crate::harness::Interpreter;
use crate::harness::suite::{self, Case, Failure, Mode};
use crate::text::{count, escape};

pub fn test(test: &Test, context: &mut Context) -> Result<Status, Error> {
    let settings = context.settings;
    let other_edition = settings.options()?.edition.other().name();
    let (mode, command) = if test.check { (Mode::Check, "check") } else { (Mode::Run, "run") };
    let own = |flags| Interpreter::own(command, flags, test.timeout, &context.console.interrupt);
    let as_set = own(settings.flags())?;
    let as_other_edition = own([settings.flags(), vec![format!("--edition={other_edition}")]].concat())?;
    let interpreter = match &test.with {
        Some(command) => {
            let mut other = Interpreter::other(command, test.timeout, &context.console.interrupt)?;
            other.edition = settings.options()?.edition;
            other
        }
        None => as_set.clone(),
    };

    // A slip is told once, and not for each test.
    let of_rules = context.semantics()?.rules.map(|_| crate::rulebook::language());
    let cases = suite::find(&test.dir, settings.lang.or(of_rules))?;
    let bar = progress_bar(cases.len() as u64);
    let verdicts = suite::run(&cases, &interpreter, if test.bless { Mode::Bless } else { mode }, &|| bar.inc(1));
    bar.finish_and_clear();
    let results: Vec<(&Case, Option<Failure>)> = cases.iter().zip(verdicts?).collect();
    let failed: Vec<&Case> = results.iter().filter(|(_, failure)| failure.is_some()).map(|(case, _)| *case).collect();
    let passed = cases.len() - failed.len();

    if test.format == Format::Json {
        let describe = |(case, failure): &(&Case, Option<Failure>)| {
            let reason = failure.as_ref().map_or("", |failure| &failure.summary);
            json!({"path": case.path.display().to_string(), "passed": failure.is_none(), "reason": reason})
        };
        let cases: Vec<_> = results.iter().map(describe).collect();
        tell(context, &format!("{}\n", json!({"passed": passed, "failed": failed.len(), "cases": cases})))?;
    } else {
        for (case, failure) in &results {
            let Some(Failure { summary, details }) = failure else { continue };
            let (heading, name) =
                (context.console.paint("FAIL", Style::new().red().bold()), case.path.display().to_string());
            tell(context, &format!("{heading} {}: {}\n{}", escape(&name), escape(summary), indented(details)))?;
        }
        tell(context, &format!("{passed} passed, {} failed\n", failed.len()))?;
    }

    let explained = suite::of_other_edition(&failed, &as_set, &as_other_edition, mode)?;
    if explained > 0 {
        let tests = count(explained, "failed test");
        context.console.note(&format!(
            "{tests} would be right in the {other_edition} edition of C--, which is `--edition {other_edition}`"
        ));
    }
    Ok(if failed.is_empty() { Status::Fine } else { Status::Failed })
}
