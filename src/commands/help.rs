//! `:help`.

use super::command::{Command, Group};
use crate::diagnostic::Error;
use crate::syntax::Lang;

const OVERVIEW: &str = "\
Type statements, functions or an expression in xy, SIMP or C--; Tab completes.
  y := 6 * 7;        (print (* 6 7))        int y = 6 * 7;
An entry that fails changes nothing. Ctrl-C stops a run; Alt-Enter adds a line.
";

/// The help on `topic`, which may be a command of the `groups` as `find` knows them.
pub fn text(topic: &str, groups: &[Group], find: fn(&str) -> Result<&'static Command, Error>) -> Result<String, Error> {
    Ok(match Lang::named(topic) {
        Some(lang) => lang.about().summary.into(),
        None if topic.is_empty() => {
            let lines: String = groups.iter().map(listing).collect();
            let languages = Lang::listed(|lang| format!("`:help {lang}`"), "and");
            format!("{OVERVIEW}{lines}`:help COMMAND`, {languages} say more.\n")
        }
        None => {
            let command = find(topic.trim_start_matches(':'))?;
            format!("{}: {}.\n{}\n", command.synopsis(), command.summary, command.details)
        }
    })
}

/// Two commands go on a line, so that all of them fit a terminal of 24 lines.
fn listing(group: &Group) -> String {
    let mut text = format!("{}\n", group.title);
    for pair in group.commands.chunks(2) {
        let cells: String = pair.iter().map(|command| format!(":{:8}{:30}", command.name, command.summary)).collect();
        text += &format!("  {}\n", cells.trim_end());
    }
    text
}
