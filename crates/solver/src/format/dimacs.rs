//! Reads the clausal formats: MCNF, WCNF with a header or in the 2022 form, plain CNF, and the cardinality and
//! weighted lines that CNF+ and WCNF+ add.

use super::builder::Builder;
use super::decimals::Decimals;
use super::number::Number;
use super::sum::Sum;
use super::{ReadError, limits, quote, text};
use crate::model::{Formula, Lit, Relation, Remark, Term, TooLarge};

#[derive(Clone, Copy, Default)]
struct Header {
    line: u32,
    /// Plain CNF, whose clauses are hard and carry no weight.
    unweighted: bool,
    clauses: Option<i128>,
    /// The weight from which a clause is hard.
    top: Option<i128>,
}

#[derive(Clone, Copy)]
enum Role {
    Hard,
    Soft { objective: usize, weight: Number },
}

/// A clause whose closing 0 is yet to come.
#[derive(Clone, Copy)]
struct Open<'a> {
    role: Role,
    first_word: &'a str,
    line: u32,
    /// Its literals are written `weight*literal`, after a `w`.
    weighted: bool,
}

struct Reader<'a> {
    text: &'a str,
    builder: Builder,
    decimals: &'a Decimals<'a>,
    header: Option<Header>,
    objectives: Vec<(Sum, Option<Open<'a>>)>,
    open: Option<Open<'a>>,
    lits: Vec<Lit>,
    /// The terms of the hard line being read.
    scratch: Sum,
    clauses: i128,
    /// The first clause that runs over the end of its line.
    wrapped: Option<&'a str>,
    /// Whether soft clauses start with `oN`; `None` before the first.
    numbered: Option<bool>,
}

const NO_ZERO: &str = "this clause does not end with 0";

/// The text of a comment line.
pub fn comment(line: &str) -> Option<&str> {
    line.trim_start_matches(text::is_blank).strip_prefix(['c', 'C', '*', '#', '%'])
}

/// Whether the words of a file's first line, past comments, are those of a clausal format.
pub fn opens(words: &[&str]) -> bool {
    let is_number = |word: &str| Number::is_spelled(word);
    match *words {
        ["p" | "P", kind, ..] => kind.trim_end_matches('+').chars().all(char::is_alphabetic) && kind != "+",
        ["h" | "H", "w", term, ..] => term.contains('*'),
        [role, second, ..] => {
            let is_role = match role.split_at_checked(1) {
                Some(("h" | "H" | "o" | "O", "")) => true,
                Some(("o" | "O", number)) => is_number(number),
                _ => is_number(role),
            };
            is_role && is_number(second) && words.get(2).is_none_or(|word| is_number(word))
        }
        _ => false,
    }
}

pub fn read(text: &str, decimals: &Decimals) -> Result<Formula, ReadError> {
    let mut reader = Reader {
        text,
        builder: Builder::new(text.len()),
        decimals,
        header: None,
        objectives: vec![Default::default()],
        open: None,
        lits: Vec::new(),
        scratch: Sum::default(),
        clauses: 0,
        wrapped: None,
        numbered: None,
    };
    // The files of SATLIB end with a `%` and a stray 0.
    let body = text.trim_end().strip_suffix('0').and_then(|body| body.trim_end().strip_suffix("\n%"));
    for (number, line) in (1..).zip(body.unwrap_or(text).lines()) {
        match comment(line) {
            Some(comment) => reader.builder.note(comment),
            None => reader.line(line, number)?,
        }
    }
    reader.finish()
}

impl<'a> Reader<'a> {
    fn error(&self, word: &str, cause: impl ToString) -> ReadError {
        ReadError::within(self.text, word, cause.to_string())
    }

    fn line(&mut self, line: &'a str, number: u32) -> Result<(), ReadError> {
        let mut words = line.split(text::is_blank).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            match self.open {
                Some(open) => self.word(word, open, &mut words)?,
                None if word.eq_ignore_ascii_case("p") => return self.header(word, number, words),
                None if comment(word).is_some() => break,
                None => {
                    let role = self.role(word, &mut words)?;
                    let open = Open {
                        role: role.unwrap_or(Role::Hard),
                        first_word: word,
                        line: number,
                        weighted: false,
                    };
                    self.open = Some(open);
                    if role.is_none() {
                        self.word(word, open, &mut words)?;
                    }
                }
            }
        }
        self.wrapped = self.wrapped.or(self.open.map(|open| open.first_word));
        Ok(())
    }

    fn header(
        &mut self,
        start: &str,
        line: u32,
        mut words: impl Iterator<Item = &'a str>,
    ) -> Result<(), ReadError> {
        if self.header.is_some() || self.clauses > 0 {
            return Err(self.error(start, "there can be one `p` line only, before the clauses"));
        }
        let kind = words.next().unwrap_or(start);
        let whole = |word: &str| {
            let number = Number::parse(word).map_err(|cause| self.error(word, cause))?;
            number.to_integer().ok_or_else(|| self.error(word, "expected a whole number"))
        };
        let mut words = words.take_while(|word| comment(word).is_none());
        let most = if kind.starts_with(['c', 'C']) { 2 } else { 3 };
        let numbers = words.by_ref().take(most).map(whole).collect::<Result<Vec<_>, _>>()?;
        if let Some(word) = words.next() {
            return Err(
                self.error(word, format!("expected the end of the `p` line, but found {}", quote(word)))
            );
        }
        let plain = Header { line, clauses: numbers.get(1).copied(), ..Header::default() };
        self.header = Some(match kind.to_ascii_lowercase().as_str() {
            "cnf" | "cnf+" => Header { unweighted: true, ..plain },
            "wcnf" | "wcnf+" => Header { top: numbers.get(2).copied(), ..plain },
            "mcnf" => plain,
            _ => {
                return Err(
                    self.error(kind, format!("expected wcnf, mcnf or cnf, but found {}", quote(kind)))
                );
            }
        });
        Ok(())
    }

    /// What the first words of a clause say about it; `None` if `word` is already a literal.
    fn role(
        &mut self,
        word: &'a str,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<Option<Role>, ReadError> {
        let header = self.header.unwrap_or_default();
        if header.unweighted {
            return Ok(None);
        }
        if word.eq_ignore_ascii_case("h") {
            return Ok(Some(Role::Hard));
        }
        // RustSAT writes `o 2`, and wrote `o2`.
        let label = word.strip_prefix(['o', 'O']).map(|number| match number {
            "" => words.next().unwrap_or(number),
            _ => number,
        });
        let (objective, weight) = match label.map(str::parse::<usize>) {
            None => (0, word),
            Some(Ok(number @ 1..=limits::OBJECTIVES)) => {
                (number - 1, words.next().ok_or_else(|| self.error(word, "this soft clause has no weight"))?)
            }
            Some(_) => {
                return Err(self.error(word, format!("objectives go from o1 to o{}", limits::OBJECTIVES)));
            }
        };
        let weight = match self.decimals.number(weight).map_err(|cause| self.error(weight, cause))? {
            Number { numerator: ..0, .. } => {
                return Err(
                    self.error(weight, "a weight cannot be negative; does this clause lack its weight?")
                );
            }
            weight => weight,
        };
        if label.is_none() && header.top.is_some_and(|top| weight.numerator / weight.denominator >= top) {
            return Ok(Some(Role::Hard));
        }
        if weight.numerator / weight.denominator > i64::MAX.into() {
            return Err(self.error(word, TooLarge));
        }
        if *self.numbered.get_or_insert(label.is_some()) != label.is_some() {
            return Err(self.error(word, "some soft clauses name their objective (`o1`) and some do not"));
        }
        Ok(Some(Role::Soft { objective, weight }))
    }

    /// Takes a word that follows a line's role.
    #[inline]
    fn word(
        &mut self,
        word: &str,
        open: Open<'a>,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<(), ReadError> {
        match word.as_bytes() {
            [b'<' | b'>', b'=', ..] => self.bound(word, open, words),
            b"w" if self.lits.is_empty() && !open.weighted => {
                self.open = Some(Open { weighted: true, ..open });
                Ok(())
            }
            _ if open.weighted => self.weighted_literal(word, open),
            _ => self.literal(word, open),
        }
    }

    fn weighted_literal(&mut self, word: &str, open: Open<'a>) -> Result<(), ReadError> {
        let Some((weight, literal)) =
            word.split_once('*').filter(|(_, literal)| literal.contains(|c| c > '0'))
        else {
            return Err(self.error(word, format!("expected `weight*literal`, but found {}", quote(word))));
        };
        let weight = self.decimals.number(weight).map_err(|cause| self.error(word, cause))?;
        self.literal(literal, open)?;
        self.scratch.add_any(weight, self.lits.pop()).map_err(|cause| self.error(word, cause))
    }

    /// Ends a line of CNF+ or WCNF+, at its `<=` or `>=`.
    fn bound(
        &mut self,
        word: &str,
        open: Open<'a>,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<(), ReadError> {
        if let Role::Soft { .. } = open.role {
            let cause = "PySAT takes this line as hard although its weight is below the top weight; give it that \
                         weight, or write soft constraints in WBO";
            return Err(self.error(open.first_word, cause));
        }
        let bound = Some(&word[2..]).filter(|glued| !glued.is_empty()).or_else(|| words.next());
        let bound = bound.ok_or_else(|| self.error(word, "the constraint has no right-hand side"))?;
        let bound = self.decimals.number(bound).map_err(|cause| self.error(bound, cause))?;
        // Some writers end this line with 0 as well, which must not pass for an empty clause.
        match words.find(|&word| word != "0") {
            Some(word) if comment(word).is_none() => {
                return Err(
                    self.error(word, format!("expected the end of the line, but found {}", quote(word)))
                );
            }
            _ => words.for_each(drop),
        }
        let relation = if word.starts_with('<') { Relation::AtMost } else { Relation::AtLeast };
        (self.open, self.clauses) = (None, self.clauses + 1);
        self.scratch.terms.extend(self.lits.drain(..).map(|lit| Term::new(1, lit)));
        self.scratch.add_any(bound.negated(), None).map_err(|cause| self.error(word, cause))?;
        self.builder
            .constrain(&mut self.scratch, relation, open.line)
            .map_err(|cause| self.error(open.first_word, cause))
    }

    fn literal(&mut self, word: &str, open: Open<'a>) -> Result<(), ReadError> {
        let negative = word.strip_prefix(text::is_minus);
        let Ok(number) = negative.unwrap_or(word).parse::<u64>() else {
            let starts_clause = self.wrapped.is_some() && word.starts_with(['h', 'o']);
            return Err(match starts_clause {
                true => self.error(open.first_word, NO_ZERO),
                false => self.error(word, format!("expected a literal or 0, but found {}", quote(word))),
            });
        };
        if number == 0 {
            return self.close(open).map_err(|cause| self.error(open.first_word, cause));
        }
        let var = match usize::try_from(number).ok().and_then(|number| self.builder.numbered(number)) {
            Some(var) => var,
            None => self.builder.variable(&format!("x{number}")).map_err(|cause| self.error(word, cause))?,
        };
        self.builder.count_literals(1).map_err(|cause| self.error(word, cause))?;
        self.lits.push(var.lit(negative.is_none()));
        Ok(())
    }

    fn close(&mut self, open: Open<'a>) -> Result<(), String> {
        (self.open, self.clauses) = (None, self.clauses + 1);
        let Role::Soft { objective, weight } = open.role else {
            self.scratch.terms.extend(self.lits.drain(..).map(|lit| Term::new(1, lit)));
            self.scratch.constant = -1;
            return self.builder.constrain(&mut self.scratch, Relation::AtLeast, open.line);
        };
        self.objectives.resize_with(self.objectives.len().max(objective + 1), Default::default);
        let (sum, first) = &mut self.objectives[objective];
        first.get_or_insert(open);
        self.lits.iter_mut().for_each(|lit| *lit = !*lit);
        let added = match self.lits.is_empty() {
            true => sum.add_any(weight, None),
            false => {
                self.builder.conjunction(&mut self.lits)?.map_or(Ok(()), |lit| sum.add_any(weight, Some(lit)))
            }
        };
        self.lits.clear();
        added.map_err(|cause| cause.to_string())
    }

    fn finish(mut self) -> Result<Formula, ReadError> {
        // A clause over two lines looks just like two clauses of which the first lacks its 0, unless every
        // clause starts with a letter or the header's count bears the reading out.
        let header = self.header.unwrap_or_default();
        let may_wrap =
            header.clauses == Some(self.clauses) || self.numbered == Some(true) && header.top.is_none();
        if let Some(word) = self.wrapped.filter(|_| !may_wrap).or(self.open.map(|open| open.first_word)) {
            return Err(self.error(word, NO_ZERO));
        }
        let mut notices = Vec::new();
        if let Some(stated) = header.clauses.filter(|&stated| stated != self.clauses) {
            let text = format!(
                "this line announces {stated} clauses, but the file has {}; check that it is whole",
                self.clauses
            );
            notices.push(Remark { line: header.line, text });
        }
        if let Some(gap) = self.objectives.iter().position(|(_, first)| first.is_none())
            && let Some((_, Some(last))) = self.objectives.last()
        {
            let text = format!("no clause belongs to `o{}`, so that objective is always 0", gap + 1);
            notices.push(Remark { line: last.line, text });
        }
        for (sum, first) in std::mem::take(&mut self.objectives) {
            let (word, line) = first.map_or((self.text, 0), |open| (open.first_word, open.line));
            let objective = sum
                .into_objective(false, line, self.decimals.precision)
                .map_err(|cause| self.error(word, cause))?;
            self.builder.add_objective(objective).map_err(|cause| self.error(word, cause))?;
        }
        let mut formula = self.builder.finish();
        formula.notices = notices;
        Ok(formula)
    }
}
