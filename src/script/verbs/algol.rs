//! Looking inside the interpreter that runs ALGOL's intermediate code.
//!
//! The locations and the frame are those of Hunter's interpreter and of Herbert's:
//!
//! ```text
//!           | environment          |
//!           | block; 16 for a thunk|
//!           | stack top            |   negative in a `for`
//!           | return               |
//! frame ──▶ | previous frame       |   itself, at the base of the stack
//!           | parameters           |   three words each
//! ```

use super::store::Holder;
use super::{Outcome, Verb};
use crate::machine::Machine;
use crate::script::args::Args;
use crate::script::fault::Problem;
use crate::script::{Session, Sink};
use crate::word::{Address, Instruction, Word};

const PROGRAM_POINTER: u16 = 135;
const STACK_TOP: u16 = 136;
const FRAME: u16 = 137;
const BLOCK: u16 = 139;

/// How the interpreter fetches an instruction of the intermediate code, and where that is sought.
const FETCH: [Instruction; 3] = [
    Instruction::new(false, 0, PROGRAM_POINTER),
    Instruction::new(true, 4, 0),
    Instruction::new(false, 10, PROGRAM_POINTER),
];
const INTERPRETER: std::ops::Range<u16> = 8..4000;

const FRAME_WORDS: u16 = 5;
const THUNK: i32 = 16;
const MOST_FRAMES: usize = 11;
/// What lies below a frame is the caller's variables too, so only the nearest are shown.
const MOST_PARAMETERS: usize = 14;

/// Elliott's mnemonics, by the top five bits. The last has the number of a primitive as its address.
const OPERATIONS: [&str; 32] = [
    "TA", "TIA", "TIR", "TRA", "TRR", "INDFS", "MAMPS", "IFJ", "UJ", "GTS", "GT", "GTF", "INDA",
    "INDR", "GTFS", "INOUT", "MKTHK", "TICA", "TIC", "TRCA", "TRC", "CF", "CFF", "PE", "TF",
    "GETAD", "TRCN", "INDS", "IFUN", "RFUN", "PEM", "PRIM",
];

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["ALGOL", "ALG"],
        usage: "ALGOL ON|OFF",
        help: "Shows each instruction of intermediate code as the ALGOL interpreter fetches it",
        obey: trace,
    },
    Verb {
        names: &["STACK", "STK"],
        usage: "STACK",
        help: "Shows the top 11 frames of the stack of Hunter's or Herbert's ALGOL interpreter",
        obey: stack,
    },
];

fn trace(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let on = args.on_or_off()?;
    args.end()?;
    let machine = &session.operator.machine;
    let is_fetch = |&first: &u16| {
        let mut orders = (first..).map(Address::new).zip(FETCH);
        orders.all(|(at, order)| machine.read(at) == Some(order.into()))
    };
    session.debugger.points.reporter = match (on, { INTERPRETER }.find(is_fetch)) {
        (false, _) => None,
        (true, Some(first)) => Some((Address::new(first + 1), fetched)),
        (true, None) => {
            return Err(Problem::script(
                "there is no ALGOL interpreter in the store",
            ));
        }
    };
    Ok(())
}

/// After the second order of the fetch, B is the program pointer and A is the word there.
fn fetched(machine: &Machine) -> String {
    let (pointer, word) = (machine.b(), machine.a());
    let (operation, address) = (
        OPERATIONS[word.bits() as usize >> 13],
        Instruction::from(word).address(),
    );
    format!(
        "{:>5}  &{:06o}  {operation} {address}",
        pointer.bits(),
        word.bits()
    )
}

fn stack(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    args.end()?;
    let word = |address: u16| session.fetch(Holder::Location(Address::new(address)));
    let (pointer, top) = (word(PROGRAM_POINTER)?, word(STACK_TOP)?);
    let (mut frame, mut block) = (word(FRAME)?.bits() as u16, word(BLOCK)?);
    sink.say(&format!(
        "program pointer {pointer}, stack top {top}, frame {frame}, block {block}"
    ));
    for _ in 0..MOST_FRAMES {
        let fields = (0..FRAME_WORDS).map(|offset| word(frame.wrapping_add(offset)));
        let fields: Vec<Word> = fields.collect::<Result<_, _>>()?;
        let (previous, link, top) = (fields[0].bits() as u16, fields[1], fields[2]);
        let kind = match block.signed() {
            _ if top.signed() < 0 => "for".to_owned(),
            THUNK => "thunk".to_owned(),
            number => format!("block {number}"),
        };
        let (top, environment) = (top.bits() & !Word::SIGN, fields[4]);
        sink.say(&format!(
            "frame {frame}: {kind}; previous {previous}, return {link}, stack top {top}, \
             environment {environment}"
        ));
        if previous == frame {
            return Ok(());
        }
        let below = previous.saturating_add(FRAME_WORDS)..frame.saturating_sub(2);
        for first in below.rev().step_by(3).take(MOST_PARAMETERS) {
            let (a, b, c) = (word(first)?, word(first + 1)?, word(first + 2)?);
            sink.say(&format!("  {first:>5}  {a:>7} {b:>7} {c:>7}"));
        }
        (frame, block) = (previous, fields[3]);
    }
    sink.say("and more frames below");
    Ok(())
}
