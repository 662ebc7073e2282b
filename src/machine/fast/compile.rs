//! Turns a path that the program took into a trace.
//!
//! Unconditional jumps vanish. Every other jump becomes a guard, which escapes if it goes another
//! way. S, the time, and the values that orders leave in Q merely as a side effect are worked out
//! here, and written only where the trace is left.

use super::engine::{Departure, SAME_Q};
use super::layout::{Code, Layout};
use super::ledger::{Ledger, Order, Variation, Way};
use super::meter::Meter;
use super::primitive::{LONGEST_SHIFT, Primitive};
use super::tables::Place;
use crate::machine::arithmetic::Shift;
use crate::machine::step::MODULE_BITS;
use crate::machine::store::{INITIAL, REGISTER_WORDS};
use crate::machine::{Model, transput};
use crate::time::Time;
use crate::word::{Address, Instruction, Word};

/// All that a trace takes for granted, apart from its own instructions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Context {
    pub model: Model,
    pub words: usize,
    pub initial_instructions: bool,
}

impl Context {
    fn protected(&self, address: Address) -> bool {
        self.initial_instructions && INITIAL.contains(&address.index())
    }

    /// Whether a word is fitted, is no level's S or B, and takes what is written to it.
    pub fn ordinary(&self, address: Address) -> bool {
        (REGISTER_WORDS..self.words).contains(&address.index()) && !self.protected(address)
    }
}

/// One instruction of the path, and which way it went.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub address: Address,
    pub instruction: Instruction,
    pub jumped_to: Option<Address>,
}

/// What is known between two instructions of a trace.
#[derive(Clone, Copy)]
struct Point {
    place: Place,
    meter: Meter,
    /// A value that Q should have, and has not been given; or [`SAME_Q`].
    q: u32,
    after_function_0: bool,
}

/// A way out of a trace: its primitive; its destination, its settlement and room for a link; and the
/// meter's reading there.
type Exit = (Primitive, [u32; 5], Meter);

impl Point {
    fn settlement(self) -> [u32; 3] {
        let [low, high] = self.meter.cells();
        [low, high, self.q]
    }

    fn exit(self, primitive: Primitive, destination: u32) -> Exit {
        let [low, high, q] = self.settlement();
        (primitive, [destination, low, high, q, 0], self.meter)
    }

    fn yield_to_stepper(self) -> Exit {
        let departure = Departure::to_stepper(self.place, self.after_function_0);
        self.exit(Primitive::Yield, departure.0)
    }

    /// Only [`Primitive::Yield`] can say that an interrupt must wait.
    fn go_on(self) -> Exit {
        if self.after_function_0 {
            return self.yield_to_stepper();
        }
        self.exit(Primitive::Jump, self.place.cell())
    }
}

/// A trace in the making.
pub(super) struct Trace {
    context: Context,
    layout: Layout,
    point: Point,
    /// The most time that the instructions so far can take, whichever way they go.
    longest: Time,
    /// What a profile needs, if one is being taken.
    ledger: Option<Ledger>,
}

impl Trace {
    /// A trace from `place`, whose code is to stand at `origin`, and which `counts` if it is for a profile.
    pub fn new(context: Context, place: Place, origin: usize, counts: bool) -> Trace {
        Trace {
            context,
            layout: Layout::new(origin),
            longest: Time::ZERO,
            ledger: counts.then(Ledger::default),
            point: Point {
                place,
                meter: Meter::default(),
                q: SAME_Q,
                after_function_0: false,
            },
        }
    }

    /// Where the next instruction is.
    pub fn place(&self) -> Place {
        self.point.place
    }

    /// The address that an instruction at the present place names, before modification.
    pub fn named(&self, instruction: Instruction) -> Address {
        let absolute = self.place().absolute() && !matches!(instruction.function(), 7..=9);
        let own_module = self.place().address().get() & MODULE_BITS;
        Address::new(instruction.address() | if absolute { 0 } else { own_module })
    }

    /// Adds the next instruction, or returns `None` and adds nothing if it is for the stepper.
    pub fn add(&mut self, visit: Visit) -> Option<()> {
        let instruction = visit.instruction;
        if !self.place().can_be_compiled() {
            return None;
        }
        self.enter_in_ledger(instruction);
        let mut next = self.following(instruction);
        match instruction.function() {
            7..=9 => next = self.add_jump(visit, next)?,
            14 if !instruction.modified() => self.add_shift(instruction.address(), &mut next)?,
            15 => self.add_register_order(instruction, &mut next)?,
            _ => self.add_access(instruction, &mut next)?,
        }
        self.advance(next, instruction, instruction.modified());
        Some(())
    }

    /// Moves on to the point after `instruction`, whose address may be one that `varies`.
    fn advance(&mut self, next: Point, instruction: Instruction, varies: bool) {
        let timing = self.context.model.timing();
        let places = match (instruction.function(), Shift::decode(instruction.address())) {
            (14, Some(shift)) if !varies => shift.places(),
            (14, _) => LONGEST_SHIFT,
            _ => 0,
        };
        self.longest += timing.function[usize::from(instruction.function())]
            + timing.shift_place * places.into()
            + timing.modification * instruction.modified().into();
        self.point = next;
    }

    fn push(&mut self, primitive: Primitive, operands: impl IntoIterator<Item = u32>) {
        self.layout.push(primitive, operands);
    }

    fn escape(&mut self, (primitive, operands, meter): Exit) -> u32 {
        let counted = self.count_escape(meter, None);
        let position = self.layout.aside(primitive, operands);
        counted.unwrap_or(position)
    }

    /// For a profile, starts an escape by counting it, and returns its position. It may go on to the
    /// escape at `other`, which counts for itself.
    fn count_escape(&mut self, meter: Meter, other: Option<u32>) -> Option<u32> {
        self.ledger.as_ref()?;
        let position = self.layout.aside(Primitive::Tally, [0]);
        self.add_way(
            position as usize + 1,
            meter,
            other.map(|at| at as usize + 1),
        );
        Some(position)
    }

    fn add_way(&mut self, cell: usize, meter: Meter, turned_back: Option<usize>) {
        let (length, time) = meter.totals();
        if let Some(ledger) = &mut self.ledger {
            ledger.ways.push(Way {
                cell,
                length,
                time,
                turned_back,
                #[cfg(test)]
                primitives: self.layout.line().count() + 1,
            });
        }
    }

    fn enter_in_ledger(&mut self, instruction: Instruction) {
        let (length, before) = self.point.meter.totals();
        if let Some(ledger) = &mut self.ledger {
            ledger.orders.truncate(length);
            ledger.orders.push(Order {
                address: self.point.place.address(),
                word: instruction.into(),
                before,
                varies: None,
            });
        }
    }

    /// For a profile, counts what makes the time of the present instruction vary. `n` is its address.
    fn count_variation(&mut self, variation: Variation, n: u32) {
        let Some(ledger) = &mut self.ledger else {
            return;
        };
        let earlier = ledger
            .orders
            .iter()
            .filter(|order| order.varies.is_some())
            .count();
        if let Some(order) = ledger.orders.last_mut() {
            order.varies = Some((earlier, variation));
        }
        match variation {
            Variation::Sign => self.push(Primitive::TallySign, [0]),
            Variation::Places => self.push(Primitive::TallyPlaces, [n, 0]),
        }
    }

    /// Adds an order whose address the program changes, for as long as it keeps its function.
    pub fn add_planted(&mut self, instruction: Instruction) -> Option<()> {
        let (function, here) = (instruction.function(), self.point);
        if instruction.modified() || !here.place.can_be_compiled() {
            return None;
        }
        let bare = Instruction::new(false, function, 0);
        let mut next = self.following(bare);
        let (_, primitive, first) = self.primitives(function, &mut next)?;
        self.enter_in_ledger(instruction);
        let late_escape = self.layout.aside(Primitive::Unplant, []);
        let escape = self.escape(here.yield_to_stepper());
        let (expected, own) = (Word::from(bare).bits(), here.place.address().get());
        self.push(Primitive::Plant, [expected, own.into(), escape]);
        let module = self.named(bare).get().into();
        self.push(primitive, first.into_iter().chain([module, late_escape]));
        if function == 14 {
            self.count_variation(Variation::Places, module);
        }
        if function != 0 {
            self.push(Primitive::Unplant, []);
        }
        self.advance(next, bare, true);
        Some(())
    }

    /// The point after an instruction that does not jump, but for what its function does to Q and
    /// for any time that depends on its address.
    fn following(&self, instruction: Instruction) -> Point {
        let (model, function) = (self.context.model, instruction.function());
        let spoils = model.leaves_address_in_q(instruction);
        let mut time = model.timing().function[usize::from(function)];
        if instruction.modified() {
            time += model.timing().modification;
        }
        Point {
            place: self.place().plus(1),
            meter: self.point.meter.after(time),
            q: if spoils {
                instruction.address().into()
            } else {
                self.point.q
            },
            after_function_0: function == 0,
        }
    }

    /// For a function that is neither a jump nor 15: its primitive, its modified primitive, and
    /// their operands before the address. Notes in `next` what the function does to Q.
    fn primitives(
        &self,
        function: u8,
        next: &mut Point,
    ) -> Option<(Primitive, Primitive, Vec<u32>)> {
        use Primitive::*;
        let model = self.context.model;
        let place_time = model.timing().shift_place.tenths() as u32;
        let (q, link) = (next.q, next.place.address().get());
        next.q = match function {
            0 | 2 | 12..=14 => SAME_Q,
            11 => (link & MODULE_BITS).into(),
            _ => q,
        };
        Some(match function {
            0 => (SetB, SetBX, vec![]),
            1 => (Add, AddX, vec![]),
            2 => (Negate, NegateX, vec![]),
            3 => (StoreQ, StoreQX, vec![q]),
            4 => (Load, LoadX, vec![]),
            5 => (Store, StoreX, vec![]),
            6 => (And, AndX, vec![]),
            10 => (Count, CountX, vec![]),
            11 => (Link, LinkX, vec![(link & !MODULE_BITS).into()]),
            12 => (Multiply, MultiplyX, vec![model.product_keeps_sign().into()]),
            13 => (Divide, DivideX, vec![q]),
            14 => (ShiftX, ShiftX, vec![q, place_time]),
            _ => return None,
        })
    }

    /// The functions that read or write a word of store, and modified shifts.
    fn add_access(&mut self, instruction: Instruction, next: &mut Point) -> Option<()> {
        let (function, n) = (instruction.function(), self.named(instruction));
        let (direct, modified, first) = self.primitives(function, next)?;
        let address = u32::from(n.get());
        let operands = first.into_iter().chain([address]);
        let (model, level) = (self.context.model, self.place().level());
        let is_b = n == level.b_location();
        let is_s = n == level.s_location() && !model.is_905();
        match function {
            _ if instruction.modified() => {
                let escape = self.escape(self.point.yield_to_stepper());
                self.push(modified, operands.chain([escape]));
                if function == 14 {
                    self.count_variation(Variation::Places, address);
                }
            }
            _ if n.index() >= self.context.words => return None,
            _ if writes(instruction) && is_s => return None,
            _ if writes(instruction) && self.context.protected(n) => {}
            4 if is_b => self.push(Primitive::BToA, []),
            5 if is_b => self.push(Primitive::AToB, []),
            10 if is_b => self.push(Primitive::CountB, []),
            _ if is_b && writes(instruction) => {
                self.push(direct, operands);
                self.push(Primitive::TakeB, [address]);
            }
            _ => {
                if is_b {
                    self.push(Primitive::ShowB, [address]);
                } else if is_s {
                    self.push(Primitive::Link, [next.place.s_word().bits(), address]);
                }
                self.push(direct, operands);
            }
        }
        Some(())
    }

    fn add_shift(&mut self, z: u16, next: &mut Point) -> Option<()> {
        let (primitive, places) = match Shift::decode(z)? {
            Shift::Left(places @ ..=LONGEST_SHIFT) => (Primitive::Left, places),
            Shift::Right(places @ ..=LONGEST_SHIFT) => (Primitive::Right, places),
            _ => return None,
        };
        self.push(primitive, [next.q, places.into()]);
        next.q = SAME_Q;
        let time = self.context.model.timing().shift_place * places.into();
        next.meter.add_tenths(time.tenths() as u32);
        Some(())
    }

    /// Those of the 905's own orders that only move registers.
    fn add_register_order(&mut self, instruction: Instruction, next: &mut Point) -> Option<()> {
        if instruction.modified() || !self.context.model.is_905() {
            return None;
        }
        let z = instruction.address();
        match z {
            transput::A_TO_Q => {
                self.push(Primitive::AToQ, []);
                next.q = SAME_Q;
            }
            transput::Q_TO_A => self.push(Primitive::QToA, [next.q]),
            transput::A_TO_B => self.push(Primitive::AToB, []),
            transput::B_TO_A => self.push(Primitive::BToA, []),
            // That takes the initial instructions away, and so changes the context.
            transput::SET_ABSOLUTE if self.context.initial_instructions => return None,
            transput::SET_RELATIVE | transput::SET_ABSOLUTE => {
                next.place = next.place.in_mode(z == transput::SET_ABSOLUTE);
            }
            _ => return None,
        }
        let time = self.context.model.timing().extra[usize::from(z - transput::TEST_STANDARD)];
        next.meter = self.point.meter.after(time);
        Some(())
    }

    /// Returns the point that the path went on to. Loop stops are the stepper's to report.
    fn add_jump(&mut self, visit: Visit, next: Point) -> Option<Point> {
        let (instruction, here) = (visit.instruction, self.point);
        let (function, n) = (instruction.function(), self.named(instruction));
        if visit.jumped_to == Some(here.place.address()) {
            return None;
        }
        let taken_to = |address| Point {
            place: here.place.at(address),
            ..next
        };
        let escape_by_jumping = |trace: &mut Trace| match taken_to(n) {
            point if instruction.modified() => {
                let loop_stop = trace.escape(here.yield_to_stepper());
                let operands = [here.place.cell(), point.place.cell(), loop_stop];
                let operands = operands.into_iter().chain(point.settlement());
                let counted = trace.count_escape(point.meter, Some(loop_stop));
                let position = trace.layout.aside(Primitive::JumpX, operands);
                counted.unwrap_or(position)
            }
            point if point.place == here.place => trace.escape(here.yield_to_stepper()),
            point => trace.escape(point.go_on()),
        };

        let timing = self.context.model.timing();
        let (mut idle_time, expect_jump, expect_none) = match function {
            7 => (timing.seven_positive, Primitive::Zero, Primitive::NotZero),
            _ => (timing.nine_not_taken, Primitive::Minus, Primitive::NotMinus),
        };
        if instruction.modified() {
            idle_time += timing.idle_modification;
        }
        let not_taken = Point {
            meter: here.meter.after(idle_time),
            ..next
        };

        if function == 7 {
            self.count_variation(Variation::Sign, 0);
        }
        let Some(target) = visit.jumped_to else {
            let escape = escape_by_jumping(self);
            self.push(expect_none, [escape]);
            return Some(not_taken);
        };
        if function != 8 {
            let escape = self.escape(not_taken.go_on());
            self.push(expect_jump, [escape]);
        }
        if instruction.modified() {
            let b = target.get().wrapping_sub(n.get());
            let escape = escape_by_jumping(self);
            self.push(Primitive::SameB, [b.into(), escape]);
        }
        Some(taken_to(target))
    }

    /// Ends the trace. If that is before an instruction that could not be added, it is `blocked`.
    pub fn finish(mut self, blocked: bool) -> (Code, Option<Ledger>) {
        let (primitive, operands, meter) = if blocked {
            self.point.yield_to_stepper()
        } else {
            self.point.go_on()
        };
        if self.ledger.is_some() {
            self.push(Primitive::Tally, [0]);
            // Its count has no position until the code has been laid out.
            self.add_way(0, meter, None);
        }
        self.push(primitive, operands);
        #[cfg(test)]
        if let Some(ledger) = &mut self.ledger {
            ledger.primitives = self.layout.line().collect();
        }
        let code = self.layout.finish(self.longest);
        if let Some(ledger) = &mut self.ledger {
            ledger.cells.clone_from(&code.counts);
            if let (Some(way), Some(cell)) = (ledger.ways.last_mut(), ledger.cells.pop()) {
                way.cell = cell;
            }
        }
        (code, self.ledger)
    }
}

/// Whether an instruction reads the word that it addresses.
pub(super) fn reads(instruction: Instruction) -> bool {
    matches!(instruction.function(), 0..=2 | 4 | 6 | 10 | 12 | 13)
}

/// Whether an instruction writes to the word that it addresses.
pub(super) fn writes(instruction: Instruction) -> bool {
    matches!(instruction.function(), 3 | 5 | 10 | 11)
}

/// Whether an instruction is plainly a transfer, which no trace can pass.
pub(super) fn is_transfer(instruction: Instruction) -> bool {
    instruction.function() == 15 && instruction.address() < transput::A_TO_Q
}
