//! What a variable can hold.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::value::Value;

#[derive(Clone, Debug)]
pub enum Cell {
    Value(Value),
    /// The variable exists, without a value.
    Unset,
    /// The variable has not been created yet.
    Absent,
    /// ⊥: the error that a lazy assignment stored.
    Failed(Rc<Diagnostic>),
    /// A parameter passed by name or by need, which stands for its argument.
    Delayed,
}

impl Cell {
    #[inline]
    pub fn value(&self) -> Option<&Value> {
        if let Cell::Value(value) = self { Some(value) } else { None }
    }

    /// Whether the two would be shown alike.
    pub fn same(&self, other: &Cell) -> bool {
        match (self, other) {
            (Cell::Value(a), Cell::Value(b)) => a.same(b),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// The content as text, shortened if it is an integer of more than `digits` digits.
    pub fn brief(&self, digits: usize) -> String {
        match self {
            Cell::Value(value) => value.brief(digits),
            Cell::Unset | Cell::Absent => "(uninitialized)".into(),
            Cell::Failed(_) => "⊥".into(),
            Cell::Delayed => "(delayed)".into(),
        }
    }
}
