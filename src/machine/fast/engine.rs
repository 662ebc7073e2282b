//! Runs compiled traces.
//!
//! Code is a row of cells: the number of a handler, then the operands of the primitives that it
//! does. Each handler ends by calling the next, which an optimising compiler makes a jump, so A,
//! B and the meter stay in host registers. Where the compiler cannot be expected to do that, the
//! calls would pile up on the stack. So there each handler returns, and a loop calls the next.

use super::fusion::HANDLERS;
use super::meter::Meter;
use super::tables::{CODE_CELLS, Place, Register, Tables};
use crate::machine::store::{Core, REGISTER_WORDS};
use crate::word::{Address, Word};

pub(super) type Handler = fn(Tables<'_>, &mut Core, u32, Word, Word, Meter) -> Meter;

/// Whether a handler calls the next itself. `build.rs` says whether the build is `unoptimised`.
/// The library's own tests take the other way from those in `tests/`, so that both are tested.
pub(super) const TAIL_CALLS: bool = cfg!(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(any(unoptimised, test))
));

/// An operand that stands for Q as it is, where a known value might have stood.
pub(super) const SAME_Q: u32 = 1 << 31;

/// Why the traces were left, and where.
#[derive(Clone, Copy)]
pub(super) struct Departure(pub u32);

impl Departure {
    const MUST_STEP: u32 = 1 << 30;
    const DEFERRING: u32 = 1 << 29;

    /// The trace at `place` comes next, if there is one.
    #[inline]
    pub fn to(place: Place) -> Departure {
        Departure(place.cell())
    }

    /// The instruction at `place` is for the stepper.
    pub fn to_stepper(place: Place, after_function_0: bool) -> Departure {
        let deferring = if after_function_0 {
            Departure::DEFERRING
        } else {
            0
        };
        Departure(place.cell() | Departure::MUST_STEP | deferring)
    }

    #[inline]
    pub fn place(self) -> Place {
        Place::from_cell(self.0)
    }

    #[inline]
    pub fn must_step(self) -> bool {
        self.0 & Departure::MUST_STEP != 0
    }

    #[inline]
    pub fn after_function_0(self) -> bool {
        self.0 & Departure::DEFERRING != 0
    }
}

/// The processor as a trace sees it. S is implicit in the position, and B is not in the store.
pub(super) struct Processor<'a> {
    pub tables: Tables<'a>,
    pub core: &'a mut Core,
    /// The next cell of code.
    pub position: usize,
    pub a: Word,
    pub b: Word,
    pub meter: Meter,
}

/// What a primitive returns: `None` when it has sent the processor elsewhere.
pub(super) type Onward = Option<()>;

/// Marks the way that a branch seldom goes.
#[cold]
#[inline(always)]
fn unlikely() {}

impl Processor<'_> {
    /// Runs from the present position until the meter is spent or the traces run out.
    #[inline(always)]
    pub fn run(mut self) -> Meter {
        while !TAIL_CALLS && self.position != 0 {
            let lent = Processor {
                tables: self.tables.reborrow(),
                core: &mut *self.core,
                ..self
            };
            self.meter = lent.dispatch();
            self.go_to(self.tables.register(Register::PassedPosition));
            self.a = Word::from_bits(self.tables.register(Register::PassedA));
            self.b = Word::from_bits(self.tables.register(Register::PassedB));
        }
        self.dispatch()
    }

    /// Ends a handler, by calling the next or by leaving that to [`Processor::run`].
    #[inline(always)]
    fn pass_on(mut self) -> Meter {
        if TAIL_CALLS {
            return self.dispatch();
        }
        (self.tables).set_register(Register::PassedPosition, self.position as u32);
        self.tables.set_register(Register::PassedA, self.a.bits());
        self.tables.set_register(Register::PassedB, self.b.bits());
        self.meter
    }

    /// Calls the handler at the present position.
    #[inline(always)]
    fn dispatch(self) -> Meter {
        let handler = HANDLERS[self.tables.code(self.position) as usize % HANDLERS.len()];
        let position = self.position as u32;
        handler(self.tables, self.core, position, self.a, self.b, self.meter)
    }

    #[inline(always)]
    pub fn go_to(&mut self, position: u32) {
        self.position = position as usize % CODE_CELLS;
    }

    #[inline(always)]
    pub fn operand(&mut self) -> u32 {
        self.position += 1;
        self.tables.code(self.position - 1)
    }

    /// Takes an operand that is the position of an escape, and goes there unless `stay`.
    #[inline(always)]
    pub fn guard(&mut self, stay: bool) -> Onward {
        if stay {
            self.position += 1;
            return Some(());
        }
        unlikely();
        let escape = self.operand();
        self.go_to(escape);
        None
    }

    /// Takes an operand that is a count, and adds to it.
    #[inline(always)]
    pub fn tally(&mut self, more: u32) {
        self.tables.add_to_code(self.position, more);
        self.position += 1;
    }

    /// The word that an unmodified order names. It was vetted when the trace was compiled.
    #[inline(always)]
    pub fn direct(&mut self) -> &mut Word {
        let address = self.operand() as u16;
        &mut self.core[address as usize]
    }

    #[inline(always)]
    pub fn modified_address(&mut self) -> Address {
        Address::new(self.operand().wrapping_add(self.b.bits()) as u16)
    }

    /// The word that a modified order reads, unless it is missing, is watched, or may be S or B.
    #[inline(always)]
    pub fn source(&mut self) -> Option<Word> {
        let address = self.modified_address();
        let above_registers = (address.get() as u32).wrapping_sub(REGISTER_WORDS as u32);
        if above_registers < self.tables.register(Register::Ordinary) {
            self.position += 1;
        } else {
            unlikely();
            self.guard(self.tables.readable(address))?;
        }
        Some(self.core[address.index()])
    }

    /// The word that a modified order writes, unless it is special or compiled into a trace.
    #[inline(always)]
    pub fn destination(&mut self) -> Option<&mut Word> {
        let address = self.modified_address();
        self.guard(self.tables.writable(address))?;
        Some(&mut self.core[address.index()])
    }

    #[inline(always)]
    pub fn set_q(&mut self, word: Word) {
        self.tables.set_register(Register::Q, word.bits());
    }

    /// Takes an operand that is the value of Q, or else [`SAME_Q`], and returns Q.
    #[inline(always)]
    pub fn q(&mut self) -> Word {
        Word::from_bits(match self.operand() {
            SAME_Q => self.tables.register(Register::Q),
            known => known,
        })
    }

    #[inline(always)]
    pub fn set_aq(&mut self, (a, q): (Word, Word)) {
        self.a = a;
        self.set_q(q);
    }

    /// Takes the three operands that bring the meter and Q up to date at the end of a trace.
    #[inline(always)]
    pub fn settle(&mut self) {
        let (low, high, q) = (self.operand(), self.operand(), self.operand());
        self.meter.add(low, high);
        let register = if q & SAME_Q == 0 {
            Register::Q
        } else {
            Register::NotQ
        };
        self.tables.set_register(register, q);
    }

    /// Takes an operand that remembers the entry for `place`, and goes there as [`Self::enter`] does.
    #[inline(always)]
    pub fn follow_link(&mut self, place: Place) -> Onward {
        let link = self.tables.code(self.position);
        if link == 0 || self.meter.spent() {
            unlikely();
            let entry = self.tables.entry(place);
            self.tables.set_code(self.position, &[entry]);
            return self.enter(place);
        }
        self.go_to(link);
        None
    }

    /// Goes on to the trace at `place`, if there is one and the meter allows.
    #[inline(always)]
    pub fn enter(&mut self, place: Place) -> Onward {
        self.tables.set_register(Register::Next, place.cell());
        if self.meter.spent() {
            unlikely();
            self.go_to(0);
        } else {
            self.go_to(self.tables.entry(place));
        }
        None
    }
}

/// A primitive, or several in succession.
pub(super) trait Work {
    fn obey(processor: &mut Processor<'_>) -> Onward;
}

impl<First: Work, Rest: Work> Work for (First, Rest) {
    #[inline(always)]
    fn obey(processor: &mut Processor<'_>) -> Onward {
        First::obey(processor)?;
        Rest::obey(processor)
    }
}

pub(super) fn handler<W: Work>(
    tables: Tables<'_>,
    core: &mut Core,
    position: u32,
    a: Word,
    b: Word,
    meter: Meter,
) -> Meter {
    let position = position as usize % CODE_CELLS + 1;
    let mut processor = Processor {
        tables,
        core,
        position,
        a,
        b,
        meter,
    };
    // Two calls give the host two jumps to predict: one for going on, one for going elsewhere.
    match W::obey(&mut processor) {
        Some(()) => processor.pass_on(),
        None => processor.pass_on(),
    }
}

/// Handler 0, which is at position 0: returns to the caller.
pub(super) fn leave(
    mut tables: Tables<'_>,
    _: &mut Core,
    _: u32,
    a: Word,
    b: Word,
    meter: Meter,
) -> Meter {
    tables.set_register(Register::A, a.bits());
    tables.set_register(Register::B, b.bits());
    meter
}
