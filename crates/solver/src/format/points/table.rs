//! Points in a table of text: its header, and which of its columns hold costs.

use super::{Points, columns};
use crate::format::cells::{Row, Syntax};
use crate::format::number::Number;
use crate::format::{ReadError, limits, printable, quote, text};
use crate::model::Cost;

/// A whole number before one of these is a cost with a unit, and is refused. Before other letters it is a name.
const UNITS: &[&str] = &[
    "s", "ms", "us", "µs", "ns", "sec", "min", "h", "d", "days", "hours", "m", "km", "cm", "mm", "g", "kg",
    "t", "l", "w", "kw", "mw", "kwh", "j", "kj", "k", "b", "kb", "mb", "gb", "x", "eur", "usd", "gbp",
];

/// Programs write comments, and may pad cells with tabs after a semicolon. With none of these, blanks separate.
const SYNTAX: Syntax = Syntax {
    separators: [';', '\t', '|', ','],
    is_comment: Some(is_comment),
    most_cells: limits::POINT_CELLS + 1,
};

pub fn read(text: &str, chosen: &[String]) -> Result<Points, ReadError> {
    Table::split(text)?.points(chosen)
}

/// Cells as slices of the text, so that each knows its line and column.
struct Table<'a> {
    text: &'a str,
    /// A space stands for any run of blanks.
    separator: char,
    rows: Vec<Vec<&'a str>>,
    /// By row: whether a blank line or a comment comes before it.
    parted: Vec<bool>,
}

fn is_comment(line: &str) -> bool {
    // A spreadsheet writes its errors as `#DIV/0!` or `#N/A`, and may head a column with `#`.
    let is_cell = ["#,", "#;", "#DIV/", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    (line.starts_with(['#', '*', '%']) || line.starts_with("//"))
        && !is_cell.iter().any(|start| line.starts_with(start))
}

/// The value of a decimal with a point or a comma, or of a fraction `p/q`.
fn value(cell: &str) -> Option<f64> {
    let negative = cell.strip_prefix(text::is_minus);
    let digits = negative.or(cell.strip_prefix('+')).unwrap_or(cell).replacen(',', ".", 1);
    let value = if Number::length(digits.as_bytes()) == digits.len() {
        digits.parse().ok()?
    } else if digits.len() <= limits::FRACTION_LENGTH
        && digits.bytes().all(|byte| matches!(byte, b'/'..=b'9'))
    {
        digits.parse::<Cost>().ok()?.to_f64()
    } else {
        return None;
    };
    Some(if negative.is_some() { -value } else { value }).filter(|value: &f64| value.is_finite())
}

/// Whether a cell that starts with a digit is text: `2opt`, `2026-03-01`, `12:30`, `1.2.3`.
fn is_label(cell: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let rest = cell.trim_start_matches(is_digit);
    if rest.len() == cell.len() || Number::length(cell.as_bytes()) == cell.len() {
        return false;
    }
    let word = rest.trim_start();
    match rest.chars().next() {
        Some(':' | '-' | '_') => true,
        Some('/') => rest[1..].contains('/'),
        Some('.') => rest[1..].contains('.') && rest[1..].split('.').any(|group| group.len() != 3),
        _ => word.starts_with(char::is_alphabetic) && !UNITS.contains(&&*word.to_lowercase()),
    }
}

/// Whether the cells, leaving out words, count up from `first`, as the columns of a data frame without names do.
fn counts_up(cells: &[&str], first: usize) -> bool {
    let mut numbers = (first..).zip(cells.iter().filter(|cell| looks_numeric(cell))).peekable();
    numbers.peek().is_some() && numbers.all(|(number, cell)| cell.parse() == Ok(number))
}

/// Whether a cell is meant as a number, well formed or not.
fn looks_numeric(cell: &str) -> bool {
    let digits = cell.trim_start_matches(|c: char| !c.is_alphanumeric());
    digits.starts_with(|c: char| c.is_ascii_digit()) && !is_label(cell)
        || ["nan", "inf", "infinity", "na"].iter().any(|word| digits.eq_ignore_ascii_case(word))
}

/// Whether the `mark` in a number could separate thousands: `1,234`.
fn could_group(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(|c: char| !c.is_ascii_digit()).split_once(mark).is_some_and(|(before, after)| {
        (1..=3).contains(&before.len()) && !before.starts_with('0') && after.len() == 3
    })
}

impl<'a> Table<'a> {
    fn split(text: &'a str) -> Result<Self, ReadError> {
        // Only the last line is sure to hold a point: any number of titles may come before a single one.
        let last = text.lines().rfind(|line| SYNTAX.is_content(line));
        let separator = last.and_then(|line| SYNTAX.separator(line)).unwrap_or(' ');
        let is_wrapping =
            |c| text::is_blank(c) || "\"()[]{}".contains(c) || separator == ' ' && ",;".contains(c);
        let (mut rows, mut parted, mut count) = (Vec::new(), Vec::new(), 0);
        for Row { line, mut cells, follows_gap } in SYNTAX.rows(text, separator) {
            count += cells.len();
            if count > limits::POINT_CELLS {
                return Err(ReadError {
                    line,
                    column: 1,
                    cause: limits::exceeded("numbers", limits::POINT_CELLS),
                });
            }
            // A point may be written as a tuple.
            cells.iter_mut().for_each(|cell| {
                *cell = cell.trim_start_matches(|c| c != ',' && is_wrapping(c)).trim_end_matches(is_wrapping)
            });
            cells.retain(|cell| separator != ' ' || !cell.is_empty());
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            cells.shrink_to_fit();
            if !cells.is_empty() {
                rows.push(cells);
                parted.push(follows_gap);
            }
        }
        Ok(Self { text, separator, rows, parted })
    }

    fn error(&self, cell: &str, cause: impl Into<String>) -> ReadError {
        ReadError::within(self.text, cell, cause)
    }

    /// How many rows come before the data. A title may hold numbers, but then a header must follow it.
    fn headings(&self) -> usize {
        let is_header = |row: &Vec<&str>| {
            !row.iter().any(|cell| looks_numeric(cell))
                || row[0].is_empty() && (counts_up(row, 0) || counts_up(row, 1))
        };
        // Without its index, a data frame's header differs from its rows only in having no decimals.
        if let [first, rest @ ..] = &self.rows[..]
            && self.separator == ','
            && counts_up(first, 0)
            && !rest.is_empty()
            && rest.iter().flatten().all(|cell| cell.contains('.'))
        {
            return 1;
        }
        let leading = self.rows.iter().take(20).take_while(|row| !looks_numeric(row[0]));
        leading.enumerate().filter(|(_, row)| is_header(row)).last().map_or(0, |(index, _)| index + 1)
    }

    fn points(&self, chosen: &[String]) -> Result<Points, ReadError> {
        let headings = &self.rows[..self.headings()];
        // Blank lines, comments and a repeated header divide the data into blocks.
        let (mut data, mut blocks, mut after_header) = (Vec::new(), Vec::new(), true);
        for (row, &parted) in self.rows.iter().zip(&self.parted).skip(headings.len()) {
            if headings.last() == Some(row) {
                after_header = true;
            } else {
                blocks.push(
                    blocks.last().unwrap_or(&0) + usize::from(std::mem::take(&mut after_header) || parted),
                );
                data.push(&row[..]);
            }
        }
        let width = data.iter().map(|row| row.len()).max().unwrap_or(0);
        if data.is_empty() {
            return Err(ReadError::whole("the file has no line of numbers"));
        }
        if width > limits::POINT_COLUMNS {
            return Err(self.error(data[0][0], limits::exceeded("columns", limits::POINT_COLUMNS)));
        }
        let header = headings.last().filter(|header| header.len() >= width).map(|header| &header[..width]);
        let cells = |column: usize| data.iter().filter_map(move |row| row.get(column).copied());
        let open =
            (0..width).filter(|&column| header.is_none_or(|header| columns::may_hold_costs(header[column])));
        let has_number = |cell: &str| !is_label(cell) && cell.split(text::is_blank).any(looks_numeric);
        let (mut costs, mut texts): (Vec<usize>, _) = open.partition(|&column| cells(column).any(has_number));
        if !chosen.is_empty() {
            (costs, texts) = (columns::find(header.unwrap_or(&vec![""; width]), chosen)?, Vec::new());
        }
        let title =
            |column: usize| header.map_or((column + 1).to_string(), |header| printable(header[column], 40));
        let skipped = texts.into_iter().filter(|&column| cells(column).any(is_label)).map(title).collect();
        let points = Points { rows: self.numbers(headings, &data, &costs)?, skipped, ..Points::default() };
        let header = header.unwrap_or_default();
        let run_columns = columns::of_runs(header, &costs);
        let name = |(row, block): (&&[&str], usize)| match run_columns[..] {
            [] => format!("run {block}"),
            _ => {
                let cell = |column: usize| row.get(column).copied().unwrap_or_default().into();
                columns::run_name(header, &run_columns, cell)
            }
        };
        Ok(points.with_runs(data.iter().zip(blocks).map(name)))
    }

    fn numbers(
        &self,
        headings: &[Vec<&'a str>],
        data: &[&[&'a str]],
        columns: &[usize],
    ) -> Result<Vec<Vec<f64>>, ReadError> {
        let widest = data.iter().rev().max_by_key(|row| row.len()).unwrap_or(&data[0]);
        let width = widest.len();
        let costs = data.iter().flat_map(|row| columns.iter().filter_map(|&column| row.get(column).copied()));
        self.check_decimal_marks(costs)?;
        // Between blanks, a few words may be a title and not a header.
        let is_short = |header: &&Vec<&str>| match self.separator {
            ' ' => {
                header.len() + 1 == width && (1..).zip(data).all(|(number, row)| row[0].parse() == Ok(number))
            }
            _ => (2..width).contains(&header.len()),
        };
        if let Some(header) = headings.last().filter(is_short) {
            let cause =
                "the rows have more cells than this header; do they have row numbers, or decimal commas?";
            return Err(self.error(header[0], cause));
        }
        let cost = |row: &[&str], column: usize| match row.get(column) {
            None => Err(self.error(
                row[0],
                format!("this line has fewer cells than line {}", self.error(widest[0], "").line),
            )),
            Some(cell) => value(cell)
                .ok_or_else(|| self.error(cell, format!("expected a number, but found {}", quote(cell)))),
        };
        data.iter().map(|row| columns.iter().map(|&column| cost(row, column)).collect()).collect()
    }

    /// Refuses a table in which a comma or a point could be a decimal mark or could separate thousands.
    fn check_decimal_marks(&self, costs: impl Iterator<Item = &'a str> + Clone) -> Result<(), ReadError> {
        let with = |mark: char| costs.clone().filter(move |cell| cell.contains(mark));
        let doubtful = match (with(',').next(), with('.').next()) {
            (Some(comma), Some(_)) => Some(comma),
            (Some(comma), None) => with(',').all(|cell| could_group(cell, ',')).then_some(comma),
            (None, Some(point)) if self.separator == ';' => {
                with('.').all(|cell| could_group(cell, '.')).then_some(point)
            }
            _ => None,
        };
        doubtful.map_or(Ok(()), |cell| {
            let advice =
                "write decimals with a point, no separator between thousands, and commas between columns";
            Err(self.error(
                cell,
                format!("{} could have a decimal mark or a thousands separator; {advice}", quote(cell)),
            ))
        })
    }
}
