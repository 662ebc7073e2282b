//! Version 1 of the snapshot format. The names and shapes here are the format: never change them.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Contents, Notes};
use crate::machine::{
    Counters, Feed, Level, Machine, Model, Point, PowerDown, ReaderMode, Select, Settings,
    StoreSize, Stroke, UnknownHardware,
};
use crate::time::Time;
use crate::word::{Address, Word};

const WORDS_A_LINE: usize = 8;
const ROWS_A_LINE: usize = 32;

/// The machine's counters stop at 2^64, so one that starts anywhere near there would not count.
const LARGEST_COUNT: u64 = 1 << 62;

#[derive(Serialize, Deserialize)]
pub(super) struct State {
    model: String,
    store_size: String,
    program: Option<String>,
    processor: Processor,
    clock: Clock,
    switches: Switches,
    reader: Reader,
    punch: Punch,
    teleprinter: Teleprinter,
    plotter: Plotter,
    /// Lines of octal words, by the address of their first. Lines of zeros are left out.
    store: BTreeMap<u16, String>,
}

#[derive(Serialize, Deserialize)]
struct Processor {
    a: u32,
    q: u32,
    s: u32,
    level: u8,
    interrupts: [bool; 3],
    interrupt_deferred: bool,
    initial_instructions: bool,
}

#[derive(Serialize, Deserialize)]
struct Clock {
    instructions: u64,
    processor: u64,
    held: u64,
}

#[derive(Serialize, Deserialize)]
struct Switches {
    keys: u32,
    trace: [bool; 3],
    input: Switch,
    output: Switch,
    date: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Switch {
    Auto,
    Tape,
    Teleprinter,
}

#[derive(Serialize, Deserialize)]
struct Reader {
    mode: u8,
    row_time: u64,
    ready: u64,
    next: u64,
    count: u64,
    position: usize,
    tape: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Punch {
    row_time: u64,
    power_down: Option<Motor>,
    free: Option<u64>,
    count: u64,
    last_row: u8,
    repeats: u64,
    tape: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Motor {
    idle: u64,
    run_up: u64,
}

#[derive(Serialize, Deserialize)]
struct Teleprinter {
    character_time: u64,
    echo: bool,
    free: u64,
    position: usize,
    typed: Vec<String>,
    printed: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Plotter {
    x: i32,
    y: i32,
    down: bool,
    free: u64,
    strokes: Vec<[i32; 4]>,
}

impl State {
    pub(super) fn of(machine: &Machine, program: Option<&str>) -> State {
        let Machine {
            levels,
            station,
            plotter,
            settings,
            counters,
            ..
        } = machine;
        let strokes = plotter.strokes.since(0);
        State {
            model: machine.model.to_string(),
            store_size: machine.store_size().to_string(),
            program: program.map(str::to_owned),
            processor: Processor {
                a: machine.a.bits(),
                q: machine.q.bits(),
                s: machine.s.bits(),
                level: levels.current.number(),
                interrupts: levels.latched,
                interrupt_deferred: levels.deferring,
                initial_instructions: machine.store.shows_initial_instructions(),
            },
            clock: Clock {
                instructions: counters.instructions,
                processor: counters.processor.tenths(),
                held: counters.held.tenths(),
            },
            switches: Switches {
                keys: settings.keys.bits(),
                trace: settings.trace_interrupts,
                input: settings.select_input.into(),
                output: settings.select_output.into(),
                date: hex_lines(&settings.date),
            },
            reader: Reader {
                mode: match settings.reader_mode {
                    ReaderMode::One => 1,
                    ReaderMode::Two => 2,
                    ReaderMode::Three => 3,
                },
                row_time: settings.reader_row.tenths(),
                ready: station.reader_ready.tenths(),
                next: station.reader_next.tenths(),
                count: counters.reader_rows,
                position: station.reader.position(),
                tape: hex_lines(station.reader.rows()),
            },
            punch: Punch {
                row_time: settings.punch_row.tenths(),
                power_down: settings.punch_power_down.map(|motor| Motor {
                    idle: motor.idle.tenths(),
                    run_up: motor.run_up.tenths(),
                }),
                free: station.punch_free.map(Time::tenths),
                count: counters.punch_rows,
                last_row: station.last_punched,
                repeats: station.repeats,
                tape: hex_lines(&station.punched.to_vec()),
            },
            teleprinter: Teleprinter {
                character_time: settings.teleprinter_character.tenths(),
                echo: settings.echo,
                free: station.teleprinter_free.tenths(),
                position: station.keyboard.position(),
                typed: hex_lines(station.keyboard.rows()),
                printed: hex_lines(&station.printed.to_vec()),
            },
            plotter: Plotter {
                x: plotter.pen.x,
                y: plotter.pen.y,
                down: plotter.down,
                free: plotter.free.tenths(),
                strokes: strokes
                    .map(|Stroke { from, to }| [from.x, from.y, to.x, to.y])
                    .collect(),
            },
            store: core_lines(machine),
        }
    }

    fn machine(&self) -> Result<Machine, String> {
        let unknown = |key| move |error: UnknownHardware| format!("`{key}`: {error}");
        let model: Model = self.model.parse().map_err(unknown("model"))?;
        let size: StoreSize = self.store_size.parse().map_err(unknown("store_size"))?;
        model.check_store(size).map_err(unknown("store_size"))?;
        let mut machine = Machine::new(model, size);
        self.set_processor(&mut machine)?;
        self.set_station(&mut machine)?;
        self.set_plotter(&mut machine)?;
        machine.settings = self.settings()?;
        machine.counters = Counters {
            instructions: count(self.clock.instructions)?,
            processor: time(self.clock.processor)?,
            held: time(self.clock.held)?,
            reader_rows: count(self.reader.count)?,
            punch_rows: count(self.punch.count)?,
        };
        Ok(machine)
    }

    fn set_processor(&self, machine: &mut Machine) -> Result<(), String> {
        let processor = &self.processor;
        machine.a = word(processor.a)?;
        machine.q = word(processor.q)?;
        machine.s = word(processor.s)?;
        machine.levels.current =
            Level::new(processor.level).ok_or(format!("there is no level {}", processor.level))?;
        machine.levels.latched = processor.interrupts;
        machine.levels.deferring = processor.interrupt_deferred;

        let store = &mut machine.store;
        store.show_initial_instructions(false);
        for (&first, line) in &self.store {
            let fault = |what: &str| format!("the store's line {first} {what}");
            for (offset, digits) in line.split(' ').enumerate() {
                let bits = u32::from_str_radix(digits, 8).map_err(|_| fault("is not in octal"))?;
                let word = word(bits)?;
                u16::try_from(usize::from(first) + offset)
                    .ok()
                    .and_then(|at| store.write(Address::new(at), word).ok())
                    .ok_or_else(|| fault("lies outside the store"))?;
            }
        }
        store.show_initial_instructions(processor.initial_instructions);
        Ok(())
    }

    fn set_station(&self, machine: &mut Machine) -> Result<(), String> {
        let (reader, punch, teleprinter) = (&self.reader, &self.punch, &self.teleprinter);
        let station = &mut machine.station;
        station.reader = feed(&reader.tape, reader.position)?;
        station.reader_ready = time(reader.ready)?;
        station.reader_next = time(reader.next)?;
        for row in rows(&punch.tape)? {
            station.punched.push(row);
        }
        station.punch_free = punch.free.map(time).transpose()?;
        station.last_punched = punch.last_row;
        station.repeats = count(punch.repeats)?;
        station.keyboard = feed(&teleprinter.typed, teleprinter.position)?;
        for row in rows(&teleprinter.printed)? {
            station.printed.push(row);
        }
        station.teleprinter_free = time(teleprinter.free)?;
        Ok(())
    }

    fn set_plotter(&self, machine: &mut Machine) -> Result<(), String> {
        let point = |x, y| Point { x, y };
        let plotter = &mut machine.plotter;
        plotter.pen = point(self.plotter.x, self.plotter.y);
        plotter.down = self.plotter.down;
        plotter.free = time(self.plotter.free)?;
        for &[x0, y0, x1, y1] in &self.plotter.strokes {
            let (from, to) = (point(x0, y0), point(x1, y1));
            plotter.strokes.push(Stroke { from, to });
        }
        Ok(())
    }

    fn settings(&self) -> Result<Settings, String> {
        let punch_power_down = match &self.punch.power_down {
            Some(motor) => Some(PowerDown {
                idle: time(motor.idle)?,
                run_up: time(motor.run_up)?,
            }),
            None => None,
        };
        Ok(Settings {
            keys: word(self.switches.keys)?,
            trace_interrupts: self.switches.trace,
            select_input: (&self.switches.input).into(),
            select_output: (&self.switches.output).into(),
            reader_mode: match self.reader.mode {
                1 => ReaderMode::One,
                2 => ReaderMode::Two,
                3 => ReaderMode::Three,
                mode => return Err(format!("the reader has no mode {mode}")),
            },
            reader_row: time(self.reader.row_time)?,
            punch_row: time(self.punch.row_time)?,
            teleprinter_character: time(self.teleprinter.character_time)?,
            punch_power_down,
            echo: self.teleprinter.echo,
            log_transfers: false,
            date: rows(&self.switches.date)?,
        })
    }
}

pub(super) fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, String> {
    serde_json::from_slice(body).map_err(|error| format!("{error} of its JSON"))
}

pub(super) fn read(body: &[u8]) -> Result<Contents, String> {
    let state: State = parse(body)?;
    Ok(Contents {
        machine: state.machine()?,
        notes: Notes {
            program: state.program,
            ..Notes::default()
        },
        attached: Vec::new(),
    })
}

impl From<Select> for Switch {
    fn from(select: Select) -> Switch {
        match select {
            Select::Auto => Switch::Auto,
            Select::Tape => Switch::Tape,
            Select::Teleprinter => Switch::Teleprinter,
        }
    }
}

impl From<&Switch> for Select {
    fn from(switch: &Switch) -> Select {
        match switch {
            Switch::Auto => Select::Auto,
            Switch::Tape => Select::Tape,
            Switch::Teleprinter => Select::Teleprinter,
        }
    }
}

/// The core itself, with what lies behind the initial instructions.
fn core_lines(machine: &Machine) -> BTreeMap<u16, String> {
    let mut store = machine.store.clone();
    store.show_initial_instructions(false);
    let core: Vec<Word> = (0..=u16::MAX)
        .map_while(|at| store.read(Address::new(at)).ok())
        .collect();
    let lines = (0..=u16::MAX).step_by(WORDS_A_LINE);
    lines
        .zip(core.chunks(WORDS_A_LINE))
        .filter(|(_, words)| words.iter().any(|&word| word != Word::ZERO))
        .map(|(first, words)| (first, octal(words.iter().copied())))
        .collect()
}

/// Words in octal, with a space between them.
pub(super) fn octal(words: impl Iterator<Item = Word>) -> String {
    let words: Vec<String> = words.map(|word| format!("{:06o}", word.bits())).collect();
    words.join(" ")
}

fn hex_lines(rows: &[u8]) -> Vec<String> {
    let digit = |value: u8| char::from(b"0123456789abcdef"[usize::from(value)]);
    let digits = |&row: &u8| [digit(row >> 4), digit(row & 15)];
    let lines = rows.chunks(ROWS_A_LINE);
    lines.map(|l| l.iter().flat_map(digits).collect()).collect()
}

fn rows(lines: &[String]) -> Result<Vec<u8>, String> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let row = |pair: &[u8]| match *pair {
        [high, low] => u8::try_from(digit(high)? << 4 | digit(low)?).ok(),
        _ => None,
    };
    let pairs = lines.iter().flat_map(|line| line.as_bytes().chunks(2));
    let rows: Option<Vec<u8>> = pairs.map(row).collect();
    rows.ok_or_else(|| "a tape is not in pairs of hexadecimal digits".to_owned())
}

fn feed(lines: &[String], position: usize) -> Result<Feed, String> {
    let mut feed = Feed::default();
    feed.mount(rows(lines)?);
    feed.seek(position);
    if feed.position() != position {
        return Err(format!("position {position} is past the end of its tape"));
    }
    Ok(feed)
}

pub(super) fn word(bits: u32) -> Result<Word, String> {
    match bits {
        0..=Word::MASK => Ok(Word::from_bits(bits)),
        _ => Err(format!("{bits} does not fit in 18 bits")),
    }
}

fn count(count: u64) -> Result<u64, String> {
    match count {
        0..=LARGEST_COUNT => Ok(count),
        _ => Err(format!("{count} is too large for a time or a count")),
    }
}

pub(super) fn time(tenths: u64) -> Result<Time, String> {
    count(tenths).map(Time::from_tenths)
}
