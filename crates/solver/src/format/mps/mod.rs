//! Reads MPS, free or fixed. Every `N` row is an objective, as in MOP files.

mod fields;

use rustc_hash::FxHashMap;

use super::text::is_blank;
use super::{ReadError, quote};
use crate::model::{Formula, TooLarge};
use crate::program::{Expression, Fraction, Goal, Limit, Program, Row, fault, unsupported};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Sense,
    /// Its lines say nothing that bears on the front.
    Ignored,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Indicators,
    /// Refused, by this description, unless it is empty.
    Unsupported(&'static str),
    End,
}

fn section(word: &str) -> Option<Section> {
    Some(match word.to_ascii_uppercase().as_str() {
        "OBJSENSE" | "OBJSENS" => Section::Sense,
        "NAME" | "OBJNAME" | "REFROW" | "BRANCH" => Section::Ignored,
        "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Rhs,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "INDICATORS" => Section::Indicators,
        "SOS" | "SETS" => Section::Unsupported(SOS),
        "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" => Section::Unsupported("quadratic terms"),
        "CSECTION" => Section::Unsupported("cones"),
        "GENCONS" => Section::Unsupported("general constraints (MAX, ABS, AND and the like)"),
        "PWLOBJ" | "PWL" => Section::Unsupported("piecewise-linear functions"),
        "SCENARIOS" => Section::Unsupported("scenarios"),
        "ENDATA" => Section::End,
        _ => return None,
    })
}

const SOS: &str = "special ordered sets (SOS)";

/// What the sections say of a row, beside its terms.
struct Sides {
    /// `N`, `L`, `G` or `E`.
    kind: u8,
    right: Option<Limit>,
    range: Option<Limit>,
    /// Of an objective.
    weight: Option<Limit>,
}

/// A cause, and the field that it is about.
type Failure<'a> = (&'a str, String);

#[derive(Default)]
struct Parser<'a> {
    program: Program,
    /// For each of the program's rows, which include the objectives until the end.
    sides: Vec<Sides>,
    rows: FxHashMap<&'a str, usize>,
    line: u32,
    maximise: Option<bool>,
    /// The column that a blank name repeats.
    column: Option<u32>,
    is_integer: bool,
    /// By column: whether `BOUNDS` names it.
    is_bounded: Vec<bool>,
    /// The first name of a set in each section. Lines of other sets are alternatives to it.
    sets: Vec<(Section, &'a str)>,
    /// GLPK gives the constant of an objective as it is, and all others its negative.
    is_by_glpk: bool,
}

/// A file is taken as free unless it can only be read as fixed. Of two errors, the later one is the real one.
pub fn read(text: &str) -> Result<Formula, ReadError> {
    let parser = Parser::parse(text, false).or_else(|free| {
        Parser::parse(text, true).map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })?;
    parser.finish()
}

fn limit(word: &str) -> Result<Limit, Failure<'_>> {
    Limit::parse(&word.replace(['d', 'D'], "e"))
        .or_else(|_| Limit::parse(word))
        .map_err(|cause| (word, cause))
}

impl<'a> Parser<'a> {
    fn parse(text: &'a str, is_fixed: bool) -> Result<Self, ReadError> {
        let (mut parser, mut current, mut fields) = (Self::default(), Section::Ignored, Vec::new());
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            parser.line += 1;
            let content = line.trim_matches(is_blank);
            if let Some(comment) = content.strip_prefix('*') {
                parser.comment(comment.trim());
                continue;
            }
            fields::free(line, &mut fields);
            // A heading starts its line, though a file may be indented as a whole, or its data not at all.
            let is_flush = !line.starts_with(is_blank);
            let heading = fields.first().and_then(|word| section(word)).filter(|&next| match next {
                _ if fields.len() == 1 => true,
                Section::Sense | Section::Ignored => parser.sides.is_empty(),
                Section::Unsupported(_) => is_flush && parser.program.find(fields[0]).is_none(),
                _ => false,
            });
            let outcome = match heading {
                Some(Section::End) => {
                    match lines.find(|line| !line.trim().is_empty() && !line.starts_with('*')) {
                        Some(more) => Err((more, "expected nothing after `ENDATA`".into())),
                        None => return Ok(parser),
                    }
                }
                Some(next) => {
                    current = next;
                    if next == Section::Sense && fields.len() > 1 {
                        parser.sense(&fields[1..])
                    } else {
                        Ok(())
                    }
                }
                None if fields.is_empty() => Ok(()),
                None if is_flush
                    && fields.len() == 1
                    && !matches!(current, Section::Sense | Section::Ignored) =>
                {
                    Err((content, format!("{} is not a section of MPS", quote(content))))
                }
                None => {
                    let has_name = matches!(
                        current,
                        Section::Columns | Section::Rhs | Section::Ranges | Section::Bounds
                    );
                    let is_aligned = !is_fixed
                        || !has_name && current != Section::Rows
                        || fields::fixed(line, has_name, &mut fields);
                    match is_aligned {
                        true => parser.data(current, content, &fields),
                        false => Err((content, "this line does not keep to the columns of fixed MPS".into())),
                    }
                }
            };
            outcome.map_err(|(part, cause)| ReadError::within(text, part, cause))?;
        }
        Err(ReadError::at(text, text.trim_end().len(), "the file has no `ENDATA`, so it may be cut off"))
    }

    fn comment(&mut self, comment: &str) {
        self.program.note(comment);
        self.is_by_glpk |= matches!(comment, "Format:     Free MPS" | "Format:     Fixed MPS");
        if comment == "SENSE:Maximize" && self.maximise.is_none() {
            self.maximise = Some(true);
            self.program.notice(self.line, "the objective is maximised, as PuLP's comment says");
        }
    }

    fn sense(&mut self, fields: &[&'a str]) -> Result<(), Failure<'a>> {
        self.maximise = Some(match fields[0].to_ascii_uppercase().as_str() {
            "MAX" | "MAXIMIZE" | "MAXIMISE" if fields.len() == 1 => true,
            "MIN" | "MINIMIZE" | "MINIMISE" if fields.len() == 1 => false,
            _ => return Err((fields[0], format!("expected `MAX` or `MIN`, but found {}", quote(fields[0])))),
        });
        Ok(())
    }

    fn data(&mut self, section: Section, line: &'a str, fields: &[&'a str]) -> Result<(), Failure<'a>> {
        let expected = |what: &str| Err((line, format!("expected {what}")));
        match (section, fields) {
            (Section::Ignored | Section::End, _) | (_, []) => Ok(()),
            (Section::Sense, _) => self.sense(fields),
            (Section::Rows, [kind, name]) => self.row(kind, name, None),
            (Section::Rows, [kind @ ("N" | "n"), name, _, weight, _, _]) => {
                self.row(kind, name, Some(limit(weight)?))
            }
            (Section::Rows, _) => expected("a row's type and name"),
            (Section::Columns, [.., "'MARKER'" | "MARKER", marker])
                if marker.trim_matches('\'').starts_with(['I', 'S']) =>
            {
                self.is_integer = match marker.trim_matches('\'') {
                    "INTORG" => true,
                    "INTEND" => false,
                    _ => return Err((marker, unsupported(SOS))),
                };
                Ok(())
            }
            (Section::Columns, [name, pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                self.entries(name, pairs)
            }
            (Section::Columns, _) => expected("a column's name, and one or two rows with their values"),
            (Section::Rhs | Section::Ranges, _) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                let is_chosen = self.is_chosen(section, set.first().unwrap_or(&""));
                pairs
                    .chunks(2)
                    .filter(|_| is_chosen)
                    .try_for_each(|pair| self.side(section, pair[0], pair[1]))
            }
            (Section::Rhs | Section::Ranges, _) => {
                expected("a set's name, and one or two rows with their values")
            }
            (Section::Bounds, [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => self.bound(kind, rest),
            (Section::Bounds, _) => expected("a bound's type, set, column and value"),
            (Section::Indicators, ["IF" | "if", row, column, value @ ("0" | "1")]) => {
                let (row, column) = (self.find_row(row)?, self.find_column(column)?);
                if self.sides[row].kind == b'N' || self.program.rows[row].condition.is_some() {
                    return expected("a constraint that has no indicator yet");
                }
                self.program.rows[row].condition = Some((column, *value == "1"));
                Ok(())
            }
            (Section::Indicators, _) => expected("`IF`, a row, a column, and 0 or 1"),
            (Section::Unsupported(things), _) => {
                Err((line, format!("{}: {}", quote(line), unsupported(things))))
            }
        }
    }

    fn row(&mut self, kind: &'a str, name: &'a str, weight: Option<Limit>) -> Result<(), Failure<'a>> {
        let [letter @ (b'N' | b'L' | b'G' | b'E')] = *kind.to_ascii_uppercase().as_bytes() else {
            return Err((kind, format!("expected the row type N, L, G or E, but found {}", quote(kind))));
        };
        if self.rows.insert(name, self.sides.len()).is_some() {
            return Err((name, format!("there is already a row {}", quote(name))));
        }
        self.sides.push(Sides { kind: letter, right: None, range: None, weight });
        self.program.add_row(Row::new(name, self.line, Expression::default())).map_err(|cause| (name, cause))
    }

    fn find_row(&self, name: &'a str) -> Result<usize, Failure<'a>> {
        self.rows.get(name).copied().ok_or_else(|| (name, format!("`ROWS` has no row {}", quote(name))))
    }

    fn find_column(&self, name: &'a str) -> Result<u32, Failure<'a>> {
        self.program.find(name).ok_or_else(|| (name, format!("`COLUMNS` has no column {}", quote(name))))
    }

    fn entries(&mut self, name: &'a str, pairs: &[&'a str]) -> Result<(), Failure<'a>> {
        let column = match self.column.filter(|_| name.is_empty()) {
            Some(repeated) => repeated,
            None => self.program.column(name, self.line).map_err(|cause| (name, cause))?,
        };
        self.column = Some(column);
        self.program.columns[column as usize].integer |= self.is_integer;
        for pair in pairs.chunks(2) {
            let row = self.find_row(pair[0])?;
            let value = limit(pair[1])?.finite().ok_or_else(|| (pair[1], TooLarge.to_string()))?;
            self.program.count_terms(1).map_err(|cause| (pair[0], cause))?;
            let terms = &mut self.program.rows[row].sum.terms;
            if terms.last().is_some_and(|&(last, _)| last == column) {
                return Err((pair[0], format!("this column already has a value in row {}", quote(pair[0]))));
            }
            terms.push((column, value));
        }
        Ok(())
    }

    fn is_chosen(&mut self, section: Section, set: &'a str) -> bool {
        let first = self.sets.iter().find(|(known, _)| *known == section).map(|&(_, first)| first);
        match first {
            None => self.sets.push((section, set)),
            Some(first) if set.is_empty() => {
                return self.sets.iter().rfind(|(known, _)| *known == section) == Some(&(section, first));
            }
            Some(first) => {
                self.sets.retain(|&(known, name)| known != section || name == first);
                if first != set {
                    self.sets.push((section, set));
                    self.program.notice(
                        self.line,
                        format!("only the first set, {}, is used, and not {}", quote(first), quote(set)),
                    );
                    return false;
                }
            }
        }
        true
    }

    fn side(&mut self, section: Section, name: &'a str, value: &'a str) -> Result<(), Failure<'a>> {
        let row = self.find_row(name)?;
        let sides = &mut self.sides[row];
        match (if section == Section::Rhs { &mut sides.right } else { &mut sides.range })
            .replace(limit(value)?)
        {
            Some(_) => Err((name, format!("the row {} already has a value in this section", quote(name)))),
            None => Ok(()),
        }
    }

    fn bound(&mut self, word: &'a str, rest: &[&'a str]) -> Result<(), Failure<'a>> {
        let kind = word.to_ascii_uppercase();
        let needs_value = matches!(kind.as_str(), "UP" | "LO" | "FX" | "LI" | "UI");
        let (set, name, value) = match *rest {
            [set, name, value] => (set, name, Some(value)),
            [name, value] if needs_value || self.program.find(value).is_none() && limit(value).is_ok() => {
                ("", name, Some(value))
            }
            [set, name] => (set, name, None),
            _ => ("", rest[0], None),
        };
        if !self.is_chosen(Section::Bounds, set) {
            return Ok(());
        }
        let index = self.find_column(name)? as usize;
        self.is_bounded.resize(self.program.columns.len(), false);
        let (is_first, column) =
            (!std::mem::replace(&mut self.is_bounded[index], true), &mut self.program.columns[index]);
        let zero = Limit::At(Fraction::ZERO);
        match (kind.as_str(), value.map(limit).transpose()?) {
            ("UP" | "UI", Some(value)) if is_first && value < zero => {
                (column.lower, column.upper) = (Limit::Below, value);
                let notice =
                    "a negative upper bound makes the lower bound minus infinity, unless one is stated";
                self.program.notice(self.line, notice);
            }
            ("UP" | "UI", Some(value)) => column.upper = value,
            ("LO" | "LI", Some(value)) => column.lower = value,
            ("FX", Some(value)) => (column.lower, column.upper) = (value, value),
            ("FR", _) => (column.lower, column.upper) = (Limit::Below, Limit::Above),
            ("MI", _) => column.lower = Limit::Below,
            ("PL", _) => column.upper = Limit::Above,
            ("BV", _) => (column.lower, column.upper) = (zero, Limit::At(Fraction::ONE)),
            ("SC" | "SI", _) => {
                return Err((name, format!("{}: {}", quote(name), unsupported("semi-continuous variables"))));
            }
            _ if needs_value => return Err((word, "this bound needs a value".into())),
            _ => return Err((word, format!("{} is not a type of bound", quote(word)))),
        }
        self.program.columns[index].integer |= matches!(kind.as_str(), "BV" | "LI" | "UI");
        Ok(())
    }

    fn finish(self) -> Result<Formula, ReadError> {
        let Self { mut program, sides, is_bounded, is_by_glpk, maximise, .. } = self;
        if is_by_glpk && maximise.is_none() {
            let line = program.rows.first().map_or(1, |row| row.line);
            program.notice(line, "GLPK writes no sense into MPS, so this is minimised; to maximise, put `OBJSENSE MAX` above `ROWS`");
        }
        for index in (0..program.columns.len()).filter(|&index| is_bounded.get(index) != Some(&true)) {
            if program.columns[index].integer {
                program.columns[index].make_binary();
                program.notice(
                    program.columns[index].line,
                    "an integer column with no line in `BOUNDS` is 0 or 1",
                );
            }
        }
        for (mut row, Sides { kind, right, range, weight }) in
            std::mem::take(&mut program.rows).into_iter().zip(sides)
        {
            let (line, right) = (row.line, right.unwrap_or(Limit::At(Fraction::ZERO)));
            if kind == b'N' {
                let constant = right.finite().ok_or_else(|| fault(line, TooLarge))?;
                row.sum.constant = if is_by_glpk { constant } else { -constant };
                let goal = Goal { name: row.name, line, maximise: maximise == Some(true), sum: row.sum };
                program.add_goal(goal).map_err(|cause| fault(line, cause))?;
                weight.into_iter().for_each(|weight| program.weigh_goal(weight));
                continue;
            }
            let width = match (kind, range) {
                (b'L', _) => range.map_or(Limit::Below, |range| range.min(-range)),
                (b'G', _) => range.map_or(Limit::Above, |range| range.max(-range)),
                _ => range.unwrap_or(Limit::At(Fraction::ZERO)),
            };
            let other = width
                .finite()
                .map_or(Ok(width), |width| right.plus(width))
                .map_err(|cause| fault(line, cause))?;
            (row.lower, row.upper) = (right.min(other), right.max(other));
            program.rows.push(row);
        }
        program.finish()
    }
}
