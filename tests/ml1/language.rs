//! Rules of the language that the cases leave out.

use crate::ml1::{FAILED, Ml1, PRELUDE};

#[track_caller]
fn expands(text: &str, expected: &str) {
    assert_eq!(Ml1::load().expand(text), expected);
}

#[track_caller]
fn reports(text: &str, expected: &str) {
    let process = Ml1::load().run(&format!("{PRELUDE}{text}"));
    assert_eq!(process.stop, FAILED);
    assert!(process.messages.contains(expected), "{}", process.messages);
}

#[test]
fn small_letters_are_letters_distinct_from_capitals() {
    let text = "MCDEF Cat AS dog\nCat CAT cat Cats mcleng(x) MCLENG(Cat)\n";
    expands(text, "dog CAT cat Cats mcleng(x) 3\n");
    expands("MCDEF a opt n1 AS <%A2.>\na 1 opt 2 n1\n", "2\n");
    expands("MCGO L1 IF azAZ BC L\nNO%L1.YES\n", "YES\n");
    reports("%p1.", "ARGUMENT 1 HAS ILLEGAL VALUE, VIZ \"p1\"");
    reports("MCSKIP m,( )\n", "VIZ \"m\"");
}

#[test]
fn a_tab_is_an_atom_and_is_not_a_space() {
    expands("MCDEF ROW TAB NL AS <%A2.\t%A1.\n>\nROW a\tb\n", "b\ta\n");
    expands("MCDEF\tA\tAS B\nA\n", "B\n");
    expands("MCLENG( \t ) MCLENG\t(X)\n", "1 MCLENG\t(X)\n");
    expands("MCDEF A WITHS B AS C\nA B A\tB\n", "C A\tB\n");
    reports("%\t.", "VIZ \"(TAB)\"");
    reports("%1\t+1.", "VIZ \"1\t+1\"");
}

#[test]
fn messages_show_startlines_and_the_current_keywords() {
    reports("MCSET S1=1\n%A\nB.", "VIZ \"A\n(SL)B\"");
    reports(
        "MCALTER NL TO LF\nMCDEF A LF AS\nMCDEF M AS <A>\nM",
        "DELIMITER (LF) OF",
    );
    let structure = "MCDEF A OPT B WITHS SPACE OR SPACES WITH C OR - WITH TAB ALL AS\nA";
    reports(structure, "DELIMITER B(SPACE) OR (SPACE) C OR -(TAB) OF");
    reports("MCDEF M AS <? >\nMCWARN ?\n?M", "WARNING, VIZ \"(NULL)\"");
}

#[test]
fn the_delimiters_of_operation_macros_are_listed_in_order() {
    let text = "MCDEF M AS <MCDEF MCGO MCGO IF MCINS MCSUB(,>\nM";
    let mut lines = String::new();
    for line in [
        ", OF MACRO MCSUB (",
        ", OR (NL) OF MACRO MCINS",
        "GE OR GR OR EN OR BC OR = OF MACRO MCGO",
        "IF OR UNLESS OR (NL) OF MACRO MCGO",
        "VARS OR AS OR SSAS OF MACRO MCDEF",
    ] {
        lines += &format!("DELIMITER {line} IN LINE 1 OF CURRENT TEXT NOT FOUND\n");
    }
    reports(text, &lines);
}

#[test]
fn a_name_that_starts_with_a_newline_is_in_the_line_after() {
    let text = "MCDEF <NL WITH * ;> AS\nTEXT\n* AND MORE";
    reports(text, "OF MACRO (NL)* IN LINE 5 OF");
}

#[test]
fn trimmed_spaces_count_in_the_lines_of_a_call_that_takes_them() {
    let text = "MCDEF A ; N0 AS <%P0.>\nMCDEF B ; AS <%A1.>\nB A\n ;";
    reports(text, "LINES 1 TO 2 OF ARGUMENT 1 OF MACRO B");
}

#[test]
fn a_line_keeps_the_number_that_it_was_read_with() {
    let text = "MCDEF M ; AS <MCSET S2=50\n%P0.>\nM\n;\n%P0.";
    reports(text, "LINES 5 TO 6 OF SOURCE TEXT");
    reports(text, "LINE 51 OF SOURCE TEXT");
    let text = "MCDEF JUMP AS <MCSET S2=0\n>\nJUMP MCSET P0=MCLENG(\n)\n";
    reports(text, "LINES 5 TO 1 OF SOURCE TEXT");
}

#[test]
fn branches_that_start_alike_are_illegal() {
    let mut ml1 = Ml1::load();
    for (branches, is_legal) in [
        ("A WITH - OR A WITHS -", false),
        ("SPACE OR SPACES", false),
        ("A WITHS B OR A WITH SPACE WITH SPACE WITH B", false),
        ("A OR B OR A", false),
        ("A WITHS B OR AB", true),
        ("A OR A WITH SPACE", true),
        ("A WITH - OR A WITH SPACE WITH -", true),
    ] {
        let process = ml1.run(&format!("MCSKIP X OPT {branches} ALL\n"));
        assert_eq!(process.messages.is_empty(), is_legal, "{branches}");
    }
}

#[test]
fn nothing_may_follow_branches_that_all_go_elsewhere_but_a_node() {
    let list = "X N1 OPT + N1 OR - N2 ALL";
    reports(&format!("MCSKIP {list} ; N2 :\n"), "ILLEGAL VALUE");
    expands(&format!("MCSKIP D,{list} N2 :\nX 1+2-3:\n"), "X+-:\n");
}

#[test]
fn only_a_macro_is_looked_for_after_a_warning_marker() {
    expands(
        "MCDEF A AS 1\nMCSKIP <A WITHS B>\nMCWARN ?\n?A B\n",
        "1 B\n",
    );
}

#[test]
fn an_exclusive_name_beats_a_longer_one_and_is_read_again() {
    let text = "MCDEF A WITHS B AS 2\nMCDEF <A N0> AS <1 MCWARNG ?\n>\nA B\n";
    expands(text, "1 A B\n");
}

#[test]
fn a_global_made_in_a_protected_argument_is_in_force_at_once() {
    let text = "MCDEF M ; AS <MCDEF X AS 1\n%A1.G X>\nM MCDEFG G AS 2\n;\n";
    expands(text, "2 1\n");
}

#[test]
fn mcset_assigns_to_its_variable_although_the_store_has_moved() {
    let text = "MCSET P2=MCDEFG G AS 1\nMCPVAR 30\n5\n%P1. %P2. %P3. G\n";
    expands(text, "0 5 0 1\n");
}

#[test]
fn texts_values_and_labels_survive_the_adding_of_globals() {
    let text = "MCDEFG TWICE ; AS <MCSUB(%A1.-%A1.,1,0)>\n\
        TWICE %L1.a MCDEFG <G> AS %P1.\nMCPVAR P1+20\nMCSET P1=P1+1\n\
        MCGO L1 IF P1 EN 1\nG; end\n";
    expands(text, "a a 1-a 2 end\n");
}

#[test]
fn definitions_hidden_in_a_macro_are_in_force_in_a_protected_argument() {
    let text = "MCINS U,$.\nMCDEF X AS 1\nMCDEF M ; AS <MCNODEF X %A1. $A1.>\nM X; X\n";
    expands(text, " X 1 X 1\n");
}
