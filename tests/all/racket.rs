//! `bigstep compare --racket` on a chain with an instruction set of its own; `racket_stages.rs` has the course's.
//! The tests that need Racket are ignored unless asked for, as `.ci/run` does.

use serde_json::Value;

use crate::support::{self, Folder, Ran};

const FILES: [(&str, &str); 3] = [
    ("compiler.rkt", include_str!("../racket/compiler.rkt")),
    ("assembler.rkt", include_str!("../racket/assembler.rkt")),
    ("machine.rkt", include_str!("../racket/machine.rkt")),
];

/// The three files, with `wrong` in the place of `right`.
fn homework(right: &str, wrong: &str) -> Folder {
    assert!(FILES.iter().any(|(_, text)| text.contains(right)));
    let texts = FILES.map(|(_, text)| text.replace(right, wrong));
    Folder::with(&[0, 1, 2].map(|index| (FILES[index].0, &*texts[index])))
}

fn compare(folder: &Folder, options: &str) -> Ran {
    let words = format!("compare --seed 1 --count 60 {options} --racket compiler.rkt assembler.rkt machine.rkt");
    folder.run(&words.split_whitespace().collect::<Vec<_>>(), "")
}

fn only_fault(folder: &Folder) -> Value {
    let report: Value = serde_json::from_str(&compare(folder, "--format json --timeout 2").out).unwrap();
    let [fault] = report["faults"].as_array().unwrap().as_slice() else { panic!("{report}") };
    fault.clone()
}

#[test]
#[ignore = "needs Racket"]
fn a_right_compiler_has_only_notes_and_its_folder_is_left_alone() {
    let folder = homework("(displayln", "(with-output-to-file \"log\" #:exists 'append newline) (displayln");
    let ran = compare(&folder, "");
    assert!(ran.status == 0 && ran.out.starts_with("found `compile-simpl` in compiler.rkt\n"), "{ran:#?}");
    assert!(
        ran.out.contains("note: short-circuit") && ran.out.contains("found `load-primp` in machine.rkt"),
        "{ran:#?}"
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), FILES.len());
    assert_eq!(compare(&folder, "--strict").status, 1);
}

#[test]
#[ignore = "needs Racket"]
fn a_fault_names_its_stage_and_the_examination_goes_on() {
    for (right, wrong, topic, stage, words) in [
        ("[`(skip) '()]", "[`(seq) (car s s)] [`(skip) '()]", "empty-seq", "compile", "`compile-simpl` failed"),
        ("[_ instruction]", "[`(apply mod 2) (exit)] [_ instruction]", "remainder", "assemble", "`primplify` failed"),
        ("'* *", "'* (lambda _ (let again () (again)))", "multiplication", "run", "`run-primp` did not finish"),
    ] {
        let fault = only_fault(&homework(right, wrong));
        assert!(fault["topic"] == topic && fault["actual"].as_str().unwrap().contains(words), "{fault}");
        assert_eq!(fault["stage"], stage);
    }
}

#[test]
#[ignore = "needs Racket"]
fn what_is_missing_or_does_not_load_is_named() {
    let renamed = homework("primplify", "assemble");
    compare(&renamed, "--names assemble=link").fails(2, "none of the files defines `link`");
    compare(&renamed, "").fails(2, "none of the files defines `primplify`");
    assert_eq!(compare(&renamed, "--names assemble=assemble").status, 0);
    compare(&homework("(define code #f)", "(define code nowhere)"), "").fails(2, "`machine.rkt` does not load");
}

#[test]
fn a_missing_file_or_racket_is_a_usage_error() {
    compare(&Folder::with(&FILES[..2]), "").fails(2, "machine.rkt");
    compare(&Folder::with(&FILES), "--names link=f").fails(2, "compile, assemble, load, run");
    let folder = Folder::with(&FILES);
    let mut command = support::command(folder.path());
    command.args(["compare", "--racket", "compiler.rkt"]).env("PATH", folder.path());
    support::finish(command, "").fails(2, "cannot start `racket`");
}
