//! Damaged programs. Each is either refused by the checker, or built without complaint.

use elliott903::lowl::{Assembler, Error, Program, Toolchain};
use elliott903::source::Source;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::seeded;

const SOURCE: &str = "\tPRGST\t'SMALL'\n\tDCL\tFFPT\n\tDCL\tLFPT\n\tDCL\tSRCPT\n\tDCL\tDSTPT\n\
    \tDCL\tPARNM\n\tDCL\tV\n\tEQU\tW,V\n\tIDENT\tTWO,2\n[T]\tCON\t-5\n\tSTR\t'A;$'\n\tNCH\tSPREP\n\
    \tRL\tT,-5\n\tHASH\t'AB'\n\tTHASH\n[BEGIN]\tLAL\tOF(2*LNM+LCH)\n\tNB\t'(A)'\n\tMULTL\tTWO\n\
    \tGOSUB\tS,0\n\tGO\tERLSO,0,X,C\n\tLBV\tW\n\tLCM\t1\n\tCCL\t'<'\n\tGONE\tL,-1,X,X\n\
    [L]\n\tBUMP\tV,3\n\tLAA\tT,C\n\tORL\t6\n\tBSTK\n\tMESS\t'IT, (IS)$'\n[ERLSO]\tGOSUB\tMDQUIT,X\n\
    \tSUBR\tS,PARNM,2\n\tCAL\t7\n\tGOGE\tL,0,E,X\n\tEXIT\t2,S\n\tPRGEN\n";

const PROCESSED: &str = ":PRGST,<'SMALL'>;\n:DCL,FFPT; :DCL,LFPT; :DCL,SRCPT; :DCL,DSTPT;\n\
    :DCL,PARNM;\n:IDENT,TWO,2;\n;;\n:LABEL,T; :CON,:OF,LHV-LNM,31;;\n:STR,'A;';\n:NB,<'X'>;\n\
    :LABEL,BEGIN;:LAL,:OF,2*LNM;;\n:CAL,TWO;\n:GOLT,ERLSO,1,X,X;\n:MESS,<'A<B$'>;\n\
    :LABEL,ERLSO; :GOSUB,MDQUIT,X;\n:PRGEN;\n)\n";

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "", " ", "\t", "\n", "\n\t", "'", "''", ",", ":", ";", "<", ">", "[", "]", "(", ")", "$", "?",
    "!", "@", "\\", "#", "^", "_", "`", "%", "*", "+", "-", "0", "00", "1", "9", "131071", "8191",
    "99999999999999999999", "\x14", "\x07", "\r", "\0", "é", "x", "V", "X", "B", "TWO", "OF", "OF(",
    "NB", "GEN", "LHV", "LNM", "OF(LHV)", "OF(0)", "OF(1*1-1)", ":OF,LNM;", "PRGEN", "LABEL", "[Z]",
    "INCLUDE", "NLREP", "QFREE", "MDQUIT",
];

/// Where to edit, how many characters to remove, and what to put there.
fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str)>> {
    let removed = prop_oneof![3 => Just(0), 3 => 1..3_usize, 1 => 3..20_usize];
    vec((any::<Index>(), removed, select(PIECES)), 1..3)
}

/// Set `MUTANTS` to try more.
fn count() -> u32 {
    std::env::var("MUTANTS").map_or(300, |count| count.parse().unwrap())
}

fn build(text: &str) -> Result<(), Error> {
    let program = Program::check(&Source::new("mutant.lowl", text))?;
    let toolchain = Toolchain::default().assembler(Assembler::Host);
    toolchain.build(&program).map(drop)
}

#[test]
fn the_originals_are_sound() {
    for text in [SOURCE, PROCESSED] {
        build(text).unwrap_or_else(|error| panic!("{error}"));
    }
}

proptest! {
    #![proptest_config(seeded(count()))]

    #[test]
    fn what_the_checker_passes_the_903_translates(
        original in select(&[SOURCE, PROCESSED][..]),
        edits in edits(),
    ) {
        let mut characters: Vec<char> = original.chars().collect();
        for (place, removed, piece) in edits {
            let at = place.index(characters.len());
            characters.splice(at..(at + removed).min(characters.len()), piece.chars());
        }
        let text = String::from_iter(characters);
        if let Err(error) = build(&text) {
            let shown = error.to_string();
            let is_late = shown.contains("cannot translate") || shown.contains("be assembled");
            let is_explained = matches!(error, Error::Faults(_) | Error::File(_));
            prop_assert!(is_explained && !is_late, "{text}\n{shown}");
        }
    }
}
