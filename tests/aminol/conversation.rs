//! The conversation, and breaking in.

use elliott903::machine::{Limits, Machine, Model, StopReason, StoreSize};
use elliott903::operator::Operator;
use elliott903::systems::AMINOL;
use elliott903::tape::{Tape, Telecode};
use elliott903::word::{Address, Word};

use crate::support::e903;

/// What is printed in a conversation, less the echo of each line.
fn replies(lines: &[&str]) -> String {
    let paper = e903(&["aminol"], lines.join("\n")).success();
    let mut typed = lines.iter().peekable();
    let replies = paper
        .lines()
        .filter(|line| typed.next_if(|&next| next == line).is_none());
    let replies = replies.collect::<Vec<_>>().join("|");
    assert_eq!(typed.next(), None, "not echoed in {paper}");
    replies
}

#[test]
fn declarations_are_kept_and_what_is_built_is_printed() {
    let lines = [
        "@..1,X%,6%%)",
        "",
        "(..24,X,7%)",
        "a(..11,X)",
        "(..22,1%,2%",
    ];
    assert_eq!(replies(&lines), "[+42]|a6|[+3]");
}

#[test]
fn an_entry_goes_on_while_a_bracket_is_open() {
    let lines = ["[@..61,a%) ; not this ]", "@..61,b%)]", "[c", "d]"];
    assert_eq!(replies(&lines), "a|b|cd");
}

#[test]
fn a_bad_entry_is_skipped_whole_and_faults_do_not_end_the_conversation() {
    let lines = ["[NUM[x]] [@..61,", "no%)]", "(X))", "]", "yes", "[open"];
    let wanted = "error: bad NUM value|ROOT: NOSYMB in X|ROOT: unmatched )|error: unmatched ]|yes|\
        error: unclosed [";
    assert_eq!(replies(&lines), wanted);
}

#[test]
fn read_takes_the_next_line() {
    assert_eq!(replies(&["(..12,(..62))", "a b;c", "x"]), "[+5]|x");
}

#[test]
fn each_entry_has_a_fresh_mark_and_what_was_unfinished_is_dropped() {
    let lines = [
        "kept(..11,@..33,0%,1%,0%)dropped%)",
        "(..34)",
        "@..45,CONTROL%)never",
        "again",
    ];
    assert_eq!(replies(&lines), "kept|101|again");
}

/// A conversation that is operated by hand.
struct Desk(Machine);

impl Desk {
    fn new() -> Desk {
        let mut operator = Operator::new(Machine::new(Model::E903, StoreSize::MAX));
        operator.load(&AMINOL.tape()).unwrap();
        let mut machine = operator.machine().clone();
        let size = Word::wrapping(StoreSize::MAX.words() as i32);
        machine.write(Address::new(11), size).unwrap();
        machine.settings_mut().echo = false;
        machine.jump(AMINOL.entry("converse").unwrap());
        Desk(machine)
    }

    fn type_in(&mut self, text: &str) {
        let keys = Tape::from_text(text, Telecode::T900).unwrap();
        self.0.keyboard_mut().mount(keys);
    }

    /// What is printed before the program next waits for a key.
    fn reply(&mut self, text: &str) -> String {
        self.type_in(text);
        let stop = self.0.run(&Limits::default().instructions(50_000_000));
        assert_eq!(stop.reason, StopReason::KeyboardEmpty);
        Tape::from(self.0.take_printed()).to_text(Telecode::T900)
    }

    fn break_in(&mut self) {
        self.0.jump(AMINOL.entry("break-in").unwrap());
    }
}

/// The loop makes enough garbage for some of the breaks to fall within a collection.
#[test]
fn breaking_in_at_any_moment_keeps_the_declarations() {
    let mut desk = Desk::new();
    desk.reply(&format!("@..1,X%,{}%%)\n", "ab".repeat(100)));
    desk.type_in("@&@..6,(..7,X,1%)%,X,-1%) @..3,-1%))%)\n");
    desk.0.run(&Limits::default().instructions(500_000));
    for _ in 0..60 {
        let stop = desk.0.run(&Limits::default().instructions(20_011));
        assert_eq!(stop.reason, StopReason::InstructionLimit);
        let mut copy = Desk(desk.0.clone());
        copy.break_in();
        assert_eq!(copy.reply(""), "interrupted\n");
        // The break may come between the removal of a character and its return.
        let length = copy.reply("(..12,X)\n");
        assert!(matches!(&*length, "[+200]\n" | "[+199]\n"), "{length}");
    }
}

#[test]
fn breaking_in_while_a_key_is_awaited_loses_none_of_the_next_line() {
    let mut desk = Desk::new();
    assert_eq!(desk.reply("[unfinished\n"), "");
    desk.break_in();
    assert_eq!(desk.reply("first\n"), "first\n");
    assert_eq!(desk.reply("@..62) never\n"), "");
    desk.break_in();
    assert_eq!(desk.reply("second\n"), "interrupted\nsecond\n");
}
