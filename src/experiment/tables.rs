//! A report as CSV: a line for each run, or for each variant in each group.

use super::report::{Group, Indicator, Report, Row, Score};
use crate::format::table::text_cell;

const KEYS: [&str; 4] = ["instance", "migration_budget", "time_limit", "algorithm"];

/// A number, or nothing if there is no finite one.
fn cell(value: f64) -> String {
    if value.is_finite() { value.to_string() } else { String::new() }
}

impl Report {
    /// Writes the lines that `lines` gives for each row, between the cells that say which row it is and the one
    /// that says whether its HV is exact. With VMC instances, the line's HV up to the worst costs follows that.
    fn csv(&self, headings: &[&str], lines: impl Fn(&Group, &Row) -> Vec<(Vec<String>, f64)>) -> String {
        crate::format::written(|out| {
            let mut csv = csv::Writer::from_writer(out);
            let has_vmc = self.groups.iter().any(|group| group.budget.migration.is_some());
            csv.write_record(
                KEYS.iter().chain(headings).chain(&["hv_exact"]).chain(has_vmc.then_some(&"hv_worst_costs")),
            )?;
            for (group, row) in
                self.groups.iter().flat_map(|group| group.rows.iter().map(move |row| (group, row)))
            {
                let budget = [group.budget.migration.unwrap_or(f64::NAN), group.budget.seconds].map(cell);
                let keys = [&*text_cell(&group.instance), &budget[0], &budget[1], &text_cell(&row.variant)]
                    .map(String::from);
                let exact = group.reference.exact.to_string();
                for (line, from_worst) in lines(group, row) {
                    let from_worst = has_vmc.then(|| cell(from_worst));
                    csv.write_record(keys.iter().chain(&line).chain([&exact]).chain(&from_worst))?;
                }
            }
            csv.flush()
        })
    }

    /// A line for each run.
    pub fn runs_csv(&self) -> String {
        let line = |Score { sample, hypervolume, igd, worst_cost_hypervolume }: &Score| {
            let mcses = sample.mcses.map_or(f64::NAN, |count| count as f64);
            let numbers = [sample.seconds, sample.points.len() as f64, mcses, *hypervolume, *igd].map(cell);
            (
                [sample.seed.to_string(), sample.status.name().into()].into_iter().chain(numbers).collect(),
                *worst_cost_hypervolume,
            )
        };
        let headings = ["seed", "status", "seconds", "points", "mcses", "hv", "igd"];
        self.csv(&headings, |_, row| row.scores.iter().map(line).collect())
    }

    /// Medians over the seeds, with the quartiles of HV and IGD.
    pub fn summary_csv(&self) -> String {
        let headings = "runs solved proven seconds points mcses hv hv_q1 hv_q3 igd igd_q1 igd_q3 reference";
        self.csv(&headings.split(' ').collect::<Vec<_>>(), |group, row| {
            let counts = [row.scores.len(), row.solved(), row.proven()].map(|count| count as f64);
            let medians = [
                row.median(|sample| Some(sample.seconds)),
                row.median(|sample| Some(sample.points.len() as f64)),
                row.median(|sample| Some(sample.mcses? as f64)),
            ];
            let spreads = Indicator::ALL.map(|indicator| row.spread(indicator));
            let quartiles = spreads.iter().flat_map(|spread| [spread.median, spread.lower, spread.upper]);
            let numbers = counts.into_iter().chain(medians).chain(quartiles).map(cell);
            vec![(
                numbers.chain([group.reference.describe()]).collect(),
                row.spread(Indicator::WorstCostHypervolume).median,
            )]
        })
    }
}
