//! Replays every `console` block in the README, the manual and `tests/transcripts`.
//!
//! A block is either commands that start with `$ bigstep`, or one session at the prompt. An entry goes on over
//! the lines after its prompt that are indented, for as long as a bracket is open or they start with `else`.

use std::path::{Path, PathBuf};

use crate::support;

const LANGUAGES: [&str; 3] = ["xy", "simp", "cmm"];

fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "tests/transcripts"].into_iter().flat_map(|folder| Path::new(folder).read_dir().unwrap());
    folders.map(|entry| entry.unwrap().path()).chain([PathBuf::from("README.md")]).collect()
}

/// The prompt at the start of `line`, without its `> `, and what is typed after it.
fn prompted(line: &str) -> Option<(&str, &str)> {
    let (prompt, typed) = line.split_once("> ")?;
    let name = prompt.split_once('[').filter(|_| prompt.ends_with(']')).map_or(prompt, |(name, _)| name);
    (LANGUAGES.contains(&name) || ["debug", "input"].contains(&prompt)).then_some((prompt, typed))
}

#[derive(Default)]
struct Transcript {
    typed: String,
    shown: String,
    /// The prompts that name a language.
    prompts: Vec<String>,
    /// What is typed, with `:lang` and `:set` at each of those. Piped entries get no prompt, so that is how to know it.
    probed: String,
}

fn separate(text: &str) -> Transcript {
    let (mut transcript, mut open, mut in_entry, mut margin) = (Transcript::default(), 0, false, 0);
    for line in text.lines() {
        let goes_on = in_entry && line.starts_with(' ') && (open > 0 || line.trim_start().starts_with("else"));
        let typed = if let Some((prompt, typed)) = prompted(line) {
            if !["debug", "input"].contains(&prompt) {
                transcript.prompts.push(prompt.into());
                transcript.probed += ":lang\n:set\n";
            }
            (open, margin) = (0, "cmm> ".len() + prompt.find('[').map_or(0, |at| prompt.len() - at));
            typed
        } else if goes_on {
            line.get(margin..).unwrap_or("")
        } else {
            in_entry = false;
            transcript.shown += &format!("{line}\n");
            continue;
        };
        in_entry = true;
        open += typed.matches(['(', '{']).count() as i32 - typed.matches([')', '}']).count() as i32;
        transcript.typed += &format!("{typed}\n");
        transcript.probed += &format!("{typed}\n");
    }
    transcript
}

/// The prompt that goes with each answer to `:lang` and `:set` in `output`.
fn prompts_told(output: &str) -> Vec<String> {
    const DEFAULTS: [&str; 9] = [
        "rules off",
        "course off",
        "edition current",
        "call value",
        "shortcut on",
        "order left",
        "assign auto",
        "max-steps none",
        "max-depth 200000",
    ];
    let mut prompts = Vec::new();
    for answer in output.lines().collect::<Vec<_>>().windows(12) {
        let Some(lang) = answer[0].strip_suffix(" (auto)").or(answer[0].strip_suffix(" (pinned)")) else { continue };
        if !answer[1].starts_with("course ") {
            continue;
        }
        let mut items = Vec::new();
        for default in DEFAULTS {
            let name = default.split(' ').next().unwrap();
            let line = *answer.iter().find(|line| line.starts_with(name)).unwrap();
            match name {
                _ if line == default => {}
                "rules" => items.push(line.rsplit([' ', '/']).next().unwrap()),
                "course" => items.push(name),
                _ => items.push(line),
            }
        }
        prompts.push(if items.is_empty() { lang.into() } else { format!("{lang}[{}]", items.join(", ")) });
    }
    prompts
}

fn replay(arguments: &str, typed: &str) -> String {
    let mut command = support::command(Path::new("."));
    let path = std::env::join_paths([Path::new(support::BIGSTEP).parent().unwrap()]).unwrap();
    command.args(shlex::split(arguments).unwrap()).env("PATH", path);
    support::merged(command, typed)
}

#[test]
fn every_transcript_is_what_bigstep_does() {
    let (mut replayed, mut with_brackets, mut wrong) = (0, 0, String::new());
    for page in pages().into_iter().filter(|page| page.extension() == Some("md".as_ref())) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            let block = if block.starts_with("$ ") { block.to_owned() } else { format!("$ bigstep\n{block}") };
            for run in block.split("$ bigstep").skip(1) {
                let (arguments, text) = run.split_once('\n').unwrap();
                let Transcript { typed, shown, prompts, probed } = separate(text);
                let (heading, actual) =
                    (format!("{}: bigstep{arguments}\n{typed}", page.display()), replay(arguments, &typed));
                if actual.trim_end() != shown.trim_end() {
                    wrong += &format!("{heading}\nexpected:\n{shown}\nactual:\n{actual}\n");
                }
                let told = if prompts.is_empty() { Vec::new() } else { prompts_told(&replay(arguments, &probed)) };
                if told != prompts {
                    wrong += &format!("{heading}\nexpected prompts: {prompts:?}\nactual prompts: {told:?}\n\n");
                }
                replayed += 1;
                with_brackets += prompts.iter().filter(|prompt| prompt.contains('[')).count();
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(
        replayed >= 30 && with_brackets >= 10,
        "only {replayed} transcripts, and {with_brackets} prompts with options"
    );
}
