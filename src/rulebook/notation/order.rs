//! The order in which a rule's steps are done, and the slip of using a metavariable that nothing has given.

use super::Read;
use super::reader::Reader;
use crate::rulebook::form::Sort;
use crate::rulebook::rule::{Judgement, RESULT_TYPE, Step, Task, WHOLE_ENVIRONMENT};
use crate::rulebook::terms::Term;
use crate::source::Span;
use crate::text::join;

/// Which metavariables have been given.
#[derive(Clone)]
struct Known(Vec<bool>);

/// A metavariable that has not, and where it is used.
type Unknown = (usize, Span);

impl Known {
    fn build(&self, term: &Term) -> Result<(), Unknown> {
        match term {
            Term::Meta(index, span) if !self.0[*index] => Err((*index, *span)),
            _ => term.parts().iter().try_for_each(|part| self.build(part)),
        }
    }

    /// Matching gives the metavariables of a `pattern`, except inside what has to be worked out.
    fn matches(&mut self, pattern: &Term) -> Result<(), Unknown> {
        match pattern {
            Term::Meta(index, _) => self.0[*index] = true,
            Term::Apply(..) => self.build(pattern)?,
            _ => pattern.parts().iter().try_for_each(|part| self.matches(part))?,
        }
        Ok(())
    }

    /// What is known after `task`. An equation is turned round if only its other side is known.
    fn after(&self, task: &mut Task) -> Result<Known, Unknown> {
        let mut known = self.clone();
        match task {
            Task::Premise(Judgement { environment, result, subject, about, outcome, .. }) => {
                self.build(environment).and(self.build(result)).and(self.build(subject))?;
                // Arguments are checked against types that are known, and not given every list of types that they have.
                if *about == Sort::Expressions && !matches!(result, Term::Anything) {
                    self.build(outcome)?;
                }
                known.matches(outcome)?;
            }
            Task::Match { known: side, pattern } => {
                if self.build(side).is_err() && self.build(pattern).is_ok() {
                    std::mem::swap(side, pattern);
                }
                self.build(side)?;
                known.matches(pattern)?;
            }
            Task::Test(term) | Task::Print(term) => self.build(term)?,
            Task::Read(pattern) => known.matches(pattern)?,
            Task::AnyType(index) => known.0[*index] = true,
        }
        Ok(known)
    }
}

impl Reader<'_> {
    /// Premises, reads and prints stay as they stand in `steps`. Each other step comes as soon as it can be done.
    pub fn in_order(&self, conclusion: &Judgement, steps: Vec<Step>) -> Read<Vec<Step>> {
        let mut known = Known(vec![false; self.metavariables.len()]);
        known.0[WHOLE_ENVIRONMENT] = true;
        if self.is_typing() {
            known.0[RESULT_TYPE] = true;
        }
        let given = [&conclusion.subject, &conclusion.environment, &conclusion.result]
            .into_iter()
            .try_for_each(|term| known.matches(term));
        given.map_err(|unknown| self.not_given(unknown, &known, &[]))?;
        let is_free = |step: &Step| matches!(step.task, Task::Match { .. } | Task::Test(_));
        let (mut waiting, mut ordered) = (steps, Vec::new());
        while !waiting.is_empty() {
            let ready = waiting.iter_mut().position(|step| is_free(step) && known.after(&mut step.task).is_ok());
            // Typing is a relation, so its premises may be taken in any order that works.
            let any_premise =
                || waiting.iter_mut().position(|step| self.is_typing() && known.after(&mut step.task).is_ok());
            let next = ready.or_else(any_premise).or(waiting.iter().position(|step| !is_free(step))).unwrap_or(0);
            if let Err((index, span)) = known.after(&mut waiting[next].task)
                && self.is_only_tested(index, &waiting)
            {
                waiting.insert(next, Step { task: Task::AnyType(index), span });
            }
            let mut step = waiting.remove(next);
            known = known.after(&mut step.task).map_err(|unknown| self.not_given(unknown, &known, &waiting))?;
            ordered.push(step);
        }
        known.build(&conclusion.outcome).map_err(|unknown| self.not_given(unknown, &known, &[]))?;
        Ok(ordered)
    }

    /// Whether this metavariable is a type that a test speaks of, and that no premise among `steps` gives.
    fn is_only_tested(&self, index: usize, steps: &[Step]) -> bool {
        let has_it = |term: &Term| term.metavariables().contains(&index);
        let is_tested = steps.iter().any(|step| matches!(&step.task, Task::Test(test) if has_it(test)));
        let is_given =
            steps.iter().any(|step| matches!(&step.task, Task::Premise(premise) if has_it(&premise.outcome)));
        self.is_typing() && self.metavariables[index].sort == Sort::Type && is_tested && !is_given
    }

    fn not_given(&self, (index, span): Unknown, known: &Known, later: &[Step]) -> crate::diagnostic::Diagnostic {
        let name = self.quote(span);
        let gives_it = |step: &&Step| match &step.task {
            Task::Premise(Judgement { outcome: given, .. }) | Task::Read(given) => {
                given.metavariables().contains(&index)
            }
            _ => false,
        };
        if let Some(step) = later.iter().find(gives_it) {
            let error = self.error(span, format!("{name} is used before it is given")).label(
                self.source,
                step.span,
                "given here",
            );
            return error
                .help("premises are done in the order in which they are written, and what is beside the bar last");
        }
        let (sort, others) = (self.metavariables[index].sort, self.metavariables.iter().zip(&known.0).skip(1));
        let alike: Vec<String> = others
            .filter(|(other, is_known)| **is_known && other.sort == sort && other.span != Span::default())
            .map(|(other, _)| self.quote(other.span))
            .collect();
        let help = match alike.is_empty() {
            true => {
                "a metavariable is given by the left of the conclusion, by the right of a premise, or by `=`".into()
            }
            false => format!("of this sort, the rule has {} here", join(alike, ", ")),
        };
        self.error(span, format!("nothing gives {name}")).help(help)
    }
}
