//! No line, however wrong, makes a session panic or hang.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::{Scratch, e903, seeded};

/// Words that reach the edges of the parsers. None names anything outside the scratch folder.
const WORDS: &str = "on off ptr ptp tty plt file inline <!!> bin 920 903 905 64k mode1 legible \
    in out a q s ii t not \" \"\" \"é\\ é 0 1 8 8181 8191^7 65535 65536 -1 -131073 &777777 & ^ 9-8 \
    0-3 1^99999999999999999999 9223372036854775807 +.5 -1. . = =/15 /8 %0 %9 % t.bin t.900 t gpm o f";

#[test]
fn random_commands_end_in_a_documented_status() {
    let help = e903(&["script"], "help").success();
    let lists = help.lines().filter(|line| line.starts_with("  "));
    let mut verbs: Vec<&str> = lists.flat_map(str::split_whitespace).collect();
    verbs.retain(|verb| !["QUIT", "SLOW", "FIND"].contains(verb));
    let word = select(WORDS.split_whitespace().collect::<Vec<_>>());
    let line = (any::<Index>(), prop::collection::vec(word, 0..4));
    proptest!(seeded(20), |(lines in prop::collection::vec(line, 150))| {
        let line = |(verb, words): &(Index, Vec<&str>)| format!("{} {}\n", verb.get(&verbs), words.join(" "));
        let scratch = Scratch::default();
        scratch.write("t.bin", "76 7 112 0 255");
        let text: String = lines.iter().map(line).collect();
        let run = scratch.pipe("script --quiet --overlay out --limit 200000", text);
        prop_assert!(run.status <= 3 && !run.stderr.contains("panicked"), "{}", run.stderr);
    });
}
