//! The cells of a table as spreadsheets save or copy them: its separator, its header, and its rows.

use rustc_hash::FxHashMap;

use super::amount::Amount;
use crate::format::text::is_blank;
use crate::format::{ReadError, limits, printable, quote};

/// The first wins a tie, since a decimal comma may stand between any of the others.
const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];
/// Rows from which the separator is told.
const SAMPLE: usize = 200;
/// What a row of sums is called in English, German, French, Spanish and Italian.
const TOTALS: &[&str] =
    &["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "somme", "suma", "totale"];

pub struct Row {
    pub line: u32,
    /// Trimmed, and without the empty ones at the end.
    cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    fn amounts(&self) -> impl Iterator<Item = Amount<'_>> {
        self.filled().filter_map(|cell| Amount::of(cell))
    }

    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError { line: self.line, column: 1, cause: cause.into() }
    }
}

pub struct Grid {
    pub separator: u8,
    /// One for each column; empty where the table has none.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// A sentence on each row below the header that is left out.
    pub notes: Vec<String>,
}

/// East Asian keyboards have a wide form of each ASCII character.
fn narrow(character: char) -> char {
    if ('！'..='～').contains(&character) {
        char::from((character as u32 - '！' as u32) as u8 + b'!')
    } else {
        character
    }
}

/// The rows that hold anything but rules and comments.
fn split(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let (mut counted, mut line) = (0, 1);
    let rows = reader.into_records().map_while(Result::ok).map(move |record| {
        // A record's position is the end of the one before, which empty lines may follow.
        let after = record.position().map_or(0, |position| position.byte() as usize);
        let start = after + text.as_bytes()[after..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..start]).count() as u32;
        counted = start;
        let tidy = |cell: &str| {
            let words: Vec<&str> = cell.split(is_blank).filter(|word| !word.is_empty()).collect();
            let cell: String = words.join(" ").chars().map(narrow).collect();
            cell.strip_prefix('"')
                .and_then(|cell| cell.strip_suffix('"'))
                .map_or_else(|| cell.clone(), String::from)
        };
        let mut cells: Vec<String> = record.iter().take(limits::SHEET_COLUMNS + 1).map(tidy).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Row { line, cells }
    });
    let is_comment = |row: &Row| row.cell(0).starts_with("# ") && row.amounts().next().is_none();
    rows.filter(move |row| row.filled().any(|cell| cell.contains(char::is_alphanumeric)) && !is_comment(row))
}

/// The commonest number of cells among the rows that have several, and how many rows have several.
fn width<'a>(rows: impl Iterator<Item = &'a Row>) -> (usize, usize) {
    let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
    rows.filter(|row| row.filled().nth(1).is_some())
        .for_each(|row| *counts.entry(row.cells.len()).or_default() += 1);
    let commonest = counts.iter().max_by_key(|&(&width, &count)| (count, width));
    (commonest.map_or(0, |(&width, _)| width), counts.values().sum())
}

fn separator(text: &str) -> u8 {
    let divided = |separator: &u8| width(split(text, *separator).take(SAMPLE).collect::<Vec<_>>().iter()).1;
    let counts = SEPARATORS.each_ref().map(divided);
    // A title or a footnote may hold a comma that no row needs.
    let most = counts.into_iter().max().unwrap_or(0);
    SEPARATORS[counts.iter().position(|&count| 2 * count > most).unwrap_or(0)]
}

/// Whether a row could name the columns: it has no number, or only years.
fn is_header(row: &Row) -> bool {
    row.amounts().all(|amount| matches!(amount.digits.parse(), Ok(1900..=2100)))
}

impl Grid {
    pub fn read(text: &str) -> Result<Self, ReadError> {
        if text.len() > limits::SHEET_BYTES {
            return Err(ReadError::whole(limits::exceeded("bytes in this table", limits::SHEET_BYTES)));
        }
        let separator = separator(text);
        let all: Vec<Row> = split(text, separator).take(limits::SHEET_ROWS + SAMPLE).collect();
        let (width, _) = width(all.iter());
        if width < 2 {
            return Err(ReadError::whole(
                "this is not a table: its rows need commas, semicolons or tabs between cells",
            ));
        }
        let is_data =
            |row: &Row| row.filled().nth(1).is_some() && 2 * row.cells.len() > width && !is_header(row);
        let first_data = all.iter().position(is_data).unwrap_or(1);
        let mut rows = all.into_iter();
        let above: Vec<Row> = rows.by_ref().take(first_data).collect();
        let mut grid = Self { separator, headings: headings(&above), rows: Vec::new(), notes: Vec::new() };
        let header = grid.headings.clone();
        for row in rows {
            let first = row.filled().next().map_or("", String::as_str);
            let why = match first.trim_end_matches(':').to_lowercase() {
                _ if row.cells == header => continue,
                _ if row.amounts().next().is_none() => "has no numbers",
                word if TOTALS.contains(&&*word) => "holds totals",
                _ if !header.is_empty() && row.cells.len() > header.len() => {
                    let advice =
                        "does a column lack its heading, or a cell with a comma its quotation marks?";
                    return Err(row.error(format!("this row has more cells than the header; {advice}")));
                }
                _ => {
                    grid.rows.push(row);
                    continue;
                }
            };
            grid.notes.push(format!("Line {} ({}) {why}, and is left out.", row.line, printable(first, 30)));
        }
        let widest = grid.rows.iter().max_by_key(|row| row.cells.len());
        let Some(widest) = widest else { return Err(ReadError::whole("the table has no row with a number")) };
        if widest.cells.len() > limits::SHEET_COLUMNS {
            return Err(widest.error(limits::exceeded("columns", limits::SHEET_COLUMNS)));
        }
        if let Some(row) = grid.rows.get(limits::SHEET_ROWS) {
            return Err(row.error(limits::exceeded("rows", limits::SHEET_ROWS)));
        }
        if let Some(row) =
            grid.rows.iter().find(|row| row.cells.iter().any(|cell| cell.len() > limits::SHEET_CELL_BYTES))
        {
            return Err(row.error(format!("a cell is very long; is a {} left open?", quote("\""))));
        }
        grid.headings.resize(widest.cells.len(), String::new());
        Ok(grid)
    }
}

/// The header is the last of the widest rows above the data. A row just below it that leaves the first column
/// empty holds units.
fn headings(above: &[Row]) -> Vec<String> {
    let size = |row: &Row| row.filled().count();
    let widest = above.iter().map(size).max().unwrap_or(0);
    let Some(place) = above.iter().rposition(|row| size(row) == widest && row.cells.len() > 1) else {
        return Vec::new();
    };
    let units = above.get(place + 1).filter(|row| row.cell(0).is_empty());
    let heading = |(column, heading): (usize, &String)| match units.map_or("", |row| row.cell(column)) {
        "" => heading.clone(),
        unit => format!("{heading} [{}]", unit.trim_matches(['(', ')', '[', ']'])),
    };
    above[place].cells.iter().enumerate().map(heading).collect()
}
