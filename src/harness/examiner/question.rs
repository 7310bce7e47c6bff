//! A question is a program with its right answer, which is what bigstep gives with `--course`. A program in which the
//! course leaves any freedom makes no question.

use super::coverage::{self, Division, Watcher};
use crate::check::missing_return;
use crate::diagnostic::{Error, ErrorKind};
use crate::harness::program::{Answer, Program};
use crate::harness::topics::{Topic, Topics};
use crate::options::{Assignment, Options};
use crate::session::Entry;
use crate::syntax::ast::StmtKind;
use crate::syntax::tokens::has_word;
use crate::syntax::walk::Part;

/// Small enough for any interpreter's speed and stack. Only a program about long loops may take more steps.
pub const USUAL_STEPS: u64 = 20_000;

#[derive(Clone)]
pub struct Question {
    pub program: Program,
    pub answer: Answer,
    /// Those that the answer depends on.
    pub topics: Topics,
    /// The first few that its run makes, for telling how an interpreter divides.
    pub divisions: Vec<Division>,
    /// How often its loops go round.
    pub rounds: u64,
    pub can_be_compiled: bool,
    /// The rules and the limit on steps that it was run under.
    pub options: Options,
}

impl Question {
    /// None for a program that would not be a fair test.
    pub fn new(mut program: Program, options: Options) -> Option<Question> {
        let (entry, needs) = (program.parse(options)?, program.homework.needs);
        if !needs.is_empty() && !has_word(&program.text, program.lang(), needs) {
            return None;
        }
        // A program with nothing in it is hardly of any form.
        if !entry.unit.parts().iter().any(|(part, _)| does_something(*part, &entry)) {
            return None;
        }
        let job = match entry.job(options) {
            Ok(job) => job,
            Err(error) => {
                let topics = coverage::of_type_error(&entry.unit, &error)?;
                if program.x().is_none() {
                    program.input.clear();
                }
                let answer = Answer { output: String::new(), error: Some(error), read: 0 };
                return Some(Question {
                    program,
                    answer,
                    topics,
                    divisions: Vec::new(),
                    rounds: 0,
                    can_be_compiled: true,
                    options,
                });
            }
        };
        // Many interpreters do not check for a missing `return`, and the courses do not ask them to.
        if job.own_functions().any(|function| missing_return(function).is_some()) {
            return None;
        }
        let mut watcher = Watcher::new(program.lang());
        let answer = program.run(&job, &mut watcher)?;
        if !watcher.is_fair {
            return None;
        }
        if program.x().is_none() {
            program.input = program.input_up_to(answer.read);
        }
        let mut topics = watcher.topics.with(coverage::of_text(&job));
        let redeclares = topics.has(Topic::Shadowing) || topics.has(Topic::LoopScope);
        topics.add_if(topics.has(Topic::Uninitialized) && redeclares && !watcher.read_too_early, Topic::FreshVariable);
        if program.lang().about().course_is_lazy
            && (topics.has(Topic::Uninitialized) || topics.has(Topic::DivisionByZero))
        {
            let eager = program.answer(Options { assign: Some(Assignment::Eager), ..options })?;
            topics.add_if(eager.output != answer.output || answer.error.is_none(), Topic::LazyAssignment);
        }
        topics.add_if(
            answer.error.as_ref().is_some_and(|error| error.message().starts_with("uninit")),
            Topic::Uninitialized,
        );
        let (Watcher { divisions, rounds, .. }, can_be_compiled) = (watcher, coverage::can_be_compiled(&job));
        Some(Question { program, answer, topics, divisions, rounds, can_be_compiled, options })
    }

    /// The question that another `program` makes, under the same options.
    pub fn instead(&self, program: Program) -> Option<Question> {
        Question::new(program, self.options)
    }

    /// Whether the course does not ask for what it is about.
    pub fn is_unasked(&self) -> bool {
        match self.program.homework.checks {
            Some(checks) if self.error_kind() == Some(ErrorKind::Type) => !checks.contains(&self.topic()),
            _ => self.program.course().unasked.contains(&self.topic()),
        }
    }

    /// The topic that it is about.
    pub fn topic(&self) -> Topic {
        self.topics.iter().next_back().unwrap_or(Topic::Printing)
    }

    pub fn error_kind(&self) -> Option<ErrorKind> {
        self.answer.error.as_ref().map(Error::kind)
    }
}

/// Whether `part` is more than the frame of a program and its variables.
fn does_something(part: Part, entry: &Entry) -> bool {
    let Part::Stmt(stmt) = part else { return false };
    let is_whole = stmt.span.range().len() == entry.unit.listing.source.text.trim_end().len();
    match stmt.kind {
        StmtKind::Declare(..) => !entry.unit.definitions.is_empty(),
        StmtKind::Seq(_) => !is_whole,
        _ => true,
    }
}
