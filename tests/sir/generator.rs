//! Random texts that use all of the language that both assemblers take, without error.

/// Xorshift, so that a text follows from its seed alone.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(seed | 1)
    }

    /// A number from 0 up to, but not including, `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn letters(&mut self, alphabet: &[u8], count: usize) -> String {
        (0..count)
            .map(|_| char::from(self.pick(alphabet)))
            .collect()
    }

    fn digits(&mut self, most: usize) -> String {
        let count = 1 + self.below(most);
        self.letters(b"0123456789", count)
    }
}

/// Few spellings, so that the same one often has several meanings.
const SHARED: [&str; 6] = ["A", "B2", "SUM", "TOTALS", "Z9Z9Z", "LONGER"];
const SUB_GLOBALS: [&str; 2] = ["OWN", "MINE"];

struct Writer {
    dice: Dice,
    text: String,
    /// The globals that have been listed, and whether each has been located.
    globals: Vec<(&'static str, bool)>,
}

pub fn text(seed: u64) -> String {
    let mut writer = Writer {
        dice: Dice::new(seed),
        text: String::new(),
        globals: Vec::new(),
    };
    for _ in 0..=writer.dice.below(3) {
        writer.program();
    }
    for (name, located) in writer.globals.clone() {
        if !located {
            writer.put(name);
        }
    }
    writer.text
}

impl Writer {
    /// Adds an element and some way of ending it.
    fn put(&mut self, element: &str) {
        let line = self.text.rsplit('\n').next().map_or(0, str::len);
        let endings = [
            " ",
            "   ",
            "\n",
            "\r\n",
            "\t",
            "\n\x14",
            " (A [ % NOTE\n) ",
            " ((T))",
        ];
        let ending = if line > 50 {
            "\n"
        } else {
            self.dice.pick(&endings)
        };
        match self.dice.one_in(8) {
            true => self.text += &element.to_ascii_lowercase(),
            false => self.text += element,
        }
        self.text += ending;
    }

    fn program(&mut self) {
        let mut sub_globals = Vec::new();
        for _ in 0..=self.dice.below(4) {
            self.block(&mut sub_globals);
        }
        self.put("%");
    }

    fn block(&mut self, sub_globals: &mut Vec<&'static str>) {
        let (mut list, mut names, mut unlocated) = (Vec::new(), Vec::new(), Vec::new());
        for name in SHARED {
            names.push(name);
            if self.dice.one_in(2) {
                unlocated.push(name);
                continue;
            }
            list.push(name.to_owned());
            if self.globals.iter().all(|global| global.0 != name) {
                self.globals.push((name, false));
            }
            let global = self.globals.iter_mut().find(|g| g.0 == name).unwrap();
            if !global.1 && self.dice.one_in(2) {
                global.1 = true;
                unlocated.push(name);
            }
        }
        let name = self.dice.pick(&SUB_GLOBALS);
        names.push(name);
        let is_new = !sub_globals.contains(&name);
        let quote = if is_new || self.dice.one_in(2) {
            "\""
        } else {
            ""
        };
        list.push(format!("{quote}{name}"));
        if is_new {
            sub_globals.push(name);
            unlocated.push(name);
        }
        let separator = self.dice.pick(&[" ", "\n"]);
        self.put(&format!("\n[{}]", list.join(separator)));

        let mut labels = Vec::new();
        while !unlocated.is_empty() {
            match self.dice.below(10) {
                0 | 1 => {
                    let name = unlocated.swap_remove(self.dice.below(unlocated.len()));
                    self.locate(name, &mut labels);
                }
                2 => self.directive(&labels),
                3 | 4 => {
                    let constant = self.constant();
                    self.put(&constant);
                }
                _ => self.instruction(&names),
            }
        }
    }

    fn locate(&mut self, name: &'static str, labels: &mut Vec<&'static str>) {
        if self.dice.one_in(5) {
            let value = self.dice.below(16384);
            return self.put(&format!("{name}={value}"));
        }
        labels.push(name);
        let tail = if name.len() == 6 {
            self.dice.pick(&["", "X", "123"])
        } else {
            ""
        };
        self.put(&format!("{name}{tail}"));
    }

    fn directive(&mut self, labels: &[&str]) {
        let (near, far) = (self.dice.below(20), 50 + self.dice.below(5000));
        let directive = match self.dice.below(10) {
            0 => format!(">{near}"),
            1 => format!(">+{near}"),
            2 => format!("^{}{far}", self.dice.pick(&["", "+"])),
            3 => format!("^{near};"),
            4 => format!("^;+{near}"),
            5 if !labels.is_empty() => format!("^{}+{near}", self.dice.pick(labels)),
            6 => format!("*{}", self.dice.pick(&[0, 1, 2, 3, 10, 16, 17, 19, 27, 70])),
            7 => "<".to_owned(),
            _ => "$".to_owned(),
        };
        self.put(&directive);
    }

    fn constant(&mut self) -> String {
        let dice = &mut self.dice;
        let sign = dice.pick(&["+", "-"]);
        match dice.below(8) {
            0 | 1 => format!("{sign}{}", dice.below(4)),
            2 => format!("{sign}{}", dice.below(131_072)),
            3 => format!("{sign}{}.{}", dice.pick(&["", "0"]), dice.digits(6)),
            4 => format!("{sign}.00{}/{}", dice.digits(4), dice.below(7)),
            5 => {
                let whole = dice.digits(6);
                let bits = 32 - whole.parse::<u32>().unwrap().leading_zeros() as usize;
                format!(
                    "{sign}{whole}.{}/-{}",
                    dice.digits(6),
                    bits + dice.below(20)
                )
            }
            6 => {
                let count = dice.below(7);
                format!("&{}", dice.letters(b"01234567", count))
            }
            _ => {
                let (mark, count) = (dice.pick(&['\\', '#']), dice.below(4));
                let characters = dice.letters(b"AZ09 \"#$%&'()*[\\]^_@?", count);
                format!("{mark}{characters}{}", if count < 3 { "\n" } else { "" })
            }
        }
    }

    fn instruction(&mut self, names: &[&str]) {
        let (stroke, gap) = (
            self.dice.pick(&["", "", "/"]),
            self.dice.pick(&[" ", "  ", "\n"]),
        );
        let (number, sign) = (self.dice.below(8192), self.dice.pick(&["+", "-"]));
        let mut function = self.dice.below(16);
        let address = match self.dice.below(9) {
            0 => number.to_string(),
            1 => format!("{number};"),
            2 => format!(";{}{number}", self.dice.pick(&["+", "-", ""])),
            3 => format!("{}{sign}{number}", self.dice.pick(names)),
            4 | 5 => self.dice.pick(names).to_owned(),
            kind => {
                let inner =
                    std::mem::replace(&mut function, self.dice.pick(&[0, 1, 2, 4, 6, 12, 13]));
                match kind {
                    6 => format!("={stroke}{inner} {number}{}", self.dice.pick(&["", ";"])),
                    _ => self.constant(),
                }
            }
        };
        self.put(&format!("{stroke}{function}{gap}{address}"));
    }
}
