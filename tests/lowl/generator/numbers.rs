//! Fragments that load, change, test and store A.

use super::{Generator, NUMBERS, POINTERS, emit};

const JUMPS: [&str; 6] = ["GOEQ", "GONE", "GOGR", "GOGE", "GOLT", "GOLE"];

impl Generator {
    pub(super) fn calculation(&mut self) {
        self.number();
        self.use_number();
    }

    /// Leaves a number in A.
    pub(super) fn number(&mut self) {
        self.load_number();
        self.change_number();
    }

    fn load_number(&mut self) {
        match self.below(8) {
            0..=2 => self.fetch("LAV", &NUMBERS),
            3 => self.fetch("LAI", &POINTERS),
            4 | 5 => emit!(self, "LAL {}", self.literal()),
            _ => {
                let pointer = self.name(&POINTERS);
                self.indexed("LAM", pointer);
            }
        }
    }

    /// A load that can be repeated with the flag R, perhaps under another name.
    pub(super) fn fetch(&mut self, operation: &str, variables: &[&'static [&'static str]]) {
        let names = self.pick(variables);
        emit!(self, "{operation} {},X", self.pick(names));
        self.reload = Some(format!("{operation} {}", self.pick(names)));
    }

    /// Needs a number in A, and leaves one there.
    pub(super) fn change_number(&mut self) {
        for _ in 0..self.pick(&[0, 0, 1, 1, 2, 3, 4]) {
            match self.below(16) {
                0..=2 => emit!(self, "SAV {}", self.name(&NUMBERS)),
                3 | 4 => emit!(self, "AAV {}", self.name(&NUMBERS)),
                5 => emit!(self, "AAL {}", self.literal()),
                6 | 7 => emit!(self, "SAL {}", self.literal()),
                8 => {
                    let factor = self.pick(&[0, 1, 2, 2, 3, 4, 5, 8]);
                    emit!(self, "MULTL {}", self.spell(factor));
                }
                9 => emit!(self, "{} {}", self.pick(&["ANDL", "ORL"]), self.literal()),
                10 => emit!(self, "ANDV {}", self.name(&NUMBERS)),
                11 => emit!(self, "ALIGN"),
                12 | 13 => self.store("P"),
                _ => self.keep_register(Generator::load_negated),
            }
        }
    }

    fn load_negated(&mut self) {
        self.load_number();
        if self.one_in(2) {
            emit!(self, "SAV {}", self.name(&NUMBERS));
        }
    }

    fn store(&mut self, flag: &str) {
        let (store, load, names) = match self.below(3) {
            0 => ("STI", "LAI", self.pick(&POINTERS)),
            _ => ("STV", "LAV", self.pick(&NUMBERS)),
        };
        emit!(self, "{store} {},{flag}", self.pick(names));
        self.reload = Some(format!("{load} {}", self.pick(names)));
    }

    /// Needs a number in A.
    pub(super) fn use_number(&mut self) {
        match self.below(if self.depth > 3 { 6 } else { 14 }) {
            0..=3 => self.store("X"),
            4 => emit!(self, "GOSUB SHOW,0"),
            5 => self.store("P"),
            6 => self.call_with_number(),
            7 => {
                emit!(self, "ANDL 3");
                emit!(self, "STV K,{}", self.pick(&["P", "X"]));
                self.switch();
            }
            8 => {
                emit!(self, "BSTK");
                self.block();
                emit!(self, "UNSTK {}", self.name(&NUMBERS));
            }
            _ => self.compare_number(),
        }
    }

    fn compare_number(&mut self) {
        let reload = self.reload.take();
        match self.below(7) {
            0 | 1 => emit!(self, "CAV {},X", self.name(&NUMBERS)),
            2 => emit!(self, "CAI {},X", self.name(&POINTERS)),
            _ => emit!(self, "CAL {}", self.literal()),
        }
        let jump = self.pick(&JUMPS);
        self.branch(jump, reload, |generator| {
            let reload = generator.reload.clone();
            if generator.one_in(2) {
                generator.change_number();
            } else {
                generator.reload = reload;
            }
            generator.use_number();
        });
    }

    /// Comparisons at the ends of the range, where a literal cannot be made one more or one less.
    pub(super) fn extreme_comparison(&mut self) {
        let large = [131_071, 131_070, 65_536, 8192];
        let (left, right) = match self.below(3) {
            0 => (self.pick(&large), self.pick(&large)),
            1 => (self.pick(&[0, 1]), self.pick(&large)),
            _ => (self.pick(&large), self.pick(&[0, 1])),
        };
        emit!(self, "LAL {left}");
        if self.one_in(2) {
            emit!(self, "STV SPARE,X");
            emit!(self, "LAL {}", if right == 0 { 0 } else { left });
            emit!(self, "SAV SPARE");
            if right != 0 {
                emit!(self, "AAL {left}");
            }
        }
        emit!(self, "CAL {right}");
        let jump = self.pick(&JUMPS);
        self.branch(jump, None, Generator::mark);
    }

    /// Statements after which the accumulator may be known to hold zero, or wrongly thought to.
    pub(super) fn clears_and_bumps(&mut self) {
        for _ in 0..1 + self.below(4) {
            match self.below(7) {
                0..=2 => emit!(self, "CLEAR {}", self.name(&NUMBERS)),
                3 | 4 => emit!(self, "BUMP {},{}", self.name(&NUMBERS), self.literal()),
                5 => self.mark(),
                _ => {
                    let label = self.new_label();
                    self.number();
                    self.maybe_jump(&label);
                    emit!(self, "CLEAR {}", self.name(&NUMBERS));
                    self.place(&label);
                }
            }
        }
        if self.one_in(2) {
            emit!(self, "LAL {}", self.spell(0));
            self.change_number();
            self.use_number();
        }
    }

    /// Needs a number in A.
    pub(super) fn maybe_jump(&mut self, label: &str) {
        emit!(self, "CAL {}", self.literal());
        emit!(self, "{} {label},0,X,X", self.pick(&JUMPS));
    }
}
