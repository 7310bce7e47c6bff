//! Examines an interpreter topic by topic. After a fault, it goes on with the programs that avoid that topic.

mod blame;
mod candidate;
mod causes;
mod changes;
mod coverage;
mod hints;
mod inquiry;
mod ledger;
mod mistakes;
mod papers;
mod plan;
mod probes;
mod question;
mod report;
mod respell;
mod rewriting;
mod save;
mod search;
mod syllabus;
mod verdict;

pub use candidate::{Candidate, Runner};
pub use plan::Plan;
pub use report::{Fault, Hint, Report, Standing, Told};
pub use save::save;
pub use search::{Examination, Listener};

use super::course::Homework;
use super::program::{Program, course_options};
use super::topics::{Topic, Topics};
use crate::diagnostic::Error;
use crate::options::Edition;
use candidate::Patience;
use question::{Question, USUAL_STEPS};
pub use syllabus::topics_of_language as topics_of;
use verdict::{Verdict, judge};

/// The programs that the probes of `homework` make, each by itself.
pub(super) fn probe_programs(homework: &'static Homework) -> impl Iterator<Item = Program> {
    probes::probes(homework).into_iter().map(|probe| probes::program_of(&[&probe]))
}

/// Tries the simplest program of `homework`. There is a fault if the interpreter does not take that form at all.
pub fn try_simplest(homework: &'static Homework, candidate: &Candidate) -> Result<Option<Fault>, Error> {
    let question =
        Question::new(Program::new(homework, homework.simplest, ""), course_options(Edition::Current, USUAL_STEPS));
    let question = question.expect("the simplest programs are fair");
    let ran = candidate.run(&question, Patience::Full)?;
    Ok(match judge(&question, &question.answer, &ran, Topics::default()) {
        Verdict::Right | Verdict::Misconduct(_) => None,
        _ => Some(Fault { topic: Topic::Printing, question, ran, hint: None, is_note: false, number: 1 }),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::ErrorKind;
    use crate::harness::{cmm, course_of, simp, xy};
    use crate::syntax::Lang;

    #[test]
    fn every_probe_is_a_fair_question_in_some_edition_and_every_seed_is_well_typed() {
        crate::memory::with_room(|| {
            for &homework in Lang::ALL.into_iter().flat_map(|lang| course_of(lang).homeworks) {
                for probe in probes::probes(homework) {
                    let is_fair = |edition| {
                        Question::new(probes::program_of(&[&probe]), course_options(edition, 500_000)).is_some()
                    };
                    assert!(is_fair(Edition::Current) || is_fair(Edition::Of2018), "{}", probe.text);
                }
            }
            for homework in [&cmm::PROGRAM, &simp::FUNCTIONS] {
                // Those before the first change are ill typed as they are written.
                let list =
                    course_of(homework.lang).seeds.splitn(3, "\n>> ").last().unwrap().split_once('\n').unwrap().1;
                for seed in probes::from_list(list, homework).into_iter().filter(|seed| !seed.text.starts_with(">>")) {
                    let options = course_options(Edition::Current, 100);
                    let entry = probes::program_of(&[&seed]).parse(options).expect(&seed.text);
                    assert!(entry.job(options).is_ok(), "{}", seed.text);
                }
            }
        });
    }

    #[test]
    fn every_edit_of_a_tree_of_cmm_is_printed_as_a_program_that_parses() {
        let (options, mut checked) = (course_options(Edition::Current, 100), 0);
        for program in probe_programs(&cmm::PROGRAM).step_by(7) {
            let Some(question) = Question::new(program.clone(), options) else { continue };
            let tree = program.tree(options).unwrap();
            let changed =
                changes::Change::ALL.iter().flat_map(|(_, change)| changes::changed(&tree, Lang::Cmm, *change));
            let smaller = crate::harness::shrink::smaller(&question.program, options);
            for edited in changed.map(|tree| program.with_tree(&tree)).chain(smaller) {
                assert!(edited.parse(options).is_some(), "{}", edited.text);
                checked += 1;
            }
        }
        assert!(checked > 5_000, "{checked}");
    }

    #[test]
    fn no_program_depends_on_what_the_courses_leave_open() {
        let is_fair = |homework, text: &str| {
            Question::new(Program::new(homework, text, ""), course_options(Edition::Current, 100)).is_some()
        };
        assert!(is_fair(&xy::FROM_X, "y := 1 / 0;"));
        assert!(!is_fair(&xy::FROM_X, "{ if (1 / 0) z := 1; y := 1; }"));
        assert!(!is_fair(&xy::WITH_IO, "{ i := 1; while (1 / i) i := 0; write 1; }"));
        for open in ["1 / 0", "1.0 / 0.0", "2147483647 + 1", "readInt()", "printDouble(1.0e7)"] {
            assert!(!is_fair(&cmm::PROGRAM, &format!("int main() {{ {open}; }}")), "{open}");
        }
    }

    #[test]
    fn a_missing_value_is_about_the_read_that_fails() {
        let topic = |body: &str| {
            let program = Program::new(&cmm::PROGRAM, &format!("int main() {{ {body} return 0; }}"), "");
            Question::new(program, course_options(Edition::Current, 100)).unwrap().topic()
        };
        assert_eq!(topic("int a = 1; { int a = a + 1; }"), Topic::OwnInitialiser);
        assert_eq!(topic("int a = 1; { int a = a++; }"), Topic::OwnInitialiser);
        assert_eq!(topic("int a = 1; { int a; a; } int c = c;"), Topic::FreshVariable);
        assert_eq!(topic("int a = 1; { int a; int c = a + c; }"), Topic::FreshVariable);
    }

    #[test]
    fn random_programs_of_2018_are_well_typed_unless_they_are_given_a_mistake() {
        let mut dice = fastrand::Rng::with_seed(1);
        let items: Vec<_> =
            (0..300).filter_map(|_| syllabus::random(&cmm::PROGRAM, Edition::Of2018, &mut dice)).collect();
        let ill_typed = items.iter().filter(|item| item.question.error_kind() == Some(ErrorKind::Type)).count();
        assert!(ill_typed > 30 && ill_typed < items.len() / 2, "{ill_typed} of {}", items.len());
    }
}
