//! The constraints and bounds of an LP file.

use super::Parser;
use super::lexer::Kind;
use crate::format::{ReadError, quote};
use crate::program::{Fraction, Limit, Row};

impl Parser<'_> {
    fn relation(&mut self) -> Result<Kind, ReadError> {
        match self.token.is_relation() {
            true => Ok(self.advance().kind),
            false => Err(self.expected("`+`, `-`, `<=`, `>=` or `=`")),
        }
    }

    /// Takes `b = 1 ->`, if it is there.
    fn condition(&mut self) -> Result<Option<(u32, bool)>, ReadError> {
        let mut ahead = self.lexer;
        if ahead.content().kind != Kind::Equal {
            return Ok(None);
        }
        let (value, arrow) = (ahead.content(), ahead.content());
        if arrow.kind != Kind::Implies {
            return Ok(None);
        }
        let value = match Fraction::parse(value.text) {
            Ok(number @ (Fraction::ZERO | Fraction::ONE)) => number == Fraction::ONE,
            _ => return Err(self.error(value, "an indicator is compared with 0 or 1")),
        };
        let index = self.variable()?;
        self.lexer = ahead;
        self.advance();
        Ok(Some((index, value)))
    }

    /// Takes `3 <=`, the start of a range or a bound, if it is there.
    fn opening(&mut self) -> Result<Option<(Limit, Kind)>, ReadError> {
        let (lexer, token) = (self.lexer, self.token);
        if self.at_limit() {
            let limit = self.limit()?;
            if self.token.is_relation() {
                return Ok(Some((limit, mirrored(self.advance().kind))));
            }
        }
        (self.lexer, self.token) = (lexer, token);
        Ok(None)
    }

    pub(super) fn constraint(&mut self) -> Result<(), ReadError> {
        let start = self.token;
        let (name, condition, opening) = (self.label(), self.condition()?, self.opening()?);
        // With nothing but numbers, as in `0 >= 1`, the second is the right-hand side.
        let mut row =
            Row { condition, ..Row::new(name, start.line, self.sum(opening.is_some() && self.at_limit())?) };
        opening
            .into_iter()
            .for_each(|(limit, relation)| restrict(&mut row.lower, &mut row.upper, relation, limit));
        if opening.is_none() || self.token.is_relation() {
            let (sign, relation) = (self.token, self.relation()?);
            if opening.is_some_and(|(_, first)| first != mirrored(relation) || first == Kind::Equal) {
                return Err(self.error(sign, "the two relations of a range must point the same way"));
            }
            let limit = if opening.is_some() || self.at_limit() {
                self.limit()?
            } else {
                let before = self.token.text.as_ptr();
                let right = self.sum(true)?;
                if self.token.text.as_ptr() == before {
                    return Err(self.expected("a number"));
                }
                row.sum.add_multiple(-Fraction::ONE, &right).map_err(|cause| self.error(start, cause))?;
                Limit::At(Fraction::ZERO)
            };
            restrict(&mut row.lower, &mut row.upper, relation, limit);
        }
        if !self.token.is_first && !self.at_label() {
            return Err(self.expected("the next constraint on a new line"));
        }
        self.program.add_row(row).map_err(|cause| self.error(start, cause))
    }

    pub(super) fn bound(&mut self) -> Result<(), ReadError> {
        let (line, opening, index) = (self.token.line, self.opening()?, self.variable()?);
        let closing = if opening.is_none() && self.token.is_any(&["free"]) {
            self.advance();
            vec![(Limit::Below, Kind::AtLeast), (Limit::Above, Kind::AtMost)]
        } else if self.token.is_relation() {
            let relation = self.advance().kind;
            vec![(self.limit()?, relation)]
        } else if opening.is_some() {
            Vec::new()
        } else {
            return Err(self.expected("`<=`, `>=`, `=` or `free`"));
        };
        if self.token.kind == Kind::Other {
            return Err(self.expected("the next bound"));
        }
        let was_stated = self.bounded.entry(index).or_default();
        for (limit, relation) in opening.into_iter().chain(closing) {
            let bounds = [Kind::AtMost, Kind::AtLeast].map(|other| (relation != other).then_some(limit));
            self.program.set_bounds(index, line, bounds, was_stated);
        }
        let column = &self.program.columns[index as usize];
        if opening.is_none() && column.lower == Limit::At(Fraction::ZERO) && column.upper < column.lower {
            let notice = format!(
                "the upper bound of {} is negative, and a lower bound is 0 unless stated",
                quote(&column.name)
            );
            self.program.notice(line, notice);
        }
        Ok(())
    }
}

/// The same relation, read from right to left.
fn mirrored(relation: Kind) -> Kind {
    match relation {
        Kind::AtMost => Kind::AtLeast,
        Kind::AtLeast => Kind::AtMost,
        other => other,
    }
}

fn restrict(lower: &mut Limit, upper: &mut Limit, relation: Kind, limit: Limit) {
    if relation != Kind::AtMost {
        *lower = limit;
    }
    if relation != Kind::AtLeast {
        *upper = limit;
    }
}
