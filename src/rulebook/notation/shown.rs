//! The rules of a file as they are written, for showing.

use super::plain::Plain;

#[derive(Default)]
pub struct Shown {
    pub name: String,
    pub premises: Vec<String>,
    /// What stands beside the bar, after the name.
    pub conditions: String,
    pub conclusion: String,
    /// All its lines.
    pub text: String,
}

pub fn shown_rules(text: &str) -> Vec<Shown> {
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim_start().starts_with('#')).collect();
    lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty()).map(shown).collect()
}

fn shown(lines: &[&str]) -> Shown {
    let mut rule = Shown { text: lines.join("\n"), ..Shown::default() };
    let bar = lines.iter().position(|line| Plain::of(line, 0).text.trim_start().starts_with("---"));
    if let Some(bar) = bar {
        let beside = lines[bar].trim_start().trim_start_matches(|c: char| !c.is_alphanumeric() && c != ' ').trim();
        let (name, conditions) = beside.split_once(' ').unwrap_or((beside, ""));
        let (name, conditions) =
            if name.starts_with(|c: char| c.is_ascii_uppercase()) { (name, conditions) } else { ("", beside) };
        (rule.name, rule.conditions) = (name.into(), conditions.trim().into());
    }
    let premises = lines[..bar.unwrap_or(0)].iter().flat_map(|line| line.split("  ")).map(str::trim);
    rule.premises = premises.filter(|premise| !premise.is_empty()).map(String::from).collect();
    rule.conclusion = lines[bar.map_or(0, |bar| bar + 1)..].join(" ").trim().into();
    rule
}
