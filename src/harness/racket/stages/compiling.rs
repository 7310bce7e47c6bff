//! The questions that only a compiler raises. The names that it makes up for itself are taken from its own output.

use std::collections::HashMap;
use std::time::Duration;

use super::{Compiler, Evidence, Stages};
use crate::diagnostic::Error;
use crate::harness::course::{Homework, Sections};
use crate::harness::process::{End, Ran, Stage};
use crate::harness::program::{Program, course_options};
use crate::harness::racket::primp::Data;
use crate::harness::shrink::shrink;
use crate::harness::{excerpt, parallel};
use crate::options::{Edition, Options};
use crate::syntax::term::Term;

const BRIEF: Duration = Duration::from_millis(500);
/// Of names that differ only in their digits, and of all.
const MOST_ALIKE: usize = 2;
const MOST_NAMES: usize = 40;

/// Functions and statements, the richest first. Each name has `qq`, so that it is known again in the output.
const SAMPLES: [(&str, &str); 4] = [
    (
        "(fun (qqf qqp) (vars [(qql 2)] (iif (< qqp 1) (return qql) (skip)) (return (+ (* qql qqp) (qqf (- qqp 1))))))",
        "[(qqa 3)] (while (< qqa 5) (print (+ (qqf qqa) (* qqa 2))) (set qqa (+ qqa 1))) (print qqa)",
    ),
    ("(fun (qqf qqp) (vars [(qql 2)] (return (+ qql qqp))))", "[(qqa 3)] (print (qqf qqa)) (print qqa)"),
    (
        "",
        "[(qqa 3) (qqb 20)] (while (and (< qqa 5) (not (= qqb 0))) (print (+ (* qqa 2) (* qqb 3))) (set qqa (+ qqa 1))) \
         (iif (< qqa qqb) (print qqa) (skip)) (print qqb)",
    ),
    ("", "[(qqa 3) (qqb 20)] (print (+ (* qqa 2) qqb)) (print qqa) (print qqb)"),
];

fn options() -> Options {
    course_options(Edition::Current, 2_000)
}

pub fn program_of(form: &'static Homework, functions: &str, statements: &str) -> Program {
    Program::new(form, &(form.assemble)(&[Sections { functions, statements }]), "")
}

impl Compiler {
    /// What it does with `program` instead, if that has an output and this is not it.
    pub(super) fn mistake(&self, program: &Program, timeout: Duration) -> Result<Option<Ran>, Error> {
        let Some(right) = output_of(program) else { return Ok(None) };
        let (ran, _) = self.run_text(&program.written(), timeout)?;
        Ok((ran.end != End::Exited(0)
            || !ran.stdout.split_whitespace().flat_map(str::chars).eq(right.split_whitespace().flat_map(str::chars)))
        .then_some(ran))
    }
}

pub fn output_of(program: &Program) -> Option<String> {
    program.answer(options()).filter(|answer| answer.error.is_none()).map(|answer| answer.output)
}

pub fn evidence(program: &Program, ran: &Ran) -> Evidence {
    let expected = excerpt(&output_of(program).unwrap_or_default());
    Evidence {
        stage: ran.stage,
        program: program.written(),
        expected,
        actual: ran.account(),
        seen: None,
        is_note: false,
    }
}

impl Stages<'_> {
    /// For the `forms` of program that the compiler takes.
    pub fn examine_compiler(&mut self, forms: &[&'static Homework]) -> Result<(), Error> {
        let compiler = self.compiler();
        if (self.wants)("made-up-names") && !self.has_own_instructions {
            self.try_its_names(&compiler, forms)?;
        }
        if let Some(form) = forms.iter().find(|form| form.has_functions && (self.wants)("no-main")) {
            self.ask("no-main", &compiler, &Program::new(form, "(fun (f) (vars [] (print 1) (return 0)))", ""))?;
        }
        let printing = |text: &str| program_of(forms[0], "", &format!("(print \"{text}\")"));
        if (self.wants)("tilde") && compiler.mistake(&printing("a"), self.timeout)?.is_none() {
            self.ask("tilde", &compiler, &printing("a~b"))?;
        }
        Ok(())
    }

    fn ask(&mut self, topic: &'static str, compiler: &Compiler, program: &Program) -> Result<(), Error> {
        self.programs += 1;
        match compiler.mistake(program, self.timeout)? {
            None => self.stands(topic, "right"),
            Some(ran) => {
                // The course's machine needs `~~`, so it is no fault to give it that, or to fail on it.
                let is_note = topic == "tilde" && (ran.stage == Some(Stage::Run) || ran.stdout.contains("~~"));
                self.report(topic, Evidence { is_note, ..evidence(program, &ran) });
            }
        }
        Ok(())
    }

    fn try_its_names(&mut self, compiler: &Compiler, forms: &[&'static Homework]) -> Result<(), Error> {
        self.stands("made-up-names", "hidden by the faults in its programs");
        for &form in forms {
            let samples = SAMPLES.iter().filter(|(functions, _)| form.has_functions || functions.is_empty());
            for sample in samples.map(|(functions, statements)| program_of(form, functions, statements)) {
                if compiler.mistake(&sample, self.timeout)?.is_some() {
                    continue;
                } else if let Some(evidence) = self.clash_in(&sample, compiler)? {
                    self.report("made-up-names", evidence);
                    return Ok(());
                }
                self.stands("made-up-names", "right");
                break;
            }
        }
        Ok(())
    }

    /// Each name of `sample` is replaced in turn by each that the compiler made up for it.
    fn clash_in(&mut self, sample: &Program, compiler: &Compiler) -> Result<Option<Evidence>, Error> {
        let code = self.racket.put_through(&[Stage::Compile], &sample.written(), self.timeout)?.result;
        let mut own = sample.tree(options()).map_or(Vec::new(), |tree| tree.names());
        own.retain(|name| name.starts_with("qq"));
        own.sort();
        own.dedup();
        let mut changes = Vec::new();
        for new in made_up_names(&code, &own) {
            changes.extend(
                own.iter().filter(|old| !new.contains(*old)).map(|old| (renamed(sample, old, &new), new.clone())),
            );
        }
        let found = parallel::first(changes.len(), |index| compiler.mistake(&changes[index].0, BRIEF))?;
        self.programs += found.as_ref().map_or(changes.len(), |(index, _)| index + 1) as u64;
        let Some((index, _)) = found else { return Ok(None) };
        let (mut best, name) = changes.swap_remove(index);
        shrink(&best.clone(), options(), |programs| {
            for smaller in programs {
                // The name has to stay the reason.
                if compiler.mistake(&smaller, BRIEF)?.is_some()
                    && compiler.mistake(&renamed(&smaller, &name, "qqz"), BRIEF)?.is_none()
                {
                    best = smaller.clone();
                    return Ok::<_, Error>(Some(smaller));
                }
            }
            Ok(None)
        })?;
        let seen = Some(format!(
            "it is right with another name in the place of `{name}`, which is in your compiler's own output"
        ));
        Ok(compiler.mistake(&best, self.timeout)?.map(|ran| Evidence { seen, ..evidence(&best, &ran) }))
    }
}

/// The names that `code` defines, other than a program's `own`. If it puts something around those, each name is also
/// taken without that.
fn made_up_names(code: &str, own: &[String]) -> Vec<String> {
    let code = Data::read(code);
    let items = code.first().and_then(Data::items).unwrap_or_default();
    let definitions = items.iter().filter_map(Data::form).filter(|(word, _)| ["label", "data", "const"].contains(word));
    // The driver marks a symbol that no program could spell.
    let defined: Vec<&str> =
        definitions.filter_map(|(_, parts)| parts.first()?.name()).filter(|name| !name.contains('§')).collect();
    let wrappings: Vec<(&str, &str)> =
        defined.iter().flat_map(|name| own.iter().filter_map(|own| name.split_once(own))).collect();
    let (mut names, mut alike) = (Vec::<String>::new(), HashMap::<String, usize>::new());
    for &name in &defined {
        let unwrapped = wrappings.iter().filter_map(|(before, after)| name.strip_prefix(before)?.strip_suffix(after));
        for new in
            unwrapped.chain([name]).filter(|new| !new.is_empty() && *new != "main" && own.iter().all(|own| own != new))
        {
            let count = alike.entry(new.replace(|c: char| c.is_ascii_digit(), "")).or_default();
            if *count < MOST_ALIKE && names.iter().all(|known| known != new) {
                *count += 1;
                names.push(new.into());
            }
        }
    }
    names.truncate(MOST_NAMES);
    names
}

fn renamed(program: &Program, old: &str, new: &str) -> Program {
    let rename =
        |part: &mut Term| part.names_mut().into_iter().filter(|name| *name == old).for_each(|name| *name = new.into());
    let tree = program.tree(options()).map(|tree| tree.after(|tree| tree.visit(&mut |part| rename(part))));
    tree.map_or(program.clone(), |tree| program.with_tree(&tree))
}
