//! The primitives that traces are made of. Most do the work of one order, less its bookkeeping.
//!
//! A name that ends in `X` is the order modified by B. Each comment lists the operands: `n` is an
//! address, `escape` the position to go to if the primitive cannot go on, `q` is as
//! [`Processor::q`] takes it, and `settlement` as [`Processor::settle`] does.

use super::engine::{Onward, Processor, Work};
use super::tables::{Place, Register};
use crate::machine::arithmetic::{self, Shift};
use crate::machine::step::MODULE_BITS;
use crate::word::Word;

/// Longer shifts are left to the stepper, so that no instruction in a trace takes very long.
pub(super) const LONGEST_SHIFT: u16 = 48;

/// Defines each primitive twice: as a variant for the compiler, and as a type for the handlers.
macro_rules! primitives {
    ($p:ident: $($(#[$doc:meta])* $name:ident $body:block)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Primitive {
            $($(#[$doc])* $name,)+
        }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$name),+];
        }

        $(
            pub(super) struct $name;

            impl Work for $name {
                #[inline(always)]
                fn obey($p: &mut Processor<'_>) -> Onward {
                    $body;
                    Some(())
                }
            }
        )+
    };
}

#[inline(always)]
fn sum(x: Word, y: Word) -> Word {
    Word::from_bits(x.bits().wrapping_add(y.bits()))
}

#[inline(always)]
fn difference(x: Word, y: Word) -> Word {
    Word::from_bits(x.bits().wrapping_sub(y.bits()))
}

#[inline(always)]
fn negative(word: Word) -> bool {
    word.bits() & Word::SIGN != 0
}

const ONE: Word = Word::from_bits(1);

primitives! { p:
    /// Function 0: n.
    SetB { p.b = *p.direct(); p.set_q(p.b) }
    /// n, escape.
    SetBX { p.b = p.source()?; p.set_q(p.b) }
    /// Function 1: n.
    Add { p.a = sum(p.a, *p.direct()) }
    /// n, escape.
    AddX { p.a = sum(p.a, p.source()?) }
    /// Function 2: n.
    Negate { let m = *p.direct(); p.set_aq((difference(m, p.a), m)) }
    /// n, escape.
    NegateX { let m = p.source()?; p.set_aq((difference(m, p.a), m)) }
    /// Function 3: q, n.
    StoreQ { let q = p.q(); *p.direct() = Word::from_bits(q.bits() >> 1) }
    /// q, n, escape.
    StoreQX { let q = p.q(); *p.destination()? = Word::from_bits(q.bits() >> 1) }
    /// Function 4: n.
    Load { p.a = *p.direct() }
    /// n, escape.
    LoadX { p.a = p.source()? }
    /// Function 5: n.
    Store { *p.direct() = p.a }
    /// n, escape.
    StoreX { *p.destination()? = p.a }
    /// Function 6: n.
    And { p.a = p.a & *p.direct() }
    /// n, escape.
    AndX { p.a = p.a & p.source()? }
    /// Function 7, expected to jump: escape.
    Zero { p.meter.note_seven(p.a.bits()); p.guard(p.a.bits() == 0)? }
    /// Function 7, expected not to: escape.
    NotZero { p.meter.note_seven(p.a.bits()); p.guard(p.a.bits() != 0)? }
    /// Function 9, expected to jump: escape.
    Minus { p.guard(negative(p.a))? }
    /// Function 9, expected not to: escape.
    NotMinus { p.guard(!negative(p.a))? }
    /// A modified jump, expected to go where it went before: the low 16 bits of B, escape.
    SameB { let expected = p.operand() as u16; p.guard(p.b.bits() as u16 == expected)? }
    /// Function 10: n.
    Count { let m = p.direct(); *m = sum(*m, ONE) }
    /// n, escape.
    CountX { let m = p.destination()?; *m = sum(*m, ONE) }
    /// Function 11: the link, n.
    Link { let link = Word::from_bits(p.operand()); *p.direct() = link }
    /// The link, n, escape.
    LinkX { let link = Word::from_bits(p.operand()); *p.destination()? = link }
    /// Function 12: whether Q keeps the sign of A, n.
    Multiply {
        let (keep_sign, m) = (p.operand() != 0, *p.direct());
        p.set_aq(arithmetic::multiply(p.a, m, keep_sign))
    }
    /// The same, escape.
    MultiplyX {
        let (keep_sign, m) = (p.operand() != 0, p.source()?);
        p.set_aq(arithmetic::multiply(p.a, m, keep_sign))
    }
    /// Function 13: q, n.
    Divide { let (q, m) = (p.q(), *p.direct()); p.set_aq(arithmetic::divide(p.a, q, m)) }
    /// q, n, escape.
    DivideX { let (q, m) = (p.q(), p.source()?); p.set_aq(arithmetic::divide(p.a, q, m)) }
    /// Function 14: q, places.
    Left { let (q, n) = (p.q(), p.operand()); p.set_aq(Shift::Left(n as u16).apply(p.a, q)) }
    /// Function 14: q, places.
    Right { let (q, n) = (p.q(), p.operand()); p.set_aq(Shift::Right(n as u16).apply(p.a, q)) }
    /// q, the time for one place, n, escape.
    ShiftX {
        let (q, place_time) = (p.q(), p.operand());
        let shift = Shift::decode(p.modified_address().get() & !MODULE_BITS);
        p.guard(shift.is_some_and(|shift| shift.places() <= LONGEST_SHIFT))?;
        p.meter.add_tenths(place_time.wrapping_mul(shift?.places() as u32));
        p.set_aq(shift?.apply(p.a, q))
    }

    /// Function 4 on the location of B, or the 905's `15 7175`.
    BToA { p.a = p.b }
    /// Function 5 on the location of B, or the 905's `15 7174`.
    AToB { p.b = p.a }
    /// Function 10 on the location of B.
    CountB { p.b = sum(p.b, ONE) }
    /// Puts B in its location, for another function to read: n.
    ShowB { *p.direct() = p.b }
    /// Takes B from its location, where another function has written it: n.
    TakeB { p.b = *p.direct() }
    /// Starts an order that the program plants: if its function is as expected, B is put aside and
    /// stands in for its address. The order with no address, where it is, escape.
    Plant {
        let (expected, planted) = (p.operand(), *p.direct());
        let address = planted.bits() ^ expected;
        p.guard(address < 8192)?;
        p.tables.set_register(Register::B, p.b.bits());
        p.b = Word::from_bits(address)
    }
    /// Ends a planted order, and has B back.
    Unplant { p.b = Word::from_bits(p.tables.register(Register::B)) }
    /// The 905's `15 7172`.
    AToQ { p.set_q(Word::from_bits(p.a.bits() << 1)) }
    /// The 905's `15 7173`: q.
    QToA { p.a = Word::from_bits(p.q().bits() >> 1) }

    /// For a profile, counts a way out of the trace: the count.
    Tally { p.tally(1) }
    /// Counts the times that A is negative: the count.
    TallySign { p.tally(p.a.bits() >> 17) }
    /// Counts the places that a modified shift has just moved: n, the count.
    TallyPlaces {
        let shift = Shift::decode(p.modified_address().get() & !MODULE_BITS);
        p.tally(shift.map_or(0, Shift::places).into())
    }

    /// Ends a trace and enters the next: place, settlement, link. The link is the position of the
    /// next trace, filled in here once there is one.
    Jump {
        let place = Place::from_cell(p.operand());
        p.settle();
        p.follow_link(place)?
    }
    /// The same for a modified jump, unless it is to itself: its place, n, escape, settlement.
    JumpX {
        let (own, place) = (p.operand(), Place::from_cell(p.operand()).plus(p.b.bits()));
        p.guard(place.cell() != own)?;
        p.settle();
        p.enter(place)?
    }
    /// Ends a trace before an instruction that is for the stepper: departure, settlement.
    Yield {
        let departure = p.operand();
        p.settle();
        p.tables.set_register(Register::Next, departure);
        p.go_to(0);
        None?
    }
}

impl Primitive {
    /// Whether it only counts, for a profile.
    pub fn is_tally(self) -> bool {
        matches!(
            self,
            Primitive::Tally | Primitive::TallySign | Primitive::TallyPlaces
        )
    }
}
