//! A spreadsheet's table of options, one a row, and the model that chooses among them.

mod amount;
mod grid;
mod model;
#[cfg(test)]
mod tests;

pub use amount::DecimalMark;
use amount::{Amount, is_currency};
use grid::Grid;
pub use model::{Bound, Goals, Limit};

use super::{ReadError, printable, quote, text};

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

pub struct Sheet {
    grid: Grid,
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
    /// Without a `mark`, the numbers themselves must show which decimal mark they have.
    pub fn read(text: &str, mark: Option<DecimalMark>) -> Result<Self, ReadError> {
        let grid = Grid::read(&text::tidy(text.into()))?;
        let amounts = |column: usize| grid.rows.iter().filter_map(move |row| Amount::of(row.cell(column)));
        let filled = |column: usize| grid.rows.iter().filter(|row| !row.cell(column).is_empty()).count();
        let is_numeric = |&column: &usize| 2 * amounts(column).count() > filled(column);
        let numeric: Vec<usize> = (0..grid.headings.len()).filter(is_numeric).collect();
        if numeric.is_empty() {
            return Err(ReadError::whole("the table has no column of numbers"));
        }
        // Where commas separate the cells, a point is the decimal mark.
        let has_comma =
            numeric.iter().any(|&column| amounts(column).any(|amount| amount.digits.contains(',')));
        let usual = agreed_mark(numeric.iter().flat_map(|&column| amounts(column)))
            .or((grid.separator == b',' && !has_comma).then_some(DecimalMark::Point));
        let column = |(index, heading): (usize, &String)| {
            let (name, unit) = split_heading(heading);
            let name = if name.is_empty() { format!("Column {}", index + 1) } else { printable(name, 50) };
            let mark = mark.or(amounts(index).find_map(|amount| amount.evidence())).or(usual);
            let own_unit =
                amounts(index).map(|amount| amount.unit).find(|unit| !unit.is_empty()).unwrap_or("");
            let values = numeric.contains(&index).then(|| Self::values(&grid, index, &name, own_unit, mark));
            let unit = if unit.is_empty() && values.is_some() { own_unit } else { unit };
            Column { name, unit: printable(unit, 20), values, mark }
        };
        let columns = grid.headings.iter().enumerate().map(column).collect();
        Ok(Self { grid, columns })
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
        let in_row = |row: &grid::Row| match row.cell(column) {
            "" => Err(row.error(format!("this row has no {}; write 0 if that is meant", quote(name)))),
            cell => read(cell)
                .map_err(|cause| row.error(format!("{} under {} {cause}", quote(cell), quote(name)))),
        };
        grid.rows.iter().map(in_row).collect()
    }

    pub fn rows(&self) -> usize {
        self.grid.rows.len()
    }

    /// A cell as the table has it.
    pub fn cell(&self, row: usize, column: usize) -> &str {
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

    /// A sentence on each row that is left out.
    pub fn notes(&self) -> &[String] {
        &self.grid.notes
    }
}
