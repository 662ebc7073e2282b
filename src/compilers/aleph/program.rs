//! A checked program: every tag is resolved, every expression is worked out, every list has its
//! addresses, and all that the manual demands before a run is known to hold.
//!
//! Things refer to each other by number: `program[id]` gives the thing, and `rule[id]` a formal or
//! local. Nothing unused is left out.

use std::fmt;
use std::ops::{Index, Range};

use super::standard::Standard;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::word::Word;

/// A program that has no errors.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// The files that it was read from, its own first.
    pub sources: Vec<Source>,
    pub warnings: Vec<Diagnostic>,
    /// From the pragmat `title`.
    pub title: Option<String>,
    /// Always a [`MemberKind::Call`], with no locals among its actuals.
    pub root: Member,
    pub rules: Vec<Rule>,
    pub variables: Vec<Variable>,
    /// The first is [`ListId::NIL_TABLE`].
    pub lists: Vec<List>,
    pub files: Vec<File>,
    pub external_rules: Vec<ExternalRule>,
    pub external_constants: Vec<ExternalConstant>,
}

impl Program {
    /// An error that a later stage has found.
    pub fn fault(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.sources[span.file], span.line, span.columns(), message)
    }
}

/// Where something is written: on the line where it begins, and as far as it goes on that line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    /// An index into [`Program::sources`].
    pub file: usize,
    /// Counted from 1.
    pub line: usize,
    /// The first character, counted from 0.
    pub start: usize,
    /// The character after the last.
    pub end: usize,
}

impl Span {
    pub fn columns(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Declares the type that numbers the items of one table, and indexes the table's owner by it.
macro_rules! id {
    ($id:ident, $owner:ident . $table:ident, $item:ident) => {
        #[doc = concat!("An index into `", stringify!($owner), "::", stringify!($table), "`.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub usize);

        impl Index<$id> for $owner {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }
    };
}

id!(RuleId, Program.rules, Rule);
id!(VariableId, Program.variables, Variable);
id!(ListId, Program.lists, List);
id!(FileId, Program.files, File);
id!(ExternalRuleId, Program.external_rules, ExternalRule);
id!(
    ExternalConstantId,
    Program.external_constants,
    ExternalConstant
);
id!(AffixId, Rule.affixes, Affix);

impl ListId {
    /// The standard table `nil table`, which every program has.
    pub const NIL_TABLE: ListId = ListId(0);
}

/// A name, where it is declared.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tag {
    /// As it was written there, with one space for any layout: `put char`.
    pub text: String,
    pub span: Span,
}

/// As a message quotes it.
impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.text)
    }
}

/// A global variable.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub tag: Tag,
    pub initial: Word,
}

/// A global table or stack (4.1.4).
#[derive(Clone, Debug)]
pub(crate) struct List {
    pub tag: Tag,
    pub kind: ListKind,
    /// The number of locations in a block.
    pub calibre: u32,
    pub space: VirtualSpace,
    /// The locations in use at the start, from the left end of the space, with strings packed.
    pub filling: Vec<Word>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ListKind {
    Table,
    Stack,
    /// A table in a SIR module. It has no filling, and its space is only set aside for it.
    External {
        label: String,
    },
}

/// A list's own run of addresses. All lie from 1,024 to 131,071, and no two overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct VirtualSpace {
    /// The address of the left-most location. The first block's address is calibre − 1 more.
    pub first: Word,
    /// The number of locations, which is 0 for a stack with neither size nor filling.
    pub size: u32,
}

/// A global file (4.2).
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub tag: Tag,
    pub kind: FileKind,
    /// In the order written, or `None` if any value will do. A charfile's has only ranges.
    pub area: Option<Vec<Zone>>,
    pub device: Device,
    /// It has the `>` before its string: it starts with something in it.
    pub prefilled: bool,
    /// It has the `>` after its string: it is kept when the program ends.
    pub kept: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Charfile,
    Datafile,
}

/// What a file's string names. No two files share a tape or the reader, and a datafile is a tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Device {
    Reader,
    Punch,
    Teleprinter,
    Tape(String),
}

impl Device {
    pub fn named(string: &str) -> Device {
        match string.to_ascii_lowercase().as_str() {
            "reader" | "input" | "sysin" => Device::Reader,
            "punch" | "output" | "sysout" | "printer" => Device::Punch,
            "teleprinter" => Device::Teleprinter,
            _ => Device::Tape(string.to_owned()),
        }
    }
}

/// Some of the values in an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    /// Both bounds are included. It is empty if `low` is the greater.
    Range { low: Word, high: Word },
    /// The whole virtual space of a list.
    List(ListId),
}

/// A rule that a SIR module provides (5.1).
#[derive(Clone, Debug)]
pub(crate) struct ExternalRule {
    pub tag: Tag,
    pub typer: Typer,
    pub formals: Vec<AffixKind>,
    /// The declaration's string, unchecked.
    pub label: String,
}

/// A word that a SIR module provides.
#[derive(Clone, Debug)]
pub(crate) struct ExternalConstant {
    pub tag: Tag,
    /// The declaration's string, unchecked.
    pub label: String,
}

/// What a rule is declared to be (3.9).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typer {
    Action,
    Function,
    Predicate,
    Question,
}

impl Typer {
    pub fn of(can_fail: bool, has_side_effects: bool) -> Typer {
        match (can_fail, has_side_effects) {
            (false, true) => Typer::Action,
            (false, false) => Typer::Function,
            (true, true) => Typer::Predicate,
            (true, false) => Typer::Question,
        }
    }

    pub fn can_fail(self) -> bool {
        matches!(self, Typer::Predicate | Typer::Question)
    }

    pub fn has_side_effects(self) -> bool {
        matches!(self, Typer::Action | Typer::Predicate)
    }
}

/// One of the program's own rules.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub tag: Tag,
    /// The body of an action or function cannot fail. The rest of the declaration may be untrue,
    /// which draws only a warning: a function or question may have side effects.
    pub typer: Typer,
    /// The formals in order, then the rule's locals, then those of its compound members.
    pub affixes: Vec<Affix>,
    pub body: Body,
    /// It can reach itself by calls. Jumps do not count.
    pub recursive: bool,
    /// The pragmat `macro` asks for it to be expanded in line.
    pub is_macro: bool,
    /// The pragmat `foreground` asks for it to be fast, even in a large program.
    pub is_foreground: bool,
}

/// A formal or local.
#[derive(Clone, Debug)]
pub(crate) struct Affix {
    pub tag: Tag,
    pub kind: AffixKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AffixKind {
    /// `>x`: copied in.
    In,
    /// `x>`: copied back if the rule succeeds.
    Out,
    /// `>x>`: both.
    InOut,
    /// A local, or a formal with no `>`.
    Local,
    /// `t[]`, which takes any list. `()t[]` has no calibre of its own.
    Table { calibre: Option<u32> },
    /// `[]s[]`.
    Stack { calibre: Option<u32> },
    /// `""f`, which takes either kind of file.
    File,
}

impl AffixKind {
    pub fn is_list(self) -> bool {
        matches!(self, AffixKind::Table { .. } | AffixKind::Stack { .. })
    }

    pub fn is_variable(self) -> bool {
        !self.is_list() && self != AffixKind::File
    }
}

/// The body of a rule or compound member.
#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// The first member of each alternative is its key, and every key but the last can fail (3.2.2).
    Series(Vec<Alternative>),
    Classification(Classification),
}

impl Body {
    /// In the order written.
    pub fn alternatives(&self) -> Box<dyn Iterator<Item = &Alternative> + '_> {
        match self {
            Body::Series(alternatives) => Box::new(alternatives.iter()),
            Body::Classification(choice) => {
                let with_areas = choice.classes.iter().map(|(_, members)| members);
                Box::new(with_areas.chain(&choice.otherwise))
            }
        }
    }

    pub(super) fn alternatives_mut(&mut self) -> Box<dyn Iterator<Item = &mut Alternative> + '_> {
        match self {
            Body::Series(alternatives) => Box::new(alternatives.iter_mut()),
            Body::Classification(choice) => {
                let with_areas = choice.classes.iter_mut().map(|(_, members)| members);
                Box::new(with_areas.chain(&mut choice.otherwise))
            }
        }
    }
}

/// At least one member. Only the last can be a terminator: a jump, exit, success or failure.
pub(crate) type Alternative = Vec<Member>;

/// A choice by value (3.8).
#[derive(Clone, Debug)]
pub(crate) struct Classification {
    pub span: Span,
    pub source: Operand,
    /// Each area with its alternative. Areas may overlap, and the first that fits is taken.
    pub classes: Vec<(Vec<Zone>, Alternative)>,
    /// The last alternative, if it has no area. Without one, no fit is a run-time error.
    pub otherwise: Option<Alternative>,
}

/// A member or terminator.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub span: Span,
    pub kind: MemberKind,
    /// By the rules of 3.9. If this is false, it never fails.
    pub can_fail: bool,
    /// By the rules of 3.9, which trust a called rule's typer.
    pub has_side_effects: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum MemberKind {
    /// There is an actual for each formal, and of its kind.
    Call {
        callee: Callee,
        actuals: Vec<Actual>,
    },
    /// The source is read once, and the destinations are filled from the left.
    Transport {
        source: Operand,
        destinations: Vec<Destination>,
    },
    Identity(Operand, Operand),
    /// Each source, in the order written, with the fields that it fills. Every field is filled
    /// exactly once, and all the sources are read before the stack grows.
    Extension {
        stack: ListRef,
        sources: Vec<(Operand, Vec<Field>)>,
    },
    Compound(Box<Compound>),
    /// Nothing more could be obeyed in the target after it, so it takes no store.
    Jump(Target),
    Exit(Word),
    Success,
    Failure,
}

impl MemberKind {
    /// What a transport fills, or a call copies back to, from the left.
    pub fn destinations(&self) -> impl Iterator<Item = &Destination> {
        let (filled, actuals): (&[Destination], &[Actual]) = match self {
            MemberKind::Transport { destinations, .. } => (destinations, &[]),
            MemberKind::Call { actuals, .. } => (&[], actuals),
            _ => (&[], &[]),
        };
        filled
            .iter()
            .chain(actuals.iter().filter_map(|actual| match actual {
                Actual::Out(destination) | Actual::InOut(destination) => Some(destination),
                _ => None,
            }))
    }
}

/// A body in brackets (3.7).
#[derive(Clone, Debug)]
pub(crate) struct Compound {
    /// Its number among the labelled compound members of its rule, if it has a label.
    pub label: Option<LabelId>,
    pub body: Body,
    /// The variables to be saved at the opening bracket, and put back if the member fails. A jump
    /// to the label does not save them again.
    ///
    /// They are only those where it matters. The member is the key of an alternative that has a
    /// successor; the variable has a value at the bracket; and it can change before a failure.
    pub restored: Vec<AffixId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LabelId(pub usize);

/// What a jump starts again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Rule,
    /// An enclosing compound member.
    Label(LabelId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Rule(RuleId),
    Standard(Standard),
    External(ExternalRuleId),
}

/// What is passed for one formal (3.5).
#[derive(Clone, Debug)]
pub(crate) enum Actual {
    In(Operand),
    /// Its subscript is worked out at the copying back.
    Out(Destination),
    /// Never [`Destination::Dummy`]. Its subscript is worked out twice.
    InOut(Destination),
    /// For a formal with no `>`. It is not evaluated.
    Unused,
    List(ListRef),
    File(FileRef),
}

/// What the manual calls a source: something that is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// Also a limit of one of the program's tables, and any calibre that the compiler knows.
    Constant(Word),
    ExternalConstant(ExternalConstantId),
    /// A formal or local variable, which has a value.
    Affix(AffixId),
    Variable(VariableId),
    Element(Box<Element>),
    Limit(Limit, ListRef),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    Affix(AffixId),
    Variable(VariableId),
    /// Always of a stack.
    Element(Box<Element>),
    /// `?`: the value is thrown away.
    Dummy,
}

/// `field*list[subscript]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    pub list: ListRef,
    pub field: Field,
    pub subscript: Operand,
}

/// One location of a block, by how far it lies to the left of the block's address. The last field
/// is 0, and the first is calibre − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Field(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Limit {
    /// `<<`: the address of the first block.
    Min,
    /// `>>`: the address of the last block.
    Max,
    /// `<>`.
    Calibre,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ListRef {
    Global(ListId),
    Formal(AffixId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FileRef {
    Global(FileId),
    Formal(AffixId),
}
