//! Reads the LP format of CPLEX and Gurobi, with several objectives, products, indicators and general constraints.

mod functions;
mod hyphens;
mod lexer;
mod rows;
mod sections;
mod sums;

use hyphens::Hyphens;
use lexer::{Kind, Lexer, Token};
use rustc_hash::FxHashMap;
use sections::Section;

use super::decimals::Decimals;
use super::{ReadError, objective_rows, quote};
use crate::program::{Expression, Fraction, Goal, Limit, Program, unsupported};

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// The next token, which is no comment.
    token: Token<'a>,
    /// The first token of the file, and that of the latest line before `token`.
    opening: Token<'a>,
    line_above: Token<'a>,
    /// The section that is being read.
    section: Option<Section>,
    decimals: &'a Decimals<'a>,
    program: Program,
    binaries: Vec<u32>,
    /// The variables under `Integers`, each with its line.
    integers: Vec<(u32, u32)>,
    /// The variables under `Bounds`, and whether the lower and the upper bound are stated.
    bounded: FxHashMap<u32, [bool; 2]>,
    /// What the names under `Definitions` stand for.
    defined: FxHashMap<&'a str, Expression>,
}

pub fn read(text: &str, decimals: &Decimals) -> Result<Program, ReadError> {
    let hyphens = Hyphens::of(text);
    let (lexer, (program, binaries, integers, bounded, defined)) =
        (Lexer::new(text, &hyphens), Default::default());
    let (token, opening) = ({ lexer }.token(), { lexer }.content());
    let mut parser = Parser {
        text,
        lexer,
        token,
        opening,
        line_above: opening,
        section: None,
        decimals,
        program,
        binaries,
        integers,
        bounded,
        defined,
    };
    parser.program.declares_by_use = true;
    parser.advance();
    parser.sections()?;
    let Parser { mut program, mut binaries, integers, bounded, .. } = parser;
    let is_for_cplex = objective_rows::take(&mut program, true)?;
    for (index, line) in integers.into_iter().filter(|(index, _)| !bounded.contains_key(index)) {
        binaries.extend(is_for_cplex.then_some(index));
        let reading = if is_for_cplex {
            "0 or 1, as in CPLEX"
        } else {
            "any whole number from 0, and not 0 or 1 as in CPLEX"
        };
        program.notice(line, format!("a variable under `Integers` with no line in `Bounds` is {reading}"));
    }
    binaries.iter().for_each(|&index| program.columns[index as usize].make_binary());
    Ok(program)
}

impl<'a> Parser<'a> {
    /// Takes the next token.
    fn advance(&mut self) -> Token<'a> {
        if self.token.is_first {
            self.line_above = self.token;
        }
        loop {
            let next = self.lexer.token();
            match next.kind {
                Kind::Comment => self.program.note(next.text.trim_matches(['\\', '*'])),
                _ => return std::mem::replace(&mut self.token, next),
            }
        }
    }

    fn error(&self, token: Token, cause: impl ToString) -> ReadError {
        ReadError::within(self.text, token.text, cause.to_string())
    }

    fn expected(&self, what: &str) -> ReadError {
        let cause = match self.token.text {
            "" => format!("expected {what}, but the file ends"),
            "<->" => "an indicator constraint with `<->` is not supported; write two with `->`".into(),
            "," => format!("expected {what}, but found `,`; write decimals with a point"),
            found => format!("expected {what}, but found {}", quote(found)),
        };
        self.error(self.token, cause)
    }

    fn sections(&mut self) -> Result<(), ReadError> {
        loop {
            let (section, length) =
                self.heading().ok_or_else(|| self.expected("`Minimize` or `Maximize`"))?;
            let (heading, earlier) = (self.token, self.section.replace(section));
            for _ in 0..length {
                self.advance();
            }
            if length > 1 && self.token.kind == Kind::Colon {
                self.advance();
            }
            // Gurobi says how lazy the constraints are.
            let is_level =
                self.token.kind == Kind::Number && !self.token.is_first && { self.lexer }.content().is_first;
            if heading.is_any(&["lazy"]) && is_level {
                self.advance();
            }
            match section {
                Section::End if length == 0 => {
                    let line = self.text.trim_end().lines().count() as u32;
                    self.program.notice(line, "the file has no `End`; check that it is not cut off");
                    return Ok(());
                }
                Section::End if self.token.kind == Kind::End => return Ok(()),
                Section::End => return Err(self.expected("nothing after `End`")),
                Section::Objectives { maximise } => {
                    if !matches!(earlier, None | Some(Section::Objectives { .. } | Section::Definitions)) {
                        let notice = format!("{} starts a further objective here", quote(heading.text));
                        self.program.notice(heading.line, notice);
                    }
                    self.objectives(heading, maximise)?;
                }
                _ => {}
            }
            let rows = self.program.rows.len();
            while self.heading().is_none() {
                match section {
                    Section::Constraints | Section::Cuts => self.constraint()?,
                    Section::General => self.general_constraint()?,
                    Section::Definitions => self.definition()?,
                    Section::Bounds => self.bound()?,
                    Section::Binaries => self.variable().map(|index| self.binaries.push(index))?,
                    Section::Generals | Section::Integers => {
                        let (line, index) = (self.token.line, self.variable()?);
                        self.program.columns[index as usize].integer = true;
                        self.integers.extend((section == Section::Integers).then_some((index, line)));
                    }
                    Section::Unsupported(things) => {
                        let cause = format!("{}: {}", quote(self.token.text), unsupported(things));
                        return Err(self.error(self.token, cause));
                    }
                    _ => return Err(self.expected("`+`, `-` or `Subject To`")),
                }
            }
            if section == Section::Cuts && self.program.rows.len() > rows {
                self.program
                    .notice(heading.line, "user cuts are left out, since the constraints should imply them");
                self.program.rows.truncate(rows);
            }
        }
    }

    fn at_label(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Number) && { self.lexer }.content().kind == Kind::Colon
    }

    /// Takes `name:`, if it is there.
    fn label(&mut self) -> &'a str {
        let name = if self.at_label() { self.advance().text } else { "" };
        if self.token.kind == Kind::Colon {
            self.advance();
        }
        name
    }

    fn objectives(&mut self, heading: Token, maximise: bool) -> Result<(), ReadError> {
        let mut ahead = self.lexer;
        if self.token.is_any(&["multi"])
            && ahead.content().kind == Kind::Minus
            && ahead.content().is_any(&["objectives"])
        {
            self.lexer = ahead;
            self.advance();
        }
        loop {
            self.claim_first_term();
            let start = if self.heading().is_some() { heading } else { self.token };
            let (name, line) = (self.label().into(), start.line);
            let weight = self.attributes()?;
            self.claim_first_term();
            let sum = self.sum(false)?;
            self.program
                .add_goal(Goal { name, line, maximise, sum })
                .map_err(|cause| self.error(start, cause))?;
            weight.into_iter().for_each(|weight| self.program.weigh_goal(weight));
            if !self.at_label() {
                return Ok(());
            }
        }
    }

    /// Takes `Priority=2 Weight=1 AbsTol=0 RelTol=0`. Gives the weight, if any of them is there.
    fn attributes(&mut self) -> Result<Option<Limit>, ReadError> {
        let mut weight = None;
        while self.token.is_any(&["priority", "weight", "abstol", "reltol"]) && { self.lexer }.content().kind
            == Kind::Equal
        {
            let is_weight = self.advance().is_any(&["weight"]);
            self.advance();
            let value = self.limit()?;
            weight = if is_weight { Some(value) } else { weight.or(Some(Limit::At(Fraction::ONE))) };
        }
        Ok(weight)
    }

    /// Takes any number of signs. True if they negate.
    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while self.token.is_sign() {
            is_negative ^= self.advance().kind == Kind::Minus;
        }
        is_negative
    }

    /// Whether a number or infinity comes next, with no variable or further term after it on its line.
    fn at_limit(&self) -> bool {
        let (mut ahead, mut token) = (self.lexer, self.token);
        while token.is_sign() {
            token = ahead.content();
        }
        let next = ahead.content();
        let is_label = || next.kind == Kind::Name && { ahead }.content().kind == Kind::Colon;
        (token.kind == Kind::Number
            || token.is_any(&["inf", "infinity"]) && self.program.find(token.text).is_none())
            && (next.is_first || next.is_relation() || is_label())
    }

    fn limit(&mut self) -> Result<Limit, ReadError> {
        let is_negative = self.signs();
        if self.token.kind != Kind::Number && !self.token.is_any(&["inf", "infinity"]) {
            return Err(self.expected("a number"));
        }
        let token = self.advance();
        let limit = self.decimals.limit(token.text).map_err(|cause| self.error(token, cause))?;
        Ok(if is_negative { -limit } else { limit })
    }

    fn variable(&mut self) -> Result<u32, ReadError> {
        if self.token.kind != Kind::Name {
            return Err(self.expected("a variable"));
        }
        let token = self.advance();
        if !self.defined.is_empty() && self.defined.contains_key(token.text) {
            return Err(self.error(token, format!("{} is a definition, and no variable", quote(token.text))));
        }
        self.program.column(token.text, token.line).map_err(|cause| self.error(token, cause))
    }
}
