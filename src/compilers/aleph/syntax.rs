//! A program as it is written, before any tag has been looked up.

use super::program::{FileKind, Limit, Span, Typer};
pub(super) use super::token::Name;

/// The declarations of all a program's files, each kind in the order read.
#[derive(Debug, Default)]
pub(super) struct Tree {
    pub declarations: Vec<Declaration>,
    pub roots: Vec<Call>,
    pub pragmats: Vec<Pragmat>,
    pub unread: Unread,
}

/// What had to be passed over because of bad syntax. It may have declared any tag spelt in it.
#[derive(Debug, Default)]
pub(super) struct Unread {
    /// Its letters and digits.
    text: String,
    /// There is too much of it to search, or a whole file is missing.
    is_unknown: bool,
}

impl Unread {
    const LONGEST: usize = 4000;

    pub fn add(&mut self, line: &str) {
        if !self.is_unknown {
            let letters = line.chars().filter(char::is_ascii_alphanumeric);
            self.text.extend(letters.map(|c| c.to_ascii_lowercase()));
            self.is_unknown = self.text.len() > Unread::LONGEST;
        }
    }

    pub fn add_file(&mut self) {
        self.is_unknown = true;
    }

    pub fn may_hold(&self, key: &str) -> bool {
        self.is_unknown || self.text.contains(key)
    }
}

#[derive(Debug)]
pub(super) struct Declaration {
    pub name: Name,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub(super) enum DeclarationKind {
    Rule(Rule),
    Constant(Expression),
    Variable(Expression),
    List(List),
    File(File),
    ExternalRule { head: Head, label: String },
    ExternalConstant { label: String },
}

#[derive(Debug)]
pub(super) struct Head {
    pub typer: Typer,
    pub formals: Vec<Formal>,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub head: Head,
    pub locals: Vec<Name>,
    /// `None` if its syntax is bad.
    pub body: Option<Body>,
}

#[derive(Debug)]
pub(super) struct Formal {
    pub name: Name,
    pub kind: FormalKind,
}

#[derive(Debug)]
pub(super) enum FormalKind {
    Variable { copied_in: bool, copied_back: bool },
    List { is_stack: bool, fields: Fields },
    File,
}

/// The selectors of each field, from the left. A list written with no fields has one, whose
/// selector is its own tag; a formal written with `()` has none.
pub(super) type Fields = Vec<Vec<Name>>;

#[derive(Debug)]
pub(super) struct List {
    pub kind: super::program::ListKind,
    pub size: Option<Size>,
    pub fields: Fields,
    pub fillings: Vec<Filling>,
}

#[derive(Debug)]
pub(super) struct Size {
    pub is_absolute: bool,
    pub value: Expression,
}

#[derive(Debug)]
pub(super) struct Filling {
    pub span: Span,
    pub contents: Contents,
    pub pointer: Option<Name>,
}

#[derive(Debug)]
pub(super) enum Contents {
    Block(Vec<Expression>),
    String(String),
}

#[derive(Debug)]
pub(super) struct File {
    pub kind: FileKind,
    pub area: Option<Vec<Zone>>,
    pub prefilled: bool,
    pub string: String,
    pub string_span: Span,
    pub kept: bool,
}

#[derive(Debug)]
pub(super) enum Zone {
    /// One value, or a list's tag.
    Single(Expression),
    Range(Option<Expression>, Option<Expression>),
}

/// One tag of a pragmat, with its values.
#[derive(Debug)]
pub(super) struct Pragmat {
    pub name: Name,
    pub values: Vec<(PragmatValue, Span)>,
    /// How many declarations stand before it.
    pub position: usize,
}

#[derive(Debug)]
pub(super) enum PragmatValue {
    Name(Name),
    Number(i32),
    String(String),
}

#[derive(Debug)]
pub(super) enum Body {
    Series(Vec<Alternative>),
    Classification {
        span: Span,
        source: Operand,
        classes: Vec<(Vec<Zone>, Alternative)>,
        otherwise: Option<Alternative>,
    },
}

pub(super) type Alternative = Vec<Member>;

/// A member or terminator.
#[derive(Debug)]
pub(super) struct Member {
    pub span: Span,
    pub kind: MemberKind,
}

#[derive(Debug)]
pub(super) enum MemberKind {
    Call(Call),
    Transport(Operand, Vec<Operand>),
    Identity(Operand, Operand),
    Extension {
        sources: Vec<(Operand, Vec<Name>)>,
        stack: Name,
    },
    Compound {
        label: Option<Name>,
        locals: Vec<Name>,
        body: Box<Body>,
    },
    Jump(Name),
    Exit(Expression),
    Success,
    Failure,
}

#[derive(Debug)]
pub(super) struct Call {
    pub span: Span,
    pub rule: Name,
    pub actuals: Vec<Operand>,
}

/// A source, a destination or an actual, which are written alike.
#[derive(Debug)]
pub(super) struct Operand {
    pub span: Span,
    pub kind: OperandKind,
}

#[derive(Debug)]
pub(super) enum OperandKind {
    Plain(Plain),
    Element(Box<Element>),
    Dummy,
}

#[derive(Debug)]
pub(super) struct Element {
    pub selector: Option<Name>,
    pub list: Name,
    pub subscript: Operand,
}

#[derive(Debug)]
pub(super) enum Plain {
    /// Also a character.
    Number(i32),
    Name(Name),
    Limit(Limit, Name),
}

/// An expression in postfix order, so that a long one needs no deep recursion.
#[derive(Debug)]
pub(super) struct Expression {
    pub span: Span,
    pub steps: Vec<(Step, Span)>,
}

#[derive(Debug)]
pub(super) enum Step {
    Push(Plain),
    Negate,
    Apply(Operator),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    Plus,
    Minus,
    Times,
    By,
}
