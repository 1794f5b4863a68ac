//! `paretoscope experiment`: runs a plan here or lists its jobs for other machines, and reports on it.
//!
//! Each job leaves one file, written atomically, and that is all the state there is.

mod case;
mod entrants;
mod plan_file;
mod report;

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};

use case::Case;
use entrants::Program;
use plan_file::Subject;

use super::files::shell_word;
use super::print::counted;
use super::{Failure, files};
use crate::format::plan::{Job, Plan};
use crate::format::quote;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run the jobs that have no result yet, one after another, and write the report
    Run(Place),
    /// Print a command for each job that has no result yet, for GNU parallel or a Slurm array
    Jobs {
        #[command(flatten)]
        place: Place,
        /// Print the finished jobs too, so that each job keeps its line number
        #[arg(long)]
        all: bool,
    },
    /// Run one job, unless it has a result
    Job(Single),
    /// Write the report from the results so far
    Report {
        #[command(flatten)]
        place: Place,
        /// Copy in the results from these folders, made on other machines
        #[arg(long, value_name = "FOLDER", num_args = 1..)]
        merge: Vec<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Place {
    /// The experiment's TOML file
    plan: PathBuf,
    /// The folder for results and the report [default: the plan's name with .results]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Single {
    #[command(flatten)]
    place: Place,
    /// The instance's name in the plan
    #[arg(long, value_name = "NAME")]
    instance: String,
    /// The algorithm's name in the plan
    #[arg(long, value_name = "NAME")]
    algorithm: String,
    /// One of the plan's seeds
    #[arg(long, value_name = "N")]
    seed: u64,
    /// One of the plan's time limits
    #[arg(long, value_name = "NUMBER")]
    time_limit: f64,
    /// One of the plan's migration budgets, for VMC
    #[arg(long, value_name = "NUMBER")]
    migration_budget: Option<f64>,
}

impl Place {
    fn open(&self) -> Result<(Plan<Subject>, Vec<Program>, PathBuf), String> {
        let (plan, entrants) = plan_file::read(&self.plan)?;
        Ok((plan, entrants, self.out.clone().unwrap_or_else(|| self.plan.with_extension("results"))))
    }
}

pub fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Run(place) => run_all(&place),
        Command::Jobs { place, all } => list(&place, all),
        Command::Job(single) => run_one(&single),
        Command::Report { place, merge } => {
            if let Some(missing) = merge.iter().find(|folder| !folder.join("runs").is_dir()) {
                return Err(files::about(missing, "this is not a folder of results: it has no `runs`").into());
            }
            let (plan, entrants, folder) = place.open()?;
            report::write(&plan, &entrants, &folder, &merge)
        }
    }
}

fn run_and_tell(case: &Case, folder: &Path, job: &Job) -> Result<(), Failure> {
    let outcome = case.run(folder, job)?;
    let (file, points) = (files::name(&case.path(folder, job)), counted(outcome.front.len(), "point"));
    say!("{file}: {}, {points}, {:.2} s", outcome.status.name(), outcome.seconds);
    Ok(())
}

fn run_all(place: &Place) -> Result<(), Failure> {
    let (plan, entrants, folder) = place.open()?;
    // A fault in the last instance should show now, not after hours.
    for subject in &plan.instances {
        crate::format::read_text(&subject.text()?).map_err(|error| format!("{}: {error}", subject.name()))?;
    }
    files::make_folder(&folder)?;
    let mut failed = 0;
    for subject in &plan.instances {
        let case = Case::load(&plan, subject)?;
        for job in &case.jobs {
            if case.result(&folder, job).is_none()
                && let Err(Failure::Input(cause) | Failure::Other(cause)) = run_and_tell(&case, &folder, job)
            {
                say!("error: {} on {}: {cause}", case.variant(job), case.name);
                failed += 1;
            }
        }
    }
    report::write(&plan, &entrants, &folder, &[])?;
    if failed == 0 { Ok(()) } else { Err(Failure::Other(format!("{} failed", counted(failed, "job")))) }
}

fn run_one(single: &Single) -> Result<(), Failure> {
    let (mut plan, _, folder) = single.place.open()?;
    plan.variants.retain(|variant| variant.name == single.algorithm);
    let subject = plan.instances.iter().find(|subject| subject.name() == single.instance);
    let case = Case::load(
        &plan,
        subject.ok_or_else(|| format!("the plan has no instance {}", quote(&single.instance)))?,
    )?;
    let wanted = (single.seed, Some(single.time_limit), single.migration_budget);
    let job = case
        .jobs
        .iter()
        .find(|job| (job.settings.seed, job.settings.time_limit, job.migration_budget) == wanted);
    let job = job.cloned().ok_or_else(|| "the plan has no such job; list its jobs again".to_owned())?;
    if case.result(&folder, &job).is_some() { Ok(()) } else { run_and_tell(&case, &folder, &job) }
}

/// A path or a name as one word of a command that takes one line.
fn word(text: impl AsRef<OsStr>) -> Result<String, String> {
    let text = text.as_ref();
    text.to_str().filter(|text| !text.contains(['\n', '\r', '\0'])).map(shell_word).ok_or_else(|| {
        let name = quote(&text.to_string_lossy());
        format!("{name} cannot stand in a list of jobs, since it is not one line of UTF-8 text; rename it")
    })
}

/// What the commands of all jobs start with.
fn job_command(place: &Place) -> Result<String, String> {
    if place.plan == Path::new("-") {
        return Err("each job reads the plan again, so it must be a file and not standard input".into());
    }
    let mut program = word(std::env::args_os().next().unwrap_or_else(|| "paretoscope".into()))?;
    // A shell takes a bare first word with `=` for an assignment, and one with a leading hyphen for an option.
    if !program.starts_with('\'') && (program.contains('=') || program.starts_with('-')) {
        program = format!("'{program}'");
    }
    let plan = word(files::unlike_a_flag(&place.plan))?;
    let out = place.out.as_ref().map(word).transpose()?.map(|out| format!(" --out={out}"));
    Ok(format!("{program} experiment job {plan}{}", out.unwrap_or_default()))
}

fn list(place: &Place, all: bool) -> Result<(), Failure> {
    let (command, (plan, _, folder)) = (job_command(place)?, place.open()?);
    let mut lines = String::new();
    for subject in &plan.instances {
        let case = Case::load(&plan, subject)?;
        for job in &case.jobs {
            if !all && case.result(&folder, job).is_some() {
                continue;
            }
            let flags = [
                ("instance", Some(case.name.clone())),
                ("algorithm", Some(case.variant(job).into())),
                ("seed", Some(job.settings.seed.to_string())),
                ("time-limit", job.settings.time_limit.map(|limit| limit.to_string())),
                ("migration-budget", job.migration_budget.map(|budget| budget.to_string())),
            ];
            lines += &command;
            for (flag, value) in flags {
                // After `=`, a value may start with a hyphen.
                lines.extend(value.map(word).transpose()?.map(|value| format!(" --{flag}={value}")));
            }
            lines += "\n";
        }
    }
    files::print(|out| out.write_all(lines.as_bytes()))
}
