//! Fragments that load, test and print C.

use super::{CHARACTER_POINTERS, Generator, NAMED, emit};

impl Generator {
    pub(super) fn character(&mut self) {
        self.load_character();
        if self.one_in(4) {
            self.keep_register(Generator::load_character);
        }
        self.use_character();
    }

    fn load_character(&mut self) {
        match self.below(5) {
            0 => emit!(self, "LCN {}", self.pick(&NAMED)),
            1 | 2 => self.fetch("LCI", &CHARACTER_POINTERS),
            _ => {
                let pointer = self.name(&CHARACTER_POINTERS);
                self.indexed("LCM", pointer);
            }
        }
    }

    fn use_character(&mut self) {
        let reload = self.reload.take();
        match self.below(if self.depth > 3 { 2 } else { 8 }) {
            0 => emit!(self, "GOSUB {},X", self.pick(&["MDERCH", "MDQCH", "MDRCH"])),
            1 => {
                emit!(self, "CFSTK");
                emit!(self, "LBV {}", self.pick(&["FFPT", "STACK"]));
                emit!(self, "SBL {}", self.spell(1));
                emit!(self, "LCM 0");
                emit!(self, "GOSUB MDERCH,X");
            }
            2 => self.branch("GOPC", reload, Generator::use_character),
            3 => {
                let label = self.new_label();
                emit!(self, "GOND {label},0,X,X");
                self.depth += 1;
                self.change_number();
                self.use_number();
                self.depth -= 1;
                self.place(&label);
            }
            _ => {
                match self.below(4) {
                    0 => emit!(self, "CCI {}", self.name(&CHARACTER_POINTERS)),
                    1 => emit!(self, "CCN {}", self.pick(&NAMED)),
                    _ => emit!(self, "CCL '{}'", self.likely_character()),
                }
                let jump = self.pick(&["GOEQ", "GONE"]);
                self.branch(jump, reload, Generator::use_character);
            }
        }
    }

    /// A character that is usually one of those in TEXT.
    fn likely_character(&mut self) -> String {
        let strings = self.text.split("\tSTR\t'").skip(1);
        let text: Vec<char> = strings.flat_map(|s| s.chars().take(2)).collect();
        match self.below(4) {
            0 => self.string(1),
            _ => self.pick(&text[2..10]).into(),
        }
    }
}
