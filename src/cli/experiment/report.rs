//! Gathers an experiment's results, writes the report's files, and prints its medians.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::case::{Case, slug};
use super::entrants::Program;
use super::plan_file::Subject;
use crate::cli::print::counted;
use crate::cli::{Failure, files};
use crate::experiment::{Indicator, Report, Sample};
use crate::format::plan::Plan;
use crate::format::printable;
use crate::model::Instance;

/// Results that `folder` lacks are copied in from `others`.
pub fn write(
    plan: &Plan<Subject>,
    entrants: &[Program],
    folder: &Path,
    others: &[PathBuf],
) -> Result<(), Failure> {
    let (mut samples, mut entered, mut fleets, mut missing) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for subject in &plan.instances {
        let mut case = Case::load(plan, subject)?;
        if matches!(case.problem.instance(), Instance::Vmc(_)) {
            fleets.push((case.name.clone(), case.problem.clone()));
        }
        for job in std::mem::take(&mut case.jobs) {
            let own = case.result(folder, &job);
            match if own.is_some() { own } else { case.adopt(folder, others, &job)? } {
                Some(outcome) => samples.push(Sample::new(&case.name, case.variant(&job), &job, &outcome)),
                None => missing += 1,
            }
        }
        entered.extend(entrants.iter().flat_map(|program| program.samples(plan, &case)));
    }
    if samples.is_empty() {
        return Err(files::about(folder, "there is no result of this plan to report on").into());
    }
    let (done, runs) = (samples.len(), samples.len() + entered.len());
    samples.extend(entered);
    let mut report = Report::new(samples);
    fleets.iter().for_each(|(name, problem)| report.measure_from_worst_costs(name, problem));
    write_files(&report, &folder.join("report"))?;
    if missing > 0 {
        say!("warning: the report lacks {missing} of {}", counted(done + missing, "job"));
    }
    files::print(|out| {
        print_medians(out, &report)?;
        writeln!(out, "The report on {} is in {}", counted(runs, "run"), folder.join("report").display())
    })
}

fn write_files(report: &Report, folder: &Path) -> Result<(), Failure> {
    let mut written =
        vec![("summary.csv".into(), report.summary_csv()), ("runs.csv".into(), report.runs_csv())];
    let prefix = |indicator: Indicator| slug(&indicator.name().to_lowercase());
    for budget in report.budgets() {
        let migration = budget.migration.map(|percent| format!("_b{percent}")).unwrap_or_default();
        let name = slug(&format!("t{}", budget.seconds));
        for indicator in report.indicators(budget) {
            written.push((
                format!("{}-distribution{migration}_{name}.svg", prefix(indicator)),
                report.distribution_svg(budget, indicator),
            ));
        }
    }
    for indicator in Indicator::ALL {
        for (number, group) in (1..).zip(&report.groups) {
            written.push((
                format!("{}-seeds_{number}_{}.svg", prefix(indicator), slug(&group.instance)),
                group.svg(indicator),
            ));
        }
    }
    written
        .iter()
        .try_for_each(|(name, text)| files::write_atomically(&folder.join(name), text.as_bytes()))?;
    // Plots of an earlier form of the plan would pass for part of this report.
    for path in fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        let name = files::name(&path);
        let is_ours = Indicator::ALL.into_iter().chain(Indicator::OF_THE_PAPERS).any(|indicator| {
            let rest = name.strip_prefix(&prefix(indicator)).unwrap_or_default();
            rest.starts_with("-distribution_") || rest.starts_with("-seeds_")
        });
        if is_ours && name.ends_with(".svg") && !written.iter().any(|(kept, _)| *kept == name) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

fn print_medians(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let width =
        report.variants().iter().map(|name| name.chars().count()).max().unwrap_or(0).max("medians".len());
    let figure = |value: f64| if value.is_finite() { format!("{value:.4}") } else { "-".into() };
    for group in &report.groups {
        writeln!(out, "{}: {}", printable(&group.title(), 200), group.reference.describe())?;
        writeln!(out, "  {:width$}      HV     IGD  points  seconds  runs  solved  proven", "medians")?;
        for row in &group.rows {
            let [hv, igd] = Indicator::ALL.map(|indicator| figure(row.spread(indicator).median));
            let points = row.median(|sample| Some(sample.points.len() as f64));
            let seconds = row.median(|sample| Some(sample.seconds));
            let seconds = if seconds.is_finite() { format!("{seconds:.2}") } else { "-".into() };
            let (name, runs, solved, proven) = (&row.variant, row.scores.len(), row.solved(), row.proven());
            writeln!(
                out,
                "  {name:width$}  {hv:>6}  {igd:>6}  {points:>6}  {seconds:>7}  {runs:>4}  {solved:>6}  {proven:>6}"
            )?;
        }
        writeln!(out)?;
    }
    Ok(())
}
