//! Leading from words back to statements: `--listing`, and the place of an abnormal stop.

use crate::lowl::bench::program;
use crate::support::Scratch;

fn with(code: &str) -> Scratch {
    let scratch = Scratch::default();
    scratch.write("p.lowl", program(" NB 'No tables.'", code));
    scratch
}

#[test]
fn the_listing_has_each_statement_over_its_words_and_accounts_for_them_all() {
    let scratch = with("[AGAIN] BUMP PARNM,2\n BUMP SRCPT,1\n MESS 'HI$'");
    scratch
        .run("lowl build p.lowl -o p.scb --listing l.txt --stats s.json")
        .success();
    let listing = scratch.text("l.txt");
    let rows: Vec<Vec<&str>> = listing
        .lines()
        .map(|row| row.split_whitespace().collect())
        .collect();
    let find = |start: &[&str]| rows.iter().rposition(|row| row.starts_with(start)).unwrap();

    let at = find(&["9", "[AGAIN]", "BUMP"]);
    assert_eq!(rows[at + 1], ["AGAIN"]);
    assert_eq!(rows[at + 2][2..], ["10", "PARNM"]);
    assert_eq!(u32::from_str_radix(rows[at + 2][1], 8).unwrap() >> 13, 10);
    assert_eq!(rows[at + 4], ["10", "BUMP", "SRCPT,1"]);
    assert_eq!(rows[find(&["BUMP", "2"])], ["BUMP", "2", "3", "1.5"]);
    assert!(listing.contains("NB 'No tables.'") && listing.contains("( WRITE types the text"));

    let number = |row: &[&str], column: usize| rows[find(row)][column].parse::<u64>().unwrap();
    let all =
        number(&["total"], 2) + number(&["literals"], 1) + number(&["run-time", "modules"], 2);
    assert_eq!(all, scratch.json("s.json")["program_words"]);

    scratch
        .run("lowl translate p.lowl -o p.sir --listing t.txt")
        .success();
    assert_eq!(scratch.text("t.txt"), listing);
    scratch
        .run("lowl translate p.lowl --listing p.lowl")
        .fails(2, "p.lowl");
}

#[test]
fn an_abnormal_stop_is_shown_at_its_statement() {
    let far = " LAL 9000\n STV SRCPT,X\n";
    for (code, line, statement) in [
        (" LAI SRCPT,X\n STV PARNM,X", 11, "LAI SRCPT,X"),
        (
            " LAI SRCPT,X\n CAI FFPT,X\n GOEQ BEGIN,0,X,X",
            11,
            "LAI SRCPT,X",
        ),
        (
            " LAI FFPT,X\n CAI SRCPT,X\n GOEQ BEGIN,0,X,X",
            12,
            "CAI SRCPT,X",
        ),
        (" LAI FFPT,X\n STI SRCPT,X", 12, "STI SRCPT,X"),
        (" LAL 1\n FMOVE", 12, "FMOVE"),
    ] {
        let run = with(&format!("{far}{code}")).run("lowl run p.lowl");
        run.fails(3, &format!("p.lowl:{line}:")).fails(3, statement);
    }
    let endless = with("[SPIN] BUMP PARNM,1\n BUMP PARNM,1\n GO SPIN,0,X,X");
    endless
        .run("lowl run p.lowl --limit 100000")
        .fails(3, "--> p.lowl:");
}
