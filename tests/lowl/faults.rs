//! The checker names the line and the cause of whatever the translator could not take.

use elliott903::lowl::Program;
use elliott903::source::Source;

use crate::lowl::bench::program;
use crate::support::e903;

/// Each fault, as the text of its line and its message.
fn faults(text: &str) -> Vec<(String, String)> {
    let found = Program::check(&Source::new("test.lowl", text)).err();
    let line = |number: usize| text.lines().nth(number - 1).unwrap_or("").trim().to_owned();
    let found = found.unwrap_or_default().into_iter();
    found
        .map(|f| (line(f.line()), f.message().into()))
        .collect()
}

#[track_caller]
fn only_fault(text: &str, line: &str, words: &str) {
    let found = faults(text);
    let right = matches!(&found[..], [(at, message)] if at == line && message.contains(words));
    assert!(right, "wanted {words:?} at {line:?}, but found {found:#?}");
}

const DATA: &str = " DCL V\n DCL W\n IDENT TEN,10\n[TABLE] CON 1";

#[test]
fn a_fault_in_one_statement() {
    for (statement, words) in [
        (
            "LAVV V,X",
            "LAVV is not a LOWL statement; did you mean LAV?",
        ),
        ("LAV V", "write LAV variable,X|R, with 2 arguments"),
        ("CSS V", "CSS takes no arguments"),
        ("LAV V, X", "no space before it"),
        ("LAV V,P", "X or R is due"),
        ("CLEAR PARM", "PARM is not defined; did you mean PARNM?"),
        ("CLEAR TEN", "TEN is a constant, but a variable is due"),
        ("CLEAR LONGEST", "six characters at most"),
        ("LAA V,C", "the label of a table item is due"),
        ("GO TABLE,0,X,X", "an executable statement is due"),
        ("LAL 131072", "out of range"),
        ("LAL -1", "only CON takes a negative number"),
        ("LAL OF(LNM-LHV)", "is negative"),
        ("LAL OF(LNM+LNM+LNM)", "OF( ) takes a term"),
        ("LCN NEWLIN", "NLREP, SPREP"),
        ("MESS ''", "never empty"),
        ("MESS 'OPEN", "no closing quote"),
        ("MESS 'A{'", "cannot be packed"),
        ("GOSUB MDERCH,0", "called by GOSUB MDERCH,X"),
        ("GOSUB QFSTK,X", "only the translator may call"),
        ("GOEQ ERLSO,0,X,X", "straight after a comparison"),
        ("GO ERLSO,0,X,T", "the list after a GOADD"),
        ("GOADD V", "followed by its list"),
        ("LAV V,R", "R marks a load straight after"),
        ("STV V,X", "undefined after the CLEAR"),
        ("LAM 1", "needs B"),
        ("DCL LATE", "too late"),
        ("INCLUDE 'no-such-file.lowl'", "no-such-file.lowl"),
    ] {
        only_fault(&program(DATA, &format!(" {statement}")), statement, words);
    }
}

#[test]
fn a_fault_between_statements() {
    let quit = " GOSUB MDQUIT,X\n";
    for (code, line, words) in [
        ("[V] CSS".into(), "[V] CSS", "V is defined twice"),
        ("[QMESS] CSS".into(), "[QMESS] CSS", "choose another"),
        (" LAL 1\n CAL 2\n CSS".into(), "CAL 2", "followed at once"),
        (
            " LAV V,X\n CAL 0\n GOEQ ERLSO,0,X,X\n LAV W,R".into(),
            "LAV W,R",
            "but V was",
        ),
        (
            " SUBR S,X,1\n EXIT 1,S".into(),
            "SUBR S,X,1",
            "can run on into",
        ),
        (
            format!("{quit} SUBR S,X,1\n EXIT 2,S"),
            "EXIT 2,S",
            "from 1 to 1",
        ),
        (
            format!(" GOSUB S,0\n{quit} SUBR S,X,2\n EXIT 2,S"),
            "GOSUB S,0",
            "S has 2 exits",
        ),
        (
            format!("{quit} SUBR S,X,1\n GOSUB S,0\n EXIT 1,S"),
            "GOSUB S,0",
            "does not recurse",
        ),
    ] {
        only_fault(&program(DATA, &code), line, words);
    }
}

#[test]
fn a_character_is_not_a_number() {
    let jump = " GOEQ ERLSO,0,X,X";
    for (code, line, words) in [
        (
            format!(" LCN NLREP\n CAL 10\n{jump}"),
            "CAL 10",
            "needs a number in A",
        ),
        (
            " LCI V,X\n GO ON,0,X,X\n[ON] STV W,P\n SAL 48".into(),
            "SAL 48",
            "but the LCI at line",
        ),
        (
            format!(" LAL 65\n CCL 'A'\n{jump}"),
            "CCL 'A'",
            "needs a character in C",
        ),
        (
            " LAV V,X\n AAL 48\n GOSUB MDERCH,X".into(),
            "GOSUB MDERCH,X",
            "but the AAL at line",
        ),
    ] {
        only_fault(&program(DATA, &code), line, words);
    }
    let carried = " LCN NLREP\n STV V,X\n LAV V,X\n GOSUB MDERCH,X";
    assert_eq!(faults(&program(DATA, carried)), []);
    let with_a_variable = format!(" LCN NLREP\n CAV V,X\n{jump}");
    assert_eq!(faults(&program(DATA, &with_a_variable)), []);
}

#[test]
fn an_exit_needs_its_subroutine_to_be_in_progress() {
    let with = |main: &str, one: &str, two: &str| {
        let code = format!("{main}\n GOSUB MDQUIT,X\n SUBR ONE,X,1\n{one}\n SUBR TWO,X,1\n{two}");
        program(DATA, &code)
    };
    let (both, own) = (" GOSUB TWO,0\n GOSUB ONE,0", "[OUT] EXIT 1,TWO");
    only_fault(
        &with(both, " EXIT 1,TWO", own),
        "EXIT 1,TWO",
        "TWO cannot be in progress",
    );
    only_fault(
        &with(both, " GO OUT,0,X,X", own),
        own,
        "on the way from line",
    );
    only_fault(
        &with(" GO OUT,0,X,X", " EXIT 1,ONE", own),
        own,
        "on the way from line",
    );

    let for_its_caller = with(" GOSUB TWO,0", " EXIT 1,TWO", " GOSUB ONE,0\n EXIT 1,TWO");
    assert_eq!(faults(&for_its_caller), []);
    let by_a_flag = format!("[BOTH] LAV V,X\n CAL 0\n GOEQ OUT,0,X,X\n EXIT 1,ONE\n{own}");
    assert_eq!(faults(&with(both, " GO BOTH,0,X,X", &by_a_flag)), []);
}

#[test]
fn only_a_table_takes_a_negated_expression() {
    assert_eq!(faults(&program(" CON -OF(2*LNM)", "")), []);
    let zero = "CON -OF(LNM-LCH)";
    only_fault(&program(&format!(" {zero}"), ""), zero, "write 0");
    let sir = e903(
        &["lowl", "translate", "-"],
        program("[T] CON -OF(2*LNM)", ""),
    )
    .success();
    assert!(sir.contains("\nT\n -2\n"), "{sir}");
    only_fault(
        &program("", " LAL -OF(LNM)"),
        "LAL -OF(LNM)",
        "only CON takes",
    );
}

#[test]
fn a_fault_in_the_program_as_a_whole() {
    let sound = program(DATA, "");
    assert_eq!(faults(&sound), []);
    let without = |part| sound.replace(part, "");
    only_fault(&without(" DCL LFPT\n"), "PRGST 'TEST'", "needs DCL LFPT");
    only_fault(&without(" PRGST 'TEST'\n"), "DCL FFPT", "start with PRGST");
    let last = "[ERLSO] GOSUB MDQUIT,X";
    only_fault(&without(" PRGEN\n"), last, "must end with PRGEN");
    only_fault("", "", "must end with PRGEN");

    let string = format!("STR '{}'", "X".repeat(100));
    let large = program(&format!(" {string}\n").repeat(82), "");
    only_fault(&large, &string, "too big");
}

#[test]
fn every_fault_is_reported_in_order() {
    let found = faults(&program(DATA, " CLEAR A\n LAL\n CLEAR B"));
    let lines: Vec<&str> = found.iter().map(|(line, _)| line.as_str()).collect();
    assert_eq!(lines, ["CLEAR A", "LAL", "CLEAR B"]);
}

#[test]
fn the_processed_form_is_checked_as_well() {
    let processed = |statement| {
        format!(
            ":PRGST,<'P'>;\n:DCL,FFPT; :DCL,LFPT; :DCL,SRCPT; :DCL,DSTPT; :DCL,PARNM;\n;;\n\
             :LABEL,BEGIN;\n{statement}\n:LABEL,ERLSO; :GOSUB,MDQUIT,X;\n:PRGEN;\n)\n"
        )
    };
    assert_eq!(faults(&processed(":LAL,:OF,2*LNM,2;;")), []);
    for (statement, words) in [
        (":LAL,-:OF,LNM;;", "only CON takes a negative number"),
        (":LAL,:OF,2*LNM,4;;", "2*LNM is 2 on the 903"),
        (":CLEAR,NONE;", "NONE is not defined"),
        (":CLEAR,FFPT", "closing semicolon"),
        ("CLEAR FFPT", "starts with a colon"),
    ] {
        only_fault(&processed(statement), statement, words);
    }
}
