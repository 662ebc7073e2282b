//! Limits, costs and corners of the language.

use super::run;
use crate::support::Scratch;

const ENDLESS: &str = "-page-\n-rule- a greet; t char T; h char h; ---; t char! h; -endrule-
    -rule- b spin; -endrule-; -links-; a success b; b success b; -start- greet\n";

#[test]
fn an_endless_program_is_stopped_by_the_limit_and_its_rule_is_named() {
    let run = run(ENDLESS, "--limit 30000000", "").fails(3, "--limit");
    assert!(run.stderr.contains("\"rule spin\""), "{run:?}");
    assert_eq!(run.stdout, "h");
}

#[test]
fn there_is_room_for_twenty_thousand_words_of_nodes() {
    // The built-in types take 12,033.
    let program = ";\n\"\"\n\"pair\" 4000 2\n\"\"\n-page-; a pair last; -start-\n";
    let paper = run(program, "--debug", "/t pair\n").success();
    assert!(paper.contains("HAS 0/2 LINKS AND 1/4000 NODES"), "{paper}");
}

#[test]
fn hints_are_refused_if_their_nodes_or_addresses_would_not_fit() {
    for types in [
        "\"\"\n\"pair\" 20000 2",
        "\"\"\n\"pair\" 131071 131071",
        "\"\"\n\"rule\" 1 131071",
        "\"atom\" 131071\n\"\"",
        "\"link\" 131071\n\"\"",
    ] {
        let program = format!(";\n{types}\n\"\"\n-start-\n");
        run(&program, "", "").fails(1, "The hints need more store than there is.");
    }
    let program = ";\n\"atom\" 125000\n\"\"\n\"\"\n-page-; a atom x; -start-\n";
    let paper = run(program, "--debug", "/i atom x;/i cell end\n").success();
    assert!(paper.contains("atom x = &-125999\ncell end = &"), "{paper}");
}

#[test]
fn each_bad_hint_is_quoted() {
    for (before, bad) in [
        ("", "colour = 3"),
        ("", "debug 1"),
        ("", "debug = 1 1"),
        ("", "names_size = 131072"),
        ("", "names_size = 99999999999999999999"),
        (";\n", "\"atom\" 0"),
        (";\n", "\"atom\" 1 1"),
        (";\n", "\"a b\" 1"),
        (";\n", "\"integer\" 1"),
        (";\n", "\"cell\" 1"),
        (";\n\"atom\" 1\n", "\"atom\" 2"),
        (";\n\"\"\n", "\"flag\" 1 1"),
        (";\n\"\"\n", "\"pair\" 1"),
    ] {
        let message = format!("AMBIT/G Error: \"{bad}\" is not a valid hint.\n");
        run(&format!("{before} {bad} \n"), "", "").fails(1, &message);
    }
    run("defns_size = 384\n;\n", "", "").fails(1, "\"defns_size\" is out of range");
    run(";\n\"\"\n", "", "").fails(1, "The hints are incomplete.");
}

#[test]
fn names_and_definitions_are_limited_as_the_hints_say() {
    let page = |statements: String| format!(";\n\"\"\n\"\"\n-page-\n{statements}-start-\n");
    let names = |count| (0..count).map(|n| format!("a rule r{n}\n")).collect();
    let hint = "names_size = 200\n";
    run(&format!("{hint}{}", page(names(37))), "", "").success();
    run(&format!("{hint}{}", page(names(38))), "", "").fails(1, "and \"r37\" is causing");

    // A true link is two definitions of four words each.
    let links = page("-links-; -deflinks- ptr (value)\n".into());
    run(&format!("defns_size = 393\n{links}"), "", "").success();
    run(&format!("defns_size = 392\n{links}"), "", "").fails(1, "\"write_function\" is causing");
}

#[test]
fn no_character_that_is_typed_or_echoed_is_taken_for_a_report() {
    let program = "-page-; -rule- r copy; t char T; del char DEL; c; ---
        t char c; t char! del; t char! c; -endrule-; -links-; r success r; -start- copy\n";
    let run = run(program, "", "a\x7fb\n");
    assert_eq!((&*run.stdout, &*run.stderr), ("ab\nab\n", ""));
}

#[test]
fn a_long_line_is_taken_130_characters_at_a_time() {
    let program = "-page-; -rule- r copy; t char T; c; ---
        t char c; t char! c; -endrule-; -links-; r success r; -start- copy\n";
    let (first, rest) = ("a".repeat(130), "b".repeat(5));
    let paper = run(program, "", &format!("{first}{rest}")).success();
    assert_eq!(paper, format!("{first}{first}{rest}\n{rest}\n"));
}

/// The instructions for a program with so many types, each with a link `next` and one node. It
/// goes round the ring of those nodes, and counts so many steps.
fn cost_of_ring(types: usize, steps: usize) -> u64 {
    let each = |line: &dyn Fn(usize) -> String| (0..types).map(line).collect::<String>();
    let program = format!(
        "largest_integer = 9999\n;\n\"\"\n\"pname\" 300 0\n{}\"\"\n-page-\n{}\
         at circle a; count circle b; n integer {steps}
         -rule- r step; at circle a; count circle b; x; y; n; m; one integer 1; ---
         at value x; x next y; count value n; (n, one) subtract m; n sign? one
         at value! y; count value! m; -endrule-; -ruleref- stop stop
         -links-\n{}at value n0; count value n; r success r; r fail stop; -start- step\n",
        each(&|n| format!("\"t{n}\" 1 1\n")),
        each(&|n| format!("n{n} t{n} x\n")),
        each(&|n| format!("-deflinks- t{n} (next); n{n} next n{}\n", (n + 1) % types)),
    );
    let scratch = Scratch::default();
    scratch.write("a.ambit", program);
    scratch.run("ambitg a.ambit --stats stats.json").success();
    scratch.json("stats.json")["instructions"].as_u64().unwrap()
}

#[test]
fn a_link_costs_little_more_among_ten_times_as_many_types_and_definitions() {
    let [few, many] = [20, 200].map(|types| cost_of_ring(types, 400) - cost_of_ring(types, 0));
    assert!(many * 10 < few * 13, "{few} and {many} instructions");
}

#[test]
fn a_store_that_is_filled_with_definitions_is_reported_and_the_output_is_kept() {
    let program = "defns_size = 64999\nlargest_integer = 30000\n;\n\"\"\n\"vast\" 10000 2\n\"\"
        -page-; n circle a; zero integer 0
        -rule- a greet; t char T; h char h; ---; t char! h; -endrule-
        -rule- b define; n circle a; i; j; one integer 1; general flag general; ret rule ret; ---
        n value i; (i, one) add j; n value! j; (general, i) read_function! ret; -endrule-
        -links-; n value zero; a success b; b success b; -start- greet\n";
    let run = run(program, "", "").fails(1, "AMBIT/G has run out of room");
    assert!(run.stdout.starts_with('h'), "{run:?}");
}
