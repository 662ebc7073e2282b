//! Calls and variables by name, in both forms of code.

use crate::support::Scratch;

const SUM: &str = "\
'variable' depth = 0.
'charfile' out = \"output\" >.
'action' sum + >n + total> - less - rest:
   n = 0, 0 -> total;
   incr + depth, minus + n + 1 + less,
   sum + less + rest,
   plus + n + rest + total.
'action' main - answer:
   sum + 3 + answer,
   put int + out + answer.
'root' main.
'end'
";

/// What the debugger lists when `sum` first comes to its addition.
fn listed(source: &str, store: &str) -> Vec<String> {
    let scratch = Scratch::default();
    let build = format!("aleph build sum.ale -o sum.scb --store {store}");
    scratch.write("sum.ale", source).run(&build).success();
    let script = format!(
        "ON 903 {store}\nBOOT sum.scb\nSYMBOLS sum.ale\nNONSTOP ON\nBREAK sum.ale:7\nJUMP 8\n\
         CALLS\nVARIABLES\n"
    );
    let run = scratch.write("test.dat", script).run("script test.dat");
    let ends = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let name = words[usize::from(!line.contains("called"))];
        format!("{name} {}", words[words.len() - 1])
    };
    run.success().lines().map(ends).collect()
}

fn check(listed: &[String]) {
    let calls = ["sum, sum.ale:6", "sum, sum.ale:6", "sum, sum.ale:9"];
    assert_eq!(listed[..3], calls, "{listed:?}");
    for variable in ["n 1", "rest 0", "depth 3"] {
        assert!(listed.contains(&variable.to_owned()), "{listed:?}");
    }
}

#[test]
fn the_calls_of_a_recursive_rule_are_listed_with_its_affixes() {
    check(&listed(SUM, "8K"));
}

#[test]
fn so_they_are_in_a_program_that_is_large_enough_to_be_threaded() {
    let padding = "plus + depth + answer + answer, ".repeat(4000);
    let large = SUM.replace("put int", &format!("{padding}put int"));
    check(&listed(&large, "64K"));
}
