//! What a running program has around it, whichever engine runs it: storage, input and output, limits,
//! and the interrupt flag.

mod cell;
mod fault;
mod host;
mod input;
mod meter;

pub use cell::Cell;
pub use fault::{Fault, Reason, Run};
pub use host::{Buffer, Host, Interrupt, Muted};
pub use input::Input;
pub use meter::Meter;

use crate::memory;
use crate::source::Span;
use crate::value::{BinaryOp, Int, Type, Value};

/// Work on integers of more bits than this may take long enough to notice.
const HEAVY_BITS: usize = 1 << 20;

pub struct Runtime<'h> {
    host: &'h mut dyn Host,
    input: &'h mut Input,
    interrupt: Interrupt,
    pub meter: Meter,
    /// What [`Int::bytes_in_use`] may grow to.
    max_bytes: usize,
    /// The text last printed.
    printed: String,
}

impl<'h> Runtime<'h> {
    pub fn new(host: &'h mut dyn Host, input: &'h mut Input, interrupt: &Interrupt, max_depth: usize) -> Runtime<'h> {
        Runtime {
            host,
            input,
            interrupt: interrupt.clone(),
            meter: Meter::new(interrupt, max_depth),
            max_bytes: Int::bytes_in_use() + memory::integer_bytes(),
            printed: String::new(),
        }
    }

    /// `left op right`, for operands of any size.
    #[inline]
    pub fn apply(&mut self, op: BinaryOp, left: Value, right: &Value, span: Span) -> Run<Value> {
        if left.is_long() || right.is_long() {
            return self.apply_to_long(op, left, right, span);
        }
        op.apply(left, right).map_err(|error| Reason::Arithmetic(error).at(span))
    }

    /// Long integers can fill the memory, and take long enough that Ctrl-C must not wait for them.
    fn apply_to_long(&mut self, op: BinaryOp, left: Value, right: &Value, span: Span) -> Run<Value> {
        let (a, b) = (left.bits(), right.bits());
        if Int::bytes_in_use() > self.max_bytes {
            return Err(Reason::MemoryFull.at(span));
        }
        if self.interrupt.is_raised() && a.max(b) > HEAVY_BITS {
            return Err(Reason::Interrupted.at(span));
        }
        let result = if (op == BinaryOp::Mul || op.divides()) && a.max(b) > HEAVY_BITS && a.min(b) > 4096 {
            let right = right.clone();
            self.abandonable(span, move || op.apply(left, &right))?
        } else {
            op.apply(left, right)
        };
        result.map_err(|error| Reason::Arithmetic(error).at(span))
    }

    /// Prints `value`, and gives back the text.
    #[inline]
    pub fn print(&mut self, value: &Value, ending: &'static str, span: Span) -> Run<&str> {
        self.printed.clear();
        match value {
            Value::Int(n) if let Some(small) = n.to_i64() => self.printed.push_str(itoa::Buffer::new().format(small)),
            _ if value.bits() > HEAVY_BITS / 4 => {
                let value = value.clone();
                self.printed = self.abandonable(span, move || value.to_string())?;
            }
            _ => self.printed.push_str(&value.to_string()),
        }
        self.printed.push_str(ending);
        self.host.write(&self.printed).map_err(|error| Reason::Output(error).at(span))?;
        Ok(&self.printed)
    }

    pub fn write(&mut self, text: &str, span: Span) -> Run<()> {
        self.host.write(text).map_err(|error| Reason::Output(error).at(span))
    }

    pub fn read(&mut self, ty: Type, span: Span) -> Run<Value> {
        let token = self.input.next(self.host);
        if self.interrupt.is_raised() {
            return Err(Reason::Interrupted.at(span));
        }
        let token = token.map_err(|error| Reason::Unreadable(error).at(span))?;
        let value = match (token.as_deref(), ty) {
            (Some(text), Type::Int) if text.len() > HEAVY_BITS / 16 => {
                let text = text.to_owned();
                self.abandonable(span, move || Int::parse(&text))?.map(Value::Int)
            }
            (Some(text), Type::Int) => Int::parse(text).map(Value::Int),
            // Rust would also read `inf` and `nan`, which here are words, not numbers.
            (Some(text), _) if text.contains(|c: char| c.is_ascii_digit()) => text.parse().ok().map(Value::Double),
            _ => None,
        };
        value.ok_or_else(|| Reason::BadInput(ty, token).at(span))
    }

    /// Puts back the last `count` tokens that were read.
    pub fn unread(&mut self, count: usize) {
        self.input.put_back(count);
    }

    #[cold]
    fn abandonable<T: Send + 'static>(&self, span: Span, work: impl FnOnce() -> T + Send + Clone + 'static) -> Run<T> {
        self.interrupt.unless_raised(work).ok_or_else(|| Reason::Interrupted.at(span))
    }
}
