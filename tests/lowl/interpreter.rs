//! A LOWL interpreter, as plain as possible and sharing no code with the product: the standard
//! that the translator is held to. It refuses to go on where the language leaves a result undefined.

use std::collections::HashMap;

const WORKSPACE: usize = 2000;
const LINE_BUFFER: usize = 256;
const MOST_STEPS: usize = 5_000_000;
const LARGEST: i32 = 131_071;

/// What a program did that the language does not define.
#[derive(Debug, PartialEq, Eq)]
pub enum Undefined {
    /// A result, or the difference of two things compared, is too large for a word.
    Overflow,
    Other(String),
}

/// Runs a program in the source form on the lines of `typed`, and gives the teleprinter's paper.
pub fn run(program: &str, typed: &str) -> Result<String, Undefined> {
    let mut machine = Machine::load(program, typed);
    let mut next = Some(machine.names["BEGIN"] as usize);
    for _ in 0..MOST_STEPS {
        match next {
            Some(at) => next = machine.step(at)?,
            None => return Ok(machine.paper),
        }
    }
    Err(Undefined::Other("the program does not stop".into()))
}

/// The one register that is defined, if any.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Live {
    Nothing,
    A(i32),
    B(i32),
    C(i32),
    /// The register less the operand, after a comparison.
    Difference(i32),
}

#[derive(Clone)]
struct Statement<'a> {
    operation: &'a str,
    arguments: Vec<&'a str>,
}

struct Machine<'a> {
    code: Vec<Statement<'a>>,
    /// An address, a constant's value, or an index into `code`.
    names: HashMap<&'a str, i32>,
    store: Vec<i32>,
    line_buffer: usize,
    links: HashMap<&'a str, usize>,
    live: Live,
    typed: std::str::Lines<'a>,
    paper: String,
}

fn character(c: char) -> i32 {
    if c == '$' { '\n' as i32 } else { c as i32 }
}

fn named_character(name: &str) -> i32 {
    match name {
        "NLREP" => 10,
        "SPREP" => 32,
        "TABREP" => 9,
        "QUTREP" => 34,
        "SLREP" => 256,
        "STOPCD" => 257,
        _ => panic!("{name} is not a character"),
    }
}

fn fitting(value: i64) -> Result<i32, Undefined> {
    let fits = value.abs() <= LARGEST.into();
    fits.then_some(value as i32).ok_or(Undefined::Overflow)
}

impl<'a> Machine<'a> {
    fn load(program: &'a str, typed: &'a str) -> Machine<'a> {
        let mut machine = Machine {
            code: Vec::new(),
            names: HashMap::new(),
            store: vec![0],
            line_buffer: 0,
            links: HashMap::new(),
            live: Live::Nothing,
            typed: typed.lines(),
            paper: String::new(),
        };
        let mut labels = Vec::new();
        for mut line in program.lines() {
            if let Some((label, rest)) = line.strip_prefix('[').and_then(|l| l.split_once(']')) {
                labels.push(label);
                line = rest;
            }
            let line = line.trim();
            let (operation, rest) = line.split_once(['\t', ' ']).unwrap_or((line, ""));
            let arguments = match rest.trim().strip_prefix('\'') {
                Some(string) => vec![string.trim_end_matches('\'')],
                None => rest.trim().split(',').collect(),
            };
            if !["", "NB", "PRGST"].contains(&operation) {
                let place = machine.lay_down(Statement {
                    operation,
                    arguments,
                });
                machine.names.extend(labels.drain(..).map(|l| (l, place)));
            }
        }
        machine.line_buffer = machine.store.len();
        let first_free = machine.line_buffer + LINE_BUFFER;
        machine.store.resize(first_free + WORKSPACE, 0);
        *machine.variable("FFPT") = first_free as i32;
        *machine.variable("LFPT") = (first_free + WORKSPACE) as i32;
        machine
    }

    /// Places a statement, and gives the value of any label on it.
    fn lay_down(&mut self, statement: Statement<'a>) -> i32 {
        let here = self.store.len() as i32;
        let arguments = &statement.arguments;
        match statement.operation {
            "DCL" => {
                self.names.insert(arguments[0], here);
                self.store.push(0);
            }
            "EQU" | "IDENT" => drop(self.names.insert(arguments[0], self.number(arguments[1]))),
            "CON" => self.store.push(self.number(arguments[0])),
            "RL" => self.store.push(self.number(arguments[1])),
            "WTHS" => self.store.push(LARGEST),
            "NCH" => self.store.push(named_character(arguments[0])),
            "STR" => self.store.extend(arguments[0].chars().map(character)),
            operation => {
                let index = self.code.len() as i32;
                if operation == "SUBR" || operation == "LINKR" {
                    self.names.insert(arguments[0], index);
                }
                self.code.push(statement);
                return index;
            }
        }
        here
    }

    fn number(&self, text: &str) -> i32 {
        let Some(sum) = text.strip_prefix("OF(") else {
            return text.parse().unwrap_or_else(|_| self.names[text]);
        };
        let factor = |text: &str| match text {
            "LNM" | "LCH" | "LICH" => 1,
            "LHV" => 32,
            _ => text.parse().unwrap(),
        };
        let term = |text: &str| text.split('*').map(factor).product::<i32>();
        let sum = sum.trim_end_matches(')');
        match sum.split_once('-') {
            Some((left, right)) => term(left) - term(right),
            None => sum.split('+').map(term).sum(),
        }
    }

    fn variable(&mut self, name: &str) -> &mut i32 {
        &mut self.store[self.names[name] as usize]
    }

    fn word(&mut self, address: i32) -> &mut i32 {
        assert!(address > 0, "no word has the address {address}");
        &mut self.store[address as usize]
    }

    fn pointed_at(&mut self, pointer: &str) -> &mut i32 {
        let address = *self.variable(pointer);
        self.word(address)
    }

    /// Obeys one statement, and gives the next, or nothing at the end of the run.
    fn step(&mut self, at: usize) -> Result<Option<usize>, Undefined> {
        use Live::*;
        let Statement {
            operation,
            arguments,
        } = self.code[at].clone();
        let first = arguments[0];
        let target = |machine: &Machine| machine.names[first] as usize;
        let operand = match operation {
            "LAV" | "LBV" | "AAV" | "SAV" | "ABV" | "SBV" | "ANDV" | "CAV" | "GOADD" => {
                *self.variable(first)
            }
            "LAI" | "LCI" | "CAI" | "CCI" => *self.pointed_at(first),
            "LAL" | "LAA" | "LAM" | "LCM" | "SBL" | "AAL" | "SAL" | "MULTL" | "ANDL" | "ORL"
            | "CAL" | "EXIT" => self.number(first),
            "LCN" | "CCN" => named_character(first),
            "CCL" => character(first.chars().next().unwrap()),
            _ => 0,
        };
        let (wide, mut next) = (i64::from(operand), at + 1);
        self.live = match (operation, self.live) {
            ("LAV" | "LAI" | "LAL" | "LAA", _) => A(operand),
            ("LCI" | "LCN", _) => C(operand),
            ("LBV", _) => B(operand),
            ("ABV", B(b)) => B(b + operand),
            ("SBV" | "SBL", B(b)) => B(b - operand),
            ("LAM", B(b)) => A(*self.word(b + operand)),
            ("LCM", B(b)) => C(*self.word(b + operand)),
            ("AAV" | "AAL", A(a)) => A(fitting(i64::from(a) + wide)?),
            ("SAV" | "SAL", A(a)) => A(fitting(i64::from(a) - wide)?),
            ("MULTL", A(a)) => A(fitting(i64::from(a) * wide)?),
            ("ANDV" | "ANDL", A(a)) => A(fitting((a & operand).into())?),
            ("ORL", A(a)) => A(a | operand),
            ("ALIGN", A(a)) => A(a),
            ("STV" | "STI", A(a)) => {
                *match operation {
                    "STV" => self.variable(first),
                    _ => self.pointed_at(first),
                } = a;
                if arguments[1] == "P" { A(a) } else { Nothing }
            }
            ("CAV" | "CAI" | "CAL", A(x)) | ("CCI" | "CCL" | "CCN", C(x)) => {
                Difference(fitting(i64::from(x) - wide)?)
            }
            ("GOEQ" | "GONE" | "GOGR" | "GOGE" | "GOLT" | "GOLE", Difference(d)) => {
                let holds = [d == 0, d != 0, d > 0, d >= 0, d < 0, d <= 0];
                let names = ["GOEQ", "GONE", "GOGR", "GOGE", "GOLT", "GOLE"];
                if names
                    .iter()
                    .zip(holds)
                    .any(|pair| pair == (&operation, true))
                {
                    next = target(self);
                }
                Nothing
            }
            ("GOPC", C(c)) => {
                if !u8::try_from(c).is_ok_and(|c| c.is_ascii_alphanumeric()) {
                    next = target(self);
                }
                Nothing
            }
            ("GOND", C(c @ 48..=57)) => A(c - 48),
            ("GOND", C(_)) => {
                next = target(self);
                Nothing
            }
            ("GO", live) => {
                next = target(self);
                live
            }
            ("GOSUB", live) if arguments[1] != "X" => {
                next = self.call(at, target(self))?;
                if self.code[next - 1].arguments.get(1) == Some(&"PARNM") {
                    live
                } else {
                    Nothing
                }
            }
            _ => {
                match self.finish(at, operand)? {
                    Some(after) => next = after,
                    None => return Ok(None),
                }
                Nothing
            }
        };
        Ok(Some(next))
    }

    fn call(&mut self, from: usize, to: usize) -> Result<usize, Undefined> {
        let Statement {
            operation,
            arguments,
        } = self.code[to].clone();
        match (operation, arguments.get(1), self.live) {
            ("LINKR", ..) => *self.variable("LINKPT") = from as i32,
            (_, Some(&"PARNM"), Live::A(a)) => *self.variable("PARNM") = a,
            (_, Some(&"PARNM"), _) => return Err(self.undefined(from)),
            _ => {}
        }
        self.links.insert(arguments[0], from);
        Ok(to + 1)
    }

    /// Obeys one of the statements that leave no register defined, as `step` does.
    fn finish(&mut self, at: usize, operand: i32) -> Result<Option<usize>, Undefined> {
        use Live::*;
        let Statement {
            operation,
            arguments,
        } = self.code[at].clone();
        let first = arguments[0];
        let mut next = at + 1;
        match (operation, first, self.live) {
            ("CLEAR", ..) => *self.variable(first) = 0,
            ("BUMP", ..) => {
                let sum = *self.variable(first) + self.number(arguments[1]);
                *self.variable(first) = fitting(sum.into())?;
            }
            ("GOADD", ..) => next += operand as usize,
            ("EXIT", ..) => next = self.links[arguments[1]] + operand as usize,
            ("LINKB", ..) => next = *self.variable("LINKPT") as usize + 1,
            ("CSS", ..) => {}
            ("FSTK", _, A(x)) | ("CFSTK", _, C(x)) => {
                *self.pointed_at("FFPT") = x;
                *self.variable("FFPT") += 1;
            }
            ("BSTK", _, A(x)) => {
                *self.variable("LFPT") -= 1;
                *self.pointed_at("LFPT") = x;
            }
            ("UNSTK", ..) => {
                *self.variable(first) = *self.pointed_at("LFPT");
                *self.variable("LFPT") += 1;
            }
            ("FMOVE" | "BMOVE", _, A(count)) => {
                let (from, to) = (*self.variable("SRCPT"), *self.variable("DSTPT"));
                for n in 0..count {
                    let n = if operation == "FMOVE" {
                        n
                    } else {
                        count - 1 - n
                    };
                    *self.word(to + n) = *self.word(from + n);
                }
            }
            ("MESS" | "QMESS" | "RMESS", ..) => {
                self.paper
                    .push_str(&first.replace('$', "\n").to_uppercase());
            }
            ("GOSUB", "MDERCH" | "MDQCH" | "MDRCH", C(c)) => self.paper.push(c as u8 as char),
            ("GOSUB", "MDLINE", _) => next += usize::from(self.read_line()),
            ("GOSUB", "MDQUIT" | "MDFAIL" | "MDFULL", _) => return Ok(None),
            _ => return Err(self.undefined(at)),
        }
        let pushed = ["FSTK", "CFSTK", "BSTK"].contains(&operation);
        if pushed && *self.variable("FFPT") >= *self.variable("LFPT") {
            next = self.names["ERLSO"] as usize;
        }
        Ok(Some(next))
    }

    fn read_line(&mut self) -> bool {
        let Some(line) = self.typed.next().map(|line| format!("{line}\n")) else {
            return false;
        };
        self.paper.push_str(&line);
        *self.variable("IBFPT") = self.line_buffer as i32;
        let buffer = &mut self.store[self.line_buffer..][..LINE_BUFFER];
        for (word, c) in buffer.iter_mut().zip(line.chars()) {
            *word = c as i32;
        }
        true
    }

    fn undefined(&self, at: usize) -> Undefined {
        let Statement {
            operation,
            arguments,
        } = &self.code[at];
        Undefined::Other(format!("{operation} {arguments:?} with {:?}", self.live))
    }
}
