//! `:help`.

use super::command::Command;
use crate::diagnostic::Error;
use crate::syntax::Lang;

const OVERVIEW: &str = "\
Type statements, definitions or an expression, in xy, SIMP or C--:
  y := 6 * 7;        (print (* 6 7))        int y = 6 * 7;
An entry that fails changes nothing. Ctrl-C stops a run; Tab completes.
Alt-Enter adds a line to the entry that you are editing.
";

/// The help on `topic`, which may be one of the `commands` as `find` knows them.
pub fn text(
    topic: &str,
    commands: &[&Command],
    find: fn(&str) -> Result<&'static Command, Error>,
) -> Result<String, Error> {
    Ok(match Lang::named(topic) {
        Some(lang) => lang.about().summary.into(),
        None if topic.is_empty() => {
            let lines: String =
                commands.iter().map(|command| format!("  {:28}{}\n", command.synopsis(), command.summary)).collect();
            let languages = Lang::listed(|lang| format!("`:help {lang}`"), "and");
            format!("{OVERVIEW}\n{lines}\n`:help COMMAND`, {languages} say more.\n")
        }
        None => {
            let command = find(topic.trim_start_matches(':'))?;
            format!("{}: {}.\n{}\n", command.synopsis(), command.summary, command.details)
        }
    })
}
