//! Expressions (4.1.1), and the areas and blocks that are made of them.

use super::{Parsed, Parser};
use crate::compilers::aleph::program::{Limit, Span};
use crate::compilers::aleph::syntax::{Expression, Operator, Plain, Step, Zone};
use crate::compilers::aleph::token::TokenKind;

type Steps = Vec<(Step, Span)>;

impl Parser<'_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let start = self.span();
        let mut steps = Steps::new();
        self.sum(&mut steps)?;
        let span = self.span_from(start);
        Ok(Expression { span, steps })
    }

    /// The values of a filling. Only a comma tells `(1, 2)` from `(1+2)*3`.
    pub(super) fn block(&mut self) -> Parsed<Vec<Expression>> {
        let start = self.span();
        if !self.accept('(') {
            return Ok(vec![self.expression()?]);
        }
        let mut values = self.separated(',', Self::expression)?;
        self.expect(')', "`,` or the `)` that ends the block")?;
        if let [only] = &mut values[..] {
            self.further_factors(&mut only.steps)?;
            self.further_terms(&mut only.steps)?;
            only.span = self.span_from(start);
        }
        Ok(values)
    }

    pub(super) fn area(&mut self) -> Parsed<Vec<Zone>> {
        self.expect('[', "an area in square brackets, such as [1:9]")?;
        let zones = self.separated(';', Self::zone)?;
        self.expect(']', "`;` or the `]` that ends the area")?;
        Ok(zones)
    }

    fn zone(&mut self) -> Parsed<Zone> {
        let low = (!self.at(':')).then(|| self.expression()).transpose()?;
        match (low, self.accept(':')) {
            (Some(value), false) => Ok(Zone::Single(value)),
            (low, _) if self.at(';') || self.at(']') => Ok(Zone::Range(low, None)),
            (low, _) => Ok(Zone::Range(low, Some(self.expression()?))),
        }
    }

    fn sum(&mut self, steps: &mut Steps) -> Parsed<()> {
        let sign = self.span();
        let is_negative = !self.accept('+') && self.accept('-');
        self.term(steps)?;
        if is_negative {
            steps.push((Step::Negate, sign));
        }
        self.further_terms(steps)
    }

    fn further_terms(&mut self, steps: &mut Steps) -> Parsed<()> {
        loop {
            let operator = match self.symbol(0) {
                Some('+') => Operator::Plus,
                Some('-') => Operator::Minus,
                _ => return Ok(()),
            };
            let span = self.take().span;
            self.term(steps)?;
            steps.push((Step::Apply(operator), span));
        }
    }

    fn term(&mut self, steps: &mut Steps) -> Parsed<()> {
        self.factor(steps)?;
        self.further_factors(steps)
    }

    fn further_factors(&mut self, steps: &mut Steps) -> Parsed<()> {
        loop {
            let operator = match self.symbol(0) {
                Some('*') => Operator::Times,
                Some('/') => Operator::By,
                _ => return Ok(()),
            };
            let span = self.take().span;
            self.factor(steps)?;
            steps.push((Step::Apply(operator), span));
        }
    }

    fn factor(&mut self, steps: &mut Steps) -> Parsed<()> {
        let start = self.span();
        if self.accept('(') {
            self.nested(|p| p.sum(steps))?;
            return self.expect(')', "an operator or `)`");
        }
        if self.at('-') || self.at('+') {
            return Err(self.reject("a sign after an operator needs brackets, as in 7/(-3)"));
        }
        let plain = self.plain("a number, a character or a constant")?;
        steps.push((Step::Push(plain), self.span_from(start)));
        Ok(())
    }

    /// A number, a character, a tag or a limit.
    pub(super) fn plain(&mut self, wanted: &str) -> Parsed<Plain> {
        let number = match *self.peek() {
            TokenKind::Number(number) => number,
            TokenKind::Character(code) => code.into(),
            TokenKind::Symbol('<' | '>') => return self.limit(),
            _ => return self.name(wanted).map(Plain::Name),
        };
        self.take();
        Ok(Plain::Number(number))
    }

    fn limit(&mut self) -> Parsed<Plain> {
        let first = self.symbol(0);
        self.take();
        let limit = match (first, self.symbol(0)) {
            (Some('<'), Some('<')) => Limit::Min,
            (Some('<'), Some('>')) => Limit::Calibre,
            (Some('>'), Some('>')) => Limit::Max,
            _ => return Err(self.expected("the rest of a limit: `<<`, `>>` or `<>`")),
        };
        self.take();
        Ok(Plain::Limit(limit, self.name("a list's tag")?))
    }
}
