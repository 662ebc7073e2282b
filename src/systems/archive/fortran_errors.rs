//! What the two FORTRANs' error codes mean. The codes are from chapters 42 and 70 of Herbert's
//! simulator manual.

/// FORTRAN II's compiler. The numbers from 100 are only queries.
#[rustfmt::skip]
pub(super) const COMPILING_II: &[(&[u32], &str)] = &[
    (&[1], "this cannot stand to the left of `=`"),
    (&[3], "one operator follows another"),
    (&[5], "the brackets do not match"),
    (&[6], "this array is in no DIMENSION statement, or this function in no GLOBAL statement"),
    (&[7], "this subscript is wrongly formed, or this function is in no GLOBAL statement"),
    (&[8], "this array needs a subscript"),
    (&[9, 10, 11, 12, 13, 14, 15, 16, 17], "this DO loop is wrongly formed or wrongly nested"),
    (&[18, 19], "a variable is needed here"),
    (&[20], "this statement number is too long"),
    (&[21], "this constant is too large"),
    (&[22], "this CALL is wrongly formed"),
    (&[23, 44], "this FUNCTION or SUBROUTINE statement is wrongly formed or out of place"),
    (&[24], "FORTRAN comes with no CODE before it"),
    (&[25], "this GO TO or IF is wrongly formed"),
    (&[26], "there is no such statement in FORTRAN II"),
    (&[27, 28, 46], "the program or this statement is too large"),
    (&[29], "this FORMAT is wrongly formed"),
    (&[31, 38, 39], "this DIMENSION statement is wrongly formed"),
    (&[32, 33], "this COMMON statement is wrongly formed"),
    (&[40], "a subprogram may have at most 18 parameters"),
    (&[41], "this kind of statement cannot be continued"),
    (&[42, 45], "this GLOBAL statement is wrongly formed or too long"),
    (&[43, 48, 49], "this READ or WRITE is wrongly formed"),
    (&[47], "RETURN is missing from a subprogram, or stands outside one"),
    (&[50], "the line should have ended sooner"),
    (&[101], "only the first six characters of this name count"),
    (&[105], "this CONTINUE has no number"),
    (&[106], "nothing leads to this statement"),
    (&[108], "this FORMAT has no number"),
    (&[109], "EQUIVALENCE is ignored"),
    (&[110], "this declaration follows an executable statement, and may come too late"),
    (&[113], "there is more than one GLOBAL statement"),
];

#[rustfmt::skip]
pub(super) const RUNNING_II: &[(&[u32], &str)] = &[
    (&[1], "a call has too many or too few parameters"),
    (&[2], "a parameter of a call has the wrong type"),
    (&[3], "a subscript is out of range"),
    (&[4], "the index of a computed GO TO is out of range"),
    (&[6, 7, 8], "the data have a character that cannot be read there"),
    (&[10], "the step of a DO loop is not positive"),
    (&[11], "a real number is not in standard form; was it ever given a value?"),
    (&[12], "the compiler has been overwritten"),
    (&[13, 14], "the program was not compiled correctly"),
    (&[15], "a real number has overflowed, or has been divided by zero"),
    (&[17], "a real number is too large to become an integer"),
    (&[18], "the argument of ALOG, SQRT or EXP is out of range"),
];

/// FORTRAN IV's compiler, by the start of the code. A code that starts with W is only a warning.
pub(super) const COMPILING_IV: &[(&str, &str)] = &[
    ("ARD", "this array is wrongly declared"),
    ("ASS", "this ASSIGN is wrongly formed"),
    ("CH", "the character that ends this code is missing"),
    ("CMN", "this name cannot be in COMMON"),
    ("CN", "this constant is wrongly written"),
    ("DA", "this DATA statement is wrongly formed"),
    ("DO", "this DO loop is wrongly formed or wrongly nested"),
    ("EQS", "a subscript in this EQUIVALENCE is not allowed"),
    ("EX2", "the brackets do not match"),
    ("EX7", "these types cannot be combined"),
    ("EX8", "a bracket is never closed"),
    ("EX9", "a bracket is closed that was never opened"),
    ("EX", "this expression is wrongly formed"),
    ("FOR", "this FORMAT has no number"),
    ("FUN", "a function needs at least one parameter"),
    ("GTO", "this GO TO is wrongly formed"),
    ("HOL", "this Hollerith constant is wrongly formed"),
    ("LIF", "this logical IF is wrongly formed"),
    ("NU", "a name is missing here, or is of the wrong kind"),
    ("PBN", "a procedure has the name of a COMMON block"),
    ("RET", "the main program cannot RETURN"),
    ("RW", "this READ or WRITE is wrongly formed"),
    ("SBX", "this subscript is wrongly formed"),
    (
        "SN",
        "a statement number is wrongly written or wrongly used",
    ),
    (
        "SSQ",
        "this statement is out of order: declarations come first",
    ),
    (
        "STF",
        "this statement function has a name that is not allowed",
    ),
    ("STM", "the statement should have ended sooner"),
    (
        "STY",
        "this is not a statement of 905 FORTRAN, which has no PROGRAM or BLOCK DATA",
    ),
    ("TYS", "this type statement is wrongly formed"),
    ("X", "this machine code is wrongly formed"),
    ("YY", "this line is not in free form"),
    ("Y", "this operator cannot be used on these operands"),
    ("ZZ", "the compiler's store is full"),
    ("WD", "a DO loop is not ended properly"),
    ("WEX", "this constant is too small, and is taken as zero"),
    ("WF", "this FORMAT is doubtful"),
    ("WHC", "the count of this Hollerith constant is wrong"),
    ("WN1", "this statement number is defined twice"),
    ("WN3", "nothing leads to this statement"),
    ("WN", "a statement number is wrongly used"),
    ("WQ", "this EQUIVALENCE breaks the rules for COMMON"),
    (
        "WX2",
        "the calls of this procedure do not agree in their parameters",
    ),
    ("W", "the compiler doubts this statement"),
];

/// The 900 loader, from chapter 60. It gives its numbers in octal.
#[rustfmt::skip]
pub(super) const LOADING_IV: &[(&[u32], &str)] = &[
    (&[0o3, 0o5, 0o14], "the program and its arrays do not fit in the store; try --store 64K"),
    (&[0o4], "two subprograms have one name"),
    (&[0o6], "a COMMON block has the name of a subprogram"),
    (&[0o7], "a program unit or a COMMON block must fit in one module of 8K"),
    (&[0o10], "a COMMON block is longer than it was when first declared"),
    (&[0o0, 0o1, 0o2, 0o11, 0o12, 0o13, 0o15], "the loader cannot make sense of the compiler's tape"),
];

pub(super) const RUNNING_IV: &[(&str, &str)] = &[
    ("EC1", "a number is too large to become an integer"),
    ("EDI", "-131072 cannot be divided"),
    ("EDZ", "a number has been divided by zero"),
    ("EML", "the argument of a logarithm is not positive"),
    ("EMM", "a negative number has been raised to a real power"),
    ("EOI", "an integer has overflowed"),
    ("EOO", "a real number has overflowed"),
    ("ESN", "the argument of a square root is negative"),
    ("EZZ", "a power of zero is not defined here"),
    ("EO2", "a FORMAT does not suit the type of the item"),
    ("EO7", "this device cannot be used so"),
    ("EO", "a FORMAT is wrongly formed"),
    ("WO1", "the data have a character that cannot be read there"),
    ("WO", "a number in the data is out of range"),
    ("ERR", "the index of a computed GO TO is out of range"),
];

/// The words for a code, from a table of the starts of codes.
pub(super) fn explain_code(table: &[(&str, &'static str)], code: &str) -> Option<&'static str> {
    let row = table.iter().find(|(start, _)| code.starts_with(start));
    row.map(|row| row.1)
}
