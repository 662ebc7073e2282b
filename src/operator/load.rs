//! Loading a self-loading tape, and telling a bad tape from a bad program.

use std::ops::RangeInclusive;
use std::path::Path;

use super::{Attendant, Error, Operator, PhaseKind};
use crate::files;
use crate::machine::{Machine, Stop, StopReason};
use crate::scb::{self, Verdict, stage};
use crate::tape::sniff::Content;
use crate::tape::{BLANK, Tape};
use crate::word::Address;

/// Where Elliott's loader, the largest in common use, and the initial instructions lie.
const LOADERS: RangeInclusive<u16> = 8135..=8191;

pub(crate) fn is_in_loader(address: Address) -> bool {
    LOADERS.contains(&address.get())
}

/// Whether a tape holds text, and not something for the initial instructions.
pub(crate) fn is_source_text(rows: &[u8]) -> bool {
    let looks_like_text = match Content::of(rows) {
        Content::Image => true,
        Content::Text(encoding) => encoding.is_utf16() || !rows.contains(&BLANK),
        Content::Binary => false,
    };
    looks_like_text && !rows.is_empty() && stage::bootstrap(rows).is_none()
}

/// Reads a file that is to be loaded. If it is text, the error names the command that takes it.
pub(crate) fn read_binary(path: &Path) -> Result<Tape, Error> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let not_binary = || Error::NotBinary {
        file: files::name(path),
        advice: match extension.to_str() {
            Some("sir") => "assemble it with `e903 asm`",
            Some("lowl") => "run it with `e903 lowl run`, or make a tape with `e903 lowl build`",
            Some("gpm") => "run it with `e903 gpm`",
            Some("ml1" | "mli") => "run it with `e903 ml1`",
            _ => {
                "source text goes to `e903 asm`, `e903 lowl run`, `e903 gpm`, `e903 ml1` or \
                 `e903 script`, and a program's data to --reader"
            }
        },
    };
    match Tape::read(path) {
        Ok(tape) if is_source_text(tape.rows()) => Err(not_binary()),
        Err(crate::tape::Error::Character { .. }) => Err(not_binary()),
        read => Ok(read?),
    }
}

impl Operator {
    /// As [`Operator::load`], with `attendant` tending the devices. Messages call the tape `name`.
    /// Returns the loop stop.
    pub(crate) fn load_with(
        &mut self,
        name: &str,
        tape: &Tape,
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        let corrupt = |evidence| Error::Corrupt {
            tape: name.to_owned(),
            evidence,
        };
        let verdict = scb::read(tape.rows()).map(|contents| contents.verdict);
        if let Some(Verdict::DamagedLoader(row)) = verdict {
            // No sum covers the loader, and there is no telling what it would do.
            return Err(corrupt(format!(
                "its loader is wrong just before row {row}"
            )));
        }
        self.mount(tape.clone());
        self.machine.reader_mut().seek(stage::start(tape.rows()));
        self.machine.jump(Machine::INITIAL_ENTRY);
        let result = self.run_phase(PhaseKind::Load(name.to_owned()), attendant);

        let stop = match &result {
            Ok(_) | Err(Error::Stopped(_)) => self.phases.last().and_then(|phase| phase.stop),
            Err(_) => None,
        };
        let Some(Stop { reason, address }) = stop else {
            return result;
        };
        match (verdict, reason) {
            (_, StopReason::InstructionLimit) | (Some(Verdict::Sound), _) => result,
            (Some(Verdict::WrongSum(row)), _) => Err(corrupt(format!(
                "the sum-check before row {row} failed, and the machine stopped at {address}"
            ))),
            (_, StopReason::PunchRepeating(_)) => Err(corrupt(format!(
                "its sum-check failed, as the loader shows by punching for ever at {address}"
            ))),
            (Some(_), _) | (None, StopReason::ReaderEmpty) if is_in_loader(address) => {
                let tape = name.to_owned();
                Err(Error::Truncated { tape, address })
            }
            _ => result,
        }
    }
}
