//! The standard rules do what the engines do, and no file of rules can crash its reader or the prover.

use proptest::prelude::*;

use super::{INPUT, Program, holds, storage};
use crate::harness::generate::{Flavour, generate};
use crate::rulebook::{Rulebook, language, shown_rules};
use crate::runtime::{Input, Runtime};
use crate::source::Source;
use crate::{Buffer, Interrupt, Options};

fn programs() -> impl Strategy<Value = Program> {
    any::<u64>().prop_map(|seed| Program {
        lang: language(),
        text: generate(language(), Flavour::Wide, seed).text(),
        x: None,
    })
}

/// The output, and the final storage or the error's message.
fn by_rules(rules: &Rulebook, program: &Program, options: Options) -> (String, Result<Vec<String>, String>) {
    let (job, mut host, mut input) = (program.job(options), Buffer::new(INPUT), Input::default());
    let end = rules.run(&job, &mut Runtime::new(&mut host, &mut input, &Interrupt::default(), options.max_depth));
    (host.output().into(), end.map(|finish| storage(&job, &finish)).map_err(|fault| job.report(fault).message().into()))
}

#[test]
fn the_standard_rules_give_the_output_storage_and_error_of_the_engines() {
    let errors = std::cell::Cell::new(0);
    holds(1_500, programs(), |program| {
        let rules = Rulebook::read(&Source::new("none", "")).unwrap();
        let (seen, (output, end)) = (program.run(Options::default()), by_rules(&rules, &program, Options::default()));
        assert_eq!(output, seen.output, "{}", program.text);
        match (end, seen.end) {
            (Err(message), Err(report)) => {
                errors.set(errors.get() + 1);
                assert!(report.contains(&message), "{message}\n{report}");
            }
            (end, right) => assert_eq!(end, right, "{}", program.text),
        }
    });
    assert!(errors.get() > 50);
}

#[test]
fn a_rule_with_words_changed_is_refused_or_runs() {
    let rules = shown_rules(language().about().rules);
    let pieces = |text: &str| {
        text.split_inclusive([' ', '(', ')', '[', ']', ';', '⟨', '⟩', '.', '=']).map(String::from).collect::<Vec<_>>()
    };
    let all: Vec<String> = rules.iter().flat_map(|rule| pieces(&rule.text)).collect();
    let edits = proptest::collection::vec(
        (any::<usize>(), proptest::option::weighted(0.8, proptest::sample::select(all))),
        1..3,
    );
    let accepted = std::cell::Cell::new(0);
    holds(6_000, (0..rules.len(), edits, programs()), |(index, edits, program)| {
        let mut text = pieces(&rules[index].text);
        for (place, new) in edits {
            let place = place % text.len();
            text[place] = new.unwrap_or_default();
        }
        match Rulebook::read(&Source::new("changed", text.concat())) {
            Ok(rules) => {
                accepted.set(accepted.get() + 1);
                let _ = by_rules(&rules, &program, Options { max_steps: Some(2_000), ..Options::default() });
            }
            Err(error) => assert!(error.to_string().starts_with("RULE ERROR") && error.position().is_some(), "{error}"),
        }
    });
    assert!(accepted.get() > 200);
}
