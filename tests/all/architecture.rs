//! The invariants that `docs/architecture.md` lists.

use std::collections::BTreeMap;
use std::fs::read_to_string;
use std::path::Path;

/// Each source file's path from `src`, and its code without comments and tests.
fn sources() -> BTreeMap<String, String> {
    let (mut files, mut pending) = (BTreeMap::new(), vec![Path::new("src").to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension() == Some("rs".as_ref()) {
            let text = read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code: Vec<&str> = code.filter(|line| !line.trim_start().starts_with("//")).collect();
            files.insert(path.to_str().unwrap()[4..].replace('\\', "/"), code.join("\n"));
        }
    }
    let is_test = |path: &str| path.starts_with("properties/") || path.ends_with("/tests.rs");
    files.retain(|path, _| path != "lib.rs" && path != "main.rs" && !is_test(path));
    files
}

/// The name that follows each `prefix` in `code`.
fn names_after<'c>(prefix: &'c str, code: &'c str) -> impl Iterator<Item = &'c str> {
    code.split(prefix).skip(1).map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
}

#[test]
fn a_module_uses_only_those_above_it_in_the_table() {
    let page = read_to_string("docs/architecture.md").unwrap();
    let rows = page.split("\n## ").next().unwrap().lines().filter(|line| line.starts_with("| `"));
    let order: Vec<&str> = rows.flat_map(|row| names_after(" `", row.split('|').nth(1).unwrap())).collect();
    for (path, code) in sources() {
        let place = |name: &str| order.iter().position(|module| *module == name);
        let own = place(path.split(['/', '.']).next().unwrap()).unwrap_or_else(|| panic!("{path} is not in the table"));
        for used in names_after("crate::", &code) {
            assert!(place(used).is_some_and(|used| used <= own), "{path} uses `crate::{used}`");
        }
    }
}

#[test]
fn a_language_is_named_only_in_its_two_folders_and_where_they_are_registered() {
    let sources = sources();
    let languages: Vec<&str> = names_after("=> &", &sources["syntax/lang.rs"]).collect();
    assert!(languages.len() >= 3);
    for (path, code) in sources.iter().filter(|(path, _)| !["syntax/lang.rs", "harness/mod.rs"].contains(&&***path)) {
        for language in languages.iter().filter(|language| path.split('/').nth(1) != Some(language)) {
            let by_variant = names_after("Lang::", code).any(|name| name.eq_ignore_ascii_case(language));
            let by_name = code.contains(&format!("\"{language}\"")) || code.contains(&format!("{language}::"));
            assert!(!by_variant && !by_name, "{path} names {language}");
        }
    }
}

/// Fails if the files and folders directly in `folder` import each other in a circle.
fn assert_no_circle_in(folder: &str) {
    let mut imports: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let own_path = format!("{}::", folder.trim_end_matches('/').rsplit('/').next().unwrap());
    for (path, code) in sources() {
        let Some(inside) = path.strip_prefix(folder).filter(|inside| *inside != "mod.rs") else { continue };
        let own = inside.split(['/', '.']).next().unwrap();
        let mut used: Vec<&str> = names_after(&own_path, &code).collect();
        if inside.matches('/').count() <= usize::from(inside.ends_with("/mod.rs")) {
            used.extend(names_after("super::", &code));
            let lists = code.split("use super::{").skip(1).map(|rest| rest.split('}').next().unwrap());
            used.extend(lists.flat_map(|list| list.split(',')).map(str::trim));
        }
        imports.entry(own.into()).or_default().extend(used.into_iter().filter(|used| *used != own).map(String::from));
    }
    assert!(imports.len() > 3);
    // Without a circle, there is always one that imports none of those that are left.
    while !imports.is_empty() {
        let free = imports.iter().find(|(_, used)| used.iter().all(|used| !imports.contains_key(used)));
        let free = free.unwrap_or_else(|| panic!("there is a circle in {folder} among {:?}", imports.keys())).0.clone();
        imports.remove(&free);
    }
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    ["commands/", "engine/closures/", "engine/prover/", "engine/solver/", "rulebook/"]
        .into_iter()
        .for_each(assert_no_circle_in);
}
