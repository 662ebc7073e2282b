//! Fragments that jump: branches, loops, switches, calls and escapes.

use super::{Generator, NUMBERS, Subroutine, emit};

impl Generator {
    pub(super) fn control(&mut self) {
        match (self.below(8), self.inside.clone()) {
            (0 | 1, _) if self.loops < Self::COUNTERS => self.repeat(),
            (2, _) => self.switch(),
            (3, Some(subroutine)) => {
                let label = self.new_label();
                self.number();
                self.maybe_jump(&label);
                self.number();
                self.exit(&subroutine);
                self.place(&label);
            }
            (4, Some(_)) if self.one_in(3) => {
                self.number();
                emit!(self, "CAL 2");
                emit!(self, "GOEQ ESCAPE,0,E,X");
            }
            (3 | 4, None) => emit!(self, "GOSUB LINKED,0"),
            _ => {
                self.number();
                self.call_with_number();
            }
        }
    }

    /// Writes `jump` past a block. The block may start with `reload`, and then `then` follows it.
    pub(super) fn branch(&mut self, jump: &str, reload: Option<String>, then: fn(&mut Generator)) {
        let label = self.new_label();
        emit!(self, "{jump} {label},{},X,X", self.below(9) as i32 - 4);
        self.depth += 1;
        match reload {
            Some(load) if !self.one_in(4) => {
                emit!(self, "{load},R");
                self.reload = Some(load);
                then(self);
            }
            _ if self.one_in(2) => self.mark(),
            _ => self.fragment(),
        }
        self.depth -= 1;
        if self.one_in(4) {
            let end = self.new_label();
            emit!(self, "GO {end},0,X,X");
            self.place(&label);
            self.block();
            self.place(&end);
        } else {
            self.place(&label);
        }
    }

    /// Carries the register over a label or a jump; `other` loads it on another path.
    pub(super) fn keep_register(&mut self, other: fn(&mut Generator)) {
        let (first, second) = (self.new_label(), self.new_label());
        let reload = self.reload.take();
        match self.below(3) {
            0 => {}
            1 => {
                emit!(self, "GO {first},0,X,X");
                other(self);
            }
            _ => {
                let third = self.new_label();
                emit!(self, "GO {second},0,X,X");
                self.place(&third);
                emit!(self, "GO {first},0,X,X");
                other(self);
                self.place(&second);
                emit!(self, "GO {third},0,X,X");
            }
        }
        self.place(&first);
        self.reload = reload;
    }

    /// A loop that may carry a number in A back to its head.
    fn repeat(&mut self) {
        let counter = format!("I{}", self.loops);
        self.loops += 1;
        let (head, end) = (self.new_label(), self.new_label());
        emit!(self, "CLEAR {counter}");
        let carries = self.one_in(2);
        if carries {
            self.number();
        }
        self.place(&head);
        self.depth += 1;
        if carries {
            self.change_number();
            self.use_number();
        }
        self.fragment();
        self.depth -= 1;
        emit!(self, "BUMP {counter},1");
        emit!(self, "LAV {counter},X");
        emit!(self, "CAL {}", 2 + self.below(2));
        if carries {
            emit!(self, "GOGE {end},0,X,X");
            emit!(self, "LAV {counter},R");
            emit!(self, "SAV {}", self.name(&NUMBERS));
            emit!(self, "GO {head},0,X,X");
            self.place(&end);
        } else {
            emit!(
                self,
                "{} {head},0,X,X",
                self.pick(&["GOLT", "GOLE", "GONE"])
            );
        }
    }

    pub(super) fn switch(&mut self) {
        emit!(self, "GOADD K");
        self.cases("T", 4);
    }

    /// A list of `count` jumps of the kind C or T, and the blocks that they lead to.
    fn cases(&mut self, kind: &str, count: usize) {
        let labels: Vec<String> = (0..count).map(|_| self.new_label()).collect();
        let turn = self.below(4);
        for index in 0..count {
            emit!(self, "GO {},0,X,{kind}", labels[(index + turn) % count]);
        }
        self.depth += 2;
        for label in labels {
            match self.below(3) {
                0 => self.fragment(),
                _ => self.mark(),
            }
            self.place(&label);
        }
        self.depth -= 2;
    }

    /// Needs a number in A.
    pub(super) fn call_with_number(&mut self) {
        if self.subroutines.is_empty() {
            return emit!(self, "GOSUB SHOW,0");
        }
        let index = self.below(self.subroutines.len());
        let Subroutine { name, exits, .. } = self.subroutines[index].clone();
        emit!(self, "GOSUB {name},{}", self.below(3));
        self.cases("C", exits - 1);
    }

    fn exit(&mut self, subroutine: &Subroutine) {
        let exit = 1 + self.below(subroutine.exits);
        emit!(self, "EXIT {exit},{}", subroutine.name);
    }

    pub(super) fn subroutine(&mut self, index: usize) {
        let subroutine = Subroutine {
            name: ["SUB", "GO", "COND", "START"][index].into(),
            takes_parameter: !self.one_in(3),
            exits: 1 + self.below(3),
        };
        let parameter = if subroutine.takes_parameter {
            "PARNM"
        } else {
            "X"
        };
        emit!(
            self,
            "SUBR {},{parameter},{}",
            subroutine.name,
            subroutine.exits
        );
        self.inside = Some(subroutine.clone());
        self.depth = 1;
        if subroutine.takes_parameter {
            self.reload = Some("LAV PARNM".into());
            if self.one_in(3) {
                emit!(self, "AAV PARNM");
            }
            self.use_number();
        }
        self.fragment();
        self.control();
        self.exit(&subroutine);
        (self.inside, self.depth) = (None, 0);
        self.subroutines.push(subroutine);
    }

    /// A routine whose link is in a variable, which it saves and restores.
    pub(super) fn linked_routine(&mut self) {
        for statement in ["LINKR LINKED", "LAV LINKPT,X", "BSTK", "CLEAR LINKPT"] {
            self.statement(statement);
        }
        self.mark();
        emit!(self, "UNSTK LINKPT");
        emit!(self, "LINKB");
    }
}
