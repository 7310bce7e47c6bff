//! Whole transcripts, driven through a front end that is only memory.

use super::Repl;
use super::in_memory::Memory;
use crate::memory::with_room;
use crate::{Options, Session};

fn shown(typed: &str) -> String {
    let mut memory = Memory { input: "21".into(), ..Memory::default() };
    memory.files.insert("examples/factorial.xy".into(), include_str!("../../examples/factorial.xy").into());
    with_room(|| Repl::new(Session::new(Options::default()), &mut memory).run_text(typed)).unwrap();
    memory.text
}

#[test]
fn the_first_minute_of_the_readme_needs_no_terminal() {
    let transcript = include_str!("../../README.md").split("```console\n").nth(1).unwrap().split("```").next().unwrap();
    let (mut typed, mut expected) = (String::new(), String::new());
    for line in transcript.lines() {
        match line.split_once("> ") {
            Some((_, entry)) => typed += &format!("{entry}\n"),
            None if line.starts_with(' ') => typed += &format!("{line}\n"),
            None => expected += &format!("{line}\n"),
        }
    }
    assert_eq!(shown(&typed), expected);
}

#[test]
fn so_do_reads_files_and_the_stepper() {
    let text = shown("int n = readInt()\n:save s\n:reset\n:load s\n:debug n = 2 * n;\nstep\nprint n + 100\nquit\nn");
    assert!(text.starts_with("n = 21\nnote: saved 1 variable and 0 functions to s\nn = 21\nstep 0"), "{text}");
    assert!(text.ends_with("\n142\n21\n"), "{text}");
}

#[test]
fn help_fits_24_lines_of_80_columns_between_two_prompts_and_has_every_command() {
    let help = shown(":help");
    assert!(help.lines().count() <= 22 && help.lines().all(|line| line.len() < 80), "{help}");
    for command in super::commands() {
        assert!(help.contains(&format!(" :{:8}{}", command.name, command.summary)), "{}", command.name);
    }
}
