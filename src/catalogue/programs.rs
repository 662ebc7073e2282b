//! The list of built-in tapes. They are rebuilt in this order, so a tape follows those that make it.

use super::{Program, Recipe};
use crate::operator::assembler;
use crate::operator::interface::{self, Ending, Interface, PASS_ONE_DONE, PASS_ONE_RUN, at};

#[rustfmt::skip]
pub(crate) const PROGRAMS: &[Program] = &[
    Program {
        name: "gpm",
        title: "Strachey's General Purpose Macrogenerator, with Thimbleby's extensions",
        interface: &interface::GPM,
        recipe: Recipe::Sir(&[
            "gpm/heading", "gpm/layout", "gpm/entries", "gpm/scan", "gpm/call", "gpm/definition",
            "gpm/inbuilt", "gpm/number", "gpm/monitor", "gpm/warning", "gpm/change", "gpm/identify",
            "shared/level", "shared/parity", "shared/type", "shared/write", "shared/punch",
            "shared/divide", "shared/digits", "shared/queue", "shared/queue-store", "gpm/store",
        ]),
    },
    Program {
        name: assembler::NAME,
        title: "The resident SIR assembler: two passes, to a self-loading tape",
        interface: &assembler::INTERFACE,
        recipe: Recipe::Sir(&[
            "assembler/layout", "assembler/passes", "assembler/line", "assembler/element",
            "assembler/block", "assembler/instruction", "assembler/number", "assembler/constant",
            "assembler/dictionary", "assembler/tape", "assembler/report", "shared/level",
            "shared/parity", "shared/type", "shared/write", "shared/loader", "shared/scb",
            "transput/output-queue", "assembler/store",
        ]),
    },
    Program {
        name: "pass1",
        title: "Pass one of the LOWL translator: source to processed form",
        interface: &Interface {
            entries: &[(PASS_ONE_RUN, "read a LOWL program, and punch its processed form")],
            stops: &[(PASS_ONE_DONE, Ending::Done, "ended")],
            store_word: None,
        },
        recipe: Recipe::Sir(&[
            "translator/pass1", "shared/level", "shared/punch", "shared/queue-store",
            "transput/output-queue",
        ]),
    },
    Program {
        name: "pass2",
        title: "Pass two of the LOWL translator: processed form to SIR",
        interface: &Interface {
            entries: &[(at(32), "read the run-time system; and again, the processed program")],
            stops: interface::GPM.stops,
            store_word: None,
        },
        recipe: Recipe::Frozen {
            sir: &[
                "translator/heading", "gpm/layout", "gpm/entries", "gpm/scan", "gpm/call",
                "gpm/definition", "gpm/inbuilt", "gpm/number", "gpm/monitor", "gpm/warning",
                "translator/pass2", "translator/names", "translator/strings", "shared/level",
                "shared/parity", "shared/type", "shared/write", "shared/punch", "shared/divide",
                "shared/digits", "shared/queue-store", "transput/both-queues",
                "transput/second-queue-store", "runtime/kernel/code", "translator/freeze",
                "shared/loader", "shared/scb", "shared/scb-range",
            ],
            macros: "lowl/translator",
        },
    },
    Program {
        name: "algebra",
        title: "ALGEBRA, after Brown: operators defined by their tables",
        interface: &interface::CONVERSATION,
        recipe: Recipe::Lowl("lowl/algebra.lowl"),
    },
    Program {
        name: "ml1",
        title: "ML/I, after Brown: the general-purpose macro processor",
        interface: &interface::FILTER,
        recipe: Recipe::Lowl("lowl/ml1.lowl"),
    },
    Program {
        name: "scan",
        title: "SCAN, a reconstruction of Brown's language for analysing text",
        interface: &interface::CONVERSATION,
        recipe: Recipe::Lowl("lowl/scan.lowl"),
    },
    Program {
        name: "unravel",
        title: "UNRAVEL, a reconstruction of Brown's language for interpreting dumps",
        interface: &interface::CONVERSATION,
        recipe: Recipe::Lowl("lowl/unravel.lowl"),
    },
    Program {
        name: "dumper",
        title: "Punches the store as a dump tape for UNRAVEL",
        interface: &Interface {
            entries: &[(at(8090), "punch the dump")],
            stops: &[(at(8091), Ending::Done, "dumped")],
            store_word: Some(at(8093)),
        },
        recipe: Recipe::Sir(&["dumper"]),
    },
];
