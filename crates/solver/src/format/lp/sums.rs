//! The sums of an LP file, with their products and squares.

use super::Parser;
use super::lexer::{Kind, Token};
use super::sections::Section;
use crate::format::ReadError;
use crate::program::{Expression, Fraction};

impl Parser<'_> {
    fn at_variable(&self) -> bool {
        self.token.kind == Kind::Name && self.heading().is_none() && !self.at_label()
    }

    fn number(&mut self) -> Result<Fraction, ReadError> {
        if self.token.kind != Kind::Number {
            return Err(self.expected("a number"));
        }
        let token = self.advance();
        self.decimals.fraction(token.text).map_err(|cause| self.error(token, cause))
    }

    /// Takes a variable, or a name that is defined.
    fn factor(&mut self) -> Result<Expression, ReadError> {
        match self.defined.get(self.token.text).cloned() {
            Some(value) => {
                self.advance();
                Ok(value)
            }
            None => self.variable().map(Expression::column),
        }
    }

    /// Takes what follows the first factor in `x * y` or `x ^ 2`.
    fn product(&mut self, mut product: Expression) -> Result<Expression, ReadError> {
        while matches!(self.token.text, "*" | "^") {
            let sign = self.advance();
            let factor = if sign.text == "*" { self.factor()? } else { product.clone() };
            if sign.text == "^" && self.number()? != Fraction::whole(2) || self.token.text == "^" {
                return Err(
                    self.error(sign, "LP has only the square of one variable; write other powers with `*`")
                );
            }
            product = self
                .program
                .logic(sign.line)
                .product(product, factor)
                .map_err(|cause| self.error(sign, cause))?;
        }
        Ok(product)
    }

    /// Takes `[ … ]`, and the `/ 2` that follows it in an objective.
    fn bracket(&mut self) -> Result<Expression, ReadError> {
        let opening = self.advance();
        let sum = self.terms(false, true)?;
        if self.token.text != "]" {
            return Err(self.expected("`+`, `-` or `]`"));
        }
        self.advance();
        if self.token.text != "/" {
            if matches!(self.section, Some(Section::Objectives { .. })) {
                self.program
                    .notice(opening.line, "there is no `/ 2` after the bracket, so its terms count in full");
            }
            return Ok(sum);
        }
        let sign = self.advance();
        match self.number()? {
            Fraction::ZERO => Err(self.error(sign, "this divides by 0")),
            divisor => sum.times(divisor.inverse()).map_err(|cause| self.error(sign, cause)),
        }
    }

    /// Takes the rest of a term that is no constant, and adds it to `sum`.
    fn term(
        &mut self,
        start: Token,
        coefficient: Fraction,
        sum: &mut Expression,
        is_inner: bool,
    ) -> Result<(), ReadError> {
        let first = if self.token.text == "[" && !is_inner {
            self.bracket()?
        } else if self.defined.is_empty() {
            let index = self.variable()?;
            if self.token.kind != Kind::Other {
                sum.terms.push((index, coefficient));
                return self.program.count_terms(1).map_err(|cause| self.error(start, cause));
            }
            Expression::column(index)
        } else {
            self.factor()?
        };
        let term = self.product(first)?;
        let counted = self.program.count_terms(term.terms.len());
        counted
            .and_then(|()| Ok(sum.add_multiple(coefficient, &term)?))
            .map_err(|cause| self.error(start, cause))
    }

    fn terms(&mut self, is_right: bool, is_inner: bool) -> Result<Expression, ReadError> {
        let mut sum = Expression::default();
        let at_factor = |this: &Self| this.at_variable() || this.token.text == "[";
        let mut is_due =
            at_factor(self) || self.token.kind == Kind::Number && !self.at_label() || self.token.is_sign();
        while is_due {
            let (start, is_negative, has_number) =
                (self.token, self.signs(), self.token.kind == Kind::Number);
            let number = if has_number { self.number()? } else { Fraction::ONE };
            let coefficient = if is_negative { -number } else { number };
            let is_multiplied = has_number && self.token.text == "*" && self.advance().kind == Kind::Other;
            if has_number && !is_multiplied && (is_right && self.token.is_first || !at_factor(self)) {
                sum.constant = sum.constant.plus(coefficient).map_err(|cause| self.error(start, cause))?;
            } else {
                self.term(start, coefficient, &mut sum, is_inner)?;
            }
            is_due = self.token.is_sign() && !(is_right && self.token.is_first);
        }
        Ok(sum)
    }

    /// Takes terms for as long as signs join them. On the right of a relation, a new line starts a new constraint.
    pub(super) fn sum(&mut self, is_right: bool) -> Result<Expression, ReadError> {
        self.terms(is_right, false)
    }
}
