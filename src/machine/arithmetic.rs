//! The double-length functions: multiply, divide and shift. Each yields the new A and Q.

use crate::word::Word;

/// A and Q as one signed 36-bit number.
#[inline]
fn join(a: Word, q: Word) -> i64 {
    i64::from(a.signed()) << 18 | i64::from(q.bits())
}

#[inline]
fn split(aq: i64) -> (Word, Word) {
    (Word::wrapping((aq >> 18) as i32), Word::wrapping(aq as i32))
}

/// Function 12. The product fills A and the top 17 bits of Q; the hardware leaves the old sign
/// of A in the last bit, which the generic 900 does not.
#[inline]
pub(super) fn multiply(a: Word, m: Word, keep_sign: bool) -> (Word, Word) {
    let product = i64::from(a.signed()) * i64::from(m.signed());
    split(product << 1 | i64::from(keep_sign && a.signed() < 0))
}

/// Function 13. Non-restoring division makes every quotient digit +1 or −1, so the result is the
/// odd neighbour of the true quotient; a remainder of zero counts as positive, which settles an
/// exact even quotient. Overflow and a zero divisor give words that mean nothing.
#[inline]
pub(super) fn divide(a: Word, q: Word, m: Word) -> (Word, Word) {
    let divisor = i64::from(m.signed());
    let by_magnitude = join(a, q).checked_div_euclid(2 * divisor.abs());
    let odd = by_magnitude.unwrap_or(-1) | 1;
    let quotient = (if divisor < 0 { -odd } else { odd }) as i32;
    (Word::wrapping(quotient), Word::wrapping(quotient & !1))
}

/// What the address of function 14 asks for, unless it is a block transfer.
#[derive(Clone, Copy)]
pub(super) enum Shift {
    Left(u16),
    Right(u16),
}

impl Shift {
    #[inline]
    pub(super) fn decode(z: u16) -> Option<Shift> {
        match z {
            0..2048 => Some(Shift::Left(z)),
            6144..8192 => Some(Shift::Right(8192 - z)),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn places(self) -> u16 {
        let (Shift::Left(places) | Shift::Right(places)) = self;
        places
    }

    #[inline]
    pub(super) fn apply(self, a: Word, q: Word) -> (Word, Word) {
        split(match self {
            Shift::Left(places) => join(a, q) << places.min(36),
            Shift::Right(places) => join(a, q) >> places.min(36),
        })
    }
}
