//! The standard typing rules, broken in each mechanical way, and narrowed.

use crate::breaking::without_a_premise;
use crate::narrowing::words;
use crate::{Spoilt, name_of, of_course, rules_in};

const STANDARD: &str = include_str!("../../src/syntax/cmm/typing.rules");

const CHANGES: &[(&str, &str)] = &[
    ("int", "double"),
    ("int", "bool"),
    ("double", "int"),
    ("double", "bool"),
    ("bool", "int"),
    (": t", ": t″"),
    (": t′", ": t"),
    (": t\n", ": int\n"),
    ("Γ′", "Γ"),
    ("Γ″", "Γ′"),
    ("Γ. ⊢", "Γ ⊢"),
    ("Γ ⊢ₜ s ⇒", "Γ. ⊢ₜ s ⇒"),
    ("} ⇒ Γ", "} ⇒ Γ′"),
    ("s ⇒ Γ\u{0}", "s ⇒ Γ′"),
    ("s₂ ⇒ Γ\u{0}", "s₂ ⇒ Γ₁"),
    ("s₂ ⇒ Γ\u{0}", "s₂ ⇒ Γ₂"),
    ("⊢ₜ", "⊢_int"),
    (", x:t′", ""),
    ("x ∉ Δ", "x ∉ Γ"),
    ("x ∉ Δ", "x ∉ Γ.Δ"),
    ("  x ∉ Δ", ""),
    ("  t′ ≠ void", ""),
    ("  t ≠ void", ""),
    ("  t ∈ {int, double}", ""),
    ("{int, double}", "{int}"),
    ("{int, double}", "{int, double, bool}"),
    (", /}", "}"),
    (", >=}", "}"),
    ("{==, ", "{"),
    ("{==, ", "{<, ==, "),
];

/// Changed rules that mean the same: the start of the rule's name, what is then in its text, and why.
const HARMLESS: &[(&str, &str, &str)] = &[
    ("Op-Order", "{double, double}", "two `int`s are also two `double`s"),
    ("Expr", "t″′", "it is only another name"),
    ("Seq", "ss ⇒ Γ′\u{0}", "nothing looks at the context that a whole list leaves"),
];

fn spoilt(standard: &str, rule: &str, text: &str) -> Spoilt {
    // An operator that is left out is told beside any rule for operators.
    let family = name_of(rule).split_once("p-").map_or(name_of(rule), |_| "Op-");
    let suspects = rules_in(standard)
        .map(name_of)
        .filter(|name| *name == name_of(rule) || (family == "Op-" && name.starts_with(family)));
    let means_the_same = HARMLESS.iter().any(|(of, part, _)| name_of(rule) == *of && text.contains(part));
    let text = text.replace('\0', "");
    Spoilt {
        text: standard.replace(rule, &text),
        rule: text,
        suspects: suspects.map(String::from).collect(),
        means_the_same,
    }
}

pub fn broken() -> Vec<Spoilt> {
    let (standard, mut files) = (of_course(STANDARD), Vec::new());
    for rule in rules_in(standard) {
        // The mark lets a change be for the end of a rule.
        let marked = format!("{rule}\0");
        let mut texts = without_a_premise(rule);
        for (old, new) in CHANGES {
            texts.extend(
                marked.match_indices(old).map(|(at, _)| format!("{}{new}{}", &marked[..at], &marked[at + old.len()..])),
            );
        }
        files.extend(texts.iter().map(|text| spoilt(standard, rule, text)));
    }
    files
}

/// The rules whose names start so, the metavariable that is narrowed, and what to.
const SHAPES: &[(&str, &str, &[&str])] = &[
    ("Op-Arithmetic", "op", &["+", "-", "*", "/"]),
    ("Op-Order", "op", &["<", "<=", ">", ">="]),
    ("Op-Equality", "op", &["==", "!="]),
    ("Decl-Init", "t′", &["int", "double", "bool"]),
    ("Return", "t", &["int", "double", "bool", "void"]),
    ("", "e", &["(y = e₉)", "f₉(es₉)", "y", "(e₈ + e₉)"]),
    ("", "e₂", &["(y = e₉)", "f₉(es₉)", "y"]),
    ("", "s", &["{ ss₉ }", "while (e₉) s₉", "t₉ y = e₉;", "return e₉;"]),
    ("", "s₂", &["{ ss₉ }", "if (e₉) s₈ else s₉", "e₉;"]),
];

/// Each does not check its narrowed part, or its last. It stands beside all the standard rules, so every other program
/// is right.
pub fn narrowed() -> Vec<Spoilt> {
    let (standard, mut files) = (of_course(STANDARD), Vec::new());
    for &(names, narrowed, shapes) in SHAPES {
        let has_it = |text: &str| words(text).any(|word| word == narrowed);
        for rule in
            rules_in(standard).filter(|rule| name_of(rule).starts_with(names) && name_of(rule) != "Seq" && has_it(rule))
        {
            let (top, rest) = rule.split_once('\n').unwrap_or_default();
            let mut premises: Vec<&str> = top.split("    ").collect();
            premises.remove(premises.iter().rposition(|premise| has_it(premise)).unwrap_or(premises.len() - 1));
            let lax = format!("{}\n{}", premises.join("    "), rest.replacen(name_of(rule), "Narrow", 1));
            // With one operator, there is no set of them to speak of.
            let set =
                lax.find("op ∈").filter(|_| narrowed == "op").and_then(|at| Some(&lax[at..=at + lax[at..].find('}')?]));
            let lax = set.map_or(lax.clone(), |set| lax.replace(set, ""));
            for shape in shapes {
                let rule: String = words(&lax).map(|word| if word == narrowed { shape } else { word }).collect();
                let text = format!("{standard}\n\n{rule}");
                files.push(Spoilt { text, rule, suspects: vec!["Narrow".into()], means_the_same: false });
            }
        }
    }
    files
}
