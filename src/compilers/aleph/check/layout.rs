//! Sharing the addresses among the lists (4.1.4).

use super::globals::{Globals, ListDeclaration};
use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{ListKind, VirtualSpace};
use crate::compilers::aleph::standard::{MAX_INT, NIL};
use crate::compilers::aleph::string;
use crate::compilers::aleph::syntax::{Contents, Filling};
use crate::word::Word;

const ADDRESSES: u64 = (MAX_INT - NIL + 1) as u64;

/// The most that is set aside for an external table, whose length only its module knows.
const EXTERNAL_TABLE: u64 = 8192;

/// Where one list lies.
#[derive(Debug)]
pub(super) struct Placement {
    pub space: VirtualSpace,
    /// The address of the last location of each filling.
    pub fillings: Vec<i32>,
}

/// What a list asks for.
struct Claim {
    locations: u64,
    /// Its relative size, or 0.
    share: u64,
}

fn locations(filling: &Filling) -> usize {
    match &filling.contents {
        Contents::Block(values) => values.len(),
        Contents::String(text) => string::pack(text).len(),
    }
}

/// `size` is the value of the list's size, if it has one that could be worked out.
fn claim(declaration: &ListDeclaration, size: Option<i32>, faults: &mut Faults) -> Claim {
    let filled = declaration
        .list
        .fillings
        .iter()
        .map(locations)
        .sum::<usize>() as u64;
    let mut claim = Claim {
        locations: filled,
        share: 0,
    };
    if let (Some(written), Some(size)) = (&declaration.list.size, size) {
        let span = written.value.span;
        match u64::try_from(size) {
            Err(_) | Ok(0) => faults.error(
                span,
                format!("a size must be at least 1, and this is {size}"),
            ),
            Ok(share) if !written.is_absolute => claim.share = share,
            Ok(size) if size >= filled => claim.locations = size,
            Ok(_) => faults.error(
                span,
                format!(
                    "the fillings of {} take {filled} locations, but its size is {size}",
                    declaration.name
                ),
            ),
        }
    }
    claim
}

/// Lays the lists end to end, in order of declaration.
pub(super) fn place(
    globals: &Globals,
    sizes: &[Option<i32>],
    faults: &mut Faults,
) -> Vec<Placement> {
    let lists = &globals.lists;
    let claims: Vec<Claim> = lists
        .iter()
        .zip(sizes)
        .map(|(list, &size)| claim(list, size, faults))
        .collect();
    let claimed: u64 = claims.iter().map(|claim| claim.locations).sum();
    let shares: u64 = claims.iter().map(|claim| claim.share).sum();

    // A block's worth is left at the top, so that stepping past the end of a list cannot wrap.
    let widest = lists
        .iter()
        .map(|list| list.list.fields.len())
        .max()
        .unwrap_or(1);
    let spare = ADDRESSES.saturating_sub(claimed + widest as u64);
    let is_external = |list: &ListDeclaration| matches!(list.list.kind, ListKind::External { .. });
    let externals = lists.iter().filter(|list| is_external(list)).count() as u64;
    let external_size = EXTERNAL_TABLE.min(spare / 2 / externals.max(1));
    let shared = spare - externals * external_size;

    let mut used = 0;
    let mut placements = Vec::new();
    for (list, claim) in lists.iter().zip(claims) {
        let size = match is_external(list) {
            true => external_size,
            false => claim.locations + shared * claim.share / shares.max(1),
        };
        if used <= ADDRESSES && used + size > ADDRESSES {
            let message = format!(
                "the lists need {claimed} addresses in all, but there are only {ADDRESSES}"
            );
            faults.error(list.name.span(), message);
        }
        let first = NIL + used.min(ADDRESSES - 1) as i32;
        let ends = list.list.fillings.iter().scan(first - 1, |end, filling| {
            *end = end.saturating_add(locations(filling) as i32).min(MAX_INT);
            Some(*end)
        });
        placements.push(Placement {
            space: VirtualSpace {
                first: Word::wrapping(first),
                size: size as u32,
            },
            fillings: ends.collect(),
        });
        used += size;
    }
    placements
}
