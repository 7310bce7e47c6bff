//! The meaning of each construct, as a way to combine the meanings of its parts.
//!
//! The parts are generic, so a specialised part is compiled into the closure that uses it.

use super::code::Code;
use super::machine::{Machine, Part};
use super::word::*;
use crate::runtime::Reason;
use crate::source::Span;
use crate::value::{BinaryOp, Type, UnaryOp, Value};

/// The result of a part, unless it failed: then so does the whole.
macro_rules! attempt {
    ($word:expr) => {
        match $word {
            FAILED => return FAILED,
            word => word,
        }
    };
}

// ---------------------------------------------------------------- statements

pub fn assign(slot: usize, value: impl Part) -> Code {
    Code::new(move |frame, m| {
        let word = value.run(frame, m);
        m.store(frame, slot, word)
    })
}

pub fn if_else(test: impl Part, then: impl Part, otherwise: impl Part) -> Code {
    Code::new(move |frame, m| match test.run(frame, m) {
        0 => otherwise.run(frame, m),
        1 => then.run(frame, m),
        neither => neither,
    })
}

pub fn while_loop(test: impl Part, body: impl Part, step: Option<Code>, span: Span) -> Code {
    Code::new(move |frame, m| {
        while attempt!(test.run(frame, m)) != 0 {
            match body.run(frame, m) {
                NEXT | CONTINUE => {}
                BREAK => break,
                returned => return returned,
            }
            if let Some(step) = &step {
                attempt!(step.run(frame, m));
            }
            if !m.meter.tick() {
                return m.fail(Reason::Interrupted.at(span));
            }
        }
        NEXT
    })
}

/// Composition: one statement after another, until one does not end normally.
pub fn block(statements: Vec<Code>) -> impl Part {
    #[inline(always)]
    move |frame: &mut Frame, m: &mut Machine| {
        for statement in &statements {
            let outcome = statement.run(frame, m);
            if outcome != NEXT {
                return outcome;
            }
        }
        NEXT
    }
}

/// Copies an argument, which always has a value.
pub fn copy(from: usize, to: usize) -> Code {
    assign(to, move |frame: &mut Frame, m: &mut Machine| m.load(frame, from, Span::default()))
}

/// An expression run for its effects.
pub fn discard(value: impl Part) -> Code {
    Code::new(move |frame, m| if value.run(frame, m) == FAILED { FAILED } else { NEXT })
}

pub fn print_text(text: String, span: Span) -> Code {
    Code::new(move |_, m| m.runtime.write(&text, span).map_or_else(|fault| m.fail(fault), |()| NEXT))
}

/// Ends with `done`: `NEXT` as a statement, and a value as a call of a built-in.
pub fn print(value: Code, ty: Type, ending: &'static str, span: Span, done: Word) -> Code {
    Code::new(move |frame, m| {
        let word = attempt!(value.run(frame, m));
        let value = m.value(word, ty);
        match m.runtime.print(&value, ending, span) {
            Ok(_) => done,
            Err(fault) => m.fail(fault),
        }
    })
}

/// `x = x op e` on integers, where `e` leaves `x` alone. A big `x` is updated in place.
pub fn update(slot: usize, name: Span, op: BinaryOp, right: Code, span: Span) -> Code {
    Code::new(move |frame, m| {
        if frame[slot] != BIG {
            attempt!(m.load(frame, slot, name));
        }
        let (left, right) = (frame[slot], attempt!(right.run(frame, m)));
        let word = small(op, left, right).unwrap_or_else(|| {
            // The report of a division by zero shows the variable, so there it has to stay.
            let left = if op.divides() && right == 0 { Value::int(0) } else { m.take(frame, slot) };
            m.apply(op, left, right, span)
        });
        m.store(frame, slot, word)
    })
}

// ---------------------------------------------------------------- expressions

/// Also `skip`, `break` and `continue`, whose word is how they end.
pub fn constant(word: Word) -> impl Part {
    move |_: &mut Frame, _: &mut Machine| word
}

pub fn big_constant(value: Value) -> Code {
    Code::new(move |_, m| m.word(Ok(value.clone())))
}

pub fn variable(slot: usize, name: Span) -> Code {
    Code::new(move |frame, m| m.load(frame, slot, name))
}

#[inline(always)]
fn small(op: BinaryOp, a: Word, b: Word) -> Option<Word> {
    if !is_plain(a) || !is_plain(b) {
        std::hint::cold_path();
        return None;
    }
    if op.compares() { Some(op.compare(a, b).into()) } else { op.on_small(a, b).filter(|&word| is_plain(word)) }
}

/// An operator on integers, or on `bool`s. `op` is a function so that a specialisation can fix it.
pub fn int_operator(op: impl Fn() -> BinaryOp + 'static, left: impl Part, right: impl Part, span: Span) -> Code {
    Code::new(move |frame, m| {
        let a = left.run(frame, m);
        if !is_plain(a) {
            return big_operator(op(), a, &right, span, frame, m);
        }
        let b = right.run(frame, m);
        small(op(), a, b).unwrap_or_else(|| m.apply(op(), Value::int(a), b, span))
    })
}

/// A big left operand is taken from the machine before the right one can overwrite it.
#[cold]
fn big_operator(op: BinaryOp, left: Word, right: &dyn Part, span: Span, frame: &mut Frame, m: &mut Machine) -> Word {
    let left = m.value(attempt!(left), Type::Int);
    let right = right.run(frame, m);
    m.apply(op, left, right, span)
}

pub fn double_operator(op: impl Fn() -> BinaryOp + 'static, left: impl Part, right: impl Part) -> Code {
    Code::new(move |frame, m| {
        let a = to_double(attempt!(left.run(frame, m)));
        let b = to_double(attempt!(right.run(frame, m)));
        if op().compares() { op().compare(a, b).into() } else { from_double(op().on_doubles(a, b)) }
    })
}

pub fn unary(op: UnaryOp, operand: Code, ty: Type) -> Code {
    mapped(operand, ty, move |value| op.apply(value))
}

pub fn convert(operand: Code, from: Type, to: Type) -> Code {
    mapped(operand, from, move |value| value.convert(to))
}

fn mapped(operand: Code, ty: Type, map: impl Fn(Value) -> Value + 'static) -> Code {
    Code::new(move |frame, m| {
        let word = attempt!(operand.run(frame, m));
        let value = map(m.value(word, ty));
        plain(&value).unwrap_or_else(|| m.word(Ok(value)))
    })
}

/// An assignment used for its value, which is then the variable's.
pub fn then_value(effect: Code, slot: usize, name: Span) -> Code {
    Code::new(move |frame, m| {
        attempt!(effect.run(frame, m));
        m.load(frame, slot, name)
    })
}

/// `x++`: the variable's value from before `effect`.
pub fn value_then(slot: usize, name: Span, ty: Type, effect: Code) -> Code {
    Code::new(move |frame, m| {
        let word = attempt!(m.load(frame, slot, name));
        let big = (word == BIG).then(|| m.value(word, ty));
        attempt!(effect.run(frame, m));
        big.map_or(word, |big| m.word(Ok(big)))
    })
}

pub fn read(ty: Type, span: Span) -> Code {
    Code::new(move |_, m| {
        let value = m.runtime.read(ty, span);
        m.word(value)
    })
}
