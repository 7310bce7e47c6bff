//! `bigstep compare --racket` on the course's assembly language and machine, and on the ways that homework is written.

use serde_json::Value;

use crate::support::{Folder, Ran};

const COMPILER: &str = include_str!("../racket/primp/compiler.rkt");
const ASSEMBLER: &str = include_str!("../racket/primp/assembler.rkt");
const MACHINE: &str = include_str!("../racket/primp/machine.rkt");

fn compare(files: &[(&str, &str)], given: &str, options: &str) -> Ran {
    let words = format!("compare --seed 1 --count 40 --timeout 20 {options} --racket {given}");
    Folder::with(files).run(&words.split_whitespace().collect::<Vec<_>>(), "")
}

/// The stage and the topic of each fault.
fn faults(ran: &Ran) -> Vec<String> {
    let report: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:#?}"));
    let faults = report["faults"].as_array().unwrap();
    assert_eq!(ran.status, i32::from(!faults.is_empty()));
    faults
        .iter()
        .map(|fault| format!("{} {}", fault["stage"].as_str().unwrap(), fault["topic"].as_str().unwrap()))
        .collect()
}

fn spoilt(text: &str, right: &str, wrong: &str) -> String {
    assert!(text.contains(right), "{right}");
    text.replace(right, wrong)
}

fn alone(text: &str, options: &str) -> Vec<String> {
    faults(&compare(&[("stage.rkt", text)], "stage.rkt", &format!("--format json {options}")))
}

#[test]
#[ignore = "needs Racket"]
fn a_fault_in_each_stage_is_reported_once_at_that_stage() {
    let compiler = spoilt(COMPILER, "'<= 'le", "'<= 'lt");
    let assembler = spoilt(ASSEMBLER, "(when (hash-has-key? names name) (error \"duplicate\"))", "");
    let machine = spoilt(MACHINE, "'mod modulo", "'mod remainder");
    let files = [("c.rkt", &*compiler), ("a.rkt", &assembler), ("m.rkt", &machine)];
    let found = faults(&compare(&files, "c.rkt a.rkt m.rkt", "--format json --count 120"));
    assert_eq!(found, ["assemble duplicate", "run machine-arithmetic", "compile inclusive-boundary"]);
}

#[test]
#[ignore = "needs Racket"]
fn right_stages_are_right_together_and_a_compiler_needs_no_other() {
    let files = [("c.rkt", COMPILER), ("a.rkt", ASSEMBLER), ("m.rkt", MACHINE)];
    let together = compare(&files, "m.rkt c.rkt a.rkt", "--all --only chain,halt,machine-jumps,tilde");
    assert!(together.status == 0 && together.out.contains("chain                   right"), "{together:#?}");
    let ran = compare(&files, "c.rkt", "--count 120");
    assert!(ran.status == 0 && ran.out.contains("the assembler is ours\nthe machine is ours\n"), "{ran:#?}");
}

#[test]
#[ignore = "needs Racket"]
fn one_mistake_of_an_assembler_is_one_report() {
    for (right, wrong, topic) in [
        ("(+ address (length (cells-of values)))", "(add1 address)", "data-cells"),
        ("(or 'jump 'branch 'print-val", "(or 'jump 'branch 'lnot 'print-val", "incorrect"),
        ("(list (number offset) (destination base))", "(list (source offset) (destination base))", "indexing"),
        ("[(memq value seen) (error \"circular\")]", "", "circular"),
        ("[(memq value seen) (error", "[(> (length seen) 10) (error", "const-chains"),
        (
            "(define (primplify",
            "(define (primplify items) (list->vector (inner items)))\n(define (inner",
            "plain-instructions",
        ),
    ] {
        assert_eq!(alone(&spoilt(ASSEMBLER, right, wrong), "--timeout 2"), [format!("assemble {topic}")]);
    }
}

#[test]
#[ignore = "needs Racket"]
fn what_only_a_compiler_can_get_wrong_is_asked() {
    for (right, wrong, topic) in [
        ("(format \"fun:~a\" name)", "(format \"~a\" name)", "made-up-names"),
        ("(if (hash-has-key? arities 'main)", "(if #t", "no-main"),
        ("`((print-string ,text))", "`((print-string ,(format text)))", "tilde"),
    ] {
        let found = alone(&spoilt(COMPILER, right, wrong), "--only made-up-names,no-main,tilde");
        assert_eq!(found, [format!("compile {topic}")]);
    }
    let ran = compare(&[("c.rkt", &spoilt(COMPILER, "(lnot (-1 SP)", "(lnot Nowhere"))], "c.rkt", "--first");
    assert!(ran.out.contains("our assembler objects to `(lnot Nowhere (-1 SP))`"), "{ran:#?}");
}

#[test]
#[ignore = "needs Racket"]
fn what_a_compiler_needs_of_its_own_assembler_shows_in_the_chain() {
    let assembler = spoilt(ASSEMBLER, "[`(lit ,value)", "[`(jsr . ,_) (error \"no jsr\")] [`(lit ,value)");
    let ran = compare(&[("c.rkt", COMPILER), ("a.rkt", &assembler)], "c.rkt a.rkt", "--format json --only chain,jsr");
    assert_eq!(faults(&ran), ["assemble chain"]);
}

#[test]
#[ignore = "needs Racket"]
fn a_function_is_found_however_it_is_provided() {
    let renamed = ASSEMBLER.replace("(define (primplify", "(provide (rename-out [link primplify]))\n(define (link");
    let again = "#lang racket\n(require \"inner.rkt\")\n(provide (all-from-out \"inner.rkt\"))";
    let beginner = "#reader(lib \"htdp-beginner-abbr-reader.ss\" \"lang\")((modname beginner) (read-case-sensitive #t) (teachpacks ()) \
                    (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))\n\
                    (define (primplify items)\n\
                      (cond [(empty? items) '()]\n\
                            [else (cons (if (equal? (first items) '(halt)) 0 (first items)) (primplify (rest items)))]))\n\
                    (check-expect (primplify '()) 'wrong)";
    let keyword = spoilt(ASSEMBLER, "(define (primplify", "(define (primplify #:debug [debug #f]");
    let files = [("inner.rkt", &*renamed), ("again.rkt", again), ("beginner.rkt", beginner), ("keyword.rkt", &keyword)];
    for (file, _) in files {
        let ran = compare(&files, file, "--only plain-instructions");
        assert!(ran.status == 0 && ran.out.contains("right in 1 topic"), "{ran:#?}");
    }
    let none = compare(&[("none.rkt", "#lang racket\n(define primplify 7)")], "none.rkt", "");
    none.fails(2, "`--with CMD`");
}

#[test]
#[ignore = "needs Racket"]
fn a_machine_may_exit_and_may_keep_its_port() {
    let machine = spoilt(MACHINE, "[_ (void)]", "[_ (exit 0)]").replace("(display text)", "(display text out)");
    let machine = machine.replace("(define memory", "(define out (current-output-port))\n(define memory") + "(exit 0)";
    assert_eq!(alone(&machine, "--only machine-output"), [""; 0]);
    let ran =
        compare(&[("m.rkt", &MACHINE.replace("(display text)", "(printf text)"))], "m.rkt", "--only machine-tilde");
    assert!(ran.status == 0 && ran.out.contains("note: machine-tilde"), "{ran:#?}");
}

#[test]
#[ignore = "needs Racket"]
fn tests_at_the_top_level_do_no_harm() {
    let tests = "(define (test) (primplify '((jump Nowhere))))\n(test)\n(define result (test))\n(let again () (again))\n\
                 (primplify '((halt)))\n(error \"a test failed\")";
    let ran = compare(&[("a.rkt", &format!("{ASSEMBLER}{tests}"))], "a.rkt", "--only halt");
    assert!(ran.status == 0 && ran.out.contains("it does not end") && ran.out.contains("right in 1 topic"), "{ran:#?}");

    let with_state = spoilt(ASSEMBLER, "(define names (make-hash))", "") + "(define names (make-hash))";
    let test = "(define (try items) (primplify items))\n(define sample (try '((data X 1))))";
    assert_eq!(alone(&(with_state + test), "--only halt"), [""; 0]);
}

#[test]
#[ignore = "needs Racket"]
fn a_compiler_that_leaves_a_value_on_its_stack_is_wrong() {
    let leaking =
        spoilt(COMPILER, "`(,@(value e) (print-val (0 SP)))", "`(,@(value e) (print-val (0 SP)) (add SP SP 1))");
    assert_eq!(alone(&leaking, "--count 300").len(), 1);
}

#[test]
#[ignore = "needs Racket"]
fn a_file_beside_the_homework_is_no_library_wherever_it_is() {
    let folder = Folder::with(&[]);
    let inner = folder.path().join("pkgs").join("collects");
    std::fs::create_dir_all(&inner).unwrap();
    std::fs::write(inner.join("state.rkt"), "#lang racket\n(provide names)\n(define names (make-hash))").unwrap();
    let assembler = spoilt(ASSEMBLER, "(define names (make-hash))", "") + "(require \"state.rkt\")";
    std::fs::write(inner.join("a.rkt"), assembler).unwrap();
    let ran = folder.run(&["compare", "--only", "labels", "--racket", "pkgs/collects/a.rkt"], "");
    assert!(ran.status == 0 && ran.out.contains("right in 1 topic"), "{ran:#?}");
}
