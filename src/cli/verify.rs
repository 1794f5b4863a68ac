//! `paretoscope verify`: checks a result against its instance.

use std::io::Write;
use std::path::PathBuf;

use super::print::counted;
use super::{Failure, files, flags};
use crate::format::result::StatedResult;
use crate::front::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// The result JSON, or - for standard input
    result: PathBuf,
    /// VMC only: the migration budget in percent [default: the result's own]
    #[arg(long, value_name = "NUMBER", value_parser = flags::migration_budget)]
    migration_budget: Option<f64>,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let stated = files::parse(&arguments.result, StatedResult::read)?;
    let settings = stated.settings().map_err(|cause| files::about(&arguments.result, cause))?;
    let (instance, _) =
        files::instance(&arguments.file, arguments.migration_budget.unwrap_or(settings.migration_budget))?;
    let outcome =
        stated.verify(&instance).map_err(|cause| Failure::Other(format!("the result is wrong: {cause}")))?;
    files::print(|out| {
        match outcome.front.len() {
            0 => writeln!(out, "Valid: there is no solution to check.")?,
            size => writeln!(
                out,
                "Valid: {}, feasible, rightly priced, and none dominated.",
                counted(size, "solution")
            )?,
        }
        match outcome.status {
            Status::Complete | Status::Infeasible => {
                writeln!(
                    out,
                    "Its claim to be {} is not checked: that takes `solve --start-from`.",
                    outcome.status.name()
                )
            }
            Status::Partial | Status::Unknown => Ok(()),
        }
    })
}
