//! Asking to be stopped at, or told of, what a program does.

use std::collections::BTreeSet;

use super::{Outcome, Verb};
use crate::debug::{Chain, Region};
use crate::script::args::Args;
use crate::script::fault::Problem;
use crate::script::{Session, Sink};
use crate::word::{Address, Word};

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["BREAK", "B"],
        usage: "BREAK [ON|OFF] [address]...",
        help: "Stops the machine before it obeys the instruction at an address; OFF alone clears \
               all, and BREAK alone lists them",
        obey: breakpoints,
    },
    Verb {
        names: &["WATCH", "W"],
        usage: "WATCH [ON|OFF] [READ] [address[/address]]...",
        help: "Stops the machine after it writes, or reads, a word or any of a range; OFF alone \
               clears all",
        obey: watchpoints,
    },
    Verb {
        names: &["MONITOR", "M"],
        usage: "MONITOR ON address [region]... | OFF [address]",
        help: "Shows the registers and the regions after the instruction at the address. A region \
               is a or a/b, where 64+2 means two past what 64 points at",
        obey: monitor,
    },
    Verb {
        names: &["TRACE", "TR"],
        usage: "TRACE ON|OFF [level], TRACE first last",
        help: "Shows every instruction obeyed on a level, or on all; with addresses, is TRACEREGION",
        obey: trace,
    },
    Verb {
        names: &["TRACEREGION"],
        usage: "TRACEREGION first last | OFF",
        help: "Confines TRACE to the instructions between two addresses",
        obey: trace_region,
    },
    Verb {
        names: &["LOG"],
        usage: "LOG ON|OFF|file",
        help: "Traces every instruction; with a file, sends all tracing there until LOG OFF",
        obey: log,
    },
];

impl Session {
    /// An address at which there is store.
    pub(super) fn fitted_address(&self, args: &mut Args) -> Result<Address, Problem> {
        self.fitted(self.address(args)?)
    }

    fn stopping_place(&self, args: &mut Args) -> Result<Address, Problem> {
        self.fitted(self.debugger.symbols.stopping_place(self.address(args)?))
    }

    fn fitted(&self, address: Address) -> Result<Address, Problem> {
        let size = self.operator.machine.store_size();
        let beyond = || Problem::script(format!("{address} is beyond the {size} of store"));
        self.operator
            .machine
            .read(address)
            .map(|_| address)
            .ok_or_else(beyond)
    }

    pub(super) fn list_monitors(&self, sink: &mut dyn Sink) {
        for (&address, regions) in &self.debugger.points.monitors {
            let mut line = format!("monitor at {}", self.debugger.symbols.place(address));
            line.extend(regions.iter().flat_map(|region| [" ", &region.written]));
            sink.say(&line);
        }
    }

    pub(super) fn list_points(&self, sink: &mut dyn Sink) {
        let (points, symbols) = (&self.debugger.points, &self.debugger.symbols);
        let breaks = points.breaks.iter().map(|at| ("breakpoint at", at));
        let writes = points
            .write_watches
            .keys()
            .map(|at| ("watching writes to", at));
        let reads = points
            .read_watches
            .iter()
            .map(|at| ("watching reads of", at));
        for (kind, &address) in breaks.chain(writes).chain(reads) {
            sink.say(&format!("{kind} {}", symbols.place(address)));
        }
    }

    /// `n`, or `n+j-k`: a pointer at n, and offsets.
    fn chain(&self, text: &str) -> Option<Chain> {
        let mut cuts: Vec<usize> = text.match_indices(['+', '-']).map(|(at, _)| at).collect();
        cuts.push(text.len());
        let offsets = cuts.windows(2).map(|cut| text[cut[0]..cut[1]].parse().ok());
        Some(Chain {
            start: self.parse_address(&text[..cuts[0]])?,
            offsets: offsets.collect::<Option<_>>()?,
        })
    }
}

/// The two ends of `a/b`, or `a` twice.
fn ends(word: &str) -> (&str, &str) {
    word.split_once('/').unwrap_or((word, word))
}

fn breakpoints(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let on = args.on_or_off().unwrap_or(true);
    let mut addresses = BTreeSet::new();
    while !args.is_empty() {
        addresses.insert(session.stopping_place(args)?);
    }
    let breaks = &mut session.debugger.points.breaks;
    match (on, addresses.is_empty()) {
        (true, true) => session.list_points(sink),
        (true, false) => breaks.extend(&addresses),
        (false, all) => breaks.retain(|at| !all && !addresses.contains(at)),
    }
    for &address in addresses.iter().filter(|_| on && session.is_typed()) {
        let place = session.debugger.symbols.place(address);
        sink.say(&format!("breakpoint at {place}"));
    }
    Ok(())
}

fn watchpoints(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let on = args.on_or_off().unwrap_or(true);
    // READ is also a likely label, and is one if nothing follows it.
    let mut ahead = *args;
    let reading = ahead.keyword(&["READ"]) && !ahead.is_empty() && args.keyword(&["READ"]);
    let mut addresses = BTreeSet::new();
    while let Some(word) = args.word() {
        let [first, last] = <[&str; 2]>::from(ends(word)).map(|end| {
            let mut end = Args::new(end);
            end.usage = args.usage;
            session.fitted_address(&mut end).map(Address::get)
        });
        let (first, last) = (first?, last?);
        addresses.extend((first.min(last)..=first.max(last)).map(Address::new));
    }
    let points = &mut session.debugger.points;
    match (on, addresses.is_empty()) {
        (true, true) => session.list_points(sink),
        (true, false) if reading => points.read_watches.extend(addresses),
        (true, false) => (points.write_watches).extend(addresses.iter().map(|&a| (a, Word::ZERO))),
        (false, all) => {
            let kept = |at: &Address| !all && !addresses.contains(at);
            points.read_watches.retain(kept);
            points.write_watches.retain(|at, _| reading || kept(at));
        }
    }
    Ok(())
}

fn monitor(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    if !args.on_or_off()? {
        let only = session.last_address(args)?;
        let only = only.map(|address| session.debugger.symbols.stopping_place(address));
        let monitors = &mut session.debugger.points.monitors;
        monitors.retain(|&at, _| only.is_some_and(|only| only != at));
        return Ok(());
    }
    let address = session.stopping_place(args)?;
    let mut regions = Vec::new();
    while !args.is_empty() {
        regions.push(args.parse("a region such as 64, 64/72 or 64+2/72", |word| {
            let (first, last) = ends(word);
            Some(Region {
                written: word.to_owned(),
                first: session.chain(first)?,
                last: session.chain(last)?,
            })
        })?);
    }
    session.debugger.points.monitors.insert(address, regions);
    Ok(())
}

fn log(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let on = args.on_or_off().ok();
    let name = on.is_none().then(|| args.file()).transpose()?;
    args.end()?;
    match (on, name) {
        (_, Some(name)) => session.open_log(name)?,
        (Some(false), _) => session.close_log()?,
        _ => {}
    }
    let points = &mut session.debugger.points;
    (points.traced_levels, points.traced_region) = ([on != Some(false); 4], None);
    Ok(())
}

fn trace(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if args
        .peek()
        .is_some_and(|word| session.parse_address(word).is_some())
        && { *args }.on_or_off().is_err()
    {
        return trace_region(session, args, sink);
    }
    let on = args.on_or_off()?;
    let only = (!args.is_empty()).then(|| args.number(1..=4)).transpose()?;
    args.end()?;
    for (level, traced) in (1..).zip(&mut session.debugger.points.traced_levels) {
        if only.is_none_or(|only| only == level) {
            *traced = on;
        }
    }
    Ok(())
}

fn trace_region(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let region = match args.keyword(&["OFF"]) {
        true => None,
        false => Some(session.address(args)?..=session.address(args)?),
    };
    args.end()?;
    session.debugger.points.traced_region = region;
    Ok(())
}
