//! Replays every `console` block in the README, the manual and `tests/transcripts`.
//!
//! A block is either commands that start with `$ bigstep`, or one session at the prompt. An entry goes on over
//! the lines after its prompt that are indented, for as long as a bracket is open or they start with `else`.

use std::path::{Path, PathBuf};

use crate::support;

const PROMPTS: [&str; 5] = ["xy> ", "simp> ", "cmm> ", "debug> ", "input> "];

fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "tests/transcripts"].into_iter().flat_map(|folder| Path::new(folder).read_dir().unwrap());
    folders.map(|entry| entry.unwrap().path()).chain([PathBuf::from("README.md")]).collect()
}

/// What is typed and what is shown.
fn separate(transcript: &str) -> (String, String) {
    let (mut typed, mut shown, mut open, mut in_entry) = (String::new(), String::new(), 0, false);
    for line in transcript.lines() {
        let goes_on = in_entry && line.starts_with(' ') && (open > 0 || line.trim_start().starts_with("else"));
        let text = PROMPTS
            .iter()
            .find_map(|prompt| line.strip_prefix(prompt))
            .or(goes_on.then(|| line.get(5..).unwrap_or("")));
        in_entry = text.is_some();
        if let Some(text) = text {
            open = if goes_on { open } else { 0 } + text.matches(['(', '{']).count() as i32
                - text.matches([')', '}']).count() as i32;
        }
        *(if in_entry { &mut typed } else { &mut shown }) += &format!("{}\n", text.unwrap_or(line));
    }
    (typed, shown)
}

#[test]
fn every_transcript_is_what_bigstep_does() {
    let mut replayed = 0;
    for page in pages().into_iter().filter(|page| page.extension() == Some("md".as_ref())) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let block = if block.starts_with("$ ") { block.to_owned() } else { format!("$ bigstep\n{block}") };
            for run in block.split("$ bigstep").skip(1) {
                let (arguments, transcript) = run.split_once('\n').unwrap();
                let (typed, shown) = separate(transcript);
                let mut command = support::command(Path::new("."));
                let path = std::env::join_paths([Path::new(support::BIGSTEP).parent().unwrap()]).unwrap();
                command.args(shlex::split(arguments).unwrap()).env("PATH", path);
                let actual = support::merged(command, &typed);
                assert!(
                    actual.trim_end() == shown.trim_end(),
                    "{}: bigstep{arguments}\n{typed}\nexpected:\n{shown}\nactual:\n{actual}",
                    page.display()
                );
                replayed += 1;
            }
        }
    }
    assert!(replayed >= 30, "only {replayed} transcripts were found");
}
