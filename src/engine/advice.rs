//! What is said about a job: warnings before its run, and the report of a fault.

use std::sync::Arc;

use super::Job;
use crate::check::tree::{Global, Node};
use crate::check::{empty_bodies, missing_return};
use crate::diagnostic::{Diagnostic, Error};
use crate::runtime::{Fault, Reason};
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
        let source = &self.program.listing.source;
        let error = fault.into_diagnostic(source, self.program.is_main);
        let place = error.labels.first().filter(|label| is_unset && Arc::ptr_eq(&label.source, source));
        let help = place.and_then(|label| self.help_for_unset(source.slice(label.span)));
        error.maybe_help(help).into()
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
