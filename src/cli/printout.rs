//! `paretoscope print`: what a MathProg model prints about each solution of a result.

use std::io::Write;
use std::path::PathBuf;

use super::print::rounded;
use super::{Failure, files};
use crate::Problem;
use crate::format::result::StatedResult;
use crate::format::{ReadError, decode, printout};

#[derive(clap::Args)]
pub struct Arguments {
    /// The MathProg model
    file: PathBuf,
    /// A result JSON of that model, or - for standard input
    result: PathBuf,
    /// Only this solution of the result, counted from 1
    #[arg(long, value_name = "N")]
    solution: Option<usize>,
}

pub fn run(Arguments { file, result, solution }: Arguments) -> Result<(), Failure> {
    let text: String = files::parse(&file, |bytes| Ok::<_, ReadError>(decode(bytes)?.into()))?;
    let stated = files::parse(&result, StatedResult::read)?;
    let settings = stated.settings().map_err(|cause| files::about(&result, cause))?;
    let problem = Problem::read_with(&text, &settings).map_err(|error| files::about(&file, error))?;
    let points = stated.points(problem.instance());
    let points = points.map_err(|cause| files::about(&result, cause))?;
    if let Some(number) = solution.filter(|number| !(1..=points.len()).contains(number)) {
        return Err(files::about(
            &result,
            format!("there is no solution {number} among its {}", points.len()),
        )
        .into());
    }
    let (presenter, mut out) = (problem.presenter(), files::stdout());
    for (number, point) in (1..).zip(&points).filter(|(number, _)| solution.is_none_or(|it| it == *number)) {
        let printed = printout(&text, problem.instance(), point);
        let printed =
            printed.ok_or_else(|| files::about(&file, "it has no `printf` or `display` after `solve`"))?;
        if solution.is_none() {
            let costs: Vec<String> = presenter.costs(point).iter().map(rounded).collect();
            writeln!(out, "{}Solution {number}: {}", if number > 1 { "\n" } else { "" }, costs.join(", "))?;
        }
        write!(out, "{}", printed.text)?;
        out.flush()?;
        printed.fault.map_or(Ok(()), |fault| Err(files::about(&file, fault)))?;
    }
    Ok(())
}
