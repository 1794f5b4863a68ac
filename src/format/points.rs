//! Reads a set of cost vectors: plain text, CSV as spreadsheets save it, a JSON list, or a result.

use super::number::Number;
use super::result::StatedResult;
use super::{ReadError, decode, json, limits, quote, text};
use crate::model::{Axis, Cost};

/// Headings of columns that hold no cost. The empty one is the index that data frames write.
const OTHER_COLUMNS: &[&str] =
    &["", "#", "id", "index", "no", "no.", "row", "point", "label", "name", "solution", "true", "placement"];

/// Finite vectors of one length, in the file's own signs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Points {
    pub rows: Vec<Vec<f64>>,
    /// The objectives, if the file is a result that names them.
    pub axes: Vec<Axis>,
}

impl Points {
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        let text = decode(bytes)?;
        let mut opening = text.chars().filter(|&character| !text::is_blank(character));
        let points = match (opening.next(), opening.next()) {
            (None, _) => return Err(ReadError::whole("the file is empty")),
            (Some('{'), Some('"')) => {
                let result = StatedResult::read(text.as_bytes())?;
                Self {
                    rows: result.front.into_iter().map(|point| point.costs).collect(),
                    axes: result.objectives,
                }
            }
            (Some('['), Some('[')) => Self { rows: json::parse(&text)?, axes: Vec::new() },
            _ => Self { rows: Table::split(&text)?.numbers()?, axes: Vec::new() },
        };
        let width = points.rows.first().map_or(1, Vec::len);
        match points.rows.iter().position(|row| row.len() != width) {
            Some(row) => {
                Err(ReadError::whole(format!("point {} does not have {width} costs like the first", row + 1)))
            }
            None if width == 0 => Err(ReadError::whole("the points have no costs")),
            None if width > limits::OBJECTIVES => {
                Err(ReadError::whole(limits::exceeded("objectives", limits::OBJECTIVES)))
            }
            None => Ok(points),
        }
    }

    /// The points with every objective minimised, given which of them are maximised.
    pub fn minimised(&self, maximise: &[bool]) -> Result<Vec<Vec<f64>>, String> {
        match self.rows.first().map(Vec::len) {
            Some(width) if width != maximise.len() => Err(format!(
                "the points have {width} costs each, but there are {} objectives",
                maximise.len()
            )),
            _ => Ok(self.rows.iter().map(|row| minimised(row, maximise)).collect()),
        }
    }
}

/// Negates the costs that are maximised.
pub fn minimised(costs: &[f64], maximise: &[bool]) -> Vec<f64> {
    costs.iter().zip(maximise).map(|(&cost, &maximise)| if maximise { -cost } else { cost }).collect()
}

/// Cells as slices of the text, so that each knows its line and column.
struct Table<'a> {
    text: &'a str,
    /// A space stands for any run of blanks.
    separator: char,
    rows: Vec<Vec<&'a str>>,
}

fn is_content(line: &str) -> bool {
    // A spreadsheet writes its errors as `#DIV/0!` or `#N/A`, and may head a column with `#`.
    let is_cell = ["#,", "#;", "#DIV/", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let is_comment = line.starts_with(['#', '*', '%']) || line.starts_with("//") || line.starts_with("sep=");
    is_cell.iter().any(|start| line.starts_with(start)) || !is_comment && line.contains(char::is_alphanumeric)
}

/// Splits at separators outside double quotes, and trims blanks, quotes and the brackets of a tuple.
fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let splits = move |character: char| {
        quoted ^= character == '"';
        !quoted && (character == separator || separator == ' ' && text::is_blank(character))
    };
    let is_wrapping = |character| text::is_blank(character) || "\"()[]{}".contains(character);
    let cells = line.split(splits).map(move |cell| cell.trim_matches(is_wrapping));
    cells.filter(move |cell| separator != ' ' || !cell.is_empty())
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

/// Whether a cell is meant as a number, well formed or not.
fn looks_numeric(cell: &str) -> bool {
    let digits = cell.trim_start_matches(|c: char| !c.is_alphanumeric());
    digits.starts_with(|c: char| c.is_ascii_digit())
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
        let lines = text.lines().filter(|line| is_content(line.trim_start_matches(text::is_blank)));
        let lines = lines.map(|line| line.split(" #").next().unwrap_or(line));
        let last = lines.clone().next_back().unwrap_or_default();
        let divides =
            |&separator: &char| cells(last, separator).filter(|cell| !cell.is_empty()).nth(1).is_some();
        let separator = [';', '\t', '|', ','].into_iter().find(divides).unwrap_or(' ');
        let (mut rows, mut count) = (Vec::new(), 0);
        for line in lines {
            let mut row: Vec<&str> = cells(line, separator).take(limits::POINT_CELLS + 1).collect();
            count += row.len();
            if count > limits::POINT_CELLS {
                return Err(ReadError::within(text, line, limits::exceeded("numbers", limits::POINT_CELLS)));
            }
            while row.pop_if(|cell| cell.is_empty()).is_some() {}
            if separator == ' ' {
                row.iter_mut().for_each(|cell| *cell = cell.trim_end_matches([',', ';']));
                row.retain(|cell| !cell.is_empty());
            }
            row.shrink_to_fit();
            rows.push(row);
        }
        rows.retain(|row| !row.is_empty());
        Ok(Self { text, separator, rows })
    }

    fn error(&self, cell: &str, cause: impl Into<String>) -> ReadError {
        ReadError::within(self.text, cell, cause)
    }

    /// How many rows come before the data. A title may hold numbers, but then a header must follow it.
    fn headings(&self) -> usize {
        let is_header = |row: &Vec<&str>| !row.iter().any(|cell| looks_numeric(cell));
        let leading = self.rows.iter().take(20).take_while(|row| !looks_numeric(row[0]));
        leading.enumerate().filter(|(_, row)| is_header(row)).last().map_or(0, |(index, _)| index + 1)
    }

    fn numbers(&self) -> Result<Vec<Vec<f64>>, ReadError> {
        let (headings, data) = self.rows.split_at(self.headings());
        let width = data.iter().map(Vec::len).max().unwrap_or(0);
        let header = headings.last().filter(|header| header.len() >= width);
        if data.is_empty() {
            return Err(ReadError::whole("the file has no line of numbers"));
        }
        if width > limits::POINT_COLUMNS {
            return Err(self.error(data[0][0], limits::exceeded("columns", limits::POINT_COLUMNS)));
        }
        let is_cost = |&column: &usize| {
            let named_otherwise =
                header.is_some_and(|header| OTHER_COLUMNS.contains(&&*header[column].to_lowercase()));
            !named_otherwise
                && data.iter().any(|row| {
                    row.get(column).is_some_and(|cell| cell.split(text::is_blank).any(looks_numeric))
                })
        };
        let columns: Vec<usize> = (0..width).filter(is_cost).collect();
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
        let widest = data.iter().find(|row| row.len() == width).unwrap_or(&data[0]);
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
