//! What is said about a job: warnings before its run, and the report of a fault.

use std::sync::Arc;

use super::Job;
use crate::check::tree::{Global, Node, StmtKind};
use crate::check::{empty_bodies, missing_return};
use crate::diagnostic::{Diagnostic, Error};
use crate::runtime::{Fault, Reason};
use crate::source::Span;
use crate::syntax::Listing;
use crate::text::did_you_mean;

impl Job {
    /// Warnings of what is allowed, but is seldom meant.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let bodies = self.own_functions().filter_map(|function| function.body.as_ref()).map(Node::Stmt);
        let source = &self.program.listing.source;
        let strays = bodies.chain([self.program.root()]).flat_map(|body| empty_bodies(body, source));
        self.own_functions().filter_map(missing_return).chain(strays).collect()
    }

    /// The error to show for a fault of this job's run.
    pub fn report(&self, fault: Fault) -> Error {
        let is_unset = matches!(fault.reason(), Reason::Uninitialized);
        let Listing { source, lang, .. } = &*self.program.listing;
        let course_would_wait = lang.about().course_is_lazy
            && self.semantics.options.assign.is_none()
            && fault.can_be_stored()
            && is_in_assignment(self.program.root(), fault.span());
        let error = fault.into_diagnostic(source, self.program.is_main);
        let place = error.labels.first().filter(|label| is_unset && Arc::ptr_eq(&label.source, source));
        let help = place.and_then(|label| self.help_for_unset(source.slice(label.span)));
        let lazily = "with `--course` or `:set course on`, an assignment's error waits until the value is needed";
        let helps: Vec<String> = help.into_iter().chain(course_would_wait.then(|| lazily.into())).collect();
        error.maybe_help((!helps.is_empty()).then(|| helps.join("\n"))).into()
    }

    fn help_for_unset(&self, name: &str) -> Option<String> {
        let globals = &self.program.globals;
        let global = &globals[self.global(name)?];
        if let Ok(truth) = name.parse::<bool>() {
            return Some(format!("xy has no `{name}`: write {}", u8::from(truth)));
        }
        if global.imported && global.declared {
            return Some(format!("declaring `{name}` again takes its old value away; to keep it, leave out the type"));
        }
        // Where names need no declaration, a misspelt one shows only now.
        let may_have_value = |global: &&Global| global.assigned || global.imported;
        let others = globals.iter().filter(may_have_value).map(|global| &*global.variable.name);
        did_you_mean(name, others).filter(|_| !may_have_value(&global))
    }
}

fn is_in_assignment(node: Node, place: Span) -> bool {
    match node {
        Node::Stmt(stmt) if let StmtKind::Assign(_, value) = &stmt.kind => value.span.covers(place),
        Node::Stmt(_) => node.children().into_iter().any(|child| is_in_assignment(child, place)),
        Node::Expr(_) => false,
    }
}
