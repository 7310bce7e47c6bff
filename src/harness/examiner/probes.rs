//! Probes: the smallest programs that show one rule at work. Each course's `probes.txt` lists them, one a line:
//!
//! ```text
//! functions | statements << input
//! ```
//!
//! `‹a¦b›` stands for a probe with `a` and one with `b`, and `⏎` for a line break. The functions and the input may be left out. With no
//! statements, the functions are the whole program. SIMP's statements may start with `[bindings]`, and xy's leave their
//! result in `y` unless they print. A probe that is no fair question in the edition at hand is passed over.

use crate::harness::course::{Homework, Sections, alternatives};
use crate::harness::course_of;
use crate::harness::enumerator::Sketch;
use crate::harness::program::{Program, USUAL_INPUT};
use crate::syntax::tokens::{Kind, code_tokens, has_word};
use crate::text::join;

#[derive(Clone)]
pub struct Probe {
    pub homework: &'static Homework,
    /// The functions, ` | `, and the statements.
    pub text: String,
    input: String,
}

pub fn probes(homework: &'static Homework) -> Vec<Probe> {
    from_list(course_of(homework.lang).probes, homework)
}

/// The probes in `list` that suit `homework`.
pub fn from_list(list: &str, homework: &'static Homework) -> Vec<Probe> {
    let lines = list.lines().filter(|line| !line.is_empty() && !line.starts_with("## "));
    let probe = |line: String| {
        let (text, input) = line.split_once(" << ").unwrap_or((&line, ""));
        Probe { homework, text: text.replace('⏎', "\n"), input: input.into() }
    };
    let suits = |probe: &Probe| !has_word(&probe.text, homework.lang, homework.lacks);
    lines.flat_map(alternatives).map(probe).filter(suits).collect()
}

impl Probe {
    /// One that runs a whole `program` by this `call` of its `main`, which is renamed with all else.
    pub fn of_program(program: &Program, call: &str) -> Probe {
        Probe { homework: program.homework, text: format!("{} | {call}", program.text), input: program.input.clone() }
    }

    pub fn of_sketch(Sketch { functions, statements, .. }: &Sketch, homework: &'static Homework) -> Probe {
        Probe { homework, text: format!("{functions} | {statements}"), input: USUAL_INPUT.into() }
    }

    /// With only the `input` that it reads, so that the next probe gets its own.
    pub fn reading(self, input: &str) -> Probe {
        Probe { input: input.into(), ..self }
    }

    /// Whether other probes can follow it in one program, given that it does not fail.
    pub fn can_share(&self) -> bool {
        let Sections { statements, .. } = sections(&self.text);
        let has_its_own_x = self.homework.takes_x && !self.input.is_empty();
        !(statements.is_empty() || has_word(statements, self.homework.lang, &["return"]) || has_its_own_x)
    }

    /// Its text with `number` added to each name, so that it shares none with another probe.
    fn renamed(&self, number: usize) -> String {
        let lang = self.homework.lang;
        let (mut text, mut done) = (String::new(), 0);
        for token in code_tokens(&self.text, lang) {
            let is_name = token.kind == Kind::Word && token.text.starts_with(char::is_alphabetic);
            let fixed = [lang.about().keywords, lang.about().builtins, course_of(lang).fixed_names];
            if is_name && !fixed.iter().any(|words| words.contains(&token.text)) {
                text += &format!("{}n{number}", &self.text[done..token.end()]);
                done = token.end();
            }
        }
        text + &self.text[done..]
    }
}

fn sections(text: &str) -> Sections<'_> {
    let (functions, statements) = match text.strip_suffix(" |") {
        Some(whole_program) => (whole_program, ""),
        None => text.split_once(" | ").unwrap_or(("", text)),
    };
    Sections { functions, statements }
}

/// One program that runs all of `probes`, which are of one homework. Starting an interpreter can take far longer
/// than running a probe.
pub fn program_of(probes: &[&Probe]) -> Program {
    let texts: Vec<String> = match probes {
        [only] => vec![only.text.clone()],
        _ => probes.iter().enumerate().map(|(number, probe)| probe.renamed(number)).collect(),
    };
    let parts: Vec<Sections> = texts.iter().map(|text| sections(text)).collect();
    let (homework, is_whole) = (probes[0].homework, parts[0].statements.is_empty());
    let text = if is_whole { parts[0].functions.into() } else { (homework.assemble)(&parts) };
    Program::new(homework, &text, &join(probes.iter().map(|probe| &probe.input), " "))
}
