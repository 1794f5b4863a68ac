//! `paretoscope convert`: any instance as OPB.

use std::path::PathBuf;

use super::{Failure, files, flags};
use crate::encoding;
use crate::format::write_opb;
use crate::model::Instance;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance, or - for standard input
    file: PathBuf,
    /// VMC only: the most memory that may migrate, as a percentage of the fleet's memory
    #[arg(long, value_name = "NUMBER", default_value = "100", value_parser = flags::migration_budget)]
    migration_budget: f64,
    /// Keep names and products, which few other solvers read
    #[arg(long)]
    keep_names: bool,
}

pub fn run(Arguments { file, migration_budget, keep_names }: Arguments) -> Result<(), Failure> {
    let formula = match files::instance(&file, migration_budget)?.0 {
        Instance::Formula(formula) => formula,
        Instance::Vmc(vmc) => encoding::encode(&vmc).map_err(|cause| files::about(&file, cause))?.formula,
    };
    files::print(|out| write_opb(out, &formula, !keep_names))
}
