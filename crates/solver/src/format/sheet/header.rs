//! Finds a table's header: the row near the top that has words where the rows below it have numbers.

use rustc_hash::FxHashSet;

use super::amount::{Amount, is_currency};
use super::grid::Row;

/// Rows that are looked at.
const SAMPLE: usize = 200;
/// Cells of text that may stand above the numbers of a column: a title, a heading and a unit.
const HEADING_ROWS: usize = 3;
/// What people write for a number that they do not have, in lower case and without punctuation.
const PLACEHOLDERS: &[&str] = &[
    "", "tbd", "tba", "tbc", "todo", "na", "nan", "nd", "ka", "null", "none", "nil", "unknown", "pending",
    "free", "missing", "div0", "ref",
];

fn year(amount: &Amount) -> Option<u32> {
    amount.digits.parse().ok().filter(|year| (1900..=2100).contains(year) && amount.unit.is_empty())
}

/// A column that mostly holds numbers.
struct Numbers<'a> {
    column: usize,
    amounts: Vec<Amount<'a>>,
}

impl<'a> Numbers<'a> {
    fn of(rows: &'a [Row], column: usize) -> Option<Self> {
        let divided = rows.iter().filter(|row| row.filled().nth(1).is_some());
        let cells: Vec<_> = divided
            .map(|row| row.cell(column))
            .filter(|cell| !is_placeholder(cell))
            .map(Amount::of)
            .collect();
        let above = cells.iter().take(HEADING_ROWS).take_while(|cell| cell.is_none()).count();
        let amounts: Vec<Amount> = cells.iter().flatten().copied().collect();
        (2 * amounts.len() > cells.len() - above).then_some(Self { column, amounts })
    }

    /// Whether a cell is written like the column's numbers. `No` above 1, 2, 3 is not, nor is `5yr`.
    fn fits(&self, amount: &Amount) -> bool {
        let is_alike = |other: &&Amount| (other.unit, other.is_word) == (amount.unit, amount.is_word);
        let is_plain = amount.unit.is_empty() && !amount.is_word || is_currency(amount.unit);
        is_plain || self.amounts.iter().filter(is_alike).count() >= self.amounts.len().min(2)
    }

    fn holds_years(&self) -> bool {
        self.amounts.len() > 1 && self.amounts.iter().all(|amount| year(amount).is_some())
    }
}

fn is_placeholder(cell: &str) -> bool {
    let plain: String = cell.chars().filter(|c| c.is_alphanumeric()).collect();
    let is_heading = ["#", "%"].contains(&cell) || is_currency(cell);
    PLACEHOLDERS.contains(&&*plain.to_lowercase()) && !is_heading && Amount::of(cell).is_none()
}

/// Whether the numbers of a row could head columns: `2026, 2027`, or `1, 2, 3`.
fn are_periods(numbers: &[(&Numbers, Amount)]) -> bool {
    let as_year = |(column, amount): &(&Numbers, Amount)| year(amount).filter(|_| !column.holds_years());
    let counts_from =
        |first: usize| (first..).zip(numbers).all(|(count, (_, amount))| amount.digits.parse() == Ok(count));
    match numbers.iter().map(as_year).collect::<Option<Vec<u32>>>().as_deref() {
        // A lone round number is more likely a price.
        Some([year]) => year % 50 != 0,
        Some(years) => years.windows(2).all(|pair| (1..=10).contains(&pair[0].abs_diff(pair[1]))),
        None => numbers.len() > 2 && (counts_from(0) || counts_from(1)),
    }
}

/// The place of the header among the rows, if there is one.
pub fn find(rows: &[Row]) -> Option<usize> {
    let rows = &rows[..rows.len().min(SAMPLE)];
    let width = rows.iter().map(|row| row.cells.len()).max()?;
    let columns: Vec<Numbers> = (0..width).filter_map(|column| Numbers::of(rows, column)).collect();
    let mut best = None;
    for (place, row) in rows[..rows.len() - 1].iter().enumerate().filter(|(_, row)| row.cells.len() > 1) {
        let (mut words, mut numbers) = (0, Vec::new());
        for column in columns.iter().filter(|numbers| !is_placeholder(row.cell(numbers.column))) {
            match Amount::of(row.cell(column.column)).filter(|amount| column.fits(amount)) {
                Some(amount) => numbers.push((column, amount)),
                None => words += 1,
            }
        }
        let headings = words + if are_periods(&numbers) { numbers.len() } else { 0 };
        // A short row with a number, such as `Budget, 40`, may still have the header below it.
        let is_long = row.cells.len() > 2 || width == 2;
        if headings == 0 && 2 * numbers.len() > columns.len() && is_long {
            break;
        }
        // Of two rows of words the lower is the header, but a row with numbers has to be better than the one above.
        let score = (headings, row.filled().collect::<FxHashSet<_>>().len());
        let is_better = |(other, _)| score > other || score == other && numbers.is_empty();
        if headings > 0 && best.is_none_or(is_better) {
            best = Some((score, place));
        }
    }
    // A heading may be spelt like a placeholder, and a table may have no numbers yet.
    let wordy = rows.iter().take_while(|row| row.filled().all(|cell| Amount::of(cell).is_none()));
    let widest = || wordy.enumerate().find(|(_, row)| row.cells.len() == width).map(|(place, _)| place);
    best.map(|(_, place)| place).or_else(widest)
}
