//! Sums in OPB: coefficients, literals, products, parentheses and ratios.

use super::Parser;
use super::scanner::{END, Scanner, is_relation, starts_name};
use crate::format::number::Number;
use crate::format::sum::Sum;
use crate::format::{ReadError, limits, quote};
use crate::model::{Term, TooLarge};

/// Where a sum stands, which decides what is too doubtful to accept in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Objective,
    Left,
    Right,
}

/// The value of the 1 to 18 digits at `at`, and the offset after them.
#[inline]
pub fn small_number(bytes: &[u8], at: usize) -> Option<(i64, usize)> {
    let (mut value, mut end) = (0i64, at);
    while let Some(digit @ 0..10) = bytes.get(end).map(|byte| byte.wrapping_sub(b'0')) {
        value = value.wrapping_mul(10).wrapping_add(digit.into());
        end += 1;
    }
    (1..=18).contains(&(end - at)).then_some((value, end))
}

/// Why a word may not have been meant as the name of one variable.
pub fn doubt_about(name: &str) -> Option<&'static str> {
    let is_index = |piece: &str| !piece.is_empty() && piece.bytes().all(|byte| byte.is_ascii_digit());
    if ["not", "and", "or", "xor", "nan", "inf", "infinity"]
        .iter()
        .any(|word| name.eq_ignore_ascii_case(word))
    {
        Some("is neither a number nor a name that a variable may have")
    } else if name.strip_prefix('x').is_some_and(|rest| !is_index(rest) && rest.split('x').all(is_index)) {
        Some("could be one variable or a product; put spaces between factors")
    } else {
        None
    }
}

impl Parser<'_> {
    /// Adds terms to `sum` up to a relation, a `;`, a `)` or the end of the scanner's text.
    pub(super) fn sum(&mut self, sum: &mut Sum, place: Place, depth: usize) -> Result<(), ReadError> {
        loop {
            if sum.scale == 1 && place != Place::Right {
                while self.plain_term(sum)?.is_some() {}
                if let [b' ', b'<'..=b'>', ..] = self.scanner.bytes() {
                    self.scanner.at += 1;
                    return Ok(());
                }
            }
            self.scanner.skip_space();
            match self.scanner.peek() {
                ';' | ')' | END => return Ok(()),
                '!' if !self.scanner.at_literal() => return Ok(()),
                relation if is_relation(relation) => return Ok(()),
                _ => self.term(sum, place, depth)?,
            }
        }
    }

    /// The fast path: one term exactly as programs write it, `+3 ~x12`, followed by nothing that could
    /// extend it. Takes nothing if the text is any different.
    #[inline]
    fn plain_term(&mut self, sum: &mut Sum) -> Result<Option<()>, ReadError> {
        let bytes = self.scanner.bytes();
        let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
        let start = usize::from(byte(0) == b' ');
        let negative = byte(start) == b'-';
        let Some((weight, gap)) = small_number(bytes, start + usize::from(negative || byte(start) == b'+'))
        else {
            return Ok(None);
        };
        let positive = byte(gap + 1) != b'~';
        let name = gap + 2 - usize::from(positive);
        if byte(gap) != b' ' || byte(name) != b'x' || byte(name + 1) == b'0' {
            return Ok(None);
        }
        let Some((number, end)) = small_number(bytes, name + 1) else { return Ok(None) };
        if byte(end) != b' ' || !matches!(byte(end + 1), b'+' | b'-' | b'0'..=b'9' | b';'..=b'>') {
            return Ok(None);
        }
        let var = match usize::try_from(number).ok().and_then(|number| self.builder.numbered(number)) {
            Some(var) => var,
            None => {
                let name = &self.scanner.rest()[name..end];
                self.builder.variable(name).map_err(|cause| self.scanner.error(cause))?
            }
        };
        self.builder.count_literals(1).map_err(|cause| self.scanner.error(cause))?;
        sum.terms.push(Term::new(if negative { -weight } else { weight }, var.lit(positive)));
        self.scanner.at += end;
        Ok(Some(()))
    }

    fn term(&mut self, sum: &mut Sum, place: Place, depth: usize) -> Result<(), ReadError> {
        let before = self.scanner;
        let mut weight = Number::ONE;
        while let sign @ ('+' | '-') = self.scanner.peek() {
            weight = if sign == '-' { weight.negated() } else { weight };
            self.scanner.bump();
            self.scanner.skip_space();
        }
        let start = self.scanner;
        let weighted = start.at_number();
        // A further factor of `weight`, too large to be a part of it.
        let mut large = None;
        if weighted {
            match self.coefficient() {
                Ok(number) => weight = weight.times(number).map_err(|cause| start.error(cause))?,
                Err(error) => {
                    self.scanner = start;
                    let digits = self.scanner.digits();
                    large =
                        Some(Number::large(digits).filter(|_| Number::parse(digits).is_err()).ok_or(error)?);
                }
            }
            self.star(place, false)?;
        }
        let next = self.scanner.ahead();
        if next.peek() == '(' && (!weighted || self.is_factor(next)?) {
            if large.is_some() {
                return Err(start.error(TooLarge));
            }
            self.scanner = next;
            return self.group(sum, weight, place, depth);
        }
        let lit = if next.at_literal() {
            let known = self.builder.variables();
            self.scanner = next;
            weight = self.factors(weight, weighted, place)?;
            let bare = !weighted && start.at == before.at && self.builder.variables() > known;
            if bare && start.at == self.statement && self.scanner.ahead().line > self.scanner.line {
                return Err(
                    start.error("this is neither an objective nor a constraint; comments start with `*`")
                );
            }
            match self.builder.conjunction(&mut self.factors).map_err(|cause| start.error(cause))? {
                None => return Ok(()),
                lit => lit,
            }
        } else if weighted {
            self.check_constant(start, place)?;
            None
        } else {
            // A sign at the end of the file is the fault of its own line.
            return Err(if next.peek() == END {
                before.error("the term is cut off")
            } else {
                next.expected("a term")
            });
        };
        let added = match large {
            None => sum.add_any(weight, lit),
            Some(large) => sum.add_large(large * weight.to_large(), lit),
        };
        added.map_err(|cause| start.error(cause))
    }

    fn number(&mut self) -> Result<Number, ReadError> {
        let start = self.scanner;
        let digits = self.scanner.digits();
        if let [mark @ (b',' | b'.' | b'\'' | b'_'), b'0'..=b'9', ..] = *self.scanner.bytes() {
            let advice = "write decimals with a point, and no separator between thousands";
            return Err(self
                .scanner
                .error(format!("a number cannot hold this `{}`: {advice}", char::from(mark))));
        }
        self.decimals.number(digits).map_err(|cause| start.error(cause))
    }

    /// A number, or a fraction of two.
    fn coefficient(&mut self) -> Result<Number, ReadError> {
        let number = self.number()?;
        self.divided(number)
    }

    /// Divides `weight` by the `/ number` that follows, if one does.
    fn divided(&mut self, weight: Number) -> Result<Number, ReadError> {
        let mut ahead = self.scanner.ahead();
        let slash = ahead;
        if !ahead.eat('/') {
            return Ok(weight);
        }
        if ahead.peek() == '*' {
            return Err(slash.error("this comment is never closed"));
        }
        self.scanner = ahead.ahead();
        if !self.scanner.at_number() {
            return Err(slash.error("write both sides of a ratio in parentheses: ( … ) / ( … )"));
        }
        match self.number()? {
            Number { numerator: 0, .. } => Err(slash.error("this divides by zero")),
            divisor => weight.times(divisor.inverse()).map_err(|cause| slash.error(cause)),
        }
    }

    /// Whether `name` can be taken for a variable where it might also be a word of a remark.
    fn is_surely_variable(&self, name: &str) -> bool {
        name.len() == 1 || name.contains(|c: char| c.is_numeric()) || self.builder.find(name).is_some()
    }

    /// Takes a `*` that multiplies. Where no semicolon closes a line, a `*` may also open a comment.
    fn star(&mut self, place: Place, after_literal: bool) -> Result<bool, ReadError> {
        let mut ahead = self.scanner;
        ahead.skip_blanks();
        let star = ahead;
        if !ahead.eat('*') {
            return Ok(false);
        }
        ahead.skip_blanks();
        let word = { ahead }.name();
        let doubtful = star.at > self.scanner.at && !word.is_empty() && !self.is_surely_variable(word);
        if doubtful && after_literal && place == Place::Objective && !self.closed {
            return Err(star.error("this `*` could multiply or open a comment; end the objective with `;`"));
        }
        self.scanner = ahead.ahead();
        if self.scanner.at_literal()
            || self.scanner.peek() == '('
            || after_literal && self.scanner.at_number()
        {
            return Ok(true);
        }
        Err(self.scanner.expected("a variable after `*`"))
    }

    /// Whether the number just read multiplies the parenthesis at `open`. It might be a constant instead.
    fn is_factor(&self, open: Scanner) -> Result<bool, ReadError> {
        match open.line == self.scanner.line {
            true => Ok(true),
            false => Err(open.error("write `+` or `*` between this parenthesis and the number before it")),
        }
    }

    /// Reads the literals of one term into `self.factors`, and returns its weight.
    fn factors(&mut self, mut weight: Number, weighted: bool, place: Place) -> Result<Number, ReadError> {
        self.factors.clear();
        loop {
            self.literal(place)?;
            let starred = self.star(place, true)?;
            let next = self.scanner.ahead();
            if starred && next.at_number() {
                weight = weight.times(self.number()?).map_err(|cause| next.error(cause))?;
                break;
            } else if next.peek() == '(' && (starred || next.at == self.scanner.at) {
                return Err(next.error("a variable cannot multiply a sum; write out the products"));
            } else if !next.at_literal() {
                self.check_sum_continues(next, weighted)?;
                break;
            } else if next.line > self.scanner.line && !weighted {
                return Err(self.unfinished());
            }
            self.scanner = next;
        }
        self.divisor(weight)
    }

    /// In `x1 x2 3 x3` it is unclear what the 3 belongs to: terms without coefficients need signs after them.
    fn check_sum_continues(&self, next: Scanner, weighted: bool) -> Result<(), ReadError> {
        match next.at_number() && !weighted {
            true if next.line > self.scanner.line => Err(self.unfinished()),
            true => Err(next.error("write `+` or `*` between this number and the variable before it")),
            false => Ok(()),
        }
    }

    /// Takes a `/ number` that ends a term.
    fn divisor(&mut self, weight: Number) -> Result<Number, ReadError> {
        let before = self.scanner;
        let weight = self.divided(weight)?;
        if self.scanner.at > before.at && self.scanner.ahead().at_literal() {
            return Err(before.ahead().error("write both sides of a ratio in parentheses: ( … ) / ( … )"));
        }
        Ok(weight)
    }

    fn literal(&mut self, place: Place) -> Result<(), ReadError> {
        let mut positive = true;
        while self.scanner.eat('~') || self.scanner.eat('!') {
            positive = !positive;
            self.scanner.skip_blanks();
        }
        let start = self.scanner;
        let name = self.scanner.name();
        if name.is_empty() {
            return Err(start.expected("a variable"));
        }
        if self.scanner.ahead().peek() == ':' {
            return Err(
                start.error(format!("the statement before {} is unfinished; is a `;` missing?", quote(name)))
            );
        }
        if place == Place::Right && !self.is_surely_variable(name) {
            return Err(start.error(format!("{} is not a known variable; is a `;` missing?", quote(name))));
        }
        if let Some(cause) = doubt_about(name) {
            return Err(start.error(format!("{} {cause}", quote(name))));
        }
        self.builder.count_literals(1).map_err(|cause| start.error(cause))?;
        self.factors.push(self.builder.variable(name).map_err(|cause| start.error(cause))?.lit(positive));
        Ok(())
    }

    /// Refuses the number from `start` to here if it may have been meant as something else than a constant.
    fn check_constant(&self, start: Scanner, place: Place) -> Result<(), ReadError> {
        let (digits, next) = (&start.text[start.at..self.scanner.at], self.scanner.ahead());
        let glued_name = digits.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(['e', 'E']);
        if place != Place::Right
            && glued_name.is_some_and(|index| index.starts_with(|c: char| c.is_ascii_digit()))
        {
            let cause =
                format!("{} could be a number or a coefficient and a variable; add a space", quote(digits));
            return Err(start.error(cause));
        }
        let thousands =
            digits.len() <= 3 && next.bytes().iter().take_while(|b| b.is_ascii_digit()).count() == 3;
        if next.at_number() && (thousands || place != Place::Objective) {
            return Err(next.error("two numbers follow each other; is a variable, a `+` or a `;` missing?"));
        }
        let mut after = next;
        if next.at > self.scanner.at && after.eat('-') && starts_name(after.peek()) {
            return Err(
                next.error("this `-` could subtract or negate; write `~x` to negate, or `- x` to subtract")
            );
        }
        Ok(())
    }

    /// Adds `weight` times a sum in parentheses, or times a ratio of two.
    fn group(&mut self, sum: &mut Sum, weight: Number, place: Place, depth: usize) -> Result<(), ReadError> {
        let start = self.scanner;
        let mut inner = self.parenthesised(place, depth)?;
        let mut ahead = self.scanner.ahead();
        if ahead.eat('/') && ahead.ahead().peek() == '(' {
            self.scanner = ahead.ahead();
            let below = self.parenthesised(place, depth)?;
            self.ratios += 1;
            let refusal = if place != Place::Objective {
                "only objectives can hold ratios".into()
            } else if !inner.ratios.is_empty() || !below.ratios.is_empty() {
                "a ratio cannot hold another ratio".into()
            } else if weight.numerator < 0 {
                "a ratio cannot be subtracted; to maximise ratios, use `max:`".into()
            } else if self.ratios > limits::RATIOS {
                limits::exceeded("ratios", limits::RATIOS)
            } else {
                let mut above = Sum::default();
                above.add_multiple(weight, &inner).map_err(|cause| start.error(cause))?;
                sum.ratios.push(above.over(below).map_err(|cause| start.error(cause))?);
                return self.check_group_ends();
            };
            return Err(start.error(refusal));
        }
        let weight = self.divisor(weight)?;
        if !inner.ratios.is_empty() && weight != Number::ONE {
            return Err(start.error("put the factor of a ratio inside its numerator"));
        }
        // Each further level of parentheses copies the terms again, so they count again.
        self.builder.count_literals(inner.terms.len() * depth.min(1)).map_err(|cause| start.error(cause))?;
        sum.ratios.append(&mut inner.ratios);
        sum.add_multiple(weight, &inner).map_err(|cause| start.error(cause))?;
        let next = self.scanner.ahead();
        if next.peek() == '(' || next.at_number() {
            return Err(next.error("a sum can only be multiplied by a number before it; is a `+` missing?"));
        }
        self.check_group_ends()
    }

    fn check_group_ends(&self) -> Result<(), ReadError> {
        let next = self.scanner.ahead();
        match next.at_literal() {
            true => Err(next.error("a variable cannot multiply a sum; is a `+` missing?")),
            false => Ok(()),
        }
    }

    fn parenthesised(&mut self, place: Place, depth: usize) -> Result<Sum, ReadError> {
        let open = self.scanner;
        if depth == limits::NESTING {
            return Err(open.error(limits::exceeded("nested parentheses", limits::NESTING)));
        }
        self.scanner.bump();
        let mut inner = Sum::default();
        self.sum(&mut inner, place, depth + 1)?;
        if self.scanner.eat(')') { Ok(inner) } else { Err(open.error("this parenthesis is never closed")) }
    }
}
