//! The interpreter's standard rules. Each finds its formals in `a`, and leaves its results there,
//! to be wrapped to 18 bits when they are copied back.

use super::interpreter::{Interpreter, Step, Stop, must};
use super::store::{NEW_LINE, REST_LINE, SAME_LINE, Stack, Stream};
use crate::compilers::aleph::program::{Device, FileKind, Zone};
use crate::compilers::aleph::standard::Standard::{self, *};

const MASK: i32 = 0o777_777;
const HALF: i64 = 131_072;

fn is_control(item: i32) -> bool {
    (REST_LINE..=NEW_LINE).contains(&item)
}

/// Stores a result if there is one, and says whether there was.
fn found(result: Option<i32>, formal: &mut i32) -> Step<bool> {
    Ok(result.map(|value| *formal = value).is_some())
}

/// The head nearest to 0 that leaves a tail that fits a word, and that tail.
fn double_length(exact: i64) -> (i32, i32) {
    let head = if exact < 0 {
        (exact + 1) / HALF
    } else {
        exact / HALF
    };
    (head as i32, (exact - head * HALF) as i32)
}

impl Interpreter<'_> {
    pub fn standard(&mut self, rule: Standard, a: &mut [i32]) -> Step<bool> {
        match rule {
            Plus => a[2] = a[0] + a[1],
            Minus => a[2] = a[0] - a[1],
            Times => a[2] = a[0].wrapping_mul(a[1]),
            Incr => a[0] += 1,
            Decr => a[0] -= 1,
            Add => (a[2], a[3]) = double_length((a[0] + a[1]).into()),
            Subtr => (a[2], a[3]) = double_length((a[0] - a[1]).into()),
            Mult => (a[2], a[3]) = double_length(i64::from(a[0]) * i64::from(a[1])),
            Divrem => {
                must(a[1] != 0, "division by zero")?;
                (a[2], a[3]) = (a[0].div_euclid(a[1]), a[0].rem_euclid(a[1]));
            }
            Less => return Ok(a[0] < a[1]),
            Lseq => return Ok(a[0] <= a[1]),
            More => return Ok(a[0] > a[1]),
            Mreq => return Ok(a[0] >= a[1]),
            Equal => return Ok(a[0] == a[1]),
            Noteq => return Ok(a[0] != a[1]),
            Sqrt if a[0] < 0 => return Ok(false),
            Sqrt => (a[1], a[2]) = (a[0].isqrt(), a[0] - a[0].isqrt().pow(2)),
            Random => {
                must(a[0] <= a[1], "an empty range")?;
                self.random = self
                    .random
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1);
                a[2] = a[0] + (self.random >> 33) as i32 % (a[1] - a[0] + 1);
            }
            SetRandom => self.random = a[0] as u64,
            SetRealRandom => self.random ^= self.members,
            Date | Time => a.fill(0),
            BoolInvert => a[1] = !a[0],
            BoolAnd => a[2] = a[0] & a[1],
            BoolOr => a[2] = a[0] | a[1],
            BoolXor => a[2] = a[0] ^ a[1],
            IsTrue => return Ok(a[0] != 0),
            IsFalse => return Ok(a[0] == 0),
            FirstTrue => return found((a[0] & MASK).checked_ilog2().map(|n| n as i32), &mut a[1]),
            LeftCirc | RightCirc | LeftClear | RightClear | IsElem | SetElem | ClearElem
            | ExtractBits => {
                return bits(rule, a);
            }
            ToAscii | FromAscii => {
                must((0..128).contains(&a[0]), "not a character")?;
                a[1] = a[0];
            }
            GetChar | PutChar | GetLine | PutLine | PutString | GetInt | PutInt | GetData
            | PutData | BackFile => {
                return self.transput(rule, a);
            }
            _ => return self.on_lists(rule, a),
        }
        Ok(true)
    }

    fn list(&mut self, number: i32) -> &mut Stack {
        &mut self.lists[number as usize]
    }

    fn on_lists(&mut self, rule: Standard, a: &mut [i32]) -> Step<bool> {
        let list = self.list(a[usize::from(matches!(rule, UnpackInt | UnpackBool))]);
        match rule {
            PackInt => {
                a[2] = 0;
                for digit in list.last(a[1])? {
                    a[2] = a[2] * 10 + digit - 48;
                    must(
                        (48..58).contains(&digit) && a[2] < HALF as i32,
                        "not a number",
                    )?;
                }
            }
            UnpackInt => list.push(format!("{:06}", a[0].abs()).bytes().map(i32::from))?,
            PackBool => {
                must(a[1] <= 18, "more than 18 bits")?;
                a[2] = list
                    .last(a[1])?
                    .iter()
                    .fold(0, |word, &bit| word * 2 + i32::from(bit != 0));
            }
            UnpackBool => list.push((0..18).rev().map(|n| a[0] >> n & 1))?,
            PackString => {
                let characters = list.last(a[1])?;
                self.list(a[2]).push_string(&characters)?;
            }
            UnpackString => {
                let (characters, _) = list.string(a[1])?;
                self.list(a[2]).push(characters)?;
            }
            StringElem => {
                return found(list.string(a[1])?.0.get(a[2] as usize).copied(), &mut a[3]);
            }
            StringLength => a[2] = list.string(a[1])?.0.len() as i32,
            CompareString => {
                let (first, _) = list.string(a[1])?;
                a[4] = first.cmp(&self.list(a[2]).string(a[3])?.0) as i32;
            }
            UnstackString => list.unstack_to(list.string(list.max())?.1)?,
            PreviousString => a[1] = list.string(a[1])?.1,
            MayBeStringPointer => return Ok(list.string(a[1]).is_ok()),
            Was => return Ok(list.holds(a[1])),
            Next => a[1] += list.calibre,
            Previous => a[1] -= list.calibre,
            ListLength => a[1] = list.locations.len() as i32,
            Unstack => list.unstack_to(list.max() - list.calibre)?,
            Unqueue => list.unqueue_to(list.min() + list.calibre)?,
            UnstackTo => list.unstack_to(a[1])?,
            UnqueueTo => list.unqueue_to(a[1])?,
            Scratch | Delete => list.locations.clear(),
            _ => unreachable!("{rule:?} is not about lists"),
        }
        Ok(true)
    }

    fn transput(&mut self, rule: Standard, a: &mut [i32]) -> Step<bool> {
        let file = &self.program.files[a[0] as usize];
        must(
            rule.file_kind().is_none_or(|kind| kind == file.kind),
            "the wrong kind of file",
        )?;
        let items = match rule {
            PutChar => vec![a[1]],
            PutInt => format!("{:+7}", a[1]).bytes().map(i32::from).collect(),
            PutString => self.list(a[1]).string(a[2])?.0,
            PutLine => {
                let line = &self.list(a[1]).locations;
                must(
                    is_control(a[2]) && line.iter().all(|&c| c >= 0),
                    "not a line",
                )?;
                [a[2]].into_iter().chain(line.iter().copied()).collect()
            }
            PutData => vec![a[1], a[2]],
            _ => return self.input(rule, a),
        };
        let stream = self.file_stream(a[0]);
        let is_unread_tape = matches!(file.device, Device::Tape(_)) && stream.read == 0;
        must(
            is_unread_tape || matches!(file.device, Device::Punch | Device::Teleprinter),
            "it cannot be written",
        )?;
        if is_unread_tape {
            stream.input.clear();
        }
        if file.kind == FileKind::Datafile {
            self.in_area(a[0], a[1], a[2])?;
            self.file_stream(a[0]).output.extend(items);
            return Ok(true);
        }
        for item in items.into_iter().filter(|&item| item != REST_LINE) {
            must(
                is_control(item) || (0..128).contains(&item),
                "not a character",
            )?;
            self.in_area(a[0], item, 0)?;
            self.file_stream(a[0]).output.push(item);
        }
        Ok(true)
    }

    fn input(&mut self, rule: Standard, a: &mut [i32]) -> Step<bool> {
        let (number, file) = (a[0], &self.program.files[a[0] as usize]);
        let is_keyboard = file.device == Device::Teleprinter && file.prefilled && rule != BackFile;
        must(
            is_keyboard || matches!(file.device, Device::Reader | Device::Tape(_)),
            "it cannot be read",
        )?;
        let stream = self.file_stream(number);
        let start = stream.read;
        match rule {
            BackFile if stream.output.is_empty() => return Ok(std::mem::take(&mut stream.read) > 0),
            BackFile => {
                stream.input = std::mem::take(&mut stream.output);
                stream
                    .input
                    .retain(|&item| item != SAME_LINE || file.kind == FileKind::Datafile);
                return Ok(true);
            }
            _ if stream.peek().is_none() => return Ok(false),
            GetData => {
                (a[1], a[2]) = (stream.input[start], stream.input[start + 1]);
                stream.read += 2;
                return Ok(true);
            }
            GetChar => a[1] = stream.take_if(|_| true).unwrap(),
            GetInt if !found(stream.number()?, &mut a[1])? => return Ok(false),
            GetInt => {}
            _ => {
                a[2] = stream.take_if(is_control).unwrap_or(REST_LINE);
                let line: Vec<i32> = std::iter::from_fn(|| stream.take_if(|c| c >= 0)).collect();
                self.list(a[1]).push(line)?;
            }
        }
        let stream = self.file_stream(number);
        let taken = stream.input[start..stream.read].to_vec();
        taken
            .into_iter()
            .try_for_each(|item| self.in_area(number, item, 0))?;
        Ok(true)
    }

    fn file_stream(&mut self, number: i32) -> &mut Stream {
        self.stream(&self.program.files[number as usize].device)
            .unwrap()
    }

    /// `kind` is 0 for a number or character, and 1 for a pointer.
    fn in_area(&self, number: i32, item: i32, kind: i32) -> Step<()> {
        let file = &self.program.files[number as usize];
        let fits = |zone: &Zone| {
            kind == i32::from(matches!(zone, Zone::List(_))) && self.holds(*zone, item)
        };
        match &file.area {
            _ if file.kind == FileKind::Charfile && is_control(item) => Ok(()),
            Some(area) if area.iter().any(fits) => Ok(()),
            None if kind == 0 => Ok(()),
            _ => Err(Stop::Error("a value is outside its file's area")),
        }
    }
}

fn bits(rule: Standard, a: &mut [i32]) -> Step<bool> {
    must((0..=18).contains(&a[1]), "not a bit's number")?;
    let (x, n) = (a[0] & MASK, a[1]);
    match rule {
        LeftCirc => a[0] = x << n | x >> (18 - n),
        RightCirc => a[0] = x >> n | x << (18 - n),
        LeftClear => a[0] = x << n,
        RightClear => a[0] = x >> n,
        SetElem => a[0] = x | 1 << n,
        ClearElem => a[0] = x & !(1 << n),
        ExtractBits => a[2] = x & ((1 << n) - 1),
        _ => return Ok(x >> n & 1 == 1),
    }
    Ok(true)
}
