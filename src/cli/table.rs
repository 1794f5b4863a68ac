//! `paretoscope table`: the model that chooses among the rows of a table.

use std::io::Write;

use super::sheet::SheetArguments;
use super::{Failure, files};
use crate::format::sheet::{Bound, Goals, Limit, Sheet};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    table: SheetArguments,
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
}

fn goals(sheet: &Sheet, arguments: &Arguments) -> Result<Goals, String> {
    let mut goals = Goals { objectives: arguments.table.objectives(sheet)?, ..Goals::default() };
    let Arguments { at_most, at_least, exactly, at_most_one_per, at_least_one_per, one_per, .. } = arguments;
    for (bound, limits, groups) in [
        (Bound::AtMost, at_most, at_most_one_per),
        (Bound::AtLeast, at_least, at_least_one_per),
        (Bound::Exactly, exactly, one_per),
    ] {
        for limit in limits {
            let (name, amount) =
                limit.rsplit_once('=').map_or((None, &**limit), |(name, amount)| (Some(name), amount));
            let column = name.map(|name| sheet.column(name)).transpose()?;
            goals.limits.push(Limit { column, bound, amount: amount.into() });
        }
        for name in groups {
            goals.groups.push((sheet.column(name)?, bound));
        }
    }
    Ok(goals)
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (table, sheet) = (&arguments.table, arguments.table.read(Sheet::read)?);
    let goals = goals(&sheet, &arguments).map_err(|cause| table.about(cause))?;
    let model = sheet.model(&goals).map_err(|error| table.about(error))?;
    files::print(|out| out.write_all(model.as_bytes()))
}
