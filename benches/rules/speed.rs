//! Times marking, and running by rules.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::{BIGSTEP, STANDARD};

/// The lecture's rules for `while`, whose premise builds new text.
const LECTURE: &str = "γ ⊢ e ⇓ ⟨false; γ′⟩\n---\nγ ⊢ while (e) s ⇓ γ′\n\n\
                       γ ⊢ e ⇓ ⟨true; γ′⟩    γ′ ⊢ { s } while (e) s ⇓ r\n---\nγ ⊢ while (e) s ⇓ r";
const LOOP: &str = "int main() { int i = 0; int s = 0; while (i < 100000) { s = s + i; i++; } printInt(s); return 0; }";

const EXAM: &str = include_str!("../../tests/answers/exam.rules");

/// The model answer, with the mistakes that the bits of `number` pick.
fn answer(number: usize) -> String {
    let mistakes = [
        ("Γ. ⊢ₜ ss ⇒ Γ.Δ", "Γ ⊢ₜ ss ⇒ Γ′"),
        ("  x ∉ Δ", ""),
        ("⟨v; γ′[x=v]⟩", "⟨v; γ[x=v]⟩"),
        ("γ′ ⊢ { s } while", "γ′ ⊢ s while"),
        ("γ ⊢ SNil ⇓ γ", ""),
        ("⟨v₁ < v₂; γ₂⟩", "⟨v₁ < v₂; γ₃⟩"),
        ("    t ∈ {int, double}", ""),
    ];
    let made = mistakes.iter().enumerate().filter(|(bit, _)| number >> bit & 1 == 1);
    made.fold(EXAM.into(), |text: String, (_, (old, new))| text.replace(old, new))
}

pub fn measure() {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).expect("a scratch file");
    write("all.rules", STANDARD);
    write("and.rules", include_str!("../../examples/rules/and.rules"));
    write("exam.rules", EXAM);
    std::fs::create_dir(folder.path().join("class")).expect("a scratch folder");
    (0..100).for_each(|number| write(&format!("class/{number}.rules"), &answer(number)));
    write("lecture.rules", LECTURE);
    write("loop.cc", LOOP);
    write("nested.cc", &format!("int main() {{ {} return 0; {} }}", "if (false) {} else {".repeat(40), "}".repeat(40)));
    for (what, arguments) in [
        ("marking one wrong rule", "rules and.rules"),
        ("marking all the standard rules", "rules all.rules"),
        ("marking a whole exam question", "rules exam.rules --question exam"),
        ("marking 100 different answers to it", "rules class --question exam"),
        ("100,000 rounds by the standard rules", "--rules all.rules loop.cc"),
        ("100,000 rounds by the lecture's rules", "--rules lecture.rules loop.cc"),
        ("40 nested ifs", "--rules all.rules nested.cc"),
    ] {
        println!("{what:44}{}", cost(folder.path(), arguments));
    }
}

fn cost(folder: &Path, arguments: &str) -> String {
    let (mut command, start) = (Command::new("/usr/bin/time"), Instant::now());
    command.args(["-q", "-f", "%M", BIGSTEP]).args(arguments.split(' ')).current_dir(folder);
    let output = command.output().expect("this needs Debian's package `time`");
    let said = String::from_utf8_lossy(&output.stderr);
    let kilobytes: f64 = said.trim().parse().unwrap_or_else(|_| panic!("`{arguments}` failed: {said}"));
    format!("{:6.2} s {:5.0} MB", start.elapsed().as_secs_f64(), kilobytes * 1024.0 / 1e6)
}
