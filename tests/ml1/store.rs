//! How much fits, what happens when it does not, and what needs no store at all.

use crate::ml1::{ENDED, FULL, Ml1, PRELUDE};
use crate::support::{Scratch, e903};

const NO_ROOM: &str = "\n\n\nERROR(S)\nPROCESS ABORTED FOR LACK OF STORAGE";

/// The most permanent variables that a process can have. Each takes one word.
fn most_variables(ml1: &mut Ml1) -> usize {
    let counts: Vec<usize> = (0..8192).collect();
    counts.partition_point(|count| ml1.run(&format!("MCPVAR {count}\n")).stop == ENDED) - 1
}

#[test]
fn the_workspace_in_8k_is_no_less_than_in_the_first_release() {
    assert!(most_variables(&mut Ml1::load()) >= 3316);
}

#[test]
fn each_further_module_is_all_workspace_and_its_end_is_seen() {
    let in_8k = most_variables(&mut Ml1::load());
    for modules in 1..=8 {
        let arguments = ["ml1", "--store", &format!("{}K", modules * 8)];
        let count = in_8k + (modules - 1) * 8192 - 100;
        let text = format!(
            "{PRELUDE}MCPVAR {count}\nMCSET P{count}=7\nMCDEFG G AS 8\n%P{count}. G\n\
             MCPVAR {count}+120\nNEVER\n"
        );
        let run = e903(&arguments, text).fails(1, NO_ROOM);
        assert_eq!(run.stdout, "7 8\n");
        assert!(modules == 8 || run.stderr.contains("--store"), "{run:?}");
    }
}

#[test]
fn a_larger_store_holds_more_definitions_and_a_deeper_recursion() {
    let mut text = PRELUDE.to_owned();
    for number in 0..1500 {
        let global = ["", "G"][number % 2];
        text += &format!("MCDEF{global} NAME{number} AS {}\n", number * 3);
    }
    text += "MCDEF DOWN AS <MCGO L1 IF T3 EN 900\nDOWN MCGO L0\n%L1.%T3.>\n";
    text += "NAME0 NAME751 NAME1499 DOWN";
    e903(&["ml1"], &text).fails(1, "--store");
    let output = e903(&["ml1", "--store", "64K"], &text).success();
    assert_eq!(output.trim_end(), "0 2253 4497 900");
}

/// Runs a job that uses the store in every way, with one word less each time.
#[test]
fn wherever_the_store_runs_out_the_output_so_far_is_right() {
    let job = "MCDEF 5 VARS SUM N1 OPT + N1 OR = ALL AS <MCSET T4=0\nMCSET T5=0\n\
        %L1.MCSET T4=T4+1\nMCSET T5=T5+%AT4.\nMCDEF <LAST> AS %T4.\nMCGO L1 IF T1 GR T4\n\
        MCDEFG <TERMS> AS LAST\nMCNOSKIP%T5.>\n\
        A SUM 1+MCLENG(<(<X>)>)+SUM 2+3== B TERMS\n";
    let mut ml1 = Ml1::load();
    let most = most_variables(&mut ml1);
    let mut outputs = Vec::new();
    for spare in 0.. {
        let process = ml1.run(&format!("MCPVAR {}\n{PRELUDE}{job}", most - spare));
        outputs.push(process.output);
        if process.stop == ENDED {
            break;
        }
        assert_eq!(process.stop, FULL);
        let messages = process.messages;
        assert!(messages.starts_with(NO_ROOM), "{spare}: {messages}");
        assert!(messages.ends_with(" OF SOURCE TEXT\n\n\n"), "{messages}");
    }
    let whole = outputs.pop().unwrap();
    assert_eq!(whole, "A 11 B 3\n");
    assert!(outputs.len() > 300);
    assert!(outputs.iter().all(|part| whole.starts_with(part)));
}

#[test]
fn a_search_that_fills_the_store_says_what_it_was_looking_for() {
    let text = format!("{PRELUDE}MCGO L4\n%MCLENG(\n{}", "A ".repeat(4000));
    let process = Ml1::load().run(&text);
    let expected = format!(
        "{NO_ROOM} POSSIBLY DUE TO\n\
         DELIMITER ) OF MACRO MCLENG ( IN LINE 4 OF CURRENT TEXT NOT FOUND\n\
         DELIMITER . OF INSERT % IN LINE 4 OF CURRENT TEXT NOT FOUND\n\
         LABEL 4 REFERENCED IN LINE 3 OF CURRENT TEXT NOT FOUND\n\
         \n\nDETECTED IN\nLINE 5 OF SOURCE TEXT\n\n\n"
    );
    assert_eq!((process.stop, process.messages), (FULL, expected));
}

#[test]
fn input_longer_than_the_store_streams_in_linear_time() {
    // What comes before, what is repeated, what comes after, and what each repeat yields.
    for (before, unit, after, yields) in [
        ("", "plain text, ", "", "plain text, "),
        ("", "ONEATOM", "", "ONEATOM"),
        (
            "MCDEF A ; AS <MCDEF B AS %A1.\nB>\n",
            "A text; ",
            "",
            "text ",
        ),
        ("<", "in <a> skip ", ">", "in <a> skip "),
        ("MCGO L1\nMCLENG(", "passed over ", ")%L1.", ""),
        ("MCDEF - WITH - WITH + AS X\n", "--------", "", "--------"),
    ] {
        let instructions = |repeats: usize| {
            let scratch = Scratch::default();
            let text = format!("{PRELUDE}{before}{}{after}\n", unit.repeat(repeats));
            let output = scratch.pipe("ml1 --stats stats.json", text).success();
            assert!(output == yields.repeat(repeats) + "\n", "{unit}");
            scratch.json("stats.json")["instructions"].as_u64().unwrap()
        };
        let [none, some, twice] = [0, 700, 1400].map(instructions);
        assert!((twice - some) * 100 < (some - none) * 102, "{unit}");
    }
}

#[test]
fn a_long_atom_matches_only_a_name_that_is_the_whole_of_it() {
    let name = "LONG".repeat(50);
    let mut ml1 = Ml1::load();
    for extra in 1..150 {
        let atom = "X".repeat(extra) + &name;
        let text = format!("MCDEF {name} AS 1\n{atom} {name}\n");
        assert_eq!(ml1.expand(&text), format!("{atom} 1\n"));
    }
}
