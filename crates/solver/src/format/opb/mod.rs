//! Reads OPB and WBO, statement by statement: objectives and constraints, as programs and people write them.

mod extent;
mod scanner;
mod soft;
mod terms;

use extent::Heading;
use scanner::{END, Scanner, is_relation};
use terms::Place;

use super::builder::Builder;
use super::decimals::Decimals;
use super::number::Number;
use super::sum::Sum;
use super::{ReadError, printable, quote};
use crate::model::{Formula, Lit, Relation, Remark};

struct Parser<'a> {
    scanner: Scanner<'a>,
    builder: Builder,
    decimals: &'a Decimals<'a>,
    /// The offset of the statement being read.
    statement: usize,
    /// Whether a semicolon ends the objective being read.
    closed: bool,
    /// The latest statement is an objective with a colon and no semicolon, so the next line may belong to it.
    may_continue: bool,
    /// The words that opened an objective without a colon.
    bare_senses: Vec<&'a str>,
    /// The first line that was taken for a comment because it starts with `c`.
    dimacs_comment: Option<u32>,
    ratios: usize,
    /// Scratch space for the literals of one term.
    factors: Vec<Lit>,
    soft: Option<soft::Soft<'a>>,
}

#[derive(Clone, Copy)]
struct Comparison {
    relation: Relation,
    strict: bool,
}

pub fn read(text: &str, decimals: &Decimals) -> Result<Formula, ReadError> {
    let (scanner, builder) = (Scanner { text, at: 0, line: 1 }, Builder::new(text.len()));
    let mut parser = Parser {
        scanner,
        builder,
        decimals,
        statement: 0,
        closed: true,
        may_continue: false,
        bare_senses: Vec::new(),
        dimacs_comment: None,
        ratios: 0,
        factors: Vec::new(),
        soft: None,
    };
    let mut scratch = Sum::default();
    while parser.find_statement() {
        parser.statement(&mut scratch)?;
    }
    parser.finish_soft()?;
    if let Some(word) = parser.bare_senses.iter().find(|word| parser.builder.find(word).is_some()) {
        return Err(sense_or_variable(text, word));
    } else if parser.builder.is_empty() {
        return Err(ReadError::whole("the instance is empty: it has no objective and no constraint"));
    }
    let doubtful = parser.dimacs_comment.filter(|_| parser.builder.find("c").is_some());
    let mut formula = parser.builder.finish();
    let text =
        "this line is read as a comment, although `c` is also a variable; for the variable write `+ c`";
    formula.notices.extend(doubtful.map(|line| Remark { line, text: text.into() }));
    Ok(formula)
}

fn sense_or_variable(text: &str, word: &str) -> ReadError {
    let cause =
        format!("{} could start an objective or be a variable; write `{word}:` or `+ {word}`", quote(word));
    ReadError::within(text, word, cause)
}

/// Whether a word is read as the name of one variable.
pub fn is_name(word: &str) -> bool {
    Scanner { text: word, at: 0, line: 1 }.name() == word && terms::doubt_about(word).is_none()
}

impl<'a> Parser<'a> {
    /// Moves past separators and comments. False at the end of the file.
    fn find_statement(&mut self) -> bool {
        if let [b'\n', b'+' | b'-' | b'0'..=b'9', ..] = self.scanner.bytes() {
            self.scanner.bump();
            self.statement = self.scanner.at;
            return true;
        }
        loop {
            self.scanner.skip_blanks();
            match self.scanner.peek() {
                '\n' | ';' => self.scanner.bump(),
                _ if self.scanner.at_comment() || self.at_dimacs_comment() => {
                    self.dimacs_comment =
                        self.dimacs_comment.or((!self.scanner.at_comment()).then_some(self.scanner.line));
                    self.builder.note(&self.scanner.skip_line()[1..]);
                }
                _ => break,
            }
        }
        self.statement = self.scanner.at;
        self.scanner.at < self.scanner.text.len()
    }

    /// Whether this is `c` and then words, where `c` is not a variable.
    fn at_dimacs_comment(&self) -> bool {
        let [b'c', b' ' | b'\t' | b'\r' | b'\n', ..] = self.scanner.bytes() else { return false };
        let mut line = self.scanner.rest()[1..].chars().take_while(|&c| c != '\n');
        self.builder.find("c").is_none() && !line.any(|c| is_relation(c) || matches!(c, ';' | '+'))
    }

    fn statement(&mut self, scratch: &mut Sum) -> Result<(), ReadError> {
        let (start, may_continue) = (self.scanner, std::mem::take(&mut self.may_continue));
        match start.peek() {
            '+' | '-' | '0'..='9' => return self.constraint(scratch),
            '[' => return self.soft_constraint(scratch),
            _ => {}
        }
        match extent::heading(&mut self.scanner) {
            Some(Heading::Objective { bare: Some(word), .. }) if may_continue => {
                Err(sense_or_variable(start.text, word))
            }
            Some(Heading::Objective { maximise, name, bare }) => {
                self.objective(maximise, name)?;
                self.may_continue = bare.is_none() && !self.closed;
                self.bare_senses.extend(bare);
                Ok(())
            }
            Some(Heading::Divider) => Ok(()),
            Some(Heading::Label("soft")) => self.soft_heading(start),
            Some(Heading::Label(name)) => self.named_constraint(name, start.line, scratch),
            None => self.constraint(scratch),
        }
    }

    fn named_constraint(&mut self, name: &str, line: u32, scratch: &mut Sum) -> Result<(), ReadError> {
        let first = self.builder.rows();
        self.constraint(scratch).map(|()| self.builder.label_rows(first, name, line))
    }

    /// Reads a sum that must end exactly at the offset `end`.
    fn sum_until(&mut self, end: usize, sum: &mut Sum, place: Place) -> Result<(), ReadError> {
        let whole = self.scanner.text;
        self.scanner.text = &whole[..end];
        self.sum(sum, place, 0)?;
        self.scanner.text = whole;
        if self.scanner.at == end { Ok(()) } else { Err(self.scanner.expected("a term or `;`")) }
    }

    fn objective(&mut self, maximise: bool, name: &str) -> Result<(), ReadError> {
        let start = self.scanner;
        let end = extent::objective_end(start)?;
        self.closed = Scanner { at: end, ..start }.peek() == ';';
        let mut sum = Sum::default();
        self.sum_until(end, &mut sum, Place::Objective)?;
        let mut objective = sum
            .into_objective(maximise, start.line, self.decimals.precision)
            .map_err(|cause| self.fault(cause))?;
        objective.axis.name = printable(name, 60);
        self.builder.add_objective(objective).map_err(|cause| self.fault(cause))
    }

    fn constraint(&mut self, sum: &mut Sum) -> Result<(), ReadError> {
        let start = self.scanner;
        if is_relation(start.peek()) && !self.follows_semicolon() {
            return Err(start.expected("a term"));
        }
        self.sum(sum, Place::Left, 0)?;
        if sum.scale == 1
            && let Some((relation, right)) = self.plain_ending()
        {
            sum.constant -= right;
            return self.constrain(sum, Comparison { relation, strict: false }, start.line);
        }
        let comparison = self.comparison()?;
        let right = self.right_side()?;
        let lone_bound = sum.is_constant();
        sum.add_multiple(Number::whole(-1), &right).map_err(|cause| self.fault(cause))?;
        self.constrain(sum, comparison, start.line)?;
        if is_relation(self.scanner.peek()) {
            // A range: `1 <= x1 + x2 <= 2`.
            let second = self.scanner;
            let (mut middle, onward) = (right, self.comparison()?);
            if !lone_bound || onward.relation != comparison.relation || onward.relation == Relation::Equal {
                let cause = "this constraint has a second relation; is a right-hand side or a `;` missing?";
                return Err(if second.line > start.line { self.fault(cause) } else { second.error(cause) });
            }
            if self.soft.as_ref().is_some_and(|soft| soft.weight.is_some()) {
                return Err(second.error("a soft constraint cannot be a range; write one for each side"));
            }
            middle.add_multiple(Number::whole(-1), &self.right_side()?).map_err(|cause| self.fault(cause))?;
            self.constrain(&mut middle, onward, start.line)?;
        }
        match self.scanner.peek() {
            ';' | '\n' | END => Ok(()),
            _ if self.scanner.at_comment() => Ok(()),
            _ => Err(self.scanner.expected("`;`")),
        }
    }

    /// Programs write constraints with no terms, `>= 0 ;`, but after a line without `;` it is a stray relation.
    fn follows_semicolon(&self) -> bool {
        let before = self.scanner.text[..self.statement].trim_end();
        let last_line = before.rsplit(['\n', ';']).next().unwrap_or_default().trim_start();
        last_line.is_empty() || last_line.starts_with('*')
    }

    fn comparison(&mut self) -> Result<Comparison, ReadError> {
        let first = self.scanner.peek();
        let (relation, strict, length) = match (first, self.scanner.bytes()) {
            (
                _,
                [b'=', b'=', b'>', ..] | [b'<', b'=', b'=' | b'>', ..] | [b'<', b'>', ..] | [b'!', b'=', ..],
            )
            | ('≠', _) => return Err(self.scanner.expected("one of the relations >=, <=, =, > and <")),
            (_, [b'>', b'=', ..] | [b'=', b'>', ..]) => (Relation::AtLeast, false, 2),
            (_, [b'<', b'=', ..] | [b'=', b'<', ..]) => (Relation::AtMost, false, 2),
            (_, [b'=', b'=', ..]) => (Relation::Equal, false, 2),
            ('=', _) => (Relation::Equal, false, 1),
            ('≥' | '>', _) => (Relation::AtLeast, first == '>', 1),
            ('≤' | '<', _) => (Relation::AtMost, first == '<', 1),
            (')', _) => return Err(self.scanner.error("this parenthesis was never opened")),
            _ => return Err(self.unfinished()),
        };
        let start = self.scanner;
        (0..length).for_each(|_| self.scanner.bump());
        if start.bytes().starts_with(b"=>") && self.scanner.ahead().at_literal() {
            return Err(
                start.error("`=>` before a variable could mean `>=` or an implication; write `>=` or `<=`")
            );
        }
        Ok(Comparison { relation, strict })
    }

    /// The fast path: takes the end of a constraint exactly as programs write it, `>= -3 ;`, or nothing.
    #[inline]
    fn plain_ending(&mut self) -> Option<(Relation, i64)> {
        let bytes = self.scanner.bytes();
        let (relation, gap) = match bytes {
            [b'>', b'=', ..] => (Relation::AtLeast, 2),
            [b'<', b'=', ..] => (Relation::AtMost, 2),
            [b'=', ..] => (Relation::Equal, 1),
            _ => return None,
        };
        let start = gap + usize::from(bytes.get(gap) == Some(&b' '));
        let negative = bytes.get(start) == Some(&b'-');
        let (value, end) = terms::small_number(bytes, start + usize::from(negative))?;
        let semicolon = match bytes[end..] {
            [b' ', b';', ..] => 2,
            [b';', ..] => 1,
            [b'\n', ..] | [b'\r', b'\n', ..] => 0,
            _ => return None,
        };
        self.scanner.at += end + semicolon;
        Some((relation, if negative { -value } else { value }))
    }

    fn right_side(&mut self) -> Result<Sum, ReadError> {
        let after_relation = self.scanner;
        self.scanner.skip_space();
        let mut end = extent::side_end(self.scanner);
        if end == self.scanner.at || extent::heading(&mut { self.scanner }).is_some() {
            return Err(after_relation.error("the constraint has no right-hand side"));
        }
        end = self.remark_after_number().unwrap_or(end);
        let mut right = Sum::default();
        self.sum_until(end, &mut right, Place::Right)?;
        Ok(right)
    }

    /// The offset of the `*` in `>= 1 * a remark`. One before a known variable multiplies.
    fn remark_after_number(&self) -> Option<usize> {
        let mut ahead = self.scanner;
        let _ = ahead.eat('-') || ahead.eat('+');
        if ahead.digits().is_empty() || !ahead.eat(' ') {
            return None;
        }
        ahead.skip_blanks();
        let star = ahead.at;
        if !ahead.at_comment() {
            return None;
        }
        ahead.bump();
        ahead.skip_blanks();
        let word = ahead.name();
        ahead.skip_blanks();
        let is_word =
            word.len() > 1 && word.chars().all(char::is_alphabetic) && self.builder.find(word).is_none();
        let is_phrase = !word.is_empty() && ahead.at_literal();
        (is_word && ahead.peek() != ';' || is_phrase && !self.line_has_semicolon(ahead)).then_some(star)
    }

    fn line_has_semicolon(&self, from: Scanner) -> bool {
        memchr::memchr2(b';', b'\n', from.bytes()).is_some_and(|at| from.bytes()[at] == b';')
    }

    /// Adds `sum  comparison  0`.
    fn constrain(&mut self, sum: &mut Sum, comparison: Comparison, line: u32) -> Result<(), ReadError> {
        let Comparison { relation, strict } = comparison;
        if strict {
            sum.make_strict(relation).map_err(|cause| self.fault(cause))?;
        }
        let added = match &mut self.soft {
            Some(soft::Soft { weight: Some(weight), cost, .. }) => {
                self.builder.penalise(sum, relation, *weight, cost, line)
            }
            _ => self.builder.constrain(sum, relation, line),
        };
        added.map_err(|cause| self.fault(cause))
    }

    /// An error of the whole statement.
    fn fault(&self, cause: impl ToString) -> ReadError {
        ReadError::at(self.scanner.text, self.statement, cause.to_string())
    }

    fn unfinished(&self) -> ReadError {
        self.fault(
            "this statement is unfinished: a constraint needs a relation, and an objective `min:` or `max:`",
        )
    }
}
