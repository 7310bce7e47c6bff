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

const XY: &str = "\
xy: integers only, and 0 is false. No declarations, no scopes.
  x := 10;  y := 1;
  while (x > 0) { y := y * x; x := x - 1; }
  if (y % 2 == 0) print \"even\"; else write y;
  for (i <- 1 .. 3) write i;
  read x;
Operators, loosest first:
  ||   &&   == !=   < <= > >=   + -   * / %   ! -
/ and % round down. With `:set course on`, equal operators group to the right and assignment is lazy.
";

const SIMP: &str = "\
SIMP: S-expressions, with integers and separate conditions.
  (vars [(x 10) (y 1)]
    (while (> x 0) (set y (* y x)) (set x (- x 1)))
    (iif (= (mod y 2) 0) (print \"even\\n\") (skip)))
  (fun (twice n) (vars [] (return (+ n n))))
Statements: set seq iif while skip print return
Numbers: + - * div mod      Conditions: = < > <= >= not and or true false
print adds no newline. div rounds down; with `:set course on`, toward zero.
";

const CMM: &str = "\
C--: a typed fragment of C, with int, double, bool and void.
  int twice(int a) { return a + a; }
  int x = readInt();
  while (x > 0) { printDouble(twice(x--) / 5.0); }
Built in: printInt printDouble readInt readDouble
Operators, loosest first:
  = += …   ||   &&   < > <= >= == !=   + -   * / %   ! - ++ --
An int converts to a double, and nothing else converts. Conditions are bool.
int / int rounds toward zero. Functions see only their parameters.
";

/// The help on `topic`, which may be one of the `commands` as `find` knows them.
pub fn text(
    topic: &str,
    commands: &[&Command],
    find: fn(&str) -> Result<&'static Command, Error>,
) -> Result<String, Error> {
    Ok(match Lang::named(topic) {
        Some(Lang::Xy) => XY.into(),
        Some(Lang::Simp) => SIMP.into(),
        Some(Lang::Cmm) => CMM.into(),
        None if topic.is_empty() => {
            let lines: String =
                commands.iter().map(|command| format!("  {:28}{}\n", command.synopsis(), command.summary)).collect();
            format!("{OVERVIEW}\n{lines}\n`:help COMMAND`, `:help xy`, `:help simp` and `:help cmm` say more.\n")
        }
        None => {
            let command = find(topic.trim_start_matches(':'))?;
            format!("{}: {}.\n{}\n", command.synopsis(), command.summary, command.details)
        }
    })
}
