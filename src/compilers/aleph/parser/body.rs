//! The bodies of rules: alternatives, members and their operands (3.2 to 3.8).

use super::{Parsed, Parser};
use crate::compilers::aleph::syntax::{
    Alternative, Body, Call, Element, Member, MemberKind, Name, Operand, OperandKind,
};
use crate::compilers::aleph::token::{Keyword, TokenKind};

impl Parser<'_, '_> {
    pub(super) fn body(&mut self) -> Parsed<Body> {
        let start = self.span();
        if !self.accept('=') {
            return Ok(Body::Series(self.separated(';', Self::alternative)?));
        }
        let source = self.operand("the value to be classified")?;
        self.expect('=', "the second `=` of the classification")?;
        let span = self.span_from(start);
        let (mut classes, mut otherwise) = (Vec::new(), None);
        loop {
            if !self.at('[') {
                otherwise = Some(self.alternative()?);
                if self.at(';') {
                    return Err(
                        self.reject("only a classification's last alternative may lack an area")
                    );
                }
                break;
            }
            let area = self.area()?;
            self.expect(',', "`,` after the area")?;
            classes.push((area, self.alternative()?));
            if !self.accept(';') {
                break;
            }
        }
        Ok(Body::Classification {
            span,
            source,
            classes,
            otherwise,
        })
    }

    fn alternative(&mut self) -> Parsed<Alternative> {
        let mut members = Vec::new();
        loop {
            let start = self.span();
            let terminator = self.terminator()?;
            let is_terminator = terminator.is_some();
            let kind = terminator.map_or_else(|| self.member(), Ok)?;
            let span = self.span_from(start);
            members.push(Member { span, kind });
            if is_terminator && self.at(',') {
                return Err(self.reject("a jump, 'exit', `+` or `-` must end its alternative"));
            }
            if !self.accept(',') {
                return Ok(members);
            }
        }
    }

    fn terminator(&mut self) -> Parsed<Option<MemberKind>> {
        Ok(Some(if self.accept(':') {
            MemberKind::Jump(self.name("the rule or label to jump to")?)
        } else if self.accept('+') {
            MemberKind::Success
        } else if self.accept('-') {
            if matches!(self.peek(), TokenKind::Number(_)) {
                return Err(self.reject(NO_SIGN));
            }
            MemberKind::Failure
        } else if matches!(self.peek(), TokenKind::Keyword(Keyword::Exit)) {
            self.take();
            MemberKind::Exit(self.expression()?)
        } else {
            return Ok(None);
        }))
    }

    fn member(&mut self) -> Parsed<MemberKind> {
        match self.symbol(0) {
            Some('(') => {
                self.take();
                self.nested(Self::compound)
            }
            Some('*') => self.extension(),
            Some(';' | '.' | ')') => Err(self.expected("a member, or `+` to do nothing")),
            Some('=') => Err(self.reject(
                "a classification is a whole body; among other members it needs round brackets",
            )),
            Some('[') => Err(self.reject(
                "an area can begin an alternative only in a classification, such as =x= [1], ...",
            )),
            _ if self.is_name(0) && !matches!(self.symbol(1), Some('*' | '[' | '-' | '=')) => {
                self.call().map(MemberKind::Call)
            }
            _ => self.transport_or_identity(),
        }
    }

    pub(super) fn call(&mut self) -> Parsed<Call> {
        let rule = self.name("the tag of the rule to be called")?;
        let mut actuals = Vec::new();
        while self.accept('+') {
            actuals.push(self.operand("an affix")?);
        }
        match self.symbol(0) {
            Some('<' | '>') => Err(self.reject("values are compared by a call, such as less+a+b")),
            Some('-' | '/' | '=') => Err(self.reject(
                "this cannot follow a call; arithmetic is done by calls, such as plus+a+b+sum",
            )),
            Some('(') => Err(self.reject(
                "expected `,` before this bracket; a call's affixes each follow a `+`, as in incr+n",
            )),
            _ => Ok(Call { span: self.span_from(rule.span()), rule, actuals }),
        }
    }

    fn transport_or_identity(&mut self) -> Parsed<MemberKind> {
        let source = self.operand("a member")?;
        if self.accept('=') {
            return Ok(MemberKind::Identity(
                source,
                self.operand("a value to compare with")?,
            ));
        }
        let destinations = self.after_arrows("`->` or `=`", |p| p.operand("a destination"))?;
        Ok(MemberKind::Transport(source, destinations))
    }

    /// One or more items, each after `->`.
    fn after_arrows<T>(
        &mut self,
        wanted: &str,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect('-', wanted)?;
        self.separated('-', |p| {
            p.expect('>', "the `>` of `->`")?;
            item(p)
        })
    }

    fn extension(&mut self) -> Parsed<MemberKind> {
        self.take();
        let sources = self.separated(',', |p| {
            let source = p.operand("a value for the new block")?;
            Ok((
                source,
                p.after_arrows("`->` and a selector", |p| p.name("a selector"))?,
            ))
        })?;
        self.expect('*', "`,` or the second `*` of the extension")?;
        let stack = self.name("the tag of the stack to be extended")?;
        Ok(MemberKind::Extension { sources, stack })
    }

    /// What follows the opening bracket.
    fn compound(&mut self) -> Parsed<MemberKind> {
        let opening = self.previous;
        let has_label = self.is_name(0) && (self.symbol(1) == Some(':') || self.is_local(1));
        let label = has_label.then(|| self.name("a label")).transpose()?;
        let mut locals = Vec::new();
        if has_label || self.is_local(0) {
            locals = self.locals()?;
            self.expect(':', "`:` after the locals")?;
        }
        let body = Box::new(self.body()?);
        if !self.accept(')') {
            let line = opening.line;
            return Err(self.expected(&format!("`,`, `;` or a `)` for the `(` on line {line}")));
        }
        Ok(MemberKind::Compound {
            label,
            locals,
            body,
        })
    }

    fn is_local(&mut self, skipped: usize) -> bool {
        self.symbol(skipped) == Some('-') && self.is_name(skipped + 1)
    }

    fn operand(&mut self, wanted: &str) -> Parsed<Operand> {
        let start = self.span();
        let kind = if self.accept('?') {
            OperandKind::Dummy
        } else if self.at('-') {
            return Err(self.reject(NO_SIGN));
        } else if matches!(self.peek(), TokenKind::String(_)) {
            return Err(self.reject(
                "a string can stand only in a filling, as in 'table' text = (\"hello\": greeting).",
            ));
        } else if self.is_name(0) && matches!(self.symbol(1), Some('*' | '[')) {
            OperandKind::Element(Box::new(self.element()?))
        } else {
            OperandKind::Plain(self.plain(wanted)?)
        };
        let span = self.span_from(start);
        Ok(Operand { span, kind })
    }

    fn element(&mut self) -> Parsed<Element> {
        let mut list = self.name("a list's tag")?;
        let mut selector: Option<Name> = None;
        if self.accept('*') {
            selector = Some(list);
            list = self.name("a list's tag, as in selector*list[p]")?;
        }
        self.expect('[', "a subscript, as in selector*list[p]")?;
        let subscript = self.nested(|p| p.operand("a subscript"))?;
        self.expect(
            ']',
            "`]`, since a subscript is one value with no arithmetic",
        )?;
        Ok(Element {
            selector,
            list,
            subscript,
        })
    }
}

const NO_SIGN: &str = "a value in a member has no sign; give a negative number a name, \
    as in 'constant' minus one = -1.";
