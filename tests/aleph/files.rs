//! An ALEPH program's files: named tapes, datafiles and the teleprinter.

use super::running::program;

const COPY: &str = "'action' copy+\"\"from+\"\"to-c: get char+from+c, put char+to+c, :copy; +.";

#[test]
fn two_tapes_take_turns_in_the_reader_and_two_in_the_punch() {
    let scratch = program(&format!(
        "'charfile' a = >\"a\", b = >\"b\", log = \"log\">. {COPY}
        'action' main-c:
           get char+a+c, put char+out+c, put char+log+c, (get char+b+c, put char+out+c; +), :main;
           copy+b+log."
    ));
    scratch
        .write("1.txt", "a#c")
        .write("2.txt", "12345\r\n\x0c6\r\n");
    let run = scratch.run("aleph run p.ale --file a=1.txt --file b=2.txt --file log=log.bin");
    assert_eq!(run.success(), "a1#2c3");
    assert_eq!(scratch.text("log.bin"), "a#c45\n\x0c6\n");
}

#[test]
fn every_tape_needs_exactly_one_file() {
    let scratch = program(&format!(
        "'charfile' a = >\"a\", spare = \"spare\". {COPY} 'action' main: copy+a+out."
    ));
    scratch.write("1.txt", "one\n");
    for (options, message) in [
        (
            "",
            "p.ale:2: the file `a` needs a tape; give it with --file a=PATH",
        ),
        ("--file a", "then =, then a path"),
        ("--file a=missing.txt", "missing.txt"),
        (
            "--file b=1.txt",
            "no tape called \"b\"; it has \"a\", \"spare\"",
        ),
        ("--file a=1.txt --file a=1.txt", "two files"),
        ("--file a=1.txt --file spare=2.txt", "scratch tape"),
        ("--file a=1.txt --file punch=1.txt", "an input"),
    ] {
        scratch
            .run(&format!("aleph run p.ale {options}"))
            .fails(2, message);
    }
    assert_eq!(scratch.text("1.txt"), "one\n");
}

#[test]
fn a_tape_is_updated_in_place_unless_the_run_fails() {
    let scratch = program(
        "'charfile' count = >\"count\">.
        'action' main-n:
           (get int+count+n; 0->n), (back file+count; +), incr+n, put int+count+n, (less+n+43; 'exit' 1).",
    );
    scratch.write("n.txt", "41\n");
    scratch.run("aleph run p.ale --file count=n.txt").success();
    assert_eq!(scratch.text("n.txt"), "    +42");
    scratch
        .run("aleph run p.ale --file count=n.txt")
        .fails(1, "n.txt is unchanged");
    assert_eq!(scratch.text("n.txt"), "    +42");
    assert_eq!(scratch.text("n.partial.txt"), "    +43");
}

#[test]
fn a_datafile_carries_numbers_and_pointers_between_programs() {
    let writer = program(
        "'table' days = (31, 28: second, 31). 'datafile' d [days; :] = \"d\">.
        'action' main: put data+d+min int+numerical, put data+d+second+pointer.",
    );
    writer.run("aleph run p.ale --file d=d.raw").success();
    let rows = writer.bytes("d.raw");
    assert_eq!(rows, [128, 32, 0, 0, 129, 0, 0, 1, 20]);

    let reader = program(
        "'stack' [=500=] before. 'table' other = (7, 8, 9). 'datafile' d [other; :] = >\"d\".
        'action' main-x-type:
           get data+d+x+type, (type = pointer, other[x]->x; +), put int+out+x, :main; +.",
    );
    reader.write("d.raw", &rows).write("cut.raw", &rows[..6]);
    assert_eq!(
        reader.run("aleph run p.ale --file d=d.raw").success(),
        "-131072     +8"
    );
    assert_eq!(
        reader
            .run("aleph run p.ale --file d=cut.raw")
            .fails(1, "p.ale:4:")
            .stdout,
        "-131072"
    );
}

#[test]
fn standard_input_can_be_read_twice() {
    let scratch = program(&format!(
        "'charfile' in = >\"input\". {COPY} 'action' main: copy+in+out, (back file+in; +), copy+in+out."
    ));
    let text = "a line of text\n".repeat(500);
    assert_eq!(
        scratch.pipe("aleph run p.ale", &text).success(),
        text.repeat(2)
    );
}

#[test]
fn the_teleprinter_is_standard_error_and_same_line_is_a_carriage_return() {
    let scratch = program(
        "'charfile' paper = \"teleprinter\">.
        'action' main: put int+paper+1, put char+out+/a/, put char+out+same line, put char+out+/b/.",
    );
    let run = scratch.run("aleph run p.ale");
    assert_eq!(
        (run.status, run.stdout.as_str(), run.stderr.as_str()),
        (0, "ab", "     +1\n")
    );
    scratch.run("aleph build p.ale -o p.scb").success();
    scratch
        .run("run p.scb --punch rows.raw --enter 8")
        .success();
    let mut rows = scratch.bytes("rows.raw");
    rows.retain(|&row| row != 0);
    assert_eq!(rows[..3], [b'a' + 128, b'\r' + 128, b'b' + 128]);
}

#[test]
fn a_program_that_reads_the_teleprinter_is_a_conversation() {
    let scratch = program(
        "'charfile' person = >\"teleprinter\">.
        'action' main-n:
           put char+person+/?/,
           (get int+person+n, put int+out+n, times+n+n+n, put int+person+n, put char+person+new line, :main; +).",
    );
    scratch
        .pipe("aleph run p.ale", "")
        .fails(2, "--file punch=PATH");
    let run = scratch.pipe("aleph run p.ale --file output=asked.txt", "3\n12\n");
    assert_eq!(run.success(), "?3\n     +9\n?12\n   +144\n?");
    assert_eq!(scratch.text("asked.txt"), "     +3    +12");
}
