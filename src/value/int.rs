//! Integers of any size: a machine word when that is enough, shared digits when it is not.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::{ArithmeticError, BinaryOp};
use crate::limits::INTEGER_BITS;
use crate::text::thousands;

/// An integer of any size. Cloning one is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Int(Repr);

/// `Big` never holds a number that fits `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Repr {
    Small(i64),
    Big(Arc<Digits>),
}

/// The bytes of all long integers that exist.
static BYTES_IN_USE: AtomicUsize = AtomicUsize::new(0);

/// A big integer, with the bytes that it has added to [`BYTES_IN_USE`].
#[derive(Debug, PartialEq, Eq)]
struct Digits(IBig, usize);

impl Digits {
    fn new(big: IBig) -> Digits {
        // Counting the short ones would slow them down, and the limit on calls bounds them well enough.
        let bytes = Some(size_of_val(big.as_sign_words().1)).filter(|&bytes| bytes > 64);
        Digits(big, bytes.inspect(|&bytes| _ = BYTES_IN_USE.fetch_add(bytes, Relaxed)).unwrap_or(0))
    }
}

impl Drop for Digits {
    fn drop(&mut self) {
        if self.1 > 0 {
            BYTES_IN_USE.fetch_sub(self.1, Relaxed);
        }
    }
}

impl Int {
    /// The integer as an `i64`, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            Repr::Big(_) => None,
        }
    }

    /// The nearest double.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(n) => *n as f64,
            Repr::Big(n) => n.0.to_f64().value(),
        }
    }

    /// The memory that long integers take, in the whole process.
    pub(crate) fn bytes_in_use() -> usize {
        BYTES_IN_USE.load(Relaxed)
    }

    /// Whether `text` is decimal digits with an optional sign.
    pub(crate) fn is_numeral(text: &str) -> bool {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The value of a numeral, unless `text` is none or is past the limit on integers.
    pub(crate) fn parse(text: &str) -> Option<Int> {
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        // A digit is worth more than three bits.
        if !Int::is_numeral(text) || text.len() > INTEGER_BITS / 3 {
            return None;
        }
        Int::within_limit(text.parse().ok()?).ok()
    }

    fn from_big(big: IBig) -> Int {
        Int(i64::try_from(&big).map_or_else(|_| Repr::Big(Arc::new(Digits::new(big))), Repr::Small))
    }

    fn within_limit(big: IBig) -> Result<Int, ArithmeticError> {
        let int = Int::from_big(big);
        if int.bits() > INTEGER_BITS { Err(ArithmeticError::TooLarge) } else { Ok(int) }
    }

    fn big(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Repr::Small(n) => Cow::Owned(IBig::from(*n)),
            Repr::Big(n) => Cow::Borrowed(&n.0),
        }
    }

    /// The length of the magnitude in bits.
    pub(crate) fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n) => n.unsigned_abs().bit_len(),
            Repr::Big(n) => match n.0.as_sign_words().1 {
                [lower @ .., top] => size_of_val(lower) * 8 + top.bit_len(),
                [] => 0,
            },
        }
    }

    pub(super) fn negate(self) -> Int {
        let small = self.to_i64().and_then(i64::checked_neg);
        small.map_or_else(|| Int::from_big(-&*self.big()), Int::from)
    }

    /// `self op right` at any size.
    #[inline]
    pub(super) fn arithmetic(self, op: BinaryOp, right: &Int) -> Result<Int, ArithmeticError> {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &right.0)
            && let Some(small) = op.on_small(*a, *b)
        {
            return Ok(small.into());
        }
        self.long_arithmetic(op, right)
    }

    /// Digits that nothing else shares are updated in place.
    fn long_arithmetic(self, op: BinaryOp, right: &Int) -> Result<Int, ArithmeticError> {
        if op == BinaryOp::Mul && self.bits() + right.bits() > INTEGER_BITS + 1 {
            return Err(ArithmeticError::TooLarge);
        }
        let right = &*right.big();
        if op.divides() && right.is_zero() {
            return Err(ArithmeticError::DivisionByZero);
        }
        let left = match self.0 {
            Repr::Small(n) => Ok(IBig::from(n)),
            Repr::Big(n) => Arc::try_unwrap(n).map(|mut digits| std::mem::take(&mut digits.0)),
        };
        macro_rules! owned_or_shared {
            ($left:ident => $result:expr) => {
                match left {
                    Ok($left) => $result,
                    Err(shared) => {
                        let $left = &shared.0;
                        $result
                    }
                }
            };
        }
        // Rounding down differs from rounding toward zero when the remainder's sign is not the divisor's.
        let overshot = |rest: &IBig| !rest.is_zero() && rest.sign() != right.sign();
        Int::within_limit(match op {
            BinaryOp::Add => owned_or_shared!(left => left + right),
            BinaryOp::Sub => owned_or_shared!(left => left - right),
            BinaryOp::Mul => owned_or_shared!(left => left * right),
            BinaryOp::Div => owned_or_shared!(left => left / right),
            BinaryOp::Rem => owned_or_shared!(left => left % right),
            BinaryOp::FloorDiv => {
                let (quotient, rest) = owned_or_shared!(left => left.div_rem(right));
                if overshot(&rest) { quotient - IBig::ONE } else { quotient }
            }
            BinaryOp::FloorMod => {
                let rest = owned_or_shared!(left => left % right);
                if overshot(&rest) { rest + right } else { rest }
            }
            _ => unreachable!("a comparison is not arithmetic"),
        })
    }

    /// All the digits if there are at most `most`; otherwise both ends and their number.
    /// The middle digits are never computed, which for a huge number would take seconds.
    pub(super) fn brief(&self, most: usize) -> String {
        let ends = (most / 6).clamp(1, 20);
        let at_least = (self.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as usize;
        if at_least + 2 <= most {
            return self.to_string();
        }
        // A table has many cells, and even the ends of a number this long take a while.
        if most < 100 && at_least > 10_000 {
            return format!("(about {} digits)", thousands(at_least + 1));
        }
        let big = self.big();
        let magnitude = (&*big).unsigned_abs();
        let power = |exponent: usize| UBig::from(10u8).pow(exponent);
        let hidden = at_least.saturating_sub(ends);
        let head = (&magnitude / power(hidden)).to_string();
        let digits = hidden + head.len();
        if digits <= most {
            return self.to_string();
        }
        let sign = if big.sign() == Sign::Negative { "-" } else { "" };
        let tail = (magnitude % power(ends)).to_string();
        format!("{sign}{}…{tail:0>ends$} ({} digits)", &head[..ends], thousands(digits))
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(n: i64) -> Int {
        Int(Repr::Small(n))
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(n) => n.0.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortens_from_exactly_one_digit_too_many() {
        let int = |text: String| Int::parse(&text).unwrap();
        assert_eq!(int("9".repeat(30)).brief(30), "9".repeat(30));
        assert_eq!(int(format!("1{}", "0".repeat(30))).brief(30), "10000…00000 (31 digits)");
        assert_eq!(int(format!("-{}", "12".repeat(600))).brief(30), "-12121…21212 (1,200 digits)");
    }
}
