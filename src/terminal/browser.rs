//! Handing a page to the user's browser.

use std::io::{self, Write};
use std::path::PathBuf;

use super::setting;

/// Keeps `html` in a new temporary file, which outlives bigstep as the browser may read it late.
pub fn open_page(html: &str) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("bigstep-").suffix(".html").tempfile()?;
    file.write_all(html.as_bytes())?;
    let (_, path) = file.keep()?;
    let has_desktop =
        cfg!(any(windows, target_os = "macos")) || setting("DISPLAY").or(setting("WAYLAND_DISPLAY")).is_some();
    // The path is printed in any case, so a browser that does not start loses nothing.
    if let Some(browser) = setting("BROWSER") {
        open::with_detached(&path, browser).ok();
    } else if has_desktop {
        open::that_detached(&path).ok();
    }
    Ok(path)
}
