//! The line editor gives up at a byte that is not UTF-8. The rest of a paste must not then run as keystrokes.

/// Reads and drops what the terminal is still sending: up to the end of the paste, or until it pauses.
#[cfg(unix)]
pub fn drop_the_rest() {
    use std::time::Duration;

    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

    const PASTE_END: &[u8] = b"\x1b[201~";
    /// The editor may already have swallowed the end.
    const PAUSE: Duration = Duration::from_millis(500);

    let stdin = std::io::stdin();
    let Ok(usual) = tcgetattr(&stdin) else { return };
    let mut raw = usual.clone();
    raw.make_raw();
    let _ = tcsetattr(&stdin, OptionalActions::Now, &raw);
    // A byte at a time, so that what is typed after the paste is left to be read.
    let (mut last, mut byte) = (Vec::new(), [0]);
    while last != PASTE_END && super::stdin::is_readable(PAUSE) && rustix::io::read(&stdin, &mut byte) == Ok(1) {
        last.push(byte[0]);
        last.drain(..last.len().saturating_sub(PASTE_END.len()));
    }
    let _ = tcsetattr(&stdin, OptionalActions::Now, &usual);
}

/// Elsewhere a terminal sends characters, not bytes.
#[cfg(not(unix))]
pub fn drop_the_rest() {}
