//! Handing a page to the user's browser.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::setting;
use crate::command_words;

/// A browser that has not failed within this time is taken to have started.
const MOMENT: Duration = Duration::from_millis(300);

/// Keeps `html` in a new temporary file, which outlives bigstep as the browser may read it late.
pub fn keep_page(html: &str) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("bigstep-").suffix(".html").tempfile()?;
    file.write_all(html.as_bytes())?;
    Ok(file.keep()?.1)
}

/// Whether a browser started. `$BROWSER` is a list of commands to try, in which `%s` stands for the page.
pub fn open(page: &Path) -> bool {
    if let Some(list) = setting("BROWSER") {
        return browsers_in(&list).into_iter().filter_map(|browser| command_for(browser, page)).any(start);
    }
    let has_desktop =
        cfg!(any(windows, target_os = "macos")) || setting("DISPLAY").or(setting("WAYLAND_DISPLAY")).is_some();
    has_desktop && open::commands(page).into_iter().any(start)
}

/// The commands of a `list`. The colon of an address such as `file://%s` separates nothing, nor does one in quotes.
fn browsers_in(list: &str) -> Vec<&str> {
    let separator = if cfg!(windows) { ';' } else { ':' };
    let (mut browsers, mut start, mut quote) = (Vec::new(), 0, None);
    for (at, c) in list.char_indices() {
        let is_of_address = list[at..].starts_with("://") || list[..at].ends_with(" file");
        match quote {
            Some(open) => quote = (c != open).then_some(open),
            None if c == '"' || (c == '\'' && list[at + 1..].contains(c)) => quote = Some(c),
            None if c == separator && !is_of_address => {
                browsers.push(&list[start..at]);
                start = at + 1;
            }
            None => {}
        }
    }
    browsers.push(&list[start..]);
    browsers
}

fn command_for(browser: &str, page: &Path) -> Option<Command> {
    // A program's whole path may have spaces, and macOS knows an application by its name.
    let words = if Path::new(browser).is_file() { vec![browser.into()] } else { command_words::split(browser).ok()? };
    if cfg!(target_os = "macos") && Path::new("/Applications").join(format!("{browser}.app")).exists() {
        return Some(open::with_command(page, browser));
    }
    let mut command = Command::new(&words[0]);
    command.args(words[1..].iter().map(|word| word.replace("%s", &page.to_string_lossy())));
    if !browser.contains("%s") {
        command.arg(page);
    }
    Some(command)
}

fn start(mut command: Command) -> bool {
    // In a group of its own, it is not ended by a Ctrl-C at the prompt.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let Ok(mut child) = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn() else {
        return false;
    };
    let (sender, ending) = mpsc::channel();
    std::thread::spawn(move || sender.send(child.wait().is_ok_and(|status| status.success())));
    ending.recv_timeout(MOMENT).unwrap_or(true)
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn an_address_is_not_split_at_its_colon() {
        let list = "prog file://%s:other 'a:b' %s:third file:%s:/usr/bin/last";
        assert_eq!(super::browsers_in(list), ["prog file://%s", "other 'a:b' %s", "third file:%s", "/usr/bin/last"]);
    }
}
