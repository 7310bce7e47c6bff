//! Specialisation: constructs with a [quick](super::quick) expression or a short sequence compiled into them.
//! Each takes `careful`, the plain combinators' code for the same job, to run when the quick way gives up.

use super::code::{Code, Part, Tiny};
use super::combinators::{self, Site, block};
use super::machine::{FAILED, Frame, Machine, NEXT, Word, from_double, is_plain};
use super::quick::{Quick, Quicken, User, with_operator};
use crate::check::tree::Expr;
use crate::source::Span;
use crate::value::{BinaryOp, Type};

/// What a quick expression gives, as a plain word.
trait Answer: 'static {
    fn word(self) -> Option<Word>;
}

impl Answer for Option<i64> {
    #[inline(always)]
    fn word(self) -> Option<Word> {
        self.filter(|&word| is_plain(word))
    }
}

impl Answer for Option<bool> {
    #[inline(always)]
    fn word(self) -> Option<Word> {
        self.map(Word::from)
    }
}

impl Answer for f64 {
    #[inline(always)]
    fn word(self) -> Option<Word> {
        (!self.is_nan()).then(|| from_double(self))
    }
}

fn or_else<T: Answer>(quick: impl Quick<T>, careful: Code) -> impl Part {
    #[inline(always)]
    move |frame: &mut Frame, m: &mut Machine| match quick(frame).word() {
        Some(word) => word,
        None => careful.run(frame, m),
    }
}

fn by_type<U>(q: Quicken, expr: &Expr, user: U) -> Code
where
    U: User<Option<i64>, Built = Code> + User<Option<bool>, Built = Code> + User<f64, Built = Code>,
{
    match expr.ty {
        Type::Double => q.double(expr, user),
        Type::Bool => q.test(expr, user),
        _ => q.int(expr, user),
    }
}

struct Evaluate(Code);

impl<T: Answer> User<T> for Evaluate {
    type Built = Code;

    fn build(self, quick: impl Quick<T>) -> Code {
        Code::of(or_else(quick, self.0))
    }
}

pub fn value(q: Quicken, expr: &Expr, careful: Code) -> Code {
    by_type(q, expr, Evaluate(careful)).known_as(q.tiny(expr, None))
}

struct Assign(usize, Code);

impl<T: Answer> User<T> for Assign {
    type Built = Code;

    fn build(self, quick: impl Quick<T>) -> Code {
        let Assign(slot, careful) = self;
        Code::new(move |frame, m| match (quick(frame).word(), frame.get_mut(slot)) {
            (Some(word), Some(old)) if is_plain(*old) => {
                *old = word;
                NEXT
            }
            _ => careful.run(frame, m),
        })
    }
}

/// Here `careful` is the whole assignment.
pub fn assign(q: Quicken, slot: usize, expr: &Expr, careful: Code) -> Code {
    by_type(q, expr, Assign(slot, careful)).known_as(q.tiny(expr, Some(slot)))
}

/// `x++` or `x--` as a statement, on an integer.
pub fn increment(slot: usize, by: i64, careful: Code) -> Code {
    careful.known_as(Some(Tiny { variable: Some(slot), plus: by, into: Some(slot) }))
}

pub fn constant(word: Word) -> Code {
    Code::of(combinators::constant(word)).known_as(Some(Tiny { variable: None, plus: word, into: None }))
}

pub fn copy(from: usize, to: usize) -> Code {
    combinators::copy(from, to).known_as(Some(Tiny { variable: Some(from), plus: 0, into: Some(to) }))
}

struct Branch(Code, Code, Option<Code>);

impl User<Option<bool>> for Branch {
    type Built = Code;

    fn build(self, quick: impl Quick<Option<bool>>) -> Code {
        let Branch(careful, then, otherwise) = self;
        // The careful way is a function of its own, so that the quick way needs no stack frame.
        #[cold]
        #[inline(never)]
        fn carefully(parts: &(Code, Code, Option<Code>), frame: &mut Frame, m: &mut Machine) -> Word {
            match (parts.0.run(frame, m), &parts.2) {
                (FAILED, _) => FAILED,
                (0, None) => NEXT,
                (0, Some(otherwise)) => otherwise.run(frame, m),
                _ => parts.1.run(frame, m),
            }
        }
        let parts = (careful, then, otherwise);
        Code::new(move |frame, m| match (quick(frame), &parts) {
            (Some(true), (_, then, _)) => then.run(frame, m),
            (Some(false), (_, _, Some(otherwise))) => otherwise.run(frame, m),
            (Some(false), _) => NEXT,
            (None, _) => carefully(&parts, frame, m),
        })
    }
}

pub fn if_else(q: Quicken, test: &Expr, careful: Code, then: Code, otherwise: Option<Code>) -> Code {
    q.test(test, Branch(careful, then, otherwise))
}

/// Evaluates `$body` with `$name` as the statements composed, without a loop if they are few.
macro_rules! with_block {
    ($name:ident = $statements:expr => $body:expr) => {{
        let statements: Vec<Code> = $statements;
        match statements.len() {
            1 => {
                let $name = unrolled::<1>(statements);
                $body
            }
            2 => {
                let $name = unrolled::<2>(statements);
                $body
            }
            3 => {
                let $name = unrolled::<3>(statements);
                $body
            }
            4 => {
                let $name = unrolled::<4>(statements);
                $body
            }
            _ => {
                let $name = block(statements);
                $body
            }
        }
    }};
}

/// Each statement gets a call instruction of its own, which the processor predicts better.
fn unrolled<const N: usize>(statements: Vec<Code>) -> impl Part {
    let Ok(statements) = <[Code; N]>::try_from(statements) else { unreachable!("the length was matched") };
    #[inline(always)]
    move |frame: &mut Frame, m: &mut Machine| {
        for statement in &statements[..N - 1] {
            let outcome = statement.run(frame, m);
            if outcome != NEXT {
                return outcome;
            }
        }
        statements[N - 1].run(frame, m)
    }
}

pub fn sequence(mut statements: Vec<Code>) -> Code {
    match statements.len() {
        0 => constant(NEXT),
        1 => statements.remove(0),
        _ => with_block!(body = statements => Code::of(body)),
    }
}

struct Repeat(Code, Vec<Code>, Option<Code>, Span);

impl User<Option<bool>> for Repeat {
    type Built = Code;

    fn build(self, quick: impl Quick<Option<bool>>) -> Code {
        let Repeat(careful, body, step, span) = self;
        with_block!(body = body => combinators::while_loop(or_else(quick, careful), body, step, span))
    }
}

pub fn while_loop(q: Quicken, test: &Expr, careful: Code, body: Vec<Code>, step: Option<Code>) -> Code {
    q.test(test, Repeat(careful, body, step, test.span))
}

/// `x++` or `x--` for its value, on an integer.
pub fn postfix(slot: usize, by: i64, careful: Code) -> Code {
    Code::new(move |frame, m| match frame.get_mut(slot).map(|word| (*word, word.checked_add(by), word)) {
        Some((old, Some(new), word)) if is_plain(old) && is_plain(new) => {
            *word = new;
            old
        }
        _ => careful.run(frame, m),
    })
}

pub fn int_operator(op: BinaryOp, left: Code, right: Code, span: Span) -> Code {
    with_operator!(op in [Add Sub Mul Less LessEq Greater Eq] => combinators::int_operator(op, left, right, span),
        else combinators::int_operator(move || op, left, right, span))
}

pub fn double_operator(op: BinaryOp, left: Code, right: Code) -> Code {
    with_operator!(op in [Add Sub Mul] => combinators::double_operator(op, left, right),
        else combinators::double_operator(move || op, left, right))
}

/// A call, with the assignment of its result to the slot `into` if there is one.
pub fn call(site: Site, arguments: Vec<Code>, into: Option<usize>) -> Code {
    with_block!(arguments = arguments => match into {
        Some(slot) => combinators::assign(slot, combinators::call(site, arguments)),
        None => Code::of(combinators::call(site, arguments)),
    })
}
