//! `e903 algol` and `e903 fortran`, against stand-ins for the compilers.

mod stand_in;

use crate::support::{Run, Scratch};
use stand_in::Act::{self, *};

const ALGOL: &str = "AJHALGOL/ALG16KLG(AJH).BIN";
const LOADED: Act = Type(" T 4493\n QACODL 4500\nFIRST  NEXT\n 4493 4510");
const TITLE: Act = Type("\n\n T     \n\n");
const FINISH: Act = Type("\n\nFINISH\n\n");
const PROGRAM: &str = "t;\n\n\"begin\" \"code\" tan;\n  x := y;\n\"end\";\nfollowing\n";

fn algol(entries: &[(u16, &[Act])]) -> Scratch {
    let scratch = Scratch::default();
    stand_in::write(&scratch, ALGOL, entries);
    scratch.write("p.alg", PROGRAM).write("data", "given\n");
    scratch
}

#[test]
fn without_an_archive_the_message_says_how_to_get_one() {
    let scratch = Scratch::default();
    scratch.write("p.f", "      END\n");
    scratch
        .run("fortran p.f --archive none")
        .fails(2, "git clone https://");
    scratch
        .run("algol p.f --archive . --system hunter")
        .fails(2, "no HUNTER/ALG16KLG");
    scratch
        .run("algol p.f --archive . --store 8K")
        .fails(2, "16K");
}

#[test]
fn standard_output_has_only_what_the_program_types_and_punches() {
    let scratch = algol(&[
        (8, &[ReadLines(5), LOADED]),
        (
            10,
            &[TITLE, Type("one\nFINISH\n"), Punch("two\n"), CopyLine],
        ),
        (9, &[CopyLine, Type("last"), FINISH]),
    ]);
    let run = scratch.pipe("algol p.alg --archive a", "piped\n");
    assert_eq!(run.stderr, "");
    assert_eq!(run.success(), "one\nFINISH\ntwo\nfollowing\npiped\nlast\n");

    let run = scratch.run("algol p.alg data --archive a/ARCHIVE/MASTERS");
    assert!(
        run.fails(1, "wanted more data")
            .stdout
            .ends_with("two\ngiven\n")
    );
}

#[test]
fn algols_faults_are_put_into_words_at_their_lines() {
    let report = Type("\nERROR NO    18\nLINE NO      3\n  X := Y;\n       ^\nFAIL");
    let run = algol(&[(8, &[ReadLines(5), report])]).run("algol p.alg --archive a");
    let run = run.fails(1, "has not been declared (error 18)\n --> p.alg:4:8");
    assert_eq!(run.stdout, "");

    let run = algol(&[(8, &[ReadToHalt])]).run("algol p.alg --archive a");
    run.fails(1, "ends too soon");

    let translate = [
        ReadLines(3),
        Set(8252, 10),
        ReadLines(1),
        Set(8252, 20),
        ReadLines(1),
        LOADED,
    ];
    let interpret = [
        TITLE,
        Punch("so far"),
        Type("\nERROR NO  ADR  RET\n   5   15   0"),
    ];
    let run = algol(&[(8, &translate), (10, &interpret)]).run("algol p.alg --archive a");
    let run = run.fails(
        1,
        "subscript is out of range (run-time error 5)\n --> p.alg:4:",
    );
    assert_eq!(run.stdout, "so far\n");
}

#[test]
fn a_missing_procedure_is_sought_on_the_library_tapes() {
    let lacking = Type(" T 4493\n QACODL 4500\nFU  TAN   \nFIRST  NEXT\n 4493 4510");
    let with_library = |loading: Act| {
        let scratch = algol(&[
            (8, &[ReadLines(5), lacking]),
            (12, &[ReadLines(5), Type(" QACODL 3900")]),
            (9, &[ReadToHalt, loading]),
            (10, &[TITLE, Punch("ran"), FINISH]),
        ]);
        scratch.write("a/ARCHIVE/MASTERS/903ALGOL/ALG3(TJF).RLB", "1 2 3 20");
        scratch.run("algol p.alg --archive a")
    };
    assert_eq!(with_library(LOADED).success(), "ran\n");
    with_library(lacking)
        .fails(1, "TAN is not in the library")
        .fails(1, "p.alg:3:");
}

const FORTRAN: &str =
    "C     FIRST\n      I = 1\n   20 J = 2\n      K = (3\n     1 +4)\n      END\n";

/// The loader's commands all come at one entry, so its stand-in counts them.
fn fortran_iv(source: &str, compiling: &str, linking: &str, running: &[Act]) -> Run {
    let scratch = Scratch::default();
    let compile = [
        Keys(5),
        ReadToHalt,
        Type(compiling),
        Punch("RLB"),
        Type("\n_"),
        Keys(1),
    ];
    stand_in::write(&scratch, "905FORTRAN/905FORT(ISS6).BIN", &[(16, &compile)]);
    let jump_to = |entry: i32| Set(16, 8 << 13 | entry);
    let link = [&[Keys(1), Type(linking), Type("\n_"), Keys(1)], running].concat();
    let loader: [(u16, &[Act]); 3] = [(16, &[jump_to(17)]), (17, &[jump_to(18)]), (18, &link)];
    stand_in::write(&scratch, "MASIR/LOADER(ISS3).BIN", &loader);
    for tape in ["1(ISS4)", "2(ISS5)"] {
        scratch.write(
            &format!("a/ARCHIVE/MASTERS/905FORTRAN/905FORTLIB{tape}.BIN"),
            "1 2",
        );
    }
    scratch.write("p.f", source).run("fortran p.f --archive a")
}

#[test]
fn fortran_iv_is_compiled_linked_and_continued_after_a_pause() {
    let running = [
        Type(" A\nPAUSE  000001\n_"),
        Keys(1),
        Type("\n B\nSTOP   000000\nPTEXEC\n_"),
        Keys(1),
    ];
    let run = fortran_iv(
        FORTRAN,
        "\nWN3  20  1\nUNIT MAIN  :SIZE= 9",
        "\nGO",
        &running,
    );
    assert_eq!(
        run.fails(0, "warning: p.f:3: nothing leads").stdout,
        " A\n B\n"
    );
}

#[test]
fn fortran_ivs_faults_are_put_into_words() {
    let unit = "\nUNIT MAIN  :SIZE= 9";
    let run = fortran_iv(
        FORTRAN,
        &format!("\nEX6  20  2\n      K = (3{unit}"),
        "",
        &[],
    );
    run.fails(1, "(error EX6)\n --> p.f:4:");
    let open = FORTRAN.replace("+4)", "+4");
    fortran_iv(&open, unit, "\nGO", &[]).fails(1, "never closed\n --> p.f:4:");
    fortran_iv(FORTRAN, unit, "\n*ULW SUB", &[]).fails(1, "SUB is not a subprogram");
    fortran_iv(FORTRAN, unit, "\n*LDR 000014 MAIN", &[]).fails(1, "--store 64K");
    let running = [Type("\n*QID EDZ 8119,01   8145,01\n\n_"), Keys(1)];
    let run = fortran_iv(FORTRAN, unit, "\nGO", &running).fails(1, "divided by zero");
    assert_eq!(run.stdout, "");
}

#[test]
fn fortran_ii_reports_at_the_line_being_read() {
    let run = |compile: &[Act], execute: &[Act]| {
        let scratch = Scratch::default();
        let entries = [(8, compile), (10, &[Type("\nFIRST LAST")]), (11, execute)];
        stand_in::write(&scratch, "903FORTRAN/903FORT16KLG(ISS5).BIN", &entries);
        scratch
            .write("p.f", FORTRAN)
            .run("fortran p.f --archive a --system ii")
    };
    assert_eq!(
        run(&[ReadToHalt], &[Punch("42"), Type("\nSTOP")]).success(),
        "42\n"
    );
    let report = [ReadLines(4), Type("\n5   20+1   K = [3\n"), ReadToHalt];
    run(&report, &[]).fails(1, "brackets do not match (error 5)\n --> p.f:4:");
    run(&[ReadToHalt], &[Type("\nE3 3656 1 11 10")]).fails(1, "subscript is out of range");
}
