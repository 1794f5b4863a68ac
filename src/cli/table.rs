//! `paretoscope table`: the model that chooses among the rows of a table.

use std::io::Write;
use std::path::PathBuf;

use super::{Failure, files};
use crate::format::quote;
use crate::format::sheet::{Bound, DecimalMark, Goals, Header, Limit, Reading, Sheet};

#[derive(clap::Args)]
pub struct Arguments {
    /// The table, with one option a row: CSV, .xlsx or .ods, or - for standard input
    file: PathBuf,
    /// The sheet of a workbook, by name or number [default: the first that looks like a table]
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// Minimise this column's total. A column is its heading, with or without the unit, or its number
    #[arg(long, alias = "minimize", value_name = "COLUMN")]
    minimise: Vec<String>,
    /// Maximise this column's total
    #[arg(long, alias = "maximize", value_name = "COLUMN")]
    maximise: Vec<String>,
    /// Limit a column's total from above. An amount alone limits the number of chosen rows
    #[arg(long, value_name = "COLUMN=AMOUNT")]
    at_most: Vec<String>,
    /// Limit a column's total, or the number of chosen rows, from below
    #[arg(long, value_name = "COLUMN=AMOUNT")]
    at_least: Vec<String>,
    /// Fix a column's total, or the number of chosen rows
    #[arg(long, value_name = "COLUMN=AMOUNT")]
    exactly: Vec<String>,
    /// Choose exactly one row for each value in this column
    #[arg(long, value_name = "COLUMN")]
    one_per: Vec<String>,
    /// Choose at most one row for each value in this column
    #[arg(long, value_name = "COLUMN")]
    at_most_one_per: Vec<String>,
    /// Choose at least one row for each value in this column
    #[arg(long, value_name = "COLUMN")]
    at_least_one_per: Vec<String>,
    /// The table's decimal mark, for numbers such as 1,234 [default: as the numbers show]
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The line of the row that names the columns, or `none` [default: the row with words above the numbers]
    #[arg(long, value_name = "LINE", value_parser = header)]
    header: Option<Header>,
    /// Take the rows on these lines as options, even if they look like totals
    #[arg(long, value_name = "LINE,…", value_delimiter = ',')]
    keep: Vec<u32>,
    /// Leave out the rows on these lines
    #[arg(long, value_name = "LINE,…", value_delimiter = ',')]
    leave_out: Vec<u32>,
}

fn header(text: &str) -> Result<Header, &'static str> {
    match text {
        "none" => Ok(Header::Absent),
        line => line.parse().map(Header::Line).map_err(|_| "expected the number of a line, or `none`"),
    }
}

fn reading(arguments: &Arguments) -> Result<Reading, String> {
    let Arguments { decimal, header, keep, leave_out, .. } = arguments;
    if let Some(line) = keep.iter().find(|line| leave_out.contains(line)) {
        return Err(format!("line {line} is given to both --keep and --leave-out"));
    }
    Ok(Reading {
        mark: decimal
            .as_ref()
            .map(|mark| if mark == "point" { DecimalMark::Point } else { DecimalMark::Comma }),
        header: header.unwrap_or_default(),
        is_option: keep.iter().chain(leave_out).map(|&line| (line, keep.contains(&line))).collect(),
    })
}

fn column(sheet: &Sheet, wanted: &str) -> Result<usize, String> {
    let plain = |text: &str| text.to_lowercase().replace([' ', '_', '(', ')', '[', ']'], "");
    let columns = || sheet.columns.iter().enumerate();
    let is_meant =
        |name: &str, unit: &str| [plain(name), plain(&format!("{name}{unit}"))].contains(&plain(wanted));
    let named: Vec<usize> =
        columns().filter(|(_, c)| is_meant(&c.name, &c.unit)).map(|(index, _)| index).collect();
    match (&named[..], wanted.parse::<usize>()) {
        ([only], _) => Ok(*only),
        ([], Ok(number)) if (1..=sheet.columns.len()).contains(&number) => Ok(number - 1),
        (found, _) => {
            let all: Vec<String> =
                columns().map(|(index, c)| format!("{} {}", index + 1, quote(&c.name))).collect();
            let fault = if found.is_empty() { "no column is" } else { "several columns are" };
            Err(format!("{fault} called {}; the columns are {}", quote(wanted), all.join(", ")))
        }
    }
}

fn goals(sheet: &Sheet, arguments: &Arguments) -> Result<Goals, String> {
    let mut goals = Goals::default();
    for (names, maximise) in [(&arguments.minimise, false), (&arguments.maximise, true)] {
        for name in names {
            goals.objectives.push((column(sheet, name)?, maximise));
        }
    }
    goals.objectives.sort_unstable();
    let Arguments { at_most, at_least, exactly, at_most_one_per, at_least_one_per, one_per, .. } = arguments;
    for (bound, limits, groups) in [
        (Bound::AtMost, at_most, at_most_one_per),
        (Bound::AtLeast, at_least, at_least_one_per),
        (Bound::Exactly, exactly, one_per),
    ] {
        for limit in limits {
            let (name, amount) =
                limit.rsplit_once('=').map_or((None, &**limit), |(name, amount)| (Some(name), amount));
            let column = name.map(|name| column(sheet, name)).transpose()?;
            goals.limits.push(Limit { column, bound, amount: amount.into() });
        }
        for name in groups {
            goals.groups.push((column(sheet, name)?, bound));
        }
    }
    Ok(goals)
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let reading = reading(&arguments)?;
    let about = |cause: String| files::about(&arguments.file, cause);
    let text = files::table(&arguments.file, arguments.sheet.as_deref())?;
    let sheet = Sheet::read(&text, &reading).map_err(|error| about(error.to_string()))?;
    // The notes come first, since a wrong header or a wrong row is often the cause of an error below.
    sheet.notes().iter().for_each(|note| say!("note: {note}"));
    say!("note: --header, --keep and --leave-out change which rows are taken.");
    if let Some(fault) = sheet.fault() {
        return Err(about(fault.to_string()).into());
    }
    let model =
        sheet.model(&goals(&sheet, &arguments).map_err(about)?).map_err(|error| about(error.to_string()))?;
    files::print(|out| out.write_all(model.as_bytes()))
}
