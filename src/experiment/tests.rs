//! Reports on runs whose indicators can be worked out by hand.

use super::report::{Budget, Spread};
use super::*;
use crate::front::Status;

const BUDGET: Budget = Budget { seconds: 1.0, migration: None };

fn sample(instance: &str, variant: &str, points: &[[f64; 2]]) -> Sample {
    Sample {
        instance: instance.into(),
        variant: variant.into(),
        budget: BUDGET,
        seed: 1,
        status: if points.is_empty() { Status::Unknown } else { Status::Partial },
        seconds: 1.0,
        mcses: None,
        points: points.iter().map(Vec::from).collect(),
    }
}

#[test]
fn runs_are_measured_against_the_union_on_scaled_axes() {
    let ends = [[0.0, 200.0], [10.0, 0.0]];
    let report = Report::new(vec![
        sample("a", "ends", &ends),
        sample("a", "knee", &[[5.0, 100.0]]),
        sample("a", "none", &[]),
    ]);
    let medians = |indicator| report.groups[0].rows.iter().map(move |row| row.spread(indicator).median);
    // The union covers 0.46 up to (1.1, 1.1), the ends 0.21 and the knee 0.36.
    let diagonal = 0.5f64.sqrt();
    let truth = [0.21 / 0.46, 0.36 / 0.46, 0.0, diagonal / 3.0, 2.0 * diagonal / 3.0];
    let found: Vec<f64> = Indicator::ALL.into_iter().flat_map(medians).collect();
    assert!(truth.iter().zip(&found).all(|(truth, found)| (truth - found).abs() < 1e-12), "{found:?}");
    assert_eq!(found[5], f64::INFINITY);
}

#[test]
fn the_papers_hv_is_a_share_of_the_box_up_to_the_worst_costs() {
    let fleet =
        crate::Problem::read_text("2\n0 10 10 50 100\n1 10 10 50 100\n1\n0 0 5 5 False\n0\n").unwrap();
    let budget = Budget { migration: Some(100.0), ..BUDGET };
    let runs = [("x", &[[50.0, 0.5], [100.0, 0.0]][..]), ("y", &[])];
    let mut report =
        Report::new(runs.map(|(name, points)| Sample { budget, ..sample("a", name, points) }).into());
    report.measure_from_worst_costs("a", &fleet);
    // The worst costs are (200, 1).
    let values = |name, indicator| report.distribution(name, budget, indicator);
    assert_eq!(["x", "y"].map(|name| values(name, Indicator::WorstCostHypervolume)), [[0.625], [0.0]]);
    assert_eq!(["x", "y"].map(|name| values(name, Indicator::LeastWastage)), [vec![0.0], vec![]]);
    assert!(report.runs_csv().contains("hv_worst_costs\n") && report.summary_csv().contains(",0.625\n"));
}

#[test]
fn quartiles_interpolate_and_failed_runs_count() {
    let spread = Spread::of([4.0, 1.0, 2.0, 3.0].into_iter());
    assert_eq!(spread, Spread { least: 1.0, lower: 1.75, median: 2.5, upper: 3.25, most: 4.0 });
    assert_eq!(Spread::of([1.0, f64::INFINITY, f64::INFINITY].into_iter()).median, f64::INFINITY);
}

#[test]
fn migration_budgets_have_their_own_references_and_time_limits_share_one() {
    let with = |seconds, migration, cost| Sample {
        budget: Budget { seconds, migration: Some(migration) },
        ..sample("a", "x", &[[cost, cost]])
    };
    let report = Report::new(vec![with(1.0, 5.0, 2.0), with(9.0, 5.0, 1.0), with(1.0, 100.0, 0.0)]);
    let igds: Vec<f64> = report.groups.iter().map(|group| group.rows[0].scores[0].igd).collect();
    assert_eq!(igds, [2f64.sqrt(), 0.0, 0.0]);
    assert!(report.groups[2].reference.describe().contains("lone run"));
}

#[test]
fn a_distribution_lists_the_best_instances_first() {
    let runs = [("a", "x", 1.0), ("a", "y", 0.0), ("b", "x", 0.0), ("b", "y", 1.0)];
    let report =
        Report::new(runs.map(|(instance, variant, cost)| sample(instance, variant, &[[cost, 0.0]])).into());
    assert_eq!(report.distribution("x", BUDGET, Indicator::Igd), [0.0, 1.0]);
    let shares = report.distribution("x", BUDGET, Indicator::Hypervolume);
    assert!(shares[0] == 1.0 && (shares[1] - 0.1 / 1.1).abs() < 1e-12);
}

#[test]
fn names_stay_text_in_csv_and_svg_even_when_nothing_was_found() {
    let name = "<b>&\u{1}\u{fffe}\u{ffff}";
    let report = Report::new(vec![sample("=1+1,\"", name, &[]), sample("b\u{ffff}", name, &[[1.0, 1.0]])]);
    for csv in [report.summary_csv(), report.runs_csv()] {
        assert!(csv.lines().nth(1).unwrap().starts_with("\"'=1+1,\"\"\",,1,"), "{csv}");
        assert!(!csv.contains("NaN"));
    }
    for indicator in Indicator::ALL {
        for svg in [
            report.groups[0].svg(indicator),
            report.groups[1].svg(indicator),
            report.distribution_svg(BUDGET, indicator),
        ] {
            assert!(
                svg.contains("&lt;b&gt;&amp;")
                    && !svg.contains("<b>")
                    && !svg.contains(['\u{1}', '\u{fffe}', '\u{ffff}'])
                    && !svg.contains("NaN")
            );
        }
    }
}

#[test]
fn an_estimated_hv_is_labelled_wherever_it_is_shown() {
    let six = Sample { points: vec![vec![1.0; 6]], ..sample("six", "x", &[]) };
    let report = Report::new(vec![sample("two", "x", &[[1.0, 1.0]]), six]);
    assert_eq!(report.runs_csv(), include_str!("../../tests/fixtures/reports/runs.csv"));
    assert_eq!(report.summary_csv(), include_str!("../../tests/fixtures/reports/summary.csv"));
    let is_labelled =
        |group: usize| report.groups[group].svg(Indicator::Hypervolume).contains("HV is an estimate");
    assert_eq!([0, 1].map(is_labelled), [false, true]);
    assert!(report.distribution_svg(BUDGET, Indicator::Hypervolume).contains("HV is an estimate on 1 of 2"));
    assert!(!report.distribution_svg(BUDGET, Indicator::Igd).contains("estimate"));
}
