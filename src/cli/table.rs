//! `paretoscope table`: the model that chooses among the rows of a CSV file.

use std::io::Write;
use std::path::PathBuf;

use super::{Failure, files};
use crate::format::sheet::{Bound, DecimalMark, Goals, Limit, Sheet};
use crate::format::{decode, quote};

#[derive(clap::Args)]
pub struct Arguments {
    /// The table, with one option a row, or - for standard input
    file: PathBuf,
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
    let mark = arguments
        .decimal
        .as_ref()
        .map(|mark| if mark == "point" { DecimalMark::Point } else { DecimalMark::Comma });
    let about = |cause: String| files::about(&arguments.file, cause);
    let sheet = files::parse(&arguments.file, |bytes| Sheet::read(&decode(bytes)?, mark))?;
    let model =
        sheet.model(&goals(&sheet, &arguments).map_err(about)?).map_err(|error| about(error.to_string()))?;
    sheet.notes().iter().for_each(|note| say!("note: {note}"));
    files::print(|out| out.write_all(model.as_bytes()))
}
