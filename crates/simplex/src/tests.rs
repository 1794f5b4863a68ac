//! Every answer of the simplex method is checked by its certificate: a feasible point whose cost meets the
//! multipliers' bound, or multipliers whose bound shows that there is none.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Entry, Lp, Status, dot};

const COLUMNS: usize = 7;
const TOLERANCE: f64 = 1e-5;

/// `right ≤ coefficients · x ≤ right + range`.
#[derive(Clone, Debug)]
struct Range {
    coefficients: Vec<i32>,
    right: i32,
    range: i32,
}

impl Range {
    fn entries(&self) -> Vec<Entry> {
        let all = self.coefficients.iter().enumerate();
        all.filter(|(_, value)| **value != 0).map(|(index, &value)| Entry::new(index, value.into())).collect()
    }

    fn add_to(&self, lp: &mut Lp) -> usize {
        lp.add_row(self.entries(), self.right.into(), self.range.into())
    }
}

fn ranges() -> impl Strategy<Value = Vec<Range>> {
    let coefficient = prop_oneof![Just(0), Just(1), -9..=9];
    let range = (vec(coefficient, COLUMNS), -6..=4, prop_oneof![Just(0), 1..=60]);
    vec(range.prop_map(|(coefficients, right, range)| Range { coefficients, right, range }), 1..6)
}

fn solve(lp: &mut Lp) -> Status {
    lp.begin();
    (0..1000).map(|_| lp.step()).find(|&status| status != Status::Unfinished).expect("it cycles")
}

/// The least of `cost · x − multipliers · (A x + s − right)` within the bounds, which no feasible cost is below.
fn lagrangian_bound(lp: &Lp, rows: &[Range], cost: &[f64], multipliers: &[f64]) -> f64 {
    let of_column = |column: usize| {
        let priced: f64 =
            rows.iter().zip(multipliers).map(|(row, y)| y * f64::from(row.coefficients[column])).sum();
        let reduced = cost[column] - priced;
        (reduced * lp.lower[column]).min(reduced * lp.upper[column])
    };
    let of_row = |(row, y): (&Range, &f64)| y * f64::from(row.right) + (y * f64::from(row.range)).min(0.0);
    (0..COLUMNS).map(of_column).chain(rows.iter().zip(multipliers).map(of_row)).sum()
}

/// Solves, checks the certificate, and returns the optimum if there is one.
fn certified_optimum(lp: &mut Lp, rows: &[Range]) -> Option<f64> {
    let (status, mut multipliers) = (solve(lp), Vec::new());
    lp.multipliers(status, &mut multipliers);
    if status == Status::Infeasible {
        assert!(lagrangian_bound(lp, rows, &[0.0; COLUMNS], &multipliers) > 0.0);
        return None;
    }
    let within = |value: f64, low: f64, high: f64| (low - TOLERANCE..=high + TOLERANCE).contains(&value);
    assert!((0..COLUMNS).all(|column| within(lp.values()[column], lp.lower[column], lp.upper[column])));
    for row in rows {
        assert!(within(dot(&row.entries(), lp.values()), row.right.into(), (row.right + row.range).into()));
    }
    let cost: f64 = lp.values().iter().zip(&lp.cost).map(|(value, cost)| value * cost).sum();
    assert!((cost - lagrangian_bound(lp, rows, &lp.cost, &multipliers)).abs() < TOLERANCE);
    Some(cost)
}

fn program(costs: &[i32], rows: &[Range]) -> Lp {
    let mut lp = Lp::new(COLUMNS, 0);
    lp.cost.iter_mut().zip(costs).for_each(|(cost, &value)| *cost = value.into());
    rows.iter().for_each(|row| _ = row.add_to(&mut lp));
    lp
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn answers_hold_while_rows_are_added(costs in vec(-9..=9, COLUMNS), rows in ranges()) {
        let mut lp = program(&costs, &[]);
        for count in 1..=rows.len() {
            rows[count - 1].add_to(&mut lp);
            certified_optimum(&mut lp, &rows[..count]);
        }
    }

    #[test]
    fn a_snapshot_leads_back_after_branching(
        costs in vec(-9..=9, COLUMNS),
        rows in ranges(),
        branches in vec((0..COLUMNS, 0..2u8), 1..5),
    ) {
        let mut lp = program(&costs, &rows);
        let (root, snapshot) = (certified_optimum(&mut lp, &rows), lp.snapshot());
        for (column, value) in branches {
            (lp.lower[column], lp.upper[column]) = (f64::from(value), f64::from(value));
            certified_optimum(&mut lp, &rows);
        }
        lp.lower[..COLUMNS].fill(0.0);
        lp.upper[..COLUMNS].fill(1.0);
        lp.restore(&snapshot);
        let again = certified_optimum(&mut lp, &rows);
        prop_assert_eq!(root.is_some(), again.is_some());
        prop_assert!((root.unwrap_or(0.0) - again.unwrap_or(0.0)).abs() < TOLERANCE);
    }

    #[test]
    fn clearing_slack_rows_keeps_the_optimum(costs in vec(-9..=9, COLUMNS), mut rows in ranges()) {
        let mut lp = program(&costs, &rows);
        if let Some(before) = certified_optimum(&mut lp, &rows) {
            for (row, _) in lp.tight_rows(std::iter::empty()).into_iter().enumerate().filter(|(_, tight)| !tight) {
                lp.clear_row(row);
                (rows[row].coefficients, rows[row].right) = (vec![0; COLUMNS], 0);
            }
            prop_assert!((certified_optimum(&mut lp, &rows).unwrap() - before).abs() < TOLERANCE);
        }
    }
}

#[test]
fn a_knapsack_is_filled_by_profit_for_weight() {
    let rows = [Range { coefficients: vec![4, 2, 6, 5, 0, 0, 0], right: 0, range: 9 }];
    let mut lp = program(&[-12, -8, -12, -5, 1, 1, 1], &rows);
    assert_eq!(certified_optimum(&mut lp, &rows), Some(-26.0));
    assert_eq!(lp.values()[..4], [1.0, 1.0, 0.5, 0.0]);
}
