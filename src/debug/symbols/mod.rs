//! What is known about the program in the store: its names, and the lines that it came from.

mod sources;
pub(crate) mod stored;
mod table;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use crate::debug::labels::{self, LabelledProgram};
use crate::machine::{MODULE_BITS, Step};
use crate::systems::System;
use crate::systems::aleph::threaded_step;
use crate::word::{Address, Instruction, Word};

pub(crate) use sources::SourceLine;
use sources::Sources;
use table::Content;
pub(super) use table::SymbolTable;

/// The word that an order at `address` names, in the same module of store.
pub(super) fn operand(address: Address, order: Instruction) -> Address {
    Address::new(address.get() & MODULE_BITS | order.address())
}

/// How far past a label a word that the program does not set may be, and still be named after it.
const LONGEST_BUFFER: u16 = 300;

/// The names and source lines of one program. With none, addresses are shown as numbers.
#[derive(Default)]
pub(crate) struct Symbols {
    table: SymbolTable,
    sources: OnceCell<Sources>,
    /// The system to build again, if its sources are asked for and are not yet known.
    built_in: Option<&'static System>,
}

impl Symbols {
    pub fn of(program: &LabelledProgram) -> Symbols {
        Symbols {
            table: SymbolTable::of(program),
            sources: Sources::of(program).into(),
            built_in: None,
        }
    }

    /// Those of a built-in system. If its table is stored, it is not built until a line is wanted.
    pub fn of_system(system: &'static System) -> Symbols {
        match stored::table(system) {
            Some(table) => Symbols {
                table,
                sources: OnceCell::new(),
                built_in: Some(system),
            },
            None => labels::of_system(system)
                .as_ref()
                .map(Symbols::of)
                .unwrap_or_default(),
        }
    }

    fn sources(&self) -> &Sources {
        self.sources.get_or_init(|| {
            let program = self.built_in.and_then(labels::of_system);
            program.as_ref().map(Sources::of).unwrap_or_default()
        })
    }

    /// The names of a program whose source is not known, as [`Symbols::labels`] gave them.
    pub fn of_labels(values: BTreeMap<String, Vec<Address>>) -> Symbols {
        let mut table = SymbolTable::default();
        for (name, addresses) in &values {
            (table.labels).extend(addresses.iter().map(|&address| (address, name.clone())));
        }
        table.values = values;
        Symbols {
            table,
            ..Symbols::default()
        }
    }

    /// The names of labelled words, without those of mere numbers.
    pub fn labels(&self) -> BTreeMap<String, Vec<Address>> {
        let mut values = self.table.values.clone();
        values.retain(|_, addresses| {
            addresses
                .iter()
                .all(|at| self.table.labels.contains_key(at))
        });
        values
    }

    pub fn is_empty(&self) -> bool {
        self.table.values.is_empty() && self.sources().sir.sources.is_empty()
    }

    pub fn has_lowl(&self) -> bool {
        !self.sources().lowl.of_word.is_empty()
    }

    /// Every name, in alphabetical order, with its values.
    pub fn names(&self) -> impl Iterator<Item = (&str, &[Address])> {
        let values = self.table.values.iter();
        values.map(|(name, values)| (name.as_str(), values.as_slice()))
    }

    /// The address that `NAME`, `NAME+3`, `NAME-1` or `FILE:LINE` stands for. The tag of an ALEPH
    /// rule, without its spaces, comes before any other name.
    pub fn resolve(&self, text: &str) -> Result<Address, String> {
        if self.is_empty() {
            return Err(format!(
                "`{text}` is not a number, and no labels are known: SYMBOLS reads them"
            ));
        }
        if let Some((file, line)) = text.rsplit_once(':') {
            let found = line.parse().ok().and_then(|line| {
                let in_lowl = self.sources().lowl.find(file, line);
                in_lowl.or_else(|| self.sources().sir.find(file, line))
            });
            return found.ok_or(format!("the program has no code at or after {text}"));
        }
        let (name, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let key: String = name.to_ascii_uppercase().chars().take(6).collect();
        let rule = self
            .table
            .rules
            .get(&name.to_ascii_lowercase())
            .map(std::slice::from_ref);
        let address = match rule.or(self.table.values.get(&key).map(Vec::as_slice)) {
            Some(&[address]) => address,
            Some(several) => {
                let each = several
                    .iter()
                    .map(|&address| match self.sources().sir.at(address) {
                        Some(line) => format!("{address} ({})", line.reference()),
                        None => address.to_string(),
                    });
                let each = each.collect::<Vec<_>>().join(", ");
                return Err(format!(
                    "{key} is local to several blocks: give one of {each}"
                ));
            }
            None => return Err(format!("the program has no name `{name}`")),
        };
        let offset = if offset.is_empty() {
            Ok(0)
        } else {
            offset.parse()
        };
        let moved = offset
            .ok()
            .and_then(|by| address.get().checked_add_signed(by));
        moved
            .map(Address::new)
            .ok_or(format!("`{text}` is not an address"))
    }

    /// Where to stop for a point at `address`. A subroutine's label is on its link, which is never
    /// obeyed, so that stands for the word after it.
    pub fn stopping_place(&self, address: Address) -> Address {
        let Some(entry) = address.get().checked_add(1) else {
            return address;
        };
        let call = [(11, address.get()), (8, entry)]
            .map(|(function, n)| Word::from(Instruction::new(false, function, n)));
        let words = || self.table.words.values().map(|&(word, _)| word);
        let is_data = matches!(
            self.table.words.get(&address),
            None | Some((_, Content::Constant))
        );
        match is_data && words().zip(words().skip(1)).any(|pair| pair == call.into()) {
            true => Address::new(entry),
            false => address,
        }
    }

    /// The value of a name, if it has just one.
    pub fn only(&self, name: &str) -> Option<Address> {
        let values = self.table.values.get(name)?;
        values.first().copied().filter(|_| values.len() == 1)
    }

    /// The tag and the start of the ALEPH rule that a word of code belongs to.
    pub fn rule_around(&self, address: Address) -> Option<(&str, Address)> {
        let earlier = self
            .table
            .rules
            .iter()
            .filter(|&(_, &start)| start <= address);
        let (tag, &start) = earlier.max_by_key(|&(_, start)| start)?;
        // The root has code, but is no rule.
        let is_root = self.sources().root.contains(&address);
        (!is_root && self.lowl_line(address).is_some()).then_some((tag, start))
    }

    /// The tag of the ALEPH rule that starts at this very word.
    pub fn rule_starting(&self, address: Address) -> Option<&str> {
        let (tag, start) = self.rule_around(address)?;
        (start == address).then_some(tag)
    }

    /// Whether the program's tape sets this word.
    pub fn is_loaded(&self, address: Address) -> bool {
        self.table.words.contains_key(&address)
    }

    /// Whether the source has a constant here, and not an order.
    pub fn is_constant(&self, address: Address) -> bool {
        let word = self.table.words.get(&address);
        matches!(word, Some((_, Content::Constant | Content::Literal)))
    }

    /// The labelled words that the program's own orders change, each with its name. Those that are
    /// used nearest to `place` come first. In ALEPH they are the affixes of the rule at `place`, and
    /// then the global variables.
    pub fn variables(&self, place: Address) -> Vec<(&str, Address)> {
        if !self.sources().aleph_variables.is_empty() {
            let rule = self.rule_around(place).map(|(tag, _)| tag);
            let all = self.sources().aleph_variables.iter();
            let known = all.filter(|one| one.rule.is_none() || one.rule.as_deref() == rule);
            let located = known.filter_map(|one| Some((one.tag.as_str(), self.only(&one.name)?)));
            return located.collect();
        }
        let is_own = |address| !self.has_lowl() || self.lowl_line(address).is_some();
        let orders = self.table.words.iter().filter_map(|(&at, &(word, _))| {
            let order = Instruction::from(word);
            let named = operand(at, order);
            let is_wanted = is_own(at) && !self.is_constant(at) && !order.modified();
            is_wanted.then_some((at.get().abs_diff(place.get()), order.function(), named))
        });
        let mut uses: Vec<_> = orders.filter(|&(_, function, _)| function < 14).collect();
        uses.sort_unstable();
        let writes = uses.iter().filter(|used| matches!(used.1, 3 | 5 | 10));
        let mut unlisted: BTreeSet<Address> = writes.map(|&(_, _, named)| named).collect();
        let variables = uses.iter().filter(|used| unlisted.remove(&used.2));
        let named = variables.filter_map(|&(_, _, word)| Some((self.label(word)?, word)));
        named.collect()
    }

    /// The label of this very word.
    pub fn label(&self, address: Address) -> Option<&str> {
        self.table.labels.get(&address).map(String::as_str)
    }

    /// `LABEL` or `LABEL+3`, if the word is part of the program.
    pub fn name(&self, address: Address) -> Option<String> {
        let (&labelled, label) = self.table.labels.range(..=address).next_back()?;
        let offset = address.get() - labelled.get();
        let in_buffer =
            || offset <= LONGEST_BUFFER && self.table.labels.range(address..).next().is_some();
        match self.table.words.get(&address) {
            _ if offset == 0 => Some(label.clone()),
            Some((_, Content::Literal)) => None,
            None if !in_buffer() => None,
            _ => Some(format!("{label}+{offset}")),
        }
    }

    /// `104 (LOOP+2)`, or just `104`.
    pub fn place(&self, address: Address) -> String {
        match self.name(address) {
            Some(name) => format!("{address} ({name})"),
            None => address.to_string(),
        }
    }

    /// The word at `address` as SIR would have it: a constant where the source has one, and
    /// otherwise an order.
    pub fn disassemble(&self, address: Address, word: Word) -> String {
        match self.is_constant(address) {
            true => format!("{:+}", word.signed()),
            false => self.order(address, word.into()),
        }
    }

    /// An order at `address`, with a label or a literal for its operand.
    pub fn order(&self, address: Address, instruction: Instruction) -> String {
        let operand = operand(address, instruction);
        let name = match self.table.words.get(&operand) {
            _ if instruction.function() >= 14 => None,
            // A small modified address is an offset from B, whatever happens to lie there.
            _ if instruction.modified() && instruction.address() < 32 => None,
            Some(&(literal, Content::Literal)) => Some(format!("{:+}", literal.signed())),
            _ => self.name(operand),
        };
        let stroke = if instruction.modified() { "/" } else { "" };
        let operand = name.unwrap_or_else(|| instruction.address().to_string());
        format!("{stroke}{} {operand}", instruction.function())
    }

    /// One word in all its readings.
    pub fn word_line(&self, address: Address, word: Word) -> String {
        let name = self.name(address).unwrap_or_default();
        let (bits, order) = (word.bits(), Instruction::from(word));
        format!("{address:>5}  {name:<10} &{bits:06o} {word:>7}  {order}")
    }

    /// The SIR line that set a word.
    pub fn sir_line(&self, address: Address) -> Option<SourceLine<'_>> {
        self.sources().sir.at(address)
    }

    /// The LOWL statement that a word was translated from.
    pub fn lowl_line(&self, address: Address) -> Option<SourceLine<'_>> {
        self.sources().lowl.at(address)
    }

    /// The LOWL statement or ALEPH line that `step` begins, as an instruction or as threaded code.
    pub fn statement_begun(&self, step: &Step) -> Option<SourceLine<'_>> {
        let mut places = [Some(step.address), threaded_step(step)]
            .into_iter()
            .flatten();
        self.sources()
            .lowl
            .at(places.find(|&at| self.starts_statement(at))?)
    }

    /// Whether a word is the first of a LOWL statement.
    pub fn starts_statement(&self, address: Address) -> bool {
        let line = |number| self.sources().lowl.of_word.get(&Address::new(number));
        let here = line(address.get());
        here.is_some() && here != line(address.get().wrapping_sub(1))
    }
}
