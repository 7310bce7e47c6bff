//! The order in which a rule's steps are done, and the slip of using a metavariable that nothing has given.

use super::{Read, Reader};
use crate::rulebook::rule::{Judgement, Step, Task, Term, WHOLE_ENVIRONMENT};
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
            Task::Premise(Judgement { environment, subject, outcome, .. }) => {
                self.build(environment).and(self.build(subject))?;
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
        }
        Ok(known)
    }
}

impl Reader<'_> {
    /// Premises, reads and prints stay as they stand in `steps`. Each other step comes as soon as it can be done.
    pub fn in_order(&self, conclusion: &Judgement, steps: Vec<Step>) -> Read<Vec<Step>> {
        let mut known = Known(vec![false; self.metavariables.len()]);
        known.0[WHOLE_ENVIRONMENT] = true;
        let given = known.matches(&conclusion.subject).and_then(|()| known.matches(&conclusion.environment));
        given.map_err(|unknown| self.not_given(unknown, &known, &[]))?;
        let is_free = |step: &Step| matches!(step.task, Task::Match { .. } | Task::Test(_));
        let (mut waiting, mut ordered) = (steps, Vec::new());
        while !waiting.is_empty() {
            let ready = waiting.iter_mut().position(|step| is_free(step) && known.after(&mut step.task).is_ok());
            let next = ready.or(waiting.iter().position(|step| !is_free(step))).unwrap_or(0);
            let mut step = waiting.remove(next);
            known = known.after(&mut step.task).map_err(|unknown| self.not_given(unknown, &known, &waiting))?;
            ordered.push(step);
        }
        known.build(&conclusion.outcome).map_err(|unknown| self.not_given(unknown, &known, &[]))?;
        Ok(ordered)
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
            .filter(|(other, is_known)| **is_known && other.sort == sort)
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
