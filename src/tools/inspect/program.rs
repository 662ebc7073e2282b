//! What a self-loading tape puts in the store.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::trial;
use crate::machine::{ReaderMode, Stop};
use crate::tape::scb::stage::Bootstrap;
use crate::tape::scb::{self, Verdict};
use crate::word::{Address, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loader {
    Ours,
    /// T23, or one of the variants of it that are as long.
    Elliott,
    /// That of two-pass SIR.
    Acd,
    /// Any other, with its length in words.
    Private(usize),
    /// The initial instructions read the whole program.
    Absent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SumCheck {
    Holds,
    /// With the row before which the fault lies, if that is known.
    Fails(Option<usize>),
    /// The loader did not get as far.
    NotReached,
    /// There is none, or its alarm is not the usual one.
    Unknown,
}

/// How loading ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Enters(Address),
    /// At a loop stop in the loader.
    Waits(Address),
    Truncated,
    /// The loader is left signalling a wrong sum, or cannot be trusted to run.
    Rejected,
    Stopped(Stop),
}

#[derive(Debug)]
pub(crate) struct Program {
    pub loader: Loader,
    pub mode: ReaderMode,
    pub clears_store: bool,
    pub words: BTreeMap<Address, Word>,
    pub sum_check: SumCheck,
    pub ending: Ending,
    /// The rows, blanks at the end apart, that the loader leaves unread.
    pub unread: usize,
}

impl Program {
    pub(super) fn of(rows: &[u8], bootstrap: Bootstrap) -> Program {
        let Some(contents) = scb::read(rows) else {
            return trial::load(&rows[bootstrap.start..], bootstrap.mode);
        };
        let (sum_check, ending) = match (contents.verdict, contents.entry) {
            (Verdict::Sound, Some(entry)) => (SumCheck::Holds, Ending::Enters(entry)),
            (Verdict::Sound, None) => (SumCheck::Holds, Ending::Waits(scb::LOADED)),
            (Verdict::Truncated, _) => (SumCheck::NotReached, Ending::Truncated),
            (Verdict::WrongSum(row) | Verdict::DamagedLoader(row), _) => {
                (SumCheck::Fails(Some(row)), Ending::Rejected)
            }
        };
        Program {
            loader: Loader::Ours,
            mode: bootstrap.mode,
            clears_store: false,
            words: contents.words.into_iter().collect(),
            sum_check,
            ending,
            unread: super::punched_part(&rows[contents.length..]).len(),
        }
    }

    /// The runs of consecutive addresses that are loaded.
    pub(crate) fn ranges(&self) -> Vec<RangeInclusive<Address>> {
        let addresses: Vec<Address> = self.words.keys().copied().collect();
        let runs = addresses.chunk_by(|a, b| a.index() + 1 == b.index());
        runs.map(|run| run[0]..=run[run.len() - 1]).collect()
    }
}
