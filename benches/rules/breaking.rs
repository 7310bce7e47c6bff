//! Each standard rule, broken in each mechanical way.

use crate::{STANDARD, Spoilt, name_of, of_course, rules_in};

const ENVIRONMENTS: [&str; 3] = ["γ″", "γ′", "γ"];

/// Broken rules that mean the same: the rule, what is in its text once it is broken, and why.
const HARMLESS: &[(&str, &str, &str)] = &[
    ("Block-Return", "γ ⊢ ss ⇓", GONE),
    ("If-True-Return", "γ′ ⊢ s₁ ⇓", GONE),
    ("If-False-Return", "γ′ ⊢ s₂ ⇓", GONE),
    ("While-True-Return", "γ′ ⊢ s ⇓", GONE),
];
const GONE: &str =
    "without its own block, a body overwrites what it would shadow; but after a return nothing reads that";

/// Each way to break `rule`. The empty text is the rule left out.
fn broken(rule: &str) -> Vec<String> {
    let mut texts = vec![String::new()];
    let with = |at: usize, old: &str, new: &str| format!("{}{new}{}", &rule[..at], &rule[at + old.len()..]);
    for (at, _) in rule.match_indices('γ') {
        let old = ENVIRONMENTS.into_iter().find(|name| rule[at..].starts_with(name)).unwrap_or("γ");
        texts.extend(
            ENVIRONMENTS.into_iter().filter(|new| *new != old && rule.contains(new)).map(|new| with(at, old, new)),
        );
    }
    for (old, new) in [(". ⊢", " ⊢"), (".δ", ""), ("  print v", ""), ("true", "false"), ("false", "true")] {
        texts.extend(rule.match_indices(old).map(|(at, _)| with(at, old, new)));
    }
    let (premises, rest) = premises_of(rule);
    for index in 1..premises.len() {
        let mut swapped = premises.clone();
        swapped.swap(index - 1, index);
        texts.push(format!("{}\n{rest}", swapped.join("    ")));
    }
    [texts, without_a_premise(rule)].concat()
}

/// With the rest of the rule.
fn premises_of(rule: &str) -> (Vec<&str>, &str) {
    let (top, rest) = rule.split_once('\n').filter(|(top, _)| top.contains('⊢')).unwrap_or(("", rule));
    (top.split("    ").filter(|premise| !premise.is_empty()).collect(), rest)
}

pub fn without_a_premise(rule: &str) -> Vec<String> {
    let (premises, rest) = premises_of(rule);
    let without = |index: usize| [&premises[..index], &premises[index + 1..]].concat().join("    ");
    (0..premises.len()).map(|index| format!("{}\n{rest}", without(index))).collect()
}

fn subject_of(rule: &str) -> Option<&str> {
    rule.lines().last()?.split(['⊢', '⇓']).nth(1)
}

pub fn all() -> Vec<Spoilt> {
    let (standard, mut files) = (of_course(STANDARD), Vec::new());
    for rule in rules_in(standard) {
        // A missing case is told beside one of the rules that are left.
        let fellows = rules_in(standard).filter(|other| subject_of(other) == subject_of(rule));
        let suspects: Vec<String> = fellows.map(|fellow| name_of(fellow).into()).collect();
        for text in broken(rule) {
            // With its only rule left out, a form goes by the standard one.
            let means_the_same = (text.is_empty() && suspects.len() == 1)
                || HARMLESS.iter().any(|(of, part, _)| *of == name_of(rule) && text.contains(part));
            files.push(Spoilt {
                text: standard.replace(rule, &text),
                rule: text,
                suspects: suspects.clone(),
                means_the_same,
            });
        }
    }
    files
}
