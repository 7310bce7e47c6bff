//! Values, as rules show and compare them.

use crate::value::{Type, Value};

pub fn text_of(value: &Value) -> String {
    if *value == Value::Void { "null".into() } else { value.brief(40) }
}

/// Whether the two are the same value, where `0` and `1` may stand for `false` and `true`.
pub fn stands_for(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Bool(truth), number @ Value::Int(_)) | (number @ Value::Int(_), Value::Bool(truth)) => {
            *number == Value::int((*truth).into())
        }
        _ => a.same(b),
    }
}

/// Whether a value that has come is one that a rule asks for. An `int` beside a `double` is converted.
pub fn is_equal(a: &Value, b: &Value) -> bool {
    let is_mixed = a.ty().is_number() && b.ty().is_number() && a.ty() != b.ty();
    stands_for(a, b) || (is_mixed && a.clone().convert(Type::Double) == b.clone().convert(Type::Double))
}
