//! The variation in which an error is a value, ⊥. Only careful code can fail, so the quick ways know nothing of it.

use std::sync::Arc;

use super::code::Code;
use super::machine::Part;
use super::word::{FAILED, NEXT, Word};
use crate::runtime::Cell;
use crate::source::Source;

/// An `assignment` to `slot`, which stores its error instead of failing.
pub fn assignment(assignment: Code, slot: usize, source: Arc<Source>) -> Code {
    Code::new(move |frame, m| {
        if assignment.run(frame, m) != FAILED {
            return NEXT;
        }
        let fault = m.take_fault();
        if !fault.can_be_stored() {
            return m.fail(fault);
        }
        m.put_cell(frame, slot, &Cell::Failed(fault.stored_by_assignment(&source)));
        NEXT
    })
}

/// A condition in a lazy storage of this many `variables`. If it fails, they all become ⊥, and it gives `instead`.
pub fn condition(test: Code, variables: usize, instead: Word, source: Arc<Source>) -> Code {
    Code::new(move |frame, m| {
        let word = test.run(frame, m);
        if word != FAILED {
            return word;
        }
        let fault = m.take_fault();
        if !fault.can_be_stored() {
            return m.fail(fault);
        }
        let bottom = Cell::Failed(fault.stored_by_condition(&source));
        (0..variables).for_each(|slot| m.put_cell(frame, slot, &bottom));
        instead
    })
}
