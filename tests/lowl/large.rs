//! More than 8K: tables in the upper store, and more names.

use crate::lowl::bench::program;
use crate::support::Scratch;

fn with(data: &str, code: &str) -> Scratch {
    let scratch = Scratch::default();
    scratch.write("p.lowl", program(data, code));
    scratch
}

#[test]
fn a_table_in_the_upper_store_is_reached_through_its_address() {
    let filler = " ADDRS 1,2,3,4,5,6,7,8,9,10\n".repeat(900);
    let data = format!("[WHERE] ADDRS LAST\n UPPER\n{filler}[LAST] STR 'Z'\n LOWER");
    let code = " LAA WHERE,C\n STV SRCPT,X\n LAI SRCPT,X\n STV SRCPT,P\n CAL 17192\n \
        GONE ERLSO,0,X,X\n LCI SRCPT,X\n GOSUB MDERCH,X";
    assert_eq!(
        with(&data, code)
            .run("lowl run p.lowl --store 24K")
            .success()
            .trim(),
        "Z"
    );
}

#[test]
fn the_upper_store_must_be_left_again_and_is_beyond_laa() {
    let refused = |data, code, message| {
        with(data, code)
            .run("lowl translate p.lowl")
            .fails(1, message)
    };
    refused(" UPPER\n CON 1", "", "LOWER must follow");
    refused(" CON 1\n LOWER", "", "LOWER comes once, after UPPER");
    refused(
        " UPPER\n[FAR] CON 1\n LOWER",
        " LAA FAR,C",
        "LAA cannot reach the upper store",
    );
    refused(
        " ADDRS BEGIN",
        "",
        "BEGIN is the label of an executable statement",
    );
}

#[test]
fn the_names_of_pass_two_and_of_the_assembler_grow_with_the_store() {
    let constants =
        |count: u32| -> String { (0..count).map(|n| format!(" IDENT N{n},{n}\n")).collect() };
    with(&constants(200), " MESS 'HELLO THERE$'")
        .run("lowl run p.lowl")
        .success();

    let variables: String = (0..2000).map(|n| format!(" DCL V{n}\n")).collect();
    let code = " LAL N1999\n STV V1999,P\n CAL 1999\n GONE ERLSO,0,X,X\n MESS 'RIGHT$'";
    let scratch = with(&(constants(2000) + &variables + " EQU SAME,V1999"), code);
    scratch
        .run("lowl run p.lowl")
        .fails(1, "fit more store with --store");
    assert_eq!(
        scratch.run("lowl run p.lowl --store 24K").success(),
        "RIGHT\n"
    );
}
