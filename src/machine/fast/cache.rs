//! The compiled traces, and what keeps them true when a program changes its own code.
//!
//! A word that is compiled into a trace is never written by one. An unmodified order that would do
//! so is found when it is compiled, and a modified one finds that the word is not writable and
//! leaves the order to the stepper. When the stepper changes a compiled word all the traces are
//! discarded, and a word that keeps changing is from then on read each time that it is obeyed.
//!
//! A debugger's traps work in the same way. No trace has in it an instruction that is trapped or that
//! names a trapped word, and a modified order finds that such a word is not to be read or written.

use std::collections::BTreeSet;

use super::code::Target;
use super::compile::{self, Context, Trace, Visit};
use super::layout::Code;
use super::ledger::Ledger;
use super::tables::{CODE_END, CODE_START, Cells, Place, Register, Tables};
use crate::machine::costs::{Costs, ThreadedCosts};
use crate::machine::observe::Traps;
use crate::machine::store::{Core, INITIAL, REGISTER_WORDS};
use crate::word::{Address, Word};

/// How many times the stepper obeys an instruction before a trace is started there.
const HOT: u8 = 8;
/// A long trace is quicker to run than several short ones, but takes time and room to compile. So it is
/// for a path that is taken at least once in so many instructions.
const FREQUENT: u32 = 16_000;
/// How many instructions are enough for a long trace, and for a short one.
const LONG: usize = 80;
const SHORT: usize = 16;
/// How many times a word may spoil the traces.
const CHANCES: u8 = 2;

/// What is known about one word of store.
#[derive(Clone, Copy, Default)]
struct Usage {
    heat: u8,
    /// The low bits of the count of instructions when it began to warm.
    since: u32,
    /// How many times it has spoilt the traces.
    strikes: u8,
    /// It is an instruction of some trace.
    compiled: bool,
    /// An unmodified order of some trace writes to it.
    variable: bool,
}

pub(super) struct Cache {
    context: Context,
    cells: Cells,
    /// The first free cell of code.
    free: usize,
    /// Whether the code has ever run out of room.
    has_filled: bool,
    usage: Vec<Usage>,
    heads: Vec<Place>,
    /// Each compiled word, as it was compiled.
    compiled: Vec<(Address, Word)>,
    variables: Vec<Address>,
    traps: Traps,
    /// While a profile is being taken: the ledger of each trace, and what has been settled from them.
    profile: Option<(Vec<Ledger>, Costs)>,
    /// The fetches of threaded code that the profile follows.
    fetches: BTreeSet<Address>,
    /// How many instructions have been obeyed in traces.
    pub obeyed: u64,
}

impl Cache {
    pub fn new(context: Context) -> Option<Cache> {
        let mut cache = Cache {
            context,
            cells: Cells::new()?,
            free: CODE_START,
            has_filled: false,
            usage: vec![Usage::default(); context.words],
            heads: Vec::new(),
            compiled: Vec::new(),
            variables: Vec::new(),
            traps: Traps::default(),
            profile: None,
            fetches: BTreeSet::new(),
            obeyed: 0,
        };
        let place_time = context.model.timing().shift_place.tenths() as u32;
        cache.tables().set_register(Register::PlaceTime, place_time);
        cache.set_all_access();
        Some(cache)
    }

    #[inline]
    pub fn tables(&mut self) -> Tables<'_> {
        self.cells.tables()
    }

    /// Makes the traces honour these traps, and count what is wanted for any `costs`.
    pub fn observe(&mut self, traps: &Traps, costs: Option<&Costs>) {
        let none = BTreeSet::new();
        let fetches = costs.map_or(&none, |costs| &costs.threaded.fetches);
        let is_same_profile = costs.is_some() == self.profile.is_some() && *fetches == self.fetches;
        if *traps != self.traps || !is_same_profile {
            self.discard();
            self.traps.clone_from(traps);
            self.fetches.clone_from(fetches);
            self.profile = costs.map(|_| Default::default());
            self.set_all_access();
        }
    }

    /// Adds to `costs` all that the traces have counted since this was last done.
    pub fn report(&mut self, costs: &mut Costs) {
        self.settle();
        let settled = self
            .profile
            .as_mut()
            .map(|profile| std::mem::take(&mut profile.1));
        for (address, cost, word) in settled.unwrap_or_default().obeyed() {
            costs.add(address, word, cost);
        }
    }

    fn settle(&mut self) {
        if let Some((ledgers, costs)) = &mut self.profile {
            for ledger in ledgers {
                ledger.settle(&mut self.cells.tables(), self.context.model.timing(), costs);
            }
        }
    }

    /// Whether the instruction at `address` must be left to the stepper, for the sake of a trap.
    #[inline]
    pub fn is_trapped(&self, address: Address) -> bool {
        !self.traps.obeyed.is_empty() && self.traps.obeyed.contains(&address)
    }

    fn set_all_access(&mut self) {
        let unwatched = self.traps.read.is_empty();
        let ordinary = if unwatched {
            self.context.words - REGISTER_WORDS
        } else {
            0
        };
        self.tables()
            .set_register(Register::Ordinary, ordinary as u32);
        // This is only done when no word is compiled, so that few words are exceptions.
        let words = REGISTER_WORDS..self.context.words;
        self.tables().allow_access(words);
        let watched = self.traps.read.union(&self.traps.written);
        let watched: Vec<usize> = watched.map(|address| address.index()).collect();
        self.set_access(watched.into_iter().chain(INITIAL));
    }

    /// Says which of these words traces may reach through a modified address.
    fn set_access(&mut self, indices: impl Iterator<Item = usize>) {
        for address in indices.map(|index| Address::new(index as u16)) {
            let index = address.index();
            let readable = (REGISTER_WORDS..self.context.words).contains(&index)
                && !self.traps.read.contains(&address);
            // Function 10 reads the word that it writes.
            let writable = readable
                && self.context.ordinary(address)
                && !self.traps.written.contains(&address)
                && !self.usage[index].compiled;
            self.tables().set_access(address, readable, writable);
        }
    }

    fn discard(&mut self) {
        self.settle();
        if let Some((ledgers, _)) = &mut self.profile {
            ledgers.clear();
        }
        self.free = CODE_START;
        for place in self.heads.drain(..) {
            self.cells.tables().clear_entry(place);
        }
        for address in self.variables.drain(..) {
            self.usage[address.index()].variable = false;
        }
        let compiled = std::mem::take(&mut self.compiled);
        for (address, _) in &compiled {
            self.usage[address.index()].compiled = false;
        }
        self.set_access(compiled.iter().map(|(address, _)| address.index()));
    }

    /// Starts afresh if any compiled word has been changed: since the last run, or by a block
    /// transfer.
    pub fn verify(&mut self, core: &Core) {
        let mut compiled = self.compiled.iter();
        if compiled.any(|&(address, word)| core[address.index()] != word) {
            self.discard();
            self.usage.fill(Usage::default());
        }
    }

    /// Discards the traces if the initial instructions have come or gone.
    #[inline]
    pub fn adopt(&mut self, context: Context) {
        if context != self.context {
            self.context = context;
            self.discard();
            self.set_access(INITIAL);
        }
    }

    /// Notes that the stepper has written to `address`.
    #[inline]
    pub fn note_write(&mut self, address: Address) {
        let usage = &mut self.usage[address.index()];
        if usage.compiled && self.context.ordinary(address) {
            usage.strikes += 1;
            self.discard();
        }
    }

    /// Notes that the stepper is to obey the word at `place`, as instruction number `now`. If a trace is
    /// wanted there, returns how many instructions are enough for it.
    #[inline]
    pub fn warm(&mut self, place: Place, now: u64) -> Option<usize> {
        let is_new = self.tables().entry(place) == Target::LEAVE;
        let usage = self.usage.get_mut(place.address().index());
        let usage = usage.filter(|_| is_new)?;
        if usage.heat == 0 {
            usage.since = now as u32;
        }
        usage.heat = (usage.heat + 1) % HOT;
        let is_frequent = (now as u32).wrapping_sub(usage.since) < FREQUENT * u32::from(HOT);
        let is_long = is_frequent && !self.has_filled;
        (usage.heat == 0).then_some(if is_long { LONG } else { SHORT })
    }

    /// Compiles as much as it can of a path that has just been taken from `head`.
    pub fn compile(&mut self, head: Place, path: &[Visit], core: &Core) {
        let mut trace = Trace::new(self.context, head, self.free, self.profile.is_some());
        let mut length = 0;
        for &visit in path {
            let (address, word) = (visit.address, visit.instruction.into());
            // A planted order may have jumped, by writing to S.
            if address != trace.place().address() || self.is_trapped(address) {
                break;
            }
            let usage = self.usage[address.index()];
            if usage.variable || usage.strikes >= CHANCES {
                if trace.add_planted(visit.instruction).is_none() {
                    break;
                }
                length += 1;
                continue;
            }
            let named = trace.named(visit.instruction);
            let assigns = compile::writes(visit.instruction) && !visit.instruction.modified();
            let changes = assigns && named == address || core[address.index()] != word;
            let is_watched = !visit.instruction.modified()
                && (assigns && self.traps.written.contains(&named)
                    || compile::reads(visit.instruction) && self.traps.read.contains(&named));
            if changes || is_watched {
                break;
            }
            let added = match ThreadedCosts::can_fetch(visit.instruction)
                && self.fetches.contains(&address)
            {
                true => trace.add_fetch(visit.instruction),
                false => trace.add(visit),
            };
            if added.is_none() {
                break;
            }
            length += 1;
            self.note_compiled(address, word);
            if assigns && !self.note_variable(named) {
                return;
            }
        }
        if length == 0 {
            return;
        }
        let (origin, (Code { cells, entry, .. }, ledger)) =
            (self.free, trace.finish(length < path.len()));
        if origin + cells.len() > CODE_END {
            self.has_filled = true;
            return self.discard();
        }
        self.free += cells.len();
        self.heads.push(head);
        if let Some((ledgers, _)) = &mut self.profile {
            ledgers.extend(ledger);
        }
        self.tables().set_code(origin, &cells);
        self.tables().set_entry(head, entry);
    }

    fn note_compiled(&mut self, address: Address, word: Word) {
        if !std::mem::replace(&mut self.usage[address.index()].compiled, true) {
            self.compiled.push((address, word));
            self.set_access(std::iter::once(address.index()));
        }
    }

    /// Returns false, having discarded the traces, if the word is an instruction of one.
    fn note_variable(&mut self, address: Address) -> bool {
        let usage = &mut self.usage[address.index()];
        if usage.compiled {
            usage.strikes = CHANCES;
            self.discard();
            return false;
        }
        if !std::mem::replace(&mut usage.variable, true) {
            self.variables.push(address);
        }
        true
    }
}
