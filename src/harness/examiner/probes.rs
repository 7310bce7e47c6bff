//! Probes: the smallest programs that show one rule at work. The files in `probes/` list them, one a line:
//!
//! ```text
//! functions | statements << input
//! ```
//!
//! `‹a¦b›` stands for a probe with `a` and one with `b`. The functions and the input may be left out. With no
//! statements, the functions are the whole program. SIMP's statements may start with `[bindings]`, and xy's leave their
//! result in `y` unless they print. A probe that is no fair question in the edition at hand is passed over.

use super::program::{Homework, Program};
use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, code_tokens};

#[derive(Clone)]
pub struct Probe {
    pub homework: Homework,
    /// The functions, ` | `, and the statements.
    pub text: String,
    input: String,
}

pub fn probes(homework: Homework) -> Vec<Probe> {
    let list = match homework.lang() {
        Lang::Xy => include_str!("probes/xy.txt"),
        Lang::Simp => include_str!("probes/simp.txt"),
        Lang::Cmm => include_str!("probes/cmm.txt"),
    };
    from_list(list, homework)
}

/// The probes in `list` that suit `homework`.
pub fn from_list(list: &str, homework: Homework) -> Vec<Probe> {
    let lines = list.lines().filter(|line| !line.is_empty() && !line.starts_with("## "));
    let probe = |line: String| {
        let (text, input) = line.split_once(" << ").unwrap_or((&line, ""));
        let text = if homework == Homework::Cmm { text.replace("\\n", "\n") } else { text.into() };
        Probe { homework, text, input: input.into() }
    };
    lines.flat_map(alternatives).map(probe).filter(Probe::suits_homework).collect()
}

fn alternatives(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('‹') else { return vec![line.into()] };
    let (choices, after) = rest.split_once('›').unwrap_or((rest, ""));
    let endings = alternatives(after);
    choices
        .split('¦')
        .flat_map(|choice| endings.iter().map(move |ending| format!("{before}{choice}{ending}")))
        .collect()
}

impl Probe {
    pub fn with_text(&self, text: String) -> Probe {
        Probe { text, ..self.clone() }
    }

    fn has_any(&self, text: &str, words: &[&str]) -> bool {
        code_tokens(text, self.homework.lang()).any(|token| words.contains(&token.text))
    }

    fn suits_homework(&self) -> bool {
        match self.homework {
            Homework::XyValue => !self.has_any(&self.text, &["read", "write", "print", "for"]),
            Homework::XyIo => !self.has_any(&self.text, &["x"]),
            Homework::SimpVars => !self.has_any(&self.text, &["fun", "return"]),
            _ => true,
        }
    }

    /// Whether other probes can follow it in one program, given that it does not fail.
    pub fn can_share(&self) -> bool {
        let (_, statements) = sections(&self.text);
        let has_its_own_x = self.homework == Homework::XyValue && !self.input.is_empty();
        !(statements.is_empty() || self.has_any(statements, &["return"]) || has_its_own_x)
    }

    /// Its text with `number` added to each name, so that it shares none with another probe.
    fn renamed(&self, number: usize) -> String {
        let lang = self.homework.lang();
        let (mut text, mut done) = (String::new(), 0);
        for token in code_tokens(&self.text, lang) {
            let is_name = token.kind == Kind::Word && token.text.starts_with(char::is_alphabetic);
            let is_fixed = lang.about().keywords.contains(&token.text) || lang.about().builtins.contains(&token.text);
            if is_name && !is_fixed && !(lang == Lang::Xy && token.text == "y") {
                text += &format!("{}n{number}", &self.text[done..token.end()]);
                done = token.end();
            }
        }
        text + &self.text[done..]
    }
}

/// The functions and the statements.
fn sections(text: &str) -> (&str, &str) {
    match text.strip_suffix(" |") {
        Some(whole_program) => (whole_program, ""),
        None => text.split_once(" | ").unwrap_or(("", text)),
    }
}

/// One program that runs all of `probes`, which are of one homework. Starting an interpreter can take far longer
/// than running a probe.
pub fn program_of(probes: &[&Probe]) -> Program {
    let (homework, several) = (probes[0].homework, probes.len() > 1);
    let (mut functions, mut bindings, mut body, mut input) =
        (String::new(), String::new(), String::new(), String::new());
    for (number, probe) in probes.iter().enumerate() {
        let text = if several { probe.renamed(number) } else { probe.text.clone() };
        let (own_functions, mut statements) = sections(&text);
        if statements.is_empty() {
            return Program::new(homework, own_functions, &probe.input);
        }
        if let Some((own_bindings, rest)) = statements.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            bindings += &format!(" {own_bindings}");
            statements = rest;
        }
        let ending = match homework {
            // With only `y` to show, the results are packed into one number.
            Homework::XyValue if several => "all := (all * 1000) + y;",
            Homework::XyIo if !probe.has_any(statements, &["write", "print"]) => "write y;",
            Homework::SimpVars | Homework::SimpFunctions if several => r#"(print "\n")"#,
            _ => "",
        };
        functions += &format!("{own_functions}\n");
        body += &format!(" {statements}\n{ending}");
        input += &format!(" {}", probe.input);
    }
    let text = match homework {
        Homework::XyValue if several => format!("{{ all := 0; {body} y := all; }}"),
        Homework::XyValue | Homework::XyIo => format!("{{ {body} }}"),
        Homework::SimpVars => format!("(vars [{bindings}] {body})"),
        Homework::SimpFunctions => format!("{functions} (fun (main) (vars [{bindings}] {body} (return 0)))"),
        Homework::Cmm => format!("{functions} int main() {{ {body} return 0; }}"),
    };
    Program::new(homework, &text, &input)
}
