//! What a session shows of itself.

use std::fmt;
use std::sync::Arc;

use crate::runtime::Cell;
use crate::value::{Type, Value};

/// Echoes shorten a number of more digits.
const ECHO_DIGITS: usize = 1_000;

/// A variable of a session. It displays as `name : type = value`, with a very long number
/// shortened; the alternate form, `{:#}`, gives every digit.
#[derive(Clone, Debug)]
pub struct Variable {
    pub(crate) name: Arc<str>,
    pub(crate) ty: Type,
    pub(crate) cell: Cell,
    /// The file whose load created it.
    pub(crate) file: Option<Arc<str>>,
}

impl Variable {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its type.
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// Its value, unless it is uninitialized or holds the error of a lazy assignment.
    pub fn value(&self) -> Option<&Value> {
        self.cell.value()
    }

    /// `name = value`, with a number of more than `digits` digits shortened.
    pub(crate) fn equation(&self, digits: usize) -> String {
        format!("{} {}", self.name, self.content(digits))
    }

    fn content(&self, digits: usize) -> String {
        let equals = if let Cell::Unset = self.cell { "" } else { "= " };
        format!("{equals}{}", self.cell.brief(digits))
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digits = if f.alternate() { usize::MAX } else { ECHO_DIGITS };
        write!(f, "{} : {} {}", self.name, self.ty, self.content(digits))
    }
}

/// What an entry did. It displays as the lines that the prompt shows.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    pub(crate) value: Option<Value>,
    /// Signatures, each with whether it has a body.
    pub(crate) defined: Vec<(String, bool)>,
    pub(crate) changed: Vec<Variable>,
}

impl Reply {
    /// The value, if the entry was an expression that has one.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// The variables that the entry changed, in order of creation.
    pub fn changed(&self) -> &[Variable] {
        &self.changed
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (signature, has_body) in &self.defined {
            writeln!(f, "{} {signature}", if *has_body { "defined" } else { "declared" })?;
        }
        if let Some(value) = &self.value {
            writeln!(f, "{}", value.brief(ECHO_DIGITS))?;
        }
        for variable in &self.changed {
            writeln!(f, "{}", variable.equation(ECHO_DIGITS))?;
        }
        Ok(())
    }
}
