//! Small tapes that stand in for the archive's compilers. Each does at its entries only what the
//! operator can see: it reads, types, punches and stops.

use crate::support::Scratch;

#[derive(Clone, Copy)]
pub enum Act<'a> {
    Type(&'a str),
    Punch(&'a str),
    /// Reads so many lines.
    ReadLines(u32),
    /// Reads as far as a halt code.
    ReadToHalt,
    /// Copies a line from the reader to the punch, or stops at a halt code.
    CopyLine,
    /// Waits for so many keys.
    Keys(u32),
    Set(u16, i32),
}

fn orders(act: Act, label: &str) -> String {
    let send = |device: u16, text: &str| -> String {
        text.bytes()
            .map(|code| format!("4 +{code} 15 {device}\n"))
            .collect()
    };
    let read = "4 +0 15 2048 6 +127";
    match act {
        Act::Type(text) => send(6148, text),
        Act::Punch(text) => send(6144, text),
        Act::ReadLines(count) => format!("{read} 1 -10 7 ;+2 8 ;-5\n").repeat(count as usize),
        Act::ReadToHalt => format!("{read} 1 -20 7 ;+2 8 ;-5\n"),
        Act::CopyLine => {
            format!("{label} {read} 1 -20 7 STOP 1 +20 15 6144 1 -10 7 ;+2 8 {label}\n")
        }
        Act::Keys(count) => "15 2052\n".repeat(count as usize),
        Act::Set(address, value) => format!("4 {value:+} 0 +{address} /5 0\n"),
    }
}

/// Writes a tape of the archive in `scratch`, which does these things at these entries.
pub fn write(scratch: &Scratch, name: &str, entries: &[(u16, &[Act])]) {
    let mut sir = String::new();
    for (entry, _) in entries {
        sir += &format!("^{entry}\n8 E{entry}\n");
    }
    sir += "^200\nSTOP 8 STOP\n";
    for (entry, acts) in entries {
        sir += &format!("E{entry}\n");
        for (index, &act) in acts.iter().enumerate() {
            sir += &orders(act, &format!("L{entry}X{index}"));
        }
        sir += "8 STOP\n";
    }
    let path = format!("a/ARCHIVE/MASTERS/{name}");
    scratch.write("stand-in.sir", sir).write(&path, "");
    scratch
        .e903(&["asm", "stand-in.sir", "-o", &path], "")
        .success();
}
