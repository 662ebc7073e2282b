//! Switching on, and the buttons of the control panel.

use super::{Outcome, Verb, peripherals};
use crate::machine::{Level, Limits, Machine, Model, StopReason, StoreSize};
use crate::script::args::Args;
use crate::script::fault::{Kind, Problem};
use crate::script::session::Switches;
use crate::script::transcript::Transcript;
use crate::script::{Session, Sink};
use crate::tape::with_parity;
use crate::time::Time;
use crate::word::Address;

/// Where a machine switched to AUTO starts.
const AUTO_ENTRY: Address = Address::new(8177);

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["ON"],
        usage: "ON [903|905|920A|920M|900 [store [microseconds [rows a second]]]]",
        help: "Switches on this machine, with 8K unless told; alone, a 64K generic 900. \
               Resets all but the store",
        obey: on,
    },
    Verb {
        names: &["TIDYUP", "TIDY", "T", "OFF"],
        usage: "TIDYUP",
        help: "Resets registers, devices, switches and breakpoints, and keeps the store",
        obey: |session, args, _| {
            args.end()?;
            let row = session.operator.machine.settings().reader_row;
            session.switch_on(
                session.operator.machine.model(),
                session.operator.machine.store_size(),
                row,
            )
        },
    },
    Verb {
        names: &["RESET"],
        usage: "RESET",
        help: "Clears A, Q and the interrupts, resets the devices, and returns to level 1",
        obey: |session, args, _| {
            args.end()?;
            session.operator.machine.reset();
            session.switches.stopwatch = session.operator.machine.counters();
            Ok(())
        },
    },
    Verb {
        names: &["KEYS", "K"],
        usage: "KEYS value",
        help: "Sets the word generator",
        obey: |session, args, _| {
            let value = session.value(args)?;
            args.end()
                .map(|()| session.operator.machine.settings_mut().keys = value)
        },
    },
    Verb {
        names: &["JUMP", "J", "RUN"],
        usage: "JUMP [address|II]",
        help: "Runs from the address, or from that on the keys, on level 1. II is 8181, and is \
               the only jump that changes a 905's level",
        obey: jump,
    },
    Verb {
        names: &["AUTO"],
        usage: "AUTO",
        help: "Jumps to 8177, as a machine switched on in AUTO does",
        obey: |session, args, _| args.end().map(|()| session.jump(AUTO_ENTRY)),
    },
    Verb {
        names: &["RESTART", "R", "CONTINUE", "CONT"],
        usage: "RESTART [address]",
        help: "Carries on from the last stop, as far as the address if one is given",
        obey: |session, args, _| {
            if let Some(goal) = session.last_address(args)? {
                session.run_to(goal);
            }
            session.start();
            Ok(())
        },
    },
    Verb {
        names: &["GO"],
        usage: "GO [address]",
        help: "Runs from the address, or from the last stop, without changing level",
        obey: |session, args, _| {
            if let Some(address) = session.last_address(args)? {
                session.operator.machine.set_s(address);
            }
            session.start();
            Ok(())
        },
    },
    Verb {
        names: &["STEP", "S"],
        usage: "STEP [count]",
        help: "Allows later runs this many instructions in all; alone, obeys one instruction now",
        obey: step,
    },
    Verb {
        names: &["OBEY", "O"],
        usage: "OBEY [value]",
        help: "Obeys the value, or the keys, as an instruction",
        obey,
    },
    Verb {
        names: &["INTERRUPT", "INT"],
        usage: "INTERRUPT 1|2|3",
        help: "Presses a level's interrupt button",
        obey: |session, args, _| {
            let level = interrupt_level(args)?;
            args.end()
                .map(|()| session.operator.machine.interrupt(level))
        },
    },
    Verb {
        names: &["TRACEINTERRUPT", "TINT"],
        usage: "TRACEINTERRUPT 1|2|3 ON|OFF",
        help: "Interrupts to the level after every instruction on a lower one",
        obey: |session, args, _| {
            let (level, on) = (interrupt_level(args)?, args.on_or_off()?);
            args.end()?;
            session.operator.machine.settings_mut().trace_interrupts
                [usize::from(level.number() - 1)] = on;
            Ok(())
        },
    },
    Verb {
        names: &["SLOW", "SL"],
        usage: "SLOW",
        help: "Runs at the speed of the real machine",
        obey: |session, args, _| args.end().map(|()| session.real_time = true),
    },
    Verb {
        names: &["FAST"],
        usage: "FAST",
        help: "Runs as fast as the host can",
        obey: |session, args, _| args.end().map(|()| session.real_time = false),
    },
    Verb {
        names: &["SHOW", "SH"],
        usage: "SHOW [TIMES|CONFIGURATION|BREAKPOINTS|MONITORS]",
        help: "Tells the machine's time since the last SHOW TIMES or RESET, what it is, \
               or what is being watched for; alone, all of those",
        obey: show,
    },
];

impl Session {
    /// An optional address that ends the line.
    pub(super) fn last_address(&self, args: &mut Args) -> Result<Option<Address>, Problem> {
        let address = (!args.is_empty()).then(|| self.address(args)).transpose()?;
        args.end().map(|()| address)
    }

    pub(super) fn jump(&mut self, address: Address) {
        let keeps_level = matches!(self.operator.machine.model(), Model::E905 | Model::E905Slow);
        match keeps_level && address != Machine::INITIAL_ENTRY {
            true => self.operator.machine.set_s(address),
            false => self.operator.machine.jump(address),
        }
        self.start();
    }

    fn switch_on(&mut self, model: Model, size: StoreSize, reader_row: Time) -> Outcome {
        self.detach_punch()?;
        self.unmount_reels()?;
        self.close_log()?;
        self.new_sheet();
        self.forget_debugging();
        self.operator.machine = self.operator.machine.refitted(model, size);
        self.operator.machine.settings_mut().reader_row = reader_row;
        self.switches = Switches::default();
        self.paper = Transcript::default();
        self.plotter = Default::default();
        self.last_stop = None;
        self.prepare_machine();
        Ok(())
    }

    /// Sets up a machine that has just been switched on: its date, keyboard and plotter.
    pub(crate) fn prepare_machine(&mut self) {
        let date = self.options.date.bytes().map(with_parity).collect();
        self.operator.machine.settings_mut().date = date;
        self.set_live_keyboard(true);
        self.new_sheet();
    }
}

fn on(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let mut reader_row = Machine::default().settings().reader_row;
    if args.is_empty() {
        return session.switch_on(Model::Generic900, StoreSize::MAX, reader_row);
    }
    // Some scripts write ARCH9000 as two words.
    let prefix = if args.keyword(&["ARCH"]) { "ARCH" } else { "" };
    let mut model: Model = args.parse("903, 920B, 905, 920C, 920A, 920M or 900", |word| {
        format!("{prefix}{word}").parse().ok()
    })?;
    let mut size = StoreSize::MIN;
    if !args.is_empty() {
        size = args.parse("a store of 8K, 16K and so on to 64K", |w| w.parse().ok())?;
        (model.check_store(size))
            .map_err(|sizes| Problem::script(format!("cannot fit {size} of store: {sizes}")))?;
    }
    if !args.is_empty() {
        let (speeds, what): (&[_], _) = match model {
            Model::E905 => (
                &[("1", model), ("2", Model::E905Slow), ("0", model)],
                "1 or 2",
            ),
            Model::E920M => (
                &[("2", model), ("5", Model::E920MSlow), ("0", model)],
                "2 or 5",
            ),
            Model::E920A => (&[("8", model), ("0", model)], "8"),
            _ => (&[("6", model), ("0", model)], "6"),
        };
        let what = format!("a store cycle of {what} microseconds");
        model = args.choice(speeds).ok_or_else(|| args.expected(what))?;
    }
    if !args.is_empty() {
        let millis = args.choice(&[("250", 4), ("500", 2), ("1000", 1)]);
        let millis = millis.ok_or_else(|| args.expected("250, 500 or 1000 rows a second"))?;
        reader_row = Time::from_millis(millis);
    }
    args.end()?;
    session.switch_on(model, size, reader_row)
}

fn jump(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let address = match args.keyword(&["II"]) {
        true => args.end().map(|()| Some(Machine::INITIAL_ENTRY))?,
        false => session.last_address(args)?,
    };
    let keys = &mut session.operator.machine.settings_mut().keys;
    *keys = address.map_or(*keys, Into::into);
    let address = Address::new(keys.bits() as u16);
    session.jump(address);
    Ok(())
}

fn step(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if !args.is_empty() {
        let count = args.number(1..=i64::MAX)?;
        args.end()?;
        session.switches.steps = Some(count.unsigned_abs());
        if session.is_typed() {
            sink.say(&format!(
                "JUMP or RESTART will stop after {count} instructions"
            ));
        }
        return Ok(());
    }
    let (_, stop) = session.advance(Limits::default().instructions(1), sink);
    session.operator.halt();
    match session.problem_of(stop) {
        Some(problem)
            if !matches!(
                stop.reason,
                StopReason::InstructionLimit | StopReason::Breakpoint
            ) =>
        {
            Err(problem)
        }
        _ => {
            if session.debugger.cause().is_some() {
                sink.say(&session.debugger.explain(&session.operator.machine, &stop));
            }
            session.show_place(sink);
            Ok(())
        }
    }
}

fn obey(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    if !args.is_empty() {
        let value = session.value(args)?;
        args.end()?;
        session.operator.machine.settings_mut().keys = value;
    }
    let obeyed = session
        .operator
        .machine
        .obey(session.operator.machine.settings().keys.into());
    obeyed
        .map(drop)
        .map_err(|why| Problem::new(Kind::Machine, why))
}

fn interrupt_level(args: &mut Args) -> Result<Level, Problem> {
    let level = args.choice(&[("1", Level::One), ("2", Level::Two), ("3", Level::Three)]);
    level.ok_or_else(|| args.expected("level 1, 2 or 3"))
}

fn show(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if args.is_empty() {
        show_configuration(&session.operator.machine, sink);
        show_times(session, sink);
        session.list_points(sink);
        session.list_monitors(sink);
        Ok(())
    } else if args.keyword(&["TIMES", "TIME", "T"]) {
        args.end().map(|()| show_times(session, sink))
    } else if args.keyword(&["CONFIGURATION", "CONFIG", "CONF", "C"]) {
        (args.end()).map(|()| show_configuration(&session.operator.machine, sink))
    } else if args.keyword(&["BREAKPOINTS", "B", "WATCHPOINTS", "W"]) {
        args.end().map(|()| session.list_points(sink))
    } else if args.keyword(&["MONITORS", "M"]) {
        args.end().map(|()| session.list_monitors(sink))
    } else {
        Err(args.expected("something to show"))
    }
}

fn show_times(session: &mut Session, sink: &mut dyn Sink) {
    let now = session.operator.machine.counters();
    let lap = now - std::mem::replace(&mut session.switches.stopwatch, now);
    sink.say(&format!(
        "{} instructions in {:.3} s: {:.3} s computing, {:.3} s held up by devices",
        lap.instructions,
        lap.elapsed().seconds(),
        lap.processor.seconds(),
        lap.held.seconds()
    ));
}

fn show_configuration(machine: &Machine, sink: &mut dyn Sink) {
    let (model, size) = (machine.model(), machine.store_size());
    let speed = 1.0 / machine.settings().reader_row.seconds();
    sink.say(&format!(
        "{model} with {size} of store, reading {speed:.0} rows a second"
    ));
    peripherals::describe(machine)
        .iter()
        .for_each(|line| sink.say(line));
}
