//! `--warning-characters`

use crate::support::{Run, e903};

fn with(characters: &str, text: &str) -> Run {
    e903(&["gpm", "--warning-characters", characters], text)
}

#[test]
fn a_space_means_that_there_is_no_such_character() {
    let run = with("<,;~ >$", "$DEF,HI,<Ahoy ~1!>;$HI,all;\nWho? Me!\n");
    assert_eq!(run.stderr, "");
    assert_eq!(run.success(), "Ahoy all!\nWho? Me!\n");
    assert_eq!(
        with(" ,;?  $", "<b>$BAR,+,1,2;!</b>\n").success(),
        "<b>3!</b>\n"
    );
}

#[test]
fn any_character_will_do_in_either_dialect() {
    let text = "§DEF|H|«<h1>~1, §VAL|X¦</h1>»¦§DEF|X|«««x»»»¦§H|Hello!¦ $5; ok?";
    for dialect in ["thimbleby", "strachey"] {
        let run = e903(
            &[
                "gpm",
                "--dialect",
                dialect,
                "--warning-characters",
                "«|¦~ »§",
            ],
            text,
        );
        assert_eq!(run.success(), "<h1>Hello!, ««x»»</h1> $5; ok?");
    }
    assert_eq!(
        with("[ \n% ]-", "-DEF\n").fails(1, "NO ARGUMENT 2").stdout,
        ""
    );
}

#[test]
fn messages_use_the_new_characters() {
    with("«|¦~ »§", "§café¦").fails(1, "UNDEFINED MACRO «café»");
    with("«|¦~ »§", "§A|").fails(1, "missing `¦` or `»`");
}

#[test]
fn a_bad_set_is_refused() {
    with("<,;?>$", "").fails(2, "expected seven characters, not 6");
    with("<,,?!>$", "").fails(2, "',' cannot be both separator and end of call");
    with("<,;?\r>$", "").fails(2, "cannot be a warning character");
}
