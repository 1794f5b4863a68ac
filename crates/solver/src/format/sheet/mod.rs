//! A spreadsheet's table of options, one a row, and the model that chooses among them.

pub(super) mod amount;
mod grid;
mod header;
mod model;
mod nondominated;
mod summary;
#[cfg(test)]
mod tests;

use crate::sorting::Sorting;
pub use amount::DecimalMark;
use amount::{Amount, is_currency};
use grid::Grid;
pub use grid::{Header, Reading, Role, Row};
pub use model::{Bound, Goals, Limit};

use super::{ReadError, limits, printable, quote, text};

/// A column of a table.
pub struct Column {
    /// Its heading without the unit, or else its number.
    pub name: String,
    /// From the heading, or else from the cells.
    pub unit: String,
    /// Its numbers as a model writes them, or why they cannot be used; `None` for a column of text.
    pub values: Option<Result<Vec<String>, ReadError>>,
    /// Its cells' decimal mark, if anything tells.
    mark: Option<DecimalMark>,
}

/// A table of options as it is read.
pub struct Sheet {
    /// The table itself. The grid has its cells tidied.
    text: String,
    grid: Grid,
    /// Its columns, from left to right.
    pub columns: Vec<Column>,
}

/// `Cost (EUR)`, `Cost [EUR]` and `Cost in EUR` as a name and a unit.
fn split_heading(heading: &str) -> (&str, &str) {
    let bracketed = |open, close| heading.strip_suffix(close)?.rsplit_once(open);
    let worded = || heading.rsplit_once(" in ").filter(|(_, unit)| unit.chars().count() <= 3);
    let split = bracketed('[', ']').or(bracketed('(', ')')).or_else(worded);
    split
        .filter(|(name, _)| !name.is_empty())
        .map_or((heading, ""), |(name, unit)| (name.trim(), unit.trim()))
}

/// The mark that these amounts show, if they agree on one.
fn agreed_mark<'a>(amounts: impl Iterator<Item = Amount<'a>>) -> Option<DecimalMark> {
    let mut marks = amounts.filter_map(|amount| amount.evidence());
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

/// The value of an amount, or why it is in doubt.
fn value(amount: Amount, mark: Option<DecimalMark>) -> Result<String, &'static str> {
    match (mark, amount.readings()) {
        (Some(mark), _) => amount.value(mark).ok_or("does not have the decimal mark of the other numbers"),
        (None, [Some(point), Some(comma)]) if point != comma => {
            Err("could have a decimal mark or a separator of thousands; say which decimal mark the table has")
        }
        (None, [point, comma]) => point.or(comma).ok_or("is not a number"),
    }
}

impl Sheet {
    /// Reads a table. What another `reading` could mend is not an error here, but a [`Sheet::fault`].
    pub fn read(text: &str, reading: &Reading) -> Result<Self, ReadError> {
        Self::read_up_to(text, reading, limits::SHEET_BYTES, limits::SHEET_ROWS)
    }

    /// Like [`Sheet::read`], with the wider limits that suit [`Sheet::nondominated`].
    pub fn read_long(text: &str, reading: &Reading) -> Result<Self, ReadError> {
        Self::read_up_to(text, reading, limits::LONG_SHEET_BYTES, limits::LONG_SHEET_ROWS)
    }

    fn read_up_to(
        text: &str,
        reading: &Reading,
        most_bytes: usize,
        most_rows: usize,
    ) -> Result<Self, ReadError> {
        let text = text::tidy(text.into()).into_owned();
        let grid = Grid::read(&text, reading, most_bytes, most_rows)?;
        let amounts = |column: usize| grid.rows.iter().filter_map(move |row| Amount::of(row.cell(column)));
        let filled = |column: usize| grid.rows.iter().filter(|row| !row.cell(column).is_empty()).count();
        let is_numeric = |&column: &usize| 2 * amounts(column).count() > filled(column);
        let numeric: Vec<usize> = (0..grid.headings.len()).filter(is_numeric).collect();
        // Where commas separate the cells, a point is the decimal mark.
        let has_comma =
            numeric.iter().any(|&column| amounts(column).any(|amount| amount.digits.contains(',')));
        let usual = agreed_mark(numeric.iter().flat_map(|&column| amounts(column)))
            .or((grid.separator == ',' && !has_comma).then_some(DecimalMark::Point));
        let column = |(index, heading): (usize, &String)| {
            let (name, unit) = split_heading(heading);
            let name = if name.is_empty() { format!("Column {}", index + 1) } else { printable(name, 50) };
            let mark = reading.mark.or(amounts(index).find_map(|amount| amount.evidence())).or(usual);
            let own_unit =
                amounts(index).map(|amount| amount.unit).find(|unit| !unit.is_empty()).unwrap_or("");
            let values = numeric.contains(&index).then(|| Self::values(&grid, index, &name, own_unit, mark));
            let unit = if unit.is_empty() && values.is_some() { own_unit } else { unit };
            Column { name, unit: printable(unit, 20), values, mark }
        };
        let columns = grid.headings.iter().enumerate().map(column).collect();
        Ok(Self { text, grid, columns })
    }

    fn values(
        grid: &Grid,
        column: usize,
        name: &str,
        unit: &str,
        mark: Option<DecimalMark>,
    ) -> Result<Vec<String>, ReadError> {
        let read = |cell: &str| {
            let amount = Amount::of(cell).ok_or("is not a number")?;
            let value = value(amount, mark)?;
            let is_plain = amount.unit.is_empty() && (value == "0" || is_currency(unit));
            if amount.unit == unit || is_plain {
                Ok(value)
            } else {
                Err("does not have the unit of the other numbers")
            }
        };
        let in_row = |row: &Row| match row.cell(column) {
            "" => Err(row.error(format!("this row has no {}; write 0 if that is meant", quote(name)))),
            dash if dash.chars().all(text::is_minus) && is_currency(unit) => Ok("0".into()),
            cell => read(cell)
                .map_err(|cause| row.error(format!("{} under {} {cause}", quote(cell), quote(name)))),
        };
        grid.rows.iter().map(in_row).collect()
    }

    /// The index of the column that is meant by its heading, with or without the unit, or by its number from 1.
    pub fn column(&self, wanted: &str) -> Result<usize, String> {
        let plain = |text: &str| text.to_lowercase().replace([' ', '_', '(', ')', '[', ']'], "");
        let columns = || self.columns.iter().enumerate();
        let is_meant =
            |name: &str, unit: &str| [plain(name), plain(&format!("{name}{unit}"))].contains(&plain(wanted));
        let named: Vec<usize> =
            columns().filter(|(_, c)| is_meant(&c.name, &c.unit)).map(|(index, _)| index).collect();
        match (&named[..], wanted.parse::<usize>()) {
            ([only], _) => Ok(*only),
            ([], Ok(number)) if (1..=self.columns.len()).contains(&number) => Ok(number - 1),
            (found, _) => {
                let all: Vec<String> =
                    columns().map(|(index, c)| format!("{} {}", index + 1, quote(&c.name))).collect();
                let fault = if found.is_empty() { "no column is" } else { "several columns are" };
                Err(format!("{fault} called {}; the columns are {}", quote(wanted), all.join(", ")))
            }
        }
    }

    /// The number of options.
    pub fn rows(&self) -> usize {
        self.grid.rows.len()
    }

    /// A cell of an option, as the table has it.
    fn cell(&self, row: usize, column: usize) -> &str {
        self.grid.rows[row].cell(column)
    }

    /// Whether some number could be read in two ways, and nothing in the table tells which.
    pub fn needs_mark(&self) -> bool {
        let is_open = |(index, column): (usize, &Column)| {
            let mut amounts = self.grid.rows.iter().filter_map(|row| Amount::of(row.cell(index)));
            column.values.is_some()
                && column.mark.is_none()
                && amounts.any(|amount| value(amount, None).is_err())
        };
        self.columns.iter().enumerate().any(is_open)
    }

    /// Why no model can be written from the rows that are taken as options, whatever the goals.
    pub fn fault(&self) -> Option<ReadError> {
        let has_numbers = self.columns.iter().any(|column| column.values.is_some());
        let lack = || (!has_numbers).then(|| ReadError::whole("the table has no column of numbers"));
        self.grid.overflow.clone().or_else(lack)
    }

    /// All rows in the table's order, whether they are options or not.
    fn all_rows(&self) -> Vec<&Row> {
        let mut rows: Vec<&Row> = self.grid.rows.iter().chain(&self.grid.others).collect();
        rows.order_by_key(|row| row.line);
        rows
    }

    /// Rows to show, with their cells cut short: the first and the last `count`, and between them up to `count` of
    /// those that have a note.
    pub fn outline(&self, count: usize) -> Vec<Row> {
        let all = self.all_rows();
        let (first, rest) = all.split_at(count.min(all.len()));
        let (middle, last) = rest.split_at(rest.len().saturating_sub(count));
        let noted = middle.iter().filter(|row| row.role != Role::Option).take(count);
        let shorten =
            |row: &&Row| Row { cells: row.cells.iter().map(|cell| printable(cell, 30)).collect(), ..**row };
        first.iter().chain(noted).chain(last).map(shorten).collect()
    }

    /// A sentence on the header, and then one on each row that is left out or in doubt.
    pub fn notes(&self) -> Vec<String> {
        let (header, rest): (Vec<&Row>, _) =
            self.all_rows().into_iter().partition(|row| row.role == Role::Header);
        let header = header.first().and_then(|row| row.note());
        let header = header.unwrap_or_else(|| "No row is taken as the header.".into());
        [header].into_iter().chain(rest.into_iter().filter_map(Row::note)).collect()
    }
}
