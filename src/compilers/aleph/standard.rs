//! The standard externals (5.2): the constants and rules that every program may use.

use super::program::AffixKind::{self, File, In, InOut, Out};
use super::program::{FileKind, Typer};

pub(crate) const MAX_INT: i32 = 131_071;
pub(crate) const MIN_INT: i32 = -131_072;
pub(crate) const MAX_CHAR: i32 = 127;

/// The lowest address of any list, and that of the one location of `nil table`.
pub(crate) const NIL: i32 = 1024;

/// The standard constants, with their values on the 903.
pub(crate) const CONSTANTS: [(&str, i32); 16] = [
    ("zero", 0),
    ("one", 1),
    ("false", 0),
    ("true", 1),
    ("max int", MAX_INT),
    ("min int", MIN_INT),
    ("int size", 6),
    ("word size", 18),
    ("max char", MAX_CHAR),
    ("new line", -2),
    ("same line", -3),
    ("new page", -4),
    ("rest line", -5),
    ("numerical", 0),
    ("pointer", 1),
    ("nil", NIL),
];

const TABLE: AffixKind = AffixKind::Table { calibre: Some(1) };
const STACK: AffixKind = AffixKind::Stack { calibre: Some(1) };
const ANY_LIST: AffixKind = AffixKind::Table { calibre: None };
const ANY_STACK: AffixKind = AffixKind::Stack { calibre: None };

macro_rules! standard_rules {
    ($($rule:ident = $typer:ident $tag:literal [$($formal:expr),*];)*) => {
        /// A standard rule.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Standard {
            $($rule),*
        }

        impl Standard {
            pub const ALL: &[Standard] = &[$(Standard::$rule),*];

            /// As the manual writes it, with spaces.
            pub fn tag(self) -> &'static str {
                match self {
                    $(Standard::$rule => $tag),*
                }
            }

            pub fn typer(self) -> Typer {
                match self {
                    $(Standard::$rule => Typer::$typer),*
                }
            }

            pub fn formals(self) -> &'static [AffixKind] {
                match self {
                    $(Standard::$rule => &[$($formal),*]),*
                }
            }
        }
    };
}

standard_rules! {
    // Integers (5.2.1)
    Plus = Function "plus" [In, In, Out];
    Minus = Function "minus" [In, In, Out];
    Times = Function "times" [In, In, Out];
    Incr = Function "incr" [InOut];
    Decr = Function "decr" [InOut];
    Add = Function "add" [In, In, Out, Out];
    Subtr = Function "subtr" [In, In, Out, Out];
    Mult = Function "mult" [In, In, Out, Out];
    Divrem = Function "divrem" [In, In, Out, Out];
    Less = Question "less" [In, In];
    Lseq = Question "lseq" [In, In];
    More = Question "more" [In, In];
    Mreq = Question "mreq" [In, In];
    Equal = Question "equal" [In, In];
    Noteq = Question "noteq" [In, In];
    Sqrt = Question "sqrt" [In, Out, Out];
    Random = Action "random" [In, In, Out];
    SetRandom = Action "set random" [In];
    SetRealRandom = Action "set real random" [];
    PackInt = Function "pack int" [TABLE, In, Out];
    UnpackInt = Action "unpack int" [In, STACK];
    Date = Function "date" [Out, Out, Out];
    Time = Function "time" [Out];

    // Words (5.2.2)
    BoolInvert = Function "bool invert" [In, Out];
    BoolAnd = Function "bool and" [In, In, Out];
    BoolOr = Function "bool or" [In, In, Out];
    BoolXor = Function "bool xor" [In, In, Out];
    LeftCirc = Function "left circ" [InOut, In];
    RightCirc = Function "right circ" [InOut, In];
    LeftClear = Function "left clear" [InOut, In];
    RightClear = Function "right clear" [InOut, In];
    IsElem = Question "is elem" [In, In];
    SetElem = Function "set elem" [InOut, In];
    ClearElem = Function "clear elem" [InOut, In];
    IsTrue = Question "is true" [In];
    IsFalse = Question "is false" [In];
    ExtractBits = Function "extract bits" [In, In, Out];
    FirstTrue = Question "first true" [In, Out];
    PackBool = Function "pack bool" [TABLE, In, Out];
    UnpackBool = Action "unpack bool" [In, STACK];

    // Strings (5.2.3)
    ToAscii = Function "to ascii" [In, Out];
    FromAscii = Function "from ascii" [In, Out];
    PackString = Action "pack string" [TABLE, In, STACK];
    UnpackString = Action "unpack string" [TABLE, In, STACK];
    StringElem = Question "string elem" [TABLE, In, In, Out];
    StringLength = Function "string length" [TABLE, In, Out];
    CompareString = Function "compare string" [TABLE, In, TABLE, In, Out];
    UnstackString = Action "unstack string" [STACK];
    PreviousString = Action "previous string" [TABLE, InOut];
    MayBeStringPointer = Question "may be string pointer" [TABLE, In];

    // Lists (5.2.4)
    Was = Question "was" [ANY_LIST, In];
    Next = Function "next" [ANY_LIST, InOut];
    Previous = Function "previous" [ANY_LIST, InOut];
    ListLength = Function "list length" [ANY_LIST, Out];
    Unstack = Action "unstack" [ANY_STACK];
    Unqueue = Action "unqueue" [ANY_STACK];
    UnstackTo = Action "unstack to" [ANY_STACK, In];
    UnqueueTo = Action "unqueue to" [ANY_STACK, In];
    Scratch = Action "scratch" [ANY_STACK];
    Delete = Action "delete" [ANY_STACK];

    // Files (5.2.5)
    GetChar = Predicate "get char" [File, Out];
    PutChar = Action "put char" [File, In];
    GetLine = Predicate "get line" [File, STACK, Out];
    PutLine = Action "put line" [File, TABLE, In];
    PutString = Action "put string" [File, TABLE, In];
    GetInt = Predicate "get int" [File, Out];
    PutInt = Action "put int" [File, In];
    GetData = Predicate "get data" [File, Out, Out];
    PutData = Action "put data" [File, In, In];
    BackFile = Predicate "back file" [File];
}

impl Standard {
    /// The kind of file that it works on, if only one will do.
    pub fn file_kind(self) -> Option<FileKind> {
        use Standard::*;
        match self {
            GetChar | PutChar | GetLine | PutLine | PutString | GetInt | PutInt => {
                Some(FileKind::Charfile)
            }
            GetData | PutData => Some(FileKind::Datafile),
            _ => None,
        }
    }
}
