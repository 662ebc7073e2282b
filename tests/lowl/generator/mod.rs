//! Random LOWL programs that keep the rules, always stop, and try hard to catch the translator
//! remembering something that is no longer true.
//!
//! Numbers live in two areas of twenty words: the variables N0 to N19, and TABLE. Between
//! fragments, the pointers P0 to P2 hold the address of word 4 to 7 of an area, H holds the address
//! of one of those pointers, C0 and C1 point likewise into TEXT, and K is from 0 to 3.

mod characters;
mod control;
mod numbers;
mod pointers;

const SECTIONS: usize = 4;
const SUBROUTINES: usize = 4;

/// What a MESS or a STR may hold.
const PRINTABLE: &[u8] = b"ABCXYZ0123456789  $$()*+,-./:;<=>!\"#%&?@[\\]^_";
const NAMED: [&str; 4] = ["NLREP", "SPREP", "TABREP", "QUTREP"];

/// The numeric variables that are used by name. Most have several names, and some of those mean
/// something to the GPM or to the run-time system.
const NUMBERS: [&[&str]; 6] = [
    &["N4", "TYPE", "DEF"],
    &["N5", "B"],
    &["N6", "VAL", "LAV"],
    &["N7"],
    &["N8", "UPDATE"],
    &["N9", "X"],
];
const POINTERS: [&[&str]; 3] = [&["P0", "ALIAS0", "ALIAS"], &["P1", "WRITE"], &["P2"]];
const CHARACTER_POINTERS: [&[&str]; 2] = [&["C0", "R"], &["C1"]];
/// Constants, each at the index of its value.
const CONSTANTS: [&str; 4] = ["NOUGHT", "S", "BAR", "THREE"];

pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        state: seed,
        text: String::new(),
        fresh: 0,
        depth: 0,
        loops: 0,
        subroutines: Vec::new(),
        inside: None,
        reload: None,
    };
    generator.program();
    generator.text
}

#[derive(Clone)]
struct Subroutine {
    name: String,
    takes_parameter: bool,
    exits: usize,
}

struct Generator {
    state: u64,
    text: String,
    /// How many labels have been invented.
    fresh: usize,
    /// How deeply blocks are nested here.
    depth: usize,
    /// How many loops have been given a counter.
    loops: usize,
    /// Those already written, which may be called without recursion.
    subroutines: Vec<Subroutine>,
    inside: Option<Subroutine>,
    /// A load, without its flag, that would fetch what the register holds.
    reload: Option<String>,
}

/// Writes one statement.
macro_rules! emit {
    ($generator:expr, $($format:tt)*) => {{
        let statement = format!($($format)*);
        $generator.statement(&statement)
    }};
}
use emit;

impl Generator {
    const COUNTERS: usize = 8;

    /// A number below `bound`, by the SplitMix64 method.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ z >> 31) % bound as u64) as usize
    }

    fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of the names of one of these variables.
    fn name(&mut self, variables: &[&'static [&'static str]]) -> &'static str {
        let names = self.pick(variables);
        self.pick(names)
    }

    /// Some way of writing `value`.
    fn spell(&mut self, value: usize) -> String {
        match self.below(10) {
            0 | 1 if value < CONSTANTS.len() => CONSTANTS[value].into(),
            2 if value == 1 => self.pick(&["OF(LNM)", "OF(LCH)", "OF(LICH)"]).into(),
            2 => format!("OF({value}*LNM)"),
            3 if value < 100 => format!("OF({}*LCH-LNM)", value + 1),
            4 if (1..100).contains(&value) => format!("OF({}*LNM+LCH)", value - 1),
            5 if value <= 32 => format!("OF(LHV-{}*LNM)", 32 - value),
            _ => value.to_string(),
        }
    }

    /// A literal, usually small enough for comparisons to be close.
    fn literal(&mut self) -> String {
        let value = self.pick(&[0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 7, 32]);
        self.spell(value)
    }

    fn string(&mut self, length: usize) -> String {
        (0..length).map(|_| self.pick(PRINTABLE) as char).collect()
    }

    fn statement(&mut self, statement: &str) {
        self.text += &format!("\t{}\n", statement.replacen(' ', "\t", 1));
        self.reload = None;
        if self.one_in(40) {
            self.text += "\tNB\t'A COMMENT; IT (KEEPS) <EVERYTHING>, :AS;'\n";
        }
    }

    fn new_label(&mut self) -> String {
        self.fresh += 1;
        format!("L{}", self.fresh)
    }

    fn place(&mut self, label: &str) {
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        self.text += &format!("[{label}]");
        if self.one_in(6) {
            self.text.push('\n');
        }
    }

    fn program(&mut self) {
        emit!(self, "PRGST 'RANDOM'");
        self.declarations();
        self.tables();
        for index in 0..SUBROUTINES {
            self.subroutine(index);
        }
        self.linked_routine();
        self.text += include_str!("frame.lowl");
        self.place("BEGIN");
        for statement in [
            "LAV FFPT,X",
            "STV BASE,X",
            "LAV LFPT,X",
            "STV TOP,X",
            "CLEAR PART",
        ] {
            self.statement(statement);
        }
        self.initial_values();
        self.place("CHOOSE");
        emit!(self, "GOADD PART");
        for section in 0..=SECTIONS {
            emit!(self, "GO PART{section},0,X,T");
        }
        for section in 0..SECTIONS {
            self.place(&format!("PART{section}"));
            for _ in 0..7 {
                self.fragment();
            }
            emit!(self, "GO NEXT,0,X,X");
        }
        self.place(&format!("PART{SECTIONS}"));
        emit!(self, "GOSUB MDQUIT,X");
        emit!(self, "PRGEN");
    }

    fn declarations(&mut self) {
        let plain = "FFPT LFPT SRCPT DSTPT PARNM LINKPT BASE TOP PART AT LIMIT POWER DIGIT STEP \
            P0 P1 P2 H C0 C1 K SPARE";
        for name in plain.split(' ') {
            emit!(self, "DCL {name}");
        }
        for index in 0..Self::COUNTERS {
            emit!(self, "DCL I{index}");
        }
        for index in 0..20 {
            emit!(self, "DCL N{index}");
            // An alias takes no word, even in the middle of a run of variables.
            if index == 5 {
                emit!(self, "EQU STACK,FFPT");
            }
        }
        for names in NUMBERS.iter().chain(&POINTERS).chain(&CHARACTER_POINTERS) {
            for pair in names.windows(2) {
                emit!(self, "EQU {},{}", pair[1], pair[0]);
            }
        }
        for (value, name) in CONSTANTS.iter().enumerate() {
            emit!(self, "IDENT {name},{value}");
        }
    }

    fn tables(&mut self) {
        self.place("TABLE");
        for index in 0..20 {
            if index == 4 {
                self.place("MIDDLE");
            }
            match self.below(3) {
                0 => emit!(self, "CON -{}", 1 + self.below(4)),
                _ => emit!(self, "CON {}", self.literal()),
            }
        }
        self.place("TEXT");
        for _ in 0..8 {
            emit!(self, "STR '{}'", self.string(2));
            if self.one_in(3) {
                emit!(self, "NCH {}", self.pick(&NAMED));
            }
        }
        self.place("DIGITS");
        emit!(self, "STR '0123456789'");
        self.place("POWERS");
        for power in (0..6).rev() {
            emit!(self, "CON {}", 10_i32.pow(power));
        }
    }

    fn initial_values(&mut self) {
        for statement in [
            "LAA TABLE,C",
            "STV SRCPT,X",
            "LAA N0,D",
            "STV DSTPT,X",
            "LAL 20",
            "FMOVE",
            "LAA N5,D",
            "STV P0,X",
            "LAA MIDDLE,C",
            "STV P1,P",
            "AAL 2",
            "STV P2,X",
            "LAA P1,D",
            "STV H,X",
            "LAA TEXT,C",
            "AAL 4",
            "STV C0,P",
            "AAL 3",
            "STV C1,X",
            "CLEAR K",
        ] {
            self.statement(statement);
        }
    }

    /// Some statements that need no register and may leave any.
    fn fragment(&mut self) {
        match self.below(if self.depth > 2 { 14 } else { 20 }) {
            0..=4 => self.calculation(),
            5 | 6 => self.clears_and_bumps(),
            7 | 8 => self.character(),
            9..=11 => self.pointer_change(),
            12 => self.stacks_and_moves(),
            13 => self.mark(),
            14 => self.stacks_and_moves(),
            15 => self.extreme_comparison(),
            _ => self.control(),
        }
    }

    fn block(&mut self) {
        self.depth += 1;
        for _ in 0..self.below(3).saturating_sub(self.depth / 3) {
            self.fragment();
        }
        self.depth -= 1;
    }

    /// Leaves a sign that control has passed this way.
    fn mark(&mut self) {
        match self.below(4) {
            0 => emit!(self, "BUMP N{},1", 16 + self.below(4)),
            _ => {
                let length = 1 + self.below(4);
                let operation = self.pick(&["MESS", "MESS", "QMESS", "RMESS"]);
                emit!(self, "{operation} '{}'", self.string(length));
            }
        }
    }
}
