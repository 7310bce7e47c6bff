//! Division by a constant of 2 or more, done by shifting or multiplying, which is several times as fast.

use super::{Consumer, QuickExpr, literal};
use crate::check::tree::Expr;
use crate::engine::closures::word::Frame;
use crate::value::BinaryOp;

#[derive(Clone, Copy)]
pub(super) struct Divisor {
    op: BinaryOp,
    by: i64,
    /// For `0 <= a < 2^63`, `a / by` is `a * reciprocal >> (64 + shift)`.
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    pub(super) fn new(op: BinaryOp, right: &Expr) -> Option<Divisor> {
        let by = literal(right).filter(|&by| op.divides() && by >= 2)?;
        let shift = (by - 1).ilog2();
        Some(Divisor { op, by, reciprocal: ((1u128 << (64 + shift)) / by as u128 + 1) as u64, shift })
    }

    fn is_power_of_two(self) -> bool {
        self.by.count_ones() == 1
    }

    #[inline(always)]
    fn quotient(self, a: i64) -> i64 {
        (((a as u64 as u128 * self.reciprocal as u128) >> 64) as u64 >> self.shift) as i64
    }

    /// `fast` where the roundings agree, which is for a dividend that is not negative.
    fn with(
        self,
        dividend: impl QuickExpr<Option<i64>>,
        fast: impl Fn(i64) -> i64 + 'static,
    ) -> impl QuickExpr<Option<i64>> {
        move |frame: &Frame| match dividend(frame)? {
            a @ 0.. => Some(fast(a)),
            a => {
                std::hint::cold_path();
                self.op.divide_small(a, self.by)
            }
        }
    }

    pub(super) fn divide<U: Consumer<Option<i64>>>(
        self,
        dividend: impl QuickExpr<Option<i64>>,
        consumer: U,
    ) -> U::Built {
        match (self.op.wants_remainder(), self.is_power_of_two()) {
            (true, true) => consumer.build(self.with(dividend, move |a| a & (self.by - 1))),
            (true, false) => consumer.build(self.with(dividend, move |a| a - self.quotient(a) * self.by)),
            (false, true) => consumer.build(self.with(dividend, move |a| a >> (self.shift + 1))),
            (false, false) => consumer.build(self.with(dividend, move |a| self.quotient(a))),
        }
    }
}
