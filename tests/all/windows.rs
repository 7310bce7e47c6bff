//! What is different on Windows. `.ci/windows` runs this under Wine.

use crate::support::{self, BIGSTEP, Folder};

fn suite() -> Folder {
    Folder::with(&[("tests/p.cc", "int main() { printInt(1); }"), ("tests/p.cc.output", "1")])
}

#[test]
fn a_backslash_is_part_of_a_path() {
    let folder = suite();
    std::fs::copy(BIGSTEP, folder.path().join("lab2.exe")).unwrap();
    folder.run(&["test", "tests", "--with", r".\lab2"], "").prints("1 passed, 0 failed\n");
    folder.run(&[], "int a = 1\n:save .\\s.txt\n:load tests\\p.cc").fails(0, "saved");
    assert!(folder.read("s.txt").contains("variable a") && !folder.path().join(".s.txt").exists());
}

#[test]
fn a_batch_file_starts() {
    let folder = suite();
    folder.write("lab2.bat", format!("@\"{BIGSTEP}\" %*\r\n"));
    for command in ["lab2.bat", "lab2", r".\lab2.bat", "./lab2.bat"] {
        folder.run(&["test", "tests", "--with", command], "").prints("1 passed, 0 failed\n");
    }
}

/// Windows does not let a running program's file be written to.
#[test]
fn what_a_batch_file_started_is_stopped_with_it() {
    let folder = suite();
    let java = folder.path().join("java.exe");
    std::fs::copy(BIGSTEP, &java).unwrap();
    folder.write("endless.xy", "while (1) x := 1;");
    folder.write("lab2.bat", "@.\\java.exe endless.xy\r\n");
    let ran = folder.run(&["test", "tests", "--with", "lab2.bat", "--timeout", "5"], "");
    assert!(ran.out.contains("timed out"), "{ran:#?}");
    let start = std::time::Instant::now();
    while std::fs::File::options().append(true).open(&java).is_err() {
        assert!(start.elapsed() < support::PATIENCE, "it is still running");
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
}
