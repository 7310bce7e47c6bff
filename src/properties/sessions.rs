//! Whatever a session has been through, its prompt tells what a file will give, a command that fails changes nothing,
//! `:undo` takes back one that does not, and an explanation is of the run that happened.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::select;

use super::{INPUT, Program, Tally, holds, programs};
use crate::commands::in_memory::Memory;
use crate::commands::{Repl, commands};
use crate::diagnostic::Error;
use crate::engine::Semantics;
use crate::rulebook::{Rulebook, language};
use crate::runtime::{Input, Runtime};
use crate::session::Entry;
use crate::source::Source;
use crate::syntax::Form;
use crate::{Interrupt, Options, Session};

/// What may follow each command. `@` is a file and its X.
const ARGUMENTS: &[(&str, &[&str])] = &[
    ("env", &["", "nobody"]),
    ("funs", &[""]),
    ("list", &["", "--out listed.cc"]),
    ("output", &[""]),
    ("type", &["1 + 2", "1 +"]),
    ("ast", &["y := 1;"]),
    ("load", &["@", "--no-run @", "gone.cc", "reads.xy", "saved", "slip.rules"]),
    ("reload", &["", "five"]),
    ("run", &["@", "reads.xy", "saved", "slip.rules"]),
    ("edit", &["", "@"]),
    ("trace", &["", "on", "off", "@", "--all int t = 1;", "t := readInt;", "t := 1 / 0;"]),
    ("derive", &["", "--types", "int t = readInt() / 0;"]),
    ("reduce", &["", "t := 1;"]),
    ("debug", &["", "@"]),
    ("view", &["--out page.html", "--out page.html t := 1;"]),
    ("compare", &["", "int t = 1;"]),
    ("rules", &["", "off", "slip.rules", "gone.rules", "p0.cc"]),
    ("lang", &["", "xy", "auto", "latin"]),
    ("set", &["", "call nothing", "engine rules", "max-steps 2000", "max-depth 3", "assign eager"]),
    ("input", &["1 2", "--clear"]),
    ("undo", &[""]),
    ("redo", &[""]),
    ("reset", &[""]),
    ("save", &["saved"]),
    ("help", &["", "nothing"]),
    ("quit", &[""]),
];

/// Changes to what a run goes by. Rules come from a saved session here, since `:rules` takes the time to mark them.
const SETTINGS: &[&str] = &[
    ":load with-rules",
    ":load with-rules",
    ":rules off",
    ":set course on",
    ":set edition 2018",
    ":set call name",
    ":set shortcut off",
    ":set order right",
    ":set assign lazy",
];

const MINUS: &str = "g |- e1 => <u; g1>  g1 |- e2 => <v; g2>\n---\ng |- e1 + e2 => <u - v; g2>";

const FILES: &[(&str, &str)] = &[
    ("minus.rules", MINUS),
    ("slip.rules", "g |- x =>"),
    ("reads.xy", "read t; t := t / 0;"),
    ("with-rules", "# bigstep session 1\noption max-steps 3000\n# rules in force: minus.rules\nend\n"),
];

/// Written between the parts of a transcript.
const MARK: &str = "<mark>\n";

/// Entries that leave behind the names that programs use, with other types and signatures. `@` is a file and its X.
const HABITS: &[&str] = &[
    ":load @",
    ":load @",
    ":load @",
    ":run @",
    ":run @",
    ":load --no-run @",
    ":reload",
    ":undo",
    ":redo",
    ":trace",
    ":lang cmm\ndouble y = 1.5; bool x = true; double a; bool b = false;\n:lang auto",
    "int y = 99, x = 98, a = 97, b = 96, c = 95, i = 94, k = 93, n = 92, z = 91;",
    "y := 5; a := y / 0;",
    "(vars [(a 1) (b 2)] (set y (div a 0)))",
    "double f(bool p) { return 1; } double user() { return f(true); }",
    "void g() {} void f0() {} void f1() {} void other() { g(); f0(); f1(); }",
    "(fun (main) (vars [] (return 0)))",
    "int main() { return 1; }",
    "int n = readInt();",
    "readInt() / 0",
    "int broken( {",
];

/// Small files that lean on what a session may have, beside the generated ones.
const LEANING: &[(&str, Option<i64>)] =
    &[("if (x > 5) y := x;", Some(3)), ("write 1; write k + 1;", None), ("if (b) b := 0; y := 0;", Some(1))];

fn files() -> impl Strategy<Value = Vec<Program>> {
    let leaning = select(LEANING).prop_map(|(text, x)| Program { lang: crate::Lang::Xy, text: text.into(), x });
    proptest::collection::vec(prop_oneof![4 => programs(), 1 => leaning], 3)
}

/// Steps, each with the index of the file that `@` stands for. Every command of the prompt is among them.
fn histories() -> impl Strategy<Value = Vec<(String, usize)>> {
    let mut lines = Vec::new();
    for command in commands() {
        let known = ARGUMENTS.iter().find(|(name, _)| *name == command.name);
        let (name, arguments) = known.unwrap_or_else(|| panic!("`:{}` needs cases in ARGUMENTS", command.name));
        lines.extend(arguments.iter().map(|argument| format!(":{name} {argument}")));
    }
    let step = prop_oneof![
        900 => select(HABITS).prop_map(String::from),
        900 => select(lines),
        300 => select(SETTINGS).prop_map(String::from),
        // Marking takes a second, so this is rare.
        1 => Just(":rules minus.rules".into()),
    ];
    proptest::collection::vec((step, 0..3usize), 0..16)
}

/// A [`Tally`] for each thing that is checked.
#[derive(Default)]
struct Tallies(RefCell<BTreeMap<String, Tally>>);

impl Tallies {
    fn add(&self, what: &str) {
        self.0.borrow_mut().entry(what.into()).or_default().add();
    }

    #[track_caller]
    fn expect(&self, what: &str, least: usize) {
        self.0.borrow_mut().entry(what.into()).or_default().is_at_least(least, what);
    }
}

fn with_x(files: &[Program], index: usize) -> String {
    format!("{} {}", name(files, index), files[index].x.map_or(String::new(), |x| x.to_string()))
}

fn name(files: &[Program], index: usize) -> String {
    format!("p{index}.{}", files[index].lang.about().extensions[0])
}

fn memory_with(files: &[Program]) -> Memory {
    let mut memory = Memory { input: INPUT.into(), ..Memory::default() };
    memory.files.extend(FILES.iter().map(|&(name, text)| (name.into(), text.into())));
    memory.files.extend((0..files.len()).map(|index| (name(files, index).into(), files[index].text.clone())));
    memory
}

fn prompt_on(memory: &mut Memory) -> Repl<'_> {
    Repl::new(Session::new(Options { max_steps: Some(3_000), ..Options::default() }), memory)
}

/// True if it went well.
fn type_in(repl: &mut Repl, text: &str) -> bool {
    repl.failed = false;
    repl.run_text(text).unwrap();
    repl.leave_stepper();
    repl.take_quit();
    !repl.failed
}

/// The options, rules, variables and functions.
fn contents(repl: &mut Repl) -> String {
    let saved = repl.session().saved().unwrap();
    let without_language = saved.lines().filter(|line| !line.starts_with("language "));
    format!("{}\n{}", repl.vocabulary().in_force, without_language.collect::<Vec<_>>().join("\n"))
}

/// All that a later answer can depend on.
fn everything(repl: &mut Repl) -> String {
    let input = &repl.session().input;
    let queued: Vec<String> = input.waiting().skip(input.rest_of_line().len()).cloned().collect();
    format!("{:?} {queued:?} {}", repl.session().dialect(), contents(repl))
}

/// What someone who sees only `prompt` would give the command line.
fn shown_by(prompt: &str) -> Semantics {
    let mut semantics = Semantics::default();
    let Some((_, inside)) = prompt.trim_end_matches("]> ").split_once('[') else { return semantics };
    for item in inside.split(", ") {
        match item.split_once(' ') {
            Some((name, value)) => semantics.options.set(name, value).unwrap(),
            None if item == "course" => semantics.options.course = true,
            None => {
                assert_eq!(item, "minus.rules");
                semantics.rules = Some(Rc::new(Rulebook::read(&Source::new(item, MINUS)).unwrap()));
            }
        }
    }
    semantics
}

/// What the command line prints during the run and after it, and its error.
fn alone(program: &Program, mut semantics: Semantics) -> (String, String, Option<String>) {
    semantics.check().unwrap();
    semantics.rules.take_if(|_| program.lang != language());
    let (options, x) = (semantics.options, program.x.map(|x| x.to_string()));
    let (mut host, interrupt) = (Memory { input: INPUT.into(), ..Memory::default() }, Interrupt::default());
    let run = || -> Result<String, Error> {
        let source = Source::new("p", &*program.text);
        let job =
            Entry::file(&source, Some(program.lang), Form::Program, options.variant(), x.as_deref())?.job(semantics)?;
        let finish = job.run(&mut Runtime::new(&mut host, &mut Input::default(), &interrupt, options.max_depth));
        job.ending_of(finish, &interrupt)
    };
    match run() {
        Ok(ending) => (host.printed, ending, None),
        Err(error) => (host.printed, String::new(), Some(error.first.headline())),
    }
}

#[test]
fn a_file_runs_in_any_session_as_it_does_alone_under_what_the_prompt_shows() {
    let tally = Tallies::default();
    holds(400, (files(), histories(), select(&[":run", ":load", ":load"][..])), |(files, history, command)| {
        let mut memory = memory_with(&files);
        let mut repl = prompt_on(&mut memory);
        for (step, index) in &history {
            type_in(&mut repl, &step.replace('@', &with_x(&files, *index)));
        }
        type_in(&mut repl, ":input --clear");
        let semantics = shown_by(&repl.vocabulary().prompt());
        repl.console().write(MARK).unwrap();
        let failed = !type_in(&mut repl, &format!("{command} {}", with_x(&files, 0)));
        drop(repl);

        let (output, ending, error) = alone(&files[0], semantics.clone());
        let [printed, shown] = [&memory.printed, &memory.text].map(|text| text.split_once(MARK).unwrap().1);
        let context = format!("{history:?}\n{command} {}\n{shown}", files[0].text);
        if command == ":run" {
            assert_eq!((printed, failed), (&*format!("{output}{ending}"), error.is_some()), "{context}");
            assert!(shown.contains(error.as_deref().unwrap_or("")), "{context}");
        } else if error.is_none() {
            assert!(printed == output && !failed && !shown.contains("depends on the session"), "{context}");
            let y = files[0].x.map(|_| format!("y = {ending}"));
            assert!(y.is_none_or(|y| y.len() > 1_000 || shown.contains(&y)), "{context}");
        } else {
            return;
        }
        tally.add(command);
        let is_by_rules = semantics.rules.is_some() && files[0].lang == language();
        assert_eq!(shown.contains(": minus.rules"), is_by_rules && shown.contains("in force for"), "{context}");
        let is_varied = semantics.options.variation().is_some();
        for (what, happened) in
            [("collision", shown.contains("`:undo`")), ("rules", is_by_rules), ("variation", is_varied)]
        {
            if happened {
                tally.add(what);
            }
        }
    });
    for (what, least) in [(":run", 100), (":load", 70), ("collision", 10), ("rules", 5), ("variation", 30)] {
        tally.expect(what, least);
    }
}

#[test]
fn a_command_that_fails_changes_nothing_and_undo_takes_back_one_that_does_not() {
    let tally = Tallies::default();
    holds(400, (files(), histories()), |(files, history)| {
        let mut memory = memory_with(&files);
        let repl = &mut prompt_on(&mut memory);
        let lines = history.iter().flat_map(|(step, index)| step.lines().map(move |line| (line, *index)));
        for (line, index) in lines {
            let (before, all_before) = (contents(repl), everything(repl));
            let went_well = type_in(repl, &line.replace('@', &with_x(&files, index)));
            let (after, word) = (contents(repl), line.split(' ').next().unwrap());
            tally.add(word);
            if !went_well && word.starts_with(':') {
                assert_eq!(everything(repl), all_before, "{line} in {history:?}");
                tally.add("failed");
            } else if after != before && ![":undo", ":redo"].contains(&word) {
                assert!(went_well, "{line} in {history:?}");
                type_in(repl, ":undo");
                assert_eq!(contents(repl), before, "{line} in {history:?}");
                type_in(repl, ":redo");
                assert_eq!(contents(repl), after, "{line} in {history:?}");
                let changed_rules = before.contains("minus.rules") != after.contains("minus.rules");
                tally.add(if changed_rules { "rules undone" } else { "undone" });
            }
        }
    });
    commands().for_each(|command| tally.expect(&format!(":{}", command.name), 5));
    for (what, least) in [("failed", 300), ("undone", 300), ("rules undone", 40)] {
        tally.expect(what, least);
    }
}

#[test]
fn the_last_entry_is_explained_as_it_ran_whatever_has_been_set_since() {
    // Its value depends on the order of operands, and on the rule for `+`.
    const ENTRY: &str = ":lang cmm\n:set max-depth 9\nint w = 700; int probe = w++ * 1000 + w;";
    const EXPLANATIONS: [&str; 5] =
        [":trace", ":derive --format json", ":reduce --storage", ":compare", ":debug\ncontinue\nprint probe"];
    let tally = Tallies::default();
    let later = proptest::collection::vec(select(SETTINGS), 1..3);
    holds(150, (files(), histories(), later, any::<bool>()), |(files, history, later, undoes_one)| {
        let mut memory = memory_with(&files);
        let mut repl = prompt_on(&mut memory);
        for (step, index) in &history {
            type_in(&mut repl, &step.replace('@', &with_x(&files, *index)));
        }
        assert!(type_in(&mut repl, ENTRY), "{history:?}");
        let value = repl.session().variable("probe").unwrap().value().unwrap().to_string();
        let ran_by_rules = repl.vocabulary().prompt().contains("minus.rules");
        for setting in &later {
            type_in(&mut repl, setting);
        }
        if undoes_one {
            type_in(&mut repl, ":set max-depth 8\n:undo");
        }
        for explanation in EXPLANATIONS {
            repl.console().write(MARK).unwrap();
            type_in(&mut repl, explanation);
        }
        repl.console().write(MARK).unwrap();
        type_in(&mut repl, ":view --out last.html");
        drop(repl);

        let context = format!("{history:?} {later:?}");
        for (explanation, shown) in EXPLANATIONS.iter().zip(memory.text.split(MARK).skip(1)) {
            if ran_by_rules && !explanation.starts_with(":derive") {
                assert!(shown.contains("cannot follow"), "{context}\n{shown}");
                continue;
            }
            // `:compare` goes on to the other variations, after its heading and the run itself.
            let own_part =
                if *explanation == ":compare" { shown.split("\norder ").take(2).collect() } else { shown.to_owned() };
            assert!(own_part.contains(&value), "{context}\n{value}\n{shown}");
        }
        assert!(memory.files[std::path::Path::new("last.html")].contains(&value), "{context}");
        tally.add(&value);
    });
    for value in ["700701", "700700", "699299"] {
        tally.expect(value, 5);
    }
}
