//! Fragments that use a pointer, change it by every means there is, and use it again.

use super::{CHARACTER_POINTERS, Generator, NUMBERS, POINTERS, emit};

impl Generator {
    /// Loads through B from 3 words below `pointer` to 5 above it.
    pub(super) fn indexed(&mut self, operation: &str, pointer: &str) {
        match self.below(9) {
            0 => self.index(&[("LBV", "K"), ("ABV", pointer)]),
            1 => self.index(&[("LBV", pointer), ("ABV", "K")]),
            2 => self.index(&[("LBV", pointer), ("SBV", "K")]),
            3 => self.index(&[("LBV", pointer), ("SBL", ""), ("ABV", "K")]),
            4 => self.index(&[("LBV", pointer), ("SBL", "")]),
            5 => self.index(&[("LBV", pointer), ("SBV", "K"), ("ABV", "K"), ("SBL", "")]),
            _ => self.index(&[("LBV", pointer)]),
        }
        let offset = self.below(3);
        emit!(self, "{operation} {}", self.spell(offset));
    }

    fn index(&mut self, steps: &[(&str, &str)]) {
        for &(operation, variable) in steps {
            let amount = self.below(4);
            match operation {
                "SBL" => emit!(self, "SBL {}", self.spell(amount)),
                _ => emit!(self, "{operation} {variable}"),
            }
        }
    }

    /// Copies a word to or from where one of `names` points, leaving B likely to hold the pointer.
    fn touch(&mut self, names: &[&str]) {
        let pointer = self.pick(names);
        match self.below(5) {
            0 => emit!(self, "LAI {pointer},X"),
            1 => self.indexed("LAM", pointer),
            2 => {
                emit!(self, "LBV {pointer}");
                emit!(self, "LAM 1");
            }
            3 => {
                self.number();
                return emit!(self, "STI {pointer},X");
            }
            _ => {
                let label = self.new_label();
                self.number();
                emit!(self, "CAI {pointer},X");
                emit!(self, "GOGR {label},0,X,X");
                emit!(self, "LAI {pointer},X");
                self.place(&label);
                return emit!(self, "BUMP N15,1");
            }
        }
        emit!(self, "AAV N14");
        emit!(self, "STV N14,X");
    }

    /// Leaves in A an address fit for a pointer to numbers.
    fn address(&mut self) {
        match self.below(5) {
            0 => emit!(self, "LAA {},D", self.name(&NUMBERS[..4])),
            1 => emit!(self, "LAV {},X", self.name(&POINTERS)),
            2 => {
                emit!(self, "LAA N7,D");
                emit!(self, "SAV K");
            }
            3 => {
                emit!(self, "LAA MIDDLE,C");
                emit!(self, "AAV K");
            }
            _ => {
                emit!(self, "LAA TABLE,C");
                emit!(self, "AAL {}", 4 + self.below(4));
            }
        }
    }

    pub(super) fn pointer_change(&mut self) {
        let names = self.pick(&POINTERS);
        let pointer = self.pick(names);
        self.touch(names);
        match self.below(10) {
            0 | 1 => {
                self.address();
                emit!(self, "STV {pointer},{}", self.pick(&["X", "P"]));
            }
            2 => {
                let step = 1 + self.below(3);
                emit!(self, "BUMP {pointer},{}", self.spell(step));
                self.touch(names);
                emit!(self, "LAV {pointer},X");
                emit!(self, "SAL {step}");
                emit!(self, "STV {},X", self.pick(names));
            }
            3 => {
                emit!(self, "LAA {pointer},D");
                emit!(self, "STV H,X");
                self.touch(names);
                self.address();
                emit!(self, "STI H,X");
            }
            4 => {
                self.address();
                emit!(self, "BSTK");
                self.touch(names);
                emit!(self, "UNSTK {pointer}");
            }
            5 => {
                emit!(self, "LAV H,X");
                emit!(self, "STV SRCPT,X");
                emit!(self, "LAA {pointer},D");
                emit!(self, "STV DSTPT,X");
                self.touch(names);
                emit!(self, "LAL 1");
                emit!(self, "{}", self.pick(&["FMOVE", "BMOVE"]));
            }
            6 => self.chase(names),
            7 => self.point_at_itself(names),
            8 => {
                emit!(self, "LAA TEXT,C");
                emit!(self, "AAV K");
                emit!(self, "AAL 4");
                emit!(self, "STV {},X", self.name(&CHARACTER_POINTERS));
                self.character();
            }
            _ => self.change_index(pointer),
        }
        self.touch(names);
    }

    /// Replaces a pointer by the word that it points at.
    fn chase(&mut self, names: &[&str]) {
        self.address();
        emit!(self, "STV SPARE,X");
        emit!(self, "LAA SPARE,D");
        emit!(self, "STV {},X", self.pick(names));
        emit!(self, "LAI {},X", self.pick(names));
        emit!(self, "STV {},X", self.pick(names));
    }

    /// Changes a pointer by storing through that very pointer.
    fn point_at_itself(&mut self, names: &[&str]) {
        emit!(self, "LAA {},D", self.pick(names));
        emit!(self, "STV {},X", self.pick(names));
        emit!(self, "LAA N6,D");
        emit!(self, "STI {},X", self.pick(names));
    }

    fn change_index(&mut self, pointer: &str) {
        for change in ["CLEAR K", "BUMP K,1", "BUMP K,2"] {
            self.index(&[("LBV", "K"), ("ABV", pointer)]);
            emit!(self, "LAM 0");
            emit!(self, "STV {},X", self.name(&NUMBERS));
            self.statement(change);
        }
    }

    pub(super) fn stacks_and_moves(&mut self) {
        match self.below(8) {
            0..=2 => self.block_move(),
            3 | 4 => {
                for _ in 0..2 {
                    self.number();
                    emit!(self, "FSTK");
                    emit!(self, "LBV {}", self.pick(&["FFPT", "STACK"]));
                    emit!(self, "SBL 1");
                    emit!(self, "LAM 0");
                    emit!(self, "STV {},X", self.name(&NUMBERS));
                }
            }
            5 | 6 => {
                for statement in ["BSTK", "BSTK", "UNSTK N13"] {
                    self.number();
                    self.statement(statement);
                    emit!(self, "LAI LFPT,X");
                    emit!(self, "STV {},X", self.name(&NUMBERS));
                }
                emit!(self, "BUMP LFPT,1");
            }
            _ if self.depth > 0 && self.one_in(2) => self.meet(),
            _ => self.mark(),
        }
    }

    fn block_move(&mut self) {
        for pointer in ["SRCPT", "DSTPT"] {
            self.address();
            emit!(self, "STV {pointer},X");
        }
        match self.below(3) {
            0 => emit!(self, "LAL {}", self.below(6)),
            1 => emit!(self, "LAV K,X"),
            _ => {
                emit!(self, "LAL 3");
                emit!(self, "SAV K");
            }
        }
        emit!(self, "{}", self.pick(&["FMOVE", "BMOVE"]));
    }

    /// Narrows the gap between the stacks, and pushes until they meet.
    fn meet(&mut self) {
        emit!(self, "LAV LFPT,X");
        emit!(self, "SAL {}", 1 + self.below(2));
        emit!(self, "STV FFPT,X");
        for _ in 0..2 {
            emit!(self, "LAL 0");
            emit!(self, "{}", self.pick(&["FSTK", "BSTK"]));
            emit!(self, "MESS 'PUSHED'");
        }
    }
}
