//! Every link between the pages of the manual leads somewhere.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The lines outside fenced blocks.
fn prose(page: &str) -> Vec<&str> {
    let mut is_in_block = false;
    let mut lines = Vec::new();
    for line in page.lines() {
        if line.trim_start().starts_with("```") {
            is_in_block = !is_in_block;
        } else if !is_in_block {
            lines.push(line);
        }
    }
    lines
}

/// The target of each `[text](target)` and `[label]: target` that is neither in code nor on the web.
fn links(page: &str) -> Vec<String> {
    let mut targets = Vec::new();
    for paragraph in prose(page).join("\n").split("\n\n") {
        let outside_code: String = paragraph.split('`').step_by(2).collect();
        let inline = outside_code.split("](").skip(1);
        let labelled = outside_code.lines().filter_map(|line| Some(line.strip_prefix('[')?.split_once("]: ")?.1));
        targets.extend(inline.chain(labelled).map(|rest| rest.split([')', ' ']).next().unwrap().to_owned()));
    }
    targets.retain(|target| !target.contains(':'));
    targets
}

/// The anchor of each heading, as GitHub makes it. A heading that comes again is numbered.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    for heading in prose(page).into_iter().filter(|line| line.starts_with('#')) {
        let mut name = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        name.retain(|c| c.is_alphanumeric() || c == '-' || c == '_');
        let (mut anchor, mut number) = (name.clone(), 0);
        while anchors.contains(&anchor) {
            number += 1;
            anchor = format!("{name}-{number}");
        }
        anchors.push(anchor);
    }
    anchors
}

fn leads_somewhere(from: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { from.to_owned() } else { from.parent().unwrap().join(file) };
    if anchor.is_empty() {
        return target.exists();
    }
    read_to_string(target).is_ok_and(|page| anchors(&page).iter().any(|known| known == anchor))
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let docs = Path::new("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension() == Some("md".as_ref())).chain([PathBuf::from("README.md")]);
    let (mut checked, mut broken) = (0, Vec::new());
    for page in pages {
        for link in links(&read_to_string(&page).unwrap()) {
            checked += 1;
            if !leads_somewhere(&page, &link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "these lead nowhere:\n{}", broken.join("\n"));
    assert!(checked >= 40, "only {checked} links were found");
}

#[test]
fn a_broken_link_is_noticed() {
    let page =
        "# Which `x`?\n[a](a.md#b), `f[0](1)` and [c](https://c.example)\n```\n# [d](d.md)\n```\n## Which x\n[e]: e.md";
    assert_eq!(links(page), ["a.md#b", "e.md"]);
    assert_eq!(anchors(page), ["which-x", "which-x-1"]);
    let readme = Path::new("README.md");
    assert!(leads_somewhere(readme, "docs/limits.md#limits"));
    for link in ["docs/gone.md", "docs/limits.md#gone", "#gone"] {
        assert!(!leads_somewhere(readme, link), "{link}");
    }
}
