//! Turns the files of other programs into runs of a comparison, and into samples of an experiment.

use super::comparison::NamedRun;
use super::record::Record;
use super::run::{Cause, Phase, RunState};
use super::words::file_stem;
use crate::experiment::report::{Budget, Sample};
use crate::format::plan::Plan;
use crate::format::printable;
use crate::settings::Settings;
use crate::worker::queries::EntrantRun;

/// More fronts than this cannot be told apart in one plot.
const MOST_RUNS: usize = 12;

pub struct EntrantFile {
    pub program: String,
    pub file: String,
}

/// A file with its runs, or with what is wrong with it.
pub type Read = (EntrantFile, Result<Vec<EntrantRun>, String>);

impl EntrantFile {
    /// A program without a name is called after the file.
    pub fn new(program: &str, file: &str) -> Self {
        let program = if program.trim().is_empty() { file_stem(file) } else { program.trim().into() };
        Self { program: printable(&program, 60), file: printable(file, 200) }
    }

    /// The end of its name in storage.
    pub fn key(&self) -> String {
        format!("{}/{}", self.program, self.file)
    }

    pub fn of_key(key: &str) -> Self {
        let (program, file) = key.rsplit_once('/').unwrap_or_default();
        Self { program: program.into(), file: file.into() }
    }
}

/// A run for each one in the files, with ids from `first_id`. A file that is wrong gives a failed run.
pub fn runs(files: Vec<Read>, migration_budget: f64, first_id: u64) -> Vec<NamedRun> {
    let programs: Vec<String> = files.iter().map(|(file, _)| file.program.clone()).collect();
    let mut all = Vec::new();
    for (EntrantFile { program, file }, runs) in files {
        let is_alone = programs.iter().filter(|other| **other == program).count() == 1;
        let name = if is_alone { program } else { format!("{program}, {file}") };
        let failed = |cause| NamedRun {
            name: name.clone(),
            state: RunState { phase: Phase::Failed(cause), ..RunState::default() },
        };
        match runs {
            Err(cause) => all.push(failed(format!("it is left out: {cause}"))),
            Ok(runs) if runs.len() > MOST_RUNS => {
                all.push(failed(format!("it has more than {MOST_RUNS} runs; add it to an experiment")));
            }
            Ok(runs) => {
                for run in runs {
                    let name =
                        if run.name.is_empty() { name.clone() } else { format!("{name}, {}", run.name) };
                    let (name, id) = (name + &run.qualifier, first_id + all.len() as u64);
                    let record =
                        Record::of_entrant(id, Settings { migration_budget, ..Settings::default() }, run);
                    let state =
                        RunState { phase: Phase::Ended(Cause::Finished), record: Some(record), trace: None };
                    all.push(NamedRun { name, state });
                }
            }
        }
    }
    all
}

/// The runs on one instance, which count for each of the plan's time limits; and why any file is left out.
/// A program's runs are numbered from 1, in place of seeds.
pub fn samples(
    files: Vec<Read>,
    instance: &str,
    migration: Option<f64>,
    plan: &Plan,
) -> (Vec<Sample>, Vec<String>) {
    let (mut samples, mut faults, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for (EntrantFile { mut program, file }, runs) in files {
        if plan.variants.iter().any(|variant| variant.name == program) {
            program += " (other program)";
        }
        let under =
            migration.map(|percent| format!(" with a migration budget of {percent}%")).unwrap_or_default();
        let left_out = |cause| faults.push(format!("{file} is left out on {instance}{under}: {cause}"));
        for run in runs.map_err(left_out).unwrap_or_default() {
            let name = format!("{program}{}", run.qualifier);
            names.push(name.clone());
            let seed = names.iter().filter(|other| **other == name).count() as u64;
            samples.extend(plan.time_limits.iter().map(|&seconds| {
                let budget = Budget { seconds, migration };
                Sample::of_entrant((instance, name.clone()), (budget, seed), run.seconds, run.costs.clone())
            }));
        }
    }
    (samples, faults)
}
