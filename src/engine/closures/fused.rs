//! Specialisation: constructs with a [quick](super::quick) expression, a call or a short sequence compiled into them.
//! Each takes `careful`, the plain combinators' code for the same job, to run when the quick way gives up.

use super::calls::CallSite;
use super::code::{Code, Inlined};
use super::combinators::{self, block};
use super::machine::{Machine, Part};
use super::quick::{Consumer, Leaf, QuickCompiler, QuickExpr, with_operator};
use super::word::{Frame, NEXT, NOWHERE, Word, from_double, is_plain, to_double};
use crate::check::tree::Expr;
use crate::source::Span;
use crate::value::{BinaryOp, Type};

/// The most statements that jump one to the next. Where the compiler makes calls of the jumps, each takes stack.
const LONGEST_CHAIN: usize = 6;

/// What a quick expression gives.
trait QuickResult: 'static {
    /// `addend + self`, or `addend - self` for a `sign` of -1.
    fn added_to(self, addend: Word, sign: i64) -> Self;

    /// As a plain word.
    fn word(self) -> Option<Word>;
}

impl QuickResult for Option<i64> {
    #[inline(always)]
    fn added_to(self, addend: Word, sign: i64) -> Option<i64> {
        self?.checked_mul(sign)?.checked_add(addend).filter(|_| is_plain(addend))
    }

    #[inline(always)]
    fn word(self) -> Option<Word> {
        self.filter(|&word| is_plain(word))
    }
}

impl QuickResult for f64 {
    #[inline(always)]
    fn added_to(self, addend: Word, sign: i64) -> f64 {
        to_double(addend) + to_double(from_double(self) ^ (sign & i64::MIN))
    }

    #[inline(always)]
    fn word(self) -> Option<Word> {
        (!self.is_nan()).then(|| from_double(self))
    }
}

/// What is done with a quick value: it may be added to a variable, as in `s + …`, and it may be assigned.
struct Destination {
    addend: Option<(Leaf, i64)>,
    into: usize,
    careful: Code,
    next: Option<Box<dyn Part>>,
}

impl Destination {
    #[cold]
    #[inline(never)]
    fn carefully(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        match (self.careful.run(frame, m), &self.next) {
            (NEXT, Some(next)) => next.run(frame, m),
            (word, _) => word,
        }
    }
}

/// A quick expression, with its destination.
struct QuickValue<Q> {
    quick: Q,
    destination: Destination,
}

impl<T: QuickResult, Q: Fn(&Frame) -> T + 'static> Part for QuickValue<Q> {
    fn run(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        let QuickValue { quick, destination } = self;
        let mut answer = quick(frame);
        if let Some((addend, sign)) = &destination.addend {
            answer = answer.added_to(addend.word(frame), *sign);
        }
        match (answer.word(), frame.get_mut(destination.into)) {
            (Some(word), Some(old)) if is_plain(*old) => *old = word,
            (Some(word), None) => return word,
            _ => return destination.carefully(frame, m),
        }
        destination.next.as_ref().map_or(NEXT, |next| next.run(frame, m))
    }

    fn next(&mut self) -> Option<&mut Option<Box<dyn Part>>> {
        (self.destination.into != NOWHERE).then_some(&mut self.destination.next)
    }
}

impl<T: QuickResult> Consumer<T> for Destination {
    type Built = Code;

    fn build(self, quick: impl QuickExpr<T>) -> Code {
        Code::of(QuickValue { quick, destination: self })
    }
}

/// The value of `expr`, or its assignment to the slot `into` if that is not [`NOWHERE`].
pub fn value(quick: QuickCompiler, expr: &Expr, into: usize, careful: Code) -> Code {
    let (addend, rest) = quick.split_sum(expr);
    let destination = Destination { addend, into, careful, next: None };
    let code = if expr.ty == Type::Double { quick.double(rest, destination) } else { quick.int(rest, destination) };
    code.known_as(quick.inlined(expr, into))
}

/// `x++` or `x--` as a statement, on an integer.
pub fn increment(slot: usize, by: i64, careful: Code) -> Code {
    let destination = Destination { addend: None, into: slot, careful, next: None };
    let code = destination.build(move |frame: &Frame| frame.get(slot).filter(|&&word| is_plain(word))?.checked_add(by));
    code.known_as(Some(Inlined { from: slot, plus: by, into: slot }))
}

/// `x++` or `x--` for its value, on an integer.
pub fn postfix(slot: usize, by: i64, careful: Code) -> Code {
    Code::new(move |frame, m| match frame[slot].checked_add(by) {
        Some(new) if is_plain(frame[slot]) && is_plain(new) => std::mem::replace(&mut frame[slot], new),
        _ => careful.run_seldom(frame, m),
    })
}

pub fn copy(from: usize, into: usize) -> Code {
    combinators::copy(from, into).known_as(Some(Inlined { from, plus: 0, into }))
}

pub struct QuickIf {
    pub careful_test: Code,
    pub then: Code,
    pub otherwise: Option<Code>,
}

impl QuickIf {
    #[cold]
    #[inline(never)]
    fn carefully(&self, frame: &mut Frame, m: &mut Machine) -> Word {
        match self.careful_test.run(frame, m) {
            0 => self.otherwise.as_ref().map_or(NEXT, |otherwise| otherwise.run(frame, m)),
            1 => self.then.run(frame, m),
            neither => neither,
        }
    }
}

impl Consumer<Option<bool>> for QuickIf {
    type Built = Code;

    fn build(self, quick: impl QuickExpr<Option<bool>>) -> Code {
        Code::new(move |frame, m| match (quick(frame), &self.otherwise) {
            (Some(true), _) => self.then.run(frame, m),
            (Some(false), Some(otherwise)) => otherwise.run(frame, m),
            (Some(false), None) => NEXT,
            (None, _) => self.carefully(frame, m),
        })
    }
}

/// Two statements. Each gets a call instruction of its own, which the processor predicts better.
fn pair(first: Code, second: Option<Code>) -> impl Part {
    #[inline(always)]
    move |frame: &mut Frame, m: &mut Machine| match (first.run(frame, m), &second) {
        (NEXT, Some(second)) => second.run(frame, m),
        (outcome, _) => outcome,
    }
}

/// Links each statement that can jump to the one after it.
fn chained(statements: Vec<Code>) -> Vec<Code> {
    let (mut chains, mut length) = (Vec::<Code>::new(), 0);
    for mut statement in statements.into_iter().rev() {
        match statement.closure.next() {
            Some(next @ None) if (1..LONGEST_CHAIN).contains(&length) => {
                *next = chains.pop().map(|rest| rest.closure);
                (statement.inlined, length) = (None, length + 1);
            }
            _ => length = 1,
        }
        chains.push(statement);
    }
    chains.reverse();
    chains
}

pub fn sequence(statements: Vec<Code>) -> Code {
    let mut chains = chained(statements);
    match chains.len() {
        0 => Code::of(combinators::constant(NEXT)),
        1 => chains.remove(0),
        2 => Code::of(pair(chains.remove(0), chains.pop())),
        _ => Code::of(block(chains)),
    }
}

pub struct QuickWhile {
    pub careful_test: Code,
    pub body: Vec<Code>,
    /// The last part of a `for`.
    pub step: Option<Code>,
    /// Where the test is written.
    pub span: Span,
}

impl Consumer<Option<bool>> for QuickWhile {
    type Built = Code;

    fn build(self, quick: impl QuickExpr<Option<bool>>) -> Code {
        let QuickWhile { careful_test, mut body, step, span } = self;
        let test = move |frame: &mut Frame, m: &mut Machine| match quick(frame) {
            Some(holds) => Word::from(holds),
            None => careful_test.run_seldom(frame, m),
        };
        // A body most often ends in something tiny, such as `i++`, which the loop then does itself.
        let last = if body.len() > 1 { body.pop() } else { None };
        combinators::while_loop(test, pair(sequence(body), last), step, span)
    }
}

/// An operand that is a call is made by the operator itself, so that a recursion takes one stack frame a level.
pub enum Operand {
    Call(CallSite),
    Other(Code),
}

macro_rules! with_operands {
    ($left:ident, $right:ident => $body:expr) => {
        match ($left, $right) {
            (Operand::Call($left), Operand::Call($right)) => $body,
            (Operand::Call($left), Operand::Other($right)) => $body,
            (Operand::Other($left), Operand::Call($right)) => $body,
            (Operand::Other($left), Operand::Other($right)) => $body,
        }
    };
}

pub fn operator(op: BinaryOp, ty: Type, left: Operand, right: Operand, span: Span) -> Code {
    with_operands!(left, right => match ty {
        Type::Double => combinators::double_operator(move || op, left, right),
        _ => with_operator!(op in [Add Mul] => combinators::int_operator(op, left, right, span),
            else combinators::int_operator(move || op, left, right, span)),
    })
}
