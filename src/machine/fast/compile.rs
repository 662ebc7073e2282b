//! Turns a path that the program took into a trace.
//!
//! Unconditional jumps vanish. Every other jump becomes a guard, which escapes if it goes another
//! way. S, the time, and the values that orders leave in Q merely as a side effect are worked out
//! here, and written only where the trace is left.

use super::engine::{Departure, SAME_Q};
use super::fusion;
use super::meter::Meter;
use super::primitive::{LONGEST_SHIFT, Primitive};
use super::tables::Place;
use crate::machine::arithmetic::Shift;
use crate::machine::step::MODULE_BITS;
use crate::machine::store::{INITIAL, REGISTER_WORDS};
use crate::machine::{Level, Model, transput};
use crate::time::Time;
use crate::word::{Address, Instruction};

/// All that a trace takes for granted, apart from its own instructions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Context {
    pub model: Model,
    pub level: Level,
    pub words: usize,
    pub initial_instructions: bool,
}

impl Context {
    fn readable(&self, address: Address) -> bool {
        address.index() < self.words && address != self.level.s_location()
    }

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
    pub instruction: Instruction,
    pub jumped_to: Option<Address>,
}

/// A primitive with its operands.
struct Operation {
    primitive: Primitive,
    operands: Vec<Operand>,
}

enum Operand {
    Cell(u32),
    Escape(Operation),
}

use Operand::{Cell, Escape};

/// What is known between two instructions of a trace.
#[derive(Clone, Copy)]
struct Point {
    place: Place,
    meter: Meter,
    /// A value that Q should have, and has not been given; or [`SAME_Q`].
    q: u32,
    after_function_0: bool,
}

impl Point {
    fn exit(self, primitive: Primitive, mut operands: Vec<Operand>) -> Operation {
        operands.extend(self.meter.cells().map(Cell));
        operands.push(Cell(self.q));
        Operation {
            primitive,
            operands,
        }
    }

    fn yield_to_stepper(self) -> Operation {
        let departure = Departure::to_stepper(self.place, self.after_function_0);
        self.exit(Primitive::Yield, vec![Cell(departure.0)])
    }

    /// Only [`Primitive::Yield`] can say that an interrupt must wait.
    fn go_on(self) -> Operation {
        if self.after_function_0 {
            return self.yield_to_stepper();
        }
        self.exit(Primitive::Jump, vec![Cell(self.place.cell())])
    }
}

/// A trace in the making.
pub(super) struct Trace {
    context: Context,
    operations: Vec<Operation>,
    point: Point,
}

impl Trace {
    pub fn new(context: Context, place: Place) -> Trace {
        Trace {
            context,
            operations: Vec::new(),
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
        let Visit { instruction, .. } = visit;
        let (model, function) = (self.context.model, instruction.function());
        if !self.place().can_be_compiled() {
            return None;
        }
        let mut next = Point {
            place: self.place().plus(1),
            after_function_0: function == 0,
            ..self.point
        };
        if model.spoils_q() && (instruction.modified() || matches!(function, 7 | 9)) {
            next.q = instruction.address().into();
        }
        let mut time = model.timing().function[usize::from(function)];
        if instruction.modified() {
            time += model.timing().modification;
        }
        match function {
            7..=9 => return self.add_jump(visit, next, time),
            14 => time += self.add_shift(instruction, &mut next)?,
            15 => time = self.add_register_order(instruction, &mut next)?,
            _ => self.add_access(instruction, &mut next)?,
        }
        next.meter = next.meter.after(time);
        self.point = next;
        Some(())
    }

    fn push(&mut self, primitive: Primitive, operands: impl IntoIterator<Item = Operand>) {
        let operands = operands.into_iter().collect();
        self.operations.push(Operation {
            primitive,
            operands,
        });
    }

    /// The functions that read or write a word of store.
    fn add_access(&mut self, instruction: Instruction, next: &mut Point) -> Option<()> {
        use Primitive::*;
        let (function, n) = (instruction.function(), self.named(instruction));
        let keep_sign = self.context.model != Model::Generic900;
        let link = next.place.address().get();
        let (direct, modified, first) = match function {
            0 => (SetB, SetBX, None),
            1 => (Add, AddX, None),
            2 => (Negate, NegateX, None),
            3 => (StoreQ, StoreQX, Some(next.q)),
            4 => (Load, LoadX, None),
            5 => (Store, StoreX, None),
            6 => (And, AndX, None),
            10 => (Count, CountX, None),
            11 if !instruction.modified() => (Link, Link, Some((link & !MODULE_BITS).into())),
            12 => (Multiply, MultiplyX, Some(keep_sign.into())),
            13 => (Divide, DivideX, Some(next.q)),
            _ => return None,
        };
        let operands = first.into_iter().chain([n.get().into()]).map(Cell);
        let is_b = n == self.context.level.b_location();
        match function {
            _ if instruction.modified() => {
                let escape = Escape(self.point.yield_to_stepper());
                self.push(modified, operands.chain([escape]));
            }
            _ if !self.context.readable(n) => return None,
            4 if is_b => self.push(BToA, []),
            5 if is_b => self.push(AToB, []),
            10 if is_b => self.push(CountB, []),
            _ if writes(instruction) && (is_b || self.context.protected(n)) => return None,
            _ => {
                if is_b {
                    self.push(ShowB, [Cell(n.get().into())]);
                }
                self.push(direct, operands);
            }
        }
        match function {
            0 | 2 | 12 | 13 => next.q = SAME_Q,
            11 => next.q = (link & MODULE_BITS).into(),
            _ => {}
        }
        Some(())
    }

    /// Returns the time for the places, if that is known.
    fn add_shift(&mut self, instruction: Instruction, next: &mut Point) -> Option<Time> {
        let place_time = self.context.model.timing().shift_place;
        let q = std::mem::replace(&mut next.q, SAME_Q);
        if instruction.modified() {
            let cells = [q, place_time.tenths() as u32, instruction.address().into()];
            let escape = Escape(self.point.yield_to_stepper());
            let operands = cells.map(Cell).into_iter().chain([escape]);
            self.push(Primitive::ShiftX, operands);
            return Some(Time::ZERO);
        }
        let (primitive, places) = match Shift::decode(instruction.address())? {
            Shift::Left(places @ ..=LONGEST_SHIFT) => (Primitive::Left, places),
            Shift::Right(places @ ..=LONGEST_SHIFT) => (Primitive::Right, places),
            _ => return None,
        };
        self.push(primitive, [Cell(q), Cell(places.into())]);
        Some(place_time * places.into())
    }

    /// Those of the 905's own orders that only move registers. Returns the time.
    fn add_register_order(&mut self, instruction: Instruction, next: &mut Point) -> Option<Time> {
        if instruction.modified() || !self.context.model.is_905() {
            return None;
        }
        let z = instruction.address();
        match z {
            transput::A_TO_Q => {
                self.push(Primitive::AToQ, []);
                next.q = SAME_Q;
            }
            transput::Q_TO_A => self.push(Primitive::QToA, [Cell(next.q)]),
            transput::A_TO_B => self.push(Primitive::AToB, []),
            transput::B_TO_A => self.push(Primitive::BToA, []),
            transput::SET_RELATIVE | transput::SET_ABSOLUTE => {
                next.place = Place::new(next.place.address(), z == transput::SET_ABSOLUTE);
            }
            _ => return None,
        }
        Some(self.context.model.timing().extra[usize::from(z - transput::TEST_STANDARD)])
    }

    /// `time` is that of the jump when it is taken. Loop stops are the stepper's to report.
    fn add_jump(&mut self, visit: Visit, next: Point, time: Time) -> Option<()> {
        let (instruction, here) = (visit.instruction, self.point);
        let (function, n) = (instruction.function(), self.named(instruction));
        if visit.jumped_to == Some(here.place.address()) {
            return None;
        }
        let taken_to = |address| Point {
            place: Place::new(address, here.place.absolute()),
            meter: next.meter.after(time),
            ..next
        };
        let taken = || match taken_to(n) {
            point if instruction.modified() => {
                let places = [here.place, point.place].map(|place| Cell(place.cell()));
                let mut operands = Vec::from(places);
                operands.push(Escape(here.yield_to_stepper()));
                point.exit(Primitive::JumpX, operands)
            }
            point if point.place == here.place => here.yield_to_stepper(),
            point => point.go_on(),
        };

        let timing = self.context.model.timing();
        let (mut idle_time, expect_jump, expect_none) = match function {
            7 => (timing.positive, Primitive::Zero, Primitive::NotZero),
            _ => (timing.not_taken, Primitive::Minus, Primitive::NotMinus),
        };
        if instruction.modified() {
            idle_time += timing.idle_modification;
        }
        let not_taken = Point {
            meter: next.meter.after(idle_time),
            ..next
        };

        let Some(target) = visit.jumped_to else {
            self.push(expect_none, [Escape(taken())]);
            self.point = not_taken;
            return Some(());
        };
        if function != 8 {
            self.push(expect_jump, [Escape(not_taken.go_on())]);
        }
        if instruction.modified() {
            let b = target.get().wrapping_sub(n.get());
            self.push(Primitive::SameB, [Cell(b.into()), Escape(taken())]);
        }
        self.point = taken_to(target);
        Some(())
    }

    /// The cells of the finished trace, to stand at `origin`. If it ends before an instruction that
    /// could not be added, it is `blocked`.
    pub fn finish(mut self, origin: usize, blocked: bool) -> Vec<u32> {
        self.operations.push(if blocked {
            self.point.yield_to_stepper()
        } else {
            self.point.go_on()
        });
        let mut cells = Vec::new();
        lay_out(self.operations, origin, &mut cells);
        cells
    }
}

/// Whether an instruction writes to the word that it addresses.
pub(super) fn writes(instruction: Instruction) -> bool {
    matches!(instruction.function(), 3 | 5 | 10 | 11)
}

/// Appends the cells of these operations, and after them those of their escapes.
fn lay_out(operations: Vec<Operation>, origin: usize, cells: &mut Vec<u32>) {
    let primitives: Vec<Primitive> = operations.iter().map(|each| each.primitive).collect();
    let runs = fusion::cover(&primitives);
    let (mut escapes, mut next_run) = (Vec::new(), 0);
    for (index, operation) in operations.into_iter().enumerate() {
        if index == next_run {
            cells.push(runs[index].handler);
            next_run += runs[index].length;
        }
        for operand in operation.operands {
            match operand {
                Cell(cell) => cells.push(cell),
                Escape(escape) => {
                    escapes.push((cells.len(), escape));
                    cells.push(0);
                }
            }
        }
    }
    for (reference, escape) in escapes {
        cells[reference] = (origin + cells.len()) as u32;
        lay_out(vec![escape], origin, cells);
    }
}

/// Whether an instruction is plainly a transfer, which no trace can pass.
pub(super) fn is_transfer(instruction: Instruction) -> bool {
    instruction.function() == 15 && instruction.address() < transput::A_TO_Q
}
