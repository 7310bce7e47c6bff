//! The variation in which an error is a value, ⊥, until something needs it.

use super::{Evaluator, Observer};
use crate::check::tree::{Expr, Slot};
use crate::runtime::{Cell, Fault, Run};

impl<'j, O: Observer> Evaluator<'j, '_, '_, O> {
    /// Lazy assignment: an error in `expr` becomes the value ⊥.
    pub(super) fn value_or_bottom(&mut self, expr: &'j Expr) -> Run<Cell> {
        let mark = self.env.mark();
        match self.eval(expr) {
            Ok(value) => Ok(Cell::Value(value)),
            Err(fault) if fault.can_be_stored() => {
                self.env.unwind(mark);
                self.observer.recovered(&self.env);
                Ok(Cell::Failed(fault.stored_by_assignment(&self.env.listing().source)))
            }
            Err(fault) => Err(fault),
        }
    }

    /// If-Bottom, While-Bottom: in a lazy storage, the fault of a condition makes every variable ⊥.
    pub(super) fn fail_lazily(&mut self, fault: Fault) -> Run<()> {
        if !self.job.has_lazy_storage() || !fault.can_be_stored() {
            return Err(fault);
        }
        let error = fault.stored_by_condition(&self.env.listing().source);
        for index in 0..self.job.program.globals.len() {
            self.store(Slot::Global(index as u32), Cell::Failed(error.clone()));
        }
        Ok(())
    }
}
