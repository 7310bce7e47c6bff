//! A command that the user wrote as one text, such as `--with CMD` or `$EDITOR`. No shell runs it.

use std::path::Path;

use crate::diagnostic::Error;
use crate::text::quote;

/// The program and its arguments, split as this system's shell would split them.
pub fn split(command: &str) -> Result<Vec<String>, Error> {
    let words = if cfg!(windows) { split_as_windows(command) } else { shlex::split(command) };
    let mut words = words.filter(|words| !words.is_empty()).ok_or_else(|| {
        Error::usage(format!("{} is not a command: it is empty, or a quote is not closed", quote(command)))
    })?;
    if cfg!(windows) {
        words[0] = find_as_windows(&words[0]).unwrap_or(words[0].clone());
    }
    Ok(words)
}

/// A backslash is part of a path. Single quotes count at the start of a word, as they do in PowerShell.
fn split_as_windows(command: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut open_quote) = (Vec::new(), None::<String>, None);
    for c in command.chars() {
        match c {
            _ if open_quote == Some(c) => open_quote = None,
            '"' | '\'' if open_quote.is_none() && (c == '"' || word.is_none()) => {
                open_quote = Some(c);
                word.get_or_insert_default();
            }
            _ if c.is_whitespace() && open_quote.is_none() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    open_quote.is_none().then_some(words)
}

/// Windows looks in the current folder before the path, and a name may leave out its ending.
fn find_as_windows(name: &str) -> Option<String> {
    let endings = [".exe", ".bat", ".cmd"];
    let has_ending = endings.iter().any(|ending| name.to_lowercase().ends_with(ending));
    let names: Vec<String> =
        if has_ending { vec![name.into()] } else { endings.map(|ending| format!("{name}{ending}")).into() };
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = std::iter::once(Path::new(".").into()).chain(std::env::split_paths(&path));
    let file =
        folders.flat_map(|folder| names.iter().map(move |name| folder.join(name))).find(|file| file.is_file())?;
    Some(std::path::absolute(file).ok()?.display().to_string())
}

#[cfg(test)]
mod tests {
    use super::split_as_windows;

    #[test]
    fn on_windows_a_backslash_is_part_of_a_path() {
        let words = split_as_windows(r#" .\lab2 "C:\My Files\" 'a b' Bob's "" "#).unwrap();
        assert_eq!(words, [r".\lab2", r"C:\My Files\", "a b", "Bob's", ""]);
        assert_eq!(split_as_windows("\"open"), None);
    }
}
