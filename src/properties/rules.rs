//! The standard rules do what the engines do, and no file of rules can crash its reader or the prover.

use proptest::prelude::*;

use super::{INPUT, Program, Tally, holds, storage};
use crate::engine::prover;
use crate::engine::solver::Solver;
use crate::harness::generate::{Flavour, generate};
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Form, Sort};
use crate::rulebook::parsed::Parsed;
use crate::rulebook::rule::Relation;
use crate::rulebook::terms::Term;
use crate::rulebook::{Choice, Rulebook, captions, language, standard_text};
use crate::runtime::{Input, Runtime};
use crate::session::Entry;
use crate::source::Source;
use crate::syntax::tokens::code_tokens;
use crate::syntax::{self, parse};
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
    let end =
        prover::run(rules, &job, &mut Runtime::new(&mut host, &mut input, &Interrupt::default(), options.max_depth));
    (host.output().into(), end.map(|finish| storage(&job, &finish)).map_err(|fault| job.report(fault).message().into()))
}

#[test]
fn the_standard_rules_give_the_output_storage_and_error_of_the_engines() {
    let errors = Tally::default();
    holds(1_500, programs(), |program| {
        let rules = Rulebook::read(&Source::new("none", "")).unwrap();
        let (seen, (output, end)) = (program.run(Options::default()), by_rules(&rules, &program, Options::default()));
        assert_eq!(output, seen.output, "{}", program.text);
        match (end, seen.end) {
            (Err(message), Err(report)) => {
                errors.add();
                assert!(report.contains(&message), "{message}\n{report}");
            }
            (end, right) => assert_eq!(end, right, "{}", program.text),
        }
    });
    errors.is_at_least(50, "runs failed");
}

/// Whether `rules` accept `program`, and whether the checker does. None if it does not get as far as either.
fn verdicts(rules: &Rulebook, text: &str) -> Option<[bool; 2]> {
    let entry =
        Entry::file(&Source::new("p", text), Some(language()), syntax::Form::Program, Default::default(), None).ok()?;
    let (program, interrupt) = (entry.typable(Options::default()).ok()?, Interrupt::default());
    let mut solver = Solver::new(rules, Choice::default(), &program, &interrupt);
    solver.most_work = 200_000;
    Some([solver.check().is_ok(), entry.job(Options::default()).is_ok()])
}

#[test]
fn the_standard_typing_rules_accept_what_the_checker_does() {
    let (accepted, refused) = (Tally::default(), Tally::default());
    holds(4_000, (programs(), any::<[usize; 2]>()), |(program, [place, other])| {
        // A name, a type or a literal takes the place of another.
        let words: Vec<_> = code_tokens(&program.text, language())
            .filter(|token| token.text.starts_with(char::is_alphanumeric))
            .collect();
        let (old, new) = (&words[place % words.len()], &words[other % words.len()]);
        let changed = format!("{}{}{}", &program.text[..old.start], new.text, &program.text[old.end()..]);
        let rules = Rulebook::read(&Source::new("none", "")).unwrap();
        if let Some([by_rules, by_checker]) = verdicts(&rules, &changed) {
            assert_eq!(by_rules, by_checker, "{changed}");
            if by_checker { &accepted } else { &refused }.add();
        }
    });
    accepted.is_at_least(400, "programs were well typed");
    refused.is_at_least(400, "programs were ill typed");
}

#[test]
fn a_rule_with_words_changed_is_refused_or_runs() {
    let rules: Vec<_> = Relation::BOTH.into_iter().flat_map(|relation| captions(standard_text(relation))).collect();
    let pieces = |text: &str| {
        text.split_inclusive([' ', '(', ')', '[', ']', ';', '⟨', '⟩', '.', '=']).map(String::from).collect::<Vec<_>>()
    };
    let all: Vec<String> = rules.iter().flat_map(|rule| pieces(&rule.text)).collect();
    let edits = proptest::collection::vec(
        (any::<usize>(), proptest::option::weighted(0.8, proptest::sample::select(all))),
        1..3,
    );
    let accepted = Tally::default();
    holds(6_000, (0..rules.len(), edits, programs()), |(index, edits, program)| {
        let mut text = pieces(&rules[index].text);
        for (place, new) in edits {
            let place = place % text.len();
            text[place] = new.unwrap_or_default();
        }
        match Rulebook::read(&Source::new("changed", text.concat())) {
            Ok(rules) => {
                accepted.add();
                verdicts(&rules, &program.text);
                let _ = by_rules(&rules, &program, Options { max_steps: Some(2_000), ..Options::default() });
            }
            Err(error) => assert!(error.to_string().starts_with("RULE ERROR") && error.position().is_some(), "{error}"),
        }
    });
    accepted.is_at_least(200, "changed rules ran");
}

#[test]
fn the_syntax_of_each_form_reads_as_that_form() {
    let forms: Vec<Form> = Form::all().filter(|&one| one.is_code() && one != form::BUILT_IN).collect();
    assert!(forms.len() > 20);
    for one in forms {
        let outcome = if one.sort() == Sort::Expression { "0" } else { "γ" };
        let rules = Rulebook::read(&Source::new("", format!("γ ⊢ {} ⇓ {outcome}", one.syntax()))).unwrap();
        let Term::Node(read, parts) = &rules.own[0].conclusion.subject else { panic!("{}", one.syntax()) };
        assert_eq!((*read, parts.len()), (one, one.parts().count()), "{}", one.syntax());
        assert!(parts.iter().all(|part| matches!(part, Term::Meta(..))), "{}", one.syntax());
    }
}

/// `code` as a rule would have built it, down to this `depth`.
fn rebuilt(code: &Datum, depth: usize) -> Datum {
    match code.form() {
        Some(form) if depth > 0 => {
            let below = if form.is_list() { depth } else { depth - 1 };
            Datum::node(form, code.parts().iter().map(|part| rebuilt(part, below)).collect())
        }
        _ => code.clone(),
    }
}

#[test]
fn code_that_a_rule_has_built_is_shown_as_text_that_reads_as_that_code() {
    let read = |text: &str| {
        let unit = parse(&Source::new("", format!("{text} ;")), language(), syntax::Form::Entry, Default::default());
        let unit = unit.unwrap_or_else(|refusal| panic!("{}\n{text}", refusal.error.message));
        let bodies = unit.definitions.iter().filter_map(|definition| definition.function.body.as_ref());
        let statements =
            bodies.flat_map(|body| Parsed(&unit.listing, Relation::Evaluation).statements(std::slice::from_ref(body)));
        statements.collect::<Vec<Datum>>()
    };
    let (checked, in_full) = (Tally::default(), |code: &Datum| rebuilt(code, usize::MAX).text(100_000));
    holds(150, (programs(), 1..5usize), |(program, depth)| {
        for statement in read(&program.text) {
            let text = rebuilt(&statement, depth).text(100_000);
            let again = read(&format!("void f() {{ {text} }}"));
            // Braces that keep an `else` from the wrong `if` are the one thing that may be new.
            let without_braces = |code: &Datum| in_full(code).replace(['{', '}', ' '], "");
            assert_eq!(again.iter().map(without_braces).collect::<String>(), without_braces(&statement), "{text}");
            checked.add();
        }
    });
    checked.is_at_least(1_000, "statements were shown");
}
