//! Sorts the rows of a table into its header, its options, and those that are left out.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::amount::{Amount, DecimalMark};
use super::{header, summary};
use crate::format::cells::{self, Syntax};
use crate::format::text::is_blank;
use crate::format::{ReadError, limits, printable, quote};

/// Names hold blanks and may hold `#`, so blanks separate nothing and there are no comments. A tab comes first, since
/// pasted cells may hold any other separator, and a comma last, since it may be the decimal mark.
pub const SYNTAX: Syntax =
    Syntax { separators: ['\t', ';', '|', ','], is_comment: None, most_cells: limits::SHEET_COLUMNS + 1 };
/// Rows that a table may have beyond the limit on its options.
const OTHER_ROWS: usize = 200;

/// Which row names the columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Header {
    /// The reader finds it.
    #[default]
    Automatic,
    /// It starts on this line, counted from 1.
    Line(u32),
    /// The table has none.
    Absent,
}

/// What the user says about how to read a table. By default the reader decides everything.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reading {
    /// The decimal mark. Without it, the numbers themselves must show which they have.
    pub mark: Option<DecimalMark>,
    /// The row that names the columns.
    pub header: Header,
    /// For some lines, whether the row that starts there is an option.
    pub is_option: BTreeMap<u32, bool>,
}

/// What a row is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// It can be chosen.
    Option,
    /// It can be chosen, although its name or its numbers are like those of a total.
    DoubtfulOption,
    /// It names the columns.
    Header,
    /// It gives the columns' units.
    Units,
    /// It is above the header.
    Title,
    /// It is the header once more.
    Repeat,
    /// It has no numbers.
    Text,
    /// It holds totals, averages or the like.
    Summary,
    /// The user has left it out.
    Excluded,
}

impl Role {
    /// Whether the row becomes a variable of the model.
    pub fn is_option(self) -> bool {
        matches!(self, Self::Option | Self::DoubtfulOption)
    }

    fn words(self) -> Option<&'static str> {
        Some(match self {
            Self::Option => return None,
            Self::DoubtfulOption => "looks like a total, but is kept as an option",
            Self::Header => "is the header",
            Self::Units => "holds the units",
            Self::Title => "is above the header, and is left out",
            Self::Repeat => "repeats the header, and is left out",
            Self::Text => "has no numbers, and is left out",
            Self::Summary => "sums up other rows, and is left out",
            Self::Excluded => "is left out, as you asked",
        })
    }
}

/// A row of a table, and what it is taken for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Row {
    /// The line on which it starts, from 1.
    pub line: u32,
    /// What it is taken for.
    pub role: Role,
    /// Its cells, trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
}

/// A cell with single spaces, and with ASCII in place of the wide forms that East Asian keyboards type.
fn tidy(cell: &str) -> String {
    let narrow = |character: char| match character {
        '！'..='～' => char::from((character as u32 - '！' as u32) as u8 + b'!'),
        _ => character,
    };
    let words: Vec<&str> = cell.split(is_blank).filter(|word| !word.is_empty()).collect();
    words.join(" ").replace("\"\"", "\"").chars().map(narrow).collect()
}

impl Row {
    fn new(row: cells::Row) -> Self {
        Self { line: row.line, role: Role::Option, cells: row.cells.into_iter().map(tidy).collect() }
    }

    /// The cell in a column, which is empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// The start of its cells, by which a reader knows it.
    pub fn excerpt(&self) -> String {
        printable(&self.filled().collect::<Vec<_>>().join(", "), 40)
    }

    /// A sentence on what it is taken for, unless it is plainly an option.
    pub(super) fn note(&self) -> Option<String> {
        self.role.words().map(|words| format!("Line {} ({}) {words}.", self.line, self.excerpt()))
    }

    pub(super) fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError { line: self.line, column: 1, cause: cause.into() }
    }
}

pub struct Grid {
    pub separator: char,
    /// One for each column; empty where the table has none.
    pub headings: Vec<String>,
    /// The options.
    pub rows: Vec<Row>,
    /// The header, and the rows that are left out.
    pub others: Vec<Row>,
    /// The first option that has more cells than the header.
    pub overflow: Option<ReadError>,
}

impl Grid {
    pub fn read(
        text: &str,
        reading: &Reading,
        most_bytes: usize,
        most_rows: usize,
    ) -> Result<Self, ReadError> {
        if text.len() > most_bytes {
            return Err(ReadError::whole(limits::exceeded("bytes in this table", most_bytes)));
        }
        let separator = SYNTAX.separator(text).ok_or_else(|| {
            ReadError::whole("this is not a table: its rows need commas, semicolons or tabs between cells")
        })?;
        let most = most_rows + OTHER_ROWS;
        let mut all: Vec<Row> = SYNTAX.rows(text, separator).take(most + 1).map(Row::new).collect();
        all.iter().try_for_each(check_size)?;
        let mut headings = assign_roles(&mut all, reading)?;
        let last = all.get(most).cloned();
        let (rows, others): (Vec<Row>, _) = all.into_iter().partition(|row| row.role.is_option());
        if let Some(row) = rows.get(most_rows).or(last.as_ref()) {
            return Err(row.error(limits::exceeded("rows", most_rows)));
        }
        let advice = "give each column a heading, and put a cell with a comma in quotation marks";
        let overflow = (rows.iter().find(|row| !headings.is_empty() && row.cells.len() > headings.len()))
            .map(|row| row.error(format!("this row has more cells than the header; {advice}")));
        headings
            .resize(rows.iter().map(|row| row.cells.len()).max().unwrap_or(headings.len()), String::new());
        Ok(Self { separator, headings, rows, others, overflow })
    }
}

fn check_size(row: &Row) -> Result<(), ReadError> {
    if row.cells.len() > limits::SHEET_COLUMNS {
        Err(row.error(limits::exceeded("columns", limits::SHEET_COLUMNS)))
    } else if row.cells.iter().any(|cell| cell.len() > limits::SHEET_CELL_BYTES) {
        Err(row.error(format!("a cell is very long; perhaps a {} is left open", quote("\""))))
    } else {
        Ok(())
    }
}

/// Gives each row its role, and returns the headings with their units.
fn assign_roles(rows: &mut [Row], reading: &Reading) -> Result<Vec<String>, ReadError> {
    let place_of = |rows: &[Row], line: u32| {
        let place = rows.binary_search_by_key(&line, |row| row.line);
        place.map_err(|_| ReadError::whole(format!("no row of the table starts on line {line}")))
    };
    let place = match reading.header {
        Header::Automatic => header::find(rows).filter(|&at| !reading.is_option.contains_key(&rows[at].line)),
        Header::Line(line) if reading.is_option.contains_key(&line) => {
            return Err(ReadError::whole(format!(
                "line {line} is the header, so it cannot be kept or left out"
            )));
        }
        Header::Line(line) => Some(place_of(rows, line)?),
        Header::Absent => None,
    };
    let mut headings = place.map_or(Vec::new(), |place| rows[place].cells.clone());
    for (at, row) in rows.iter_mut().enumerate() {
        let has_numbers = row.filled().any(|cell| Amount::of(cell).is_some());
        row.role = match place {
            Some(place) if at < place => Role::Title,
            Some(place) if at == place => Role::Header,
            Some(_) if row.cells == headings => Role::Repeat,
            Some(place) if at == place + 1 && row.cell(0).is_empty() && !has_numbers => Role::Units,
            None if row.cells.len() < 2 => Role::Text,
            _ if has_numbers => Role::Option,
            _ => Role::Text,
        };
    }
    // The user's word is applied last, so that ticking one row does not change what another is taken for.
    summary::mark(rows, &headings);
    for (&line, &is_option) in &reading.is_option {
        rows[place_of(rows, line)?].role = if is_option { Role::Option } else { Role::Excluded };
    }
    let units = rows.iter().filter(|row| row.role == Role::Units).flat_map(|row| &row.cells);
    for (heading, unit) in headings.iter_mut().zip(units).filter(|(_, unit)| !unit.is_empty()) {
        *heading = format!("{heading} [{}]", unit.trim_matches(['(', ')', '[', ']']));
    }
    Ok(headings)
}
