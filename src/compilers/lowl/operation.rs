//! LOWL's operations: what each is called, where it may stand, and the arguments it takes.

/// What an argument must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    /// The name that the statement defines.
    NewName,
    Variable,
    /// The label of an executable statement.
    CodeLabel,
    /// The label of a table item.
    ItemLabel,
    /// A variable or a table item, as the flag after it says.
    Place,
    Subroutine,
    /// An unsigned decimal, an `IDENT` name or `OF(e)`.
    Number,
    /// A number, or a negative decimal.
    Signed,
    /// A number that goes in an instruction's address field.
    Offset,
    /// A count of statements, which nothing uses.
    Distance,
    /// A distance, or `X` for a run-time routine.
    DistanceOrX,
    /// A string that is thrown away.
    Remark,
    /// A string stored a character to a word.
    Text,
    /// A string packed in SIR's six-bit code.
    Message,
    /// A string of one character.
    Character,
    NamedCharacter,
    /// An unsigned decimal, or the name of a variable, table item or subroutine, for its address.
    /// As the last parameter, it stands for any number of them.
    Addresses,
    /// One of these words.
    Flag(&'static [&'static str]),
}

/// The parts of a program, in the order that they must come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    /// Not part of the order: `PRGST`, `NB` and `PRGEN`.
    Frame,
    Declarations,
    Tables,
    Code,
}

use Parameter::*;

const RELOAD: Parameter = Flag(&["X", "R"]);
const PRESERVE: Parameter = Flag(&["X", "P"]);
const ORDER: Parameter = Flag(&["X", "A"]);
const LEAVES: Parameter = Flag(&["X", "E"]);
const LISTED: Parameter = Flag(&["X", "C", "T"]);
const UNLISTED: Parameter = Flag(&["X"]);

macro_rules! operations {
    ($($section:ident { $($variant:ident $name:literal [$($parameter:expr),*])* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operation {
            $($($variant,)*)*
        }

        impl Operation {
            pub const ALL: &[Operation] = &[$($(Operation::$variant,)*)*];

            pub fn name(self) -> &'static str {
                match self {
                    $($(Operation::$variant => $name,)*)*
                }
            }

            pub fn section(self) -> Section {
                match self {
                    $($(Operation::$variant => Section::$section,)*)*
                }
            }

            pub fn parameters(self) -> &'static [Parameter] {
                match self {
                    $($(Operation::$variant => &[$($parameter),*],)*)*
                }
            }
        }
    };
}

operations! {
    Frame {
        Prgst "PRGST" [Remark]
        Nb "NB" [Remark]
        Prgen "PRGEN" []
    }
    Declarations {
        Dcl "DCL" [NewName]
        Equ "EQU" [NewName, Variable]
        Ident "IDENT" [NewName, Number]
    }
    Tables {
        Con "CON" [Signed]
        Nch "NCH" [NamedCharacter]
        Str "STR" [Text]
        Rl "RL" [ItemLabel, Signed]
        Wths "WTHS" []
        Hash "HASH" [Text]
        Thash "THASH" []
        Addrs "ADDRS" [Addresses]
        Step "STEP" [Subroutine, Addresses]
        Upper "UPPER" []
        Lower "LOWER" []
    }
    Code {
        Lav "LAV" [Variable, RELOAD]
        Lai "LAI" [Variable, RELOAD]
        Lal "LAL" [Number]
        Lam "LAM" [Offset]
        Laa "LAA" [Place, Flag(&["D", "C"])]
        Lci "LCI" [Variable, RELOAD]
        Lcm "LCM" [Offset]
        Lcn "LCN" [NamedCharacter]
        Lbv "LBV" [Variable]
        Abv "ABV" [Variable]
        Sbv "SBV" [Variable]
        Sbl "SBL" [Number]
        Stv "STV" [Variable, PRESERVE]
        Sti "STI" [Variable, PRESERVE]
        Clear "CLEAR" [Variable]
        Bump "BUMP" [Variable, Number]
        Aav "AAV" [Variable]
        Aal "AAL" [Number]
        Sav "SAV" [Variable]
        Sal "SAL" [Number]
        Multl "MULTL" [Number]
        Andv "ANDV" [Variable]
        Andl "ANDL" [Number]
        Orl "ORL" [Number]
        Align "ALIGN" []
        Cav "CAV" [Variable, ORDER]
        Cai "CAI" [Variable, ORDER]
        Cal "CAL" [Number]
        Cci "CCI" [Variable]
        Ccl "CCL" [Character]
        Ccn "CCN" [NamedCharacter]
        Goeq "GOEQ" [CodeLabel, Distance, LEAVES, UNLISTED]
        Gone "GONE" [CodeLabel, Distance, LEAVES, UNLISTED]
        Gogr "GOGR" [CodeLabel, Distance, LEAVES, UNLISTED]
        Goge "GOGE" [CodeLabel, Distance, LEAVES, UNLISTED]
        Golt "GOLT" [CodeLabel, Distance, LEAVES, UNLISTED]
        Gole "GOLE" [CodeLabel, Distance, LEAVES, UNLISTED]
        Gopc "GOPC" [CodeLabel, Distance, LEAVES, UNLISTED]
        Gond "GOND" [CodeLabel, Distance, LEAVES, UNLISTED]
        Go "GO" [CodeLabel, Distance, LEAVES, LISTED]
        Goadd "GOADD" [Variable]
        Fstk "FSTK" []
        Cfstk "CFSTK" []
        Bstk "BSTK" []
        Unstk "UNSTK" [Variable]
        Fmove "FMOVE" []
        Bmove "BMOVE" []
        Mess "MESS" [Message]
        Qmess "QMESS" [Message]
        Rmess "RMESS" [Message]
        Subr "SUBR" [NewName, Flag(&["X", "PARNM"]), Number]
        Gosub "GOSUB" [Subroutine, DistanceOrX]
        Exit "EXIT" [Number, Subroutine]
        Css "CSS" []
        Linkr "LINKR" [NewName]
        Linkb "LINKB" []
    }
}

/// The characters that have names.
pub(crate) const NAMED_CHARACTERS: &[&str] =
    &["NLREP", "SPREP", "TABREP", "QUTREP", "SLREP", "STOPCD"];

/// The number of words in a `THASH` table, and the value of `LHV`.
pub(crate) const HASH_CHAINS: u16 = 32;

impl Operation {
    pub fn named(name: &str) -> Option<Operation> {
        Operation::ALL.iter().copied().find(|o| o.name() == name)
    }

    pub fn compares_characters(self) -> bool {
        matches!(self, Operation::Cci | Operation::Ccl | Operation::Ccn)
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Operation::Cav | Operation::Cai | Operation::Cal)
            || self.compares_characters()
    }

    /// Whether this is one of the six jumps that follow a comparison.
    pub fn is_conditional_jump(self) -> bool {
        use Operation::*;
        matches!(self, Goeq | Gone | Gogr | Goge | Golt | Gole)
    }

    /// Whether this heads a subroutine.
    pub fn is_entry(self) -> bool {
        matches!(self, Operation::Subr | Operation::Linkr)
    }

    /// How the statement is written, as in `LAV variable,X|R`.
    pub fn usage(self) -> String {
        let parameters: Vec<String> = self.parameters().iter().map(|p| p.usage()).collect();
        format!("{} {}", self.name(), parameters.join(","))
            .trim_end()
            .to_owned()
    }
}

impl Parameter {
    fn usage(self) -> String {
        match self {
            Flag(words) => return words.join("|"),
            NewName | Place => "name",
            Variable => "variable",
            CodeLabel | ItemLabel => "label",
            Subroutine => "subroutine",
            Number | Signed | Offset => "number",
            Distance => "0",
            DistanceOrX => "0|X",
            Remark | Text | Message => "'text'",
            Character => "'c'",
            NamedCharacter => "character-name",
            Addresses => "name,...",
        }
        .to_owned()
    }
}
