//! What each load and entry cost, and the JSON that `--stats` writes.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Error;
use crate::machine::{Counters, Stop};
use crate::time::Time;
use crate::word::Address;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PhaseKind {
    /// Of the tape with this name, and whatever the tape itself then enters.
    Load(String),
    Entry(Address),
}

/// One load or entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Phase {
    pub kind: PhaseKind,
    pub counters: Counters,
    /// How its last slice ended.
    pub stop: Option<Stop>,
    /// Why the phase ended there, if the operator and not the machine decided.
    overruled: Option<&'static str>,
}

impl Phase {
    pub(crate) fn new(
        kind: PhaseKind,
        counters: Counters,
        stop: Option<Stop>,
        error: Option<&Error>,
    ) -> Phase {
        let overruled = match error {
            Some(Error::Interrupted(_)) => Some("interrupted"),
            Some(Error::Runaway { .. } | Error::TooMuchOutput) => Some("output-limit"),
            Some(Error::File(_)) => Some("file-error"),
            _ => None,
        };
        Phase {
            kind,
            counters,
            stop,
            overruled,
        }
    }
}

#[derive(Serialize)]
struct StopJson {
    reason: &'static str,
    address: Address,
}

#[derive(Serialize)]
struct Totals {
    instructions: u64,
    processor_us: f64,
    held_us: f64,
    reader_rows: u64,
    punch_rows: u64,
    stop: Option<StopJson>,
}

impl Totals {
    fn of(phases: &[Phase]) -> Totals {
        let counters = || phases.iter().map(|phase| phase.counters);
        let micros = |time: fn(Counters) -> Time| {
            let total = counters().fold(Time::ZERO, |total, counters| total + time(counters));
            total.micros()
        };
        let stop = phases.last().and_then(|phase| {
            let Stop { reason, address } = phase.stop?;
            let reason = phase.overruled.unwrap_or(reason.name());
            Some(StopJson { reason, address })
        });
        Totals {
            instructions: counters().map(|c| c.instructions).sum(),
            processor_us: micros(|c| c.processor),
            held_us: micros(|c| c.held),
            reader_rows: counters().map(|c| c.reader_rows).sum(),
            punch_rows: counters().map(|c| c.punch_rows).sum(),
            stop,
        }
    }
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum KindJson<'a> {
    Load { tape: &'a str },
    Entry { entry: Address },
}

#[derive(Serialize)]
struct PhaseJson<'a> {
    #[serde(flatten)]
    kind: KindJson<'a>,
    #[serde(flatten)]
    totals: Totals,
}

#[derive(Serialize)]
struct Statistics<'a> {
    #[serde(flatten)]
    totals: Totals,
    #[serde(flatten)]
    figures: BTreeMap<&'static str, u64>,
    phases: Vec<PhaseJson<'a>>,
}

pub(super) fn json(phases: &[Phase], figures: &[(&'static str, u64)]) -> String {
    let each = phases.iter().map(|phase| PhaseJson {
        kind: match &phase.kind {
            PhaseKind::Load(tape) => KindJson::Load { tape },
            &PhaseKind::Entry(entry) => KindJson::Entry { entry },
        },
        totals: Totals::of(std::slice::from_ref(phase)),
    });
    let statistics = Statistics {
        totals: Totals::of(phases),
        figures: figures.iter().copied().collect(),
        phases: each.collect(),
    };
    // Numbers and strings under string keys always serialise.
    serde_json::to_string_pretty(&statistics).unwrap_or_default() + "\n"
}
