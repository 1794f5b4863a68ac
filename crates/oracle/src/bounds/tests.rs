use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

type Row = (Vec<(i64, Integer)>, i64);

struct Draw(Xoshiro256PlusPlus);

impl Draw {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.0.next_u64() % (high - low + 1) as u64) as i64
    }

    /// Half of the rows are differences, some of which a 0-1 variable switches.
    fn row(&mut self, ranges: &[(i64, i64)]) -> Row {
        let mut variables: Vec<Integer> = (0..ranges.len()).map(Integer::new).collect();
        let (is_difference, mut terms) = (self.between(0, 1) == 0, Vec::new());
        for place in 0..if is_difference { self.between(2, 3) } else { self.between(1, 9) } {
            let of = variables.swap_remove(self.between(0, variables.len() as i64 - 1) as usize);
            terms.push((if is_difference && place < 2 { 1 - 2 * place } else { self.between(-5, 5) }, of));
        }
        let middle: i64 = terms
            .iter()
            .map(|&(weight, of)| weight * (ranges[of.variable()].0 + ranges[of.variable()].1))
            .sum();
        (terms, middle / 2 + self.between(-1, 5))
    }
}

fn brute_force(ranges: &[(i64, i64)], rows: &[Row]) -> Vec<Vec<i64>> {
    let mut all = vec![Vec::new()];
    for &(low, high) in ranges {
        all = all
            .iter()
            .flat_map(|start| (low..=high).map(move |value| [&start[..], &[value]].concat()))
            .collect();
    }
    let holds = |values: &[i64], (terms, most): &Row| {
        terms.iter().map(|&(weight, of)| weight * values[of.variable()]).sum::<i64>() <= *most
    };
    all.retain(|values| rows.iter().all(|row| holds(values, row)));
    all
}

/// Finds each solution, and then forbids it.
fn enumerate(oracle: &mut BoundOracle, variables: usize) -> Vec<Vec<i64>> {
    let mut found = Vec::new();
    loop {
        match oracle.solve(3, 50) {
            Verdict::Solved => {
                let values: Vec<i64> = (0..variables).map(|at| oracle.lower(Integer::new(at))).collect();
                let differs = |(at, value): (usize, &i64)| {
                    [Integer::new(at).at_least(value + 1), Integer::new(at).at_most(value - 1)]
                };
                oracle.add_clause(&values.iter().enumerate().flat_map(differs).collect::<Vec<_>>());
                found.push(values);
            }
            Verdict::Paused => {}
            Verdict::Refuted => break,
            Verdict::Stuck => panic!("the ranges are small"),
        }
    }
    found.sort();
    found
}

#[test]
fn all_solutions_are_found_within_scopes_and_after_them() {
    let (mut feasible, mut reduced) = (0, false);
    for seed in 0..150 {
        let draw = &mut Draw(Xoshiro256PlusPlus::seed_from_u64(seed));
        let ranges: Vec<(i64, i64)> = [1, 1, 1, 2, 3, 5, 7, 1, 1]
            .map(|span| (draw.between(-3, 2), span))
            .map(|(low, span)| (low, low + span))
            .into();
        let rows: Vec<Row> = (0..draw.between(4, 12)).map(|_| draw.row(&ranges)).collect();
        let (all, mut oracle) = (brute_force(&ranges, &rows), BoundOracle::default());
        for (variable, &(low, high)) in ranges.iter().enumerate() {
            oracle.add_variable(low, high);
            oracle.prefer(variable, draw.between(low - 1, high + 1));
        }
        rows.iter().for_each(|(terms, most)| oracle.add_row(terms, (*most).into()).unwrap());
        for variable in [6, 0, 4] {
            let least = draw.between(ranges[variable].0, ranges[variable].1 + 1);
            oracle.open_scope([Integer::new(variable).at_least(least)]);
            oracle.branch_on([5, 1, 3]);
            let within: Vec<_> = all.iter().filter(|values| values[variable] >= least).cloned().collect();
            assert_eq!(enumerate(&mut oracle, ranges.len()), within, "seed {seed}");
        }
        oracle.close_scope();
        assert_eq!(enumerate(&mut oracle, ranges.len()), all, "seed {seed}");
        feasible += usize::from(!all.is_empty());
        reduced |= oracle.clauses.reductions > 0;
    }
    assert!(feasible > 100 && reduced, "{feasible} {reduced}");
}

#[test]
fn a_cycle_of_differences_is_seen_at_once_and_blames_only_its_switches() {
    let mut oracle = BoundOracle::default();
    let times = [(); 20].map(|()| oracle.add_variable(0, 1_000_000_000));
    let switches = [(); 20].map(|()| oracle.add_variable(0, 1));
    for (place, switch) in switches.into_iter().enumerate() {
        let terms = [(1, times[place]), (-1, times[(place + 1) % 20]), (2_000_000_000, switch)];
        oracle.add_row(&terms, 1_999_999_999).unwrap();
        oracle.prefer(switch.variable(), 1);
    }
    oracle.open_scope(switches.map(|switch| switch.at_least(1)));
    assert_eq!(oracle.solve(1, u64::MAX), Verdict::Refuted);
    oracle.close_scope();
    oracle.branch_on(switches.map(Integer::variable));
    assert_eq!(oracle.solve(2, u64::MAX), Verdict::Solved);
    assert_eq!(switches.iter().map(|&switch| oracle.lower(switch)).sum::<i64>(), 19);
}

#[test]
fn creeping_bounds_and_large_numbers_are_given_up() {
    let mut oracle = BoundOracle::default();
    let [x, y, a, b] = [1 << 40, 1 << 40, 1, 1].map(|upper| oracle.add_variable(0, upper));
    assert_eq!(oracle.add_row(&[(1 << 20, x)], 5), Err(TooLarge));
    oracle.add_row(&[(1, x), (-1, y), (1, a), (1, b)], -1).unwrap();
    oracle.add_row(&[(-1, x), (1, y), (1, a), (1, b)], -1).unwrap();
    assert_eq!(oracle.solve(u64::MAX, u64::MAX), Verdict::Stuck);
}
