//! Whatever a session has been through, a file gives in it what it gives alone.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;

use super::{INPUT, Program, holds, programs};
use crate::commands::Repl;
use crate::commands::in_memory::Memory;
use crate::runtime::{Input, Runtime};
use crate::{Interrupt, Options, Session};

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

/// What the command line prints during the run and after it, and its error.
fn alone(program: &Program, options: Options) -> (String, String, Option<String>) {
    let (job, mut host, interrupt) =
        (program.job(options), Memory { input: INPUT.into(), ..Memory::default() }, Interrupt::default());
    let finish = job.run(&mut Runtime::new(&mut host, &mut Input::default(), &interrupt, options.max_depth));
    match job.ending_of(finish, &interrupt) {
        Ok(ending) => (host.printed, ending, None),
        Err(error) => (host.printed, String::new(), Some(error.first.headline())),
    }
}

#[test]
fn a_file_runs_in_any_session_as_it_does_alone() {
    let history = proptest::collection::vec((select(HABITS), 0..3usize), 0..12);
    let (loaded, gave_way) = (Cell::new(0), Cell::new(0));
    holds(400, (files(), history, any::<bool>()), |(files, history, is_lazy)| {
        let mut options = Options { max_steps: Some(3_000), ..Options::default() };
        options.set("assign", if is_lazy { "lazy" } else { "auto" }).unwrap();
        let name = |index: usize| format!("p{index}.{}", files[index].lang.about().extensions[0]);
        let with_x =
            |index: usize| format!("{} {}", name(index), files[index].x.map_or(String::new(), |x| x.to_string()));
        let (output, ending, error) = alone(&files[0], options);

        for command in [":run", ":load"] {
            let mut memory = Memory { input: INPUT.into(), ..Memory::default() };
            memory.files.extend((0..files.len()).map(|index| (name(index).into(), files[index].text.clone())));
            let mut repl = Repl::new(Session::new(options), &mut memory);
            for (habit, index) in &history {
                repl.run_text(&habit.replace('@', &with_x(*index))).unwrap();
            }
            // An entry that fails drops the input that is waiting, and this one marks where the last run starts.
            repl.run_text(":lang auto\n:lang cmm\nprintInt(777000777); 1 / 0;\n:lang auto").unwrap();
            repl.failed = false;
            repl.run_text(&format!("{command} {}", with_x(0))).unwrap();
            let failed = repl.failed;
            drop(repl);

            let (printed, shown) = (after_mark(&memory.printed), after_mark(&memory.text));
            let context = format!("{history:?}\n{command} {}\n{shown}", files[0].text);
            if command == ":run" {
                assert_eq!((printed, failed), (&*format!("{output}{ending}"), error.is_some()), "{context}");
                assert!(shown.contains(error.as_deref().unwrap_or("")), "{context}");
            } else if error.is_none() {
                assert!(printed == output && !failed && !shown.contains("depends on the session"), "{context}");
                let y = files[0].x.map(|_| format!("y = {ending}"));
                assert!(y.is_none_or(|y| y.len() > 1_000 || shown.contains(&y)), "{context}");
                loaded.update(|count| count + 1);
                gave_way.update(|count| count + usize::from(shown.contains("`:undo`")));
            }
        }
    });
    assert!(loaded.get() > 100 && gave_way.get() > 20, "{loaded:?} loaded, and {gave_way:?} met a collision");
}

fn after_mark(text: &str) -> &str {
    text.split_once("777000777\n").unwrap().1
}
