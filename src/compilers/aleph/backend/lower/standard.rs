//! The standard externals (5.2). The simplest become steps, and the rest are in `sir/aleph/`.

use super::Lowering;
use super::call::outputs;
use crate::compilers::aleph::backend::code::Operation::{self, And, Minus, Plus, Times};
use crate::compilers::aleph::backend::code::Relation::{self, Equal, Less, NotLess, Unequal};
use crate::compilers::aleph::backend::code::{Label, Step, Value};
use crate::compilers::aleph::program::{Actual, Destination, Limit, ListRef, Operand};
use crate::compilers::aleph::standard::{MAX_INT, Standard};

const WORD_SIZE: i32 = 18;

/// The label of the routine that does the work of a rule, unless that always becomes steps.
fn routine(rule: Standard) -> Option<&'static str> {
    use Standard::*;
    Some(match rule {
        Add => "ADADD",
        Subtr => "ADSUB",
        Mult => "ADMULT",
        Divrem => "ADIVRM",
        Sqrt => "ASQRT",
        Random => "ARAND",
        SetRandom => "ASEED",
        SetRealRandom => "ASTIR",
        PackInt => "APKINT",
        UnpackInt => "AUNINT",
        LeftCirc => "ALCIRC",
        RightCirc => "ARCIRC",
        LeftClear => "ALSHFT",
        RightClear => "ARSHFT",
        IsElem => "AISBIT",
        SetElem => "ASETBT",
        ClearElem => "ACLRBT",
        ExtractBits => "ALOWBT",
        FirstTrue => "AFIRST",
        PackBool => "APKBIT",
        UnpackBool => "AUNBIT",
        ToAscii | FromAscii => "AASCII",
        PackString => "ASPACK",
        UnpackString => "ASUNPK",
        StringElem => "ASELEM",
        StringLength => "ASLEN",
        CompareString => "ASCOMP",
        UnstackString => "ASPOP",
        PreviousString => "ASPREV",
        Was | MayBeStringPointer => "AWAS",
        Unstack => "APOP",
        UnstackTo => "APOPTO",
        Unqueue => "ADROP",
        UnqueueTo => "ADRPTO",
        Scratch | Delete => "ACLEAR",
        GetChar => "AGETCH",
        PutChar => "APUTCH",
        GetLine => "AGETLN",
        PutLine => "APUTLN",
        PutString => "APUTST",
        GetInt => "AGETNO",
        PutInt => "APUTNO",
        GetData => "AGETDT",
        PutData => "APUTDT",
        BackFile => "AREWND",
        Plus | Minus | Times | Incr | Decr | Less | Lseq | More | Mreq | Equal | Noteq | Date
        | Time | BoolInvert | BoolAnd | BoolOr | BoolXor | IsTrue | IsFalse | Next | Previous
        | ListLength => return None,
    })
}

/// The word with just bit n, if the second actual is a constant n that is allowed.
fn constant_bit(actuals: &[Actual]) -> Option<i32> {
    match actuals.get(1) {
        Some(Actual::In(Operand::Constant(n))) => (0..=WORD_SIZE)
            .contains(&n.signed())
            .then(|| 1 << n.signed()),
        _ => None,
    }
}

impl Lowering<'_> {
    pub(super) fn standard(&mut self, rule: Standard, actuals: &[Actual], failed: Label) {
        use Standard::{ClearElem, ExtractBits, IsElem, LeftClear, SetElem};
        let bit = constant_bit(actuals)
            .filter(|_| matches!(rule, IsElem | SetElem | ClearElem | ExtractBits | LeftClear));
        if let (Some(label), None) = (routine(rule), bit) {
            return self.external(label, actuals, rule.typer().can_fail().then_some(failed));
        }
        let inputs = self.inputs(actuals);
        let zero = Value::number(0);
        let [a, b] = [0, 1].map(|n| inputs.get(n).copied().unwrap_or(zero));
        let to = outputs(actuals).next().unwrap_or(&Destination::Dummy);
        match (bit, actuals.first()) {
            (Some(bit), _) => self.with_bit(rule, a, bit, to, failed),
            (None, Some(Actual::List(list))) => self.with_list(rule, *list, b, to),
            _ if rule.typer().can_fail() => self.compare(rule, a, b, failed),
            // The 903 has no clock.
            _ if inputs.is_empty() => outputs(actuals).for_each(|to| self.store(zero, to)),
            _ => self.arithmetic(rule, a, b, to),
        }
    }

    fn compute(&mut self, operation: Operation, a: Value, b: Value, to: &Destination) {
        self.fill(to, |to| Step::Compute(operation, a, b, to));
    }

    fn intermediate(&mut self, operation: Operation, a: Value, b: Value) -> Value {
        let to = self.new_temporary();
        self.add(Step::Compute(operation, a, b, to));
        to.into()
    }

    fn arithmetic(&mut self, rule: Standard, a: Value, b: Value, to: &Destination) {
        let (operation, a, b) = match rule {
            Standard::Minus => (Minus, a, b),
            Standard::Times => (Times, a, b),
            Standard::Incr => (Plus, a, Value::number(1)),
            Standard::Decr => (Minus, a, Value::number(1)),
            Standard::BoolInvert => (Minus, Value::number(-1), a),
            Standard::BoolAnd => (And, a, b),
            // A sum counts twice the bits that both have.
            Standard::BoolOr | Standard::BoolXor => {
                let both = self.intermediate(And, a, b);
                let mut only_a = self.intermediate(Minus, a, both);
                if rule == Standard::BoolXor {
                    only_a = self.intermediate(Minus, only_a, both);
                }
                (Plus, only_a, b)
            }
            _ => (Plus, a, b),
        };
        self.compute(operation, a, b, to);
    }

    /// `b` is 0 for a rule with only one input.
    fn compare(&mut self, rule: Standard, a: Value, b: Value, failed: Label) {
        let (relation, a, b) = match rule {
            Standard::Less => (Less, a, b),
            Standard::More => (Less, b, a),
            Standard::Mreq => (NotLess, a, b),
            Standard::Lseq => (NotLess, b, a),
            Standard::Noteq | Standard::IsTrue => (Unequal, a, b),
            _ => (Equal, a, b),
        };
        self.require(relation, a, b, failed);
    }

    /// Fails unless the relation holds. A constant is put on the right, where it is cheaper.
    fn require(&mut self, relation: Relation, a: Value, b: Value, failed: Label) {
        self.add(match (relation, a.as_number()) {
            (Less | NotLess, Some(low)) if low < MAX_INT => {
                Step::Branch(relation, b, Value::number(low + 1), failed)
            }
            _ => Step::Branch(relation.opposite(), a, b, failed),
        });
    }

    fn with_bit(&mut self, rule: Standard, x: Value, bit: i32, to: &Destination, failed: Label) {
        let [bit, others, lower] = [bit, !bit, bit - 1].map(Value::number);
        match rule {
            Standard::IsElem => {
                let masked = self.intermediate(And, x, bit);
                self.require(Unequal, masked, Value::number(0), failed);
            }
            Standard::SetElem => {
                let cleared = self.intermediate(And, x, others);
                self.compute(Plus, cleared, bit, to);
            }
            Standard::ClearElem => self.compute(And, x, others, to),
            Standard::ExtractBits => self.compute(And, x, lower, to),
            _ => self.compute(Times, x, bit, to),
        }
    }

    fn with_list(&mut self, rule: Standard, list: ListRef, address: Value, to: &Destination) {
        let calibre = self.limit(Limit::Calibre, list);
        match rule {
            Standard::Next => self.compute(Plus, address, calibre, to),
            Standard::Previous => self.compute(Minus, address, calibre, to),
            _ => {
                let (min, max) = (self.limit(Limit::Min, list), self.limit(Limit::Max, list));
                let span = self.intermediate(Minus, max, min);
                self.compute(Plus, span, calibre, to);
            }
        }
    }
}
