//! `paretoscope convert`: any instance as OPB.

use std::path::PathBuf;

use super::print::counted;
use super::{Failure, files, flags};
use crate::format::strict::{StrictWriter, check_linear};
use crate::format::write_opb;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance, or - for standard input
    file: PathBuf,
    /// VMC only: the most memory that may migrate, as a percentage of the fleet's memory
    #[arg(long, value_name = "NUMBER", default_value = "100", value_parser = flags::migration_budget)]
    migration_budget: f64,
    /// Hold the continuous variables that cannot be treated exactly to multiples of this step
    #[arg(long, value_name = "STEP")]
    grid: Option<f64>,
    /// Keep names and products, which few other solvers read
    #[arg(long)]
    keep_names: bool,
    /// Write the pseudo-Boolean competition's form, for other solvers; comments give each objective's scale and
    /// offset (clasp 3.3 also needs --short-header)
    #[arg(long, conflicts_with = "keep_names")]
    strict: bool,
    /// With --strict: keep only this objective, counted from 1, for a solver that takes one
    #[arg(long, value_name = "N", requires = "strict")]
    objective: Option<usize>,
    /// With --strict: move #equal and intsize to the second line, since clasp 3.3 refuses them in the header
    #[arg(long, requires = "strict")]
    short_header: bool,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { file, migration_budget, grid, keep_names, strict, objective, short_header } = arguments;
    let problem =
        files::problem(&file, &crate::settings::Settings { migration_budget, grid, ..Default::default() })?;
    let stated = problem.objectives().len();
    let formula = &*problem.to_formula().map_err(|cause| files::about(&file, cause))?;
    if !strict {
        return files::print(|out| write_opb(out, formula, !keep_names));
    }
    let places: Vec<usize> = match objective {
        None => (0..stated).collect(),
        Some(number) if (1..=stated).contains(&number) => vec![number - 1],
        Some(_) => return Err(files::about(&file, format!("it has {}", counted(stated, "objective"))).into()),
    };
    check_linear(places.iter().map(|&place| &formula.objectives[place])).map_err(|cause| {
        files::about(&file, format!("{cause}, which strict OPB cannot hold; --objective N keeps another one"))
    })?;
    if places.len() > 1 {
        say!("note: most solvers read one objective only; --objective N keeps one of the {stated}");
    }
    let mut writer = StrictWriter::new(formula);
    writer.has_short_header = short_header;
    files::print(|out| writer.write(out, &places))
}
