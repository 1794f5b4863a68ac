//! `paretoscope verify`: checks a result against its instance, or the runs in saved work.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::print::counted;
use super::{Failure, files, flags};
use crate::format::quote;
use crate::format::result::{Outcome, StatedResult};
use crate::format::work::Work;
use crate::front::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance; or saved work, which holds its own results
    file: PathBuf,
    /// The result JSON, or - for standard input
    result: Option<PathBuf>,
    /// VMC only: the migration budget in percent [default: the result's own]
    #[arg(long, value_name = "NUMBER", requires = "result", value_parser = flags::migration_budget)]
    migration_budget: Option<f64>,
}

pub fn wrong(cause: impl Display) -> Failure {
    Failure::Other(format!("the result is wrong: {cause}"))
}

fn verdict(outcome: &Outcome) -> String {
    let checked = match outcome.front.len() {
        0 => "there is no solution to check".into(),
        size => format!("{}, feasible, with the stated costs, and none dominated", counted(size, "solution")),
    };
    match outcome.status {
        Status::Partial | Status::Unknown => match outcome.gap {
            Some(gap) => format!("valid: {checked}; the gap of {gap} is not checked"),
            None => format!("valid: {checked}"),
        },
        claim if outcome.settings.asks_for_part() => format!(
            "valid: {checked} (it was asked for a part of the front; that this part is {} takes solving to check)",
            claim.name()
        ),
        claim => {
            format!("valid: {checked} (that it is {} takes `solve --start-from` to check)", claim.name())
        }
    }
}

fn verify_work(path: &Path) -> Result<(), Failure> {
    let work = files::parse(path, Work::read)
        .map_err(|cause| format!("{cause}; to check a result, give INSTANCE RESULT"))?;
    let outcomes = work.verify().into_iter().collect::<Result<Vec<_>, _>>().map_err(wrong)?;
    files::print(|out| {
        let mut runs = work.runs.iter().zip(&outcomes);
        writeln!(out, "{} saved", counted(outcomes.len(), "run"))?;
        runs.try_for_each(|(run, outcome)| writeln!(out, "{} is {}", quote(&run.label), verdict(outcome)))
    })
}

pub fn run(Arguments { file, result, migration_budget }: Arguments) -> Result<(), Failure> {
    let Some(result) = result else { return verify_work(&file) };
    let stated = files::parse(&result, StatedResult::read)?;
    let settings = stated.settings().map_err(|cause| files::about(&result, cause))?;
    let migration_budget = migration_budget.unwrap_or(settings.migration_budget);
    let problem = files::problem(&file, &crate::settings::Settings { migration_budget, ..settings })?;
    if stated.instance_sha256.as_deref().is_some_and(|hash| Some(hash) != problem.sha256()) {
        say!("warning: the result was made on another text than {}: their hashes differ", file.display());
    }
    let front = problem.verify(&stated).map_err(wrong)?;
    files::print(|out| writeln!(out, "The result is {}.", verdict(front.outcome())))
}
