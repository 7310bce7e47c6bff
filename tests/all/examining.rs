//! `bigstep compare`. `benches/examiner` tries it on many more faults.

use crate::support::{BIGSTEP, Folder, Ran};
use serde_json::Value;

fn bigstep_with(flags: &str) -> String {
    format!("{} {flags}", shlex::try_quote(BIGSTEP).unwrap())
}

fn compare(folder: &Folder, lang: &str, command: &str, options: &str) -> Ran {
    let mut args =
        vec!["compare", "--lang", lang, "--seed", "7", "--timeout", "60", "--count", "60", "--with", command];
    args.extend(options.split_whitespace());
    folder.run(&args, "")
}

/// The topic and the hint of each fault.
fn faults(ran: &Ran) -> Vec<(String, String)> {
    let report: Value = serde_json::from_str(&ran.out).unwrap();
    let faults = report["faults"].as_array().unwrap();
    assert_eq!((ran.status, &report["seed"]), (i32::from(!faults.is_empty()), &7.into()));
    let describe = |fault: &Value| {
        let text = |key: &str| fault[key].as_str().unwrap().to_owned();
        assert!(text("program").lines().count() <= 10 && fault["input"].is_string(), "{fault}");
        assert_ne!(text("expected"), text("actual"));
        (text("topic"), text("hint"))
    };
    faults.iter().map(describe).collect()
}

#[test]
fn each_fault_is_told_once_with_its_likely_cause() {
    for (lang, flags, expected) in [
        (
            "cmm",
            "--shortcut off --order right",
            &[
                ("operand-order", "right operand first"),
                ("argument-order", "last argument first"),
                ("short-circuit", "both operands"),
            ][..],
        ),
        ("cmm", "--call name", &[("call-by-value", "at each use")]),
        ("simp", "", &[("rounding", "`quotient`"), ("return-place", "lets this through")]),
        (
            "xy",
            "--shortcut off",
            &[("grouping", "to the left"), ("short-circuit", "both"), ("lazy-assignment", "strict")],
        ),
    ] {
        let found = faults(&compare(&Folder::with(&[]), lang, &bigstep_with(flags), "--format json --count 250"));
        let is_as_expected =
            |((topic, hint), (name, words)): (&(String, String), &(&str, &str))| topic == name && hint.contains(words);
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(is_as_expected),
            "{lang} {flags}: {found:?}"
        );
    }
}

#[test]
fn bigstep_agrees_with_itself_on_every_topic() {
    for (lang, edition) in [("xy", ""), ("simp", ""), ("cmm", ""), ("cmm", "--edition 2018")] {
        let command = bigstep_with(&format!("--course {edition}"));
        let ran = compare(&Folder::with(&[]), lang, &command, &format!("--count 600 {edition}"));
        assert!(ran.status == 0 && ran.out.ends_with("no difference in 600 programs (seed 7)\n"), "{}", ran.out);
        assert!(
            !ran.out.contains("not tried") && !ran.out.contains("hidden") && !ran.out.contains("left out"),
            "{}",
            ran.out
        );
    }
}

#[test]
fn topics_can_be_listed_and_chosen() {
    let (folder, wrong) = (Folder::with(&[]), bigstep_with("--shortcut off"));
    let topics =
        |options| faults(&compare(&folder, "xy", &wrong, options)).into_iter().map(|fault| fault.0).collect::<Vec<_>>();
    assert_eq!(topics("--format json --first"), ["grouping"]);
    assert_eq!(topics("--format json --only short-circuit,rounding"), ["short-circuit"]);
    assert_eq!(topics("--format json --skip grouping --skip lazy-assignment"), ["short-circuit"]);
    compare(&folder, "xy", &wrong, "--only roundign").fails(2, "did you mean `rounding`?");
    assert!(folder.run(&["compare", "--lang", "xy", "--topics"], "").out.contains("group to the right"));
}

#[test]
fn saved_faults_are_tests_and_replace_nothing() {
    let (folder, wrong) = (Folder::with(&[("out/good/grouping.xy.output", "mine")]), bigstep_with("--shortcut off"));
    let first = compare(&folder, "xy", &wrong, "--save out");
    assert_eq!(folder.read("out/good/grouping.xy.output"), "mine");
    folder.run(&["test", "out"], "").prints("3 passed, 0 failed\n");
    assert!(folder.run(&["test", "out", "--with", &wrong], "").out.ends_with("0 passed, 3 failed\n"));
    let second = compare(&folder, "xy", &wrong, "--save out");
    folder.run(&["test", "out"], "").prints("6 passed, 0 failed\n");
    let without_names = |ran: &Ran| ran.out.lines().filter(|line| !line.starts_with("saved")).collect::<String>();
    assert_eq!(without_names(&first), without_names(&second));
}

/// A shell script around bigstep, which is `$run` in it.
#[cfg(unix)]
fn script(body: &str) -> Folder {
    Folder::with(&[("lab", &format!("run=\"{} --course\"\n{body}", BIGSTEP))])
}

#[test]
#[cfg(unix)]
fn only_the_forms_that_the_command_takes_are_used() {
    let only_x = script("test -n \"$2\" && exec $run \"$@\"");
    let ran = compare(&only_x, "xy", "sh lab", "");
    assert!(
        ran.status == 0 && ran.out.contains("using the form `x`") && ran.out.contains("leaving out `io`"),
        "{ran:#?}"
    );
    assert_eq!(compare(&only_x, "xy", "sh lab", "--form io").status, 1);
    assert_eq!(compare(&script("grep -q '(fun' $1 || exec $run $1"), "simp", "sh lab", "").status, 0);
    let ran = compare(&script("echo 'usage: lab FILE'"), "cmm", "sh lab", "");
    assert!(ran.status == 1 && ran.out.contains("usage: lab FILE") && ran.out.contains("probably wrong"), "{ran:#?}");
}

#[test]
#[cfg(unix)]
fn what_the_courses_runner_would_fail_is_told_once() {
    let folder = script("echo parsed >&2; $run $1 2>errors$$ | sed 's/[.]0$//'; test ! -s errors$$");
    let found = faults(&compare(&folder, "cmm", "sh lab", "--format json"));
    assert_eq!(
        found.iter().map(|fault| &fault.0).collect::<Vec<_>>(),
        ["standard-error", "double-format", "error-heading"]
    );
}

#[test]
#[cfg(unix)]
fn a_hang_is_shrunk_and_a_single_timeout_is_not_blamed() {
    let once = script("grep -q while $1 && mkdir seen 2>/dev/null && sleep 600\nexec $run \"$@\"");
    assert_eq!(compare(&once, "xy", "sh lab", "").status, 0);
    assert!(once.path().join("seen").exists());
    let always = script("grep -q for $1 && sleep 600\nexec $run \"$@\"");
    let ran = compare(&always, "xy", "sh lab", "--format json --timeout 2");
    assert!(
        faults(&ran).len() == 1 && ran.out.contains("\"topic\":\"for\"") && ran.out.contains("timed out after 2s"),
        "{ran:#?}"
    );
}

#[test]
#[cfg(unix)]
fn a_fault_in_a_corner_is_found() {
    for (pattern, options, topic) in [
        ("void a = ", "", "void-variable"),
        ("0.0 \\* (0.0 - 1.0)", "", "negative-zero"),
        ("1 + 1 = 2", "--edition 2018", "not-a-variable"),
    ] {
        let folder = script(&format!("grep -q '{pattern}' $1 && echo 7 && exit\nexec $run {options} $1"));
        let found = faults(&compare(&folder, "cmm", "sh lab", &format!("--format json --only {topic} {options}")));
        assert!(found.len() == 1 && found[0].0 == topic, "{pattern}: {found:?}");
    }
}

#[test]
#[cfg(unix)]
fn a_mistake_is_tried_at_each_place_in_a_list() {
    let folder = script("grep -Eq 'p, void q|int q, double q|main.int p, int q' $1 && echo 7 && exit\nexec $run $1");
    let ran = compare(&folder, "cmm", "sh lab", "--format json --only void-variable,declared-twice,main");
    assert_eq!(topics(&ran), ["declared-twice", "void-variable", "main"]);
}

#[cfg(unix)]
fn topics(ran: &Ran) -> Vec<String> {
    faults(ran).into_iter().map(|fault| fault.0).collect()
}

#[test]
#[cfg(unix)]
fn a_topic_is_blamed_only_if_the_fault_goes_without_it() {
    // Each makes the interpreter wrong by changing the program that it is given.
    for (edit, topic, hint) in [
        ("s/true/nowhere/g", "bool-literals", "TYPE ERROR"),
        ("s/\\([0-9]\\.[0-9]*\\) > \\([0-9]\\)\\([);]\\)/\\1 < \\2\\3/g", "ordering", "`<` gives in the place of `>`"),
    ] {
        let folder = script(&format!("sed '{edit}' $1 >$1.cc; exec $run $1.cc"));
        let found = faults(&compare(&folder, "cmm", "sh lab", "--format json"));
        assert!(found.len() == 1 && found[0].0 == topic && found[0].1.contains(hint), "{edit}: {found:?}");
    }
    let needs_two_things = script("grep -q 'double [a-z0-9]*(' $1 && grep -q '&&.*||' $1 && echo 0; exec $run $1");
    let found = topics(&compare(&needs_two_things, "cmm", "sh lab", "--format json --count 1000 --first"));
    assert_eq!(found, ["unexplained"]);
}

#[test]
#[cfg(unix)]
fn shrinking_keeps_the_form_and_size_is_no_fault() {
    let no_empty_seq = script("grep -q vars $1 && ! grep -q '(seq)' $1 && exec $run $1");
    let ran = compare(&no_empty_seq, "simp", "sh lab", "--form vars --format json");
    assert!(topics(&ran) == ["empty-seq"] && ran.out.contains("(vars [] (seq))"), "{ran:#?}");
    let small_machine = script("test $(wc -c <$1) -le 2000 && exec $run $1");
    let ran = compare(&small_machine, "simp", "sh lab", "--form functions --count 200");
    assert!(ran.status == 0 && ran.out.contains("programs were kept within"), "{ran:#?}");
}

#[test]
fn what_the_course_does_not_ask_for_is_a_note() {
    let (folder, command) = (Folder::with(&[]), bigstep_with("--course --shortcut off"));
    let ran = compare(&folder, "simp", &command, "");
    assert!(ran.status == 0 && ran.out.contains("no fault and 1 note"), "{ran:#?}");
    for options in ["--strict", "--only short-circuit"] {
        assert_eq!(compare(&folder, "simp", &command, options).status, 1);
    }
    assert_eq!(compare(&folder, "simp", &command, "--skip main,unexplained").status, 0);
}

#[test]
#[cfg(unix)]
fn functions_are_also_tried_as_one_list() {
    let ran = compare(&script("grep -q '^((fun' $1 && exec $run $1"), "simp", "sh lab", "");
    assert!(ran.status == 0 && ran.out.starts_with("using the form `list`"), "{ran:#?}");
}

#[test]
#[cfg(unix)]
fn a_compiler_gets_class_names_and_only_programs_that_can_be_verified() {
    let folder = script(
        "basename $1 | grep -qx '[a-z0-9]*.cc' || exit 1
         $run $1 2>$1.err; grep -q 'INTERPRETER ERROR' $1.err || cat $1.err
         test -s $1.err || grep -q return $1 || echo 0",
    );
    let ran = compare(&folder, "cmm", "sh lab", "--compiler");
    assert!(
        ran.status == 0 && ran.out.contains("`--compiler` leaves their programs out: error-heading, main-end, uninit"),
        "{ran:#?}"
    );
    assert_eq!(topics(&compare(&folder, "cmm", "sh lab", "--format json"))[..2], ["main-end", "uninitialized"]);
}

#[test]
#[cfg(unix)]
fn an_interrupted_examination_tells_what_it_has_found() {
    let folder = script("grep -q 'while' $1 && test -d out && kill -INT $PPID; exec ${run% *} $1");
    let ran = compare(&folder, "simp", "sh lab", "--format json --save out");
    let report: Value = serde_json::from_str(&ran.out).unwrap();
    assert!(
        ran.status == 130 && report["interrupted"] == true && report["faults"][0]["topic"] == "rounding",
        "{ran:#?}"
    );
    assert_eq!(report["not_tried"]["while"], "the examination was interrupted");
}

#[test]
fn the_topics_that_are_right_are_listed_only_on_request() {
    let report =
        |all| compare(&Folder::with(&[]), "simp", &bigstep_with(""), &format!("--only addition,rounding {all}")).out;
    assert!(!report("").contains("addition") && report("").contains("rounding                wrong\n1 fault"));
    assert!(report("--all").contains("addition                right\n"));
}

#[test]
fn every_topic_of_a_release_can_still_be_named() {
    for line in include_str!("../cases/released-topics.txt").lines() {
        let (lang, released) = line.split_once(": ").unwrap();
        let listed = Folder::with(&[]).run(&["compare", "--lang", lang, "--topics"], "").out;
        let topics: Vec<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
        let gone: Vec<&str> = released.split(' ').filter(|topic| !topics.contains(topic)).collect();
        assert!(gone.is_empty() && released.len() > 200, "{lang} has lost {gone:?}");
    }
}

#[test]
#[cfg(unix)]
fn the_topic_if_has_programs_of_its_own() {
    let folder = script("sed 's/else printInt(0)/else printInt(5)/' $1 >$1.cc; exec $run $1.cc");
    assert_eq!(topics(&compare(&folder, "cmm", "sh lab", "--format json --only if")), ["if"]);
    assert_eq!(compare(&folder, "cmm", "sh lab", "--skip if").status, 0);
}

#[test]
fn a_topic_with_programs_left_out_is_not_called_right() {
    let ran = compare(&Folder::with(&[]), "cmm", &bigstep_with("--course"), "--format json --count 20");
    let report: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(report["topics"]["addition"], "right");
    let partly = report["left_out"].as_object().unwrap();
    let is_not_right = |topic: &String| report["topics"][topic] == "right, in the programs that were tried";
    assert!(!partly.is_empty() && partly.keys().all(is_not_right), "{report}");
}

#[test]
#[cfg(unix)]
fn a_checker_that_waits_for_the_run_is_one_fault() {
    let folder = script("$run $1 2>&1 | grep -q 'TYPE ERROR' && grep -q 'printInt(7)' $1 && echo 7; exec $run $1");
    let found = faults(&compare(&folder, "cmm", "sh lab", "--format json --only undeclared,checked-everywhere"));
    assert!(found.len() == 1 && found[0].0 == "checked-everywhere" && found[0].1.contains("begun to run"), "{found:?}");
}

#[test]
#[cfg(unix)]
fn in_2018_a_syntax_error_will_do_for_a_type_error() {
    let folder = script("$run --edition 2018 $1 2>$1.err; sed 's/TYPE ERROR/SYNTAX ERROR/' $1.err");
    assert_eq!(compare(&folder, "cmm", "sh lab", "--edition 2018 --only not-a-variable").status, 0);
    std::fs::create_dir(folder.path().join("bad")).unwrap();
    std::fs::write(folder.path().join("bad/a.cc"), "int main() { 1 + 1 = 2; }").unwrap();
    let status = |edition| folder.run(&["test", ".", "--with", "sh lab", "--edition", edition], "").status;
    assert_eq!((status("2018"), status("current")), (0, 1));
}

#[test]
#[cfg(unix)]
fn a_cause_is_not_named_if_its_neighbour_fits_as_well() {
    // Only printing takes a missing value for zero.
    let folder = script("sed 's/int a; printInt(a);/printInt(0);/' $1 >$1.cc; exec $run $1.cc");
    let found = faults(&compare(&folder, "cmm", "sh lab", "--format json --only uninitialized"));
    assert!(found.len() == 1 && !found[0].1.contains("start as zero"), "{found:?}");
}

#[test]
#[cfg(unix)]
fn one_missing_heading_does_not_excuse_another() {
    let folder = script(
        "grep -q 'main()' $1 || { echo 'no such function' >&2; exit 1; }
         $run $1 2>$1.err; sed 's/INTERPRETER ERROR/error/' $1.err >&2",
    );
    let ran = compare(&folder, "cmm", "sh lab", "--format json --count 400 --skip checked-everywhere");
    assert_eq!(topics(&ran), ["error-heading", "main"]);
}
