//! Reads MPS, free or fixed. Every `N` row is an objective, as in MOP files, unless `OBJNAME` picks one.

mod fields;
mod finish;
mod nonlinear;

use nonlinear::{Entry, General, Listing};
use rustc_hash::FxHashMap;

use super::decimals::Decimals;
use super::text::is_blank;
use super::{ReadError, quote};
use crate::model::TooLarge;
use crate::program::{Expression, Fraction, Limit, Program, Row, unsupported};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    /// Its lines say nothing that bears on the front.
    Ignored,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Indicators,
    Quadratic(Listing),
    General,
    /// Refused, by this description, unless it is empty.
    Unsupported(&'static str),
    End,
}

fn section(word: &str) -> Option<Section> {
    Some(match word.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSENS" | "OBJSEN" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "REFROW" | "BRANCH" => Section::Ignored,
        "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Rhs,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "INDICATORS" => Section::Indicators,
        "SOS" | "SETS" => Section::Unsupported(SOS),
        "QUADOBJ" | "QSECTION" => Section::Quadratic(Listing::Triangle),
        "QMATRIX" => Section::Quadratic(Listing::Halved),
        "QCMATRIX" => Section::Quadratic(Listing::Whole),
        "CSECTION" => Section::Unsupported("cones"),
        "GENCONS" => Section::General,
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

struct Parser<'a> {
    decimals: &'a Decimals<'a>,
    program: Program,
    /// For each of the program's rows, which include the objectives until the end.
    sides: Vec<Sides>,
    rows: FxHashMap<&'a str, usize>,
    line: u32,
    /// What `OBJSENSE` says.
    maximise: Option<bool>,
    /// The line of PuLP's comment that the objective is maximised.
    maximising_comment: Option<u32>,
    /// The row that `OBJNAME` names, and the line where it does.
    objective: Option<(&'a str, u32)>,
    /// The column that a blank name repeats.
    column: Option<u32>,
    is_integer: bool,
    /// By column: if `BOUNDS` names it, whether its lower and its upper bound are stated.
    bounded: Vec<Option<[bool; 2]>>,
    /// The first name of a set in each section. Lines of other sets are alternatives to it.
    sets: Vec<(Section, &'a str)>,
    /// GLPK gives the constant of an objective as it is, and all others its negative.
    is_by_glpk: bool,
    quadratic: Vec<Entry>,
    /// The row that the heading of the latest quadratic section names.
    quadratic_row: Option<usize>,
    general: Vec<General<'a>>,
}

/// A file is taken as free unless it can only be read as fixed. Of two errors, the later one is the real one.
pub fn read(text: &str, decimals: &Decimals) -> Result<Program, ReadError> {
    let parser = Parser::parse(text, decimals, false).or_else(|free| {
        Parser::parse(text, decimals, true).map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })?;
    parser.finish()
}

impl<'a> Parser<'a> {
    fn new(decimals: &'a Decimals<'a>) -> Self {
        let (program, sides, rows, bounded, sets) = Default::default();
        Self {
            decimals,
            program,
            sides,
            rows,
            line: 0,
            maximise: None,
            maximising_comment: None,
            objective: None,
            column: None,
            is_integer: false,
            bounded,
            sets,
            is_by_glpk: false,
            quadratic: Vec::new(),
            quadratic_row: None,
            general: Vec::new(),
        }
    }

    /// Fortran writes an exponent with `D`.
    fn limit(&self, word: &'a str) -> Result<Limit, Failure<'a>> {
        (self.decimals.limit(word))
            .or_else(|cause| {
                self.decimals.respelled_limit(&word.replace(['d', 'D'], "e"), word).map_err(|_| cause)
            })
            .map_err(|cause| (word, cause))
    }

    /// Unlike a limit, it may be 10^20 or more.
    fn coefficient(&self, word: &'a str) -> Result<Fraction, Failure<'a>> {
        let exact = self.decimals.fraction(word);
        exact.or_else(|_| self.limit(word)?.finite().ok_or_else(|| (word, TooLarge.to_string())))
    }

    fn parse(text: &'a str, decimals: &'a Decimals<'a>, is_fixed: bool) -> Result<Self, ReadError> {
        let (mut parser, mut current, mut fields) = (Self::new(decimals), Section::Name, Vec::new());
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
                Section::Name | Section::Ignored => parser.sides.is_empty(),
                Section::Sense | Section::ObjectiveName => {
                    parser.sides.is_empty() || is_flush && fields.len() == 2 && current == Section::Ignored
                }
                Section::Rows => is_flush && fields.len() == 2 && fields[0].eq_ignore_ascii_case("LAZYCONS"),
                Section::Quadratic(_) => fields.len() == 2 && parser.rows.contains_key(fields[1]),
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
                    match next {
                        Section::Sense | Section::ObjectiveName => {
                            parser.data(next, content[fields[0].len()..].trim_matches(is_blank), &fields[1..])
                        }
                        Section::Quadratic(_) => {
                            let row = fields.get(1).map(|name| parser.find_row(name)).transpose();
                            row.map(|row| parser.quadratic_row = row)
                        }
                        _ => Ok(()),
                    }
                }
                None if fields.is_empty() => Ok(()),
                None if is_flush
                    && fields.len() == 1
                    && !matches!(current, Section::Sense | Section::ObjectiveName | Section::General) =>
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
        if comment == "SENSE:Maximize" {
            self.maximising_comment = Some(self.line);
        }
    }

    fn sense(&mut self, fields: &[&'a str]) -> Result<(), Failure<'a>> {
        let maximise = match fields[0].to_ascii_uppercase().as_str() {
            "MAX" | "MAXIMIZE" | "MAXIMISE" if fields.len() == 1 => true,
            "MIN" | "MINIMIZE" | "MINIMISE" if fields.len() == 1 => false,
            _ => return Err((fields[0], format!("expected `MAX` or `MIN`, but found {}", quote(fields[0])))),
        };
        match self.maximise.replace(maximise) == Some(!maximise) {
            true => Err((
                fields[0],
                "`OBJSENSE` gives one sense for all objectives, and has given the other".into(),
            )),
            false => Ok(()),
        }
    }

    fn data(&mut self, section: Section, line: &'a str, fields: &[&'a str]) -> Result<(), Failure<'a>> {
        let expected = |what: &str| Err((line, format!("expected {what}")));
        match (section, fields) {
            (Section::Ignored | Section::End, _) | (_, []) => Ok(()),
            // The name may stand on a line of its own, but a sense or a misspelt heading must not pass for it.
            (Section::Name, [word])
                if !["MAX", "MIN"].iter().any(|it| word.to_ascii_uppercase().starts_with(it)) =>
            {
                Ok(())
            }
            (Section::Name, _) => expected("`OBJSENSE`, `OBJNAME` or `ROWS`"),
            (Section::Sense, _) => self.sense(fields),
            (Section::ObjectiveName, _) => match self.objective.replace((line, self.line)) {
                Some(_) => expected("`ROWS`, since `OBJNAME` has named the objective"),
                None => Ok(()),
            },
            (Section::Rows, [kind, name]) => self.row(kind, name, None),
            (Section::Rows, [kind @ ("N" | "n"), name, _, weight, _, _]) => {
                self.row(kind, name, Some(self.limit(weight)?))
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
            (Section::Quadratic(listing), &[first, second, value]) => {
                self.quadratic_entry(listing, [first, second, value])
            }
            (Section::Quadratic(_), _) => expected("two columns and a value"),
            (Section::General, _) => self.general_line(line, fields),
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
            let value = self.coefficient(pair[1])?;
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
        let (row, value) = (self.find_row(name)?, self.limit(value)?);
        let sides = &mut self.sides[row];
        if section == Section::Ranges && sides.kind == b'N' {
            self.program.notice(self.line, "a range on an `N` row is ignored");
        }
        match (if section == Section::Rhs { &mut sides.right } else { &mut sides.range }).replace(value) {
            Some(_) => Err((name, format!("the row {} already has a value in this section", quote(name)))),
            None => Ok(()),
        }
    }

    fn bound(&mut self, word: &'a str, rest: &[&'a str]) -> Result<(), Failure<'a>> {
        let kind = word.to_ascii_uppercase();
        let needs_value = matches!(kind.as_str(), "UP" | "LO" | "FX" | "LI" | "UI");
        let (set, name, value) = match *rest {
            [set, name, value] => (set, name, Some(value)),
            [name, value]
                if needs_value || self.program.find(value).is_none() && self.limit(value).is_ok() =>
            {
                ("", name, Some(value))
            }
            [set, name] => (set, name, None),
            _ => ("", rest[0], None),
        };
        if !self.is_chosen(Section::Bounds, set) {
            return Ok(());
        }
        let index = self.find_column(name)? as usize;
        self.bounded.resize(self.program.columns.len(), None);
        let zero = Limit::At(Fraction::ZERO);
        let bounds = match (kind.as_str(), value.map(|value| self.limit(value)).transpose()?) {
            ("UP" | "UI", Some(value)) if self.bounded[index].is_none() && value < zero => {
                let notice =
                    "a negative upper bound makes the lower bound minus infinity, unless one is stated";
                self.program.notice(self.line, notice);
                [Some(Limit::Below), Some(value)]
            }
            ("UP" | "UI", Some(value)) => [None, Some(value)],
            ("LO" | "LI", Some(value)) => [Some(value), None],
            ("FX", Some(value)) => [Some(value), Some(value)],
            ("FR", _) => [Some(Limit::Below), Some(Limit::Above)],
            ("MI", _) => [Some(Limit::Below), None],
            ("PL", _) => [None, Some(Limit::Above)],
            ("BV", _) => [Some(zero), Some(Limit::At(Fraction::ONE))],
            ("SC" | "SI", _) => {
                return Err((name, format!("{}: {}", quote(name), unsupported("semi-continuous variables"))));
            }
            _ if needs_value => return Err((word, "this bound needs a value".into())),
            _ => return Err((word, format!("{} is not a type of bound", quote(word)))),
        };
        self.program.set_bounds(index as u32, self.line, bounds, self.bounded[index].get_or_insert_default());
        self.program.columns[index].integer |= matches!(kind.as_str(), "BV" | "LI" | "UI");
        Ok(())
    }
}
