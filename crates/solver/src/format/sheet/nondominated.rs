//! The rows of a table that no other row dominates, and those rows as the table has them.

use std::cmp::Ordering;

use super::Sheet;
use super::amount::{Amount, is_currency};
use super::grid::{Role, SYNTAX};
use crate::format::table::text_cell;
use crate::format::{ReadError, quote, written};
use crate::front::non_dominated_places;
use crate::sorting::Sorting;

/// Compares numbers as a model writes them, which is with no needless zero. So it is exact for any number of digits.
fn compare(a: &str, b: &str) -> Ordering {
    let size = |number: &str| number.find('.').unwrap_or(number.len());
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (None, None) => (size(a), a).cmp(&(size(b), b)),
        (Some(a), Some(b)) => compare(b, a),
        (a, b) => b.is_some().cmp(&a.is_some()),
    }
}

/// For each number, how many are less.
fn ranks(numbers: &[String]) -> Vec<f64> {
    let (mut places, mut ranks) = (Vec::from_iter(0..numbers.len()), vec![0.0; numbers.len()]);
    places.order_by(|&a, &b| compare(&numbers[a], &numbers[b]));
    for (rank, pair) in (1..).zip(places.windows(2)) {
        ranks[pair[1]] = if numbers[pair[0]] == numbers[pair[1]] { ranks[pair[0]] } else { f64::from(rank) };
    }
    ranks
}

/// Whether a spreadsheet takes the cell for a number or for text, even if it starts with a sign.
fn is_plain_amount(cell: &str) -> bool {
    let is_word = |unit: &str| unit.chars().all(|letter| letter.is_alphabetic() || "%°".contains(letter));
    Amount::of(cell).is_some_and(|amount| is_word(amount.unit) || is_currency(amount.unit))
}

impl Sheet {
    /// The options that no other dominates, by their places from 0, in the table's order. Options that are equal in all
    /// objectives are all kept. Each objective is a column, and whether it is maximised.
    ///
    /// # Errors
    /// If there is no objective, a column is given twice, or one of its cells is no number.
    pub fn nondominated(&self, objectives: &[(usize, bool)]) -> Result<Vec<usize>, ReadError> {
        self.check(objectives)?;
        let mut points = vec![Vec::new(); self.rows()];
        for (place, &(index, maximise)) in objectives.iter().enumerate() {
            let fault = match self.columns.get(index) {
                Some(column) if column.values.is_none() => {
                    Some("is a column of text, so no row is better in it")
                }
                Some(_) if objectives[..place].iter().any(|other| other.0 == index) => Some("is given twice"),
                _ => None,
            };
            if let Some(fault) = fault {
                return Err(ReadError::whole(format!("{} {fault}", quote(&self.columns[index].name))));
            }
            for (point, rank) in points.iter_mut().zip(ranks(self.numbers(index)?)) {
                point.push(if maximise { 0.0 - rank } else { rank });
            }
        }
        Ok(non_dominated_places(&points))
    }

    /// The cells of the rows that start on these lines, which are in rising order. Each has a cell for every column.
    fn cells_on(&self, lines: &[u32]) -> Vec<Vec<String>> {
        let rows =
            SYNTAX.rows(&self.text, self.grid.separator).filter(|row| lines.binary_search(&row.line).is_ok());
        let filled = |row: crate::format::cells::Row| {
            let mut cells: Vec<String> = row.cells.iter().map(|cell| cell.replace("\"\"", "\"")).collect();
            cells.resize(cells.len().max(self.columns.len()), String::new());
            cells
        };
        rows.map(filled).collect()
    }

    /// The header's cells as the table has them, and those of its row of units. Either may be missing.
    pub fn head(&self) -> Vec<Vec<String>> {
        let head = self.grid.others.iter().filter(|row| matches!(row.role, Role::Header | Role::Units));
        self.cells_on(&head.map(|row| row.line).collect::<Vec<_>>())
    }

    /// The cells of some options as the table has them. Their places are in rising order.
    pub fn cells(&self, options: &[usize]) -> Vec<Vec<String>> {
        self.cells_on(
            &options.iter().filter_map(|&place| Some(self.grid.rows.get(place)?.line)).collect::<Vec<_>>(),
        )
    }

    /// The [head](Sheet::head) and [some options](Sheet::cells) as CSV. Text that a spreadsheet would run as a formula
    /// gets an apostrophe.
    pub fn csv(&self, options: &[usize]) -> String {
        written(|out| {
            let mut csv = csv::WriterBuilder::new().flexible(true).from_writer(out);
            for row in self.head().into_iter().chain(self.cells(options)) {
                let safe =
                    |cell: &String| if is_plain_amount(cell) { cell.clone() } else { text_cell(cell).into() };
                csv.write_record(row.iter().map(safe))?;
            }
            csv.flush()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::Reading;
    use super::*;
    use crate::random::Random;

    fn sheet(text: &str) -> Sheet {
        Sheet::read(text, &Reading::default()).unwrap()
    }

    #[test]
    fn they_are_the_rows_that_no_other_beats_in_a_pair() {
        for seed in 0..200 {
            let random = &mut Random::new(seed);
            let (width, range) = (1 + random.below(4), [2, 15, 2000][random.below(3)]);
            let rows: Vec<Vec<i64>> = (0..2 + random.below(40))
                .map(|_| (0..width).map(|_| random.between(-range, range)).collect())
                .collect();
            let objectives: Vec<_> = (1..=width).map(|column| (column, random.chance(0.5))).collect();
            let mut text = format!("name,{}\n", ["a", "b", "c", "d"][..width].join(","));
            for (place, row) in rows.iter().enumerate() {
                let cells: String = row.iter().map(|&cell| format!(",{:.2}", cell as f64 / 4.0)).collect();
                text += &format!("row{place}{cells}\n");
            }
            let no_worse = |a: &[i64], b: &[i64]| {
                objectives
                    .iter()
                    .zip(a.iter().zip(b))
                    .all(|(&(_, maximise), (a, b))| if maximise { a >= b } else { a <= b })
            };
            let is_kept =
                |&place: &usize| rows.iter().all(|row| *row == rows[place] || !no_worse(row, &rows[place]));
            let truth: Vec<usize> = (0..rows.len()).filter(is_kept).collect();
            assert_eq!(sheet(&text).nondominated(&objectives).unwrap(), truth, "{text}");
        }
    }

    #[test]
    fn numbers_differ_in_digits_that_a_double_lacks() {
        let sheet = sheet("n,x\na,0.10000000000000000001\nb,0.1\nc,1e-1\n");
        assert_eq!(sheet.nondominated(&[(1, false)]).unwrap(), [1, 2]);
    }

    #[test]
    fn cells_come_out_as_they_went_in_but_run_no_formula() {
        let sheet = sheet(
            "Name;Gain;Note\n\"A  \"\"b\"\"\";-1,5;=1+1\nB;-7,5;x\nC;-1,50;\nD;-1,5;-1*A1\nTotal;-12;\n",
        );
        let csv = sheet.csv(&sheet.nondominated(&[(1, true)]).unwrap());
        assert_eq!(csv, "Name,Gain,Note\n\"A  \"\"b\"\"\",\"-1,5\",'=1+1\nC,\"-1,50\",\nD,\"-1,5\",'-1*A1\n");
    }
}
